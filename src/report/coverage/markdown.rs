//! Coverage for a pull request: the totals, and each language's gaps folded away.

use std::io::{self, Write};

use super::{finding, proposals, table};
use crate::coverage::{Language, Row};
use crate::report::markup::{code_cell, words};
use crate::report::text::{counted, one_line};

/// Gaps listed for one language, since hosts limit the size of a comment.
const GAPS: usize = 100;
/// Characters shown of a piece of code or a result.
const WIDTH: usize = 80;

pub fn write(out: &mut dyn Write, languages: &[Language]) -> io::Result<()> {
    writeln!(out, "## Spec coverage\n")?;
    for (index, row) in table(languages).iter().enumerate() {
        let cells: Vec<String> = row.iter().map(|cell| words(cell)).collect();
        writeln!(out, "| {} |", cells.join(" | "))?;
        if index == 0 {
            writeln!(out, "| --- |{}", " ---: |".repeat(cells.len() - 1))?;
        }
    }
    languages.iter().try_for_each(|it| write_language(out, it))
}

fn write_language(out: &mut dyn Write, language: &Language) -> io::Result<()> {
    let gaps = language.gaps();
    if !gaps.is_empty() || !language.unknown.is_empty() {
        writeln!(out, "\n### {}", words(&language.name))?;
    }
    for sentence in &language.unknown {
        writeln!(out, "\n{sentence}")?;
    }
    if gaps.is_empty() {
        return Ok(());
    }
    let summary = counted(gaps.len(), "gap");
    writeln!(out, "\n<details><summary>{summary}</summary>\n")?;
    writeln!(out, "| state | builtin | place | finding |")?;
    writeln!(out, "| --- | --- | --- | --- |")?;
    for (_, row) in gaps.iter().take(GAPS) {
        writeln!(out, "| {} |", cells(row).join(" | "))?;
    }
    if gaps.len() > GAPS {
        let more = counted(gaps.len() - GAPS, "more gap");
        writeln!(out, "\nThe other formats list {more}.")?;
    }
    writeln!(out, "\n</details>")
}

fn cells(row: &Row) -> [String; 4] {
    let short = |text: &str| code_cell(&one_line(text, WIDTH));
    let operands = words(row.operands.as_deref().unwrap_or_default());
    let builtin = format!("{} {operands}", short(&row.name));
    let place = row.place.as_ref().map(ToString::to_string);
    let mut finding = finding(row);
    for proposal in proposals(row) {
        let (code, result) = (short(proposal.code), short(&proposal.result));
        let result = if result.is_empty() {
            "nothing"
        } else {
            &result
        };
        finding += &format!(
            "<br>add {code} → {result} (catches: {})",
            proposal.mutations
        );
    }
    [
        row.state().name().to_owned(),
        builtin.trim_end().to_owned(),
        words(&place.unwrap_or_default()),
        finding,
    ]
}
