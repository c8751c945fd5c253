//! Tells a description in words from a list of values.

use super::{Shape, Slot, is_type_word};
use crate::words::{is_among, words};

/// Words that no reference uses as the name of a value.
const PROSE: &str = "the an is are was be that which its it's this these their with into whether \
    when each both returns pushes pops";

/// Whether `text` is a phrase or a sentence.
pub fn is_prose(text: &str) -> bool {
    let bare = |word| str::trim_matches(word, [',', '.', ';', '(', ')']);
    text.contains(' ') && !text.contains('"') && text.split(' ').any(|it| is_among(bare(it), PROSE))
}

/// Whether the right side of a signature describes its result, and does not list values. `None` if
/// it may do either.
pub fn describes(
    text: &str,
    results: &[Slot],
    operands: &[Slot],
    is_comment: bool,
) -> Option<bool> {
    if is_prose(text) {
        return Some(true);
    }
    let is_word = |it: &Slot| {
        it.text.len() > 2
            && it.shape == Shape::Unstated
            && it.text.chars().all(|it| it.is_ascii_alphabetic())
            && !it.is_among(operands)
            && !is_type_word(&it.text)
    };
    // In a stack comment, names are free, and words that are set apart by commas are items.
    if is_comment || results.len() < 2 || text.matches(',').count() + 1 >= results.len() {
        return Some(false);
    }
    let links = |word| is_among(word, "of to by from in as for");
    let is_phrase = results.iter().any(is_word) && text.split(' ').any(links)
        || is_word(&results[0]) && results[0].text.ends_with("ed")
        || text.ends_with('.') && !text.ends_with("..");
    match results.iter().filter(|it| is_word(it)).count() {
        _ if is_phrase => Some(true),
        0 => Some(false),
        _ => None,
    }
}

/// Whether `text` is a remark in brackets that only says a formula again in words. One such as
/// "(1-based)" changes its meaning.
pub fn is_gloss(text: &str) -> bool {
    const CONDITIONS: &str = "based indexed modular modulo if unless except but not only when \
        rounded signed unsigned wrapping";
    let inner = text.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    inner.is_some_and(|it| {
        !it.contains(char::is_numeric) && !words(it).any(|it| is_among(it, CONDITIONS))
    })
}
