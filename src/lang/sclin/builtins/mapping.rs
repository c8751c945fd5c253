//! Applying a function to each item of a collection.

use std::rc::Rc;

use super::prelude::*;
use super::slicing::flatten;
use crate::lang::sclin::convert::outcome;
use crate::lang::sclin::task::{Memory, Task};
use crate::lang::sclin::vectorise::Formula;

pub const BUILTINS: &[Definition] = &[
    binary("map", [Whole, Each], map),
    binary("tap", [Whole, Each], tap),
    binary("mapf", [Whole, Each], map_flat),
    binary("rmap", [Whole, Each], |m, [a, code]| {
        let callback = Callback::new(m, code)?;
        map_atoms(m, a, &move |m: &mut Machine, atom| callback.call(m, atom))
    }),
    ternary("zip", [Whole, Whole, Each], |m, [a, b, code]| {
        let (shape, callback) = (Shape::listing_both(&a, &b), Callback::new(m, code)?);
        let (a, b) = (m.items(a)?, m.items(b)?);
        m.gather(shape, a.zip(b, move |m, pair| callback.call(m, pair)))
    }),
    effect("zip~", 5, |m| {
        super::compute(m, [Whole, Whole, Whole, Whole, Each], zip_longest)
    }),
    ternary("tbl", [Whole, Whole, Each], table),
    ternary("tblf", [Whole, Whole, Each], |m, operands| {
        table(m, operands).and_then(|rows| flatten(m, rows))
    }),
    binary("walk", [Whole, Each], |m, [a, code]| {
        let visitor = Callback::new(m, code)?;
        Ok(walk(m, &visitor, a)?.unwrap_or_default())
    }),
];

fn map(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let callback = Callback::over(m, &a, code)?;
    if !a.is_map() {
        return transform(m, a, move |m: &mut Machine, item| callback.call(m, item));
    }
    let entries = m
        .items(a)?
        .map(move |m, pair| callback.entry(m, callback.key_and_value(&pair).into_iter().flatten()));
    m.gather(Shape::Map, entries)
}

fn tap(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let callback = Callback::over(m, &a, code)?;
    let original = a.is_map().then(|| a.clone());
    let tapped = transform(m, a, move |m: &mut Machine, [item]: [Value; 1]| {
        callback.on_item(m, item.clone()).map(|_| item)
    })?;
    Ok(original.unwrap_or(tapped))
}

fn map_flat(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let callback = Callback::over(m, &a, code)?;
    let unwrap: fn(&mut Machine, Value) -> Result<Value> = match a {
        Value::Try(_) => |_, result| outcome(result).get(),
        Value::Task(_) | Value::Fut(_) => |m, result| Task::of(result).run(m),
        _ => {
            let shape = Shape::listing(&a);
            let results = m.items(a)?.map(move |m, item| callback.on_item(m, item));
            return m.gather(shape, spliced(results));
        }
    };
    transform(m, a, move |m: &mut Machine, content| {
        callback
            .call(m, content)
            .and_then(|result| unwrap(m, result))
    })
}

/// Changes each item of a collection, or the value that a TRY, FUT or TASK stands for.
pub fn transform(m: &mut Machine, a: Value, change: impl Formula<1>) -> Result<Value> {
    let mut settle = |outcome: Rc<Outcome>| match outcome.succeeded {
        true => Outcome::of(change(m, [Value::clone(&outcome.content)]), m.meter()),
        false => Ok(outcome),
    };
    match a {
        Value::Try(outcome) => settle(outcome).map(Value::Try),
        Value::Fut(outcome) => settle(outcome).map(Value::Fut),
        Value::Task(task) => {
            m.meter().allocate::<Task>(2)?;
            Ok(Value::Task(Task::new(task.delay, Memory::None, move |m| {
                task.run(m).and_then(|result| change(m, [result]))
            })))
        }
        _ => {
            let shape = Shape::listing(&a);
            let items = m.items(a)?;
            m.gather(shape, items.map(move |m, item| change(m, [item])))
        }
    }
}

