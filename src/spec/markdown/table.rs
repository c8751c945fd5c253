//! Cuts table rows into cells as their authors meant, which is not always as GitHub does.

use std::collections::HashMap;
use std::ops::Range;

use super::super::text::{line_end, line_ranges, trimmed};

pub struct Table {
    pub range: Range<usize>,
    pub header: Row,
    pub rows: Vec<Row>,
    /// Its line breaks were lost, so that it is all on one line.
    pub is_flattened: bool,
}

#[derive(Default)]
pub struct Row {
    pub range: Range<usize>,
    /// From pipe to pipe, padding included.
    pub cells: Vec<Range<usize>>,
}

impl Table {
    pub(super) fn new(range: Range<usize>) -> Self {
        Self {
            range,
            header: Row::default(),
            rows: Vec::new(),
            is_flattened: false,
        }
    }

    /// Takes the header, and after it each row.
    pub(super) fn push_row(&mut self, text: &str, range: Range<usize>) {
        let range = trimmed(text, range.start..line_end(text, range.start));
        let mut row = Row::cut(text, range.clone(), true);
        let columns = self.header.cells.len();
        if columns == 0 {
            self.header = row;
            return;
        }
        if row.cells.len() < columns {
            // Stray backticks in two cells look like one span.
            let strict = Row::cut(text, range, false);
            if strict.cells.len() == columns && row.has_span_across_padding(text) {
                row = strict;
            }
        } else if row.cells.len() > columns {
            row.rejoin(text, &self.header);
        }
        self.rows.push(row);
    }

    /// The table in a paragraph that the parser did not take for one: it follows prose without a
    /// blank line, its delimiter row is of another width, or its line breaks were lost.
    pub fn hidden_in(text: &str, paragraph: Range<usize>) -> Option<Self> {
        if !text[paragraph.clone()].contains('|') {
            return None;
        }
        let content = |line: Range<usize>| {
            line.end
                - text[line.clone()]
                    .trim_start_matches([' ', '\t', '>'])
                    .len()..line.end
        };
        let lines: Vec<_> = line_ranges(text, paragraph.clone()).map(content).collect();
        let Some(delimiter) = (1..lines.len()).find(|&n| is_delimiter_row(&text[lines[n].clone()]))
        else {
            return Self::flattened(text, paragraph);
        };
        let mut table = Self::new(lines[delimiter - 1].start..paragraph.end);
        for line in [&lines[delimiter - 1]]
            .into_iter()
            .chain(&lines[delimiter + 1..])
        {
            table.push_row(text, line.clone());
        }
        Some(table)
    }

    fn flattened(text: &str, paragraph: Range<usize>) -> Option<Self> {
        let delimiter = flattened_delimiter(text, paragraph.clone())?;
        let columns = Row::cut(text, delimiter.clone(), false).cells.len();
        let header = Row::cut(text, paragraph.start..delimiter.start, true).cells;
        let body = Row::cut(text, trimmed(text, delimiter.end..paragraph.end), true).cells;
        let mut header = header.get(header.len().checked_sub(columns)?..)?.to_vec();
        if columns < 2 || body.len() < columns {
            return None;
        }
        let rows = if text[delimiter].starts_with('|') {
            // Between the last pipe of a row and the first of the next is a cell of nothing.
            body.chunks(columns + 1)
                .map(|cells| cells[..columns.min(cells.len())].to_vec())
                .collect()
        } else {
            let title = text[header[0].clone()].trim_end();
            header[0].start += title.rfind(char::is_whitespace).unwrap_or(0);
            rows_without_outer_pipes(text, &body, columns)
        };
        let row = |cells: Vec<Range<usize>>| Row {
            range: trimmed(text, cells[0].start..cells[cells.len() - 1].end),
            cells,
        };
        Some(Self {
            range: paragraph,
            header: row(header),
            rows: rows.into_iter().map(row).collect(),
            is_flattened: true,
        })
    }
}

pub(super) fn is_delimiter_row(line: &str) -> bool {
    line.chars()
        .all(|c| matches!(c, '|' | '-' | ':') || c.is_whitespace())
        && line.contains('|')
        && line.contains('-')
}

/// The delimiter row in the middle of a line.
fn flattened_delimiter(text: &str, paragraph: Range<usize>) -> Option<Range<usize>> {
    let line = &text[paragraph.clone()];
    let is_part = |c: char| matches!(c, '|' | '-' | ':') || c.is_whitespace();
    let seam = ["--|", "-- |", "--\u{a0}|", "-:|", "-: |"]
        .iter()
        .filter_map(|seam| line.find(seam))
        .min()?;
    let start = line[..seam].trim_end_matches(is_part).len();
    let end = line.len() - line[seam..].trim_start_matches(is_part).len();
    let run = &line[start..end];
    let (mut first, mut last) = (run.find(['-', ':'])?, run.rfind(['-', ':'])?);
    if let (Some(opening), Some(closing)) = (run[..first].rfind('|'), run[last..].find('|')) {
        (first, last) = (opening, last + closing);
    }
    Some(paragraph.start + start + first..paragraph.start + start + last + 1)
}

/// Splits a one-line table without outer pipes into rows. The last cell of each row has run into
/// the first cell of the next, which is a code span after the short names of its operands.
fn rows_without_outer_pipes(
    text: &str,
    cells: &[Range<usize>],
    columns: usize,
) -> Vec<Vec<Range<usize>>> {
    let mut rows = vec![Vec::new()];
    for (index, cell) in cells.iter().enumerate() {
        let Some(row) = rows.last_mut() else { break };
        if row.len() + 1 < columns || index + 1 == cells.len() {
            row.push(cell.clone());
        } else {
            let seam = cell.start + next_row_start(&text[cell.clone()]);
            row.push(cell.start..seam);
            rows.push(Vec::from_iter(Some(seam..cell.end)));
        }
    }
    rows
}

