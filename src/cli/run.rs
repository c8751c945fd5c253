//! `stackspec run`

use std::hash::{BuildHasher, RandomState};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use serde_json::json;

use super::args::{ResourceArgs, seconds};
use super::list::Format;
use super::{Exit, complain, print, remark};
use crate::Error;
use crate::check::Target;
use crate::interpreter::{FailureKind, Limits, Live, Settings, Tracer};
use crate::lang::{self, Language};
use crate::report::text::one_line;
use crate::spec::Source;

#[derive(Args)]
pub struct Run {
    /// The program; - reads it from standard input
    #[arg(required_unless_present = "eval", conflicts_with = "eval")]
    file: Option<PathBuf>,

    /// Run this code in place of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    eval: Option<String>,

    /// ostrich, foam, stax, sclin or postrun [default: by the file's extension]
    #[arg(long, value_name = "L")]
    lang: Option<String>,

    /// With json, print one object with the output, the final stack and the error
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,

    /// Show the final stack on standard error
    #[arg(long)]
    stack: bool,

    #[command(flatten)]
    session: SessionArgs,

    /// The program's own arguments
    #[arg(last = true)]
    args: Vec<String>,
}

// How a user's own code is run.
#[derive(Args)]
pub struct SessionArgs {
    /// Show the stack after each step, on standard error
    #[arg(long)]
    trace: bool,

    /// Seed for random builtins [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Stop after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Largest value, stack or process, in MiB [default: 4096]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<usize>,

    /// Deepest nesting of calls, brackets or values [default: 1000000]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,

    #[command(flatten)]
    pub resources: ResourceArgs,
}

impl SessionArgs {
    pub fn settings(&self, live: Live) -> Settings {
        let lifted = Limits::lifted();
        let memory = self
            .max_memory
            .map(|mebibytes| mebibytes.saturating_mul(1 << 20));
        Settings {
            limits: Limits {
                time: self.timeout,
                memory: memory.unwrap_or(lifted.memory),
                depth: self.max_depth.unwrap_or(lifted.depth),
                ..lifted
            },
            seed: self.seed.unwrap_or_else(|| RandomState::new().hash_one(())),
            tracer: self.trace.then(tracer),
            live: Some(live),
            ..Settings::default()
        }
    }
}

pub fn tracer() -> Tracer {
    Tracer::new(|step| {
        let stack = one_line(&step.stack.join(" "), 400);
        remark(format!("{:>12} │ {stack}", one_line(step.word, 40)).trim_end());
    })
}

impl Run {
    pub fn run(self) -> Result<Exit, Error> {
        let language = self.language()?;
        let code = match &self.file {
            Some(path) => read_program(path, language)?,
            None => self.eval.unwrap_or_default(),
        };
        let as_json = matches!(self.format, Format::Json);
        let settings = self.session.settings(Live {
            program_path: self.file.as_ref().map(|path| path.display().to_string()),
            args: self.args,
            reads_stdin: true,
            streams_output: !as_json,
            hides_stack: !as_json && !self.stack,
        });
        let interpreter = (language.open)(&self.session.resources.resolve());
        let mut session = interpreter.start(&settings)?;
        let mut answer = Target::guard(|| session.run(&code, ""));
        if answer.error.is_none() {
            let ending = Target::guard(|| session.finish());
            answer.output.push_str(&ending.output);
            answer.error = ending.error;
        }
        // The process is about to end, and freeing a large state first would only delay that.
        std::mem::forget(session);

        let stack = answer.stack.unwrap_or_default();
        if self.stack {
            remark(&one_line(&stack.join(" "), usize::MAX));
        }
        if as_json {
            let error = answer.error.as_ref().map(|error| &error.message);
            let object = json!({"output": answer.output, "stack": stack, "error": error});
            print(|out, _| writeln!(out, "{object}"))?;
        }
        Ok(match answer.error {
            None => Exit::Holds,
            Some(error) if error.kind == FailureKind::OutputClosed => Exit::Holds,
            Some(_) if as_json => Exit::Fails,
            Some(error) => {
                complain(&error);
                Exit::Fails
            }
        })
    }

    fn language(&self) -> Result<&'static Language, Error> {
        if let Some(name) = &self.lang {
            return lang::find(name).ok_or_else(|| lang::unknown(name));
        }
        let extension = self.file.as_deref().and_then(Path::extension);
        let claims = |known: &&str| extension.is_some_and(|it| it.eq_ignore_ascii_case(known));
        let mut languages = lang::LANGUAGES.iter();
        languages
            .find(|language| language.extensions.iter().any(claims))
            .ok_or_else(|| {
                let known = lang::LANGUAGES.iter().flat_map(|it| it.extensions);
                let known: Vec<String> = known.map(|extension| format!(".{extension}")).collect();
                let known = known.join(", ");
                Error::new(format!(
                    "give --lang, or a file that ends in one of {known}"
                ))
            })
    }
}

fn read_program(path: &Path, language: &Language) -> Result<String, Error> {
    let mut bytes = Vec::new();
    let read = match path.to_str() {
        Some("-") => std::io::stdin().read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    read.map_err(|error| Error::file("read", path, error))?;
    if let Some(code) = (language.decode_binary)(&bytes) {
        return Ok(code);
    }
    let source = Source::decode(bytes).map_err(|cause| Error::file("read", path, cause))?;
    // A program means the same whichever line ends an editor saved it with.
    Ok(source.text.replace("\r\n", "\n").replace('\r', "\n"))
}
