//! Builtins that run blocks.

use std::rc::Rc;

use super::comparison::sorted_by;
use crate::lang::ostrich::block::Block;
use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Int, Result};

pub fn run(machine: &mut Machine, block: &Rc<Block>) -> Result<()> {
    machine.run(block)
}

pub fn run_string(machine: &mut Machine, source: &[char]) -> Result<()> {
    machine.host.meter.allocate::<char>(source.len())?;
    machine.run(&Rc::new(Block::computed(source)))
}

pub fn quit(machine: &mut Machine) -> Result<()> {
    machine.quitting = true;
    Ok(())
}

#[inline]
pub fn choose(
    machine: &mut Machine,
    otherwise: &Value,
    then: &Value,
    condition: &Value,
) -> Result<()> {
    match if condition.is_true() { then } else { otherwise } {
        Value::Block(block) => machine.run(block)?,
        value => machine.stack.push(value.clone()),
    }
    Ok(())
}

pub fn times(machine: &mut Machine, block: &Rc<Block>, count: &Int) -> Result<()> {
    (0..count.saturated()).try_for_each(|_| machine.run(block))
}

pub fn repeat_while(machine: &mut Machine, block: &Rc<Block>) -> Result<()> {
    while machine.evaluate(block)?.is_true() {}
    Ok(())
}

pub fn repeat_until(machine: &mut Machine, block: &Rc<Block>) -> Result<()> {
    while !machine.evaluate(block)?.is_true() {}
    Ok(())
}

pub fn each<T: Item>(machine: &mut Machine, items: &[T], block: &Rc<Block>) -> Result<()> {
    items.iter().try_for_each(|item| {
        machine.stack.push(item.to_value());
        machine.run(block)
    })
}

pub fn map<T: Item>(machine: &mut Machine, items: &[T], block: &Rc<Block>) -> Result<Value> {
    let height = machine.stack.len();
    each(machine, items, block)?;
    machine.wrap_above(height)
}

pub fn fold<T: Item>(machine: &mut Machine, items: &[T], block: &Rc<Block>) -> Result<()> {
    let (first, rest) = items
        .split_first()
        .ok_or_else(|| Fault::new("there is nothing to fold"))?;
    machine.stack.push(first.to_value());
    each(machine, rest, block)
}

pub fn filter<T: Item>(machine: &mut Machine, items: &[T], block: &Rc<Block>) -> Result<Value> {
    let mut kept = Value::reserve(items.len(), &mut machine.host.meter)?;
    for item in items {
        if evaluate_on(machine, item, block)?.is_true() {
            kept.push(item.to_value());
        }
    }
    kept.shrink_to_fit();
    Ok(Value::array(kept))
}

pub fn find(machine: &mut Machine, items: &[Value], block: &Rc<Block>) -> Result<()> {
    for item in items {
        if evaluate_on(machine, item, block)?.is_true() {
            machine.stack.push(item.clone());
            break;
        }
    }
    Ok(())
}

pub fn sort_by<T: Item>(machine: &mut Machine, items: &[T], block: &Rc<Block>) -> Result<Value> {
    let mut keys = Value::reserve(items.len(), &mut machine.host.meter)?;
    for item in items {
        keys.push(evaluate_on(machine, item, block)?);
    }
    sorted_by(items, &keys, &mut machine.host.meter)
}

#[inline]
fn evaluate_on(machine: &mut Machine, item: &impl Item, block: &Rc<Block>) -> Result<Value> {
    machine.stack.push(item.to_value());
    machine.evaluate(block)
}
