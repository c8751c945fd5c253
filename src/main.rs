//! The `stackspec` command.

use include_dir::{Dir, include_dir};

/// The references of the built-in languages. They are included here and not in the library, so
/// that an edit to one recompiles only this file.
static SPECS: Dir = include_dir!("$CARGO_MANIFEST_DIR/specs");

fn main() -> std::process::ExitCode {
    stackspec::cli::main(&SPECS)
}
