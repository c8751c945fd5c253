//! The public face of the crate for a user's own `build.rs`, tests and tools.

mod coverage;
mod findings;
pub mod harness;
mod suite;

use std::path::{Path, PathBuf};
use std::{fmt, io};

pub use coverage::Coverage;
pub use findings::{Finding, Report};
pub use suite::{Regenerated, Suite};

use crate::Error;
use crate::config::{self, Request};
use crate::spec::generate::{TESTS_FILE, Tests, instruct_cargo};

/// For a build script: writes a test for each example and claim of the Markdown at `path`, a file
/// or a folder. [`conformance_tests!`](crate::conformance_tests) brings them into a test file.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), stackspec::Error> {
///     stackspec::generate_tests("docs")
/// }
/// ```
///
/// # Errors
///
/// If a document cannot be read, or there is nothing to check.
pub fn generate_tests(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    let folder = std::env::var_os("OUT_DIR")
        .ok_or_else(|| Error::new("OUT_DIR is not set: call `generate_tests` from build.rs"))?;
    let request = Request {
        paths: vec![path.to_owned()],
        only_reads: true,
        ..Request::default()
    };
    let jobs = suite::complete(config::load(&request)?)?;
    let specs = || jobs.iter().map(|job| &job.spec);
    // Cargo would take a file that does not exist as changed on every build.
    let config = Some(Path::new("stackspec.toml")).filter(|config| config.exists());
    instruct_cargo(&Vec::from_iter([path].into_iter().chain(config)), specs());

    let mut tests = Tests::default();
    for spec in specs() {
        let inside = spec.path.strip_prefix(path).ok();
        let inside = inside.filter(|inside| inside.file_name().is_some());
        let name = Path::new(spec.path.file_name().unwrap_or_default());
        tests.add(inside.unwrap_or(name), spec);
    }
    if tests.is_empty() {
        return Err(Error::new(format!(
            "nothing to check in {}",
            path.display()
        )));
    }
    let file = PathBuf::from(folder).join(TESTS_FILE);
    std::fs::write(&file, tests.source()).map_err(|error| Error::file("write", &file, error))
}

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
            $crate::__Harness::new(|suite| suite $(.interpreter($interpreter))?);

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
