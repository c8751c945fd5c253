//! Writes a test for each example and claim in `specs/`, and bundles those files for the binary.

// The build script reads specs; the rest of the module serves the library.
#[allow(dead_code, unused_imports)]
#[path = "src/spec/mod.rs"]
mod spec;

use std::env::var_os;
use std::path::{Path, PathBuf};

use spec::generate::{TESTS_FILE, Tests, instruct_cargo};
use spec::{ReadOptions, Spec};

const SPECS: &str = "specs";

fn main() {
    println!("cargo::rerun-if-env-changed=STACKSPEC_SPECS");
    link_for_a_quick_start();
    let folder = var_os("STACKSPEC_SPECS").filter(|folder| !folder.is_empty());
    let folder = folder.map_or(SPECS.into(), PathBuf::from);
    if let Err(message) = write_tests(&folder).and_then(|()| write_bundle()) {
        println!("cargo::error={}", message.replace(char::is_control, " "));
    }
}

/// Relocating the binary's tables at each start takes as long as all else in a short `run`.
fn link_for_a_quick_start() {
    if var_os("TARGET").is_some_and(|it| it.to_string_lossy().ends_with("-linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

fn write_tests(folder: &Path) -> Result<(), String> {
    let read = |file: &PathBuf| Spec::read(file, &ReadOptions::default());
    let specs: Result<Vec<Spec>, _> = files(folder)?.iter().map(read).collect();
    let specs = specs.map_err(|error| error.to_string())?;
    instruct_cargo(&[Path::new(SPECS), folder], &specs);

    let mut tests = Tests::default();
    for spec in &specs {
        let inside = spec.path.strip_prefix(folder).ok();
        let inside = inside.filter(|inside| inside.file_name().is_some());
        let inside = inside.unwrap_or(Path::new(spec.path.file_name().unwrap_or_default()));
        match spec.language.clone().or_else(|| language_of(&spec.path)) {
            Some(language) if !inside.starts_with(&language) => {
                tests.add(&Path::new(&language.replace('/', " ")).join(inside), spec);
            }
            _ => tests.add(inside, spec),
        }
    }
    if tests.is_empty() && folder != Path::new(SPECS) {
        return Err(format!("nothing to check in {}", folder.display()));
    }
    write(TESTS_FILE, tests.source())
}

/// A list of each spec's language, path and text, for `repl`'s help and the rendered reference.
fn write_bundle() -> Result<(), String> {
    let row = |file: &PathBuf| {
        let language = language_of(file).unwrap_or_default();
        let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {file:?}))");
        format!("({language:?}, {file:?}, {text}),\n")
    };
    let rows: String = files(Path::new(SPECS))?.iter().map(row).collect();
    write("bundled_specs.rs", format!("&[\n{rows}]\n"))
}

/// The documents under `folder`, less those of languages whose feature is off.
fn files(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let (mut files, errors) = spec::find(&[folder.to_owned()]);
    let is_on = |name: String| var_os(format!("CARGO_FEATURE_{}", name.to_uppercase())).is_some();
    files.retain(|file| language_of(file).is_none_or(is_on));
    errors
        .first()
        .map_or(Ok(files), |error| Err(error.to_string()))
}

/// The nearest folder above `file` that is named as one in `specs/` is.
fn language_of(file: &Path) -> Option<String> {
    let folders = file.parent()?.iter().rev().filter_map(|name| name.to_str());
    let mut names = folders.filter(|name| name.chars().all(char::is_alphanumeric));
    let language = names.find(|name| Path::new(SPECS).join(name).is_dir());
    language.map(str::to_owned)
}

fn write(name: &str, source: String) -> Result<(), String> {
    let path = Path::new(&var_os("OUT_DIR").unwrap_or_default()).join(name);
    std::fs::write(&path, source).map_err(|error| format!("{}: {error}", path.display()))
}
