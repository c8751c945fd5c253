//! Putting collections together, repeating and padding them, and taking one from another.

use std::rc::Rc;

use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    binary("+`", [Whole, Whole], concatenate).updating(|stack| {
        matches!(stack, [.., Value::Arr(_), Value::Arr(_) | Value::Int(_)]) || extends_text(stack)
    }),
    binary("<+", [Whole, Whole], prepend).in_place(),
    binary("+>", [Whole, Whole], append)
        .updating(|stack| matches!(stack, [.., Value::Arr(_), _]) || extends_text(stack)),
    binary("-`", [Whole, Whole], without),
    binary("*`", [Whole, Whole], replicate),
    ternary("pad`", [Whole, Each, Whole], |m, it| {
        pad(m, it, Side::Right)
    }),
    ternary("padl`", [Whole, Each, Whole], |m, it| {
        pad(m, it, Side::Left)
    }),
    ternary("padc`", [Whole, Each, Whole], |m, it| {
        pad(m, it, Side::Both)
    }),
];

fn concatenate(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    let sets_type = |value: &Value| matches!(value, Value::Seq(_) | Value::Fn(_));
    let (shape, a, b) = match (a, b) {
        (Value::Un, other) | (other, Value::Un) => return Ok(other),
        (Value::Map(a), Value::Map(b)) => return merge(m, a, &b),
        (a @ Value::Arr(_), Value::Arr(b)) => {
            let mut items = m.list(a)?;
            m.meter().grow::<Value>(items.len(), b.len())?;
            items.extend_from_slice(&b);
            return m.shaped(Shape::Arr, items);
        }
        (a, b) if sets_type(&a) && b.is_iterable() => (Shape::listing(&a), a, b),
        (a @ Value::Seq(_), b @ Value::Fn(_)) => (Shape::Seq, a, b),
        (a, b) if a.is_iterable() && sets_type(&b) => (Shape::listing(&b), a, b),
        (a, b) if b.is_sequential() => return prepend(m, [a, b]),
        (a, b) if a.is_sequential() => return append(m, [a, b]),
        (a, b) => return m.shaped(Shape::Arr, vec![a, b]),
    };
    let (a, b) = (m.items(a)?, m.items(b)?);
    m.gather(shape, a.chain(b))
}

fn prepend(m: &mut Machine, [item, b]: [Value; 2]) -> Result<Value> {
    match b {
        Value::Seq(rest) => {
            m.meter().allocate::<Value>(BOXED)?;
            Ok(Seq::cons(item, rest).into())
        }
        Value::Str(_) => join_texts(m, [item, b]),
        Value::Map(rest) => {
            let first = m.map(vec![item].into())?;
            merge(m, first, &rest)
        }
        _ => {
            let shape = Shape::listing(&b);
            let mut items = m.list(b)?;
            m.meter().charge(items.len() / 8)?;
            items.insert(0, item);
            m.shaped(shape, items)
        }
    }
}

fn append(m: &mut Machine, [a, item]: [Value; 2]) -> Result<Value> {
    match a {
        Value::Seq(seq) => m.gather(Shape::Seq, Items::Lazy(seq).chain(vec![item].into())),
        Value::Str(_) => join_texts(m, [a, item]),
        Value::Map(map) => {
            let last = m.map(vec![item].into())?;
            merge(m, map, &last)
        }
        _ => {
            let shape = Shape::listing(&a);
            let mut items = m.list(a)?;
            m.meter().grow::<Value>(items.len(), 1)?;
            items.push(item);
            m.shaped(shape, items)
        }
    }
}

pub fn extends_text(stack: &[Value]) -> bool {
    matches!(stack, [.., Value::Str(_), Value::Str(_) | Value::Int(_)])
}

pub fn join_texts(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    let (mut joined, b) = (m.text(a)?, m.text(b)?);
    m.meter().grow::<u8>(joined.len(), b.len())?;
    if Rc::strong_count(&joined) > 1 {
        m.meter().allocate::<u8>(joined.len() + size_of::<Text>())?;
    }
    Rc::make_mut(&mut joined).append(&b);
    Ok(Value::Str(joined))
}

