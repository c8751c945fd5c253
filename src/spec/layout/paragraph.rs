//! Sightings in the lines of a paragraph or list item.

use super::super::claim::{code_spans, is_prose};
use super::super::entry::span_of;
use super::super::markdown::{Container, Paragraph, Piece, emphasised, markdown_text, plain_text};
use super::sighting::{Place, Sighting, Style, without_separator};
use super::signature::{self, Form, Signature};
use super::{block, is_name, sides};
use crate::words::is_among;

const LABELS: &str = "usage stack effect effects signature signatures diagram type syntax synopsis prototype arity operand transition";
/// Labels that say so little that what follows must be a signature by itself.
const VAGUE_LABELS: &str = "syntax synopsis prototype";

pub fn sightings(text: &str, paragraph: &Paragraph) -> Vec<Sighting> {
    let item_end = match paragraph.opens {
        Some(Container::Definition { .. }) => return Vec::new(),
        Some(Container::Item { end }) => Some(end),
        None => None,
    };
    let mut found: Vec<Sighting> = Vec::new();
    let mut follows_one = true;
    for (index, line) in paragraph.inline.lines().enumerate() {
        let place = item_end
            .filter(|_| index == 0)
            .map_or(Place::Paragraph, |_| Place::Item);
        // A wrapped sentence may start a line with anything.
        let is_telling = |it: &Sighting| it.is_telling() && !it.pattern.is_sentence;
        let sighting = in_line(text, line, place).filter(|it| follows_one || is_telling(it));
        follows_one = sighting.is_some();
        let rest = &line[usize::from(follows_one).min(line.len())..];
        let end = item_end.unwrap_or(text.len());
        found.extend(sighting.map(|it| Sighting { end, ..it }));
        found.extend(rest.iter().filter_map(in_span));
    }
    found
}

fn in_line(text: &str, line: &[Piece], place: Place) -> Option<Sighting> {
    let first = line.iter().find(|piece| piece.is_visible())?;
    if !first.is_code()
        && starts_as_prose(&first.text)
        && emphasised(text, first.range.start).is_none()
    {
        return None;
    }
    let (range, markdown) = (span_of(line), markdown_text(line));
    let seen = |signature| Sighting::of(range.clone(), place, signature);
    if !first.is_code()
        && let Some(signature) = labelled(line, &markdown)
    {
        return Some(seen(Some(signature)));
    }
    let signed = |(signature, rest): (Signature, &str)| {
        let mut sighting = seen(Some(signature)).followed_by(rest);
        sighting.is_sure &= sighting.remark.is_empty();
        sighting
    };
    let name = names(text, first, &markdown);
    let after_name = name.as_ref().and_then(|(_, style, rest)| {
        let rest = Some(without_separator(rest)).filter(|it| {
            *style != Style::Bare || it.len() < rest.trim().len() || it.starts_with('(')
        });
        signature::at_start(rest?).filter(|(it, _)| it.form != Form::Overload)
    });
    let alone = signature::at_start(&markdown).filter(|(it, _)| it.is_sure || after_name.is_none());
    if let Some(alone) = alone {
        let mut sighting = signed(alone);
        sighting.pattern.style = if first.is_code() {
            Style::Code
        } else {
            Style::Bare
        };
        return Some(sighting);
    }
    let in_span = first
        .is_code()
        .then(|| block::named(&first.text, range.clone()))
        .flatten();
    if let Some(mut sighting) = in_span.filter(|it| it.signature.is_some() && it.remark.is_empty())
    {
        sighting.pattern.place = place;
        return Some(sighting.followed_by(&markdown[code_spans(&markdown).first()?.0.end..]));
    }
    let (names, style, rest) = name?;
    let mut sighting = match after_name {
        Some((signature, rest)) => Sighting {
            is_sure: place == Place::Item && block::is_plain_comment(&signature),
            ..signed((signature, rest))
        },
        None if style == Style::Bare => return None,
        None => {
            let mut sighting =
                seen(further_on(line).filter(|_| place == Place::Item)).followed_by(rest);
            sighting.is_sure = false;
            sighting
        }
    };
    sighting.pattern.style = style;
    Some(Sighting { names, ..sighting })
}

