//! What users of Python's doctest have written into their examples.

use crate::dialect::Directives;

pub const TRACEBACK: &str = "Traceback (most recent call last):";
const OLD_TRACEBACK: &str = "Traceback (innermost last):";

/// What the `# doctest:` comments in `code` say, if it has any.
pub fn directives(code: &str) -> Option<Directives> {
    let mut found: Option<Directives> = None;
    for (name, is_on) in flags(code) {
        let directives = found.get_or_insert_default();
        match name {
            "SKIP" => directives.skip = is_on.then_some("it has doctest's SKIP directive"),
            "ELLIPSIS" => directives.wildcards = Some(is_on),
            "NORMALIZE_WHITESPACE" => directives.ignores_spacing = is_on,
            "IGNORE_EXCEPTION_DETAIL" => directives.ignores_error_detail = is_on,
            "DONT_ACCEPT_BLANKLINE" => directives.takes_blank_marker_literally = is_on,
            _ => {}
        }
    }
    found
}

/// Each flag of the code's directives, and whether it is turned on.
fn flags(code: &str) -> impl Iterator<Item = (&str, bool)> {
    let lines = code.lines().filter(|line| line.contains('#'));
    let lists = lines.filter_map(|line| {
        let (before, list) = line.rsplit_once("doctest:")?;
        // A quote after it means that it stands in a string.
        (before.trim_end().ends_with('#') && !list.contains(['\'', '"'])).then_some(list)
    });
    lists
        .flat_map(|list| list.split([',', ' ', '\t']))
        .filter_map(|flag| {
            let (sign, name) = flag.split_at_checked(1)?;
            "+-".contains(sign).then_some((name, sign == "+"))
        })
}

/// doctest accepts `1` for `True`, and ends a result at a blank line. We end it there only if what
/// follows cannot be output: the blank line comes first, or a comment comes after it.
pub fn leniency<'a>(
    expected: &'a str,
    actual: &'a str,
    is_transcript: bool,
) -> Option<(&'a str, &'a str)> {
    let result = match expected.split_once("\n\n#") {
        _ if !is_transcript => return None,
        _ if expected.starts_with('\n') => "",
        Some((result, _)) => result,
        None => expected,
    };
    match (result, actual.trim_end()) {
        ("1", "True") | ("0", "False") => Some((actual, actual)),
        _ => (result.len() < expected.len()).then_some((result, actual)),
    }
}

/// What stands before a traceback, and the exception at its end. doctest ignores the frames too.
pub fn split_traceback(result: &str) -> Option<(&str, &str)> {
    let (before, after) = result
        .split_once(TRACEBACK)
        .or_else(|| result.split_once(OLD_TRACEBACK))?;
    let mut lines = after.match_indices('\n').map(|(at, _)| &after[at + 1..]);
    let exception =
        lines.find(|rest| rest.starts_with(|it: char| it.is_alphanumeric() || it == '_'));
    Some((before, exception.unwrap_or_default()))
}
