//! One live REPL process, and the way a piece of code goes to it and its answer comes back.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Seek};
use std::os::fd::AsRawFd;
use std::time::Instant;

use super::child::{Child, SideChannel, Stop, Wiring};
use super::command::CommandLine;
use super::folder::{Folder, Scratch};
use super::reply::{self, Awaits, MarkerSearch, RecipePatterns};
use crate::dialect::Recipe;
use crate::interpreter::{Answer, Failure, FailureKind, Limits, plain};
use crate::template::fill;

pub struct Conversation {
    child: Child,
    /// Printed after each answer to show where it ends. It is all digits, so that even a calculator
    /// can print it.
    marker: String,
    /// What the REPL prints just before the marker, such as `=> "`.
    lead_in: String,
    code: Scratch,
    input: Scratch,
    /// The child's standard input, if code is sent through a side channel. The file offset is
    /// shared with the child, so we can rewind it.
    stdin: Option<File>,
}

/// A recipe that is ready for use.
#[derive(Clone, Copy)]
pub struct ReplSettings<'a> {
    pub recipe: &'a Recipe,
    pub patterns: &'a RecipePatterns,
    pub limits: Limits,
}

impl Conversation {
    /// Starts the program and waits until it is ready for code.
    pub fn open(
        command: &CommandLine,
        folder: &Folder,
        repl_settings: ReplSettings,
    ) -> Result<Self, Failure> {
        let mut conversation = Self::spawn(command, folder, repl_settings.recipe)?;
        let greeting = conversation.greet(repl_settings);
        match greeting.error {
            Some(error) if !error.is_language_error() => {
                let hint = match (error.kind, repl_settings.recipe.driver) {
                    (FailureKind::Limit, None) => {
                        "; its marker or prompt never came, so it may need `terminal = true`"
                    }
                    _ => "",
                };
                let said = greeting.output + &greeting.diagnostics;
                Err(command.unstartable(format!("{error}{hint}\n{said}").trim_end()))
            }
            _ => Ok(conversation),
        }
    }

    fn spawn(command: &CommandLine, folder: &Folder, recipe: &Recipe) -> Result<Self, Failure> {
        let failed = |error: io::Error| command.unstartable(error);
        let mentions = |name| recipe.arguments.iter().any(|word| word.contains(name));
        let random = RandomState::new().hash_one(());
        let marker = (random % 900_000_000_000_000 + 100_000_000_000_000).to_string();
        let source = recipe.driver.map_or("", |driver| driver.source);
        let script = mentions("{script}").then(|| folder.file("driver").overwrite(source));
        let script = script.transpose().map_err(failed)?;

        let mut input = folder.file("input");
        let channel = mentions("{commands}").then(|| side_channel(&mut input));
        let (channel, stdin) = channel.transpose().map_err(failed)?.unzip();
        let mut built = command.build(&recipe.arguments, folder, |name| match name {
            "commands" => Some(format!("/dev/fd/{}", channel.as_ref()?.reader.as_raw_fd())),
            "driver" => Some(source.to_owned()),
            "folder" => Some(folder.work.to_string_lossy().into_owned()),
            "marker" => Some(marker.clone()),
            "script" => script.clone(),
            _ => None,
        })?;
        if mentions("{folder}") {
            // Start in the project's root, which launchers and module loaders need. The REPL then
            // changes to `{folder}` itself.
            built.current_dir(&command.program.root);
        }
        let wiring = Wiring {
            merged: recipe.driver.is_none(),
            terminal: recipe.terminal,
            side_channel: channel,
        };
        Ok(Self {
            child: Child::spawn(built, wiring).map_err(failed)?,
            marker,
            lead_in: String::new(),
            code: folder.file("code"),
            input,
            stdin,
        })
    }

