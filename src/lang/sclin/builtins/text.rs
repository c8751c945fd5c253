//! Strings.

use rustc_hash::FxHashSet;

use super::combinatorics::cartesian_power;
use super::joining::{Side, extends_text, join_texts};
use super::prelude::*;
use super::slicing::{chunks, windows};

pub const BUILTINS: &[Definition] = &[
    constant("$ABC", |_| Ok(String::from_iter('A'..='Z').into())),
    constant("$abc", |_| Ok(String::from_iter('a'..='z').into())),
    constant("n\\", |_| Ok('\n'.into())),
    binary("++", [Each, Each], join_texts).updating(extends_text),
    unary("__", [Each], reverse),
    binary("--", [Each, Each], |m, [a, unwanted]| {
        let unwanted = m.text(unwanted)?;
        m.meter().charge(unwanted.count())?;
        let unwanted: FxHashSet<char> = unwanted.chars().collect();
        change(m, a, |text| text.replace(|it| unwanted.contains(&it), ""))
    }),
    binary("**", [Each, Each], |m, [a, times]| {
        let (text, times) = (m.text(a)?, m.count(&times)?);
        m.meter().allocate::<u8>(text.len().saturating_mul(times))?;
        Ok(text.repeat(times).into())
    }),
    binary("//", [Each, Each], |m, it| on_text(m, it, chunks)),
    binary("%%", [Each, Each], |m, it| on_text(m, it, windows)),
    binary("^^", [Each, Each], |m, it| on_text(m, it, cartesian_power)),
    ternary("pad", [Each; 3], |m, it| pad(m, it, Side::Right)),
    ternary("padl", [Each; 3], |m, it| pad(m, it, Side::Left)),
    ternary("padc", [Each; 3], |m, it| pad(m, it, Side::Both)),
    unary("S>c", [Each], |m, [a]| {
        let text = m.text(a)?;
        m.meter().allocate::<Value>(text.count())?;
        m.shaped(
            Shape::Arr,
            text.chars().map(|it| Value::Int(it as i64)).collect(),
        )
    }),
    unary("c>S", [Whole], from_codes),
    unary("c<>", [Each], |m, [a]| {
        let text = Value::Str(m.text(a)?);
        match m.list(text.clone())? {
            // An empty text is returned whole, as by every split that finds nowhere to cut.
            none if none.is_empty() => Ok(vec![text].into()),
            characters => Ok(characters.into()),
        }
    }),
    unary("w<>", [Each], |m, [a]| split(m, a, &[' '])),
    unary("n<>", [Each], |m, [a]| split(m, a, &['\n'])),
    unary("s<>", [Each], |m, [a]| {
        split(m, a, &[' ', '\t', '\n', '\x0b', '\x0c', '\r'])
    }),
    binary("><", [Whole, Each], |m, [a, separator]| {
        let separator = m.text(separator)?;
        join(m, a, &separator)
    }),
    unary("c><", [Whole], |m, [a]| join(m, a, "")),
    unary("w><", [Whole], |m, [a]| join(m, a, " ")),
    unary("n><", [Whole], |m, [a]| join(m, a, "\n")),
    unary("A>a", [Each], |m, [a]| change(m, a, str::to_lowercase)),
    unary("a>A", [Each], |m, [a]| change(m, a, str::to_uppercase)),
    unary(">Aa", [Each], |m, [a]| {
        change(m, a, |text| {
            let (first, rest) = text.split_at(text.ceil_char_boundary(1));
            first.to_uppercase() + rest
        })
    }),
];

pub fn reverse(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    change(m, a, |text| text.chars().rev().collect())
}

/// Applies `rewrite` to the text of `a`. `rewrite` must not make the text much longer.
fn change(m: &mut Machine, a: Value, rewrite: impl FnOnce(&str) -> String) -> Result<Value> {
    let text = m.text(a)?;
    m.meter().allocate::<u8>(text.len() + size_of::<Text>())?;
    m.meter().charge(text.len() / 4)?;
    Ok(rewrite(&text).into())
}

/// Runs a command for collections on the text of its first operand.
fn on_text(
    m: &mut Machine,
    [a, b]: [Value; 2],
    command: fn(&mut Machine, [Value; 2]) -> Result<Value>,
) -> Result<Value> {
    let text = m.text(a)?;
    command(m, [Value::Str(text), b])
}

fn pad(m: &mut Machine, [a, width, fill]: [Value; 3], side: Side) -> Result<Value> {
    let (text, width, fill) = (m.text(a)?, m.count(&width)?, m.text(fill)?);
    let missing = width.saturating_sub(text.count());
    if missing > 0 && fill.is_empty() {
        return Err(Fault::new("there is nothing to pad with"));
    }
    m.meter().allocate::<char>(width.max(text.count()))?;
    let (left, right) = side.share(missing);
    let filling = |count| fill.chars().cycle().take(count);
    let padded = filling(left).chain(text.chars()).chain(filling(right));
    Ok(String::from_iter(padded).into())
}

fn from_codes(m: &mut Machine, [codes]: [Value; 1]) -> Result<Value> {
    let mut codes = m.items(codes)?;
    let mut text = String::new();
    while let Some(code) = codes.next(m)? {
        let code = u32::try_from(m.index(&code)?).ok().and_then(char::from_u32);
        text.push(code.ok_or_else(|| Fault::new("an item is not the code of a character"))?);
    }
    Ok(text.into())
}

fn split(m: &mut Machine, a: Value, separators: &[char]) -> Result<Value> {
    let text = m.text(a)?;
    pieces(m, text.split(separators))
}

/// An ARR of the pieces of a split, without the empty ones at the end unless nothing was cut.
pub fn pieces<'a>(m: &mut Machine, split: impl Iterator<Item = &'a str>) -> Result<Value> {
    let mut pieces = Vec::new();
    let mut kept = 0;
    for piece in split {
        m.meter()
            .grow::<Value>(pieces.len(), BOXED + piece.len() / 16)?;
        pieces.push(piece.into());
        if !piece.is_empty() {
            kept = pieces.len();
        }
    }
    if pieces.len() > 1 {
        pieces.truncate(kept);
    }
    Ok(pieces.into())
}

fn join(m: &mut Machine, a: Value, separator: &str) -> Result<Value> {
    if !a.is_sequential() {
        return m.text(a).map(Value::Str);
    }
    let mut text = String::new();
    m.write_joined(a, separator, &mut text)?;
    Ok(text.into())
}
