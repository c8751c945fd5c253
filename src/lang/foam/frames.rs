//! The call stack. Each frame is a queue of items still to run, which builtins can take from and
//! add to.

use std::mem;

use super::value::{Block, Value};
use crate::runtime::{Fault, Meter, Position, Result};

#[derive(Default)]
pub struct Frames {
    pub current: Frame,
    /// Outermost first. A frame that has run out stays here until its callee ends.
    callers: Vec<Frame>,
}

impl Frames {
    /// Forgets all frames, and makes `program` the only one.
    pub fn start(&mut self, program: Block) {
        self.callers.clear();
        self.current = Frame::new(program);
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    #[inline]
    pub fn enter(&mut self, code: Block, meter: &Meter) -> Result<()> {
        meter.allow_depth(self.depth() + 1)?;
        let caller = mem::replace(&mut self.current, Frame::new(code));
        self.callers.push(caller);
        Ok(())
    }

    /// Goes back to the caller, and says whether there was one.
    #[inline]
    pub fn leave(&mut self) -> bool {
        let Some(caller) = self.callers.pop() else {
            return false;
        };
        self.current = caller;
        true
    }

    pub fn caller(&mut self) -> Result<&mut Frame> {
        let caller = self.callers.last_mut();
        caller.ok_or_else(|| Fault::new("the top level has no caller"))
    }

    /// The place of the word that is running; if the program made that word, of a call to it.
    pub fn position(&self) -> Option<Position> {
        let mut frames = self.callers.iter().chain([&self.current]).rev();
        frames.find_map(|frame| match frame.last_taken()? {
            Value::Str(word) => word.position(),
            _ => None,
        })
    }
}

/// The items of `code` from `next` on. The block is shared until something is added to it.
#[derive(Default)]
pub struct Frame {
    code: Block,
    next: usize,
}

impl Frame {
    #[inline]
    fn new(code: Block) -> Self {
        Self { code, next: 0 }
    }

    /// Runs `code` from its start in this frame, as a loop does in each round.
    #[inline]
    pub fn restart(&mut self, code: &Block) {
        if !self.code.is_copy_of(code) {
            self.code = code.clone();
        }
        self.next = 0;
    }

    #[inline]
    pub fn advance(&mut self) -> Option<&Value> {
        let item = self.code.get(self.next)?;
        self.next += 1;
        Some(item)
    }

    /// Advances past each item for which `runs` returns true, and returns how many. It may stop
    /// early, where the queue's buffer wraps around.
    #[inline(always)]
    pub fn advance_while(&mut self, mut runs: impl FnMut(&Value) -> bool) -> usize {
        let (contiguous, _) = self.code.as_slices();
        let ahead = contiguous.get(self.next..).unwrap_or_default();
        let count = ahead.iter().position(|item| !runs(item));
        let count = count.unwrap_or(ahead.len());
        self.next += count;
        count
    }

    /// Takes the next item for a builtin, which needs there to be one.
    #[inline]
    pub fn take(&mut self) -> Result<&Value> {
        self.advance()
            .ok_or_else(|| Fault::new("the frame has no item left to take"))
    }

    pub fn last_taken(&self) -> Option<&Value> {
        self.code.get(self.next.checked_sub(1)?)
    }

    /// A copy of the items still to run.
    pub fn rest(&self, meter: &mut Meter) -> Result<Block> {
        Block::collect(self.code.range(self.next..).cloned(), meter)
    }

    /// Puts `items` in front, in their order.
    pub fn prepend<'a>(
        &mut self,
        items: impl DoubleEndedIterator<Item = &'a Value> + ExactSizeIterator,
        meter: &mut Meter,
    ) -> Result<()> {
        self.code.narrow(self.next..self.code.len(), meter)?;
        self.next = 0;
        let code = self.code.edit(items.len(), meter)?;
        items.rev().for_each(|item| code.push_front(item.clone()));
        Ok(())
    }
}
