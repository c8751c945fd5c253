//! Names, what they are bound to, and the lines of the program.

use std::cell::OnceCell;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::builtins::{self, Definition};
use super::compiler::Function;
use super::error::raise;
use super::machine::Machine;
use super::parser::tokenise;
use super::value::{Text, Value};
use crate::runtime::{Nested, Result};

/// A name as a number. The builtins have the lowest ones, in the order of their table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(usize);

impl Symbol {
    pub fn builtin(self) -> Option<&'static Definition> {
        builtins::table().get_index(self.0).map(|(_, &it)| it)
    }
}

/// The names that a session has met, other than those of builtins.
#[derive(Default)]
pub struct Symbols(IndexSet<Box<str>, FxBuildHasher>);

impl Symbols {
    pub fn of(&mut self, name: &str) -> Symbol {
        let builtins = builtins::table();
        Symbol(builtins.get_index_of(name).unwrap_or_else(|| {
            let known = self.0.get_index_of(name);
            builtins.len() + known.unwrap_or_else(|| self.0.insert_full(name.into()).0)
        }))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol.builtin() {
            Some(definition) => definition.name,
            None => &self.0[symbol.0 - builtins::table().len()],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Local,
    Global,
}

#[derive(Clone)]
pub enum Binding {
    Variable(Value),
    Id(Rc<Line>),
}

pub type Bindings = IndexMap<Symbol, Binding, FxBuildHasher>;

/// The state that a callee gets a copy of, and cannot hand back. Copies share until one changes.
#[derive(Clone, Default)]
pub struct Context {
    pub locals: Option<Rc<Bindings>>,
    pub aside: Option<Rc<Nested<OuterStack>>>,
    /// The line that the running code belongs to.
    pub line: usize,
}

impl Context {
    /// What a function that runs later, or on a stack of its own, needs of this.
    pub fn captured(&self) -> Self {
        Self {
            locals: self.locals.clone(),
            aside: None,
            line: self.line,
        }
    }
}

/// The stack that an open `[` has put aside, and those of the brackets around it.
#[derive(Clone, Default)]
pub struct OuterStack {
    pub stack: Vec<Value>,
    pub outer: Option<Rc<Nested<OuterStack>>>,
}

pub struct Line {
    pub number: usize,
    pub text: Rc<Text>,
    function: OnceCell<Rc<Function>>,
}

impl Line {
    pub fn all_in(source: &str) -> Vec<Rc<Self>> {
        let line = |(number, text): (usize, &str)| {
            Rc::new(Self {
                number,
                text: Rc::new(text.to_owned().into()),
                function: OnceCell::new(),
            })
        };
        source.lines().enumerate().map(line).collect()
    }

    pub fn to_value(&self) -> Value {
        Value::Str(Rc::clone(&self.text))
    }

    pub fn is_marked(&self, mark: &str) -> bool {
        self.text.trim().starts_with(mark)
    }

    /// The line as code. It is tokenised when first asked for.
    #[inline]
    pub fn function(&self, machine: &mut Machine) -> Result<Rc<Function>> {
        match self.function.get() {
            Some(function) => Ok(Rc::clone(function)),
            None => self.parse(machine),
        }
    }

    #[cold]
    fn parse(&self, machine: &mut Machine) -> Result<Rc<Function>> {
        let (symbols, meter) = (&mut machine.symbols, &mut machine.host.meter);
        let tokens = tokenise(&self.text, Some(self.number), symbols, meter)?;
        let function = Function::new(tokens, self.number);
        Ok(Rc::clone(self.function.get_or_init(|| function)))
    }
}

impl Machine {
    /// What `name` is bound to, looking at `level` first and then outward.
    #[inline]
    pub fn binding(&self, level: Level, name: Symbol) -> Option<&Binding> {
        if level == Level::Local
            && let Some(locals) = &self.context.locals
            && let Some(binding) = locals.get(&name)
        {
            return Some(binding);
        }
        self.globals.get(&name)
    }

    pub fn bind(&mut self, level: Level, name: Symbol, binding: Binding) -> Result<()> {
        if let Some(builtin) = name.builtin() {
            self.shadows_builtin = true;
            self.shadows_shortcut |= builtin.shortcut.is_some();
        }
        let bindings = match level {
            Level::Global => &mut self.globals,
            Level::Local => {
                let locals = self.context.locals.get_or_insert_default();
                if Rc::strong_count(locals) > 1 {
                    self.host.meter.allocate::<Bindings>(1 + locals.len() / 2)?;
                }
                Rc::make_mut(locals)
            }
        };
        bindings.insert(name, binding);
        Ok(())
    }

    /// Empties a variable that is about to be set, unless a caller or a SEQ shares it.
    pub fn release(&mut self, level: Level, name: Symbol) {
        let bindings = match level {
            Level::Global => Some(&mut self.globals),
            Level::Local => self.context.locals.as_mut().and_then(Rc::get_mut),
        };
        if let Some(Binding::Variable(value)) = bindings.and_then(|it| it.get_mut(&name)) {
            *value = Value::Un;
        }
    }

    /// Binds the ID `name` to the first line that it labels, and gives that line.
    pub fn bind_id(&mut self, level: Level, name: &str) -> Result<Rc<Line>> {
        self.host.meter.charge(self.lines.len())?;
        let label = format!("#{name}");
        let line = self.lines.iter().find(|line| line.is_marked(&label));
        let line = Rc::clone(line.ok_or_else(|| raise("ID", &format!("unknown id \"{name}\"")))?);
        let symbol = self.symbols.of(name);
        self.bind(level, symbol, Binding::Id(Rc::clone(&line)))?;
        Ok(line)
    }

    pub fn line(&self, number: i64) -> Option<&Rc<Line>> {
        self.lines.get(usize::try_from(number).ok()?)
    }

    /// The number of the line that is `offset` after the current one.
    pub fn relative_line(&self, offset: i64) -> i64 {
        offset.saturating_add_unsigned(self.context.line as u64)
    }
}
