//! Reading and writing elements by index, and finding the index of an element.

use std::iter::repeat_n;
use std::mem;

use super::overload::Operands;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::compare::{equal, equal_rows, find, position};
use crate::lang::stax::machine::{Flow, Machine, Stop};
use crate::lang::stax::number::{count, floor, magnitude, wrapped};
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::{Int, Meter, Result};

overloads! { |machine, meter, rest|
    "@" (a: arr, b: int) => element(&a, &b, meter)?;
    "@" (a: int, b: arr) => element(&b, &a, meter)?;
    "@" [arr int int] => follow_path(machine)?;
    "@" (a: arr, b: arr) => elements(&a, &b, meter)?;
    "&" [arr int any] => assign_along_path(machine)?;
    "&" [arr int block] => assign_along_path(machine)?;
    "&" (a: arr, b: arr, c: any) => assign(a, &b, &c, machine)?;
    "&" (a: arr, b: arr, c: block) => assign(a, &b, &c.into(), machine)?;
    "|%" (a: arr, b: int, c: arr) => embed(a, &b, &c, meter)?;
    "|@" (a: arr, b: int) => remove(a, &b, meter)?;
    "|@" (a: arr, b: int, c: any) => insert(a, &b, c, meter)?;
    ":@" (a: arr, b: int) => extract(a, &b, meter)?;

    "I" (a: arr, b: num) => index_or_minus_one(position(&a, &b, meter)?);
    "I" (a: num, b: arr) => index_or_minus_one(position(&b, &a, meter)?);
    "I" (a: arr, b: arr) => index_or_minus_one(find(&a, &b, meter)?);
    "|~" (a: arr, b: arr) => all_places(&a, &b, meter)?.pop().unwrap_or(Value::small(-1));
    "|I" (a: arr, b: num) => all_places(&a, &[b], meter)?;
    "|I" (a: arr, b: arr) => all_places(&as_text(&a, meter)?, &as_text(&b, meter)?, meter)?;
    ":I" (a: arr, b: arr) => first_places(&a, &b, meter)?;
    ":[" (a: arr, b: arr) => equal_rows(&a[..b.len().min(a.len())], &b, meter)?;
    ":]" (a: arr, b: arr) => equal_rows(&a[a.len().saturating_sub(b.len())..], &b, meter)?;
    ":/" (a: arr, b: arr) => split_once(&a, &b, meter)?;
    ":=" (a: arr, b: arr) => comparing_places(&a, &b, true, meter)?;
    ":\\" (a: arr, b: arr) => comparing_places(&a, &b, false, meter)?;
    "|0" (a: arr) => index_or_minus_one(first_with_truth(&a, false, meter)?);
    "|1" (a: arr) => index_or_minus_one(first_with_truth(&a, true, meter)?);
    ":0" (a: arr) => places_with_truth(&a, false, meter)?;
    ":1" (a: arr) => places_with_truth(&a, true, meter)?;
    ":F" (a: arr) => places_with_truth(&a, false, meter)?;
    ":T" (a: arr) => places_with_truth(&a, true, meter)?;
}

/// An empty array has nothing to give, which ends the program as an empty stack does.
fn element(items: &[Value], index: &Int, meter: &mut Meter) -> Flow<Value> {
    if items.is_empty() {
        return Err(Stop::Halt);
    }
    Ok(items[wrapped(index, items.len(), meter)?].clone())
}

fn elements(items: &[Value], indices: &[Value], meter: &mut Meter) -> Flow<Vec<Value>> {
    let mut chosen = Array::room(indices.len(), meter)?;
    for index in indices {
        chosen.push(element(items, &floor(index, meter)?, meter)?);
    }
    Ok(chosen)
}

/// Pops every integer on top, and the array beneath them.
fn pop_path(machine: &mut Machine) -> Flow<(Array, Vec<Value>)> {
    let mut path = Vec::new();
    while let Value::Int(_) = machine.peek()? {
        path.push(machine.pop()?);
    }
    path.reverse();
    Ok((Operands(machine).arr()?, path))
}

fn follow_path(machine: &mut Machine) -> Flow<Value> {
    let (array, path) = pop_path(machine)?;
    path.iter().try_fold(array.into(), |row, index| match row {
        Value::Arr(row) => element(&row, index.as_int()?, machine.meter()),
        other => Err(other.is_not("an array").into()),
    })
}

fn assign_along_path(machine: &mut Machine) -> Flow<Array> {
    let new = machine.pop()?;
    let (array, path) = pop_path(machine)?;
    assign(array, &[path.into()], &new, machine)
}

/// Puts `new` at each of `places`, an index or a path each. A block maps the old element instead.
fn assign(mut array: Array, places: &[Value], new: &Value, machine: &mut Machine) -> Flow<Array> {
    machine.meter().charge(places.len())?;
    for place in places {
        let Some((last, path)) = place.as_row().split_last() else {
            continue;
        };
        let meter = machine.meter();
        let mut row = &mut array;
        meter.charge(path.len())?;
        for index in path {
            row = as_row_mut(slot(row, index, &Array::default().into(), meter)?.1);
        }
        let (index, element) = slot(row, last, &Value::ZERO, meter)?;
        let assigned = match new {
            Value::Block(block) => machine.in_frame(|it| it.apply(index, element, block.body()))?,
            plain => Some(plain.clone()),
        };
        if let Some(assigned) = assigned {
            *element = assigned;
        }
    }
    Ok(array)
}

