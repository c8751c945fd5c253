//! Parts of a collection, and its shape.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::generating::cycle;
use super::mapping::map_atoms;
use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    binary("tk", [Whole, Each], take),
    binary("dp", [Whole, Each], drop_items),
    binary("<>:", [Whole, Each], |m, operands| {
        let parts = vec![take(m, operands.clone())?, drop_items(m, operands)?];
        m.shaped(Shape::Arr, parts)
    }),
    effect("+<", 1, uncons).in_place(),
    effect(">+", 1, unsnoc).in_place(),
    unary("_`", [Whole], |m, [a]| match Shape::selection(&a) {
        Shape::Arr if !a.is_iterable() => super::text::reverse(m, [a]),
        shape => {
            let mut items = m.list(a)?;
            items.reverse();
            m.shaped(shape, items)
        }
    }),
    binary("/`", [Whole, Each], chunks),
    binary("%`", [Whole, Each], windows),
    unary("flat", [Whole], |m, [a]| flatten(m, a)),
    unary("rflat", [Whole], |m, [a]| flatten_fully(m, a)),
    binary("mold", [Whole, Whole], |m, [a, pattern]| {
        let atoms = flatten_fully(m, a)?;
        let supply = Rc::new(RefCell::new(Seq::new(cycle(atoms))));
        let next_atom = move |m: &mut Machine, [_]: [Value; 1]| {
            // The cell is not borrowed while an item is computed, since that runs code.
            let mut rest = supply.take();
            let atom = rest.next(m)?.unwrap_or_default();
            supply.replace(rest);
            Ok(atom)
        };
        map_atoms(m, pattern, &next_atom)
    }),
    unary("tpose", [Whole], transpose),
];

fn take(m: &mut Machine, [a, count]: [Value; 2]) -> Result<Value> {
    match (m.index(&count)?, a) {
        (0.., Value::Seq(seq)) => {
            let count = m.count(&count)?;
            m.gather(Shape::Seq, Items::Lazy(seq).take(count))
        }
        (count, a) => {
            let (taken, _) = cut(m, &a, count)?;
            slice(m, a, taken)
        }
    }
}

fn drop_items(m: &mut Machine, [a, count]: [Value; 2]) -> Result<Value> {
    match (m.index(&count)?, a) {
        (0.., Value::Seq(seq)) => {
            let count = m.count(&count)?;
            m.meter().allocate::<Value>(2 * BOXED)?;
            Ok(Seq::deferred(move |m| skipped(m, seq, count)).into())
        }
        (count, a) => {
            let (_, left) = cut(m, &a, count)?;
            slice(m, a, left)
        }
    }
}

pub fn skipped(m: &mut Machine, seq: Seq, count: usize) -> Result<Seq> {
    let mut items = Items::Lazy(seq);
    items.skip(m, count)?;
    Ok(items.into_seq())
}

/// The positions of the `count` items at the front, or `-count` at the back, and of the others.
fn cut(m: &mut Machine, a: &Value, count: i64) -> Result<(Range<usize>, Range<usize>)> {
    let size = m.size(a.clone())?;
    let wanted = count.unsigned_abs().min(size as u64) as usize;
    Ok(match count {
        0.. => (0..wanted, wanted..size),
        _ => (size - wanted..size, 0..size - wanted),
    })
}

/// The items at `positions`, which lie within `a`, in a value of its type.
fn slice(m: &mut Machine, a: Value, positions: Range<usize>) -> Result<Value> {
    if let Value::Str(text) = &a {
        let walked = if text.is_ascii() {
            positions.len()
        } else {
            text.len()
        };
        m.meter().allocate::<u8>(walked + size_of::<Text>())?;
        return Ok(text.slice(positions).into());
    }
    let shape = Shape::of(&a);
    m.meter().allocate::<Value>(positions.len())?;
    let items = m.array(a)?[positions].to_vec();
    m.shaped(shape, items)
}

