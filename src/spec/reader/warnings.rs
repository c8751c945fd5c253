//! Points out what looks like an example and was not read as one.

use std::ops::Range;

use super::super::columns::{Column, Columns};
use super::super::markdown::{Block, CodeBlock, CodeLine, Table};
use super::super::notation::{self, Found};
use super::super::text::{line_end, line_ranges, line_start, strip_arrow};
use super::super::{Example, Source};
use super::Reader;

impl Reader<'_> {
    /// `>>>` outside a code block, where Markdown takes it for prose or for three block quotes.
    pub(super) fn warn_of_stray_prompts(&mut self, blocks: &[Block<'_>]) {
        for block in blocks {
            let range = block.range();
            let start = line_start(self.text, range.start);
            if matches!(block, Block::Code(_) | Block::Table(_))
                || self.text[range.start..].starts_with("<!--")
            {
                continue;
            }
            let stray = line_ranges(self.text, start..range.end).find(|line| {
                let line = self.text[line.clone()].trim_start();
                let line = line
                    .trim_start_matches("<pre>")
                    .trim_start_matches("<code>");
                line.starts_with(">>> ") || line.starts_with("&gt;&gt;&gt; ")
            });
            let is_read = |line: &Range<usize>| {
                let after = self
                    .examples
                    .partition_point(|example| example.range.end < line.start);
                self.examples
                    .get(after)
                    .is_some_and(|example| example.range.start < range.end)
            };
            if let Some(line) = stray.filter(|line| !is_read(line)) {
                self.warn(
                    line,
                    "this looks like an example, but is not in a code block; \
                     fence it, or put a blank line above it and indent it by four spaces",
                );
            }
        }
    }

    pub(super) fn warn_of_missing_space(&mut self, block: &CodeBlock<'_>) {
        let lacks_space = |line: &&CodeLine<'_>| {
            let code = line.text.trim().strip_prefix(">>>");
            code.is_some_and(|code| {
                code.starts_with(|c: char| c.is_alphanumeric() || "\"'`([{".contains(c))
            })
        };
        if let Some(line) = block
            .lines
            .iter()
            .find(lacks_space)
            .filter(|_| !notation::is_quoted(block))
        {
            self.warn(
                line.range(),
                "this looks like an example, but has no space after its `>>>`",
            );
        }
    }

    pub(super) fn warn_of_lone_result(&mut self, block: &CodeBlock<'_>) {
        // Falderal's pragmas start with an arrow too, and are indented.
        if let ([line], Some(_)) = (block.content(), &block.fence)
            && strip_arrow(line.text).is_some_and(|result| result.starts_with(' '))
            && !notation::is_quoted(block)
        {
            self.warn(
                line.range(),
                "this looks like a result, but there is no code above it in its block",
            );
        }
    }

    pub(super) fn warn_of_unread_comment(&mut self, block: &CodeBlock<'_>, found: &[Found]) {
        if let Some(comment) = notation::unread_result(block, found) {
            self.warn(
                comment,
                "this looks like a result, but no whole statement ends beside it or directly above it",
            );
        }
    }

    /// Rows that a blank line has cut off from their table, or that lack a delimiter row.
    pub(super) fn warn_of_stray_rows(&mut self, paragraph: Range<usize>) {
        let is_row = |line: &Range<usize>| {
            let line = self.text[line.clone()].trim();
            line.starts_with('|') && line.matches('|').count() > 2 && line.contains('`')
        };
        if self.text[paragraph.clone()].starts_with('|')
            && line_ranges(self.text, paragraph.clone()).any(|line| is_row(&line))
        {
            self.warn(
                paragraph.start..line_end(self.text, paragraph.start),
                "this looks like a table, but has no header with a row of dashes directly above it",
            );
        }
    }

    /// A table with half of what examples need, and a header that was not understood.
    pub(super) fn warn_of_unread_table(&mut self, table: &Table, columns: &Columns) {
        let is_code = |cell: &Range<usize>| self.text[cell.clone()].trim_start().starts_with('`');
        let is_all_code = table
            .rows
            .first()
            .is_some_and(|row| row.cells.iter().all(is_code));
        let missing = match columns.kinds() {
            [Column::Code, Column::Other] | [Column::Other, Column::Code] => "Result",
            [Column::Other, Column::Result | Column::Output] | [Column::Result, Column::Other] => {
                "Code"
            }
            _ => return,
        };
        if is_all_code {
            let message =
                format!("this looks like a table of examples, but no column is headed `{missing}`");
            self.warn(table.header.range.clone(), message);
        }
    }

    pub(super) fn warn_of_guessed_encoding(&mut self, source: &Source) {
        let doubt = |example: &Example| {
            Some((
                example.range.start,
                source.doubt_about(&self.text[example.range.clone()])?,
            ))
        };
        if let Some((start, encoding)) = self.examples.iter().find_map(doubt) {
            let message = format!(
                "this example is not UTF-8, and was read as {encoding}, which may be wrong; save the file as UTF-8"
            );
            self.warn(start..line_end(self.text, start), message);
        }
    }
}
