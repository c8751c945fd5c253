//! The documents of one interpreter taken together, since a reference may span several files.

use std::collections::HashMap;

use crate::check::claim::harm;
use crate::check::{Job, Target, claim};
use crate::interpreter::Builtin;
use crate::spec::{Entry, Example};

/// All that a set of documents says about one interpreter.
pub struct Reference<'a> {
    pub target: &'a Target,
    pub jobs: &'a [Job],
    /// The jobs that are in its language, or have an entry that is.
    pub documents: Vec<usize>,
    pub entries: Vec<ReferenceEntry<'a>>,
    /// For each of the interpreter's builtins, the places in `entries` that document it.
    pub entries_of: Vec<Vec<usize>>,
}

/// An entry of a [`Reference`].
pub struct ReferenceEntry<'a> {
    /// Its job, and its index in that job's spec.
    pub document: usize,
    pub index: usize,
    pub entry: &'a Entry,
    /// The interpreter's builtins that it documents.
    pub overloads: Vec<usize>,
    pub has_examples: bool,
}

impl ReferenceEntry<'_> {
    /// Whether it says TODO, and shows nothing else.
    pub fn is_stub(&self) -> bool {
        self.entry.is_todo && !self.has_examples
    }
}

impl<'a> Reference<'a> {
    /// A reference for each interpreter, in the order of their first documents.
    pub fn all(jobs: &'a [Job]) -> Vec<Self> {
        let mut references = Vec::new();
        for (document, job) in jobs.iter().enumerate() {
            if let Some(target) = &job.target {
                Self::find_or_add(&mut references, jobs, target, document);
            }
            let mut has_examples = vec![false; job.spec.entries.len()];
            for entry in job.spec.examples.iter().filter_map(|example| example.entry) {
                has_examples[entry] = true;
            }
            for (index, entry) in job.spec.entries.iter().enumerate() {
                let Some(target) = job.target_for(&entry.marks) else {
                    continue;
                };
                Self::find_or_add(&mut references, jobs, target, document).add(ReferenceEntry {
                    document,
                    index,
                    entry,
                    overloads: claim::overloads_of(entry, &job.spec, target),
                    has_examples: has_examples[index],
                });
            }
        }
        references.iter_mut().for_each(Self::pair_leftovers);
        references
    }

    /// If an entry's types fit no overload of its name, and exactly one of those overloads has no
    /// entry, pairs the two. The signature check is what reports the wrong types.
    fn pair_leftovers(&mut self) {
        let mut unclaimed: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, builtin) in self.builtins().iter().enumerate() {
            if self.entries_of[index].is_empty() {
                unclaimed.entry(&builtin.name).or_default().push(index);
            }
        }
        let entries = self.entries.iter_mut().enumerate();
        for (at, listed) in entries.filter(|(_, it)| it.overloads.is_empty()) {
            let name = self.target.interpreter.builtin_name(&listed.entry.names[0]);
            if let Some(&[overload]) = unclaimed.remove(&*name).as_deref() {
                listed.overloads.push(overload);
                self.entries_of[overload].push(at);
            }
        }
    }

    /// Whether the builtin `name` may be given generated operands, going by its entries if it has any.
    pub fn is_harmless(&self, name: &str) -> bool {
        if !self.target.conventions.reaches_the_system {
            return true;
        }
        let spec = |document: usize| &self.jobs[document].spec;
        let mut own = self
            .entries
            .iter()
            .filter(|it| it.entry.names.iter().any(|it| it == name))
            .peekable();
        match own.peek() {
            Some(_) => {
                own.all(|it| harm::of_entry(spec(it.document), it.entry, self.target).is_none())
            }
            None => !harm::is_harmful_word(spec(self.documents[0]), name, self.target),
        }
    }

    /// The reference for `target`, which now includes `document`.
    fn find_or_add<'list>(
        references: &'list mut Vec<Self>,
        jobs: &'a [Job],
        target: &'a Target,
        document: usize,
    ) -> &'list mut Self {
        let known = references.iter().position(|it| it.is_for(target));
        let position = known.unwrap_or_else(|| {
            references.push(Self {
                target,
                jobs,
                documents: Vec::new(),
                entries: Vec::new(),
                entries_of: vec![Vec::new(); target.builtins().map_or(0, <[_]>::len)],
            });
            references.len() - 1
        });
        let reference = &mut references[position];
        if reference.documents.last() != Some(&document) {
            reference.documents.push(document);
        }
        reference
    }

    fn add(&mut self, listed: ReferenceEntry<'a>) {
        for &overload in &listed.overloads {
            self.entries_of[overload].push(self.entries.len());
        }
        self.entries.push(listed);
    }

    fn is_for(&self, target: &Target) -> bool {
        self.target.label == target.label
    }

    /// The language's name, or else the command that runs it.
    pub fn name(&self) -> &'a str {
        self.target.interpreter.name().unwrap_or(&self.target.label)
    }

    /// Empty if the interpreter does not list them.
    pub fn builtins(&self) -> &'a [Builtin] {
        self.target.builtins().unwrap_or_default()
    }

    /// Whether `example`, of `job`, runs on this reference's interpreter.
    pub fn runs(&self, job: &Job, example: &Example) -> bool {
        job.target_of(example).is_some_and(|it| self.is_for(it))
    }

    /// For each builtin, the entry that it stands nearest to: its own, one for another overload of
    /// its name, or that of its neighbour in the interpreter's list.
    pub fn neighbours(&self) -> Vec<Option<&ReferenceEntry<'a>>> {
        let own = |entries: &Vec<usize>| entries.first().map(|&at| &self.entries[at]);
        let pairs = || self.builtins().iter().zip(self.entries_of.iter().map(own));
        let by_name: HashMap<&str, &ReferenceEntry> = pairs()
            .filter_map(|(builtin, listed)| Some((&*builtin.name, listed?)))
            .collect();
        let mut previous = pairs().find_map(|(_, listed)| listed);
        let nearest = pairs().map(|(builtin, listed)| {
            previous = listed.or(previous);
            let same_name_entry = by_name.get(&*builtin.name).copied();
            listed
                .or(same_name_entry)
                .or(previous)
                .or(self.entries.first())
        });
        nearest.collect()
    }

    /// Shortens "Foam: blocks" to "Blocks", since within one language's reference a title need not
    /// name the language.
    pub fn without_name(&self, title: &str) -> String {
        let parts = title.split_once(": ");
        let Some((_, topic)) = parts.filter(|(name, _)| name.eq_ignore_ascii_case(self.name()))
        else {
            return title.to_owned();
        };
        let mut letters = topic.chars();
        let initial = letters.next().into_iter().flat_map(char::to_uppercase);
        initial.chain(letters).collect()
    }

    /// The title of the section or document that an entry stands in.
    pub fn section_of(&self, listed: &ReferenceEntry) -> String {
        let spec = &self.jobs[listed.document].spec;
        match listed.entry.section {
            Some(heading) => self.without_name(&spec.headings[heading].text),
            None => (spec.path.file_stem().unwrap_or_default().to_string_lossy()).into_owned(),
        }
    }
}
