//! The ways in which documents write examples, a file for each.

mod arrow;
mod bare_pair;
mod comment;
mod continuation;
mod custom;
mod falderal;
mod forth;
mod grid;
mod habit;
mod indented;
pub mod inline;
mod installation;
mod output_fence;
mod prompt;
mod session;
mod stated;
mod statement;
mod syntax;
pub mod table;
pub mod unfenced;
mod value;

use std::ops::Range;

pub use comment::unread_result;
pub use habit::habit;
pub use value::is_bare_result;

use super::markdown::{Block, CodeBlock};
use super::text::is_among;
use super::{Expected, Notation, ReadOptions};
use prompt::{Prompt, PromptKind};

/// The notations of code blocks. The first that finds examples in a block has it to itself.
const BLOCK_NOTATIONS: [fn(&BlockInContext<'_>) -> Vec<Found>; 9] = [
    custom::read,
    falderal::read,
    session::read,
    indented::read,
    grid::read,
    arrow::read,
    comment::read,
    forth::read,
    output_fence::read,
];

/// Fences that quote a document instead of making claims of their own.
const QUOTING_LANGUAGES: &str = "markdown md mdx gfm myst commonmark rst restructuredtext asciidoc \
    adoc diff patch mermaid dot graphviz plantuml math latex tex";

/// A code block and its surroundings.
pub struct BlockInContext<'a> {
    pub block: &'a CodeBlock<'a>,
    /// The rest of the document.
    pub following: &'a [Block<'a>],
    pub options: &'a ReadOptions,
    /// A prompt that is peculiar to this document.
    pub habit: Option<&'a str>,
}

/// An example, before it has a place among the entries. The fields are those of `Example`.
#[derive(Default)]
pub struct Found {
    pub range: Range<usize>,
    pub result_range: Range<usize>,
    pub code: String,
    pub expected: Expected,
    pub notation: Notation,
    pub operands: Vec<String>,
    pub prompt: Option<String>,
    pub setup: Option<String>,
    pub is_nested: bool,
    pub stdin: Option<String>,
    pub raises: bool,
    /// It is a step of installing something, and shows nothing that could be checked.
    pub installs: bool,
    /// It goes on in the state that the example before it left.
    pub continues: bool,
    pub place: ResultPlace,
}

/// How another result is written in the place of an example's own.
#[derive(Clone, Debug, Default)]
pub enum ResultPlace {
    /// On lines of its own, indented like the text at this offset.
    Lines { margin: usize },
    /// After a marker. Further lines are indented like the text at `margin`, and start with the
    /// text of `repeat`.
    Marked { margin: usize, repeat: Range<usize> },
    /// In a comment with no arrow, which needs one unless the result is plainly a value.
    BareComment { margin: usize, marker: Range<usize> },
    /// In a table cell, which with its padding is at `padded`.
    Cell {
        padded: Range<usize>,
        /// It is padded to the width of its column.
        is_aligned: bool,
        /// Its column is for printed text.
        is_output: bool,
    },
    /// In a cell that the row is too short to have, after so many more pipes.
    MissingCell { pipes: usize },
    /// As the text of an HTML element.
    Html,
    /// In a code span in a table.
    SpanInCell,
    #[default]
    Span,
}

/// The examples in a code block.
pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    if is_quoted(context.block) {
        return Vec::new();
    }
    let mut found = BLOCK_NOTATIONS.iter().map(|read| read(context));
    let mut found = found
        .find(|examples| !examples.is_empty())
        .unwrap_or_default();
    let installs = installation::is_all(&found);
    for example in &mut found {
        example.installs = installs;
        trim_lines(&mut example.code);
        if let Expected::Result(text) = &mut example.expected {
            trim_lines(text);
        }
    }
    found
}

/// Editors add and strip the spaces at the ends of lines, so only a long string can mean them.
fn trim_lines(text: &mut String) {
    let is_padded = |line: &[u8]| matches!(line.last(), Some(b' ' | b'\t' | 0xa0));
    if text.as_bytes().split(|&byte| byte == b'\n').any(is_padded)
        && !text.contains("\"\"\"")
        && !text.contains("'''")
    {
        *text = text
            .split('\n')
            .map(str::trim_end)
            .collect::<Vec<_>>()
            .join("\n");
    }
}

/// Whether a block shows a document: its fence says so, or it has a fence inside before any prompt.
pub fn is_quoted(block: &CodeBlock<'_>) -> bool {
    let mut before_prompt = block.lines.iter().take_while(|&&line| {
        Prompt::on(line, None).is_none_or(|prompt| prompt.kind == PromptKind::Symbol)
    });
    let is_fence = |line: &str| {
        ["```", "~~~"].iter().any(|run| {
            line.strip_prefix(run)
                .is_some_and(|info| !info.contains(" `"))
        })
    };
    is_among(&block.language, QUOTING_LANGUAGES)
        || before_prompt
            .any(|line| is_fence(line.text.trim()) && line.text.contains(char::is_alphabetic))
}

impl Expected {
    fn from_text(text: String) -> Self {
        if text.is_empty() {
            Self::Nothing
        } else {
            Self::Result(text)
        }
    }
}
