//! Ranges, and lists that never end.

use super::prelude::*;
use crate::lang::sclin::error::raise;

const ZERO: Value = Value::Int(0);
const ONE: Value = Value::Int(1);

pub const BUILTINS: &[Definition] = &[
    binary("a>b", [Each, Each], exclusive),
    binary("a-b", [Each, Each], inclusive),
    unary("O>a", [Each], |m, [a]| exclusive(m, [ZERO, a])),
    unary("O-a", [Each], |m, [a]| inclusive(m, [ZERO, a])),
    unary("a>O", [Each], |m, [a]| exclusive(m, [a, ZERO])),
    unary("a-O", [Each], |m, [a]| inclusive(m, [a, ZERO])),
    unary("I>a", [Each], |m, [a]| exclusive(m, [ONE, a])),
    unary("I-a", [Each], |m, [a]| inclusive(m, [ONE, a])),
    unary("a>I", [Each], |m, [a]| exclusive(m, [a, ONE])),
    unary("a-I", [Each], |m, [a]| inclusive(m, [a, ONE])),
    unary("I*", [Each], |m, [count]| copies(m, ONE, &count)),
    unary("I^", [Whole], |m, [dimensions]| {
        let dimensions = m.array(dimensions)?;
        if dimensions.is_empty() {
            return copies(m, ONE, &ZERO);
        }
        let mut inside_out = dimensions.iter().rev();
        inside_out.try_fold(ONE, |inner, count| copies(m, inner, count))
    }),
    constant("$W", |m| count_from(m, 0)),
    constant("$N", |m| count_from(m, 1)),
    unary("rep", [Whole], |m, [a]| {
        m.gather(Shape::Seq, move |_: &mut Machine| Ok(Some(a.clone())))
    }),
    unary("cyc", [Whole], |m, [a]| {
        // Whether a SEQ is empty is found out only when an item is needed.
        if !a.is_seq() && m.size(a.clone())? == 0 {
            return Err(nothing_to_cycle());
        }
        m.gather(Shape::Seq, cycle(a))
    }),
    binary("itr", [Whole, Each], iterate),
    binary("fold_", [Whole, Each], unfold),
];

fn exclusive(m: &mut Machine, ends: [Value; 2]) -> Result<Value> {
    range(m, ends, 0)
}

fn inclusive(m: &mut Machine, ends: [Value; 2]) -> Result<Value> {
    range(m, ends, 1)
}

/// The integers from `start` toward `end`, as many as their distance and `extra` more.
fn range(m: &mut Machine, [start, end]: [Value; 2], extra: usize) -> Result<Value> {
    let (mut current, end) = (m.int(&start)?, m.int(&end)?);
    let step = Int::Small(if end > current { 1 } else { -1 });
    let distance = end.sub(&current, m.meter())?.abs();
    let count = m.count(&distance.into())?.saturating_add(extra);
    m.meter().allocate::<Value>(count)?;
    let mut items = Vec::with_capacity(count);
    for _ in 0..count {
        let next = current.add(&step, m.meter())?;
        items.push(std::mem::replace(&mut current, next).into());
    }
    m.shaped(Shape::Arr, items)
}

fn copies(m: &mut Machine, item: Value, count: &Value) -> Result<Value> {
    let count = m.count(count)?;
    m.meter().allocate::<Value>(count)?;
    m.shaped(Shape::Arr, vec![item; count])
}

fn count_from(m: &mut Machine, first: i64) -> Result<Value> {
    let mut numbers = first..;
    m.gather(Shape::Seq, move |_: &mut Machine| {
        Ok(numbers.next().map(Value::Int))
    })
}

/// The items of `a`, over and over.
pub fn cycle(a: Value) -> impl Source {
    let mut round = Items::from(Vec::new());
    move |m: &mut Machine| {
        if let Some(item) = round.next(m)? {
            return Ok(Some(item));
        }
        round = m.items(a.clone())?;
        round.next(m)?.ok_or_else(nothing_to_cycle).map(Some)
    }
}

fn nothing_to_cycle() -> Fault {
    Fault::new("there are no items to cycle through")
}

fn iterate(m: &mut Machine, [first, code]: [Value; 2]) -> Result<Value> {
    let step = Callback::new(m, code)?;
    let mut current = first.clone();
    m.meter().allocate::<Value>(3 * BOXED)?;
    let rest = Seq::new(move |m: &mut Machine| {
        current = step.call(m, [std::mem::take(&mut current)])?;
        Ok(Some(current.clone()))
    });
    Ok(Seq::cons(first, rest).into())
}

fn unfold(m: &mut Machine, [mut state, code]: [Value; 2]) -> Result<Value> {
    let step = Callback::new(m, code)?;
    m.gather(Shape::Seq, move |m: &mut Machine| {
        let mut results = step.results(m, [std::mem::take(&mut state)])?;
        match (results.pop(), results.pop()) {
            (None, _) => Ok(None),
            (Some(_), None) => Err(raise("ST_LEN", "stack length = 1")),
            (Some(next), emitted) => {
                state = next;
                Ok(emitted)
            }
        }
    })
}
