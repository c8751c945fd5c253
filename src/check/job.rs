//! A document together with what it is checked against.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use super::Options;
use super::claim::{Abilities, ReadBack, Timeouts};
use super::fit;
use crate::dialect::Dialect;
use crate::interpreter::{Answer, Builtin, Conventions, Failure, FailureKind, Interpreter, Value};
use crate::spec::{Example, Marks, ReadError, Spec};

pub struct Job {
    pub spec: Spec,
    pub options: Options,
    /// The document's interpreter, if it has one.
    pub target: Option<Arc<Target>>,
    /// Built-in languages that single examples or entries ask for by name.
    pub named: Vec<Arc<Target>>,
    pub others: Others,
}

/// Further interpreters of one document, each for the examples that fit it.
#[derive(Clone, Default)]
pub struct Others {
    all: Vec<(Arc<Target>, Options)>,
    /// The place in `all` for each example that goes to one of them, by the example's offset.
    routes: HashMap<usize, usize>,
}

impl Others {
    pub fn new(spec: &Spec, own: Option<&Target>, all: Vec<(Arc<Target>, Options)>) -> Self {
        let targets: Vec<&Target> = all.iter().map(|(target, _)| &**target).collect();
        let routes = own
            .map(|own| fit::routes(spec, own, &targets))
            .unwrap_or_default();
        Self { all, routes }
    }

    pub fn is_empty(&self) -> bool {
        self.routes.is_empty()
    }

    fn of(&self, example: &Example) -> Option<&(Arc<Target>, Options)> {
        self.routes
            .get(&example.range.start)
            .map(|&at| &self.all[at])
    }
}

impl Job {
    /// The interpreter for an entry or example with these marks.
    pub fn target_for(&self, marks: &Marks) -> Option<&Target> {
        let named = marks.language.as_deref().and_then(|name| self.find(name));
        // Of several, the one that can be given operands is the one that the entries are about.
        let writes = |it: &&Target| it.interpreter.write_value(&Value::Int(1)).is_some();
        let mut others = self.others.all.iter().rev().map(|(target, _)| &**target);
        named.or_else(|| match self.target.as_deref()? {
            own if self.others.all.is_empty() || writes(&own) => Some(own),
            own => others.find(writes).or(Some(own)),
        })
    }

    /// Those of the config's entry whose interpreter runs `example`.
    pub fn options_of(&self, example: &Example) -> &Options {
        self.others.of(example).map_or(&self.options, |it| &it.1)
    }

    pub fn target_of(&self, example: &Example) -> Option<&Target> {
        let name = example
            .marks
            .language
            .as_ref()
            .or(example.clues.label.as_ref());
        let named = name.and_then(|name| self.find(name));
        named
            .or(self.others.of(example).map(|it| &*it.0))
            .or(self.target.as_deref())
    }

    /// The same job, with its document's text replaced.
    pub fn with_text(&self, text: &str) -> Result<Self, ReadError> {
        let spec = self.spec.reread(text)?;
        Ok(Self {
            others: Others::new(&spec, self.target.as_deref(), self.others.all.clone()),
            spec,
            options: self.options.clone(),
            target: self.target.clone(),
            named: self.named.clone(),
        })
    }

    fn find(&self, name: &str) -> Option<&Target> {
        let mut named = self.named.iter().map(Arc::as_ref);
        named.find(|target| target.label.eq_ignore_ascii_case(name))
    }
}

/// An interpreter, with its conventions and builtins cached.
pub struct Target {
    pub interpreter: Box<dyn Interpreter + Send>,
    /// How a command line names it: a built-in language, or a command.
    pub label: String,
    pub conventions: Conventions,
    builtins: OnceLock<Option<Vec<Builtin>>>,
    /// Set before the first claim is tested, if the config says how to write values.
    pub(super) read_back: OnceLock<ReadBack>,
    pub(super) abilities: OnceLock<Abilities>,
    pub(super) timeouts: Timeouts,
}

impl Target {
    pub fn new(interpreter: Box<dyn Interpreter + Send>, label: &str) -> Self {
        Self {
            conventions: interpreter.conventions(),
            interpreter,
            label: label.to_owned(),
            builtins: OnceLock::new(),
            read_back: OnceLock::new(),
            abilities: OnceLock::new(),
            timeouts: Timeouts::default(),
        }
    }

    /// What `spec` was told of this interpreter's language, which may be nothing.
    pub fn dialect<'a>(&self, spec: &'a Spec) -> &'a Dialect {
        let known = self
            .interpreter
            .name()
            .and_then(|name| spec.dialects().find(name));
        known.unwrap_or(&Dialect::UNKNOWN)
    }

    pub fn builtins(&self) -> Option<&[Builtin]> {
        let builtins = self.builtins.get_or_init(|| self.interpreter.builtins());
        builtins.as_deref()
    }

    /// Code that pushes `value`, unless its template is known not to work.
    pub fn write(&self, value: &Value) -> Option<String> {
        let is_refused = self.read_back.get().is_some_and(|it| it.refuses(value));
        self.interpreter.write_value(value).filter(|_| !is_refused)
    }

    /// Runs code in a session, so that an interpreter's panic fails that code alone.
    pub fn guard(run: impl FnOnce() -> Answer) -> Answer {
        catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            let message = format!("the interpreter panicked: {}", text.unwrap_or("no message"));
            Failure::new(FailureKind::Crash, message).into()
        })
    }
}

#[cfg(test)]
impl Target {
    /// An outside interpreter of which nothing is known but, perhaps, its language.
    pub fn speaking(language: Option<&'static str>) -> Self {
        use crate::interpreter::{Session, Settings};

        struct Mute(Option<&'static str>);
        impl Interpreter for Mute {
            fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
                Err(Failure::new(FailureKind::Unavailable, "it only has a name"))
            }

            fn name(&self) -> Option<&str> {
                self.0
            }
        }
        Self::new(Box::new(Mute(language)), "a program")
    }
}
