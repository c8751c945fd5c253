//! Tries a property on generated inputs, and shrinks the one that refutes it.

use std::collections::HashSet;

use proptest::prelude::RngExt;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{TestCaseError, TestError};

use super::operands::{self, Case, Cases, Shrinking};
use super::runner::{ProgramRun, ProgramRunner};
use crate::interpreter::FailureKind;

/// Random draws allowed for each input that is wanted, since some repeat and some are unusable.
const DRAWS: usize = 6;
/// For a property to hold, at least this many inputs, or a tenth of those tried, must be usable.
const ENOUGH: usize = 12;
/// Runs that hit a resource limit are slow, so a search ends once there are more of them than this
/// number plus half the number of inputs that passed.
const SPARE_LIMITS: usize = 4;

/// A property, given an input and the code that pushes it.
pub type Property<'a> = &'a dyn Fn(&Case, &[String]) -> InputResult;

pub enum InputResult {
    Holds,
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
}

pub enum SearchResult {
    Holds,
    Fails(Case, Box<Refutation>),
    /// Nearly every input was unusable.
    TooFewUsable(Tally),
}

#[derive(Default)]
pub struct Tally {
    pub held: usize,
    pub unusable: Vec<Unusable>,
}

impl InputResult {
    pub fn fails(flaw: Flaw, reason: impl Into<String>, expected: String, ran: ProgramRun) -> Self {
        Self::Fails(Box::new(Refutation {
            flaw,
            reason: reason.into(),
            expected,
            actual: ran.shown(),
            hint: None,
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
                Flaw::Raises,
                error.message,
                "a result or an error".to_owned(),
                ran,
            ),
            FailureKind::Limit => Self::Unusable(Unusable::Limit),
            kind => Self::Unusable(Unusable::Raises(kind, error.message)),
        })
    }
}

/// Tries `property` on the edge cases and then at random, until it has held `wanted` times.
pub fn search(
    runner: &ProgramRunner,
    cases: &Cases,
    wanted: usize,
    property: Property,
) -> SearchResult {
    let mut random_source = operands::random_source(runner.settings.seed);
    let mut edges = cases.edges();
    let mut tried = HashSet::new();
    let (mut held, mut unusable, mut limits) = (Vec::new(), Vec::new(), 0);
    let is_constant = cases.operands.iter().all(|it| it.of_type().is_none());
    for _ in 0..if is_constant { 1 } else { wanted * DRAWS } {
        let is_narrow = !held.is_empty() && held.len() < unusable.len();
        let case = match edges.next() {
            Some(edge) => edge,
            None if is_narrow && random_source.rng().random() => {
                let known = &held[random_source.rng().random_range(0..held.len())];
                cases.vary(known, &mut random_source)
            }
            None => cases
                .new_tree(&mut random_source)
                .map(|it| it.current())
                .unwrap_or_default(),
        };
        let pushed = runner.write(cases.stack(&case));
        let Some(pushed) = pushed.filter(|it| tried.insert(it.join("\0"))) else {
            continue;
        };
        match property(&case, &pushed) {
            InputResult::Holds => held.push(case),
            InputResult::Fails(refutation) if runner.pushes(&pushed) => {
                return SearchResult::Fails(case, refutation);
            }
            InputResult::Fails(_) => {
                unusable.push(Unusable::Other("its operands cannot be pushed"))
            }
            InputResult::Unusable(cause) => {
                limits += usize::from(cause == Unusable::Limit);
                unusable.push(cause);
            }
        }
        if held.len() == wanted || runner.has_timed_out() || limits > SPARE_LIMITS + held.len() / 2
        {
            break;
        }
    }
    let held = held.len();
    if held >= ENOUGH || held > 0 && held * 9 >= unusable.len() && !runner.has_timed_out() {
        return SearchResult::Holds;
    }
    SearchResult::TooFewUsable(Tally { held, unusable })
}

/// The refutation by the smallest input that has the same flaw as `case`.
pub fn shrink(
    runner: &ProgramRunner,
    cases: &Cases,
    (case, first): (Case, Box<Refutation>),
    property: Property,
) -> Box<Refutation> {
    let refute = |case: &Case| {
        let pushed = runner.write(cases.stack(case))?;
        match property(case, &pushed) {
            InputResult::Fails(it) if it.flaw == first.flaw && runner.pushes(&pushed) => Some(it),
            _ => None,
        }
    };
    let test = |case| refute(&case).map_or(Ok(()), |it| Err(TestCaseError::fail(it.reason)));
    match operands::random_source(runner.settings.seed).run_one(Shrinking::new(cases, case), test) {
        Err(TestError::Fail(_, smallest)) => refute(&smallest).unwrap_or(first),
        _ => first,
    }
}

impl Tally {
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
            None => "its operands cannot be written in this language".to_owned(),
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
