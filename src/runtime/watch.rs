//! The slow path of a builtin: recording that it ran, tracing it, or running its mutant.

use super::fault::brief;
use super::{Machine, Result, StackValue};
use crate::interpreter::{Builtin, Mutant, Mutation, Settings, Tracer};

/// A trace shows this many values from the top of the stack.
const TRACED_VALUES: usize = 24;

#[derive(Debug)]
pub(super) struct Watch {
    pub active: bool,
    executed: Option<Vec<Builtin>>,
    mutant: Option<Mutant>,
    pub tracer: Option<Tracer>,
}

impl Watch {
    pub fn new(settings: &Settings) -> Self {
        Self {
            active: settings.record_builtins
                || settings.mutant.is_some()
                || settings.tracer.is_some(),
            executed: settings.record_builtins.then(Vec::new),
            mutant: settings.mutant.clone(),
            tracer: settings.tracer.clone(),
        }
    }

    pub fn take_executed(&mut self) -> Option<Vec<Builtin>> {
        self.executed.as_mut().map(std::mem::take)
    }
}

/// Runs one overload of a builtin while [`Host::is_watching`](super::Host::is_watching).
///
/// `builtin` must equal the item of `Interpreter::builtins`. Its `arity` operands are still on the
/// stack, and `body` takes them and leaves its results there.
#[cold]
pub fn watched<M: Machine>(
    machine: &mut M,
    builtin: &Builtin,
    arity: usize,
    body: impl FnOnce(&mut M) -> Result<()>,
) -> Result<()> {
    let watch = &mut machine.host().watch;
    if let Some(executed) = &mut watch.executed
        && !executed.contains(builtin)
    {
        executed.push(builtin.clone());
    }
    let mutant = watch.mutant.as_ref().filter(|it| it.builtin == *builtin);
    let mutation = mutant.map(|mutant| mutant.mutation);

    if mutation == Some(Mutation::SwapOperands)
        && arity >= 2
        && let [.., under, top] = machine.stack().as_mut_slice()
    {
        std::mem::swap(under, top);
    }
    let untouched = machine.stack().len().saturating_sub(arity);
    if mutation != Some(Mutation::DoNothing) {
        body(machine)?;
    }
    if let Some(mutation) = mutation
        && machine.stack().len() > untouched
    {
        spoil_result(machine.stack(), mutation);
    }
    trace_step(machine, &builtin.name);
    Ok(())
}

fn spoil_result<V: StackValue>(stack: &mut Vec<V>, mutation: Mutation) {
    let Some(top) = stack.pop() else { return };
    stack.extend(match mutation {
        Mutation::DropResult => None,
        Mutation::OffByOne => top.off_by_one().or(Some(top)),
        Mutation::Reversed => top.reversed().or(Some(top)),
        Mutation::DoNothing | Mutation::SwapOperands => Some(top),
    });
}

/// Shows the tracer a step that is no builtin, such as a literal. [`watched`] shows the builtins.
#[cold]
pub fn trace_step<M: Machine>(machine: &mut M, word: &str) {
    let Some(tracer) = machine.host().watch.tracer.clone() else {
        return;
    };
    let stack = machine.stack();
    let hidden = stack.len().saturating_sub(TRACED_VALUES);
    let gap = (hidden > 0).then(|| format!("…{hidden} more…"));
    let shown: Vec<String> = gap
        .into_iter()
        .chain(stack[hidden..].iter().map(brief))
        .collect();
    tracer.step(word, &shown);
}
