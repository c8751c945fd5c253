//! The `<table>` and `<pre>` elements in a block of HTML.

use std::ops::Range;

use super::super::text::{line_ranges, trimmed};
use super::inline::{decode_start, tag_name};
use super::{CodeBlock, CodeLine, Row, Table};
use crate::words::is_among;

/// A longer tag is taken for text, so that a stray `<` costs little.
const MAX_TAG_BYTES: usize = 300;

/// Elements that only say how their text looks.
const STYLES: &str = "a b code em i kbd p pre samp span strong tt u var";

pub enum Element {
    /// It is not closed if a blank line ends the block of HTML before its end.
    Table { table: Table, is_closed: bool },
    Preformatted {
        language: String,
        content: VisibleText,
    },
}

/// The outermost such elements in `range`.
pub fn elements(text: &str, range: Range<usize>) -> Vec<Element> {
    let mut tags = (text[range.clone()].match_indices('<'))
        .filter_map(|(offset, _)| Tag::at(&text[..range.end], range.start + offset));
    let mut elements = Vec::new();
    while let Some(tag) = tags.next() {
        if tag.opens("table") {
            elements.extend(table(text, &mut tags));
        } else if tag.opens("pre") {
            let end = tags.find(|tag| tag.closes && tag.name == "pre");
            let content = tag.range.end..end.map_or(range.end, |end| end.range.start);
            elements.push(Element::Preformatted {
                language: language(&text[tag.range]),
                content: VisibleText::of(text, content),
            });
        }
    }
    elements
}

struct Tag {
    name: String,
    closes: bool,
    range: Range<usize>,
}

impl Tag {
    fn at(text: &str, start: usize) -> Option<Self> {
        let inside = text[start + 1..].bytes().take(MAX_TAG_BYTES);
        let length = inside
            .take_while(|&byte| byte != b'<')
            .position(|byte| byte == b'>')?;
        let range = start..start + length + "<>".len();
        Some(Self {
            name: tag_name(&text[range.clone()]),
            closes: text[start..].starts_with("</"),
            range,
        })
    }

    fn opens(&self, name: &str) -> bool {
        !self.closes && self.name == name
    }
}

fn language(tag: &str) -> String {
    let value = tag.split_once("lang=").map_or("", |(_, value)| value);
    tag_name(value.trim_start_matches(['"', '\'']))
}

/// The table whose opening tag has just been taken from `tags`. Its first row is its header.
fn table(text: &str, tags: &mut impl Iterator<Item = Tag>) -> Option<Element> {
    let mut rows: Vec<Vec<Range<usize>>> = Vec::new();
    let mut cell_start = None;
    let mut is_closed = false;
    for tag in tags.filter(|tag| is_among(&tag.name, "table tr td th")) {
        if let (Some(start), Some(row)) = (cell_start.take(), rows.last_mut()) {
            row.push(trimmed(text, start..tag.range.start));
        }
        if tag.name == "table" {
            is_closed = tag.closes;
            break;
        } else if tag.opens("tr") {
            rows.push(Vec::new());
        } else if !tag.closes {
            cell_start = Some(tag.range.end);
        }
    }
    let mut rows = rows.into_iter().filter_map(|cells| {
        let range = cells.first()?.start..cells.last()?.end;
        Some(Row { range, cells })
    });
    let header = rows.next()?;
    let rows: Vec<Row> = rows.collect();
    let table = Table {
        range: header.range.start..rows.last().unwrap_or(&header).range.end,
        header,
        rows,
        is_flattened: false,
    };
    Some(Element::Table { table, is_closed })
}

/// HTML as a reader sees it, with a map back to offsets in the source.
#[derive(Default)]
pub struct VisibleText {
    pub text: String,
    /// Where each stretch of `text` starts, and what it was made from.
    stretches: Vec<(usize, Range<usize>)>,
    /// Where the HTML starts.
    start: usize,
}

impl VisibleText {
    pub fn of(source: &str, range: Range<usize>) -> Self {
        let source = &source[..range.end];
        let mut shown = Self {
            start: range.start,
            ..Self::default()
        };
        let mut plain = range.start;
        for (offset, sign) in source[range.start..].match_indices(['&', '<']) {
            let at = range.start + offset;
            let markup = match sign {
                _ if at < plain => None,
                "&" => decode_start(&source[at..]),
                _ => Tag::at(source, at).and_then(|tag| match tag.name.as_str() {
                    "br" => Some(("\n".to_owned(), tag.range.len())),
                    name => is_among(name, STYLES).then(|| (String::new(), tag.range.len())),
                }),
            };
            if let Some((meaning, length)) = markup {
                shown.push(&source[plain..at], plain..at);
                plain = at + length;
                shown.push(&meaning, at..plain);
            }
        }
        shown.push(&source[plain..], plain..range.end);
        shown
    }

    fn push(&mut self, text: &str, source: Range<usize>) {
        if !text.is_empty() {
            self.stretches.push((self.text.len(), source));
            self.text += text;
        }
    }

    /// The source of `range` of the text.
    pub fn source(&self, range: Range<usize>) -> Range<usize> {
        let after = self.stretches.partition_point(|(at, _)| *at < range.end);
        let next = self.stretches.get(after).map_or(self.text.len(), |it| it.0);
        let end = match self.stretches[..after].last() {
            Some((_, source)) if range.end == next => source.end,
            Some((at, source)) => source.start + range.end - at,
            None => self.start,
        };
        let after = self.stretches.partition_point(|(at, _)| *at <= range.start);
        match self.stretches[..after].last() {
            Some((at, source)) if !range.is_empty() => source.start + range.start - at..end,
            _ => end..end,
        }
    }

    /// The text without the white space around it, and the source of that.
    pub fn trimmed(&self) -> (String, Range<usize>) {
        let range = trimmed(&self.text, 0..self.text.len());
        (
            self.text[range.clone()].replace('\r', ""),
            self.source(range),
        )
    }

    /// The text as a block of code, whose offsets are those of the text.
    pub fn as_block(&self, language: String) -> Option<CodeBlock<'_>> {
        let lines = line_ranges(&self.text, 0..self.text.len()).map(|line| CodeLine {
            start: line.start,
            text: &self.text[line],
        });
        let mut block = CodeBlock::of_lines(lines.collect())?;
        block.language = language;
        Some(block)
    }
}
