//! Dropping values of any depth, whatever they nest through: lists, maps or closures.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem;
use std::ops::{Deref, DerefMut};

/// Drops nest this deep on the native stack. Deeper ones wait for the outermost to finish.
const DIRECT_DEPTH: u32 = 48;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_WAITING: Cell<bool> = const { Cell::new(false) };
    static WAITING: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The part of a value that holds other values. Dropping it takes bounded native stack.
#[derive(Clone, Default)]
pub struct Nested<T: Default + 'static>(T);

impl<T: Default> Nested<T> {
    pub fn new(content: T) -> Self {
        Self(content)
    }

    pub fn into_inner(mut self) -> T {
        mem::take(&mut self.0)
    }
}

impl<T: Default> Drop for Nested<T> {
    fn drop(&mut self) {
        let content = mem::take(&mut self.0);
        let depth = DEPTH.get();
        if depth == DIRECT_DEPTH {
            WAITING.with_borrow_mut(|waiting| waiting.push(Box::new(content)));
            HAS_WAITING.set(true);
            return;
        }
        DEPTH.set(depth + 1);
        drop(content);
        if depth == 0 && HAS_WAITING.get() {
            drop_waiting();
        }
        DEPTH.set(depth);
    }
}

#[cold]
fn drop_waiting() {
    while let Some(content) = WAITING.with_borrow_mut(Vec::pop) {
        drop(content);
    }
    HAS_WAITING.set(false);
}

impl<T: Default> Deref for Nested<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Default> DerefMut for Nested<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn a_long_chain_is_dropped_whole() {
        let innermost = Rc::new(());
        let mut chain: Box<dyn Any> = Box::new(Rc::clone(&innermost));
        for _ in 0..200_000 {
            chain = Box::new(Nested::new(Some(chain)));
        }
        drop(chain);
        assert_eq!(Rc::strong_count(&innermost), 1);
    }
}
