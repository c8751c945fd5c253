//! Shuffles, permutations, combinations and products.

use std::rc::Rc;

use super::prelude::*;
use crate::lang::sclin::value::Array;

pub const BUILTINS: &[Definition] = &[
    unary("shuf", [Whole], shuffle),
    unary("perm", [Whole], permutations),
    binary("comb", [Whole, Each], |m, [a, size]| {
        if m.index(&size)? < 0 {
            return Ok(Seq::default().into());
        }
        let size = m.count(&size)?;
        subsets(m, a, size, size)
    }),
    unary("^set", [Whole], |m, [a]| subsets(m, a, 0, usize::MAX)),
    binary("^`", [Whole, Each], cartesian_power),
    unary("Q*", [Whole], |m, [a]| {
        let factors = m.list(a)?;
        let shape = factors.first().map_or(Shape::Arr, Shape::of);
        let factors = factors.into_iter().map(|factor| m.array(factor));
        let factors = factors.collect::<Result<_>>()?;
        product(m, factors, shape)
    }),
];

pub fn shuffle(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    let shape = Shape::of(&a);
    let mut items = m.list(a)?;
    if items.len() > 1 {
        m.host.rng().shuffle(&mut items);
    }
    m.shaped(shape, items)
}

fn permutations(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    let shape = Shape::of(&a);
    let items = m.array(a)?;
    m.meter().allocate::<usize>(items.len())?;
    let mut order = Some(Vec::from_iter(0..items.len()));
    m.gather(Shape::Seq, move |m: &mut Machine| {
        let Some(current) = &mut order else {
            return Ok(None);
        };
        let permuted = chosen(m, &items, current, shape)?;
        if !next_permutation(current) {
            order = None;
        }
        Ok(Some(permuted))
    })
}

/// Goes on to the next order, lexicographically, if there is one.
fn next_permutation(order: &mut [usize]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        return false;
    };
    let larger = order[pivot + 1..].partition_point(|&other| other > order[pivot]);
    order.swap(pivot, pivot + larger);
    order[pivot + 1..].reverse();
    true
}

fn chosen(m: &mut Machine, items: &[Value], positions: &[usize], shape: Shape) -> Result<Value> {
    m.meter().allocate::<Value>(positions.len())?;
    let picked = positions.iter().map(|&position| items[position].clone());
    m.shaped(shape, picked.collect())
}

/// The items of a value that may be endless, read only as far as they are asked for.
struct Pool {
    read: Vec<Value>,
    unread: Items,
}

impl Pool {
    fn has_at_least(&mut self, m: &mut Machine, count: usize) -> Result<bool> {
        while self.read.len() < count
            && let Some(item) = self.unread.next(m)?
        {
            m.meter().grow::<Value>(self.read.len(), 1)?;
            self.read.push(item);
        }
        Ok(self.read.len() >= count)
    }

    /// Moves `positions` on to the next combination of their size, if there is one.
    fn advance(&mut self, m: &mut Machine, positions: &mut [usize]) -> Result<bool> {
        for place in (0..positions.len()).rev() {
            let first = positions[place] + 1;
            let moved = &mut positions[place..];
            if self.has_at_least(m, first + moved.len())? {
                moved
                    .iter_mut()
                    .zip(first..)
                    .for_each(|(slot, to)| *slot = to);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The combinations of each size from `smallest` to `largest`.
fn subsets(m: &mut Machine, a: Value, smallest: usize, largest: usize) -> Result<Value> {
    let shape = Shape::of(&a);
    let mut pool = Pool {
        read: Vec::new(),
        unread: m.items(a)?,
    };
    let mut sizes = smallest..=largest;
    let mut positions = Vec::new();
    m.gather(Shape::Seq, move |m: &mut Machine| {
        if !pool.advance(m, &mut positions)? {
            match sizes.next() {
                Some(size) if pool.has_at_least(m, size)? => positions = (0..size).collect(),
                _ => return Ok(None),
            }
        }
        chosen(m, &pool.read, &positions, shape).map(Some)
    })
}

pub fn cartesian_power(m: &mut Machine, [a, power]: [Value; 2]) -> Result<Value> {
    let (shape, power) = (Shape::of(&a), m.count(&power)?);
    m.meter().allocate::<Value>(power)?;
    let items = m.array(a)?;
    product(m, vec![items; power], shape)
}

/// Every choice of an item from each factor, with the last varying fastest.
fn product(m: &mut Machine, factors: Vec<Rc<Array>>, shape: Shape) -> Result<Value> {
    m.meter().allocate::<usize>(factors.len())?;
    let mut finished = factors.is_empty() || factors.iter().any(|factor| factor.is_empty());
    let mut positions = vec![0; factors.len()];
    m.gather(Shape::Seq, move |m: &mut Machine| {
        if finished {
            return Ok(None);
        }
        m.meter().allocate::<Value>(factors.len())?;
        let choice = factors.iter().zip(&positions);
        let choice = choice.map(|(factor, &position)| factor[position].clone());
        let choice = m.shaped(shape, choice.collect())?;
        finished = positions
            .iter_mut()
            .zip(&factors)
            .rev()
            .all(|(at, factor)| {
                *at = (*at + 1) % factor.len();
                *at == 0
            });
        Ok(Some(choice))
    })
}
