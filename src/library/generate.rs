//! What a build script calls.

use std::env;
use std::path::{Path, PathBuf};

use super::suite::complete;
use crate::Error;
use crate::config::{self, FILE_NAME, Request};
use crate::spec::Spec;
use crate::spec::generate::{Tests, instruct_cargo};

/// Names documents to generate tests from, in place of those that the build script names.
const OTHER_DOCUMENTS: &str = "STACKSPEC_SPECS";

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
/// If the crate has no `path`, it is looked for beside the nearest `stackspec.toml` above the
/// crate, as at the top of a workspace. The script and the tests then work in that folder.
///
/// The environment variable `STACKSPEC_SPECS` replaces `path` for one build.
///
/// # Errors
///
/// If a document cannot be read, or there is nothing to check.
pub fn generate_tests(path: impl AsRef<Path>) -> Result<(), Error> {
    let usual = path.as_ref();
    let out = env::var_os("OUT_DIR")
        .ok_or_else(|| Error::new("OUT_DIR is not set: call `generate_tests` from build.rs"))?;
    let start = enter_folder_that_has(usual)?;

    println!("cargo::rerun-if-env-changed={OTHER_DOCUMENTS}");
    let other = env::var_os(OTHER_DOCUMENTS).filter(|other| !other.is_empty());
    let path = other.as_ref().map_or(usual, Path::new);
    let request = Request {
        paths: vec![path.to_owned()],
        only_reads: true,
        ..Request::default()
    };
    let jobs = complete(config::load(&request)?)?;
    let specs = || jobs.iter().map(|job| &job.spec);

    // Cargo would take a file that does not exist as changed on every build.
    let config = Some(Path::new(FILE_NAME)).filter(|config| config.exists());
    let watched = [path].into_iter().chain(config).map(|it| start.join(it));
    instruct_cargo(watched, specs());

    let mut tests = Tests::default();
    for spec in specs() {
        let module = module_of(spec, path);
        match other.as_ref().and_then(|_| language_of(spec, usual)) {
            Some(language) if !module.starts_with(language) => {
                tests.add(&Path::new(&language.replace('/', " ")).join(module), spec);
            }
            _ => tests.add(module, spec),
        }
    }
    if tests.is_empty() {
        return Err(Error::new(format!(
            "nothing to check in {}",
            path.display()
        )));
    }
    for (name, source) in tests.files() {
        let file = Path::new(&out).join(name);
        std::fs::write(&file, source).map_err(|error| Error::file("write", &file, error))?;
    }
    Ok(())
}

/// Moves to the project's folder if only that has `path`, and returns the way from the crate there.
fn enter_folder_that_has(path: &Path) -> Result<PathBuf, Error> {
    let config = env::current_dir()
        .ok()
        .and_then(|here| config::nearest(&here));
    let project = config.as_deref().and_then(Path::parent);
    let Some(project) = project.filter(|it| !path.exists() && it.join(path).exists()) else {
        return Ok(PathBuf::new());
    };
    env::set_current_dir(project).map_err(|error| Error::file("enter", project, error))?;
    println!(
        "cargo::rustc-env=STACKSPEC_TESTS_START_IN={}",
        project.display()
    );
    Ok(project.to_owned())
}

/// The path of `spec` within `root`, or its file's name if it is `root` itself.
fn module_of<'a>(spec: &'a Spec, root: &Path) -> &'a Path {
    let inside = spec.path.strip_prefix(root).ok();
    let inside = inside.filter(|inside| inside.file_name().is_some());
    inside.unwrap_or(Path::new(spec.path.file_name().unwrap_or_default()))
}

/// The language that `spec` names, or else the nearest folder above it that `usual` has too. Tests
/// of other documents go under it, so that a filter such as `conformance::foam` still finds them.
fn language_of<'a>(spec: &'a Spec, usual: &Path) -> Option<&'a str> {
    spec.language.as_deref().or_else(|| {
        let folders = spec
            .path
            .parent()?
            .iter()
            .rev()
            .filter_map(|it| it.to_str());
        let mut names = folders.filter(|name| name.chars().all(char::is_alphanumeric));
        names.find(|name| usual.join(name).is_dir())
    })
}
