//! The public face of the crate for a user's own `build.rs`, tests and tools.

mod coverage;
mod findings;
mod generate;
pub mod harness;
mod suite;

use std::{fmt, io};

pub use coverage::Coverage;
pub use findings::{Finding, Report};
pub use generate::generate_tests;
pub use suite::{Regenerated, Suite};

/// For a test file: a module `conformance` with the tests that [`generate_tests`] wrote.
///
/// The argument is the [`Interpreter`](crate::Interpreter) to run them on. Without one, each
/// document's own is used: the one in `stackspec.toml`, or the built-in language that it names.
///
/// ```ignore
/// // tests/conformance.rs
/// stackspec::conformance_tests!(calculator::Calculator);
/// ```
///
/// The tests read three environment variables:
///
/// | variable | effect |
/// | --- | --- |
/// | `STACKSPEC_UPDATE=1` | rewrites results that are no longer true, in place of failing |
/// | `STACKSPEC_BASELINE=FILE` | takes known failures from this file |
/// | `STACKSPEC_SEED=N` | seeds generated operands and random builtins |
#[macro_export]
macro_rules! conformance_tests {
    ($($interpreter:expr)?) => {
        static STACKSPEC_HARNESS: $crate::__Harness =
            $crate::__Harness::new(
                |suite| suite $(.interpreter($interpreter))?,
                env!("CARGO_MANIFEST_DIR"),
                option_env!("STACKSPEC_TESTS_START_IN"),
            );

        // Names keep their case, and a reference may well have a builtin named as its file is.
        #[allow(non_snake_case, dead_code, clippy::module_inception)]
        mod conformance {
            fn run(file: &str, kind: &str, index: usize) {
                super::STACKSPEC_HARNESS.run(file, kind, index);
            }

            include!(concat!(env!("OUT_DIR"), "/stackspec_tests.rs"));
        }
    };
}

/// Displays what a report writes.
fn display(
    formatter: &mut fmt::Formatter<'_>,
    write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> fmt::Result {
    let mut text = Vec::new();
    write(&mut text).map_err(|_| fmt::Error)?;
    formatter.write_str(&String::from_utf8_lossy(&text))
}
