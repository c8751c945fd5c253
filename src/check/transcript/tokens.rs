//! Reads a written value apart from its spacing, its kind of quotes and its escapes.

use super::text::are_near;
use crate::scan::string_length;

/// Deeper dictionaries keep their order, so that sorting copies no token more often than this.
const SORTED_DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum ValueToken<'a> {
    Number(&'a str),
    /// A quoted string's content.
    Text(String),
    Word(&'a str),
    Mark(char),
}

/// Whether two texts write the same value: `{ a: 'x', b: [ 1.0 ] }` and `{"a":"x","b":[1.00,]}`.
pub fn same_value(expected: &str, actual: &str, tolerance: Option<f64>) -> bool {
    let (expected, actual) = (by_key(tokens(expected)), by_key(tokens(actual)));
    let same = |(position, pair): (usize, (&ValueToken, &ValueToken))| match pair {
        (ValueToken::Number(a), ValueToken::Number(b)) => are_near(a, b, tolerance.unwrap_or(0.0)),
        (ValueToken::Word(word), ValueToken::Number(number)) => {
            let hex = word
                .strip_prefix("0x")
                .map(|it| u128::from_str_radix(it, 16));
            hex.is_some_and(|it| it.is_ok() && it == number.parse())
        }
        (ValueToken::Text(quoted), ValueToken::Word(bare) | ValueToken::Number(bare))
        | (ValueToken::Word(bare) | ValueToken::Number(bare), ValueToken::Text(quoted)) => {
            quoted == bare && expected.get(position + 1) == Some(&ValueToken::Mark(':'))
        }
        (a, b) => a == b,
    };
    expected.len() == actual.len() && expected.iter().zip(&actual).enumerate().all(same)
}

/// `tokens` with the entries of each dictionary in the order of their keys.
fn by_key(mut tokens: Vec<ValueToken<'_>>) -> Vec<ValueToken<'_>> {
    // For each open bracket, where its items start.
    let mut open: Vec<Vec<usize>> = Vec::new();
    for at in 0..tokens.len() {
        match (&tokens[at], open.last_mut()) {
            (ValueToken::Mark('{' | '[' | '('), _) => open.push(vec![at + 1]),
            (ValueToken::Mark(','), Some(starts)) => starts.push(at + 1),
            (&ValueToken::Mark(closing @ ('}' | ']' | ')')), Some(_)) => {
                let mut starts = open.pop().unwrap_or_default();
                if closing == '}' && open.len() < SORTED_DEPTH {
                    starts.push(at + 1);
                    sort_entries(&mut tokens, &starts);
                }
            }
            _ => {}
        }
    }
    tokens
}

/// Sorts the items that begin at `starts` and end a token before the next, if all have a key.
fn sort_entries(tokens: &mut Vec<ValueToken<'_>>, starts: &[usize]) {
    let keyed = starts.windows(2).map(|pair| {
        let entry = &tokens[pair[0]..pair[1] - 1];
        let key = match entry {
            [ValueToken::Text(key), ValueToken::Mark(':'), ..] => key.as_str(),
            [
                ValueToken::Word(key) | ValueToken::Number(key),
                ValueToken::Mark(':'),
                ..,
            ] => key,
            _ => return None,
        };
        Some((key, entry))
    });
    let Some(mut entries) = keyed.collect::<Option<Vec<_>>>() else {
        return;
    };
    entries.sort_by_key(|&(key, _)| key);
    let entries: Vec<_> = entries.into_iter().map(|(_, entry)| entry).collect();
    let sorted = entries.join(&ValueToken::Mark(','));
    tokens.splice(starts[0]..starts[0] + sorted.len(), sorted);
}

pub fn tokens(text: &str) -> Vec<ValueToken<'_>> {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    // Once a quote is found unclosed, it is not searched for again, which keeps this linear.
    let mut quotes = vec!['"', '\''];
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|it| !is_in_word(it)).unwrap_or(rest.len());
        let string = quotes.contains(&first).then(|| unquote(rest, first));
        if string == Some(None) {
            quotes.retain(|quote| *quote != first);
        }
        let (token, length) = match (string.flatten(), number_length(rest)) {
            (Some((content, length)), _) => (ValueToken::Text(content), length),
            (_, length @ 1..) if length >= word => (ValueToken::Number(&rest[..length]), length),
            _ if word > 0 => (ValueToken::Word(&rest[..word]), word),
            _ => (ValueToken::Mark(first), first.len_utf8()),
        };
        // Not before `)`, where a comma makes a tuple.
        if matches!(token, ValueToken::Mark(']' | '}')) {
            tokens.pop_if(|last| *last == ValueToken::Mark(','));
        }
        tokens.push(token);
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The length of the decimal number that `text` starts with, or 0.
pub fn number_length(text: &str) -> usize {
    let digits_after = |at: usize, marks: &[&str]| {
        marks.iter().find_map(|mark| {
            let digits = text[at..].strip_prefix(mark)?.bytes();
            let count = digits.take_while(u8::is_ascii_digit).count();
            (count > 0).then_some(at + mark.len() + count)
        })
    };
    let Some(whole) = digits_after(0, &["-", ""]) else {
        return 0;
    };
    let mantissa = digits_after(whole, &["."]).unwrap_or(whole);
    digits_after(mantissa, &["e", "e-", "e+", "E", "E-", "E+"]).unwrap_or(mantissa)
}

/// The content and the length of the string that `text` starts with, if it is closed.
fn unquote(text: &str, quote: char) -> Option<(String, usize)> {
    let length = string_length(text, quote)?;
    let (mut content, mut rest) = (String::new(), &text[1..length - 1]);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (character, after) = unescape(escaped).unwrap_or(('\\', escaped));
        content.push_str(plain);
        content.push(character);
        rest = after;
    }
    Some((content + rest, length))
}

