//! Searching, grouping and ordering an array by what a block gives for its elements.

use std::cmp::Ordering::{self, Greater, Less};
use std::mem;

use super::indexing::index_or_minus_one;
use super::statistics::extreme_places;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::code::Code;
use crate::lang::stax::compare::{equal, sorted_by};
use crate::lang::stax::machine::{Flow, Machine};
use crate::lang::stax::number::count;
use crate::lang::stax::value::Value;

overloads! { |machine, meter, rest|
    "I" (a: arr, b: block) => index_or_minus_one(scan(a.iter(), true, &b, machine)?);
    "j" (a: arr, b: block) => scan(a.iter(), true, &b, machine)?.map(|index| a[index].clone());
    "J" (a: arr, b: block) => last_match(&a, &b, machine)?;
    "|I" (a: arr, b: block) => matching_places(&a, &b, machine)?;
    "h" (a: arr, b: block) => Array::copy(split_leading(&a, &b, machine)?.0, machine.meter())?;
    "t" (a: arr, b: block) => Array::copy(split_leading(&a, &b, machine)?.1, machine.meter())?;
    "H" (a: arr, b: block) => Array::copy(split_trailing(&a, &b, machine)?.1, machine.meter())?;
    "T" (a: arr, b: block) => Array::copy(split_trailing(&a, &b, machine)?.0, machine.meter())?;

    "o" (a: arr, b: block) => Keyed::new(&a, &b, machine)?.sorted(machine)?;
    "e" (a: arr, b: block) => Keyed::new(&a, &b, machine)?.extremes(Less, machine)?;
    "E" (a: arr, b: block) => Keyed::new(&a, &b, machine)?.extremes(Greater, machine)?;
    "/" (a: arr, b: block) => Keyed::new(&a, &b, machine)?.runs(machine)?;
    "(" (a: arr, b: block) => Keyed::new(&a, &b, machine)?.split_before_truthy(machine)?;
    ")" (a: arr, b: block) => split_between(&a, &b, machine)?;
    "C" (a: arr, b: block) => running_results(a, &b, machine)?;
}

/// How many of `items` come before the first on which `block` has the verdict `wanted`.
fn scan<'a>(
    items: impl Iterator<Item = &'a Value>,
    wanted: bool,
    block: &Code,
    machine: &mut Machine,
) -> Flow<Option<usize>> {
    machine.in_frame(|machine| {
        for (index, item) in items.enumerate() {
            if machine.accepts(index, item, block.body())? == wanted {
                return Ok(Some(index));
            }
        }
        Ok(None)
    })
}

fn last_match(items: &[Value], block: &Code, machine: &mut Machine) -> Flow<Option<Value>> {
    let later = scan(items.iter().rev(), true, block, machine)?;
    Ok(later.map(|later| items[items.len() - 1 - later].clone()))
}

fn matching_places(items: &[Value], block: &Code, machine: &mut Machine) -> Flow<Vec<Value>> {
    machine.in_frame(|machine| {
        let mut places = Vec::new();
        for (index, item) in items.iter().enumerate() {
            if machine.accepts(index, item, block.body())? {
                array::push(&mut places, index, machine.meter())?;
            }
        }
        Ok(places)
    })
}

type Halves<'a> = (&'a [Value], &'a [Value]);

fn split_leading<'a>(items: &'a [Value], block: &Code, machine: &mut Machine) -> Flow<Halves<'a>> {
    let matching = scan(items.iter(), false, block, machine)?;
    Ok(items.split_at(matching.unwrap_or(items.len())))
}

fn split_trailing<'a>(items: &'a [Value], block: &Code, machine: &mut Machine) -> Flow<Halves<'a>> {
    let matching = scan(items.iter().rev(), false, block, machine)?;
    Ok(items.split_at(matching.map_or(0, |matching| items.len() - matching)))
}

/// The elements on which a block was not cancelled, and what it gave for each.
struct Keyed {
    items: Vec<Value>,
    keys: Vec<Value>,
}

impl Keyed {
    fn new(all: &[Value], block: &Code, machine: &mut Machine) -> Flow<Self> {
        let mut items = Array::room(all.len(), machine.meter())?;
        let mut keys = Array::room(all.len(), machine.meter())?;
        machine.in_frame(|machine| {
            for (index, item) in all.iter().enumerate() {
                if let Some(key) = machine.apply(index, item, block.body())? {
                    items.push(item.clone());
                    keys.push(key);
                }
            }
            Ok(Self { items, keys })
        })
    }

    fn sorted(&self, machine: &mut Machine) -> Flow<Array> {
        Ok(sorted_by(&self.items, &self.keys, machine.meter())?)
    }

    fn extremes(&self, side: Ordering, machine: &mut Machine) -> Flow<Array> {
        let places = extreme_places(&self.keys, side, machine.meter())?;
        Ok(Array::map(&places, machine.meter(), |place, _| {
            Ok(self.items[count(place.as_int()?)].clone())
        })?)
    }

    fn runs(self, machine: &mut Machine) -> Flow<Vec<Value>> {
        let mut groups = Groups::default();
        for (index, item) in self.items.into_iter().enumerate() {
            let previous = &self.keys[index.saturating_sub(1)];
            let changes = !equal(previous, &self.keys[index], machine.meter())?;
            groups.add(item, changes, machine)?;
        }
        Ok(groups.finish())
    }

    fn split_before_truthy(self, machine: &mut Machine) -> Flow<Vec<Value>> {
        let mut groups = Groups::default();
        for (item, key) in self.items.into_iter().zip(self.keys) {
            groups.add(item, key.is_truthy(), machine)?;
        }
        Ok(groups.finish())
    }
}

/// Groups of neighbours, none of them empty.
#[derive(Default)]
struct Groups {
    closed: Vec<Value>,
    open: Vec<Value>,
}

impl Groups {
    fn add(&mut self, item: Value, starts_group: bool, machine: &mut Machine) -> Flow {
        if starts_group && !self.open.is_empty() {
            let group = mem::replace(&mut self.open, Array::room(0, machine.meter())?);
            array::push(&mut self.closed, group, machine.meter())?;
        }
        Ok(array::push(&mut self.open, item, machine.meter())?)
    }

    fn finish(mut self) -> Vec<Value> {
        if !self.open.is_empty() {
            self.closed.push(self.open.into());
        }
        self.closed
    }
}

fn split_between(items: &[Value], block: &Code, machine: &mut Machine) -> Flow<Vec<Value>> {
    let Some(first) = items.first() else {
        return Ok(vec![Array::default().into()]);
    };
    let mut groups = Groups::default();
    groups.add(first.clone(), true, machine)?;
    machine.in_frame(|machine| {
        for (index, pair) in items.windows(2).enumerate() {
            let verdict = machine.apply_to_pair(index, (&pair[0], &pair[1]), block.body())?;
            if let Some(verdict) = verdict {
                groups.add(pair[1].clone(), verdict.is_truthy(), machine)?;
            }
        }
        Ok(groups.finish())
    })
}

/// Reduces as `k` does, and keeps the first element and every result on the way.
fn running_results(array: Array, block: &Code, machine: &mut Machine) -> Flow<Array> {
    let [first, others @ ..] = &array[..] else {
        return Ok(array);
    };
    let mut results = Array::room(array.len(), machine.meter())?;
    results.push(first.clone());
    machine.stack.push(first.clone());
    machine.in_frame(|machine| {
        for (index, item) in others.iter().enumerate() {
            if machine.pass(index, item, block.body())? {
                results.push(machine.peek()?);
            }
        }
        machine.pop()?;
        Ok(results.into())
    })
}
