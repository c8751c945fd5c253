//! Whether two texts are the same: exactly, or with wildcards, a pattern or a tolerance.

use std::collections::BTreeSet;

use regex_lite::Regex;

use super::tokens::number_length;
use crate::interpreter::plain;
use crate::spec::{MatchMode, Matching};

const WILDCARD: &str = "...";
/// Two streams can interleave in many ways. At most this many candidates are kept at each line.
const MIXES_FOLLOWED: usize = 64;

/// Exact but for line ends, trailing spaces and colour codes, or looser as `matching` says.
pub fn texts_match(expected: &str, actual: &str, matching: Matching) -> bool {
    if expected == actual {
        return true;
    }
    let (expected, actual) = (plain(expected), plain(actual));
    if lines(&expected).eq(lines(&actual)) {
        return true;
    }
    let mode = matching.mode.unwrap_or_default();
    if mode == MatchMode::Exact && matching.tolerance.is_none() {
        return false;
    }
    let (expected, actual) = (trimmed(&expected), trimmed(&actual));
    let pieces: Vec<&str> = match mode {
        MatchMode::Wildcard => expected.split(WILDCARD).collect(),
        _ => vec![&expected],
    };
    let is_near = |tolerance| fits_within(&pieces, &actual, tolerance);
    let matches = match mode {
        MatchMode::Exact => false,
        // The line break lets a wildcard on the last line stand for no lines at all.
        MatchMode::Wildcard => fits(&pieces, &actual) || fits(&pieces, &format!("{actual}\n")),
        MatchMode::Regex => whole(&expected).is_ok_and(|regex| regex.is_match(&actual)),
    };
    matches || matching.tolerance.is_some_and(is_near)
}

/// What is wrong with `expected`, if it is to be a regular expression and is none.
pub fn pattern_fault(expected: &str, mode: Option<MatchMode>) -> Option<String> {
    let error = (mode == Some(MatchMode::Regex)).then(|| whole(expected).err())??;
    Some(format!("the result is no regular expression: {error}"))
}

fn whole(pattern: &str) -> Result<Regex, regex_lite::Error> {
    // The pattern is compiled by itself first, so that a stray bracket in it cannot pair with ours.
    Regex::new(pattern)?;
    Regex::new(&format!(r"\A(?:{pattern})\z"))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end().lines().map(str::trim_end)
}

/// `text` without white space at its end, or at the end of any line.
pub fn trimmed(text: &str) -> String {
    lines(text).collect::<Vec<_>>().join("\n")
}

/// Whether `text` is `pieces` with anything between them.
fn fits(pieces: &[&str], text: &str) -> bool {
    let [first, middle @ .., last] = pieces else {
        return pieces == [text];
    };
    let between = text
        .strip_prefix(first)
        .and_then(|rest| rest.strip_suffix(last));
    let after = |rest, piece: &&str| str::split_once(rest, piece).map(|(_, after)| after);
    between.is_some_and(|between| middle.iter().try_fold(between, after).is_some())
}

#[derive(Clone, Copy)]
enum Atom<'a> {
    Number(&'a str),
    Other(char),
}

/// [`fits`], where numbers need only be near.
fn fits_within(pieces: &[&str], text: &str, tolerance: f64) -> bool {
    let text = atoms(text);
    let mut from = 0;
    for (position, piece) in pieces.iter().enumerate() {
        let piece = atoms(piece);
        let Some(latest) = text.len().checked_sub(piece.len()) else {
            return false;
        };
        let earliest = if position + 1 == pieces.len() {
            latest.max(from)
        } else {
            from
        };
        let latest = if position == 0 { 0 } else { latest };
        let is_at = |start: &usize| {
            (piece.iter().zip(&text[*start..])).all(|pair| match pair {
                (Atom::Number(a), Atom::Number(b)) => are_near(a, b, tolerance),
                (Atom::Other(a), Atom::Other(b)) => a == b,
                _ => false,
            })
        };
        match (earliest..=latest).find(is_at) {
            Some(start) => from = start + piece.len(),
            None => return false,
        }
    }
    true
}

fn atoms(text: &str) -> Vec<Atom<'_>> {
    let (mut atoms, mut rest) = (Vec::new(), text);
    while let Some(character) = rest.chars().next() {
        let in_a_word =
            matches!(atoms.last(), Some(Atom::Other(it)) if it.is_alphanumeric() || *it == '_');
        let (atom, length) = match number_length(rest) {
            length @ 1.. if !in_a_word => (Atom::Number(&rest[..length]), length),
            _ => (Atom::Other(character), character.len_utf8()),
        };
        atoms.push(atom);
        rest = &rest[length..];
    }
    atoms
}

