//! Definition lists: Markdown's, HTML's, and the list items that stand for them in converted
//! manuals.

use std::ops::Range;

use super::super::markdown::{Container, Paragraph, Piece, emphasised, literal, plain_text};
use super::super::{Entry, EntryForm, Role};
use super::rules::DEFINITION_TERM;
use crate::spec::claim::rules::SIGNATURE_COLUMN;
use crate::words::is_among;

/// The entry that a paragraph is the term of, with the offset at which it ends at the latest.
pub fn in_paragraph(text: &str, paragraph: &Paragraph) -> Option<(Entry, usize)> {
    let inline = &paragraph.inline;
    let mut entry = definition(inline.range.clone());
    let shown: Vec<&Piece> = inline.visible().collect();
    let end = match paragraph.opens? {
        Container::Definition { list_end } => {
            entry.names_from(&shown);
            let term = plain_text(&inline.pieces);
            // In a manual page, the name is in bold, and what varies follows in italics.
            let bold = shown
                .first()
                .and_then(|it| emphasised(text, it.range.start));
            let is_title = |it: &str| it.starts_with(char::is_uppercase) && it.chars().count() > 2;
            if let Some(name) = bold.filter(|it| {
                entry.names.is_empty()
                    && !is_title(it)
                    && !term.contains(' ')
                    && !term.ends_with("()")
            }) {
                entry.name_from(
                    if term.contains('(') { &term } else { &name },
                    &inline.range,
                );
            } else if entry.names.is_empty() && !term.starts_with(char::is_uppercase) {
                entry.name_from(&term, &inline.range);
                entry
                    .names
                    .retain(|name| !name.is_empty() && !name.contains(' '));
            }
            list_end
        }
        Container::Item { end } => {
            let (_, after_anchor) = text[inline.range.clone()]
                .strip_prefix("<a ")?
                .split_once("</a>")?;
            let words: Vec<&str> = bold_words(after_anchor).collect();
            entry
                .names
                .extend((!words.is_empty()).then(|| literal(&words.join(" "))));
            end
        }
    };
    (!entry.names.is_empty()).then_some((entry, end))
}

fn definition(range: Range<usize>) -> Entry {
    Entry::by(&DEFINITION_TERM, EntryForm::Definition, range)
}

/// The words in bold that `markdown` starts with: a command and its subcommand.
fn bold_words(markdown: &str) -> impl Iterator<Item = &str> {
    markdown.split_whitespace().map_while(|word| {
        let mark = ["__", "**"]
            .into_iter()
            .find(|mark| word.starts_with(mark))?;
        word.strip_prefix(mark)?.strip_suffix(mark)
    })
}

/// Reads the `<dl>` in a block of HTML. Takes and Gives make a signature of `current`, and terms
/// that are set as code are entries of their own.
pub fn in_html(text: &str, block: Range<usize>, current: Option<&mut Entry>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let (mut takes, mut gives) = (None, None);
    let html = &text[block.clone()];
    let mut starts = html
        .match_indices("<dt")
        .map(|(offset, _)| offset)
        .peekable();
    while let Some(start) = starts.next() {
        let item = html[start..starts.peek().copied().unwrap_or(html.len())].trim_end();
        let Some((term, meaning)) = item.split_once("<dd") else {
            continue;
        };
        let range = block.start + start..block.start + start + item.len();
        let meaning = without_tags(meaning.split_once('>').map_or("", |(_, content)| content));
        let name = without_tags(term);
        let label = name.trim_end_matches(':');
        if is_among(label, "takes pops consumes") {
            takes = Some((meaning, range));
        } else if is_among(label, "gives pushes produces leaves") {
            gives = Some((meaning, range));
        } else if term.contains("<code") && !name.is_empty() {
            let mut entry = definition(range.clone());
            entry.name_from(&name, &range);
            entry.state_prose(&meaning, range);
            entry.prose = meaning;
            entries.extend((!entry.names.is_empty()).then_some(entry));
        }
    }
    let sides = || takes.iter().chain(&gives).map(|(_, range)| range);
    if let (Some(entry), Some(start), Some(end)) = (
        current,
        sides().map(|range| range.start).min(),
        sides().map(|range| range.end).max(),
    ) {
        let side = |side: Option<(String, _)>| side.map(|(types, _)| types).unwrap_or_default();
        entry.state(
            &SIGNATURE_COLUMN,
            Role::Signature,
            format!("{} → {}", side(takes), side(gives)).trim(),
            start..end,
        );
    }
    entries
}

fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let first = parts.next().unwrap_or_default();
    let text: String = [first]
        .into_iter()
        .chain(parts.map(|part| part.split_once('>').map_or(part, |tag| tag.1)))
        .collect();
    literal(&text.replace('\\', "\\\\"))
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}
