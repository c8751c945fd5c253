//! Finds the Markdown files under a folder, leaving out what Git would ignore.

#[cfg(any(test, not(feature = "gitignore")))]
#[cfg_attr(
    feature = "gitignore",
    expect(dead_code, reason = "only its test is wanted")
)]
mod ask_git;
#[cfg(feature = "gitignore")]
mod gitignore;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::ReadError;
#[cfg(not(feature = "gitignore"))]
use ask_git::Ignored;
#[cfg(feature = "gitignore")]
use gitignore::Ignored;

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
        let mut ignored = Ignored::under(&real_root);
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
            let is_folder = entry.file_type().is_dir();
            let is_wanted = entry.depth() == 0
                || !(is_never_walked(&entry) || ignored.contains(&place, is_folder));
            if !is_folder {
                if is_wanted && entry.file_type().is_file() && is_markdown(entry.path()) {
                    self.add(entry.path());
                }
            } else if is_wanted && self.seen.insert(real_path(entry.path())) {
                ignored.enter(&place);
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
