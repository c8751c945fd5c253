//! `stackspec repl`

mod help;

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Args;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::bundled::{self, Bundle};
use super::run::SessionArgs;
use super::{Exit, complain, print, remark};
use crate::Error;
use crate::check::{Job, Target};
use crate::config::Request;
use crate::interpreter::{Answer, Live};
use crate::lang;
use crate::report::text::{inert, shorten};

const COMMANDS: &str = "\
:help NAME   the reference's entries for a builtin, or those that mention a word
:reset       start again on an empty state
:quit        leave; so does Ctrl-D
End a line with a space and \\\\ to go on in the next.";

#[derive(Args)]
pub struct Repl {
    /// ostrich, foam, stax, sclin or postrun
    #[arg(long, value_name = "L")]
    lang: String,

    #[command(flatten)]
    session: SessionArgs,
}

impl Repl {
    pub fn run(self, bundle: Bundle) -> Result<Exit, Error> {
        let language = lang::find(&self.lang).ok_or_else(|| lang::unknown(&self.lang))?;
        let interpreter = (language.open)(&self.session.resources.resolve());
        // Standard input is where the code comes from, so programs meet the end of input.
        let mut settings = self.session.settings(Live::default());
        // An endless line would otherwise cost the user their whole state.
        settings.limits.time = settings.limits.time.or(crate::Limits::default().time);
        let mut session = interpreter.start(&settings)?;
        let mut reference: Option<Vec<Job>> = None;

        let interactive = std::io::stdin().is_terminal();
        let mut editor = DefaultEditor::new().map_err(terminal_error)?;
        let history = history_file(language.name).filter(|_| interactive);
        if let Some(history) = &history {
            // There is no history yet on first use.
            let _ = editor.load_history(history);
            remark(&format!("{}: `:help` lists the commands", language.name));
        }
        let prompt = if interactive { ">>> " } else { "" };
        while let Some(code) = read_code(&mut editor, prompt)? {
            let _ = editor.add_history_entry(&code);
            if let Some(history) = &history {
                // A history that cannot be saved is no reason to stop.
                let _ = editor.append_history(history);
            }
            match code.trim().split_once(' ').unwrap_or((code.trim(), "")) {
                (":quit", "") => break,
                (":reset", "") => session = interpreter.start(&settings)?,
                (":help", "") => print(|out, _| writeln!(out, "{COMMANDS}"))?,
                (":help", name) => {
                    let jobs = match &mut reference {
                        Some(jobs) => jobs,
                        None => reference.insert(bundled::reference(
                            bundle,
                            language.name,
                            &Request::default(),
                        )?),
                    };
                    print(|out, palette| help::write(out, jobs, name.trim(), palette))?;
                }
                _ => show(&Target::guard(|| session.run(&code, "")))?,
            }
        }
        Ok(Exit::Holds)
    }
}

/// The next piece of code, or `None` at the end of input. Ctrl-C drops the one being typed.
fn read_code(editor: &mut DefaultEditor, prompt: &str) -> Result<Option<String>, Error> {
    let mut code = String::new();
    loop {
        let prompt = if code.is_empty() || prompt.is_empty() {
            prompt
        } else {
            "... "
        };
        match editor.readline(prompt) {
            // A lone backslash is a builtin in three of the languages, so it takes two.
            Ok(line) => match line.strip_suffix(" \\\\") {
                Some(start) => code.extend([start, "\n"]),
                None => return Ok(Some(code + &line)),
            },
            Err(ReadlineError::Interrupted) => code.clear(),
            Err(ReadlineError::Eof) => return Ok((!code.is_empty()).then_some(code)),
            Err(error) => return Err(terminal_error(error)),
        }
    }
}

/// Shows an answer as a `>>>` session in a document does: what was printed, then the stack.
fn show(answer: &Answer) -> Result<(), Error> {
    let stack = answer.stack.as_deref().unwrap_or_default().join(" ");
    print(|out, _| {
        out.write_all(answer.output.as_bytes())?;
        if !answer.output.is_empty() && !answer.output.ends_with('\n') {
            writeln!(out)?;
        }
        if answer.error.is_none() && !stack.is_empty() {
            writeln!(out, "{}", inert(&shorten(&stack, 4000)))?;
        }
        Ok(())
    })?;
    if let Some(error) = &answer.error {
        complain(error);
    }
    Ok(())
}

fn history_file(language: &str) -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|state| !state.is_empty());
    let state =
        (state.map(PathBuf::from)).or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    let folder = state?.join("stackspec");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{language}-history")))
}

fn terminal_error(error: ReadlineError) -> Error {
    Error::new(format!("cannot read the terminal: {error}"))
}
