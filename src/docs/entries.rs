//! Writes the entries that are missing or only TODO, and renews generated ones that are stale.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::draft::Drafter;
use super::revision::counterparts;
use super::vocabulary::ANY;
use super::{Change, ChangeKind, Options, Proposal, Revision, revised};
use crate::Error;
use crate::check::{Job, Kind, Outcome, Status, Subject, claim, example, in_parallel};
use crate::coverage::reference::{Reference, ReferenceEntry};
use crate::interpreter::Failure;
use crate::report::text::one_line;
use crate::spec::{ClaimKind, Draft, DraftOverload, Spec};

/// Attempts at writing the entries: enough to weaken a signature step by step, and then drop it.
const ROUNDS: usize = 8;

/// An entry to write.
#[derive(Clone)]
pub struct EntryToWrite {
    /// The entry that it fills; `None` for a new one.
    entry: Option<usize>,
    draft: Draft,
    /// Its claims have held as it stands, and need not be tested again.
    is_proven: bool,
}

/// An [`EntryToWrite`] before probing.
struct EntryToProbe<'a> {
    document: usize,
    entry: Option<usize>,
    neighbour: Option<usize>,
    name: Cow<'a, str>,
    overloads: Vec<usize>,
}

/// The entries to write, for each job.
pub fn tasks(jobs: &[Job], options: Options) -> Result<Vec<Vec<EntryToWrite>>, Failure> {
    let mut tasks = vec![Vec::new(); jobs.len()];
    for reference in Reference::all(jobs) {
        let mut wanted = unfinished(&reference, options.threads)?;
        if options.add_missing {
            wanted.extend(missing(&reference));
        }
        if wanted.is_empty() {
            continue;
        }
        let drafter = Drafter::new(&reference);
        let drafts = in_parallel(&wanted, options.threads, |wanted| {
            drafter.entry(&wanted.name, &wanted.overloads)
        });
        for (wanted, draft) in wanted.iter().zip(drafts) {
            let (entry, mut draft) = (wanted.entry, draft?);
            draft.neighbour = wanted.neighbour;
            // If probing finds nothing, an existing entry is left as it is.
            let says = |it: &DraftOverload| it.leaves.is_some() || !it.examples.is_empty();
            if entry.is_none() || draft.overloads.iter().any(says) {
                tasks[wanted.document].push(EntryToWrite {
                    entry,
                    draft,
                    is_proven: false,
                });
            }
        }
    }
    Ok(tasks)
}

/// The entries that are only TODO, and those generated, unedited and no longer true.
fn unfinished<'a>(
    reference: &Reference<'a>,
    threads: Option<usize>,
) -> Result<Vec<EntryToProbe<'a>>, Failure> {
    let mut wanted = Vec::new();
    for entries in reference.entries.chunk_by(|a, b| a.document == b.document) {
        let document = entries[0].document;
        let job = &reference.jobs[document];
        let generated = entries
            .iter()
            .filter(|it| it.entry.marks.generated.is_some());
        let generated = generated.map(|it| it.index).collect();
        let mut failures = failing_examples(job, &generated)?;
        failures.extend(failing_claims(job, &generated, threads, |at| {
            claim::run(job, at)
        })?);
        let failures = failures.iter().filter(|it| it.status == Status::Fail);
        let stale: HashSet<usize> = failures.filter_map(|it| it.entry).collect();
        let is_due = |listed: &&ReferenceEntry| {
            let marks = &listed.entry.marks;
            let is_blank = listed.is_stub() && marks.generated.is_none();
            let is_excused = marks.skip.is_some() || marks.known.is_some();
            !is_excused && (is_blank || stale.contains(&listed.index))
        };
        wanted.extend(entries.iter().filter(is_due).map(|listed| EntryToProbe {
            document,
            entry: Some(listed.index),
            neighbour: None,
            name: Cow::Borrowed(&listed.entry.names[0]),
            overloads: listed.overloads.clone(),
        }));
    }
    Ok(wanted)
}

/// An entry for each name with undocumented overloads, in the document of its neighbour.
fn missing<'a>(reference: &Reference<'a>) -> Vec<EntryToProbe<'a>> {
    let mut by_name: BTreeMap<&str, EntryToProbe> = BTreeMap::new();
    let builtins = reference.builtins().iter().zip(reference.neighbours());
    for (index, (builtin, neighbour)) in builtins.enumerate() {
        if reference.entries_of[index].is_empty() {
            let wanted = by_name.entry(&builtin.name).or_insert(EntryToProbe {
                document: neighbour.map_or(reference.documents[0], |it| it.document),
                entry: None,
                neighbour: neighbour.map(|it| it.index),
                name: spelling(reference, &builtin.name),
                overloads: Vec::new(),
            });
            wanted.overloads.push(index);
        }
    }
    by_name.into_values().collect()
}