/// The character of the escape whose backslash stood before `text`, and what follows it.
fn unescape(text: &str) -> Option<(char, &str)> {
    let hex = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let (first, rest) = text.split_at_checked(1)?;
    let character = match first {
        "u" if rest.starts_with('{') => {
            let end = rest.bytes().take(8).position(|byte| byte == b'}')?;
            return Some((hex(&rest[1..end])?, &rest[end + 1..]));
        }
        "x" | "u" | "U" => {
            let count = 2 << "xuU".find(first)?;
            let (digits, after) = rest.split_at_checked(count)?;
            return Some((hex(digits)?, after));
        }
        "0" => '\0',
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "\\" | "'" | "\"" | "/" => first.chars().next()?,
        _ => return None,
    };
    Some((character, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(expected: &str, actual: &str, same: bool) {
        assert_eq!(same_value(expected, actual, None), same);
    }

    #[test]
    fn spacing_quotes_and_escapes_make_no_difference() {
        check(
            r#"{"a":[1.50,],"b":"\0'"}"#,
            r"{ a: [ 1.5 ], b: '\x00\'' }",
            true,
        );
        check(r"'\u{e9}\u00e9'", "\"éé\"", true);
    }

    #[test]
    fn nor_does_the_base_of_a_number() {
        check("[0x1f, 0]", "[ 31, 0 ]", true);
        check("[0x1f]", "[ 30 ]", false);
    }

    #[test]
    fn only_the_entries_of_a_dictionary_may_change_places() {
        check(
            "{b: [1, 2], a: {y: 1, x: 2}}",
            "{'a': {x: 2, y: 1}, b: [1, 2]}",
            true,
        );
        check("{b: 1, a: 2}", "{a: 1, b: 2}", false);
        check("{a: [2, 1]}", "{a: [1, 2]}", false);
        check("{2, 1}", "{1, 2}", false);
        check("{} } {a:, }", "{} } {a:}", true);
    }

    #[test]
    fn content_and_type_do() {
        check("'a b'", "'a  b'", false);
        check("['1']", "[1]", false);
        check("1 2", "12", false);
        check("(1,)", "(1)", false);
        check("9007199254740993", "9007199254740992", false);
    }
}
