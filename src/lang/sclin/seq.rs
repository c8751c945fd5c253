//! Lazy lists that compute each item once.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use super::error::copy_of;
use super::machine::Machine;
use super::value::Value;
use crate::runtime::{Fault, Nested, Result};

/// Makes the items of a list, one for each call, and then `None`. It is not called after that.
pub trait Source: FnMut(&mut Machine) -> Result<Option<Value>> {}

impl<F: FnMut(&mut Machine) -> Result<Option<Value>>> Source for F {}

/// A SEQ: a place in a chain of cells, of which the last may be still to compute. Cells that no
/// value refers to any more are freed, so an endless SEQ is walked in constant space.
#[derive(Clone, Default)]
pub struct Seq(Rc<RefCell<Nested<Cell>>>);

type Recipe = dyn FnOnce(&mut Machine) -> Result<Seq>;

#[derive(Default)]
enum Cell {
    #[default]
    End,
    Item(Value, Seq),
    Failed(Fault),
    /// The items from here on are still to come from this.
    Pending(Box<dyn Source>),
    /// From here on it is the SEQ that this will make.
    Deferred(Box<Recipe>),
    /// The item here is being computed.
    Busy,
}

impl Seq {
    pub fn new(source: impl Source + 'static) -> Self {
        Self::of(Cell::Pending(Box::new(source)))
    }

    pub fn deferred(recipe: impl FnOnce(&mut Machine) -> Result<Self> + 'static) -> Self {
        Self::of(Cell::Deferred(Box::new(recipe)))
    }

    pub fn cons(first: Value, rest: Self) -> Self {
        Self::of(Cell::Item(first, rest))
    }

    fn of(cell: Cell) -> Self {
        Self(Rc::new(RefCell::new(Nested::new(cell))))
    }

    /// Takes the first item, computing it if need be, and becomes the rest.
    pub fn next(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        machine.meter().step()?;
        // With no other owner, nobody could ask for the item again, so it need not be kept.
        if let Some(cell) = Rc::get_mut(&mut self.0).map(|cell| &mut **cell.get_mut())
            && let Cell::Pending(source) = cell
        {
            let item = machine.deeper(source);
            match &item {
                Ok(Some(_)) => {}
                Ok(None) => *cell = Cell::End,
                Err(fault) => *cell = Cell::Failed(copy_of(fault, machine.meter())),
            }
            return item;
        }
        self.force(machine)?;
        Ok(self.next_known())
    }

    /// Like [`next`](Self::next), but only as far as items have been computed.
    pub fn next_known(&mut self) -> Option<Value> {
        let (first, rest) = match &**self.0.borrow() {
            Cell::Item(first, rest) => (first.clone(), rest.clone()),
            _ => return None,
        };
        *self = rest;
        Some(first)
    }

    pub fn is_empty(&self, machine: &mut Machine) -> Result<bool> {
        Ok(self.clone().next(machine)?.is_none())
    }

    /// Computes the first cell.
    fn force(&self, machine: &mut Machine) -> Result<()> {
        match &**self.0.borrow() {
            Cell::End | Cell::Item(..) => return Ok(()),
            Cell::Failed(fault) => return Err(copy_of(fault, machine.meter())),
            Cell::Busy => return Err(Fault::new("an item of a SEQ depends on itself")),
            Cell::Pending(_) | Cell::Deferred(_) => {}
        }
        machine.meter().allocate::<Cell>(2)?;
        let cell = mem::replace(&mut **self.0.borrow_mut(), Cell::Busy);
        let computed = machine.deeper(|machine| cell.compute(machine));
        let ending = computed.as_ref().map(drop);
        let ending = ending.map_err(|fault| copy_of(fault, machine.meter()));
        **self.0.borrow_mut() = computed.unwrap_or_else(Cell::Failed);
        ending
    }
}

impl Cell {
    fn compute(self, machine: &mut Machine) -> Result<Self> {
        let (first, rest) = match self {
            Self::Pending(mut source) => (source(machine)?, Seq::of(Self::Pending(source))),
            Self::Deferred(recipe) => {
                let mut seq = recipe(machine)?;
                (seq.next(machine)?, seq)
            }
            known => return Ok(known),
        };
        Ok(first.map_or(Self::End, |first| Self::Item(first, rest)))
    }
}
