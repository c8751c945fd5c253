//! Results that state a value. Nobody pasted them from a terminal, so they are compared loosely.

use super::Judgement;
use super::tokens::{ValueToken, same_value, tokens};
use crate::spec::StatedValue;
use crate::words::is_constant;

/// How authors say that there is no value.
const NO_VALUE: [&str; 4] = ["empty", "(empty)", "empty stack", "nothing"];

pub fn states(judgement: &Judgement, stated: &StatedValue, actual: &str) -> bool {
    let actual = actual.trim();
    let content = |text: &str| match judgement.answers().noise {
        Some(noise) => text.replace(noise, ""),
        None => text.to_owned(),
    };
    let actual_content = content(actual);
    stated.readings().any(|value| {
        judgement.same(value, actual)
            || same_value(
                &content(value),
                &actual_content,
                judgement.matching.tolerance,
            )
            || differs_in_quotes(value, actual, stated.is_printed)
            || actual.is_empty() && NO_VALUE.contains(&value)
    })
}

/// Whether one is the other in quotes. Quotes make `"1"` a string, so there they must agree,
/// unless `actual` was printed.
fn differs_in_quotes(expected: &str, actual: &str, is_printed: bool) -> bool {
    let quotes =
        |quoted, bare| matches!(&tokens(quoted)[..], [ValueToken::Text(text)] if text == bare);
    let is_other_type = |bare: &str| {
        bare.parse::<f64>().is_ok() || bare.starts_with(['[', '{', '(']) || is_constant(bare)
    };
    quotes(expected, actual) && (is_printed || !is_other_type(actual))
        || quotes(actual, expected) && !is_other_type(expected)
}
