//! Builtins on characters and written forms.

use rustc_hash::FxHashMap;

use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Int, Result, StackValue};

pub fn inspect(machine: &mut Machine, a: &Value) -> Result<Value> {
    let mut written = String::new();
    a.write(&mut written, &mut machine.host.meter)?;
    Value::string(&written, &mut machine.host.meter)
}

#[inline]
pub fn character(_: &mut Machine, code: &Int) -> Result<Value> {
    let char = u32::try_from(code.saturated())
        .ok()
        .and_then(char::from_u32);
    char.map(Value::Char)
        .ok_or_else(|| Fault::new("no character has that code point"))
}

#[inline]
pub fn code_point(_: &mut Machine, a: &[char]) -> Result<Value> {
    match a {
        [only] => Ok(i64::from(u32::from(*only)).into()),
        _ => Err(Fault::new("the string must have exactly one character")),
    }
}

pub fn transliterate(
    machine: &mut Machine,
    a: &[char],
    from: &[char],
    to: &[char],
) -> Result<Value> {
    if from.len() != to.len() {
        return Err(Fault::new("the two alphabets differ in length"));
    }
    machine.host.meter.charge(from.len())?;
    let table: FxHashMap<char, char> = from.iter().copied().zip(to.iter().copied()).collect();
    let mut result = char::reserve(a.len(), &mut machine.host.meter)?;
    result.extend(a.iter().map(|char| table.get(char).unwrap_or(char)));
    Ok(char::wrap(result))
}
