//! What each word means now. A string is looked up by name once, and by its slot from then on.

use rustc_hash::FxHashMap;

use super::builtins::{self, Builtin, Shortcut};
use super::value::{Block, Text, Value};
use crate::runtime::int::pay_product;
use crate::runtime::{Int, Meter, Result};

#[derive(Default)]
pub struct Dictionary {
    slots: FxHashMap<Box<str>, Slot>,
    meanings: Vec<Meaning>,
}

#[derive(Clone, Copy)]
pub struct Slot(usize);

impl Slot {
    /// The slot of a string that has never run. No dictionary is large enough to use this index.
    pub const UNKNOWN: Self = Self(usize::MAX);
}

// A separate tag is quicker to test than one packed into the tag of `Value`.
#[repr(u8)]
pub enum Meaning {
    Builtin(&'static Builtin),
    Shortcut(Shortcut, &'static Builtin),
    /// An integer, or what `->` has stored.
    Constant(Value),
    Definition(Block),
    Unknown,
}

impl Dictionary {
    /// The meaning of a string that has run before.
    #[inline]
    pub fn remembered(&self, word: &Text) -> Option<&Meaning> {
        self.meanings.get(word.slot().get().0)
    }

    #[inline]
    pub fn meaning(&mut self, word: &Text, meter: &mut Meter) -> Result<&mut Meaning> {
        let Slot(known) = word.slot().get();
        if known < self.meanings.len() {
            return Ok(&mut self.meanings[known]);
        }
        let Slot(found) = self.look_up(word, meter)?;
        Ok(&mut self.meanings[found])
    }

    #[cold]
    fn look_up(&mut self, word: &Text, meter: &mut Meter) -> Result<Slot> {
        meter.allocate::<u8>(word.len())?;
        let slot = match self.slots.get(&**word) {
            Some(slot) => *slot,
            None => self.add(word, meter)?,
        };
        word.slot().set(slot);
        Ok(slot)
    }

    fn add(&mut self, word: &str, meter: &mut Meter) -> Result<Slot> {
        meter.grow::<(Box<str>, Slot, Meaning)>(self.meanings.len(), 1)?;
        let slot = Slot(self.meanings.len());
        self.meanings.push(match builtins::find(word) {
            Some(builtin) => match Shortcut::of(word) {
                Some(shortcut) => Meaning::Shortcut(shortcut, builtin),
                None => Meaning::Builtin(builtin),
            },
            None if word.starts_with('+') => Meaning::Unknown,
            None => match parse_integer(word, meter)? {
                Some(number) => Meaning::Constant(number.into()),
                None => Meaning::Unknown,
            },
        });
        self.slots.insert(word.into(), slot);
        Ok(slot)
    }
}

/// Reads ASCII digits with an optional sign, paying for the conversion.
pub fn parse_integer(text: &str, meter: &mut Meter) -> Result<Option<Int>> {
    const DIGITS_PER_WORD: usize = 19;
    let words = text.len() / DIGITS_PER_WORD;
    pay_product(meter, words, words)?;
    Ok(Int::parse(text, 10))
}
