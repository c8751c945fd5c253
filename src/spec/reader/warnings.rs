//! Points out what looks like an example and was not read as one.

use std::ops::Range;

use super::Reader;
use crate::spec::columns::{Column, Columns};
use crate::spec::markdown::{Block, CodeBlock, CodeLine, Table};
use crate::spec::notation::{self, Found};
use crate::spec::rule::{Action, Rule};
use crate::spec::text::{line_end, line_ranges, line_start, strip_arrow};
use crate::spec::{Example, Source};

#[cfg(test)]
pub const RULES: &[&Rule] = &[
    &SKIPPED_FENCE,
    &HIDDEN_SESSION,
    &STRAY_PROMPT,
    &PROMPT_WITHOUT_SPACE,
    &RESULT_WITHOUT_CODE,
    &RESULT_WITHOUT_STATEMENT,
    &ROWS_WITHOUT_HEADER,
    &ROW_WITHOUT_CODE,
    &ROW_WITH_SPARE_CELLS,
    &INTERRUPTED_HTML_TABLE,
    &UNKNOWN_HEADER,
    &UNREADABLE_MARK,
    &GUESSED_ENCODING,
];

pub static SKIPPED_FENCE: Rule = Rule {
    name: "skipped-fence",
    action: Action::PassOver,
    description: "The fence's info string has a word such as `ignore` or `no_run`, so its \
        examples are skipped.",
    remedy: "To have them run, remove that word.",
    takes: "```python,ignore\n>>> 1\n```",
    refuses: "```python\n>>> 1\n```",
};

static HIDDEN_SESSION: Rule = Rule {
    name: "hidden-session",
    action: Action::PassOver,
    description: "The session is inside an HTML comment, which readers do not see.",
    remedy: "To have it run, move it out of the comment.",
    takes: "<!--\n>>> 1\n-->",
    refuses: "<!-- A note. -->",
};

static STRAY_PROMPT: Rule = Rule {
    name: "stray-prompt",
    action: Action::Warn,
    description: "this looks like an example, but is not in a code block; fence it, or put a \
        blank line above it and indent it by four spaces",
    remedy: "",
    takes: ">>> some words",
    refuses: "```\n>>> some words\n```",
};

static PROMPT_WITHOUT_SPACE: Rule = Rule {
    name: "prompt-without-space",
    action: Action::Warn,
    description: "this looks like an example, but has no space after its `>>>`",
    remedy: "",
    takes: "```\n>>>1\n1\n```",
    refuses: "```\n>>> 1\n1\n```",
};

static RESULT_WITHOUT_CODE: Rule = Rule {
    name: "result-without-code",
    action: Action::Warn,
    description: "this looks like a result, but there is no code above it in its block",
    remedy: "",
    takes: "```\n-> 3\n```",
    refuses: "```\n1 2 +\n-> 3\n```",
};

static RESULT_WITHOUT_STATEMENT: Rule = Rule {
    name: "result-without-statement",
    action: Action::Warn,
    description: "this looks like a result, but no whole statement ends beside it or directly \
        above it",
    remedy: "",
    takes: "```js\ng(2, // => 2\n  3)\n```",
    refuses: "```js\ng(2, 3) // => 2\n```",
};

static ROWS_WITHOUT_HEADER: Rule = Rule {
    name: "rows-without-header",
    action: Action::Warn,
    description: "this looks like a table, but has no header with a row of dashes directly \
        above it",
    remedy: "",
    takes: "| Code | Result |\n| `1` | `1` |",
    refuses: "Code | Result\n-|-\n`1` | `1`",
};

pub static ROW_WITHOUT_CODE: Rule = Rule {
    name: "row-without-code",
    action: Action::Warn,
    description: "this row has a result, but no code",
    remedy: "",
    takes: "| Code | Result |\n|-|-|\n| | `1` |",
    refuses: "Code | Result\n-|-\n`1` | `1`",
};

