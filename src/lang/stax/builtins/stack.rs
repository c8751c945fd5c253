//! The two stacks and the two registers.

use crate::lang::stax::array::{self, Array};
use crate::lang::stax::machine::{Flow, Machine};
use crate::lang::stax::value::Value;
use crate::lang::stax::{data, number, text};
use crate::runtime::{Fault, Int, Result};

const X: usize = 0;
const Y: usize = 1;

overloads! { |machine, meter, rest|
    "a" (a: any, b: any, c: any) => [b, c, a];
    "b" (a: any, b: any) => [a.clone(), b.clone(), a, b];
    "c" [any] => machine.peek()?;
    "d" (_: any) => {};
    "n" [any any] => [machine.pop()?, machine.peek()?];
    "[" (a: any, b: any) => [a.clone(), a, b];
    "s" (a: any, b: any) => [b, a];
    "O" (a: any) => [Value::ONE, a];
    "Z" (a: any) => [Value::ZERO, a];
    "~" (a: any) => machine.input_stack.push(a);
    ";" () => machine.peek_input()?;
    "," () => machine.pop_input()?;
    "|d" () => machine.stack.len();
    "|D" () => input_depth(machine)?;
    "L" () => machine.listify()?;
    "l" (count: int) => gather(&count, machine)?;
    "E" (a: arr) => explode(&a, machine)?;
    "e" (a: arr) => evaluate(&a, machine)?;

    "x" () => register(X, machine)?;
    "y" () => register(Y, machine)?;
    "X" [any] => machine.registers[X] = Some(machine.peek()?);
    "Y" [any] => machine.registers[Y] = Some(machine.peek()?);
    "|x" () => count_by(-1, X, machine)?;
    "|X" () => count_by(1, X, machine)?;
    "|y" () => count_by(-1, Y, machine)?;
    "|Y" () => count_by(1, Y, machine)?;
}

fn input_depth(machine: &mut Machine) -> Result<usize> {
    machine.input()?;
    Ok(machine.input_stack.len())
}

fn gather(count: &Int, machine: &mut Machine) -> Flow<Vec<Value>> {
    let count = number::count(count);
    let mut items = Array::room(count.min(machine.stack.len()), machine.meter())?;
    for _ in 0..count {
        items.push(machine.pop()?);
    }
    items.reverse();
    Ok(items)
}

fn explode(items: &[Value], machine: &mut Machine) -> Result<()> {
    array::extend(&mut machine.stack, items, &mut machine.host.meter)
}

fn evaluate(string: &[Value], machine: &mut Machine) -> Result<()> {
    let text = text::of(string, machine.meter())?;
    let values = data::parse(&text, machine.meter())?
        .ok_or_else(|| Fault::new("the text is not a list of numbers, strings and arrays"))?;
    explode(&values, machine)
}

fn register(which: usize, machine: &mut Machine) -> Result<Value> {
    if let Some(value) = &machine.registers[which] {
        return Ok(value.clone());
    }
    let input = machine.needed_input()?;
    Ok([&input.x, &input.y][which].clone())
}

fn count_by(step: i64, which: usize, machine: &mut Machine) -> Result<Value> {
    let count = match register(which, machine)? {
        Value::Int(count) => count.add(&step.into(), machine.meter())?.into(),
        _ => Value::small(step),
    };
    Ok(machine.registers[which].insert(count).clone())
}
