//! Tables with a row for each builtin or overload.

use super::super::columns::{Cells, Column};
use super::super::markdown::{Inline, Piece, emphasised, markdown_text, plain_text};
use super::super::{Entry, EntryForm, Role};
use super::rules::{COLUMN_OF_NAMES, NAME_COLUMN, WORD_COLUMN};
use crate::spec::claim::WrittenCall;
use crate::spec::claim::rules::{
    FORMULA_COLUMN, OPERANDS_BEFORE_NAME, PICTURE_IN_EXAMPLE_COLUMN, SIGNATURE_COLUMN, TYPES_COLUMN,
};
use crate::spec::layout::signature::{self, Form};
use crate::spec::layout::{is_name, sides};

/// The entry that a row starts. One with no name is another overload of `previous`, if it says
/// more than an example does.
pub fn read(text: &str, cells: &Cells<'_>, previous: Option<&Entry>) -> Option<Entry> {
    let rule = if cells.columns.are_inferred {
        &COLUMN_OF_NAMES
    } else if cells.columns.words_are_doubtful {
        &NAME_COLUMN
    } else {
        &WORD_COLUMN
    };
    let mut entry = Entry::by(rule, EntryForm::TableRow, cells.row.range.clone());
    entry.is_inferred = cells.columns.are_inferred;
    match cells.get(Column::Word) {
        Some(cell) => read_names(&mut entry, text, cell, cells.columns.words_are_doubtful),
        None if cells
            .get(Column::Types)
            .or(cells.get(Column::Effect))
            .or(cells.get(Column::Takes).filter(|_| entry.is_inferred))
            .is_some() =>
        {
            entry.names.clone_from(&previous?.names);
        }
        None => {}
    }
    if entry.is_inferred {
        entry.names.retain(|name| is_name(name));
    }
    if entry.names.is_empty() {
        return None;
    }
    read_statements(&mut entry, text, cells);
    // A short row only fills a gap, as one for an unused opcode does.
    let is_filler =
        entry.statements.is_empty() && cells.contents.len() < cells.columns.kinds().len();
    (!(entry.is_inferred && is_filler)).then_some(entry)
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
            // Further lines are remarks, or other forms of the same.
            let content = shown_text(cell, text);
            let first = cell.lines().next().and_then(<[Piece]>::first);
            let bold = first
                .and_then(|it| emphasised(text, it.range.start))
                .filter(|_| content.starts_with(['*', '_']));
            let name = bold
                .as_deref()
                .or(content.lines().next())
                .unwrap_or_default()
                .trim();
            // In `exp.*n*`, what varies is in italics.
            let fixed = name
                .split_once(".*")
                .filter(|(_, it)| it.len() > 1 && it.ends_with('*'));
            entry.name_from(fixed.map_or(name, |it| it.0), &cell.range);
            entry.names.retain(|name| {
                !name.is_empty() && !name.contains(' ') && !name.eq_ignore_ascii_case("n/a")
            });
        }
    }
}

/// A cell's text without the HTML that only styles it.
fn shown_text(cell: &Inline, text: &str) -> String {
    let content = cell.literal_text(text);
    match content.starts_with('<') && content.contains("</") {
        true => cell.lines().map(plain_text).collect::<Vec<_>>().join("\n"),
        false => content,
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
        if matches!(column, Column::Types | Column::Effect) && read_signatures(entry, text, cell) {
            continue;
        }
        match column {
            Column::Title => entry.title = Some(content),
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
            Column::Gives if !cells.columns.has(Column::Takes) => entry.describe(" ", &text[range]),
            Column::Word if entry.is_inferred && content.contains('\n') => {
                entry.describe(" ", &text[range])
            }
            Column::Other if entry.is_inferred => entry.describe(" ", &text[range]),
            _ => {}
        }
    }
    read_sides(entry, text, cells);
}

/// Takes each line of a cell that is a signature, and says whether there is one.
fn read_signatures(entry: &mut Entry, text: &str, cell: &Inline) -> bool {
    let (range, content) = (cell.shown_range(text), shown_text(cell, text));
    let is_code = cell.pieces.iter().any(Piece::is_code);
    let (before, mut has_words) = (entry.statements.len(), false);
    // A long signature may be broken at its arrow.
    let is_broken = |it: &str| signature::split(it).is_some_and(|(left, _)| left.is_empty());
    let lines: Vec<(String, String)> = match content.split_once('\n') {
        Some((first, rest)) if signature::split(first).is_none() && is_broken(rest) => {
            vec![(content.replace('\n', " "), markdown_text(&cell.pieces))]
        }
        _ => content
            .lines()
            .map(str::to_owned)
            .zip(cell.lines().map(markdown_text))
            .collect(),
    };
    for (line, markdown) in &lines {
        let markdown = if is_code { markdown } else { line };
        let found = signature::at_start(markdown).filter(|(it, _)| it.form != Form::Letters);
        match found.filter(|(it, rest)| {
            it.role() != Role::Signature
                || !rest.trim().is_empty()
                || signature::split(line).is_none()
        }) {
            Some((found, rest)) => {
                let rule = if found.role() == Role::Signature {
                    &SIGNATURE_COLUMN
                } else {
                    found.rule()
                };
                has_words |= found.form == Form::Overload || !rest.trim().is_empty();
                entry.state(rule, found.role(), found.text, range.clone());
                entry.state_prose(rest.trim(), range.clone());
            }
            None if signature::split(line).is_some() => {
                entry.state(&SIGNATURE_COLUMN, Role::Signature, line, range.clone());
            }
            None => has_words = true,
        }
    }
    let is_signed = entry.statements.len() > before;
    if is_signed && has_words {
        entry.describe(" ", &text[range]);
    }
    is_signed
}

/// Makes a signature of the columns of operands and of results.
fn read_sides(entry: &mut Entry, text: &str, cells: &Cells<'_>) {
    let side = |column| {
        cells
            .get(column)
            .map(|cell| shown_text(cell, text).replace('\n', ", "))
    };
    let (takes, gives) = (side(Column::Takes), side(Column::Gives));
    let call = entry.statements.iter_mut().find(|it| it.role == Role::Call);
    if let Some(call) = call {
        let whole = gives.map(|it| format!("{} → {it}", call.text));
        if let Some(whole) = whole.filter(|it| WrittenCall::whole(it).is_some()) {
            call.text = whole;
        }
        return;
    }
    let has = |column| cells.columns.has(column);
    let signature = match (takes, gives) {
        (takes, gives) if has(Column::Takes) && has(Column::Gives) => {
            sides::joined(&takes.unwrap_or_default(), &gives.unwrap_or_default())
        }
        (Some(takes), _) if entry.signatures().next().is_none() => sides::joined(&takes, "…"),
        _ => return,
    };
    entry.state(
        &SIGNATURE_COLUMN,
        Role::Signature,
        signature,
        cells.row.range.clone(),
    );
}
