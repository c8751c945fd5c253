//! Tables with a row for each builtin or overload.

use super::super::columns::{Cells, Column};
use super::super::markdown::{Inline, Piece, markdown_text};
use super::super::{Entry, EntryForm, Role};
use super::rules::{NAME_COLUMN, WORD_COLUMN};
use super::signature;
use crate::spec::claim::rules::{
    FORMULA_COLUMN, OPERANDS_BEFORE_NAME, PICTURE_IN_EXAMPLE_COLUMN, SIGNATURE_COLUMN, TYPES_COLUMN,
};

/// The entry that a row starts. One with no name is another overload of `previous`, if it says
/// more than an example does.
pub fn read(text: &str, cells: &Cells<'_>, previous: Option<&Entry>) -> Option<Entry> {
    let rule = if cells.columns.words_are_doubtful {
        &NAME_COLUMN
    } else {
        &WORD_COLUMN
    };
    let mut entry = Entry::by(rule, EntryForm::TableRow, cells.row.range.clone());
    match cells.get(Column::Word) {
        Some(cell) => read_names(&mut entry, text, cell, cells.columns.words_are_doubtful),
        None if cells
            .get(Column::Types)
            .or(cells.get(Column::Effect))
            .is_some() =>
        {
            entry.names.clone_from(&previous?.names);
        }
        None => {}
    }
    if entry.names.is_empty() {
        return None;
    }
    read_statements(&mut entry, text, cells);
    Some(entry)
}

fn read_names(entry: &mut Entry, text: &str, cell: &Inline, must_be_code: bool) {
    // A link to a heading makes the row a line of an index.
    let source = &text[cell.range.clone()];
    if source.starts_with('[') && source.contains("](#") {
        return;
    }
    let shown: Vec<&Piece> = cell.visible().collect();
    match shown.iter().position(|piece| piece.is_code()) {
        Some(first) => {
            let operands = shown[..first]
                .first()
                .filter(|before| !before.text.trim_end().ends_with(':'));
            entry.names_from(&shown[first..]);
            if let Some(operands) =
                operands.filter(|before| before.text.contains(char::is_alphabetic))
            {
                entry.state(
                    &OPERANDS_BEFORE_NAME,
                    Role::Operands,
                    operands.text.trim(),
                    cell.range.clone(),
                );
            }
        }
        None if must_be_code => {}
        None => {
            entry.name_from(&cell.literal_text(text), &cell.range);
            entry
                .names
                .retain(|name| !name.is_empty() && !name.contains(' '));
        }
    }
}

/// Adds to `entry` what the cells of a row say about it.
pub fn read_statements(entry: &mut Entry, text: &str, cells: &Cells<'_>) {
    for (&column, cell) in cells.columns.kinds().iter().zip(&cells.contents) {
        if cell.visible().next().is_none() {
            continue;
        }
        let range = cell.shown_range(text);
        let content = cell.literal_text(text);
        let is_code = cell.pieces.iter().any(Piece::is_code);
        let is_signature = signature::split(&content).is_some();
        match column {
            Column::Title => entry.title = Some(content),
            Column::Types | Column::Effect if is_signature => {
                for line in content.lines() {
                    entry.state(&SIGNATURE_COLUMN, Role::Signature, line, range.clone());
                }
            }
            Column::Types => entry.state(&TYPES_COLUMN, Role::Types, content, range),
            Column::PseudoCode => entry.state(&FORMULA_COLUMN, Role::PseudoCode, content, range),
            Column::Value => {
                entry.describe(" ", &text[range.clone()]);
                entry.state(&FORMULA_COLUMN, Role::Value, content, range);
            }
            Column::Description | Column::Effect => {
                entry.describe(" ", &text[range.clone()]);
                entry.state_prose(markdown_text(&cell.pieces), range);
            }
            // An Example column without results may hold pictures of the stack, or types.
            Column::Code if !cells.columns.hold_examples() => {
                if signature::is_picture(&content) || signature::is_stack_effect(&content) {
                    entry.state(&PICTURE_IN_EXAMPLE_COLUMN, Role::Signature, content, range);
                } else if !is_code && signature::is_picture(&format!("{content} →")) {
                    entry.state(&PICTURE_IN_EXAMPLE_COLUMN, Role::Types, content, range);
                }
            }
            _ => {}
        }
    }
    if cells.columns.has(Column::Takes) && cells.columns.has(Column::Gives) {
        let side = |column| {
            let content = cells.get(column).map(|cell| cell.literal_text(text));
            content
                .filter(|content| !matches!(content.as_str(), "-" | "–" | "—"))
                .unwrap_or_default()
        };
        let signature = format!("{} → {}", side(Column::Takes), side(Column::Gives));
        entry.state(
            &SIGNATURE_COLUMN,
            Role::Signature,
            signature.trim(),
            cells.row.range.clone(),
        );
    }
}
