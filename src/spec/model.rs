//! What a document says, apart from the notation that it says it in.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::claim::rules::UNREAD_SIGNATURE;
use super::claim::{Claim, Lookup};
use super::source::Source;
use super::write::Sites;
use super::{Example, PassedOver, ReadOptions, Rule};
use crate::dialect::Dialects;

/// One document. Lists are in the order of the text, and refer to each other by index.
/// Lines count from 1; ranges are bytes of [`Source::text`].
#[derive(Debug)]
pub struct Spec {
    pub path: PathBuf,
    pub source: Source,
    /// The language that a mark or the front matter gives the whole file.
    pub language: Option<String>,
    pub entries: Vec<Entry>,
    pub examples: Vec<Example>,
    pub claims: Vec<Claim>,
    pub headings: Vec<Heading>,
    /// Links to a place in this same page.
    pub links: Vec<Link>,
    /// Sentences such as "This file lists 83 builtins".
    pub stated_counts: Vec<StatedCount>,
    /// Things that look like examples or marks, and could not be read.
    pub warnings: Vec<Warning>,
    /// All that was nearly read, the warnings among it.
    pub passed_over: Vec<PassedOver>,
    /// The marks on the whole file. Entries and examples have inherited them already.
    pub marks: Marks,
    pub(super) lookup: Lookup,
    pub(super) sites: Sites,
    pub(super) options: ReadOptions,
}

/// One builtin or overload.
#[derive(Clone, Debug)]
pub struct Entry {
    pub rule: &'static Rule,
    /// As the document spells them, without markup. Never empty.
    pub names: Vec<String>,
    pub line: usize,
    /// From its heading or row to the end of its last block.
    pub range: Range<usize>,
    pub form: EntryForm,
    /// The heading of the section that it stands in.
    pub section: Option<usize>,
    /// A mnemonic, as from a Name column.
    pub title: Option<String>,
    /// Its description, as Markdown, without signatures and examples.
    pub prose: String,
    /// Its description is nothing but "TODO".
    pub is_todo: bool,
    /// The texts that may hold claims.
    pub statements: Vec<Statement>,
    pub habits: Habits,
    /// It is an entry only because the document repeats its shape, so an edit elsewhere can undo
    /// that. Sessions and names of tests therefore go by its heading.
    pub is_inferred: bool,
    pub marks: Marks,
}

/// How a document writes all its signatures, which a single one does not show.
#[derive(Clone, Debug, Default)]
pub struct Habits {
    /// The top of the stack is listed first.
    pub top_first: bool,
    /// `[a b] → [c]` shows the stack, and not two lists.
    pub brackets_are_stack: bool,
    /// The signs that both sides start and end with, for the rest or the top of the stack, as `<`
    /// in `[a <] → [b <]`.
    pub end_marks: [Option<Arc<str>>; 2],
    /// In `list.size()`, `list` is a value and not a module.
    pub has_receivers: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EntryForm {
    #[default]
    Heading,
    TableRow,
    Definition,
    /// A line of a block, list or paragraph that starts with the name.
    Line,
}

/// A piece of an entry that may hold a claim, as the notation's reader found it.
#[derive(Clone, Debug)]
pub struct Statement {
    /// `None` for prose, in which the rules of claims are yet to look.
    pub rule: Option<&'static Rule>,
    pub role: Role,
    /// Without markup, except that code spans in prose and overloads keep their backticks.
    pub text: String,
    /// It is a further line of the same paragraph as the statement before it.
    pub is_wrapped: bool,
    pub line: usize,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Both sides and the arrow, without a label: `a: number, b → b, a` or `( a b -- b a )`.
    Signature,
    /// A call with its parameters, and perhaps its result: `length(xs: list) -> int`.
    Call,
    /// Typed operands and what is done with them: ``num a, num b: `a + b` ``.
    Overload,
    /// A cell of a Types column: `arr int`.
    Types,
    /// The names written before the word: `a b`.
    Operands,
    /// A cell of a Pseudo-code column: `a % b`.
    PseudoCode,
    /// A cell of a Value column: `pow(2, 32)`.
    Value,
    /// One line of a paragraph, or a description cell, in which claims may be stated.
    Prose,
}

/// What an author says about a file, entry or example, invisibly.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    pub language: Option<String>,
    pub stdin: Option<String>,
    /// Not to be run, with the reason, which may be empty.
    pub skip: Option<String>,
    /// Known to fail, with the reason, which may be empty.
    pub known: Option<String>,
    /// Must end in a language error.
    pub raises: bool,
    /// What looks like a result here is one, even where a rule only guessed so.
    pub stated: bool,
    /// May be run on generated operands, although it seems to touch the system.
    pub safe: bool,
    /// Written by `stackspec docs`: a checksum of the text as it was then.
    pub generated: Option<String>,
    /// Lints that stay silent here.
    pub allowed: Vec<String>,
    pub matching: Matching,
}

