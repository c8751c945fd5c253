//! Searching, splitting and joining.

use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::number::magnitude;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Int, Meter, Result};

pub fn index_of_element(machine: &mut Machine, a: &[Value], b: &Value) -> Result<Value> {
    b.position_in(a, &mut machine.host.meter).map(index_value)
}

pub fn index_of_text(machine: &mut Machine, a: &[char], b: &Value) -> Result<Value> {
    let meter = &mut machine.host.meter;
    let b = char::coerce(b, meter)?;
    Needle::new(&b, meter)?.find(a, meter).map(index_value)
}

fn index_value(index: Option<usize>) -> Value {
    index.map_or(Value::from(-1_i64), Value::from)
}

pub fn chunks<T: Item>(machine: &mut Machine, a: &[T], length: &Int) -> Result<Value> {
    if length.saturated() < 1 {
        return Err(Fault::new("the length must be positive"));
    }
    let meter = &mut machine.host.meter;
    let chunks = a.chunks(magnitude(length));
    let mut pieces = Value::reserve(chunks.len(), meter)?;
    for chunk in chunks {
        pieces.push(T::copy(chunk, meter)?);
    }
    Ok(Value::array(pieces))
}

pub fn split<T: Item>(machine: &mut Machine, a: &[T], separator: &[T]) -> Result<Value> {
    split_keeping(machine, a, separator, |_| true)
}

pub fn split_non_empty<T: Item>(machine: &mut Machine, a: &[T], separator: &[T]) -> Result<Value> {
    split_keeping(machine, a, separator, |piece| !piece.is_empty())
}

fn split_keeping<T: Item>(
    machine: &mut Machine,
    mut rest: &[T],
    separator: &[T],
    keep: fn(&[T]) -> bool,
) -> Result<Value> {
    if separator.is_empty() {
        return chunks(machine, rest, &Int::ONE);
    }
    let meter = &mut machine.host.meter;
    let needle = Needle::new(separator, meter)?;
    let mut pieces = Value::reserve(0, meter)?;
    loop {
        let found = needle.find(rest, meter)?;
        let piece = &rest[..found.unwrap_or(rest.len())];
        meter.grow::<Value>(pieces.len(), 1)?;
        if keep(piece) {
            pieces.push(T::copy(piece, meter)?);
        }
        match found {
            Some(at) => rest = &rest[at + separator.len()..],
            None => return Ok(Value::array(pieces)),
        }
    }
}

pub fn join(machine: &mut Machine, a: &[Value], separator: &[char]) -> Result<Value> {
    let meter = &mut machine.host.meter;
    meter.charge(a.len())?;
    let mut joined = char::reserve(a.len(), meter)?;
    for (index, element) in a.iter().enumerate() {
        let separator = if index == 0 { &[] } else { separator };
        let text = char::coerce(element, meter)?;
        meter.grow::<char>(joined.len(), separator.len() + text.len())?;
        joined.extend_from_slice(separator);
        joined.extend_from_slice(&text);
    }
    Ok(char::wrap(joined))
}

pub fn interleave<T: Item>(machine: &mut Machine, a: &[T], separator: &[T]) -> Result<Value> {
    let gaps = a.len().saturating_sub(1);
    let length = gaps.saturating_mul(separator.len()).saturating_add(a.len());
    let mut joined = T::reserve(length, &mut machine.host.meter)?;
    for (index, item) in a.iter().enumerate() {
        if index > 0 {
            joined.extend_from_slice(separator);
        }
        joined.push(item.clone());
    }
    Ok(T::wrap(joined))
}

/// A sequence to look for in linear time, by the method of Knuth, Morris and Pratt.
struct Needle<'a, T> {
    items: &'a [T],
    /// At `n`: the length of the longest start of `items` that also ends `items[1..n + 2]`.
    borders: Vec<usize>,
}

impl<'a, T: Item> Needle<'a, T> {
    fn new(items: &'a [T], meter: &mut Meter) -> Result<Self> {
        meter.allocate::<usize>(items.len())?;
        let borders = Vec::new();
        let mut needle = Self { items, borders };
        let mut matched = 0;
        for item in items.iter().skip(1) {
            matched = needle.advance(matched, item, meter)?;
            needle.borders.push(matched);
        }
        Ok(needle)
    }

    /// Where the needle first starts in `haystack`.
    fn find(&self, haystack: &[T], meter: &mut Meter) -> Result<Option<usize>> {
        let (mut matched, mut read) = (0, 0);
        while matched < self.items.len() && read < haystack.len() {
            matched = self.advance(matched, &haystack[read], meter)?;
            read += 1;
        }
        meter.allocate::<T>(read)?;
        Ok((matched == self.items.len()).then(|| read - matched))
    }

    /// How much of the needle is matched once `next` follows `matched` items of it.
    #[inline]
    fn advance(&self, mut matched: usize, next: &T, meter: &mut Meter) -> Result<usize> {
        while !self.items[matched].equals(next, meter)? {
            matched = match matched {
                0 => return Ok(0),
                1 => 0,
                _ => self.borders[matched - 2],
            };
        }
        Ok(matched + 1)
    }
}
