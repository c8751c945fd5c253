//! Reading and changing a collection at an index or key.

use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    unary("len", [Whole], |m, [a]| match a {
        _ if a.is_sequential() || a.is_map() => m.size(a).map(Value::from),
        Value::Un => Ok(Value::Int(0)),
        _ => Ok(Value::Int(-1)),
    }),
    binary(":", [Whole, Each], |m, [a, index]| get(m, a, &index)),
    binary(":`", [Whole, Whole], |m, [a, index]| get(m, a, &index)),
    binary(":/", [Whole, Whole], |m, [mut a, path]| {
        let mut path = m.items(path)?;
        while let Some(index) = path.next(m)? {
            a = get(m, a, &index)?;
        }
        Ok(a)
    }),
    unary(":r", [Whole], |m, [a]| {
        let shuffled = super::combinatorics::shuffle(m, [a])?;
        get(m, shuffled, &Value::Int(0))
    }),
    ternary(":=", [Whole; 3], |m, [a, value, index]| {
        edit(m, a, index, Some(value))
    })
    .updating(|stack| matches!(stack, [.., a, _, index] if is_plain_edit(a, index))),
    binary(":-", [Whole; 2], |m, [a, index]| edit(m, a, index, None))
        .updating(|stack| matches!(stack, [.., a, index] if is_plain_edit(a, index))),
    ternary(":%", [Whole; 3], |m, [a, code, index]| {
        update(m, a, &[index], |m, old| {
            Callback::new(m, code)?.call(m, [old])
        })
    })
    .in_place(),
    ternary(":/=", [Whole; 3], |m, [a, value, path]| {
        match m.array(path)?.as_slice() {
            [] => Ok(a),
            path => update(m, a, path, |_, _| Ok(value)),
        }
    })
    .in_place(),
    ternary(":/%", [Whole; 3], |m, [a, code, path]| {
        let path = m.array(path)?;
        update(m, a, &path, |m, old| Callback::new(m, code)?.call(m, [old]))
    })
    .in_place(),
    binary(":?", [Whole, Each], has),
    binary(":?`", [Whole, Whole], has),
    unary(">kv", [Whole], |m, [a]| entries(m, a)),
    unary("=>kv", [Whole], |m, [a]| {
        let entries = entries(m, a)?;
        m.map(entries).map(Value::Map)
    }),
    unary(">k", [Whole], |m, [a]| column(m, a, 0)),
    unary(">v", [Whole], |m, [a]| column(m, a, 1)),
];

pub fn get(m: &mut Machine, a: Value, index: &Value) -> Result<Value> {
    let position = match &a {
        Value::Map(map) => return Ok(map.get(m, index)?.cloned().unwrap_or_default()),
        Value::Try(outcome) => return outcome.get(),
        _ => position(m, &a, index)?,
    };
    Ok(match (a, position) {
        (Value::Arr(array), Some(at)) => array[at].clone(),
        (Value::Fn(function), Some(at)) => function.tokens()[at].clone(),
        (Value::Str(text), Some(at)) => {
            m.meter()
                .charge(if text.is_ascii() { 0 } else { at / 16 })?;
            let character = text.slice(at..at + 1).chars().next();
            character.map_or(Value::Un, Value::from)
        }
        (Value::Seq(seq), Some(at)) => {
            let mut items = Items::Lazy(seq);
            items.skip(m, at)?;
            items.next(m)?.unwrap_or_default()
        }
        _ => Value::Un,
    })
}

/// Where `index` points in `a`, if anywhere. Only in a SEQ may that be past the end.
fn position(m: &mut Machine, a: &Value, index: &Value) -> Result<Option<usize>> {
    let index = match index {
        _ if !a.is_sequential() => return Ok(None),
        Value::Int(small) => *small,
        _ => match m.num_if_any(index)? {
            Some(number) => number.truncated(m.meter())?.saturated(),
            None => return Ok(None),
        },
    };
    let distance = usize::try_from(index.unsigned_abs()).unwrap_or(usize::MAX);
    let size = match a {
        Value::Arr(array) => array.len(),
        Value::Seq(_) if index >= 0 => return Ok(Some(distance)),
        _ => m.size(a.clone())?,
    };
    Ok(match index {
        0.. => (distance < size).then_some(distance),
        _ => size.checked_sub(distance),
    })
}

