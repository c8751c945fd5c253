//! Headings that name a builtin.

use super::super::markdown::{Inline, Piece, plain_text};
use super::super::{Entry, EntryForm, Role};
use super::rules::{CODE_HEADING, PLAIN_HEADING};
use super::{Needs, called_name, signature};
use crate::spec::claim::rules::STACK_COMMENT;
use crate::words::{is_among, words};

/// Words that head a part of a page, in whichever case they are written.
const SECTIONS: &str = "about acknowledgements api arguments arrays author authors background basics \
    blocks bugs build building builtins caveats changelog cli commands comments compatibility \
    configuration constants contents contributing contributors credits demo dependencies \
    description details development documentation errors example examples exercises faq features \
    functions guide history install installation instructions intro introduction license licence \
    limitations links lists literals methods motivation note notes numbers operators options \
    overview parameters performance quickstart reference references related requirements returns \
    roadmap setup strings summary support synopsis syntax testing tests thanks todo tutorial types \
    usage variables why words";

/// What may stand before a name, with or without a colon.
const LABELS: &str = "cmd command word builtin op operator function fn func def method instruction \
    macro procedure primitive constant the";

/// The entry that a heading starts, and what must follow for it to count.
pub fn read(heading: &Inline) -> Option<(Entry, Needs)> {
    let mut entry = Entry::by(&CODE_HEADING, EntryForm::Heading, heading.range.clone());
    let shown: Vec<&Piece> = heading.visible().collect();
    let named = match &shown[..] {
        [label, rest @ ..] if !label.is_code() && !rest.is_empty() && is_label(&label.text) => rest,
        all => all,
    };
    let rest = entry.names_from(named);
    if entry.names.is_empty() {
        return read_plain(
            entry,
            &plain_text(&heading.pieces),
            shown.iter().any(|piece| piece.is_code()),
        );
    }
    let from = rest.first().map_or(usize::MAX, |piece| piece.range.start);
    let rest = plain_text(
        &heading.pieces[heading
            .pieces
            .partition_point(|piece| piece.range.start < from)..],
    );
    let title = match signature::after_name(&format!("_ {rest}")) {
        Some((_, effect, title)) => {
            entry.state(
                &STACK_COMMENT,
                Role::Signature,
                effect,
                heading.range.clone(),
            );
            title.to_owned()
        }
        None => rest,
    };
    let title = title.trim_start_matches([' ', '-', '–', '—', ':', ',', '·']);
    let title = title
        .strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
        .unwrap_or(title);
    entry.title = Some(title.to_owned()).filter(|title| !title.is_empty());
    Some((entry, Needs::None))
}

fn is_label(text: &str) -> bool {
    let mut words = words(text);
    match (words.next(), words.next()) {
        (Some(word), None) => is_among(word, LABELS) && !word.eq_ignore_ascii_case("the"),
        // A number, or a bracket that the parser did not take for a link.
        _ => !text.contains(char::is_alphabetic),
    }
}

fn read_plain(entry: Entry, text: &str, has_code: bool) -> Option<(Entry, Needs)> {
    let text = match text.split_once(": ") {
        Some((label, name)) if is_among(label, LABELS) => name,
        _ => text,
    };
    if signature::after_name(text).is_some() {
        return named(entry, text, Needs::None);
    }
    let is_call = called_name(text).is_some() && text.ends_with(')');
    let is_version = text
        .trim_start_matches(['v', '['])
        .starts_with(|c: char| c.is_ascii_digit())
        && text.contains('.');
    let is_one_word = !text.is_empty() && !text.contains(char::is_whitespace);
    if has_code || !(is_one_word || is_call) || is_version || is_section(text) {
        return None;
    }
    let is_capitalised =
        text.starts_with(char::is_uppercase) && !is_call && !text.contains(['.', '_']);
    let needs = match is_capitalised {
        true if text.contains(char::is_lowercase) => Needs::Signatures,
        true => Needs::Signature,
        false => Needs::Example,
    };
    named(
        Entry {
            rule: &PLAIN_HEADING,
            ..entry
        },
        text,
        needs,
    )
}

pub fn is_section(heading: &str) -> bool {
    let word = heading.trim_end_matches(':');
    word.bytes().all(|byte| byte.is_ascii_alphabetic()) && is_among(word, SECTIONS)
}

fn named(mut entry: Entry, text: &str, needs: Needs) -> Option<(Entry, Needs)> {
    entry.name_from(text, &entry.range.clone());
    (!entry.names.is_empty()).then_some((entry, needs))
}
