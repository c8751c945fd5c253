//! Equality, order and hashing of values, paid for as they go.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::value::Value;
use crate::runtime::{Fault, Int, Meter, Result};

/// Characters compared or hashed for the price of one step.
const CHARS_PER_STEP: usize = 16;

/// Values of different types are unequal.
#[inline]
pub fn equal(a: &Value, b: &Value, meter: &mut Meter) -> Result<bool> {
    meter.step()?;
    match (a, b) {
        (Value::Int(Int::Small(a)), Value::Int(Int::Small(b))) => Ok(a == b),
        (Value::Array(a), Value::Array(b)) => equal_items(&a.0, &b.0, meter),
        _ => Ok(a.type_name() == b.type_name() && order(a, b, meter)? == Some(Ordering::Equal)),
    }
}

fn equal_items(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<bool> {
    if a.len() != b.len() {
        return Ok(false);
    }
    meter.nested(|meter| {
        for (a, b) in a.iter().zip(b) {
            if !equal(a, b, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

/// `None` where a NaN decides. Values of different types have no order, which is an error.
#[inline]
pub fn order(a: &Value, b: &Value, meter: &mut Meter) -> Result<Option<Ordering>> {
    match (a, b) {
        (Value::Int(Int::Small(a)), Value::Int(Int::Small(b))) => Ok(Some(a.cmp(b))),
        _ => order_any(a, b, meter),
    }
}

fn order_any(a: &Value, b: &Value, meter: &mut Meter) -> Result<Option<Ordering>> {
    if let (Some(a), Some(b)) = (a.as_number(), b.as_number()) {
        return a.compare(b, meter);
    }
    if let (Value::Array(a), Value::Array(b)) = (a, b) {
        return meter.nested(|meter| order_items(&a.0, &b.0, meter));
    }
    let (a_type, b_type) = (a.type_name(), b.type_name());
    match (a.as_chars(), b.as_chars()) {
        (Some(a), Some(b)) if a_type == b_type => {
            meter.charge(a.len().min(b.len()) / CHARS_PER_STEP)?;
            Ok(Some(a.cmp(b)))
        }
        _ => Err(Fault::new(format!(
            "{a_type}s and {b_type}s have no order between them"
        ))),
    }
}

fn order_items(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<Option<Ordering>> {
    for (a, b) in a.iter().zip(b) {
        meter.step()?;
        match order(a, b, meter)? {
            Some(Ordering::Equal) => {}
            decided => return Ok(decided),
        }
    }
    Ok(Some(a.len().cmp(&b.len())))
}

/// A hash that agrees with [`equal`].
pub fn digest(value: &Value, meter: &mut Meter) -> Result<u64> {
    let mut hasher = FxHasher::default();
    hash(value, &mut hasher, meter)?;
    Ok(hasher.finish())
}

fn hash(value: &Value, hasher: &mut FxHasher, meter: &mut Meter) -> Result<()> {
    meter.step()?;
    match value {
        Value::Int(int) => {
            meter.charge(int.words() / 2)?;
            int.hash(hasher);
        }
        Value::Float(float) => match Int::from_f64(*float) {
            Some(whole) if float.fract() == 0.0 => whole.hash(hasher),
            _ => float.to_bits().hash(hasher),
        },
        Value::Array(array) => {
            array.0.len().hash(hasher);
            let mut items = array.0.iter();
            meter.nested(|meter| items.try_for_each(|item| hash(item, hasher, meter)))?;
        }
        Value::Char(_) | Value::Str(_) | Value::Block(_) => {
            let chars = value.as_chars().unwrap_or_default();
            meter.charge(chars.len() / CHARS_PER_STEP)?;
            chars.hash(hasher);
        }
    }
    Ok(())
}
