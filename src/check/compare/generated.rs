//! Compares a builtin on generated operands.

use std::cell::RefCell;

use super::duel::{Duel, executed};
use super::{Comparison, Difference};
use crate::check::claim::operands::{Case, Cases, Palette};
use crate::check::claim::rig::{self, Ran, Rig};
use crate::check::claim::search::{Aside, Finding, Flaw, Verdict, search, shrink};
use crate::check::claim::{self, inputs};
use crate::check::{Job, Target};
use crate::interpreter::Failure;

/// Inputs on which the two must agree, for each signature. A port's faults hide in corners.
const CASES: usize = 200;

pub fn compare(
    jobs: &[Job],
    at: usize,
    index: usize,
    other: &Target,
) -> Result<Comparison, Failure> {
    let mut comparison = Comparison::default();
    let (job, entry) = (&jobs[at], &jobs[at].spec.entries[index]);
    let own = claim::target_of(job, entry).ok();
    let own = own.filter(|own| {
        job.target
            .as_deref()
            .is_none_or(|it| std::ptr::eq(it, *own))
    });
    let Some((own, mut palette)) = own.and_then(|own| Some((own, Palette::of(own)?))) else {
        return Ok(comparison);
    };
    palette.is_wide = true;
    let rig = Rig::tight(own, job.options.settings(), entry.marks.stdin.as_deref());
    let duel = Duel::new(job, rig, other);
    let functions = rig::functions(own);
    for name in entry
        .names
        .iter()
        .filter(|it| !own.interpreter.is_syntax(it))
    {
        let word = own.interpreter.builtin_name(name);
        let stated = inputs::of_entry(own, &palette, &word, entry).into_iter();
        for cases in stated.flat_map(|it| inputs::with_each_function(it, &functions)) {
            let Some((ran, suspects)) = smallest(&duel, &cases, &word) else {
                continue;
            };

            comparison.differences.push(Difference {
                job: at,
                entry: Some(index),
                line: entry.line,
                builtin: Some(word.clone()),
                actual: duel.other_answer(&ran),
                program: ran.program,
                stdin: ran.stdin,
                expected: ran.answer,
                suspects,
                is_generated: true,
            });
        }
    }
    comparison.generated = duel.runs.get();
    duel.finish().map(|()| comparison)
}

/// The smallest program that ends in `word` and that the two differ on, with the other builtins
/// that `word` runs in it.
fn smallest(duel: &Duel, cases: &Cases, word: &str) -> Option<(Ran, Vec<String>)> {
    let rig = &duel.own;
    let suspects = RefCell::new(Vec::new());
    let agrees = |_: &Case, pushed: &[String]| {
        let ran = rig.run(pushed, word);
        if duel.dissent(&ran).is_none() {
            return Verdict::unless_raised(ran).map_or_else(aside, |_| Verdict::Holds);
        }
        // Operands are written with builtins too, and a fault of those is not this one's.
        let operands = rig.run(pushed, "");
        if !pushed.is_empty() && duel.dissent(&operands).is_some() {
            return Verdict::SetAside(Aside::Undefined);
        }
        let innocent = executed(&operands.answer).unwrap_or_default();
        let mut others = executed(&ran.answer).unwrap_or_default();
        others.retain(|it| it != word && !innocent.contains(it));
        suspects.replace(others);
        let flaw = if ran.answer.error.is_some() {
            Flaw::Raises
        } else {
            Flaw::Value
        };
        Verdict::fails(flaw, "", String::new(), ran)
    };
    let Finding::Fails(case, first) = search(rig, cases, CASES, &agrees) else {
        return None;
    };
    let ran = shrink(rig, cases, (case, first), &agrees).ran;
    Some((ran, suspects.take()))
}

/// A crash of the document's own interpreter is for `check` to report.
fn aside(verdict: Verdict) -> Verdict {
    match verdict {
        Verdict::SetAside(_) => verdict,
        _ => Verdict::SetAside(Aside::Limit),
    }
}