pub static ROW_WITH_SPARE_CELLS: Rule = Rule {
    name: "row-with-spare-cells",
    action: Action::Warn,
    description: "this row has more cells than the header; write a pipe in a cell as `\\|`",
    remedy: "",
    takes: "Code | Result\n-|-\na | b | c",
    refuses: "Code | Result\n-|-\n`1` | `1`",
};

pub static INTERRUPTED_HTML_TABLE: Rule = Rule {
    name: "interrupted-html-table",
    action: Action::Warn,
    description: "this looks like a table of examples, but is read only up to its first blank \
        line or inner table",
    remedy: "",
    takes: "<table><tr><th>Code</th><th>Result</th></tr>\n<tr><td>1</td><td>1</td></tr>\n\n\
        </table>",
    refuses: "<table><tr><th>Code</th><th>Result</th></tr>\n<tr><td>1</td><td>1</td></tr>\n\
        </table>",
};

static UNKNOWN_HEADER: Rule = Rule {
    name: "unknown-header",
    action: Action::Warn,
    description: "this looks like a table of examples, but lacks the header Code or Result",
    remedy: "",
    takes: "Code | Reslut\n-|-\n`1` | `1`",
    refuses: "Code | Result\n-|-\n`1` | `1`",
};

pub static UNREADABLE_MARK: Rule = Rule {
    name: "unreadable-mark",
    action: Action::Warn,
    description: "this mark has an unknown key or scope, or a value that does not suit its \
        key",
    remedy: "",
    takes: "<!-- stackspec: skpi -->",
    refuses: "<!-- stackspec: skip -->",
};

static GUESSED_ENCODING: Rule = Rule {
    name: "guessed-encoding",
    action: Action::Warn,
    description: "this example is not UTF-8, and may have been read in the wrong encoding",
    remedy: "",
    takes: "é\n\n    >>> �",
    refuses: "é\n\n    >>> 1",
};

impl Reader<'_> {
    /// `>>>` outside a code block, where Markdown takes it for prose or for three block quotes.
    pub(super) fn warn_of_stray_prompts(&mut self, blocks: &[Block<'_>]) {
        for block in blocks {
            let range = block.range();
            let start = line_start(self.text, range.start);
            if matches!(block, Block::Code(_) | Block::Table(_)) {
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
            match stray {
                Some(line) if self.text[range.start..].starts_with("<!--") => {
                    self.near_misses.add(&HIDDEN_SESSION, line.start)
                }
                Some(line) if !is_read(&line) => self.warn(&STRAY_PROMPT, line),
                _ => {}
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
            .filter(|_| !self.is_quoted(block))
        {
            self.warn(&PROMPT_WITHOUT_SPACE, line.range());
        }
    }

    pub(super) fn warn_of_lone_result(&mut self, block: &CodeBlock<'_>) {
        // Falderal's pragmas start with an arrow too, and are indented.
        if let ([line], Some(_)) = (block.content(), &block.fence)
            && strip_arrow(line.text).is_some_and(|result| result.starts_with(' '))
            && !self.is_quoted(block)
        {
            self.warn(&RESULT_WITHOUT_CODE, line.range());
        }
    }

    pub(super) fn warn_of_unread_comment(&mut self, block: &CodeBlock<'_>, found: &[Found]) {
        if let Some(comment) = notation::unread_result(block, found, &self.options.dialects) {
            self.warn(&RESULT_WITHOUT_STATEMENT, comment);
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
                &ROWS_WITHOUT_HEADER,
                paragraph.start..line_end(self.text, paragraph.start),
            );
        }
    }

    /// Warns of a table that has a Code or a Result column, and beside it a header that is not
    /// known.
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
            self.warn_that(&UNKNOWN_HEADER, table.header.range.clone(), message);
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
            self.warn_that(
                &GUESSED_ENCODING,
                start..line_end(self.text, start),
                message,
            );
        }
    }
}
