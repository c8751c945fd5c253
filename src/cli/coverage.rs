//! `stackspec coverage`

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::args::{self, Documents};
use super::bundled::Bundle;
use super::{Exit, print, remark};
use crate::Error;
use crate::coverage::{self, Language, Share};
use crate::report::coverage as report;
use crate::report::text::{Palette, one_line};

#[derive(Args)]
pub struct Coverage {
    #[command(flatten)]
    documents: Documents,

    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,

    /// Write the report to this file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Break each builtin in turn, and see whether its examples notice
    #[arg(long)]
    mutants: bool,

    /// Fail if a language has a smaller share of its builtins documented and executed or, with
    /// --mutants, of its mutants caught
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    fail_under: Option<f64>,

    /// The share of mutants to be caught, in place of --fail-under's; implies --mutants
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    fail_under_mutants: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Human,
    Json,
    Markdown,
    #[cfg(feature = "html")]
    Html,
}

fn percent(text: &str) -> Result<f64, String> {
    let number = text.trim_end_matches('%').parse().ok();
    let number = number.filter(|number| (0.0..=100.0).contains(number));
    number.ok_or_else(|| "expected a number from 0 to 100".into())
}

impl Coverage {
    pub fn run(self, bundle: Bundle) -> Result<Exit, Error> {
        let (jobs, exit) = args::load_reference(bundle, &self.documents.request())?;
        let options = coverage::Options {
            mutants: self.mutants || self.fail_under_mutants.is_some(),
            threads: self.documents.jobs,
        };
        let languages = coverage::measure(&jobs, options)?;
        match &self.out {
            None => print(|out, palette| self.write(out, &languages, palette))?,
            Some(path) => {
                let mut report = Vec::new();
                self.write(&mut report, &languages, Palette::default())
                    .and_then(|()| path.parent().map_or(Ok(()), fs::create_dir_all))
                    .and_then(|()| fs::write(path, report))
                    .map_err(|error| Error::file("write", path, error))?;
            }
        }
        let gates = languages.iter().map(|language| self.gate(language));
        Ok(gates.fold(exit, Exit::max))
    }

    fn write(&self, out: &mut dyn Write, all: &[Language], palette: Palette) -> io::Result<()> {
        match self.format {
            Format::Human => report::human::write(out, all, palette),
            Format::Json => report::json::write(out, all),
            Format::Markdown => report::markdown::write(out, all),
            #[cfg(feature = "html")]
            Format::Html => report::html::write(out, all),
        }
    }

    /// Holds a language to the thresholds, and says which it misses.
    fn gate(&self, language: &Language) -> Exit {
        let (name, totals) = (one_line(&language.name, 60), language.totals());
        let hold = |share: Share, what: &str, least: Option<f64>| match least {
            Some(least) if share.percent() < least => {
                remark(&format!(
                    "{name}: {share} of {what}, which is under {least}%"
                ));
                Exit::Fails
            }
            _ => Exit::Holds,
        };
        let covered = hold(totals.covered, "builtins are covered", self.fail_under);
        let caught = match (totals.mutants_caught, self.fail_under_mutants) {
            (Some(share), least) => hold(share, "mutants are caught", least.or(self.fail_under)),
            (None, Some(_)) => super::complain(&format!("{name} cannot run mutants")),
            (None, None) => Exit::Holds,
        };
        covered.max(caught)
    }
}
