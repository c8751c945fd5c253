//! The bounds of a result, which a random builtin must keep to as well.

use std::cell::Cell;
use std::cmp::Ordering;

use super::condition::{Condition, Exceptions};
use super::evidence::{Flaw, InputResult, Unusable};
use super::formula::{Number, order};
use super::operands::Case;
use super::{ClaimTest, Conclusion};
use crate::interpreter::Value;
use crate::spec::claim::Expr;
use crate::spec::claim::promise::Frame;

pub fn check(
    test: &ClaimTest,
    frame: &Frame,
    holds: &Expr,
    applies: &Expr,
) -> Result<Conclusion, String> {
    let runner = test.runner;
    let mut cases = test.cases_of(frame)?;
    cases.mention([holds]);
    let holds = Condition::new(test, frame, holds)?;
    let applies = Condition::new(test, frame, applies)?;
    let exceptions = Exceptions::of(test, &frame.effect);
    let runs = Cell::new(0_u64);
    let once = |case: &Case, pushed: &[String]| {
        if applies.on(&case.operands) != Some(true) || exceptions.cover(case) {
            return InputResult::Irrelevant;
        }
        // Each run has a seed of its own, or a random builtin would always draw the same.
        let mut settings = runner.settings.clone();
        settings.seed = settings.seed.wrapping_add(runs.replace(runs.get() + 1));
        let ran = match InputResult::unless_raised(
            runner.run_with(&settings, runner.program(pushed, &test.word)),
        ) {
            Ok(ran) => ran,
            Err(verdict) => return verdict,
        };
        let results = match ran
            .stack
            .last()
            .filter(|_| frame.is_assumed || ran.stack.len() > case.below.len())
        {
            Some(Value::List(items)) => &items[..],
            result => result.map_or(&[][..], std::slice::from_ref),
        };
        if results.is_empty() || results.iter().any(|it| Number::of(it).is_none()) {
            return InputResult::Unusable(Unusable::Other("its result is no number"));
        }
        let is_outside = |it: &Value| {
            holds.on(&[&case.operands[..], std::slice::from_ref(it)].concat()) == Some(false)
        };
        let by_size = |a: &&Value, b: &&Value| order(a, b).unwrap_or(Ordering::Equal);
        let extremes = [
            results.iter().min_by(by_size),
            results.iter().max_by(by_size),
        ];
        if !extremes.into_iter().flatten().any(is_outside) {
            return InputResult::Holds;
        }
        let seed = ran
            .answer
            .random
            .then(|| format!("it drew that with the seed {}", settings.seed));
        InputResult::fails(
            Flaw::Value,
            "its result is out of that range",
            test.claim.text.clone(),
            ran,
        )
        .hinting(seed)
    };
    if !cases.is_constant() {
        return test.try_on(&cases, &once);
    }
    // With no operands to vary, it is the draws that are the inputs.
    let effort = test.effort(&cases);
    let often = |case: &Case, pushed: &[String]| loop {
        let result = once(case, pushed);
        if !matches!(result, InputResult::Holds)
            || runs.get() >= effort.inputs as u64 && !effort.has_time()
        {
            return result;
        }
    };
    Ok(match test.try_on(&cases, &often)? {
        Conclusion::Holds(_) => Conclusion::Holds(runs.get() as usize),
        other => other,
    })
}
