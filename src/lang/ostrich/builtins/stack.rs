//! Builtins that rearrange the stack.

use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::number::magnitude;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Int, Result};

#[inline]
pub fn duplicate(machine: &mut Machine) -> Result<()> {
    if let Some(top) = machine.stack.last() {
        machine.stack.push(top.clone());
    }
    Ok(())
}

#[inline]
pub fn discard(machine: &mut Machine) -> Result<()> {
    if let Some(top) = machine.stack.pop() {
        top.discard();
    }
    Ok(())
}

#[inline]
pub fn swap(_: &mut Machine, a: &mut Value, b: &mut Value) -> Result<(Value, Value)> {
    Ok((b.take(), a.take()))
}

#[inline]
pub fn pick(machine: &mut Machine, n: &Int) -> Result<Value> {
    let picked = match n.saturated() {
        1.. => machine.stack.get(start_of_top(machine, n)?),
        _ => machine.stack.get(magnitude(n)),
    };
    picked.cloned().ok_or_else(|| too_deep(machine))
}

#[inline]
pub fn roll(machine: &mut Machine, n: &Int) -> Result<()> {
    let start = start_of_top(machine, n)?;
    let top = &mut machine.stack[start..];
    machine.host.meter.charge(top.len())?;
    if n.is_negative() {
        top.rotate_right(1);
    } else {
        lift_first(top);
    }
    Ok(())
}

/// Moves the first of `values` to the end. On a few values, swaps beat `rotate_left`.
#[inline]
pub fn lift_first(values: &mut [Value]) {
    (1..values.len()).for_each(|at| values.swap(at - 1, at));
}

pub fn wrap(machine: &mut Machine, n: &Int) -> Result<Value> {
    if n.is_negative() {
        return Err(Fault::new("the count is negative"));
    }
    machine.wrap_above(start_of_top(machine, n)?)
}

pub fn spread(machine: &mut Machine, items: &[Value]) -> Result<()> {
    let height = machine.stack.len();
    machine.host.meter.grow::<Value>(height, items.len())?;
    machine.stack.extend_from_slice(items);
    Ok(())
}

/// The index of the deepest of the top `n` values, whatever the sign of `n`.
#[inline]
fn start_of_top(machine: &Machine, n: &Int) -> Result<usize> {
    let start = machine.stack.len().checked_sub(magnitude(n));
    start.ok_or_else(|| too_deep(machine))
}

#[cold]
fn too_deep(machine: &Machine) -> Fault {
    let height = machine.stack.len();
    Fault::new(format!("out of reach in a stack of height {height}"))
}
