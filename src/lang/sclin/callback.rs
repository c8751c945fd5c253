//! Running a function on a stack of its own, now or later.

use std::mem;
use std::rc::Rc;

use super::compiler::Function;
use super::error::overflow;
use super::machine::Machine;
use super::scope::Context;
use super::value::Value;
use crate::runtime::Result;

/// Applying a function takes about as much native stack as this many plain calls.
const APPLICATION_DEPTH: usize = 6;

/// A function with the locals that held when a command was given it.
#[derive(Clone)]
pub struct Callback {
    function: Rc<Function>,
    context: Context,
    /// Items are the pairs of a MAP, and are passed as a key and a value.
    keyed: bool,
}

impl Callback {
    pub fn new(machine: &mut Machine, code: Value) -> Result<Self> {
        Ok(Self {
            function: machine.function(code)?,
            context: machine.context.captured(),
            keyed: false,
        })
    }

    /// A callback for the items of `collection`.
    pub fn over(machine: &mut Machine, collection: &Value, code: Value) -> Result<Self> {
        Ok(Self {
            keyed: collection.is_map(),
            ..Self::new(machine, code)?
        })
    }

    /// The top of the stack that the function makes of `arguments`, or UN.
    #[inline]
    pub fn call(
        &self,
        machine: &mut Machine,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<Value> {
        self.call_reading(machine, arguments, |stack| stack.pop().unwrap_or_default())
    }

    /// The whole stack that the function makes of `arguments`.
    pub fn results(
        &self,
        machine: &mut Machine,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<Vec<Value>> {
        self.call_reading(machine, arguments, mem::take)
    }

    /// The top two values that the function leaves, as a key and a value.
    pub fn entry(
        &self,
        machine: &mut Machine,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<Value> {
        self.call_reading(machine, arguments, |stack| {
            let value = stack.pop().unwrap_or_default();
            Value::pair(stack.pop().unwrap_or_default(), value)
        })
    }

    /// The result for one item of the collection.
    #[inline]
    pub fn on_item(&self, machine: &mut Machine, item: Value) -> Result<Value> {
        match self.key_and_value(&item) {
            Some(entry) => self.call(machine, entry),
            None => self.call(machine, [item]),
        }
    }

    /// Whether the function, as a predicate, holds for an item of the collection.
    pub fn accepts(&self, machine: &mut Machine, item: &Value) -> Result<bool> {
        let verdict = self.on_item(machine, item.clone())?;
        machine.truth(&verdict)
    }

    /// Whether the function, as a comparator, holds for two items.
    pub fn relates(&self, machine: &mut Machine, first: &Value, second: &Value) -> Result<bool> {
        let verdict = self.call(machine, [first.clone(), second.clone()])?;
        machine.truth(&verdict)
    }

    /// The two halves of `item`, if the collection is a MAP.
    #[inline]
    pub fn key_and_value(&self, item: &Value) -> Option<[Value; 2]> {
        match item {
            Value::Arr(pair) if self.keyed => pair.first_chunk().cloned(),
            _ => None,
        }
    }

    #[inline]
    fn call_reading<T>(
        &self,
        machine: &mut Machine,
        arguments: impl IntoIterator<Item = Value>,
        read: impl FnOnce(&mut Vec<Value>) -> T,
    ) -> Result<T> {
        let depth = machine.applications * APPLICATION_DEPTH;
        machine.meter().allow_depth(depth).map_err(overflow)?;
        let mut stack = machine.spare_stacks.pop().unwrap_or_default();
        stack.extend(arguments);
        mem::swap(&mut machine.stack, &mut stack);
        machine.applications += 1;
        let ending = machine.run_in(self.context.clone(), &self.function);
        machine.applications -= 1;
        mem::swap(&mut machine.stack, &mut stack);
        let result = ending.map(|()| read(&mut stack));
        stack.clear();
        machine.spare_stacks.push(stack);
        result
    }
}
