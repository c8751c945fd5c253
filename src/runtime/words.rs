//! Tables of builtins, for a language whose builtins are words that never convert an operand.

use std::iter;
use std::mem::ManuallyDrop;

use super::{Fault, Machine, Result, watched};
use crate::interpreter::Builtin;

/// Makes a table of [`Word`]s, each from one declaration for each of its overloads.
///
/// ```text
/// words! { vm;
///     "pop" (&items: list) { [items.pop()?] };
///     "+"   (a: int, b: int) { [*a + *b] }
///           (&items: list, item: any) { items.push(take(item)) };
/// }
/// ```
///
/// A body sees the machine as `vm`, and its operands as mutable references into `vm.stack`. When
/// it succeeds, the operands without `&` are removed and its [`Outcome`] is pushed. When it fails
/// they are all still there, for the message to show.
///
/// The caller must have a macro `operand!(type_word binding)` in scope that expands to a pattern.
macro_rules! words {
    ($vm:ident; $(
        $name:literal $(
            ($(&$kept:ident: $kept_type:ident $(,)?)* $($taken:ident: $taken_type:ident),*)
            $body:block
        )+;
    )+) => {
        &[$({
            use $crate::runtime::words::{Outcome, Overload, Word, refusal};
            const OVERLOADS: &[Overload<Value>] = &[$(Overload {
                operands: stringify!($($kept_type)* $($taken_type)*),
                accepts: |stack| {
                    matches!(stack, [.., $(operand!($kept_type _),)* $(operand!($taken_type _),)*])
                },
            }),+];
            Word {
                name: $name,
                overloads: OVERLOADS,
                body: |$vm| {
                    $(
                        #[allow(irrefutable_let_patterns, reason = "a word may take no operand")]
                        if let [
                            ..,
                            $(operand!($kept_type $kept),)*
                            $(operand!($taken_type $taken),)*
                        ] = $vm.stack.as_mut_slice() {
                            let outcome = $body;
                            $(let $taken = $vm.stack.pop(); drop($taken);)*
                            Outcome::push_onto(outcome, &mut $vm.stack);
                            return Ok(());
                        }
                    )+
                    Err(refusal(OVERLOADS, &$vm.stack))
                },
            }
        }),+]
    };
}
pub(crate) use words;

/// A builtin with all its overloads, which take the same number of operands.
pub struct Word<M: Machine<Value: 'static>> {
    /// As a program spells it.
    pub name: &'static str,
    pub overloads: &'static [Overload<M::Value>],
    pub body: fn(&mut M) -> Result<()>,
}

pub struct Overload<V> {
    /// A type word for each operand, deepest first, with spaces between.
    pub operands: &'static str,
    /// Whether the top of this stack has those types.
    pub accepts: fn(&[V]) -> bool,
}

impl<M: Machine<Value: 'static>> Word<M> {
    #[inline]
    pub fn run(&self, machine: &mut M) -> Result<()> {
        let ending = if machine.host().is_watching() {
            self.run_watched(machine)
        } else {
            (self.body)(machine)
        };
        ending.map_err(|fault| self.blame(fault, machine.stack()))
    }

    /// An item for each overload, as `Interpreter::builtins` lists them.
    pub fn builtins(&self) -> impl Iterator<Item = Builtin> {
        let overloads = self.overloads.iter();
        overloads.map(|overload| Builtin::overload(self.name, overload.operands))
    }

    #[cold]
    fn run_watched(&self, machine: &mut M) -> Result<()> {
        let stack = machine.stack();
        let Some(overload) = self.overloads.iter().find(|it| (it.accepts)(stack)) else {
            return Err(refusal(self.overloads, stack));
        };
        let builtin = Builtin::overload(self.name, overload.operands);
        watched(machine, &builtin, arity(self.overloads), self.body)
    }

    #[cold]
    fn blame(&self, fault: Fault, stack: &[M::Value]) -> Fault {
        let below = stack.len().saturating_sub(arity(self.overloads));
        fault.in_builtin(self.name, &stack[below..])
    }
}

/// Why none of `overloads` applies to `stack`.
#[cold]
pub fn refusal<V>(overloads: &[Overload<V>], stack: &[V]) -> Fault {
    if stack.len() < arity(overloads) {
        Fault::underflow(arity(overloads), stack.len())
    } else {
        Fault::mismatch(overloads.iter().map(|overload| overload.operands))
    }
}

fn arity<V>(overloads: &[Overload<V>]) -> usize {
    overloads[0].operands.split_ascii_whitespace().count()
}

/// What the body of a word gives: nothing, or `[value]` to push.
pub trait Outcome<V> {
    fn push_onto(self, stack: &mut Vec<V>);
}

impl<V> Outcome<V> for () {
    #[inline]
    fn push_onto(self, _stack: &mut Vec<V>) {}
}

impl<V, T: Into<V>> Outcome<V> for [T; 1] {
    #[inline(always)]
    fn push_onto(self, stack: &mut Vec<V>) {
        let [result] = self;
        push(stack, result.into());
    }
}

/// A faster `Vec::push` for an evaluator's loop. `Vec::push` spills the value to memory in case
/// growing panics, and reading it back stalls the processor for longer than a small builtin takes.
#[inline(always)]
pub fn push<V>(stack: &mut Vec<V>, value: V) {
    let value = ManuallyDrop::new(value);
    stack.extend(iter::once_with(|| ManuallyDrop::into_inner(value)));
}