/// A name as a heading can hold it: with its line breaks spelled out, if the language reads that.
fn spelling<'a>(reference: &Reference, name: &'a str) -> Cow<'a, str> {
    let spelled = one_line(name, usize::MAX);
    if reference.target.interpreter.builtin_name(&spelled) == name {
        return Cow::Owned(spelled);
    }
    Cow::Borrowed(name)
}

/// The changes that write the entries in `tasks`. What probing inferred is checked like any claim,
/// and weakened until it holds.
pub fn propose(
    revision: &Revision,
    tasks: &[EntryToWrite],
    threads: Option<usize>,
) -> Result<Proposal, Error> {
    let job = revision.current();
    let mut proposal = Proposal::default();
    let mut give_up = |task: &EntryToWrite, reason: &str| {
        // A generated entry that cannot be renewed is not reported: its examples' results are
        // corrected later, like those of any other entry.
        if task
            .entry
            .is_some_and(|it| job.spec.entries[it].marks.generated.is_some())
        {
            return;
        }
        let name = one_line(&task.draft.name, 60);
        (proposal.unwritten).push(format!("cannot write the entry of `{name}`: {reason}"));
    };
    let mut tasks = tasks.to_vec();
    for _ in 0..ROUNDS {
        let mut changes = Vec::new();
        tasks.retain(|task| {
            let change = change(revision, task).map(|change| changes.push(change));
            change.inspect_err(|reason| give_up(task, reason)).is_ok()
        });
        if tasks.is_empty() {
            return Ok(proposal);
        }
        let new = revised(job, &changes)?;
        if !keeps_the_rest(&job.spec, &new.spec, &tasks) {
            break;
        }
        let written = written_entries(&new.spec, &tasks);
        let mut failing: HashMap<Option<usize>, Vec<Outcome>> = HashMap::new();
        let unproven = tasks.iter().zip(&written).filter(|it| !it.0.is_proven);
        let unproven = unproven.flat_map(|it| it.1).copied().collect();
        let mut failures = failing_examples(&new, &written.iter().flatten().copied().collect())?;
        failures.extend(failing_claims(&new, &unproven, threads, |at| {
            test_thoroughly(&new, at)
        })?);
        for outcome in failures {
            failing.entry(outcome.entry).or_default().push(outcome);
        }
        let (mut written, mut settled) = (written.iter(), true);
        tasks.retain_mut(|task| {
            let entries = written.next().map_or(&[][..], Vec::as_slice);
            let failures = entries.iter().filter_map(|&it| failing.get(&Some(it)));
            let failures = failures.flatten();
            let failures =
                Vec::from_iter(failures.filter(|it| !is_authors_claim(job, task, &new, it)));
            task.is_proven = failures.is_empty();
            settled &= !entries.is_empty() && failures.is_empty();
            let salvaged = !entries.is_empty()
                && (failures.iter()).all(|it| retract(&mut task.draft, &new.spec, entries, it));
            if !salvaged {
                give_up(task, "it would not read back as one that holds");
            }
            salvaged
        });
        if settled {
            proposal.changes = changes;
            return Ok(proposal);
        }
    }
    for task in &tasks {
        give_up(task, "the document would not read back as it should");
    }
    Ok(proposal)
}

fn change(revision: &Revision, task: &EntryToWrite) -> Result<Change, String> {
    let edits = (revision.current().spec).write_entry(task.entry, &task.draft)?;
    Ok(Change {
        kind: ChangeKind::Entry,
        summary: format!("the entry of `{}`", one_line(&task.draft.name, 60)),
        edits: revision.encodable(edits)?,
    })
}

/// Whether every example outside the entries of `tasks` is still there, and says the same.
fn keeps_the_rest(old: &Spec, new: &Spec, tasks: &[EntryToWrite]) -> bool {
    let rewritten: HashSet<usize> = tasks.iter().filter_map(|task| task.entry).collect();
    let mut examples = old.examples.iter().zip(counterparts(old, new));
    old.entries.len() <= new.entries.len()
        && examples.all(|(example, moved)| {
            example.entry.is_some_and(|it| rewritten.contains(&it))
                || moved.is_some_and(|at| new.examples[at].expected == example.expected)
        })
}

/// For each task, the entries that it became: one, or a row for each overload.
fn written_entries(new: &Spec, tasks: &[EntryToWrite]) -> Vec<Vec<usize>> {
    let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
    let entries = new.entries.iter().enumerate();
    for (index, entry) in entries.filter(|(_, entry)| entry.marks.generated.is_some()) {
        by_name.entry(&entry.names[0]).or_default().push(index);
    }
    let entries_of =
        |task: &EntryToWrite| by_name.get(&*task.draft.name).cloned().unwrap_or_default();
    tasks.iter().map(entries_of).collect()
}

