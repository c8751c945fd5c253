//! Looks for a project's own interpreter. It reads files, and runs nothing.

use std::fs;
use std::path::{Path, PathBuf};

use crate::dialect::Launch;
use crate::words::{is_among, words};

/// Where a project keeps what is run.
const FOLDERS: [&str; 5] = [".", "bin", "src", "tools", "scripts"];
/// What an interpreter's file is called, if not after its language.
const USUAL_STEMS: &str = "interpreter interp interpret main cli run repl vm";
/// A larger script is not read to see whether it is a server.
const MAX_SERVER_BYTES: u64 = 256 << 10;

#[derive(Default)]
pub struct Programs {
    /// The command of a script that speaks the `--serve` protocol.
    pub server: Option<String>,
    /// Commands that may run a file of the language, the likeliest first.
    pub interpreters: Vec<String>,
}

impl Programs {
    /// `titles` are those of the documents, which may name the language.
    pub fn find(titles: &[&str]) -> Self {
        let here = std::env::current_dir().unwrap_or_default();
        let project = here.file_name().unwrap_or_default().to_string_lossy();
        let is_language = |stem: &str| {
            let mut names = titles.iter().copied().chain([&*project]).flat_map(words);
            stem.eq_ignore_ascii_case(&project) || names.any(|it| it.eq_ignore_ascii_case(stem))
        };
        let mut programs = Self::default();
        let mut ranked: Vec<(u8, String)> = Vec::from_iter(built_by_cargo().map(|it| (1, it)));
        for (file, command) in files()
            .into_iter()
            .filter_map(|it| Some((it.clone(), command_for(&it)?)))
        {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            if is_server(&file) {
                programs.server.get_or_insert(command);
            } else if is_language(&stem) {
                ranked.push((0, command));
            } else if is_among(&stem, USUAL_STEMS) {
                ranked.push((2, command));
            }
        }
        ranked.sort();
        programs.interpreters = ranked.into_iter().map(|(_, command)| command).collect();
        programs
    }
}

fn files() -> Vec<PathBuf> {
    let listed = FOLDERS
        .iter()
        .filter_map(|it| fs::read_dir(it).ok())
        .flatten();
    let mut files: Vec<PathBuf> = listed
        .filter_map(|it| Some(it.ok()?.path()))
        .filter(|it| it.is_file())
        .collect();
    files.sort();
    files
}

/// The command that runs a script or an executable file.
fn command_for(file: &Path) -> Option<String> {
    let path = file.strip_prefix(".").unwrap_or(file).to_str()?;
    // A command is split into words, so other names would need quotes.
    path.chars()
        .all(|it| it.is_alphanumeric() || "/_-.".contains(it))
        .then_some(())?;
    let launch = Launch::all().find(|it| !it.extension.is_empty() && path.ends_with(it.extension));
    match launch {
        Some(launch) => Some(format!("{} {path}", launch.command)),
        None => (file.extension().is_none() && is_executable(file)).then(|| format!("./{path}")),
    }
}

#[cfg(unix)]
fn is_executable(file: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    file.metadata()
        .is_ok_and(|it| it.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(_: &Path) -> bool {
    false
}

fn is_server(file: &Path) -> bool {
    let is_small = file.metadata().is_ok_and(|it| it.len() <= MAX_SERVER_BYTES);
    let source = is_small.then(|| fs::read_to_string(file).ok()).flatten();
    source.is_some_and(|source| {
        let has = |word| words(&source).any(|it| it.eq_ignore_ascii_case(word));
        [
            "json", "stdin", "code", "stack", "output", "error", "continue",
        ]
        .into_iter()
        .all(has)
    })
}

fn built_by_cargo() -> Option<String> {
    let manifest = fs::read_to_string("Cargo.toml")
        .ok()
        .filter(|_| Path::new("src/main.rs").is_file())?;
    let table = toml::de::DeTable::parse(&manifest).ok()?.into_inner();
    let name = table
        .get("package")?
        .get_ref()
        .get("name")?
        .get_ref()
        .as_str()?;
    Some(format!("./target/debug/{name}"))
}
