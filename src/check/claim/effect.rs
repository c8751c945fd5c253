//! Signatures and formulas.
//!
//! A document leaves things open: what a block operand does, whether `^` is a power, which types
//! an unannotated operand has. An effect holds if it holds under one such reading for all inputs.

use std::cell::OnceCell;

use super::formula::Dialect;
use super::operands::{Case, Cases, Operand};
use super::results::Results;
use super::search::{Aside, Finding, Flaw, Refutation, Tally, Verdict, search, shrink};
use super::{Conclusion, Trial, arity, inputs, observed, rig, types};
use crate::interpreter::{Division, Type, Value};
use crate::spec::ClaimKind;
use crate::spec::claim::{Count, Effect, Expr, Slot};

/// Inputs that must bear a claim out. A wrong formula may show on few, a wrong signature on most.
const SIGNATURE_CASES: usize = 24;
const FORMULA_CASES: usize = 80;

/// An error says why the claim cannot be checked.
pub fn check(trial: &Trial, effect: &Effect) -> Result<Conclusion, String> {
    let check = Check::new(trial, effect)?;
    let (cases, finding) = check.best_reading(&inputs::function_operands(&check.stated));
    let failure = match finding {
        Finding::Holds if states_no_results(effect) => {
            return Ok(arity::unused_operand(trial, effect, &cases)
                .map_or(Conclusion::Holds, Conclusion::Refuted));
        }
        Finding::Holds => return Ok(Conclusion::Holds),
        Finding::Starved(tally) => return check.explain(&cases, &tally),
        Finding::Fails(case, refutation) => (case, refutation),
    };
    if check.holds_with_a_varying_rest(&cases) {
        return Ok(Conclusion::Holds);
    }
    let is_open = effect
        .leaves
        .iter()
        .any(|it| it.count == Count::Any && it.formula().is_none());
    let reaches_below = is_open && failure.1.flaw == Flaw::ReachesBelow;
    if reaches_below && arity::varies(trial, &cases) {
        return Err("how many values it takes depends on its operands".to_owned());
    }
    let property = |case: &Case, pushed: &[String]| check.test(&check.results[0], case, pushed);
    let mut refutation = shrink(trial.rig, &cases, failure, &property);
    if let Some(division) = check.holds_with_another_division(&cases) {
        refutation.reason +=
            &format!("; it would if the language's `division` were declared \"{division}\"");
    }
    Ok(check.blame(refutation))
}

fn states_no_results(effect: &Effect) -> bool {
    effect.leaves == [Slot::any_number()]
}

struct Check<'a> {
    trial: &'a Trial<'a>,
    effect: &'a Effect,
    stated: Cases,
    /// The right side in each dialect, the plainest first.
    results: Vec<Results<'a>>,
    /// The operand types of the builtin's narrower signatures.
    exceptions: OnceCell<Vec<Vec<Type>>>,
}

impl<'a> Check<'a> {
    fn new(trial: &'a Trial, effect: &'a Effect) -> Result<Self, String> {
        let target = trial.rig.target;
        let formulas = effect.leaves.iter().filter_map(Slot::formula);
        let formulas = formulas.filter(|_| trial.claim.kind == ClaimKind::Formula);
        let dialects = Dialect::of(&target.conventions).variants(formulas);
        let results = dialects
            .into_iter()
            .map(|it| Results::new(trial, effect, it));
        Ok(Self {
            trial,
            effect,
            results: results.collect::<Result<_, _>>()?,
            stated: inputs::of_effect(target, trial.palette, &trial.word, effect)?,
            exceptions: OnceCell::new(),
        })
    }

