//! An example, as facts about its code and result. None of them tells which notation it was in.

use std::ops::Range;
use std::sync::Arc;

use super::imports::Import;
use super::{Marks, MatchMode, Matching, Rule, Spec, Strength};
use crate::dialect::Directives;

/// Code, and what the document says that it gives.
#[derive(Clone, Debug)]
pub struct Example {
    pub rule: &'static Rule,
    pub entry: Option<usize>,
    /// The nearest heading above it.
    pub heading: Option<usize>,
    /// Examples with the same number share a state. Numbers ascend through the file.
    pub block: usize,
    /// Its first line of code.
    pub line: usize,
    /// Code and result together.
    pub range: Range<usize>,
    /// The result's text; empty, and where one would go, if there is none.
    pub result_range: Range<usize>,
    pub code: String,
    /// The result as it is written.
    pub expected: Expected,
    pub comparison: Comparison,
    /// If there are any, the entry's builtin is run on these, and `code` is only for show. They
    /// and the result are written as in formulas, and not in the language.
    pub operands: Vec<String>,
    pub clues: LanguageClues,
    /// Imports from earlier blocks, of names that it uses. They run first.
    pub imports: Vec<Arc<Import>>,
    /// Code without a result that stands before it in its block. It runs next, and is not judged.
    pub setup: Option<String>,
    /// The code is part of a program, and was not written to be typed at a prompt.
    pub is_source: bool,
    /// It stands in the body of a loop, function or the like, and is run without that.
    pub is_nested: bool,
    /// Shared by the examples of a block, which mostly have the same.
    pub marks: Arc<Marks>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Expected {
    /// The document shows no result.
    #[default]
    Nothing,
    /// The stack or the printed text, whichever the interpreter gives.
    Result(String),
    /// Printed text in particular, as in `output: …`, with its escapes decoded.
    Output(String),
}

/// How a result is held against an answer.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    pub form: Form,
    pub printed: Printed,
    pub directives: Directives,
}

/// What sort of text a result is.
#[derive(Clone, Debug, Default)]
pub enum Form {
    /// All that a terminal would show. It goes on from the transcript before it.
    Transcript,
    /// The exact text of the answer, which may leave out what was printed on the way.
    #[default]
    Text,
    /// A value, however it is spaced and quoted.
    Value(Box<StatedValue>),
}

/// Where a result has the printed text, if the code also leaves a stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Printed {
    #[default]
    Above,
    Below,
    /// The result has room for only one of them, and labels printed text as such.
    Apart,
}

/// A value among its author's words. The result as written is `lead`, `value` and `remark`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StatedValue {
    pub lead: String,
    pub value: String,
    pub remark: String,
    /// The value with some or all of those words, since they may be part of it after all.
    pub longer_readings: Vec<String>,
    /// If it names an error: what the message must contain, in lower case. Empty for any error.
    pub error: Option<String>,
    /// The code calls a function that prints, so quotes around the value say nothing of its type.
    pub is_printed: bool,
}

/// What an example's surroundings say of its language. Authors mislabel, so these are only clues.
#[derive(Clone, Debug, Default)]
pub struct LanguageClues {
    /// The first word of its fence's info string, in lower case.
    pub label: Option<String>,
    pub prompt: PromptOwner,
}

/// Whose prompt an example has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum PromptOwner {
    #[default]
    NoPrompt,
    /// The prompt says nothing, or the user declared it for the interpreter that they chose.
    Anyone,
    /// It is this language's alone. The name may be an unknown one, as in `calc>`.
    Only(String),
    /// These dialects use it, the likeliest first, and other languages borrow it.
    Shared(Arc<[&'static str]>),
}

impl Example {
    /// A mark can state what its rule only guessed.
    pub fn strength(&self) -> Strength {
        if self.marks.stated {
            Strength::Stated
        } else {
            self.rule.strength()
        }
    }

    /// How its texts are compared: as its code says, or else its marks, or else the project.
    pub fn matching(&self, project: Matching) -> Matching {
        let own = self.marks.matching;
        Matching {
            mode: match self.comparison.directives.wildcards {
                Some(is_on) => is_on.then_some(MatchMode::Wildcard),
                None => own.mode.or(project.mode),
            },
            tolerance: own.tolerance.or(project.tolerance),
        }
    }

    /// Why its author does not want it run, which may be empty.
    pub fn skip(&self) -> Option<&str> {
        self.marks
            .skip
            .as_deref()
            .or(self.comparison.directives.skip)
    }

    /// All other code of the document that checking it runs, in order.
    pub fn preparation(&self) -> impl Iterator<Item = &str> {
        let imports = self.imports.iter().map(|import| import.code.as_str());
        imports.chain(self.setup.as_deref())
    }
}

impl Spec {
    /// What the author can do about the guess that the example at `index` is one.
    pub fn how_to_settle(&self, index: usize) -> String {
        let example = &self.examples[index];
        let code = example.code.lines().next().unwrap_or_default();
        let before_code = self.source.text[example.range.clone()].split(code).next();
        example
            .rule
            .remedy_for(before_code.unwrap_or_default().trim())
    }
}

impl Expected {
    pub fn text(&self) -> &str {
        match self {
            Self::Nothing => "",
            Self::Result(text) | Self::Output(text) => text,
        }
    }
}

impl Comparison {
    pub(super) fn transcript() -> Self {
        Self {
            form: Form::Transcript,
            ..Self::default()
        }
    }

    pub fn text(printed: Printed) -> Self {
        Self {
            printed,
            ..Self::default()
        }
    }

    pub fn is_transcript(&self) -> bool {
        matches!(self.form, Form::Transcript)
    }

    pub fn stated_value(&self) -> Option<&StatedValue> {
        match &self.form {
            Form::Value(stated) => Some(stated),
            Form::Transcript | Form::Text => None,
        }
    }
}

impl StatedValue {
    /// Each text that the author may have meant as the value.
    pub fn readings(&self) -> impl Iterator<Item = &str> {
        [&self.value]
            .into_iter()
            .chain(&self.longer_readings)
            .map(String::as_str)
    }

    /// The result as written, with `value` in place of the old one and every other word kept.
    pub(super) fn with_value(&self, value: &str) -> String {
        // Printed text may hold what looked like the author's words, which must not come twice.
        let value = value.strip_prefix(&self.lead).unwrap_or(value);
        let value = value.strip_suffix(&self.remark).unwrap_or(value);
        [&self.lead, value, &self.remark].concat()
    }
}
