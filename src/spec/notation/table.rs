//! Rows with a cell of code and a cell for its result.

use super::value::is_concrete;
use super::{Found, ResultPlace};
use crate::spec::columns::{Cells, Column, Columns};
use crate::spec::markdown::{Inline, Row, Table};
use crate::spec::marks::unescaped;
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::text::strip_arrow;
use crate::spec::{Comparison, Expected, Printed};
use crate::words::words;

#[cfg(test)]
pub const RULES: &[&Rule] = &[&RESULT_COLUMN, &COLUMN_OF_VALUES, &RESULTS_ARE_PROSE];

static RESULT_COLUMN: Rule = Rule {
    name: "result-column",
    action: Action::Example(Strength::Stated),
    description: "A row has code, and a cell under a header such as Result, Output or Stack.",
    remedy: "",
    takes: "Code | Result\n-|-\n`1 2 +` | `3`",
    refuses: "Code | Purpose\n-|-\n`1 2 +` | Adds.",
};

static COLUMN_OF_VALUES: Rule = Rule {
    name: "column-of-values",
    action: Action::Example(Strength::Guessed),
    description: "A table of two columns has expressions in the first and values in the \
        second, under other headers.",
    remedy: "If they are results, head the column Result, or mark the table `<!-- \
        stackspec: stated -->`. If not, mark it `<!-- stackspec: skip -->`.",
    takes: "Ausdruck | Ergebnis\n-|-\n`1 + 2` | 3",
    refuses: "Option | Default\n-|-\n`--width 80` | 80",
};

pub static RESULTS_ARE_PROSE: Rule = Rule {
    name: "results-are-prose",
    action: Action::PassOver,
    description: "Most cells of the Result column are sentences, so the table describes what \
        commands do.",
    remedy: "If they are printed text, put each in a code span.",
    takes: "Command | Result\n-|-\n`dd` | Cuts the line\n`p` | Puts it back",
    refuses: "Command | Result\n-|-\n`1 2 +` | `3`\n`2 2 *` | `4`",
};

pub const OUTPUT_LABEL: &str = "output:";

/// The example in a row; two if it shows both a result and printed output.
pub fn read(text: &str, cells: &Cells<'_>) -> Vec<Found> {
    let Some(code) = cells.get(Column::Code) else {
        return Vec::new();
    };
    let has_output = cells.get(Column::Output).is_some();
    let has_result = cells.get(Column::Result).is_some() || !has_output;
    let shown = [(Column::Result, has_result), (Column::Output, has_output)];
    let columns = shown.into_iter().filter(|&(_, is_shown)| is_shown);
    // Code that runs twice would disturb the rows after it.
    let columns = columns.take(if cells.columns.share_state { 1 } else { 2 });
    columns
        .filter_map(|(column, _)| example(text, cells, code, column))
        .collect()
}

fn example(text: &str, cells: &Cells<'_>, code: &Inline, column: Column) -> Option<Found> {
    let index = cells.columns.position(column)?;
    let row = cells.row;
    let (result_range, place) = match (cells.contents.get(index), row.cells.get(index)) {
        (Some(cell), Some(padded)) => {
            let content = &text[padded.clone()];
            let is_aligned = content.starts_with("  ")
                || content.ends_with("  ")
                || content.chars().count() == cells.columns.width(index);
            let is_output = column == Column::Output;
            (
                cell.shown_range(text),
                ResultPlace::Cell {
                    padded: padded.clone(),
                    is_aligned,
                    is_output,
                },
            )
        }
        _ => {
            let is_closed = row.cells.last()?.end < row.range.end;
            let pipes = index + 1 - row.cells.len() - usize::from(is_closed);
            (
                row.range.end..row.range.end,
                ResultPlace::MissingCell { pipes },
            )
        }
    };
    let expected = match cells.get(column) {
        Some(cell) if column == Column::Output => Expected::Output(cell.literal_text(text)),
        Some(cell) => expected(text, cell),
        None if cells.columns.share_state => Expected::Result(String::new()),
        None => Expected::Nothing,
    };
    Some(Found {
        range: row.range.clone(),
        result_range,
        code: code.literal_text(text),
        expected,

        stdin: cells
            .get(Column::Input)
            .map(|cell| unescaped(&cell.literal_text(text), "")),
        setup: (cells.get(Column::Operands))
            .map(|cell| cell.literal_text(text))
            .filter(|operands| is_concrete(operands)),
        continues: cells.columns.share_state,
        place,
        ..blank_row(cells.columns)
    })
}

/// An example in a row under these columns, with its content yet to be filled in.
pub fn blank_row(columns: &Columns) -> Found {
    let rule = if columns.results_are_guessed {
        &COLUMN_OF_VALUES
    } else {
        &RESULT_COLUMN
    };
    Found::by(rule, Comparison::text(Printed::Apart))
}

fn expected(text: &str, cell: &Inline) -> Expected {
    let mut shown = cell.visible();
    let result = match (shown.next(), shown.next(), shown.next()) {
        // A value with a remark in brackets, or with an arrow before it.
        (Some(value), Some(remark), None)
            if value.is_code() && !remark.is_code() && remark.text.starts_with(" (") =>
        {
            value.unpadded().to_owned()
        }
        (Some(arrow), Some(value), None)
            if !arrow.is_code() && strip_arrow(arrow.text.trim()) == Some("") =>
        {
            value.unpadded().to_owned()
        }
        _ => cell.literal_text(text),
    };
    let is_set_apart = text[cell.range.clone()].starts_with(['*', '_', '(']);
    if is_set_apart
        && ["empty", "nothing", "empty stack"].contains(&result.trim_matches(['(', ')']))
    {
        return Expected::Result(String::new());
    }
    labelled(result)
}

/// A result, or printed text if it starts with `output:`.
pub fn labelled(result: String) -> Expected {
    match result.split_at_checked(OUTPUT_LABEL.len()) {
        Some((label, output)) if label.eq_ignore_ascii_case(OUTPUT_LABEL) => {
            Expected::Output(unescaped(output.strip_prefix(' ').unwrap_or(output), ""))
        }
        _ => Expected::Result(result),
    }
}

/// Whether most results are sentences, as in a table of what each key or command does.
pub fn results_are_prose(text: &str, table: &Table, columns: &Columns) -> bool {
    const SAMPLE: usize = 20;
    let is_sentence = |cell: &Inline| {
        cell.visible().next().is_some_and(|first| {
            !first.is_code()
                && first.text.starts_with(char::is_uppercase)
                && words(&first.text)
                    .filter(|word| word.chars().all(char::is_lowercase))
                    .count()
                    >= 2
        })
    };
    let rows = &table.rows[..table.rows.len().min(SAMPLE)];
    let is_plain = |row: &&Row| {
        let cell = columns
            .position(Column::Result)
            .and_then(|index| row.cells.get(index));
        cell.is_some_and(|cell| !text[cell.clone()].trim_start().starts_with('`'))
    };
    let sentences = rows.iter().filter(is_plain).filter(|row| {
        columns
            .cells(text, row)
            .get(Column::Result)
            .is_some_and(is_sentence)
    });
    let sentences = sentences.count();
    sentences > 1 && sentences * 2 > rows.len()
}
