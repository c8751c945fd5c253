//! Reads the examples and entries in `<table>` and `<pre>` elements.

use std::ops::Range;

use super::super::columns::{Column, Columns};
use super::super::entry::row;
use super::super::markdown::Table;
use super::super::markdown::html::{self, Element, VisibleText};
use super::super::notation::{self, BlockInContext, Found, ResultPlace};
use super::super::rule::NearMisses;
use super::super::{Entry, EntryForm, Expected};
use super::warnings::INTERRUPTED_HTML_TABLE;
use super::{PageTraits, Reader};
use crate::spec::PassedOver;
use crate::spec::notation::table::{RESULTS_ARE_PROSE, blank_row};

impl Reader<'_> {
    /// Reads the tables of builtins that start in `range`. A blank line may stand in one.
    pub(super) fn read_html_entries(&mut self, range: Range<usize>) {
        let Some(last) = self.text[range.clone()].rfind("<table") else {
            return;
        };
        let after = range.start + last + "<table".len();
        let mut tags = self.text[after..]
            .match_indices("table")
            .map(|(at, _)| after + at);
        let next = tags.find(|at| self.text[..*at].ends_with(['<', '/']));
        let closing = next
            .filter(|at| self.text[at - 1..].starts_with("/table>"))
            .map(|at| at + "table>".len());
        for element in html::elements(self.text, range.start..closing.unwrap_or(0).max(range.end)) {
            let Element::Table { table, .. } = element else {
                continue;
            };
            let columns = self.columns_of(&table);
            if columns.hold_examples() || table.range.start >= range.end {
                continue;
            }
            if !self.lists_builtins(&table, &columns) {
                self.note_signatures_in(&table);
                continue;
            }
            let mut entries: Vec<Entry> = Vec::new();
            for row in &table.rows {
                let entry = row::read(self.text, &columns.cells(self.text, row), entries.last());
                // Nothing is written into HTML, so its rows count as lines.
                entries.extend(entry.map(|it| Entry {
                    form: EntryForm::Line,
                    is_inferred: true,
                    ..it
                }));
            }
            self.add_entries(entries);
        }
    }

    pub(super) fn read_html_examples(&mut self, range: Range<usize>, traits: &PageTraits) {
        for element in html::elements(self.text, range) {
            let (found, language) = match element {
                Element::Table { table, is_closed } => {
                    (self.in_html_table(&table, is_closed), String::new())
                }
                Element::Preformatted { language, content } => {
                    (self.in_preformatted(&content, &language, traits), language)
                }
            };
            if !found.is_empty() {
                let marks = self.scopes.take_waiting();
                self.add_examples(found, &marks, &language);
            }
        }
    }

    fn in_preformatted(
        &self,
        content: &VisibleText,
        language: &str,
        traits: &PageTraits,
    ) -> Vec<Found> {
        let Some(block) = content.as_block(language.to_owned()) else {
            return Vec::new();
        };
        let near_misses = &NearMisses::default();
        let found = notation::read(&BlockInContext {
            block: &block,
            following: &[],
            options: self.options,
            learned_prompt: traits.prompt.as_deref(),
            near_misses,
        });
        self.near_misses
            .extend(near_misses.take().into_iter().map(|it| PassedOver {
                offset: content.source(it.offset..it.offset).start,
                ..it
            }));
        let placed = |found: Found| Found {
            range: content.source(found.range),
            result_range: content.source(found.result_range),
            place: ResultPlace::Html,
            ..found
        };
        found.into_iter().map(placed).collect()
    }

    fn in_html_table(&mut self, table: &Table, is_closed: bool) -> Vec<Found> {
        let columns = Columns::of(self.text, table);
        let (Some(code), Some(result)) = (
            columns.position(Column::Code),
            columns.position(Column::Result),
        ) else {
            return Vec::new();
        };
        if notation::table::results_are_prose(self.text, table, &columns) {
            self.near_misses
                .add(&RESULTS_ARE_PROSE, table.header.range.start);
            return Vec::new();
        }
        if !is_closed {
            self.warn(&INTERRUPTED_HTML_TABLE, table.header.range.clone());
        }
        let mut found: Vec<Found> = Vec::new();
        for row in &table.rows {
            let shown = |index: usize| {
                Some(VisibleText::of(self.text, row.cells.get(index)?.clone()).trimmed())
            };
            let filled = |kind| {
                shown(columns.position(kind)?)
                    .map(|(text, _)| text)
                    .filter(|text| !text.is_empty())
            };
            let (Some((code, range)), Some((result, result_range))) = (shown(code), shown(result))
            else {
                continue;
            };
            if !code.is_empty() {
                found.push(Found {
                    range: range.start.min(result_range.start)..row.range.end,
                    result_range,
                    code,
                    expected: if result.is_empty() && !columns.share_state {
                        Expected::Nothing
                    } else {
                        notation::table::labelled(result)
                    },

                    stdin: filled(Column::Input),
                    setup: filled(Column::Operands),
                    continues: columns.share_state && !found.is_empty(),
                    place: ResultPlace::Html,
                    ..blank_row(&columns)
                });
            }
        }
        found
    }
}
