//! Tests a claim as a property, on generated operands.

mod alias;
mod arity;
mod calls;
mod effect;
mod formula;
pub mod harm;
pub(super) mod inputs;
mod missing;
mod observed;
pub(super) mod operands;
mod overloads;
mod pair;
mod results;
pub(super) mod runner;
pub(super) mod search;
mod templates;
#[cfg(all(test, feature = "foam"))]
pub(super) mod tests;
mod timeouts;
pub(super) mod types;
mod written;

pub(super) use missing::lacks;
pub use operands::sample_operands;
pub use overloads::overloads_of;
#[cfg(feature = "cli")]
pub(super) use pair::program_of_pair;
pub use pair::run_pair;
pub(super) use templates::ReadBack;
pub(super) use timeouts::Timeouts;
pub use types::{is_within, type_named, usual_type, word_of};

use super::example::marked;
use super::{Job, Outcome, Status, Target};
use crate::interpreter::Failure;
use crate::spec::claim::{Meaning, effects};
use crate::spec::{Claim, Entry};
use operands::WritableTypes;
use runner::{ProgramRun, ProgramRunner};
use search::Refutation;
use templates::BadTemplate;

const LACKS_WORD: &str = "the interpreter lacks this word";
const WRITES_NOTHING: &str = "the interpreter does not say how to write values";
const SHOWS_NOTHING: &str =
    "its results cannot be seen: the config gives neither `show-stack` nor `call`";
const NO_CALL: &str = "it is a call, and the config does not say with `call` how to make one";

/// One claim, about one of its entry's names.
struct ClaimTest<'a> {
    job: &'a Job,
    claim: &'a Claim,
    entry: &'a Entry,
    /// The builtin, as a program spells it.
    word: String,
    runner: &'a ProgramRunner<'a>,
    writable: &'a WritableTypes,
}

enum Conclusion {
    Holds,
    Skipped(String),
    Refuted(Box<Refutation>),
    /// It fails as it is written, but a looser reading may be meant, so it is only a warning.
    Doubted(Box<Refutation>),
}

/// Tests the claim at `index`. Marks of known failure are not applied here.
pub fn run(job: &Job, index: usize) -> Result<Outcome, Failure> {
    let claim = &job.spec.claims[index];
    let entry = &job.spec.entries[claim.entry];
    let outcome = Outcome::of_claim(index, claim);
    let (meaning, runner, writable) = match prepare(job, claim, entry) {
        Ok(parts) => parts,
        Err(reason) => return Ok(outcome.with(Status::Skip, reason)),
    };
    let target = runner.target;
    let conclusions = entry.names.iter().map(|name| {
        let test = ClaimTest {
            job,
            claim,
            entry,
            word: target.interpreter.builtin_name(name),
            runner: &runner,
            writable: &writable,
        };
        test.conclude(meaning, name)
    });
    // Where a heading names several builtins and has a claim for each, it is enough that the claim
    // holds for one of them.
    let rank = |conclusion: &Conclusion| match conclusion {
        Conclusion::Holds if entry.names.len() > 1 && states_several(job, index) => 0,
        Conclusion::Refuted(_) | Conclusion::Doubted(_) => 1,
        Conclusion::Holds => 2,
        Conclusion::Skipped(_) => 3,
    };
    let conclusion = conclusions.min_by_key(rank);
    runner.finish()?;
    Ok(match conclusion {
        None | Some(Conclusion::Holds) => outcome,
        Some(Conclusion::Skipped(reason)) => outcome.with(Status::Skip, reason),
        Some(Conclusion::Refuted(it)) => refuted(outcome, Status::Fail, *it, &runner),
        Some(Conclusion::Doubted(it)) => refuted(outcome, Status::Warn, *it, &runner),
    })
}

/// What a claim needs in order to run, or why it is skipped.
fn prepare<'a>(
    job: &'a Job,
    claim: &'a Claim,
    entry: &'a Entry,
) -> Result<(&'a Meaning, ProgramRunner<'a>, WritableTypes), String> {
    let target = target_of(job, entry)?;
    let meaning = claim
        .meaning
        .as_ref()
        .map_err(|reason| unreadable(reason))?;
    let conventions = &target.conventions;
    let call = match meaning {
        Meaning::Effect(effect) => effect.call,
        Meaning::Alias(_) => effects(entry).into_iter().find_map(|it| it.call),
    };
    if call.is_some() && conventions.call.is_none() {
        return Err(NO_CALL.to_owned());
    }
    if let Some(reason) = harm::of_entry(&job.spec, entry, target) {
        return Err(reason);
    }
    let runner = ProgramRunner::tight(target, job.options.settings(), entry.marks.stdin.as_deref());
    runner
        .has_receiver
        .set(call.is_some_and(|it| it.has_receiver));
    // Every test puts integers under the operands, or in their place.
    if let Some(bad) = bad_templates(target).find(|it| it.key == "integer") {
        return Err(bad.reason.clone());
    }
    let nothing = if conventions.reaches_the_system && conventions.prints_results {
        SHOWS_NOTHING
    } else {
        WRITES_NOTHING
    };
    Ok((meaning, runner, WritableTypes::of(target).ok_or(nothing)?))
}