/// Whether two numbers differ by at most `tolerance`, absolutely or relative to their size. Two
/// integers have no rounding error to excuse, so they have to be equal.
pub fn are_near(a: &str, b: &str, tolerance: f64) -> bool {
    let is_float = |number: &str| number.contains(['.', 'e', 'E']);
    let near = |(a, b): (f64, f64)| {
        (a - b).is_finite() && (a - b).abs() <= tolerance * a.abs().max(b.abs()).max(1.0)
    };
    a == b || (is_float(a) || is_float(b)) && a.parse().ok().zip(b.parse().ok()).is_some_and(near)
}

/// Whether `expected` is all the lines of `output` and of `errors`, each in their own order. Two
/// pipes do not tell how their lines were mixed, so any way will do.
pub fn is_mix(expected: &str, output: &str, errors: &str, matching: Matching) -> bool {
    let same = |expected: &str, actual: &str| texts_match(expected, actual, matching);
    if same(expected, &format!("{output}{errors}")) || same(expected, &format!("{errors}{output}"))
    {
        return true;
    }
    let (output, errors): (Vec<_>, Vec<_>) = (lines(output).collect(), lines(errors).collect());
    // How many lines of `output` the lines so far may have used up.
    let mut used = BTreeSet::from([0]);
    for (count, line) in lines(expected).enumerate() {
        let is_next = |stream: &[&str], at: usize| stream.get(at).is_some_and(|it| same(line, it));
        let steps = used.iter().take(MIXES_FOLLOWED).flat_map(|&at| {
            let from_output = is_next(&output, at).then_some(at + 1);
            from_output
                .into_iter()
                .chain(is_next(&errors, count - at).then_some(at))
        });
        used = steps.collect();
    }
    used.contains(&output.len()) && lines(expected).count() == output.len() + errors.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use MatchMode::{Exact, Regex, Wildcard};

    #[track_caller]
    fn check(mode: MatchMode, tolerance: Option<f64>, cases: &[(&str, &str, bool)]) {
        let mode = Some(mode);
        for &(expected, actual, same) in cases {
            let found = texts_match(expected, actual, Matching { mode, tolerance });
            assert_eq!(found, same, "{expected:?} and {actual:?}");
        }
    }

    #[test]
    fn exact_forgives_only_line_ends_trailing_spaces_and_colour() {
        let cases = [
            ("a\nb", "a  \r\n\x1b[31mb\x1b[0m\n\n", true),
            ("a", " a", false),
            ("a\nb", "a\n\nb", false),
            ("a...", "ab", false),
            ("1.0", "1.00", false),
        ];
        check(Exact, None, &cases);
    }

    #[test]
    fn a_wildcard_stands_for_any_text_or_none() {
        let cases = [
            ("<f at 0x...>", "<f at 0x7f>", true),
            ("a\n...\nz", "a\nb\nc\nz", true),
            ("a\n...", "a", true),
            ("aa...aa", "aaa", false),
            ("a...c...b", "abc", false),
        ];
        check(Wildcard, None, &cases);
    }

    #[test]
    fn a_pattern_has_to_match_the_whole_text() {
        let cases = [
            (r"\d+ ms|none", "12 ms\n", true),
            (r"\d+ ms|none", "12 ms more", false),
            ("a)|(.*", "b", false),
            ("f(", "f(", true),
        ];
        check(Regex, None, &cases);
        assert!(pattern_fault("f(", Some(Regex)).is_some());
    }

    #[test]
    fn a_tolerance_reaches_floats_inside_values() {
        let cases = [
            (
                "{'a': [0.3, -0.0]}",
                "{'a': [0.30000000000000004, 1e-17]}",
                true,
            ),
            ("[2]", "[1.9999999]", true),
            ("[0.3]", "[0.31]", false),
            ("[0.3]", "(0.3)", false),
            ("0.3", "0.3 0.3", false),
            ("10000000", "10000001", false),
            ("1e999", "1.0", false),
        ];
        check(Exact, Some(1e-6), &cases);
        check(
            Wildcard,
            Some(1e-3),
            &[("[..., 0.333]", "[1, 2, 0.33333]", true)],
        );
    }

    #[test]
    fn two_streams_mix_in_their_own_orders() {
        let mixes = |expected| is_mix(expected, "a\nb\n", "a\nx\n", Matching::default());
        assert!(mixes("a\nx\na\nb") && mixes("a\na\nx\nb"));
        assert!(!mixes("x\na\na\nb") && !mixes("a\nx\nb"));
    }
}
