//! One program on two interpreters.

use std::cell::Cell;

use crate::check::claim::runner::{ProgramRun, ProgramRunner};
use crate::check::{Job, Target};
use crate::interpreter::{Answer, Failure, FailureKind};

/// The other interpreter may run out of time on this many programs before it is given no more.
const MAX_TIMEOUTS: usize = 2;
/// Runs that must agree for a program to count as not random, where its interpreter cannot say.
const REPEATS: u64 = 8;

pub struct SideBySide<'a> {
    /// The document's own interpreter, which is taken to be right.
    pub own: ProgramRunner<'a>,
    other: ProgramRunner<'a>,
    timeouts: Cell<usize>,
    pub runs: Cell<usize>,
}

impl<'a> SideBySide<'a> {
    pub fn new(job: &Job, mut own: ProgramRunner<'a>, other: &'a Target) -> Self {
        own.settings.record_builtins = true;
        Self {
            own,
            other: ProgramRunner::new(other, job.options.settings(), None),
            timeouts: Cell::default(),
            runs: Cell::default(),
        }
    }

    /// An error if either interpreter ever failed to start.
    pub fn finish(&self) -> Result<(), Failure> {
        self.own.finish().and(self.other.finish())
    }

    /// The other interpreter's answer to the program of `ran`, if it differs.
    pub fn differing_answer(&self, ran: &ProgramRun) -> Option<Answer> {
        if !is_comparable(&ran.answer) || self.timeouts.get() >= MAX_TIMEOUTS {
            return None;
        }
        self.runs.set(self.runs.get() + 1);
        let answer = self.other_answer(ran);
        if answer
            .error
            .as_ref()
            .is_some_and(|it| it.kind == FailureKind::Limit)
        {
            self.timeouts.set(self.timeouts.get() + 1);
        }
        let differs = !self.agree(&ran.answer, &answer) && !self.prints_the_same(ran, &answer);
        (differs && self.is_repeatable(ran)).then_some(answer)
    }

    pub fn other_answer(&self, ran: &ProgramRun) -> Answer {
        let settings = &self.other.settings;
        self.other
            .run_on_input(settings, ran.program.clone(), &ran.stdin)
            .answer
    }

    /// Two errors of the language agree whatever they say, since their wording is free.
    pub fn agree(&self, own: &Answer, other: &Answer) -> bool {
        match (
            &own.error,
            &other.error,
            own.stack.as_ref().zip(other.stack.as_ref()),
        ) {
            (_, Some(error), _) if error.kind == FailureKind::Unavailable => true,
            (Some(_), Some(error), _) => error.is_language_error(),
            (None, None, Some((ones, others))) => {
                let interpreter = &self.own.target.interpreter;
                own.output == other.output
                    && (ones == others
                        || ones.len() == others.len()
                            && interpreter.same_written(&ones.join(" "), &others.join(" ")))
            }
            (None, None, None) => own.output.trim_end() == other.output.trim_end(),
            _ => false,
        }
    }

    /// An interpreter that shows no stack may print it, or what the language prints at the end.
    fn prints_the_same(&self, ran: &ProgramRun, other: &Answer) -> bool {
        if other.stack.is_some() || other.error.is_some() || ran.answer.error.is_some() {
            return false;
        }
        let ending = self
            .own
            .target
            .interpreter
            .start(&self.own.settings)
            .map(|mut session| {
                Target::guard(|| {
                    session.run(&ran.program, &ran.stdin);
                    session.finish()
                })
            });
        let rest = other.output.strip_prefix(&ran.answer.output).map(str::trim);
        rest == Some(&ran.shown()) || ending.is_ok_and(|it| rest == Some(it.output.trim()))
    }

    fn is_repeatable(&self, ran: &ProgramRun) -> bool {
        let mut settings = self.own.settings.clone();
        self.own.target.conventions.reports_randomness
            || (0..REPEATS).all(|_| {
                settings.seed = settings.seed.wrapping_add(1);
                let again = self
                    .own
                    .run_on_input(&settings, ran.program.clone(), &ran.stdin);
                self.agree(&ran.answer, &again.answer)
            })
    }
}

/// Whether an answer of the document's own interpreter is fit to compare: it is not random, and any
/// error is one that the language defines.
pub fn is_comparable(answer: &Answer) -> bool {
    !answer.random && answer.error.as_ref().is_none_or(Failure::is_language_error)
}

/// The builtins that ran, in the order in which they first did.
pub fn executed(answer: &Answer) -> Option<Vec<String>> {
    Some(
        answer
            .executed
            .as_ref()?
            .iter()
            .map(|it| it.name.to_string())
            .collect(),
    )
}
