//! `stackspec.toml`: where it is, and which of its entries a document falls under.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::fields::{self, Field, TomlError};
use super::profile::Profile;
use super::{dialect, recipe};
use crate::Error;
use crate::dialect::Recipe;

pub const FILE_NAME: &str = "stackspec.toml";
pub const FORMAT_VERSION: u64 = 1;
const KEYS: &str = "version exclude stax-table dialect recipe documents";

/// A config. The default stands in where there is none.
#[derive(Default)]
pub struct Project {
    /// The config file as the user would name it, if there is one.
    pub file: Option<PathBuf>,
    /// The config's folder, or else the current one. Absolute.
    pub root: PathBuf,
    pub stax_table: Option<PathBuf>,
    pub recipes: BTreeMap<String, Recipe>,
    /// For a document that no entry is for.
    pub general: Profile,
    pub entries: Vec<DocumentsTable>,
    exclude: Vec<Pattern>,
}

/// One `[[documents]]` table.
pub struct DocumentsTable {
    pub line: usize,
    pub files: Vec<Pattern>,
    pub profile: Profile,
}

impl Project {
    /// Reads `named`, or else the nearest config at or above the folder `here`.
    pub fn find(named: Option<&Path>, here: &Path) -> Result<Self, Error> {
        let Some(file) = named.map(Path::to_owned).or_else(|| nearest(here)) else {
            return Ok(Self {
                root: here.to_owned(),
                ..Self::default()
            });
        };
        let path = normalized(&here.join(&file));
        let bytes = std::fs::read(&path).map_err(|error| Error::file("read", &file, error))?;
        let root = path.parent().unwrap_or(here);
        match fields::read_document(bytes, |top, line| Self::read(top, root, line)) {
            Ok(project) => Ok(Self {
                file: Some(file),
                ..project
            }),
            Err((None, cause)) => Err(Error::file("read", &file, cause)),
            Err((Some(line), cause)) => {
                Err(Error::new(format!("{}:{line}: {cause}", file.display())))
            }
        }
    }

    fn read(top: Field, root: &Path, line: &dyn Fn(usize) -> usize) -> Result<Self, TomlError> {
        let fields = top.table()?;
        let version = fields.iter().find(|field| field.key == "version");
        // Before all else, since another version has other keys.
        if let Some(version) = version.filter(|it| it.count(0) != Ok(FORMAT_VERSION)) {
            return Err(version.fault(format!(
                "this stackspec reads version {FORMAT_VERSION} only"
            )));
        }
        let mut project = Self {
            root: root.to_owned(),
            ..Self::default()
        };
        let (mut general, mut entries) = (Vec::new(), Vec::new());
        for &field in &fields {
            match field.key {
                "version" => {}
                "exclude" => project.exclude = globs(field)?,
                "stax-table" => project.stax_table = Some(root.join(field.filled_text()?)),
                "dialect" => project.general.reading.dialects = dialect::read_all(field)?,
                "recipe" => project.recipes = recipe::read_all(field)?,
                "documents" => entries = field.items(),
                _ => general.push(field),
            }
        }
        project.general.read(&general, root, KEYS)?;
        for entry in entries {
            let (files, own): (Vec<_>, Vec<_>) =
                entry.table()?.into_iter().partition(|it| it.key == "files");
            let mut profile = project.general.clone();
            profile.read(&own, root, "files")?;
            let files = files
                .first()
                .ok_or_else(|| entry.fault("`[[documents]]` needs `files`"))?;
            project.entries.push(DocumentsTable {
                line: line(files.at),
                files: globs(*files)?,
                profile,
            });
        }
        match version {
            Some(_) => Ok(project),
            None => Err(top.fault(format!("`version = {FORMAT_VERSION}` is missing"))),
        }
    }

    /// An error at a line of the config.
    pub fn error(&self, line: usize, message: &str) -> Error {
        let file = self.file.as_deref().unwrap_or(FILE_NAME.as_ref());
        Error::new(format!("{}:{line}: {message}", file.display()))
    }

    /// The paths that make up the project: its folder, and each file that an entry names outright,
    /// which need not be Markdown by its name.
    pub fn whole(&self) -> Vec<PathBuf> {
        let folder = self.file.as_deref().and_then(Path::parent);
        let folder = folder
            .filter(|it| !it.as_os_str().is_empty())
            .unwrap_or(".".as_ref());
        let globs = self.entries.iter().flat_map(|entry| &entry.files);
        let files = globs
            .map(|glob| folder.join(glob.as_str()))
            .filter(|it| it.is_file());
        std::iter::once(folder.to_owned()).chain(files).collect()
    }

    /// The path of `file` from the root, unless it is outside or there is no config to care.
    pub fn relative(&self, file: &Path) -> Option<PathBuf> {
        self.file.as_ref()?;
        let under = |path: &Path, root: &Path| path.strip_prefix(root).ok().map(Path::to_owned);
        under(&normalized(&std::path::absolute(file).ok()?), &self.root)
            .or_else(|| under(&file.canonicalize().ok()?, &self.root.canonicalize().ok()?))
    }

    pub fn excludes(&self, relative: &Path) -> bool {
        matches_any(&self.exclude, relative)
    }

    /// The last entry that is for this file.
    pub fn entry_for(&self, relative: &Path) -> Option<usize> {
        self.entries
            .iter()
            .rposition(|entry| entry.covers(relative))
    }

    /// The earlier entries that share this file with the one at `last`: those that name it
    /// outright, or by the same glob. A wider glob is a default that the last entry overrides.
    pub fn entries_beside(&self, relative: &Path, last: usize) -> Vec<usize> {
        let is_deliberate = |glob: &Pattern| {
            Path::new(glob.as_str()) == relative
                || self.entries[last].files.contains(glob)
                    && matches_any(std::slice::from_ref(glob), relative)
        };
        (0..last)
            .filter(|&at| self.entries[at].files.iter().any(is_deliberate))
            .collect()
    }

    pub fn profile(&self, entry: Option<usize>) -> &Profile {
        entry.map_or(&self.general, |index| &self.entries[index].profile)
    }
}

impl DocumentsTable {
    pub fn covers(&self, relative: &Path) -> bool {
        matches_any(&self.files, relative)
    }
}

/// The way from the folder `here` to the nearest config at or above it.
pub fn nearest(here: &Path) -> Option<PathBuf> {
    let up = here
        .ancestors()
        .position(|folder| folder.join(FILE_NAME).is_file())?;
    Some(
        std::iter::repeat_n("..", up)
            .collect::<PathBuf>()
            .join(FILE_NAME),
    )
}

/// A glob that matches a folder matches all that is in it.
fn matches_any(globs: &[Pattern], relative: &Path) -> bool {
    let options = MatchOptions {
        require_literal_separator: true,
        ..MatchOptions::new()
    };
    let mut paths = relative
        .ancestors()
        .filter(|path| !path.as_os_str().is_empty());
    paths.any(|path| {
        globs
            .iter()
            .any(|glob| glob.matches_path_with(path, options))
    })
}

fn globs(field: Field) -> Result<Vec<Pattern>, TomlError> {
    let glob = |item: Field| {
        let text = item.filled_text()?;
        let bare = match text.trim_start_matches("./").trim_matches('/') {
            "" | "." => "*",
            bare => bare,
        };
        Pattern::new(bare)
            .map_err(|error| item.fault(format!("`{text}` is no glob: {}", error.msg)))
    };
    field.items().into_iter().map(glob).collect()
}

/// `path` without `.` and `..`, by its text alone.
fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}
