//! Copying, removing and moving values on the stack.

use std::rc::Rc;

use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    shuffle("dup", 1, |m| copy(m, 0, 1)).with_shortcut(Shortcut::Copy(0)),
    shuffle("over", 2, |m| copy(m, 1, 1)).with_shortcut(Shortcut::Copy(1)),
    shuffle("ddup", 2, |m| copy(m, 1, 2)),
    shuffle("edup", 3, |m| copy(m, 2, 3)),
    shuffle("dupd", 2, |m| copy(m, 1, 1).and(sink(m, 1))),
    shuffle("tuck", 2, |m| copy(m, 0, 1).and(sink(m, 2))),
    constant("dups", |m| m.copy_of_stack().map(Value::from)),
    effect("pick", 1, pick),
    shuffle("pop", 1, |m| discard(m, 1)).with_shortcut(Shortcut::Pop),
    shuffle("ppop", 1, |m| discard(m, 2)),
    shuffle("qpop", 1, |m| discard(m, 3)),
    shuffle("nip", 2, |m| sink(m, 1).and(discard(m, 1))),
    shuffle("clr", 0, |m| discard(m, m.stack.len())),
    effect("nix", 1, |m| {
        let position = position(m)?;
        extract(m, position).map(drop)
    }),
    shuffle("swap", 2, |m| sink(m, 1)).with_shortcut(Shortcut::Swap),
    shuffle("swapd", 3, |m| {
        let height = m.stack.len();
        m.stack.swap(height - 2, height - 3);
        Ok(())
    }),
    shuffle("rev", 0, |m| {
        m.host.meter.charge(m.stack.len())?;
        m.stack.reverse();
        Ok(())
    }),
    shuffle("rot", 3, |m| roll(m, 2)),
    shuffle("rot_", 3, |m| sink(m, 2)),
    effect("roll", 1, |m| position(m).and_then(|to| roll(m, to))),
    effect("roll_", 2, |m| position(m).and_then(|to| sink(m, to))),
    effect("trade", 2, |m| {
        let position = position(m)?;
        sink(m, position)?;
        roll(m, position.saturating_sub(1))
    }),
    effect("dip", 2, |m| {
        let [kept, code] = m.operands();
        let function = m.function(code)?;
        m.run_nested(&function)?;
        m.push(kept);
        Ok(())
    }),
    binary(",", [Whole, Whole], wrap).in_place(),
    binary(",'", [Each, Each], wrap),
    unary(",,", [Whole], wrap).in_place(),
    unary(",,'", [Each], wrap),
    constant(",`", |m| {
        let items = std::mem::take(&mut m.stack);
        m.shaped(Shape::Arr, items)
    }),
    effect(",_", 1, |m| {
        let packed = m.pop();
        let mut items = m.list(packed)?;
        m.host.meter.grow::<Value>(m.stack.len(), items.len())?;
        m.stack.append(&mut items);
        Ok(())
    })
    .in_place(),
    effect(",,_", 1, |m| {
        let packed = m.pop();
        m.stack = m.list(packed)?;
        Ok(())
    }),
];

/// A builtin that only moves values, so that no operand can be the cause of an error.
const fn shuffle(
    name: &'static str,
    arity: usize,
    body: fn(&mut Machine) -> Result<()>,
) -> Definition {
    effect(name, arity, body).in_place()
}

impl Machine {
    pub(super) fn copy_of_stack(&mut self) -> Result<Vec<Value>> {
        self.host
            .meter
            .allocate::<Value>(self.stack.len() + BOXED)?;
        Ok(self.stack.clone())
    }
}

/// Pushes copies of `count` values, starting with the one `depth` below the top.
fn copy(m: &mut Machine, depth: usize, count: usize) -> Result<()> {
    let start = m.stack.len() - 1 - depth;
    m.stack.extend_from_within(start..start + count);
    Ok(())
}

fn discard(m: &mut Machine, count: usize) -> Result<()> {
    for _ in 0..count {
        m.require(1)?;
        m.pop();
    }
    Ok(())
}

/// Pops a position: counted from 0 at the top, or from -1 at the bottom.
fn position(m: &mut Machine) -> Result<i64> {
    let position = m.pop();
    m.index(&position)
}

/// The index of `position` in a stack of `height` values, if it is within it.
fn index_of(position: i64, height: usize) -> Option<usize> {
    match usize::try_from(position) {
        Ok(depth) => height.checked_sub(depth)?.checked_sub(1),
        Err(_) => usize::try_from(!position).ok().filter(|&it| it < height),
    }
}

fn pick(m: &mut Machine) -> Result<()> {
    fn at(m: &mut Machine, position: &Value, height: usize) -> Result<Option<usize>> {
        Ok(index_of(m.index(position)?, height))
    }
    let position = m.pop();
    let picked = if position.is_iterable() {
        // Positions in a SEQ are looked up later, in the stack as it is now.
        let stack = Rc::new(m.copy_of_stack()?);
        let look_up = move |m: &mut Machine, [position]: [Value; 1]| {
            let index = at(m, &position, stack.len())?;
            Ok(index.map_or(Value::Un, |index| stack[index].clone()))
        };
        vectorise(m, [position], [Each], &look_up)?
    } else {
        let index = at(m, &position, m.stack.len())?;
        index.map_or(Value::Un, |index| m.stack[index].clone())
    };
    m.push(picked);
    Ok(())
}

/// Takes out the value at `position`, or gives UN.
fn extract(m: &mut Machine, position: i64) -> Result<Value> {
    let Some(index) = index_of(position, m.stack.len()) else {
        return Ok(Value::Un);
    };
    m.host.meter.charge((m.stack.len() - index) / 8)?;
    Ok(m.stack.remove(index))
}

/// Brings the value at `position` to the top.
fn roll(m: &mut Machine, position: i64) -> Result<()> {
    extract(m, position).map(|value| m.push(value))
}

/// Moves the top value, which must exist, down to `position` or the nearer end.
fn sink(m: &mut Machine, position: i64) -> Result<()> {
    let height = m.stack.len();
    let end = if position < 0 { height - 1 } else { 0 };
    let index = index_of(position, height).unwrap_or(end);
    m.meter().charge((height - index) / 8)?;
    let top = m.pop();
    m.stack.insert(index, top);
    Ok(())
}

fn wrap<const N: usize>(m: &mut Machine, items: [Value; N]) -> Result<Value> {
    m.shaped(Shape::Arr, items.into())
}
