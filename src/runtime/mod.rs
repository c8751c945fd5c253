//! What the built-in languages share: numbers, metering, input and output, randomness, tracing.
//!
//! A language implements [`Machine`] and [`StackValue`]; [`session`] makes a session of them.

// A build with only some of the languages leaves parts of the runtime unused.
#![cfg_attr(
    not(all(
        feature = "ostrich",
        feature = "foam",
        feature = "stax",
        feature = "sclin",
        feature = "postrun"
    )),
    allow(dead_code, unused_imports, unused_macros)
)]

mod cache;
mod fault;
pub mod float;
mod host;
pub mod int;
mod io;
pub mod list;
mod machine;
mod meter;
mod nested;
pub mod primes;
#[cfg(any(feature = "ostrich", feature = "sclin"))]
pub mod regex;
pub mod sort;
mod watch;
pub mod words;

pub use cache::Cache;
pub use fault::{Fault, Position, Result, brief};
pub use host::Host;
pub use int::Int;
pub use machine::{Machine, StackValue, session};
pub use meter::{Meter, deep};
pub use nested::Nested;
pub use watch::{trace_step, watched};
