//! Reads a paragraph, which may name builtins, describe one, or hold examples.

use super::super::entry::{self, End, Needs};
use super::super::markdown::{Container, Paragraph};
use super::super::notation::ResultPlace;
use super::super::notation::prose::{self, Prose};
use super::super::outline;
use super::super::rule::NearMisses;
use super::Reader;
use crate::spec::entry::rules::OPTION_OR_PARAMETER;
use crate::spec::layout::Sighting;

impl Reader<'_> {
    pub(super) fn read_paragraph(&mut self, paragraph: &Paragraph, sightings: &[Sighting]) {
        let inline = &paragraph.inline;
        self.warn_of_stray_rows(inline.range.clone());
        let is_term = self.read_term(paragraph);
        if self.entries.certain().is_none() {
            self.stated_counts
                .extend(outline::stated_counts(self.text, inline, self.lines));
        }
        let has_entries = self.read_named_lines(paragraph, sightings);
        let marks = match has_entries {
            true => self
                .entries
                .current()
                .map(|it| it.marks.clone())
                .unwrap_or_default(),
            false => self.read_marks_in(&inline.pieces),
        };

        let builtin = self.entries.certain().map(|entry| entry.names[0].as_str());
        let near_misses = &NearMisses::default();
        let mut found = prose::read(&Prose {
            text: self.text,
            pieces: &inline.pieces,
            builtin,
            place: ResultPlace::Span,
            dialects: &self.options.dialects,
            near_misses,
        });
        let mut near_misses = near_misses.take();
        if !found.is_empty() || !near_misses.is_empty() {
            // The arrow of a signature belongs to a claim.
            let signatures = sightings
                .iter()
                .filter(|it| it.says_no_more() && it.signature.is_some());
            let signatures: Vec<usize> = signatures
                .map(|it| self.lines.line(it.range.start))
                .collect();
            let is_free = |offset| signatures.binary_search(&self.lines.line(offset)).is_err();
            found.retain(|example| is_free(example.range.start));
            near_misses.retain(|it| is_free(it.offset));
            self.near_misses.extend(near_misses);
        }
        if !has_entries || !found.is_empty() {
            self.scopes.wait(marks);
        }
        if !found.is_empty() {
            let marks = self.scopes.take_waiting();
            self.add_examples(found, &marks, "");
        }
        if let Some(entry) = self.entries.current().filter(|_| !is_term && !has_entries) {
            entry::prose::read(entry, self.text, paragraph, inline.range.clone(), sightings);
        }
    }

    /// Starts an entry if the paragraph is the term of a definition, and says whether it is.
    fn read_term(&mut self, paragraph: &Paragraph) -> bool {
        if let Some(Container::Definition { list_end }) = paragraph.opens {
            self.entries
                .close(|end| matches!(end, End::Offset(end) if end == list_end));
        }
        // Under a heading that names a builtin, terms are its parameters.
        if self.entries.certain().is_some() {
            return false;
        }
        let Some((mut entry, end)) = entry::definition::in_paragraph(self.text, paragraph) else {
            return false;
        };
        if self.survey.section(self.section()).is_about_options {
            self.near_misses
                .add(&OPTION_OR_PARAMETER, entry.range.start);
            return false;
        }
        entry.section = self.section();
        self.entries.open(entry, Needs::None, End::Offset(end));
        true
    }
}
