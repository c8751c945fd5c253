//! Whether a builtin's result is too large for the language, going by its formula or meaning.

use super::ClaimTest;
use super::formula::{Domain, IntRange, Number, Semantics, integer_of, is_close};
use super::results::ExpectedResults;
use crate::interpreter::Value;
use crate::spec::ClaimKind;
use crate::spec::claim::promise::{Frame, Terms};
use crate::spec::claim::{Assertion, Effect, Slot};

pub struct Overflow<'a> {
    test: &'a ClaimTest<'a>,
    /// The exact results, under each reading of the entry.
    readings: Vec<ExpectedResults<'a>>,
}

impl<'a> Overflow<'a> {
    pub fn of(test: &'a ClaimTest, frame: &Frame) -> Self {
        let mut stated: Vec<(&Effect, Domain)> = Vec::new();
        for claim in test.siblings() {
            if let (ClaimKind::Formula, Ok(Assertion::Effect(it))) = (claim.kind, &claim.assertion)
            {
                stated.push((it, Domain::Plain));
            }
            for promise in claim.promises() {
                if let Terms::Meaning { readings, .. } = &promise.terms {
                    let sure = readings.iter().filter(|it| it.doubt.is_none());
                    stated.extend(sure.map(|it| (&it.effect, Domain::Agreed)));
                }
            }
        }
        stated.retain(|it| frame.is_of(it.0));
        let readings = stated.into_iter().flat_map(|(effect, domain)| {
            let exact = Semantics {
                integers: IntRange::default(),
                domain,
                ..test.semantics()
            };
            let variants = exact.variants(effect.leaves.iter().filter_map(Slot::formula));
            (variants.into_iter()).filter_map(|it| ExpectedResults::new(test, effect, it).ok())
        });
        Self {
            test,
            readings: readings.collect(),
        }
    }

    /// Whether it does under every reading that has a value.
    pub fn happens_on(&self, operands: &[Value]) -> bool {
        let results = self.readings.iter().filter_map(|it| it.values(operands));
        let mut results = results.peekable();
        results.peek().is_some() && results.all(|it| it.iter().any(|it| self.is_too_large(it)))
    }

    pub fn obstacle(&self) -> Option<&'static str> {
        if self.readings.is_empty() {
            return Some("no formula or meaning says which results overflow");
        }
        let is_unbounded = self.test.runner.abilities().integers.most.is_none();
        is_unbounded.then_some("the language's integers have no bound to overflow")
    }

    /// Beyond its range a language may go on in floats, and a stated range may be a cautious one.
    fn is_too_large(&self, result: &Value) -> bool {
        let runner = self.test.runner;
        if integer_of(result).is_none() || runner.abilities().integers.holds(result) {
            return false;
        }
        if runner.target.write(result).is_none() {
            return runner.target.conventions.largest.is_none();
        }
        let shown = runner.echo(result).and_then(|it| Number::of(&it.stack[0]));
        let both = shown.zip(Number::of(result));
        both.is_none_or(|(shown, exact)| !is_close(shown.float(), exact.float()))
    }
}
