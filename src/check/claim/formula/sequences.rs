//! The functions of formulas on lists, most of which take a string as the list of its characters.

use super::arithmetic::{equal, order};
use super::{CallArguments, Domain, Function, Number, is_true, strings};
use crate::interpreter::Value;

/// No formula makes a longer sequence, or loops for longer.
pub const MAX_LENGTH: usize = 2000;

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("list", 0..=usize::MAX, |it| Some(Value::List(it.values.clone()))),
    ("++ concat", 2..=2, concatenate),
    ("at", 2..=2, at),
    ("slice", 3..=4, slice),
    ("up_to", 2..=2, |it| range(it.small(0)?, it.small(1)?).map(Value::List)),
    ("down_to", 2..=2, |it| range(it.small(1)?, it.small(0)?).map(reversed).map(Value::List)),
    ("range", 1..=1, |it| Some(Value::List((0..it.count(0)? as i128).map(Value::Int).collect()))),
    ("range", 2..=2, |it| range(it.small(0)?, it.small(1)?.checked_sub(1)?).map(Value::List)),
    ("length len size", 1..=1, length),
    ("first", 1..=1, |it| it.items(0)?.into_iter().next()),
    ("last", 1..=1, |it| it.items(0)?.pop()),
    ("reverse reversed", 1..=1, |it| it.like(0, reversed(it.items(0)?))),
    ("sort sorted", 1..=1, |it| it.like(0, sorted(it.items(0)?)?)),
    ("unique", 1..=1, unique),
    ("flatten", 1..=1, flatten),
    ("sum", 1..=1, |it| fold(it, 0, Number::add)),
    ("product", 1..=1, |it| fold(it, 1, Number::multiply)),
    ("any", 1..=1, |it| Some(Value::Bool(truths(it)?.contains(&true)))),
    ("all", 1..=1, |it| Some(Value::Bool(!truths(it)?.contains(&false)))),
    ("in", 2..=2, |it| contains(it, 1, 0)),
    ("contains", 2..=2, |it| contains(it, 0, 1)),
    ("count", 2..=2, |it| Some(place(places_apart(it)?.len()))),
    ("index", 2..=2, |it| places(it, 0, 1)?.first().copied().map(place)),
    ("indices", 2..=2, |it| Some(Value::List(places_apart(it)?.into_iter().map(place).collect()))),
    ("where", 1..=1, |it| Some(Value::List((0..).zip(truths(it)?).filter(|it| it.1).map(|it| place(it.0)).collect()))),
    ("intersect", 2..=2, |it| filtered(it, true)),
    ("map", 2..=2, map),
];

pub fn concatenate(it: &CallArguments) -> Option<Value> {
    if let [Value::Str(front), Value::Str(back)] = &it.values[..] {
        return Some(Value::Str(format!("{front}{back}")));
    }
    let (front, back) = alike(it)?;
    it.like(0, front.into_iter().chain(back))
}

/// The elements of the first argument that `are_in` the second, or that are not. Neither may nest.
pub fn filtered(it: &CallArguments, are_in: bool) -> Option<Value> {
    let (items, others) = alike(it)?;
    let is_plain = |item: &Value| matches!(item, Value::Int(_) | Value::Str(_));
    items.iter().chain(&others).all(is_plain).then_some(())?;
    it.like(
        0,
        items
            .into_iter()
            .filter(|item| others.contains(item) == are_in),
    )
}

pub fn repeat(it: &CallArguments) -> Option<Value> {
    let at = usize::from(it.int(0).is_some());
    let (items, times) = (it.items(at)?, it.count(1 - at)?);
    (items.iter().map(bulk).sum::<usize>() * times <= MAX_LENGTH).then_some(())?;
    it.like(at, std::iter::repeat_n(items, times).flatten())
}

pub fn bulk(value: &Value) -> usize {
    match value {
        Value::List(items) => 1 + items.iter().map(bulk).sum::<usize>(),
        Value::Str(text) => 1 + text.len(),
        _ => 1,
    }
}

/// The elements of two lists, or of two strings.
fn alike(it: &CallArguments) -> Option<(Vec<Value>, Vec<Value>)> {
    let is_text = |index: usize| matches!(it.values[index], Value::Str(_));
    it.items(0)
        .zip(it.items(1))
        .filter(|_| is_text(0) == is_text(1))
}

fn length(it: &CallArguments) -> Option<Value> {
    Some(place(match &it.values[0] {
        Value::Str(text) => text
            .chars()
            .map(|character| it.semantics.units_of(character))
            .sum(),
        Value::List(items) => items.len(),
        _ => return None,
    }))
}

pub fn place(index: usize) -> Value {
    Value::Int(index as i128)
}

fn at(it: &CallArguments) -> Option<Value> {
    let items = it.items(0)?;
    let index = position(it, 1, items.len())?;
    items.into_iter().nth(index?)
}

/// The argument at `argument` as an index, which counts from the end if it is negative. The inner
/// `None` lies before the start. Languages agree only on indexes from 0 to the length.
fn position(it: &CallArguments, argument: usize, length: usize) -> Option<Option<usize>> {
    let (index, length) = (it.small(argument)?, length as i128);
    (!it.semantics.is_within(Domain::Plain) || (0..=length).contains(&index)).then_some(())?;
    let from_start = if index < 0 { index + length } else { index };
    Some((from_start >= 0).then(|| from_start.min(length) as usize))
}

