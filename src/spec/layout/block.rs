//! Sightings in the lines of a code block.

use std::ops::Range;

use super::super::claim::is_prose;
use super::super::markdown::{CodeBlock, CodeLine};
use super::sighting::{Place, Sighting, without_separator};
use super::signature::{self, Form, Signature};
use super::{is_name, sides};
use crate::scan::closing_line;
use crate::words::{Words, is_among};

/// What may stand before a name: the start of a comment, or of a definition that has no body.
const LEADERS: Words = "; \\ # // -- * ! :";
/// A block with so many names is a glossary, however long its descriptions are.
const GLOSSARY: usize = 8;

pub fn sightings(block: &CodeBlock<'_>) -> Vec<Sighting> {
    let lines = block.content();
    let is_command = lines
        .first()
        .is_some_and(|it| it.text.starts_with("$ ") && !it.text.contains("--"));
    if is_command || lines.iter().any(|it| it.text.starts_with(">>> ")) {
        return Vec::new();
    }
    let mut found: Vec<Sighting> = Vec::new();
    // Lines that belong to no sighting.
    let (mut others, mut is_attached, mut index) = (0, false, 0);
    while let Some(&line) = lines.get(index) {
        let rule = [index + 1, index]
            .into_iter()
            .filter(|at| *at < lines.len());
        let rule = rule
            .filter_map(|at| sides::inference_rule(lines, at))
            .next();
        index += 1;
        if let Some((signature, [first, last])) = rule {
            let range = lines[first].trimmed().start..lines[last].trimmed().end();
            found.push(Sighting::of(range, Place::Block, Some(signature)));
            index = last + 1;
        } else if let Some((sighting, count)) = wrapped_call(&lines[index - 1..]) {
            found.push(sighting);
            index += count - 1;
        } else if line.is_blank() {
            is_attached = false;
        } else if let Some(sighting) = in_line(line.trimmed()) {
            found.push(sighting);
            is_attached = true;
        } else if let Some((last, more)) = found
            .last_mut()
            .zip(description(line))
            .filter(|_| is_attached)
        {
            last.remark
                .extend([if last.remark.is_empty() { "" } else { " " }, more]);
            last.end = line.end();
        } else {
            (others, is_attached) = (others + 1, false);
        }
    }
    drop_lone_words(&mut found, &mut others);
    keep_if_listing(found, others)
}

