//! Compares printed text with a document's, for interpreters whose results are what they print.

mod errors;
mod text;
mod tokens;
mod value;

use std::borrow::Cow;

pub use text::{pattern_fault, texts_match};

use super::verdict::Verdict;
use crate::dialect::{Answers, Dialect, Dialects};
use crate::interpreter::{Answer, plain};
use crate::spec::{BLANK_LINE, Example, Expected, Matching};

/// `dialect` is the interpreter's, and one of `dialects` if it is known.
pub fn judge(
    example: &Example,
    answer: &Answer,
    dialect: &Dialect,
    dialects: &Dialects,
    matching: Matching,
) -> Verdict {
    let judgement = Judgement {
        example,
        answer,
        dialect,
        dialects,
        matching,
        expected: example.expected.text(),
        output: plain(&answer.output),
    };
    if let Some(error) = &answer.error {
        return Verdict {
            holds: error.is_language_error() && errors::is_shown(&judgement, error),
            actual: errors::as_shown(&judgement, error),
            correction: None,
        };
    }
    let holds = judgement.holds();
    let actual = judgement.actual();
    Verdict {
        holds,
        correction: (!holds).then(|| judgement.correction(&actual)),
        actual,
    }
}

/// One example and its answer.
struct Judgement<'a> {
    example: &'a Example,
    answer: &'a Answer,
    dialect: &'a Dialect,
    dialects: &'a Dialects,
    expected: &'a str,
    output: Cow<'a, str>,
    matching: Matching,
}