    /// Gets past the banner and the recipe's set-up.
    fn greet(&mut self, repl_settings: ReplSettings) -> Answer {
        let recipe = repl_settings.recipe;
        let source = recipe.driver.map_or("", |driver| driver.source);
        let setup = recipe.setup.as_deref().unwrap_or_default();
        let setup = setup
            .replace("{driver}", source)
            .replace("{marker}", &self.marker);
        if recipe.driver.is_some() {
            return match self.request("", "", recipe) {
                Ok(nothing) if setup.is_empty() => self.send(&nothing, repl_settings),
                Ok(nothing) => self.send(&format!("{setup}\n{nothing}"), repl_settings),
                Err(failure) => failure.into(),
            };
        }
        if recipe.marker.is_none() {
            let first_prompt = |output: &[u8]| repl_settings.patterns.awaits(output, false);
            if let Err(stop) = self.child.exchange(&[], repl_settings.limits, first_prompt) {
                return self.cut_short(stop.into());
            }
            self.child.output.clear();
            return self.send(&setup, repl_settings);
        }
        let greeting = self.send(&setup, repl_settings);
        if greeting
            .error
            .as_ref()
            .is_some_and(|it| !it.is_language_error())
        {
            return greeting;
        }
        let nothing = self.send("", repl_settings);
        self.lead_in.clone_from(&nothing.output);
        nothing
    }

    /// Runs `code`. After any error but the language's own, the process is of no more use.
    pub fn run(&mut self, code: &str, stdin: &str, repl_settings: ReplSettings) -> Answer {
        let mut answer = match self.request(code, stdin, repl_settings.recipe) {
            Ok(request) => self.send(&request, repl_settings),
            Err(failure) => failure.into(),
        };
        repl_settings.patterns.sort_out(&mut answer);
        answer
    }

    /// What to send for `code`, with the files that it names made ready.
    fn request(&mut self, code: &str, stdin: &str, recipe: &Recipe) -> Result<String, Failure> {
        let failed = |error: io::Error| {
            Failure::new(
                FailureKind::Crash,
                format!("cannot write a temporary file: {error}"),
            )
        };
        let template = recipe.send.as_deref().unwrap_or("{code}");
        let mut input = None;
        if let Some(shared) = &mut self.stdin {
            self.input.overwrite(stdin).map_err(failed)?;
            shared.rewind().map_err(failed)?;
        } else if !stdin.is_empty() && template.contains("{input}") {
            input = Some(self.input.overwrite(stdin).map_err(failed)?);
        } else if !stdin.is_empty() {
            let message = "it needs input, which this REPL would take for code";
            return Err(Failure::new(FailureKind::Unavailable, message));
        }
        let file = template
            .contains("{file}")
            .then(|| self.code.overwrite(&format!("{code}\n")));
        let file = file.transpose().map_err(failed)?;
        Ok(fill(template, |name| match name {
            "code" => Some(code.to_owned()),
            "quoted" => Some(format!("'{}'", code.replace('\'', r"'\''"))),
            "length" => Some(code.len().to_string()),
            "file" => file.clone(),
            "input" => Some(input.clone().unwrap_or_else(|| "/dev/null".into())),
            _ => None,
        }))
    }

    /// Sends lines as they are, and reads the answer.
    pub fn send(&mut self, lines: &str, repl_settings: ReplSettings) -> Answer {
        let answer = match (repl_settings.recipe.driver, &repl_settings.recipe.marker) {
            (Some(_), _) => self.ask_driver(lines, repl_settings),
            (None, Some(marker)) => self.await_marker(lines, marker, repl_settings),
            (None, None) => self.await_prompts(lines, repl_settings),
        };
        answer.unwrap_or_else(|failure| self.cut_short(failure))
    }

    fn cut_short(&mut self, failure: Failure) -> Answer {
        Answer {
            output: self.child.take_output(),
            diagnostics: self.child.take_diagnostics(),
            ..failure.into()
        }
    }

    /// Sends `request`, and returns the text before `marker` and the rest of its line.
    fn read_to_marker(
        &mut self,
        request: &str,
        marker: &str,
        echo: Option<&str>,
        limits: Limits,
    ) -> Result<(String, String), Failure> {
        let mut search = MarkerSearch::new(marker, echo);
        let found = |output: &[u8]| search.find(output);
        let (start, end) = self.child.exchange(request.as_bytes(), limits, found)?;
        if start > limits.output {
            return Err(Stop::Flooded(limits.output).into());
        }
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let output = &mut self.child.output;
        let texts = (
            text(&output[..start]),
            text(&output[start + marker.len()..end]),
        );
        output.drain(..=end);
        Ok(texts)
    }

