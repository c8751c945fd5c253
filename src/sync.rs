//! Locks that outlive a panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// The data under our locks is valid at every moment, so a lock poisoned by a panic can be used.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