/// Looser ways to compare results. What is not set here is left to the project's options.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Matching {
    pub mode: Option<MatchMode>,
    /// Numbers may differ by this much, relative to their size or absolutely.
    pub tolerance: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatchMode {
    #[default]
    Exact,
    /// `...` stands for any text.
    Wildcard,
    Regex,
}

#[derive(Clone, Debug)]
pub struct Heading {
    pub level: u8,
    /// Without markup.
    pub text: String,
    /// Its link target by GitHub's rules, numbered where headings repeat.
    pub anchor: String,
    pub line: usize,
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Link {
    /// Percent-decoded, without the `#`.
    pub anchor: String,
    /// The page has a heading or an HTML element of that name.
    pub resolves: bool,
    pub line: usize,
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct StatedCount {
    pub count: usize,
    pub line: usize,
    /// Of the digits.
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Warning {
    pub message: String,
    pub line: usize,
    pub range: Range<usize>,
}

impl Role {
    /// Whether it is a whole signature.
    pub fn is_signature(self) -> bool {
        matches!(self, Self::Signature | Self::Call | Self::Overload)
    }
}

impl Entry {
    /// Its statements of what it takes and leaves.
    pub fn signatures(&self) -> impl Iterator<Item = &Statement> {
        let is_part = |role| matches!(role, Role::Types | Role::Operands);
        (self.statements.iter()).filter(move |it| it.role.is_signature() || is_part(it.role))
    }

    /// Whether it may well be something else, such as an option: nothing but the shape of its line
    /// speaks for it.
    pub fn is_tentative(&self) -> bool {
        self.is_inferred && self.signatures().next().is_none()
    }
}

impl Spec {
    /// The outside languages that it was read with.
    pub fn dialects(&self) -> &Dialects {
        &self.options.dialects
    }

    /// The phrases that the config adds to the phrasebook.
    pub fn phrases(&self) -> &[super::claim::Phrase] {
        &self.options.phrases
    }

    /// Whether the document's own code defines `word`.
    pub(crate) fn defines(&self, word: &str) -> bool {
        self.dialects().is_defined_in(&self.source.text, word)
    }

    /// The lines that look like signatures, and gave no claim, unless the whole file is skipped.
    pub fn unread_signatures(&self) -> impl Iterator<Item = &PassedOver> {
        self.passed_over
            .iter()
            .filter(|it| it.rule.name == UNREAD_SIGNATURE.name && self.marks.skip.is_none())
    }

    /// The entry that an example is grouped under, in a session and in the name of its test.
    pub fn home_of(&self, example: &Example) -> Option<usize> {
        let is_firm = |it: &Entry| !it.is_inferred && it.form != EntryForm::Line;
        example.entry.filter(|&index| is_firm(&self.entries[index]))
    }

    /// The examples that stand within the text of `entry`.
    pub fn examples_in(&self, entry: &Entry) -> &[Example] {
        let before = |offset| self.examples.partition_point(|it| it.range.start < offset);
        &self.examples[before(entry.range.start)..before(entry.range.end)]
    }

    /// The first name of the entry at `index`.
    pub fn entry_name(&self, index: Option<usize>) -> Option<&str> {
        self.entries.get(index?)?.names.first().map(String::as_str)
    }
}
