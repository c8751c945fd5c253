//! Checks that a builtin takes the stated operands, in cases where its results do not show that.

use super::evidence::{Flaw, InputResult, Refutation, Unusable};
use super::operands::{Case, Cases, Operand};
use super::runner::ProgramRun;
use super::search::{Effort, Property, SearchResult, search, shrink};
use super::{ClaimTest, overloads};
use crate::spec::claim::{Count, Effect, Shape};

const PROBES: Effort = Effort::gentle(24);

/// For a builtin that raised an error on every stated input: refutes the signature if the builtin
/// runs on other operands. If it runs on none, it needs something that generated programs lack,
/// such as a variable or a caller.
pub fn other_operands(
    test: &ClaimTest,
    effect: &Effect,
    stated: &Cases,
) -> Option<Box<Refutation>> {
    let converts = effect
        .takes
        .iter()
        .any(|it| matches!(it.shape, Shape::Converted(_)));
    if converts || is_listed(test, effect) {
        return None;
    }
    let runner = test.runner;
    let mut one_more = stated.clone();
    one_more
        .operands
        .insert(0, Operand::One(test.writable.anything()));
    let overloads = overloads::named(runner.target, &test.word).into_iter();
    let listed = overloads.filter_map(|(_, it)| {
        Cases::typed(
            runner.target,
            &overloads::operand_types(runner.target, it)?,
            test.writable,
        )
    });
    let others = [
        (one_more, Flaw::ReachesBelow),
        (
            Cases::untyped(stated.operands.len(), test.writable),
            Flaw::Raises,
        ),
    ];
    // The name of a parameter only hints at its type.
    let states_types =
        effect.call.is_none() || effect.takes.iter().all(|it| it.shape != Shape::Unstated);
    let mut others = others
        .into_iter()
        .take(if states_types { 2 } else { 1 })
        .chain(listed.map(|it| (it, Flaw::Raises)));

    let (accepted, flaw) = others.find_map(|(cases, flaw)| {
        let accepts = |case: &Case, pushed: &[String]| {
            let has_type = |(operand, value): (&Operand, _)| match operand {
                Operand::Among(values) => values.contains(value),
                _ => operand.of_type().is_none_or(|of| of.contains(value)),
            };
            let is_stated = case.operands.len() == stated.operands.len()
                && stated.operands.iter().zip(&case.operands).all(has_type);
            match InputResult::unless_raised(runner.run(pushed, &test.word)) {
                Ok(ran) if !is_stated => InputResult::fails(flaw, "", String::new(), ran),
                _ => InputResult::Unusable(Unusable::Undefined),
            }
        };
        Some((smallest(test, &cases, &accepts)?.ran.program, flaw))
    })?;
    let raises = |_: &Case, pushed: &[String]| {
        let ran = runner.run(pushed, &test.word);
        if ran.answer.error.is_none() {
            return InputResult::Holds;
        }
        let reason = format!(
            "it raises an error for all such operands, and runs on others, as in `{accepted}`"
        );
        InputResult::fails(flaw, reason, "no error".to_owned(), ran)
    };
    smallest(test, stated, &raises)
}

/// Refutes the signature if, on every input, the builtin does the same without its deepest operand.
pub fn unused_operand(test: &ClaimTest, effect: &Effect, cases: &Cases) -> Option<Box<Refutation>> {
    let is_fixed = !effect.takes.is_empty() && effect.takes.iter().all(|it| it.count == Count::One);
    if !is_fixed || is_listed(test, effect) {
        return None;
    }
    let ignores_it = |case: &Case, pushed: &[String]| {
        let deepest = case.below.len();
        let (is_same, ran) = ignores(test, pushed, deepest + 1)?;
        // A builtin that changes nothing may only look at its operands, to store one perhaps.
        if is_same && ran.answer.output.is_empty() && ran.stack == test.runner.run(pushed, "").stack
        {
            return None;
        }
        // One that ignores an operand does so whatever stands there.
        let mut other = pushed.to_vec();
        other[deepest].clone_from(&pushed[0]);
        let is_any = || ignores(test, &other, deepest + 1).is_some_and(|it| it.0);
        Some((is_same && is_any(), ran))
    };
    let uses_it = |case: &Case, pushed: &[String]| match ignores_it(case, pushed) {
        Some((false, ran)) => InputResult::fails(Flaw::Count, "", String::new(), ran),
        Some((true, _)) => InputResult::Holds,
        None => InputResult::Unusable(Unusable::Undefined),
    };
    search(test.runner, cases, PROBES, &uses_it)
        .holds()
        .then_some(())?;
    let reason = format!("it does not take its operand `{}`", effect.takes[0].text);
    smallest(
        test,
        cases,
        &|case, pushed| match ignores_it(case, pushed) {
            Some((true, ran)) => InputResult::fails(
                Flaw::Count,
                &reason,
                "that operand to be used".to_owned(),
                ran,
            ),
            _ => InputResult::Holds,
        },
    )
}

/// For a builtin that changed the stack below its operands on some input: whether it leaves that
/// part alone on a fair share of inputs.
pub fn varies(test: &ClaimTest, cases: &Cases) -> bool {
    let keeps_to_them =
        |case: &Case, pushed: &[String]| match ignores(test, pushed, case.below.len()) {
            Some((true, _)) => InputResult::Holds,
            _ => InputResult::Unusable(Unusable::Undefined),
        };
    search(test.runner, cases, PROBES, &keeps_to_them).holds()
}

/// Whether the deepest `count` values make no difference to the builtin. Also returns the run with
/// all of `pushed`.
fn ignores(test: &ClaimTest, pushed: &[String], count: usize) -> Option<(bool, ProgramRun)> {
    let run = |pushed| InputResult::unless_raised(test.runner.run(pushed, &test.word)).ok();
    let (with, before) = (run(pushed)?, test.runner.run(&pushed[..count], ""));
    let is_same = run(&pushed[count..]).is_some_and(|without| {
        let stack = before.stack.iter().chain(&without.stack);
        stack.eq(&with.stack) && without.answer.output == with.answer.output
    });
    Some((is_same, with))
}

/// Whether the interpreter itself says that the builtin takes such operands.
fn is_listed(test: &ClaimTest, effect: &Effect) -> bool {
    let target = test.runner.target;
    let mut overloads = overloads::named(target, &test.word).into_iter();
    overloads.any(|(_, it)| overloads::suits(target, it, &effect.takes))
}

fn smallest(test: &ClaimTest, cases: &Cases, property: Property) -> Option<Box<Refutation>> {
    match search(test.runner, cases, PROBES, property) {
        SearchResult::Fails(case, first) => {
            Some(shrink(test.runner, cases, (case, first), property))
        }
        _ => None,
    }
}
