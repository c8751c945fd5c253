//! Pairs: examples in an entry's description that give only inputs and a result, with no code.

use super::conclusion::command;
use super::formula::{self, Formula, Semantics};
use super::runner::ProgramRunner;
use super::{WRITES_NOTHING, unreadable, written};
use crate::check::{Job, Outcome, Status, Target};
use crate::interpreter::{Failure, FailureKind, Settings, Value};
use crate::spec::Expected;
use crate::spec::claim::Expr;

/// Runs the example at `index`, a pair of inputs and result in its entry's description.
pub fn run_pair(
    job: &Job,
    target: &Target,
    index: usize,
    settings: &Settings,
) -> Result<Outcome, Failure> {
    let example = &job.spec.examples[index];
    let blank = || Outcome::of_example(index, example);
    let name = job.spec.entry_name(example.entry).unwrap_or_default();
    let word = target.interpreter.builtin_name(name);
    let runner = ProgramRunner::new(target, settings.clone(), example.marks.stdin.as_deref());
    let operands = list(&example.operands.join(", "));
    let results = list(example.expected.text());
    let variants = literal_semantics(target)
        .variants([&operands, &results])
        .into_iter();
    let outcomes = variants.map(|semantics| {
        let sides =
            values(&operands, semantics).and_then(|it| Ok((it, values(&results, semantics)?)));
        let judged = sides
            .and_then(|(operands, results)| judge(&runner, &word, &operands, &results, blank()));
        judged.unwrap_or_else(|reason| blank().with(Status::Skip, reason))
    });
    let outcome = outcomes.min_by_key(|it| it.status != Status::Pass);
    runner.finish().map(|()| outcome.unwrap_or_else(blank))
}

/// The program that a pair of the builtin `word` stands for, if it can be written.
#[cfg(feature = "cli")]
pub fn program_of_pair(
    runner: &ProgramRunner,
    word: &str,
    example: &crate::spec::Example,
) -> Option<String> {
    let operands = values(
        &list(&example.operands.join(", ")),
        literal_semantics(runner.target),
    )
    .ok()?;
    Some(runner.program(&runner.write(&operands)?, word))
}

fn list(items: &str) -> Expr {
    Expr::parse(&format!("[{items}]"))
}

/// How the values of a pair are read: `5/6` is an exact fraction, and a string stays a string even
/// in a language whose strings are lists.
fn literal_semantics(target: &Target) -> Semantics {
    Semantics {
        exact_quotients: true,
        strings_are_lists: false,
        ..Semantics::of(&target.conventions)
    }
}

fn values(list: &Expr, semantics: Semantics) -> Result<Vec<Value>, String> {
    let formula = Formula::compile(list, semantics, &|_| None).map_err(|it| unreadable(&it))?;
    match formula.evaluate(&[]) {
        Some(Value::List(values)) => Ok(values),
        _ => Err(unreadable("it has no value")),
    }
}

fn judge(
    runner: &ProgramRunner,
    word: &str,
    operands: &[Value],
    results: &[Value],
    mut outcome: Outcome,
) -> Result<Outcome, String> {
    let ran = runner.run(&runner.write(operands).ok_or(WRITES_NOTHING)?, word);
    outcome.executed = ran.answer.executed.clone();
    let is_same = |(expected, actual)| runner.is_same_value(expected, actual);
    if ran.answer.error.is_none()
        && ran.stack.len() == results.len()
        && results.iter().zip(&ran.stack).all(is_same)
    {
        outcome.actual = Some(outcome.expected.clone());
        return Ok(outcome);
    }
    if ran.answer.random {
        return Err("it is random".to_owned());
    }
    outcome
        .notes
        .extend(command(runner.target, &ran).map(|it| format!("to see it: {it}")));
    match &ran.answer.error {
        Some(error) if error.kind == FailureKind::Unavailable => Err(error.message.clone()),
        Some(error) => {
            outcome.failure = Some(error.kind);
            outcome.actual = Some(ran.shown());
            Ok(outcome.with(Status::Fail, &error.message))
        }
        None => {
            let semantics = Semantics::of(&runner.target.conventions);
            let shown = ran
                .stack
                .iter()
                .map(|it| written::show(&with_strings_like(it, results.first(), semantics)));
            let actual = shown.collect::<Vec<_>>().join(", ");
            let reads_back = Formula::compile(&list(&actual), semantics, &|_| None);
            outcome.correction = (reads_back.is_ok() && !actual.is_empty())
                .then(|| Expected::Result(actual.clone()));
            outcome.actual = Some(actual);
            Ok(outcome.with(Status::Fail, "the result differs"))
        }
    }
}

/// `value` with strings where `model` has them, for languages that do not tell them from lists.
fn with_strings_like(value: &Value, model: Option<&Value>, semantics: Semantics) -> Value {
    match (value, model) {
        (_, Some(Value::Str(_))) => {
            formula::text_of(value, semantics).map_or_else(|| value.clone(), Value::Str)
        }
        (Value::List(items), Some(Value::List(models))) => Value::List(
            items
                .iter()
                .map(|it| with_strings_like(it, models.first(), semantics))
                .collect(),
        ),
        _ => value.clone(),
    }
}
