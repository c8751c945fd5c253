//! `stackspec.toml`, baselines and a caller's wishes, to jobs that are ready to check.

pub mod baseline;
mod dialect;
mod fields;
mod layout;
mod load;
mod profile;
mod project;
mod recipe;
mod targets;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub use load::load;
pub use project::{FILE_NAME, FORMAT_VERSION, nearest};
#[cfg(feature = "cli")]
pub use targets::open;

use crate::Error;
use crate::check::{Job, Target};
use crate::lang::Resources;

/// What the command line or a program asks for. What it leaves open, the config decides.
#[derive(Clone, Default)]
pub struct Request {
    /// Files and folders; empty for the whole project.
    pub paths: Vec<PathBuf>,
    /// In place of the nearest `stackspec.toml`.
    pub config: Option<PathBuf>,
    pub target: Option<Choice>,
    /// Code that an outside interpreter runs first.
    pub setup: Option<String>,
    /// Where an outside interpreter runs examples.
    pub folder: Option<PathBuf>,
    pub seed: Option<u64>,
    pub inputs: Option<usize>,
    pub timeout: Option<Duration>,
    pub strict: bool,
    pub baseline: Option<PathBuf>,
    pub resources: Resources,
    /// Nothing will be run, so outside programs and baselines are left alone.
    pub only_reads: bool,
}

/// An interpreter, as a caller names it.
#[derive(Clone)]
pub enum Choice {
    Language(String),
    Run(String),
    Repl(String),
    Serve(String),
    /// A Rust type of the caller's.
    Given(Arc<Target>),
}

impl PartialEq for Choice {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Language(a), Self::Language(b))
            | (Self::Run(a), Self::Run(b))
            | (Self::Repl(a), Self::Repl(b))
            | (Self::Serve(a), Self::Serve(b)) => a == b,
            (Self::Given(a), Self::Given(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// The documents of a request.
#[derive(Default)]
pub struct Loaded {
    pub jobs: Vec<Job>,
    /// Files that could not be read. The others are checked all the same.
    pub unreadable: Vec<Error>,
}
