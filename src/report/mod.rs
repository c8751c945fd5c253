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

use crate::check::{Job, Outcome, Status};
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

/// A line that names an outcome: its kind and, if it has one, its entry.
pub fn title(spec: &Spec, outcome: &Outcome) -> String {
    let kind = match outcome.subject {
        crate::check::Subject::Lint(name) => name,
        _ => outcome.kind.name(),
    };
    match spec.entry_name(outcome.entry) {
        Some(name) => format!("{kind} of `{}`", text::one_line(name, 60)),
        None => kind.to_owned(),
    }
}
