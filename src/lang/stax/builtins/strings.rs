//! Arrays as text.

use super::arrays::keep_last;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::number::count;
use crate::lang::stax::text::{self, is_space};
use crate::lang::stax::value::Value;
use crate::runtime::{Fault, Int, Meter, Result};

/// The characters that have a meaning in a regular expression.
const REGEX_SYNTAX: &str = "$()*+.?[\\]^{|}";
/// Pairs of characters that are each other's mirror image.
const MIRRORED: &[u8] = b"()[]{}<>/\\";
const LETTERS: i64 = 26;

overloads! { |machine, meter, rest|
    "$" (a: num) => text::string(&a, meter)?;
    "$" (a: arr) => stringify(&a, meter)?;
    "J" (a: arr) => join(&a, &[Value::ZERO], meter)?;
    "|J" (a: arr) => join(&a, &['\n'.into()], meter)?;
    "/" (a: arr, b: arr) => split(&a, &text::of(&b, meter)?, meter)?;
    "j" (a: arr) => split(&a, " ", meter)?;
    "|j" (a: arr) => split(&a, "\n", meter)?;
    "#" (a: arr, b: arr) => occurrences(&a, &b, meter)?;
    ":r" (a: arr, b: arr, c: arr) => replace(&a, &b, &c, meter)?;

    "v" (a: arr) => rewrite(&a, meter, str::to_lowercase)?;
    "^" (a: arr) => upper_case(&a, meter)?;
    ":c" (a: arr, b: int) => rewrite(&a, meter, |text| with_case(text, !b.is_zero()))?;
    ":." (a: arr) => rewrite(&a, meter, title_case)?;
    ":~" (a: arr) => map_ascii(a, meter, toggle_case)?;
    ":3" (a: arr) => caesar(a, &Int::Small(LETTERS / 2), meter)?;
    ":3" (a: arr, b: int) => caesar(a, &b, meter)?;
    "t" (a: arr) => rewrite(&a, meter, |text| text.trim_start_matches(is_space).into())?;
    "T" (a: arr) => rewrite(&a, meter, |text| text.trim_end_matches(is_space).into())?;
    ":x" (a: arr) => rewrite(&a, meter, escape_for_regex)?;

    "|z" (a: arr, b: int) => zero_fill(a, &b, meter)?;
    "|z" (a: int, b: int) => zero_fill(text::string(&a.into(), meter)?, &b, meter)?;
    "|S" (a: any, b: any) => Array::concat(&[b.as_row(), a.as_row(), b.as_row()], meter)?;
    ":{" (a: any) => enclose('(', &a, ')', meter)?;
    ":}" (a: any) => enclose('[', &a, ']', meter)?;
    ":h" (a: arr) => enclose('<', &a.into(), '>', meter)?;
    ":R" (a: arr) => reflect(&a, meter)?;
    ":W" (a: arr) => Array::concat(&[&a, &reflect(&a, meter)?], meter)?;
    ":w" (a: arr) => Array::concat(&[&a, reflect(&a, meter)?.get(1..).unwrap_or(&[])], meter)?;

    "|k" (a: arr) => Array::collect(text::of(&a, meter)?.bytes().map(i64::from), meter)?;
    "|K" (a: arr) => decode_utf8(&a, meter)?;
}

/// Numbers at the top level in decimal; nested arrays flattened, with their numbers as they are.
fn stringify(items: &[Value], meter: &mut Meter) -> Result<Vec<Value>> {
    let mut string = Array::room(items.len(), meter)?;
    for item in items {
        match item {
            Value::Arr(nested) => flatten_into(&mut string, nested, meter)?,
            number => text::splice(number, &mut string, meter)?,
        }
    }
    Ok(string)
}

fn flatten_into(flat: &mut Vec<Value>, items: &[Value], meter: &mut Meter) -> Result<()> {
    meter.step()?;
    items.iter().try_for_each(|item| match item {
        Value::Arr(nested) => meter.nested(|meter| flatten_into(flat, nested, meter)),
        leaf => array::push(flat, leaf.clone(), meter),
    })
}

pub(super) fn join(items: &[Value], glue: &[Value], meter: &mut Meter) -> Result<Array> {
    let mut joined = Array::room(items.len(), meter)?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            array::extend(&mut joined, glue, meter)?;
        }
        text::splice(item, &mut joined, meter)?;
    }
    Ok(joined.into())
}

/// Empty pieces are kept, but an empty separator gives just the characters.
fn pieces<'a>(text: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    let pieces = text.split(separator);
    pieces.filter(|piece| !(separator.is_empty() && piece.is_empty()))
}

