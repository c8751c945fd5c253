//! Whether a builtin takes the operands that are stated, where its results cannot tell.

use super::operands::{Case, Cases, Operand};
use super::rig::Ran;
use super::search::{Aside, Finding, Flaw, Property, Refutation, Verdict, search, shrink};
use super::{Trial, overloads};
use crate::spec::claim::{Count, Effect, Shape};

const PROBES: usize = 16;

/// For a builtin that raised on every stated input: that it accepts others. If it accepts none, it
/// needs something that generated programs lack, such as a variable or a caller.
pub fn other_operands(trial: &Trial, effect: &Effect, stated: &Cases) -> Option<Box<Refutation>> {
    let converts = effect
        .takes
        .iter()
        .any(|it| matches!(it.shape, Shape::Converted(_)));
    if converts || is_listed(trial, effect) {
        return None;
    }
    let rig = trial.rig;
    let mut one_more = stated.clone();
    one_more
        .operands
        .insert(0, Operand::One(trial.palette.anything()));
    let overloads = overloads::named(rig.target, &trial.word).into_iter();
    let listed = overloads.filter_map(|(_, it)| {
        Cases::typed(
            rig.target,
            &overloads::operand_types(rig.target, it)?,
            trial.palette,
        )
    });
    let others = [
        (one_more, Flaw::ReachesBelow),
        (
            Cases::untyped(stated.operands.len(), trial.palette),
            Flaw::Raises,
        ),
    ];
    let mut others = others
        .into_iter()
        .chain(listed.map(|it| (it, Flaw::Raises)));

    let (accepted, flaw) = others.find_map(|(cases, flaw)| {
        let accepts = |case: &Case, pushed: &[String]| {
            let has_type = |(operand, value): (&Operand, _)| match operand {
                Operand::Fixed(fixed) => fixed == value,
                _ => operand.of_type().is_none_or(|of| of.contains(value)),
            };
            let is_stated = case.operands.len() == stated.operands.len()
                && stated.operands.iter().zip(&case.operands).all(has_type);
            match Verdict::unless_raised(rig.run(pushed, &trial.word)) {
                Ok(ran) if !is_stated => Verdict::fails(flaw, "", String::new(), ran),
                _ => Verdict::SetAside(Aside::Undefined),
            }
        };
        Some((smallest(trial, &cases, &accepts)?.ran.program, flaw))
    })?;
    let raises = |_: &Case, pushed: &[String]| {
        let ran = rig.run(pushed, &trial.word);
        if ran.answer.error.is_none() {
            return Verdict::Holds;
        }
        let reason = format!(
            "it raises an error for all such operands, and runs on others, as in `{accepted}`"
        );
        Verdict::fails(flaw, reason, "no error".to_owned(), ran)
    };
    smallest(trial, stated, &raises)
}

/// That the builtin does the same without its deepest operand, whatever the input.
pub fn unused_operand(trial: &Trial, effect: &Effect, cases: &Cases) -> Option<Box<Refutation>> {
    let is_fixed = !effect.takes.is_empty() && effect.takes.iter().all(|it| it.count == Count::One);
    if !is_fixed || is_listed(trial, effect) {
        return None;
    }
    let ignores_it = |case: &Case, pushed: &[String]| ignores(trial, pushed, case.below.len() + 1);
    let uses_it = |case: &Case, pushed: &[String]| match ignores_it(case, pushed) {
        Some((false, ran)) => Verdict::fails(Flaw::Count, "", String::new(), ran),
        Some((true, _)) => Verdict::Holds,
        None => Verdict::SetAside(Aside::Undefined),
    };
    matches!(search(trial.rig, cases, PROBES, &uses_it), Finding::Holds).then_some(())?;
    let reason = format!("it does not take its operand `{}`", effect.takes[0].text);
    smallest(
        trial,
        cases,
        &|case, pushed| match ignores_it(case, pushed) {
            Some((true, ran)) => Verdict::fails(
                Flaw::Count,
                &reason,
                "that operand to be used".to_owned(),
                ran,
            ),
            _ => Verdict::Holds,
        },
    )
}

/// For a builtin that reached below its operands: whether for a fair share of inputs it does not.
pub fn varies(trial: &Trial, cases: &Cases) -> bool {
    let keeps_to_them =
        |case: &Case, pushed: &[String]| match ignores(trial, pushed, case.below.len()) {
            Some((true, _)) => Verdict::Holds,
            _ => Verdict::SetAside(Aside::Undefined),
        };
    matches!(
        search(trial.rig, cases, PROBES, &keeps_to_them),
        Finding::Holds
    )
}

/// Whether the deepest `count` values make no difference to the builtin, with the run on them all.
fn ignores(trial: &Trial, pushed: &[String], count: usize) -> Option<(bool, Ran)> {
    let run = |pushed| Verdict::unless_raised(trial.rig.run(pushed, &trial.word)).ok();
    let (with, before) = (run(pushed)?, trial.rig.run(&pushed[..count], ""));
    let is_same = run(&pushed[count..]).is_some_and(|without| {
        let stack = before.stack.iter().chain(&without.stack);
        stack.eq(&with.stack) && without.answer.output == with.answer.output
    });
    Some((is_same, with))
}

/// Whether the interpreter itself says that the builtin takes such operands.
fn is_listed(trial: &Trial, effect: &Effect) -> bool {
    let target = trial.rig.target;
    let mut overloads = overloads::named(target, &trial.word).into_iter();
    overloads.any(|(_, it)| overloads::suits(target, it, &effect.takes))
}

fn smallest(trial: &Trial, cases: &Cases, property: Property) -> Option<Box<Refutation>> {
    match search(trial.rig, cases, PROBES, property) {
        Finding::Fails(case, first) => Some(shrink(trial.rig, cases, (case, first), property)),
        _ => None,
    }
}
