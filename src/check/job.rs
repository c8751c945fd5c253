//! A document together with what it is checked against.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use super::Options;
use crate::dialect::Dialect;
use crate::interpreter::{Answer, Builtin, Conventions, Failure, FailureKind, Interpreter};
use crate::spec::{Example, Marks, ReadError, Spec};

pub struct Job {
    pub spec: Spec,
    pub options: Options,
    /// The document's interpreter, if it has one.
    pub target: Option<Arc<Target>>,
    /// Built-in languages that single examples or entries ask for by name.
    pub named: Vec<Arc<Target>>,
}

impl Job {
    /// The interpreter for an entry or example with these marks.
    pub fn target_for(&self, marks: &Marks) -> Option<&Target> {
        let named = marks.language.as_deref().and_then(|name| self.find(name));
        named.or(self.target.as_deref())
    }

    pub fn target_of(&self, example: &Example) -> Option<&Target> {
        let name = example
            .marks
            .language
            .as_ref()
            .or(example.clues.label.as_ref());
        let named = name.and_then(|name| self.find(name));
        named.or(self.target.as_deref())
    }

    /// The same job, with its document's text replaced.
    pub fn with_text(&self, text: &str) -> Result<Self, ReadError> {
        Ok(Self {
            spec: self.spec.reread(text)?,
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
}

impl Target {
    pub fn new(interpreter: Box<dyn Interpreter + Send>, label: &str) -> Self {
        Self {
            conventions: interpreter.conventions(),
            interpreter,
            label: label.to_owned(),
            builtins: OnceLock::new(),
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
