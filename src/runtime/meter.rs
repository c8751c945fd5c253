//! Counts a program's work, and refuses what would go past a limit.
//!
//! Every element that a builtin makes costs a step, so the step limit bounds total memory as well
//! as time. Where steps are unlimited, the process's own size is looked at now and then instead.

use std::cell::Cell;
use std::time::Instant;

use super::{Fault, Result};
use crate::interpreter::{FailureKind, Limits};

/// Steps between looks at the clock. They are few because a step can be slow: a search that
/// backtracks costs no more than one that does not.
const SLICE: u64 = 1 << 10;
/// Steps between looks at the process's size.
const SIZE_INTERVAL: u64 = 1 << 20;
/// Bytes made or copied for the price of one step.
const BYTES_PER_STEP: usize = 16;
/// The native stack grows by this many bytes at a time.
const SEGMENT: usize = 8 << 20;
/// The native stack may take this many bytes, or a quarter of the memory limit if that is more.
const NATIVE_STACK: usize = 1 << 30;

thread_local! {
    /// The bytes that [`deep`] has added to this thread's stack.
    static GROWN: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug)]
pub struct Meter {
    /// Steps left in this slice: the one field that the hot path touches.
    fuel: i64,
    /// Steps not yet handed out as fuel.
    reserve: u64,
    /// Steps taken since the last look at the process's size.
    unsized_steps: u64,
    depth: usize,
    /// The depth limit. It is lowered to the current depth if the native stack grows too large.
    most_depth: usize,
    started: Option<Instant>,
    limits: Limits,
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        let fuel = limits.steps.min(SLICE);
        Self {
            fuel: fuel as i64,
            reserve: limits.steps - fuel,
            unsized_steps: 0,
            depth: 0,
            most_depth: limits.depth,
            started: None,
            limits,
        }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.fuel -= 1;
        if self.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Pays for `steps` units of work, before doing it.
    #[inline]
    pub fn charge(&mut self, steps: usize) -> Result<()> {
        self.fuel -= (steps as u64).min(1 << 60) as i64;
        if self.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Asks for a new value of `count` items of `T`, before allocating it.
    #[inline]
    pub fn allocate<T>(&mut self, count: usize) -> Result<()> {
        self.grow::<T>(0, count)
    }

    /// Asks to add `extra` items of `T` to a value that holds `len`, before adding them.
    #[inline]
    pub fn grow<T>(&mut self, len: usize, extra: usize) -> Result<()> {
        self.fits::<T>(len.saturating_add(extra))?;
        self.charge(extra * size_of::<T>() / BYTES_PER_STEP)
    }

    /// Refuses a value or stack of `count` items of `T` that is over the memory limit.
    #[inline]
    pub fn fits<T>(&self, count: usize) -> Result<()> {
        if count.saturating_mul(size_of::<T>()) > self.limits.memory {
            return Err(self.out_of_memory());
        }
        Ok(())
    }

    /// Refuses a nesting of `depth` calls, brackets or values that is over the limit.
    #[inline]
    pub fn allow_depth(&self, depth: usize) -> Result<()> {
        if depth > self.most_depth {
            return Err(limit("depth", self.most_depth, "levels"));
        }
        Ok(())
    }

    /// Refuses a regular expression that has backtracked `count` times, if that is over the limit.
    #[inline]
    pub fn allow_backtracks(&self, count: usize) -> Result<()> {
        if count > self.limits.regex_steps {
            return Err(self.out_of_backtracks());
        }
        Ok(())
    }

    /// Goes one level deeper; pair it with [`leave`](Self::leave) if it succeeds.
    #[inline]
    pub fn enter(&mut self) -> Result<()> {
        self.allow_depth(self.depth + 1)?;
        self.depth += 1;
        Ok(())
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Recurses into a nested value or bracket: one level of depth, with native stack to spare.
    #[inline]
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enter()?;
        let result = deep(|| body(self));
        self.leave();
        result
    }

    #[cold]
    pub fn out_of_memory(&self) -> Fault {
        limit("memory", self.limits.memory, "bytes")
    }

    #[cold]
    pub fn out_of_backtracks(&self) -> Fault {
        limit("regular-expression", self.limits.regex_steps, "steps")
    }

    #[cold]
    fn refuel(&mut self) -> Result<()> {
        let debt = self.fuel.unsigned_abs();
        self.fuel = 0;
        if GROWN.get() > NATIVE_STACK.max(self.limits.memory / 4) {
            self.most_depth = self.depth;
        }
        if self.limits.steps == u64::MAX {
            self.unsized_steps += SLICE + debt;
            if self.unsized_steps >= SIZE_INTERVAL {
                self.unsized_steps = 0;
                if resident_bytes().is_some_and(|bytes| bytes > self.limits.memory) {
                    return Err(self.out_of_memory());
                }
            }
            self.fuel = SLICE as i64;
        } else {
            let Some(left) = self.reserve.checked_sub(debt) else {
                self.reserve = 0;
                return Err(limit("step", self.limits.steps, "steps"));
            };
            self.fuel = left.min(SLICE) as i64;
            self.reserve = left - left.min(SLICE);
        }
        // The clock starts after the first slice, so that short programs never read it.
        match self.limits.time {
            Some(time) if self.started.get_or_insert_with(Instant::now).elapsed() > time => {
                (self.fuel, self.reserve) = (0, 0);
                Err(limit("time", time.as_secs_f64(), "seconds"))
            }
            _ => Ok(()),
        }
    }
}

/// Runs `body` with native stack to spare. Wrap each recursion whose depth a program chooses.
#[inline]
pub fn deep<T>(body: impl FnOnce() -> T) -> T {
    // Unoptimised builds have frames of tens of kilobytes between two calls of this.
    const RED_ZONE: usize = 256 << 10;
    match stacker::remaining_stack() {
        Some(left) if left >= RED_ZONE => body(),
        _ => on_new_segment(body),
    }
}

#[cold]
fn on_new_segment<T>(body: impl FnOnce() -> T) -> T {
    /// Restores the count even if `body` panics, since the thread goes on to other examples.
    struct Restore(usize);

    impl Drop for Restore {
        fn drop(&mut self) {
            GROWN.set(self.0);
        }
    }

    let _restore = Restore(GROWN.replace(GROWN.get() + SEGMENT));
    stacker::grow(SEGMENT, body)
}

#[cold]
pub(super) fn limit(name: &str, bound: impl std::fmt::Display, unit: &str) -> Fault {
    Fault::of_kind(
        FailureKind::Limit,
        format!("{name} limit of {bound} {unit} reached"),
    )
}

/// The process's size, where the system tells it without a call into C.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kibibytes: usize = line.split_whitespace().next()?.parse().ok()?;
    kibibytes.checked_mul(1024)
}
