//! Compares a builtin on generated operands.

use std::cell::RefCell;

use super::side_by_side::{SideBySide, executed};
use super::{Difference, Differences};
use crate::check::claim::evidence::{Flaw, InputResult, Unusable};
use crate::check::claim::operands::{Case, Cases, WritableTypes};
use crate::check::claim::runner::{self, ProgramRun, ProgramRunner};
use crate::check::claim::search::{Effort, SearchResult, search, shrink};
use crate::check::claim::{self, inputs};
use crate::check::{Job, Target};
use crate::interpreter::Failure;

/// How many inputs the two interpreters must agree on, for each signature. Many, because a port is
/// often wrong only in edge cases.
const EFFORT: Effort = Effort::harsh(200);

pub fn compare(
    jobs: &[Job],
    at: usize,
    index: usize,
    other: &Target,
) -> Result<Differences, Failure> {
    let mut comparison = Differences::default();
    let (job, entry) = (&jobs[at], &jobs[at].spec.entries[index]);
    let own = claim::target_of(job, entry).ok();
    let own = own.filter(|own| {
        job.target
            .as_deref()
            .is_none_or(|it| std::ptr::eq(it, *own))
    });
    let is_harmless = |target| claim::harm::of_entry(&job.spec, entry, target).is_none();
    let own = own.filter(|own| is_harmless(own) && is_harmless(other));
    let Some((own, writable)) = own.and_then(|own| Some((own, WritableTypes::of(own)?))) else {
        return Ok(comparison);
    };
    let runner = ProgramRunner::tight(own, job.options.settings(), entry.marks.stdin.as_deref());
    let both = SideBySide::new(job, runner, other);
    let functions = runner::functions(own);
    for name in entry
        .names
        .iter()
        .filter(|it| !own.interpreter.is_syntax(it))
    {
        let word = own.interpreter.builtin_name(name);
        let stated = inputs::of_entry(own, &writable, &word, entry).into_iter();
        for cases in stated.flat_map(|it| inputs::with_each_function(it, &functions)) {
            let Some((ran, suspects)) = smallest(&both, &cases, &word) else {
                continue;
            };

            comparison.differences.push(Difference {
                job: at,
                entry: Some(index),
                line: entry.line,
                builtin: Some(word.clone()),
                actual: both.other_answer(&ran),
                program: ran.program,
                stdin: ran.stdin,
                expected: ran.answer,
                suspects,
                is_generated: true,
            });
        }
    }
    comparison.generated = both.runs.get();
    both.finish().map(|()| comparison)
}

/// The smallest program that ends in `word` and that the two differ on, with the other builtins
/// that `word` runs in it.
fn smallest(both: &SideBySide, cases: &Cases, word: &str) -> Option<(ProgramRun, Vec<String>)> {
    let runner = &both.own;
    let suspects = RefCell::new(Vec::new());
    let agrees = |_: &Case, pushed: &[String]| {
        let ran = runner.run(pushed, word);
        if both.differing_answer(&ran).is_none() {
            return InputResult::unless_raised(ran)
                .map_or_else(as_unusable, |_| InputResult::Holds);
        }
        // The code that pushes the operands uses builtins too. If it already differs, `word` is not
        // to blame.
        let operands = runner.run(pushed, "");
        if !pushed.is_empty() && both.differing_answer(&operands).is_some() {
            return InputResult::Unusable(Unusable::Undefined);
        }
        let operand_builtins = executed(&operands.answer).unwrap_or_default();
        let mut others = executed(&ran.answer).unwrap_or_default();
        others.retain(|it| it != word && !operand_builtins.contains(it));
        suspects.replace(others);
        let flaw = if ran.answer.error.is_some() {
            Flaw::Raises
        } else {
            Flaw::Value
        };
        InputResult::fails(flaw, "", String::new(), ran)
    };
    let SearchResult::Fails(case, first) = search(runner, cases, EFFORT, &agrees) else {
        return None;
    };
    let ran = shrink(runner, cases, (case, first), &agrees).ran;
    Some((ran, suspects.take()))
}

/// A crash of the document's own interpreter is for `check` to report.
fn as_unusable(verdict: InputResult) -> InputResult {
    match verdict {
        InputResult::Unusable(_) => verdict,
        _ => InputResult::Unusable(Unusable::Limit),
    }
}
