//! The functions of formulas on text.

use super::sequences::{MAX_LENGTH, place};
use super::{CallArguments, Domain, Function, Semantics};
use crate::interpreter::{StringLength, Value};

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("startswith starts_with", 2..=2, |it| Some(Value::Bool(it.text(0)?.starts_with(&it.text(1)?)))),
    ("endswith ends_with", 2..=2, |it| Some(Value::Bool(it.text(0)?.ends_with(&it.text(1)?)))),
    ("find", 2..=2, |it| starts(it, 0, 1)?.first().copied().map(place)),
    ("rfind", 2..=2, |it| starts(it, 0, 1)?.last().copied().map(place)),
    ("occurrences", 2..=2, |it| Some(Value::List(occurrences(it)?.into_iter().map(place).collect()))),
    ("str", 1..=1, decimal),
    ("output print", 1..=1, |it| it.text(0).or_else(|| spelled(&it.values[0])).map(Value::Str)),
    ("upper", 1..=1, |it| Some(Value::Str(cased(it)?.to_uppercase()))),
    ("lower", 1..=1, |it| Some(Value::Str(cased(it)?.to_lowercase()))),
    ("swapcase", 1..=1, |it| Some(Value::Str(cased(it)?.chars().map(other_case).collect()))),
    ("rot13", 1..=1, |it| Some(Value::Str(it.text(0)?.chars().map(rot13).collect()))),
    ("trim strip", 1..=1, |it| Some(Value::Str(it.text(0)?.trim().to_owned()))),
    ("ltrim lstrip", 1..=1, |it| Some(Value::Str(it.text(0)?.trim_start().to_owned()))),
    ("rtrim rstrip", 1..=1, |it| Some(Value::Str(it.text(0)?.trim_end().to_owned()))),
    ("chr", 1..=1, |it| Some(Value::Str(one_unit(it, char::from_u32(it.small(0)?.try_into().ok()?)?)?.into()))),
    ("ord", 1..=1, |it| Some(Value::Int(u32::from(one_unit(it, it.text(0)?.parse().ok()?)?).into()))),
    ("zfill", 2..=2, fill_with_zeros),
    ("split", 2..=2, |it| split(it, !it.semantics.is_within(Domain::Agreed))),
    ("fields", 2..=2, |it| split(it, true)),
    ("join", 2..=2, join),
    ("replace", 3..=4, replace),
];

/// The text of a string. Where strings are lists of code points, only printable ASCII and line
/// feeds count as text, since such languages give some control characters a special meaning.
pub fn text_of(value: &Value, semantics: Semantics) -> Option<String> {
    let character = |item: &Value| match item {
        Value::Int(code @ (10 | 32..=126)) => Some(char::from(*code as u8)),
        _ => None,
    };
    match value {
        Value::Str(text) => Some(text.clone()),
        Value::List(items) if semantics.strings_are_lists => items.iter().map(character).collect(),
        _ => None,
    }
}

/// Where the text `sought` starts in the text `within`. Languages differ on where empty text does.
pub fn starts(it: &CallArguments, within: usize, sought: usize) -> Option<Vec<usize>> {
    let (text, sought) = (
        it.text(within)?,
        it.text(sought).filter(|it| !it.is_empty())?,
    );
    it.items(within)?;
    let starts = text.char_indices().enumerate();
    let starts = starts.filter(|(_, (at, _))| text[*at..].starts_with(&sought));
    Some(starts.map(|(index, _)| index).collect())
}

/// All the starts of the second text in the first. Languages differ on those that overlap.
pub fn occurrences(it: &CallArguments) -> Option<Vec<usize>> {
    let apart = it.text(0)?.matches(&it.text(1)?).count();
    starts(it, 0, 1).filter(|all| all.len() == apart)
}

/// A language whose strings are bytes knows the case of ASCII letters only.
fn cased(it: &CallArguments) -> Option<String> {
    let semantics = it.semantics;
    let knows_all =
        !semantics.is_within(Domain::Agreed) && semantics.string_length != StringLength::Bytes;
    it.text(0).filter(|text| knows_all || text.is_ascii())
}

fn other_case(character: char) -> String {
    match character.is_uppercase() {
        true => character.to_lowercase().collect(),
        false => character.to_uppercase().collect(),
    }
}

fn rot13(character: char) -> char {
    match character.to_ascii_lowercase() {
        'a'..='m' => char::from(character as u8 + 13),
        'n'..='z' => char::from(character as u8 - 13),
        _ => character,
    }
}

/// Character codes are agreed on for printable ASCII only.
fn one_unit(it: &CallArguments, character: char) -> Option<char> {
    let is_agreed = !it.semantics.is_within(Domain::Agreed) || character.is_ascii_graphic();
    (is_agreed && it.semantics.units_of(character) == 1).then_some(character)
}

/// A language whose literals have another minus sign, or none, may print another too.
fn decimal(it: &CallArguments) -> Option<Value> {
    let is_agreed = it.semantics.has_usual_minus || it.agreed_int(0).is_some();
    let text = spelled(&it.values[0]).filter(|_| is_agreed || it.int(0).is_none());
    text.map(Value::Str)
}

fn spelled(value: &Value) -> Option<String> {
    match value {
        Value::Int(int) => Some(int.to_string()),
        Value::Str(text) | Value::BigInt(text) => Some(text.clone()),
        _ => None,
    }
}

/// `None` for a text that is longer than the width, since languages differ on that.
fn fill_with_zeros(it: &CallArguments) -> Option<Value> {
    let text = it.text(0).filter(|text| !text.starts_with('-'))?;
    let missing = it.count(1)?.checked_sub(it.items(0)?.len())?;
    Some(Value::Str("0".repeat(missing) + &text))
}

fn split(it: &CallArguments, keeps_empty_pieces: bool) -> Option<Value> {
    let (text, separator) = (it.text(0)?, it.text(1).filter(|it| !it.is_empty())?);
    // Languages differ on whether the empty string has a piece.
    (!text.is_empty() || it.semantics.strings_are_lists).then_some(())?;
    // And on empty pieces, and whether a space stands for all white space.
    let is_agreed = |piece: &str| !piece.is_empty() && !piece.contains(['\n', '\t']);
    (keeps_empty_pieces || text.split(&separator).all(is_agreed)).then_some(())?;
    let pieces = text.split(&separator).map(|it| Value::Str(it.to_owned()));
    Some(Value::List(pieces.collect()))
}

fn join(it: &CallArguments) -> Option<Value> {
    let (list, separator) = if it.semantics.separator_comes_first {
        (1, 0)
    } else {
        (0, 1)
    };
    // Of two strings, some languages take the first for the separator, and some the second.
    let items = it
        .items(list)
        .filter(|_| !matches!(it.values[list], Value::Str(_)))?;
    let pieces: Option<Vec<String>> = items
        .iter()
        .map(|item| text_of(item, it.semantics))
        .collect();
    bounded(pieces?.join(&it.text(separator)?))
}

fn replace(it: &CallArguments) -> Option<Value> {
    let sought = it.text(1).filter(|it| !it.is_empty())?;
    let times = if it.values.len() > 3 {
        it.count(3)?
    } else {
        usize::MAX
    };
    bounded(it.text(0)?.replacen(&sought, &it.text(2)?, times))
}

fn bounded(text: String) -> Option<Value> {
    (text.len() <= MAX_LENGTH).then_some(Value::Str(text))
}
