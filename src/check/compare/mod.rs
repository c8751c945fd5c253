//! Finds the builtins on which two interpreters differ, each with the smallest program that shows
//! it.

mod examples;
mod generated;
mod side_by_side;

use std::ops::Range;

use super::{Job, Target, example, in_parallel, verdict};
use crate::interpreter::{Answer, Failure};
use crate::spec::{Comparison, Expected, Printed};

#[derive(Default)]
pub struct Differences {
    /// In the order of the documents.
    pub differences: Vec<Difference>,
    /// How many examples ran on both.
    pub examples: usize,
    /// How many generated programs did.
    pub generated: usize,
}

pub struct Difference {
    /// The index of the job, and of the entry in its document.
    pub job: usize,
    pub entry: Option<usize>,
    pub line: usize,
    /// The builtin at fault, as a program spells it, if one can be named.
    pub builtin: Option<String>,
    pub program: String,
    pub stdin: String,
    /// The answer of the document's own interpreter.
    pub expected: Answer,
    pub actual: Answer,
    /// The other builtins that the program runs, any of which might be the cause.
    suspects: Vec<String>,
    is_generated: bool,
}

enum ComparedPart {
    Entry(usize),
    Session(Range<usize>),
}

/// Runs the examples of `jobs`, and generated operands for each entry, on their own interpreters
/// and on `other`. An error means that an interpreter did not start.
pub fn compare(
    jobs: &[Job],
    other: &Target,
    threads: Option<usize>,
) -> Result<Differences, Failure> {
    let mut tasks = Vec::new();
    for (index, job) in jobs.iter().enumerate() {
        let entries = (0..job.spec.entries.len()).map(ComparedPart::Entry);
        let sessions = example::sessions(job).map(ComparedPart::Session);
        tasks.extend(entries.chain(sessions).map(|task| (index, task)));
    }
    let parts = in_parallel(&tasks, threads, |(index, task)| match task {
        ComparedPart::Entry(entry) => generated::compare(jobs, *index, *entry, other),
        ComparedPart::Session(session) => examples::compare(jobs, *index, session.clone(), other),
    });
    let mut all = Differences::default();
    for part in parts {
        let part = part?;
        all.differences.extend(part.differences);
        all.examples += part.examples;
        all.generated += part.generated;
    }
    all.differences = causes(all.differences);
    Ok(all)
}

/// Keeps one difference for each cause, since a faulty builtin shows in every program that uses it.
/// Generated programs, and then those that use the fewest other builtins, are kept first. Any
/// difference that they explain is dropped.
fn causes(mut differences: Vec<Difference>) -> Vec<Difference> {
    differences.sort_by_key(|it| (!it.is_generated, it.suspects.len(), it.program.len()));
    let mut causes: Vec<Difference> = Vec::new();
    for difference in differences {
        if !causes.iter().any(|cause| cause.explains(&difference)) {
            causes.push(difference);
        }
    }
    causes.sort_by_key(|it| (it.job, it.line));
    causes
}

impl Difference {
    fn explains(&self, other: &Self) -> bool {
        // Overloads with separate entries may have separate faults, so neither explains the other.
        let is_another_overload =
            other.is_generated && self.job == other.job && self.entry != other.entry;
        self.program == other.program
            || self.builtin.as_ref().is_some_and(|builtin| {
                other.suspects.contains(builtin)
                    || self.builtin == other.builtin && !is_another_overload
            })
    }

    /// The program with its expected result, in the notation of the job's document.
    pub fn as_example(&self, job: &Job) -> Option<String> {
        // A document without examples gets a table.
        let of_table = Comparison::text(Printed::Apart);
        let model = job
            .spec
            .examples
            .first()
            .map_or(&of_table, |it| &it.comparison);
        let result = match self.expected.error {
            Some(_) => Expected::Result("error".to_owned()),
            None => verdict::correction(&Expected::Nothing, model, &self.expected),
        };
        let example = job.spec.write_example(&self.program, result)?;
        Some(match self.expected.read_input {
            true => format!("<!-- stackspec: stdin={:?} -->\n\n{example}", self.stdin),
            false => example,
        })
    }
}
