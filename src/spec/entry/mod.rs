//! The ways in which documents name a builtin and say what it does, a file for each.

pub mod definition;
mod evidence;
pub mod heading;
mod list;
pub mod prose;
pub mod row;
pub mod rules;

use std::ops::Range;

pub use list::{End, Entries, Needs};

use super::claim::WrittenCall;
use super::claim::rules::{
    CALL_SIGNATURE, OPERANDS_BEFORE_NAME, SIGNATURE_BESIDE_NAME, STACK_COMMENT,
};
use super::layout::{self, signature};
use super::markdown::Piece;
use super::{Entry, EntryForm, Habits, Marks, Role, Rule, Statement};

/// Longer code is a sample and not a name.
const MAX_NAME_BYTES: usize = 400;

impl Entry {
    /// An entry that `rule` takes, with no name yet.
    pub(super) fn by(rule: &'static Rule, form: EntryForm, range: Range<usize>) -> Self {
        Self {
            rule,
            names: Vec::new(),
            line: 0,
            range,
            form,
            section: None,
            title: None,
            prose: String::new(),
            is_todo: false,
            statements: Vec::new(),
            habits: Habits::default(),
            is_inferred: false,
            marks: Marks::default(),
        }
    }

    /// Adds a statement that `rule` takes for a claim.
    pub(super) fn state(
        &mut self,
        rule: &'static Rule,
        role: Role,
        text: impl AsRef<str>,
        range: Range<usize>,
    ) {
        match role {
            Role::Signature => signature::alternatives(text.as_ref())
                .into_iter()
                .for_each(|it| self.add_statement(Some(rule), role, it, range.clone())),
            _ => self.add_statement(Some(rule), role, text, range),
        }
    }

    /// Adds a line of the description, which may turn out to hold claims.
    pub(super) fn state_prose(&mut self, text: impl AsRef<str>, range: Range<usize>) {
        self.add_statement(None, Role::Prose, text, range);
    }

    /// The statement's line is filled in when the document has been read.
    fn add_statement(
        &mut self,
        rule: Option<&'static Rule>,
        role: Role,
        text: impl AsRef<str>,
        range: Range<usize>,
    ) {
        self.statements.push(Statement {
            rule,
            role,
            text: text.as_ref().replace('\u{a0}', " "),
            is_wrapped: false,
            line: 0,
            range,
        });
    }

    /// Adds a paragraph, or whatever else `separator` sets apart, to the description.
    pub(super) fn describe(&mut self, separator: &str, markdown: &str) {
        if !self.prose.is_empty() {
            self.prose += separator;
        }
        self.prose.extend(markdown.split('\r'));
    }

    /// Takes the names in a code span or a plain word, which may have operands or an effect beside
    /// it.
    fn name_from(&mut self, text: &str, range: &Range<usize>) {
        if text.len() > MAX_NAME_BYTES {
            return;
        }
        let tokens: Vec<&str> = text.split_whitespace().collect();
        let is_operand =
            |token: &&str| token.len() == 1 && token.starts_with(|c: char| c.is_ascii_lowercase());
        if let Some((name, effect, _)) = signature::after_name(text) {
            self.names.push(name.to_owned());
            self.state(&STACK_COMMENT, Role::Signature, effect, range.clone());
        } else if let Some(call) = WrittenCall::whole(text.trim()) {
            self.names.push(call.path.to_owned());
            self.state(&CALL_SIGNATURE, Role::Call, text.trim(), range.clone());
        } else if let Some((name, found)) = layout::name_with_signature(text) {
            self.names.push(name);
            self.state(
                &SIGNATURE_BESIDE_NAME,
                found.role(),
                found.text,
                range.clone(),
            );
        } else if let Some(name) = called_name(text) {
            self.names.push(name.to_owned());
        } else if let [left, name, right] = &tokens[..]
            && is_operand(left)
            && is_operand(right)
            && !is_operand(name)
        {
            self.names.push((*name).to_owned());
        } else if let [operands @ .., name] = &tokens[..]
            && !operands.is_empty()
            && operands.iter().all(is_operand)
        {
            self.names.push((*name).to_owned());
            self.state(
                &OPERANDS_BEFORE_NAME,
                Role::Operands,
                operands.join(" "),
                range.clone(),
            );
        } else if text.contains(", ")
            && text
                .split(", ")
                .all(|name| !name.is_empty() && !name.contains(' '))
        {
            self.names.extend(text.split(", ").map(str::to_owned));
        } else {
            self.names.push(text.to_owned());
        }
    }

    /// Keeps one of each name, since a heading may list several forms of one call.
    fn drop_repeated_calls(&mut self) {
        if self.statements.iter().any(|it| it.role == Role::Call) {
            self.names.dedup();
        }
    }

    /// Takes the names in the code spans that `pieces` start with, and returns what follows them.
    fn names_from<'a, 'b>(&mut self, mut pieces: &'a [&'b Piece]) -> &'a [&'b Piece] {
        while let [first, rest @ ..] = pieces
            && first.is_code()
            && !first.text.is_empty()
            && (self.names.is_empty()
                || signature::split(&first.text).is_none_or(|it| it == ("", "")))
        {
            self.name_from(first.unpadded(), &first.range);
            pieces = match rest {
                [joint, next, ..] if next.is_code() && is_joint(joint) => &rest[1..],
                _ => rest,
            };
        }
        self.drop_repeated_calls();
        pieces
    }
}

fn is_joint(piece: &Piece) -> bool {
    let joint = piece.text.trim_matches([' ', ',']);
    !piece.is_code() && matches!(joint, "" | "/" | "|" | "or" | "and" | "&")
}

/// The function in `encode(text, options)`.
fn called_name(text: &str) -> Option<&str> {
    let (name, arguments) = text.split_once('(')?;
    let is_name = name.len() > 1
        && name.starts_with(|c: char| c.is_alphabetic() || "_.$".contains(c))
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_.:#!?-$".contains(c));
    (is_name && arguments.contains(')')).then_some(name)
}

/// From the first of `pieces` to the last.
pub(super) fn span_of(pieces: &[Piece]) -> Range<usize> {
    let start = pieces.first().map_or(0, |piece| piece.range.start);
    start..pieces.last().map_or(start, |piece| piece.range.end)
}
