//! Tasks: work that is not yet run. Starting one runs it to its end, so no threads are needed.

use std::cell::OnceCell;
use std::rc::Rc;

use super::items::BOXED;
use super::machine::Machine;
use super::value::{Outcome, Value};
use crate::runtime::{Nested, Result};

type Work = dyn Fn(&mut Machine) -> Result<Value>;

/// What a TASK holds.
pub struct Task {
    /// The milliseconds that it is taken to need, which decide races and time-outs.
    pub delay: f64,
    work: Nested<Option<Box<Work>>>,
    memory: Memory,
    outcome: OnceCell<Rc<Outcome>>,
}

/// Which outcome of a task, if any, is cached and reused for all its later runs.
#[derive(Clone, Copy)]
pub enum Memory {
    None,
    First,
    FirstSuccess,
}

impl Task {
    pub fn new(
        delay: f64,
        memory: Memory,
        work: impl Fn(&mut Machine) -> Result<Value> + 'static,
    ) -> Rc<Self> {
        Rc::new(Self {
            delay,
            work: Nested::new(Some(Box::new(work))),
            memory,
            outcome: OnceCell::new(),
        })
    }

    /// `value` if it is a TASK, and otherwise one that gives it, or the outcome of a FUT.
    pub fn of(value: Value) -> Rc<Self> {
        let outcome = match value {
            Value::Task(task) => return task,
            Value::Fut(outcome) => outcome,
            other => Outcome::success(other),
        };
        Rc::new(Self {
            delay: 0.0,
            work: Nested::default(),
            memory: Memory::First,
            outcome: outcome.into(),
        })
    }

    /// The outcome, if it is settled without running anything.
    pub fn known_outcome(&self) -> Option<&Rc<Outcome>> {
        self.outcome.get()
    }

    /// Runs the task, and gives what its FUT holds.
    pub fn start(&self, machine: &mut Machine) -> Result<Rc<Outcome>> {
        machine.meter().allocate::<Value>(BOXED)?;
        if let Some(outcome) = self.known_outcome() {
            return Ok(Rc::clone(outcome));
        }
        let result = match &*self.work {
            Some(work) => machine.deeper(work),
            None => Ok(Value::Un),
        };
        let outcome = Outcome::of(result, machine.meter())?;
        match self.memory {
            Memory::None => Ok(outcome),
            Memory::FirstSuccess if !outcome.succeeded => Ok(outcome),
            _ => Ok(Rc::clone(self.outcome.get_or_init(|| outcome))),
        }
    }

    /// Runs the task, and gives its value or throws its error.
    pub fn run(&self, machine: &mut Machine) -> Result<Value> {
        self.start(machine)?.get()
    }
}
