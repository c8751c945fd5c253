//! Markdown to [`Spec`], and a `Spec` to Rust tests.

pub mod claim;
mod columns;
mod entry;
mod example;
mod find;
pub mod generate;
mod imports;
mod layout;
mod markdown;
mod marks;
mod model;
mod notation;
mod outline;
mod reader;
mod rule;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod write;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::dialect::Dialects;

pub use claim::{Claim, ClaimKind};
pub use example::*;
pub use find::find;
pub use layout::DeclaredLayout;
pub use model::*;
pub use rule::{PassedOver, Rule, Strength};
pub use source::Source;
pub use write::BLANK_LINE;

/// How documents are read.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    /// The largest document, in bytes.
    pub max_bytes: usize,
    /// How deep lists and quotes may nest.
    pub max_nesting: usize,
    /// Notations that the user declared.
    pub notations: Vec<CustomNotation>,
    /// Layouts of entries that the user declared.
    pub layouts: Vec<DeclaredLayout>,
    /// Signatures list the top of the stack first.
    pub top_first: bool,
    /// What the user adds to the phrasebook.
    pub phrases: Vec<claim::Phrase>,
    pub dialects: Arc<Dialects>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            max_bytes: 64 << 20,
            max_nesting: 100,
            notations: Vec::new(),
            layouts: Vec::new(),
            top_first: false,
            phrases: Vec::new(),
            dialects: Dialects::shipped(),
        }
    }
}

/// A user's own way of writing examples in a code block. It has a prompt, a result marker or both.
#[derive(Clone, Debug, Default)]
pub struct CustomNotation {
    /// Starts a line of code.
    pub prompt: Option<String>,
    /// Starts a further line of the same code.
    pub continuation: Option<String>,
    /// Starts the result, on the line of the code or after it.
    pub result: Option<String>,
    /// Only fences with this info word are read so.
    pub fence: Option<String>,
}

/// A document or folder that could not be read.
#[derive(Clone, Debug)]
pub struct ReadError {
    pub path: PathBuf,
    pub line: Option<usize>,
    pub message: String,
}

impl ReadError {
    fn new(path: &Path, cause: impl fmt::Display) -> Self {
        Self {
            path: path.to_owned(),
            line: None,
            message: cause.to_string(),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.path.display())?;
        if let Some(line) = self.line {
            write!(formatter, ":{line}")?;
        }
        write!(formatter, ": {}", self.message)
    }
}

/// A change to a document: `range` of its text becomes `text`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// An entry to be written into a document, or into an entry that is only TODO.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub name: String,
    pub overloads: Vec<DraftOverload>,
    /// The entry that a new one follows, in a document that is not sorted by name.
    pub neighbour: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct DraftOverload {
    /// Type words, deepest first.
    pub takes: Vec<String>,
    /// Type words; `None` if their number varies.
    pub leaves: Option<Vec<String>>,
    /// What it is found to do: a formula for each result, and the same in words.
    pub formulas: Option<Vec<String>>,
    pub sentence: Option<String>,
    /// Code and its result, each on a fresh state.
    pub examples: Vec<(String, Expected)>,
}

impl Spec {
    /// Reads the file at `path`, in whichever encoding it was saved.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        let bytes =
            read_bytes(path, options.max_bytes).map_err(|error| ReadError::new(path, error))?;
        check_size(path, bytes.len(), options)?;
        let source = Source::decode(bytes).map_err(|message| ReadError::new(path, message))?;
        reader::read(path, source, options)
    }

    /// Reads another state of this document's text, as this one was read.
    pub fn reread(&self, text: &str) -> Result<Self, ReadError> {
        Self::parse(&self.path, text, &self.options)
    }

    /// Reads `text` as if it were the file at `path`.
    pub fn parse(path: &Path, text: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        check_size(path, text.len(), options)?;
        reader::read(path, Source::from_text(text), options)
    }
}

/// Reads one byte more than `limit` at most, since a pipe or a device may have no end.
fn read_bytes(path: &Path, limit: usize) -> std::io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let limit = (limit as u64).saturating_add(1);
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit) as usize);
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn check_size(path: &Path, size: usize, options: &ReadOptions) -> Result<(), ReadError> {
    let limit = options.max_bytes;
    if size > limit {
        return Err(ReadError::new(
            path,
            format!("the file is over the limit on document size, {limit} bytes"),
        ));
    }
    Ok(())
}
