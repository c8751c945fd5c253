//! What [`Suite::check`](super::Suite::check) found.

use std::fmt;
use std::path::Path;

use crate::check::{Job, Kind, Outcome, Status};
use crate::report::Results;
use crate::report::human::{self, Verbosity};
use crate::report::text::Palette;

/// The outcome of a check. It displays as the report that `stackspec check` prints.
pub struct Report {
    pub(super) jobs: Vec<Job>,
    pub(super) outcomes: Vec<Vec<Outcome>>,
}

/// The verdict on one example, claim or lint: a row of `stackspec check --format json`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Finding<'a> {
    /// The document.
    pub file: &'a Path,
    /// An example's first line of code, or the line that states a claim, counting from 1.
    pub line: usize,
    /// The first name of the entry that it belongs to.
    pub entry: Option<&'a str>,
    /// What was checked.
    pub kind: Kind,
    /// How it came out.
    pub status: Status,
    /// An example's code; for a claim that fails, the smallest program that shows it.
    pub code: &'a str,
    /// What the document says.
    pub expected: &'a str,
    /// What the interpreter gave, if it was asked.
    pub actual: Option<&'a str>,
    /// Why it fails, warns or was skipped.
    pub reason: Option<&'a str>,
    /// For a claim, on how many inputs it was tried.
    pub inputs: Option<usize>,
}

impl Report {
    /// Whether nothing fails.
    pub fn holds(&self) -> bool {
        self.results().count(Status::Fail) == 0
    }

    /// Every verdict, in the order of the documents.
    pub fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        self.results().iter().map(|(spec, outcome)| Finding {
            file: &spec.path,
            line: outcome.line,
            entry: spec.entry_name(outcome.entry),
            kind: outcome.kind,
            status: outcome.status,
            code: &outcome.code,
            expected: &outcome.expected,
            actual: outcome.actual.as_deref(),
            reason: outcome.reason.as_deref(),
            inputs: outcome.inputs,
        })
    }

    fn results(&self) -> Results<'_> {
        Results {
            jobs: &self.jobs,
            outcomes: &self.outcomes,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::display(formatter, |out| {
            human::write(out, self.results(), Verbosity::Normal, Palette::default())
        })
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.findings()).finish()
    }
}
