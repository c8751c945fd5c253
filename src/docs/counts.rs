//! Corrects sentences such as "This file lists 83 builtins".

use std::collections::{HashMap, HashSet};

use super::{Change, ChangeKind, Proposal, Revision};
use crate::Error;
use crate::check::{Job, lint};
use crate::spec::{Edit, StatedCount};

/// What a whole reference lists, over all its files. A stated count may be of names or of entries.
#[derive(Clone, Copy, Default)]
pub struct Total {
    names: usize,
    entries: usize,
}

/// The total of each job's reference.
pub fn totals(revisions: &[Revision]) -> Vec<Total> {
    let jobs = || revisions.iter().map(Revision::current);
    let label = |job: &Job| job.target.as_ref().map(|target| target.label.clone());
    let mut listed: HashMap<_, (HashSet<&String>, usize)> = HashMap::new();
    for job in jobs() {
        let (names, entries) = listed.entry(label(job)).or_default();
        names.extend(job.spec.entries.iter().flat_map(|entry| &entry.names));
        *entries += job.spec.entries.len();
    }
    let total = |(names, entries): &(HashSet<_>, usize)| Total {
        names: names.len(),
        entries: *entries,
    };
    jobs().map(|job| total(&listed[&label(job)])).collect()
}

/// On a page with entries, the `wrong-count` lint supplies the correction, so that `check` and
/// `docs` agree. A count that is true of the whole reference is left alone.
pub fn propose(job: &Job, total: Total) -> Result<Proposal, Error> {
    let mut proposal = Proposal::default();
    let counts = job.spec.stated_counts.iter();
    let doubtful: Vec<_> = counts
        .filter(|it| ![total.names, total.entries].contains(&it.count))
        .collect();
    if doubtful.is_empty() {
        return Ok(proposal);
    }
    let findings = lint::of_document(job)?.into_iter();
    let mut corrections: HashMap<_, _> = findings
        .filter_map(|it| Some((it.range, it.actual?)))
        .collect();
    for stated in doubtful {
        let of_whole = || is_of_whole(job, stated, total).then(|| total.names.to_string());
        let Some(text) = corrections.remove(&stated.range).or_else(of_whole) else {
            continue;
        };
        proposal.changes.push(Change {
            kind: ChangeKind::Count,
            summary: format!("the stated count, from {} to {text}", stated.count),
            edits: vec![Edit {
                range: stated.range.clone(),
                text,
            }],
        });
    }
    Ok(proposal)
}

/// Whether a count on a page without entries is of the whole reference, and not of some part or
/// another language. It is if this language's name comes just before it, and it is about right.
fn is_of_whole(job: &Job, stated: &StatedCount, total: Total) -> bool {
    let name = job.target.as_ref().and_then(|it| it.interpreter.name());
    let mut before = job.spec.source.text[..stated.range.start]
        .split_whitespace()
        .rev()
        .take(3);
    job.spec.entries.is_empty()
        && 2 * stated.count.abs_diff(total.names) <= total.names
        && name.is_some_and(|name| before.any(|word| word.eq_ignore_ascii_case(name)))
}
