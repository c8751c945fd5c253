//! `--run`: a process for each example.

use super::child::{Child, Stop, Wiring};
use super::command::CommandLine;
use super::folder::{Folder, Scratch};
use crate::dialect::Launch;
use crate::interpreter::{
    Answer, Conventions, Failure, FailureKind, Interpreter, Limits, Scope, Session, Settings,
};

pub struct RunInterpreter(CommandLine);

impl RunInterpreter {
    pub fn new(command: CommandLine) -> Self {
        Self(command)
    }
}

impl Interpreter for RunInterpreter {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        let command = &self.0;
        command.require_startable()?;
        let folder = command.folder()?;
        let extension = match &command.program.surroundings.extension {
            Some(extension) => format!(".{}", extension.trim_start_matches('.')),
            None => self
                .name()
                .and_then(Launch::of_language)
                .map_or("", |it| it.extension)
                .to_owned(),
        };
        Ok(Box::new(RunSession {
            command,
            file: folder.file(&format!("example{extension}")),
            folder,
            limits: settings.limits,
        }))
    }

    fn name(&self) -> Option<&str> {
        self.0.language()
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            // Each example has its own process, so a session only gives them a common folder.
            scope: Scope::File,
            prints_results: true,
            is_slow: true,
            forgets: true,
            ..Conventions::default()
        }
    }
}

struct RunSession<'a> {
    command: &'a CommandLine,
    folder: Folder,
    file: Scratch,
    limits: Limits,
}

impl Session for RunSession<'_> {
    fn run(&mut self, code: &str, stdin: &str) -> Answer {
        let code = match &self.command.program.surroundings.setup {
            Some(setup) => format!("{}\n{code}", setup.trim_end()),
            None => code.to_owned(),
        };
        self.launch(&code, stdin).unwrap_or_else(Answer::from)
    }
}

impl RunSession<'_> {
    fn launch(&mut self, code: &str, stdin: &str) -> Result<Answer, Failure> {
        let (command, lines) = (self.command, format!("{code}\n"));
        let broken = |error: std::io::Error| {
            let hint = match error.kind() {
                std::io::ErrorKind::ArgumentListTooLong => "; {file} has room for any code",
                _ => "",
            };
            let message = command.unstartable(format!("{error}{hint}")).message;
            Failure::new(FailureKind::Crash, message)
        };
        self.folder.ensure_work_folder().map_err(broken)?;
        let file = match command.mentions("{file}") {
            true => Some(self.file.overwrite(&lines).map_err(broken)?),
            false => None,
        };
        let input = match file.is_some() || command.mentions("{code}") {
            true => stdin,
            false if stdin.is_empty() => &lines,
            false => {
                let message = "it needs input, but the code takes that up: use {code} or {file}";
                return Err(Failure::new(FailureKind::Unavailable, message));
            }
        };
        let built = command.build(&[], &self.folder, |name| match name {
            "code" => Some(code.to_owned()),
            "file" => file.clone(),
            _ => None,
        })?;
        let mut child = Child::spawn(built, Wiring::default()).map_err(broken)?;
        let stop = child.run_to_end(input.as_bytes(), self.limits);
        let mut answer = Answer::printed(child.take_output());
        answer.diagnostics = child.take_diagnostics();
        match stop {
            Stop::Exited(status) if let Some(code) = status.code() => answer.exited_with(code),
            _ => answer.error = Some(stop.into()),
        }
        Ok(answer)
    }
}
