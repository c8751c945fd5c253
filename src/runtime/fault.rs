//! The error that ends a program, in one shape for all languages.

use std::fmt;

use super::{Meter, StackValue};
use crate::interpreter::{Failure, FailureKind, Limits};

pub type Result<T> = std::result::Result<T, Fault>;

/// Operands longer than this many characters are cut short in a message.
const OPERAND_WIDTH: usize = 40;

/// Why a program stopped. One pointer wide, so that a `Result` stays cheap on the hot path.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: FailureKind,
    cause: String,
    builtin: Option<String>,
    operands: Option<String>,
    position: Option<Position>,
    /// The kind and message that a program sees if it catches this.
    caught_form: Option<(String, String)>,
}

impl Fault {
    /// An error that the language defines.
    #[cold]
    pub fn new(cause: impl Into<String>) -> Self {
        Self::of_kind(FailureKind::Language, cause)
    }

    #[cold]
    pub fn of_kind(kind: FailureKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            cause: cause.into(),
            builtin: None,
            operands: None,
            position: None,
            caught_form: None,
        }))
    }

    #[cold]
    pub fn unknown_word(word: &str) -> Self {
        Self::of_kind(FailureKind::UnknownWord, format!("unknown word `{word}`"))
    }

    #[cold]
    pub fn underflow(needed: usize, found: usize) -> Self {
        let plural = if needed == 1 { "" } else { "s" };
        Self::new(format!(
            "needs {needed} operand{plural}, and the stack holds {found}"
        ))
    }

    /// No overload fits. `accepted` holds the operand types of each.
    #[cold]
    pub fn mismatch<'a>(accepted: impl IntoIterator<Item = &'a str>) -> Self {
        let accepted: Vec<String> = accepted.into_iter().map(|one| format!("({one})")).collect();
        Self::new(format!("wrong types; it accepts {}", accepted.join(", ")))
    }

    #[cold]
    pub fn division_by_zero() -> Self {
        Self::new("division by zero")
    }

    /// Names the builtin at fault, unless a more deeply nested one is named already.
    #[cold]
    pub fn in_builtin<V: StackValue>(mut self, name: &str, operands: &[V]) -> Self {
        if self.0.builtin.is_none() && self.0.position.is_none() {
            self.0.builtin = Some(name.to_owned());
            self.0.operands = (!operands.is_empty())
                .then(|| operands.iter().map(brief).collect::<Vec<_>>().join(" "));
        }
        self
    }

    /// Gives the place in the source, unless a more exact one is known already.
    #[cold]
    pub fn at(mut self, position: Position) -> Self {
        self.0.position.get_or_insert(position);
        self
    }

    /// Whether the place is known, so that no caller needs to work out its own.
    pub fn is_placed(&self) -> bool {
        self.0.position.is_some()
    }

    /// Whether a program may catch this. Limits always end it.
    pub fn is_catchable(&self) -> bool {
        matches!(
            self.0.kind,
            FailureKind::Language | FailureKind::UnknownWord
        )
    }

    /// Says what a program sees if it catches this, in a language that fixes the wording.
    #[cold]
    pub fn caught_as(mut self, kind: &str, message: &str) -> Self {
        self.0.caught_form = Some((kind.to_owned(), message.to_owned()));
        self
    }

    /// The kind and message given to [`caught_as`](Self::caught_as).
    pub fn caught_form(&self) -> Option<&(String, String)> {
        self.0.caught_form.as_ref()
    }

    /// The message without builtin and place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

/// The start of a value's written form, made at a small bounded cost.
pub fn brief<V: StackValue>(value: &V) -> String {
    let mut meter = Meter::new(Limits {
        steps: 1000,
        ..Limits::default()
    });
    let mut text = String::new();
    let whole = value.write(&mut text, &mut meter).is_ok();
    let cut = text.char_indices().nth(OPERAND_WIDTH).map(|(at, _)| at);
    if let Some(at) = cut {
        text.truncate(at);
    }
    if cut.is_some() || !whole {
        text.push('…');
    }
    text
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &self.0;
        if let Some(builtin) = &details.builtin {
            write!(formatter, "`{builtin}`")?;
            if let Some(operands) = &details.operands {
                write!(formatter, " on {operands}")?;
            }
            formatter.write_str(": ")?;
        }
        formatter.write_str(&details.cause)?;
        match details.position {
            Some(Position { line, column }) => write!(formatter, " (line {line}, column {column})"),
            None => Ok(()),
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::new(fault.0.kind, fault.to_string())
    }
}

/// A place in a program. Both count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// Moves past `text`, for a parser that keeps the place of every token.
    pub fn advance(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += 1,
            }
        }
    }

    /// The place of the byte at `offset` in `source`.
    pub fn of(source: &str, offset: usize) -> Self {
        let before = &source[..source.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Self {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}
