//! Making, joining, cutting and rearranging arrays.

use std::iter::repeat_n;

use super::grids::product_or_join;
use super::integers::{natural, quotient};
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::machine::{Flow, Stop};
use crate::lang::stax::number::{self, count, magnitude, wrapped};
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::{Fault, Int, Meter, Result};

overloads! { |machine, meter, rest|
    "z" () => Array::room(0, meter)?;
    "]" (a: any) => Array::collect([a], meter)?;
    "%" (a: arr) => a.len();
    "r" (a: int) => range(Int::ZERO, &a, &Int::ONE, meter)?;
    "R" (a: int) => range(Int::ONE, &a.add(&Int::ONE, meter)?, &Int::ONE, meter)?;
    ":r" (a: int) => range(a.abs().neg(), &a.abs().add(&Int::ONE, meter)?, &Int::ONE, meter)?;
    "|r" (a: int, b: int) => range(a, &b, &Int::ONE, meter)?;
    "|r" (a: int, b: arr) => range(a, &b.len().into(), &Int::ONE, meter)?;
    "|r" (a: arr, b: int) => range(a.len().into(), &b, &Int::ONE, meter)?;
    "|r" (a: arr, b: arr) => range(a.len().into(), &b.len().into(), &Int::ONE, meter)?;
    "|R" (a: int, b: int, stride: int) => range(a, &b, &stride, meter)?;

    "+" (a: arr, b: arr) => append(a, &b, meter)?;
    "+" (a: arr, b: num) => append(a, &[b], meter)?;
    "+" (a: arr, b: block) => append(a, &[b.into()], meter)?;
    "+" (a: num, b: arr) => prepend(a, b, meter)?;
    "+" (a: block, b: arr) => prepend(a.into(), b, meter)?;
    "*" (a: arr, b: int) => repeat(a, &b, meter)?;
    "*" (a: int, b: arr) => repeat(b, &a, meter)?;
    "*" (a: arr, b: arr) => product_or_join(&a, &b, meter)?;
    ":m" (a: arr, b: int) => cycle(&a, count(&b), meter)?;
    "|*" (a: arr, b: int) => repeat_elements(&a, &[b.into()], meter)?;
    ":B" (a: arr, b: arr) => repeat_elements(&a, &b, meter)?;
    "r" (a: arr) => reverse(a, meter)?;
    ":m" (a: arr) => Array::collect(a.iter().chain(a.iter().rev()).cloned(), meter)?;
    "|p" (a: arr) => Array::collect(a.iter().chain(a.iter().rev().skip(1)).cloned(), meter)?;
    "|(" (a: arr) => rotate_left(a, &Int::ONE, meter)?;
    "|(" (a: arr, b: int) => rotate_left(a, &b, meter)?;
    "|)" (a: arr) => rotate_left(a, &Int::Small(-1), meter)?;
    "|)" (a: arr, b: int) => rotate_left(a, &b.neg(), meter)?;

    "h" (a: arr) => a.first().cloned().ok_or(Stop::Return)?;
    "H" (a: arr) => a.last().cloned().ok_or(Stop::Return)?;
    ":E" (a: arr) => ends(&a, meter)?;
    "D" (a: arr) => drop_first(a, &Int::ONE, meter)?;
    "B" (a: arr) => take_first(a, meter)?;
    "N" (a: arr) => take_last(a, meter)?;
    "t" (a: arr, b: int) => drop_first(a, &b, meter)?;
    "T" (a: arr, b: int) => drop_last(a, &b, meter)?;
    "(" (a: arr, b: int) => pad_right(a, &b, meter)?;
    "(" (a: int, b: arr) => pad_right(b, &a, meter)?;
    "(" (a: int, b: int) => pad_right(text::string(&a.into(), meter)?, &b, meter)?;
    "(" (a: arr, b: arr) => overwrite_start(&a, &b, meter)?;
    ")" (a: arr, b: int) => pad_left(a, &b, meter)?;
    ")" (a: int, b: arr) => pad_left(b, &a, meter)?;
    ")" (a: int, b: int) => pad_left(text::string(&a.into(), meter)?, &b, meter)?;
    ")" (a: arr, b: arr) => overwrite_end(&a, &b, meter)?;

    "%" (a: arr, b: int) => split_at(&a, &b, meter)?;
    ":/" (a: arr, b: int) => split_at(&a, &b, meter)?;
    ":/" (a: int, b: arr) => split_at(&b, &a, meter)?;
    "/" (a: arr, b: int) => by_group(a, &b, meter, Array::copy)?;
    "::" (a: arr, b: int) => by_group(a, &b, meter, |group, _| Ok(group[0].clone()))?;
    "|/" (a: arr, b: arr) => group_by_sizes(&a, &b, meter)?;
    "M" (a: arr, b: int) => divide_evenly(&a, count(&b), meter)?;
    "B" (a: arr, b: int) => windows(&a, natural(&b)?, meter)?;
}