    fn ask_driver(&mut self, lines: &str, repl_settings: ReplSettings) -> Result<Answer, Failure> {
        let (request, marker) = (format!("{lines}\n"), format!("\x1e{}", self.marker));
        let (output, ending) =
            self.read_to_marker(&request, &marker, None, repl_settings.limits)?;
        let mut answer = Answer::printed(output);
        answer.diagnostics = self.child.take_diagnostics();
        reply::read_status(&ending, &mut answer);
        Ok(answer)
    }

    fn await_marker(
        &mut self,
        lines: &str,
        code: &str,
        repl_settings: ReplSettings,
    ) -> Result<Answer, Failure> {
        let (marker, echoes) = (self.marker.clone(), repl_settings.recipe.echo);
        let code = code.replace("{marker}", &marker);
        let request = match lines {
            "" => format!("{code}\n"),
            _ => format!("{lines}\n{code}\n"),
        };
        let echo = code.lines().find(|line| echoes && line.contains(&marker));
        let (text, _) = self.read_to_marker(&request, &marker, echo, repl_settings.limits)?;
        let mut text = repl_settings
            .patterns
            .without_prompts(plain(&text).into_owned());
        if let Some(at) = echo.and_then(|_| text.rfind(code.lines().next()?)) {
            text.truncate(at);
        }
        if echoes {
            text = reply::without_echo(&text, lines);
        }
        let text = text.strip_suffix(&self.lead_in).unwrap_or(&text);
        Ok(Answer::printed(repl_settings.patterns.before_prompt(text)))
    }

    /// Types a line at each prompt. Code that is still open at its end gets an empty line.
    fn await_prompts(
        &mut self,
        lines: &str,
        repl_settings: ReplSettings,
    ) -> Result<Answer, Failure> {
        let (started, echoes) = (Instant::now(), repl_settings.recipe.echo);
        let (mut printed, mut awaits) = (String::new(), Awaits::Code);
        for line in lines.lines().map(Some).chain([None]) {
            let Some(line) = line.or((awaits == Awaits::RestOfCode).then_some("")) else {
                break;
            };
            let prompt = |output: &[u8]| repl_settings.patterns.awaits(output, echoes);
            let request = format!("{line}\n");
            let limits = repl_settings.limits;
            let reply = match limits.time.filter(|time| started.elapsed() > *time) {
                Some(time) => Err(Stop::TimedOut(time)),
                None => self.child.exchange(request.as_bytes(), limits, prompt),
            };
            let text = plain(&self.child.take_output()).into_owned();
            let text = repl_settings.patterns.before_prompt(&text);
            printed += &match echoes {
                true => after_echo(text, line, repl_settings.patterns),
                false => text.to_owned(),
            };
            match reply {
                Ok(next) => awaits = next,
                Err(stop) => {
                    return Ok(Answer {
                        output: printed,
                        ..Failure::from(stop).into()
                    });
                }
            }
        }
        match awaits {
            Awaits::Code => Ok(Answer::printed(printed)),
            Awaits::RestOfCode => Err(Failure::new(FailureKind::Crash, "the code is incomplete")),
        }
    }
}

/// What follows the last copy of `line` that a line editor drew.
fn after_echo(text: &str, line: &str, patterns: &RecipePatterns) -> String {
    let mut rest = text;
    while let Some((first, after)) = rest.split_once('\n') {
        let bare = patterns.without_prompts(first.trim_start().to_owned());
        let is_redrawn = bare.len() < first.trim_start().len();
        let is_first = rest.len() == text.len();
        if !(is_redrawn || is_first && (bare.trim() == line.trim() || bare.trim().is_empty())) {
            break;
        }
        rest = after;
    }
    match rest.len() == text.len() {
        true => reply::without_echo(text, line),
        false => rest.to_owned(),
    }
}

/// A pipe for requests, and the file `input` opened as standard input, for the child and for us.
fn side_channel(input: &mut Scratch) -> io::Result<(SideChannel, File)> {
    let (reader, writer) = io::pipe()?;
    let stdin = File::open(input.overwrite("")?)?;
    let ours = stdin.try_clone()?;
    Ok((
        SideChannel {
            reader,
            writer,
            stdin,
        },
        ours,
    ))
}
