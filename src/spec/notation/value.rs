//! Tells values and code from prose, in no language in particular.

use crate::scan::{CODE, quoted_length};
use crate::words::{is_among, is_constant, words};

/// What sets a remark apart from a value, with no other mark.
pub const WIDE_GAP: &str = "   ";

/// Whether `text` is one number, string, bracketed collection or well-known constant.
pub fn is_literal(text: &str) -> bool {
    literal_length(text) == Some(text.len())
}

/// The length of the literal that `text` starts with.
pub fn literal_length(text: &str) -> Option<usize> {
    if text.starts_with(['"', '\'']) && (!text.starts_with("'(") || text.ends_with('\'')) {
        return quoted_length(text);
    }
    if let Some(length) = text.strip_prefix(['b', 'u']).and_then(quoted_length) {
        return Some(length + 1);
    }
    let opening = text.trim_start_matches(['#', '%', '\'']);
    if opening.starts_with(['[', '{', '(']) {
        return CODE.group_end(text);
    }
    let word = text.split([' ', '\t']).next()?.trim_end_matches([',', ';']);
    (is_number(word) || is_constant(word)).then_some(word.len())
}

fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches(['-', '+', '¯', '_']);
    let digits = digits.trim_end_matches("...").trim_end_matches('…');
    let is_date = digits.matches('-').count() > 1;
    let is_part =
        |c: char| c.is_ascii_digit() || "._/eE+-".contains(c) || is_date && "T:Z".contains(c);
    let is_hexadecimal = |rest: &str| rest.chars().all(|c| c.is_ascii_hexdigit());
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.matches('.').count() < 2
        && (digits
            .trim_end_matches(['n', 'N', 'L', 'M', 'f', 'i', 'j'])
            .chars()
            .all(is_part)
            || digits.strip_prefix("0x").is_some_and(is_hexadecimal))
}

/// Whether a comment is plainly a result, with no arrow to say so: values, perhaps with a remark.
pub fn is_bare_result(text: &str) -> bool {
    // Some REPLs put a count first, as in `<2> 1 2` and `[1] 3`.
    let depth = text.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    let is_counted =
        depth.is_some_and(|(depth, _)| depth.parse::<u32>().is_ok()) || text.starts_with("[1] ");
    let is_empty = ["(empty)", "empty stack", "set()"].contains(&text);
    !text.contains('\n') && (is_counted || is_empty || is_object(text) || is_list_of_values(text))
}

/// `Some(3)`, `Just 3`, `Point { x: 1 }`, `:ok`, `<Foo 1>` or `TypeError: …`.
fn is_object(text: &str) -> bool {
    let (name, rest) = text.split_at(
        text.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c))
            .unwrap_or(text.len()),
    );
    let is_constructor = name.starts_with(char::is_uppercase) && name != "O"
        || name == "array"
        || name.contains('.');
    let is_wrapper = is_among(name, "Just Some Left Right Ok");
    match rest.as_bytes() {
        [b':', b' ', ..] => name.ends_with("Error") || name.ends_with("Exception"),
        [b':', ..] => {
            name.is_empty()
                && rest.len() > 1
                && rest[1..].chars().all(|c| c.is_alphanumeric() || c == '_')
        }
        [b'[', .., b'}'] => name == "map",
        [b'<', .., b'>'] | [b'#', b'<', .., b'>'] => name.is_empty() && rest.contains(' '),
        [b'(' | b'{', ..] | [b' ', b'{', ..] => {
            is_constructor && is_literal(rest.trim_start()) && is_concrete(rest)
        }
        _ => is_wrapper && is_literal(rest.trim_start()),
    }
}

fn is_list_of_values(text: &str) -> bool {
    let mut rest = text;
    let mut ends_in_list = false;
    while let Some(length) =
        literal_length(rest).filter(|_| !rest.starts_with('(') || rest.len() == text.len())
    {
        let value = &rest[..length];
        // Brackets around words hold a remark, a placeholder or a stack effect.
        let is_words = value.starts_with('(')
            && words(value)
                .filter(|word| word.len() > 2 && word.chars().all(char::is_lowercase))
                .count()
                > 1
            && !value.contains(['"', '\'']);
        let is_abstract = value.starts_with(['(', '[', '{'])
            && value.contains(char::is_alphanumeric)
            && !is_concrete(value);
        if is_words || is_abstract || value.contains(" -- ") {
            return false;
        }
        ends_in_list = value.starts_with('[');
        rest = rest[length..].trim_start_matches([',', ';', ' ']);
    }
    let is_remark = rest.starts_with('(') && rest.ends_with(')')
        || rest.starts_with("- ")
        || rest.starts_with('—')
        || rest.starts_with("<- ")
        || rest.starts_with('←')
        || rest == "ok"
        || ["because ", "since "]
            .iter()
            .any(|word| rest.starts_with(word))
        || rest.starts_with(char::is_alphabetic)
            && text[..text.len() - rest.len()].ends_with(WIDE_GAP);
    rest.len() < text.len() && (rest.is_empty() || is_remark || ends_in_list)
}

/// Whether `code` works on particular values, where a signature or a rule has only names.
pub fn is_concrete(code: &str) -> bool {
    let mut names = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    names.any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
        || code.contains('"')
        || CODE.unquoted(code).count() < code.chars().count()
        || words(code).any(|word| is_among(word, "true false"))
}