/// From `start` up to `end`, which is left out.
fn range(start: Int, end: &Int, stride: &Int, meter: &mut Meter) -> Result<Vec<Value>> {
    if start > *end || count(stride) == 0 {
        return Err(Fault::new("a range cannot run backwards or stand still"));
    }
    let length = magnitude(&quotient(&start.sub(end, meter)?, stride, meter)?);
    let (mut items, mut next) = (Array::room(length, meter)?, start);
    for _ in 0..length {
        let after = next.add(stride, meter)?;
        items.push(std::mem::replace(&mut next, after).into());
    }
    Ok(items)
}

pub(super) fn append(mut array: Array, more: &[Value], meter: &mut Meter) -> Result<Array> {
    array.edit(more.len(), meter)?.extend_from_slice(more);
    Ok(array)
}

pub(super) fn prepend(item: Value, array: Array, meter: &mut Meter) -> Result<Array> {
    array.changed(1, meter, |items| items.insert(0, item))
}

fn reverse(array: Array, meter: &mut Meter) -> Result<Array> {
    array.changed(0, meter, |items| items.reverse())
}

/// `array` as it is, or backwards if `count` is negative.
fn directed(array: Array, count: &Int, meter: &mut Meter) -> Result<Array> {
    if count.is_negative() {
        return reverse(array, meter);
    }
    Ok(array)
}

pub(super) fn repeat(array: Array, times: &Int, meter: &mut Meter) -> Result<Array> {
    let length = array.len().saturating_mul(magnitude(times));
    cycle(&directed(array, times, meter)?, length, meter)
}

fn cycle(items: &[Value], length: usize, meter: &mut Meter) -> Result<Array> {
    if items.is_empty() && length > 0 {
        return Err(empty());
    }
    let mut cycled = Array::room(length, meter)?;
    cycled.extend(items.iter().cycle().take(length).cloned());
    Ok(cycled.into())
}

fn repeat_elements(items: &[Value], counts: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let mut repeated = Array::room(items.len(), meter)?;
    for (item, times) in items.iter().zip(counts.iter().cycle()) {
        let times = magnitude(times.as_int()?);
        meter.grow::<Value>(repeated.len(), times)?;
        repeated.extend(repeat_n(item.clone(), times));
    }
    Ok(repeated)
}

fn rotate_left(array: Array, places: &Int, meter: &mut Meter) -> Result<Array> {
    let places = wrapped(places, array.len().max(1), meter)?;
    array.changed(0, meter, |items| items.rotate_left(places))
}

fn ends(items: &[Value], meter: &mut Meter) -> Flow<Array> {
    let (first, last) = items.first().zip(items.last()).ok_or(Stop::Halt)?;
    Ok(Array::collect([first.clone(), last.clone()], meter)?)
}

fn take_first(array: Array, meter: &mut Meter) -> Result<(Array, Option<Value>)> {
    let first = array.first().cloned();
    Ok((drop_first(array, &Int::ONE, meter)?, first))
}

fn take_last(mut array: Array, meter: &mut Meter) -> Result<(Array, Option<Value>)> {
    let last = array.edit(0, meter)?.pop();
    Ok((array, last))
}

/// The length of `array` without `dropped` elements, or with more if that is negative.
fn shortened(array: &[Value], dropped: &Int) -> usize {
    if dropped.is_negative() {
        return array.len().saturating_add(magnitude(dropped));
    }
    array.len().saturating_sub(count(dropped))
}

