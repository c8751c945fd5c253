//! The law that one builtin undoes another.
//!
//! Nothing can undo a builtin that gives one result for two operands, as `square` does for 3 and
//! -3. So it is enough to get back an operand for which it gives the same result again.

use super::alias::agree;
use super::evidence::{Flaw, InputResult};
use super::formula::{Number, has_float, is_true};
use super::law::Step;
use super::operands::Case;
use super::{ClaimTest, Conclusion, types};
use crate::spec::claim::promise::Frame;
use crate::spec::claim::{Count, Slot};

/// Two builtins, in the order in which they run.
struct RoundTrip<'a> {
    test: &'a ClaimTest<'a>,
    there: &'a str,
    back: &'a str,
    /// All operands but the first are given to both, as the key of a cipher is.
    is_keyed: bool,
    /// `back` must accept all that `there` gives.
    is_total: bool,
}

/// `other` is what the builtin undoes; `None` for itself.
pub fn check(test: &ClaimTest, frame: &Frame, other: Option<&str>) -> Result<Conclusion, String> {
    let (target, own) = (test.runner.target, &frame.effect);
    let name = other.map(|it| it.strip_suffix("()").unwrap_or(it));
    test.refuse_harm(name)?;
    let code = name.map_or(test.word.clone(), |it| target.interpreter.builtin_name(it));
    let is_typed = |it: &Slot| it.count == Count::One && types::is_typed(target, it);
    let signatures = match name.map(|it| test.job.spec.operand_lists(it)) {
        None => vec![own.takes.clone()],
        Some([]) if !own.leaves.is_empty() && own.leaves.iter().all(is_typed) => {
            vec![own.leaves.clone()]
        }
        Some([]) => vec![vec![Slot::default()]],
        Some(documented) => documented.to_vec(),
    };
    let of_signature = |takes: &Vec<Slot>| {
        let is_keyed = takes.len() > 1
            && own.counts()[1].is_none_or(|it| it == 1)
            && (frame.is_assumed || takes.len() == own.takes.len());
        let trip = |there, back, is_total| RoundTrip {
            test,
            there,
            back,
            is_keyed,
            is_total,
        };
        let (undone, redone) = (
            trip(&code, &test.word, !is_keyed),
            trip(&test.word, &code, false),
        );
        let conclusion = test.try_law(takes, &|case, pushed| undone.check(case, pushed));
        match conclusion {
            Ok(Conclusion::Holds(_)) if name.is_some() && !frame.is_assumed => {
                let other_way =
                    test.try_law(&own.takes, &|case, pushed| redone.check(case, pushed));
                other_way
                    .ok()
                    .filter(|it| matches!(it, Conclusion::Refuted(_)))
                    .map_or(conclusion, Ok)
            }
            Ok(Conclusion::Holds(_)) => conclusion,
            _ => test
                .try_law(takes, &|_, pushed| undone.are_opposite(pushed))
                .ok()
                .filter(|it| matches!(it, Conclusion::Holds(_)))
                .map_or(conclusion, Ok),
        }
    };
    // Of the overloads of the other builtin, it need only undo one.
    let rank =
        |it: &Result<Conclusion, String>| (!matches!(it, Ok(Conclusion::Holds(_))), it.is_err());
    signatures
        .iter()
        .map(of_signature)
        .min_by_key(rank)
        .unwrap_or(Err(String::new()))
}

impl RoundTrip<'_> {
    fn check(&self, case: &Case, pushed: &[String]) -> Step<()> {
        let test = self.test;
        let (sent, keys) = pushed.split_at(if self.is_keyed { 1 } else { pushed.len() });
        let next = |ran| Ok([&[test.as_operand(ran)?], keys].concat());
        let mut middle = test.step(pushed, self.there)?;
        if middle.stack.iter().any(|it| Number::of(it).is_some()) && self.there != self.back
            || middle.stack.iter().any(has_float)
        {
            middle = test.exactly(case, middle)?;
        }
        let end = match self.is_total && !middle.stack.iter().any(has_float) {
            true => test.runner.run(&next(&middle)?, self.back),
            false => test.step(&next(&middle)?, self.back)?,
        };
        let start = test.step(sent, "")?;
        if end.answer.error.is_none() && !agree(test, &start, &end) && self.there != self.back {
            let again = test.runner.run(&next(&end)?, self.there);
            if again.answer.error.is_none() && agree(test, &middle, &again) {
                return Err(InputResult::Irrelevant);
            }
        }
        test.compare(
            &start,
            end,
            &format!("`{}` does not undo `{}`", self.back, self.there),
        )
    }

    /// Of a test, "the inverse" is the opposite one.
    fn are_opposite(&self, pushed: &[String]) -> Step<()> {
        let [one, another] = [self.there, self.back].map(|word| self.test.step(pushed, word));
        let (one, another) = (one?, another?);
        let truth = |stack: &[_]| stack.last().and_then(is_true);
        match truth(&one.stack).zip(truth(&another.stack)) {
            Some((a, b)) if a != b => Ok(()),
            _ => Err(InputResult::fails(Flaw::Value, "", String::new(), another)),
        }
    }
}
