//! The functions of formulas that regroup the items of a list, or sum them up.

use super::number::Number;
use super::sequences::{MAX_LENGTH, bulk, fold, place, sorted};
use super::{CallArguments, Domain, Function};
use crate::interpreter::Value;

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("chunks", 2..=2, |it| pieces(it, it.items(0)?.chunks(width(it)?))),
    ("windows", 2..=2, |it| pieces(it, it.items(0).filter(|all| Some(all.len()) >= width(it))?.windows(width(it)?))),
    ("prefixes", 1..=1, |it| filled(it).and_then(|all| pieces(it, (1..=all.len()).map(|end| &all[..end])))),
    ("suffixes", 1..=1, |it| filled(it).and_then(|all| pieces(it, (0..all.len()).map(|start| &all[start..])))),
    ("rotate", 2..=2, rotate),
    ("dedup", 1..=1, |it| it.like(0, it.items(0)?.chunk_by(|a, b| a == b).map(|run| run[0].clone()))),
    ("runs", 1..=1, |it| rows(it.items(0)?.chunk_by(|a, b| a == b).map(|run| vec![run[0].clone(), place(run.len())]))),
    ("zip", 2..=2, |it| rows(it.items(0)?.into_iter().zip(it.items(1)?).map(|(a, b)| vec![a, b]))),
    ("cartesian", 2..=2, cartesian),
    ("transpose", 1..=1, transpose),
    ("deltas", 1..=1, deltas),
    ("sums", 1..=1, running_sums),
    ("mean average", 1..=1, |it| Some(Number::of(&fold(it, 0, Number::add)?)?.divide(&Number::int(it.items(0)?.len()))?.into())),
    ("median", 1..=1, median),
];

fn width(it: &CallArguments) -> Option<usize> {
    it.count(1).filter(|width| *width > 0)
}

fn filled(it: &CallArguments) -> Option<Vec<Value>> {
    it.items(0).filter(|items| !items.is_empty())
}

/// A list of sequences, each of the same type as the first argument.
fn pieces<'a>(it: &CallArguments, pieces: impl Iterator<Item = &'a [Value]>) -> Option<Value> {
    bounded(pieces.map(|piece| it.like(0, piece.iter().cloned())))
}

fn rows(rows: impl Iterator<Item = Vec<Value>>) -> Option<Value> {
    bounded(rows.map(|row| Some(Value::List(row))))
}

fn bounded(items: impl Iterator<Item = Option<Value>>) -> Option<Value> {
    let mut total = 0;
    let mut fits = |item: &Value| {
        total += bulk(item);
        total <= MAX_LENGTH
    };
    items
        .map(|item| item.filter(&mut fits))
        .collect::<Option<_>>()
        .map(Value::List)
}

/// To the left, or to the right by a negative number of places.
fn rotate(it: &CallArguments) -> Option<Value> {
    let mut items = filled(it)?;
    let (places, length) = (it.small(1)?, items.len() as i128);
    (!it.semantics.is_within(Domain::Plain) || (-length..=length).contains(&places))
        .then_some(())?;
    items.rotate_left(places.rem_euclid(length) as usize);
    it.like(0, items)
}

fn cartesian(it: &CallArguments) -> Option<Value> {
    let (ones, others) = (it.items(0)?, &it.items(1)?);
    rows(
        ones.iter()
            .flat_map(|a| others.iter().map(|b| vec![a.clone(), b.clone()])),
    )
}

/// `None` unless the rows are equally long, and there is something in them.
fn transpose(it: &CallArguments) -> Option<Value> {
    let cells = |row| match row {
        Value::List(cells) if !cells.is_empty() => Some(cells),
        _ => None,
    };
    let table: Vec<Vec<Value>> = filled(it)?.into_iter().map(cells).collect::<Option<_>>()?;
    table
        .iter()
        .all(|row| row.len() == table[0].len())
        .then_some(())?;
    rows((0..table[0].len()).map(|at| table.iter().map(|row| row[at].clone()).collect()))
}

fn numbers(it: &CallArguments) -> Option<Vec<Number>> {
    filled(it)?.iter().map(Number::of).collect()
}

fn deltas(it: &CallArguments) -> Option<Value> {
    bounded(
        numbers(it)?
            .windows(2)
            .map(|pair| pair[1].subtract(&pair[0]).map(Value::from)),
    )
}

fn running_sums(it: &CallArguments) -> Option<Value> {
    let mut total = Number::int(0);
    bounded(numbers(it)?.iter().map(|next| {
        total = total.add(next)?;
        Some(total.clone().into())
    }))
}

fn median(it: &CallArguments) -> Option<Value> {
    let items = sorted(filled(it)?)?;
    let [low, high] = [items.len() - 1, items.len()].map(|twice| Number::of(&items[twice / 2]));
    Some(low?.add(&high?)?.divide(&Number::int(2))?.into())
}
