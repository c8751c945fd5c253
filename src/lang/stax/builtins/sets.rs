//! Arrays as sets and multisets: removing, counting and translating elements, and runs of them.

use super::arrays::append;
use super::indexing::places_where;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::compare::{equal, position};
use crate::lang::stax::keys::{Keys, integer_depth, same_key, tally};
use crate::lang::stax::value::Value;
use crate::runtime::{Meter, Result};

type Equality = fn(&Value, &Value, &mut Meter) -> Result<bool>;

overloads! { |machine, meter, rest|
    "u" (a: arr) => Keys::of(&a, meter)?.values;
    ":u" (a: arr) => Keys::of(&a, meter)?.values.len() == 1;
    "-" (a: arr, b: arr) => difference(&a, &b, meter)?;
    "-" (a: arr, b: num) => a.filter(meter, |item, meter| Ok(!equal(item, &b, meter)?))?;
    "|&" (a: arr, b: arr) => intersection(&a, &b, meter)?;
    "|^" (a: arr, b: arr) => append(difference(&a, &b, meter)?, &difference(&b, &a, meter)?, meter)?;
    ":S" (a: arr, b: arr) => difference(&b, &a, meter)?.is_empty();
    "|{" (a: arr, b: arr) => contains_all(&a, &b, meter)? && contains_all(&b, &a, meter)?;

    "|-" (a: arr, b: arr) => pair_by_key(&a, &b, meter)?.unpaired;
    "|-" (a: arr, b: num) => pair_by_key(&a, &[b], meter)?.unpaired;
    "|}" (a: arr, b: arr) => a.len() == b.len() && pair_by_key(&a, &b, meter)?.unpaired.is_empty();
    "|b" (a: arr, b: arr) => pair_loosely(&a, &b, meter)?.paired;
    "|L" (a: arr, b: arr) => Array::concat(&[&a, &surplus(&b, &a, meter)?], meter)?;
    "|n" (a: arr, b: arr) => append(surplus(&a, &b, meter)?, &surplus(&b, &a, meter)?, meter)?;

    "#" (a: arr, b: num) => occurrences(&a, &b, same_key, meter)?;
    "#" (a: num, b: arr) => occurrences(&b, &a, same_key, meter)?;
    "|#" (a: arr, b: arr) => occurrences(&a, &b.into(), equal, meter)?;
    "|#" (a: arr, b: num) => occurrences(&a, &b, equal, meter)?;
    "|t" (a: arr, b: arr) => translate(&a, pairs(&b), meter)?;
    "|t" (a: int, b: arr) => translate(&[a.into()], pairs(&b), meter)?;
    ":t" (a: arr, b: arr) => translate(&a, b.iter().zip(b.iter().cycle().skip(1)), meter)?;

    "|w" (a: arr, b: arr) => Array::copy(trim_start(&a, &b, meter)?, meter)?;
    "|w" (a: arr, b: num) => Array::copy(trim_start(&a, &[b], meter)?, meter)?;
    "|W" (a: arr, b: arr) => Array::copy(trim_end(&a, &b, meter)?, meter)?;
    "|W" (a: arr, b: num) => Array::copy(trim_end(&a, &[b], meter)?, meter)?;
    ":D" (a: arr, b: arr) => trim(&a, &b, meter)?;
    ":D" (a: arr, b: int) => trim(&a, &[b.into()], meter)?;

    "|R" (a: arr) => run_lengths(&a, meter)?;
    ":g" (a: arr) => Array::collect(runs(&a, meter)?.iter().map(|run| run[0].clone()), meter)?;
    ":G" (a: arr) => Array::collect(runs(&a, meter)?.iter().map(|run| run.len()), meter)?;
}

/// Removes the `unwanted` elements, and also each nested array whose first element is unwanted.
pub(super) fn difference(array: &Array, unwanted: &[Value], meter: &mut Meter) -> Result<Array> {
    let unwanted = Keys::of(unwanted, meter)?;
    array.filter(meter, |item, meter| match item {
        _ if unwanted.contains(item, meter)? => Ok(false),
        Value::Arr(row) if !row.is_empty() => Ok(!unwanted.contains(&row[0], meter)?),
        _ => Ok(true),
    })
}

fn intersection(array: &Array, wanted: &[Value], meter: &mut Meter) -> Result<Array> {
    let wanted = Keys::of(wanted, meter)?;
    array.filter(meter, |item, meter| wanted.contains(item, meter))
}

