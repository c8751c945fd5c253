//! A guess is not a fact. Where a rule only guessed that something is a result, a mismatch may be
//! our fault, so it is a warning until another guess by that rule holds in the same document.

use std::collections::{HashMap, HashSet};

use super::{Job, Outcome, Status, Subject, example};
use crate::interpreter::Failure;
use crate::spec::{Example, Rule, Strength};

/// Turns the failures of guesses that nothing bears out into warnings, unless the check is strict.
pub fn weigh(job: &Job, outcomes: &mut [Outcome]) -> Result<(), Failure> {
    let mut borne_out: HashMap<&str, bool> = HashMap::new();
    for at in 0..outcomes.len() {
        let Some(index) = failed_guess(job, &outcomes[at]) else {
            continue;
        };
        let rule = job.spec.examples[index].rule;
        if !borne_out.contains_key(rule.name) {
            borne_out.insert(rule.name, is_borne_out(job, rule, outcomes)?);
        }
        if !borne_out[rule.name] {
            doubt(job, index, &mut outcomes[at]);
        }
    }
    Ok(())
}

/// The index of the example, if `outcome` is a failure of one that was guessed.
pub fn failed_guess(job: &Job, outcome: &Outcome) -> Option<usize> {
    let (index, example) = example_of(job, outcome)?;
    (outcome.status == Status::Fail && example.strength() == Strength::Guessed).then_some(index)
}

fn example_of<'a>(job: &'a Job, outcome: &Outcome) -> Option<(usize, &'a Example)> {
    match outcome.subject {
        Subject::Example(index) => Some((index, &job.spec.examples[index])),
        _ => None,
    }
}

/// Whether any result that `rule` took holds. Those that are not among `outcomes` are run to find
/// out, so that a filter, a shard or a single generated test gives the verdict of a whole check.
fn is_borne_out(job: &Job, rule: &Rule, outcomes: &[Outcome]) -> Result<bool, Failure> {
    // Code that shows no result proves nothing about what results look like.
    let is_witness = |it: &Example| it.rule.name == rule.name && !it.expected.text().is_empty();
    let bears_out = |outcome: &Outcome| {
        outcome.status == Status::Pass
            && example_of(job, outcome).is_some_and(|(_, it)| is_witness(it))
    };
    if outcomes.iter().any(bears_out) {
        return Ok(true);
    }
    let judged: HashSet<usize> = outcomes
        .iter()
        .filter_map(|it| Some(example_of(job, it)?.0))
        .collect();
    for session in example::sessions(job) {
        let is_open =
            |index: &usize| is_witness(&job.spec.examples[*index]) && !judged.contains(index);
        if let Some(last) = session.clone().rfind(is_open) {
            let settings = job.options.settings();
            if example::run(job, session.start..last + 1, &settings, false)?
                .iter()
                .any(bears_out)
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn doubt(job: &Job, index: usize, outcome: &mut Outcome) {
    if !job.options.strict {
        outcome.status = Status::Warn;
    }
    outcome.is_guess = true;
    let (rule, reason) = (
        job.spec.examples[index].rule.name,
        outcome.reason.take().unwrap_or_default(),
    );
    outcome.reason = Some(format!("it was only guessed to be one: {reason}"));
    outcome.notes.push(format!(
        "the rule `{rule}` guessed this result, and no other of its guesses here holds"
    ));
    outcome.notes.push(job.spec.how_to_settle(index));
}