fn next_row_start(cells: &str) -> usize {
    let without_word = |text: &str| {
        text.trim_end()
            .trim_end_matches(|c: char| !c.is_whitespace())
            .len()
    };
    let is_operand = |word: &str| {
        let name = word
            .trim_matches(['[', ']', '.', '…'])
            .trim_end_matches(|c: char| c.is_ascii_digit());
        name.len() == 1 && name.starts_with(|c: char| c.is_ascii_lowercase())
    };
    let mut start = without_word(cells);
    while is_operand(cells[without_word(&cells[..start])..start].trim_end()) {
        start = without_word(&cells[..start]);
    }
    start
}

impl Row {
    /// Cuts at each pipe that is not escaped and, if `keeps_spans`, is not in a code span or
    /// comment.
    pub fn cut(text: &str, range: Range<usize>, keeps_spans: bool) -> Self {
        let line = &text[range.clone()];
        let bytes = line.as_bytes();
        let mut spans = SpanEnds::new(line);
        let mut cells = Vec::new();
        let mut start = usize::from(line.starts_with('|'));
        let mut at = start;
        while at < bytes.len() {
            at = match bytes[at] {
                b'\\' if matches!(bytes.get(at + 1), Some(b'|' | b'`')) => at + 2,
                b'\\' if bytes.get(at + 1) == Some(&b'\\') && bytes.get(at + 2) != Some(&b'|') => {
                    at + 2
                }
                b'`' | b'<' if keeps_spans => spans.end(at),
                b'|' => {
                    cells.push(range.start + start..range.start + at);
                    start = at + 1;
                    start
                }
                _ => at + 1,
            };
        }
        if !line[start..].trim().is_empty() || cells.is_empty() {
            cells.push(range.start + start..range.end);
        }
        Self { range, cells }
    }

    /// Whether some cell contains a pipe and is not wrapped in backticks, which suggests that two
    /// cells were joined by mistake.
    fn has_span_across_padding(&self, text: &str) -> bool {
        self.cells
            .iter()
            .map(|cell| text[cell.clone()].trim())
            .any(|cell| cell.contains('|') && !(cell.starts_with('`') && cell.ends_with('`')))
    }

    /// Mends a row with too many cells, where a pipe that is spaced unlike the header's is an
    /// operator in a formula.
    fn rejoin(&mut self, text: &str, header: &Row) {
        let is_spaced =
            |pipe: usize| text[..pipe].ends_with(' ') && text[pipe + 1..].starts_with(' ');
        let is_tight = |pipe: usize| !text[..pipe].ends_with(char::is_whitespace);
        let seams = || header.cells[1..].iter().map(|cell| cell.start - 1);
        let (some_spaced, some_tight) = (seams().any(is_spaced), seams().any(is_tight));
        let mut cells: Vec<Range<usize>> = Vec::new();
        let mut excess = self.cells.len() - header.cells.len();
        for cell in self.cells.drain(..) {
            let is_stray =
                |pipe| (is_spaced(pipe) && !some_spaced) || (is_tight(pipe) && !some_tight);
            match cells.last_mut() {
                Some(last) if excess > 0 && is_stray(last.end) => {
                    last.end = cell.end;
                    excess -= 1;
                }
                _ => cells.push(cell),
            }
        }
        self.cells = cells;
    }
}

/// Finds where the code spans, code elements and comments of a line end. It remembers what has no
/// end, so that a line is searched in linear time.
struct SpanEnds<'a> {
    line: &'a str,
    /// The start of the last run of backticks of each length, once a search has failed.
    last_runs: Option<HashMap<usize, usize>>,
    missing_closers: Vec<&'static str>,
}

impl<'a> SpanEnds<'a> {
    fn new(line: &'a str) -> Self {
        Self {
            line,
            last_runs: None,
            missing_closers: Vec::new(),
        }
    }

    /// The end of what starts at `start`, or of its opening if nothing closes it.
    fn end(&mut self, start: usize) -> usize {
        let rest = &self.line[start..];
        if rest.starts_with('`') {
            return self.code_span_end(start);
        }
        for (opener, closer) in [("<!--", "-->"), ("<code>", "</code>"), ("<pre>", "</pre>")] {
            if rest.starts_with(opener) && !self.missing_closers.contains(&closer) {
                match rest.find(closer) {
                    Some(offset) => return start + offset + closer.len(),
                    None => self.missing_closers.push(closer),
                }
            }
        }
        start + 1
    }

    fn code_span_end(&mut self, start: usize) -> usize {
        let mut runs = backtick_runs(self.line, start);
        let Some(opening) = runs.next() else {
            return start + 1;
        };
        let last = self
            .last_runs
            .as_ref()
            .map(|last| last.get(&opening.len()).copied());
        if last.is_none_or(|last| last > Some(start))
            && let Some(closing) = runs.find(|run| run.len() == opening.len())
        {
            return closing.end;
        }
        self.last_runs.get_or_insert_with(|| {
            backtick_runs(self.line, start)
                .map(|run| (run.len(), run.start))
                .collect()
        });
        opening.end
    }
}

fn backtick_runs(line: &str, mut from: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = from
            + line.as_bytes()[from..]
                .iter()
                .position(|&byte| byte == b'`')?;
        from = line.len() - line[start..].trim_start_matches('`').len();
        Some(start..from)
    })
}
