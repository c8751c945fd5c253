//! Replacement strings, in which `$` refers to a match, its groups, or the text around it.

use super::compiler::Pattern;
use super::matcher::Match;
use crate::lang::stax::array::Array;
use crate::lang::stax::data::digit_run;
use crate::lang::stax::value::Value;
use crate::runtime::{Meter, Result};

pub struct Replacement<'a>(Vec<Piece<'a>>);

enum Piece<'a> {
    Plain(&'a str),
    Whole,
    Before,
    After,
    Group(usize),
}

impl<'a> Replacement<'a> {
    /// Without a `pattern`, there are no groups to refer to.
    pub fn new(template: &'a str, pattern: Option<&Pattern>, meter: &mut Meter) -> Result<Self> {
        let (mut pieces, mut rest) = (Vec::new(), template);
        while let Some((plain, after)) = rest.split_once('$') {
            meter.grow::<Piece<'_>>(pieces.len(), 2)?;
            let (piece, length) = match (after.bytes().next(), pattern) {
                (Some(b'$'), _) => Some((Piece::Plain("$"), 1)),
                (Some(b'&'), _) => Some((Piece::Whole, 1)),
                (Some(b'`'), _) => Some((Piece::Before, 1)),
                (Some(b'\''), _) => Some((Piece::After, 1)),
                (Some(b'<'), Some(pattern)) => named_group(&after[1..], pattern, meter)?,
                (_, Some(pattern)) => numbered_group(after, pattern),
                (_, None) => None,
            }
            .unwrap_or((Piece::Plain("$"), 0));
            pieces.extend([Piece::Plain(plain), piece]);
            rest = &after[length..];
        }
        pieces.push(Piece::Plain(rest));
        Ok(Self(pieces))
    }

    /// `text` with each of `matches` replaced.
    pub fn applied_to(&self, text: &str, matches: &[Match], meter: &mut Meter) -> Result<Array> {
        let (mut result, mut copied) = (String::new(), 0);
        let mut append = |piece: &str| {
            meter.fits::<Value>(result.len() + piece.len())?;
            result.push_str(piece);
            meter.step()
        };
        for Match { whole, groups } in matches {
            append(&text[copied..whole.start])?;
            for piece in &self.0 {
                append(match *piece {
                    Piece::Plain(plain) => plain,
                    Piece::Whole => &text[whole.clone()],
                    Piece::Before => &text[..whole.start],
                    Piece::After => &text[whole.end..],
                    Piece::Group(group) => groups[group].clone().map_or("", |span| &text[span]),
                })?;
            }
            copied = whole.end;
        }
        append(&text[copied..])?;
        Array::of_text(&result, meter)
    }
}

/// What a reference stands for, and how many bytes it takes after its `$`.
type Reference = Option<(Piece<'static>, usize)>;

/// Reads what follows `$<`. In a pattern that has named groups, an unknown name stands for nothing.
fn named_group(text: &str, pattern: &Pattern, meter: &mut Meter) -> Result<Reference> {
    let named = &pattern.groups.named;
    if named.is_empty() {
        return Ok(None);
    }
    let end = text.find('>');
    meter.allocate::<u8>(end.unwrap_or(text.len()))?;
    Ok(end.map(|end| match named.get(&text[..end]) {
        Some(&group) => (Piece::Group(group), end + 2),
        None => (Piece::Plain(""), end + 2),
    }))
}

/// Reads two digits if there is such a group, and otherwise one.
fn numbered_group(text: &str, pattern: &Pattern) -> Reference {
    [2, 1].into_iter().find_map(|length| {
        let digits = digit_run(text.get(..length)?, 10).get(..length)?;
        let group = digits.parse::<usize>().ok()?.checked_sub(1)?;
        (group < pattern.groups.count).then_some((Piece::Group(group), length))
    })
}
