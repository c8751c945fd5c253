//! Recognises signatures. What they mean is for the claims to read.

use super::super::markdown::{Piece, plain_text};
use super::super::text::strip_arrow;
use crate::scan::Scanner;
use crate::words::{is_among, words};

/// Any other bracket, and any quote, may be a name in a stack comment.
const STACK_COMMENT: Scanner = Scanner {
    opens_string: |_, _| false,
    brackets: &[['(', ')']],
};
const LABELS: [&str; 8] = [
    "usage",
    "stack",
    "stack effect",
    "effect",
    "signature",
    "stack diagram",
    "stack signature",
    "type",
];

/// The signature that a line of a paragraph consists of, with or without a label.
pub fn of_line(line: &[Piece]) -> Option<String> {
    let text = plain_text(line);
    let first = line.iter().find(|piece| piece.is_visible())?;
    if !first.is_code()
        && let Some((label, rest)) = text.split_once(':')
        && LABELS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(label.trim()))
    {
        // Where the signature is set as code, a remark may follow it.
        let end = line
            .iter()
            .rposition(|piece| piece.is_code() || split(&piece.text).is_some())?;
        let rest = if line[end].is_code() {
            plain_text(&line[..=end]).split_once(':')?.1.to_owned()
        } else {
            rest.to_owned()
        };
        return split(&rest).map(|_| rest.trim().to_owned());
    }
    let is_all_code = line
        .iter()
        .filter(|piece| piece.is_visible())
        .all(|piece| piece.is_code() || split(&piece.text).is_some_and(|sides| sides == ("", "")));
    (is_stack_effect(&text) || is_all_code && is_picture(&text)).then_some(text)
}

/// The two sides of the first arrow or `--` that stands by itself.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let is_edge = |c: char| c.is_whitespace() || "()".contains(c);
    let mut starts = text
        .char_indices()
        .filter(|&(_, c)| c == '-' || c == '=' || !c.is_ascii());
    starts.find_map(|(start, _)| {
        let (left, rest) = text.split_at(start);
        // Typesetting turns the `--` of a stack effect into a dash.
        let dash = || {
            rest.strip_prefix(['—', '–'])
                .filter(|_| text.starts_with('('))
        };
        let right = strip_arrow(rest)
            .or_else(|| rest.strip_prefix("--"))
            .or_else(dash)?;
        let stands_free = left.chars().next_back().is_none_or(is_edge)
            && right.chars().next().is_none_or(is_edge);
        (stands_free || rest.starts_with(['→', '⇒'])).then(|| (left.trim(), right.trim()))
    })
}

/// Whether `text` is `( a b -- b a )`, perhaps with a second such for another stack.
pub fn is_stack_effect(text: &str) -> bool {
    effect_length(text.trim()) == Some(text.trim().len())
}

/// The length of the stack effects that `text` starts with.
fn effect_length(text: &str) -> Option<usize> {
    let mut length = None;
    loop {
        let rest = text[length.unwrap_or(0)..].trim_start();
        let end = rest
            .starts_with('(')
            .then(|| STACK_COMMENT.group_end(rest))
            .flatten();
        match end.filter(|&end| split(&rest[..end]).is_some()) {
            Some(end) => length = Some(text.len() - rest.len() + end),
            None => return length,
        }
    }
}

/// Splits `swap ( a b -- b a ) Exchanges two items` into the name, the effect and the rest.
pub fn after_name(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = text.trim().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let (effect, rest) = rest.split_at(effect_length(rest)?);
    Some((name, effect, rest.trim()))
}

/// Whether `text` is like `a b → b a`: an arrow with nothing but names and types before it.
pub fn is_picture(text: &str) -> bool {
    const TYPES: &str = "any num number int integer float str string arr array list block bool \
        boolean char seq fn quote quotation value item map";
    let is_name = |word: &str| {
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        letters.chars().count() == 1 || is_among(letters, TYPES) || is_among(word, "xs ys")
    };
    split(text).is_some_and(|(left, _)| {
        words(left).all(is_name)
            && left
                .chars()
                .all(|c| c.is_alphanumeric() || " ,:…._*'()[]{}|>".contains(c))
            && (left.is_empty() || left.contains(|c: char| c.is_alphabetic() || "…._".contains(c)))
    })
}
