//! What users of Python's doctest have written into their examples.

use super::text::texts_match;
use crate::spec::{BLANK_LINE, MatchMode, Matching};

pub const TRACEBACK: &str = "Traceback (most recent call last):";
const OLD_TRACEBACK: &str = "Traceback (innermost last):";

/// How one example is compared, after its `# doctest:` comments.
#[derive(Clone, Copy)]
pub struct Directives {
    pub matching: Matching,
    normalizes_whitespace: bool,
    ignores_exception_detail: bool,
    accepts_blank_lines: bool,
}

impl Directives {
    pub fn of(code: &str, matching: Matching) -> Self {
        let mut directives = Self {
            matching,
            normalizes_whitespace: false,
            ignores_exception_detail: false,
            accepts_blank_lines: true,
        };
        for (name, is_on) in flags(code) {
            match name {
                "ELLIPSIS" => directives.matching.mode = is_on.then_some(MatchMode::Wildcard),
                "NORMALIZE_WHITESPACE" => directives.normalizes_whitespace = is_on,
                "IGNORE_EXCEPTION_DETAIL" => directives.ignores_exception_detail = is_on,
                "DONT_ACCEPT_BLANKLINE" => directives.accepts_blank_lines = !is_on,
                _ => {}
            }
        }
        directives
    }

    pub fn accept(self, expected: &str, actual: &str) -> bool {
        let same = |expected: &str| {
            let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
            texts_match(expected, actual, self.matching)
                || self.normalizes_whitespace
                    && texts_match(&squeezed(expected), &squeezed(actual), self.matching)
        };
        same(expected)
            || self.accepts_blank_lines
                && expected.contains(BLANK_LINE)
                && same(&with_lines_replaced(expected, BLANK_LINE, ""))
    }

    /// What only doctest accepts: `1` for `True`, and a result that ends at a blank line. That is
    /// honoured where what follows can be no output: it comes first, or is a comment.
    pub fn accept_as_doctest(self, expected: &str, actual: &str) -> bool {
        let result = match expected.split_once("\n\n#") {
            _ if expected.starts_with('\n') => "",
            Some((result, _)) => result,
            None => expected,
        };
        matches!((result, actual.trim_end()), ("1", "True") | ("0", "False"))
            || result.len() < expected.len() && self.accept(result, actual)
    }

    /// Whether `expected` holds a traceback that ends in `exception`. As in doctest, the frames are
    /// not compared, and what was printed before may be left out.
    pub fn accept_traceback(self, expected: &str, output: &str, exception: &str) -> bool {
        let split = |header| expected.split_once(header);
        let Some((before, after)) = split(TRACEBACK).or_else(|| split(OLD_TRACEBACK)) else {
            return false;
        };
        let starts_word =
            |at: &usize| after[*at..].starts_with(|it: char| it.is_alphanumeric() || it == '_');
        let start = after
            .match_indices('\n')
            .map(|(at, _)| at + 1)
            .find(starts_word);
        let shown = start.map_or("", |at| &after[at..]);
        (before.trim().is_empty() || self.accept(before, output))
            && (self.accept(shown, exception)
                || self.ignores_exception_detail && class(shown) == class(exception))
    }
}

/// Whether the code has the directive `+SKIP`.
pub fn is_skipped(code: &str) -> bool {
    flags(code).filter(|(name, _)| *name == "SKIP").last() == Some(("SKIP", true))
}

pub fn with_blank_lines_marked(text: &str) -> String {
    with_lines_replaced(text, "", BLANK_LINE)
}

fn with_lines_replaced(text: &str, old: &str, new: &str) -> String {
    let lines = text
        .lines()
        .map(|line| if line.trim_end() == old { new } else { line });
    lines.collect::<Vec<_>>().join("\n")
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

/// An exception's class, without its module.
fn class(exception: &str) -> &str {
    let name = exception.split([':', '\n']).next().unwrap_or_default();
    name.rsplit('.').next().unwrap_or_default().trim()
}
