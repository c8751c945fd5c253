//! Results in comments. Nobody pasted them from a terminal: they state a value, often with a remark.

use super::Judgement;
use super::tokens::{ValueToken, same_value, tokens};

/// Words that may come before the value.
const VERBS: [&str; 10] = [
    "prints", "print", "outputs", "output", "logs", "returns", "gives", "result", "stack", "leaves",
];
/// What sets a remark apart after a space.
const REMARK_MARKS: [&str; 10] = ["(", "# ", "// ", "; ", "-- ", "- ", "— ", "– ", "<-", "←"];
/// A result is tried as ending at this many places.
const ENDINGS_TRIED: usize = 8;

/// Whether the example's comment states `actual`.
pub fn states(judgement: &Judgement, actual: &str) -> bool {
    let actual = actual.trim();
    let states_value = |value: &str| {
        judgement.same(value, actual)
            || same_value(value, actual, judgement.directives.matching.tolerance)
            || differs_in_quotes(value, actual, &judgement.example.code)
            || actual.is_empty() && ["empty", "(empty)", "empty stack", "nothing"].contains(&value)
    };
    statements(judgement.expected).any(states_value)
}

/// The parts of a comment that may be its statement: all of it, or all but a verb and a remark.
pub fn statements(comment: &str) -> impl Iterator<Item = &str> {
    let comment = comment.trim();
    [Some(comment), after_verb(comment)]
        .into_iter()
        .flatten()
        .flat_map(|text| {
            let shorter = remark_starts(text).map(|at| &text[..at]);
            let parts = std::iter::once(text).chain(shorter);
            parts
                .flat_map(|part| [Some(part), code_span(part)])
                .flatten()
        })
}

/// A comment without its remark.
pub fn statement(comment: &str) -> &str {
    &comment[..remark_starts(comment).next().unwrap_or(comment.len())]
}

/// `comment` with `actual` in place of its value. The remark stays, where it still reads as one.
pub fn restated(comment: &str, actual: &str) -> String {
    let value = statement(comment);
    let remark = &comment[value.len()..];
    let kept = match code_span(value) {
        Some(_) => format!("`{actual}`{remark}"),
        None => format!("{actual}{remark}"),
    };
    let reads_back = statements(&kept).any(|it| it == actual);
    if reads_back { kept } else { actual.to_owned() }
}

fn after_verb(comment: &str) -> Option<&str> {
    let (word, rest) = comment.split_once([' ', ':'])?;
    let is_verb = VERBS.iter().any(|verb| verb.eq_ignore_ascii_case(word));
    is_verb.then(|| rest.trim_start())
}

fn code_span(text: &str) -> Option<&str> {
    text.strip_prefix('`')?
        .strip_suffix('`')
        .filter(|it| !it.contains('`'))
}

/// The places outside brackets and quotes at which the rest of `text` reads as a remark.
fn remark_starts(text: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut quote, mut previous) = (0_usize, None, ' ');
    let starts = text.char_indices().filter(move |&(at, character)| {
        let is_outside = depth == 0 && quote.is_none() && !previous.is_whitespace();
        let starts =
            is_outside && " ,\t".contains(character) && is_remark(&text[..at], &text[at..]);
        match (quote, character) {
            (Some(open), _) if open == character && previous != '\\' => quote = None,
            (None, '"' | '\'' | '`') if !previous.is_alphanumeric() => quote = Some(character),
            (None, '[' | '(' | '{') => depth += 1,
            (None, ']' | ')' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = character;
        starts
    });
    starts.map(|(at, _)| at).take(ENDINGS_TRIED)
}

/// Whether `rest` is a remark on `value`, and not more of it.
fn is_remark(value: &str, rest: &str) -> bool {
    let remark = rest.strip_prefix(',').unwrap_or(rest).trim_start();
    if REMARK_MARKS.iter().any(|mark| remark.starts_with(mark)) {
        return true;
    }
    let first_word = remark
        .split(|it: char| !it.is_alphabetic())
        .next()
        .unwrap_or_default();
    let is_constant = |word: &str| {
        let mut constants = ["true", "false", "null", "nil", "none", "undefined", "nan"].iter();
        constants.any(|it| it.eq_ignore_ascii_case(word))
    };
    // Words can be a value too, so they count only after one that is plainly complete.
    let is_closed = value.ends_with(['`', '"', '\'', ']', '}']);
    let is_atom = value.len() < 40 && (is_constant(value) || value.parse::<f64>().is_ok());
    let is_phrase = remark[first_word.len()..].starts_with([' ', ':']);
    !first_word.is_empty() && !is_constant(first_word) && (is_closed || is_atom && is_phrase)
}

/// Whether one is the other in quotes. Where quotes tell a type, only printed text may gain them.
fn differs_in_quotes(expected: &str, actual: &str, code: &str) -> bool {
    let quotes =
        |quoted, bare| matches!(&tokens(quoted)[..], [ValueToken::Text(text)] if text == bare);
    let is_other_type = |bare: &str| {
        bare.parse::<f64>().is_ok()
            || bare.starts_with(['[', '{', '('])
            || [
                "true",
                "false",
                "null",
                "undefined",
                "True",
                "False",
                "None",
            ]
            .contains(&bare)
    };
    let prints = ["print", "log", "puts", "echo"]
        .iter()
        .any(|word| code.contains(word));
    quotes(expected, actual) && (prints || !is_other_type(actual))
        || quotes(actual, expected) && !is_other_type(expected)
}
