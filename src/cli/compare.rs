//! `stackspec compare`

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use serde_json::json;

use super::args::{self, Documents};
use super::bundled::Bundle;
use super::list::Format;
use super::{Exit, print};
use crate::Error;
use crate::check::Job;
use crate::check::compare::{self, Difference, Differences};

use crate::config::{self, Choice};
use crate::interpreter::Answer;
use crate::report::human::diff;
use crate::report::text::{Palette, counted, excerpt, one_line};

/// Lines and characters shown of a program or an example.
const LINES: usize = 40;
const WIDTH: usize = 400;

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    documents: Documents,

    /// The other interpreter, whose differences are reported
    #[arg(long, value_name = "CMD")]
    against: String,

    /// What --against names, as the flag of that name would
    #[arg(long, value_enum, value_name = "KIND", default_value_t = ProgramKind::Serve)]
    against_kind: ProgramKind,

    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum ProgramKind {
    Serve,
    Repl,
    Run,
    Lang,
}

impl Compare {
    pub fn run(self, bundle: Bundle) -> Result<Exit, Error> {
        let request = self.documents.request();
        let (jobs, exit) = args::load_reference(bundle, &request)?;
        let choice = match self.against_kind {
            ProgramKind::Serve => Choice::Serve,
            ProgramKind::Repl => Choice::Repl,
            ProgramKind::Run => Choice::Run,
            ProgramKind::Lang => Choice::Language,
        };
        let other = config::open(&choice(self.against), &request)?;
        let comparison = compare::compare(&jobs, &other, self.documents.jobs)?;
        if comparison.examples + comparison.generated == 0 {
            return Err(Error::new(
                "nothing to compare: found no example or entry to run",
            ));
        }
        print(|out, palette| match self.format {
            Format::Human => write_human(out, &jobs, &comparison, palette),
            Format::Json => write_json(out, &jobs, &comparison),
        })?;
        let differs = !comparison.differences.is_empty();
        Ok(exit.max(if differs { Exit::Fails } else { Exit::Holds }))
    }
}

fn write_human(
    out: &mut dyn Write,
    jobs: &[Job],
    comparison: &Differences,
    palette: Palette,
) -> io::Result<()> {
    for difference in &comparison.differences {
        let job = &jobs[difference.job];
        let place = format!("{}:{}", job.spec.path.display(), difference.line);
        let subject = name(job, difference).map_or("an example".to_owned(), |it| format!("`{it}`"));
        let heading = one_line(&format!("{place}: {subject} differs"), WIDTH);
        writeln!(out, "{}", palette.bold(&heading))?;
        writeln!(
            out,
            "  program:    {}",
            one_line(&difference.program, WIDTH)
        )?;
        let (expected, actual) = (shown(&difference.expected), shown(&difference.actual));
        writeln!(out, "{}\n", diff(&expected, &actual, palette))?;
        if let Some(example) = difference.as_example(job) {
            writeln!(out, "{}\n", excerpt(&example, LINES, WIDTH))?;
        }
    }
    let examples = counted(comparison.examples, "example");
    let generated = counted(comparison.generated, "generated program");
    let verdict = match comparison.differences.len() {
        0 => palette.green("no difference"),
        count => palette.red(&counted(count, "difference")),
    };
    writeln!(out, "compared {examples} and {generated}: {verdict}")
}

fn write_json(out: &mut dyn Write, jobs: &[Job], comparison: &Differences) -> io::Result<()> {
    let rows = comparison.differences.iter().map(|difference| {
        let job = &jobs[difference.job];
        json!({
            "file": job.spec.path.to_string_lossy(),
            "line": difference.line,
            "entry": name(job, difference),
            "code": difference.program,
            "stdin": difference.stdin,
            "expected": shown(&difference.expected),
            "actual": shown(&difference.actual),
            "example": difference.as_example(job),
        })
    });
    let report = json!({
        "differences": rows.collect::<Vec<_>>(),
        "examples": comparison.examples,
        "generated": comparison.generated,
    });
    writeln!(out, "{report}")
}

fn name<'a>(job: &'a Job, difference: &'a Difference) -> Option<&'a str> {
    let names = difference.entry.map(|it| &job.spec.entries[it].names);
    match names.map(Vec::as_slice) {
        Some([name]) => Some(name),
        _ => difference.builtin.as_deref(),
    }
}

/// What was printed, and then the stack or the error.
fn shown(answer: &Answer) -> String {
    let ending = match &answer.error {
        Some(error) => format!("error: {error}"),
        None => answer.stack.as_deref().unwrap_or_default().join(" "),
    };
    match (answer.output.as_str(), ending.as_str()) {
        ("", _) => ending,
        (output, "") => format!("output: {output:?}"),
        (output, _) => format!("output: {output:?}, then {ending}"),
    }
}
