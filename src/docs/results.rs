//! Rewrites the results that are missing or wrong, where the interpreter's can be trusted.

use std::collections::{BTreeMap, HashSet};

use super::{Change, ChangeKind, Proposal, Revision, revised};
use crate::Error;
use crate::check::{self, Job, Kind, Outcome, Selection, Status, Subject, example, in_parallel};
use crate::interpreter::{Failure, FailureKind};
use crate::report::text::one_line;
use crate::spec::{Expected, MatchMode, Spec};

/// Each round reads the whole document again, so their number is bounded.
const ROUNDS: usize = 16;

const BROKEN: &str = "a lint shows the example itself to be broken";
const PATTERN: &str = "its result is a pattern, which a plain result would replace";
const TAINTED: &str = "its result depends on an earlier example that failed";
const MISREAD: &str = "its result would not read back as one in this notation";
const UNSTABLE: &str =
    "written in, its result would not hold; if it changes from run to run, mark it `skip`";

/// Failing examples that have a correction, by index.
type Candidates = BTreeMap<usize, Outcome>;

pub fn propose(revision: &Revision, threads: Option<usize>) -> Result<Proposal, Error> {
    let job = revision.current();
    let mut selection = Selection::only(&[Kind::Example, Kind::Lint]);
    selection.threads = threads;
    let outcomes = check::run(std::slice::from_ref(job), &selection, &|_, _| {})?.remove(0);

    let mut proposal = Proposal::default();
    let mut candidates = triage(job, outcomes, &mut proposal.leftovers)?;
    for round in 0.. {
        let (changes, mut faults) = rewrite(revision, &candidates);
        if faults.is_empty() && !changes.is_empty() {
            faults = verify(job, &revised(job, &changes)?, &candidates, threads)?;
        }
        if faults.is_empty() {
            proposal.changes = changes;
            break;
        }
        if round == ROUNDS {
            faults.extend(candidates.keys().map(|&index| (index, MISREAD.into())));
        }
        for (index, reason) in faults {
            let outcome = candidates.remove(&index);
            proposal
                .leftovers
                .extend(outcome.map(|it| left(it, &reason)));
        }
    }
    proposal.leftovers.sort_by_key(|outcome| outcome.line);
    Ok(proposal)
}

fn left(mut outcome: Outcome, reason: &str) -> Outcome {
    outcome.notes.push(format!("not rewritten: {reason}"));
    outcome
}

/// Parts the failing examples into those with a trusted correction and `leftovers`.
fn triage(
    job: &Job,
    outcomes: Vec<Outcome>,
    leftovers: &mut Vec<Outcome>,
) -> Result<Candidates, Failure> {
    let broken = broken_blocks(&job.spec, &outcomes);
    let mut by_example: BTreeMap<usize, Outcome> = (outcomes.into_iter())
        .filter_map(|outcome| match outcome.subject {
            Subject::Example(index) => Some((index, outcome)),
            _ => None,
        })
        .collect();
    let mut candidates = Candidates::new();
    for session in example::sessions(job) {
        // An error spoils the state for the rest of its block; a crash, for the whole session.
        let (mut spoiled_block, mut crashed) = (None, false);
        for index in session {
            let Some(outcome) = by_example.remove(&index) else {
                continue;
            };
            let block = job.spec.examples[index].block;
            let spoiled = crashed || spoiled_block == Some(block);
            if outcome.failure.is_some() && outcome.status != Status::Pass {
                spoiled_block = Some(block);
                crashed |= matches!(
                    outcome.failure,
                    Some(FailureKind::Crash | FailureKind::Limit)
                );
            }
            if outcome.status != Status::Fail {
                continue;
            }
            if outcome.correction.is_none() {
                leftovers.push(outcome);
            } else if let Some(lint) = broken.get(&block) {
                leftovers.push(left(outcome, &format!("{BROKEN}: {lint}")));
            } else if is_pattern(job, index) {
                leftovers.push(left(outcome, PATTERN));
            } else if spoiled && !stands_alone(job, index, &outcome)? {
                leftovers.push(left(outcome, TAINTED));
            } else {
                candidates.insert(index, outcome);
            }
        }
    }
    Ok(candidates)
}

