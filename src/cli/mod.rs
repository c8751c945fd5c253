//! The command line: arguments here, and a file a subcommand.

mod args;
mod bundled;
mod check;
mod compare;
mod coverage;
mod docs;
mod init;
mod list;
mod manual;
mod progress;
mod repl;
mod run;
mod serve;
mod watch;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::Error;
use crate::report::text::{Palette, inert};
use bundled::Bundle;

/// Keeps a language's reference docs from lying.
///
/// Runs every example in a Markdown reference, property-tests its signatures, aliases and
/// formulas, regenerates its results, and reports what it leaves unproven.
#[derive(Parser)]
#[command(name = "stackspec", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str =
    "Exit status: 0 if all holds, 1 if something fails, 2 if the job could not be done.";

// Setting up only the flags of the command that runs makes a short `run` start sooner. A doc
// comment on an `Args` struct would then replace the description here, so those have none.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Run the examples, claims and lints of documents
    Check(check::Check),

    /// Show the entries, examples and claims of documents, without running anything
    List(list::List),

    /// Bring documents up to date in place, or render the whole reference
    Docs(docs::Docs),

    /// Report which builtins are documented and executed, and how strong their examples are
    Coverage(coverage::Coverage),

    /// Find the builtins on which two interpreters differ
    Compare(compare::Compare),

    /// Run a program in a built-in language
    Run(run::Run),

    /// Try a built-in language a line at a time, with its reference at hand
    Repl(repl::Repl),

    /// Print a completion script for a shell
    Completions(manual::Completions),

    /// Print the man page
    Man(manual::Man),

    /// Answer lines of JSON with a built-in language, as an interpreter for --serve
    Serve(serve::Serve),

    /// Look at the project's Markdown and write a first stackspec.toml
    Init(init::Init),
}

/// How a command ends, unless with an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Holds = 0,
    Fails = 1,
    /// Part of the job could not be done, and that has been said.
    Trouble = 2,
}

/// Runs the command that the process's arguments name.
pub fn main(bundle: Bundle) -> ExitCode {
    let ending = match Arguments::parse().command {
        Command::Check(check) => check.run(),
        Command::List(list) => list.run(),
        Command::Docs(docs) => docs.run(bundle),
        Command::Coverage(coverage) => coverage.run(bundle),
        Command::Compare(compare) => compare.run(bundle),
        Command::Run(run) => run.run(),
        Command::Repl(repl) => repl.run(bundle),
        Command::Completions(completions) => completions.run(),
        Command::Man(man) => man.run(),
        Command::Serve(serve) => serve.run(),
        Command::Init(init) => init.run(),
    };
    crate::process::end_all();
    ExitCode::from(ending.unwrap_or_else(|error| complain(&error)) as u8)
}

/// Says what went wrong on standard error.
fn complain(error: &dyn std::fmt::Display) -> Exit {
    let label = Palette::detect(io::stderr().is_terminal()).red("error:");
    remark(&format!("{label} {}", inert(&error.to_string())));
    Exit::Trouble
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Gives `body` buffered standard output. If the reader goes away, writing just stops.
fn print(body: impl FnOnce(&mut dyn Write, Palette) -> io::Result<()>) -> Result<(), Error> {
    let stdout = io::stdout();
    let palette = Palette::detect(stdout.is_terminal());
    let mut out = io::BufWriter::with_capacity(64 << 10, stdout.lock());
    match body(&mut out, palette).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write standard output: {error}")))
        }
        _ => Ok(()),
    }
}