fn contains_all(array: &[Value], wanted: &Array, meter: &mut Meter) -> Result<bool> {
    Ok(intersection(wanted, array, meter)?.len() == wanted.len())
}

/// An array's elements, split by whether each has an equal partner in another array. Each partner
/// is used only once.
#[derive(Default)]
struct Pairing {
    paired: Vec<Value>,
    unpaired: Vec<Value>,
}

impl Pairing {
    fn new(
        items: &[Value],
        meter: &mut Meter,
        mut take_partner: impl FnMut(&Value, &mut Meter) -> Result<bool>,
    ) -> Result<Self> {
        let mut pairing = Self::default();
        for item in items {
            let side = if take_partner(item, meter)? {
                &mut pairing.paired
            } else {
                &mut pairing.unpaired
            };
            array::push(side, item.clone(), meter)?;
        }
        Ok(pairing)
    }
}

fn pair_by_key(items: &[Value], partners: &[Value], meter: &mut Meter) -> Result<Pairing> {
    let (partners, mut counts) = tally(partners, meter)?;
    Pairing::new(items, meter, |item, meter| {
        let free = partners.find(item, meter)?.filter(|&it| counts[it] > 0);
        Ok(free.map(|partner| counts[partner] -= 1).is_some())
    })
}

fn pair_loosely(items: &[Value], partners: &[Value], meter: &mut Meter) -> Result<Pairing> {
    let mut depths = Vec::new();
    for item in items.iter().chain(partners) {
        depths.push(integer_depth(item, meter)?);
    }
    if depths.iter().all(|&it| it.is_some() && it == depths[0]) {
        return pair_by_key(items, partners, meter);
    }
    let mut free = partners.to_vec();
    Pairing::new(items, meter, |item, meter| {
        meter.charge(free.len() / 4)?;
        let partner = position(&free, item, meter)?;
        Ok(partner.map(|index| free.remove(index)).is_some())
    })
}

fn surplus(items: &[Value], partners: &[Value], meter: &mut Meter) -> Result<Array> {
    Ok(pair_loosely(items, partners, meter)?.unpaired.into())
}

fn occurrences(
    items: &[Value],
    wanted: &Value,
    same: Equality,
    meter: &mut Meter,
) -> Result<usize> {
    let is_wanted = |index, meter: &mut _| same(&items[index], wanted, meter);
    Ok(places_where(items.len(), meter, is_wanted)?.len())
}

fn pairs(items: &[Value]) -> impl Iterator<Item = (&Value, &Value)> {
    items.as_chunks().0.iter().map(|[a, b]| (a, b))
}

/// Replaces each element that is the first of a pair by the second. The last pair for it counts.
fn translate<'a>(
    items: &[Value],
    pairs: impl Iterator<Item = (&'a Value, &'a Value)>,
    meter: &mut Meter,
) -> Result<Array> {
    let (mut olds, mut news) = (Keys::default(), Vec::new());
    for (old, new) in pairs {
        let number = olds.add(old, meter)?;
        news.resize(olds.values.len(), new);
        news[number] = new;
    }
    Array::map(items, meter, |item, meter| {
        Ok(olds.find(item, meter)?.map_or(item, |it| news[it]).clone())
    })
}

fn trim_start<'a>(mut items: &'a [Value], cut: &[Value], meter: &mut Meter) -> Result<&'a [Value]> {
    while let [first, rest @ ..] = items
        && position(cut, first, meter)?.is_some()
    {
        items = rest;
    }
    Ok(items)
}

fn trim_end<'a>(mut items: &'a [Value], cut: &[Value], meter: &mut Meter) -> Result<&'a [Value]> {
    while let [rest @ .., last] = items
        && position(cut, last, meter)?.is_some()
    {
        items = rest;
    }
    Ok(items)
}

fn trim(items: &[Value], cut: &[Value], meter: &mut Meter) -> Result<Array> {
    Array::copy(trim_end(trim_start(items, cut, meter)?, cut, meter)?, meter)
}

/// The longest stretches of equal neighbours.
fn runs<'a>(items: &'a [Value], meter: &mut Meter) -> Result<Vec<&'a [Value]>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for end in 1..=items.len() {
        if end == items.len() || !equal(&items[end - 1], &items[end], meter)? {
            runs.push(&items[start..end]);
            start = end;
        }
    }
    Ok(runs)
}

fn run_lengths(items: &[Value], meter: &mut Meter) -> Result<Array> {
    Array::map(runs(items, meter)?, meter, |run, meter| {
        Array::collect([run[0].clone(), run.len().into()], meter)
    })
}
