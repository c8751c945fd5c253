//! Postrun: the words of Tom Smeding's standard library. The original's syntax is unknown, and
//! this one is the project's own.

mod builtins;
mod files;
mod lexer;
mod literal;
mod machine;
mod parser;
#[cfg(test)]
mod tests;
mod text;
mod value;
mod variables;

use super::Language;
use crate::interpreter::{
    Builtin, Conventions, Division, Failure, Interpreter, Session, Settings, Type, Value,
};
use crate::runtime::words::Word;
use crate::runtime::{self, Host};
use machine::Machine;

pub(super) const LANGUAGE: Language = Language {
    name: "postrun",
    extensions: &["prn"],
    decode_binary: |_| None,
    open: |_| Box::new(Postrun),
};

struct Postrun;

impl Interpreter for Postrun {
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
        parser::is_keyword(name) || matches!(name, "{" | "}" | "\"" | "#")
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        literal::write_value(value)
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        literal::type_named(word)
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            division: Division::Truncated,

            ..LANGUAGE.conventions("dup", "swap")
        }
    }
}
