//! The entries of a document while it is being read, and which of them prove to be real.

use std::collections::HashMap;

use super::super::{Entry, EntryForm, Example, Heading};
use super::evidence::{self, is_todo};
use super::rules::{HEADING_OVER_ENTRIES, HEADING_WITHOUT_EVIDENCE, SUMMARY_LINE};
use crate::spec::rule::NearMisses;

#[derive(Default)]
pub struct Entries {
    candidates: Vec<Candidate>,
    /// The entries that the text is within, outermost first.
    open: Vec<usize>,
}

pub(super) struct Candidate {
    pub entry: Entry,
    pub needs: Needs,
    end: End,
    /// The candidate that it stands in.
    parent: Option<usize>,
}

/// What it takes to show that a heading names a builtin and not a topic.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Needs {
    None,
    /// Nothing more, since the survey has found its like. But it is no entry that others are part of.
    Sighted,
    /// Other headings of this shape, and signatures under most of them.
    Repetition(Shape),
    /// An example or a signature, under it or under most headings like it.
    Example,
    Signature,
    /// A signature, under it and under most headings like it.
    Signatures,
    /// For the title of a page: a signature, or that the page has no other entry.
    Solitude,
}

/// What a heading has beside its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A signature: `add (+, 2 -> 1)`.
    Signed,
    /// A title, and then the name as code: ``Subtract (`minus`)``.
    Code,
    /// A title, with nothing set as code: `ADD - Addition`.
    Titled,
}

#[derive(Clone, Copy)]
pub enum End {
    /// At the next heading of this level or above. The entry's own heading is at `index`.
    Heading {
        level: u8,
        index: usize,
    },
    Offset(usize),
}

impl Entries {
    /// Starts an entry, which stays the current one until its `end`.
    pub fn open(&mut self, entry: Entry, needs: Needs, end: End) {
        let parent = self.index();
        self.open.push(self.candidates.len());
        self.candidates.push(Candidate {
            entry,
            needs,
            end,
            parent,
        });
    }

    /// Adds an entry that takes in no further text.
    pub fn add(&mut self, entry: Entry) {
        let end = End::Offset(entry.range.end);
        self.candidates.push(Candidate {
            entry,
            needs: Needs::None,
            end,
            parent: self.index(),
        });
    }

    /// Ends the innermost entries, for as long as `is_over` says so.
    pub fn close(&mut self, is_over: impl Fn(End) -> bool) {
        while self
            .open
            .pop_if(|index| is_over(self.candidates[*index].end))
            .is_some()
        {}
    }

    pub fn index(&self) -> Option<usize> {
        self.open.last().copied()
    }

    pub fn current(&mut self) -> Option<&mut Entry> {
        self.index().map(|index| &mut self.candidates[index].entry)
    }

    /// The current entry, if it is sure to be one.
    pub fn certain(&self) -> Option<&Entry> {
        let candidate = &self.candidates[self.index()?];
        (candidate.needs == Needs::None).then_some(&candidate.entry)
    }

    /// The heading that names the current entry.
    pub fn heading(&self) -> Option<usize> {
        self.candidates[self.index()?].heading()
    }

    /// The real entries, each with its own heading. `examples` are renumbered to match.
    pub fn settle(
        mut self,
        examples: &mut [Example],
        headings: &[Heading],
        near_misses: &NearMisses,
    ) -> Vec<(Entry, Option<usize>)> {
        let mut is_real = evidence::weigh(&mut self.candidates, examples, headings);
        let unproven = self
            .candidates
            .iter()
            .zip(&is_real)
            .filter(|(_, is_real)| !**is_real);
        near_misses.extend(
            unproven.map(|(it, _)| HEADING_WITHOUT_EVIDENCE.passed_over(it.entry.range.start)),
        );
        self.give_back(&is_real, examples);
        self.drop_sections(&mut is_real, near_misses);
        self.merge_summaries(&mut is_real, near_misses);
        let mut entries = Vec::new();
        let mut numbers = Vec::new();
        for (candidate, is_real) in self.candidates.into_iter().zip(is_real) {
            numbers.push(is_real.then_some(entries.len()));
            if is_real {
                let heading = candidate.heading();
                let is_todo = is_todo(&candidate.entry);
                entries.push((
                    Entry {
                        is_todo,
                        ..candidate.entry
                    },
                    heading,
                ));
            }
        }
        for example in examples {
            example.entry = example.entry.and_then(|index| numbers[index]);
        }
        entries
    }

