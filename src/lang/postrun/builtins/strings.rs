//! Strings and characters.

use super::{Builtin, index};
use crate::lang::postrun::text::Text;
use crate::lang::postrun::value::Value;
use crate::runtime::words::words;
use crate::runtime::{Fault, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "strlen" (&string: string) { [string.len()] };
    "stridx" (&string: string, at: int) {
        [vm.characters.text(string[index(*at, string.len())?], &mut vm.host.meter)?]
    };
    "substr" (&string: string, start: int, end: int) {
        [Text::concat(&[part(string, *start, *end)?], &mut vm.host.meter)?]
    };
    "chr" (code: int) {
        let character = u32::try_from(*code).ok().and_then(char::from_u32);
        let character = character.ok_or_else(|| Fault::new("no character has this code"))?;
        [vm.characters.text(character, &mut vm.host.meter)?]
    };
    "ord" (string: string) {
        let first = string.first().ok_or_else(|| Fault::new("the string is empty"))?;
        [i64::from(u32::from(*first))]
    };
};

fn part(string: &[char], start: i64, end: i64) -> Result<&[char]> {
    let bounds = usize::try_from(start).ok().zip(usize::try_from(end).ok());
    let part = bounds.and_then(|(start, end)| string.get(start..end));
    part.ok_or_else(|| Fault::new(format!("needs 0 ≤ start ≤ end ≤ {}", string.len())))
}