fn bad_templates(target: &Target) -> impl Iterator<Item = &BadTemplate> {
    target.read_back.get().into_iter().flat_map(|it| &it.bad)
}

/// Why each of the config's templates is not used for the claim at `index`, if it would be run.
pub(super) fn template_faults(job: &Job, index: usize) -> Option<Vec<&str>> {
    let claim = &job.spec.claims[index];
    let entry = &job.spec.entries[claim.entry];
    let target = target_of(job, entry)
        .ok()
        .filter(|it| it.conventions.has_templates)?;
    let is_prepared = prepare(job, claim, entry).is_ok() || bad_templates(target).next().is_some();
    is_prepared.then(|| bad_templates(target).map(|it| it.reason.as_str()).collect())
}

/// The interpreter for `entry`, or why nothing is to be run for it.
pub(super) fn target_of<'a>(job: &'a Job, entry: &Entry) -> Result<&'a Target, String> {
    if let Some(reason) = &entry.marks.skip {
        return Err(marked("marked to be skipped", reason));
    }
    let target = job
        .target_for(&entry.marks)
        .ok_or("no interpreter is named for it")?;
    match entry
        .marks
        .language
        .as_deref()
        .zip(target.interpreter.name())
    {
        Some((marked, own)) if !marked.eq_ignore_ascii_case(own) => {
            Err(format!("it is marked as {marked}"))
        }
        _ => Ok(target),
    }
}

fn unreadable(reason: &str) -> String {
    format!("it cannot be read: {reason}")
}

/// Whether the entry of the claim at `index` has another of the same kind, with another text.
fn states_several(job: &Job, index: usize) -> bool {
    let (claims, claim) = (&job.spec.claims, &job.spec.claims[index]);
    let first = claims.partition_point(|it| it.entry < claim.entry);
    let mut siblings = claims[first..]
        .iter()
        .take_while(|it| it.entry == claim.entry);
    siblings.any(|it| it.kind == claim.kind && it.text != claim.text)
}

impl ClaimTest<'_> {
    fn conclude(&self, meaning: &Meaning, name: &str) -> Conclusion {
        let target = self.runner.target;
        let is_listed = target
            .builtins()
            .map(|all| all.iter().any(|it| it.name == self.word));
        let is_spelled_out = matches!(meaning, Meaning::Alias(alias) if alias.subject.is_some());
        let is_syntax = is_listed != Some(true) && target.interpreter.is_syntax(name);
        let conclusion = match meaning {
            _ if is_listed == Some(false) && !is_syntax => Err(LACKS_WORD.to_owned()),
            Meaning::Effect(effect) => effect::check(self, effect),
            Meaning::Alias(alias) => alias::check(self, alias),
        };
        match conclusion {
            Ok(Conclusion::Holds) => Conclusion::Holds,
            // A name such as `[]` can be run, but most names of syntax cannot, so a failure proves
            // nothing.
            _ if is_syntax && !is_spelled_out => {
                Conclusion::Skipped("its entry is about syntax, not a builtin".to_owned())
            }
            Err(_) if self.runner.has_timed_out() => {
                Conclusion::Skipped("it ran out of time on a generated input".to_owned())
            }
            Ok(Conclusion::Refuted(_))
                if is_listed.is_none() && self.job.spec.defines(&self.word) =>
            {
                Conclusion::Skipped("the document defines this word itself".to_owned())
            }
            _ if is_listed.is_none() && !is_spelled_out && self.lacks_word() => {
                Conclusion::Skipped(LACKS_WORD.to_owned())
            }
            conclusion => conclusion.unwrap_or_else(Conclusion::Skipped),
        }
    }

    /// How many inputs a claim must hold on: `wanted`, or half as many on a slow interpreter.
    fn cases(&self, wanted: usize) -> usize {
        if self.runner.target.conventions.is_slow {
            wanted / 2
        } else {
            wanted
        }
    }
}

fn refuted(
    mut outcome: Outcome,
    status: Status,
    refutation: Refutation,
    runner: &ProgramRunner,
) -> Outcome {
    let Refutation {
        reason,
        expected,
        actual,
        ran,
        hint,
        ..
    } = refutation;
    let seed = runner.settings.seed;
    outcome.notes.push(match command(runner.target, &ran) {
        Some(command) => format!("seed {seed}; to see it: {command}"),
        None => format!("seed {seed}; the program: {}", ran.program),
    });
    outcome.notes.extend(hint);
    outcome.failure = ran.answer.error.map(|error| error.kind);
    outcome.code = ran.program;
    outcome.expected = expected;
    outcome.actual = Some(actual);
    outcome.with(status, reason)
}

/// A shell command that runs the same program.
fn command(target: &Target, ran: &ProgramRun) -> Option<String> {
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let command = target.conventions.command.as_ref()?;
    let run = command.replace("{code}", &quoted(&ran.program));
    Some(match ran.stdin.strip_suffix('\n') {
        None if ran.stdin.is_empty() => run,
        None => format!("printf %s {} | {run}", quoted(&ran.stdin)),
        Some(line) => format!(r"printf '%s\n' {} | {run}", quoted(line)),
    })
}
