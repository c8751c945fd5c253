//! Tests and sorting.

use std::cmp::Ordering;

use crate::lang::ostrich::compare;
use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Int, Meter, Result, sort};

#[inline]
pub fn not(_: &mut Machine, a: &Value) -> Result<Value> {
    Ok((!a.is_true()).into())
}

#[inline]
pub fn equal(machine: &mut Machine, a: &Value, b: &Value) -> Result<Value> {
    compare::equal(a, b, &mut machine.host.meter).map(Value::from)
}

#[inline]
pub fn less(machine: &mut Machine, a: &Value, b: &Value) -> Result<Value> {
    is_less(a, b, &mut machine.host.meter).map(Value::from)
}

#[inline]
pub fn greater(machine: &mut Machine, a: &Value, b: &Value) -> Result<Value> {
    less(machine, b, a)
}

#[inline]
fn is_less(a: &Value, b: &Value, meter: &mut Meter) -> Result<bool> {
    Ok(compare::order(a, b, meter)? == Some(Ordering::Less))
}

pub fn sort_string(machine: &mut Machine, a: &[char]) -> Result<Value> {
    let mut sorted = char::reserve(a.len(), &mut machine.host.meter)?;
    machine.host.meter.charge(a.len())?;
    sorted.extend(a);
    sorted.sort_unstable();
    Ok(char::wrap(sorted))
}

pub fn sort_array(machine: &mut Machine, a: &[Value]) -> Result<Value> {
    sorted_by(a, a, &mut machine.host.meter)
}

/// The array of `items` in the order of their `keys`; those with equal keys keep their order.
pub fn sorted_by<T: Item>(items: &[T], keys: &[Value], meter: &mut Meter) -> Result<Value> {
    let mut sorted = Value::reserve(items.len(), meter)?;
    let small_key = |(index, key): (usize, &Value)| match key {
        Value::Int(Int::Small(key)) => Some((*key, index)),
        _ => None,
    };
    let small_keys: Option<Vec<_>> = keys.iter().enumerate().map(small_key).collect();
    if let Some(mut keyed) = small_keys {
        meter.charge(2 * keyed.len())?;
        keyed.sort_unstable();
        sorted.extend(keyed.iter().map(|&(_, index)| items[index].to_value()));
    } else {
        let order = sort::stable_order(keys.len(), |a, b| {
            meter.step()?;
            is_less(&keys[a], &keys[b], meter)
        })?;
        sorted.extend(order.iter().map(|&index| items[index].to_value()));
    }
    Ok(Value::array(sorted))
}
