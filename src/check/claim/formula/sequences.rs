//! The functions of formulas on lists and strings.

use std::cmp::Ordering;

use super::arithmetic::{equal, order};
use super::{CallArguments, Function, Number, Semantics, is_true};
use crate::interpreter::Value;

/// No formula makes a longer sequence, or loops for longer.
pub const MAX_LENGTH: usize = 2000;

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("list", 0..=usize::MAX, |it| Some(Value::List(it.values.clone()))),
    ("++ concat", 2..=2, concatenate),
    ("at", 2..=2, at),
    ("slice", 3..=4, slice),
    ("up_to", 2..=2, |it| range(it.int(0)?, it.int(1)?).map(Value::List)),
    ("down_to", 2..=2, |it| range(it.int(1)?, it.int(0)?).map(reversed).map(Value::List)),
    ("range", 1..=1, |it| Some(Value::List((0..it.count(0)? as i128).map(Value::Int).collect()))),
    ("range", 2..=2, |it| range(it.int(0)?, it.int(1)?.checked_sub(1)?).map(Value::List)),
    ("length len size", 1..=1, |it| Some(Value::Int(it.items(0)?.len() as i128))),
    ("first", 1..=1, |it| it.items(0)?.into_iter().next()),
    ("last", 1..=1, |it| it.items(0)?.pop()),
    ("reverse reversed", 1..=1, |it| it.like(0, reversed(it.items(0)?))),
    ("sort sorted", 1..=1, sort),
    ("unique", 1..=1, unique),
    ("flatten", 1..=1, flatten),
    ("sum", 1..=1, |it| fold(it, 0, Number::add)),
    ("product", 1..=1, |it| fold(it, 1, Number::multiply)),
    ("any", 1..=1, |it| Some(Value::Bool(truths(it)?.contains(&true)))),
    ("all", 1..=1, |it| Some(Value::Bool(!truths(it)?.contains(&false)))),
    ("in", 2..=2, |it| Some(Value::Bool(matches(it, 1, 0)?.contains(&true)))),
    ("contains", 2..=2, |it| Some(Value::Bool(matches(it, 0, 1)?.contains(&true)))),
    ("count", 2..=2, |it| Some(Value::Int(matches(it, 0, 1)?.into_iter().map(i128::from).sum()))),
    ("index", 2..=2, |it| Some(Value::Int(matches(it, 0, 1)?.iter().position(|&is| is)? as i128))),
    ("startswith starts_with", 2..=2, |it| Some(Value::Bool(it.text(0)?.starts_with(&it.text(1)?)))),
    ("endswith ends_with", 2..=2, |it| Some(Value::Bool(it.text(0)?.ends_with(&it.text(1)?)))),
    ("map", 2..=2, map),
    ("str", 1..=1, |it| spelled(&it.values[0]).map(Value::Str)),
    ("output print", 1..=1, |it| it.text(0).or_else(|| spelled(&it.values[0])).map(Value::Str)),
    ("upper", 1..=1, |it| Some(Value::Str(it.text(0)?.to_uppercase()))),
    ("lower", 1..=1, |it| Some(Value::Str(it.text(0)?.to_lowercase()))),
    ("trim strip", 1..=1, |it| Some(Value::Str(it.text(0)?.trim().to_owned()))),
    ("chr", 1..=1, |it| Some(Value::Str(char::from_u32(it.int(0)?.try_into().ok()?)?.into()))),
    ("ord", 1..=1, |it| Some(Value::Int(u32::from(it.text(0)?.parse::<char>().ok()?).into()))),
    ("zfill", 2..=2, fill_with_zeros),
    ("split", 2..=2, split),
    ("join", 2..=2, join),
    ("replace", 3..=3, replace),
];

/// The text of a string. Where strings are lists of code points, only printable ASCII and line
/// feeds count as text, since such languages give some control characters a special meaning.
pub fn text_of(value: &Value, semantics: Semantics) -> Option<String> {
    let character = |item: &Value| match item {
        Value::Int(code @ (10 | 32..=126)) => Some(char::from(*code as u8)),
        _ => None,
    };
    match value {
        Value::Str(text) => Some(text.clone()),
        Value::List(items) if semantics.strings_are_lists => items.iter().map(character).collect(),
        _ => None,
    }
}

pub fn concatenate(it: &CallArguments) -> Option<Value> {
    let (front, back) = alike(it)?;
    it.like(0, front.into_iter().chain(back))
}

/// The elements of the first argument that are not in the second. Neither may nest.
pub fn without(it: &CallArguments) -> Option<Value> {
    let (items, removed) = alike(it)?;
    let is_plain = |item: &Value| matches!(item, Value::Int(_) | Value::Str(_));
    items.iter().chain(&removed).all(is_plain).then_some(())?;
    it.like(0, items.into_iter().filter(|item| !removed.contains(item)))
}

