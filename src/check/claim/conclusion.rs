//! What the search for a counterexample came to, and how a report says it.

use super::evidence::Refutation;
use super::runner::{ProgramRun, ProgramRunner};
use crate::check::{Outcome, Status, Target};

pub enum Conclusion {
    /// On this many inputs.
    Holds(usize),
    Skipped(String),
    Refuted(Box<Refutation>),
    /// It fails as it is written, but a looser reading may be meant, so it is only a warning.
    Doubted(Box<Refutation>),
}

impl Conclusion {
    /// Of a claim with several parts, none of which may fail. An error says why none was checked.
    pub fn of_all(parts: impl Iterator<Item = Result<Self, String>>) -> Result<Self, String> {
        let mut all = None;
        for part in parts {
            all = Some(match (all, part) {
                (Some(Ok(Self::Holds(earlier))), Ok(next)) => Ok(next.after(earlier)),
                (Some(earlier), Err(_)) => earlier,
                (_, next) => next,
            });
            if matches!(all, Some(Ok(Self::Refuted(_) | Self::Doubted(_)))) {
                break;
            }
        }
        all.unwrap_or_else(|| Err("its operands cannot be written in this language".to_owned()))
    }

    pub fn inputs(&self) -> usize {
        match self {
            Self::Holds(inputs) => *inputs,
            Self::Skipped(_) => 0,
            Self::Refuted(it) | Self::Doubted(it) => it.inputs,
        }
    }

    /// With the inputs on which the claim had held before.
    pub fn after(mut self, earlier: usize) -> Self {
        match &mut self {
            Self::Holds(inputs) => *inputs += earlier,
            Self::Skipped(_) => {}
            Self::Refuted(it) | Self::Doubted(it) => it.inputs += earlier,
        }
        self
    }

    /// A failure as a warning, for this reason.
    pub fn doubted(self, hint: &str) -> Self {
        match self {
            Self::Refuted(mut refutation) => {
                refutation.hint = Some(hint.to_owned());
                Self::Doubted(refutation)
            }
            other => other,
        }
    }

    /// `outcome` with this conclusion filled in.
    pub fn settle(self, mut outcome: Outcome, runner: &ProgramRunner) -> Outcome {
        outcome.inputs = Some(self.inputs());
        let (status, refutation) = match self {
            Self::Holds(_) => return outcome,
            Self::Skipped(reason) => return outcome.with(Status::Skip, reason),
            Self::Refuted(it) => (Status::Fail, *it),
            Self::Doubted(it) => (Status::Warn, *it),
        };
        let (seed, ran) = (runner.settings.seed, refutation.ran);
        outcome.notes.push(match command(runner.target, &ran) {
            Some(command) => format!("seed {seed}; to see it: {command}"),
            None => format!("seed {seed}; the program: {}", ran.program),
        });
        outcome.notes.extend(refutation.hint);
        outcome.failure = ran.answer.error.map(|error| error.kind);
        outcome.code = ran.program;
        outcome.expected = refutation.expected;
        outcome.actual = Some(refutation.actual);
        outcome.with(status, refutation.reason)
    }
}

/// A shell command that runs the same program.
pub fn command(target: &Target, ran: &ProgramRun) -> Option<String> {
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let command = target.conventions.command.as_ref()?;
    let run = command.replace("{code}", &quoted(&ran.program));
    Some(match ran.stdin.strip_suffix('\n') {
        None if ran.stdin.is_empty() => run,
        None => format!("printf %s {} | {run}", quoted(&ran.stdin)),
        Some(line) => format!(r"printf '%s\n' {} | {run}", quoted(line)),
    })
}
