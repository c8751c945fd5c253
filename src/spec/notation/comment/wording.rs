//! The words that authors put around a result in a comment: before it, to announce it, and after
//! it, as a remark. Nothing else in the crate parses them.

use crate::scan::{CODE, Scanner, open_brackets};
use crate::spec::StatedValue;
use crate::spec::markdown::CodeLine;
use crate::spec::notation::syntax::Comment;
use crate::spec::notation::value::{WIDE_GAP, is_bare_result, literal_length};
use crate::spec::text::ARROWS;
use crate::words::{is_among, is_constant};

/// Signs that count directly after the comment's marker, or before a value.
const WEAK_SIGNS: [&str; 7] = [">>", ">", "===", "==", "=", "<-", "--"];

/// Words that announce a result if a colon or a value follows them.
const LABELS: &str = "output outputs prints result returns yields gives displays logs evaluates";

/// Words that do so only before a value.
const WEAK_LABELS: &str = "stack is equals print return leaves value out results";

/// Words that may stand between a label and its value.
const LINKS: &str = "= to in is now will be contains has";

/// Words that announce an error.
const ERROR_LABELS: &str = "throws raises";
/// Words that do so only in a comment that is known to state a result.
const WEAK_ERROR_LABELS: &str = "throw raise uncaught fails";
/// What sets a remark apart after a space.
const REMARK_MARKS: [&str; 10] = ["(", "# ", "// ", "; ", "-- ", "- ", "— ", "– ", "<-", "←"];
/// A result is tried as ending at this many places.
const ENDINGS_TRIED: usize = 8;

/// In words, an apostrophe after a letter opens no string, and a backtick opens a code span.
const WORDS: Scanner = Scanner {
    opens_string: |text, at| {
        text[at..].starts_with(['"', '\'', '`']) && !text[..at].ends_with(char::is_alphanumeric)
    },
    ..CODE
};

/// The arrow or word by which a comment announces a result, and what follows it.
pub fn signed(comment: Comment<'_>) -> Option<(&str, CodeLine<'_>)> {
    let body = comment.body.dedented(usize::MAX);
    let after_arrow = |arrow: &&'static str| {
        let rest = body.tail(body.text.strip_prefix(arrow)?).dedented(1);
        Some((*arrow, rest))
    };
    let after_weak_sign = |sign: &&'static str| {
        let rest = body.after_marker(sign)?;
        let is_tight = body.start == comment.body.start && !sign.starts_with("==") && *sign != "--";
        (is_tight
            || *sign == ">>" && comment.marker.text == "#"
            || literal_length(rest.text).is_some())
        .then_some((*sign, rest))
    };
    (ARROWS
        .iter()
        .chain(&[
            "~>", "⟼", "▶", "➜", "➞", "➔", "➡️", "➡", "⮕", "↪", "↳", "⇨", "👉",
        ])
        .find_map(after_arrow))
    .or_else(|| WEAK_SIGNS.iter().find_map(after_weak_sign))
    .or_else(|| labelled(body))
}

/// `Output: …`, `prints 3`, `should return true.` or `the stack is now 1 2`.
fn labelled(body: CodeLine<'_>) -> Option<(&str, CodeLine<'_>)> {
    let (label, rest) = split_word(without_words(
        body.text,
        "expected will should this the now final",
    ));
    let linked = without_words(rest.trim_start(), LINKS);
    let value = body.tail(linked.trim_start_matches([':', ' '])).trimmed();
    let without_stop = value
        .text
        .trim_end_matches('.')
        .trim_end_matches(" on the stack");
    let without_stop = value.before(without_stop.len());
    if is_bare_result(without_stop.text) || is_among(label, "stack") && without_stop.text == "empty"
    {
        return (is_among(label, LABELS) || is_among(label, WEAK_LABELS))
            .then_some((label, without_stop));
    }
    let before_comma =
        literal_length(value.text).filter(|&end| value.text[end..].starts_with(", "));
    if before_comma.is_some() && is_among(label, LABELS) {
        return Some((label, value));
    }
    let is_text = is_among(label, "prints outputs displays logs")
        && rest.trim() == value.text
        && value.text.starts_with(char::is_uppercase)
        && value.text.split(' ').count() <= 2;
    (is_among(label, LABELS) && (rest.trim_start().starts_with(':') || rest.trim().is_empty())
        || is_text)
        .then_some((label, value))
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find([':', ' ']).unwrap_or(text.len()))
}

/// `text` from its first word that is not in `list`.
fn without_words<'a>(mut text: &'a str, list: &str) -> &'a str {
    while is_among(split_word(text).0, list) {
        text = split_word(text).1.trim_start();
    }
    text
}

/// The variable and its value in `x = 3`, `x is now 3` or a worksheet's `res0: Int = 3`.
pub fn of_variable(body: CodeLine<'_>) -> Option<(&str, CodeLine<'_>)> {
    let (name, rest) = split_word(body.text);
    let value = match rest.strip_prefix(": ") {
        Some(typed) => typed.split_once(" = ")?.1,
        None => without_words(rest.trim_start(), "= == === => is now"),
    };
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_stated =
        value.len() < rest.trim_start().len() && (is_bare_result(value) || is_unnamed_result(name));
    (is_name && is_stated).then(|| (name, body.tail(value)))
}

pub fn is_unnamed_result(name: &str) -> bool {
    name.strip_prefix("res")
        .is_some_and(|number| number.parse::<u32>().is_ok())
}

