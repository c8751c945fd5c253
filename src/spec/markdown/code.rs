//! Code blocks, as lines with their offsets in the document.

use std::ops::Range;

use super::super::text::{line_end, line_ranges, line_start};
use crate::words::{is_among, words};

const MAX_LANGUAGE_BYTES: usize = 40;

pub struct CodeBlock<'a> {
    pub range: Range<usize>,
    pub fence: Option<Fence>,
    /// All that follows the opening fence.
    pub info: String,
    /// The word of `info` that names a language, in lower case; empty if there is none.
    pub language: String,
    /// Without the marks of the lists and quotes around the block.
    pub lines: Vec<CodeLine<'a>>,
    /// Where the text that has been taken so far ends.
    taken: usize,
}

/// The two runs of backticks or tildes.
#[derive(Clone, Debug)]
pub struct Fence {
    pub open: Range<usize>,
    pub close: Option<Range<usize>>,
    pub opening_line_end: usize,
    /// The end of the whole block.
    pub end: usize,
}

/// A line of a code block, or a part of one.
#[derive(Clone, Copy)]
pub struct CodeLine<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl<'a> CodeBlock<'a> {
    pub(super) fn indented(range: Range<usize>) -> Self {
        Self {
            taken: range.start,
            range,
            fence: None,
            info: String::new(),
            language: String::new(),
            lines: Vec::new(),
        }
    }

    /// A block made from lines that are not a Markdown code block. `None` if there are no lines.
    pub fn of_lines(lines: Vec<CodeLine<'a>>) -> Option<Self> {
        let range = lines.first()?.start..lines.last()?.end();
        Some(Self {
            lines,
            ..Self::indented(range)
        })
    }

    pub(super) fn fenced(text: &str, range: Range<usize>, info: &str) -> Self {
        let rest = &text[range.start..];
        let mark = if rest.starts_with('~') { '~' } else { '`' };
        let open = range.start..text.len() - rest.trim_start_matches(mark).len();
        let opening_line_end = line_end(text, range.start);
        Self {
            taken: opening_line_end,
            fence: Some(Fence {
                open,
                close: None,
                opening_line_end,
                end: range.end.max(opening_line_end),
            }),
            info: info.to_owned(),
            language: language(info),
            ..Self::indented(range)
        }
    }

    /// Takes in a stretch of content, which the parser may have cut just before a line end.
    pub(super) fn extend(&mut self, text: &'a str, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        let continues = !self.lines.is_empty() && !text[..self.taken].ends_with('\n');
        self.taken = range.end;
        let mut lines = line_ranges(text, range);
        if continues && let (Some(rest), Some(last)) = (lines.next(), self.lines.last_mut()) {
            last.text = text[last.start..rest.end].trim_end_matches('\r');
        }
        self.lines.extend(lines.map(|line| {
            // Of a blank line that ends in CRLF, the parser gives only the line feed.
            let start = line.start - usize::from(text[..line.start].ends_with('\r'));
            CodeLine {
                text: &text[line],
                start,
            }
        }));
    }

    pub(super) fn finish(&mut self, text: &str) {
        if let Some(fence) = &mut self.fence {
            let mark = char::from(text.as_bytes()[fence.open.start]);
            let start = text[..self.range.end].trim_end_matches(mark).len();
            if start < self.range.end && line_start(text, start) >= self.taken {
                fence.close = Some(start..self.range.end);
            }
        }
        if self.info.starts_with('{') {
            let options = self
                .lines
                .iter()
                .take_while(|line| is_directive_option(line.text));
            self.lines.drain(..options.count());
        }
    }

    /// If an indented block holds just one fenced block, reads it as that fenced block, as MDX and
    /// MkDocs do.
    pub(super) fn unwrap_fence(&mut self) {
        let is_fence = |line: &CodeLine<'_>| line.text.trim_start().starts_with("```");
        if let (None, [open, inside @ .., close]) = (&self.fence, self.content())
            && is_fence(open)
            && is_fence(close)
            && !inside.iter().any(is_fence)
        {
            let info = open.text.trim().trim_start_matches('`').to_owned();
            self.lines = (inside.iter().map(|line| line.dedented(open.indent()))).collect();
            self.language = language(&info);
            self.info = info;
        }
    }

    /// The lines from the first that holds something to the last.
    pub fn content(&self) -> &[CodeLine<'a>] {
        let start = self.lines.iter().take_while(|line| line.is_blank()).count();
        let end = self.lines.iter().rposition(|line| !line.is_blank());
        &self.lines[start..end.map_or(start, |last| last + 1)]
    }
}

/// `python`, `{.python}`, `{code-block} python`, `python,ignore` and `python title="x"` all name
/// Python.
fn language(info: &str) -> String {
    let mut names = info
        .split(|c: char| c.is_whitespace() || "{},:".contains(c))
        .map(|name| name.trim_start_matches('.'))
        .filter(|name| !name.is_empty() && !is_among(name, "code code-block code-cell sourcecode"));
    names
        .next()
        .filter(|name| name.len() <= MAX_LANGUAGE_BYTES)
        .unwrap_or_default()
        .to_lowercase()
}

/// MyST puts options such as `:linenos:` at the top of a directive.
fn is_directive_option(line: &str) -> bool {
    let name = line.strip_prefix(':').and_then(|rest| rest.split_once(':'));
    name.is_some_and(|(name, _)| !name.contains(' ') && words(name).next().is_some())
}

impl<'a> CodeLine<'a> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is_blank(self) -> bool {
        self.text.trim_start().is_empty()
    }

    /// The bytes of white space that it starts with.
    pub fn indent(self) -> usize {
        self.text.len() - self.text.trim_start_matches([' ', '\t']).len()
    }

    /// The part from byte `offset` on.
    pub fn after(self, offset: usize) -> Self {
        Self {
            text: &self.text[offset..],
            start: self.start + offset,
        }
    }

    /// The part before byte `offset`.
    pub fn before(self, offset: usize) -> Self {
        Self {
            text: &self.text[..offset],
            ..self
        }
    }

    /// The part that is `rest`, which must be an end of this line.
    pub fn tail(self, rest: &str) -> Self {
        self.after(self.text.len() - rest.len())
    }

    /// Without up to `width` bytes of indentation.
    pub fn dedented(self, width: usize) -> Self {
        self.after(self.indent().min(width))
    }

    pub fn trimmed(self) -> Self {
        let rest = self.tail(self.text.trim_start());
        rest.before(rest.text.trim_end().len())
    }

    /// The rest of the line if it starts with `marker` and then a space or nothing.
    pub fn after_marker(self, marker: &str) -> Option<Self> {
        let rest = self.text.strip_prefix(marker)?;
        let spaced = rest.strip_prefix([' ', '\t', '\u{a0}']);
        spaced
            .or(rest.is_empty().then_some(rest))
            .map(|rest| self.tail(rest))
    }
}

/// The lines as one text.
pub fn joined<'a>(lines: impl IntoIterator<Item = CodeLine<'a>>) -> String {
    let mut lines = lines.into_iter();
    let mut text = lines
        .next()
        .map_or_else(String::new, |first| first.text.to_owned());
    for line in lines {
        text.push('\n');
        text.push_str(line.text);
    }
    text
}
