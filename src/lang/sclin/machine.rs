//! The evaluator.

use std::mem;
use std::rc::Rc;

use super::compiler::{Function, Op};
use super::error::{overflow, underflow, unknown_command};
use super::neutral;
use super::parser::{Command, Meaning};
use super::scope::{Binding, Bindings, Context, Level, Line, OuterStack, Symbols};
use super::shortcut::Attempt;
use super::value::Value;
use crate::interpreter;
use crate::runtime::regex::Patterns;
use crate::runtime::{self, Host, Meter, Nested, Result, deep, trace_step};

pub struct Machine {
    pub host: Host,
    pub stack: Vec<Value>,
    pub context: Context,
    pub globals: Bindings,
    pub symbols: Symbols,
    /// The lines of the piece of code that was last given.
    pub lines: Vec<Rc<Line>>,
    pub patterns: Patterns,
    /// Some builtin's name has been bound, so none can be run without a look at the bindings.
    pub shadows_builtin: bool,
    /// The name of some builtin that has a shortcut has been bound.
    pub shadows_shortcut: bool,
    /// Empty stacks, kept for the next function that needs one of its own.
    pub spare_stacks: Vec<Vec<Value>>,
    /// How many functions are running on stacks of their own.
    pub applications: usize,
}

/// What is to run after a command.
pub enum Flow {
    Next,
    /// This function: in place of the running one, if that has no tokens left.
    Call(Rc<Function>),
    /// Nothing more of the running function.
    End,
}

struct TailCall {
    callee: Rc<Function>,
    site: Rc<Command>,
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
        self.lines = Line::all_in(code);
        let ending = match self.call_line(0)? {
            Flow::Call(function) => deep(|| self.run(&function)),
            Flow::Next | Flow::End => Ok(()),
        };
        if ending.is_err() {
            // The next piece of code goes on from the stack outside all brackets.
            while let Some(aside) = self.context.aside.take() {
                self.restore(aside);
            }
        }
        ending
    }

    fn values(&mut self) -> Result<Vec<interpreter::Value>> {
        neutral::stack(self)
    }
}

impl Machine {
    pub fn new(host: Host) -> Self {
        Self {
            host,
            stack: Vec::new(),
            context: Context::default(),
            globals: Bindings::default(),
            symbols: Symbols::default(),
            lines: Vec::new(),
            patterns: Patterns::default(),
            shadows_builtin: false,
            shadows_shortcut: false,
            spare_stacks: Vec::new(),
            applications: 0,
        }
    }

    /// Runs `function` and then each one that is called in tail position, all on the same state.
    fn run(&mut self, function: &Function) -> Result<()> {
        let mut next = self.run_to_tail_call(function)?;
        while let Some(TailCall { callee, site }) = next {
            // Code made from a string has no source positions, so errors point at the call.
            next = (self.run_to_tail_call(&callee)).map_err(|fault| site.locate(fault))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn run_to_tail_call(&mut self, mut function: &Function) -> Result<Option<TailCall>> {
        'function: loop {
            self.context.line = function.line;
            let mut rest = function.ops(self)?;
            // A function has no jumps, so it can pay for all of its instructions at once.
            self.host.meter.charge(rest.len() + 1)?;
            self.host.meter.fits::<Value>(self.stack.len())?;
            while let Some(op) = rest.split_off_first() {
                match op {
                    Op::Push(value) => self.stack.push(value.clone()),
                    Op::Shortcut(..) if self.shadows_shortcut => {}
                    Op::Shortcut(shortcut, span) => match shortcut.attempt(&mut self.stack, rest) {
                        Attempt::Declined => {}
                        Attempt::Done => rest = &rest[usize::from(*span)..],
                        Attempt::Call(callee) => {
                            rest = &rest[usize::from(*span)..];
                            if rest.is_empty() {
                                function = callee;
                                continue 'function;
                            }
                            self.run_nested(callee)?;
                        }
                    },
                    Op::Command(command) => {
                        let locate = |fault| command.locate(fault);
                        match self.command(command).map_err(locate)? {
                            Flow::Next => {}
                            Flow::Call(callee) if rest.is_empty() => {
                                let site = Rc::clone(command);
                                return Ok(Some(TailCall { callee, site }));
                            }
                            Flow::Call(callee) => self.run_nested(&callee).map_err(locate)?,
                            Flow::End => break,
                        }
                    }
                    Op::Release(level, variable, test) => {
                        if !self.shadows_builtin && test(&self.stack) {
                            self.release(*level, *variable);
                        }
                    }
                    Op::Curry(command) => self.curry(command)?,
                    Op::Resolve(value) => self.resolve(value)?,
                    Op::Fail(fault) => return Err(fault.clone()),
                    Op::Trace(word) => trace_step(self, word),
                }
            }
            return Ok(None);
        }
    }

    /// Runs `function` on a copy of the present state. Only the stack and the globals come back.
    #[inline]
    pub fn run_nested(&mut self, function: &Function) -> Result<()> {
        self.run_in(self.context.clone(), function)
    }

    #[inline]
    pub fn run_in(&mut self, context: Context, function: &Function) -> Result<()> {
        self.within(context, |machine| machine.deeper(|it| it.run(function)))
    }

    /// Does `work` with `context` in place of the present one.
    #[inline]
    pub fn within<T>(&mut self, context: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        let own = mem::replace(&mut self.context, context);
        let result = work(self);
        self.context = own;
        result
    }

    /// Does `work` one level of calls or of nesting further down.
    #[inline]
    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.host.meter.enter().map_err(overflow)?;
        let result = deep(|| work(self));
        self.host.meter.leave();
        result
    }

