//! Aliases: two pieces of code that leave the same stack and print the same.

use std::collections::BTreeSet;

use super::operands::Case;
use super::runner::{self, ProgramRun, same};
use super::search::{Flaw, InputResult, SearchResult, Unusable, search, shrink};
use super::{ClaimTest, Conclusion, harm, inputs};
use crate::interpreter::FailureKind;
use crate::spec::claim::Alias;

const CASES: usize = 48;
/// Random code is compared by all the results that it gives on this many seeds.
const SEEDS: u64 = 128;
/// If random code gives more distinct results than this, the seeds may have missed some, so the
/// sets are not compared.
const FEW_RESULTS: usize = 6;

/// An error says why the claim cannot be checked.
pub fn check(test: &ClaimTest, alias: &Alias) -> Result<Conclusion, String> {
    let (runner, target) = (test.runner, test.runner.target);
    let subject = alias
        .subject
        .as_ref()
        .filter(|it| !test.entry.names.contains(it));
    let subject = subject.unwrap_or(&test.word);
    let code = target.interpreter.builtin_name(&alias.code);
    let mut words = alias.code.split([' ', '(', ')']).chain(subject.split(' '));
    if !test.entry.marks.safe && words.any(|it| harm::is_harmful_word(&test.job.spec, it, target)) {
        return Err(harm::REASON.to_owned());
    }
    let code = match target.conventions.call {
        Some(_) => called_name(&code).ok_or("only a name can be called with generated operands")?,
        None => code,
    };
    let property = |_: &Case, pushed: &[String]| try_input(test, pushed, subject, &code);

    let functions = runner::functions(target);
    let stated = inputs::of_entry(target, test.writable, &test.word, test.entry);
    let mut conclusion = Err("its operands cannot be written in this language".to_owned());
    for cases in stated
        .into_iter()
        .flat_map(|it| inputs::with_each_function(it, &functions))
    {
        match search(runner, &cases, test.cases(CASES), &property) {
            SearchResult::Holds => conclusion = Ok(Conclusion::Holds),
            SearchResult::Fails(case, first) => {
                return Ok(Conclusion::Refuted(shrink(
                    runner,
                    &cases,
                    (case, first),
                    &property,
                )));
            }
            SearchResult::TooFewUsable(tally) => {
                conclusion = conclusion.map_err(|_| tally.reason())
            }
        }
    }
    conclusion
}

/// The name in `other` or `other()`.
fn called_name(code: &str) -> Option<String> {
    let name = code.strip_suffix("()").unwrap_or(code);
    (!name.contains([' ', '('])).then(|| name.to_owned())
}

fn try_input(test: &ClaimTest, pushed: &[String], subject: &str, code: &str) -> InputResult {
    let runner = test.runner;
    let builtin = match InputResult::unless_raised(runner.run(pushed, subject)) {
        Ok(ran) => ran,
        Err(verdict) => return verdict,
    };
    let alias = runner.run(pushed, code);
    let expected = || builtin.shown_with_output();
    match alias.answer.error.as_ref().map(|error| error.kind) {
        Some(FailureKind::Limit | FailureKind::Unavailable) => {
            InputResult::Unusable(Unusable::Limit)
        }
        Some(_) => {
            let reason = format!("`{code}` raises an error where `{subject}` does not");
            InputResult::fails(Flaw::Raises, reason, expected(), alias)
        }
        None if builtin.answer.random || alias.answer.random => {
            match results(test, &builtin).zip(results(test, &alias)) {
                Some((ones, others)) if ones != others => {
                    let listed = |it: BTreeSet<String>| Vec::from_iter(it).join(" or ");
                    let reason = format!("`{code}` has other possible results than `{subject}`");
                    InputResult::fails(Flaw::Value, reason, listed(ones), alias)
                        .showing(listed(others))
                }
                Some(_) => InputResult::Holds,
                None if agree(test, &builtin, &alias) => InputResult::Holds,
                None => InputResult::Unusable(Unusable::Other("it is random")),
            }
        }
        None if agree(test, &builtin, &alias) => InputResult::Holds,
        // If the interpreter does not report randomness, detect it by results that vary from run to
        // run.
        None if !runner.target.conventions.reports_randomness
            && results(test, &builtin).is_none_or(|it| it.len() > 1) =>
        {
            InputResult::Unusable(Unusable::Other("it is random"))
        }
        None => {
            let actual = alias.shown_with_output();
            let reason = format!("`{code}` gives another result than `{subject}`");
            InputResult::fails(Flaw::Value, reason, expected(), alias).showing(actual)
        }
    }
}

fn agree(test: &ClaimTest, one: &ProgramRun, another: &ProgramRun) -> bool {
    let strings_are_lists = test.runner.target.conventions.strings_are_lists;
    one.answer.output == another.answer.output
        && one.stack.len() == another.stack.len()
        && (one.stack.iter().zip(&another.stack)).all(|(a, b)| same(a, b, strings_are_lists))
}

/// The distinct results of the program of `ran` over many seeds. `None` if there are too many.
fn results(test: &ClaimTest, ran: &ProgramRun) -> Option<BTreeSet<String>> {
    let mut settings = test.runner.settings.clone();
    let mut results = BTreeSet::new();
    let seeds = if ran.answer.random { SEEDS } else { SEEDS / 8 };
    for _ in 0..seeds {
        settings.seed = settings.seed.wrapping_add(1);
        results.insert(
            test.runner
                .run_with(&settings, ran.program.clone())
                .shown_with_output(),
        );
        if results.len() > FEW_RESULTS {
            return None;
        }
    }
    Some(results)
}
