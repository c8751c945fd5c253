//! Reads a table, whose rows may be entries, examples or both.

use std::ops::Range;

use super::super::columns::{Cells, Column, Columns};
use super::super::entry::{End, Needs, row};
use super::super::layout::signature;
use super::super::markdown::{Inline, Piece, Table};
use super::super::notation::{self, Found, ResultPlace};
use super::super::write::EntryTable;
use super::super::{EntryForm, Marks};
use super::Reader;
use super::warnings::{ROW_WITH_SPARE_CELLS, ROW_WITHOUT_CODE};
use crate::spec::entry::rules::{OPTION_OR_PARAMETER, ROW_WITHOUT_NAME};
use crate::spec::notation::prose::{self, Prose};
use crate::spec::notation::table::RESULTS_ARE_PROSE;

impl Reader<'_> {
    pub(super) fn read_table(&mut self, table: &Table) {
        let columns = self.columns_of(table);
        let has_entries = self.lists_builtins(table, &columns);
        let has_examples = columns.hold_examples()
            && !notation::table::results_are_prose(self.text, table, &columns);
        if columns.hold_examples() && !has_examples {
            self.near_misses
                .add(&RESULTS_ARE_PROSE, table.header.range.start);
        }
        let mut table_marks = self.scopes.take_waiting();
        for cell in &columns.cells(self.text, &table.header).contents {
            table_marks.inherit(&self.read_marks_in(&cell.pieces));
        }
        if !has_examples {
            self.warn_of_unread_table(table, &columns);
        }

        if !has_entries && !has_examples {
            self.note_signatures_in(table);
        }

        let first_example = self.examples.len();
        let is_row = |end| matches!(end, End::Offset(end) if end == table.range.end);
        for row in &table.rows {
            let cells = columns.cells(self.text, row);
            if has_entries {
                let previous = self
                    .entries
                    .certain()
                    .filter(|entry| entry.form == EntryForm::TableRow);
                if let Some(mut entry) = row::read(self.text, &cells, previous) {
                    entry.section = self.section();
                    self.entries.close(is_row);
                    self.entries
                        .open(entry, Needs::None, End::Offset(table.range.end));
                } else if cells.get(Column::Word).is_some() {
                    self.near_misses.add(&ROW_WITHOUT_NAME, row.range.start);
                    self.entries.close(is_row);
                }
            } else if let Some(entry) = self
                .entries
                .current()
                .filter(|_| columns.has(Column::Effect) && !has_examples)
            {
                row::read_statements(entry, self.text, &cells);
            }

            let mut marks = Marks::default();
            for cell in &cells.contents {
                marks.inherit(&self.read_marks_in(&cell.pieces));
            }
            marks.inherit(&table_marks);
            let mut found = self.inline_examples(&cells, has_entries);
            if has_examples {
                found.extend(notation::table::read(self.text, &cells));
                if cells.get(Column::Code).is_none()
                    && cells
                        .get(Column::Result)
                        .is_some_and(|cell| cell.pieces.iter().any(Piece::is_code))
                {
                    self.warn(&ROW_WITHOUT_CODE, row.range.clone());
                } else if row.cells.len() > table.header.cells.len() {
                    self.warn(&ROW_WITH_SPARE_CELLS, row.range.clone());
                }
            }
            if let Some(first) = found
                .first_mut()
                .filter(|_| self.examples.len() == first_example)
            {
                first.continues = false;
            }
            if let Some(entry) = self
                .entries
                .current()
                .filter(|entry| entry.form == EntryForm::TableRow)
            {
                entry.range.end = row.range.end;
                if !has_examples || found.is_empty() {
                    entry.marks.inherit(&marks);
                } else {
                    entry.marks.inherit(&Marks {
                        allowed: marks.allowed.clone(),
                        ..Marks::default()
                    });
                }
            }
            self.add_examples(found, &marks, "");
        }
        self.entries.close(is_row);
        if has_entries {
            self.entry_tables.push(EntryTable {
                range: table.range.clone(),
                columns,
                is_flattened: table.is_flattened,
            });
        } else if !has_examples && let Some(entry) = self.entries.current() {
            entry.describe("\n\n", &self.text[table.range.clone()]);
        }
    }

    /// Notes the rows that have a signature, in case nothing reads them.
    pub(super) fn note_signatures_in(&mut self, table: &Table) {
        let is_signature = |cell: &&Range<usize>| {
            let content = self.text[(*cell).clone()].trim();
            signature::at_start(content).is_some_and(|(it, _)| it.is_sure)
        };
        let cells = table
            .rows
            .iter()
            .filter_map(|row| row.cells.iter().find(is_signature));
        let offsets: Vec<usize> = cells.map(|cell| cell.start).collect();
        self.survey.signature_lines.extend(offsets);
    }

    pub(super) fn columns_of(&self, table: &Table) -> Columns {
        Columns::of(self.text, table).settled_by(self.text, table, &self.survey)
    }

    /// Whether the rows are builtins, and not the options of a program or the parameters of a call.
    pub(super) fn lists_builtins(&self, table: &Table, columns: &Columns) -> bool {
        let section = self.survey.section(self.section());
        let is_doubtful = columns.are_inferred || columns.words_are_doubtful;
        let is_signed = columns.has(Column::Effect) || columns.has(Column::Gives);
        let is_other = is_doubtful && (section.is_about_options || section.is_signed && !is_signed);
        if columns.hold_entries() && is_other {
            self.near_misses
                .add(&OPTION_OR_PARAMETER, table.header.range.start);
        }
        columns.hold_entries() && !is_other && table.range.start >= self.declared_end
    }

    /// The examples that are written with an arrow inside one cell.
    fn inline_examples(&self, cells: &Cells<'_>, has_entries: bool) -> Vec<Found> {
        let builtin = self
            .entries
            .certain()
            .filter(|_| has_entries)
            .map(|entry| entry.names[0].as_str());
        let may_hold_examples = |(column, _): &(&Column, &Inline)| match column {
            Column::Description | Column::Other => true,
            Column::Code => !cells.columns.hold_examples(),
            _ => false,
        };
        let contents = cells
            .columns
            .kinds()
            .iter()
            .zip(&cells.contents)
            .filter(may_hold_examples);
        contents
            .flat_map(|(&column, cell)| {
                let cell = Prose {
                    text: self.text,
                    pieces: &cell.pieces,
                    builtin,
                    place: ResultPlace::SpanInCell,
                    dialects: &self.options.dialects,
                    near_misses: &self.near_misses,
                };
                match column {
                    Column::Code => prose::in_example_cell(&cell),
                    _ => prose::read(&cell),
                }
            })
            .collect()
    }
}
