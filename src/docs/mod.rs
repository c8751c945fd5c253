//! Outcomes to regenerated Markdown, and to a reference written afresh.
//!
//! Regeneration goes in stages: entries, results, counts. Each proposes changes to the text that
//! the last one left, and only those that read back as intended. Nothing is written to a file
//! until [`Revision::save`].

mod counts;
mod draft;
mod entries;
#[cfg(feature = "cli")]
pub mod render;
mod results;
mod revision;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use revision::Revision;

use crate::Error;
use crate::check::{Job, Outcome, in_parallel};
use crate::spec::{Edit, Spec};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Write an entry for each builtin that has none.
    pub add_missing: bool,
    /// A person decides on each change, so results that were only guessed are offered too.
    pub is_reviewed: bool,
    /// `None` for one a core.
    pub threads: Option<usize>,
}

/// One thing that a person can accept or decline.
#[derive(Clone, Debug)]
pub struct Change {
    pub kind: ChangeKind,
    /// What it does, such as "the result of `1 2 +`".
    pub summary: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeKind {
    Entry,
    Result,
    Count,
}

/// What one stage would do to one document.
#[derive(Default)]
struct Proposal {
    changes: Vec<Change>,
    /// Failing examples that it cannot mend.
    leftovers: Vec<Outcome>,
    /// Entries that it cannot write, a sentence each.
    unwritten: Vec<String>,
}

/// Brings the text of each job up to date, in memory. `accept` is asked about each change, which
/// applies to the spec that comes with it.
pub fn regenerate<'a>(
    jobs: &'a [Job],
    options: Options,
    mut accept: impl FnMut(&Spec, &Change) -> bool,
) -> Result<Vec<Revision<'a>>, Error> {
    let tasks = entries::tasks(jobs, options)?;
    // The threads go to the documents or, if there is just one, to its examples.
    let threads = if jobs.len() > 1 {
        Some(1)
    } else {
        options.threads
    };
    let mut run = Regeneration {
        revisions: jobs.iter().map(Revision::new).collect(),
        threads: options.threads,
        accept: &mut accept,
    };
    run.stage(|document, revision| entries::propose(revision, &tasks[document], threads))?;
    run.stage(|_, revision| results::propose(revision, Options { threads, ..options }))?;
    let totals = counts::totals(&run.revisions);
    run.stage(|document, revision| counts::propose(revision.current(), totals[document]))?;
    Ok(run.revisions)
}

struct Regeneration<'a, 'b> {
    revisions: Vec<Revision<'a>>,
    threads: Option<usize>,
    accept: &'b mut dyn FnMut(&Spec, &Change) -> bool,
}

impl Regeneration<'_, '_> {
    /// Gathers every document's proposal at once, and then asks about them in order.
    fn stage(
        &mut self,
        propose: impl Fn(usize, &Revision) -> Result<Proposal, Error> + Sync,
    ) -> Result<(), Error> {
        let documents: Vec<_> = self.revisions.iter().enumerate().collect();
        let proposals = in_parallel(&documents, self.threads, |&(at, it)| propose(at, it));
        for (revision, proposal) in self.revisions.iter_mut().zip(proposals) {
            let mut proposal = proposal?;
            let spec = &revision.current().spec;
            proposal
                .changes
                .retain(|change| (self.accept)(spec, change));
            revision.apply(proposal)?;
        }
        Ok(())
    }
}

/// `job` as it reads after `changes`.
fn revised<'a>(job: &Job, changes: impl IntoIterator<Item = &'a Change>) -> Result<Job, Error> {
    let edits = changes.into_iter().flat_map(|change| &change.edits);
    let edits: Vec<Edit> = edits.cloned().collect();
    Ok(job.with_text(&job.spec.edited(&edits))?)
}
