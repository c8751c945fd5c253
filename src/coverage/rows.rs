//! Joins what the interpreter lists, what the entries name and what the examples ran.

use std::collections::{HashMap, HashSet};

use super::reference::{Reference, ReferenceEntry};
use super::{Evidence, Location, Row};
use crate::check::{Kind, Outcome, Status, Subject};
use crate::interpreter::Builtin;
use crate::spec::Role;

/// A row for each of the interpreter's builtins, in its order, and then one for each name that
/// only the reference knows.
pub fn of(reference: &Reference, outcomes: &[Vec<Outcome>]) -> Vec<Row> {
    let facts = RowBuilder::gather(reference, outcomes);
    let neighbours = reference.neighbours();
    let listed = (0..neighbours.len()).map(|index| facts.builtin(index, neighbours[index]));
    let unlisted = (reference.entries.iter()).flat_map(|entry| facts.unlisted(entry));
    listed.chain(unlisted).collect()
}

struct RowBuilder<'a> {
    reference: &'a Reference<'a>,
    /// The outcomes of each entry, by its document and index.
    by_entry: HashMap<(usize, usize), Vec<&'a Outcome>>,
    /// What the passing examples ran; `None` if the interpreter does not trace.
    executed: Option<HashSet<&'a Builtin>>,
    executed_names: HashSet<&'a str>,
}

impl<'a> RowBuilder<'a> {
    fn gather(reference: &'a Reference<'a>, outcomes: &'a [Vec<Outcome>]) -> Self {
        let mut by_entry: HashMap<_, Vec<_>> = HashMap::new();
        let mut executed = HashSet::new();
        let (mut passed, mut traced) = (false, false);
        for &document in &reference.documents {
            let job = &reference.jobs[document];
            for outcome in &outcomes[document] {
                if let Subject::Example(index) = outcome.subject {
                    if !reference.runs(job, &job.spec.examples[index]) {
                        continue;
                    }
                    traced |= outcome.executed.is_some();
                    if outcome.status == Status::Pass {
                        passed = true;
                        executed.extend(outcome.executed.iter().flatten());
                    }
                }
                if let Some(entry) = outcome.entry {
                    by_entry.entry((document, entry)).or_default().push(outcome);
                }
            }
        }
        // Only passing examples count, so if none passes, it is known without a trace that no
        // builtin was executed.
        let known = traced || !passed && reference.target.builtins().is_some();
        Self {
            reference,
            by_entry,
            executed_names: executed.iter().map(|it| &*it.name).collect(),
            executed: known.then_some(executed),
        }
    }

    fn builtin(&self, index: usize, neighbour: Option<&ReferenceEntry>) -> Row {
        let builtin = &self.reference.builtins()[index];
        let entries = self.reference.entries_of[index].iter();
        let entries: Vec<&ReferenceEntry> =
            entries.map(|&at| &self.reference.entries[at]).collect();
        Row {
            operands: builtin.operands.as_deref().map(str::to_owned),
            implemented: Some(true),
            executed: self.executed.as_ref().map(|all| all.contains(builtin)),
            ..self.row(&builtin.name, &entries, neighbour, Some(builtin))
        }
    }

    /// The rows for an entry's names that are neither syntax nor among the listed builtins.
    fn unlisted(&self, listed: &ReferenceEntry) -> Vec<Row> {
        let target = self.reference.target;
        let lists = target.builtins().is_some();
        let builtins = self.reference.builtins();
        let types = (listed.entry.statements.iter()).find(|it| it.role == Role::Types);
        let names = listed.entry.names.iter();
        let rows = names.filter_map(|name| {
            let word = target.interpreter.builtin_name(name);
            let found = listed.overloads.iter().any(|&at| builtins[at].name == word);
            let ran = !lists && self.executed_names.contains(&*word);
            (!found && !target.interpreter.is_syntax(name)).then(|| Row {
                operands: types.map(|it| it.text.clone()),
                implemented: lists.then_some(false),
                executed: self.executed.as_ref().map(|_| ran),
                ..self.row(name, &[listed], Some(listed), None)
            })
        });
        rows.collect()
    }

    /// What the documents alone say about a builtin with these entries.
    fn row(
        &self,
        name: &str,
        entries: &[&ReferenceEntry],
        nearest: Option<&ReferenceEntry>,
        builtin: Option<&Builtin>,
    ) -> Row {
        let (mut examples, mut claims) = (Vec::new(), Vec::new());
        for listed in entries {
            let outcomes = self.by_entry.get(&(listed.document, listed.index));
            for outcome in outcomes.into_iter().flatten() {
                // If an entry documents several overloads, each example counts only for those that
                // it ran.
                let shared = listed.overloads.len() > 1;
                let trace = builtin.zip(outcome.executed.as_ref()).filter(|_| shared);
                if trace.is_some_and(|(builtin, executed)| !executed.contains(builtin)) {
                    continue;
                }
                match (outcome.kind, outcome.status) {
                    (Kind::Example, _) => examples.push(self.evidence(listed, outcome)),
                    (_, Status::Skip) => {}
                    _ => claims.push(self.evidence(listed, outcome)),
                }
            }
        }
        let documented = entries.iter().any(|listed| !listed.is_stub());
        Row {
            name: name.to_owned(),
            operands: None,
            place: nearest.map(|listed| self.place(listed, listed.entry.line)),
            section: nearest.map_or_else(String::new, |it| self.reference.section_of(it)),
            documented,
            todo: !documented && !entries.is_empty(),
            implemented: None,
            executed: None,
            examples,
            claims,
            mutants: None,
        }
    }

    fn evidence(&self, listed: &ReferenceEntry, outcome: &Outcome) -> Evidence {
        let spec = &self.reference.jobs[listed.document].spec;
        let (text, expected) = match outcome.subject {
            Subject::Claim(index) => (&spec.claims[index].text, ""),
            _ => (&outcome.code, &*outcome.expected),
        };
        Evidence {
            place: self.place(listed, outcome.line),
            kind: outcome.kind,
            status: outcome.status,
            text: text.clone(),
            expected: expected.to_owned(),
            reason: outcome.reason.clone(),
        }
    }

    fn place(&self, listed: &ReferenceEntry, line: usize) -> Location {
        let file = self.reference.jobs[listed.document].spec.path.clone();
        Location { file, line }
    }
}
