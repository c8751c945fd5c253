//! How to talk to a REPL.

use super::Literals;

/// How to talk to one REPL. `docs/interpreters.md` explains the fields that a config can set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recipe {
    pub language: Option<String>,
    /// Put after the user's own.
    pub arguments: Vec<String>,
    /// Sent once to each process.
    pub setup: Option<String>,
    /// What is sent for a piece of code, if not the code itself.
    pub send: Option<String>,
    /// Code that prints `{marker}` and a line break.
    pub marker: Option<String>,
    /// This and the next four are regular expressions.
    pub prompt: Option<String>,
    pub continuation: Option<String>,
    pub error: Option<String>,
    pub unknown_word: Option<String>,
    pub ignore: Option<String>,
    pub echo: bool,
    pub terminal: bool,
    pub show_stack: Option<String>,
    pub top_first: bool,
    pub clear_stack: Option<String>,
    /// Code that makes a used process fit for the next case of a claim.
    pub reset: Option<String>,
    pub literals: Option<Literals>,
    pub driver: Option<Driver>,
}

/// A loop of ours that runs in place of the program's own.
///
/// It ends each answer with a line of its own making: the byte 0x1E, the marker, a space, a status,
/// a space and a text in which `\` and line breaks are escaped. The status is `ok` (the text is the
/// value, if any), `error` (the message, or else that is on standard error), `exit` (a shell
/// command's status) or `died`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Driver {
    /// What `{driver}` stands for in the arguments, and what the file `{script}` holds.
    pub source: &'static str,
    /// A request after which the process is as good as new.
    pub renew: Option<&'static str>,
}

impl Recipe {
    /// A recipe whose driver is `source`, and is sent each piece of code as `send` says.
    pub(super) fn driven(source: &'static str, arguments: &[&str], send: &str) -> Self {
        Self {
            arguments: arguments.iter().map(ToString::to_string).collect(),
            send: Some(send.into()),
            driver: Some(Driver {
                source,
                renew: None,
            }),
            ..Self::default()
        }
    }
}
