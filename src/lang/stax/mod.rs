//! Stax 1.2.0, the golfing language by Tom Theisen. Its manual is `specs/stax/`.

mod array;
mod builtins;
mod code;
mod compare;
mod data;
mod encoding;
mod input;
mod keys;
mod literal;
mod machine;
mod number;
mod parser;
mod pattern;
mod text;
mod value;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::encoding::{Table, packed};
use self::machine::Machine;
use super::Language;
use crate::interpreter::{
    Builtin, Conventions, Division, Failure, Interpreter, Session, Settings, Type, Value,
};
use crate::runtime::{self, Host};

pub(super) const LANGUAGE: Language = Language {
    name: "stax",
    extensions: &["stax"],
    decode_binary: packed::text_of_bytes,
    open: |resources| {
        let table = Arc::new(Table::at(resources.stax_table.clone()));
        Box::new(Stax { table })
    },
};

struct Stax {
    table: Arc<Table>,
}

impl Interpreter for Stax {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        let machine = Machine::new(Host::new(settings), Arc::clone(&self.table));
        Ok(runtime::session(machine))
    }

    fn name(&self) -> Option<&str> {
        Some(LANGUAGE.name)
    }

    fn builtins(&self) -> Option<Vec<Builtin>> {
        Some(builtins::list())
    }

    fn is_syntax(&self, name: &str) -> bool {
        name == "}" || name.starts_with(['{', '"', '`', '\'', '.']) || {
            name.starts_with(|first: char| first.is_ascii_digit())
        }
    }

    fn builtin_name(&self, name: &str) -> String {
        literal::spelling(name).to_owned()
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        literal::code_for(value)
    }

    fn program(&self, pieces: &[&str]) -> String {
        Vec::from_iter(pieces.iter().map(|piece| literal::spelling(piece))).join(" ")
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        literal::type_named(word)
    }

    fn same_written(&self, expected: &str, actual: &str) -> bool {
        data::rewritten(expected).is_some_and(|expected| Some(expected) == data::rewritten(actual))
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            division: Division::FlooredNonNegative,
            strings_are_lists: true,

            ..LANGUAGE.conventions("c", "s")
        }
    }
}
