//! Lints of whole entries.

use std::collections::HashMap;

use super::{DUPLICATE_ENTRY, Findings, TODO_ENTRY};
use crate::check::Target;
use crate::check::claim::types;
use crate::spec::claim::{Count, Slot, effects};
use crate::spec::{Entry, EntryForm, Spec};

/// What two entries must share to be about the same thing.
#[derive(PartialEq, Eq, Hash)]
struct EntryKey<'a> {
    name: &'a str,
    language: Option<&'a str>,
    /// A summary table may list the same builtins as the headings, so a row never duplicates a
    /// heading.
    is_heading: bool,
    distinction: Distinction<'a>,
}

#[derive(PartialEq, Eq, Hash)]
enum Distinction<'a> {
    Types(Vec<String>),
    /// Rows that state no types may describe one word in different contexts, each in its own
    /// section.
    Section(Option<usize>),
    /// The entry's section and whole first line. For interpreters that list no builtins, where an
    /// entry may be a method, an option or one form of a call.
    Line(Option<usize>, &'a str),
    Description(&'a str),
    None,
}

pub fn duplicates(findings: &mut Findings) {
    let job = findings.job;
    let mut first: HashMap<EntryKey, usize> = HashMap::new();
    // What was only inferred to be an entry may be a line of an index, or one form of a call.
    let entries = job.spec.entries.iter().enumerate();
    for (index, entry) in entries.filter(|(_, it)| !it.is_inferred) {
        let target = job.target_for(&entry.marks);
        for name in &entry.names {
            let overloads = distinctions(&job.spec, entry, target)
                .into_iter()
                .map(|distinction| EntryKey {
                    name,
                    language: entry.marks.language.as_deref(),
                    is_heading: entry.form == EntryForm::Heading,
                    distinction,
                });
            let earliest = overloads.map(|it| *first.entry(it).or_insert(index)).min();
            let earlier = earliest.filter(|&it| it != index);
            // A subheading that repeats the name of its parent entry continues it, and is no
            // duplicate.
            let parent = entry.section.map(|it| job.spec.headings[it].line);
            let line = earlier.map(|it| job.spec.entries[it].line);
            if let Some(line) = line.filter(|&line| Some(line) != parent) {
                let reason = format!("`{name}` has an entry for the same types at line {line}");
                findings.add(DUPLICATE_ENTRY, findings.at_entry(index, name), reason);
            }
        }
    }
}

fn distinctions<'a>(
    spec: &'a Spec,
    entry: &'a Entry,
    target: Option<&Target>,
) -> Vec<Distinction<'a>> {
    let word = |slot: &Slot| {
        let word = match target {
            Some(target) => types::word_of(target, slot),
            None => Some(slot.text.as_str()),
        };
        let dots = if slot.count == Count::Any { "…" } else { "" };
        format!("{}{dots}", word.unwrap_or("any"))
    };
    // Functions of two modules may share their name and their parameters.
    let mut effects = effects(entry);
    effects.retain(|it| it.call.is_none());
    let typed = effects
        .iter()
        .map(|it| Distinction::Types(it.takes.iter().map(word).collect()));
    match entry.form {
        _ if !effects.is_empty() => typed.collect(),
        _ if target.is_some_and(|it| it.builtins().is_none()) => {
            let mut lines = spec.source.text[entry.range.clone()].split(['\n', '\r']);
            vec![Distinction::Line(
                entry.section,
                lines.next().unwrap_or_default().trim(),
            )]
        }
        EntryForm::Heading => vec![Distinction::None],
        _ if entry.prose.is_empty() => vec![Distinction::Section(entry.section)],
        _ => vec![
            Distinction::Section(entry.section),
            Distinction::Description(&entry.prose),
        ],
    }
}

pub fn todos(findings: &mut Findings) {
    let entries = findings.job.spec.entries.iter().enumerate();
    for (index, entry) in entries.filter(|(_, it)| it.is_todo) {
        let reason = "its description is only TODO".to_owned();
        findings.add(
            TODO_ENTRY,
            findings.at_entry(index, &entry.names[0]),
            reason,
        );
    }
}
