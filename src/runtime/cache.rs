//! What is compiled from text while a program runs, kept for the next time that text comes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Result;

/// A full cache starts again, so that a program which makes endless sources cannot fill the memory.
const CAPACITY: usize = 256;

#[derive(Debug)]
pub struct Cache<T>(FxHashMap<String, Rc<T>>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T> Cache<T> {
    /// What `source` compiles to. `compile` runs only if that is not kept.
    pub fn get(&mut self, source: &str, compile: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        if let Some(compiled) = self.0.get(source) {
            return Ok(Rc::clone(compiled));
        }
        let compiled = Rc::new(compile()?);
        if self.0.len() == CAPACITY {
            self.0.clear();
        }
        self.0.insert(source.to_owned(), Rc::clone(&compiled));
        Ok(compiled)
    }
}