/// The element at `index` and its place, once `row` has been padded with `fill` to have one.
fn slot<'a>(
    row: &'a mut Array,
    index: &Value,
    fill: &Value,
    meter: &mut Meter,
) -> Result<(usize, &'a mut Value)> {
    let place = reach(row, &floor(index, meter)?, 1, fill, meter)?;
    meter.step()?;
    Ok((place, &mut row.edit(0, meter)?[place]))
}

/// Makes a row of one out of anything but an array.
pub(super) fn as_row_mut(value: &mut Value) -> &mut Array {
    match value {
        Value::Arr(row) => row,
        other => {
            *other = vec![mem::replace(other, Value::ZERO)].into();
            as_row_mut(other)
        }
    }
}

/// Pads `row` with `fill`, at either end, until it has `length` elements from `index` on. A
/// negative `index` counts from the end. Gives the place that it stands for after the padding.
pub(super) fn reach(
    row: &mut Array,
    index: &Int,
    length: usize,
    fill: &Value,
    meter: &mut Meter,
) -> Result<usize> {
    let mut place = count(index);
    if index.is_negative() {
        if let missing @ 1.. = magnitude(index).saturating_sub(row.len()) {
            meter.charge(row.len())?;
            let padding = repeat_n(fill.clone(), missing);
            row.edit(missing, meter)?.splice(..0, padding);
        }
        place = row.len() - magnitude(index);
    }
    if let missing @ 1.. = place.saturating_add(length).saturating_sub(row.len()) {
        let padding = repeat_n(fill.clone(), missing);
        row.edit(missing, meter)?.extend(padding);
    }
    Ok(place)
}

/// Writes `patch` over `row` from `index` on.
pub(super) fn overwrite(
    row: &mut Array,
    index: &Int,
    patch: &[Value],
    meter: &mut Meter,
) -> Result<()> {
    if !patch.is_empty() {
        meter.charge(patch.len())?;
        let place = reach(row, index, patch.len(), &Value::ZERO, meter)?;
        row.edit(0, meter)?[place..place + patch.len()].clone_from_slice(patch);
    }
    Ok(())
}

fn embed(mut array: Array, index: &Int, patch: &[Value], meter: &mut Meter) -> Result<Array> {
    overwrite(&mut array, index, patch, meter).map(|()| array)
}

fn insert(mut array: Array, index: &Int, item: Value, meter: &mut Meter) -> Result<Array> {
    let place = reach(&mut array, index, 0, &Value::ZERO, meter)?;
    array.changed(1, meter, |items| items.insert(place, item))
}

fn remove(array: Array, index: &Int, meter: &mut Meter) -> Flow<Array> {
    let length = array.len() as i64;
    if !(-length..length).contains(&index.saturated()) {
        return Ok(array);
    }
    Ok(extract(array, index, meter)?.0)
}

fn extract(array: Array, index: &Int, meter: &mut Meter) -> Flow<(Array, Value)> {
    let item = element(&array, index, meter)?;
    let place = wrapped(index, array.len(), meter)?;
    let rest = array.changed(0, meter, |items| drop(items.remove(place)))?;
    Ok((rest, item))
}

pub(super) fn index_or_minus_one(index: Option<usize>) -> Value {
    index.map_or(Value::small(-1), Value::from)
}

/// The indices below `length` that pass `test`.
pub(super) fn places_where(
    length: usize,
    meter: &mut Meter,
    mut test: impl FnMut(usize, &mut Meter) -> Result<bool>,
) -> Result<Vec<Value>> {
    meter.charge(length)?;
    let mut places = Vec::new();
    for index in 0..length {
        if test(index, meter)? {
            array::push(&mut places, index, meter)?;
        }
    }
    Ok(places)
}

/// Where `needle` stands in `items`, overlapping places included.
fn all_places(items: &[Value], needle: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let starts = (items.len() + 1).saturating_sub(needle.len());
    places_where(starts, meter, |start, meter| {
        equal_rows(&items[start..start + needle.len()], needle, meter)
    })
}

fn as_text(items: &[Value], meter: &mut Meter) -> Result<Array> {
    Array::of_text(&text::of(items, meter)?, meter)
}

/// Among numbers, an array is looked for as a substring; otherwise as an element.
fn first_places(items: &[Value], wanted: &[Value], meter: &mut Meter) -> Result<Array> {
    meter.charge(items.len())?;
    let flat = !items.iter().any(Value::is_array);
    Array::map(wanted, meter, |wanted, meter| {
        Ok(index_or_minus_one(if flat {
            find(items, wanted.as_row(), meter)?
        } else {
            position(items, wanted, meter)?
        }))
    })
}

fn split_once(items: &[Value], separator: &[Value], meter: &mut Meter) -> Result<(Array, Array)> {
    let (before, after) = match find(items, separator, meter)? {
        Some(place) => (&items[..place], &items[place + separator.len()..]),
        None => (items, &[][..]),
    };
    Ok((Array::copy(before, meter)?, Array::copy(after, meter)?))
}

fn comparing_places(a: &[Value], b: &[Value], same: bool, meter: &mut Meter) -> Result<Vec<Value>> {
    places_where(a.len().min(b.len()), meter, |index, meter| {
        Ok(equal(&a[index], &b[index], meter)? == same)
    })
}

pub(super) fn first_with_truth(
    items: &[Value],
    truth: bool,
    meter: &mut Meter,
) -> Result<Option<usize>> {
    let place = items.iter().position(|item| item.is_truthy() == truth);
    meter.charge(place.unwrap_or(items.len()))?;
    Ok(place)
}

pub(super) fn places_with_truth(
    items: &[Value],
    truth: bool,
    meter: &mut Meter,
) -> Result<Vec<Value>> {
    places_where(items.len(), meter, |index, _| {
        Ok(items[index].is_truthy() == truth)
    })
}
