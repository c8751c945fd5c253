//! Aliases: two pieces of code that leave the same stack and print the same.

use std::collections::BTreeSet;

use super::comparison::same;
use super::evidence::{Flaw, InputResult, Unusable};
use super::operands::Case;
use super::runner::{self, ProgramRun};
use super::{ClaimTest, Conclusion, inputs};
use crate::interpreter::FailureKind;
use crate::spec::claim::Alias;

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
    test.refuse_harm([&*alias.code, subject])?;
    let code = match target.conventions.call {
        Some(_) => called_name(&code).ok_or("only a name can be called with generated operands")?,
        None => code,
    };
    let property = |case: &Case, pushed: &[String]| match runner.may_overflow(case) {
        true => InputResult::Irrelevant,
        false => try_input(test, pushed, subject, &code),
    };
    let functions = runner::functions(target);
    let stated = inputs::of_entry(target, test.writable, &test.word, test.entry).into_iter();
    let each = stated.flat_map(|it| inputs::with_each_function(it, &functions));
    Conclusion::of_all(each.map(|cases| test.try_on(&cases, &property)))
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
        None if is_random(test, &builtin) => InputResult::Unusable(Unusable::Other("it is random")),
        None => {
            let actual = alias.shown_with_output();
            let reason = format!("`{code}` gives another result than `{subject}`");
            InputResult::fails(Flaw::Value, reason, expected(), alias).showing(actual)
        }
    }
}

pub fn agree(test: &ClaimTest, one: &ProgramRun, another: &ProgramRun) -> bool {
    let strings_are_lists = test.runner.target.conventions.strings_are_lists;
    one.answer.output == another.answer.output
        && one.stack.len() == another.stack.len()
        && (one.stack.iter().zip(&another.stack)).all(|(a, b)| same(a, b, strings_are_lists))
}

/// If the interpreter does not report randomness, it shows in results that vary from run to run.
pub fn is_random(test: &ClaimTest, ran: &ProgramRun) -> bool {
    let varies = || results(test, ran).is_none_or(|it| it.len() > 1);
    ran.answer.random || !test.runner.target.conventions.reports_randomness && varies()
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
