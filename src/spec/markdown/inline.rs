//! The content of a paragraph, heading or cell, as text, code and comments.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::super::text::{code_span, trimmed};
use crate::words::is_among;

/// HTML elements whose content is code.
const CODE_ELEMENTS: &str = "code pre kbd samp tt";

#[derive(Default)]
pub struct Inline {
    pub pieces: Vec<Piece>,
    pub range: Range<usize>,
}

#[derive(Clone)]
pub struct Piece {
    pub kind: PieceKind,
    /// As a reader sees it; for a comment, what stands between its brackets.
    pub text: String,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PieceKind {
    Text,
    Code,
    /// A line end or a `<br>`.
    Break,
    Comment,
}

impl Inline {
    /// The pieces that start in `range`.
    pub fn pieces_in(&self, range: Range<usize>) -> &[Piece] {
        let position = |offset| self.pieces.partition_point(|it| it.range.start < offset);
        &self.pieces[position(range.start)..position(range.end)]
    }

    /// Reads `range` of `source` as the content of a table cell.
    pub fn of_cell(source: &str, range: Range<usize>) -> Self {
        let cell = &source[range.clone()];
        let simple = match cell
            .strip_prefix('`')
            .and_then(|rest| rest.strip_suffix('`'))
        {
            Some(code) if !code.contains('`') && !code.starts_with(' ') && !code.is_empty() => {
                Some((PieceKind::Code, code))
            }
            _ if !cell.contains(['`', '<', '&', '\\', '*', '_', '[', '~']) => {
                Some((PieceKind::Text, cell))
            }
            _ => None,
        };
        let mut pieces = match simple {
            Some((_, "")) => Vec::new(),
            Some((kind, text)) => vec![Piece {
                kind,
                text: text.to_owned(),
                range: range.clone(),
            }],
            None => parse_pieces(source, range.clone()),
        };
        for piece in &mut pieces {
            if piece.is_code() && source[piece.range.clone()].starts_with('`') {
                unescape_pipes(&mut piece.text);
            }
        }
        Self { pieces, range }
    }

    /// What a reader sees, line by line.
    pub fn lines(&self) -> impl Iterator<Item = &[Piece]> {
        self.pieces
            .split(|piece| piece.kind == PieceKind::Break)
            .filter(|line| !line.is_empty())
    }

    /// From the first piece to the last, leaving out comments at either end.
    pub fn shown_range(&self, source: &str) -> Range<usize> {
        let is_hidden = |piece: &&Piece| !piece.is_visible() && piece.kind != PieceKind::Break;
        let is_comment = |piece: &&Piece| piece.kind == PieceKind::Comment;
        let leading = self
            .pieces
            .iter()
            .take_while(is_hidden)
            .filter(is_comment)
            .last();
        let trailing = self
            .pieces
            .iter()
            .rev()
            .take_while(is_hidden)
            .filter(is_comment)
            .last();
        let end = trailing.map_or(self.range.end, |comment| comment.range.start);
        trimmed(
            source,
            leading
                .map_or(self.range.start, |comment| comment.range.end)
                .min(end)..end,
        )
    }

    /// The code, result or formula in a cell. Where the cell is not set as code, its stars and
    /// brackets are taken as they stand.
    pub fn literal_text(&self, source: &str) -> String {
        if !self.pieces.iter().any(Piece::is_code) {
            let shown = &source[self.shown_range(source)];
            let is_wrapped =
                |mark| shown.len() > 2 && shown.starts_with(mark) && shown.ends_with(mark);
            let is_marked_up = is_wrapped('*') || is_wrapped('_') || shown.contains("](");
            return if is_marked_up {
                plain_text(&self.pieces)
            } else {
                literal(shown)
            };
        }
        let lines = self.lines().map(|line| {
            let mut shown = line.iter().filter(|piece| piece.is_visible());
            match (shown.next(), shown.next()) {
                (Some(only), None) if source[only.range.clone()].starts_with('`') => {
                    only.unpadded().to_owned()
                }
                (Some(only), None) if only.is_code() => only.text.clone(),
                _ => plain_text(line),
            }
        });
        lines
            .reduce(|text, line| text + "\n" + &line)
            .unwrap_or_default()
    }

