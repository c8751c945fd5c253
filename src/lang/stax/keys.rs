//! Sets under key equality, in which an array never matches a number.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::value::Value;
use super::{compare, number};
use crate::runtime::{Int, Meter, Result};

/// Distinct values, numbered in order of arrival. It does not use `Hash` and `Eq`, which cannot
/// charge the meter.
#[derive(Default)]
pub struct Keys {
    pub values: Vec<Value>,
    /// A value whose hash is taken by another stands under the next free one.
    numbers: FxHashMap<u64, usize>,
}

impl Keys {
    pub fn of(items: &[Value], meter: &mut Meter) -> Result<Self> {
        let mut keys = Self::default();
        for item in items {
            keys.add(item, meter)?;
        }
        Ok(keys)
    }

    /// The number of `value`, which is the next unused one if it is new.
    pub fn add(&mut self, value: &Value, meter: &mut Meter) -> Result<usize> {
        let hash = self.slot(value, meter)?;
        let number = *self.numbers.entry(hash).or_insert(self.values.len());
        if number == self.values.len() {
            meter.grow::<[Value; 3]>(number, 1)?;
            self.values.push(value.clone());
        }
        Ok(number)
    }

    pub fn find(&self, value: &Value, meter: &mut Meter) -> Result<Option<usize>> {
        Ok(self.numbers.get(&self.slot(value, meter)?).copied())
    }

    pub fn contains(&self, value: &Value, meter: &mut Meter) -> Result<bool> {
        Ok(self.find(value, meter)?.is_some())
    }

    /// The hash under which `value` stands, or would stand.
    fn slot(&self, value: &Value, meter: &mut Meter) -> Result<u64> {
        let mut hasher = FxHasher::default();
        feed(value, &mut hasher, meter)?;
        let mut hash = hasher.finish();
        while let Some(&number) = self.numbers.get(&hash)
            && !same_key(&self.values[number], value, meter)?
        {
            hash = hash.wrapping_add(1);
        }
        Ok(hash)
    }
}

/// The distinct `items`, and how often each occurs.
pub fn tally(items: &[Value], meter: &mut Meter) -> Result<(Keys, Vec<usize>)> {
    let (mut keys, mut counts) = (Keys::default(), Vec::new());
    for item in items {
        let number = keys.add(item, meter)?;
        counts.resize(keys.values.len(), 0);
        counts[number] += 1;
    }
    Ok((keys, counts))
}

pub fn same_key(a: &Value, b: &Value, meter: &mut Meter) -> Result<bool> {
    match (a, b) {
        (Value::Arr(a), Value::Arr(b)) if a.len() == b.len() => meter.nested(|meter| {
            meter.step()?;
            for (a, b) in a.iter().zip(b.iter()) {
                if !same_key(a, b, meter)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }),
        (Value::Arr(_), _) | (_, Value::Arr(_)) => meter.step().map(|()| false),
        _ => compare::equal(a, b, meter),
    }
}

/// How deep the integers lie in `value`, if it is an integer or an array of nothing else. Between
/// values of one depth, loose equality is key equality, so a search can use [`Keys`].
pub fn integer_depth(value: &Value, meter: &mut Meter) -> Result<Option<u8>> {
    meter.charge(value.as_row().len() + 1)?;
    let is_integer = |item: &Value| matches!(item, Value::Int(_));
    let flat = value.as_row().iter().all(is_integer);
    Ok(flat.then_some(value.is_array().into()))
}

/// Hashes whole numbers alike, whatever their types.
fn feed(value: &Value, hasher: &mut FxHasher, meter: &mut Meter) -> Result<()> {
    meter.step()?;
    number::pay_reading(value, meter)?;
    match value {
        Value::Int(int) => int.hash(hasher),
        Value::Frac(frac) if frac.is_int() => number::floor(value, meter)?.hash(hasher),
        Value::Float(float) if float.fract() == 0.0 => {
            Int::from_f64(*float).unwrap_or(Int::ZERO).hash(hasher);
        }
        Value::Frac(_) | Value::Float(_) => number::to_float(value)?.to_bits().hash(hasher),
        Value::Arr(array) => {
            array.len().hash(hasher);
            meter.nested(|meter| array.iter().try_for_each(|item| feed(item, hasher, meter)))?;
        }
        Value::Block(_) => {}
    }
    Ok(())
}
