//! The operators of formulas, and their functions of numbers.

use std::cmp::Ordering;

use super::number::{Number, finite, gcd};
use super::{CallArguments, Function, is_true, sequences};
use crate::interpreter::{Division, Value};

const ANY: usize = usize::MAX;

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("+", 2..=2, |it| binary(it, Number::add).or_else(|| sequences::concatenate(it))),
    ("-", 2..=2, |it| binary(it, Number::subtract).or_else(|| sequences::without(it))),
    ("*", 2..=2, |it| binary(it, Number::multiply).or_else(|| sequences::repeat(it))),
    ("/", 2..=2, divide),
    ("//", 2..=2, |it| binary(it, |a, b| a.divide(b)?.floor())),
    ("% mod", 2..=2, |it| binary(it, |a, b| a.remainder(b, it.semantics.division))),
    ("** pow", 2..=2, |it| binary(it, Number::power)),
    ("neg", 1..=1, |it| unary(it, Number::negate)),
    ("&", 2..=2, |it| integral(it, |a, b| Some(a & b))),
    ("|", 2..=2, |it| integral(it, |a, b| Some(a | b))),
    ("xor", 2..=2, |it| integral(it, |a, b| Some(a ^ b))),
    ("~", 1..=1, |it| Some(Value::Int(!it.int(0)?))),
    ("<<", 2..=2, |it| integral(it, |a, b| a.checked_mul(two_to(b)?))),
    (">>", 2..=2, |it| integral(it, |a, b| Some(a.div_euclid(two_to(b)?)))),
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
    ("sign sgn", 1..=1, |it| Some(Value::Int(it.number(0)?.compare(Number::Int(0))? as i128))),
    ("floor", 1..=1, |it| unary(it, Number::floor)),
    ("ceil ceiling", 1..=1, |it| unary(it, Number::ceiling)),
    ("trunc", 1..=1, |it| unary(it, Number::truncate)),
    ("round", 1..=1, |it| unary(it, Number::round)),
    ("round", 2..=2, round_to_places),
    ("int", 1..=1, |it| unary(it, Number::truncate).or_else(|| it.text(0)?.parse().ok().map(Value::Int))),
    ("float", 1..=1, |it| real(it, |x| x)),
    ("numerator", 1..=1, |it| Some(Value::Int(it.number(0)?.fraction()?.0))),
    ("denominator denom", 1..=1, |it| Some(Value::Int(it.number(0)?.fraction()?.1))),
    ("sqrt", 1..=1, |it| real(it, f64::sqrt)),
    ("exp", 1..=1, |it| real(it, f64::exp)),
    ("log ln", 1..=1, |it| real(it, f64::ln)),
    ("log", 2..=2, |it| binary(it, |a, b| finite(a.float().ln())?.divide(finite(b.float().ln())?))),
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
    ("gcd", 2..=2, |it| integral(it, gcd)),
    ("lcm", 2..=2, |it| integral(it, least_multiple)),
    ("iscoprime coprime", 2..=2, |it| Some(Value::Bool(gcd(it.int(0)?, it.int(1)?)? == 1))),
    ("factorial", 1..=1, |it| (1..=it.count(0)? as i128).try_fold(1, i128::checked_mul).map(Value::Int)),
    ("choose", 2..=2, choose),
    ("divisors", 1..=1, |it| Some(Value::List(divisors(it)?.map(Value::Int).collect()))),
    ("isprime is_prime", 1..=1, |it| Some(Value::Bool(divisors(it)?.count() == 2))),
    ("totient", 1..=1, totient),
    ("popcount", 1..=1, |it| Some(Value::Int(natural(it.int(0)?)?.count_ones().into()))),
    ("bin", 1..=1, |it| Some(Value::Str(format!("{:b}", natural(it.int(0)?)?)))),
    ("hex", 1..=1, |it| Some(Value::Str(format!("{:x}", natural(it.int(0)?)?)))),
];

/// `None` for a number and a list that starts with that number, since languages differ on whether
/// those are equal.
pub fn equal(one: &Value, another: &Value) -> Option<bool> {
    match (one, another, Number::of(one).zip(Number::of(another))) {
        (_, _, Some((one, another))) => Some(one.compare(another)?.is_eq()),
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
        (Value::Str(one), Value::Str(another)) => Some(one.cmp(another)),
        (Value::List(ones), Value::List(others)) => {
            let mut orders = ones
                .iter()
                .zip(others)
                .map(|(one, another)| order(one, another));
            let first = orders.find(|it| *it != Some(Ordering::Equal));
            first.unwrap_or(Some(ones.len().cmp(&others.len())))
        }
        _ => Number::of(one)?.compare(Number::of(another)?),
    }
}

fn unary(it: &CallArguments, operation: impl Fn(Number) -> Option<Number>) -> Option<Value> {
    operation(it.number(0)?).map(Value::from)
}

fn binary(
    it: &CallArguments,
    operation: impl Fn(Number, Number) -> Option<Number>,
) -> Option<Value> {
    operation(it.number(0)?, it.number(1)?).map(Value::from)
}

fn integral(it: &CallArguments, operation: impl Fn(i128, i128) -> Option<i128>) -> Option<Value> {
    operation(it.int(0)?, it.int(1)?).map(Value::Int)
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
    binary(it, |a, b| a.quotient(b, division))
}

/// The least or greatest of the arguments, or of the elements of a single argument.
fn extreme(it: &CallArguments, wanted: Ordering) -> Option<Value> {
    let candidates = if it.values.len() == 1 {
        it.items(0)?
    } else {
        it.values.clone()
    };
    let mut candidates = candidates.into_iter();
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
    let scale = Number::Int(10_i128.checked_pow(it.int(1)?.try_into().ok()?)?);
    unary(it, |a| {
        finite(a.multiply(scale)?.round()?.divide(scale)?.float())
    })
}

fn angle(it: &CallArguments) -> Option<Value> {
    let (y, x) = (it.number(0)?.float(), it.number(1)?.float());
    (y != 0.0 || x != 0.0).then(|| Value::Float(y.atan2(x)))
}

fn natural(int: i128) -> Option<i128> {
    (int >= 0).then_some(int)
}

fn two_to(exponent: i128) -> Option<i128> {
    2_i128.checked_pow(exponent.try_into().ok()?)
}

fn least_multiple(a: i128, b: i128) -> Option<i128> {
    natural(a)?
        .checked_mul(natural(b)?)?
        .checked_div(gcd(a, b)?)
}

fn choose(it: &CallArguments) -> Option<Value> {
    let (all, taken) = (it.count(0)? as i128, it.count(1)? as i128);
    let step = |ways: i128, at: i128| Some(ways.checked_mul(all - at)? / (at + 1));
    (0..taken).try_fold(1, step).map(Value::Int)
}

fn divisors(it: &CallArguments) -> Option<impl Iterator<Item = i128>> {
    let number = it.count(0).filter(|number| *number > 0)? as i128;
    Some((1..=number).filter(move |divisor| number % divisor == 0))
}

fn totient(it: &CallArguments) -> Option<Value> {
    let number = it.count(0).filter(|number| *number > 0)? as i128;
    let coprime = (1..=number).filter(|other| gcd(*other, number) == Some(1));
    Some(Value::Int(coprime.count() as i128))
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
