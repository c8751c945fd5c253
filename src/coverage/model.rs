//! What is known about each builtin, and the totals.

use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;

use crate::check::{Kind, Status};
use crate::interpreter::Mutation;
use crate::spec::Expected;

/// How well one interpreter's builtins are covered by its reference.
#[derive(Clone, Debug)]
pub struct Language {
    pub name: String,
    /// One row for each overload, in the order of the documents.
    pub rows: Vec<Row>,
    /// What this interpreter leaves unknown, a sentence each.
    pub unknown: Vec<&'static str>,
}

/// One overload of a builtin. `None` stands for what the interpreter cannot tell.
#[derive(Clone, Debug)]
pub struct Row {
    pub name: String,
    /// Its operands' type words.
    pub operands: Option<String>,
    /// Its entry or, if it has none, the entry that it belongs next to.
    pub place: Option<Location>,
    /// The title of the section or document of that entry.
    pub section: String,
    /// It has an entry that says more than TODO.
    pub documented: bool,
    /// It has an entry that says only TODO.
    pub todo: bool,
    pub implemented: Option<bool>,
    /// A passing example ran it, in whichever entry.
    pub executed: Option<bool>,
    /// The examples of its own entry.
    pub examples: Vec<Evidence>,
    /// The claims of its own entry that could be checked.
    pub claims: Vec<Evidence>,
    /// `None` if none were tried.
    pub mutants: Option<Mutants>,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub file: PathBuf,
    pub line: usize,
}

/// An example or claim, and how it came out.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub place: Location,
    pub kind: Kind,
    pub status: Status,
    /// An example's code or a claim's text.
    pub text: String,
    /// An example's stated result.
    pub expected: String,
    pub reason: Option<String>,
}

/// The mutants of one overload that differ from the real thing.
#[derive(Clone, Debug, Default)]
pub struct Mutants {
    pub caught: usize,
    pub survivors: Vec<Survivor>,
}

/// A mutant that its entry's examples do not notice, and an example that would.
#[derive(Clone, Debug)]
pub struct Survivor {
    pub mutation: Mutation,
    pub code: String,
    pub result: Expected,
}

/// The most pressing thing to say about a [`Row`], worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Unimplemented,
    Undocumented,
    Unexecuted,
    Failing,
    Weak,
    Complete,
}

/// So many out of so many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub part: usize,
    pub whole: usize,
}

/// The figures of one [`Language`].
#[derive(Clone, Copy, Debug)]
pub struct Totals {
    pub documented: Share,
    pub implemented: Option<Share>,
    pub executed: Option<Share>,
    /// Documented, implemented and executed at once.
    pub covered: Share,
    pub examples: usize,
    pub claims: usize,
    pub mutants_caught: Option<Share>,
}

impl Language {
    pub fn totals(&self) -> Totals {
        let rows = || self.rows.iter();
        let of_all = |part| Share {
            part,
            whole: self.rows.len(),
        };
        let known = |fact: fn(&Row) -> Option<bool>| {
            let part: Option<usize> = rows().map(|row| fact(row).map(usize::from)).sum();
            part.map(of_all)
        };
        // Overloads may share an entry, whose examples still count once.
        let distinct = |list: fn(&Row) -> &[Evidence]| {
            let keys = rows().flat_map(list);
            let keys = keys.map(|it| (&it.place.file, it.place.line, it.kind, &it.text));
            keys.collect::<HashSet<_>>().len()
        };
        let mutants = || rows().filter_map(|row| row.mutants.as_ref());
        Totals {
            documented: of_all(rows().filter(|row| row.documented).count()),
            implemented: known(|row| row.implemented),
            executed: known(|row| row.executed),
            covered: of_all(rows().filter(|row| row.is_covered()).count()),
            examples: distinct(|row| &row.examples),
            claims: distinct(|row| &row.claims),
            mutants_caught: mutants().next().map(|_| Share {
                part: mutants().map(|it| it.caught).sum(),
                whole: mutants().map(Mutants::count).sum(),
            }),
        }
    }

    /// The rows that leave something to do, worst first, with their indexes.
    pub fn gaps(&self) -> Vec<(usize, &Row)> {
        let rows = self.rows.iter().enumerate();
        let mut gaps: Vec<_> = rows
            .filter(|(_, row)| row.state() != State::Complete)
            .collect();
        gaps.sort_by_key(|(_, row)| row.state());
        gaps
    }
}

impl Row {
    pub fn state(&self) -> State {
        if self.implemented == Some(false) {
            State::Unimplemented
        } else if !self.documented {
            State::Undocumented
        } else if !self.is_exercised() {
            State::Unexecuted
        } else if self.failures().next().is_some() {
            State::Failing
        } else if self.survivors().is_empty() {
            State::Complete
        } else {
            State::Weak
        }
    }

    /// Whether it is documented, implemented and executed.
    pub fn is_covered(&self) -> bool {
        self.state() > State::Unexecuted
    }

    /// Without a trace, the best sign that it ran is that an example of its own passes.
    fn is_exercised(&self) -> bool {
        let passes = |example: &Evidence| example.status == Status::Pass;
        (self.executed).unwrap_or_else(|| self.examples.iter().any(passes))
    }

    /// Its examples and claims that do not hold.
    pub fn failures(&self) -> impl Iterator<Item = &Evidence> {
        let all = self.examples.iter().chain(&self.claims);
        all.filter(|it| matches!(it.status, Status::Fail | Status::Known))
    }

    pub fn survivors(&self) -> &[Survivor] {
        self.mutants.as_ref().map_or(&[], |it| &it.survivors)
    }
}

impl Mutants {
    pub fn count(&self) -> usize {
        self.caught + self.survivors.len()
    }
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unimplemented => "unimplemented",
            Self::Undocumented => "undocumented",
            Self::Unexecuted => "unexecuted",
            Self::Failing => "failing",
            Self::Weak => "weak",
            Self::Complete => "complete",
        }
    }
}

impl Share {
    /// 0 out of 0 is 100%.
    pub fn percent(self) -> f64 {
        match self.whole {
            0 => 100.0,
            whole => 100.0 * self.part as f64 / whole as f64,
        }
    }
}

/// Rounds down, so that only a whole share reads as 100%.
impl fmt::Display for Share {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (1000 * self.part).checked_div(self.whole).unwrap_or(1000);
        match (tenths / 10, tenths % 10) {
            (percent, 0) => write!(formatter, "{percent}%"),
            (percent, tenth) => write!(formatter, "{percent}.{tenth}%"),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file.display(), self.line)
    }
}
