//! The evaluator: one loop over the instructions, with calls on a stack of its own.

use std::mem;

use super::files::Files;
use super::parser::{Conditional, Instruction, Program, parse};
use super::text::Characters;
use super::value::Value;
use super::variables::{CallerFloor, Variables};
use crate::runtime::words::push;
use crate::runtime::{self, Fault, Host, Result, brief, trace_step};

/// The language's own bound, which holds however far the limits are lifted.
const MOST_NESTED_CALLS: usize = 100_000;
/// How many instructions a shortcut stands for.
const SHORTCUT: usize = 2;

pub struct Machine {
    pub stack: Vec<Value>,
    pub variables: Variables,
    pub characters: Characters,
    pub files: Files,
    pub host: Host,
    program: Program,
    /// Innermost last.
    calls: Vec<Call>,
    exiting: bool,
}

struct Call {
    return_to: usize,
    floor: CallerFloor,
}

impl Machine {
    pub fn new(host: Host) -> Self {
        Self {
            stack: Vec::new(),
            variables: Variables::default(),
            characters: Characters::default(),
            files: Files::default(),
            host,
            program: Program::default(),
            calls: Vec::new(),
            exiting: false,
        }
    }

    /// Ends the program with success. This is signalled as a fault, so that no check for an exit is
    /// needed after other builtins.
    pub fn exit(&mut self) -> Result<()> {
        self.exiting = true;
        Err(Fault::new("the program has ended"))
    }

    fn run(&mut self, program: &mut Program, start: usize) -> Result<()> {
        let mut next = start;
        loop {
            match self.step(program, next) {
                Ok(Some(following)) => next = following,
                Ok(None) => return Ok(()),
                Err(fault) => return Err(fault.at(program.positions[next])),
            }
        }
    }

    /// Runs the instruction at `index`, and gives the one to run next unless the code has ended.
    #[inline(always)]
    fn step(&mut self, program: &mut Program, index: usize) -> Result<Option<usize>> {
        self.host.meter.step()?;
        let mut next = index + 1;
        match program.code[index] {
            Instruction::Int(number) => self.push_literal(number.into()),
            Instruction::Str(ref string) => self.push_literal(string.clone().into()),
            Instruction::Builtin(builtin) => builtin.run(self)?,
            Instruction::Get(variable) => {
                if let Some(value) = self.variables.get(variable, &mut self.host.meter)? {
                    push(&mut self.stack, value);
                    next += SHORTCUT;
                }
            }
            Instruction::SwapOut(variable) => {
                if let Some(value) = self.variables.swap_out(variable, &mut self.host.meter)? {
                    push(&mut self.stack, value);
                    next += SHORTCUT;
                }
            }
            Instruction::Store(variable) => {
                if let Some(value) = self.stack.pop() {
                    self.variables.store(variable, value);
                    next += SHORTCUT;
                }
            }
            Instruction::Jump(target) => next = target,
            Instruction::Branch {
                keyword,
                when,
                target,
            } => {
                if self.condition(keyword)? == when {
                    next = target;
                }
            }
            Instruction::Define { function, end } => {
                program.functions[function].start = Some(next);
                next = end;
                self.trace("def");
            }
            Instruction::Call(function) => {
                let function = &program.functions[function];
                let start = function.start;
                let start = start.ok_or_else(|| Fault::unknown_word(&function.name))?;
                self.call(mem::replace(&mut next, start))?;
                self.trace(&function.name);
            }
            Instruction::Return => return Ok(self.leave_call()),
        }
        Ok(Some(next))
    }

    #[inline(always)]
    fn push_literal(&mut self, value: Value) {
        push(&mut self.stack, value);
        if self.host.is_tracing() {
            self.trace_literal();
        }
    }

    #[cold]
    fn trace_literal(&mut self) {
        let word = self.stack.last().map(brief).unwrap_or_default();
        trace_step(self, &word);
    }

    #[inline]
    fn condition(&mut self, keyword: Conditional) -> Result<bool> {
        // Only loops and calls let the stack outgrow the source, so only they look at its size.
        self.host.meter.fits::<Value>(self.stack.len())?;
        let Some(condition) = self.stack.pop() else {
            return Err(Fault::underflow(1, 0).in_builtin::<Value>(keyword.name(), &[]));
        };
        let truth = condition.into_truth();
        self.trace(keyword.name());
        Ok(truth)
    }

    #[inline]
    fn call(&mut self, return_to: usize) -> Result<()> {
        self.host.meter.fits::<Value>(self.stack.len())?;
        self.host.meter.allow_depth(self.calls.len() + 1)?;
        if self.calls.len() == MOST_NESTED_CALLS {
            return Err(too_deep());
        }
        let floor = self.variables.enter_call(&self.host.meter)?;
        self.calls.push(Call { return_to, floor });
        Ok(())
    }

    /// Ends the innermost call if there is one, and gives the instruction to go on with.
    #[inline(always)]
    fn leave_call(&mut self) -> Option<usize> {
        let call = self.calls.pop()?;
        self.variables.leave_call(call.floor);
        Some(call.return_to)
    }

    #[inline]
    fn trace(&mut self, word: &str) {
        if self.host.is_tracing() {
            trace_step(self, word);
        }
    }
}

#[cold]
fn too_deep() -> Fault {
    Fault::new(format!(
        "depth limit of {MOST_NESTED_CALLS} nested calls reached"
    ))
}

impl runtime::Machine for Machine {
    type Value = Value;

    fn host(&mut self) -> &mut Host {
        &mut self.host
    }

    fn stack(&mut self) -> &mut Vec<Value> {
        &mut self.stack
    }

    fn execute(&mut self, code: &str) -> Result<()> {
        let start = parse(code, &mut self.program, &mut self.variables, &mut self.host)?;
        // Builtins borrow the whole machine while the loop holds the code.
        let mut program = mem::take(&mut self.program);
        let ending = self.run(&mut program, start);
        self.program = program;
        while self.leave_call().is_some() {}
        if mem::take(&mut self.exiting) {
            return Ok(());
        }
        ending
    }
}
