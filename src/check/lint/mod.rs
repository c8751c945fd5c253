//! Faults of the document itself. A lint gives an outcome only where it finds something.

mod code;
mod entries;
mod missing;
mod page;
#[cfg(all(test, feature = "foam"))]
mod tests;

use std::ops::Range;

use super::{Job, Kind, Outcome, Status, Subject};
use crate::interpreter::Failure;
use crate::spec::Marks;

/// A lint's name, and the status of what it finds.
#[derive(Clone, Copy)]
struct Lint(&'static str, Status);

const MISSING_BUILTIN: Lint = Lint("missing-builtin", Status::Fail);
const DUPLICATE_ENTRY: Lint = Lint("duplicate-entry", Status::Fail);
const WRONG_COUNT: Lint = Lint("wrong-count", Status::Fail);
const BROKEN_LINK: Lint = Lint("broken-link", Status::Fail);
const BUILTIN_NOT_RUN: Lint = Lint("builtin-not-run", Status::Warn);
const UNKNOWN_WORD: Lint = Lint("unknown-word", Status::Warn);
const TODO_ENTRY: Lint = Lint("todo-entry", Status::Warn);
const BAD_TEMPLATE: Lint = Lint("bad-template", Status::Warn);
const UNREADABLE: Lint = Lint("unreadable", Status::Warn);

/// The lints that go by what the examples of one session did.
pub fn of_session(job: &Job, examples: &[Outcome]) -> Vec<Outcome> {
    let mut findings = Findings::new(job);
    code::unknown_words_in_examples(&mut findings, examples);
    code::builtins_not_run(&mut findings, examples);
    findings.outcomes
}

/// The lints that need no example to be run, and the reader's warnings.
pub fn of_document(job: &Job) -> Result<Vec<Outcome>, Failure> {
    let mut findings = Findings::new(job);
    missing::missing_builtins(&mut findings)?;
    code::bad_templates(&mut findings);
    entries::duplicates(&mut findings);
    entries::todos(&mut findings);
    code::unknown_words_in_aliases(&mut findings)?;
    page::wrong_counts(&mut findings);
    page::broken_links(&mut findings);
    page::unreadable(&mut findings);
    Ok(findings.outcomes)
}

struct Findings<'a> {
    job: &'a Job,
    outcomes: Vec<Outcome>,
}

/// What a lint points at.
struct LintTarget<'a> {
    line: usize,
    range: Range<usize>,
    entry: Option<usize>,
    marks: &'a Marks,
    /// Identifies the finding in a baseline, even if its line number changes.
    text: &'a str,
}

impl<'a> Findings<'a> {
    fn new(job: &'a Job) -> Self {
        let outcomes = Vec::new();
        Self { job, outcomes }
    }

    /// Adds a finding unless the lint is silenced there, and hands it back for more detail.
    fn add(&mut self, lint: Lint, place: LintTarget, reason: String) -> Option<&mut Outcome> {
        let Lint(name, status) = lint;
        let mut allowed = place.marks.allowed.iter().chain(&self.job.options.allowed);
        if allowed.any(|it| it == name) {
            return None;
        }
        let mut outcome = Outcome::new(Subject::Lint(name), Kind::Lint, place.line, place.range);
        outcome.entry = place.entry;
        outcome.code = place.text.to_owned();
        self.outcomes.push(outcome.with(status, reason));
        self.outcomes.last_mut()
    }

    /// The heading or row of the entry at `index`.
    fn at_entry(&self, index: usize, name: &'a str) -> LintTarget<'a> {
        let spec = &self.job.spec;
        let entry = &spec.entries[index];
        let text = &spec.source.text[entry.range.clone()];
        let length = text.find(['\n', '\r']).unwrap_or(text.len());
        LintTarget {
            line: entry.line,
            range: entry.range.start..entry.range.start + length,
            entry: Some(index),
            marks: &entry.marks,
            text: name,
        }
    }

    fn at_example(&self, index: usize) -> LintTarget<'a> {
        let example = &self.job.spec.examples[index];
        LintTarget {
            line: example.line,
            range: example.range.clone(),
            entry: example.entry,
            marks: &example.marks,
            text: &example.code,
        }
    }

    /// A range of text. The marks of the entry that contains it apply, or else those of the file.
    fn at_text(&self, line: usize, range: &Range<usize>, text: &'a str) -> LintTarget<'a> {
        let spec = &self.job.spec;
        let before = spec
            .entries
            .partition_point(|it| it.range.start <= range.start);
        let entry = before
            .checked_sub(1)
            .filter(|&it| spec.entries[it].range.contains(&range.start));
        LintTarget {
            line,
            range: range.clone(),
            entry,
            marks: entry.map_or(&spec.marks, |it| &spec.entries[it].marks),
            text,
        }
    }
}
