//! Outcomes to each output format.

pub mod coverage;
#[cfg(feature = "cli")]
pub mod github;
pub mod human;
#[cfg(feature = "cli")]
pub mod json;
#[cfg(feature = "cli")]
pub mod junit;
#[cfg(feature = "cli")]
pub mod list;
#[cfg(feature = "cli")]
pub mod markup;
#[cfg(feature = "cli")]
pub mod patch;
#[cfg(feature = "cli")]
pub mod tap;
pub mod text;

use crate::check::{Job, Outcome, Status, Subject};
use crate::spec::Spec;

/// A finished run: each job with its outcomes.
#[derive(Clone, Copy)]
pub struct Results<'a> {
    pub jobs: &'a [Job],
    pub outcomes: &'a [Vec<Outcome>],
}

impl<'a> Results<'a> {
    pub fn by_file(self) -> impl Iterator<Item = (&'a Spec, &'a [Outcome])> {
        let specs = self.jobs.iter().map(|job| &job.spec);
        specs.zip(self.outcomes.iter().map(Vec::as_slice))
    }

    pub fn iter(self) -> impl Iterator<Item = (&'a Spec, &'a Outcome)> {
        self.by_file()
            .flat_map(|(spec, outcomes)| outcomes.iter().map(move |outcome| (spec, outcome)))
    }

    pub fn count(self, status: Status) -> usize {
        self.iter().filter(|(_, it)| it.status == status).count()
    }
}

/// How much of what the documents say was read, and how much of that was tested.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "cli", derive(serde::Serialize))]
pub struct Reach {
    pub entries: usize,
    pub claims_read: usize,
    pub claims_tested: usize,
    pub signatures_not_read: usize,
}

impl Reach {
    pub fn of(results: Results) -> Self {
        let total =
            |count: fn(&Spec) -> usize| results.by_file().map(|(spec, _)| count(spec)).sum();
        let is_tested =
            |it: &Outcome| matches!(it.subject, Subject::Claim(_)) && it.status != Status::Skip;
        Self {
            entries: total(|spec| spec.entries.len()),
            claims_read: total(|spec| spec.claims.len()),
            claims_tested: results.iter().filter(|(_, it)| is_tested(it)).count(),
            signatures_not_read: total(|spec| spec.unread_signatures().count()),
        }
    }
}

/// A line that names an outcome: its kind and, if it has one, its entry.
pub fn title(spec: &Spec, outcome: &Outcome) -> String {
    let kind = match outcome.subject {
        Subject::Lint(name) => name,
        _ => outcome.kind.name(),
    };
    match spec.entry_name(outcome.entry) {
        Some(name) => format!("{kind} of `{}`", text::one_line(name, 60)),
        None => kind.to_owned(),
    }
}