fn merge(m: &mut Machine, first: Rc<Map>, second: &Map) -> Result<Value> {
    let mut merged = Map::unshared(m, first)?;
    merged.extend(m, second).map(|()| merged.into())
}

fn without(m: &mut Machine, [a, unwanted]: [Value; 2]) -> Result<Value> {
    let a = match a {
        Value::Arr(_) | Value::Seq(_) | Value::Map(_) | Value::Fn(_) => a,
        atom => vec![atom].into(),
    };
    // A SEQ may be endless, so it is searched each time. Anything else is put in a table.
    let unwanted = match unwanted {
        Value::Seq(_) | Value::Map(_) => unwanted,
        Value::Arr(array) => {
            let mut table = Map::default();
            for item in array.iter() {
                table.insert(m, item.clone(), Value::Un)?;
            }
            table.into()
        }
        atom => vec![atom].into(),
    };
    let shape = Shape::selection(&a);
    let kept = m.items(a)?.filter(move |m, item| {
        let key = match item {
            Value::Arr(pair) if shape == Shape::Map => &pair[0],
            other => other,
        };
        match &unwanted {
            Value::Map(table) => Ok(table.get(m, key)?.is_none()),
            list => {
                let items = m.items(list.clone())?;
                Ok(!m.contains(items, key)?)
            }
        }
    });
    m.gather(shape, kept)
}

fn replicate(m: &mut Machine, [a, times]: [Value; 2]) -> Result<Value> {
    match &a {
        Value::Str(_) => {
            let characters = m.list(a)?;
            let repeated = replicate(m, [characters.into(), times])?;
            m.text(repeated).map(Value::Str)
        }
        _ if a.is_iterable() && times.is_iterable() => {
            let shape = Shape::listing_both(&a, &times);
            let (items, times) = (m.items(a)?, m.items(times)?);
            let each = items.zip(times, |m, pair| m.deeper(|m| replicate(m, pair)));
            m.gather(shape, spliced(each))
        }
        _ if a.is_sequential() && !times.is_iterable() => {
            let times = m.count(&times)?;
            repeat(m, a, times)
        }
        _ => replicate(m, [vec![a].into(), times]),
    }
}

fn repeat(m: &mut Machine, list: Value, mut times: usize) -> Result<Value> {
    let shape = Shape::listing(&list);
    if shape == Shape::Seq {
        let copies = move |m: &mut Machine| {
            let more = times > 0 && m.truth(&list)?;
            times = times.saturating_sub(1);
            Ok(more.then(|| list.clone()))
        };
        return m.gather(shape, spliced(copies));
    }
    let items = m.array(list)?;
    let total = items.len().saturating_mul(times);
    m.meter().allocate::<Value>(total)?;
    let mut repeated = Vec::with_capacity(total);
    repeated.extend(items.iter().cycle().take(total).cloned());
    m.shaped(shape, repeated)
}

/// Where padding goes.
#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
    Both,
}

impl Side {
    /// How many of the `missing` places are on the left, and how many on the right.
    pub fn share(self, missing: usize) -> (usize, usize) {
        match self {
            Self::Left => (missing, 0),
            Self::Right => (0, missing),
            Self::Both => (missing / 2, missing - missing / 2),
        }
    }
}

fn pad(m: &mut Machine, [mut a, width, fill]: [Value; 3], side: Side) -> Result<Value> {
    let width = m.count(&width)?;
    let present = m.items(a.clone())?.skip(m, width)?;
    let (left, right) = side.share(width - present);
    let unit = concatenate(m, [Vec::new().into(), fill])?;
    if left > 0 {
        let filling = replicate(m, [unit.clone(), left.into()])?;
        a = concatenate(m, [filling, a])?;
    }
    if right > 0 {
        let filling = replicate(m, [unit, right.into()])?;
        a = concatenate(m, [a, filling])?;
    }
    Ok(a)
}
