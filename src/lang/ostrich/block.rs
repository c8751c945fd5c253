//! Blocks: source text, with the instructions that have been read from it.
//!
//! Any character can become a variable at any time, and a variable that hides an opening brace or
//! backtick turns the inside of that literal into code. So a block has room for an instruction at
//! every offset. Each is parsed when execution first arrives there, as if there were no variables,
//! and holds for ever; the machine only has to look up its first character before it uses it.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::parser::Instruction;
use crate::runtime::{Meter, Position, Result, deep};

/// Blocks up to this long cannot nest deeply enough for dropping them to need more native stack.
const SHALLOW_LENGTH: usize = 256;

/// The instruction that starts at one offset, once it has been parsed.
pub type Slot = OnceCell<Instruction>;

#[derive(Debug)]
pub struct Block {
    /// Shared with the block that this one was written in.
    text: Rc<[char]>,
    range: Range<usize>,
    /// `text` is a program as the user wrote it, so a place in it is worth reporting.
    in_program: bool,
    slots: OnceCell<Box<[Slot]>>,
}

impl Block {
    pub fn program(code: &str) -> Self {
        let mut text = Vec::with_capacity(code.len());
        text.extend(code.chars());
        Self::whole(text.into(), true)
    }

    pub fn computed(source: &[char]) -> Self {
        Self::whole(source.into(), false)
    }

    fn whole(text: Rc<[char]>, in_program: bool) -> Self {
        Self {
            range: 0..text.len(),
            text,
            in_program,
            slots: OnceCell::new(),
        }
    }

    /// The block of a part of this one's source.
    pub fn part(&self, part: Range<usize>) -> Self {
        Self {
            text: Rc::clone(&self.text),
            range: self.range.start + part.start..self.range.start + part.end,
            in_program: self.in_program,
            slots: OnceCell::new(),
        }
    }

    #[inline]
    pub fn source(&self) -> &[char] {
        &self.text[self.range.clone()]
    }

    /// One slot for each character of the source.
    #[inline]
    pub fn slots(&self, meter: &mut Meter) -> Result<&[Slot]> {
        match self.slots.get() {
            Some(slots) => Ok(slots),
            None => self.make_slots(meter),
        }
    }

    #[cold]
    fn make_slots(&self, meter: &mut Meter) -> Result<&[Slot]> {
        meter.allocate::<Slot>(self.range.len())?;
        let empty = || self.range.clone().map(|_| Slot::new()).collect();
        Ok(self.slots.get_or_init(empty))
    }

    /// Where the character at `offset` stands in the user's program, if it does.
    pub fn position(&self, offset: usize) -> Option<Position> {
        self.in_program.then(|| {
            let before = String::from_iter(&self.text[..self.range.start + offset]);
            Position::of(&before, before.len())
        })
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if self.range.len() > SHALLOW_LENGTH {
            deep(|| drop(self.slots.take()));
        }
    }
}
