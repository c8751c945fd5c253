//! Values as text: arrays read as strings, and the two forms of a float.

use std::slice::Iter;

use super::array::{self, Array};
use super::number::write_fraction;
use super::value::Value;
use crate::runtime::{Fault, Meter, Result};

/// The significant digits of a float in short form.
const SHORT_DIGITS: usize = 15;

/// Text conversion: `items` as code points, with nested arrays flattened and 0 as a space.
pub fn of(items: &[Value], meter: &mut Meter) -> Result<String> {
    let mut text = String::new();
    write_characters(items, &mut text, meter)?;
    Ok(text)
}

fn write_characters(items: &[Value], text: &mut String, meter: &mut Meter) -> Result<()> {
    meter.fits::<u8>(text.len() + items.len())?;
    meter.charge(items.len())?;
    text.reserve(items.len());
    let mut items = items.iter();
    while let Some(item) = items.next() {
        match (item.as_small(), item) {
            (Some(0), _) => text.push(' '),
            (Some(code @ 1..=0x10_FFFF), _) => {
                text.push(char::from_u32(code as u32).unwrap_or_else(|| paired(code, &mut items)));
            }
            (_, Value::Arr(nested)) => meter.nested(|it| write_characters(nested, text, it))?,
            (_, Value::Int(_)) => return Err(Fault::new("a code point must be 0 to 1114111")),
            (_, other) => return Err(other.is_not("a code point")),
        }
    }
    Ok(())
}

/// The character that a `surrogate` spells with the first of `later`, which is then used up.
#[cold]
fn paired(surrogate: i64, later: &mut Iter<'_, Value>) -> char {
    let next = later.as_slice().first().and_then(Value::as_small);
    let units = [surrogate, next.unwrap_or(0)].map(|code| u16::try_from(code).unwrap_or(0));
    let Some(Ok(character)) = char::decode_utf16(units).next() else {
        return char::REPLACEMENT_CHARACTER;
    };
    later.next();
    character
}

/// What printing `value` shows.
pub fn printed(value: &Value, meter: &mut Meter) -> Result<String> {
    let mut text = String::new();
    match value {
        Value::Float(float) => text = short_float(*float),
        other => write_long(other, &mut text, meter)?,
    }
    Ok(text)
}

/// Appends what printing `value` shows, but with a float in long form.
pub fn write_long(value: &Value, text: &mut String, meter: &mut Meter) -> Result<()> {
    match value {
        Value::Int(int) => int.write(text, meter)?,
        Value::Frac(frac) => write_fraction(frac, text, meter)?,
        Value::Float(float) => {
            meter.grow::<u8>(text.len(), 32)?;
            text.push_str(ryu_js::Buffer::new().format(*float));
        }
        Value::Arr(array) => write_characters(array, text, meter)?,
        Value::Block(block) => {
            meter.grow::<u8>(text.len(), block.span.len())?;
            text.extend(["Block: ", block.own_source()]);
        }
    }
    Ok(())
}

/// An array as it is, and a number as the string that prints it.
pub fn string(value: &Value, meter: &mut Meter) -> Result<Array> {
    match value {
        Value::Arr(array) => Ok(array.clone()),
        Value::Block(_) => Err(value.is_not("a number or an array")),
        number => Array::of_text(&printed(number, meter)?, meter),
    }
}

/// Appends an array's elements as they are, or a number in decimal.
pub fn splice(value: &Value, items: &mut Vec<Value>, meter: &mut Meter) -> Result<()> {
    match value {
        Value::Arr(array) => array::extend(items, array, meter),
        Value::Block(_) => Err(value.is_not("a number or an array")),
        number => {
            let mut digits = String::new();
            write_long(number, &mut digits, meter)?;
            meter.grow::<Value>(items.len(), digits.len())?;
            items.extend(digits.chars().map(Value::from));
            Ok(())
        }
    }
}

/// Whether ECMAScript counts `character` as white space.
pub fn is_space(character: char) -> bool {
    (character.is_whitespace() && character != '\u{85}') || character == '\u{feff}'
}

fn short_float(float: f64) -> String {
    let sign = if float < 0.0 { "-" } else { "" };
    if float == 0.0 {
        return "0".to_owned();
    }
    if !float.is_finite() {
        return float.to_string().replace("inf", "∞");
    }
    let (digits, exponent) = significant_digits(float.abs());
    let point = exponent + 1;
    let (whole, fraction) = match exponent {
        -6..0 => ("0".to_owned(), "0".repeat(-point as usize) + &digits),
        0..15 => {
            let (whole, fraction) = digits.split_at(point as usize);
            (whole.to_owned(), fraction.to_owned())
        }
        _ => (digits[..1].to_owned(), digits[1..].to_owned()),
    };
    let plain = format!("{sign}{whole}.{fraction}");
    let plain = plain.trim_end_matches('0').trim_end_matches('.');
    match exponent {
        -6..15 => plain.to_owned(),
        _ => format!("{plain}E{exponent:+}"),
    }
}

/// The first digits of a positive float with ties rounded up, and the first one's power of ten.
fn significant_digits(float: f64) -> (String, i32) {
    // Formatting rounds ties to even, so ask it for so many digits that it cannot matter.
    let long = format!("{float:.40e}").replace('.', "");
    let (digits, exponent) = long.split_once('e').unwrap_or_default();
    let with_guard: u64 = digits[..=SHORT_DIGITS].parse().unwrap_or_default();
    let mut rounded = ((with_guard + 5) / 10).to_string();
    let carried = rounded.len() > SHORT_DIGITS;
    rounded.truncate(SHORT_DIGITS);
    (rounded, exponent.parse().unwrap_or(0) + i32::from(carried))
}
