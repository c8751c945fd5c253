//! Looks for a convention of the language that would explain why a formula fails.

use super::effect::EffectTest;
use super::evidence::InputResult;
use super::formula::Semantics;
use super::operands::{Case, Cases};
use super::results::ExpectedResults;
use crate::interpreter::{Division, StringLength};
use crate::spec::claim::{Expr, Slot};

const OVERFLOW: &str = "it holds wherever every step of the formula fits the language's integers";

impl EffectTest<'_> {
    /// A hint that names a convention which nobody stated, under which the formula holds.
    pub fn explaining_convention(&self, cases: &Cases, failing: &Case) -> Option<String> {
        self.test.is_about_values().then_some(())?;
        let runner = self.test.runner;
        let pushed = runner.write(cases.stack(failing))?;
        let explains = |change: &dyn Fn(Semantics) -> Semantics| {
            self.variants(change).any(|results| {
                !matches!(self.test(&results, failing, &pushed), InputResult::Fails(_))
                    && self.search(&results, cases).holds()
            })
        };
        let is_bounded = runner.abilities().integers.most.is_some();
        if is_bounded
            && explains(&|it| Semantics {
                steps_are_bounded: true,
                ..it
            })
        {
            return Some(OVERFLOW.to_owned());
        }
        let is_open = runner.target.conventions.string_length.is_none();
        let mut others = StringLength::NAMED
            .into_iter()
            .filter(|it| is_open && it.1 != StringLength::default());
        let (name, _) = others.find(|&(_, string_length)| {
            explains(&|it| Semantics {
                string_length,
                ..it
            })
        })?;
        Some(format!(
            "it holds if the length of a string counts {name} and not characters; if it does, say `length = \"{name}\"` under `[values]` in the config"
        ))
    }

    /// The name of a meaning of `/` and `%` under which the formula holds. The user may not have
    /// said which one their language has.
    pub fn explaining_division(&self, cases: &Cases) -> Option<&'static str> {
        let divides = |it: &Expr| {
            ["/", "//", "%"]
                .iter()
                .any(|op| it.arguments_of(op).is_some())
        };
        let formulas = self.effect.leaves.iter().filter_map(Slot::formula);
        (self.test.is_about_values() && formulas.flat_map(Expr::walk).any(divides)).then_some(())?;
        let own = self.results[0].semantics.division;
        let holds = |&(_, division): &(&str, Division)| {
            let results = self.variants(&|it| Semantics { division, ..it }).next();
            division != own && results.is_some_and(|it| self.search(&it, cases).holds())
        };
        Division::NAMED
            .into_iter()
            .find(holds)
            .map(|(name, _)| name)
    }

    /// The expected results under each `Semantics` of the formulas, with a change to each.
    pub fn variants(
        &self,
        change: &dyn Fn(Semantics) -> Semantics,
    ) -> impl Iterator<Item = ExpectedResults<'_>> {
        let changed = self.results.iter().map(move |it| change(it.semantics));
        changed.filter_map(|it| ExpectedResults::new(self.test, self.effect, it).ok())
    }
}
