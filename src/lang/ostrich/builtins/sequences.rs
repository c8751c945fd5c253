//! Building, indexing and slicing strings and arrays.

use std::borrow::Cow;

use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::number::magnitude;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Int, Meter, Result};

pub fn range(machine: &mut Machine, end: &Int) -> Result<Value> {
    let mut items = Value::reserve(count(end), &mut machine.host.meter)?;
    items.extend((0..end.saturated()).map(Value::from));
    Ok(Value::array(items))
}

#[inline]
pub fn length<T: Item>(_: &mut Machine, a: &[T]) -> Result<Value> {
    Ok(a.len().into())
}

pub fn repeat<T: Item>(machine: &mut Machine, a: &[T], times: &Int) -> Result<Value> {
    let length = a.len().saturating_mul(count(times));
    let mut items = T::reserve(length, &mut machine.host.meter)?;
    while items.len() < length {
        items.extend_from_slice(a);
    }
    Ok(T::wrap(items))
}

pub fn every_nth<T: Item>(machine: &mut Machine, a: &[T], step: &Int) -> Result<Value> {
    if step.is_zero() {
        return Err(Fault::new("the step is zero"));
    }
    let stride = magnitude(step);
    let mut items = T::reserve(a.len().div_ceil(stride), &mut machine.host.meter)?;
    if step.is_negative() {
        items.extend(a.iter().rev().step_by(stride).cloned());
    } else {
        items.extend(a.iter().step_by(stride).cloned());
    }
    Ok(T::wrap(items))
}

pub fn first<T: Item>(_: &mut Machine, a: &[T]) -> Result<Value> {
    a.first().map(T::to_value).ok_or_else(empty)
}

pub fn last<T: Item>(_: &mut Machine, a: &[T]) -> Result<Value> {
    a.last().map(T::to_value).ok_or_else(empty)
}

pub fn detach_first<T: Item>(machine: &mut Machine, a: &mut Value) -> Result<(Value, Value)> {
    let items = T::of(a).unwrap_or_default();
    let first = first(machine, items)?;
    machine.host.meter.allocate::<T>(items.len())?;
    let rest = T::edit(a, 0, &mut machine.host.meter, |items| drop(items.remove(0)))?;
    Ok((rest, first))
}

pub fn detach_last<T: Item>(machine: &mut Machine, a: &mut Value) -> Result<(Value, Value)> {
    let last = last(machine, T::of(a).unwrap_or_default())?;
    let rest = T::edit(a, 0, &mut machine.host.meter, |items| drop(items.pop()))?;
    Ok((rest, last))
}

#[inline]
pub fn item_at<T: Item>(_: &mut Machine, a: &[T], index: &Int) -> Result<Value> {
    let item = from_start(index, a.len()).and_then(|index| a.get(index));
    item.map(T::to_value).ok_or_else(|| out_of_range(a.len()))
}

pub fn before<T: Item>(machine: &mut Machine, a: &[T], index: &Int) -> Result<Value> {
    T::copy(cut(a, index).0, &mut machine.host.meter)
}

pub fn onward<T: Item>(machine: &mut Machine, a: &[T], index: &Int) -> Result<Value> {
    T::copy(cut(a, index).1, &mut machine.host.meter)
}

pub fn source_before(machine: &mut Machine, source: &[char], index: &Int) -> Result<Value> {
    Value::block(cut(source, index).0, &mut machine.host.meter)
}

pub fn source_onward(machine: &mut Machine, source: &[char], index: &Int) -> Result<Value> {
    Value::block(cut(source, index).1, &mut machine.host.meter)
}

pub fn set<T: Item>(machine: &mut Machine, a: &mut Value, index: &Int, b: &Value) -> Result<Value> {
    let meter = &mut machine.host.meter;
    let length = T::of(a).map_or(0, <[T]>::len);
    let index = from_start(index, length).ok_or_else(|| out_of_range(length))?;
    let inserted = T::coerce(b, meter)?;
    if inserted.len() != 1 {
        // What follows the item has to move.
        meter.allocate::<T>(length.saturating_sub(index))?;
    }
    let extra = index.saturating_sub(length).saturating_add(inserted.len());
    T::edit(a, extra, meter, |items| {
        if index >= length {
            items.resize(index, T::FILLER);
        }
        let replaced = index..items.len().min(index + 1);
        items.splice(replaced, inserted.iter().cloned());
    })
}

pub fn flatten(machine: &mut Machine, a: &[Value]) -> Result<Value> {
    let mut leaves = Value::reserve(0, &mut machine.host.meter)?;
    gather_leaves(a, &mut leaves, &mut machine.host.meter)?;
    Ok(Value::array(leaves))
}

fn gather_leaves(items: &[Value], leaves: &mut Vec<Value>, meter: &mut Meter) -> Result<()> {
    meter.grow::<Value>(leaves.len(), items.len())?;
    for item in items {
        match Value::of(item) {
            Some(inner) => meter.nested(|meter| gather_leaves(inner, leaves, meter))?,
            None => leaves.push(item.clone()),
        }
    }
    Ok(())
}

pub fn transpose(machine: &mut Machine, rows: &[Value]) -> Result<Value> {
    let meter = &mut machine.host.meter;
    meter.charge(rows.len())?;
    let strings: Option<Vec<&[char]>> = rows.iter().map(string_chars).collect();
    if let Some(strings) = strings {
        return columns(&strings, meter);
    }
    let mut arrays = Vec::with_capacity(rows.len());
    for row in rows {
        arrays.push(match (Value::of(row), string_chars(row)) {
            (Some(items), _) => Cow::Borrowed(items),
            (_, Some(chars)) => {
                meter.allocate::<Value>(chars.len())?;
                chars.iter().map(char::to_value).collect()
            }
            _ => return Err(Fault::new("each row must be an array or a string")),
        });
    }
    columns(&arrays, meter)
}

fn columns<T: Item>(rows: &[impl AsRef<[T]>], meter: &mut Meter) -> Result<Value> {
    let width = rows.iter().map(|row| row.as_ref().len()).min().unwrap_or(0);
    let mut columns = Value::reserve(width, meter)?;
    for index in 0..width {
        let mut column = T::reserve(rows.len(), meter)?;
        column.extend(rows.iter().map(|row| row.as_ref()[index].clone()));
        columns.push(T::wrap(column));
    }
    Ok(Value::array(columns))
}

fn string_chars(value: &Value) -> Option<&[char]> {
    match value {
        Value::Block(_) => None,
        _ => value.as_chars(),
    }
}

/// A negative count is as good as none.
fn count(int: &Int) -> usize {
    if int.is_negative() { 0 } else { magnitude(int) }
}

/// A negative index counts from the end; `None` if that is before the start.
#[inline]
fn from_start(index: &Int, length: usize) -> Option<usize> {
    if index.is_negative() {
        length.checked_sub(magnitude(index))
    } else {
        Some(magnitude(index))
    }
}

/// The items before `index` and those from it on, with the index clamped.
fn cut<'a, T>(items: &'a [T], index: &Int) -> (&'a [T], &'a [T]) {
    let index = from_start(index, items.len()).unwrap_or(0);
    items.split_at(index.min(items.len()))
}

#[cold]
fn empty() -> Fault {
    Fault::new("it is empty")
}

#[cold]
fn out_of_range(length: usize) -> Fault {
    Fault::new(format!("the index is out of range for length {length}"))
}
