//! The table of builtins, and how one is called.

mod arithmetic;
mod combinatorics;
mod control;
mod conversion;
mod filtering;
mod folding;
mod generating;
mod grouping;
mod indexing;
mod integers;
mod io;
mod joining;
mod json;
mod logic;
mod mapping;
mod program;
mod real;
mod regex;
mod slicing;
mod stack;
mod tasks;
mod text;

use std::sync::LazyLock;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::machine::{Flow, Machine};
use super::seq::Seq;
use super::shortcut::Shortcut;
use super::value::Value;
use super::vectorise::{Take, vectorise};
use crate::interpreter::Builtin;
use crate::runtime::{Fault, Result, watched};

const TOPICS: &[&[Definition]] = &[
    arithmetic::BUILTINS,
    combinatorics::BUILTINS,
    control::BUILTINS,
    conversion::BUILTINS,
    filtering::BUILTINS,
    folding::BUILTINS,
    generating::BUILTINS,
    grouping::BUILTINS,
    indexing::BUILTINS,
    integers::BUILTINS,
    io::BUILTINS,
    joining::BUILTINS,
    json::BUILTINS,
    logic::BUILTINS,
    mapping::BUILTINS,
    program::BUILTINS,
    real::BUILTINS,
    regex::BUILTINS,
    slicing::BUILTINS,
    stack::BUILTINS,
    tasks::BUILTINS,
    text::BUILTINS,
];

/// Every builtin, by name.
pub fn table() -> &'static IndexMap<&'static str, &'static Definition, FxBuildHasher> {
    static TABLE: LazyLock<IndexMap<&str, &Definition, FxBuildHasher>> = LazyLock::new(|| {
        let definitions = TOPICS.iter().copied().flatten();
        definitions.map(|it| (it.name, it)).collect()
    });
    &TABLE
}

/// A builtin. It converts its operands to the types that it needs, so it has no overloads.
pub struct Definition {
    pub name: &'static str,
    pub shortcut: Option<Shortcut>,
    arity: usize,
    body: Body,
    /// It changes an unshared operand in place, so none is kept for an error message.
    in_place: bool,
    /// Whether, on this stack, it changes its first operand without running code or raising.
    pub plainly_updates: Option<fn(&[Value]) -> bool>,
}

/// Computes one result from `N` operands.
type Pure<const N: usize> = fn(&mut Machine, [Value; N]) -> Result<Value>;

enum Body {
    Constant(fn(&mut Machine) -> Result<Value>),
    Unary([Take; 1], Pure<1>),
    Binary([Take; 2], Pure<2>),
    Ternary([Take; 3], Pure<3>),
    /// Takes its operands from the stack, and leaves any number of results.
    Effect(fn(&mut Machine) -> Result<()>),
    /// The same, and then says what is to run next.
    Control(fn(&mut Machine) -> Result<Flow>),
}

const fn constant(name: &'static str, body: fn(&mut Machine) -> Result<Value>) -> Definition {
    Definition::new(name, 0, Body::Constant(body))
}

const fn unary(name: &'static str, takes: [Take; 1], body: Pure<1>) -> Definition {
    Definition::new(name, 1, Body::Unary(takes, body))
}

const fn binary(name: &'static str, takes: [Take; 2], body: Pure<2>) -> Definition {
    Definition::new(name, 2, Body::Binary(takes, body))
}

const fn ternary(name: &'static str, takes: [Take; 3], body: Pure<3>) -> Definition {
    Definition::new(name, 3, Body::Ternary(takes, body))
}

const fn effect(
    name: &'static str,
    arity: usize,
    body: fn(&mut Machine) -> Result<()>,
) -> Definition {
    Definition::new(name, arity, Body::Effect(body))
}

const fn control(
    name: &'static str,
    arity: usize,
    body: fn(&mut Machine) -> Result<Flow>,
) -> Definition {
    Definition::new(name, arity, Body::Control(body))
}

/// Copies of up to three operands, for an error message. A SEQ is left out, since a copy would
/// keep every item that the builtin walks past.
struct OperandsForError {
    operands: [Option<Value>; 3],
    count: usize,
}

