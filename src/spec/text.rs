//! Small questions about text that several readers ask.

use std::ops::Range;

/// The arrows that authors put between code and its result, or the two sides of a signature.
/// Longer ones come before those that they start with.
pub const ARROWS: [&str; 10] = ["===>", "==>", "=>", "-->", "->", "→", "⇒", "⟶", "⟹", "↦"];

/// The text after the arrow that `text` starts with.
pub fn strip_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow))
}

/// `range` of `text` without the white space at its ends.
pub fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let rest = text[range.clone()].trim_start();
    let start = range.end - rest.len();
    start..start + rest.trim_end().len()
}

/// The lines of `range`, without their line ends.
pub fn line_ranges(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut next = range.start;
    let lines = text.as_bytes()[range].split_inclusive(|&byte| byte == b'\n');
    lines.map(move |line| {
        let start = next;
        next += line.len();
        start
            ..start
                + line
                    .iter()
                    .rposition(|byte| !b"\r\n".contains(byte))
                    .map_or(0, |last| last + 1)
    })
}

/// Where the line that holds `offset` starts.
pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1)
}

/// Where the line that holds `offset` ends, before its line end.
pub fn line_end(text: &str, offset: usize) -> usize {
    text.as_bytes()[offset..]
        .iter()
        .position(|&byte| byte == b'\n' || byte == b'\r')
        .map_or(text.len(), |length| offset + length)
}

/// The length of the longest run of `character` in `text`.
pub fn longest_run(text: &str, character: char) -> usize {
    text.split(|c| c != character)
        .map(str::len)
        .max()
        .unwrap_or(0)
}

/// `code` as a Markdown code span.
pub fn code_span(code: &str) -> String {
    let ticks = "`".repeat(longest_run(code, '`') + 1);
    let loses_spaces = code.starts_with(' ') && code.ends_with(' ') && !code.trim().is_empty();
    let pad = if code.starts_with('`') || code.ends_with('`') || loses_spaces {
        " "
    } else {
        ""
    };
    format!("{ticks}{pad}{code}{pad}{ticks}")
}

/// Turns offsets into line numbers.
pub struct LineIndex {
    starts: Vec<usize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let starts = (1..).zip(text.bytes()).filter(|&(_, byte)| byte == b'\n');
        Self {
            starts: starts.map(|(start, _)| start).collect(),
        }
    }

    pub fn line(&self, offset: usize) -> usize {
        1 + self.starts.partition_point(|&start| start <= offset)
    }
}
