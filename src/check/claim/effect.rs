//! Signatures and formulas.
//!
//! A document leaves things open: what a block operand does, whether `^` is a power, which types
//! an unannotated operand has. An effect holds if it holds under one such reading for all inputs.

use std::cell::OnceCell;

use super::condition::{Exceptions, exceptions_for};
use super::evidence::{Flaw, InputResult, Refutation, Tally, Unusable};
use super::formula::Semantics;
use super::operands::{Case, Cases, Operand};
use super::results::ExpectedResults;
use super::search::{Effort, SearchResult, search, shrink};
use super::{ClaimTest, Conclusion, arity, calls, inputs, observed, runner, types};
use crate::interpreter::{Type, Value};
use crate::spec::ClaimKind;
use crate::spec::claim::{Count, Effect, Slot};

/// An error says why the claim cannot be checked.
pub fn check(test: &ClaimTest, effect: &Effect) -> Result<Conclusion, String> {
    if test.runner.target.conventions.call.is_some() {
        return calls::check(test, effect);
    }
    let mut conclusion = as_written(test, effect)?;
    if let Conclusion::Refuted(refutation) = &mut conclusion {
        let is_symmetric = effect.takes.len() < 2 && effect.leaves.len() < 2;
        if !is_symmetric
            && matches!(
                as_written(test, &effect.clone().turned_over()),
                Ok(Conclusion::Holds(_))
            )
        {
            let (end, key) = if effect.top_first {
                ("bottom", false)
            } else {
                ("top", true)
            };
            refutation.hint = Some(format!(
                "it holds if the document lists the {end} of the stack first; if it does, say `top-first = {key}` in the config"
            ));
        }
    }
    Ok(match conclusion {
        Conclusion::Refuted(mut refutation)
            if effect.may_be_described && refutation.flaw == Flaw::Count =>
        {
            refutation.hint = Some(
                "its results may be one description in words, so this is only a warning".to_owned(),
            );
            Conclusion::Doubted(refutation)
        }
        conclusion => conclusion,
    })
}

pub(super) fn as_written(test: &ClaimTest, effect: &Effect) -> Result<Conclusion, String> {
    let stated = || inputs::of_effect(test.runner.target, test.writable, &test.word, effect);
    EffectTest::new(test, effect, test.semantics(), stated)?.conclude()
}

fn states_no_results(effect: &Effect) -> bool {
    effect.leaves == [Slot::any_number()]
}

pub(super) struct EffectTest<'a> {
    pub test: &'a ClaimTest<'a>,
    pub effect: &'a Effect,
    stated: Cases,
    /// The expected results under each `Semantics` of the formulas, the language's own first.
    pub results: Vec<ExpectedResults<'a>>,
    /// The operand types of the builtin's narrower signatures.
    narrower: OnceCell<Vec<Vec<Type>>>,
    exceptions: OnceCell<Exceptions<'a>>,
}

impl<'a> EffectTest<'a> {
    pub fn new(
        test: &'a ClaimTest,
        effect: &'a Effect,
        semantics: Semantics,
        stated: impl FnOnce() -> Result<Cases, String>,
    ) -> Result<Self, String> {
        let target = test.runner.target;
        let formulas = effect.leaves.iter().filter_map(Slot::formula);
        let formulas = formulas.filter(|_| test.is_about_values());
        let mut variants = semantics.variants(formulas);
        // A formula for any value may be meant for each item of a list.
        let is_any = |it: &Slot| {
            types::of_slot(target, it).is_ok_and(|it| it.is_none_or(|it| it == Type::Any))
        };
        if test.claim.kind == ClaimKind::Formula
            && !target.conventions.strings_are_lists
            && effect.takes.iter().any(is_any)
        {
            let vectorised = variants.clone().into_iter().map(|it| Semantics {
                vectorises: true,
                ..it
            });
            variants.extend(vectorised);
        }
        let results = variants
            .into_iter()
            .map(|it| ExpectedResults::new(test, effect, it));
        let results = results.collect::<Result<_, _>>()?;
        let mut stated = stated()?;
        // A builtin that refuses too much does so just outside the stated condition.
        stated.mention(exceptions_for(test, effect).map(|(_, it)| &it.condition));
        Ok(Self {
            test,
            effect,
            results,
            stated,
            narrower: OnceCell::new(),
            exceptions: OnceCell::new(),
        })
    }

