//! Keeps a language's reference docs from lying: each example in a Markdown reference becomes a
//! test, and each signature, alias and formula a property test.
//!
//! To test your own language's reference under `cargo test`, add stackspec with
//! `default-features = false` as a build and a dev dependency, and then:
//!
//! 1. call [`generate_tests`] in `build.rs`;
//! 2. implement [`Interpreter`] and [`Session`];
//! 3. write [`conformance_tests!`] in a file under `tests/`.
//!
//! [`Suite`] checks, regenerates and measures documents at run time.
//!
//! ```
//! use stackspec::{Answer, Failure, Interpreter, Session, Settings, Suite};
//!
//! /// A language of numbers and `+`.
//! struct Adder;
//!
//! impl Interpreter for Adder {
//!     fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
//!         Ok(Box::new(Stack(Vec::new())))
//!     }
//! }
//!
//! struct Stack(Vec<i64>);
//!
//! impl Session for Stack {
//!     fn run(&mut self, code: &str, _stdin: &str) -> Answer {
//!         for word in code.split_whitespace() {
//!             let value = match word {
//!                 "+" => self.0.pop().zip(self.0.pop()).map(|(b, a)| a + b),
//!                 number => number.parse().ok(),
//!             };
//!             match value {
//!                 Some(value) => self.0.push(value),
//!                 None => return Answer::raised(format!("cannot run `{word}`")),
//!             }
//!         }
//!         Answer::left(&self.0)
//!     }
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let reference = folder.path().join("reference.md");
//! std::fs::write(&reference, "    >>> 1 2 3 +\n    1 5\n")?;
//! let report = Suite::new(&reference).interpreter(Adder).check()?;
//! assert!(report.holds(), "{report}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(
    not(all(feature = "cli", feature = "html")),
    allow(dead_code, unused_imports, reason = "some items serve only the binary")
)]

mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod config;
mod coverage;
mod dialect;
mod docs;
mod error;
mod files;
#[cfg(fuzzing)]
pub mod fuzzing;
mod interpreter;
mod lang;
mod library;
mod process;
mod report;
#[cfg(feature = "runtime")]
mod runtime;
mod scan;
mod spec;
mod sync;
mod template;
mod words;

pub use check::{Kind, Status};
pub use error::Error;
pub use interpreter::{
    Answer, Builtin, Conventions, Division, Failure, FailureKind, Interpreter, Limits, Live,
    Mutant, Mutation, Scope, Session, Settings, Step, StringLength, Tracer, Type, Value,
};
pub use lang::language;
#[doc(hidden)]
pub use library::harness::Harness as __Harness;
pub use library::{Coverage, Finding, Regenerated, Report, Suite, generate_tests};
