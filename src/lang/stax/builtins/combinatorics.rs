//! Subsets, orderings, partitions and products. Each counts its results before it makes any.

use std::iter::once;

use super::integers::natural;
use crate::lang::stax::array::Array;
use crate::lang::stax::compare::order;
use crate::lang::stax::number::count;
use crate::lang::stax::value::Value;
use crate::runtime::{Meter, Result};

overloads! { |machine, meter, rest|
    "|[" (a: arr) => slices(&a, a.len(), (1..=a.len()).map(|end| (0, end)), meter)?;
    "|]" (a: arr) => slices(&a, a.len(), (0..a.len()).map(|start| (start, a.len())), meter)?;
    ":e" (a: arr) => excerpts(&a, meter)?;
    ":(" (a: arr) => rotations(&a, |turn| turn, meter)?;
    ":)" (a: arr) => rotations(&a, |turn| a.len() - turn, meter)?;

    "S" (a: arr) => subsets(&a, meter)?;
    "S" (a: arr, b: int) => combinations(&a, natural(&b)?, meter)?;
    "|T" (a: arr) => permutations(&a, a.len(), meter)?;
    "|T" (a: arr, b: int) => permutations(&a, natural(&b)?.min(a.len()), meter)?;
    "|N" (a: arr) => next_permutation(a, meter)?;

    "|*" (a: arr, b: arr) => product(&[&a, &b], meter)?;
    ":2" (a: arr) => product(&[&a, &a], meter)?;
    ":$" (a: arr) => product(&Vec::from_iter(a.iter().map(Value::as_row)), meter)?;
    ":$" (a: arr, b: int) => power(&a, natural(&b)?, meter)?;
    "|^" (a: arr, b: int) => power(&a, natural(&b)?, meter)?;

    "|!" (a: int, b: int) => cuts(count(&a), count(&b), 0, meter, |from, to, _| Ok(to - from))?;
    "|!" (a: arr, b: int) => partitions(&a, count(&b), meter)?;
    ":!" (a: arr) => all_partitions(&a, meter)?;
}

/// The `total` parts of `items` that `spans` name by start and end.
fn slices(
    items: &[Value],
    total: usize,
    spans: impl Iterator<Item = (usize, usize)>,
    meter: &mut Meter,
) -> Result<Vec<Value>> {
    let mut slices = Array::room_for_rows(total, items.len() / 3, meter)?;
    for (start, end) in spans {
        slices.push(Array::copy(&items[start..end], meter)?.into());
    }
    Ok(slices)
}

fn excerpts(items: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let length = items.len();
    let spans = (0..length).flat_map(|start| (start + 1..=length).map(move |end| (start, end)));
    slices(items, binomial(length + 1, 2), spans, meter)
}

/// For each turn, `items` from the index that `start` gives on, and then those before it.
fn rotations(
    items: &[Value],
    start: impl Fn(usize) -> usize,
    meter: &mut Meter,
) -> Result<Vec<Value>> {
    let mut rotations = Array::room_for_rows(items.len(), items.len(), meter)?;
    for turn in 0..items.len() {
        let (front, back) = items.split_at(start(turn));
        rotations.push(Array::concat(&[back, front], meter)?.into());
    }
    Ok(rotations)
}

fn pick(items: &[Value], indices: &[usize], meter: &mut Meter) -> Result<Value> {
    Array::collect(indices.iter().map(|&index| items[index].clone()), meter).map(Value::from)
}

/// Every subset but the empty one, ordered by their indices as words are in a dictionary.
fn subsets(items: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let total = two_to_the(items.len()) - 1;
    let mut subsets = Array::room_for_rows(total, items.len() / 2, meter)?;
    let (mut chosen, mut next) = (Vec::new(), 0);
    while subsets.len() < total {
        if next < items.len() {
            chosen.push(next);
            subsets.push(pick(items, &chosen, meter)?);
        } else {
            next = chosen.pop().unwrap_or(0);
        }
        next += 1;
    }
    Ok(subsets)
}

fn combinations(items: &[Value], size: usize, meter: &mut Meter) -> Result<Vec<Value>> {
    by_combination(items.len(), size, size, meter, |chosen, meter| {
        pick(items, chosen, meter)
    })
}

/// Calls `make` on each combination of `size` indices below `length`. `width` is about how many
/// elements each result holds, for the meter.
fn by_combination(
    length: usize,
    size: usize,
    width: usize,
    meter: &mut Meter,
    mut make: impl FnMut(&[usize], &mut Meter) -> Result<Value>,
) -> Result<Vec<Value>> {
    let Some(slack) = length.checked_sub(size) else {
        return Ok(Vec::new());
    };
    let mut made = Array::room_for_rows(binomial(length, size), width, meter)?;
    let mut chosen = Vec::from_iter(0..size);
    loop {
        made.push(make(&chosen, meter)?);
        let Some(moved) = (0..size).rfind(|&place| chosen[place] < place + slack) else {
            return Ok(made);
        };
        let first = chosen[moved] + 1;
        chosen.splice(moved.., first..first + (size - moved));
    }
}