    pub fn conclude(&self) -> Result<Conclusion, String> {
        let (test, effect) = (self.test, self.effect);
        let (cases, finding) = self.best_reading(&inputs::function_operands(&self.stated));
        let failure = match finding {
            SearchResult::Holds(tally) => {
                let unused = || arity::unused_operand(test, effect, &cases);
                let unused = states_no_results(effect).then(unused).flatten();
                let broken = (unused.map(Conclusion::Refuted))
                    .or_else(|| self.broken_invariant(&cases, &tally));
                return Ok(broken.map_or(Conclusion::Holds(tally.held), |it| it.after(tally.held)));
            }
            SearchResult::TooFewUsable(tally) => {
                return self.conclude_without_inputs(&cases, &tally);
            }
            SearchResult::Fails(case, refutation) => (case, refutation),
        };
        if let Some(holds) = self.with_a_varying_rest(&cases) {
            return Ok(holds);
        }
        let is_open = effect
            .leaves
            .iter()
            .any(|it| it.count == Count::Any && it.formula().is_none());
        let reaches_below = is_open && failure.1.flaw == Flaw::ReachesBelow;
        if reaches_below && arity::varies(test, &cases) {
            return Err("how many values it takes depends on its operands".to_owned());
        }
        let convention = self.explaining_convention(&cases, &failure.0);
        let mut refutation = self.plainest_refutation(&cases, failure);
        if let Some(hint) = convention {
            refutation.hint = Some(hint);
            return Ok(Conclusion::Doubted(refutation));
        }
        if let Some(division) = self.explaining_division(&cases) {
            refutation.reason +=
                &format!("; it would if the language's `division` were declared \"{division}\"");
        }
        Ok(self.refuted_or_doubted(refutation))
    }

    /// Tries each reading of the claim, and returns one that holds. If none does, it returns the
    /// first, or when several code operands are tried, the first that fails. `functions` are the
    /// positions of the operands that are code.
    fn best_reading(&self, functions: &[usize]) -> (Cases, SearchResult) {
        let mut best: Option<(Cases, SearchResult)> = None;
        let sources = runner::functions(self.test.runner.target);
        // Formulas assume that a code operand adds 1, as the first source does. So only signatures
        // are tried with the others.
        let varies = !functions.is_empty() && self.test.claim.kind == ClaimKind::Signature;
        for source in &sources[..if varies { sources.len() } else { 1 }] {
            let stated = inputs::with_function(&self.stated, functions, source);
            let others = [self.with_count_operand(&stated), self.on_lists(&stated)];
            for cases in [stated].into_iter().chain(others.into_iter().flatten()) {
                for results in &self.results {
                    match (self.search(results, &cases), &best) {
                        (holds @ SearchResult::Holds(_), _) => return (cases, holds),
                        (
                            finding @ SearchResult::Fails(..),
                            Some((_, SearchResult::TooFewUsable(_))),
                        ) if varies => {
                            best = Some((cases.clone(), finding));
                        }
                        (finding, None) => best = Some((cases.clone(), finding)),
                        _ => {}
                    }
                }
            }
        }
        let run: Vec<usize> = (0..self.stated.operands.len())
            .filter(|at| functions.contains(at) || self.is_run_as_code(*at))
            .collect();
        match best {
            Some(best) if run == functions => best,
            _ => self.best_reading(&run),
        }
    }

