//! What `list` shows of a document.

pub mod human;
pub mod json;

use crate::spec::Entry;

/// An entry's statements of what it takes and leaves.
pub fn signatures(entry: &Entry) -> impl Iterator<Item = &str> {
    entry.signatures().map(|it| it.text.as_str())
}
