//! Sums, extremes, averages and order.

use std::cmp::Ordering::{self, Greater, Less};

use super::arrays::{append, empty, prepend, repeat};
use super::grids::product_or_join;
use super::indexing::{first_with_truth, places_where, places_with_truth};
use super::integers::{lcm, quotient};
use super::sets::difference;
use crate::lang::stax::array::Array;
use crate::lang::stax::compare::{ascending_indices, order, sorted_by};
use crate::lang::stax::keys::tally;
use crate::lang::stax::number::{self, fraction};
use crate::lang::stax::value::Value;
use crate::runtime::{Int, Meter, Result};

overloads! { |machine, meter, rest|
    "|+" (a: arr) => fold(&a, Value::ZERO, plus, meter)?;
    ":*" (a: arr) => fold(&a, Value::ONE, times, meter)?;
    ":f" (a: arr) => fold(&a, Array::default().into(), plus, meter)?;
    ":+" (a: arr) => running_sums(&a, meter)?;
    ":-" (a: arr) => Array::map(a.windows(2), meter, |it, meter| minus(&it[1], &it[0], meter))?;
    "|g" (a: arr) => fold_integers(&a, Int::ZERO, Int::gcd, meter)?;
    "|l" (a: arr) => fold_integers(&a, Int::ONE, lcm, meter)?;
    ":_" (a: arr) => lowest_terms(&a, meter)?;

    "|a" (a: arr) => first_with_truth(&a, true, meter)?.is_some();
    "|A" (a: arr) => first_with_truth(&a, false, meter)?.is_none();
    ":@" (a: arr) => places_with_truth(&a, true, meter)?.len();
    ":c" (a: arr) => coalesce(&a, meter)?;

    "|m" (a: arr) => extreme(&a, Less, meter)?;
    "|M" (a: arr) => extreme(&a, Greater, meter)?;
    ":a" (a: arr) => extreme_places(&a, Less, meter)?;
    ":A" (a: arr) => extreme_places(&a, Greater, meter)?;
    ":s" (a: arr) => span(&a, meter)?;
    ":V" (a: arr) => mean(&a, meter)?;
    ":d" (a: arr) => median(&a, meter)?;
    ":M" (a: arr) => by_frequency(&a, usize::max, meter)?.pop().ok_or_else(empty)?;
    "|=" (a: arr) => sorted(&by_frequency(&a, usize::max, meter)?, meter)?;
    "|!" (a: arr) => sorted(&by_frequency(&a, usize::min, meter)?, meter)?;

    "o" (a: arr) => sorted(&a, meter)?;
    "|o" (a: arr) => ranks(&a, meter)?;
    ":^" (a: arr) => never_steps(&a, Greater, meter)?;
    ":v" (a: arr) => never_steps(&a, Less, meter)?;
}

/// What `+` does to two elements.
pub(super) fn plus(a: Value, b: &Value, meter: &mut Meter) -> Result<Value> {
    match (a, b) {
        (Value::Arr(a), b) => Ok(append(a, b.as_row(), meter)?.into()),
        (a, Value::Arr(b)) => Ok(prepend(a, b.clone(), meter)?.into()),
        (a, b) => number::add(&a, b, meter),
    }
}

/// What `-` does to two elements.
fn minus(a: &Value, b: &Value, meter: &mut Meter) -> Result<Value> {
    match a {
        Value::Arr(a) => Ok(difference(a, b.as_row(), meter)?.into()),
        _ => number::sub(a, b, meter),
    }
}

/// What `*` does to two elements.
pub(super) fn times(a: Value, b: &Value, meter: &mut Meter) -> Result<Value> {
    match (a, b) {
        (Value::Arr(a), Value::Arr(b)) => Ok(meter.nested(|it| product_or_join(&a, b, it))?.into()),
        (Value::Arr(a), Value::Int(b)) => Ok(repeat(a, b, meter)?.into()),
        (Value::Int(a), Value::Arr(b)) => Ok(repeat(b.clone(), &a, meter)?.into()),
        (a, b) => number::mul(&a, b, meter),
    }
}

