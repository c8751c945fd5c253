//! Rewrites the results that are missing or wrong, where the interpreter's can be trusted.

use std::collections::{BTreeMap, BTreeSet};

use super::{Change, ChangeKind, Options, Proposal, Revision};
use crate::Error;
use crate::check::{self, Job, Kind, Outcome, Selection, Status, Subject, example, in_parallel};
use crate::interpreter::{Failure, FailureKind};
use crate::report::text::one_line;
use crate::spec::{Edit, Expected, MatchMode, Spec};

/// Each round reads the whole document again, so their number is bounded.
const ROUNDS: usize = 16;

const BROKEN: &str = "a lint shows the example itself to be broken";
const GUESSED: &str = "its result is a guess, which only `stackspec docs --review` changes";
const PATTERN: &str = "its result is a pattern, which a plain result would replace";
const TAINTED: &str = "its result depends on an earlier example that failed";
const MISREAD: &str = "written here, its result would not read back as it is";
const UNSTABLE: &str =
    "written in, its result would not hold; if it changes from run to run, mark it `skip`";

/// Failing examples that have a correction, by index.
type Candidates = BTreeMap<usize, Outcome>;

pub fn propose(revision: &Revision, options: Options) -> Result<Proposal, Error> {
    let threads = options.threads;
    let job = revision.current();
    let mut selection = Selection::only(&[Kind::Example, Kind::Lint]);
    selection.threads = threads;
    let outcomes = check::run(std::slice::from_ref(job), &selection, &|_, _| {})?.remove(0);

    let mut proposal = Proposal::default();
    let mut candidates = triage(job, outcomes, options, &mut proposal.leftovers)?;
    // A result that does not fit may spoil others, so each round tries again without it.
    for round in 0.. {
        let results: Vec<(usize, Expected)> = (candidates.iter())
            .map(|(&index, outcome)| (index, outcome.correction.clone().unwrap_or_default()))
            .collect();
        let (changes, mut faults) = rewrite(revision, &candidates, &results);
        if faults.is_empty() && !changes.is_empty() {
            faults = verify(job, &changes, &results, threads)?;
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

/// Returns the failing examples whose correction can be trusted, and puts the others in
/// `leftovers`.
fn triage(
    job: &Job,
    outcomes: Vec<Outcome>,
    options: Options,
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
            if outcome.status != Status::Fail && !outcome.is_guess {
                continue;
            }
            if outcome.correction.is_none() {
                leftovers.push(outcome);
            } else if outcome.is_guess && !options.is_reviewed {
                leftovers.push(left(outcome, GUESSED));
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
    match example.matching(job.options.matching).mode {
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
fn rewrite(
    revision: &Revision,
    candidates: &Candidates,
    results: &[(usize, Expected)],
) -> (Vec<Change>, Vec<(usize, String)>) {
    let spec = &revision.current().spec;
    let (mut changes, mut faults) = (Vec::new(), Vec::new());
    for ((&index, outcome), edits) in candidates.iter().zip(spec.result_edits(results)) {
        let what = if outcome.is_guess {
            "what may be the result"
        } else {
            "the result"
        };
        match revision.encodable(edits) {
            Ok(edits) => changes.push(Change {
                kind: ChangeKind::Result,
                summary: format!("{what} of `{}`", one_line(&outcome.code, 60)),
                edits,
            }),
            Err(reason) => faults.push((index, reason)),
        }
    }
    (changes, faults)
}

/// The examples whose new `results`, once written, disturb the reading of the document or still do
/// not hold.
fn verify(
    old: &Job,
    changes: &[Change],
    results: &[(usize, Expected)],
    threads: Option<usize>,
) -> Result<Vec<(usize, String)>, Failure> {
    let edits: Vec<Edit> = changes.iter().flat_map(|it| &it.edits).cloned().collect();
    let rewritten: BTreeSet<usize> = results.iter().map(|(index, _)| *index).collect();
    let blame = |indexes: Vec<usize>, reason: &str| {
        Ok(indexes
            .into_iter()
            .map(|it| (it, reason.to_owned()))
            .collect())
    };
    let Ok(new) = &old.with_text(&old.spec.edited(&edits)) else {
        return blame(Vec::from_iter(rewritten), MISREAD);
    };
    let misread = old.spec.misread(&new.spec, &edits, results);
    if !misread.is_empty() {
        return blame(misread, MISREAD);
    }
    // Running them again also reveals results that are random or depend on the clock.
    let sessions: Vec<_> = example::sessions(new)
        .filter_map(|session| Some(session.start..rewritten.range(session).next_back()? + 1))
        .collect();
    let settings = new.options.settings();
    let runs = in_parallel(&sessions, threads, |session| {
        example::run(new, session.clone(), &settings, false)
    });
    let mut passing = BTreeSet::new();
    for (session, outcomes) in sessions.into_iter().zip(runs) {
        let passed = (session.zip(outcomes?)).filter(|(_, it)| it.status == Status::Pass);
        passing.extend(passed.map(|(index, _)| index));
    }
    blame(rewritten.difference(&passing).copied().collect(), UNSTABLE)
}
