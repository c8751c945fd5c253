//! Tests a claim as a property, on generated operands.

mod abilities;
mod alias;
mod arity;
mod calls;
mod caution;
mod comparison;
mod conclusion;
mod condition;
mod conventions;
mod effect;
mod effort;
pub(super) mod evidence;
mod exception;
mod formula;
pub mod harm;
pub(super) mod inputs;
mod invariants;
mod inverse;
mod law;
mod meaning;
mod missing;
mod observed;
pub(super) mod operands;
mod overflow;
mod overloads;
mod pair;
mod range;
mod recognition;
mod results;
pub mod runner;
pub(super) mod search;
mod templates;
#[cfg(all(test, feature = "foam"))]
pub(super) mod tests;
mod timeouts;
pub(super) mod types;
mod written;

pub(super) use abilities::Abilities;
pub use effort::Depth;
pub(super) use missing::lacks;
pub use operands::sample_operands;
pub use overloads::overloads_of;
#[cfg(feature = "cli")]
pub(super) use pair::program_of_pair;
pub use pair::run_pair;
pub use recognition::recognise;
pub(super) use templates::ReadBack;
pub(super) use timeouts::Timeouts;
pub use types::{is_within, type_named, usual_type, word_of};

use super::example::marked;
use super::{Job, Outcome, Status, Target};
use crate::interpreter::Failure;
use crate::spec::claim::promise::{Frame, Terms};
use crate::spec::claim::{Assertion, Promise, effects};
use crate::spec::{Claim, ClaimKind, Entry};
use conclusion::Conclusion;
use formula::Semantics;
use operands::{Cases, WritableTypes};
use runner::ProgramRunner;
use search::{Property, SearchResult, search, shrink};
use templates::BadTemplate;

const LACKS_WORD: &str = "the interpreter lacks this word";
const NO_OPERANDS: &str = "the entry does not say which operands it takes";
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
    depth: Depth,
}

/// Tests the claim at `index`. Marks of known failure are not applied here.
pub fn run(job: &Job, index: usize) -> Result<Outcome, Failure> {
    run_to(
        job,
        index,
        Depth {
            inputs: job.options.inputs,
            until: None,
        },
    )
}

/// As [`run`], to a depth of the caller's.
pub fn run_to(job: &Job, index: usize, depth: Depth) -> Result<Outcome, Failure> {
    let claim = &job.spec.claims[index];
    let entry = &job.spec.entries[claim.entry];
    let outcome = Outcome::of_claim(index, claim);
    let (assertion, runner, writable) = match prepare(job, claim, entry) {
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
            depth,
        };
        test.conclude(assertion, name)
    });
    // Where a heading names several builtins and has a claim for each, it is enough that the claim
    // holds for one of them.
    let rank = |conclusion: &Conclusion| match conclusion {
        Conclusion::Holds(_) if entry.names.len() > 1 && states_several(job, claim) => 0,
        Conclusion::Refuted(_) | Conclusion::Doubted(_) => 1,
        Conclusion::Holds(_) => 2,
        Conclusion::Skipped(_) => 3,
    };
    let conclusion = conclusions.min_by_key(rank);
    runner.finish()?;
    Ok(conclusion
        .unwrap_or(Conclusion::Holds(0))
        .settle(outcome, &runner))
}

/// What a claim needs in order to run, or why it is skipped.
fn prepare<'a>(
    job: &'a Job,
    claim: &'a Claim,
    entry: &'a Entry,
) -> Result<(&'a Assertion, ProgramRunner<'a>, WritableTypes), String> {
    let target = target_of(job, entry)?;
    let assertion = claim
        .assertion
        .as_ref()
        .map_err(|reason| unreadable(reason))?;
    let conventions = &target.conventions;
    let call = match assertion {
        Assertion::Effect(effect) => effect.call,
        Assertion::Alias(_) | Assertion::Promises(_) => {
            effects(entry).into_iter().find_map(|it| it.call)
        }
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
    Ok((assertion, runner, WritableTypes::of(target).ok_or(nothing)?))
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

/// The claims of the entry that `claim` belongs to, with itself.
fn siblings<'a>(job: &'a Job, claim: &Claim) -> &'a [Claim] {
    let claims = &job.spec.claims;
    &claims[claims.partition_point(|it| it.entry < claim.entry)
        ..claims.partition_point(|it| it.entry <= claim.entry)]
}

