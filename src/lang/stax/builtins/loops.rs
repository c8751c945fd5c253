//! Control flow: calls, cancelling, and the loops that have a shorthand form.

use std::rc::Rc;

use super::arrays::empty;
use super::integers::natural;
use super::overload::Operands;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::code::{Body, Code};
use crate::lang::stax::machine::{Current, Flow, Machine, Stop};
use crate::lang::stax::number::count;
use crate::lang::stax::value::Value;
use crate::lang::stax::{parser, text};
use crate::runtime::{Int, Result};

overloads! { |machine, meter, rest|
    "!" (a: block) => call(&a, 1, machine)?;
    "D" (a: block) => call(&a, 2, machine)?;
    "B" (a: block) => call(&a, 3, machine)?;
    "M" (a: any, b: block) => call(&b, a.is_truthy().into(), machine)?;
    "?" (a: any, b: any, c: any) => yield_or_call(if a.is_truthy() { b } else { c }, machine)?;
    "G" () => goto(machine)?;
    "l" (a: arr) => evaluate(&a, machine)?;
    "C" (a: num) => a.is_truthy().then_some(Stop::Cancel);
    "C" (a: arr) => (!a.is_empty()).then_some(Stop::Cancel);
    "|c" [any] => contend(machine)?;

    "_" () => current(machine)?;
    "i" () => machine.frame.index;
    "|i" () => machine.frame.outer_index;
    "|;" () => machine.frame.index.unwrap_or(0) % 2;

    "*" (a: int, b: block) => repeat(&a, b.body(), machine)?;
    "*" (a: block, b: int) => repeat(&b, a.body(), machine)?;
    "N" (a: block) => repeat(machine.pop_input()?.as_int()?, a.body(), machine)?;
    "D" (a: int) => (count_up(&a, rest, machine)?, Stop::Return);
    "w" (a: block) => repeat_while(a.body(), Until::Falsy, machine)?;
    "w" () => (repeat_while(rest, Until::Falsy, machine)?, Stop::Return);
    "W" (a: block) => repeat_while(a.body(), Until::Cancelled, machine)?;
    "W" () => (repeat_while(rest, Until::Cancelled, machine)?, Stop::Return);

    "F" (a: arr, b: block) => for_each(&Items::Array(a), b.body(), machine)?;
    "F" (a: int, b: block) => for_each(&Items::up_to(&a)?, b.body(), machine)?;
    "F" (a: arr) => (for_each(&Items::Array(a), rest, machine)?, Stop::Return);
    "F" (a: int) => (for_each(&Items::up_to(&a)?, rest, machine)?, Stop::Return);
    "m" (a: arr, b: block) => gather(&Items::Array(a), Machine::apply, &b, machine)?;
    "m" (a: int, b: block) => gather(&Items::up_to(&a)?, Machine::apply, &b, machine)?;
    "m" (a: arr) => print_each(&Items::Array(a), Machine::apply, rest, machine)?;
    "m" (a: int) => print_each(&Items::up_to(&a)?, Machine::apply, rest, machine)?;
    "m" (_: inf) => print_each(&Items::ENDLESS, Machine::apply, rest, machine)?;
    "f" (a: arr, b: block) => gather(&Items::Array(a), if_accepted, &b, machine)?;
    "f" (a: int, b: block) => gather(&Items::up_to(&a)?, if_accepted, &b, machine)?;
    "f" (a: arr) => print_each(&Items::Array(a), if_accepted, rest, machine)?;
    "f" (a: int) => print_each(&Items::up_to(&a)?, if_accepted, rest, machine)?;
    "f" (_: inf) => print_each(&Items::ENDLESS, if_accepted, rest, machine)?;
    "k" (a: arr, b: block) => _ = reduce(&Items::Array(a), b.body(), machine)?;
    "k" (a: int, b: block) => _ = reduce(&Items::up_to(&a)?, b.body(), machine)?;
    "k" (a: arr) => print_reduced(&Items::Array(a), rest, machine)?;
    "k" (a: int) => print_reduced(&Items::up_to(&a)?, rest, machine)?;
    "K" [arr arr block] => cross_map(machine)?;
    "K" [int int block] => cross_map(machine)?;
    "K" [arr arr] => print_crossed(rest, machine)?;
    "K" [arr int] => print_crossed(rest, machine)?;
    "K" [int arr] => print_crossed(rest, machine)?;
    "K" [int int] => print_crossed(rest, machine)?;
}