    /// The pieces that show something.
    pub fn visible(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(|piece| piece.is_visible())
    }
}

fn parse_pieces(source: &str, range: Range<usize>) -> Vec<Piece> {
    // This prefix keeps the parser from reading the cell as the start of a block, such as a list.
    const LEAD: &str = "| ";
    let line = [LEAD, &source[range.clone()]].concat();
    let place = |offset: usize| range.start + offset.saturating_sub(LEAD.len());
    let mut builder = InlineBuilder::default();
    for (event, at) in Parser::new_ext(&line, Options::ENABLE_STRIKETHROUGH).into_offset_iter() {
        let event = match event {
            Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => continue,
            Event::Text(text) if at.start == 0 => {
                Event::Text(text.get(LEAD.len()..).unwrap_or_default().to_owned().into())
            }
            event => event,
        };
        builder.push(&source[..range.end], &event, place(at.start)..place(at.end));
    }
    builder.finish().pieces
}

/// Turns `\|` into `|`, but only if every pipe is escaped. If one is bare, the backslashes are part
/// of the code.
fn unescape_pipes(code: &mut String) {
    if code.contains('|') && code.matches('|').count() == code.matches("\\|").count() {
        *code = code.replace("\\|", "|");
    }
}

impl Piece {
    pub fn is_code(&self) -> bool {
        self.kind == PieceKind::Code
    }

    pub fn is_visible(&self) -> bool {
        self.is_code() || (self.kind == PieceKind::Text && !self.text.trim().is_empty())
    }

    /// The text without the spaces that only pad it. One space after a symbol may be meant, as in
    /// the character literal `' `.
    pub fn unpadded(&self) -> &str {
        let bare = self.text.trim();
        let before = if bare.starts_with('`') {
            self.text.trim_start()
        } else {
            &self.text
        };
        let end = before.trim_end();
        let space_is_meant = before.len() == end.len() + 1
            && end.ends_with(|c: char| c.is_ascii_punctuation() && c != '`');
        if bare.is_empty() || space_is_meant {
            before
        } else {
            end
        }
    }
}

/// The pieces without any markup.
pub fn plain_text(pieces: &[Piece]) -> String {
    text_with(pieces, |code| code.text.clone())
}

/// The pieces without markup, but for the backticks of code.
pub fn markdown_text(pieces: &[Piece]) -> String {
    text_with(pieces, |code| code_span(code.unpadded()))
}

fn text_with(pieces: &[Piece], code: impl Fn(&Piece) -> String) -> String {
    let mut text = String::new();
    for piece in pieces {
        match piece.kind {
            PieceKind::Text => text += &piece.text,
            PieceKind::Code => text += &code(piece),
            PieceKind::Break => text.push(' '),
            PieceKind::Comment => {}
        }
    }
    text.trim().to_owned()
}

#[derive(Default)]
pub(super) struct InlineBuilder {
    pieces: Vec<Piece>,
    range: Option<Range<usize>>,
    /// The HTML element of code that is open: its name, its start, and the start of its content.
    element: Option<(String, usize, usize)>,
}

impl InlineBuilder {
    pub fn push(&mut self, source: &str, event: &Event<'_>, range: Range<usize>) {
        // The range of an escaped character leaves out its backslash.
        let escape = matches!(event, Event::Text(_)) && source[..range.start].ends_with('\\');
        let whole = self
            .range
            .get_or_insert(range.start - usize::from(escape)..range.end);
        whole.end = whole.end.max(range.end);
        match event {
            Event::InlineHtml(html) => self.push_html(source, html, range),
            Event::Text(text) => self.add(PieceKind::Text, text, range),
            Event::Code(code) => self.add(PieceKind::Code, code, range),
            Event::SoftBreak | Event::HardBreak => self.add(PieceKind::Break, "", range),
            // The stars of `2*a*b` are multiplication.
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis)
                if source[..range.start].ends_with(char::is_alphanumeric) =>
            {
                let start = if matches!(event, Event::Start(_)) {
                    range.start
                } else {
                    range.end - 1
                };
                self.add(PieceKind::Text, "*", start..start + 1);
            }
            _ => {}
        }
    }

