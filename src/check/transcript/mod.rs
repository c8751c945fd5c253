//! Compares printed text with a document's, for interpreters whose results are what they print.

mod comment;
mod doctest;
mod errors;
mod prepare;
mod text;
mod tokens;

use std::borrow::Cow;

pub use doctest::is_skipped;
pub use prepare::code_to_run;
pub use text::{pattern_fault, texts_match};

use super::Target;
use super::fit::dialect;
use super::verdict::Verdict;
use crate::interpreter::{Answer, plain};
use crate::spec::{Example, Expected, Matching, Notation};
use doctest::Directives;

pub fn judge(example: &Example, answer: &Answer, target: &Target, matching: Matching) -> Verdict {
    let judgement = Judgement {
        example,
        answer,
        language: dialect::of_target(target).unwrap_or_default(),
        expected: example.expected.text(),
        output: plain(&answer.output),
        directives: Directives::of(&example.code, matching),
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
    /// Empty if it is not known.
    language: &'a str,
    expected: &'a str,
    output: Cow<'a, str>,
    directives: Directives,
}

impl Judgement<'_> {
    fn holds(&self) -> bool {
        if self.is_session() && self.is_whole_transcript(self.expected) {
            return true;
        }
        let mut readings = self.readings().into_iter();
        match self.example.notation {
            Notation::Comment => readings.any(|it| comment::states(self, &it)),
            _ => readings.any(|it| self.same(self.expected, &it)),
        }
    }

    fn same(&self, expected: &str, actual: &str) -> bool {
        self.directives.accept(expected, actual)
            || match self.language {
                "python" => {
                    self.is_session() && self.directives.accept_as_doctest(expected, actual)
                }
                "forth" => self
                    .directives
                    .accept(without_ok(expected).trim(), actual.trim()),
                _ => false,
            }
    }

    fn is_session(&self) -> bool {
        self.example.notation == Notation::Session
    }

    /// The texts that a document may rightly give as the result.
    fn readings(&self) -> Vec<Cow<'_, str>> {
        let mut readings = vec![self.with_value()];
        if let Some(value) = &self.answer.value {
            let states_output = matches!(self.example.expected, Expected::Output(_));
            let is_beside_output = !self.is_session() && !self.output.is_empty();
            if states_output || is_beside_output || self.value_is_void() {
                readings.push(Cow::Borrowed(&self.output));
            }
            if self.example.notation == Notation::Comment {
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

    /// The stack, if the result can be about it. A session that shows nothing is not.
    fn stack(&self) -> Option<&[String]> {
        let is_printed = matches!(self.example.expected, Expected::Output(_))
            || self.is_session() && (self.expected.is_empty() || !self.output.is_empty());
        self.answer.stack.as_deref().filter(|_| !is_printed)
    }

    /// Documents show Node's `undefined` or leave it out, as they please.
    fn value_is_void(&self) -> bool {
        self.language == "javascript" && self.answer.value.as_deref() == Some("undefined")
    }

    fn with_value(&self) -> Cow<'_, str> {
        match &self.answer.value {
            Some(value) => Cow::Owned(format!("{}{value}", self.output)),
            None => Cow::Borrowed(&self.output),
        }
    }

    /// Whether `expected` is what a terminal would show: standard output and standard error mixed.
    /// Python's sessions leave the latter out, as doctest does.
    fn is_whole_transcript(&self, expected: &str) -> bool {
        let errors = plain(&self.answer.diagnostics);
        let mixes =
            |output: &str| text::is_mix(expected, output, &errors, self.directives.matching);
        self.language != "python"
            && !errors.is_empty()
            && (mixes(&self.with_value()) || self.value_is_void() && mixes(&self.output))
    }

    /// The answer, in the manner of the document's result.
    fn actual(&self) -> String {
        if let Some(stack) = self.stack() {
            let opening = self.expected.chars().next().filter(|it| "[<".contains(*it));
            let is_printed = |mark| self.output.trim_start().starts_with(mark);
            let is_value = |mark| stack.first().is_some_and(|it| it.starts_with(mark));
            let [brackets, commas, depth, ..] = stack_pictures(stack);
            match opening.filter(|&mark| !is_printed(mark) && !is_value(mark)) {
                Some('<') => return depth,
                Some(_) if comment::statement(self.expected).contains(", ") => return commas,
                Some(_) => return brackets,
                None if self.output.is_empty() => return stack.join(" "),
                None => {}
            }
        }
        let hides_value = match self.value_is_void() {
            true => {
                !self.expected.ends_with("undefined")
                    && (self.is_session() || !self.output.is_empty())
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
        let shows_errors =
            self.is_session() && self.language != "python" && errors.lines().take(8).any(is_shown);
        text::trimmed(&under(if shows_errors { &errors } else { "" }, &printed))
    }

    fn correction(&self, actual: &str) -> Expected {
        match (&self.example.expected, self.example.notation) {
            (Expected::Output(_), Notation::OutputFence) => Expected::Output(actual.to_owned()),
            _ if actual.is_empty() => Expected::Nothing,
            (Expected::Output(_), _) => Expected::Output(actual.to_owned()),
            (_, Notation::Comment) => Expected::Result(comment::restated(self.expected, actual)),
            // A document that has plain blank lines in its results is not one for doctest.
            (_, Notation::Session)
                if self.language == "python" && !self.expected.contains("\n\n") =>
            {
                Expected::Result(doctest::with_blank_lines_marked(actual))
            }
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

/// A Forth's transcript without the word that ends each answer.
fn without_ok(transcript: &str) -> &str {
    let mut ends = ["ok", "compiled"].into_iter();
    let rest = ends.find_map(|end| transcript.trim_end().strip_suffix(end));
    let is_a_word = |rest: &&str| rest.is_empty() || rest.ends_with(char::is_whitespace);
    rest.filter(is_a_word).unwrap_or(transcript)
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
