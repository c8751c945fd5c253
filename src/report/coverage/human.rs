//! Coverage for a terminal: the gaps, and then the totals.

use std::io::{self, Write};

use super::{finding, proposals, table};
use crate::coverage::{Language, Row, State};
use crate::report::text::{Palette, one_line};

/// Characters shown of a name, a piece of code or a result.
const WIDTH: usize = 120;

pub fn write(out: &mut dyn Write, languages: &[Language], palette: Palette) -> io::Result<()> {
    for language in languages {
        let gaps = language.gaps();
        if gaps.is_empty() && language.unknown.is_empty() {
            continue;
        }
        writeln!(out, "{}", palette.bold(&one_line(&language.name, WIDTH)))?;
        for (_, row) in gaps {
            write_gap(out, row, palette)?;
        }
        for sentence in &language.unknown {
            writeln!(out, "  {} {sentence}", palette.bold("note:"))?;
        }
        writeln!(out)?;
    }
    write_totals(out, languages, palette)
}

fn write_gap(out: &mut dyn Write, row: &Row, palette: Palette) -> io::Result<()> {
    let state = format!("{:13}", row.state().name());
    let state = match row.state() {
        State::Weak | State::Unexecuted => palette.yellow(&state),
        _ => palette.red(&state),
    };
    let place = row.place.as_ref().map(|place| format!("{place}: "));
    let place = one_line(&place.unwrap_or_default(), usize::MAX);
    let name = palette.bold(&format!("`{}`", one_line(&row.name, WIDTH)));
    let operands = row.operands.as_deref().filter(|it| !it.is_empty());
    let operands = operands.map_or_else(String::new, |it| format!(" ({})", one_line(it, WIDTH)));
    writeln!(out, "  {state} {place}{name}{operands}: {}", finding(row))?;
    for proposal in proposals(row) {
        let caught = palette.dim(&format!("(catches: {})", proposal.mutations));
        let code = one_line(proposal.code, WIDTH);
        let result = match &*proposal.result {
            "" => "(nothing)".to_owned(),
            result => one_line(result, WIDTH),
        };
        let (add, arrow) = (palette.dim("add"), palette.dim("→"));
        writeln!(out, "{:18}{add} {code} {arrow} {result}  {caught}", "")?;
    }
    Ok(())
}

fn write_totals(out: &mut dyn Write, languages: &[Language], palette: Palette) -> io::Result<()> {
    let mut rows = table(languages);
    for cell in rows.iter_mut().flatten() {
        *cell = one_line(cell, WIDTH / 3);
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    for (index, row) in rows.iter().enumerate() {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let width = width(column).unwrap_or_default();
            match column {
                0 => format!("{cell:<width$}"),
                _ => format!("{cell:>width$}"),
            }
        });
        let line = cells.collect::<Vec<_>>().join("  ");
        let line = if index == 0 {
            palette.bold(&line)
        } else {
            line
        };
        writeln!(out, "{line}")?;
    }
    Ok(())
}