fn fold<T>(
    items: &[Value],
    start: T,
    combine: impl Fn(T, &Value, &mut Meter) -> Result<T>,
    meter: &mut Meter,
) -> Result<T> {
    meter.charge(items.len())?;
    let mut items = items.iter();
    items.try_fold(start, |total, item| combine(total, item, meter))
}

fn fold_integers(
    items: &[Value],
    start: Int,
    combine: fn(&Int, &Int, &mut Meter) -> Result<Int>,
    meter: &mut Meter,
) -> Result<Int> {
    let step = |total, item: &Value, meter: &mut _| combine(&total, item.as_int()?, meter);
    fold(items, start, step, meter)
}

fn running_sums(items: &[Value], meter: &mut Meter) -> Result<Array> {
    let mut total = Value::ZERO;
    Array::map(items, meter, |item, meter| {
        total = plus(total.clone(), item, meter)?;
        Ok(total.clone())
    })
}

fn lowest_terms(items: &[Value], meter: &mut Meter) -> Result<Array> {
    let common = fold_integers(items, Int::ZERO, Int::gcd, meter)?.max(Int::ONE);
    Array::map(items, meter, |item, meter| {
        quotient(item.as_int()?, &common, meter)
    })
}

fn coalesce(items: &[Value], meter: &mut Meter) -> Result<Value> {
    let truthy = first_with_truth(items, true, meter)?.map(|index| &items[index]);
    truthy.or(items.last()).cloned().ok_or_else(empty)
}

/// The first element that no other lies beyond on `side`; for none, the opposite infinity.
fn extreme(items: &[Value], side: Ordering, meter: &mut Meter) -> Result<Value> {
    let Some(mut best) = items.first() else {
        return Ok((f64::NEG_INFINITY * f64::from(side as i8)).into());
    };
    for item in &items[1..] {
        if order(item, best, meter)? == side {
            best = item;
        }
    }
    Ok(best.clone())
}

pub(super) fn extreme_places(
    items: &[Value],
    side: Ordering,
    meter: &mut Meter,
) -> Result<Vec<Value>> {
    let best = extreme(items, side, meter)?;
    places_where(items.len(), meter, |index, meter| {
        Ok(order(&items[index], &best, meter)?.is_eq())
    })
}

fn span(items: &[Value], meter: &mut Meter) -> Result<Value> {
    items.first().ok_or_else(empty)?;
    let least = extreme(items, Less, meter)?;
    minus(&extreme(items, Greater, meter)?, &least, meter)
}

fn mean(items: &[Value], meter: &mut Meter) -> Result<Value> {
    items.first().ok_or_else(empty)?;
    let share = fraction(&Int::ONE, &items.len().into(), meter)?;
    number::mul(&fold(items, Value::ZERO, plus, meter)?, &share, meter)
}

fn median(items: &[Value], meter: &mut Meter) -> Result<Value> {
    let outer = items.len().saturating_sub(1) / 2;
    mean(&sorted(items, meter)?[outer..items.len() - outer], meter)
}

/// The distinct elements, in order of appearance, whose number of occurrences `pick` prefers.
fn by_frequency(
    items: &[Value],
    pick: fn(usize, usize) -> usize,
    meter: &mut Meter,
) -> Result<Vec<Value>> {
    let (distinct, counts) = tally(items, meter)?;
    let picked = counts.iter().copied().reduce(pick);
    let counted = distinct.values.into_iter().zip(counts);
    let kept = counted.filter(|&(_, count)| Some(count) == picked);
    Ok(kept.map(|(item, _)| item).collect())
}

fn sorted(items: &[Value], meter: &mut Meter) -> Result<Array> {
    sorted_by(items, items, meter)
}

fn ranks(items: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let indices = ascending_indices(items, meter)?;
    let mut ranks = vec![Value::ZERO; items.len()];
    for (rank, index) in indices.into_iter().enumerate() {
        ranks[index] = rank.into();
    }
    Ok(ranks)
}

/// Whether no element stands in the order `forbidden` to the next.
fn never_steps(items: &[Value], forbidden: Ordering, meter: &mut Meter) -> Result<bool> {
    for pair in items.windows(2) {
        if order(&pair[0], &pair[1], meter)? == forbidden {
            return Ok(false);
        }
    }
    Ok(true)
}
