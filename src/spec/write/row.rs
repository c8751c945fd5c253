//! Writes an entry as rows of a table, one for each overload and further example.

use super::super::columns::Column;
use super::super::markdown::Row;
use super::super::notation::prose::is_expression;
use super::super::text::line_end;
use super::super::{Draft, DraftOverload, Edit, Entry, Expected, Spec};
use super::entry::{Position, generated_mark};
use super::{EntryTable, Margin, cell};

/// Whether the table of `entry` has a column for a description or an effect, unlike a table of
/// constants.
pub fn can_describe(spec: &Spec, entry: &Entry) -> bool {
    table_of(spec, entry).is_some_and(|table| {
        [Column::Description, Column::Effect]
            .iter()
            .any(|&kind| table.columns.has(kind))
    })
}

fn table_of<'a>(spec: &'a Spec, entry: &Entry) -> Option<&'a EntryTable> {
    let tables = &spec.sites.entry_tables;
    tables.get(tables.partition_point(|table| table.range.end <= entry.range.start))
}

/// Rewrites the row of a TODO entry, keeping the cells that say something.
pub fn fill(spec: &Spec, entry: &Entry, draft: &Draft) -> Result<Edit, String> {
    let model = ModelRow::of(spec, entry)?;
    let known: Vec<&str> = model
        .row
        .cells
        .iter()
        .map(|cell| model.text[cell.clone()].trim())
        .collect();
    let is_kept = |(&kind, cell): (&Column, &&str)| kind != Column::Description && !cell.is_empty();
    let kinds = model.table.columns.kinds();
    let kept: Vec<Option<&str>> = kinds
        .iter()
        .zip(&known)
        .map(|cell| is_kept(cell).then_some(*cell.1))
        .collect();
    // A row that states its types is one overload, and the others have rows of their own.
    let is_one_overload = kinds
        .iter()
        .zip(&kept)
        .any(|(kind, cell)| matches!(kind, Column::Types | Column::Effect) && cell.is_some());
    let overloads = draft
        .overloads
        .iter()
        .take(if is_one_overload { 1 } else { usize::MAX });
    let entries: Vec<String> = overloads
        .map(|overload| model.entry(&draft.name, overload, &kept))
        .collect();
    if entries.is_empty() {
        return Err("nothing is known to write about it".into());
    }
    Ok(Edit {
        range: model.row.range.clone(),
        text: model.in_place(&entries.join("\n")),
    })
}

pub fn add(spec: &Spec, place: Position<'_>, draft: &Draft) -> Result<Edit, String> {
    let model = ModelRow::of(spec, place.neighbour())?;
    let bare = [DraftOverload::default()];
    let overloads = if draft.overloads.is_empty() {
        &bare[..]
    } else {
        &draft.overloads
    };
    let entries: Vec<String> = overloads
        .iter()
        .map(|overload| model.entry(&draft.name, overload, &[]))
        .collect();
    let (at, rows) = match place {
        Position::Before(next) => (next.range.start, entries.join("\n") + "\n"),
        Position::After(previous) if model.table.is_flattened => {
            (previous.range.end, format!("\n{}", entries.join("\n")))
        }
        Position::After(previous) => (
            line_end(model.text, previous.range.end),
            format!("\n{}", entries.join("\n")),
        ),
    };
    Ok(Edit {
        range: at..at,
        text: model.in_place(&rows),
    })
}

/// The row whose pipes and padding new rows copy.
struct ModelRow<'a> {
    text: &'a str,
    table: &'a EntryTable,
    row: Row,
}

impl<'a> ModelRow<'a> {
    fn of(spec: &'a Spec, entry: &Entry) -> Result<Self, String> {
        let text = spec.source.text.as_str();
        let table = table_of(spec, entry).ok_or("the entry is in no table")?;
        let end = entry.range.end.min(line_end(text, entry.range.start));
        Ok(Self {
            text,
            table,
            row: Row::cut(text, entry.range.start..end, true),
        })
    }

    fn in_place(&self, rows: &str) -> String {
        if self.table.is_flattened {
            rows.replace('\n', " ")
        } else {
            Margin::at(self.text, self.row.range.start).continuing(rows)
        }
    }