/// What a loop runs over. A range is never made into an array.
enum Items {
    Array(Array),
    OneTo(usize),
}

impl Items {
    const ENDLESS: Self = Self::OneTo(usize::MAX);

    fn up_to(last: &Int) -> Result<Self> {
        natural(last).map(Self::OneTo)
    }

    fn pop(machine: &mut Machine) -> Flow<Self> {
        match machine.pop()? {
            Value::Arr(array) => Ok(Self::Array(array)),
            Value::Int(last) => Ok(Self::up_to(&last)?),
            _ => Err(Stop::Mismatch),
        }
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = Value> {
        let length = match self {
            Self::Array(array) => array.len(),
            Self::OneTo(last) => *last,
        };
        (0..length).map(move |index| match self {
            Self::Array(array) => array[index].clone(),
            Self::OneTo(_) => (index + 1).into(),
        })
    }
}

/// One pass of `m` or `f`: what it contributes to the result, if anything.
trait Pass: Fn(&mut Machine, usize, &Value, Body<'_>) -> Flow<Option<Value>> {}

impl<F: Fn(&mut Machine, usize, &Value, Body<'_>) -> Flow<Option<Value>>> Pass for F {}

#[derive(PartialEq)]
enum Until {
    Cancelled,
    /// Also until a pass leaves something falsy.
    Falsy,
}

/// Runs `block` without a frame. Cancelling ends only one of the `times`.
fn call(block: &Code, times: u8, machine: &mut Machine) -> Flow {
    (0..times).try_for_each(|_| machine.run(block.body()).map(drop))
}

fn yield_or_call(chosen: Value, machine: &mut Machine) -> Flow<Option<Value>> {
    match chosen {
        Value::Block(block) => call(&block, 1, machine).map(|()| None),
        plain => Ok(Some(plain)),
    }
}

fn goto(machine: &mut Machine) -> Flow {
    let program = machine.program.as_ref().map(Rc::clone).ok_or(Stop::Halt)?;
    let target = program.targets.get(machine.gotos);
    let target = target.or(program.targets.last()).unwrap_or(&program.main);
    machine.gotos += 1;
    let ending = call(target, 1, machine);
    machine.gotos -= 1;
    ending
}

fn evaluate(source: &[Value], machine: &mut Machine) -> Flow {
    let source = text::of(source, machine.meter())?;
    call(&parser::parse(&source, machine.meter())?.main, 1, machine)
}

fn contend(machine: &mut Machine) -> Flow {
    if machine.peek()?.is_truthy() {
        return Ok(());
    }
    machine.pop().and(Err(Stop::Cancel))
}

fn current(machine: &mut Machine) -> Result<(Value, Option<Value>)> {
    Ok(match &machine.frame.current {
        Current::One(item) => (item.clone(), None),
        Current::Pair(a, b) => (a.clone(), Some(b.clone())),
        Current::AllInput => (machine.needed_input()?.whole.clone().into(), None),
    })
}

fn repeat(times: &Int, body: Body<'_>, machine: &mut Machine) -> Flow {
    machine.in_frame(|machine| {
        (0..count(times)).try_for_each(|index| {
            machine.frame.index = Some(index);
            machine.run(body).map(drop)
        })
    })
}

fn count_up(times: &Int, body: Body<'_>, machine: &mut Machine) -> Flow {
    machine.in_frame(|machine| {
        (0..count(times)).try_for_each(|index| {
            machine.frame.index = Some(index);
            machine.frame.current = Current::One((index + 1).into());
            machine.run(body).map(drop)
        })
    })
}

fn repeat_while(body: Body<'_>, until: Until, machine: &mut Machine) -> Flow {
    machine.in_frame(|machine| {
        while machine.run(body)? && (until == Until::Cancelled || machine.pop()?.is_truthy()) {
            machine.frame.index = machine.frame.index.map(|index| index + 1);
        }
        Ok(())
    })
}

fn for_each(items: &Items, body: Body<'_>, machine: &mut Machine) -> Flow {
    machine.in_frame(|machine| {
        let mut items = items.iter().enumerate();
        items.try_for_each(|(index, item)| machine.pass(index, &item, body).map(drop))
    })
}

fn if_accepted(
    machine: &mut Machine,
    index: usize,
    item: &Value,
    body: Body<'_>,
) -> Flow<Option<Value>> {
    Ok(machine.accepts(index, item, body)?.then(|| item.clone()))
}

fn gather(items: &Items, pass: impl Pass, block: &Code, machine: &mut Machine) -> Flow<Vec<Value>> {
    machine.in_frame(|machine| {
        let mut results = Array::room(0, machine.meter())?;
        for (index, item) in items.iter().enumerate() {
            if let Some(result) = pass(machine, index, &item, block.body())? {
                array::push(&mut results, result, machine.meter())?;
            }
        }
        Ok(results)
    })
}

fn print_each(items: &Items, pass: impl Pass, body: Body<'_>, machine: &mut Machine) -> Flow<Stop> {
    machine.in_frame(|machine| {
        for (index, item) in items.iter().enumerate() {
            if let Some(result) = pass(machine, index, &item, body)? {
                machine.print_line(&result)?;
            }
        }
        Ok(Stop::Return)
    })
}

/// Leaves the result on the stack, and tells whether it came about without a cancel.
fn reduce(items: &Items, body: Body<'_>, machine: &mut Machine) -> Flow<bool> {
    let mut items = items.iter();
    machine.stack.push(items.next().ok_or_else(empty)?);
    machine.in_frame(|machine| {
        for (index, item) in items.enumerate() {
            if !machine.pass(index, &item, body)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

fn print_reduced(items: &Items, body: Body<'_>, machine: &mut Machine) -> Flow<Stop> {
    if reduce(items, body, machine)? && items.iter().len() > 1 {
        let result = machine.pop()?;
        machine.print_line(&result)?;
    }
    Ok(Stop::Return)
}

/// Pops two arrays or counts, and runs `body` on each pair from them. `emit` is given each cell,
/// and `None` after each row.
fn cross(
    body: Body<'_>,
    machine: &mut Machine,
    mut emit: impl FnMut(Option<Value>, &mut Machine) -> Result<()>,
) -> Flow {
    let (columns, rows) = (Items::pop(machine)?, Items::pop(machine)?);
    machine.in_frame(|machine| {
        for (row, a) in rows.iter().enumerate() {
            machine.meter().step()?;
            machine.frame.outer_index = row;
            for (column, b) in columns.iter().enumerate() {
                if let Some(cell) = machine.apply_to_pair(column, (&a, &b), body)? {
                    emit(Some(cell), machine)?;
                }
            }
            emit(None, machine)?;
        }
        Ok(())
    })
}

fn cross_map(machine: &mut Machine) -> Flow<Vec<Value>> {
    let block = Operands(machine).block()?;
    let (mut table, mut row) = (Vec::new(), Vec::new());
    cross(block.body(), machine, |cell, machine| match cell {
        Some(cell) => array::push(&mut row, cell, machine.meter()),
        None => {
            let cells = Array::collect(row.drain(..), machine.meter())?;
            array::push(&mut table, cells, machine.meter())
        }
    })?;
    Ok(table)
}

fn print_crossed(body: Body<'_>, machine: &mut Machine) -> Flow<Stop> {
    cross(body, machine, |cell, machine| match cell {
        Some(cell) => machine.print(&vec![cell].into()),
        None => machine.end_line(),
    })?;
    Ok(Stop::Return)
}
