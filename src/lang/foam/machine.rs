//! The evaluator. It never recurses: calls are frames, and loops are tasks that wait for a frame.

use super::dictionary::{Dictionary, Meaning};
use super::frames::Frames;
use super::parser::parse;
use super::value::{Block, Value, write_token};
use crate::runtime::words::push;
use crate::runtime::{self, Fault, Host, Result, trace_step};

pub struct Machine {
    pub stack: Vec<Value>,
    pub frames: Frames,
    pub dictionary: Dictionary,
    pub host: Host,
    /// Innermost last.
    tasks: Vec<Task>,
}

/// What a builtin has left to do when the frame that it started ends.
struct Task {
    /// The depth of the frame that it waits for.
    depth: usize,
    /// What the frame runs next.
    code: Block,
    work: Work,
}

pub enum Work {
    /// Run the code on each of `items` from `next` on. `:%` keeps the results, and `:/` does not.
    Each {
        items: Block,
        next: usize,
        results: Option<Vec<Value>>,
    },
    /// Push these values and run the code once: the second half of `~#~`.
    Once(Vec<Value>),
}

impl Machine {
    pub fn new(host: Host) -> Self {
        Self {
            stack: Vec::new(),
            frames: Frames::default(),
            dictionary: Dictionary::default(),
            host,
            tasks: Vec::new(),
        }
    }

    /// Runs `first` in a new frame, and then does `work` with the code `then`.
    pub fn schedule(&mut self, first: Block, then: Block, work: Work) -> Result<()> {
        self.frames.enter(first, &self.host.meter)?;
        self.tasks.push(Task {
            depth: self.frames.depth(),
            code: then,
            work,
        });
        Ok(())
    }

    fn run(&mut self) -> Result<()> {
        let tallest_stack = self.host.meter.limits().memory / size_of::<Value>();
        let is_watched = self.host.is_watching();
        loop {
            let quick_steps = if is_watched {
                0
            } else {
                self.run_quick_items()
            };
            self.host.meter.charge(quick_steps + 1)?;
            let Some(item) = self.frames.current.advance() else {
                if self.end_frame()? {
                    continue;
                }
                return Ok(());
            };
            if self.stack.len() > tallest_stack {
                return Err(self.host.meter.out_of_memory());
            }
            match item {
                Value::Str(word) => match self.dictionary.meaning(word, &mut self.host.meter)? {
                    &mut (Meaning::Builtin(builtin) | Meaning::Shortcut(_, builtin)) => {
                        builtin.run(self)?;
                        continue;
                    }
                    Meaning::Constant(value) => push(&mut self.stack, value.clone()),
                    Meaning::Definition(code) => {
                        let code = code.clone();
                        self.trace();
                        self.frames.enter(code, &self.host.meter)?;
                        continue;
                    }
                    Meaning::Unknown => return Err(unknown_word(word)),
                },
                _ => push(&mut self.stack, item.clone()),
            }
            self.trace();
        }
    }

    /// Runs the next items for as long as they touch only the stack, and says how many those were.
    #[inline(always)]
    fn run_quick_items(&mut self) -> usize {
        let Self {
            stack, dictionary, ..
        } = self;
        self.frames.current.advance_while(|item| {
            let constant = match item {
                Value::Str(word) => match dictionary.remembered(word) {
                    Some(Meaning::Shortcut(shortcut, _)) => return shortcut.attempt(stack),
                    Some(Meaning::Constant(value)) => value,
                    _ => return false,
                },
                literal => literal,
            };
            push(stack, constant.clone());
            true
        })
    }

    /// Goes on from a frame that has run out, and says whether anything is left to run.
    #[inline]
    fn end_frame(&mut self) -> Result<bool> {
        let depth = self.frames.depth();
        let Some(task) = self.tasks.last_mut().filter(|task| task.depth == depth) else {
            return Ok(self.frames.leave());
        };
        match &mut task.work {
            Work::Each {
                items,
                next,
                results,
            } => {
                if let Some(results) = results {
                    let Some(result) = self.stack.pop() else {
                        self.frames.leave();
                        let operands = [items.clone(), task.code.clone()].map(Value::from);
                        let fault = Fault::new("the code left no result on the stack");
                        return Err(fault.in_builtin(":%", &operands));
                    };
                    push(results, result);
                }
                if let Some(item) = items.get(*next) {
                    *next += 1;
                    push(&mut self.stack, item.clone());
                    self.frames.current.restart(&task.code);
                    return Ok(true);
                }
                if let Some(results) = results.take() {
                    self.stack.push(Block::from(results).into());
                    if self.host.is_tracing() {
                        trace_step(self, ":%");
                    }
                }
                self.frames.leave();
            }
            Work::Once(values) => {
                self.stack.append(values);
                self.frames.current.restart(&task.code);
            }
        }
        self.tasks.pop();
        Ok(true)
    }

    /// Shows a tracer the item just taken, which is no builtin.
    #[inline]
    fn trace(&mut self) {
        if self.host.is_tracing()
            && let Some(item) = self.frames.current.last_taken()
        {
            let word = runtime::brief(item);
            trace_step(self, &word);
        }
    }
}

#[cold]
fn unknown_word(word: &str) -> Fault {
    let mut token = String::new();
    write_token(word, &mut token);
    Fault::unknown_word(&token)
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
        self.frames.start(parse(code, &self.host.meter)?);
        self.tasks.clear();
        self.run().map_err(|fault| match self.frames.position() {
            Some(position) => fault.at(position),
            None => fault,
        })
    }
}
