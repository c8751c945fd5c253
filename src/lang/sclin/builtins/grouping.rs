//! Sorting a collection, and dividing it into parts.

use super::prelude::*;
use super::slicing::skipped;
use crate::runtime::sort::stable_order;

pub const BUILTINS: &[Definition] = &[
    binary("sort", [Whole, Each], sort_by_key),
    binary("sort~", [Whole, Each], |m, [a, code]| {
        let (shape, before) = (Shape::selection(&a), Callback::new(m, code)?);
        let items = m.array(a)?;
        let order = stable_order(items.len(), |a, b| before.relates(m, &items[a], &items[b]))?;
        arranged(m, &items, order, shape)
    }),
    binary("part", [Whole, Each], partition),
    binary("group", [Whole, Each], group),
    binary("span", [Whole, Each], |m, [a, code]| {
        let (shape, test) = (Shape::selection(&a), Callback::over(m, &a, code)?);
        let items = m.items(a)?;
        let (front, back) = span(m, items, shape, move |m, item| test.accepts(m, item))?;
        let back = m.gather(shape, back.source())?;
        m.shaped(Shape::Arr, vec![front, back])
    }),
    binary("pack", [Whole, Each], pack),
];

fn sort_by_key(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let (shape, key_of) = (Shape::selection(&a), Callback::over(m, &a, code)?);
    let items = m.array(a)?;
    let keys = items.iter().map(|item| key_of.on_item(m, item.clone()));
    let keys: Vec<Value> = keys.collect::<Result<_>>()?;
    let small = |(index, key): (usize, &Value)| match key {
        Value::Int(small) => Some((*small, index)),
        _ => None,
    };
    let order = match keys
        .iter()
        .enumerate()
        .map(small)
        .collect::<Option<Vec<_>>>()
    {
        Some(mut numbered) => {
            m.meter().charge(numbered.len())?;
            numbered.sort_by_key(|&(key, _)| key);
            numbered.into_iter().map(|(_, index)| index).collect()
        }
        None => stable_order(keys.len(), |a, b| {
            Ok(m.compare(&keys[a], &keys[b])?.is_lt())
        })?,
    };
    arranged(m, &items, order, shape)
}

fn arranged(m: &mut Machine, items: &[Value], order: Vec<usize>, shape: Shape) -> Result<Value> {
    m.meter().allocate::<Value>(order.len())?;
    m.shaped(
        shape,
        order.into_iter().map(|at| items[at].clone()).collect(),
    )
}

fn partition(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let (shape, test) = (Shape::selection(&a), Callback::over(m, &a, code)?);
    let items = m.items(a)?;
    // Both parts read these, so that the predicate runs once for each item.
    let verdicts = items.clone();
    let verdicts = verdicts.map(move |m, item| test.accepts(m, &item).map(Value::from));
    let verdicts = m.gather(
        if shape == Shape::Seq {
            shape
        } else {
            Shape::Arr
        },
        verdicts,
    )?;
    let parts = [true, false].map(|wanted| {
        let mut verdicts = m.items(verdicts.clone())?;
        let chosen = items.clone().filter(move |m, _| {
            Ok(matches!(verdicts.next(m)?, Some(Value::Bool(it)) if it == wanted))
        });
        m.gather(shape, chosen)
    });
    parts
        .into_iter()
        .collect::<Result<Vec<_>>>()
        .map(Value::from)
}

fn group(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let (shape, key_of) = (Shape::selection(&a), Callback::over(m, &a, code)?);
    let mut items = m.items(a)?;
    let mut groups = Map::default();
    let mut members: Vec<Vec<Value>> = Vec::new();
    while let Some(item) = items.next(m)? {
        let key = key_of.on_item(m, item.clone())?;
        let place = groups.insert(m, key, Value::Un)?;
        members.resize_with(groups.len(), Vec::new);
        members[place].push(item);
    }
    for (slot, members) in groups.values_mut().zip(members) {
        *slot = m.shaped(shape, members)?;
    }
    Ok(groups.into())
}

/// The items at the front that pass `test`, as a value of `shape`, and the items after them.
fn span(
    m: &mut Machine,
    mut items: Items,
    shape: Shape,
    test: impl FnMut(&mut Machine, &Value) -> Result<bool> + 'static,
) -> Result<(Value, Items)> {
    let front = m.gather(shape, items.clone().take_while(test))?;
    let measured = front.clone();
    if let Items::Lazy(seq) = items {
        let back = Seq::deferred(move |m| m.size(measured).and_then(|size| skipped(m, seq, size)));
        return Ok((front, Items::Lazy(back)));
    }
    let size = m.size(measured)?;
    items.skip(m, size)?;
    Ok((front, items))
}

fn pack(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let (run_shape, alike) = (Shape::selection(&a), Callback::new(m, code)?);
    let shape = if a.is_map() {
        Shape::Seq
    } else {
        Shape::listing(&a)
    };
    let mut rest = m.items(a)?;
    m.gather(shape, move |m: &mut Machine| {
        let Some(first) = rest.clone().next(m)? else {
            return Ok(None);
        };
        let (alike, mut started) = (alike.clone(), false);
        let in_run = move |m: &mut Machine, item: &Value| {
            Ok(!std::mem::replace(&mut started, true) || alike.relates(m, &first, item)?)
        };
        let (run, after) = span(m, rest.clone(), run_shape, in_run)?;
        rest = after;
        Ok(Some(run))
    })
}
