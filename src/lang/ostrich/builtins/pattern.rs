//! Python's patterns and replacement templates, where they differ from fancy-regex's.

use std::str::Chars;

use fancy_regex::Regex;

use crate::runtime::{Fault, Result};

/// Rewrites `pattern` so that fancy-regex reads it as Python does.
pub fn translate(pattern: &str) -> Result<String> {
    let mut translated = String::new();
    let mut rest = pattern.chars();
    let mut last = Last::Nothing;
    let mut is_multi_line = false;
    while let Some(next) = rest.next() {
        if let Some(quantifier) = quantifier(next, &mut rest) {
            last = match (last, next) {
                (Last::Atom, _) => Last::Quantifier,
                (Last::Quantifier, '?' | '+') => Last::Nothing,
                _ => return Err(bad_pattern("nothing to repeat")),
            };
            translated.push_str(&quantifier);
            continue;
        }
        last = match next {
            '(' | '|' | '^' | '$' => Last::Nothing,
            '\\' if rest.as_str().starts_with(['A', 'b', 'B', 'Z']) => Last::Nothing,
            _ => Last::Atom,
        };
        match next {
            '\\' => escape(&mut rest, Place::Outside, &mut translated)?,
            '[' => class(&mut rest, &mut translated)?,
            '(' if take(&mut rest, "?") => {
                let mut flags = rest.clone().take_while(char::is_ascii_lowercase);
                is_multi_line |= flags.any(|flag| flag == 'm');
                translated.push_str("(?");
            }
            // Python's `$` also matches before a line feed that ends the subject.
            '$' if !is_multi_line => translated.push_str(r"(?=\n?\z)"),
            '{' | '}' | ']' => push_literal(next, &mut translated),
            _ => translated.push(next),
        }
    }
    Ok(translated)
}

/// What a quantifier would apply to.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    Atom,
    Quantifier,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    InClass,
}

/// The quantifier that starts with `first`. A brace that starts none stands for itself.
fn quantifier(first: char, rest: &mut Chars) -> Option<String> {
    if first != '{' {
        return matches!(first, '*' | '+' | '?').then(|| first.into());
    }
    let text = rest.as_str();
    let after = text.trim_start_matches(|next: char| next.is_ascii_digit() || next == ',');
    let bounds = &text[..text.len() - after.len()];
    if bounds.is_empty() || bounds.matches(',').count() > 1 {
        return None;
    }
    *rest = after.strip_prefix('}')?.chars();
    let least = if bounds.starts_with(',') { "0" } else { "" };
    Some(format!("{{{least}{bounds}}}"))
}

/// Classes do not nest and have no set operations, so all their punctuation is literal.
fn class(rest: &mut Chars, translated: &mut String) -> Result<()> {
    translated.push_str(if take(rest, "^") { "[^" } else { "[" });
    loop {
        class_member(rest, translated)?;
        if !rest.as_str().starts_with("-]") && take(rest, "-") {
            translated.push('-');
            class_member(rest, translated)?;
        }
        if take(rest, "]") {
            translated.push(']');
            return Ok(());
        }
    }
}

fn class_member(rest: &mut Chars, translated: &mut String) -> Result<()> {
    match rest.next() {
        Some('\\') => escape(rest, Place::InClass, translated)?,
        Some(member) => push_literal(member, translated),
        None => return Err(bad_pattern("a `[` is not closed")),
    }
    Ok(())
}

fn escape(rest: &mut Chars, place: Place, translated: &mut String) -> Result<()> {
    if let Some(char) = octal(rest) {
        push_literal(char, translated);
        return Ok(());
    }
    let escaped = rest.next();
    let escaped = escaped.ok_or_else(|| bad_pattern("it ends in a backslash"))?;
    match (escaped, place) {
        ('Z', Place::Outside) => translated.push_str(r"\z"),
        ('A' | 'b' | 'B' | '1'..='9', Place::Outside)
        | ('d' | 'D' | 's' | 'S' | 'w' | 'W' | 'x' | 'u' | 'U', _) => {
            translated.extend(['\\', escaped]);
        }
        _ => match control(escaped) {
            Some(control) => push_literal(control, translated),
            None if escaped.is_ascii_alphanumeric() => {
                return Err(bad_pattern(&format!("unknown escape `\\{escaped}`")));
            }
            None => push_literal(escaped, translated),
        },
    }
    Ok(())
}

fn push_literal(literal: char, translated: &mut String) {
    translated.push_str(&format!(r"\x{{{:x}}}", u32::from(literal)));
}

fn bad_pattern(why: &str) -> Fault {
    Fault::new(format!("bad regular expression: {why}"))
}

/// A part of a replacement.
pub enum Piece {
    Text(String),
    Group(usize),
}

/// Reads a replacement template, whose groups must be those of `regex`.
pub fn template(template: &str, regex: &Regex) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    let mut text = String::new();
    let mut rest = template.chars();
    while let Some(next) = rest.next() {
        if next != '\\' {
            text.push(next);
        } else if let Some(char) = octal(&mut rest) {
            text.push(char);
        } else if let Some(name) = group_name(&mut rest) {
            pieces.push(Piece::Text(std::mem::take(&mut text)));
            pieces.push(Piece::Group(group_index(name, regex)?));
        } else {
            let Some(escaped) = rest.next() else {
                return Err(Fault::new("the replacement ends in a backslash"));
            };
            match control(escaped) {
                Some(control) => text.push(control),
                None if escaped.is_ascii_alphabetic() => {
                    let cause = format!("unknown escape `\\{escaped}` in the replacement");
                    return Err(Fault::new(cause));
                }
                None => text.extend(['\\', escaped]),
            }
        }
    }
    pieces.push(Piece::Text(text));
    Ok(pieces)
}

/// After a backslash: `g<name>`, or one or two digits.
fn group_name<'a>(rest: &mut Chars<'a>) -> Option<&'a str> {
    let text = rest.as_str();
    let (name, after) = match text.strip_prefix("g<") {
        Some(bracketed) => bracketed.split_once('>')?,
        None => {
            let digits = text.bytes().take(2).take_while(u8::is_ascii_digit).count();
            (digits > 0).then(|| text.split_at(digits))?
        }
    };
    *rest = after.chars();
    Some(name)
}

fn group_index(name: &str, regex: &Regex) -> Result<usize> {
    let index = match name.parse() {
        Ok(index) => (index < regex.captures_len()).then_some(index),
        Err(_) => regex.capture_names().position(|known| known == Some(name)),
    };
    index.ok_or_else(|| Fault::new(format!("the pattern has no group `{name}`")))
}

/// After a backslash: three octal digits, or a zero and at most two more.
fn octal(rest: &mut Chars) -> Option<char> {
    let text = rest.as_str();
    let is_octal = |digit: &u8| matches!(digit, b'0'..=b'7');
    let (digits, after) = text.split_at(text.bytes().take(3).take_while(is_octal).count());
    if digits.len() < 3 && !digits.starts_with('0') {
        return None;
    }
    let code = u8::from_str_radix(digits, 8).ok()?;
    *rest = after.chars();
    Some(code.into())
}

fn control(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' => '\\',
        _ => return None,
    })
}

fn take(rest: &mut Chars, prefix: &str) -> bool {
    let after = rest.as_str().strip_prefix(prefix);
    after.map(|after| *rest = after.chars()).is_some()
}