/// Whether a line starts with plain words and has no arrow, as most do. That spares it the grammar.
fn starts_as_prose(text: &str) -> bool {
    let is_word = |it: &&str| it.len() > 1 && it.chars().all(char::is_alphabetic);
    text.split(' ').take(3).filter(is_word).count() == 3
        && !text.contains(['>', '→', '⇒'])
        && !text.contains("--")
}

/// A stack effect that comes after some words of description.
fn further_on(line: &[Piece]) -> Option<Signature> {
    let in_piece = |piece: &Piece| match piece.is_code() {
        true => signature::whole(&piece.text, true),
        false => signature::in_text(&piece.text[piece.text.find('(')?..], false).map(|it| it.0),
    };
    let mut found = line.iter().skip(1).filter_map(in_piece);
    let found = found.find(|it| it.is_sure && it.form != Form::Call)?;
    Some(Signature {
        form: Form::Picture,
        ..found
    })
}

/// The signature after a label such as `Usage:`, or one side of it after `Inputs:`.
fn labelled(line: &[Piece], markdown: &str) -> Option<Signature> {
    let (label, rest) = markdown.split_once(':')?;
    let label = label.trim();
    if let Some(side) = sides::labelled(label, rest) {
        return Some(side);
    }
    let mut words = label.split(' ');
    if words.clone().count() > 2 || !words.all(|word| is_among(word, LABELS)) {
        return None;
    }
    if is_among(label, "arity") {
        let count = rest.trim_matches([' ', '`', '.']).parse::<u8>().ok()?;
        return Some(Signature::new(Form::Counts, &format!("{count} → ?"), false));
    }
    let other = signature::at_start(rest).map(|(it, _)| it).filter(|it| {
        it.form == Form::Call
            || signature::split(&rest.replace('`', " ")).is_none()
            || is_among(label, VAGUE_LABELS)
    });
    if other.is_some() || is_among(label, VAGUE_LABELS) {
        return other.map(|it| Signature {
            is_sure: it.form == Form::Call || it.is_sure,
            ..it
        });
    }
    // Where the signature is set as code, a remark may follow it.
    let end = line
        .iter()
        .rposition(|it| it.is_code() || signature::split(&it.text).is_some())?;
    let shown = plain_text(if line[end].is_code() {
        &line[..=end]
    } else {
        line
    });
    let (_, text) = shown.split_once(':')?;
    signature::split(text).map(|_| Signature::new(Form::Picture, text, true))
}

/// The names that a line starts with, how they are set, and the rest of the line.
fn names<'a>(text: &str, first: &Piece, line: &'a str) -> Option<(Vec<String>, Style, &'a str)> {
    if first.is_code() {
        let (mut names, mut end) = (Vec::new(), 0);
        for (span, code) in code_spans(line) {
            let gap = line[end..span.start].trim_matches([' ', ',']);
            if !is_name(code) || !gap.is_empty() && !is_among(gap, "/ or and") {
                break;
            }
            names.push(code.to_owned());
            end = span.end;
        }
        return (end > 0).then(|| (names, Style::Code, &line[end..]));
    }
    let word = line.split(char::is_whitespace).next()?;
    let bare = word
        .strip_suffix(':')
        .filter(|it| !it.is_empty())
        .unwrap_or(word);
    let mut quotes = [['"', '"'], ['“', '”'], ['\'', '\''], ['‘', '’']].into_iter();
    let quoted = quotes.find_map(|[open, close]| bare.strip_prefix(open)?.strip_suffix(close));
    let (name, style, length) = match (emphasised(text, first.range.start), quoted) {
        (Some(name), _) if line.starts_with(&name) => {
            let name = if name == word {
                bare
            } else {
                &line[..name.len()]
            };
            (name, Style::Emphasised, name.len())
        }
        (_, Some(name)) => (name, Style::Quoted, bare.len()),
        _ => (bare, Style::Bare, bare.len()),
    };
    let is_word_of_prose = style == Style::Bare && is_prose(&format!("{name} "));
    (is_name(name) && !is_word_of_prose).then(|| (vec![name.to_owned()], style, &line[length..]))
}

/// A code span that is a name and its stack comment.
fn in_span(piece: &Piece) -> Option<Sighting> {
    let is_candidate = piece.is_code() && piece.text.contains('(');
    let mut sighting = is_candidate.then(|| block::named(&piece.text, piece.range.clone()))??;
    sighting.pattern.place = Place::Span;
    (sighting.is_sure && sighting.remark.is_empty()).then_some(sighting)
}
