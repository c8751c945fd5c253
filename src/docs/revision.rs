//! One document with the changes made to it so far, which can then be saved.

use std::collections::{HashMap, VecDeque};
use std::fs;

use super::{ChangeKind, Proposal, revised};
use crate::check::{Job, Outcome, Subject};
use crate::spec::{Edit, Source, Spec};
use crate::{Error, files};

pub struct Revision<'a> {
    original: &'a Job,
    revised: Option<Job>,
    made: Vec<ChangeKind>,
    /// Their subjects are indexes into the current spec.
    leftovers: Vec<Outcome>,
    unwritten: Vec<String>,
}

impl<'a> Revision<'a> {
    pub(super) fn new(original: &'a Job) -> Self {
        Self {
            original,
            revised: None,
            made: Vec::new(),
            leftovers: Vec::new(),
            unwritten: Vec::new(),
        }
    }

    /// The document as it was read.
    pub fn before(&self) -> &'a Spec {
        &self.original.spec
    }

    /// The document with all accepted changes.
    pub fn after(&self) -> &Spec {
        &self.current().spec
    }

    pub fn is_changed(&self) -> bool {
        self.before().source.text != self.after().source.text
    }

    /// The number of changes of one kind.
    pub fn count(&self, kind: ChangeKind) -> usize {
        self.made.iter().filter(|&&made| made == kind).count()
    }

    /// The failing examples that are left for a person, as they stand in `spec`, which is
    /// [`before`](Self::before) or [`after`](Self::after).
    pub fn leftovers(&self, spec: &Spec) -> Vec<Outcome> {
        if self.leftovers.is_empty() {
            return Vec::new();
        }
        let moved = counterparts(self.after(), spec);
        let placed = self.leftovers.iter().filter_map(|outcome| {
            let Subject::Example(index) = outcome.subject else {
                return None;
            };
            let index = moved[index]?;
            let example = &spec.examples[index];
            Some(Outcome {
                subject: Subject::Example(index),
                entry: example.entry,
                line: example.line,
                range: example.range.clone(),
                ..outcome.clone()
            })
        });
        placed.collect()
    }

    /// Why some entries could not be written, a sentence each.
    pub fn unwritten(&self) -> &[String] {
        &self.unwritten
    }

    /// Replaces the file, in its own encoding, unless that would lose something.
    pub fn save(&self) -> Result<(), Error> {
        if !self.is_changed() {
            return Ok(());
        }
        let (before, after) = (self.before(), self.after());
        let refuse = |cause: &dyn std::fmt::Display| Error::file("update", &before.path, cause);
        let bytes = before.source.encode(&after.source.text);
        let bytes = bytes.map_err(|cause| refuse(&cause))?;

        let metadata = fs::metadata(&before.path).map_err(|cause| refuse(&cause))?;
        if let Some(cause) = obstacle(&metadata) {
            return Err(refuse(&cause));
        }
        let present = fs::read(&before.path).map_err(|cause| refuse(&cause))?;
        // Two paths may lead to one file.
        if present == bytes {
            return Ok(());
        }
        if !Source::decode(present).is_ok_and(|source| source.text == before.source.text) {
            return Err(refuse(&"it changed meanwhile; run the command again"));
        }
        files::replace(&before.path, &bytes).map_err(|cause| refuse(&cause))
    }

    pub(super) fn current(&self) -> &Job {
        self.revised.as_ref().unwrap_or(self.original)
    }

    /// `edits`, if the file's encoding can hold them.
    pub(super) fn encodable(&self, edits: Vec<Edit>) -> Result<Vec<Edit>, String> {
        for edit in &edits {
            self.before().source.encode(&edit.text)?;
        }
        Ok(edits)
    }

    pub(super) fn apply(&mut self, proposal: Proposal) -> Result<(), Error> {
        if !proposal.changes.is_empty() {
            self.revised = Some(revised(self.current(), &proposal.changes)?);
        }
        self.made.extend(proposal.changes.iter().map(|it| it.kind));
        self.leftovers.extend(proposal.leftovers);
        self.unwritten.extend(proposal.unwritten);
        Ok(())
    }
}

/// Why the file must not be replaced by a rename, if that would bypass its permissions or break
/// something.
fn obstacle(metadata: &fs::Metadata) -> Option<&'static str> {
    if !metadata.is_file() {
        return Some("it is not a regular file");
    }
    if metadata.permissions().readonly() {
        return Some("it is read-only");
    }
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(metadata) > 1 {
        return Some("it has other hard links, which would keep the old text");
    }
    None
}

/// For each example of `from`, the index of the same example in `to`, which is another version of
/// the same document.
pub(super) fn counterparts(from: &Spec, to: &Spec) -> Vec<Option<usize>> {
    fn key(spec: &Spec, index: usize) -> (Option<&str>, &str) {
        let example = &spec.examples[index];
        (spec.entry_name(example.entry), &example.code)
    }
    let mut unclaimed: HashMap<_, VecDeque<usize>> = HashMap::new();
    for index in 0..to.examples.len() {
        unclaimed
            .entry(key(to, index))
            .or_default()
            .push_back(index);
    }
    let indexes = 0..from.examples.len();
    indexes
        .map(|index| unclaimed.get_mut(&key(from, index))?.pop_front())
        .collect()
}