/// Whether the entry of `claim` has another of the same kind, with another text.
fn states_several(job: &Job, claim: &Claim) -> bool {
    siblings(job, claim)
        .iter()
        .any(|it| it.kind == claim.kind && it.text != claim.text)
}

impl ClaimTest<'_> {
    fn conclude(&self, assertion: &Assertion, name: &str) -> Conclusion {
        let target = self.runner.target;
        let is_listed = target
            .builtins()
            .map(|all| all.iter().any(|it| it.name == self.word));
        let is_spelled_out =
            matches!(assertion, Assertion::Alias(alias) if alias.subject.is_some());
        let is_syntax = is_listed != Some(true) && target.interpreter.is_syntax(name);
        let conclusion = match assertion {
            _ if is_listed == Some(false) && !is_syntax => Err(LACKS_WORD.to_owned()),
            Assertion::Effect(effect) => effect::check(self, effect),
            Assertion::Alias(alias) => alias::check(self, alias),
            Assertion::Promises(promises) => {
                Conclusion::of_all(promises.iter().map(|it| self.check_promise(it)))
            }
        };
        match conclusion {
            Ok(holds @ Conclusion::Holds(_)) => holds,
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

    fn check_promise(&self, Promise { frame, terms }: &Promise) -> Result<Conclusion, String> {
        match terms {
            Terms::Exception(stated) => exception::check(self, frame, stated),
            Terms::Range { holds, applies } => range::check(self, frame, holds, applies),
            Terms::Law(stated) => law::check(self, frame, stated),
            Terms::Meaning {
                readings,
                is_qualified,
            } => meaning::check(self, readings, *is_qualified),
        }
    }

    /// Searches for an input on which `property` fails, and shrinks it.
    fn try_on(&self, cases: &Cases, property: Property) -> Result<Conclusion, String> {
        match search(self.runner, cases, self.effort(cases), property) {
            SearchResult::Holds(tally) => Ok(Conclusion::Holds(tally.held)),
            SearchResult::Fails(case, first) => Ok(Conclusion::Refuted(shrink(
                self.runner,
                cases,
                (case, first),
                property,
            ))),
            SearchResult::TooFewUsable(tally) => Err(tally.reason()),
        }
    }

    /// The inputs of a signature, with code that adds 1 for each operand that is code.
    fn cases_of(&self, frame: &Frame) -> Result<Cases, String> {
        let target = self.runner.target;
        let cases = inputs::of_effect(target, self.writable, &self.word, &frame.effect)?;
        let [adds_one, ..] = runner::functions(target);
        Ok(inputs::with_function(
            &cases,
            &inputs::function_operands(&cases),
            &adds_one,
        ))
    }

    fn semantics(&self) -> Semantics {
        let abilities = self.runner.abilities();
        Semantics {
            has_usual_minus: abilities.has_usual_minus,
            integers: abilities.integers,
            ..Semantics::of(&self.runner.target.conventions)
        }
    }

    /// Whether the claim says what the results are, and not only how many and of which types.
    fn is_about_values(&self) -> bool {
        matches!(self.claim.kind, ClaimKind::Formula | ClaimKind::Meaning)
    }

    fn siblings(&self) -> &[Claim] {
        siblings(self.job, self.claim)
    }

    fn has_claim(&self, kind: ClaimKind) -> bool {
        self.siblings()
            .iter()
            .any(|it| it.kind == kind && it.assertion.is_ok())
    }

    /// An error if any of `programs` has a word that must not get generated operands.
    fn refuse_harm<'c>(&self, programs: impl IntoIterator<Item = &'c str>) -> Result<(), String> {
        let mut words = programs
            .into_iter()
            .flat_map(|it| it.split([' ', '(', ')']));
        let is_harmful = |word| harm::is_harmful_word(&self.job.spec, word, self.runner.target);
        if !self.entry.marks.safe && words.any(is_harmful) {
            return Err(harm::REASON.to_owned());
        }
        Ok(())
    }
}
