//! The operators of formulas, and their functions of numbers.

use std::cmp::Ordering;

use super::number::{Number, finite, integer};
use super::{CallArguments, Domain, Function, integers, is_true, sequences};
use crate::interpreter::{Division, Value};

const ANY: usize = usize::MAX;

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("+", 2..=2, |it| binary(it, Number::add).or_else(|| sequences::concatenate(it))),
    ("-", 2..=2, |it| binary(it, Number::subtract).or_else(|| sequences::filtered(it, false))),
    ("*", 2..=2, |it| binary(it, Number::multiply).or_else(|| sequences::repeat(it))),
    ("/", 2..=2, divide),
    ("//", 2..=2, |it| dividing(it, |a, b| a.divide(b)?.floor())),
    ("% mod", 2..=2, |it| dividing(it, |a, b| a.remainder(b, it.semantics.division))),
    ("** pow", 2..=2, power),
    ("neg", 1..=1, |it| unary(it, Number::negate)),
    ("==", 2..=2, |it| equal(&it.values[0], &it.values[1]).map(Value::Bool)),
    ("!=", 2..=2, |it| equal(&it.values[0], &it.values[1]).map(|same| Value::Bool(!same))),
    ("<", 2..=2, |it| ordered(it, Ordering::is_lt)),
    ("<=", 2..=2, |it| ordered(it, Ordering::is_le)),
    (">", 2..=2, |it| ordered(it, Ordering::is_gt)),
    (">=", 2..=2, |it| ordered(it, Ordering::is_ge)),
    ("cmp compare", 2..=2, |it| Some(Value::Int(order(&it.values[0], &it.values[1])? as i128))),
    ("not", 1..=1, |it| Some(Value::Bool(!is_true(&it.values[0])?))),
    ("and", 2..=2, |it| logic(it, false)),
    ("or", 2..=2, |it| logic(it, true)),
    ("min", 1..=ANY, |it| extreme(it, Ordering::Less)),
    ("max", 1..=ANY, |it| extreme(it, Ordering::Greater)),
    ("abs", 1..=1, |it| unary(it, Number::abs)),
    ("sign sgn", 1..=1, |it| Some(Value::Int(it.number(0)?.compare(&Number::int(0))? as i128))),
    ("floor", 1..=1, |it| unary(it, Number::floor)),
    ("ceil ceiling", 1..=1, |it| unary(it, Number::ceiling)),
    ("trunc", 1..=1, |it| unary(it, Number::truncate)),
    ("round", 1..=1, |it| unary(it, Number::round)),
    ("round", 2..=2, round_to_places),
    ("int", 1..=1, |it| unary(it, Number::truncate).or_else(|| integers::numeral(&it.text(0)?, 10))),
    ("float", 1..=1, |it| real(it, |x| x)),
    ("numerator", 1..=1, |it| Some(integer(it.number(0)?.fraction()?.into_raw().0))),
    ("denominator denom", 1..=1, |it| Some(integer(it.number(0)?.fraction()?.into_raw().1))),
    ("sqrt", 1..=1, |it| real(it, f64::sqrt)),
    ("exp", 1..=1, |it| real(it, f64::exp)),
    ("log ln", 1..=1, |it| real(it, f64::ln)),
    ("log", 2..=2, |it| binary(it, |a, b| finite(a.float().ln())?.divide(&finite(b.float().ln())?))),
    ("log2", 1..=1, |it| real(it, f64::log2)),
    ("log10", 1..=1, |it| real(it, f64::log10)),
    ("sin", 1..=1, |it| real(it, f64::sin)),
    ("cos", 1..=1, |it| real(it, f64::cos)),
    ("tan", 1..=1, |it| real(it, f64::tan)),
    ("asin", 1..=1, |it| real(it, f64::asin)),
    ("acos", 1..=1, |it| real(it, f64::acos)),
    ("atan", 1..=1, |it| real(it, f64::atan)),
    ("atan2", 2..=2, angle),
    ("sinh", 1..=1, |it| real(it, f64::sinh)),
    ("cosh", 1..=1, |it| real(it, f64::cosh)),
    ("tanh", 1..=1, |it| real(it, f64::tanh)),
    ("asinh", 1..=1, |it| real(it, f64::asinh)),
    ("acosh", 1..=1, |it| real(it, f64::acosh)),
    ("atanh", 1..=1, |it| real(it, f64::atanh)),
    ("provided", 2..=2, |it| is_true(&it.values[1])?.then(|| it.values[0].clone())),
];

