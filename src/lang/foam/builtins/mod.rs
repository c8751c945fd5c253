//! Foam's builtins, a file for each topic of `specs/foam/`.

/// The pattern of an operand with this type word, for `words!`.
macro_rules! operand {
    (number $name:tt) => {
        Value::Number($name)
    };
    (string $name:tt) => {
        Value::Str($name)
    };
    (block $name:tt) => {
        Value::Block($name)
    };
    (any $name:tt) => {
        $name
    };
}

mod blocks;
mod control;
mod io;
mod numbers;
mod random;
mod shortcut;
mod stack;
mod strings;

pub use shortcut::Shortcut;

use super::machine::Machine;
use super::value::needs_bars;
use crate::runtime::words::Word;

pub type Builtin = Word<Machine>;

const TOPICS: &[&[Builtin]] = &[
    stack::WORDS,
    numbers::WORDS,
    blocks::WORDS,
    control::WORDS,
    strings::WORDS,
    io::WORDS,
    random::WORDS,
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().copied().flatten()
}

/// The builtin that the string `word` runs, unless the program redefines it.
pub fn find(word: &str) -> Option<&'static Builtin> {
    // A builtin is named as a program spells it, so its name may be `word` quoted as `|word|`.
    let barred = needs_bars(word).then(|| format!("|{word}|"));
    let name = barred.as_deref().unwrap_or(word);
    all().find(|builtin| builtin.name == name)
}
