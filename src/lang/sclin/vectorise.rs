//! Applying a command to the atoms inside nested operands.

use super::items::{BOXED, Items, Shape};
use super::machine::Machine;
use super::value::Value;
use crate::runtime::Result;

/// How a command takes an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Take {
    /// As it is.
    Whole,
    /// Atom by atom: marked `'` in a signature.
    Each,
}

/// Computes a result from `N` operands.
pub trait Formula<const N: usize>:
    Fn(&mut Machine, [Value; N]) -> Result<Value> + Clone + 'static
{
}

impl<const N: usize, F> Formula<N> for F where
    F: Fn(&mut Machine, [Value; N]) -> Result<Value> + Clone + 'static
{
}

/// Applies `formula`, descending into each operand that it takes atom by atom.
#[inline]
pub fn vectorise<const N: usize>(
    machine: &mut Machine,
    operands: [Value; N],
    takes: [Take; N],
    formula: &impl Formula<N>,
) -> Result<Value> {
    if (0..N).any(|index| takes[index] == Take::Each && operands[index].is_iterable()) {
        descend(machine, operands, takes, formula)
    } else {
        formula(machine, operands)
    }
}

/// An operand during one level of descent.
enum Column {
    Fixed(Value),
    Zipped(Items),
}

#[inline(never)]
fn descend<const N: usize>(
    machine: &mut Machine,
    operands: [Value; N],
    takes: [Take; N],
    formula: &impl Formula<N>,
) -> Result<Value> {
    let mut lazy = false;
    let mut columns = Vec::with_capacity(N);
    for (operand, take) in operands.into_iter().zip(takes) {
        columns.push(if take == Take::Each && operand.is_iterable() {
            lazy |= operand.is_seq();
            Column::Zipped(machine.items(operand)?)
        } else {
            Column::Fixed(operand)
        });
    }
    let formula = formula.clone();
    let mut source = move |machine: &mut Machine| {
        let mut row = [const { Value::Un }; N];
        for (slot, column) in row.iter_mut().zip(&mut columns) {
            *slot = match column {
                Column::Fixed(value) => value.clone(),
                Column::Zipped(items) => match items.next(machine)? {
                    Some(item) => item,
                    None => return Ok(None),
                },
            };
        }
        vectorise(machine, row, takes, &formula).map(Some)
    };
    if lazy {
        let context = machine.context.captured();
        let later = move |machine: &mut Machine| machine.within(context.clone(), &mut source);
        return machine.gather(Shape::Seq, later);
    }
    machine.meter().allocate::<Value>(BOXED)?;
    machine.deeper(|machine| machine.drain(source).map(Value::from))
}
