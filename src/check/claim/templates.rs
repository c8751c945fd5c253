//! Checks that each template of the config reads back as what it wrote, so that a bad one is not
//! blamed on a builtin.

use super::comparison::same;
use super::runner::{self, ProgramRunner};
use super::written;
use crate::interpreter::{FailureKind, Value};

/// What the interpreter showed when it was given a value of each kind.
#[derive(Debug, Default)]
pub struct ReadBack {
    pub bad: Vec<BadTemplate>,
    /// A lone value shows nothing, so it is put in a call with no name, as in `print((7))`.
    pub needs_call: bool,
}

#[derive(Debug)]
pub struct BadTemplate {
    /// Its key in `[values]`.
    pub key: &'static str,
    pub reason: String,
}

impl ReadBack {
    /// Whether `value` is written with a template that does not work.
    pub fn refuses(&self, value: &Value) -> bool {
        let uses = |key| self.bad.iter().any(|it| it.key == key);
        let is_negative =
            matches!(value, Value::Int(..0)) || matches!(value, Value::Float(it) if *it < 0.0);
        !self.bad.is_empty()
            && (uses(key_of(value))
                || is_negative && uses("negative")
                || matches!(value, Value::List(items)
                    if uses("list") || items.iter().any(|it| self.refuses(it))))
    }
}

fn key_of(value: &Value) -> &'static str {
    match value {
        Value::Int(..0) => "negative",
        Value::Float(_) => "float",
        Value::Str(_) => "string",
        Value::List(items) if items.is_empty() => "empty-list",
        Value::List(_) => "list",
        Value::Bool(true) => "true",
        Value::Bool(false) => "false",
        Value::Nil => "nil",
        Value::Code(_) => "block",
        _ => "integer",
    }
}

pub fn read_back(runner: &ProgramRunner) -> ReadBack {
    let [adds_one, ..] = runner::functions(runner.target);
    let samples = [
        Value::Int(17),
        Value::Int(-17),
        Value::Float(2.5),
        Value::Str("ab c".to_owned()),
        Value::List(vec![Value::Int(14), Value::Int(5)]),
        Value::List(Vec::new()),
        Value::Bool(true),
        Value::Bool(false),
        Value::Nil,
        Value::Code(adds_one),
    ];
    let has_calls = runner.target.conventions.call.is_some();
    let needs_call = has_calls
        && fault(runner, &samples[0], false).is_some()
        && fault(runner, &samples[0], true).is_none();
    let mut bad: Vec<BadTemplate> = Vec::new();
    for sample in &samples {
        // One fault explains those of the templates that build on it.
        let key = key_of(sample);
        let is_explained =
            |it: &BadTemplate| it.key == "integer" || (it.key, key) == ("list", "empty-list");
        if !bad.iter().any(is_explained) {
            bad.extend(fault(runner, sample, needs_call).map(|reason| BadTemplate { key, reason }));
        }
    }
    ReadBack { bad, needs_call }
}

fn fault(runner: &ProgramRunner, sample: &Value, in_call: bool) -> Option<String> {
    let code = runner.target.interpreter.write_value(sample)?;
    let ran = runner.show_operand(&code, in_call);
    let outcome = match (&ran.answer.error, &ran.stack[..]) {
        (Some(error), _) if error.kind == FailureKind::Unavailable => return None,
        (Some(error), _) => format!("ends in the error \"{error}\""),
        (None, [value]) if resembles(sample, value) => return None,
        (None, _) if ran.shown().trim().is_empty() || ran.stack == [Value::Nil] => {
            "shows nothing".to_owned()
        }
        (None, _) => format!("reads back as `{}`", ran.shown()),
    };
    let wanted = match sample {
        Value::Code(_) => "a block".to_owned(),
        _ => written::show(sample),
    };
    Some(format!(
        "the config's `values.{}` writes {wanted} as `{code}`, which {outcome}",
        key_of(sample)
    ))
}

/// Whether `shown` may be how the language shows `sample`. It may have a form that we cannot parse.
fn resembles(sample: &Value, shown: &Value) -> bool {
    let text = written::show(shown);
    let is_unparsed = written::opaque_text(shown).is_some();
    let digits = || {
        text.split(|it: char| !it.is_ascii_digit())
            .filter(|it| !it.is_empty())
    };
    same(sample, shown, true)
        || match sample {
            Value::Nil | Value::Code(_) => true,
            Value::Bool(_) => is_unparsed,
            Value::Str(written) => is_unparsed && text.contains(written),
            Value::List(items) => is_unparsed && digits().eq(items.iter().map(written::show)),
            Value::Int(int) => is_unparsed && digits().eq([int.abs().to_string()]),
            _ => false,
        }
}
