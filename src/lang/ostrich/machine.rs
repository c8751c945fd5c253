//! The evaluator.
//!
//! A *run* executes one block, and is a native call. A *macro* continues the run that it is in:
//! its caller waits in [`Machine::suspended`], and the two read as if their texts were joined.

use std::rc::Rc;

use super::block::{Block, Slot};
use super::builtins::shortcut;
use super::item::Item;
use super::parser::{self, Action, Instruction, Quotation};
use super::value::Value;
use super::variables::Variables;
use crate::runtime::{self, Fault, Host, Result, deep};

/// The native stack is checked once in this many nested runs, which need far less than the spare
/// room that `deep` keeps.
const RUNS_PER_STACK_CHECK: usize = 8;

pub struct Machine {
    pub host: Host,
    pub stack: Vec<Value>,
    pub patterns: runtime::regex::Patterns,
    /// The same patterns, for a search that must not end where it starts.
    pub advancing_patterns: runtime::regex::Patterns,
    /// Set by `Q`, for the run that called it.
    pub quitting: bool,
    variables: Variables,
    /// The stack's height at each open `[`.
    marks: Vec<usize>,
    /// The callers of the macros in progress, outermost first.
    suspended: Vec<Frame>,
    open_runs: usize,
}

/// A block, and the offset of the next character to read in it.
struct Frame {
    block: Rc<Block>,
    offset: usize,
}

/// How many marks and suspended frames belong to the runs outside this one.
#[derive(Clone, Copy)]
struct Run {
    marks: usize,
    suspended: usize,
}

/// Why reading straight through a frame stopped.
enum Stop {
    End,
    Macro(Rc<Block>),
    Unfinished(Quotation),
    Quit,
}

impl Machine {
    pub fn new(host: Host) -> Self {
        Self {
            host,
            stack: Vec::new(),
            patterns: runtime::regex::Patterns::default(),
            advancing_patterns: runtime::regex::Patterns::default(),
            quitting: false,
            variables: Variables::default(),
            marks: Vec::new(),
            suspended: Vec::new(),
            open_runs: 0,
        }
    }

    /// Executes `block` as a new run.
    #[inline]
    pub fn run(&mut self, block: &Rc<Block>) -> Result<()> {
        self.host.meter.step()?;
        self.host.meter.enter()?;
        self.open_runs += 1;
        let result = if self.open_runs.is_multiple_of(RUNS_PER_STACK_CHECK) {
            deep(|| self.interpret(block))
        } else {
            self.interpret(block)
        };
        self.open_runs -= 1;
        self.host.meter.leave();
        result
    }

    /// Runs `block`, and takes the value that it leaves on top.
    pub fn evaluate(&mut self, block: &Rc<Block>) -> Result<Value> {
        self.run(block)?;
        let result = self.stack.pop();
        result.ok_or_else(|| Fault::new("the block left nothing on the stack"))
    }

    /// Takes all values above `height` off the stack, as an array.
    pub fn wrap_above(&mut self, height: usize) -> Result<Value> {
        let height = height.min(self.stack.len());
        let mut items = Value::reserve(self.stack.len() - height, &mut self.host.meter)?;
        items.extend(self.stack.drain(height..));
        Ok(Value::array(items))
    }

    #[inline(never)]
    fn interpret(&mut self, block: &Rc<Block>) -> Result<()> {
        let run = Run {
            marks: self.marks.len(),
            suspended: self.suspended.len(),
        };
        let mut frame = Frame {
            block: Rc::clone(block),
            offset: 0,
        };
        let result = self.read_frames(&mut frame, run);
        result.map_err(|fault| self.place(fault, &frame, run))
    }

    #[inline(always)]
    fn read_frames(&mut self, frame: &mut Frame, run: Run) -> Result<()> {
        loop {
            match self.read_frame(frame, run)? {
                Stop::End if self.resume(frame, run) => {}
                Stop::End => break,
                Stop::Macro(block) => self.expand(block, frame, run)?,
                Stop::Unfinished(quotation) => self.quote_across_frames(quotation, frame, run)?,
                Stop::Quit => {
                    self.suspended.truncate(run.suspended);
                    break;
                }
            }
        }
        while self.marks.len() > run.marks {
            self.close_array(run)?;
        }
        Ok(())
    }

    /// The inner loop. After an error, the frame's offset is that of the instruction at fault.
    #[inline(always)]
    fn read_frame(&mut self, frame: &mut Frame, run: Run) -> Result<Stop> {
        let Frame { block, offset } = frame;
        // A frame pushes at most a value for each character, so one look at the height is enough.
        self.host.meter.fits::<Value>(self.stack.len())?;
        let slots = block.slots(&mut self.host.meter)?;
        let watching = self.host.is_watching();
        while let Some(slot) = slots.get(*offset) {
            self.host.meter.step()?;
            let instruction = match slot.get() {
                Some(instruction) => instruction,
                None => self.parse_into(slot, block, *offset)?,
            };
            let mut end = instruction.end;
            if let Some(value) = self.variables.get(instruction.symbol) {
                end = *offset + 1;
                if let Value::Block(body) = value {
                    *offset = end;
                    return Ok(Stop::Macro(Rc::clone(body)));
                }
                self.stack.push(value.share());
            } else {
                match &instruction.action {
                    Action::Nothing => {
                        *offset = end;
                        continue;
                    }
                    Action::Call(word) => {
                        if watching || !shortcut::attempt(instruction.symbol, &mut self.stack) {
                            word.call(self, watching)?;
                        }
                        *offset = end;
                        continue;
                    }
                    Action::Quit(word) => {
                        word.call(self, watching)?;
                        if std::mem::take(&mut self.quitting) {
                            return Ok(Stop::Quit);
                        }
                    }
                    Action::Unfinished(quotation) => {
                        *offset = end;
                        return Ok(Stop::Unfinished(*quotation));
                    }
                    Action::Digits(_) if self.variables.has_digit() => {
                        end = *offset + self.push_plain_digits(&block.source()[*offset..end])?;
                    }
                    Action::Digits(int) => self.stack.push(Value::Int(int.clone())),
                    Action::Push(value) => self.stack.push(value.share()),
                    Action::Store(name) => self.store(*name)?,
                    Action::OpenArray => self.marks.push(self.stack.len()),
                    Action::CloseArray => self.close_array(run)?,
                }
            }
            if watching {
                self.trace(&block.source()[*offset..end]);
            }
            *offset = end;
        }
        Ok(Stop::End)
    }

