//! Finds the Markdown files under a folder, leaving out what Git would ignore.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use walkdir::{DirEntry, WalkDir};

use super::{ReadError, Source};

const EXTENSIONS: [&str; 6] = ["md", "markdown", "mdx", "mdown", "mkd", "mkdn"];

/// The Markdown files at and under `paths`, sorted within each, and what could not be walked.
/// A file that is named outright counts whatever its extension, and no file counts twice.
pub fn find(paths: &[PathBuf]) -> (Vec<PathBuf>, Vec<ReadError>) {
    let mut search = Search::default();
    for path in paths {
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => search.walk(path),
            Ok(_) => search.add(path),
            Err(error) => search.errors.push(ReadError::new(path, error)),
        }
    }
    (search.files, search.errors)
}

#[derive(Default)]
struct Search {
    files: Vec<PathBuf>,
    errors: Vec<ReadError>,
    /// Real paths, so that links neither repeat a file nor multiply the walk.
    seen: HashSet<PathBuf>,
}

impl Search {
    fn walk(&mut self, root: &Path) {
        let real_root = real_path(root);
        let mut rules = rules_above(&real_root);
        let mut walk = WalkDir::new(root)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        while let Some(step) = walk.next() {
            let entry = match step {
                Ok(entry) => entry,
                Err(error) => {
                    self.report(root, &error);
                    continue;
                }
            };
            let place = real_root.join(entry.path().strip_prefix(root).unwrap_or(entry.path()));
            while rules
                .last()
                .is_some_and(|rule| !place.starts_with(&rule.folder))
            {
                rules.pop();
            }
            let is_folder = entry.file_type().is_dir();
            let is_wanted = entry.depth() == 0
                || !(is_never_walked(&entry) || is_ignored(&rules, &place, is_folder));
            if !is_folder {
                if is_wanted && entry.file_type().is_file() && is_markdown(entry.path()) {
                    self.add(entry.path());
                }
            } else if is_wanted && self.seen.insert(real_path(entry.path())) {
                rules.extend(rules_in(&place));
            } else {
                walk.skip_current_dir();
            }
        }
    }

    fn add(&mut self, path: &Path) {
        if self.seen.insert(real_path(path)) {
            self.files.push(path.to_owned());
        }
    }

    /// Loops and dangling links hide no document, unless the link is named like one.
    fn report(&mut self, root: &Path, error: &walkdir::Error) {
        let path = error.path().unwrap_or(root);
        if let Some(cause) = error.io_error()
            && (is_markdown(path) || path.is_dir())
        {
            self.errors.push(ReadError::new(path, cause));
        }
    }
}

fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|found| {
        EXTENSIONS
            .iter()
            .any(|known| found.eq_ignore_ascii_case(known))
    })
}

/// Hidden files belong to tools, and `node_modules` to other people.
fn is_never_walked(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    name.as_encoded_bytes().starts_with(b".") || name == "node_modules"
}

/// One line of a `.gitignore`.
struct Rule {
    folder: PathBuf,
    pattern: Pattern,
    only_folders: bool,
    is_exception: bool,
}

/// The last rule that matches decides.
fn is_ignored(rules: &[Rule], path: &Path, is_folder: bool) -> bool {
    let options = MatchOptions {
        require_literal_separator: true,
        ..MatchOptions::new()
    };
    let matches = |rule: &&Rule| {
        (is_folder || !rule.only_folders)
            && (path.strip_prefix(&rule.folder))
                .is_ok_and(|relative| rule.pattern.matches_path_with(relative, options))
    };
    rules
        .iter()
        .rfind(matches)
        .is_some_and(|rule| !rule.is_exception)
}

/// The rules of the folders from the top of the repository down to the parent of `root`.
fn rules_above(root: &Path) -> Vec<Rule> {
    let folders: Vec<&Path> = root.ancestors().collect();
    let top = folders
        .iter()
        .position(|folder| folder.join(".git").exists());
    folders[1..=top.unwrap_or(0)]
        .iter()
        .rev()
        .flat_map(|folder| rules_in(folder))
        .collect()
}

fn rules_in(folder: &Path) -> Vec<Rule> {
    let bytes = fs::read(folder.join(".gitignore")).unwrap_or_default();
    let text = Source::decode(bytes)
        .map(|source| source.text)
        .unwrap_or_default();
    text.split(['\n', '\r'])
        .filter_map(|line| rule(folder, line.trim_end()))
        .collect()
}

fn rule(folder: &Path, line: &str) -> Option<Rule> {
    if line.is_empty() || line.starts_with('#') {
        return None;
    }
    let body = line.strip_prefix('!').unwrap_or(line).trim_end_matches('/');
    let mut glob = String::from(if body.contains('/') { "" } else { "**/" });
    let mut characters = body.trim_start_matches('/').chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => glob += &Pattern::escape(&characters.next().unwrap_or(' ').to_string()),
            '^' if glob.ends_with('[') => glob.push('!'),
            _ => glob.push(character),
        }
    }
    // Git reads `**` inside a name as `*`, where the glob crate refuses it.
    let pattern = Pattern::new(&glob).or_else(|_| Pattern::new(&glob.replace("**", "*")));
    Some(Rule {
        folder: folder.to_owned(),
        pattern: pattern.ok()?,
        only_folders: line.ends_with('/'),
        is_exception: line.starts_with('!'),
    })
}
