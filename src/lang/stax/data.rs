//! The notation for values in standard input and for `e`. The stack is shown in it too.

use std::mem;

use super::array::{self, Array};
use super::number::{fraction, write_fraction};
use super::value::Value;
use crate::interpreter::Limits;
use crate::runtime::int::pay_product;
use crate::runtime::{Fault, Int, Meter, Result};

/// The values in `text`, or `None` if it is not in this notation.
pub fn parse(text: &str, meter: &mut Meter) -> Result<Option<Vec<Value>>> {
    meter.allocate::<u8>(text.len())?;
    let mut values = Vec::new();
    let mut enclosing: Vec<Vec<Value>> = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\r', '\n', ',']);
        let read = match rest.chars().next() {
            // Arrays that are still open vanish.
            None => return Ok(Some(enclosing.into_iter().next().unwrap_or(values))),
            Some('[') => {
                meter.allow_depth(enclosing.len() + 1)?;
                enclosing.push(mem::take(&mut values));
                rest = &rest[1..];
                continue;
            }
            Some(']') => enclosing
                .pop()
                .map(|outer| (mem::replace(&mut values, outer).into(), 1)),
            Some('"') => string(rest, meter)?,
            Some(_) => number(rest, meter)?,
        };
        let Some((value, length)) = read else {
            return Ok(None);
        };
        array::push(&mut values, value, meter)?;
        rest = &rest[length..];
    }
}

/// The string at the start of `text`, and how many bytes it takes.
fn string(text: &str, meter: &mut Meter) -> Result<Option<(Value, usize)>> {
    let mut escaped = false;
    let Some(length) = text[1..].bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    }) else {
        return Ok(None);
    };
    // The escapes are replaced one kind after another, so `\\n` is a backslash and a line feed.
    let content = text[1..=length]
        .replace("\\n", "\n")
        .replace("\\\"", "\"")
        .replace("\\\\", "\\");
    let mut pieces = content.split("\\x");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let digits = digit_run(piece, 16).get(..2);
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => {
                plain.push(byte.into());
                plain.push_str(&piece[2..]);
            }
            None => plain.extend(["\\x", piece]),
        }
    }
    Ok(Some((Array::of_text(&plain, meter)?.into(), length + 2)))
}

/// The number at the start of `text`, and how many bytes it takes.
fn number(text: &str, meter: &mut Meter) -> Result<Option<(Value, usize)>> {
    let sign = usize::from(text.starts_with('-'));
    if text[sign..].starts_with('∞') {
        let infinity = [f64::INFINITY, f64::NEG_INFINITY][sign];
        return Ok(Some((infinity.into(), sign + '∞'.len_utf8())));
    }
    let whole = signed_digits(text);
    if whole.is_empty() {
        return Ok(None);
    }
    let after = &text[whole.len()..];
    let point = marked_length(after, &['.'], |rest| digit_run(rest, 10));
    let tail = point + marked_length(&after[point..], &['e', 'E'], signed_digits);
    if tail > 0 {
        let float = text[..whole.len() + tail].parse::<f64>().ok();
        return Ok(float.map(|float| (float.into(), whole.len() + tail)));
    }
    if let tail @ 1.. = marked_length(after, &['/'], signed_digits) {
        let numerator = read_int(whole, 10, meter)?;
        let denominator = read_int(&after[1..tail], 10, meter)?;
        let value = fraction(&numerator, &denominator, meter)?;
        return Ok(Some((value, whole.len() + tail)));
    }
    for (marks, radix) in [(['x', 'X'], 16), (['b', 'B'], 2)] {
        let tail = marked_length(after, &marks, |rest| digit_run(rest, radix));
        if tail > 0 && &whole[sign..] == "0" {
            let size = read_int(&after[1..tail], radix, meter)?;
            let int = if sign == 1 { size.neg() } else { size };
            return Ok(Some((int.into(), whole.len() + tail)));
        }
    }
    Ok(Some((read_int(whole, 10, meter)?.into(), whole.len())))
}

/// The length of one of `marks` with the `digits` after it, or 0 unless `text` starts with both.
fn marked_length(text: &str, marks: &[char], digits: impl Fn(&str) -> &str) -> usize {
    let digits = text.strip_prefix(marks).map_or("", digits);
    digits.len() + usize::from(!digits.is_empty())
}

fn signed_digits(text: &str) -> &str {
    let sign = usize::from(text.starts_with('-'));
    match digit_run(&text[sign..], 10).len() {
        0 => "",
        length => &text[..sign + length],
    }
}

/// The digits at the start of `text`.
pub fn digit_run(text: &str, radix: u32) -> &str {
    let end = text.find(|next: char| !next.is_digit(radix));
    &text[..end.unwrap_or(text.len())]
}

/// Converts `digits`, paying for a long run first.
pub fn read_int(digits: &str, radix: u32, meter: &mut Meter) -> Result<Int> {
    pay_product(meter, digits.len() / 16, digits.len() / 16)?;
    Int::parse(digits, radix).ok_or_else(|| Fault::new(format!("not a number in base {radix}")))
}

/// Appends the written form of `value`, which [`parse`] reads back unless it holds a block or NaN.
pub fn write(value: &Value, text: &mut String, meter: &mut Meter) -> Result<()> {
    meter.grow::<u8>(text.len(), size_of::<Value>())?;
    match value {
        Value::Int(int) => int.write(text, meter)?,
        Value::Frac(frac) => write_fraction(frac, text, meter)?,
        Value::Float(float) => text.push_str(&format!("{float:?}").replace("inf", "∞")),
        Value::Arr(array) if looks_like_text(array) => {
            meter.charge(array.len())?;
            write_string(array, text);
        }
        Value::Arr(array) => {
            text.push('[');
            for (index, item) in array.iter().enumerate() {
                text.extend((index > 0).then_some(' '));
                meter.nested(|meter| write(item, text, meter))?;
            }
            text.push(']');
        }
        Value::Block(block) => {
            meter.grow::<u8>(text.len(), block.span.len())?;
            text.extend(["{", block.inner_source(), "}"]);
        }
    }
    Ok(())
}

/// Printable ASCII, perhaps on several lines.
fn looks_like_text(items: &[Value]) -> bool {
    let is_printable = |item: &Value| matches!(item.as_small(), Some(32..=126));
    let fits = |item: &Value| is_printable(item) || item.as_small() == Some(10);
    items.iter().all(fits) && items.iter().any(is_printable)
}

fn write_string(items: &[Value], text: &mut String) {
    let ascii = items.iter().filter_map(Value::as_small);
    let mut characters = ascii.map(|code| char::from(code as u8)).peekable();
    text.push('"');
    while let Some(character) = characters.next() {
        match character {
            '\n' => text.push_str("\\n"),
            '"' => text.push_str("\\\""),
            // Read back, a doubled backslash here would form an escape with the letter.
            '\\' if matches!(characters.peek(), Some('n' | 'x')) => text.push_str("\\x5c"),
            '\\' => text.push_str("\\\\"),
            plain => text.push(plain),
        }
    }
    text.push('"');
}

/// The values in `text` as [`write`] spells them, so that `[104, 105]` and `"hi"` come out alike.
pub fn rewritten(text: &str) -> Option<String> {
    let meter = &mut Meter::new(Limits::default());
    // Wrapped like this, text with an unclosed array does not parse to one value.
    let [all] = &parse(&format!("[{text}]"), meter).ok()??[..] else {
        return None;
    };
    let mut written = String::new();
    write(all, &mut written, meter).ok().map(|()| written)
}
