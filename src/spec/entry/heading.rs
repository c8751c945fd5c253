//! Headings that name a builtin.

use super::super::claim::WrittenCall;
use super::super::claim::rules::{CALL_SIGNATURE, SIGNATURE_BESIDE_NAME, STACK_COMMENT};
use super::super::layout::signature::{self, Form};
use super::super::layout::{is_name, without_separator};
use super::super::markdown::{Inline, Piece, plain_text};
use super::super::{Entry, EntryForm, Role};
use super::list::Shape;
use super::rules::{CODE_HEADING, NAME_IN_HEADING, PLAIN_HEADING};
use super::{Needs, called_name};
use crate::words::{is_among, words};

/// Words that head a part of a page, in whichever case they are written.
const SECTIONS: &str = "about acknowledgements api arguments arrays author authors background basics \
    blocks bugs build building builtins caveats changelog cli commands comments compatibility \
    configuration constants contents contributing contributors credits demo dependencies \
    description details development documentation errors example examples exercises faq features \
    functions guide history install installation instructions intro introduction license licence \
    limitations links lists literals methods motivation note notes numbers operators options \
    overloads overview parameters performance quickstart reference references related requirements returns \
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
        let text = plain_text(&heading.pieces);
        let has_code = shown.iter().any(|piece| piece.is_code());
        return read_plain(entry.clone(), bare(&text), has_code)
            .or_else(|| read_by_shape(entry, bare(&text), &shown));
    }
    let from = rest.first().map_or(usize::MAX, |piece| piece.range.start);
    let rest = plain_text(heading.pieces_in(from..usize::MAX));
    let title = match signature::after_name(&format!("_ {rest}")) {
        _ if state_counts(&mut entry, bare(&rest)) => String::new(),
        Some((_, effect, title)) => {
            entry.state(
                &STACK_COMMENT,
                Role::Signature,
                effect,
                heading.range.clone(),
            );
            title.to_owned()
        }
        None => {
            state_beside_name(&mut entry, bare(&rest));
            rest
        }
    };
    let title = title.trim_start_matches([' ', '-', '–', '—', ':', ',', '·']);
    let title = title
        .strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
        .unwrap_or(title);
    entry.title = Some(title.to_owned()).filter(|title| !title.is_empty());
    Some((entry, Needs::None))
}

/// A heading without its number and its `{#anchor}`.
fn bare(text: &str) -> &str {
    let text = text.rsplit_once(" {#").map_or(text, |it| it.0);
    let is_number =
        |it: &str| it.contains('.') && it.chars().all(|it| it.is_ascii_digit() || it == '.');
    let numbered = text
        .split_once(' ')
        .filter(|(number, _)| number.len() > 1 && is_number(number));
    numbered.map_or(text, |it| it.1).trim()
}

/// Takes the signature that follows the name, as in `: a -> b`, and says whether there is one.
fn state_beside_name(entry: &mut Entry, rest: &str) -> bool {
    let (range, rest) = (entry.range.clone(), rest.trim());
    let as_call = format!("{}{rest}", entry.names[0]);
    let is_declared = |it: WrittenCall<'_>| !rest.ends_with(')') && it.is_declaration();
    if rest.starts_with('(') && WrittenCall::whole(&as_call).is_some_and(is_declared) {
        entry.state(&CALL_SIGNATURE, Role::Call, as_call, range);
        return true;
    }
    let found = signature::whole(without_separator(rest), false).filter(|it| it.form != Form::Call);
    state_counts(entry, rest)
        || found
            .map(|it| entry.state(&SIGNATURE_BESIDE_NAME, it.role(), it.text, range))
            .is_some()
}

/// Takes the other names and the numbers in `(+, 2 -> 1)`, and says whether `rest` is like that.
fn state_counts(entry: &mut Entry, rest: &str) -> bool {
    let inner = rest
        .strip_prefix('(')
        .and_then(|it| it.strip_suffix(')'))
        .unwrap_or_default();
    let (aliases, last) = inner.rsplit_once(", ").unwrap_or(("", inner));
    let Some(counts) = signature::whole(last, false).filter(|it| it.form == Form::Counts) else {
        return false;
    };
    let aliases = aliases.split(", ").filter(|it| is_name(it));
    entry.names.extend(aliases.map(str::to_owned));
    entry.state(
        &SIGNATURE_BESIDE_NAME,
        Role::Signature,
        counts.text,
        entry.range.clone(),
    );
    true
}

