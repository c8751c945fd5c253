//! `stackspec docs`

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::args::{self, Documents};
use super::bundled::Bundle;
use super::{Exit, complain, print};
use crate::Error;
use crate::check::Status;
use crate::docs::render::{self, Format};
use crate::docs::{self, Change, ChangeKind, Revision};
use crate::report::text::{Palette, counted, one_line};
use crate::report::{human, patch};
use crate::spec::Spec;

#[derive(Args)]
pub struct Docs {
    #[command(flatten)]
    documents: Documents,

    /// Write nothing: show the diff, and fail if there is one
    #[arg(long, conflicts_with_all = ["review", "render"])]
    check: bool,

    /// Ask about each change, and offer those to results that were only guessed
    #[arg(long, conflicts_with = "render")]
    review: bool,

    /// Write an entry for each builtin that has none; with --render, try an outside program's
    #[arg(long)]
    add_missing: bool,

    /// Leave the documents alone, and write the whole reference afresh
    #[arg(long, value_enum, value_name = "FORMAT", requires = "out")]
    render: Option<Rendering>,

    /// The folder for --render
    #[arg(long, value_name = "DIR", requires = "render")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rendering {
    Markdown,
    #[cfg(feature = "html")]
    Html,
}

impl Docs {
    pub fn run(self, bundle: Bundle) -> Result<Exit, Error> {
        match self.render.zip(self.out.as_deref()) {
            Some((Rendering::Markdown, folder)) => self.render(bundle, Format::Markdown, folder),
            #[cfg(feature = "html")]
            Some((Rendering::Html, folder)) => self.render(bundle, Format::Html, folder),
            None => self.regenerate(),
        }
    }

    fn render(&self, bundle: Bundle, format: Format, folder: &Path) -> Result<Exit, Error> {
        let (jobs, exit) = args::load_reference(bundle, &self.documents.request())?;
        let options = render::Options {
            threads: self.documents.jobs,
            probes_undocumented: self.add_missing,
        };
        let pages = render::pages(&jobs, format, options)?;
        let paths = render::save(&pages, folder)?;
        print(|out, _| {
            paths
                .iter()
                .try_for_each(|it| writeln!(out, "wrote {}", shown(it)))
        })?;
        Ok(exit)
    }

    fn regenerate(&self) -> Result<Exit, Error> {
        let (jobs, mut exit) = args::load(&self.documents.request())?;
        args::require_target(&jobs)?;
        let is_blank = |spec: &Spec| spec.examples.is_empty() && spec.entries.is_empty();
        if !self.add_missing && jobs.iter().all(|job| is_blank(&job.spec)) {
            return Err(Error::new(
                "nothing found to update: no examples or entries",
            ));
        }
        let options = docs::Options {
            add_missing: self.add_missing,
            is_reviewed: self.review,
            threads: self.documents.jobs,
        };
        let mut reviewer = Reviewer {
            standing_answer: (!self.review).then_some(true),
            declined: 0,
        };
        let revisions = docs::regenerate(&jobs, options, |spec, it| reviewer.accepts(spec, it))?;

        // All files are saved before anything is printed, so that a closed pipe stops no work.
        let mut saved = Vec::new();
        for revision in &revisions {
            let result = (!self.check).then(|| revision.save());
            saved.push(matches!(result, Some(Ok(()))));
            if let Some(Err(error)) = result {
                exit = complain(&error);
            }
        }
        let report = Summary::new(&revisions, &saved, self.check, reviewer.declined);
        print(|out, palette| report.write(out, palette))?;
        Ok(exit.max(if report.is_clean() {
            Exit::Holds
        } else {
            Exit::Fails
        }))
    }
}

fn shown(path: &Path) -> String {
    one_line(&path.to_string_lossy(), usize::MAX)
}

/// Asks the user about each change, until they answer for all the rest.
struct Reviewer {
    standing_answer: Option<bool>,
    declined: usize,
}

impl Reviewer {
    fn accepts(&mut self, spec: &Spec, change: &Change) -> bool {
        let accepted = (self.standing_answer).unwrap_or_else(|| self.ask(spec, change));
        self.declined += usize::from(!accepted);
        accepted
    }

