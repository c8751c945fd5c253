//! What `list` shows of a document.

pub mod human;
pub mod json;

use crate::spec::{Entry, Role};

/// An entry's statements of what it takes and leaves.
pub fn signatures(entry: &Entry) -> impl Iterator<Item = &str> {
    let roles = [Role::Signature, Role::Types, Role::Operands];
    let statements = entry.statements.iter();
    statements.filter_map(move |it| roles.contains(&it.role).then_some(it.text.as_str()))
}
