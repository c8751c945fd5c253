//! `--run`: a process for each example.

use std::sync::OnceLock;

use super::child::{Child, Stop, Wiring};
use super::command::CommandLine;
use super::folder::{Folder, Scratch};
use super::reply::stack_items;
use crate::dialect::{Launch, Literals};
use crate::interpreter::{
    Answer, Conventions, Failure, FailureKind, Interpreter, Limits, Scope, Session, Settings, Type,
    Value,
};
use crate::template::fill;

pub struct RunInterpreter {
    command: CommandLine,
    /// How to write operands, if the result of using them can be seen.
    literals: Option<Literals>,
    display: OnceLock<StackDisplay>,
}

/// What running `1 2` has shown of the program.
#[derive(Clone, Copy)]
struct StackDisplay {
    top_first: bool,
    /// It prints something at its end without being asked.
    prints_unasked: bool,
}

impl RunInterpreter {
    pub fn new(command: CommandLine) -> Self {
        let surroundings = &command.program.surroundings;
        let shows_result = surroundings.call.is_some() || surroundings.show_stack.is_some();
        let shipped = command.recipe.as_ref().and_then(|it| it.literals.as_ref());
        Self {
            literals: shows_result.then(|| surroundings.literals_or(shipped)),
            command,
            display: OnceLock::new(),
        }
    }
}

impl Interpreter for RunInterpreter {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        let command = &self.command;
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
            interpreter: self,
            // An example's result is what it prints, so nothing may be added to that.
            show_stack: (command.program.surroundings.show_stack.as_deref())
                .filter(|_| !settings.isolated),
        }))
    }

    fn name(&self) -> Option<&str> {
        self.command.language()
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        self.literals.as_ref()?.write(value)
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        self.command.program.surroundings.types.get(word).cloned()
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            // Each example has its own process, so a session only gives them a common folder.
            scope: Scope::File,
            prints_results: true,
            forgets: true,
            is_slow_to_start: true,
            ..self
                .command
                .program
                .surroundings
                .conventions(self.literals.as_ref())
        }
    }
}

struct RunSession<'a> {
    command: &'a CommandLine,
    folder: Folder,
    file: Scratch,
    limits: Limits,
    interpreter: &'a RunInterpreter,
    show_stack: Option<&'a str>,
}

impl Session for RunSession<'_> {
    fn run(&mut self, code: &str, stdin: &str) -> Answer {
        match self.show_stack {
            Some(show) if self.command.program.surroundings.call.is_some() => {
                self.plainly(&showing(code, show), stdin)
            }
            Some(show) => self.with_stack(code, stdin, show),
            None => self.plainly(code, stdin),
        }
    }
}

/// `code`, with `show` after it, or around it if that says where.
fn showing(code: &str, show: &str) -> String {
    match show.contains("{code}") {
        true => fill(show, |name| (name == "code").then(|| code.to_owned())),
        false => format!("{code} {show}"),
    }
}

impl RunSession<'_> {
    fn plainly(&mut self, code: &str, stdin: &str) -> Answer {
        let code = match &self.command.program.surroundings.setup {
            Some(setup) => format!("{}\n{code}", setup.trim_end()),
            None => code.to_owned(),
        };
        self.launch(&code, stdin).unwrap_or_else(Answer::from)
    }

    /// Runs `code` twice: by itself for what it prints, and then to show the stack after that.
    fn with_stack(&mut self, code: &str, stdin: &str, show: &str) -> Answer {
        let interpreter = self.interpreter;
        let display = *interpreter.display.get_or_init(|| self.learn_display(show));
        let mut answer = self.plainly(code, stdin);
        if answer.error.is_some() {
            return answer;
        }
        let shown = self.plainly(&showing(code, show), stdin);
        if display.prints_unasked {
            answer.output.clear();
        }
        let mut items = stack_items(
            shown
                .output
                .strip_prefix(&answer.output)
                .unwrap_or(&shown.output),
        );
        if display.top_first {
            items.reverse();
        }
        answer.stack = shown.error.is_none().then_some(items);
        answer
    }

    fn learn_display(&mut self, show: &str) -> StackDisplay {
        let pushed = [1, 2].map(|int| {
            self.interpreter
                .write_value(&Value::Int(int))
                .unwrap_or_default()
        });
        let code = pushed.join(" ");
        StackDisplay {
            top_first: stack_items(&self.plainly(&showing(&code, show), "").output) == ["2", "1"],
            prints_unasked: !self.plainly(&code, "").output.trim().is_empty(),
        }
    }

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
