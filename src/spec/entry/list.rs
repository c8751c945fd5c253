//! The entries of a document while it is being read, and which of them prove to be real.

use std::collections::HashMap;

use super::super::{Entry, EntryForm, Example, Role};
use super::rules::{HEADING_WITHOUT_EVIDENCE, SUMMARY_LINE};
use crate::spec::rule::NearMisses;
use crate::words::is_among;

#[derive(Default)]
pub struct Entries {
    candidates: Vec<Candidate>,
    /// The entries that the text is within, outermost first.
    open: Vec<usize>,
}

struct Candidate {
    entry: Entry,
    needs: Needs,
    end: End,
}

/// What it takes to show that a heading names a builtin and not a topic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    None,
    /// An example or a signature, under it or under most headings like it.
    Example,
    Signature,
    /// A signature, under it and under most headings like it.
    Signatures,
    /// For the title of a page: a signature, or that the page has no other entry.
    Solitude,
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
        self.open.push(self.candidates.len());
        self.candidates.push(Candidate { entry, needs, end });
    }

    /// Adds an entry that takes in no further text.
    pub fn add(&mut self, entry: Entry) {
        let end = End::Offset(entry.range.end);
        self.candidates.push(Candidate {
            entry,
            needs: Needs::None,
            end,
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
        near_misses: &NearMisses,
    ) -> Vec<(Entry, Option<usize>)> {
        let mut is_real = self.weigh_evidence(examples);
        let unproven = self
            .candidates
            .iter()
            .zip(&is_real)
            .filter(|(_, is_real)| !**is_real);
        near_misses.extend(
            unproven.map(|(it, _)| HEADING_WITHOUT_EVIDENCE.passed_over(it.entry.range.start)),
        );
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

    fn weigh_evidence(&self, examples: &[Example]) -> Vec<bool> {
        let is_signed = |entry: &Entry| {
            entry
                .statements
                .iter()
                .any(|found| found.role == Role::Signature)
        };
        let mut is_shown: Vec<bool> = self
            .candidates
            .iter()
            .map(|found| is_signed(&found.entry) || is_todo(&found.entry))
            .collect();
        for index in examples.iter().filter_map(|example| example.entry) {
            is_shown[index] = true;
        }
        // For each level of heading: how many have an example or signature, minus how many have
        // none.
        let mut votes = [0isize; 7];
        for (candidate, &is_shown) in self.candidates.iter().zip(&is_shown) {
            if candidate.needs == Needs::Example {
                votes[candidate.level()] += if is_shown { 1 } else { -1 };
            }
        }
        let titled = self
            .candidates
            .iter()
            .filter(|found| found.needs == Needs::Signatures);
        let signed_titles = titled
            .clone()
            .filter(|found| is_signed(&found.entry))
            .count();
        let titles_are_names = signed_titles > 1 && signed_titles * 2 > titled.count();
        let is_real = |(candidate, &is_shown): (&Candidate, &bool)| match candidate.needs {
            Needs::None => true,
            Needs::Example => is_shown || votes[candidate.level()] > 0,
            Needs::Signature => is_signed(&candidate.entry),
            Needs::Signatures => titles_are_names && is_signed(&candidate.entry),
            Needs::Solitude => is_signed(&candidate.entry) || self.candidates.len() == 1,
        };
        self.candidates.iter().zip(&is_shown).map(is_real).collect()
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

    fn level(&self) -> usize {
        match self.end {
            End::Heading { level, .. } => level.into(),
            End::Offset(_) => 0,
        }
    }
}

fn is_todo(entry: &Entry) -> bool {
    is_among(
        entry.prose.trim_matches(|c: char| !c.is_alphanumeric()),
        "TODO TBD",
    )
}
