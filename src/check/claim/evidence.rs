//! What one input says about a claim, and what all the inputs of a search add up to.

use std::mem::{Discriminant, discriminant};

use super::operands::Case;
use super::runner::ProgramRun;
use crate::interpreter::{FailureKind, Value};

/// Of the inputs on which the builtin raised an error, this many are kept.
const MAX_RAISED: usize = 200;

pub enum InputResult {
    Holds,
    /// The claim does not speak of it.
    Irrelevant,
    Unusable(Unusable),
    Fails(Box<Refutation>),
}

/// Why an input says nothing about a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unusable {
    Raises(FailureKind, String),
    Limit,
    /// The formula has no value for it.
    Undefined,
    Other(&'static str),
}

/// A run that contradicts a claim.
pub struct Refutation {
    pub flaw: Flaw,
    pub reason: String,
    pub expected: String,
    pub actual: String,
    pub ran: ProgramRun,
    /// What would explain it, if the document means something else than we read.
    pub hint: Option<String>,
    /// On how many inputs the claim had been tried, with this one.
    pub inputs: usize,
}

/// The ways to contradict a claim. Shrinking accepts only inputs that fail in the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    ReachesBelow,
    Count,
    Type,
    Value,
    Output,
    Raises,
    /// It crashed, and nothing says what it should have given.
    Crash,
}

#[derive(Default)]
pub struct Tally {
    pub held: usize,
    /// Why each of the other gentle inputs says nothing. Many harsh ones never do.
    pub unusable: Vec<Unusable>,
    /// An input on which the claim held, for each combination of types.
    pub accepted: Vec<Case>,
    /// Inputs on which the builtin raised an error of the language.
    pub raised: Vec<Case>,
}

impl InputResult {
    pub fn fails(flaw: Flaw, reason: impl Into<String>, expected: String, ran: ProgramRun) -> Self {
        Self::Fails(Box::new(Refutation {
            flaw,
            reason: reason.into(),
            expected,
            actual: ran.shown(),
            hint: None,
            inputs: 1,
            ran,
        }))
    }

    /// Makes a failure report `actual`, and not the stack, as what the run gave.
    pub fn showing(mut self, actual: String) -> Self {
        if let Self::Fails(refutation) = &mut self {
            refutation.actual = actual;
        }
        self
    }

    pub fn hinting(mut self, hint: Option<String>) -> Self {
        if let Self::Fails(refutation) = &mut self {
            refutation.hint = hint;
        }
        self
    }

    /// `ran` if its stack can be checked. Otherwise the input is unusable, or fails if it crashed.
    pub fn unless_raised(ran: ProgramRun) -> Result<ProgramRun, Self> {
        let Some(error) = ran.answer.error.clone() else {
            let is_blind = ran.is_parsed && ran.answer.stack.is_none();
            let cause = Unusable::Other("the interpreter does not show its stack");
            return if is_blind {
                Err(Self::Unusable(cause))
            } else {
                Ok(ran)
            };
        };
        Err(match error.kind {
            FailureKind::Crash => Self::fails(
                Flaw::Crash,
                error.message,
                "a result or an error".to_owned(),
                ran,
            ),
            FailureKind::Limit => Self::Unusable(Unusable::Limit),
            kind => Self::Unusable(Unusable::Raises(kind, error.message)),
        })
    }
}

impl Tally {
    pub fn add_held(&mut self, case: &Case) {
        self.held += 1;
        if !self.has_accepted_types_of(case) {
            self.accepted.push(case.clone());
        }
    }

    pub fn add_unusable(&mut self, case: &Case, cause: Unusable) {
        if matches!(cause, Unusable::Raises(FailureKind::Language, _))
            && self.raised.len() < MAX_RAISED
        {
            self.raised.push(case.clone());
        }
        self.unusable.extend((!case.is_harsh()).then_some(cause));
    }

    pub fn has_accepted_types_of(&self, case: &Case) -> bool {
        let is_alike = |other: &Case| {
            other
                .operands
                .iter()
                .map(kinds)
                .eq(case.operands.iter().map(kinds))
        };
        self.accepted.iter().any(is_alike)
    }

    pub fn only_raises(&self) -> bool {
        let raises = |cause: &Unusable| {
            matches!(
                cause,
                Unusable::Raises(FailureKind::Language, _) | Unusable::Undefined
            )
        };
        self.held == 0 && !self.unusable.is_empty() && self.unusable.iter().all(raises)
    }

    /// Why the claim could not be checked. It names no input, so that reports can count equal
    /// reasons together.
    pub fn reason(&self) -> String {
        let count = |like: &Unusable| {
            let kind = std::mem::discriminant(like);
            self.unusable
                .iter()
                .filter(|it| std::mem::discriminant(*it) == kind)
                .count()
        };
        let share = if self.held == 0 {
            "every"
        } else {
            "nearly every"
        };
        match self.unusable.iter().rev().max_by_key(|cause| count(cause)) {
            None => "no input that it speaks of can be written in this language".to_owned(),
            Some(Unusable::Raises(FailureKind::UnknownWord, _)) => super::LACKS_WORD.to_owned(),
            Some(Unusable::Raises(FailureKind::Unavailable, message)) => message.clone(),
            Some(Unusable::Raises(..)) => format!("it raises an error on {share} generated input"),
            Some(Unusable::Limit) => format!("it reaches a limit on {share} generated input"),
            Some(Unusable::Undefined) => {
                format!("its formula is undefined on {share} generated input")
            }
            Some(Unusable::Other(reason)) => (*reason).to_owned(),
        }
    }
}

/// The kind of a value, and of the first and last of its items.
fn kinds(value: &Value) -> [Option<Discriminant<Value>>; 3] {
    let items = match value {
        Value::List(items) => &items[..],
        _ => &[],
    };
    [Some(value), items.first(), items.last()].map(|it| it.map(discriminant))
}
