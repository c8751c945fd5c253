//! What a language implements, and the [`Session`] that is made of it.

use super::{Host, Meter, Result};
use crate::interpreter::{Answer, Session, Value};

/// A language's evaluator with its state.
pub trait Machine {
    type Value: StackValue;

    fn host(&mut self) -> &mut Host;

    fn stack(&mut self) -> &mut Vec<Self::Value>;

    /// Parses and runs `code` on the present state, which must stay usable after an error.
    fn execute(&mut self, code: &str) -> Result<()>;

    /// What the language does when a program has ended without error.
    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    /// The stack as claims see it. Override it if showing a value has to run code.
    fn values(&mut self) -> Result<Vec<Value>> {
        let mut meter = Meter::new(*self.host().meter.limits());
        let stack = self.stack().iter();
        stack.map(|value| value.neutral(&mut meter)).collect()
    }
}

/// A language's value, as far as shared code needs to know it.
pub trait StackValue: Clone {
    /// Appends the written form, paying for it as it goes.
    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()>;

    /// The value as claims see it. The caller's depth limit keeps the result shallow.
    fn neutral(&self, meter: &mut Meter) -> Result<Value>;

    /// For a mutant: this plus one, if it is a number.
    fn off_by_one(&self) -> Option<Self>;

    /// For a mutant: this backwards, if it is a sequence.
    fn reversed(&self) -> Option<Self>;
}

/// A [`Value`] is dropped and compared by recursion, so none may nest deeper than this.
const NEUTRAL_DEPTH: usize = 200;

pub fn session<'a>(machine: impl Machine + 'a) -> Box<dyn Session + 'a> {
    Box::new(MachineSession(machine))
}

struct MachineSession<M>(M);

impl<M: Machine> MachineSession<M> {
    fn written_stack(&mut self) -> Result<Vec<String>> {
        let mut meter = Meter::new(*self.0.host().meter.limits());
        let write = |value: &M::Value| {
            let mut text = String::new();
            value.write(&mut text, &mut meter).map(|()| text)
        };
        self.0.stack().iter().map(write).collect()
    }
}

impl<M: Machine> Session for MachineSession<M> {
    fn run(&mut self, code: &str, stdin: &str) -> Answer {
        self.0.host().begin(stdin);
        let ending = self.0.execute(code);
        // A program that hit a limit may leave a huge stack, and no check compares it, so it is
        // dropped.
        let ran_away = ending.as_ref().is_err_and(|fault| !fault.is_catchable());
        let mut answer = self.0.host().answer(ending);
        if ran_away {
            self.0.stack().clear();
        }
        if self.0.host().shows_stack() {
            let stack = self.written_stack().unwrap_or_else(|fault| {
                answer.error.get_or_insert(fault.into());
                Vec::new()
            });
            answer.stack = Some(stack);
        }
        answer
    }

    fn finish(&mut self) -> Answer {
        let ending = self.0.finish();
        self.0.host().answer(ending)
    }

    fn values(&mut self) -> Option<Vec<Value>> {
        let limits = *self.0.host().meter.limits();
        let mut shallow = limits;
        shallow.depth = limits.depth.min(NEUTRAL_DEPTH);
        self.0.host().meter = Meter::new(shallow);
        let values = self.0.values();
        self.0.host().meter = Meter::new(limits);
        values.ok()
    }
}
