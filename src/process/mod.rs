//! Interpreters that are outside programs.
//!
//! This file only describes one, so a config can be read by any build.
//! All that starts a process is in `unix`.
#![cfg_attr(
    not(all(unix, feature = "process")),
    expect(dead_code, reason = "without processes, nothing acts on a description")
)]

#[cfg(all(unix, feature = "process"))]
mod unix;

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::dialect::{Literals, Recipe};
use crate::interpreter::{Conventions, Type};
#[cfg(all(unix, feature = "process"))]
pub use unix::{end_all, open};

/// An outside program, and all that decides how it runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub mode: Mode,
    /// As the user wrote it, not yet split into words.
    pub command: String,
    /// The folder that relative paths in the command start from. Absolute.
    pub root: PathBuf,
    pub surroundings: Surroundings,
    /// The user's own recipes, by the name of the program that each is for.
    pub recipes: BTreeMap<String, Recipe>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A process for each example.
    Run,
    /// A live process that takes code as a person would type it.
    Repl,
    /// A live process that answers lines of JSON.
    Serve,
}

/// What a config can say about a program beside its command.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Surroundings {
    /// Where examples run, in place of a temporary folder. Absolute.
    pub folder: Option<PathBuf>,
    /// Folders that are searched for programs before those of `PATH`. Absolute.
    pub path: Vec<PathBuf>,
    pub environment: BTreeMap<String, String>,
    /// Code that runs before the examples of each session.
    pub setup: Option<String>,
    /// The language that the program speaks, where its name does not tell.
    pub language: Option<String>,
    /// Of the file that `{file}` names, without the dot.
    pub extension: Option<String>,
    pub literals: Option<Literals>,
    /// How a builtin is called, in a language with no stack.
    pub call: Option<String>,
    /// Code that shows the stack, for a program that runs once for each piece of code.
    pub show_stack: Option<String>,
    /// What the language's own type words mean.
    pub types: BTreeMap<String, Type>,
}

impl Surroundings {
    /// The templates for values: the config's, or else `shipped`, or else the usual ones.
    fn literals_or(&self, shipped: Option<&Literals>) -> Literals {
        match (&self.literals, &self.call) {
            (Some(own), _) => own.clone(),
            (None, Some(_)) if shipped.is_none_or(|it| *it == Literals::default()) => {
                Literals::of_calls()
            }
            (None, _) => shipped.cloned().unwrap_or_default(),
        }
    }

    /// What holds for every outside program that writes its values with `literals`.
    fn conventions(&self, literals: Option<&Literals>) -> Conventions {
        Conventions {
            is_slow: true,
            reaches_the_system: true,
            call: self.call.clone(),
            has_templates: literals.is_some(),
            division: literals.map(|it| it.division).unwrap_or_default(),
            string_length: literals.and_then(|it| it.string_length),
            largest: literals.and_then(|it| it.largest),
            dup: literals.and_then(|it| it.dup.clone()),
            swap: literals.and_then(|it| it.swap.clone()),
            ..Conventions::default()
        }
    }
}

/// Says why this build cannot run `program`.
#[cfg(not(all(unix, feature = "process")))]
pub fn open(
    program: &Program,
) -> Result<Box<dyn crate::interpreter::Interpreter + Send>, crate::interpreter::Failure> {
    let cause = if cfg!(unix) {
        "this build of stackspec lacks the feature `process`"
    } else {
        "outside programs need a Unix system, such as WSL on Windows"
    };
    let message = format!("cannot start `{}`: {cause}", program.command);
    Err(crate::interpreter::Failure::new(
        crate::interpreter::FailureKind::Unavailable,
        message,
    ))
}

/// This build starts no process, so it has none to end.
#[cfg(not(all(unix, feature = "process")))]
pub fn end_all() {}
