//! Foam: a stack language whose blocks are both lists and code, and whose words can read and
//! rewrite the code that is still to run.

mod builtins;
mod dictionary;
mod frames;
mod literal;
mod machine;
mod parser;
#[cfg(test)]
mod tests;
mod value;

use super::Language;
use crate::interpreter::{
    Builtin, Conventions, Division, Failure, Interpreter, Session, Settings, Type, Value,
};
use crate::runtime::words::Word;
use crate::runtime::{self, Host};
use machine::Machine;

pub(super) const LANGUAGE: Language = Language {
    name: "foam",
    extensions: &["foam"],
    decode_binary: |_| None,
    open: |_| Box::new(Foam),
};

struct Foam;

impl Interpreter for Foam {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(runtime::session(Machine::new(Host::new(settings))))
    }

    fn name(&self) -> Option<&str> {
        Some(LANGUAGE.name)
    }

    fn builtins(&self) -> Option<Vec<Builtin>> {
        Some(builtins::all().flat_map(Word::builtins).collect())
    }

    fn is_syntax(&self, name: &str) -> bool {
        matches!(name, "[" | "]" | "|")
    }

    fn builtin_name(&self, name: &str) -> String {
        // A heading cannot hold the line break that the program has between the bars.
        if name == r"|\n|" { "|\n|" } else { name }.to_owned()
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        literal::write_value(value)
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        literal::type_named(word)
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            division: Division::Floored,

            ..LANGUAGE.conventions(":", "//")
        }
    }
}