pub fn repeat(it: &CallArguments) -> Option<Value> {
    let at = usize::from(it.int(0).is_some());
    let (items, times) = (it.items(at)?, it.count(1 - at)?);
    (items.iter().map(bulk).sum::<usize>() * times <= MAX_LENGTH).then_some(())?;
    it.like(at, std::iter::repeat_n(items, times).flatten())
}

fn bulk(value: &Value) -> usize {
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

fn at(it: &CallArguments) -> Option<Value> {
    let items = it.items(0)?;
    let index = position(it.int(1)?, items.len())?;
    items.into_iter().nth(index)
}

/// An index that counts from the end if it is negative.
fn position(index: i128, length: usize) -> Option<usize> {
    let from_start = if index < 0 {
        index + length as i128
    } else {
        index
    };
    usize::try_from(from_start).ok()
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
        true => Some(position(it.int(index)?, items.len()).unwrap_or(0)),
        false => Some(default),
    };
    let (start, end) = (bound(1, 0)?, bound(2, items.len())?);
    match if is_given(3) { it.int(3)? } else { 1 } {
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

fn sort(it: &CallArguments) -> Option<Value> {
    let mut sorted: Vec<Value> = Vec::new();
    for item in it.items(0)? {
        let orders: Option<Vec<Ordering>> = sorted.iter().map(|it| order(it, &item)).collect();
        sorted.insert(orders?.partition_point(|order| order.is_le()), item);
    }
    it.like(0, sorted)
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

fn fold(
    it: &CallArguments,
    unit: i128,
    step: fn(Number, Number) -> Option<Number>,
) -> Option<Value> {
    let next = |total, item: &Value| step(total, Number::of(item)?);
    it.items(0)?
        .iter()
        .try_fold(Number::Int(unit), next)
        .map(Value::from)
}

fn truths(it: &CallArguments) -> Option<Vec<bool>> {
    it.items(0)?.iter().map(is_true).collect()
}

/// For each element of the argument `within`, whether it equals the argument `sought`. `None` if
/// `sought` is a list or string, since that might mean a search for a run of elements, and
/// if a number is sought in a string, which some languages convert.
fn matches(it: &CallArguments, within: usize, sought: usize) -> Option<Vec<bool>> {
    (it.items(sought).is_none() && !matches!(it.values[within], Value::Str(_))).then_some(())?;
    let items = it.items(within)?;
    items
        .iter()
        .map(|item| equal(item, &it.values[sought]))
        .collect()
}

/// A formula cannot run code, so claims give `map` one function only, which adds 1.
fn map(it: &CallArguments) -> Option<Value> {
    let function = it
        .values
        .iter()
        .position(|it| matches!(it, Value::Code(_)))?;
    let raised = |item: &Value| Number::of(item)?.add(Number::Int(1)).map(Value::from);
    let items = it.items(1 - function)?;
    items
        .iter()
        .map(raised)
        .collect::<Option<_>>()
        .map(Value::List)
}

fn spelled(value: &Value) -> Option<String> {
    match value {
        Value::Int(int) => Some(int.to_string()),
        Value::Str(text) => Some(text.clone()),
        _ => None,
    }
}

/// `None` for a text that is longer than the width, since languages differ on that.
fn fill_with_zeros(it: &CallArguments) -> Option<Value> {
    let text = it.text(0).filter(|text| !text.starts_with('-'))?;
    let missing = it.count(1)?.checked_sub(text.chars().count())?;
    Some(Value::Str("0".repeat(missing) + &text))
}

fn split(it: &CallArguments) -> Option<Value> {
    let (text, separator) = (it.text(0)?, it.text(1).filter(|it| !it.is_empty())?);
    // Languages differ on whether the empty string has a piece.
    (!text.is_empty() || it.semantics.strings_are_lists).then_some(())?;
    let pieces = text.split(&separator).map(|it| Value::Str(it.to_owned()));
    Some(Value::List(pieces.collect()))
}

fn join(it: &CallArguments) -> Option<Value> {
    // Of two strings, some languages take the first for the separator, and some the second.
    let items = it
        .items(0)
        .filter(|_| !matches!(it.values[0], Value::Str(_)))?;
    let pieces: Option<Vec<String>> = items
        .iter()
        .map(|item| text_of(item, it.semantics))
        .collect();
    bounded(pieces?.join(&it.text(1)?))
}

fn replace(it: &CallArguments) -> Option<Value> {
    let sought = it.text(1).filter(|it| !it.is_empty())?;
    bounded(it.text(0)?.replace(&sought, &it.text(2)?))
}

fn bounded(text: String) -> Option<Value> {
    (text.len() <= MAX_LENGTH).then_some(Value::Str(text))
}
