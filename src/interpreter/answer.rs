//! What running a piece of code gives.

use std::fmt;

use super::Builtin;

/// The outcome of one [`Session::run`](super::Session::run).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// What the code printed, up to the error if there was one.
    pub output: String,
    /// The whole stack in written form, bottom first; `None` if the interpreter shows none.
    pub stack: Option<Vec<String>>,
    /// Why the code stopped early.
    pub error: Option<Failure>,
    /// What the code printed on standard error. It is shown in reports, and not compared.
    pub diagnostics: String,
    /// The distinct builtins that ran, if [`Settings::record_builtins`](super::Settings) asked for
    /// them and the interpreter can tell.
    pub executed: Option<Vec<Builtin>>,
    /// The code drew a random number or read the clock.
    pub random: bool,
    /// The code read, or tried to read, standard input.
    pub read_input: bool,
    /// What a REPL shows after the output: the value of the code's last expression.
    pub(crate) value: Option<String>,
    /// The status of a command that did not succeed.
    pub(crate) exit_status: Option<i32>,
}

impl Answer {
    /// The code ran and printed `output`.
    pub fn printed(output: impl Into<String>) -> Self {
        Self {
            output: output.into(),
            ..Self::default()
        }
    }

    /// The code ran and left `stack`, bottom first.
    pub fn left<T: ToString>(stack: impl IntoIterator<Item = T>) -> Self {
        Self {
            stack: Some(stack.into_iter().map(|value| value.to_string()).collect()),
            ..Self::default()
        }
    }

    /// The code ended in an error of the language.
    pub fn raised(message: impl Into<String>) -> Self {
        Failure::new(FailureKind::Language, message).into()
    }

    /// Records a command's status. Any but 0 is an error, with the command's last words as cause.
    #[cfg(all(unix, feature = "process"))]
    pub(crate) fn exited_with(&mut self, status: i32) {
        if status == 0 {
            return;
        }
        let message = match self.diagnostics.trim_end().lines().next_back() {
            Some(cause) => format!("exit status {status}: {}", cause.trim()),
            None => format!("exit status {status}"),
        };
        self.error = Some(Failure::new(FailureKind::Language, message));
        self.exit_status = Some(status);
    }
}

impl From<Failure> for Answer {
    fn from(failure: Failure) -> Self {
        Self {
            error: Some(failure),
            ..Self::default()
        }
    }
}

/// Why code stopped early, or an interpreter did not start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The sort of trouble.
    pub kind: FailureKind,
    /// Its cause and place, for a person.
    pub message: String,
}

impl Failure {
    /// A failure of `kind`.
    pub fn new(kind: FailureKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
        }
    }

    /// Whether the program itself is at fault, so that a document may expect this error.
    pub fn is_language_error(&self) -> bool {
        matches!(self.kind, FailureKind::Language | FailureKind::UnknownWord)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

/// The sorts of [`Failure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// An error that the language defines.
    Language,
    /// A language error in particular: the code uses a word that does not exist.
    UnknownWord,
    /// One of the [`Limits`](super::Limits) was reached.
    Limit,
    /// The interpreter died or broke its protocol.
    Crash,
    /// The interpreter, or something that it needs for this code, is not there.
    Unavailable,
    /// Whoever read the program's streamed output has stopped reading.
    OutputClosed,
}