    /// The rows of one overload. `kept` has the cells that are not to be written afresh.
    fn entry(&self, name: &str, overload: &DraftOverload, kept: &[Option<&str>]) -> String {
        let columns = &self.table.columns;
        let in_columns = if columns.hold_examples() {
            &overload.examples[..]
        } else {
            &[]
        };
        let is_kept = |kind| {
            columns
                .position(kind)
                .is_some_and(|index| kept.get(index).is_some_and(Option::is_some))
        };
        let mut examples = in_columns.iter();
        let first_example = if is_kept(Column::Code) {
            None
        } else {
            examples.next()
        };
        let mut first: Vec<String> = (columns.kinds().iter().enumerate())
            .map(|(index, &kind)| match kept.get(index) {
                Some(Some(cell)) => (*cell).to_owned(),
                _ => self.cell(kind, name, overload) + &example_cell(kind, first_example),
            })
            .collect();
        let further: String = examples
            .map(|example| {
                let cells: Vec<String> = columns
                    .kinds()
                    .iter()
                    .map(|&kind| example_cell(kind, Some(example)))
                    .collect();
                format!("\n{}", self.joined(&cells, true))
            })
            .collect();

        let marked = columns
            .position(Column::Description)
            .or(columns.position(Column::Word))
            .unwrap_or(0);
        let mark = generated_mark(&(self.joined(&first, false) + &further));
        first[marked] = format!("{} {mark}", first[marked]).trim_start().to_owned();
        self.joined(&first, false) + &further
    }

    fn cell(&self, kind: Column, name: &str, overload: &DraftOverload) -> String {
        let columns = &self.table.columns;
        match kind {
            Column::Word => {
                let model = columns
                    .position(kind)
                    .and_then(|index| self.row.cells.get(index));
                let before = model
                    .and_then(|cell| self.text[cell.clone()].trim().split_once('`'))
                    .map_or("", |(before, _)| before);
                let has_types = columns.has(Column::Types) || columns.has(Column::Effect);
                let prefix: String = match before {
                    _ if before.ends_with(':') => before.to_owned(),
                    _ if has_types || !self.table.is_flattened && before.is_empty() => {
                        String::new()
                    }
                    _ => overload
                        .operands()
                        .flat_map(|operand| [operand, ' '])
                        .collect(),
                };
                prefix + &cell::code(name)
            }
            Column::Types => overload.takes.join(" "),
            Column::Effect => overload
                .sides()
                .map_or_else(String::new, |(takes, leaves)| {
                    cell::code(format!("{takes} → {leaves}").trim())
                }),
            Column::PseudoCode if !columns.has(Column::Effect) => {
                (overload.formulas.as_ref().filter(|it| !it.is_empty()))
                    .map_or_else(String::new, |it| cell::code(&it.join(", ")))
            }
            Column::Description if columns.hold_examples() => {
                overload.sentence.clone().unwrap_or_default()
            }
            Column::Description => {
                let in_a_line = overload.examples.iter().filter_map(|(code, result)| {
                    let result = cell::result_text(result, false);
                    (is_expression(code) && !result.is_empty())
                        .then(|| format!("{} → {}", cell::code(code), cell::code(&result)))
                });
                let examples = Vec::from_iter(in_a_line.map(|it| format!("e.g. {it}"))).join("; ");
                format!(
                    "{} {examples}",
                    overload.sentence.as_deref().unwrap_or_default()
                )
                .trim()
                .to_owned()
            }
            _ => String::new(),
        }
    }

    /// A row of `cells`. One that starts with an empty cell needs its first pipe.
    fn joined(&self, cells: &[String], starts_empty: bool) -> String {
        let has_outer_pipes = self.text[self.row.range.clone()].starts_with('|');
        let padded = cells.iter().enumerate().map(|(index, content)| {
            let model = self
                .row
                .cells
                .get(index)
                .map_or(" ", |cell| &self.text[cell.clone()]);
            let lead = if model.starts_with(' ') && (!model.trim().is_empty() || has_outer_pipes) {
                " "
            } else {
                ""
            };
            let tab = if model.ends_with('\t') { "\t" } else { " " };
            let width = model.chars().count().saturating_sub(lead.len() + 1);
            let is_aligned = model.ends_with("  ") || model.ends_with(" \t");
            format!(
                "{lead}{content:0$}{tab}",
                if is_aligned { width } else { 0 }
            )
        });
        let row = padded.collect::<Vec<_>>().join("|");
        if has_outer_pipes || starts_empty {
            format!("|{row}|")
        } else {
            row.trim().to_owned()
        }
    }
}

fn example_cell(kind: Column, example: Option<&(String, Expected)>) -> String {
    match (kind, example) {
        (Column::Code, Some((code, _))) => cell::code(code),
        (Column::Result, Some((_, result))) => cell::code(&cell::result_text(result, false)),
        _ => String::new(),
    }
}