fn uncons(m: &mut Machine) -> Result<()> {
    let (first, rest) = match m.pop() {
        Value::Seq(mut seq) => (seq.next(m)?, seq.into()),
        Value::Str(text) => {
            let first = text.chars().next().map(Value::from);
            (first, drop_items(m, [Value::Str(text), Value::Int(1)])?)
        }
        other => {
            let shape = Shape::of(&other);
            let mut items = m.list(other)?;
            m.meter().charge(items.len() / 8)?;
            let first = (!items.is_empty()).then(|| items.remove(0));
            (first, m.shaped(shape, items)?)
        }
    };
    m.stack.extend([first.unwrap_or_default(), rest]);
    Ok(())
}

fn unsnoc(m: &mut Machine) -> Result<()> {
    let a = m.pop();
    let shape = Shape::of(&a);
    let mut items = m.list(a)?;
    let last = items.pop().unwrap_or_default();
    let rest = m.shaped(shape, items)?;
    m.stack.extend([rest, last]);
    Ok(())
}

fn piece_size(m: &mut Machine, size: &Value) -> Result<usize> {
    match m.count(size)? {
        0 => Err(Fault::new("the size of a piece must be at least 1")),
        size => Ok(size),
    }
}

pub fn chunks(m: &mut Machine, [a, size]: [Value; 2]) -> Result<Value> {
    let (shape, size) = (Shape::of(&a), piece_size(m, &size)?);
    let mut items = m.items(a)?;
    m.gather(Shape::Seq, move |m: &mut Machine| {
        let mut chunk = Vec::new();
        while chunk.len() < size
            && let Some(item) = items.next(m)?
        {
            m.meter().grow::<Value>(chunk.len(), 1)?;
            chunk.push(item);
        }
        let any = !chunk.is_empty();
        any.then(|| m.shaped(shape, chunk)).transpose()
    })
}

pub fn windows(m: &mut Machine, [a, size]: [Value; 2]) -> Result<Value> {
    let (shape, size) = (Shape::of(&a), piece_size(m, &size)?);
    let mut items = m.items(a)?;
    let mut window = VecDeque::new();
    m.gather(Shape::Seq, move |m: &mut Machine| {
        window.pop_front();
        let kept = window.len();
        while window.len() < size
            && let Some(item) = items.next(m)?
        {
            window.push_back(item);
        }
        if window.len() == kept {
            return Ok(None);
        }
        m.meter().allocate::<Value>(window.len())?;
        m.shaped(shape, window.iter().cloned().collect()).map(Some)
    })
}

pub fn flatten(m: &mut Machine, a: Value) -> Result<Value> {
    let shape = Shape::listing(&a);
    let items = m.items(a)?;
    m.gather(shape, spliced(items.source()))
}

fn flatten_fully(m: &mut Machine, a: Value) -> Result<Value> {
    if !a.is_iterable() {
        return Ok(a);
    }
    let shape = Shape::listing(&a);
    let mut open = vec![m.items(a)?];
    let atoms = move |m: &mut Machine| {
        while let Some(innermost) = open.last_mut() {
            match innermost.next(m)? {
                Some(item) if item.is_iterable() => open.push(m.items(item)?),
                Some(atom) => return Ok(Some(atom)),
                None => drop(open.pop()),
            }
        }
        Ok(None)
    };
    m.gather(shape, spliced(atoms))
}

fn transpose(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    let shape = |value: &Value| match Shape::of(value) {
        Shape::Map => Shape::Arr,
        other => other,
    };
    let row_shape = shape(&a);
    let rows = values(m, a)?;
    let whole_shape = rows.first().map_or(Shape::Arr, shape);
    let mut columns: Vec<Vec<Value>> = Vec::new();
    for row in rows {
        let row = values(m, row)?;
        m.meter().allocate::<Value>(row.len() + 1)?;
        columns.resize_with(columns.len().max(row.len()), Vec::new);
        for (column, item) in columns.iter_mut().zip(row) {
            column.push(item);
        }
    }
    let columns = columns
        .into_iter()
        .map(|column| m.shaped(row_shape, column));
    let columns = columns.collect::<Result<_>>()?;
    m.shaped(whole_shape, columns)
}

/// The values of a MAP, or the items of anything else.
pub fn values(m: &mut Machine, a: Value) -> Result<Vec<Value>> {
    let Value::Map(map) = a else { return m.list(a) };
    m.meter().allocate::<Value>(map.len())?;
    Ok(map.iter().map(|(_, value)| value.clone()).collect())
}
