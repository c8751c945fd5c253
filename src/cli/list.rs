//! `stackspec list`

use clap::{Args, ValueEnum};

use super::args::{self, Documents};
use super::{Exit, print, remark};
use crate::Error;
use crate::report::list;
use crate::report::text::one_line;

#[derive(Args)]
pub struct List {
    #[command(flatten)]
    documents: Documents,

    /// How to print the list
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Show the rule behind each entry, example and claim, and what was passed over and why
    #[arg(long)]
    explain: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

impl List {
    pub fn run(self) -> Result<Exit, Error> {
        let mut request = self.documents.request();
        request.only_reads = true;
        let (jobs, exit) = args::load(&request)?;
        for spec in jobs.iter().map(|job| &job.spec) {
            for warning in &spec.warnings {
                let place = format!("{}:{}", spec.path.display(), warning.line);
                remark(&one_line(
                    &format!("warning: {place}: {}", warning.message),
                    400,
                ));
            }
        }
        print(|out, palette| match self.format {
            Format::Json => list::json::write(out, &jobs, self.explain),
            Format::Human => jobs
                .iter()
                .try_for_each(|job| list::human::write(out, job, self.explain, palette)),
        })?;
        Ok(exit)
    }
}
