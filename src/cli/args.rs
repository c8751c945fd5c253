//! The arguments that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::bundled::{self, Bundle};
use super::{Exit, complain, remark};
use crate::Error;
use crate::check::{Job, claim};
use crate::config::{self, Choice, Loaded, Request};
use crate::docs::render;
use crate::lang::{self, Resources};
use crate::report::text::inert;
use crate::spec::Entry;

// Which documents, and which interpreter.
#[derive(Args, Clone)]
pub struct Documents {
    /// Markdown files, or folders to search [default: the project]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub target: TargetArgs,

    /// Code that an outside interpreter runs before the examples, such as an import
    #[arg(
        long,
        value_name = "CODE",
        allow_hyphen_values = true,
        help_heading = "Interpreter"
    )]
    pub setup: Option<String>,

    /// Run an outside interpreter's examples here [default: a temporary folder]
    #[arg(long, value_name = "DIR", help_heading = "Interpreter")]
    pub folder: Option<PathBuf>,

    /// Use this file in place of the nearest stackspec.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,

    /// Seed for generated operands and random builtins [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// Time for one example [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// Threads or child processes at once [default: one a core]
    #[arg(long, short, value_name = "N", value_parser = at_least_one)]
    pub jobs: Option<usize>,

    /// File of known failures
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,

    #[command(flatten)]
    pub resources: ResourceArgs,
}

#[derive(Args, Clone)]
#[group(multiple = false)]
pub struct TargetArgs {
    /// A built-in language: ostrich, foam, stax, sclin or postrun
    #[arg(long, value_name = "L", help_heading = "Interpreter")]
    pub lang: Option<String>,

    /// A process for each example; {code} or {file} is replaced, or else the code is its input
    #[arg(long, value_name = "CMD", help_heading = "Interpreter")]
    pub run: Option<String>,

    /// One live REPL for each file, such as python3, node or sh
    #[arg(long, value_name = "CMD", help_heading = "Interpreter")]
    pub repl: Option<String>,

    /// One live process that answers lines of JSON, as `stackspec serve` does
    #[arg(long, value_name = "CMD", help_heading = "Interpreter")]
    pub serve: Option<String>,
}

#[derive(Args, Clone)]
pub struct ResourceArgs {
    /// Stax's english-huffman.json, for compressed literals
    #[arg(long, value_name = "FILE", env = "STACKSPEC_STAX_TABLE")]
    pub stax_table: Option<PathBuf>,
}

impl ResourceArgs {
    pub fn resolve(&self) -> Resources {
        Resources {
            stax_table: self.stax_table.clone(),
        }
    }
}

impl Documents {
    pub fn request(&self) -> Request {
        let TargetArgs {
            lang,
            run,
            repl,
            serve,
        } = self.target.clone();
        Request {
            paths: self.paths.clone(),
            config: self.config.clone(),
            target: (lang.map(Choice::Language))
                .or(run.map(Choice::Run))
                .or(repl.map(Choice::Repl))
                .or(serve.map(Choice::Serve)),
            setup: self.setup.clone(),
            folder: self.folder.clone(),
            seed: self.seed,
            timeout: self.timeout,
            baseline: self.baseline.clone(),
            resources: self.resources.resolve(),
            ..Request::default()
        }
    }
}

/// The jobs of a request. Files that cannot be read are reported here, and make the exit trouble.
pub fn load(request: &Request) -> Result<(Vec<Job>, Exit), Error> {
    let loaded = config::load(request)?;
    let exit = loaded.unreadable.iter().map(|error| complain(error)).max();
    if loaded.jobs.is_empty() {
        return Err(Error::new(match exit {
            Some(_) => "no document could be read",
            None => "no Markdown file found",
        }));
    }
    Ok((loaded.jobs, exit.unwrap_or(Exit::Holds)))
}

/// The jobs of a request for a whole reference, without the pages that were rendered from it. A
/// built-in language that has no reference at hand brings its own.
pub fn load_reference(bundle: Bundle, request: &Request) -> Result<(Vec<Job>, Exit), Error> {
    if let Some(Choice::Language(name)) = &request.target
        && request.paths.is_empty()
    {
        let Loaded {
            mut jobs,
            unreadable,
        } = config::load(request)?;
        let exit = unreadable.iter().map(|error| complain(error)).max();
        jobs.retain(|job| !render::is_page(&job.spec) && is_reference_of(job, name));
        if jobs.iter().all(|job| job.spec.entries.is_empty()) {
            jobs = bundled::reference(bundle, name, request)?;
        }
        return Ok((jobs, exit.unwrap_or(Exit::Holds)));
    }
    let (mut jobs, exit) = load(request)?;
    jobs.retain(|job| !render::is_page(&job.spec));
    require_target(&jobs)?;
    Ok((jobs, exit))
}

/// Whether a document that was found, and not named, is about the built-in `language`: it says so,
/// or its folder does, or it says nothing and most of its entries are that language's builtins.
fn is_reference_of(job: &Job, language: &str) -> bool {
    let spec = &job.spec;
    let path = std::path::absolute(&spec.path).unwrap_or_default();
    let folders = path.iter().rev().skip(1).filter_map(|it| it.to_str());
    let mut names = spec.language.as_deref().into_iter().chain(folders);
    if let Some(own) = names.find_map(lang::find) {
        return own.name.eq_ignore_ascii_case(language);
    }
    let is_builtin = |entry: &&Entry| {
        let target = job.target.as_deref();
        target.is_some_and(|target| !claim::overloads_of(entry, spec, target).is_empty())
    };
    let is_likely = 2 * spec.entries.iter().filter(is_builtin).count() > spec.entries.len();
    if is_likely {
        // Golfing languages share most of their symbols, so this guess must not be silent.
        let file = inert(&spec.path.to_string_lossy()).into_owned();
        remark(&format!(
            "taking {file} for a reference of {language}; name a path to choose another"
        ));
    }
    is_likely
}

pub use crate::check::require_target;

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| "expected a number of seconds above 0".into())
}

pub fn at_least_one(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| *count > 0);
    count.ok_or_else(|| "expected a whole number above 0".into())
}