/// `None` for a number and a list that starts with that number, since languages differ on whether
/// those are equal.
pub fn equal(one: &Value, another: &Value) -> Option<bool> {
    if let (Value::Int(one), Value::Int(another)) = (one, another) {
        return Some(one == another);
    }
    match (one, another, Number::of(one).zip(Number::of(another))) {
        (_, _, Some((one, another))) => Some(one.compare(&another)?.is_eq()),
        (Value::List(ones), Value::List(others), _) if ones.len() == others.len() => {
            let mut pairs = ones.iter().zip(others);
            pairs.try_fold(true, |all, (one, another)| Some(all & equal(one, another)?))
        }
        (Value::List(items), other, _) | (other, Value::List(items), _)
            if items.first() == Some(other) && Number::of(other).is_some() =>
        {
            None
        }
        _ => Some(one == another),
    }
}

/// Numbers by size, and strings and lists as a dictionary would.
pub fn order(one: &Value, another: &Value) -> Option<Ordering> {
    match (one, another) {
        (Value::Int(one), Value::Int(another)) => Some(one.cmp(another)),
        (Value::Str(one), Value::Str(another)) => Some(one.cmp(another)),
        (Value::List(ones), Value::List(others)) => {
            let mut orders = ones
                .iter()
                .zip(others)
                .map(|(one, another)| order(one, another));
            let first = orders.find(|it| *it != Some(Ordering::Equal));
            first.unwrap_or(Some(ones.len().cmp(&others.len())))
        }
        _ => Number::of(one)?.compare(&Number::of(another)?),
    }
}

fn unary(it: &CallArguments, operation: impl Fn(&Number) -> Option<Number>) -> Option<Value> {
    operation(&it.number(0)?).map(Value::from)
}

fn binary(
    it: &CallArguments,
    operation: impl Fn(&Number, &Number) -> Option<Number>,
) -> Option<Value> {
    operation(&it.number(0)?, &it.number(1)?).map(Value::from)
}

/// Languages round a quotient alike only where neither side is negative.
fn dividing(
    it: &CallArguments,
    operation: impl Fn(&Number, &Number) -> Option<Number>,
) -> Option<Value> {
    let is_agreed = |a: &Number, b: &Number| !(a.is_negative() || b.is_negative());
    binary(it, |a, b| {
        operation(a, b).filter(|_| !it.semantics.is_within(Domain::Agreed) || is_agreed(a, b))
    })
}

/// Languages differ on what kind of number a negative or fractional power is, if any.
fn power(it: &CallArguments) -> Option<Value> {
    (!it.semantics.is_within(Domain::Plain) || it.natural(1).is_some()).then_some(())?;
    binary(it, Number::power)
}

fn real(it: &CallArguments, function: impl Fn(f64) -> f64) -> Option<Value> {
    unary(it, |x| finite(function(x.float())))
}

fn ordered(it: &CallArguments, holds: fn(Ordering) -> bool) -> Option<Value> {
    order(&it.values[0], &it.values[1]).map(|order| Value::Bool(holds(order)))
}

fn divide(it: &CallArguments) -> Option<Value> {
    let semantics = it.semantics;
    let division = if semantics.exact_quotients {
        Division::Exact
    } else {
        semantics.division
    };
    if division == Division::Exact {
        return binary(it, Number::divide);
    }
    dividing(it, |a, b| a.quotient(b, division))
}

/// The least or greatest of the arguments, or of the elements of a single argument.
fn extreme(it: &CallArguments, wanted: Ordering) -> Option<Value> {
    let mut candidates = it.spread()?.into_iter();
    let first = candidates.next()?;
    candidates.try_fold(first, |best, next| {
        Some(if order(&next, &best)? == wanted {
            next
        } else {
            best
        })
    })
}

fn round_to_places(it: &CallArguments) -> Option<Value> {
    let scale = Number::int(10_i128.checked_pow(it.count(1)? as u32)?);
    unary(it, |a| {
        finite(a.multiply(&scale)?.round()?.divide(&scale)?.float())
    })
}

fn angle(it: &CallArguments) -> Option<Value> {
    let (y, x) = (it.number(0)?.float(), it.number(1)?.float());
    (y != 0.0 || x != 0.0).then(|| Value::Float(y.atan2(x)))
}

/// `or` if the left operand `decides` when it is true, and `and` if it does when it is false.
fn logic(it: &CallArguments, decides: bool) -> Option<Value> {
    let truths = [is_true(&it.values[0])?, is_true(&it.values[1])?];
    let at = usize::from(truths[0] != decides);
    Some(match it.semantics.logic_gives_operand {
        true => it.values[at].clone(),
        false => Value::Bool(truths[at]),
    })
}