    fn ask(&mut self, spec: &Spec, change: &Change) -> bool {
        let mut asked = print(|out, palette| {
            let title = format!("{}: {}", shown(&spec.path), change.summary);
            writeln!(out, "{}", palette.bold(&title))?;
            patch::write_edits(out, spec, &change.edits, palette)
        });
        loop {
            asked = asked.and(print(|out, _| {
                write!(out, "Write it? [y]es [n]o [a]ll [q]uit: ")
            }));
            let mut line = String::new();
            // Where nobody can answer, nothing more is written.
            if asked.is_err() || !matches!(io::stdin().lock().read_line(&mut line), Ok(1..)) {
                line = "q".into();
            }
            let (answer, stands) = match line.trim().to_lowercase().as_str() {
                "y" | "yes" => (true, false),
                "n" | "no" => (false, false),
                "a" | "all" => (true, true),
                "q" | "quit" => (false, true),
                _ => continue,
            };
            self.standing_answer = stands.then_some(answer);
            return print(|out, _| writeln!(out)).is_ok() && answer;
        }
    }
}

/// What was done, and what is left for a person.
struct Summary<'a> {
    /// Each revision, with the state of its document that the file now holds.
    files: Vec<(&'a Revision<'a>, &'a Spec)>,
    check: bool,
    changed: usize,
    left: usize,
    declined: usize,
}

impl<'a> Summary<'a> {
    fn new(revisions: &'a [Revision<'a>], saved: &[bool], check: bool, declined: usize) -> Self {
        let on_disk = |(revision, &saved): (&'a Revision<'a>, &bool)| match saved {
            true => (revision, revision.after()),
            false => (revision, revision.before()),
        };
        // A guess that does not hold is shown, but is no fault, as in `check`.
        let left = |it: &Revision| {
            let leftovers = it.leftovers(it.after());
            leftovers
                .iter()
                .filter(|it| it.status == Status::Fail)
                .count()
                + it.unwritten().len()
        };
        Self {
            files: revisions.iter().zip(saved).map(on_disk).collect(),
            check,
            changed: revisions.iter().filter(|it| it.is_changed()).count(),
            left: revisions.iter().map(left).sum(),
            declined,
        }
    }

    fn is_clean(&self) -> bool {
        self.left + self.declined == 0 && !(self.check && self.changed > 0)
    }

    fn write(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        for &(revision, spec) in &self.files {
            if self.check && revision.is_changed() {
                patch::write(out, revision.before(), revision.after(), palette)?;
                writeln!(out)?;
            }
            for outcome in revision.leftovers(spec) {
                writeln!(out, "{}\n", human::finding(spec, &outcome, palette))?;
            }
            for sentence in revision.unwritten() {
                let (label, sentence) = (palette.red("error:"), one_line(sentence, 400));
                writeln!(out, "{label} {}: {sentence}\n", shown(&spec.path))?;
            }
        }
        for &(revision, spec) in self.files.iter().filter(|(it, _)| it.is_changed()) {
            let verb = match std::ptr::eq(spec, revision.after()) {
                true => "updated",
                false => "out of date:",
            };
            writeln!(out, "{verb} {} ({})", shown(&spec.path), tally(revision))?;
        }
        if self.declined > 0 {
            writeln!(out, "{} declined", counted(self.declined, "change"))?;
        }
        if self.left > 0 {
            let left = format!("{} left for a person", counted(self.left, "fault"));
            writeln!(out, "{}", palette.red(&left))?;
        } else if self.changed + self.declined == 0 {
            let files = format!("{} up to date", counted(self.files.len(), "file"));
            writeln!(out, "{}", palette.green(&files))?;
        }
        if self.check && self.changed > 0 {
            writeln!(out, "run the command without --check to write the changes")?;
        }
        Ok(())
    }
}

/// "2 results, 1 count".
fn tally(revision: &Revision) -> String {
    let kinds = [
        (ChangeKind::Result, "result", "results"),
        (ChangeKind::Entry, "entry", "entries"),
        (ChangeKind::Count, "count", "counts"),
    ];
    let parts = kinds.map(|(kind, one, many)| match revision.count(kind) {
        0 => None,
        1 => Some(format!("1 {one}")),
        count => Some(format!("{count} {many}")),
    });
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