    #[inline(never)]
    fn command(&mut self, command: &Command) -> Result<Flow> {
        match command.meaning {
            Meaning::Word(_, Some(builtin)) if !self.shadows_builtin => return builtin.call(self),
            Meaning::Word(name, builtin) => {
                return match (self.binding(Level::Local, name).cloned(), builtin) {
                    (Some(Binding::Id(line)), _) => line.function(self).map(Flow::Call),
                    (Some(Binding::Variable(value)), _) => self.call(value),
                    (None, Some(builtin)) => builtin.call(self),
                    (None, None) => Err(unknown_command(&command.name)),
                };
            }
            Meaning::Fetch(level, name, builtin) => match (self.binding(level, name), builtin) {
                (Some(Binding::Variable(value)), _) => self.stack.push(value.clone()),
                (Some(Binding::Id(line)), _) => self.stack.push(line.to_value()),
                (None, Some(builtin)) => return builtin.call(self),
                (None, None) => return Err(unknown_command(&command.name)),
            },
            Meaning::Store(level, name) => {
                let value = self.operand_of(&command.name)?;
                self.bind(level, name, Binding::Variable(value))?;
            }
            Meaning::Dot => return self.call_line(self.relative_line(1)),
            Meaning::TextBlock => return self.text_block(&command.name[1..]),
            Meaning::OpenList => self.open_list()?,
            Meaning::CloseList => self.close_list()?,
            Meaning::CloseMap => {
                self.close_list()?;
                let pairs = self.operand_of(&command.name)?;
                let map = self.map(pairs)?;
                self.push(Value::Map(map));
            }
            // The compiler has turned the last two into literals.
            Meaning::Nothing | Meaning::Quote | Meaning::OpenFunction => {}
        }
        if self.host.is_watching() {
            trace_step(self, &command.name);
        }
        Ok(Flow::Next)
    }

    /// Converts any value to a function, and makes that run next.
    #[inline]
    pub fn call(&mut self, code: Value) -> Result<Flow> {
        self.function(code).map(Flow::Call)
    }

    /// Makes a line run next, if it exists.
    pub fn call_line(&mut self, number: i64) -> Result<Flow> {
        match self.line(number).cloned() {
            Some(line) => line.function(self).map(Flow::Call),
            None => Ok(Flow::Next),
        }
    }

    #[inline(never)]
    fn curry(&mut self, command: &Rc<Command>) -> Result<()> {
        let value = self.operand_of(".").map_err(|it| command.locate(it))?;
        self.meter().allocate::<Function>(3)?;
        let tokens = vec![value, Value::Cmd(Rc::clone(command))];
        self.push(Value::Fn(Function::new(tokens, self.context.line)));
        Ok(())
    }

    #[inline(never)]
    fn resolve(&mut self, token: &Value) -> Result<()> {
        let value = match token {
            Value::Task(task) => Value::Fut(task.start(self)?),
            Value::Fut(outcome) | Value::Try(outcome) => outcome.get()?,
            Value::Err(error) => return Err(error.thrown()),
            other => other.clone(),
        };
        self.push(value);
        Ok(())
    }

    /// Pushes the lines after this one, up to one that starts with `mark`, and calls that one.
    fn text_block(&mut self, mark: &str) -> Result<Flow> {
        let first = self.context.line + 1;
        let below = self.lines.iter().skip(first);
        let block = below.take_while(|line| !line.is_marked(mark));
        let texts: Vec<&str> = block.map(|line| &**line.text).collect();
        let (count, text) = (texts.len(), texts.join("\n"));
        self.meter().allocate::<u8>(text.len() + count * 16)?;
        self.push(text);
        self.call_line((first + count) as i64)
    }

    fn open_list(&mut self) -> Result<()> {
        self.meter().allocate::<OuterStack>(2)?;
        self.context.aside = Some(Rc::new(Nested::new(OuterStack {
            stack: mem::take(&mut self.stack),
            outer: self.context.aside.take(),
        })));
        Ok(())
    }

    fn close_list(&mut self) -> Result<()> {
        if let Some(aside) = &self.context.aside
            && Rc::strong_count(aside) > 1
        {
            self.host.meter.allocate::<Value>(aside.stack.len())?;
        }
        if let Some(aside) = self.context.aside.take() {
            let items = self.restore(aside);
            self.push(items);
        }
        Ok(())
    }

    /// Goes back to a stack that was put aside, and gives the one that it replaces.
    fn restore(&mut self, aside: Rc<Nested<OuterStack>>) -> Vec<Value> {
        let OuterStack { stack, outer } = Rc::unwrap_or_clone(aside).into_inner();
        self.context.aside = outer;
        mem::replace(&mut self.stack, stack)
    }

    /// The one operand of a piece of syntax.
    fn operand_of(&mut self, word: &str) -> Result<Value> {
        let missing = || underflow(1, 0).in_builtin::<Value>(word, &[]);
        self.stack.pop().ok_or_else(missing)
    }

    #[inline]
    pub fn meter(&mut self) -> &mut Meter {
        &mut self.host.meter
    }

    #[inline]
    pub fn require(&self, operands: usize) -> Result<()> {
        if self.stack.len() < operands {
            return Err(underflow(operands, self.stack.len()));
        }
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, value: impl Into<Value>) {
        self.stack.push(value.into());
    }

    /// The top of the stack, or UN if it is empty.
    #[inline]
    pub fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_default()
    }

    /// Takes the top `N` values, deepest first.
    #[inline]
    pub fn operands<const N: usize>(&mut self) -> [Value; N] {
        let mut operands: [Value; N] = std::array::from_fn(|_| self.pop());
        operands.reverse();
        operands
    }
}
