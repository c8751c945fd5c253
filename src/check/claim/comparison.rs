//! Compares values, given how a language holds and shows them.

use super::formula::{Number, code_points};
use super::operands::Case;
use super::runner::{ProgramRun, ProgramRunner};
use super::written;
use crate::interpreter::{Type, Value};

impl ProgramRunner<'_> {
    /// Whether `operands` push one value each, as they must before a builtin can be blamed.
    pub fn pushes(&self, operands: &[String]) -> bool {
        operands.is_empty() || self.run(operands, "").stack.len() == operands.len()
    }

    /// Whether the language shows `value` as it is, if it can write it at all. If it does not, a
    /// builtin cannot be blamed for what becomes of it.
    pub fn reads_back(&self, value: &Value) -> bool {
        let strings_are_lists = self.target.conventions.strings_are_lists;
        let is_shown = |ran: ProgramRun| same(value, &ran.stack[0], strings_are_lists);
        self.target.write(value).is_none() || self.echo(value).is_some_and(is_shown)
    }

    /// Whether the values under the operands are still there.
    pub fn keeps_below(&self, case: &Case, ran: &ProgramRun) -> bool {
        ran.stack.len() >= case.below.len()
            && (case.below.iter().zip(&ran.stack)).all(|(was, is)| self.is_same_value(was, is))
    }

    /// Whether `actual` is the value `expected`. A language may change the form of a value, so if
    /// the two differ, `expected` is pushed in the interpreter and compared again as it comes back.
    pub fn is_same_value(&self, expected: &Value, actual: &Value) -> bool {
        let strings_are_lists = self.target.conventions.strings_are_lists;
        let is_same = |expected: &Value| same(expected, actual, strings_are_lists);
        if is_same(expected) {
            return true;
        }
        match (self.echo(expected), expected) {
            (Some(ran), _) => is_same(&ran.stack[0]) || is_same(&written::parse(&ran.shown())),
            // The string cannot be pushed to see how the language prints it, which may be without
            // quotes.
            (None, Value::Str(text)) => *text == written::show(actual),
            (None, _) => false,
        }
    }

    /// `value` in the language's written form, if it has one.
    pub fn show(&self, value: &Value) -> String {
        let value = match value {
            Value::Bool(truth) if self.write([value]).is_none() => &Value::Int((*truth).into()),
            _ => value,
        };
        self.echo(value)
            .map_or_else(|| written::show(value), |ran| ran.shown())
    }

    /// The run that only pushes `value`, if that works.
    pub fn echo(&self, value: &Value) -> Option<ProgramRun> {
        Some(self.run(&self.write([value])?, "")).filter(|ran| ran.stack.len() == 1)
    }

    /// Whether `value` may be of type `of`, given how the language holds and writes its values.
    pub fn admits(&self, of: &Type, value: &Value, is_parsed: bool) -> bool {
        let strings_are_lists = self.target.conventions.strings_are_lists;
        let lacks = |value| self.write([&value]).is_none();
        match (of, value) {
            _ if of.contains(value) => true,
            (Type::OneOf(types), _) => types.iter().any(|it| self.admits(it, value, is_parsed)),
            (Type::List(element), Value::List(items)) => items
                .iter()
                .all(|item| self.admits(element, item, is_parsed)),
            (Type::Str, Value::List(_)) if strings_are_lists => {
                Type::List(Type::Int.into()).contains(value)
            }
            (Type::List(_), Value::Str(_)) => strings_are_lists,
            (Type::Bool, Value::Int(-1..=1)) => lacks(Value::Bool(true)),
            // In a language whose only numbers are floats, a whole float counts as an integer.
            (Type::Int, Value::Float(float))
                if float.fract() == 0.0 && self.gave_float_for_int() =>
            {
                true
            }
            // So does a result that its integers cannot hold.
            (Type::Int, Value::Float(float)) => {
                (self.abilities().integers.most).is_some_and(|most| float.abs() >= most as f64)
            }
            _ if !is_parsed => false,
            (Type::Float | Type::Ratio, Value::Int(_) | Value::BigInt(_)) => true,
            (Type::Str, Value::Int(_) | Value::BigInt(_) | Value::Float(_)) => {
                self.writes_strings_bare()
            }
            (Type::Code | Type::Map, Value::List(_)) | (Type::Tagged(..), _) => true,
            (Type::Int | Type::Ratio, _) => false,
            _ => written::opaque_text(value).is_some(),
        }
    }

    fn gave_float_for_int(&self) -> bool {
        self.echo(&Value::Int(1))
            .is_some_and(|ran| matches!(ran.stack[0], Value::Float(_)))
    }

    fn writes_strings_bare(&self) -> bool {
        *self.writes_strings_bare.get_or_init(|| {
            let echo = self.echo(&Value::Str("5".to_owned()));
            echo.is_none_or(|ran| ran.stack[0] == Value::Int(5))
        })
    }
}

/// Equality as a document means it: numbers by value, floats with a tolerance, and `true` equal to
/// 1 or -1, for languages without booleans.
pub fn same(expected: &Value, actual: &Value, strings_are_lists: bool) -> bool {
    let same = |expected: &Value, actual: &Value| same(expected, actual, strings_are_lists);
    match (expected, actual) {
        _ if expected == actual => true,
        (Value::Bool(truth), Value::Int(int)) => int.unsigned_abs() == u128::from(*truth),
        (Value::Bool(truth), Value::Float(float)) => *float == f64::from(u8::from(*truth)),
        (Value::List(ones), Value::List(others)) => {
            ones.len() == others.len() && ones.iter().zip(others).all(|(a, b)| same(a, b))
        }
        (Value::Map(ones), Value::Map(others)) => {
            let is_shared = |(key, value): &(Value, Value)| {
                others
                    .iter()
                    .any(|(other, its)| same(key, other) && same(value, its))
            };
            ones.len() == others.len() && ones.iter().all(is_shared)
        }
        (Value::Tagged(tag, one), Value::Tagged(other, another)) => {
            tag == other && same(one, another)
        }
        // A lazy list is a list.
        (Value::List(_), Value::Tagged(_, content)) => same(expected, content),
        (Value::Str(text), Value::List(items)) | (Value::List(items), Value::Str(text)) => {
            strings_are_lists && code_points(text).eq(items.iter().cloned())
        }
        (Value::Str(text), _) => written::opaque_text(actual) == Some(text),
        _ => Number::of(expected)
            .zip(Number::of(actual))
            .is_some_and(|(a, b)| a.equals(&b)),
    }
}
