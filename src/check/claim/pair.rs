//! Inputs and their result in a description, which are an example of that entry's builtin.

use super::formula::{self, Dialect, Formula};
use super::rig::Rig;
use super::{WRITES_NOTHING, command, unreadable, written};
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
    let rig = Rig::new(target, settings.clone(), example.marks.stdin.as_deref());
    let operands = list(&example.operands.join(", "));
    let results = list(example.expected.text());
    let dialects = literal(target).variants([&operands, &results]).into_iter();
    let outcomes = dialects.map(|dialect| {
        let sides = values(&operands, dialect).and_then(|it| Ok((it, values(&results, dialect)?)));
        let judged =
            sides.and_then(|(operands, results)| judge(&rig, &word, &operands, &results, blank()));
        judged.unwrap_or_else(|reason| blank().with(Status::Skip, reason))
    });
    let outcome = outcomes.min_by_key(|it| it.status != Status::Pass);
    rig.finish().map(|()| outcome.unwrap_or_else(blank))
}

/// The program that a pair of the builtin `word` stands for, if it can be written.
#[cfg(feature = "cli")]
pub fn program_of_pair(rig: &Rig, word: &str, example: &crate::spec::Example) -> Option<String> {
    let operands = values(&list(&example.operands.join(", ")), literal(rig.target)).ok()?;
    Some(rig.program(&rig.write(&operands)?, word))
}

fn list(items: &str) -> Expr {
    Expr::parse(&format!("[{items}]"))
}

/// `5/6` is a fraction, and a string is written as one.
fn literal(target: &Target) -> Dialect {
    Dialect {
        exact_quotients: true,
        strings_are_lists: false,
        ..Dialect::of(&target.conventions)
    }
}

fn values(list: &Expr, dialect: Dialect) -> Result<Vec<Value>, String> {
    let formula = Formula::compile(list, dialect, &|_| None).map_err(|it| unreadable(&it))?;
    match formula.evaluate(&[]) {
        Some(Value::List(values)) => Ok(values),
        _ => Err(unreadable("it has no value")),
    }
}

fn judge(
    rig: &Rig,
    word: &str,
    operands: &[Value],
    results: &[Value],
    mut outcome: Outcome,
) -> Result<Outcome, String> {
    let ran = rig.run(&rig.write(operands).ok_or(WRITES_NOTHING)?, word);
    outcome.executed = ran.answer.executed.clone();
    let is_same = |(expected, actual)| rig.gave(expected, actual);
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
        .extend(command(rig.target, &ran).map(|it| format!("to see it: {it}")));
    match &ran.answer.error {
        Some(error) if error.kind == FailureKind::Unavailable => Err(error.message.clone()),
        Some(error) => {
            outcome.failure = Some(error.kind);
            outcome.actual = Some(ran.shown());
            Ok(outcome.with(Status::Fail, &error.message))
        }
        None => {
            let dialect = Dialect::of(&rig.target.conventions);
            let shown = ran
                .stack
                .iter()
                .map(|it| written::show(&styled(it, results.first(), dialect)));
            let actual = shown.collect::<Vec<_>>().join(", ");
            let reads_back = Formula::compile(&list(&actual), dialect, &|_| None);
            outcome.correction = (reads_back.is_ok() && !actual.is_empty())
                .then(|| Expected::Result(actual.clone()));
            outcome.actual = Some(actual);
            Ok(outcome.with(Status::Fail, "the result differs"))
        }
    }
}

/// `value` with strings where `model` has them, for languages that do not tell them from lists.
fn styled(value: &Value, model: Option<&Value>, dialect: Dialect) -> Value {
    match (value, model) {
        (_, Some(Value::Str(_))) => {
            formula::text_of(value, dialect).map_or_else(|| value.clone(), Value::Str)
        }
        (Value::List(items), Some(Value::List(models))) => Value::List(
            items
                .iter()
                .map(|it| styled(it, models.first(), dialect))
                .collect(),
        ),
        _ => value.clone(),
    }
}
