//! The verdict on one example, claim or lint.

use std::fmt;
use std::ops::Range;

use crate::interpreter::{Builtin, FailureKind};
use crate::spec::{Claim, ClaimKind, Example, Expected};

#[derive(Clone, Debug)]
pub struct Outcome {
    pub subject: Subject,
    pub kind: Kind,
    pub status: Status,
    pub line: usize,
    /// The text that a report points at.
    pub range: Range<usize>,
    pub entry: Option<usize>,
    /// An example's code; for a claim that fails, the smallest program that shows it.
    pub code: String,
    pub expected: String,
    /// What the interpreter gave, if it was asked.
    pub actual: Option<String>,
    /// Why it fails, warns or is skipped.
    pub reason: Option<String>,
    /// More for a person: standard error, or a command that repeats the failure.
    pub notes: Vec<String>,
    /// The kind of error that the code ended in.
    pub failure: Option<FailureKind>,
    /// The builtins that an example ran, if the interpreter can tell.
    pub executed: Option<Vec<Builtin>>,
    /// The result that would make a failing example hold, where one can be trusted.
    pub correction: Option<Expected>,
    /// It is a mismatch in what may be no example at all: nothing bears out the guess that it is
    /// one.
    pub is_guess: bool,
    /// For a claim, on how many inputs it was tried.
    pub inputs: Option<usize>,
}

/// What an outcome is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The example at this index of the spec.
    Example(usize),
    /// The claim at this index of the spec.
    Claim(usize),
    /// The lint of this name.
    Lint(&'static str),
}

/// What is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Code and its result.
    Example,
    /// A stack effect.
    Signature,
    /// A builtin said to equal other code.
    Alias,
    /// A result stated as an expression.
    Formula,
    /// A fault of the document itself.
    Lint,
    /// An error, or a special value, under a stated condition.
    Raises,
    /// The bounds of a result.
    Range,
    /// A law, such as that a builtin is commutative.
    Law,
    /// A well-known operation, named in words.
    Meaning,
}

/// How a check came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It holds.
    Pass,
    /// It does not hold.
    Fail,
    /// Something is doubtful; this fails only a strict check.
    Warn,
    /// It could not be checked, for a stated reason.
    Skip,
    /// It fails, and a mark or the baseline says so.
    Known,
}

impl Outcome {
    /// A passing outcome, to be filled in.
    pub fn new(subject: Subject, kind: Kind, line: usize, range: Range<usize>) -> Self {
        Self {
            subject,
            kind,
            status: Status::Pass,
            line,
            range,
            entry: None,
            code: String::new(),
            expected: String::new(),
            actual: None,
            reason: None,
            notes: Vec::new(),
            failure: None,
            executed: None,
            correction: None,
            is_guess: false,
            inputs: None,
        }
    }

    pub fn of_example(index: usize, example: &Example) -> Self {
        let (subject, range) = (Subject::Example(index), example.range.clone());
        Self {
            entry: example.entry,
            code: example.code.clone(),
            expected: example.expected.text().to_owned(),
            ..Self::new(subject, Kind::Example, example.line, range)
        }
    }

    pub fn of_claim(index: usize, claim: &Claim) -> Self {
        let (subject, range) = (Subject::Claim(index), claim.range.clone());
        Self {
            entry: Some(claim.entry),
            code: claim.text.clone(),
            inputs: Some(0),
            ..Self::new(subject, claim.kind.into(), claim.line, range)
        }
    }

    pub fn with(mut self, status: Status, reason: impl Into<String>) -> Self {
        self.status = status;
        self.reason = Some(reason.into());
        self
    }
}

impl Kind {
    pub(crate) const ALL: [Self; 9] = [
        Self::Example,
        Self::Signature,
        Self::Alias,
        Self::Formula,
        Self::Meaning,
        Self::Raises,
        Self::Range,
        Self::Law,
        Self::Lint,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Example => "example",
            Self::Signature => "signature",
            Self::Alias => "alias",
            Self::Formula => "formula",
            Self::Lint => "lint",
            Self::Raises => "raises",
            Self::Range => "range",
            Self::Law => "law",
            Self::Meaning => "meaning",
        }
    }
}

impl From<ClaimKind> for Kind {
    fn from(kind: ClaimKind) -> Self {
        match kind {
            ClaimKind::Signature => Self::Signature,
            ClaimKind::Alias => Self::Alias,
            ClaimKind::Formula => Self::Formula,
            ClaimKind::Raises => Self::Raises,
            ClaimKind::Range => Self::Range,
            ClaimKind::Law => Self::Law,
            ClaimKind::Meaning => Self::Meaning,
        }
    }
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Warn => "warn",
            Self::Skip => "skip",
            Self::Known => "known",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