    /// The smallest input that refutes every reading, or failing that, the first reading.
    fn plainest_refutation(
        &self,
        cases: &Cases,
        failure: (Case, Box<Refutation>),
    ) -> Box<Refutation> {
        let runner = self.test.runner;
        let first = |case: &Case, pushed: &[String]| self.test(&self.results[0], case, pushed);
        let every = |case: &Case, pushed: &[String]| {
            let mut others = self.results[1..]
                .iter()
                .map(|it| self.test(it, case, pushed));
            others
                .find(|it| !matches!(it, InputResult::Fails(_)))
                .unwrap_or_else(|| first(case, pushed))
        };
        let has_others = self.results.len() > 1 && failure.1.flaw == Flaw::Value;
        match has_others
            .then(|| search(runner, cases, self.test.effort(cases).in_no_time(), &every))
        {
            Some(SearchResult::Fails(case, refutation)) => {
                shrink(runner, cases, (case, refutation), &every)
            }
            _ => shrink(runner, cases, failure, &first),
        }
    }

    pub fn search(&self, results: &ExpectedResults, cases: &Cases) -> SearchResult {
        let property = |case: &Case, pushed: &[String]| self.test(results, case, pushed);
        search(self.test.runner, cases, self.test.effort(cases), &property)
    }

    pub fn test(&self, results: &ExpectedResults, case: &Case, pushed: &[String]) -> InputResult {
        match results.test(case, pushed) {
            InputResult::Fails(_) if self.has_narrower_signature(case) => {
                InputResult::Unusable(Unusable::Other("another signature covers its inputs"))
            }
            InputResult::Fails(_) if self.is_exception(case) => InputResult::Irrelevant,
            verdict => verdict,
        }
    }

    /// Whether the description says what happens on this input instead.
    pub fn is_exception(&self, case: &Case) -> bool {
        let exceptions = self
            .exceptions
            .get_or_init(|| Exceptions::of(self.test, self.effect));
        exceptions.cover(case)
    }

    pub fn has_narrower_signature(&self, case: &Case) -> bool {
        let covers = |types: &Vec<Type>| {
            types
                .iter()
                .zip(&case.operands)
                .all(|(of, it)| of.contains(it))
        };
        self.narrower().iter().any(covers)
    }

    /// The operand types that this signature does not cover, because a narrower signature of the
    /// same name does. A signature for numbers still covers every kind of number.
    fn narrower(&self) -> &[Vec<Type>] {
        self.narrower.get_or_init(|| {
            let target = self.test.runner.target;
            let types_of = |takes: &Vec<Slot>| -> Option<Vec<Type>> {
                let typed = |slot| Some(types::of_slot(target, slot).ok()?.unwrap_or(Type::Any));
                let singles = takes
                    .iter()
                    .map(|it| (it.count == Count::One).then_some(it));
                singles.map(|slot| typed(slot?)).collect()
            };
            let own = types_of(&self.effect.takes).unwrap_or_default();
            let is_narrower = |other: &Vec<Type>| {
                let pairs = || other.iter().zip(&own);
                other.len() == own.len()
                    && pairs().all(|(other, own)| types::is_within(other, own))
                    && pairs().any(|(other, own)| {
                        !types::is_within(own, other) && !types::is_within(own, &Type::number())
                    })
            };
            let same_name_operands = self.test.job.spec.operand_lists(&self.test.entry.names[0]);
            same_name_operands
                .iter()
                .filter_map(types_of)
                .filter(is_narrower)
                .collect()
        })
    }

    /// In `v… n → list`, the number says how many values there are.
    fn with_count_operand(&self, stated: &Cases) -> Option<Cases> {
        let mut cases = stated.clone();
        let [Operand::Group(_), Operand::One(of)] = &stated.operands[..] else {
            return None;
        };
        cases.operands[1] = Operand::SizeOf(0, 0);
        let keeps_a_group = self.effect.leaves.iter().any(|it| it.count == Count::Any);
        (of.contains(&Value::Int(1)) && !keeps_a_group).then_some(cases)
    }

    /// An operand with no stated type may be meant for collections only.
    fn on_lists(&self, stated: &Cases) -> Option<Cases> {
        let target = self.test.runner.target;
        let mut cases = stated.clone();
        for (operand, slot) in cases.operands.iter_mut().zip(&self.effect.takes) {
            if matches!(operand, Operand::One(of) if types::is_within(&Type::list(), of))
                && self.test.claim.kind != ClaimKind::Meaning
                && types::of_slot(target, slot) == Ok(None)
            {
                *operand = Operand::One(Type::list());
            }
        }
        (cases.operands != stated.operands).then_some(cases)
    }

