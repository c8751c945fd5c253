//! The error for a job that could not be done.

use std::fmt;

use crate::interpreter::Failure;
use crate::spec::ReadError;

/// The job could not be done: a file is unreadable, a setting is wrong, or an interpreter does
/// not start. A document that is merely wrong is no error, but a failing outcome.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    /// Trouble with a file: what was being done, to which, and the cause.
    pub(crate) fn file(doing: &str, path: &std::path::Path, cause: impl fmt::Display) -> Self {
        Self(format!("cannot {doing} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

// `main` and tests show a returned error through `Debug`, so that reads as a message too.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self(error.to_string())
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self(failure.message)
    }
}