/// `a` with the item at `index` replaced, or removed if there is no `replacement`.
fn edit(m: &mut Machine, a: Value, index: Value, replacement: Option<Value>) -> Result<Value> {
    if let Value::Map(map) = a {
        let mut map = Map::unshared(m, map)?;
        match replacement {
            Some(value) => map.insert(m, index, value).map(drop)?,
            None => map.remove(m, &index)?,
        }
        return Ok(map.into());
    }
    let Some(at) = position(m, &a, &index)? else {
        return Ok(a);
    };
    if let Value::Seq(seq) = a {
        return m.gather(Shape::Seq, edited(seq, at, replacement));
    }
    let shape = Shape::of(&a);
    let mut items = m.list(a)?;
    match replacement {
        Some(value) => items[at] = value,
        None => {
            m.meter().charge((items.len() - at) / 8)?;
            items.remove(at);
        }
    }
    m.shaped(shape, items)
}

fn is_plain_edit(a: &Value, index: &Value) -> bool {
    matches!(a, Value::Arr(_) | Value::Map(_)) && matches!(index, Value::Int(_) | Value::Str(_))
}

fn edited(mut seq: Seq, at: usize, mut replacement: Option<Value>) -> impl Source {
    let mut seen = 0;
    move |m: &mut Machine| {
        let item = seq.next(m)?;
        seen += 1;
        match item {
            Some(_) if seen - 1 != at => Ok(item),
            Some(_) if replacement.is_some() => Ok(replacement.take()),
            Some(_) => seq.next(m),
            None => Ok(None),
        }
    }
}

/// `a` rebuilt along `path`, with what `change` makes of the value at the end of it.
fn update(
    m: &mut Machine,
    mut a: Value,
    path: &[Value],
    change: impl FnOnce(&mut Machine, Value) -> Result<Value>,
) -> Result<Value> {
    m.meter().allocate::<Value>(path.len())?;
    let mut parents = Vec::with_capacity(path.len());
    for index in path {
        let child = get(m, a.clone(), index)?;
        parents.push(std::mem::replace(&mut a, child));
    }
    let changed = change(m, a)?;
    let mut way_back = parents.into_iter().zip(path).rev();
    way_back.try_fold(changed, |child, (parent, index)| {
        edit(m, parent, index.clone(), Some(child))
    })
}

fn has(m: &mut Machine, [a, sought]: [Value; 2]) -> Result<Value> {
    Ok(Value::Bool(match a {
        Value::Map(map) => map.get(m, &sought)?.is_some(),
        Value::Str(text) => {
            m.meter().charge(text.len() / 16)?;
            text.contains(&**m.text(sought)?)
        }
        other => {
            let items = m.items(other)?;
            m.contains(items, &sought)?
        }
    }))
}

fn entries(m: &mut Machine, a: Value) -> Result<Value> {
    if a.is_map() {
        return m.array(a).map(Value::Arr);
    }
    let (shape, model) = (Shape::listing(&a), (!a.is_seq()).then(|| a.clone()));
    let mut indexes = 0_usize..;
    let pairs = m.items(a)?.map(move |m, item| {
        let index = indexes.next().unwrap_or_default();
        m.shaped(Shape::Arr, vec![index.into(), item])
    });
    let pairs = m.gather(shape, pairs)?;
    match model {
        Some(model) => m.convert(pairs, &model),
        None => Ok(pairs),
    }
}

/// The key, or the value, of each entry.
fn column(m: &mut Machine, a: Value, index: i64) -> Result<Value> {
    let entries = entries(m, a)?;
    let shape = Shape::listing(&entries);
    let halves = m.items(entries)?;
    m.gather(
        shape,
        halves.map(move |m, pair| get(m, pair, &Value::Int(index))),
    )
}
