//! How to talk to a REPL, and the recipes that we ship.

use super::Literals;
use crate::interpreter::Division;

/// How to talk to one REPL. `docs/recipes.md` explains the fields that a config can set.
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
    /// The recipe that we ship for the program `name`, which has no version in it.
    pub fn shipped(name: &str) -> Option<Self> {
        Some(match name {
            "python" | "pypy" => python(),
            "node" | "nodejs" => node(),
            "sh" | "ash" | "bash" | "dash" | "ksh" | "zsh" => shell(),
            "gforth" | "gforth-fast" => gforth(),
            "dc" => dc(),
            "sqlite" => sqlite(),
            "tclsh" => tclsh(),
            _ => return None,
        })
    }

    /// [`shipped`](Self::shipped) for a name such as `python3.12` or `gforth-0.7.3`.
    pub fn shipped_for(program: &str) -> Option<Self> {
        Self::shipped(program.trim_end_matches(|it: char| it.is_ascii_digit() || ".-".contains(it)))
    }

    fn driven(language: &str, source: &'static str, arguments: &[&str], send: &str) -> Self {
        Self {
            language: Some(language.into()),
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

fn python() -> Recipe {
    let source = include_str!("drivers/python.py");
    let arguments = ["-c", "{driver}", "{marker}", "{folder}"];
    Recipe {
        driver: Some(Driver {
            source,
            renew: Some("renew"),
        }),
        ..Recipe::driven("python", source, &arguments, "{length} {input}\n{code}")
    }
}

fn node() -> Recipe {
    let arguments = ["-e", "{driver}", "{marker}", "{commands}", "{folder}"];
    let source = include_str!("drivers/node.js");
    Recipe::driven("javascript", source, &arguments, "{file}")
}

fn shell() -> Recipe {
    let source = include_str!("drivers/shell.sh");
    // `command` keeps a syntax error from ending the shell. Descriptor 9 is the driver's.
    let send = "command eval {quoted} <\"{input}\" 9>&-; { _stackspec_end \"$?\"; } 2>&-";
    Recipe {
        setup: Some("{driver}".into()),
        ..Recipe::driven("sh", source, &[], send)
    }
}

fn gforth() -> Recipe {
    let arguments = ["{script}", "{marker}", "{commands}"];
    let source = include_str!("drivers/gforth.fs");
    Recipe {
        unknown_word: Some("^Undefined word".into()),
        show_stack: Some("stackspec-stack".into()),
        clear_stack: Some("[ clearstack".into()),
        reset: Some("[ clearstacks decimal".into()),
        literals: Some(Literals::default()),
        ..Recipe::driven("forth", source, &arguments, "{file}")
    }
}

fn tclsh() -> Recipe {
    let arguments = ["{script}", "{marker}", "{commands}"];
    Recipe::driven(
        "tcl",
        include_str!("drivers/tclsh.tcl"),
        &arguments,
        "{file}",
    )
}

fn dc() -> Recipe {
    Recipe {
        language: Some("dc".into()),
        arguments: vec!["{commands}".into()],
        marker: Some("[{marker}\n]P".into()),
        error: Some("^(dc: |Runtime (error|warning))".into()),
        unknown_word: Some("unimplemented".into()),
        show_stack: Some("f".into()),
        top_first: true,
        clear_stack: Some("c".into()),
        reset: Some("c Ai Ao 0k".into()),
        literals: Some(Literals {
            negative: "_{value}".into(),
            division: Division::Truncated,
            ..Literals::default()
        }),
        ..Recipe::default()
    }
}

fn sqlite() -> Recipe {
    Recipe {
        language: Some("sql".into()),
        arguments: vec!["-batch".into()],
        // Read from a file, a statement that is never closed cannot swallow the marker.
        send: Some(".read '{file}'".into()),
        marker: Some(".print {marker}".into()),
        error: Some("^(Parse error|Runtime error|Error):".into()),
        ignore: Some(r" near line \d+".into()),
        ..Recipe::default()
    }
}
