//! Concatenation and the set operations, which coerce both operands to the higher rank.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Meter, Result};

/// Up to this many items, looking at each is quicker than hashing.
const FEW_ITEMS: usize = 8;

/// An operation on strings, made to give a block.
pub fn on_source(
    operation: impl Fn(&mut Machine, &mut Value, &Value) -> Result<Value>,
) -> impl Fn(&mut Machine, &mut Value, &Value) -> Result<Value> {
    move |machine, a, b| {
        let text = operation(machine, a, b)?;
        Value::block(text.as_chars().unwrap_or_default(), &mut machine.host.meter)
    }
}

pub fn concatenate<T: Item>(machine: &mut Machine, a: &mut Value, b: &Value) -> Result<Value> {
    let meter = &mut machine.host.meter;
    let b = T::coerce(b, meter)?;
    T::edit(a, b.len(), meter, |items| items.extend_from_slice(&b))
}

pub fn difference<T: Item>(machine: &mut Machine, a: &mut Value, b: &Value) -> Result<Value> {
    combine::<T>(machine, a, b, |a, b, result, meter| {
        select(a, b, Keep::Absent, result, meter)
    })
}

pub fn intersection<T: Item>(machine: &mut Machine, a: &mut Value, b: &Value) -> Result<Value> {
    combine::<T>(machine, a, b, |a, b, result, meter| {
        select(a, b, Keep::Present, result, meter)
    })
}

pub fn symmetric_difference<T: Item>(
    machine: &mut Machine,
    a: &mut Value,
    b: &Value,
) -> Result<Value> {
    combine::<T>(machine, a, b, |a, b, result, meter| {
        select(a, b, Keep::Absent, result, meter)?;
        select(b, a, Keep::Absent, result, meter)
    })
}

pub fn union<T: Item>(machine: &mut Machine, a: &mut Value, b: &Value) -> Result<Value> {
    combine::<T>(machine, a, b, |a, b, result, meter| {
        let mut seen = Set::new();
        for item in a.iter().chain(b) {
            if seen.insert(item, meter)? {
                result.push(item.clone());
            }
        }
        Ok(())
    })
}

/// Coerces both operands, and lets `fill` choose among their items.
fn combine<T: Item>(
    machine: &mut Machine,
    a: &Value,
    b: &Value,
    fill: impl FnOnce(&[T], &[T], &mut Vec<T>, &mut Meter) -> Result<()>,
) -> Result<Value> {
    let meter = &mut machine.host.meter;
    let (a, b) = (T::coerce(a, meter)?, T::coerce(b, meter)?);
    let mut result = T::reserve(a.len() + b.len(), meter)?;
    fill(&a, &b, &mut result, meter)?;
    result.shrink_to_fit();
    Ok(T::wrap(result))
}

#[derive(Clone, Copy, PartialEq)]
enum Keep {
    Present,
    Absent,
}

/// Appends those of `items` that are present in, or absent from, `others`.
fn select<T: Item>(
    items: &[T],
    others: &[T],
    keep: Keep,
    result: &mut Vec<T>,
    meter: &mut Meter,
) -> Result<()> {
    let is_short = items.len().min(others.len()) <= FEW_ITEMS;
    let mut set = Set::new();
    if !is_short {
        for other in others {
            set.insert(other, meter)?;
        }
    }
    for item in items {
        let is_present = if is_short {
            item.position_in(others, meter)?.is_some()
        } else {
            set.contains(item, meter)?
        };
        if is_present == (keep == Keep::Present) {
            result.push(item.clone());
        }
    }
    Ok(())
}

/// Items by their digest, since hashing and comparing them can fail. An item whose digest is taken
/// by another goes under the next free number.
struct Set<'a, T>(FxHashMap<u64, &'a T>);

impl<'a, T: Item> Set<'a, T> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// Whether `item` is new.
    fn insert(&mut self, item: &'a T, meter: &mut Meter) -> Result<bool> {
        let key = self.key_for(item, meter)?;
        Ok(match self.0.entry(key) {
            Entry::Occupied(_) => false,
            Entry::Vacant(vacancy) => {
                meter.allocate::<(u64, &T)>(2)?;
                vacancy.insert(item);
                true
            }
        })
    }

    fn contains(&self, item: &T, meter: &mut Meter) -> Result<bool> {
        Ok(self.0.contains_key(&self.key_for(item, meter)?))
    }

    /// Where `item` is, or would go.
    fn key_for(&self, item: &T, meter: &mut Meter) -> Result<u64> {
        let mut key = item.digest(meter)?;
        while let Some(other) = self.0.get(&key)
            && !item.equals(other, meter)?
        {
            key = key.wrapping_add(1);
        }
        Ok(key)
    }
}