impl Judgement<'_> {
    fn holds(&self) -> bool {
        if self.is_transcript() && self.is_whole_transcript(self.expected) {
            return true;
        }
        let mut readings = self.readings().into_iter();
        match self.example.comparison.stated_value() {
            Some(stated) => readings.any(|it| value::states(self, stated, &it)),
            None => readings.any(|it| self.same(self.expected, &it)),
        }
    }

    fn answers(&self) -> &Answers {
        &self.dialect.answers
    }

    fn same(&self, expected: &str, actual: &str) -> bool {
        let lenient = || (self.answers().leniency)(expected, actual, self.is_transcript());
        self.same_text(expected, actual)
            || lenient().is_some_and(|(expected, actual)| self.same_text(expected, actual))
    }

    /// Whether two texts are the same, as loosely as the example's marks and directives allow.
    fn same_text(&self, expected: &str, actual: &str) -> bool {
        let directives = self.example.comparison.directives;
        let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let same = |expected: &str| {
            texts_match(expected, actual, self.matching)
                || directives.ignores_spacing
                    && texts_match(&squeezed(expected), &squeezed(actual), self.matching)
        };
        let has_markers = !directives.takes_blank_marker_literally && expected.contains(BLANK_LINE);
        same(expected) || has_markers && same(&with_blank_lines(expected))
    }

    fn is_transcript(&self) -> bool {
        self.example.comparison.is_transcript()
    }

    /// The texts that a document may rightly give as the result.
    fn readings(&self) -> Vec<Cow<'_, str>> {
        let mut readings = vec![self.with_value()];
        if let Some(value) = &self.answer.value {
            let states_output = matches!(self.example.expected, Expected::Output(_));
            let is_beside_output = !self.is_transcript() && !self.output.is_empty();
            if states_output || is_beside_output || self.value_is_void() {
                readings.push(Cow::Borrowed(&self.output));
            }
            if self.example.comparison.stated_value().is_some() {
                readings.push(Cow::Borrowed(value));
            }
        }
        if let Some(stack) = self.stack() {
            if self.output.is_empty() {
                readings = vec![stack.join(" ").into(), stack.join(", ").into()];
            }
            readings.extend(stack_pictures(stack).into_iter().map(Cow::Owned));
        }
        readings
    }

    /// The stack, unless the result must be printed text: it is labelled so, or it is a transcript
    /// that is empty or whose code printed something.
    fn stack(&self) -> Option<&[String]> {
        let is_printed = matches!(self.example.expected, Expected::Output(_))
            || self.is_transcript() && (self.expected.is_empty() || !self.output.is_empty());
        self.answer.stack.as_deref().filter(|_| !is_printed)
    }

    /// Whether the value is one such as `undefined`, which documents show or leave out as they
    /// please.
    fn value_is_void(&self) -> bool {
        self.answer.value.is_some() && self.answer.value.as_deref() == self.answers().void
    }

    fn with_value(&self) -> Cow<'_, str> {
        match &self.answer.value {
            Some(value) => Cow::Owned(format!("{}{value}", self.output)),
            None => Cow::Borrowed(&self.output),
        }
    }

    /// Whether `expected` is what a terminal would show: standard output and standard error mixed.
    fn is_whole_transcript(&self, expected: &str) -> bool {
        let errors = plain(&self.answer.diagnostics);
        let mixes = |output: &str| text::is_mix(expected, output, &errors, self.matching);
        !self.answers().hides_standard_error
            && !errors.is_empty()
            && (mixes(&self.with_value()) || self.value_is_void() && mixes(&self.output))
    }

    /// The answer, written the way that the document writes its result.
    fn actual(&self) -> String {
        if let Some(stack) = self.stack() {
            let stated = self.example.comparison.stated_value();
            let value = stated.map_or(self.expected, |it| &it.value);
            let opening = self.expected.chars().next().filter(|it| "[<".contains(*it));
            let is_printed = |mark| self.output.trim_start().starts_with(mark);
            let is_value = |mark| stack.first().is_some_and(|it| it.starts_with(mark));
            let [brackets, commas, depth, ..] = stack_pictures(stack);
            match opening.filter(|&mark| !is_printed(mark) && !is_value(mark)) {
                Some('<') => return depth,
                Some(_) if value.contains(", ") => return commas,
                Some(_) => return brackets,
                None if self.output.is_empty() => return stack.join(" "),
                None => {}
            }
        }
        let hides_value = match self.value_is_void() {
            true => {
                !self
                    .answers()
                    .void
                    .is_some_and(|void| self.expected.ends_with(void))
                    && (self.is_transcript() || !self.output.is_empty())
            }
            false => {
                matches!(self.example.expected, Expected::Output(_)) && !self.output.is_empty()
            }
        };
        let printed = match hides_value {
            true => Cow::Borrowed(&*self.output),
            false => self.with_value(),
        };
        let errors = plain(&self.answer.diagnostics);
        let is_shown = |line: &str| self.expected.lines().any(|it| it == line && !it.is_empty());
        let shows_errors = self.is_transcript()
            && !self.answers().hides_standard_error
            && errors.lines().take(8).any(is_shown);
        text::trimmed(&under(if shows_errors { &errors } else { "" }, &printed))
    }

    fn correction(&self, actual: &str) -> Expected {
        match self.example.expected {
            _ if actual.is_empty() => Expected::Nothing,
            Expected::Output(_) => Expected::Output(actual.to_owned()),
            _ => Expected::Result(actual.to_owned()),
        }
    }
}

/// The usual ways to draw a whole stack.
fn stack_pictures(stack: &[String]) -> [String; 4] {
    let spaced = stack.join(" ");
    [
        format!("[{spaced}]"),
        format!("[{}]", stack.join(", ")),
        format!("<{}> {spaced}", stack.len()).trim_end().to_owned(),
        format!("( {spaced} )"),
    ]
}

/// `result` with an empty line in the place of each marker for one.
fn with_blank_lines(result: &str) -> String {
    let lines = result.lines().map(|line| {
        if line.trim_end() == BLANK_LINE {
            ""
        } else {
            line
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// `above`, and `below` from the start of a line.
fn under(above: &str, below: &str) -> String {
    match above.is_empty() || above.ends_with('\n') {
        true => format!("{above}{below}"),
        false => format!("{above}\n{below}"),
    }
}

#[cfg(test)]
mod tests;
