//! Writes results and entries back into a document, in the notation that it uses.

mod cell;
mod entry;
mod heading;
mod results;
mod row;

use std::ops::Range;

use super::columns::Columns;
use super::markdown::Fence;
use super::notation::{DOCTEST_PROMPT, ResultPlace};
use super::text::{line_end, line_start};
use super::{Edit, Spec};

/// What the reader learned about a document that only writing needs.
#[derive(Debug)]
pub struct Sites {
    /// One for each example.
    pub writings: Vec<Writing>,
    /// Those of the blocks that hold results, in order.
    pub fences: Vec<Fence>,
    pub entry_tables: Vec<EntryTable>,
}

/// How one example is written.
#[derive(Debug)]
pub struct Writing {
    pub place: ResultPlace,
    pub prompt: Option<String>,
}

/// A table whose rows are entries.
#[derive(Debug)]
pub struct EntryTable {
    pub range: Range<usize>,
    pub columns: Columns,
    pub is_flattened: bool,
}

impl Spec {
    /// The text after `edits`. Edits that are equal count once; others must not overlap.
    /// Insertions at the same place keep their order.
    pub fn edited(&self, edits: &[Edit]) -> String {
        let text = &self.source.text;
        let mut edited = String::with_capacity(text.len());
        let mut from = 0;
        for edit in in_order(edits) {
            edited += &text[from..edit.range.start];
            edited += &edit.text;
            from = edit.range.end;
        }
        edited + &text[from..]
    }
}

/// The edits by their place, without any that repeats or overlaps an earlier one.
fn in_order<'a>(edits: impl IntoIterator<Item = &'a Edit>) -> Vec<&'a Edit> {
    let mut edits: Vec<&Edit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|edit, earlier| edit == earlier || edit.range.start < earlier.range.end);
    edits
}

/// Starts new lines like an existing one: with its line end, and inside its lists and quotes.
struct Margin {
    line_end: &'static str,
    prefix: String,
}

impl Margin {
    /// For lines that are to start in the column of the text at `offset`.
    fn at(text: &str, offset: usize) -> Self {
        let start = line_start(text, offset);
        let prefix = text[start..offset]
            .chars()
            .map(|c| if c == '>' || c == '\t' { c } else { ' ' });
        let (before, after) = (&text[..start], &text[line_end(text, offset)..]);
        let line_end = match after {
            "" => ["\r\n", "\r"].into_iter().find(|end| before.ends_with(end)),
            _ => ["\r\n", "\r"]
                .into_iter()
                .find(|end| after.starts_with(end)),
        };
        Self {
            line_end: line_end.unwrap_or("\n"),
            prefix: prefix.collect(),
        }
    }

    /// Markdown drops one space after the `>` of a quote, so a line that starts with a space needs
    /// another.
    fn gap_before(&self, line: &str) -> &'static str {
        if self.prefix.ends_with('>') && line.starts_with(' ') {
            " "
        } else {
            ""
        }
    }

    /// `text`, to be put where a line has been started already.
    fn continuing(&self, text: &str) -> String {
        let mut lines = text.split('\n');
        let mut written = lines.next().unwrap_or_default().to_owned();
        for line in lines {
            let prefix = if line.is_empty() {
                self.prefix.trim_end()
            } else {
                &self.prefix
            };
            written.extend([self.line_end, prefix, self.gap_before(line), line]);
        }
        written
    }
}

/// `text` as far as a document can tell it from another: without trailing spaces and blank lines.
fn comparable(text: &str) -> Vec<&str> {
    let lines = text
        .lines()
        .map(str::trim_end)
        .map(|line| if line == BLANK_LINE { "" } else { line });
    let mut lines: Vec<&str> = lines.collect();
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}

/// doctest ends a result at a blank line, and has this stand for one.
pub const BLANK_LINE: &str = "<BLANKLINE>";

/// A result as the lines under `prompt`.
fn answer_lines(result: &str, prompt: Option<&str>) -> String {
    let result = result.replace("\r\n", "\n");
    if prompt != Some(DOCTEST_PROMPT) {
        return result.trim_end_matches('\n').to_owned();
    }
    let lines = result.lines().map(|line| {
        if line.trim().is_empty() {
            BLANK_LINE
        } else {
            line
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}
