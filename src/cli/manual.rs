//! `stackspec completions` and `stackspec man`, both made from the arguments' definitions.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, Exit, print};
use crate::Error;

#[derive(Args)]
pub struct Completions {
    /// The shell to complete for
    shell: Shell,
}

#[derive(Args)]
pub struct Man {
    /// Write stackspec.1 and a page for each subcommand into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Completions {
    pub fn run(self) -> Result<Exit, Error> {
        // clap_complete panics if a write fails, as it does on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut Arguments::command(),
            "stackspec",
            &mut script,
        );
        print(|out, _| out.write_all(&script))?;
        Ok(Exit::Holds)
    }
}

impl Man {
    pub fn run(self) -> Result<Exit, Error> {
        let command = Arguments::command().disable_help_subcommand(true);
        match self.out {
            None => print(|out, _| clap_mangen::Man::new(command).render(out))?,
            Some(folder) => std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(command, &folder))
                .map_err(|error| Error::file("write to", &folder, error))?,
        }
        Ok(Exit::Holds)
    }
}
