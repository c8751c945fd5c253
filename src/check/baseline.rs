//! Known failures: those that a mark in the document or a baseline file excuses.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use super::example::marked;
use super::{Job, Kind, Outcome, Status, Subject};
use crate::spec::Spec;

/// Failures that are accepted for now.
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    /// Where it is saved. The paths of documents are relative to this file's folder.
    pub path: PathBuf,
    pub known: BTreeSet<Known>,
}

/// One failure, identified by its text and not by its line, so that editing around it is safe.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Known {
    pub file: String,
    pub entry: String,
    /// A kind of check, or the name of a lint.
    pub kind: String,
    /// An example's code, a claim's text, or what a lint points at.
    pub text: String,
    pub expected: String,
}

impl Baseline {
    pub fn key(&self, spec: &Spec, outcome: &Outcome) -> Known {
        let (kind, text, expected) = match outcome.subject {
            Subject::Example(_) => (Kind::Example.name(), &outcome.code, &*outcome.expected),
            Subject::Claim(index) => (outcome.kind.name(), &spec.claims[index].text, ""),
            Subject::Lint(name) => (name, &outcome.code, ""),
        };
        Known {
            file: self.file_name(&spec.path),
            entry: spec.entry_name(outcome.entry).unwrap_or_default().into(),
            kind: kind.into(),
            text: text.clone(),
            expected: expected.into(),
        }
    }

    /// Whether `key` is listed. A failing example may be listed under no entry, or under one that
    /// is gone, since which text is an entry depends on the whole document and on our rules.
    fn lists(&self, spec: &Spec, key: &Known, outcome: &Outcome) -> bool {
        let start = Known {
            entry: String::new(),
            ..key.clone()
        };
        let is_moved = |known: &Known| {
            (&known.kind, &known.text, &known.expected) == (&key.kind, &key.text, &key.expected)
                && (spec.entries.iter().all(|it| it.names[0] != known.entry)
                    || outcome.entry.is_some_and(|it| spec.entries[it].is_inferred))
        };
        let in_file = || {
            self.known
                .range(&start..)
                .take_while(|it| it.file == key.file)
        };
        self.known.contains(key)
            || outcome.status != Status::Pass
                && outcome.kind == Kind::Example
                && in_file().any(is_moved)
    }

    /// The relative path from the baseline's folder to a document, with `/` on every system.
    pub fn file_name(&self, document: &Path) -> String {
        let (mut root, document) = (normal_parts(&self.path), normal_parts(document));
        root.pop();
        let shared = root.iter().zip(&document).take_while(|(a, b)| a == b);
        let shared = shared.count();
        let up = std::iter::repeat_n("..", root.len() - shared);
        let parts: Vec<&str> = up
            .chain(document[shared..].iter().map(|it| &**it))
            .collect();
        parts.join("/")
    }
}

/// The names in an absolute path. Links are not followed: a baseline names files as a user does.
fn normal_parts(path: &Path) -> Vec<String> {
    let mut parts = Vec::new();
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for component in absolute.components() {
        match component {
            Component::ParentDir => drop(parts.pop()),
            Component::Normal(name) => parts.push(name.to_string_lossy().into_owned()),
            _ => {}
        }
    }
    parts
}

/// Says that an excused failure passes, so that the excuse can be removed.
pub const NOW_PASSES: &str = "this known failure passes now";

/// Gives an outcome its final status: strictness first, then marks and the baseline.
pub fn settle(job: &Job, outcome: &mut Outcome) {
    if outcome.status == Status::Warn && job.options.strict {
        outcome.status = Status::Fail;
    }
    match (outcome.status, excuse(job, outcome)) {
        (Status::Fail, Some(excuse)) => {
            outcome.status = Status::Known;
            outcome.correction = None;
            outcome.notes.push(excuse);
        }
        (Status::Pass, Some(excuse)) if !is_marked_with_its_entry(job, outcome) => {
            outcome.reason = Some(NOW_PASSES.into());
            outcome.notes.push(excuse);
        }
        _ => {}
    }
}

/// Marks the failures in `outcomes` as known, and returns the updated baselines of the jobs. A
/// baseline keeps what it lists for other documents, and for checks that were skipped this time.
pub fn accept_failures(jobs: &[Job], outcomes: &mut [Vec<Outcome>]) -> Vec<Baseline> {
    let mut updated: BTreeMap<&Path, Baseline> = BTreeMap::new();
    for (job, outcomes) in jobs.iter().zip(outcomes) {
        let Some(old) = job.options.baseline.as_deref() else {
            continue;
        };
        let new = updated.entry(&old.path).or_insert_with(|| old.clone());
        let file = old.file_name(&job.spec.path);
        new.known.retain(|known| known.file != file);
        for outcome in outcomes {
            let key = old.key(&job.spec, outcome);
            match outcome.status {
                Status::Fail => outcome.status = Status::Known,
                Status::Known | Status::Skip if old.lists(&job.spec, &key, outcome) => {}
                _ => continue,
            }
            new.known.insert(key);
        }
    }
    updated.into_values().collect()
}

pub(super) fn is_known(job: &Job, outcome: &Outcome) -> bool {
    excuse(job, outcome).is_some()
}

fn excuse(job: &Job, outcome: &Outcome) -> Option<String> {
    let spec = &job.spec;
    let marks = match (outcome.subject, outcome.entry) {
        (Subject::Example(index), _) => &spec.examples[index].marks,
        (_, Some(entry)) => &spec.entries[entry].marks,
        (_, None) => &spec.marks,
    };
    if let Some(reason) = &marks.known {
        return Some(marked("marked as a known failure", reason));
    }
    let baseline = job.options.baseline.as_ref()?;
    let key = baseline.key(spec, outcome);
    let listed = baseline.lists(spec, &key, outcome)
        || outcome.status == Status::Pass && was_mended(baseline, spec, key);
    listed.then(|| "listed in the baseline".into())
}

/// Whether the baseline lists this example with a result that the document no longer gives it.
fn was_mended(baseline: &Baseline, spec: &Spec, mut key: Known) -> bool {
    key.expected.clear();
    let is_same_example = |known: &&Known| {
        (&known.file, &known.entry, &known.kind, &known.text)
            == (&key.file, &key.entry, &key.kind, &key.text)
    };
    let is_gone = |known: &Known| {
        let mut examples = spec.examples.iter();
        !examples.any(|it| it.code == known.text && it.expected.text() == known.expected)
    };
    baseline
        .known
        .range(&key..)
        .take_while(is_same_example)
        .any(is_gone)
}

/// A mark on a whole entry says that something in it fails, not that each of its claims does.
fn is_marked_with_its_entry(job: &Job, outcome: &Outcome) -> bool {
    let marked = |entry: usize| job.spec.entries[entry].marks.known.is_some();
    outcome.kind != Kind::Example && outcome.entry.is_some_and(marked)
}
