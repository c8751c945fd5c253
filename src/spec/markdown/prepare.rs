//! Mends, in a copy, what would hide a document's structure from the parser. Every change keeps
//! the length, so an offset in the copy is the same offset in the original.

use std::borrow::Cow;
use std::ops::Range;

use super::super::text::{line_end, line_ranges};
use super::Block;
use super::table::is_delimiter_row;
use crate::words::is_among;

/// MyST directives whose body is Markdown.
const CONTAINER_DIRECTIVES: &str = "admonition attention caution danger error hint important note \
    seealso tip warning dropdown toggle tab tabs tab-set tab-item tabbed group-tab card grid \
    grid-item grid-item-card margin sidebar topic container div exercise solution example \
    versionadded versionchanged deprecated only";

/// `text` with a line feed for each carriage return that ends a line by itself.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let mut mended = Cow::Borrowed(text);
    for (offset, _) in text.match_indices('\r') {
        if !text[offset + 1..].starts_with('\n') {
            overwrite(&mut mended, offset, "\n");
        }
    }
    mended
}

/// The YAML or TOML block at the top, with its two rules.
pub fn front_matter(text: &str) -> Option<Range<usize>> {
    let mut lines = line_ranges(text, 0..text.len());
    let rule = text[lines.next()?].trim_end();
    if rule != "---" && rule != "+++" {
        return None;
    }
    // A document may also open with a plain rule, and have prose under it.
    let mut has_key = false;
    for range in lines {
        let line = text[range.clone()].trim_end();
        if line == rule || line == "..." {
            return has_key.then_some(0..range.end);
        }
        if !has_key && !line.is_empty() && !line.starts_with('#') {
            let key = line.split_once([':', '=', ']'])?.0.trim_end();
            if key.contains([' ', '`', '|']) {
                return None;
            }
            has_key = true;
        }
    }
    None
}

pub(super) fn for_parser(text: &str) -> Cow<'_, str> {
    let mut prepared = Cow::Borrowed(text);
    let body = front_matter(text).map_or(0, |range| range.end);
    for line in line_ranges(text, 0..body) {
        blank(&mut prepared, line);
    }
    for range in line_ranges(text, body..text.len()) {
        let line = &text[range.clone()];
        let content = line
            .trim_ascii_start()
            .trim_start_matches(|c: char| c.is_whitespace() || c == '>');
        let start = range.end - content.len();
        match content.as_bytes() {
            [] if line.contains('\u{a0}') && !line.contains('>') => blank(&mut prepared, range),
            [b':', b':', b':', ..] => blank(&mut prepared, start..range.end),
            [b'|' | b'-' | b':', ..] if is_delimiter_row(content) => {
                for (offset, space) in content.match_indices(['\t', '\u{a0}']) {
                    blank(&mut prepared, start + offset..start + offset + space.len());
                }
            }
            // MkDocs indents the body of an admonition or tab by four, as this list marker does.
            [b'!', b'!', b'!', b' ', b'a'..=b'z', ..]
            | [b'?', b'?', b'?', b' ', b'a'..=b'z', ..]
            | [b'=', b'=', b'=', b' ', b'"', ..] => overwrite(&mut prepared, start, "-   "),
            [b'?', b'?', b'?', b'+', b' ', ..] => overwrite(&mut prepared, start, "-   +"),
            _ => {}
        }
        // A trailing non-breaking space would count as one more cell.
        if content.starts_with('|') && content.ends_with('\u{a0}') {
            blank(
                &mut prepared,
                start + content.trim_end().len()..start + content.len(),
            );
        }
    }
    prepared
}

/// Blanks the fences of directives that hold Markdown, and says whether there were any.
pub(super) fn open_directives(prepared: &mut Cow<'_, str>, blocks: &[Block<'_>]) -> bool {
    let mut found = false;
    for block in blocks {
        if let Block::Code(code) = block
            && let Some(fence) = &code.fence
            && code.info.starts_with('{')
            && is_among(&code.language, CONTAINER_DIRECTIVES)
        {
            let opening = fence.open.start..line_end(prepared, fence.open.start);
            for range in fence.close.clone().into_iter().chain([opening]) {
                blank(prepared, range);
            }
            found = true;
        }
    }
    found
}

fn blank(text: &mut Cow<'_, str>, range: Range<usize>) {
    overwrite(text, range.start, &" ".repeat(range.len()));
}

fn overwrite(text: &mut Cow<'_, str>, start: usize, with: &str) {
    text.to_mut().replace_range(start..start + with.len(), with);
}
