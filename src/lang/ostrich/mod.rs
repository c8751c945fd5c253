//! Ostrich 0.7, a golfing language by tckmn. `specs/ostrich/` is its reference.

mod block;
mod builtins;
mod compare;
mod item;
mod literal;
mod machine;
mod number;
mod parser;
#[cfg(test)]
mod tests;
mod value;
mod variables;

use self::machine::Machine;
use super::Language;
use crate::interpreter::{
    Builtin, Conventions, Division, Failure, Interpreter, Session, Settings, Type, Value,
};
use crate::runtime::{self, Host};

pub(super) const LANGUAGE: Language = Language {
    name: "ostrich",
    extensions: &["os"],
    decode_binary: |_| None,
    open: |_| Box::new(Ostrich),
};

struct Ostrich;

impl Interpreter for Ostrich {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(runtime::session(Machine::new(Host::new(settings))))
    }

    fn name(&self) -> Option<&str> {
        Some(LANGUAGE.name)
    }

    fn builtins(&self) -> Option<Vec<Builtin>> {
        Some(builtins::all().collect())
    }

    fn is_syntax(&self, name: &str) -> bool {
        // A heading of one space may be trimmed to nothing.
        matches!(name, "" | "\\n" | "\\t") || name.parse().is_ok_and(parser::is_syntax)
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        literal::write_value(value)
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        literal::type_named(word)
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            division: Division::Exact,

            ..LANGUAGE.conventions(".", "\\")
        }
    }
}
