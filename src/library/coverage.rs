//! What [`Suite::coverage`](super::Suite::coverage) measured.

use std::fmt;

use crate::coverage::{Language, Share, Totals};
use crate::report::coverage::human;
use crate::report::text::Palette;

/// How much of an interpreter its reference proves. It displays as the report that
/// `stackspec coverage` prints, with the gaps first.
#[derive(Debug)]
pub struct Coverage(pub(super) Vec<Language>);

impl Coverage {
    /// The percentage of builtins that are documented, implemented, and run by a passing example.
    /// `None` if an interpreter does not list its builtins or does not tell which ones ran.
    pub fn percent(&self) -> Option<f64> {
        self.share(|totals| {
            totals
                .implemented
                .and(totals.executed)
                .and(Some(totals.covered))
        })
    }

    /// The percentage of mutants that the examples catch. `None` unless
    /// [`Suite::mutants`](super::Suite::mutants) asked for them and the interpreter runs them.
    pub fn mutants_caught_percent(&self) -> Option<f64> {
        self.share(|totals| totals.mutants_caught)
    }

    fn share(&self, of: impl Fn(Totals) -> Option<Share>) -> Option<f64> {
        let mut sum = Share { part: 0, whole: 0 };
        for language in &self.0 {
            let share = of(language.totals())?;
            sum.part += share.part;
            sum.whole += share.whole;
        }
        Some(sum.percent())
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::display(formatter, |out| {
            human::write(out, &self.0, Palette::default())
        })
    }
}