    #[cold]
    fn parse_into<'a>(
        &mut self,
        slot: &'a Slot,
        block: &Block,
        offset: usize,
    ) -> Result<&'a Instruction> {
        let instruction = parser::parse(block, offset, &mut self.host.meter)?;
        Ok(slot.get_or_init(|| instruction))
    }

    /// Pushes the number that `digits` spell up to the first variable, and says how many that took.
    #[cold]
    fn push_plain_digits(&mut self, digits: &[char]) -> Result<usize> {
        let is_plain = |digit: &&char| self.variables.get(**digit).is_none();
        let count = digits.iter().take_while(is_plain).count();
        let int = parser::integer(&digits[..count], &mut self.host.meter)?;
        self.stack.push(Value::Int(int));
        Ok(count)
    }

    #[inline]
    fn store(&mut self, name: char) -> Result<()> {
        let Some(top) = self.stack.last() else {
            return Err(Fault::underflow(1, 0).in_builtin::<Value>(":", &[]));
        };
        self.variables.set(name, top.share());
        Ok(())
    }

    fn close_array(&mut self, run: Run) -> Result<()> {
        let is_own = self.marks.len() > run.marks;
        let height = self.marks.pop_if(|_| is_own).unwrap_or(0);
        let array = self.wrap_above(height)?;
        self.stack.push(array);
        Ok(())
    }

    /// Puts a macro's `block` in front of what is left of `frame`.
    #[inline]
    fn expand(&mut self, block: Rc<Block>, frame: &mut Frame, run: Run) -> Result<()> {
        self.host.meter.allow_depth(self.suspended.len() + 1)?;
        let caller = std::mem::replace(frame, Frame { block, offset: 0 });
        // A macro called at the very end of a macro replaces it, like a tail call. A run's first
        // frame is always kept, to give errors a position.
        if self.suspended.len() == run.suspended || !caller.rest().is_empty() {
            self.suspended.push(caller);
        }
        Ok(())
    }

    /// Goes back to the caller of the macro in `frame`; false if `frame` is the run's own.
    #[inline]
    fn resume(&mut self, frame: &mut Frame, run: Run) -> bool {
        let in_macro = self.suspended.len() > run.suspended;
        let caller = self.suspended.pop_if(|_| in_macro);
        caller.map(|caller| *frame = caller).is_some()
    }

    /// Reads a quotation on through the callers of a macro, at most to the end of the run.
    #[cold]
    fn quote_across_frames(
        &mut self,
        mut quotation: Quotation,
        frame: &mut Frame,
        run: Run,
    ) -> Result<()> {
        let mut body = Vec::new();
        loop {
            let rest = frame.rest();
            if let Some(extent) = quotation.scan(rest, &mut self.host.meter)? {
                body.extend(&rest[..extent.body]);
                frame.offset += extent.with_closer;
                break;
            }
            body.extend(rest);
            frame.offset += rest.len();
            if !self.resume(frame, run) {
                break;
            }
        }
        match quotation.action(Block::computed(&body), &mut self.host.meter)? {
            Action::Push(value) => self.stack.push(value),
            Action::Store(name) => self.store(name)?,
            _ => {}
        }
        self.trace(&body);
        Ok(())
    }

    #[cold]
    fn trace(&mut self, word: &[char]) {
        if self.host.is_tracing() {
            runtime::trace_step(self, &String::from_iter(word));
        }
    }

    /// Gives `fault` the innermost place in this run that is part of the user's program.
    #[cold]
    fn place(&self, fault: Fault, frame: &Frame, run: Run) -> Fault {
        if fault.is_placed() {
            return fault;
        }
        let mut callers = self.suspended.iter().skip(run.suspended).rev();
        let position = (frame.block.position(frame.offset))
            .or_else(|| callers.find_map(|caller| caller.block.position(caller.offset - 1)));
        match position {
            Some(position) => fault.at(position),
            None => fault,
        }
    }
}

impl Frame {
    #[inline]
    fn rest(&self) -> &[char] {
        &self.block.source()[self.offset..]
    }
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
        let result = self.run(&Rc::new(Block::program(code)));
        self.marks.clear();
        self.suspended.clear();
        result
    }

    fn finish(&mut self) -> Result<()> {
        for value in &self.stack {
            let text = value.text(&mut self.host.meter)?;
            self.host.print(&text)?;
        }
        Ok(())
    }
}
