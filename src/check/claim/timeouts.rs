//! Remembers the generated programs that ran out of time, so that none is waited for twice.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use crate::sync::lock;

#[derive(Default)]
pub struct Timeouts(Mutex<HashMap<String, Arc<Mutex<bool>>>>);

impl Timeouts {
    /// What `run` gives, or `None` if `program` has run out of time before. A thread that wants a
    /// program which is running waits to learn that.
    pub fn unless_known<T>(&self, program: &str, run: impl FnOnce() -> (T, bool)) -> Option<T> {
        let gate = Arc::clone(lock(&self.0).entry(program.to_owned()).or_default());
        let mut has_timed_out = lock(&gate);
        if *has_timed_out {
            return None;
        }
        let result;
        (result, *has_timed_out) = run();
        if !*has_timed_out {
            lock(&self.0).remove(program);
        }
        Some(result)
    }
}