/// The failing examples of some entries.
fn failing_examples(job: &Job, entries: &HashSet<usize>) -> Result<Vec<Outcome>, Failure> {
    let is_wanted = |entry: Option<usize>| entry.is_some_and(|it| entries.contains(&it));
    let mut outcomes = Vec::new();
    for session in example::sessions(job) {
        if (job.spec.examples[session.clone()].iter()).any(|it| is_wanted(it.entry)) {
            outcomes.extend(example::run(job, session, &job.options.settings(), false)?);
        }
    }
    outcomes.retain(|outcome| outcome.status == Status::Fail && is_wanted(outcome.entry));
    Ok(outcomes)
}

/// The claims of some entries that fail `test`, with the formulas and meanings that get a warning.
fn failing_claims(
    job: &Job,
    entries: &HashSet<usize>,
    threads: Option<usize>,
    test: impl Fn(usize) -> Result<Outcome, Failure> + Sync,
) -> Result<Vec<Outcome>, Failure> {
    let claims =
        (0..job.spec.claims.len()).filter(|at| entries.contains(&job.spec.claims[*at].entry));
    let outcomes = in_parallel(&Vec::from_iter(claims), threads, |at| test(*at));
    let mut outcomes: Vec<Outcome> = outcomes.into_iter().collect::<Result<_, _>>()?;
    let is_doubted = |it: &Outcome| {
        it.status == Status::Warn && matches!(it.kind, Kind::Formula | Kind::Meaning)
    };
    outcomes.retain(|it| it.status == Status::Fail || is_doubted(it));
    Ok(outcomes)
}

/// A signature that we are about to write must hold on the edges too.
fn test_thoroughly(job: &Job, index: usize) -> Result<Outcome, Failure> {
    let outcome = claim::run(job, index)?;
    if outcome.kind != Kind::Signature || outcome.status != Status::Pass {
        return Ok(outcome);
    }
    claim::run_to(
        job,
        index,
        claim::Depth {
            inputs: outcome.inputs,
            until: None,
        },
    )
}

/// Whether `failure`, in `new`, is of a claim that the author had already written in the TODO
/// entry, and so is not the draft's fault.
fn is_authors_claim(old: &Job, task: &EntryToWrite, new: &Job, failure: &Outcome) -> bool {
    let (Subject::Claim(failed), Some(entry)) = (failure.subject, task.entry) else {
        return false;
    };
    let mut claims = old.spec.claims.iter().filter(|claim| claim.entry == entry);
    old.spec.entries[entry].is_todo && claims.any(|it| it.text == new.spec.claims[failed].text)
}

/// Takes back the part of `draft` that `failure` refutes. False if there is nothing to take back.
fn retract(draft: &mut Draft, spec: &Spec, entries: &[usize], failure: &Outcome) -> bool {
    let Subject::Claim(failed) = failure.subject else {
        for overload in &mut draft.overloads {
            overload.examples.retain(|(code, _)| *code != failure.code);
        }
        return true;
    };
    let claim = &spec.claims[failed];
    let says_it = |it: &&mut DraftOverload| match claim.kind {
        ClaimKind::Formula => it
            .formulas
            .as_ref()
            .is_some_and(|it| claim.text.contains(&it.join(", "))),
        _ => it
            .sentence
            .as_ref()
            .is_some_and(|it| it.starts_with(&claim.text)),
    };
    if claim.kind != ClaimKind::Signature {
        for overload in draft.overloads.iter_mut().filter(says_it) {
            overload.formulas = None;
            overload
                .sentence
                .take_if(|_| claim.kind != ClaimKind::Formula);
        }
        return true;
    }
    let signatures: Vec<usize> = (spec.claims.iter().enumerate())
        .filter(|(_, it)| it.kind == ClaimKind::Signature && entries.contains(&it.entry))
        .map(|(index, _)| index)
        .collect();
    let is_signed = |it: &&mut DraftOverload| it.leaves.is_some() || !it.takes.is_empty();
    let mut signed: Vec<_> = draft.overloads.iter_mut().filter(is_signed).collect();
    match signatures.iter().position(|&index| index == failed) {
        Some(at) if signatures.len() == signed.len() => weaken(signed[at]),
        _ => signed.iter_mut().for_each(|overload| weaken(overload)),
    }
    !signed.is_empty()
}

/// Gives up the formulas, the types of the results, their number, and then the whole signature.
fn weaken(overload: &mut DraftOverload) {
    match &mut overload.leaves {
        _ if overload.formulas.take().is_some() => {}
        Some(leaves) if leaves.iter().any(|word| word != ANY) => leaves.fill(ANY.to_owned()),
        Some(_) => overload.leaves = None,
        None => overload.takes.clear(),
    }
}
