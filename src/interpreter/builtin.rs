//! Builtins as an interpreter lists them, and the ways to break one on purpose.

use std::borrow::Cow;
use std::fmt;

/// One overload of a builtin.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Builtin {
    /// The word as a program spells it.
    pub name: Cow<'static, str>,
    /// A type word for each operand, deepest first, with spaces between (`"arr int"`). `None`
    /// where the builtin has one meaning and does not say what it takes.
    pub operands: Option<Cow<'static, str>>,
}

impl Builtin {
    /// A builtin with one meaning.
    pub fn new(name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            name: name.into(),
            operands: None,
        }
    }

    /// The overload of `name` for these operand types.
    pub fn overload(
        name: impl Into<Cow<'static, str>>,
        operands: impl Into<Cow<'static, str>>,
    ) -> Self {
        Self {
            name: name.into(),
            operands: Some(operands.into()),
        }
    }
}

/// A builtin broken on purpose, to see whether its examples notice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mutant {
    /// The overload to break.
    pub builtin: Builtin,
    /// How to break it.
    pub mutation: Mutation,
}

/// The ways to break a builtin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mutation {
    /// It leaves its operands and has no effect.
    DoNothing,
    /// The top of the stack is dropped after it ran.
    DropResult,
    /// Its top two operands change places before it runs.
    SwapOperands,
    /// A number that it leaves on top is one greater.
    OffByOne,
    /// A sequence that it leaves on top is reversed.
    Reversed,
}

impl Mutation {
    pub(crate) const ALL: [Self; 5] = [
        Self::DoNothing,
        Self::DropResult,
        Self::SwapOperands,
        Self::OffByOne,
        Self::Reversed,
    ];
}

impl fmt::Display for Mutation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::DoNothing => "does nothing",
            Self::DropResult => "drops its result",
            Self::SwapOperands => "swaps its operands",
            Self::OffByOne => "is off by one",
            Self::Reversed => "reverses its result",
        })
    }
}