fn drop_first(array: Array, dropped: &Int, meter: &mut Meter) -> Result<Array> {
    let length = shortened(&array, dropped);
    keep_last(array, length, Value::ZERO, meter)
}

fn drop_last(array: Array, dropped: &Int, meter: &mut Meter) -> Result<Array> {
    let length = shortened(&array, dropped);
    keep_first(array, length, Value::ZERO, meter)
}

/// A length or a place in `array`, counted from its end if it is negative.
fn measured(array: &[Value], length: &Int) -> usize {
    if length.is_negative() {
        return array.len().saturating_sub(magnitude(length));
    }
    count(length)
}

fn pad_right(array: Array, length: &Int, meter: &mut Meter) -> Result<Array> {
    let length = measured(&array, length);
    keep_first(array, length, Value::ZERO, meter)
}

fn pad_left(array: Array, length: &Int, meter: &mut Meter) -> Result<Array> {
    let length = measured(&array, length);
    keep_last(array, length, Value::ZERO, meter)
}

/// The first `length` elements, with `fill` after them where there are too few.
pub(super) fn keep_first(
    mut array: Array,
    length: usize,
    fill: Value,
    meter: &mut Meter,
) -> Result<Array> {
    if length < array.len() / 2 {
        return Array::copy(&array[..length], meter);
    }
    let missing = length.saturating_sub(array.len());
    array.edit(missing, meter)?.resize(length, fill);
    Ok(array)
}

/// The last `length` elements, with `fill` before them where there are too few.
pub(super) fn keep_last(
    array: Array,
    length: usize,
    fill: Value,
    meter: &mut Meter,
) -> Result<Array> {
    let surplus = array.len().saturating_sub(length);
    if length < surplus {
        return Array::copy(&array[surplus..], meter);
    }
    let missing = length.saturating_sub(array.len());
    array.changed(missing, meter, |items| {
        items.splice(..surplus, repeat_n(fill, missing));
    })
}

fn overwrite_start(new: &[Value], old: &[Value], meter: &mut Meter) -> Result<Array> {
    let shared = new.len().min(old.len());
    Array::concat(&[&new[..shared], &old[shared..]], meter)
}

fn overwrite_end(new: &[Value], old: &[Value], meter: &mut Meter) -> Result<Array> {
    let shared = new.len().min(old.len());
    let parts = [&old[..old.len() - shared], &new[new.len() - shared..]];
    Array::concat(&parts, meter)
}

fn split_at(items: &[Value], place: &Int, meter: &mut Meter) -> Result<(Array, Array)> {
    let (front, back) = items.split_at(measured(items, place).min(items.len()));
    Ok((Array::copy(front, meter)?, Array::copy(back, meter)?))
}

/// What `make` gives for each group of `size` elements.
fn by_group<T: Into<Value>>(
    array: Array,
    size: &Int,
    meter: &mut Meter,
    make: impl FnMut(&[Value], &mut Meter) -> Result<T>,
) -> Result<Array> {
    if size.is_zero() {
        return Ok(Array::default());
    }
    let array = directed(array, size, meter)?;
    Array::map(array.chunks(magnitude(size)), meter, make)
}

fn group_by_sizes(mut rest: &[Value], sizes: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let (mut groups, mut sizes) = (Vec::new(), sizes.iter().cycle());
    while !rest.is_empty() {
        let size = natural(&number::floor(sizes.next().ok_or_else(empty)?, meter)?)?;
        let (group, later) = rest.split_at(size.min(rest.len()));
        array::push(&mut groups, Array::copy(group, meter)?, meter)?;
        rest = later;
    }
    Ok(groups)
}

fn divide_evenly(mut rest: &[Value], parts: usize, meter: &mut Meter) -> Result<Array> {
    Array::map((0..parts).rev(), meter, |later_parts, meter| {
        let (part, later) = rest.split_at(rest.len().div_ceil(later_parts + 1));
        rest = later;
        Array::copy(part, meter)
    })
}

fn windows(items: &[Value], size: usize, meter: &mut Meter) -> Result<Array> {
    let starts = 0..(items.len() + 1).saturating_sub(size);
    Array::map(starts, meter, |start, meter| {
        Array::copy(&items[start..start + size], meter)
    })
}

#[cold]
pub(super) fn empty() -> Fault {
    Fault::new("the array must not be empty")
}
