//! What is true of any builtin whose signature or formula holds, though no document says it.

use super::effect::EffectTest;
use super::evidence::{Flaw, InputResult, Refutation, Tally, Unusable};
use super::exception::mentions_unread_error;
use super::formula::{Domain, Semantics};
use super::operands::{Case, Cases, Operand, choices};
use super::search::{Effort, Property, SearchResult, refutation_by, search, shrink};
use super::{ClaimTest, Conclusion, types};
use crate::interpreter::{FailureKind, Type, Value};
use crate::spec::ClaimKind;
use crate::spec::claim::{Count, Shape};
use crate::words::{Words, is_among, words};

/// Inputs for each alternative of a type that the claim's own search did not see accepted.
const PROBES: Effort = Effort::gentle(12);
/// Inputs that are tried with a copy of an operand below them.
const COPIES: usize = 20;
/// A sentence with one of these says that the builtin changes its operand, unless it denies that.
const CHANGES: Words = "place mutate mutates mutating mutated modify modifies modifying modified \
    destructive destructively shared reference";
const DENIALS: Words = "no not never without t nor unlike";

impl EffectTest<'_> {
    /// `tally` is that of a search in which the claim held on `cases`.
    pub fn broken_invariant(&self, cases: &Cases, tally: &Tally) -> Option<Conclusion> {
        let test = self.test;
        // Each is tested once for an entry, by the first of its claims that can.
        let is_first =
            test.claim.kind == ClaimKind::Signature || !test.has_claim(ClaimKind::Signature);
        let of_stack =
            || (self.refused_alternative(cases, tally)).or_else(|| self.changed_copy(cases));
        (is_first.then(of_stack).flatten().map(Conclusion::Refuted))
            .or_else(|| self.unexplained_error(cases, tally))
    }

    /// An alternative of a type, such as `string` in `list | string`, that is never accepted.
    fn refused_alternative(&self, cases: &Cases, tally: &Tally) -> Option<Box<Refutation>> {
        let (test, runner) = (self.test, self.test.runner);
        let written =
            self.effect
                .takes
                .iter()
                .enumerate()
                .flat_map(|(at, slot)| match &slot.shape {
                    Shape::OneOf(alternatives) if slot.count == Count::One => {
                        Vec::from_iter(alternatives.iter().map(|it| (at, it)))
                    }
                    _ => Vec::new(),
                });
        written.into_iter().find_map(|(at, alternative)| {
            let stated = types::of_slot(runner.target, alternative).ok()??;
            let of = types::intersection(cases.operands[at].of_type()?, &stated)?;
            tally
                .accepted
                .iter()
                .all(|it| !of.contains(&it.operands[at]))
                .then_some(())?;
            let mut only = cases.clone();
            only.operands[at] = Operand::One(of);
            let accepts = |_: &Case, pushed: &[String]| {
                InputResult::unless_raised(runner.run(pushed, &test.word))
                    .map_or_else(|it| it, |_| InputResult::Holds)
            };
            let SearchResult::TooFewUsable(refused) = search(runner, &only, PROBES, &accepts)
            else {
                return None;
            };
            let reason = format!("it raises an error on every `{}` there", alternative.text);
            let refuses = |case: &Case, pushed: &[String]| {
                self.as_error(case, pushed, &reason, "no error".to_owned())
            };
            refused
                .only_raises()
                .then(|| self.first_of(&only, &refused.raised, &refuses))?
        })
    }

    /// An error where the types fit and the formula has a value, of which the entry says nothing.
    pub fn unexplained_error(&self, cases: &Cases, tally: &Tally) -> Option<Conclusion> {
        let test = self.test;
        let is_due = test.claim.kind == ClaimKind::Formula
            || test.claim.kind == ClaimKind::Meaning && !test.has_claim(ClaimKind::Formula);
        (is_due && !tally.raised.is_empty() && !mentions_unread_error(test)).then_some(())?;
        let narrowest = |it: Semantics| Semantics {
            steps_are_bounded: true,
            domain: it.domain.max(Domain::Plain),
            ..it
        };
        let results = self.variants(&narrowest).next()?;
        // The types of a meaning are ours, and wider than many a builtin's.
        let is_typed = test.claim.kind == ClaimKind::Formula
            && self
                .effect
                .takes
                .iter()
                .all(|it| types::is_typed(test.runner.target, it));
        let reason =
            "it raises an error where the result has a value, and the entry mentions none there";
        let raises = |case: &Case, pushed: &[String]| {
            if !(results.is_defined(case) && (is_typed || tally.has_accepted_types_of(case))) {
                return InputResult::Irrelevant;
            }
            self.as_error(case, pushed, reason, results.expected(case))
        };
        let mut refutation = self.first_of(cases, &tally.raised, &raises)?;
        refutation.hint = Some(
            "if that is meant, say when in the entry, as in \"Error if `b` is zero.\"".to_owned(),
        );
        Some(Conclusion::Doubted(refutation))
    }

    /// A failure if the builtin raises an error here that nothing else in the document explains.
    fn as_error(
        &self,
        case: &Case,
        pushed: &[String],
        reason: &str,
        expected: String,
    ) -> InputResult {
        if self.has_narrower_signature(case) || self.is_exception(case) {
            return InputResult::Irrelevant;
        }
        let ran = self.test.runner.run(pushed, &self.test.word);
        match &ran.answer.error {
            Some(error) if error.kind == FailureKind::Language => {
                InputResult::fails(Flaw::Raises, reason, expected, ran)
            }
            _ => InputResult::Holds,
        }
    }

    /// The smallest refutation, starting from the first of `inputs` that gives one.
    fn first_of(
        &self,
        cases: &Cases,
        inputs: &[Case],
        property: Property,
    ) -> Option<Box<Refutation>> {
        let runner = self.test.runner;
        let mut failing = inputs
            .iter()
            .filter_map(|it| Some((it.clone(), refutation_by(runner, cases, it, property)?)));
        Some(shrink(runner, cases, failing.next()?, property))
    }

    /// A change to a value below the operands, of which one operand is a copy.
    fn changed_copy(&self, cases: &Cases) -> Option<Box<Refutation>> {
        let (test, runner) = (self.test, self.test.runner);
        let is_single = |it: &Operand| {
            matches!(
                it,
                Operand::One(_) | Operand::Vectorised(_) | Operand::Among(_)
            )
        };
        let can_change = |of: &Type| matches!(of, Type::Str | Type::List(_) | Type::Map);
        let mut types = cases
            .operands
            .iter()
            .filter_map(Operand::of_type)
            .flat_map(choices);
        (test.writable.has_stack && cases.operands.iter().all(is_single) && types.any(can_change))
            .then_some(())?;
        let [Some(dup), swap] = stack_words(test) else {
            return None;
        };
        if says_it_changes_in_place(test) {
            return None;
        }
        let with_copy_of = |at: usize, value: &Value, operands: &[String]| {
            let mut pieces = vec![operands[at].clone(), dup.clone()];
            for deeper in &operands[..at] {
                pieces.extend([deeper.clone(), swap.clone()?]);
            }
            pieces.extend_from_slice(&operands[at + 1..]);
            let ran = InputResult::unless_raised(runner.run(&pieces, &test.word)).ok()?;
            let is_intact = |stack: &[Value]| {
                stack
                    .first()
                    .is_some_and(|it| runner.is_same_value(value, it))
            };
            if is_intact(&ran.stack) {
                return Some(InputResult::Holds);
            }
            let before = runner.run(&pieces, "").stack;
            (before.len() == operands.len() + 1
                && is_intact(&before)
                && runner.is_same_value(value, &before[at + 1]))
            .then_some(())?;
            let reason = format!("it changes the value below its operands that `{dup}` copied");
            Some(InputResult::fails(
                Flaw::Value,
                reason,
                format!("{} …", runner.show(value)),
                ran,
            ))
        };
        let keeps_copies = |case: &Case, pushed: &[String]| {
            let values = case.operands.iter().enumerate();
            let changeable =
                values.filter(|it| matches!(it.1, Value::Str(_) | Value::List(_) | Value::Map(_)));
            let results =
                changeable.filter_map(|(at, it)| with_copy_of(at, it, &pushed[case.below.len()..]));
            let worst = results.max_by_key(|it| matches!(it, InputResult::Fails(_)));
            worst.unwrap_or(InputResult::Unusable(Unusable::Undefined))
        };
        let effort = Effort::harsh(test.effort(cases).inputs.div_ceil(3).min(COPIES));
        match search(runner, cases, effort, &keeps_copies) {
            SearchResult::Fails(case, first) => {
                Some(shrink(runner, cases, (case, first), &keeps_copies))
            }
            _ => None,
        }
    }
}

/// The language's `dup` and `swap`, as far as they are known.
fn stack_words(test: &ClaimTest) -> [Option<String>; 2] {
    let target = test.runner.target;
    let conventions = &target.conventions;
    let [dup, swap] = test.job.spec.stack_words();
    let word = |stated: &Option<String>, documented: &Option<String>, usual: &str| {
        // Where each character is a builtin, a usual name would be a program.
        let may_exist = || match target.builtins() {
            Some(builtins) => builtins.iter().any(|it| it.name == usual),
            None => test.word.chars().filter(char::is_ascii_alphabetic).count() > 2,
        };
        let documented = documented
            .as_ref()
            .map(|it| target.interpreter.builtin_name(it));
        (stated.clone().or(documented)).or_else(|| may_exist().then(|| usual.to_owned()))
    };
    [
        word(&conventions.dup, dup, "dup"),
        word(&conventions.swap, swap, "swap"),
    ]
}

fn says_it_changes_in_place(test: &ClaimTest) -> bool {
    test.entry.prose.split(['.', ';']).any(|sentence| {
        let has = |list| words(sentence).any(|it| is_among(it, list));
        has(CHANGES) && !has(DENIALS)
    })
}