    /// A reading that holds; failing that the first that fails, or else the first. `functions` are
    /// the positions of the operands that are code.
    fn best_reading(&self, functions: &[usize]) -> (Cases, Finding) {
        let mut best: Option<(Cases, Finding)> = None;
        let sources = rig::functions(self.trial.rig.target);
        // A formula knows what the first function does, and no other.
        let varies = !functions.is_empty() && self.trial.claim.kind == ClaimKind::Signature;
        for source in &sources[..if varies { sources.len() } else { 1 }] {
            let stated = inputs::with_function(&self.stated, functions, source);
            let others = [self.counted(&stated), self.on_lists(&stated)];
            for cases in [stated].into_iter().chain(others.into_iter().flatten()) {
                for results in &self.results {
                    match (self.search(results, &cases), &best) {
                        (Finding::Holds, _) => return (cases, Finding::Holds),
                        (finding @ Finding::Fails(..), Some((_, Finding::Starved(_))))
                            if varies =>
                        {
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

    fn search(&self, results: &Results, cases: &Cases) -> Finding {
        let wanted = match self.trial.claim.kind {
            ClaimKind::Formula => FORMULA_CASES,
            _ => SIGNATURE_CASES,
        };
        let property = |case: &Case, pushed: &[String]| self.test(results, case, pushed);
        search(self.trial.rig, cases, self.trial.cases(wanted), &property)
    }

    fn test(&self, results: &Results, case: &Case, pushed: &[String]) -> Verdict {
        let covers = |types: &Vec<Type>| {
            types
                .iter()
                .zip(&case.operands)
                .all(|(of, it)| of.contains(it))
        };
        match results.test(case, pushed) {
            Verdict::Fails(_) if self.exceptions().iter().any(covers) => {
                Verdict::SetAside(Aside::Other("another signature covers its inputs"))
            }
            verdict => verdict,
        }
    }

    /// A row for `any` does not speak for the types that have a row of their own. A row for
    /// numbers does speak for every number.
    fn exceptions(&self) -> &[Vec<Type>] {
        self.exceptions.get_or_init(|| {
            let target = self.trial.rig.target;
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
            let namesakes = self
                .trial
                .job
                .spec
                .operand_lists(&self.trial.entry.names[0]);
            namesakes
                .iter()
                .filter_map(types_of)
                .filter(is_narrower)
                .collect()
        })
    }

    /// In `v… n → list`, the number says how many values there are.
    fn counted(&self, stated: &Cases) -> Option<Cases> {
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
        let target = self.trial.rig.target;
        let mut cases = stated.clone();
        for (operand, slot) in cases.operands.iter_mut().zip(&self.effect.takes) {
            if matches!(operand, Operand::One(of) if types::is_within(&Type::list(), of))
                && types::of_slot(target, slot) == Ok(None)
            {
                *operand = Operand::One(Type::list());
            }
        }
        (cases.operands != stated.operands).then_some(cases)
    }

    /// Whether the builtin runs the operand at this position, though its type does not say so.
    fn is_run_as_code(&self, at: usize) -> bool {
        let (rig, slot) = (self.trial.rig, &self.effect.takes[at]);
        let admits_code = |stated: Type| {
            let code = rig.echo(&Value::Code(String::new()));
            code.is_some_and(|ran| stated.contains(&ran.stack[0]))
        };
        let stated = types::of_slot(rig.target, slot).ok().flatten();
        if slot.count != Count::One || !stated.is_none_or(admits_code) {
            return false;
        }
        let [_, nothing, _, one, _] = rig::functions(rig.target);
        let raises = |case: &Case, source: &str| {
            let mut case = case.clone();
            case.operands[at] = Value::Code(source.to_owned());
            let pushed = rig
                .write(self.stated.stack(&case))
                .filter(|it| rig.pushes(it))?;
            Some(rig.run(&pushed, &self.trial.word).answer.error.is_some())
        };
        self.stated.edges().any(|case| {
            raises(&case, "no-such-word") == Some(true)
                && [&nothing, &one]
                    .iter()
                    .all(|it| raises(&case, it) == Some(false))
        })
    }

    /// A `…` on both sides is the untouched rest of the stack in a picture. Elsewhere it may stand
    /// for values that come and go, provided that for some input none do.
    fn holds_with_a_varying_rest(&self, cases: &Cases) -> bool {
        let effect = self.effect;
        if !effect.shows_rest || effect.is_picture() {
            return false;
        }
        let lenient = |case: &Case, pushed: &[String]| match self.results[0].test(case, pushed) {
            Verdict::Fails(_) => Verdict::SetAside(Aside::Undefined),
            verdict => verdict,
        };
        let never_holds = || {
            let finding = search(self.trial.rig, cases, SIGNATURE_CASES, &lenient);
            matches!(finding, Finding::Starved(Tally { held: 0, .. }))
        };
        if !effect.leaves.is_empty() && never_holds() {
            return false;
        }
        let mut varying = effect.clone();
        varying.shows_rest = false;
        varying.takes.insert(0, Slot::any_number());
        varying.leaves.insert(0, Slot::any_number());
        matches!(check(self.trial, &varying), Ok(Conclusion::Holds))
    }

    /// The name of a meaning of `/` and `%` under which the formula holds. The user may not have
    /// said which one their language has.
    fn holds_with_another_division(&self, cases: &Cases) -> Option<&'static str> {
        let target = self.trial.rig.target;
        if target.built_in || self.trial.claim.kind != ClaimKind::Formula {
            return None;
        }
        let holds = |&(_, division): &(&str, Division)| {
            let dialect = Dialect {
                division,
                ..Dialect::of(&target.conventions)
            };
            division != target.conventions.division
                && Results::new(self.trial, self.effect, dialect)
                    .is_ok_and(|results| matches!(self.search(&results, cases), Finding::Holds))
        };
        let divides = |it: &Expr| {
            ["/", "//", "%"]
                .iter()
                .any(|op| it.arguments_of(op).is_some())
        };
        let formulas = self.effect.leaves.iter().filter_map(Slot::formula);
        let found = (formulas.flat_map(Expr::walk).any(divides))
            .then(|| Division::NAMED.into_iter().find(holds));
        found.flatten().map(|(name, _)| name)
    }

    /// The conclusion for a claim whose inputs were set aside.
    fn explain(&self, cases: &Cases, tally: &Tally) -> Result<Conclusion, String> {
        if self.trial.claim.kind == ClaimKind::Signature {
            let wrong = tally
                .only_raises()
                .then(|| arity::other_operands(self.trial, self.effect, cases));
            if let Some(refutation) = wrong.flatten() {
                return Ok(self.blame(refutation));
            }
            if let Some(conclusion) = observed::check(self.trial, self.effect, &self.results[0]) {
                return Ok(conclusion);
            }
        }
        Err(tally.reason())
    }

    /// A list of types that ends in code may leave out the values that the code works on.
    fn blame(&self, refutation: Box<Refutation>) -> Conclusion {
        let last = self.stated.operands.last().and_then(Operand::of_type);
        let is_loose = states_no_results(self.effect) && last == Some(&Type::Code);
        if is_loose && refutation.flaw == Flaw::ReachesBelow {
            return Conclusion::Doubted(refutation);
        }
        Conclusion::Refuted(refutation)
    }
}