/// Whether `text` is like `throws a TypeError`.
pub fn announces_error(text: &str) -> bool {
    let (label, rest) = split_word(text);
    let class = split_word(after_article(rest)).0.trim_matches(['`', '.']);
    is_among(label, ERROR_LABELS) && (class.ends_with("Error") || class.ends_with("Exception"))
}

/// What an error's message must contain, if `text` is like `throws a TypeError` or `Parse error`.
fn error_named(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let (label, rest) = split_word(&text);
    let is_announced = is_among(label, ERROR_LABELS) || is_among(label, WEAK_ERROR_LABELS);
    let named = after_article(if is_announced { rest } else { &text });
    let named = named.trim_matches(['`', '!', '.', '"', '\'']);
    let kinds = ["error", "exception"];
    if kinds.contains(&named) {
        return Some(String::new());
    }
    (is_announced || kinds.iter().any(|kind| named.contains(kind))).then(|| named.to_owned())
}

fn after_article(text: &str) -> &str {
    without_words(text.trim_start_matches([':', ' ']), "a an")
}

/// A result without a remark that a wide gap sets apart, and so cannot be part of it.
pub fn before_distant_remark<'a>(result: CodeLine<'a>, marker: &str) -> CodeLine<'a> {
    let starts = ["  (".to_owned(), format!("  {marker} ")];
    let before_words = literal_length(result.text).filter(|&end| {
        let rest = &result.text[end..];
        rest.starts_with(WIDE_GAP)
            && !is_bare_result(rest.trim())
            && rest.trim().starts_with(char::is_alphabetic)
    });
    let cut = starts
        .iter()
        .filter_map(|start| result.text.find(start))
        .chain(before_words)
        .min();
    let is_complete =
        |value: &str| open_brackets(value) == 0 && value.matches('"').count().is_multiple_of(2);
    cut.filter(|&cut| is_complete(&result.text[..cut]))
        .map_or(result, |cut| result.before(cut).trimmed())
}

/// Divides a result into the value and the words around it. `is_printed` is passed on.
pub fn stated_value(result: &str, is_printed: bool) -> StatedValue {
    let whole = result.trim();
    let unlabelled = after_label(whole);
    // Shortest first, so that the first is the value.
    let mut readings: Vec<&str> = Vec::new();
    for text in unlabelled.into_iter().chain([whole]) {
        for end in remark_starts(text).chain([text.len()]) {
            readings.extend(code_span(&text[..end]).into_iter().chain([&text[..end]]));
        }
    }
    let value = readings[0];
    let start = value.as_ptr().addr() - result.as_ptr().addr();
    StatedValue {
        lead: result[..start].to_owned(),
        value: value.to_owned(),
        remark: result[start + value.len()..].to_owned(),
        longer_readings: readings[1..].iter().map(|it| (*it).to_owned()).collect(),
        error: readings.iter().find_map(|it| error_named(it)),
        is_printed,
    }
}

/// What follows a word such as "prints", if `text` starts with one.
fn after_label(text: &str) -> Option<&str> {
    let (label, rest) = split_word(text);
    let value = rest.trim_start_matches(':').trim_start();
    let is_label = is_among(label, LABELS)
        || is_among(label, WEAK_LABELS) && (rest.starts_with(':') || is_bare_result(value));
    (is_label && !value.is_empty()).then_some(value)
}

fn code_span(text: &str) -> Option<&str> {
    text.strip_prefix('`')?
        .strip_suffix('`')
        .filter(|it| !it.contains('`'))
}

/// The places outside brackets and quotes at which the rest of `text` reads as a remark.
fn remark_starts(text: &str) -> impl Iterator<Item = usize> {
    let gaps = WORDS.outermost(text).filter(|&(at, character)| {
        " ,\t".contains(character) && text[..at].ends_with(|it: char| !it.is_whitespace())
    });
    gaps.map(|(at, _)| at)
        .filter(|&at| is_remark(&text[..at], &text[at..]))
        .take(ENDINGS_TRIED)
}

/// Whether `rest` is a remark on `value`, and not more of it.
fn is_remark(value: &str, rest: &str) -> bool {
    let remark = rest.strip_prefix(',').unwrap_or(rest).trim_start();
    if REMARK_MARKS.iter().any(|mark| remark.starts_with(mark)) {
        return true;
    }
    let word = remark
        .split(|it: char| !it.is_alphabetic())
        .next()
        .unwrap_or_default();
    // Words can be a value too, so they count only after one that is plainly complete.
    let is_closed = value.ends_with(['`', '"', '\'', ']', '}']);
    let is_atom = value.len() < 40 && (is_constant(value) || value.parse::<f64>().is_ok());
    let is_phrase = remark[word.len()..].starts_with([' ', ':']);
    !word.is_empty() && !is_constant(word) && (is_closed || is_atom && is_phrase)
}

#[cfg(test)]
mod tests {
    use super::stated_value;

    #[test]
    fn a_result_is_divided_into_lead_value_and_remark() {
        for (result, parts) in [
            ("2", ["", "2", ""]),
            ("returns 2 (the sum)", ["returns ", "2", " (the sum)"]),
            ("`[1, 2]` by default", ["`", "[1, 2]", "` by default"]),
            ("'a - b', as it's short", ["", "'a - b'", ", as it's short"]),
            ("out of range", ["", "out of range", ""]),
        ] {
            let stated = stated_value(result, false);
            assert_eq!([stated.lead, stated.value, stated.remark], parts);
        }
    }
}
