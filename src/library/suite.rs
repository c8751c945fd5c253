//! Checking, regenerating and measuring documents from Rust.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Coverage, Report};
use crate::check::{self, Job, Kind, Selection, SkipLimit, Target};
use crate::config::{self, Choice, Loaded, Request};
use crate::lang::Resources;
use crate::report::human;
use crate::report::text::Palette;
use crate::{Error, Interpreter, coverage, docs};

/// Documents, and what to check them against. What is not set here comes from `stackspec.toml`,
/// as it does on the command line.
///
/// ```no_run
/// let report = stackspec::Suite::new("specs/foam").check()?;
/// assert!(report.holds(), "{report}");
/// # Ok::<(), stackspec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Suite {
    pub(super) request: Request,
    kinds: Vec<Kind>,
    pub(super) max_skipped: Option<SkipLimit>,
    mutants: bool,
    add_missing: bool,
}

/// What [`Suite::regenerate`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Regenerated {
    /// The files that were rewritten.
    pub changed: Vec<PathBuf>,
    /// A report on each fault that is left for a person, such as an example that ends in an error.
    pub left: Vec<String>,
}

impl Suite {
    /// The Markdown at `path`, a file or a folder.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self {
            request: Request {
                paths: vec![path.as_ref().to_owned()],
                resources: Resources::from_environment(),
                ..Request::default()
            },
            kinds: Vec::new(),
            max_skipped: None,
            mutants: false,
            add_missing: false,
        }
    }

    /// Adds another file or folder.
    pub fn path(mut self, path: impl AsRef<Path>) -> Self {
        self.request.paths.push(path.as_ref().to_owned());
        self
    }

    /// Runs everything on `interpreter`.
    pub fn interpreter(mut self, interpreter: impl Interpreter + Send + 'static) -> Self {
        let label = interpreter.name().unwrap_or("the interpreter").to_owned();
        let target = Target::new(Box::new(interpreter), &label);
        self.request.target = Some(Choice::Given(Arc::new(target)));
        self
    }

    /// Runs everything on the built-in language of this name.
    pub fn language(mut self, name: &str) -> Self {
        self.request.target = Some(Choice::Language(name.to_owned()));
        self
    }

    /// Seeds generated operands and random builtins.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request.seed = Some(seed);
        self
    }

    /// Tries each claim on this many inputs, edge cases first.
    pub fn inputs(mut self, count: usize) -> Self {
        self.request.inputs = Some(count.max(1));
        self
    }

    /// Takes known failures from this file.
    pub fn baseline(mut self, file: impl Into<PathBuf>) -> Self {
        self.request.baseline = Some(file.into());
        self
    }

    /// Checks only these kinds.
    pub fn only(mut self, kinds: &[Kind]) -> Self {
        self.kinds = kinds.to_vec();
        self
    }

    /// Fails a check in which more than `count` examples and claims are skipped, or look like
    /// signatures and are not read. Generated tests hold each document to it, in its test `lints`.
    pub fn max_skipped(mut self, count: usize) -> Self {
        self.max_skipped = Some(SkipLimit::Count(count));
        self
    }

    /// Makes [`coverage`](Self::coverage) break each builtin, to see whether its examples notice.
    pub fn mutants(mut self) -> Self {
        self.mutants = true;
        self
    }

    /// Makes [`regenerate`](Self::regenerate) write an entry for each builtin that has none.
    pub fn add_missing(mut self) -> Self {
        self.add_missing = true;
        self
    }

    /// Runs the examples, claims and lints.
    ///
    /// # Errors
    ///
    /// If a document cannot be read, the interpreter does not start, or there is nothing to check.
    pub fn check(&self) -> Result<Report, Error> {
        let jobs = self.jobs()?;
        let selection = Selection::only(&self.kinds);
        let mut outcomes = check::run(&jobs, &selection, &|_, _| {})?;
        check::require_findings(&jobs, &selection, &outcomes)?;
        check::limit_skips(&jobs, &mut outcomes, self.max_skipped);
        Ok(Report { jobs, outcomes })
    }

    /// Rewrites what is missing or no longer true in the documents, as `stackspec docs` does.
    ///
    /// # Errors
    ///
    /// If a document cannot be read or safely replaced, or the interpreter does not start.
    pub fn regenerate(&self) -> Result<Regenerated, Error> {
        let jobs = self.jobs()?;
        let options = docs::Options {
            add_missing: self.add_missing,
            ..docs::Options::default()
        };
        let mut done = Regenerated::default();
        for revision in docs::regenerate(&jobs, options, |_, _| true)? {
            revision.save()?;
            let spec = revision.after();
            done.changed
                .extend(revision.is_changed().then(|| spec.path.clone()));
            let show = |outcome| human::finding(spec, outcome, Palette::default());
            done.left.extend(revision.leftovers(spec).iter().map(show));
            done.left.extend_from_slice(revision.unwritten());
        }
        Ok(done)
    }

    /// Measures which builtins the documents describe and run, as `stackspec coverage` does.
    ///
    /// # Errors
    ///
    /// If a document cannot be read, the interpreter does not start, or there is nothing to
    /// measure.
    pub fn coverage(&self) -> Result<Coverage, Error> {
        let options = coverage::Options {
            mutants: self.mutants,
            ..coverage::Options::default()
        };
        coverage::measure(&self.jobs()?, options).map(Coverage)
    }

    fn jobs(&self) -> Result<Vec<Job>, Error> {
        let jobs = complete(config::load(&self.request)?)?;
        check::require_target(&jobs)?;
        Ok(jobs)
    }
}

/// The jobs, unless a document could not be read.
pub(super) fn complete(loaded: Loaded) -> Result<Vec<Job>, Error> {
    let first_error = loaded.unreadable.into_iter().next();
    first_error.map_or(Ok(loaded.jobs), Err)
}
