//! Loose equality and order, in which an array stands for its first element beside a number.

use std::cmp::Ordering;

use super::array::Array;
use super::number;
use super::value::Value;
use crate::runtime::sort::stable_order;
use crate::runtime::{Meter, Result};

/// The equality of `=`.
#[inline]
pub fn equal(a: &Value, b: &Value, meter: &mut Meter) -> Result<bool> {
    meter.step()?;
    match (a.as_small(), b.as_small()) {
        (Some(a), Some(b)) => Ok(a == b),
        _ => equal_in_general(a, b, meter),
    }
}

fn equal_in_general(a: &Value, b: &Value, meter: &mut Meter) -> Result<bool> {
    match (a, b) {
        (Value::Block(_), _) | (_, Value::Block(_)) => Ok(false),
        (Value::Arr(a), Value::Arr(b)) => meter.nested(|meter| equal_rows(a, b, meter)),
        (Value::Arr(array), number) | (number, Value::Arr(array)) => match array.first() {
            Some(first) => meter.nested(|meter| equal(first, number, meter)),
            None => Ok(false),
        },
        _ => Ok(number::compare(a, b, meter)? == Some(Ordering::Equal)),
    }
}

#[inline]
pub fn equal_rows(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<bool> {
    if a.len() != b.len() {
        return Ok(false);
    }
    for (a, b) in a.iter().zip(b) {
        if !equal(a, b, meter)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The index of the first of `items` that equals `wanted`.
pub fn position(items: &[Value], wanted: &Value, meter: &mut Meter) -> Result<Option<usize>> {
    find(items, std::slice::from_ref(wanted), meter)
}

/// The index where `needle` first stands in `items`.
pub fn find(items: &[Value], needle: &[Value], meter: &mut Meter) -> Result<Option<usize>> {
    for start in 0..(items.len() + 1).saturating_sub(needle.len()) {
        if equal_rows(&items[start..start + needle.len()], needle, meter)? {
            return Ok(Some(start));
        }
    }
    Ok(None)
}

/// The order of `<`. NaN is neither above nor below anything.
#[inline]
pub fn order(a: &Value, b: &Value, meter: &mut Meter) -> Result<Ordering> {
    meter.step()?;
    match (a.as_small(), b.as_small()) {
        (Some(a), Some(b)) => Ok(a.cmp(&b)),
        _ => order_in_general(a, b, meter),
    }
}

fn order_in_general(a: &Value, b: &Value, meter: &mut Meter) -> Result<Ordering> {
    match (a, b) {
        (Value::Arr(a), Value::Arr(b)) => meter.nested(|meter| {
            for (a, b) in a.iter().zip(b.iter()) {
                match order(a, b, meter)? {
                    Ordering::Equal => {}
                    unequal => return Ok(unequal),
                }
            }
            Ok(a.len().cmp(&b.len()))
        }),
        (Value::Arr(array), number) => match array.first() {
            Some(first) => meter.nested(|meter| order(first, number, meter)),
            None => Ok(Ordering::Less),
        },
        (_, Value::Arr(_)) => order_in_general(b, a, meter).map(Ordering::reverse),
        _ => Ok(number::compare(a, b, meter)?.unwrap_or(Ordering::Equal)),
    }
}

/// `items` in the stable order of their `keys`.
pub fn sorted_by(items: &[Value], keys: &[Value], meter: &mut Meter) -> Result<Array> {
    let indices = ascending_indices(keys, meter)?;
    Array::collect(indices.iter().map(|&index| items[index].clone()), meter)
}

/// The indices of `keys`, from that of the least key to that of the greatest. Ties keep their order.
pub fn ascending_indices(keys: &[Value], meter: &mut Meter) -> Result<Vec<usize>> {
    meter.allocate::<Value>(keys.len())?;
    let small = |(index, key): (usize, &Value)| Some((key.as_small()?, index));
    let all_small: Option<Vec<_>> = keys.iter().enumerate().map(small).collect();
    if let Some(mut pairs) = all_small {
        pairs.sort_unstable();
        return Ok(pairs.into_iter().map(|(_, index)| index).collect());
    }
    stable_order(keys.len(), |a, b| {
        Ok(order(&keys[a], &keys[b], meter)?.is_lt())
    })
}
