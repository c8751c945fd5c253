//! Values to and from text, in the forms that most languages share.

use super::formula::Number;
use crate::interpreter::Value;

/// The tag of a value that [`parse`] does not understand. Such values are compared by their text.
const OPAQUE: &str = "?";
const MAX_DEPTH: usize = 64;

/// A value as an interpreter wrote it: a number, a quoted string, a list in any brackets, or else
/// something opaque.
pub fn parse(written: &str) -> Value {
    let mut rest = written;
    let value = next(&mut rest, 0).filter(|_| rest.trim().is_empty());
    value.unwrap_or_else(|| opaque(written))
}

/// The text of a value that [`parse`] made nothing of.
pub fn opaque_text(value: &Value) -> Option<&str> {
    match value {
        Value::Tagged(tag, content) if tag == OPAQUE => match &**content {
            Value::Str(text) => Some(text),
            _ => None,
        },
        _ => None,
    }
}

fn opaque(text: &str) -> Value {
    Value::Tagged(OPAQUE.to_owned(), Value::Str(text.to_owned()).into())
}

fn next(rest: &mut &str, depth: usize) -> Option<Value> {
    *rest = rest.trim_start();
    let first = rest.chars().next().filter(|_| depth < MAX_DEPTH)?;
    let closer = match first {
        '[' => ']',
        '(' => ')',
        '{' => '}',
        '"' | '\'' | '`' | '|' => return quoted(rest, first),
        _ => {
            let ends = |it: char| depth > 0 && (it.is_whitespace() || ",)]}".contains(it));
            let (word, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            *rest = after;
            return (!word.is_empty()).then(|| bare(word.trim_end()));
        }
    };
    *rest = &rest[1..];
    let mut items = Vec::new();
    loop {
        *rest = rest.trim_start_matches(|it: char| it.is_whitespace() || it == ',');
        if let Some(after) = rest.strip_prefix(closer) {
            *rest = after;
            return Some(Value::List(items));
        }
        items.push(next(rest, depth + 1)?);
    }
}

fn quoted(rest: &mut &str, quote: char) -> Option<Value> {
    let mut text = String::new();
    let mut characters = rest[1..].chars();
    loop {
        match characters.next()? {
            closing if closing == quote => break,
            '\\' => text.push(match characters.next()? {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                'b' => '\u{8}',
                'f' => '\u{c}',
                'u' => surrogate_pair(&mut characters)
                    .or_else(|| coded(&mut characters, 4))
                    .unwrap_or('u'),
                'U' => coded(&mut characters, 8).unwrap_or('U'),
                'x' => coded(&mut characters, 2).unwrap_or('x'),
                other => other,
            }),
            other => text.push(other),
        }
    }
    *rest = characters.as_str();
    Some(Value::Str(text))
}

/// Takes the character whose number the next `digits` hexadecimal digits are.
fn coded(characters: &mut std::str::Chars, digits: usize) -> Option<char> {
    let (number, rest) = characters.as_str().split_at_checked(digits)?;
    let character = char::from_u32(u32::from_str_radix(number, 16).ok()?)?;
    *characters = rest.chars();
    Some(character)
}

/// Takes the character that JSON spells as two `\u` escapes, after the first `\u`.
fn surrogate_pair(characters: &mut std::str::Chars) -> Option<char> {
    let (pair, rest) = characters.as_str().split_at_checked(10)?;
    let (high, low) = pair.split_once("\\u")?;
    let units = [high, low].map(|it| u16::from_str_radix(it, 16).unwrap_or(0));
    let character = char::decode_utf16(units)
        .next()?
        .ok()
        .filter(|it| it.len_utf16() == 2)?;
    *characters = rest.chars();
    Some(character)
}

fn bare(word: &str) -> Value {
    let digits = word.strip_prefix('-').unwrap_or(word);
    let fraction = || {
        let (numerator, denominator) = word.split_once('/')?;
        let [numerator, denominator] =
            [numerator, denominator].map(|it| it.parse().ok().map(Number::Int));
        numerator?.divide(&denominator?).map(Value::from)
    };
    match word {
        "true" | "True" | "#t" => Value::Bool(true),
        "false" | "False" | "#f" => Value::Bool(false),
        "nil" | "null" | "None" | "undefined" => Value::Nil,
        _ if !digits.starts_with(|it: char| it.is_ascii_digit()) => opaque(word),
        _ if digits.bytes().all(|it| it.is_ascii_digit()) => word
            .parse()
            .map_or_else(|_| Value::BigInt(word.to_owned()), Value::Int),
        _ => (word.parse().ok().map(Value::Float))
            .or_else(fraction)
            .unwrap_or_else(|| opaque(word)),
    }
}

/// `value` as a formula would spell it.
pub fn show(value: &Value) -> String {
    let listed = |items: Vec<String>| items.join(", ");
    match value {
        Value::Nil => "nil".to_owned(),
        Value::Bool(truth) => truth.to_string(),
        Value::Int(int) => int.to_string(),
        Value::BigInt(digits) => digits.clone(),
        Value::Ratio(numerator, denominator) => format!("{numerator}/{denominator}"),
        Value::Float(float) => format!("{float:?}"),
        Value::Str(text) => format!("{text:?}"),
        Value::List(items) => format!("[{}]", listed(items.iter().map(show).collect())),
        Value::Map(entries) => {
            let entry = |(key, value): &(Value, Value)| format!("{}: {}", show(key), show(value));
            format!("{{{}}}", listed(entries.iter().map(entry).collect()))
        }
        Value::Code(source) => format!("{{{source}}}"),
        Value::Tagged(tag, content) => match opaque_text(value) {
            Some(text) => text.to_owned(),
            None => format!("{tag}({})", show(content)),
        },
    }
}