    fn push_html(&mut self, source: &str, html: &str, range: Range<usize>) {
        let name = tag_name(html);
        let closes = html.starts_with("</");
        if let Some((_, start, content)) = self.element.take_if(|open| closes && open.0 == name) {
            let kept = self
                .pieces
                .partition_point(|piece| piece.range.start < start);
            self.pieces.truncate(kept);
            self.add(
                PieceKind::Code,
                &literal(&source[content..range.start]),
                start..range.end,
            );
        } else if let Some(comment) = html.strip_prefix("<!--") {
            self.add(PieceKind::Comment, comment.trim_end_matches("-->"), range);
        } else if name == "br" {
            self.add(PieceKind::Break, "", range);
        } else if !closes && self.element.is_none() && is_among(&name, CODE_ELEMENTS) {
            self.element = Some((name, range.start, range.end));
        }
    }

    fn add(&mut self, kind: PieceKind, text: &str, range: Range<usize>) {
        let element_start = self.element.as_ref().map_or(0, |open| open.1);
        match self.pieces.last_mut() {
            Some(last)
                if kind == PieceKind::Text
                    && last.kind == kind
                    && last.range.start >= element_start =>
            {
                last.text += text;
                last.range.end = range.end;
            }
            _ if text.is_empty() && kind == PieceKind::Text => {}
            _ => self.pieces.push(Piece {
                kind,
                text: text.to_owned(),
                range,
            }),
        }
    }

    pub fn finish(&mut self) -> Inline {
        let Self { pieces, range, .. } = std::mem::take(self);
        Inline {
            pieces,
            range: range.unwrap_or_default(),
        }
    }
}

pub(super) fn tag_name(html: &str) -> String {
    let name = html.trim_start_matches(['<', '/']).chars();
    name.take_while(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// Reads Markdown as literal text: escapes, entities and `<br>` are decoded, and stars, brackets
/// and backticks are not markup.
pub fn literal(markdown: &str) -> String {
    let mut text = String::new();
    let mut rest = markdown;
    while let Some(offset) = rest.find(['\\', '&', '<', '\r']) {
        text += &rest[..offset];
        rest = &rest[offset..];
        let (decoded, length) = decode_start(rest).unwrap_or_else(|| (rest[..1].to_owned(), 1));
        text += &decoded;
        rest = &rest[length..];
    }
    text + rest
}

/// The meaning and the length of the escape, entity or tag that `text` starts with.
pub(super) fn decode_start(text: &str) -> Option<(String, usize)> {
    let through = |end: u8| {
        text.bytes()
            .take(40)
            .position(|byte| byte == end)
            .map(|at| &text[..=at])
    };
    match text.as_bytes() {
        [b'\r', ..] => Some((String::new(), 1)),
        [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => Some((text[1..2].to_owned(), 2)),
        [b'&', ..] => {
            let entity = through(b';')?;
            let name = &entity[1..entity.len() - 1];
            name.bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'#')
                .then_some(())?;
            let decoded = Parser::new(entity).filter_map(|event| match event {
                Event::Text(text) => Some(text.replace('\u{a0}', " ")),
                _ => None,
            });
            Some((decoded.collect(), entity.len()))
        }
        [b'<', ..] => {
            let tag = through(b'>')?;
            match tag_name(tag).as_str() {
                "br" => Some(("\n".to_owned(), tag.len())),
                name => is_among(name, CODE_ELEMENTS).then(|| (String::new(), tag.len())),
            }
        }
        _ => None,
    }
}

/// The text of the bold or italic run whose content starts at `offset` of `source`.
pub fn emphasised(source: &str, offset: usize) -> Option<String> {
    const MARKS: [[&str; 2]; 7] = [
        ["**", "**"],
        ["__", "__"],
        ["*", "*"],
        ["_", "_"],
        ["<b>", "</b>"],
        ["<strong>", "</strong>"],
        ["<i>", "</i>"],
    ];
    // The place of an escaped character leaves out its backslash.
    let (before, after) = source.split_at(offset - usize::from(source[..offset].ends_with('\\')));
    let [_, close] = MARKS.iter().find(|[open, _]| before.ends_with(open))?;
    let line = after[..after.floor_char_boundary(200)].lines().next()?;
    let is_escaped = |at: usize| (at - line[..at].trim_end_matches('\\').len()) % 2 == 1;
    let closes = |at: &usize| line[*at..].starts_with(close) && !is_escaped(*at);
    let end = line.char_indices().skip(1).map(|(at, _)| at).find(closes)?;
    Some(literal(&line[..end]))
}
