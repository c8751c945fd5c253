//! A limit on how much may go unchecked, so that a green run cannot be a silent one.

use std::fmt;
use std::str::FromStr;

use super::{Job, Kind, Outcome, Status, Subject};

const LINT: &str = "too-many-skipped";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SkipLimit {
    Count(usize),
    Percent(f64),
}

impl FromStr for SkipLimit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let limit = match text.strip_suffix('%') {
            Some(share) => share
                .parse()
                .ok()
                .filter(|it| (0.0..=100.0).contains(it))
                .map(Self::Percent),
            None => text.parse().ok().map(Self::Count),
        };
        limit.ok_or_else(|| "expected a whole number, or a share such as 10%".to_owned())
    }
}

impl fmt::Display for SkipLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => write!(formatter, "{count}"),
            Self::Percent(share) => write!(formatter, "{share}%"),
        }
    }
}

/// Adds a failure where too much was skipped: in all `jobs` together if there is a `total`, and
/// otherwise in each by the limit of its own options.
pub fn limit_skips(jobs: &[Job], outcomes: &mut [Vec<Outcome>], total: Option<SkipLimit>) {
    if let Some(limit) = total {
        return limit_together(jobs, outcomes, limit);
    }
    for (job, outcomes) in jobs.chunks(1).zip(outcomes.chunks_mut(1)) {
        if let Some(limit) = job[0].options.max_skipped {
            limit_together(job, outcomes, limit);
        }
    }
}

fn limit_together(jobs: &[Job], outcomes: &mut [Vec<Outcome>], limit: SkipLimit) {
    let checks = || outcomes.iter().flatten().filter(|it| it.kind != Kind::Lint);
    let skipped = checks().filter(|it| it.status == Status::Skip).count();
    let unread: usize = jobs
        .iter()
        .map(|job| job.spec.unread_signatures().count())
        .sum();
    let (unchecked, all) = (skipped + unread, checks().count() + unread);
    let is_over = match limit {
        SkipLimit::Count(count) => unchecked > count,
        SkipLimit::Percent(share) => unchecked as f64 * 100.0 > share * all as f64,
    };
    // The failure points at the first thing that was not checked.
    let first = jobs.iter().zip(outcomes).find_map(|(job, outcomes)| {
        let skip = outcomes.iter().find(|it| it.status == Status::Skip);
        let unread = job.spec.unread_signatures().next();
        let place = (skip.map(|it| (it.line, it.range.clone())))
            .or(unread.map(|it| (it.line, it.offset..it.offset)));
        Some((place?, outcomes))
    });
    if let Some(((line, range), outcomes)) = first.filter(|_| is_over) {
        let reason = format!(
            "{unchecked} of {all} examples and claims were not checked, and the limit is {limit}"
        );
        let outcome = Outcome::new(Subject::Lint(LINT), Kind::Lint, line, range);
        outcomes.push(outcome.with(Status::Fail, reason));
    }
}
