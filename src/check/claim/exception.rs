//! Errors and special values that a description states under a condition.

use super::condition::{Condition, Exceptions};
use super::evidence::{Flaw, InputResult, Tally, Unusable};
use super::formula::Formula;
use super::operands::{Case, Cases};
use super::search::{Effort, SearchResult, search};
use super::{ClaimTest, Conclusion, NO_OPERANDS, types, unreadable};
use crate::interpreter::{Failure, FailureKind, Type, Value};
use crate::spec::ClaimKind;
use crate::spec::claim::promise::{Exception, Frame, Gives};
use crate::spec::claim::{Expr, Promise};
use crate::words::{Words, is_among, words};

const ORDINARY_INPUTS: Effort = Effort::gentle(8);
/// With one of these, a description owns that some operands are refused.
const ABOUT_ERRORS: Words = "error errors exception exceptions raise raises raised throw throws thrown \
    fail fails failure abort aborts panic panics trap traps refuse refuses refused reject rejects \
    invalid illegal undefined must cannot require requires required";

/// Whether the entry speaks of an error anywhere but in a claim, where its condition is known.
pub fn mentions_unread_error(test: &ClaimTest) -> bool {
    let count = |text: &str| {
        let after = [""].into_iter().chain(words(text)).zip(words(text));
        let stated = after.filter(|(before, _)| !is_among(before, "never"));
        stated.filter(|it| is_among(it.1, ABOUT_ERRORS)).count()
    };
    let said: usize = test.entry.statements.iter().map(|it| count(&it.text)).sum();
    let is_read = |kind| matches!(kind, ClaimKind::Raises | ClaimKind::Meaning);
    let claims = test.siblings().iter().filter(|it| is_read(it.kind));
    let claims = claims.filter(|it| !it.promises().iter().any(Promise::is_partial));
    let shows_one = || {
        let mut examples = test.job.spec.examples_in(test.entry).iter();
        examples.any(|it| it.marks.raises || count(it.expected.text()) > 0)
    };
    said > claims.map(|it| count(&it.text)).sum()
        || !test.has_claim(ClaimKind::Raises) && shows_one()
}

pub fn check(test: &ClaimTest, frame: &Frame, stated: &Exception) -> Result<Conclusion, String> {
    let (runner, condition, gives) = (test.runner, &stated.condition, &stated.gives);
    let mut cases = test.cases_of(frame)?;
    cases.mention([condition]);
    let condition = Condition::new(test, frame, condition)?;
    let value = match gives {
        Gives::Error => None,
        Gives::Value(value) => Some(value),
        Gives::Empty => Some(&Expr::parse("[]")),
    };
    let value = value.map(|it| Formula::compile(it, test.semantics(), &|_| None));
    let value = value.transpose().map_err(|it| unreadable(&it))?;
    let ordinary = ordinary_inputs(test, frame, &cases, &condition)?;
    // Where two conditions meet, the description does not say which wins.
    let others = Exceptions::but(test, &frame.effect, |other| other == gives);
    // A bare `list` does not promise that items of every type are accepted.
    let is_promised = |case: &Case| {
        let mut operands = frame.effect.takes.iter().zip(&case.operands);
        !frame.is_assumed
            && operands.all(|(slot, value)| {
                let has_items = matches!(value, Value::List(items) if !items.is_empty());
                let stated = types::of_slot(runner.target, slot).ok().flatten();
                let is_open = |it: &Type| has_items && types::is_within(&Type::list(), it);
                stated.is_some_and(|it| it != Type::Any && !is_open(&it))
            })
    };

    let is_it = |wanted: &Value, result: &Value| {
        runner.is_same_value(wanted, result)
            || *gives == Gives::Empty && runner.is_same_value(&Value::Str(String::new()), result)
    };

    let property = |case: &Case, pushed: &[String]| {
        if condition.on(&case.operands) != Some(true) || others.cover(case) {
            return InputResult::Irrelevant;
        }
        let wanted = value.as_ref().map(|it| it.evaluate(&case.operands));
        let ran = runner.run(pushed, &test.word);
        let raised = matches!(
            ran.answer.error,
            Some(Failure {
                kind: FailureKind::Language,
                ..
            })
        );
        match (wanted, raised) {
            (Some(None), _) => InputResult::Unusable(Unusable::Undefined),
            (None, true) => InputResult::Holds,
            (Some(Some(wanted)), true)
                if is_promised(case) || ordinary.has_accepted_types_of(case) =>
            {
                InputResult::fails(
                    Flaw::Raises,
                    "it raises an error there",
                    runner.show(&wanted),
                    ran,
                )
            }
            (wanted, _) => match (InputResult::unless_raised(ran), wanted.flatten()) {
                (Err(verdict), _) => verdict,
                (Ok(ran), None) => InputResult::fails(
                    Flaw::Value,
                    "it raises no error there",
                    "an error".to_owned(),
                    ran,
                ),
                (Ok(ran), Some(wanted))
                    if ran.stack.last().is_some_and(|it| is_it(&wanted, it)) =>
                {
                    InputResult::Holds
                }
                (Ok(ran), Some(wanted)) => InputResult::fails(
                    Flaw::Value,
                    "it gives another value there",
                    runner.show(&wanted),
                    ran,
                ),
            },
        }
    };
    let conclusion = test.try_on(&cases, &property);
    conclusion.map_err(|reason| condition.obstacle().map_or(reason, str::to_owned))
}

/// Inputs outside the condition on which the builtin runs. If there are none, an error inside it
/// shows nothing, and operands that were only assumed are the wrong ones.
fn ordinary_inputs(
    test: &ClaimTest,
    frame: &Frame,
    cases: &Cases,
    condition: &Condition,
) -> Result<Tally, String> {
    let runs = |case: &Case, pushed: &[String]| {
        if condition.on(&case.operands) != Some(false) {
            return InputResult::Irrelevant;
        }
        match InputResult::unless_raised(test.runner.run(pushed, &test.word)) {
            Ok(ran) if !frame.is_assumed || test.runner.keeps_below(case, &ran) => {
                InputResult::Holds
            }
            Ok(_) => InputResult::Unusable(Unusable::Other(NO_OPERANDS)),
            Err(InputResult::Unusable(cause)) => InputResult::Unusable(cause),
            Err(_) => InputResult::Irrelevant,
        }
    };
    match search(test.runner, cases, ORDINARY_INPUTS, &runs) {
        SearchResult::TooFewUsable(tally) if tally.held == 0 && !tally.unusable.is_empty() => {
            Err(tally.reason())
        }
        SearchResult::Holds(tally) | SearchResult::TooFewUsable(tally) => Ok(tally),
        SearchResult::Fails(..) => Ok(Tally::default()),
    }
}