/// The blocks with an example that a lint points at, each with the lint's reason.
fn broken_blocks(spec: &Spec, outcomes: &[Outcome]) -> BTreeMap<usize, String> {
    let mut broken = BTreeMap::new();
    for lint in outcomes.iter().filter(|it| it.kind == Kind::Lint) {
        let at = (spec.examples).partition_point(|it| it.range.start < lint.range.start);
        if let Some(example) = spec.examples.get(at).filter(|it| it.range == lint.range) {
            let reason = || lint.reason.clone().unwrap_or_default();
            broken.entry(example.block).or_insert_with(reason);
        }
    }
    broken
}

fn is_pattern(job: &Job, index: usize) -> bool {
    let example = &job.spec.examples[index];
    match example.marks.matching.mode.or(job.options.matching.mode) {
        Some(MatchMode::Regex) => true,
        Some(MatchMode::Wildcard) => example.expected.text().contains("..."),
        Some(MatchMode::Exact) | None => false,
    }
}

/// Whether the example gives the same result on a fresh state.
fn stands_alone(job: &Job, index: usize, outcome: &Outcome) -> Result<bool, Failure> {
    let alone = example::run(job, index..index + 1, &job.options.settings(), false)?;
    Ok(alone.iter().all(|it| it.correction == outcome.correction))
}

/// A change for each candidate whose result can be written, and the reasons of the others.
fn rewrite(revision: &Revision, candidates: &Candidates) -> (Vec<Change>, Vec<(usize, String)>) {
    let spec = &revision.current().spec;
    let results: Vec<(usize, Expected)> = (candidates.iter())
        .map(|(&index, outcome)| (index, outcome.correction.clone().unwrap_or_default()))
        .collect();
    let (mut changes, mut faults) = (Vec::new(), Vec::new());
    for (&(index, _), edits) in results.iter().zip(spec.rewrite_results(&results)) {
        match edits.and_then(|edits| revision.encodable(edits)) {
            Ok(edits) => changes.push(Change {
                kind: ChangeKind::Result,
                summary: format!(
                    "the result of `{}`",
                    one_line(&spec.examples[index].code, 60)
                ),
                edits,
            }),
            Err(reason) => faults.push((index, reason)),
        }
    }
    (changes, faults)
}

/// The candidates that, in `new`, disturb the reading of the document or still do not hold.
fn verify(
    old: &Job,
    new: &Job,
    candidates: &Candidates,
    threads: Option<usize>,
) -> Result<Vec<(usize, String)>, Failure> {
    if let Some(at) = first_misread(&old.spec, &new.spec, candidates) {
        let culprit = candidates.range(..=at).next_back();
        let culprit = culprit.or(candidates.first_key_value());
        return Ok(Vec::from_iter(
            culprit.map(|(&index, _)| (index, MISREAD.into())),
        ));
    }
    // Running them again also shows up chance and the clock in an interpreter that hides them.
    let sessions: Vec<_> = example::sessions(new)
        .filter_map(|session| {
            let (last, _) = candidates.range(session.clone()).next_back()?;
            Some(session.start..last + 1)
        })
        .collect();
    let settings = new.options.settings();
    let runs = in_parallel(&sessions, threads, |session| {
        example::run(new, session.clone(), &settings, false)
    });
    let mut passing = HashSet::new();
    for (session, outcomes) in sessions.into_iter().zip(runs) {
        let passed = (session.zip(outcomes?)).filter(|(_, it)| it.status == Status::Pass);
        passing.extend(passed.map(|(index, _)| index));
    }
    let unstable = candidates.keys().filter(|index| !passing.contains(index));
    Ok(unstable.map(|&index| (index, UNSTABLE.into())).collect())
}

/// The index of the example before the first place where `new` reads otherwise than intended.
fn first_misread(old: &Spec, new: &Spec, candidates: &Candidates) -> Option<usize> {
    let count = old.examples.len().max(new.examples.len());
    let differs = |&index: &usize| match (old.examples.get(index), new.examples.get(index)) {
        (Some(was), Some(is)) => {
            (&was.code, &was.marks, was.entry) != (&is.code, &is.marks, is.entry)
                || was.expected != is.expected && !candidates.contains_key(&index)
        }
        _ => true,
    };
    let outline = |spec: &Spec| (spec.entries.len(), spec.headings.len());
    let first = (0..count).find(differs);
    let first = first.or((outline(old) != outline(new)).then_some(count))?;
    Some(first.saturating_sub(1))
}
