//! `stackspec check`

use std::time::Duration;

use clap::{Args, ValueEnum};

use super::args::{self, Documents};
use super::{Exit, print, progress, remark, watch};
use crate::check::{self, Job, Kind, Outcome, Selection, Shard, SkipLimit, Status};
use crate::config::{Request, baseline};
use crate::report::human::{self, Verbosity};
use crate::report::text::counted;
use crate::report::{Results, github, json, junit, tap};
use crate::{Error, files};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    documents: Documents,

    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,

    /// Check only these kinds: example, signature, alias, formula, meaning, raises, range, law, lint
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', value_parser = kind)]
    only: Vec<Kind>,

    /// Check only the entry or section of this name; failing that, what contains this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    filter: Option<String>,

    /// Check only part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Try each claim on this many inputs, edge cases first [default: by the kind of claim]
    #[arg(long, value_name = "N", value_parser = args::at_least_one)]
    inputs: Option<usize>,

    /// Go on trying claims on new inputs for this long in all
    #[arg(long = "for", value_name = "SECONDS", value_parser = args::seconds)]
    search_time: Option<Duration>,

    /// Make warnings fail
    #[arg(long)]
    strict: bool,

    /// Fail if more than this is skipped or looks like a signature and is not read, such as 5 or 10%
    #[arg(long, value_name = "N")]
    max_skipped: Option<SkipLimit>,

    /// Stop at the first failure
    #[arg(long)]
    fail_fast: bool,

    /// Make the baseline list exactly what fails now in these documents
    #[arg(long, conflicts_with_all = ["only", "filter", "shard", "fail_fast", "watch"])]
    update_baseline: bool,

    /// Check again whenever a document, the config or the interpreter changes
    #[arg(long, short)]
    watch: bool,

    /// Print only failures, a line each
    #[arg(long, short, conflicts_with = "verbose")]
    quiet: bool,

    /// Print a line for every check
    #[arg(long, short)]
    verbose: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Human,
    Json,
    Junit,
    Tap,
    Github,
}

fn kind(text: &str) -> Result<Kind, String> {
    let is_named = |kind: &Kind| {
        let ending = text.trim().strip_prefix(kind.name());
        matches!(ending, Some("" | "s" | "es"))
    };
    let kind = Kind::ALL.into_iter().find(is_named);
    kind.ok_or_else(|| format!("expected one of {}", Kind::ALL.map(Kind::name).join(", ")))
}

impl Check {
    pub fn run(self) -> Result<Exit, Error> {
        let request = Request {
            strict: self.strict,
            inputs: self.inputs,
            ..self.documents.request()
        };
        if self.watch {
            return watch::repeat(&request, |jobs| self.check(jobs));
        }
        if let Some(path) = &request.baseline
            && self.update_baseline
            && !path.exists()
        {
            write_baseline(&baseline::empty(path))?;
        }
        let (jobs, exit) = args::load(&request)?;
        let exit = exit.max(self.check(&jobs)?);
        // The process is about to end, and freeing large documents first would only delay that.
        // Their interpreters are still dropped, which ends any child processes.
        jobs.into_iter().for_each(|job| std::mem::forget(job.spec));
        Ok(exit)
    }

    fn check(&self, jobs: &[Job]) -> Result<Exit, Error> {
        check::require_target(jobs)?;
        let selection = Selection {
            kinds: self.only.clone(),
            filter: self.filter.clone(),
            shard: self.shard,
            threads: self.documents.jobs,
            fail_fast: self.fail_fast,
            search_time: self.search_time,
        };
        let mut outcomes = progress::shown(self.quiet, |progress| {
            check::run(jobs, &selection, progress)
        })?;
        let findings = check::require_findings(jobs, &selection, &outcomes);
        // If all was skipped, the report says why, so it comes before the error.
        if outcomes
            .iter()
            .flatten()
            .all(|it| it.status != Status::Skip)
        {
            findings.clone()?;
        }
        if self.update_baseline {
            update_baseline(jobs, &mut outcomes)?;
        }
        check::limit_skips(jobs, &mut outcomes, self.max_skipped);
        let results = Results {
            jobs,
            outcomes: &outcomes,
        };
        let verbosity = match (self.quiet, self.verbose) {
            (true, _) => Verbosity::Quiet,
            (_, true) => Verbosity::Verbose,
            _ => Verbosity::Normal,
        };
        print(|out, palette| match self.format {
            Format::Human => human::write(out, results, verbosity, palette),
            Format::Json => json::write_results(out, results),
            Format::Junit => junit::write(out, results),
            Format::Tap => tap::write(out, results),
            Format::Github => github::write(out, results),
        })?;
        let failures = results.count(Status::Fail);
        if failures == 0 {
            findings?;
        }
        if !self.watch {
            // As with the documents, freeing these would only delay the end.
            std::mem::forget(outcomes);
        }
        Ok(match failures {
            0 => Exit::Holds,
            _ => Exit::Fails,
        })
    }
}

fn update_baseline(jobs: &[Job], outcomes: &mut [Vec<Outcome>]) -> Result<(), Error> {
    let baselines = check::baseline::accept_failures(jobs, outcomes);
    if baselines.is_empty() {
        return Err(Error::new(
            "no baseline to update: give --baseline FILE, or `baseline` in stackspec.toml",
        ));
    }
    for baseline in &baselines {
        write_baseline(baseline)?;
        let count = counted(baseline.known.len(), "known failure");
        remark(&format!("wrote {count} to {}", baseline.path.display()));
    }
    Ok(())
}

fn write_baseline(baseline: &check::baseline::Baseline) -> Result<(), Error> {
    files::replace(&baseline.path, baseline::render(baseline).as_bytes())
        .map_err(|error| Error::file("write the baseline", &baseline.path, error))
}
