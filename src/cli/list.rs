//! `stackspec list`

use std::io::{self, Write};

use clap::{Args, ValueEnum};

use super::args::{self, Documents};
use super::{Exit, print, remark};
use crate::Error;
use crate::report::json;
use crate::report::text::{Palette, counted, one_line};
use crate::spec::Spec;

const WIDTH: usize = 60;

#[derive(Args)]
pub struct List {
    #[command(flatten)]
    documents: Documents,

    /// How to print the list
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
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
            Format::Json => json::write_list(out, &jobs),
            Format::Human => jobs
                .iter()
                .try_for_each(|job| outline(out, &job.spec, palette)),
        })?;
        Ok(exit)
    }
}

fn outline(out: &mut dyn Write, spec: &Spec, palette: Palette) -> io::Result<()> {
    let entries = spec.entries.iter().map(|entry| {
        let names = palette.bold(&one_line(&entry.names.join(", "), WIDTH));
        let signatures = json::signatures(entry).collect::<Vec<_>>().join("; ");
        (
            entry.line,
            format!("{names}  {}", one_line(&signatures, WIDTH)),
        )
    });
    let examples = spec.examples.iter().map(|example| {
        let code = one_line(&example.code, WIDTH);
        let text = match example.expected.text() {
            "" => format!("    {code}"),
            result => format!(
                "    {code} {} {}",
                palette.dim("→"),
                one_line(result, WIDTH)
            ),
        };
        (example.line, text)
    });
    let mut lines: Vec<(usize, String)> = entries.chain(examples).collect();
    lines.sort_by_key(|(line, _)| *line);

    let path = palette.bold(&one_line(&spec.path.to_string_lossy(), usize::MAX));
    let entries = match spec.entries.len() {
        1 => "1 entry".to_owned(),
        count => format!("{count} entries"),
    };
    let examples = counted(spec.examples.len(), "example");
    writeln!(
        out,
        "{path}: {entries}, {examples}, {}",
        counted(spec.claims.len(), "claim")
    )?;
    for (line, text) in lines {
        writeln!(
            out,
            "{} {}",
            palette.dim(&format!("{line:6}")),
            text.trim_end()
        )?;
    }
    Ok(())
}
