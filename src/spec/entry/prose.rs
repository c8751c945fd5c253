//! The paragraphs of an entry: signatures, and the description in which aliases are stated.

use std::ops::Range;

use super::super::claim::rules::STACK_COMMENT;
use super::super::layout::{Sighting, signature};
use super::super::markdown::{Container, Paragraph, Piece, PieceKind, markdown_text, plain_text};
use super::super::text::line_ranges;
use super::super::{Entry, Role};
use super::span_of;
use crate::words::{is_among, words};

impl Entry {
    /// Takes the signature that was sighted, if there is one.
    pub(in crate::spec) fn state_sighted(&mut self, sighting: &Sighting) {
        if let Some(found) = &sighting.signature {
            self.state(
                found.rule(),
                found.role(),
                &found.text,
                sighting.range.clone(),
            );
        }
    }
}

/// Adds the lines of a paragraph that are `within` a range to `entry`. `sightings` are those of
/// the paragraph.
pub fn read(
    entry: &mut Entry,
    text: &str,
    paragraph: &Paragraph,
    within: Range<usize>,
    sightings: &[Sighting],
) {
    let inline = &paragraph.inline;
    if within == inline.range
        && is_among(
            plain_text(&inline.pieces).trim_end_matches(':'),
            "example examples",
        )
    {
        return;
    }
    let pieces = inline.pieces_in(within.clone());
    // What the description leaves out of the paragraph's Markdown.
    let mut omitted = Vec::new();
    let mut unfinished = false;
    for line in pieces.split(|piece| piece.kind == PieceKind::Break) {
        let range = span_of(line);
        let at = sightings
            .binary_search_by_key(&range.start, |it| it.range.start)
            .ok();
        let sighting = at.map(|at| &sightings[at]).filter(|it| !it.is_named());
        if let Some(sighting) = sighting {
            entry.state_sighted(sighting);
            unfinished = false;
        }
        if sighting.is_some_and(Sighting::says_no_more) {
            omitted.push(range);
            continue;
        }
        let sentence = markdown_text(line);
        match entry.statements.last_mut() {
            Some(last) if unfinished => {
                last.text.extend([" ", &sentence]);
                last.range.end = range.end;
            }
            _ if sentence.is_empty() => {}
            _ => {
                let is_wrapped = range.start > span_of(pieces).start;
                entry.state_prose(&sentence, range);
                if let Some(stated) = entry.statements.last_mut() {
                    stated.is_wrapped = is_wrapped;
                }
            }
        }
        unfinished = breaks_off(&sentence);
        for span in line.iter().filter(|piece| {
            sighting.is_none() && piece.is_code() && signature::is_stack_effect(&piece.text)
        }) {
            entry.state(
                &STACK_COMMENT,
                Role::Signature,
                span.text.trim(),
                span.range.clone(),
            );
            unfinished = false;
        }
    }

    let mut omitted = omitted.iter().peekable();
    let mut comments = pieces
        .iter()
        .filter(|piece| piece.kind == PieceKind::Comment)
        .peekable();
    let mut lines = Vec::new();
    for range in line_ranges(text, within.clone()) {
        let mut line = String::new();
        let mut from = range.start;
        while let Some(comment) =
            comments.next_if(|comment: &&Piece| comment.range.end <= range.end)
        {
            line += &text[from..comment.range.start.max(from)];
            from = comment.range.end;
        }
        line += &text[from..range.end];
        if omitted
            .next_if(|signature| signature.start < range.end)
            .is_none()
        {
            lines.push(
                line.trim_start_matches([' ', '\t', '>'])
                    .trim_end()
                    .to_owned(),
            );
        }
    }
    let markdown = lines.join("\n");
    match paragraph.opens {
        _ if markdown.trim().is_empty() => {}
        Some(Container::Item { .. }) if within == inline.range => {
            let follows_item = entry
                .prose
                .rsplit('\n')
                .next()
                .is_some_and(|last| last.starts_with("- "));
            entry.describe(
                if follows_item { "\n" } else { "\n\n" },
                &format!("- {}", lines.join(" ")),
            );
        }
        _ => entry.describe("\n\n", &markdown),
    }
}

/// Whether a line was wrapped in the middle of a phrase such as "alias for".
fn breaks_off(line: &str) -> bool {
    let last = words(line).last().filter(|word| line.ends_with(word));
    last.is_some_and(|word| {
        is_among(
            word,
            "alias for of same as shorthand short equivalent to synonym",
        )
    })
}