fn permutations(items: &[Value], size: usize, meter: &mut Meter) -> Result<Vec<Value>> {
    let total = (items.len() - size + 1..=items.len()).fold(1, usize::saturating_mul);
    let mut permutations = Array::room_for_rows(total, size, meter)?;
    let mut indices = Vec::from_iter(0..items.len());
    for _ in 0..total {
        meter.charge(items.len() / 4)?;
        permutations.push(pick(items, &indices[..size], meter)?);
        // Put the unused indices in descending order, so that the next permutation changes those
        // that are used.
        indices[size..].reverse();
        advance(&mut indices, |a, b| Ok(a < b))?;
    }
    Ok(permutations)
}

fn next_permutation(mut array: Array, meter: &mut Meter) -> Result<Array> {
    let items = array.edit(0, meter)?;
    advance(items, |a, b| Ok(order(a, b, meter)?.is_lt()))?;
    Ok(array)
}

/// Rearranges `items` into their next order, or from the last into the first.
fn advance<T>(items: &mut [T], mut less: impl FnMut(&T, &T) -> Result<bool>) -> Result<()> {
    let mut tail = items.len().saturating_sub(1);
    while tail > 0 && !less(&items[tail - 1], &items[tail])? {
        tail -= 1;
    }
    if tail > 0 {
        let mut successor = items.len() - 1;
        while successor > tail && !less(&items[tail - 1], &items[successor])? {
            successor -= 1;
        }
        items.swap(tail - 1, successor);
    }
    items[tail..].reverse();
    Ok(())
}

/// Every way to take one element from each of `factors`, the last varying fastest.
fn product(factors: &[&[Value]], meter: &mut Meter) -> Result<Vec<Value>> {
    meter.charge(factors.len())?;
    let lengths = factors.iter().map(|factor| factor.len());
    let total = lengths.fold(1, usize::saturating_mul);
    let mut tuples = Array::room_for_rows(total, factors.len(), meter)?;
    for number in 0..total {
        let mut weight = total;
        let tuple = factors.iter().map(|factor| {
            weight /= factor.len();
            factor[number / weight % factor.len()].clone()
        });
        tuples.push(Array::collect(tuple, meter)?.into());
    }
    Ok(tuples)
}

fn power(items: &[Value], exponent: usize, meter: &mut Meter) -> Result<Vec<Value>> {
    meter.allocate::<&[Value]>(exponent)?;
    product(&vec![items; exponent], meter)
}

/// Every way to cut `0..length` into `pieces` spans that are not empty. `make` turns a span into
/// a piece, and the pieces of one way hold `width` elements between them.
fn cuts<T: Into<Value>>(
    length: usize,
    pieces: usize,
    width: usize,
    meter: &mut Meter,
    make: impl Fn(usize, usize, &mut Meter) -> Result<T>,
) -> Result<Vec<Value>> {
    if length == 0 || pieces == 0 {
        return Ok(Vec::from_iter(
            (length == pieces).then(|| Array::default().into()),
        ));
    }
    let width = width.saturating_add(pieces);
    by_combination(length - 1, pieces - 1, width, meter, |gaps, meter| {
        let mut start = 0;
        let ends = gaps.iter().map(|gap| gap + 1).chain(once(length));
        let way = Array::map(ends, meter, |end, meter| {
            make(std::mem::replace(&mut start, end), end, meter)
        });
        way.map(Value::from)
    })
}

fn partitions(items: &[Value], pieces: usize, meter: &mut Meter) -> Result<Vec<Value>> {
    cuts(
        items.len(),
        pieces,
        items.len(),
        meter,
        |from, to, meter| Array::copy(&items[from..to], meter),
    )
}

fn all_partitions(items: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let total = two_to_the(items.len()) / 2;
    let mut all = Array::room_for_rows(total, 3 * items.len(), meter)?;
    for pieces in 1..=items.len() {
        all.append(&mut partitions(items, pieces, meter)?);
    }
    Ok(all)
}

/// This and `binomial` saturate at `usize::MAX`, which is past every limit.
fn two_to_the(exponent: usize) -> usize {
    2_usize.saturating_pow(exponent.min(usize::BITS as usize) as u32)
}

fn binomial(total: usize, chosen: usize) -> usize {
    let Some(others) = total.checked_sub(chosen) else {
        return 0;
    };
    let next = |ways: usize, taken: usize| {
        usize::try_from(ways as u128 * (total - taken) as u128 / (taken as u128 + 1)).ok()
    };
    let ways = (0..chosen.min(others)).try_fold(1, next);
    ways.unwrap_or(usize::MAX)
}
