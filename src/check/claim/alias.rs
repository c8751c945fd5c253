//! Aliases: two pieces of code that leave the same stack and print the same.

use std::collections::BTreeSet;

use super::operands::Case;
use super::rig::{self, Ran, same};
use super::search::{Aside, Finding, Flaw, Verdict, search, shrink};
use super::{Conclusion, Trial, inputs};
use crate::interpreter::FailureKind;
use crate::spec::claim::Alias;

const CASES: usize = 48;
/// Random code is compared by all the results that it gives on this many seeds.
const SEEDS: u64 = 128;
/// With more results than this, some may not have come up.
const FEW_RESULTS: usize = 6;

/// An error says why the claim cannot be checked.
pub fn check(trial: &Trial, alias: &Alias) -> Result<Conclusion, String> {
    let (rig, target) = (trial.rig, trial.rig.target);
    let subject = alias
        .subject
        .as_ref()
        .filter(|it| !trial.entry.names.contains(it));
    let subject = subject.unwrap_or(&trial.word);
    let code = target.interpreter.builtin_name(&alias.code);
    let property = |_: &Case, pushed: &[String]| test(trial, pushed, subject, &code);

    let functions = rig::functions(target);
    let stated = inputs::of_entry(target, trial.palette, &trial.word, trial.entry);
    let mut conclusion = Err("its operands cannot be written in this language".to_owned());
    for cases in stated
        .into_iter()
        .flat_map(|it| inputs::with_each_function(it, &functions))
    {
        match search(rig, &cases, trial.cases(CASES), &property) {
            Finding::Holds => conclusion = Ok(Conclusion::Holds),
            Finding::Fails(case, first) => {
                return Ok(Conclusion::Refuted(shrink(
                    rig,
                    &cases,
                    (case, first),
                    &property,
                )));
            }
            Finding::Starved(tally) => conclusion = conclusion.map_err(|_| tally.reason()),
        }
    }
    conclusion
}

fn test(trial: &Trial, pushed: &[String], subject: &str, code: &str) -> Verdict {
    let rig = trial.rig;
    let builtin = match Verdict::unless_raised(rig.run(pushed, subject)) {
        Ok(ran) => ran,
        Err(verdict) => return verdict,
    };
    let alias = rig.run(pushed, code);
    let expected = || builtin.shown_with_output();
    match alias.answer.error.as_ref().map(|error| error.kind) {
        Some(FailureKind::Limit | FailureKind::Unavailable) => Verdict::SetAside(Aside::Limit),
        Some(_) => {
            let reason = format!("`{code}` raises an error where `{subject}` does not");
            Verdict::fails(Flaw::Raises, reason, expected(), alias)
        }
        None if builtin.answer.random || alias.answer.random => {
            match results(trial, &builtin).zip(results(trial, &alias)) {
                Some((ones, others)) if ones != others => {
                    let listed = |it: BTreeSet<String>| Vec::from_iter(it).join(" or ");
                    let reason = format!("`{code}` has other possible results than `{subject}`");
                    Verdict::fails(Flaw::Value, reason, listed(ones), alias).showing(listed(others))
                }
                Some(_) => Verdict::Holds,
                None if agree(trial, &builtin, &alias) => Verdict::Holds,
                None => Verdict::SetAside(Aside::Other("it is random")),
            }
        }
        None if agree(trial, &builtin, &alias) => Verdict::Holds,
        // An outside interpreter does not say that it drew a number, but it does not repeat itself.
        None if !rig.target.built_in && results(trial, &builtin).is_none_or(|it| it.len() > 1) => {
            Verdict::SetAside(Aside::Other("it is random"))
        }
        None => {
            let actual = alias.shown_with_output();
            let reason = format!("`{code}` gives another result than `{subject}`");
            Verdict::fails(Flaw::Value, reason, expected(), alias).showing(actual)
        }
    }
}

fn agree(trial: &Trial, one: &Ran, another: &Ran) -> bool {
    let strings_are_lists = trial.rig.target.conventions.strings_are_lists;
    one.answer.output == another.answer.output
        && one.stack.len() == another.stack.len()
        && (one.stack.iter().zip(&another.stack)).all(|(a, b)| same(a, b, strings_are_lists))
}

/// All that the program of `ran` gives as the seed varies, if that is little.
fn results(trial: &Trial, ran: &Ran) -> Option<BTreeSet<String>> {
    let mut settings = trial.rig.settings.clone();
    let mut results = BTreeSet::new();
    let seeds = if ran.answer.random { SEEDS } else { SEEDS / 8 };
    for _ in 0..seeds {
        settings.seed = settings.seed.wrapping_add(1);
        results.insert(
            trial
                .rig
                .run_with(&settings, ran.program.clone())
                .shown_with_output(),
        );
        if results.len() > FEW_RESULTS {
            return None;
        }
    }
    Some(results)
}