    /// A heading that was tried for its shape, and is no entry, is a part of the entry above it.
    fn give_back(&mut self, is_real: &[bool], examples: &mut [Example]) {
        let mut homes: Vec<usize> = (0..is_real.len()).collect();
        for index in 0..is_real.len() {
            let (above, own) = self.candidates.split_at_mut(index);
            let Candidate {
                entry,
                needs,
                parent,
                ..
            } = &mut own[0];
            let is_part = !is_real[index] && matches!(needs, Needs::Repetition(_));
            if let Some(home) = parent.filter(|_| is_part).map(|it| homes[it]) {
                homes[index] = home;
                let home = &mut above[home].entry;
                home.range.end = home.range.end.max(entry.range.end);
                home.statements.append(&mut entry.statements);
                if !entry.prose.is_empty() {
                    home.describe("\n\n", &entry.prose);
                }
            }
        }
        for example in examples {
            example.entry = example.entry.map(|index| homes[index]);
        }
    }

    /// A heading with no signature of its own, and with entries under it, heads a section.
    fn drop_sections(&self, is_real: &mut [bool], near_misses: &NearMisses) {
        let mut children = vec![0; is_real.len()];
        for (index, child) in self.candidates.iter().enumerate().rev() {
            let Candidate { entry, parent, .. } = child;
            if is_real[index]
                && children[index] > 1
                && child.level() > 0
                && entry.signatures().next().is_none()
            {
                is_real[index] = false;
                near_misses.add(&HEADING_OVER_ENTRIES, entry.range.start);
            }
            if let Some(parent) = *parent {
                // Without a signature, a row or line may be a parameter.
                let is_builtin = child.level() > 0 || entry.signatures().next().is_some();
                let is_other = entry.names != self.candidates[parent].entry.names;
                children[parent] += match is_real[index] {
                    true => usize::from(is_builtin && is_other),
                    false => children[index],
                };
            }
        }
    }

    /// A line in a summary restates the builtin that has a fuller entry, and is not a second one.
    fn merge_summaries(&mut self, is_real: &mut [bool], near_misses: &NearMisses) {
        let is_line = |candidate: &Candidate| candidate.entry.form == EntryForm::Line;
        if !self.candidates.iter().any(is_line) {
            return;
        }
        let mut homes: HashMap<String, usize> = HashMap::new();
        for (index, candidate) in self.candidates.iter().enumerate().rev() {
            if is_real[index] && !is_line(candidate) {
                homes.extend(
                    candidate
                        .entry
                        .names
                        .iter()
                        .map(|name| (name.clone(), index)),
                );
            }
        }
        for (index, is_real) in is_real.iter_mut().enumerate() {
            let candidate = &mut self.candidates[index];
            if let Some(&home) = homes
                .get(&candidate.entry.names[0])
                .filter(|_| is_line(candidate))
            {
                near_misses.add(&SUMMARY_LINE, candidate.entry.range.start);
                let statements = std::mem::take(&mut candidate.entry.statements);
                self.candidates[home].entry.statements.extend(statements);
                *is_real = false;
            }
        }
    }
}

impl Candidate {
    fn heading(&self) -> Option<usize> {
        match self.end {
            End::Heading { index, .. } => Some(index),
            End::Offset(_) => None,
        }
    }

    pub fn level(&self) -> usize {
        match self.end {
            End::Heading { level, .. } => level.into(),
            End::Offset(_) => 0,
        }
    }
}