/// The declaration that `lines` start with, if it has a line for each parameter, and how many it has.
fn wrapped_call(lines: &[CodeLine<'_>]) -> Option<(Sighting, usize)> {
    const MAX_LINES: usize = 12;
    lines[0]
        .text
        .trim_end()
        .ends_with(['(', ','])
        .then_some(())?;
    let last = closing_line(lines.iter().take(MAX_LINES).map(|it| it.text)).filter(|it| *it > 0)?;
    let parts: Vec<&str> = lines[..=last].iter().map(|it| it.text.trim()).collect();
    let text = parts
        .join(" ")
        .replace("( ", "(")
        .replace(", )", ")")
        .replace(" )", ")");
    let range = lines[0].trimmed().start..lines[last].trimmed().end();
    let sighting = Sighting::of(range, Place::Block, signature::whole(&text, true));
    (sighting.pattern.form == Some(Form::Call) && sighting.is_telling())
        .then_some((sighting, last + 1))
}

/// A word alone on its line is a name only if its signature follows.
fn drop_lone_words(found: &mut Vec<Sighting>, others: &mut usize) {
    let is_signature = |it: &Sighting| !it.is_named() && it.signature.is_some();
    let follows: Vec<bool> = found.iter().skip(1).map(is_signature).collect();
    let (before, mut follows) = (found.len(), follows.into_iter());
    found.retain(|it| {
        let is_lone = it.signature.is_none() && it.range.len() == it.names[0].len();
        follows.next() == Some(true) || !is_lone
    });
    *others += before - found.len();
}

/// `found`, as far as the block is a listing of them and not a program.
fn keep_if_listing(mut found: Vec<Sighting>, others: usize) -> Vec<Sighting> {
    let is_value = |it: &&Sighting| {
        let name = it
            .names
            .first()
            .map_or("", |it| it.trim_start_matches(['{', '[', '-']));
        name.len() > 1 && name.starts_with('"')
            || name.parse::<f64>().is_ok()
            || name.ends_with('}') && name.len() > 1
    };
    let values = found.iter().filter(is_value).count();
    if values > 1 && values * 2 > found.len() {
        return Vec::new();
    }
    let is_listing = found.len() >= others || found.len() >= GLOSSARY && found.len() * 3 >= others;
    let has_only_signatures = others == 0
        && found
            .iter()
            .all(|it| !it.is_named() && it.remark.is_empty());
    let unsigned = found.iter().filter(|it| it.signature.is_none()).count();
    let lists_names = unsigned * 2 > found.len() && unsigned >= 3;
    let has_parts = found
        .iter()
        .any(|it| !it.is_named() && it.pattern.form != Some(Form::Call));
    let has_names = found.iter().any(Sighting::is_named);
    let mut is_first = true;
    found.retain_mut(|it| {
        let opens_block = std::mem::take(&mut is_first);
        match it.signature.as_ref().map(|it| (it, it.call())) {
            None => is_listing && (lists_names || has_parts),
            Some((_, Some(call))) if call.is_declaration() => is_listing || opens_block,
            Some((_, Some(_))) => has_only_signatures || is_listing && is_prose(&it.remark),
            Some(_) if it.is_named() => is_listing,
            Some((signature, _)) => {
                let is_telling = signature.form != Form::Counts
                    && (has_only_signatures
                        || opens_block
                        || is_listing && has_names && !signature.text.starts_with("->"));
                it.is_sure &= has_only_signatures;
                is_telling
            }
        }
    });
    found
}

fn in_line(line: CodeLine<'_>) -> Option<Sighting> {
    let (text, range) = (line.text, line.range());
    let nameless = |(signature, rest): (Signature, &str)| {
        // What ends in these has a body, so it is a definition in a program.
        let has_body = rest.trim().starts_with(['{', '=']) || rest.trim() == ":";
        let is_commented = signature.call().is_some_and(|it| !it.is_declaration())
            && rest.trim().starts_with(['#', '/', ';', '-']);
        (!has_body && !is_commented)
            .then(|| Sighting::of(range.clone(), Place::Block, Some(signature)).followed_by(rest))
    };
    // Most lines of a program end at once here: a call with a value in it is no signature.
    let has_value = |(name, rest): (&str, &str)| {
        !name.contains(' ')
            && name.len() > 1
            && rest.starts_with(|it: char| it.is_ascii_digit() || it == '"')
    };
    if text.split_once('(').is_some_and(has_value) {
        return None;
    }
    let whole = signature::whole(text, true).filter(|it| it.is_sure || it.form == Form::Letters);
    if let Some(signature) = whole {
        return nameless((signature, ""));
    }
    let named = named(text, range.clone());
    if named.as_ref().is_some_and(|it| it.signature.is_some()) {
        return named;
    }
    (signature::in_text(text, true).and_then(nameless)).or(named)
}

/// A line of code such as `swap ( a b -- b a ) \ exchange` or `ADD   a b -> c   Adds`.
pub fn named(text: &str, range: Range<usize>) -> Option<Sighting> {
    let led = text
        .trim()
        .split_once(char::is_whitespace)
        .filter(|it| is_among(it.0, LEADERS));
    let Some((leader, rest)) = led else {
        return name_first(text, range);
    };
    match name_first(rest, range.clone()).filter(|it| it.pattern.form == Some(Form::Comment)) {
        // A definition with a body is a part of a program.
        Some(inner) => (leader != ":" || inner.remark.is_empty()).then_some(Sighting {
            is_sure: false,
            ..inner
        }),
        // `\ ( a -- b )` is only a comment.
        None => name_first(text, range).filter(|it| {
            it.signature.is_some() && !(it.remark.is_empty() && is_among(leader, "\\ // :"))
        }),
    }
}

fn name_first(text: &str, range: Range<usize>) -> Option<Sighting> {
    let text = text.trim();
    let (name, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    let is_apart = rest.starts_with("  ")
        || rest.starts_with('\t')
        || name.len() > 2 && name.ends_with(':') && !name.starts_with(['|', '(', '[']);
    let after = without_separator(rest);
    let is_separated =
        after.len() < rest.trim().len() && !rest.trim().starts_with(['-', '#', '/', '\\', ';']);
    let stated = if is_separated { after } else { rest };
    let overload = signature::overload(stated).map(|it| (it, ""));
    let signature = overload
        .or_else(|| signature::in_text(stated, true))
        .filter(|(it, _)| {
            it.form == Form::Comment || (is_apart || is_separated) && it.form != Form::Letters
        });
    let mut sighting = match signature {
        Some((signature, remark)) => Sighting {
            is_sure: is_plain_comment(&signature) && !is_separated,
            ..Sighting::of(range, Place::Block, Some(signature)).followed_by(remark)
        },
        None if rest.is_empty()
            || (is_apart || after.len() < rest.trim().len()) && is_description(rest) =>
        {
            Sighting::of(range, Place::Block, None).followed_by(rest)
        }
        None => return None,
    };
    let is_comment = sighting.pattern.form == Some(Form::Comment);
    let name = name
        .strip_suffix(':')
        .filter(|it| it.len() > 1 && !is_comment)
        .unwrap_or(name);
    sighting.names.push(name.to_owned());
    sighting.pattern.is_sentence = false;
    is_name(name).then_some(sighting)
}

/// Whether a signature is a stack comment beyond doubt. With an arrow and no padding, it is more
/// likely a call that takes a function.
pub fn is_plain_comment(signature: &Signature) -> bool {
    let text = &signature.text;
    signature.form == Form::Comment
        && signature.is_sure
        && (text.contains("--") || text.starts_with("( "))
}

/// Whether the text after a name is words, and not code or a comment on code.
fn is_description(rest: &str) -> bool {
    let is_word = |it: &&str| {
        it.len() > 2
            && it
                .trim_end_matches(['.', ','])
                .chars()
                .all(char::is_alphabetic)
    };
    !rest.trim().starts_with(['#', '/', ';', '{'])
        && rest.split_whitespace().filter(is_word).count() >= 2
}

/// The words of a line that goes on with the description above it.
fn description(line: CodeLine<'_>) -> Option<&str> {
    let text = line.text.trim();
    match text.split_once(char::is_whitespace) {
        Some((leader, words)) if is_among(leader, LEADERS) && leader != ":" => Some(words.trim()),
        _ => (line.indent() > 0 && is_description(text) && !text.ends_with(';')).then_some(text),
    }
}
