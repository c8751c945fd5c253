//! Starts outside programs and talks to them.

mod child;
mod command;
mod connection;
mod conversation;
mod folder;
mod reaper;
mod repl;
mod reply;
mod run;
mod serve;

pub use reaper::end_all;

use super::{Mode, Program};
use crate::interpreter::{Failure, Interpreter};
use command::CommandLine;

/// The interpreter that `program` describes. It starts no process yet.
pub fn open(program: &Program) -> Result<Box<dyn Interpreter + Send>, Failure> {
    let command = CommandLine::new(program)?;
    Ok(match program.mode {
        Mode::Run => Box::new(run::RunInterpreter::new(command)),
        Mode::Repl => Box::new(repl::ReplInterpreter::new(command)),
        Mode::Serve => Box::new(serve::Server::new(command)),
    })
}