fn split(string: &[Value], separator: &str, meter: &mut Meter) -> Result<Array> {
    let text = text::of(string, meter)?;
    Array::map(pieces(&text, separator), meter, Array::of_text)
}

fn occurrences(string: &[Value], needle: &[Value], meter: &mut Meter) -> Result<usize> {
    let (text, needle) = (text::of(string, meter)?, text::of(needle, meter)?);
    Ok(pieces(&text, &needle).skip(1).count())
}

fn replace(string: &[Value], old: &[Value], new: &[Value], meter: &mut Meter) -> Result<Array> {
    let (text, old) = (text::of(string, meter)?, text::of(old, meter)?);
    let (new, pieces) = (text::of(new, meter)?, Vec::from_iter(pieces(&text, &old)));
    meter.fits::<Value>(pieces.len().saturating_sub(1).saturating_mul(new.len()))?;
    Array::of_text(&pieces.join(&new), meter)
}

fn rewrite(string: &[Value], meter: &mut Meter, edit: impl Fn(&str) -> String) -> Result<Array> {
    Array::of_text(&edit(&text::of(string, meter)?), meter)
}

pub(super) fn upper_case(string: &[Value], meter: &mut Meter) -> Result<Array> {
    rewrite(string, meter, str::to_uppercase)
}

fn with_case(text: &str, lower: bool) -> String {
    if lower {
        text.to_lowercase()
    } else {
        text.to_uppercase()
    }
}

/// Upper case for each character that follows what a regular expression calls a word boundary.
fn title_case(text: &str) -> String {
    let (mut title, mut in_word) = (String::new(), false);
    for character in text.to_lowercase().chars() {
        if in_word == (character.is_ascii_alphanumeric() || character == '_') {
            title.push(character);
        } else {
            title.extend(character.to_uppercase());
            in_word = !in_word;
        }
    }
    title
}

fn escape_for_regex(text: &str) -> String {
    let escaped = |next| [REGEX_SYNTAX.contains(next).then_some('\\'), Some(next)];
    text.chars().flat_map(escaped).flatten().collect()
}

/// Changes the elements that are ASCII codes, and leaves the others.
fn map_ascii(string: Array, meter: &mut Meter, change: impl Fn(u8) -> u8) -> Result<Array> {
    string.changed(0, meter, |items| {
        for item in items {
            if let Value::Int(Int::Small(code @ 0..128)) = item {
                *code = change(*code as u8).into();
            }
        }
    })
}

fn toggle_case(code: u8) -> u8 {
    match code {
        b'a'..=b'z' => code.to_ascii_uppercase(),
        _ => code.to_ascii_lowercase(),
    }
}

fn caesar(string: Array, shift: &Int, meter: &mut Meter) -> Result<Array> {
    let shift = count(&shift.div_mod_floor(&LETTERS.into(), meter)?.1) as u8;
    let rotated = |code: u8, first: u8| first + (code - first + shift) % LETTERS as u8;
    map_ascii(string, meter, |code| match code {
        b'a'..=b'z' => rotated(code, b'a'),
        b'A'..=b'Z' => rotated(code, b'A'),
        _ => code,
    })
}

/// The last `width` characters, with `0`s in front where there are too few.
pub(super) fn zero_fill(string: Array, width: &Int, meter: &mut Meter) -> Result<Array> {
    if width.is_negative() {
        return Ok(string);
    }
    keep_last(string, count(width), '0'.into(), meter)
}

fn enclose(open: char, value: &Value, close: char, meter: &mut Meter) -> Result<Array> {
    let string = text::string(value, meter)?;
    Array::concat(&[&[open.into()], &string, &[close.into()]], meter)
}

fn reflect(string: &[Value], meter: &mut Meter) -> Result<Array> {
    let backwards = Array::collect(string.iter().rev().cloned(), meter)?;
    map_ascii(backwards, meter, |code| {
        let place = MIRRORED.iter().position(|&known| known == code);
        place.map_or(code, |place| MIRRORED[place ^ 1])
    })
}

fn decode_utf8(items: &[Value], meter: &mut Meter) -> Result<Array> {
    meter.charge(items.len())?;
    let byte = |item: &Value| u8::try_from(item.as_small()?).ok();
    let bytes: Option<Vec<u8>> = items.iter().map(byte).collect();
    let text = bytes.and_then(|bytes| String::from_utf8(bytes).ok());
    Array::of_text(&text.ok_or_else(|| Fault::new("not UTF-8"))?, meter)
}