impl Definition {
    const fn new(name: &'static str, arity: usize, body: Body) -> Self {
        Self {
            name,
            shortcut: None,
            arity,
            body,
            in_place: false,
            plainly_updates: None,
        }
    }

    const fn with_shortcut(mut self, shortcut: Shortcut) -> Self {
        self.shortcut = Some(shortcut);
        self
    }

    const fn in_place(mut self) -> Self {
        self.in_place = true;
        self
    }

    const fn updating(mut self, is_plain: fn(&[Value]) -> bool) -> Self {
        self.plainly_updates = Some(is_plain);
        self.in_place()
    }

    pub fn call(&self, machine: &mut Machine) -> Result<Flow> {
        if let Err(fault) = machine.require(self.arity) {
            return Err(fault.in_builtin::<Value>(self.name, &[]));
        }
        let shown = if self.in_place { 0 } else { self.arity };
        let witnesses = OperandsForError::of(&machine.stack[machine.stack.len() - shown..]);
        let flow = if machine.host.is_watching() {
            self.run_watched(machine)
        } else {
            self.run(machine)
        };
        flow.map_err(|fault| witnesses.blame(fault, self.name))
    }

    #[cold]
    fn run_watched(&self, machine: &mut Machine) -> Result<Flow> {
        let mut flow = Flow::Next;
        watched(machine, &Builtin::new(self.name), self.arity, |machine| {
            flow = self.run(machine)?;
            Ok(())
        })?;
        Ok(flow)
    }

    #[inline]
    fn run(&self, machine: &mut Machine) -> Result<Flow> {
        match self.body {
            Body::Constant(body) => body(machine).map(|value| machine.push(value)),
            Body::Unary(takes, body) => compute(machine, takes, body),
            Body::Binary(takes, body) => compute(machine, takes, body),
            Body::Ternary(takes, body) => compute(machine, takes, body),
            Body::Effect(body) => body(machine),
            Body::Control(body) => return body(machine),
        }?;
        Ok(Flow::Next)
    }
}

/// Replaces the top `N` values with the result of `body`, vectorised over them.
fn compute<const N: usize>(machine: &mut Machine, takes: [Take; N], body: Pure<N>) -> Result<()> {
    let operands = machine.operands();
    let result = vectorise(machine, operands, takes, &body)?;
    machine.push(result);
    Ok(())
}

impl OperandsForError {
    #[inline]
    fn of(operands: &[Value]) -> Self {
        let copy = |index| {
            operands
                .get(index)
                .filter(|it: &&Value| !it.is_seq())
                .cloned()
        };
        Self {
            operands: [copy(0), copy(1), copy(2)],
            count: operands.len(),
        }
    }

    #[cold]
    fn blame(self, fault: Fault, name: &str) -> Fault {
        // All SEQs look the same in a message, so an empty one replaces each that was not kept.
        let operands = self
            .operands
            .map(|it| it.unwrap_or_else(|| Seq::default().into()));
        fault.in_builtin(name, operands.get(..self.count).unwrap_or_default())
    }
}

/// What the files of builtins have in common.
mod prelude {
    pub(super) use super::{Definition, binary, constant, control, effect, ternary, unary};
    pub(super) use crate::lang::sclin::callback::Callback;
    pub(super) use crate::lang::sclin::items::{BOXED, Items, Shape, spliced};
    pub(super) use crate::lang::sclin::machine::{Flow, Machine};
    pub(super) use crate::lang::sclin::map::Map;
    pub(super) use crate::lang::sclin::number::Num;
    pub(super) use crate::lang::sclin::seq::{Seq, Source};
    pub(super) use crate::lang::sclin::shortcut::{IntOp, Shortcut};
    pub(super) use crate::lang::sclin::value::{Outcome, Text, Value};
    pub(super) use crate::lang::sclin::vectorise::Take::{Each, Whole};
    pub(super) use crate::lang::sclin::vectorise::vectorise;
    pub(super) use crate::runtime::{Fault, Int, Meter, Result};
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_builtins_have_one_name() {
        let declared: usize = TOPICS.iter().map(|topic| topic.len()).sum();
        assert_eq!(table().len(), declared);
    }
}
