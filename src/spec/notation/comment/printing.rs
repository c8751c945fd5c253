//! Tells whether a comment looks like what the code beside or above it prints.

use crate::dialect::Dialects;
use crate::spec::notation::value::literal_length;
use crate::words::{is_among, last_word, words};

/// Whether a comment is what `code` prints: it is one word or a collection, or starts with a word
/// from a string in the `recent` lines.
pub fn is_printed<'a>(
    dialects: &Dialects,
    comment: &str,
    code: &str,
    mut recent: impl Iterator<Item = &'a str>,
) -> bool {
    let is_postfix = code.contains(".\" ") || dialects.is_postfix_printer(last_word(code));
    if !is_postfix && !calls_printer(dialects, code) {
        return false;
    }
    let first = comment.split([' ', ',', '!']).next().unwrap_or_default();
    let is_quoted = |line: &str| {
        line.split(['"', '\'', '`'])
            .skip(1)
            .step_by(2)
            .any(|string| string.contains(first))
    };
    let is_name_or_word = first == comment
        || comment
            .split(' ')
            .all(|word| word.starts_with(char::is_uppercase));
    let is_collection =
        comment.starts_with(['[', '{']) && literal_length(comment) == Some(comment.len());
    is_collection
        || first.contains(char::is_alphanumeric)
            && (is_name_or_word && !is_postfix || first.len() > 1 && recent.any(is_quoted))
}

/// Whether `code` starts with a call of a function that prints.
pub fn calls_printer(dialects: &Dialects, code: &str) -> bool {
    let mut names = code
        .trim_start_matches([' ', '\t', '('])
        .split(['(', ' ', '!']);
    let callee = names.next().unwrap_or_default();
    dialects.is_printer(callee.rsplit('.').next().unwrap_or(callee))
}

/// Whether `code` calls a function that prints, anywhere. Names as short as `p` are too common to
/// count.
pub fn mentions_printer(dialects: &Dialects, code: &str) -> bool {
    words(code).any(|word| word.len() > 2 && dialects.is_printer(word))
}

/// Whether `comment` is a sentence or a note to the reader, and so is not printed text.
pub fn is_sentence(comment: &str) -> bool {
    let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_lowercase);
    let first = comment.split([' ', ':']).next().unwrap_or_default();
    comment.split(' ').filter(is_word).count() >= 2
        || is_among(first, "todo fixme note or etc throws raises")
}
