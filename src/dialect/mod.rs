//! All that is known about outside languages, such as Python and the shells.
//!
//! A language with a driver or other code has a folder here and a line in [`WITH_FOLDERS`]. One of
//! which only names, comments and prompts are known is a row in `others.rs`. The rest of the crate
//! asks a [`Dialect`] what to do, and never looks at its name.
#![cfg_attr(
    not(all(unix, feature = "process")),
    allow(dead_code, reason = "without processes, nothing launches a program")
)]

mod answers;
mod code;
mod dc;
mod forth;
mod javascript;
mod launch;
mod literals;
mod others;
mod prompts;
mod python;
mod recipe;
mod ruby;
mod set;
mod shell;
mod sql;
mod tcl;

pub use answers::{Answers, Directives, ShownError};
pub use code::Code;
pub use launch::Launch;
pub use literals::Literals;
pub use prompts::{Acknowledgement, Label, MAX_PROMPT_BYTES, Opening, Prompts, Sign};
pub use recipe::{Driver, Recipe};
pub use set::{Additions, Dialects};

use crate::words::{Words, is_among};

/// Where several languages use one prompt, the first is taken for the likeliest.
const WITH_FOLDERS: &[Dialect] = &[
    shell::DIALECT,
    python::DIALECT,
    javascript::DIALECT,
    forth::DIALECT,
    dc::DIALECT,
    sql::DIALECT,
    tcl::DIALECT,
    ruby::DIALECT,
];

/// One outside language.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// In lower case.
    pub name: &'static str,
    /// Other labels for a fence of its source code.
    pub aliases: Words,
    /// Labels for a fence of its sessions, which are mostly the names of its REPLs.
    pub session_labels: Words,
    /// Its documents label their fences truly. Those of a lesser-known language often borrow
    /// another's label for its colours.
    pub is_well_known: bool,
    /// Its code is commands to the system, so it is run only where a shell was asked for.
    pub is_shell: bool,
    pub prompts: Prompts,
    pub code: Code,
    pub answers: Answers,
    /// How to run it, if that needs no set-up.
    pub launch: Option<Launch>,
}

impl Dialect {
    /// Stands in for a language of which nothing is known.
    pub const UNKNOWN: Self = Self::lesser_known("", "", "");

    const fn well_known(name: &'static str, aliases: Words, comments: Words) -> Self {
        Self {
            is_well_known: true,
            ..Self::lesser_known(name, aliases, comments)
        }
    }

    const fn lesser_known(name: &'static str, aliases: Words, comments: Words) -> Self {
        Self {
            name,
            aliases,
            session_labels: "",
            is_well_known: false,
            is_shell: false,
            prompts: Prompts::NONE,
            code: Code {
                comments,
                ..Code::NONE
            },
            answers: Answers::PLAIN,
            launch: None,
        }
    }

    /// What the label of a fence has to do with this language.
    pub fn relation_to(&self, label: &str) -> Label {
        match label {
            "" => Label::Absent,
            _ if label == self.name || is_among(label, self.aliases) => Label::Source,
            _ if is_among(label, self.session_labels) => Label::Session,
            _ => Label::Foreign,
        }
    }
}
