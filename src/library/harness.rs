//! What a generated test calls.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use super::Suite;
use crate::check::{self, Job, Outcome, Status, Subject};
use crate::report::human;
use crate::report::text::Palette;
use crate::sync::lock;
use crate::{Error, docs};

const HOW_TO_UPDATE: &str = "If the interpreter is right, update the document: \
    run the tests again with STACKSPEC_UPDATE=1, or run `stackspec docs`.";

/// The state that the generated tests of one executable share. Not for use by hand.
pub struct Harness {
    configure: fn(Suite) -> Suite,
    crate_folder: &'static str,
    /// The way from the crate to the folder that paths start in, if that is another.
    start: Option<&'static str>,
    suite: OnceLock<Result<Suite, Error>>,
    documents: Mutex<BTreeMap<String, Arc<Document>>>,
}

/// Each document is read once, and updated at most once, however many tests it has.
#[derive(Default)]
struct Document {
    job: OnceLock<Result<Job, Error>>,
    updated: OnceLock<Result<Vec<Subject>, Error>>,
}

impl Harness {
    /// A harness whose suite `configure` completes.
    pub const fn new(
        configure: fn(Suite) -> Suite,
        crate_folder: &'static str,
        start: Option<&'static str>,
    ) -> Self {
        Self {
            configure,
            crate_folder,
            start,
            suite: OnceLock::new(),
            documents: Mutex::new(BTreeMap::new()),
        }
    }

    /// Runs one test, and panics with the report if it fails.
    pub fn run(&self, file: &str, kind: &str, index: usize) {
        match self.failures(file, kind, index) {
            Ok(failures) if failures.is_empty() => {}
            Ok(failures) => panic!("\n{}\n", failures.join("\n\n")),
            Err(error) => panic!("{error}"),
        }
    }

    fn failures(&self, file: &str, kind: &str, index: usize) -> Result<Vec<String>, Error> {
        let document = {
            let mut documents = lock(&self.documents);
            Arc::clone(documents.entry(file.to_owned()).or_default())
        };
        let job = document.job.get_or_init(|| self.load(file));
        let job = job.as_ref().map_err(Error::clone)?;
        let outcomes = match kind {
            "example" if index < job.spec.examples.len() => check::one_example(job, index)?,
            "claim" if index < job.spec.claims.len() => check::one_claim(job, index)?,
            "lints" => check::all_lints(job)?,
            _ => {
                return Err(Error::new(format!(
                    "{file} changed since the tests were built"
                )));
            }
        };

        let palette = Palette::detect(std::io::stdout().is_terminal());
        let show = |outcome: &Outcome| human::finding(&job.spec, outcome, palette);
        let mut failures = Vec::new();
        for outcome in &outcomes {
            match outcome.status {
                Status::Fail if outcome.correction.is_none() => failures.push(show(outcome)),
                Status::Fail if variable("STACKSPEC_UPDATE").is_some_and(|it| it != "0") => {
                    let left = document.updated.get_or_init(|| update(job)).clone()?;
                    if left.contains(&outcome.subject) {
                        failures.push(show(outcome));
                    } else {
                        println!("updated {file}:{}", outcome.line);
                    }
                }
                Status::Fail => failures.push(format!("{}\n\n{HOW_TO_UPDATE}", show(outcome))),
                _ if outcome.reason.is_some() => println!("{}: {}", outcome.status, show(outcome)),
                _ => {}
            }
        }
        Ok(failures)
    }

    fn load(&self, file: &str) -> Result<Job, Error> {
        let mut suite = self.suite.get_or_init(|| self.configured()).clone()?;
        suite.request.paths = vec![file.into()];
        // A document without an interpreter is no error here: its examples are skipped.
        let mut job = super::suite::complete(crate::config::load(&suite.request)?)?.pop();
        if let Some(job) = &mut job {
            job.options.max_skipped = suite.max_skipped.or(job.options.max_skipped);
        }
        job.ok_or_else(|| Error::new(format!("{file} is gone since the tests were built")))
    }

    fn configured(&self) -> Result<Suite, Error> {
        if let Some(start) = self.start {
            let folder = Path::new(self.crate_folder).join(start);
            std::env::set_current_dir(&folder).map_err(|it| Error::file("enter", &folder, it))?;
        }
        let mut suite = (self.configure)(Suite::new(""));
        if let Some(file) = variable("STACKSPEC_BASELINE") {
            suite = suite.baseline(file);
        }
        if let Some(seed) = variable("STACKSPEC_SEED") {
            let wrong = |_| Error::new(format!("STACKSPEC_SEED is `{seed}`, not a whole number"));
            suite = suite.seed(seed.parse().map_err(wrong)?);
        }
        if let Some(limit) = variable("STACKSPEC_MAX_SKIPPED") {
            let wrong = |cause| Error::new(format!("STACKSPEC_MAX_SKIPPED is `{limit}`: {cause}"));
            suite.max_skipped = Some(limit.parse().map_err(wrong)?);
        }
        Ok(suite)
    }
}

/// Rewrites the stale results of a document, and gives the examples that it could not mend.
fn update(job: &Job) -> Result<Vec<Subject>, Error> {
    let is_result = |_: &_, change: &docs::Change| change.kind == docs::ChangeKind::Result;
    let mut left = Vec::new();
    for revision in docs::regenerate(std::slice::from_ref(job), Default::default(), is_result)? {
        revision.save()?;
        left.extend(revision.leftovers(&job.spec).iter().map(|it| it.subject));
    }
    Ok(left)
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}
