//! The written form of values.

use super::neutral;
use super::number::{Num, format_double};
use super::value::{Outcome, Value};
use crate::interpreter::{self, Limits};
use crate::runtime::{Int, Meter, Result, StackValue};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// Stacks that nest deeper than this are the same only if their texts are.
const COMPARED_DEPTH: usize = 64;

impl StackValue for Value {
    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        meter.step()?;
        match self {
            Self::Un => append(text, "UN", meter),
            Self::Bool(truth) => append(text, if *truth { "$T" } else { "$F" }, meter),
            Self::Int(small) => Int::Small(*small).write(text, meter),
            Self::Num(num) => num.write(text, meter),
            Self::Dbl(float) => append(text, &format_double(*float), meter),
            Self::Str(string) => write_string(string, text, meter),
            Self::Cmd(command) => append(text, &command.name, meter),
            Self::Arr(array) => write_all(["[", "]"], array.iter(), text, meter, Self::write),
            Self::Seq(_) => append(text, "[…]", meter),
            Self::Map(map) => write_all(["{", "}"], map.iter(), text, meter, write_entry),
            Self::Fn(function) => {
                let line = function.line.to_string();
                let raised = |digit: u8| SUPERSCRIPTS[usize::from(digit - b'0')];
                let line: String = line.bytes().map(raised).collect();
                append(text, &format!("(…){line}"), meter)
            }
            Self::Err(error) => append(text, &format!("ERR({})", error.message), meter),
            Self::Try(outcome) => write_outcome(outcome, text, meter),
            Self::Task(_) => append(text, "(…)~", meter),
            Self::Fut(outcome) => write_all(["(", ")~>"], [&**outcome], text, meter, write_outcome),
        }
    }

    fn neutral(&self, meter: &mut Meter) -> Result<interpreter::Value> {
        neutral::value(self, meter)
    }

    fn off_by_one(&self) -> Option<Self> {
        if let Self::Dbl(float) = self {
            return Some(Self::Dbl(float + 1.0));
        }
        let mut meter = Meter::new(Limits::default());
        let sum = self.as_num()?.add(&Num::Int(Int::ONE), &mut meter);
        sum.ok().map(Self::from)
    }

    fn reversed(&self) -> Option<Self> {
        match self {
            Self::Str(text) => Some(text.chars().rev().collect::<String>().into()),
            Self::Arr(array) => Some(array.iter().rev().cloned().collect::<Vec<_>>().into()),
            _ => None,
        }
    }
}

/// Appends `piece` to `text`, paying for it first.
#[inline]
pub fn append(text: &mut String, piece: &str, meter: &mut Meter) -> Result<()> {
    meter.grow::<u8>(text.len(), piece.len())?;
    text.push_str(piece);
    Ok(())
}

fn write_string(string: &str, text: &mut String, meter: &mut Meter) -> Result<()> {
    text.push('"');
    for piece in string.split_inclusive(['\n', '\r', '"']) {
        meter.step()?;
        append(text, piece, meter)?;
        let escape = match piece.as_bytes().last() {
            Some(b'\n') => "\\n",
            Some(b'\r') => "\\r",
            Some(b'"') => "\\\"",
            _ => continue,
        };
        text.pop();
        text.push_str(escape);
    }
    append(text, "\"", meter)
}

fn write_entry((key, value): (&Value, &Value), text: &mut String, meter: &mut Meter) -> Result<()> {
    key.write(text, meter)?;
    text.push_str("=>");
    value.write(text, meter)
}

fn write_outcome(outcome: &Outcome, text: &mut String, meter: &mut Meter) -> Result<()> {
    let open = if outcome.succeeded { "YES(" } else { "NO(" };
    write_all([open, ")"], [&*outcome.content], text, meter, Value::write)
}

fn write_all<T>(
    [open, close]: [&str; 2],
    parts: impl IntoIterator<Item = T>,
    text: &mut String,
    meter: &mut Meter,
    write: impl Fn(T, &mut String, &mut Meter) -> Result<()>,
) -> Result<()> {
    text.push_str(open);
    meter.nested(|meter| {
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                text.push(' ');
            }
            write(part, text, meter)?;
        }
        append(text, close, meter)
    })
}

/// Whether two written stacks differ only in the order of the entries of their maps.
pub fn same_but_for_map_order(expected: &str, actual: &str) -> bool {
    let sorted = |text: &str| with_sorted_maps(&mut text.chars(), None, 0);
    sorted(expected).is_some_and(|expected| Some(expected) == sorted(actual))
}

/// The text up to the `closer` of the bracket that was just read, with each map's entries sorted.
fn with_sorted_maps(
    characters: &mut std::str::Chars<'_>,
    closer: Option<char>,
    depth: usize,
) -> Option<String> {
    if depth > COMPARED_DEPTH {
        return None;
    }
    let mut parts = Vec::new();
    let mut part = String::new();
    loop {
        let next = characters.next();
        if next == closer {
            break;
        }
        let character = next?;
        if character == ' ' {
            parts.push(std::mem::take(&mut part));
            continue;
        }
        part.push(character);
        let inner_closer = match character {
            '"' => {
                copy_string(characters, &mut part)?;
                continue;
            }
            '[' => ']',
            '{' => '}',
            '(' => ')',
            _ => continue,
        };
        part += &with_sorted_maps(characters, Some(inner_closer), depth + 1)?;
        part.push(inner_closer);
    }
    parts.push(part);
    if closer == Some('}') {
        parts.sort_unstable();
    }
    Some(parts.join(" "))
}

/// Copies the rest of a string whose opening quote was just read.
fn copy_string(characters: &mut std::str::Chars<'_>, text: &mut String) -> Option<()> {
    loop {
        let character = characters.next()?;
        text.push(character);
        match character {
            '"' => return Some(()),
            '\\' => text.push(characters.next()?),
            _ => {}
        }
    }
}
