//! Compares the examples of one session.

use std::ops::Range;

use super::side_by_side::{SideBySide, executed, is_comparable};
use super::{Difference, Differences};
use crate::check::claim::program_of_pair;
use crate::check::claim::runner::{ProgramRun, ProgramRunner};
use crate::check::fit::Fit;
use crate::check::{Job, Target, example};
use crate::interpreter::{Answer, Failure};
use crate::spec::Example;

/// Programs that are tried in shrinking one example.
const MAX_SHRINK_STEPS: usize = 400;

/// Stops at the first example that differs, since the states may differ from there on.
pub fn compare(
    jobs: &[Job],
    at: usize,
    session: Range<usize>,
    other: &Target,
) -> Result<Differences, Failure> {
    let (job, mut comparison) = (&jobs[at], Differences::default());
    let examples = &job.spec.examples[session];
    let own = job.target_of(&examples[0]);
    let Some(own) = own.filter(|own| {
        job.target
            .as_deref()
            .is_none_or(|it| std::ptr::eq(it, *own))
    }) else {
        return Ok(comparison);
    };
    let (settings, fit) = (job.options.settings(), Fit::default());
    let both = SideBySide::new(job, ProgramRunner::new(own, settings.clone(), None), other);
    let mut sessions = [
        own.interpreter.start(&settings)?,
        other.interpreter.start(&settings)?,
    ];
    let mut history: Vec<String> = Vec::new();
    for example in examples
        .iter()
        .filter(|it| example::runnable(job, it, &fit).is_ok())
    {
        let Some(code) = code_of(job, &both.own, example) else {
            continue;
        };
        let stdin = example.marks.stdin.as_deref().unwrap_or_default();
        let [expected, actual] = sessions.each_mut().map(|session| {
            example
                .setup
                .iter()
                .for_each(|setup| drop(Target::guard(|| session.run(setup, ""))));
            Target::guard(|| session.run(&code, stdin))
        });
        if !is_comparable(&expected) {
            break;
        }
        comparison.examples += 1;
        history.extend(example.setup.clone());
        history.push(code);
        if both.agree(&expected, &actual) {
            continue;
        }
        drop(sessions);
        let pieces: Vec<&str> = history.iter().map(String::as_str).collect();
        let whole = both
            .own
            .run_on_input(&settings, own.interpreter.program(&pieces), stdin);
        let (program, expected, actual) = match both.differing_answer(&whole) {
            Some(actual) => {
                let (ran, actual) = shrink(&both, whole, actual);
                (ran.program, ran.answer, actual)
            }
            // The difference is in how state carries over from line to line.
            None if history.len() > 1 && actual.stack.is_some() => {
                (history.join("\n"), expected, actual)
            }
            None => break,
        };
        let mut suspects = executed(&expected).unwrap_or_else(|| named_in(job, &program));
        let builtin = culprit(&mut suspects);
        let entry = builtin
            .as_deref()
            .and_then(|word| entry_of(job, own, example, word));
        comparison.differences.push(Difference {
            job: at,
            entry,
            line: entry.map_or(example.line, |it| job.spec.entries[it].line),
            builtin,
            program,
            stdin: stdin.to_owned(),
            expected,
            actual,
            suspects,
            is_generated: false,
        });
        break;
    }
    both.finish().map(|()| comparison)
}

fn code_of(job: &Job, runner: &ProgramRunner, example: &Example) -> Option<String> {
    if example.operands.is_empty() {
        return Some(example.code.clone());
    }
    let word = runner
        .target
        .interpreter
        .builtin_name(job.spec.entry_name(example.entry)?);
    program_of_pair(runner, &word, example)
}

/// Leaves out runs of words, and then of characters, for as long as the two differ in the same way.
fn shrink(both: &SideBySide, mut ran: ProgramRun, mut actual: Answer) -> (ProgramRun, Answer) {
    let builtins = executed(&ran.answer);
    let mut steps = 0..MAX_SHRINK_STEPS;
    let cuts: [fn(char) -> bool; 2] = [char::is_whitespace, |_| true];
    // Without a trace, cutting into a word could turn it into another that is faulty too.
    for cut in cuts.into_iter().take(1 + usize::from(builtins.is_some())) {
        loop {
            let pieces: Vec<&str> = ran.program.split_inclusive(cut).collect();
            let smaller = gaps(pieces.len()).zip(&mut steps).find_map(|(gap, _)| {
                let program = [&pieces[..gap.start], &pieces[gap.end..]].concat().concat();
                let next = both.own.run_on_input(
                    &both.own.settings,
                    program.trim().to_owned(),
                    &ran.stdin,
                );
                let known = builtins.iter().flatten();
                let runs_nothing_new = executed(&next.answer)
                    .iter()
                    .flatten()
                    .all(|it| known.clone().any(|name| name == it));
                let raises = |answer: &Answer| answer.error.is_some();
                (runs_nothing_new && raises(&next.answer) == raises(&ran.answer)).then_some(())?;
                let answer = both
                    .differing_answer(&next)
                    .filter(|it| raises(it) == raises(&actual))?;
                Some((next, answer))
            });
            let Some(smaller) = smaller else { break };
            (ran, actual) = smaller;
        }
    }
    (ran, actual)
}

/// The runs to try leaving out of `count` pieces: halves, quarters and so on, then every short one.
fn gaps(count: usize) -> impl Iterator<Item = Range<usize>> {
    let long =
        std::iter::successors(Some(count / 2), |size| Some(size / 2)).take_while(|size| *size > 3);
    long.chain([3, 2, 1])
        .filter(move |size| *size < count)
        .flat_map(move |size| {
            let stride = if size > 3 { size } else { 1 };
            (0..=count - size)
                .step_by(stride)
                .map(move |start| start..start + size)
        })
}

/// The documented names among the words of a program, for an interpreter that does not trace.
fn named_in(job: &Job, program: &str) -> Vec<String> {
    let is_name = |word: &&str| {
        job.spec
            .entries
            .iter()
            .flat_map(|it| &it.names)
            .any(|it| it == word)
    };
    program
        .split_whitespace()
        .filter(is_name)
        .map(str::to_owned)
        .collect()
}

/// Removes and returns the last suspect, as the likely cause: shrinking has cut off whatever came
/// after the fault.
fn culprit(suspects: &mut Vec<String>) -> Option<String> {
    let culprit = suspects.pop()?;
    suspects.retain(|it| *it != culprit);
    Some(culprit)
}

/// The entry for `word`: the example's own entry if it documents `word`, or else the first that
/// does.
fn entry_of(job: &Job, own: &Target, example: &Example, word: &str) -> Option<usize> {
    let is_for_it = |index: &usize| {
        let mut names = job.spec.entries[*index].names.iter();
        names.any(|name| own.interpreter.builtin_name(name) == word)
    };
    example
        .entry
        .into_iter()
        .chain(0..job.spec.entries.len())
        .find(is_for_it)
}
