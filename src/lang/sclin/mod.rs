//! The sclin language, by Ben Pang.

mod builtins;
mod callback;
mod compare;
mod compiler;
mod convert;
mod error;
mod items;
mod literal;
mod machine;
mod map;
mod neutral;
mod number;
mod parser;
mod scope;
mod seq;
mod shortcut;
mod task;
#[cfg(test)]
mod tests;
mod value;
mod vectorise;
mod written;

use self::machine::Machine;
use super::Language;
use crate::interpreter::{
    Builtin, Conventions, Division, Failure, Interpreter, Session, Settings, Type, Value,
};
use crate::runtime::{self, Host};

pub(super) const LANGUAGE: Language = Language {
    name: "sclin",
    extensions: &["sclin"],
    decode_binary: |_| None,
    open: |_| Box::new(Sclin),
};

/// What a reference may give an entry to, although it is no builtin.
const SYNTAX: [&str; 11] = ["(", ")", "[", "]", "{", "}", "()", "[]", "{}", ".", "`"];

struct Sclin;

impl Interpreter for Sclin {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(runtime::session(Machine::new(Host::new(settings))))
    }

    fn name(&self) -> Option<&str> {
        Some(LANGUAGE.name)
    }

    fn builtins(&self) -> Option<Vec<Builtin>> {
        Some(
            builtins::table()
                .keys()
                .copied()
                .map(Builtin::new)
                .collect(),
        )
    }

    fn is_syntax(&self, name: &str) -> bool {
        SYNTAX.contains(&name)
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        literal::write_value(value)
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        literal::type_named(word)
    }

    fn same_written(&self, expected: &str, actual: &str) -> bool {
        written::same_but_for_map_order(expected, actual)
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            division: Division::Exact,

            ..LANGUAGE.conventions("dup", "swap")
        }
    }
}