    /// Whether the builtin runs the operand at this position, though its type does not say so.
    fn is_run_as_code(&self, at: usize) -> bool {
        let (runner, slot) = (self.test.runner, &self.effect.takes[at]);
        let admits_code = |stated: Type| {
            let code = runner.echo(&Value::Code(String::new()));
            code.is_some_and(|ran| stated.contains(&ran.stack[0]))
        };
        let stated = types::of_slot(runner.target, slot).ok().flatten();
        if slot.count != Count::One || !stated.is_none_or(admits_code) {
            return false;
        }
        let [_, nothing, _, one, _] = runner::functions(runner.target);
        let raises = |case: &Case, source: &str| {
            let mut case = case.clone();
            case.operands[at] = Value::Code(source.to_owned());
            let pushed = runner
                .write(self.stated.stack(&case))
                .filter(|it| runner.pushes(it))?;
            Some(runner.run(&pushed, &self.test.word).answer.error.is_some())
        };
        self.stated.plain().any(|case| {
            raises(&case, "no-such-word") == Some(true)
                && [&nothing, &one]
                    .iter()
                    .all(|it| raises(&case, it) == Some(false))
        })
    }

    /// In a stack picture, a `…` on both sides is the untouched rest of the stack. In other
    /// signatures it may stand for values that the builtin takes or leaves, provided that it leaves
    /// them alone on some input.
    fn with_a_varying_rest(&self, cases: &Cases) -> Option<Conclusion> {
        let effect = self.effect;
        if !effect.shows_rest || effect.is_picture() || self.test.claim.kind == ClaimKind::Meaning {
            return None;
        }
        let lenient = |case: &Case, pushed: &[String]| match self.results[0].test(case, pushed) {
            InputResult::Fails(_) => InputResult::Unusable(Unusable::Undefined),
            verdict => verdict,
        };
        let never_holds = || {
            let finding = search(self.test.runner, cases, Effort::gentle(24), &lenient);
            matches!(finding, SearchResult::TooFewUsable(Tally { held: 0, .. }))
        };
        if !effect.leaves.is_empty() && never_holds() {
            return None;
        }
        let mut varying = effect.clone();
        varying.shows_rest = false;
        varying.takes.insert(0, Slot::any_number());
        varying.leaves.insert(0, Slot::any_number());
        as_written(self.test, &varying)
            .ok()
            .filter(|it| matches!(it, Conclusion::Holds(_)))
    }

    /// The conclusion for a claim that had too few usable inputs.
    fn conclude_without_inputs(&self, cases: &Cases, tally: &Tally) -> Result<Conclusion, String> {
        if self.test.claim.kind == ClaimKind::Signature {
            let wrong = tally
                .only_raises()
                .then(|| arity::other_operands(self.test, self.effect, cases));
            if let Some(refutation) = wrong.flatten() {
                return Ok(self.refuted_or_doubted(refutation));
            }
            if let Some(conclusion) = observed::check(self.test, self.effect, &self.results[0]) {
                return Ok(conclusion);
            }
        }
        let unexplained = (tally.held > 0).then(|| self.unexplained_error(cases, tally));
        unexplained.flatten().ok_or_else(|| tally.reason())
    }

    /// A bare list of operand types that ends in code may omit the values that the code works on.
    /// Reaching below such operands is therefore only a warning.
    fn refuted_or_doubted(&self, refutation: Box<Refutation>) -> Conclusion {
        let last = self.stated.operands.last().and_then(Operand::of_type);
        let is_loose = states_no_results(self.effect) && last == Some(&Type::Code);
        if is_loose && refutation.flaw == Flaw::ReachesBelow {
            return Conclusion::Doubted(refutation);
        }
        Conclusion::Refuted(refutation)
    }
}
