//! Checks a signature against the traced steps of its entry's examples. That is the only way to
//! check a builtin that needs what generated programs lack: a variable, a caller, or a token after
//! it.

use std::sync::{Arc, Mutex};

use super::evidence::InputResult;
use super::operands::Case;
use super::results::ExpectedResults;
use super::runner::ProgramRun;
use super::{ClaimTest, Conclusion, types, written};
use crate::check::Target;
use crate::interpreter::{Answer, Tracer, Value};
use crate::spec::Example;
use crate::spec::claim::{Count, Effect};
use crate::sync::lock;

/// Uses of the builtin that are kept from one example.
const MAX_USES: usize = 16;

/// `None` if no example shows the builtin on such operands.
pub fn check(test: &ClaimTest, effect: &Effect, results: &ExpectedResults) -> Option<Conclusion> {
    effect
        .takes
        .iter()
        .all(|it| it.count == Count::One)
        .then_some(())?;
    let (spec, runner) = (&test.job.spec, test.runner);
    let own = spec.examples_in(test.entry).iter();
    let mut held = 0;
    for example in own.filter(|it| it.marks.skip.is_none() && it.operands.is_empty()) {
        for (before, after) in uses(test, example) {
            let mut below: Vec<Value> = before.iter().map(|it| written::parse(it)).collect();
            let Some(depth) = below.len().checked_sub(effect.takes.len()) else {
                continue;
            };
            let operands = below.split_off(depth);
            let has_type = |(slot, value)| match types::of_slot(runner.target, slot) {
                Ok(Some(of)) => runner.admits(&of, value, true),
                _ => true,
            };
            if !effect.takes.iter().zip(&operands).all(has_type) {
                continue;
            }
            let ran = ProgramRun {
                program: example.code.clone(),
                stdin: example.marks.stdin.clone().unwrap_or_default(),
                stack: after.iter().map(|it| written::parse(it)).collect(),
                answer: Answer::left(after),
                is_parsed: true,
            };
            match results.judge(&Case { below, operands }, || ran) {
                InputResult::Holds => held += 1,
                InputResult::Fails(it) if !effect.shows_rest => {
                    return Some(Conclusion::Refuted(it));
                }
                _ => {}
            }
        }
    }
    (held > 0).then_some(Conclusion::Holds(held))
}

#[derive(Default)]
struct TracedUses {
    stack: Vec<String>,
    uses: Vec<(Vec<String>, Vec<String>)>,
}

/// The stack before and after each step in which `example` runs the builtin.
fn uses(test: &ClaimTest, example: &Example) -> Vec<(Vec<String>, Vec<String>)> {
    let trace = Arc::new(Mutex::new(TracedUses::default()));
    let (shared, word) = (Arc::clone(&trace), test.word.clone());
    let mut settings = test.runner.settings.clone();
    settings.tracer = Some(Tracer::new(move |step| {
        let mut trace = lock(&shared);
        let before = std::mem::replace(&mut trace.stack, step.stack.to_vec());
        if step.word == word && trace.uses.len() < MAX_USES {
            trace.uses.push((before, step.stack.to_vec()));
        }
    }));
    // Only an interpreter that lists its builtins can trace them, so on any other the example is
    // not run again.
    let target = test.runner.target;
    if let Some(mut session) = target
        .builtins()
        .and_then(|_| target.interpreter.start(&settings).ok())
    {
        Target::guard(|| {
            session.run(
                &example.code,
                example.marks.stdin.as_deref().unwrap_or_default(),
            )
        });
    }
    std::mem::take(&mut lock(&trace).uses)
}