/// As in Python, except that the only backward slice allowed is `[::-1]`.
fn slice(it: &CallArguments) -> Option<Value> {
    let items = it.items(0)?;
    let is_given = |index| {
        it.values
            .get(index)
            .is_some_and(|bound| *bound != Value::Nil)
    };
    let bound = |index, default| match is_given(index) {
        true => Some(position(it, index, items.len())?.unwrap_or(0)),
        false => Some(default),
    };
    let (start, end) = (bound(1, 0)?, bound(2, items.len())?);
    (!it.semantics.is_within(Domain::Plain) || start <= end).then_some(())?;
    match if is_given(3) { it.small(3)? } else { 1 } {
        -1 if !is_given(1) && !is_given(2) => it.like(0, reversed(items)),
        step => {
            let step = usize::try_from(step).ok().filter(|step| *step > 0)?;
            it.like(0, items.into_iter().take(end).skip(start).step_by(step))
        }
    }
}

/// `None` for a range that runs backwards, since languages differ on that.
fn range(first: i128, last: i128) -> Option<Vec<Value>> {
    let is_sound = (0..MAX_LENGTH as i128).contains(&last.checked_sub(first)?);
    is_sound.then(|| (first..=last).map(Value::Int).collect())
}

fn reversed(mut items: Vec<Value>) -> Vec<Value> {
    items.reverse();
    items
}

/// Sorts by insertion, since two items may have no order, which the library's sort cannot bear.
pub fn sorted(items: Vec<Value>) -> Option<Vec<Value>> {
    let (mut sorted, mut is_ordered) = (Vec::new(), true);
    for item in items {
        let at = sorted.partition_point(|it| {
            let order = order(it, &item);
            is_ordered &= order.is_some();
            order.is_some_and(|order| order.is_le())
        });
        sorted.insert(at, item);
    }
    is_ordered.then_some(sorted)
}

fn unique(it: &CallArguments) -> Option<Value> {
    let mut kept: Vec<Value> = Vec::new();
    for item in it.items(0)? {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    it.like(0, kept)
}

/// Flattens one level, and only if that leaves just numbers: languages differ on how deep
/// flattening goes, and on whether it splits strings.
fn flatten(it: &CallArguments) -> Option<Value> {
    let spliced = it.items(0)?.into_iter().flat_map(|item| match item {
        Value::List(inner) => inner,
        single => vec![single],
    });
    let numbers = spliced.map(|item| Number::of(&item).map(|_| item));
    numbers.collect::<Option<_>>().map(Value::List)
}

pub fn fold(
    it: &CallArguments,
    unit: i128,
    step: fn(&Number, &Number) -> Option<Number>,
) -> Option<Value> {
    // Languages differ on what the empty string adds up to.
    let Value::List(items) = &it.values[0] else {
        return None;
    };
    let next = |total, item: &Value| step(&total, &Number::of(item)?);
    items
        .iter()
        .try_fold(Number::int(unit), next)
        .map(Value::from)
}

fn truths(it: &CallArguments) -> Option<Vec<bool>> {
    it.items(0)?.iter().map(is_true).collect()
}

/// Where the argument `sought` is in the argument `within`: as an element of a list, or a piece of
/// a string. `None` for a list in a list, which might mean a run of elements, and for a number in a
/// string, which some languages convert.
fn places(it: &CallArguments, within: usize, sought: usize) -> Option<Vec<usize>> {
    match (&it.values[within], &it.values[sought]) {
        (Value::Str(_), Value::Str(_)) => strings::starts(it, within, sought),
        (Value::List(items), sought) if !matches!(sought, Value::List(_)) => {
            let mut places = Vec::new();
            for (at, item) in items.iter().enumerate() {
                places.extend(equal(item, sought)?.then_some(at));
            }
            Some(places)
        }
        _ => None,
    }
}

fn places_apart(it: &CallArguments) -> Option<Vec<usize>> {
    match it.values[0] {
        Value::Str(_) if matches!(it.values[1], Value::Str(_)) => strings::occurrences(it),
        _ => places(it, 0, 1),
    }
}

fn contains(it: &CallArguments, within: usize, sought: usize) -> Option<Value> {
    let is_found = match (&it.values[within], &it.values[sought]) {
        // Empty text is in any text, though some languages' searches do not find it.
        (Value::Str(text), Value::Str(piece)) if !it.semantics.is_within(Domain::Plain) => {
            text.contains(piece)
        }
        _ => !places(it, within, sought)?.is_empty(),
    };
    Some(Value::Bool(is_found))
}

/// A formula cannot run code, so claims give `map` one function only, which adds 1.
fn map(it: &CallArguments) -> Option<Value> {
    let function = it
        .values
        .iter()
        .position(|it| matches!(it, Value::Code(_)))?;
    let raised = |item: &Value| Number::of(item)?.add(&Number::int(1)).map(Value::from);
    let items = it.items(1 - function)?;
    items
        .iter()
        .map(raised)
        .collect::<Option<_>>()
        .map(Value::List)
}
