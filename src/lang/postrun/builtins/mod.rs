//! Postrun's builtins, a file for each topic of `specs/postrun/`.

/// The pattern of an operand with this type word, for `words!`.
macro_rules! operand {
    (int $name:tt) => {
        Value::Int($name)
    };
    (string $name:tt) => {
        Value::Str($name)
    };
    (array $name:tt) => {
        Value::Array($name)
    };
    (any $name:tt) => {
        $name
    };
}

mod arrays;
mod io;
mod operators;
mod stack;
mod strings;
mod system;
mod variables;

use super::machine::Machine;
use crate::runtime::words::Word;
use crate::runtime::{Fault, Result};

pub type Builtin = Word<Machine>;

const TOPICS: &[&[Builtin]] = &[
    operators::WORDS,
    stack::WORDS,
    variables::WORDS,
    arrays::WORDS,
    strings::WORDS,
    io::WORDS,
    system::WORDS,
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().copied().flatten()
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}

/// `number` as an index into `length` things.
#[inline]
fn index(number: i64, length: usize) -> Result<usize> {
    let index = usize::try_from(number).ok().filter(|index| *index < length);
    index.ok_or_else(|| out_of_range(number, length))
}

#[cold]
fn out_of_range(number: i64, length: usize) -> Fault {
    Fault::new(format!(
        "index {number} is out of range for length {length}"
    ))
}

/// `number` as a count of values, of which the stack has `available`.
#[inline]
fn count(number: i64, available: usize) -> Result<usize> {
    let count = usize::try_from(number).ok();
    let count = count.filter(|count| *count <= available);
    count.ok_or_else(|| Fault::new(format!("the count must be from 0 to {available}")))
}
