//! The project's own README and manual, checked by the binary.

use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, Ran};

/// Runs the binary at the top of the repository, with itself first on the `PATH`.
fn stackspec(args: &[&str]) -> Ran {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let own = Path::new(BINARY).parent().map(Path::to_owned);
    let path = own.into_iter().chain(std::env::split_paths(&inherited));
    let mut command = Command::new(BINARY);
    command
        .args(args)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("PATH", std::env::join_paths(path).unwrap());
    Ran::of(&mut command, "")
}

#[cfg(unix)]
#[test]
fn the_readme_and_the_manual_hold() {
    let args = ["check", "README.md", "docs", "--strict", "--format", "json"];
    let statuses = stackspec(&args).exits(0).statuses();
    assert!(statuses.iter().all(|(_, status)| status == "pass"));
}
