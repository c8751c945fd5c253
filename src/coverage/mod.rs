//! Outcomes to figures: which builtins a reference documents, runs and pins down.

mod model;
mod mutants;
pub mod probe;
pub mod reference;
mod rows;

pub use model::{Evidence, Language, Location, Mutants, Row, Share, State, Survivor, Totals};

use crate::Error;
use crate::check::{self, Job, Kind, Outcome, Selection};
use reference::Reference;

const NO_LIST: &str = "The interpreter does not list its builtins, so the rows are the reference's \
    entries: it is not known which are implemented, nor what the reference leaves out.";
const NO_TRACE: &str = "The interpreter does not trace, so it is not known which builtins ran: \
    a builtin counts as covered if an example of its own passes.";
const NO_MUTANTS: &str = "The interpreter cannot run mutants, so the strength of the examples is \
    not known.";

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Also break each builtin, and see whether its examples notice.
    pub mutants: bool,
    /// The number of threads; `None` for one per core.
    pub threads: Option<usize>,
}

/// Checks `jobs` and reports on each interpreter that has builtins or entries.
pub fn measure(jobs: &[Job], options: Options) -> Result<Vec<Language>, Error> {
    let outcomes = examples_and_claims(jobs, options.threads)?;
    let mut languages = Vec::new();
    for reference in Reference::all(jobs) {
        let mut rows = rows::of(&reference, &outcomes);
        let lists = reference.target.builtins().is_some();
        let traces = rows.iter().all(|row| row.executed.is_some());
        let mutates = lists && reference.target.conventions.runs_mutants;
        if options.mutants && mutates {
            let mutants = mutants::of(&reference, &outcomes, options.threads)?;
            for (row, mutants) in rows.iter_mut().zip(mutants) {
                row.mutants = Some(mutants);
            }
        }
        rows.sort_by_cached_key(|row| row.place.as_ref().map(|it| (it.file.clone(), it.line)));
        let unknown = [
            (!lists).then_some(NO_LIST),
            (!traces).then_some(NO_TRACE),
            (options.mutants && !mutates).then_some(NO_MUTANTS),
        ];
        languages.extend((!rows.is_empty()).then(|| Language {
            name: reference.name().to_owned(),
            rows,
            unknown: unknown.into_iter().flatten().collect(),
        }));
    }
    if languages.is_empty() {
        return Err(Error::new(
            "nothing to measure: the documents have no entries, \
             and the interpreter lists no builtins",
        ));
    }
    Ok(languages)
}

/// The outcomes of each job, without lints.
pub fn examples_and_claims(
    jobs: &[Job],
    threads: Option<usize>,
) -> Result<Vec<Vec<Outcome>>, Error> {
    let mut selection = Selection::only(&Kind::ALL);
    selection.kinds.retain(|&kind| kind != Kind::Lint);
    selection.threads = threads;
    Ok(check::run(jobs, &selection, &|_, _| {})?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{self, Request};
    use crate::lang::LANGUAGES;

    #[test]
    fn each_overload_has_an_entry_and_each_entry_an_implementation() {
        for language in LANGUAGES.iter().map(|it| it.name) {
            let request = Request {
                paths: vec![["specs", language].iter().collect()],
                ..Request::default()
            };
            let mut jobs = config::load(&request).unwrap().jobs;
            // The conformance tests run the claims, which take most of the time.
            jobs.iter_mut().for_each(|job| job.spec.claims.clear());
            let measured = measure(&jobs, Options::default()).unwrap();
            let rows = measured.iter().flat_map(|it| &it.rows);
            let gaps = rows.filter(|row| row.state() != State::Complete || row.examples.is_empty());
            let gaps: Vec<_> = gaps.map(|row| (&row.name, &row.operands)).collect();
            assert!(gaps.is_empty(), "{language}: {gaps:?}");
        }
    }
}
