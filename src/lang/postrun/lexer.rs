//! Source to tokens.

use super::text::{ESCAPES, Text};
use crate::runtime::{Fault, Position, Result};

const SYMBOLS: &str = "+-*/%&|~^!=<>{}";

pub enum Token<'a> {
    Int(i64),
    Str(Text),
    /// A name or a symbol.
    Word(&'a str),
}

pub fn tokens(source: &str) -> Result<Vec<(Token<'_>, Position)>> {
    let mut tokens = Vec::new();
    let mut position = Position::START;
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        let (token, length) = token(first, rest).map_err(|fault| fault.at(position))?;
        tokens.extend(token.map(|token| (token, position)));
        position.advance(&rest[..length]);
        rest = &rest[length..];
    }
    Ok(tokens)
}

/// What `source` starts with, unless that is a space or a comment, and its length in bytes.
fn token(first: char, source: &str) -> Result<(Option<Token<'_>>, usize)> {
    let run = |goes_on: fn(&u8) -> bool| 1 + source.bytes().skip(1).take_while(goes_on).count();
    let word = |length| (Some(Token::Word(&source[..length])), length);
    Ok(match first {
        ' ' | '\t' | '\r' | '\n' => (None, 1),
        '#' => (None, run(|byte| *byte != b'\n')),
        '"' => string(source)?,
        '-' if run(u8::is_ascii_digit) == 1 => word(1),
        '-' | '0'..='9' => {
            let digits = &source[..run(u8::is_ascii_digit)];
            let too_large = |_| Fault::new("the integer does not fit in 64 bits");
            let number = digits.parse().map_err(too_large)?;
            (Some(Token::Int(number)), digits.len())
        }
        _ if starts_name(first) => word(run(continues_name)),
        _ if SYMBOLS.contains(first) => word(1),
        _ => return Err(Fault::new(format!("unexpected character {first:?}"))),
    })
}

fn string(source: &str) -> Result<(Option<Token<'_>>, usize)> {
    let unclosed = || Fault::new("the string is never closed");
    let mut text = Vec::new();
    let mut characters = source.char_indices().skip(1);
    loop {
        match characters.next().ok_or_else(unclosed)? {
            (at, '"') => return Ok((Some(Token::Str(Text::from_iter(text))), at + 1)),
            (_, '\\') => {
                let (_, letter) = characters.next().ok_or_else(unclosed)?;
                let escape = ESCAPES.iter().find(|(_, known)| *known == letter);
                let unknown = || Fault::new(format!("{letter:?} cannot follow a backslash"));
                text.push(escape.ok_or_else(unknown)?.0);
            }
            (_, character) => text.push(character),
        }
    }
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.as_bytes().iter().all(continues_name)
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}

fn continues_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}
