//! Combining the items of a collection into one value.

use std::mem;

use super::arithmetic::{add, multiply};
use super::logic::{maximum, minimum};
use super::prelude::*;
use super::slicing::values;
use crate::lang::sclin::error::raise;

pub const BUILTINS: &[Definition] = &[
    ternary("fold", [Whole, Whole, Each], |m, [a, initial, code]| {
        let (callback, items) = (Callback::over(m, &a, code)?, m.items(a)?);
        fold(m, items, initial, from_left(callback))
    })
    .in_place(),
    ternary("foldr", [Whole, Whole, Each], |m, [a, initial, code]| {
        let (callback, items) = (Callback::over(m, &a, code)?, backwards(m, a)?);
        fold(m, items, initial, from_right(callback))
    })
    .in_place(),
    binary("fold~", [Whole, Each], |m, [a, code]| {
        let callback = Callback::over(m, &a, code)?;
        reduce(m, a, Machine::items, from_left(callback))
    }),
    binary("foldr~", [Whole, Each], |m, [a, code]| {
        let callback = Callback::over(m, &a, code)?;
        reduce(m, a, backwards, from_right(callback))
    }),
    ternary("scan", [Whole, Whole, Each], |m, [a, initial, code]| {
        let (shape, callback) = (Shape::listing(&a), Callback::over(m, &a, code)?);
        let items = m.items(a)?;
        m.gather(shape, scan(items, initial, from_left(callback)))
    }),
    ternary("scanR", [Whole, Whole, Each], |m, [a, initial, code]| {
        let (shape, callback) = (Shape::listing(&a), Callback::over(m, &a, code)?);
        let items = backwards(m, a)?;
        let mut results = m.drain(scan(items, initial, from_right(callback)))?;
        results.reverse();
        m.shaped(shape, results)
    }),
    ternary("rfold", [Whole, Whole, Each], |m, [a, initial, code]| {
        let callback = Callback::new(m, code)?;
        fold_atoms(m, a, initial, |m, operands| callback.call(m, operands))
    }),
    ternary("rfoldr", [Whole, Whole, Each], |m, [a, initial, code]| {
        let (callback, mut atoms) = (Callback::new(m, code)?, Vec::new());
        visit_atoms(m, a, &mut |m, atom| {
            m.meter()
                .grow::<Value>(atoms.len(), 1)
                .map(|()| atoms.push(atom))
        })?;
        let mut atoms = atoms.into_iter().rev();
        atoms.try_fold(initial, |total, atom| callback.call(m, [total, atom]))
    }),
    unary("+/", [Whole], |m, [a]| fold_atoms(m, a, Value::Int(0), add)),
    unary("*/", [Whole], |m, [a]| {
        fold_atoms(m, a, Value::Int(1), multiply)
    }),
    unary("&/", [Whole], |m, [a]| extreme(m, a, minimum)),
    unary("|/", [Whole], |m, [a]| extreme(m, a, maximum)),
];

/// Makes the next running result of the last one and an item.
trait Step: Fn(&mut Machine, [Value; 2]) -> Result<Value> {}

impl<F: Fn(&mut Machine, [Value; 2]) -> Result<Value>> Step for F {}

fn from_left(callback: Callback) -> impl Step {
    move |m: &mut Machine, [total, item]: [Value; 2]| match callback.key_and_value(&item) {
        Some([key, value]) => callback.call(m, [key, total, value]),
        None => callback.call(m, [total, item]),
    }
}

fn from_right(callback: Callback) -> impl Step {
    move |m: &mut Machine, [total, item]: [Value; 2]| match callback.key_and_value(&item) {
        Some([key, value]) => callback.call(m, [key, value, total]),
        None => callback.call(m, [item, total]),
    }
}

fn backwards(m: &mut Machine, a: Value) -> Result<Items> {
    let mut items = m.list(a)?;
    items.reverse();
    Ok(items.into())
}

fn fold(m: &mut Machine, mut items: Items, mut total: Value, step: impl Step) -> Result<Value> {
    while let Some(item) = items.next(m)? {
        total = step(m, [total, item])?;
    }
    Ok(total)
}

/// Folds the items of `a`, taken in `order`, starting with the first of them.
fn reduce(
    m: &mut Machine,
    a: Value,
    order: fn(&mut Machine, Value) -> Result<Items>,
    step: impl Step,
) -> Result<Value> {
    let list = if a.is_seq() { "SEQ" } else { "ARR" };
    let mut items = order(m, a)?;
    match items.next(m)? {
        Some(first) => fold(m, items, first, step),
        None => Err(raise("ITR", &format!("unable to reduce empty {list}"))),
    }
}

/// What `fold~` gives with `choose` as its function.
fn extreme(m: &mut Machine, a: Value, choose: impl Step) -> Result<Value> {
    let keyed = a.is_map();
    reduce(
        m,
        a,
        Machine::items,
        |m: &mut Machine, [best, item]: [Value; 2]| match item {
            Value::Arr(pair) if keyed => choose(m, [best, pair[1].clone()]),
            item => choose(m, [best, item]),
        },
    )
}

fn scan(mut items: Items, mut total: Value, step: impl Step) -> impl Source {
    let mut started = false;
    move |m: &mut Machine| {
        if mem::replace(&mut started, true) {
            let Some(item) = items.next(m)? else {
                return Ok(None);
            };
            total = step(m, [mem::take(&mut total), item])?;
        }
        Ok(Some(total.clone()))
    }
}

fn fold_atoms(m: &mut Machine, a: Value, mut total: Value, step: impl Step) -> Result<Value> {
    visit_atoms(m, a, &mut |m, atom| {
        total = step(m, [mem::take(&mut total), atom])?;
        Ok(())
    })?;
    Ok(total)
}

/// Visits the atoms of `a` in order, at any depth. Of a MAP, only the values count.
pub fn visit_atoms(
    m: &mut Machine,
    a: Value,
    visit: &mut impl FnMut(&mut Machine, Value) -> Result<()>,
) -> Result<()> {
    let mut items = match a {
        Value::Arr(_) | Value::Seq(_) => m.items(a)?,
        Value::Map(_) => values(m, a)?.into(),
        atom => return visit(m, atom),
    };
    m.deeper(|m| {
        while let Some(item) = items.next(m)? {
            if item.is_iterable() {
                visit_atoms(m, item, visit)?;
            } else {
                visit(m, item)?;
            }
        }
        Ok(())
    })
}
