//! How a language's sessions look.

use crate::words::Words;

/// A longer text is no prompt. This also bounds the search for the end of a placeholder.
pub const MAX_PROMPT_BYTES: usize = 80;

/// Given a prompt, the code after it and the lines up to the next prompt: how many of those lines
/// finish the code. `None` if this language has nothing to say about it.
type RestOfStatement = fn(prompt: &str, code: &str, rest: &[&str]) -> Option<usize>;

/// A prompt such as `sqlite>` needs no entry here: it is known by its shape, and names its
/// language.
#[derive(Clone, Copy, Debug)]
pub struct Prompts {
    /// Its prompts, in which `{n}` stands for a number and `{word}` for any text without a space.
    pub known: &'static [&'static str],
    /// Like `known`, but code may follow with no space.
    pub touching: &'static [&'static str],
    /// Whether some words are a prompt that no such pattern describes.
    pub recognises: Option<fn(&str) -> bool>,
    /// Those of its prompts that many other languages borrow.
    pub lent: Words,
    pub signs: &'static [Sign],
    /// The prompts before further lines of one statement.
    pub second: Words,
    /// The code on `line`, if its prompt says in some other way that it goes on from `above`.
    pub continues: Option<for<'a> fn(above: &str, line: &'a str) -> Option<&'a str>>,
    pub rest_of_statement: Option<RestOfStatement>,
    /// Commands whose output is some other text, so that nothing in it is a REPL's prompt.
    pub quoting_commands: Words,
    /// Commands that start lines of their output with `>`, which is no prompt there.
    pub announcing_commands: Words,
    /// Whether the lines above the first prompt, in a fence of its source code, are set-up.
    pub is_setup: Option<fn(&[&str]) -> bool>,
    /// How the word starts that its REPL puts before an answer, as in `Out[1]:`.
    pub answer_labels: Words,
    /// Present if its prompt is indentation. Tells whether an unlabelled block, whose first line
    /// is indented so far, is a session of this language.
    pub indents: Option<fn(lines: &[&str], width: usize) -> bool>,
    /// Present if it has no prompt, and answers on the line that was typed.
    pub acknowledgement: Option<Acknowledgement>,
}

/// A prompt that code or output may start with too, such as `%` or `#`.
#[derive(Clone, Copy, Debug)]
pub struct Sign {
    pub text: &'static str,
    pub opens_session: fn(&Opening) -> bool,
}

/// A line that starts with a [`Sign`].
pub struct Opening<'a> {
    /// What follows the sign.
    pub code: &'a str,
    /// Of the fence, as it relates to the sign's language.
    pub label: Label,
    /// No code stands above it in its block.
    pub is_first: bool,
    /// The next two lines, or empty strings.
    pub following: [&'a str; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Absent,
    /// It names the language's source code.
    Source,
    /// It names the language's sessions.
    Session,
    Foreign,
}

/// The words that end a line which the REPL has taken in.
#[derive(Clone, Copy, Debug)]
pub struct Acknowledgement {
    pub done: &'static str,
    /// In the middle of a definition.
    pub pending: &'static str,
}

impl Prompts {
    pub const NONE: Self = Self {
        known: &[],
        touching: &[],
        recognises: None,
        lent: "",
        signs: &[],
        second: "",
        continues: None,
        rest_of_statement: None,
        quoting_commands: "",
        announcing_commands: "",
        is_setup: None,
        answer_labels: "",
        indents: None,
        acknowledgement: None,
    };
}

impl Sign {
    /// `>`, which counts anywhere in a fence of a language whose prompt it is.
    pub const GREATER_THAN: Self = Self {
        text: ">",
        opens_session: |line| line.has_own_label() && line.is_answered(),
    };
}

impl Opening<'_> {
    pub fn has_own_label(&self) -> bool {
        matches!(self.label, Label::Source | Label::Session)
    }

    pub fn is_answered(&self) -> bool {
        !self.following[0].trim().is_empty()
    }

    /// Whether it opens its block with what looks like a command, and the block is labelled as this
    /// language or else shows an answer.
    pub fn opens_with_command(&self) -> bool {
        self.is_first
            && self
                .code
                .starts_with(|c: char| c.is_ascii_lowercase() || c == '.')
            && (self.has_own_label() || self.label == Label::Absent && self.is_answered())
    }
}

/// The length of the prompt that `line` starts with, if it fits `pattern`. Unless it `may_touch`
/// the code, a space or the end of the line must follow.
pub fn prompt_length(pattern: &str, line: &str, may_touch: bool) -> Option<usize> {
    let line = &line[..line.floor_char_boundary(MAX_PROMPT_BYTES + 1)];
    let length = line.len() - after_pattern(pattern, line, may_touch)?.len();
    (length <= MAX_PROMPT_BYTES).then_some(length)
}

fn after_pattern<'a>(pattern: &str, line: &'a str, may_touch: bool) -> Option<&'a str> {
    let (pattern, belongs): (&str, fn(char) -> bool) = match pattern {
        "" => {
            let is_apart = line.is_empty() || line.starts_with(char::is_whitespace);
            return (is_apart || may_touch).then_some(line);
        }
        _ if let Some(rest) = pattern.strip_prefix("{n}") => (rest, |c| c.is_ascii_digit()),
        _ if let Some(rest) = pattern.strip_prefix("{word}") => (rest, |c| c != ' '),
        _ => {
            let mut characters = pattern.chars();
            let line = line.strip_prefix(characters.next()?)?;
            return after_pattern(characters.as_str(), line, may_touch);
        }
    };
    let run = line.char_indices().take_while(|&(_, c)| belongs(c));
    run.map(|(at, c)| &line[at + c.len_utf8()..])
        .find_map(|rest| after_pattern(pattern, rest, may_touch))
}

/// How many of `lines` it takes to reach the one that `is_last`; none if there is no such line.
pub fn lines_through(lines: &[&str], mut is_last: impl FnMut(&str) -> bool) -> usize {
    let last = lines.iter().position(|line| is_last(line.trim()));
    last.map_or(0, |last| last + 1)
}

#[cfg(test)]
mod tests {
    use super::prompt_length;

    #[test]
    fn a_pattern_matches_the_start_of_a_line() {
        assert_eq!(prompt_length("In [{n}]:", "In [12]: 1", false), Some(8));
        assert_eq!(prompt_length("In [{n}]:", "In []: 1", false), None);
        assert_eq!(
            prompt_length("db {word}>", "db [(a>b)]> 1", false),
            Some(11)
        );
        assert_eq!(prompt_length("q)", "q)1", false), None);
        assert_eq!(prompt_length("q)", "q)1", true), Some(2));
    }
}
