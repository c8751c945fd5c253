//! A line that names a builtin, states a signature, or does both.

use std::ops::Range;

use super::super::claim::is_type_word;
use super::signature::{Form, Signature, is_picture, split};
use crate::words::words;

#[derive(Clone, Debug)]
pub struct Sighting {
    pub range: Range<usize>,
    /// Empty if it is about the entry that it stands in.
    pub names: Vec<String>,
    pub signature: Option<Signature>,
    /// What else its line says, as Markdown.
    pub remark: String,
    /// Where its entry ends at the latest.
    pub end: usize,
    pub pattern: Pattern,
    /// It counts even if the document has no other like it.
    pub is_sure: bool,
}

/// All that the lines of one layout have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub place: Place,
    pub style: Style,
    pub form: Option<Form>,
    /// The line goes on as a sentence, with no sign between the name and the words.
    pub is_sentence: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Paragraph,
    Item,
    /// A code span in the middle of a line.
    Span,
    Block,
}

/// How the name is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Bare,
    Code,
    Emphasised,
    Quoted,
}

impl Sighting {
    /// A line that is nothing but `signature`, as far as is known yet.
    pub fn of(range: Range<usize>, place: Place, signature: Option<Signature>) -> Self {
        Self {
            end: range.end,
            range,
            names: Vec::new(),
            remark: String::new(),
            pattern: Pattern {
                place,
                style: Style::Bare,
                form: signature.as_ref().map(|it| it.form),
                is_sentence: false,
            },
            is_sure: signature.as_ref().is_some_and(|it| it.is_sure),
            signature,
        }
    }

    /// This sighting, with `rest` as the remainder of its line.
    pub fn followed_by(mut self, rest: &str) -> Self {
        let remark = without_separator(rest);
        self.pattern.is_sentence = remark == rest.trim() && remark.starts_with(char::is_lowercase);
        self.pattern.is_sentence &=
            !rest.starts_with("  ") && self.pattern.form != Some(Form::Comment);
        self.remark = remark.to_owned();
        self
    }

    /// Whether its signature is all that its line says.
    pub fn says_no_more(&self) -> bool {
        self.remark.is_empty() && !matches!(self.pattern.form, Some(Form::Overload | Form::Fields))
    }

    /// Whether it has a signature that is more than a call in a program or sentence.
    pub fn is_telling(&self) -> bool {
        let signature = self.signature.as_ref();
        signature.is_some_and(|it| it.call().is_none_or(|it| it.is_declaration()))
    }

    /// Whether its signature has stack dashes, types or letters, where an example has values.
    pub fn is_plainly_signature(&self) -> bool {
        self.signature.as_ref().is_some_and(|it| match it.form {
            Form::Call => self.is_telling() && self.remark.is_empty(),
            Form::Picture if !self.is_sure => {
                let has_operands = split(&it.text).is_some_and(|(left, _)| !left.is_empty());
                has_operands
                    && (is_picture(&it.text) || words(&it.text).any(is_type_word))
                    && !it.text.contains(['"', '\''])
            }
            Form::Counts => false,
            _ => true,
        })
    }

    pub fn is_named(&self) -> bool {
        !self.names.is_empty()
    }
}

/// `text` without the sign that sets it apart from a name.
pub fn without_separator(text: &str) -> &str {
    const SEPARATORS: [&str; 14] = [
        "::", ":", "\\", "!", "#", "//", ";", "--", "-", "–", "—", "=", "|", "·",
    ];
    let text = text.trim();
    let after = |sign: &&str| {
        let rest = text.strip_prefix(sign)?;
        (rest.is_empty() || rest.starts_with(char::is_whitespace)).then(|| rest.trim_start())
    };
    SEPARATORS.iter().find_map(after).unwrap_or(text)
}
