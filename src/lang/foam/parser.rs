//! Source to a block of strings and blocks. What a string means is decided when it runs.

use std::mem;

use super::value::{Block, Text, Value, is_delimiter};
use crate::runtime::{Fault, Meter, Position, Result};

pub fn parse(source: &str, meter: &Meter) -> Result<Block> {
    let mut items: Vec<Value> = Vec::new();
    // For each open bracket, its place and the items of the block around it.
    let mut open = Vec::new();
    let mut position = Position::START;
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        let here = position;
        let mut length = 1;
        match first {
            ' ' | '\t' | '\n' => {}
            '[' => {
                open.push((here, mem::take(&mut items)));
                let allowed = meter.allow_depth(open.len());
                allowed.map_err(|fault| fault.at(here))?;
            }
            ']' => {
                let unmatched = || Fault::new("`]` closes no block").at(here);
                let (_, outer) = open.pop().ok_or_else(unmatched)?;
                let block = Block::from(mem::replace(&mut items, outer));
                items.push(block.into());
            }
            _ => {
                let unfinished = || Fault::new("`|` is never closed").at(here);
                let text;
                (text, length) = token(rest).ok_or_else(unfinished)?;
                items.push(Text::new(text, Some(here)).into());
            }
        }
        position.advance(&rest[..length]);
        rest = &rest[length..];
    }
    match open.pop() {
        Some((bracket, _)) => Err(Fault::new("`[` is never closed").at(bracket)),
        None => Ok(items.into()),
    }
}

/// The text of the token that `source` starts with, and how many bytes of the source it takes.
fn token(source: &str) -> Option<(String, usize)> {
    if !source.starts_with('|') {
        let length = source.find(is_delimiter).unwrap_or(source.len());
        return Some((source[..length].to_owned(), length));
    }
    let mut text = String::new();
    let mut characters = source.char_indices().skip(1);
    loop {
        match characters.next()? {
            (at, '|') => return Some((text, at + 1)),
            (_, '\\') => text.push(characters.next()?.1),
            (_, character) => text.push(character),
        }
    }
}