/// Changes every atom, at any depth. A MAP keeps its keys.
pub fn map_atoms(m: &mut Machine, a: Value, change: &impl Formula<1>) -> Result<Value> {
    match a {
        Value::Map(map) => {
            let mut changed = Map::default();
            for (key, value) in map.iter() {
                let value = m.deeper(|m| map_atoms(m, value.clone(), change))?;
                changed.insert(m, key.clone(), value)?;
            }
            Ok(changed.into())
        }
        Value::Arr(_) | Value::Seq(_) => {
            let (shape, change) = (Shape::listing(&a), change.clone());
            let changed = m.items(a)?.map(move |m, item| map_atoms(m, item, &change));
            m.deeper(|m| m.gather(shape, changed))
        }
        atom => change(m, [atom]),
    }
}

fn zip_longest(m: &mut Machine, [a, b, fill_a, fill_b, code]: [Value; 5]) -> Result<Value> {
    let (shape, callback) = (Shape::listing_both(&a, &b), Callback::new(m, code)?);
    let (mut a, mut b) = (m.items(a)?, m.items(b)?);
    m.gather(shape, move |m: &mut Machine| {
        match (a.next(m)?, b.next(m)?) {
            (None, None) => Ok(None),
            (a, b) => {
                let a = a.unwrap_or_else(|| fill_a.clone());
                let b = b.unwrap_or_else(|| fill_b.clone());
                callback.call(m, [a, b]).map(Some)
            }
        }
    })
}

fn table(m: &mut Machine, [a, b, code]: [Value; 3]) -> Result<Value> {
    let (shape, row_shape) = (Shape::listing(&a), Shape::listing(&b));
    let (callback, columns) = (Callback::new(m, code)?, m.items(b)?);
    let rows = m.items(a)?.map(move |m, left| {
        let callback = callback.clone();
        let cell = move |m: &mut Machine, right| callback.call(m, [left.clone(), right]);
        m.gather(row_shape, columns.clone().map(cell))
    });
    m.gather(shape, rows)
}

/// What stands in place of `node` after it is visited, if anything.
fn walk(m: &mut Machine, visitor: &Callback, node: Value) -> Result<Option<Value>> {
    let mut results = visitor.results(m, [node])?;
    let flag = if results.len() > 1 {
        results.pop()
    } else {
        None
    };
    let node = results.pop();
    node.map(|node| descend(m, visitor, node, flag)).transpose()
}

/// The same for an entry of a MAP.
fn walk_entry(m: &mut Machine, visitor: &Callback, pair: Value) -> Result<Option<Value>> {
    let pair = m.list(pair)?;
    let old_key = pair.first().cloned();
    let mut results = visitor.results(m, pair)?;
    let flag = if results.len() > 2 {
        results.pop()
    } else {
        None
    };
    let Some(value) = results.pop() else {
        return Ok(None);
    };
    let key = results.pop().or(old_key).unwrap_or_default();
    Ok(Some(Value::pair(key, descend(m, visitor, value, flag)?)))
}

/// Walks the children of `node` if `flag` says so, or without one if `node` is iterable.
fn descend(m: &mut Machine, visitor: &Callback, node: Value, flag: Option<Value>) -> Result<Value> {
    let has_children = match (&flag, &node) {
        (Some(flag), _) if !m.truth(flag)? => false,
        // A single character is its own only item, so walking that would never end.
        (Some(_), Value::Str(text)) => text.count() > 1,
        (Some(_), Value::Fn(_)) => true,
        _ => node.is_iterable(),
    };
    if !has_children {
        return Ok(node);
    }
    let shape = Shape::selection(&node);
    let visit = if node.is_map() { walk_entry } else { walk };
    let (visitor, mut children) = (visitor.clone(), m.items(node)?);
    let walked = move |m: &mut Machine| {
        while let Some(child) = children.next(m)? {
            if let Some(kept) = visit(m, &visitor, child)? {
                return Ok(Some(kept));
            }
        }
        Ok(None)
    };
    m.deeper(|m| m.gather(shape, walked))
}