/// A heading with more than a name in it, which is an entry only among others of its shape.
fn read_by_shape(entry: Entry, text: &str, shown: &[&Piece]) -> Option<(Entry, Needs)> {
    let is_only_words = text.starts_with(char::is_alphabetic)
        && text.chars().all(|it| it.is_alphanumeric() || it == ' ');
    if is_only_words && !shown.iter().any(|piece| piece.is_code()) {
        return None;
    }
    let mut entry = Entry {
        rule: &NAME_IN_HEADING,
        is_inferred: true,
        ..entry
    };
    let (first, rest) = text.split_once(' ')?;
    let first = first
        .strip_suffix(':')
        .filter(|it| !it.is_empty())
        .unwrap_or(first);
    entry.names.push(first.to_owned());
    if state_beside_name(&mut entry, rest) {
        return Some((entry, Needs::Repetition(Shape::Signed)));
    }
    entry.names.clear();
    if let Some(at) = shown.iter().position(|piece| piece.is_code()) {
        let after = entry.names_from(&shown[at..]);
        let title = shown[0]
            .text
            .trim()
            .trim_end_matches([' ', '(', '[', ':', '-', '–', '—']);
        entry.title = Some(title.to_owned());
        let ends = after
            .iter()
            .all(|it| !it.is_code() && words(bare(&it.text)).count() < 2);
        let is_named = !entry.names.is_empty() && entry.names.iter().all(|it| is_name(it));
        return (ends && is_named).then_some((entry, Needs::Repetition(Shape::Code)));
    }
    let is_byte = |it: &str| it.starts_with("0x") || it.len() == 2 && it.parse::<u8>().is_ok();
    let is_symbol =
        |it: &&str| is_name(it) && !is_byte(it) && words(it).all(|it| it.chars().count() == 1);
    let (title, bracketed) = text
        .strip_suffix(')')
        .and_then(|it| it.split_once(" ("))
        .unzip();
    let is_titled = without_separator(rest) != rest || first.len() < text.len() - rest.len() - 1;
    let (names, title) = match bracketed.filter(is_symbol) {
        Some(symbol) if !title.is_some_and(|it| is_symbol(&it)) => (symbol, title),
        _ if is_byte(first) => (without_separator(rest).split(' ').next()?, None),
        _ if title == Some(first) => (first, bracketed),
        _ if is_titled => (first, Some(without_separator(rest))),
        _ if text.split(", ").all(is_name) => (text, None),
        _ => return None,
    };
    entry.name_from(names, &entry.range.clone());
    entry.title = title.map(str::to_owned);
    let is_named = entry
        .names
        .first()
        .is_some_and(|it| is_name(it) && !is_section(it));
    is_named.then_some((entry, Needs::Repetition(Shape::Titled)))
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
    let has_counts = || {
        text.strip_suffix(|it: char| it == ')')
            .is_some_and(|it| it.ends_with(|it: char| it.is_ascii_digit()) && !it.contains("--"))
    };
    if signature::after_name(text).is_some() && !has_counts() {
        return named(entry, text, Needs::None);
    }
    let is_call = called_name(text).is_some() && text.ends_with(')')
        || WrittenCall::whole(text)
            .is_some_and(|it| it.has_brackets_after_name || text.contains(['<', '(']));
    let is_version = text
        .trim_start_matches(['v', '['])
        .starts_with(|c: char| c.is_ascii_digit())
        && text.contains('.');
    let is_one_word = !text.is_empty() && !text.contains(char::is_whitespace);
    if has_code && !(is_call && WrittenCall::whole(text).is_some())
        || !(is_one_word || is_call)
        || is_version
        || is_section(text)
    {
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
