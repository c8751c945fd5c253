//! Laws: two ways to use a builtin that must give the same.

use super::alias::{agree, is_random};
use super::evidence::{Flaw, InputResult, Unusable};
use super::formula::has_float;
use super::operands::{Case, Cases, Operand};
use super::runner::ProgramRun;
use super::search::Property;
use super::{ClaimTest, Conclusion, inputs, inverse, types};
use crate::interpreter::Type;
use crate::spec::claim::promise::{Frame, Law, tokens};
use crate::spec::claim::{Effect, Slot};

/// A step that ends the test of one input gives its verdict as an error.
pub type Step<T> = Result<T, InputResult>;

pub fn check(test: &ClaimTest, frame: &Frame, law: &Law) -> Result<Conclusion, String> {
    let takes = &frame.effect.takes;
    let word = &test.word;
    let two = || match &takes[..] {
        [one] if frame.is_assumed => Ok([one.clone(), one.clone()]),
        [one, another] => Ok([one.clone(), another.clone()]),
        _ => Err("its signature does not have two operands".to_owned()),
    };
    match law {
        Law::Commutative => commutative(test, &two()?),
        Law::Associative => {
            let [one, another] = two()?;
            test.try_law(&[one, another.clone(), another], &|case, pushed| {
                let result = |operands| test.as_operand(&test.step(operands, word)?);
                let left = test.exactly(
                    case,
                    test.step(&[result(&pushed[..2])?, pushed[2].clone()], word)?,
                )?;
                let right = test.step(&[pushed[0].clone(), result(&pushed[1..])?], word)?;
                test.compare(
                    &left,
                    right,
                    "it gives another result when grouped the other way",
                )
            })
        }
        Law::Idempotent => idempotent(test, takes),
        Law::Inverse(other) => inverse::check(test, frame, other.as_deref()),
        Law::Same { left, right, free } => {
            test.refuse_harm([&**left, right])?;
            match free[..] {
                [] => same_on_stack(test, frame, left, right),
                _ => same_with_operands(test, frame, [left, right], free),
            }
        }
    }
}

/// Operands of unlike types need not be accepted the other way round.
fn commutative(test: &ClaimTest, takes: &[Slot; 2]) -> Result<Conclusion, String> {
    let (runner, word) = (test.runner, &test.word);
    let [one, another] = takes.each_ref().map(|it| types::of_slot(runner.target, it));
    let is_alike = one == another;
    test.try_law(takes, &|_, pushed| {
        let swapped = [pushed[1].clone(), pushed[0].clone()];
        let first = test.step(pushed, word)?;
        let second = if is_alike {
            runner.run(&swapped, word)
        } else {
            test.step(&swapped, word)?
        };
        test.compare(
            &first,
            second,
            "it gives another result with its operands swapped",
        )
    })
}

/// Doing it again, with the same further operands, changes nothing. Of two operands, it may mean
/// instead that equal ones give themselves.
fn idempotent(test: &ClaimTest, takes: &[Slot]) -> Result<Conclusion, String> {
    let word = &test.word;
    let again = test.try_law(takes, &|_, pushed| {
        let once = test.step(pushed, word)?;
        let mut operands = pushed.to_vec();
        *operands.first_mut().ok_or(InputResult::Irrelevant)? = test.as_operand(&once)?;
        test.compare(
            &once,
            test.runner.run(&operands, word),
            "doing it again changes its result",
        )
    });
    if takes.len() != 2 || matches!(again, Ok(Conclusion::Holds(_))) {
        return again;
    }
    let on_equals = test.try_law(&takes[..1], &|_, pushed| {
        let both = test.step(&[pushed[0].clone(), pushed[0].clone()], word)?;
        test.compare(&test.step(pushed, "")?, both, "")
    });
    on_equals
        .ok()
        .filter(|it| matches!(it, Conclusion::Holds(_)))
        .map_or(again, Ok)
}

fn differs(left: &str, right: &str) -> String {
    match right {
        "" => format!("`{left}` does something"),
        _ => format!("`{right}` gives another result than `{left}`"),
    }
}

/// Two programs that take their operands from the stack. They may bring the last ones themselves, as
/// `0 +` does, so they get the fewest of the builtin's that they run on.
fn same_on_stack(
    test: &ClaimTest,
    frame: &Frame,
    left: &str,
    right: &str,
) -> Result<Conclusion, String> {
    if !test.writable.has_stack {
        return Err("in a call, the operands must have names".to_owned());
    }
    let assumed = vec![Slot::default(); 3];
    let takes = if frame.arity() < 2 {
        [&frame.effect.takes[..], &assumed].concat()
    } else {
        frame.effect.takes.clone()
    };
    first_usable((1..=takes.len()).map(|count| {
        test.try_law(&takes[..count], &|case, pushed| {
            let ran = test.step(pushed, left)?;
            let ran = if right.is_empty() && !has_any_float(&ran) {
                ran
            } else {
                test.exactly(case, ran)?
            };
            match right {
                "" => test.compare(&test.step(pushed, "")?, ran, &differs(left, right)),
                _ => test.compare(&ran, test.runner.run(pushed, right), &differs(left, right)),
            }
        })
    }))
}

fn same_with_operands(
    test: &ClaimTest,
    frame: &Frame,
    programs: [&str; 2],
    free: &[String],
) -> Result<Conclusion, String> {
    let takes = &frame.effect.takes;
    let slot = |(nth, name): (usize, &String)| {
        let at = frame
            .position(name)
            .unwrap_or(nth.min(takes.len().saturating_sub(1)));
        takes.get(at).cloned().unwrap_or_default()
    };
    let slots: Vec<Slot> = free.iter().enumerate().map(slot).collect();
    let conclusion = test.try_law(&slots, &|case, pushed| {
        let [left, right] = programs.map(|program| {
            let operand =
                |token: &str| Some(pushed[free.iter().position(|it| it == token)?].as_str());
            [String::from_iter(
                tokens(program).map(|it| operand(it).unwrap_or(it)),
            )]
        });
        let first = test.exactly(case, test.step(&left, "")?)?;
        test.compare(
            &first,
            test.runner.run(&right, ""),
            &differs(programs[0], programs[1]),
        )
    })?;
    let mut builtins = test.runner.target.builtins().unwrap_or_default().iter();
    let is_builtin = |name: &str| {
        free.iter().any(|it| it == name) && frame.position(name).is_none_or(|_| frame.is_assumed)
    };
    match conclusion {
        Conclusion::Refuted(_) if builtins.any(|it| is_builtin(&it.name)) => {
            Err("its letters may be builtins, and not operands".to_owned())
        }
        conclusion => Ok(conclusion),
    }
}

/// The first conclusion that there is, or else the first reason that there is none.
fn first_usable(
    attempts: impl Iterator<Item = Result<Conclusion, String>>,
) -> Result<Conclusion, String> {
    let mut first = None;
    for attempt in attempts {
        match attempt {
            Ok(conclusion) => return Ok(conclusion),
            Err(reason) => first = first.or(Some(reason)),
        }
    }
    Err(first.unwrap_or_else(|| "it has no operands".to_owned()))
}

fn has_any_float(ran: &ProgramRun) -> bool {
    ran.stack.iter().any(has_float)
}

impl ClaimTest<'_> {
    /// Tries `law` on operands of these slots, with nothing under them. Where they state no type, the
    /// law is taken to be about the first that the builtin accepts: `+` may add, and also join.
    pub fn try_law(
        &self,
        slots: &[Slot],
        law: &dyn Fn(&Case, &[String]) -> Step<()>,
    ) -> Result<Conclusion, String> {
        let target = self.runner.target;
        let property: Property =
            &|case, pushed| law(case, pushed).err().unwrap_or(InputResult::Holds);
        let mut stated =
            inputs::of_effect(target, self.writable, "", &Effect::taking(slots.to_vec()))?;
        stated.writable.has_stack = false;
        if stated
            .operands
            .iter()
            .any(|it| !matches!(it, Operand::One(_) | Operand::Vectorised(_)))
        {
            return Err("it takes no fixed number of operands".to_owned());
        }
        let with_type = |of: &Type| {
            let mut cases: Cases = stated.clone();
            for (operand, _) in cases
                .operands
                .iter_mut()
                .zip(slots)
                .filter(|it| !types::is_typed(target, it.1))
            {
                *operand = Operand::One(of.clone());
            }
            self.try_on(&cases, property)
        };
        let is_typed = slots.iter().all(|it| types::is_typed(target, it));
        first_usable(
            self.writable
                .kinds
                .iter()
                .take(if is_typed { 1 } else { 3 })
                .map(with_type),
        )
    }

    /// A run that must succeed if the input is to say anything.
    pub fn step(&self, operands: &[String], code: &str) -> Step<ProgramRun> {
        InputResult::unless_raised(self.runner.run(operands, code))
    }

    /// Code that gives what `ran` gave.
    pub fn as_operand(&self, ran: &ProgramRun) -> Step<String> {
        let code = match self.writable.has_stack {
            true => Some(ran.program.clone()),
            false => ran
                .stack
                .first()
                .and_then(|it| self.runner.target.write(it)),
        };
        code.ok_or(InputResult::Unusable(Unusable::Other(
            "its results cannot be written as operands",
        )))
    }

    /// `ran`, unless rounding or overflow may have had a part in it. No law survives those.
    pub fn exactly(&self, case: &Case, ran: ProgramRun) -> Step<ProgramRun> {
        let has_floats = has_any_float(&ran) || case.operands.iter().any(has_float);
        let is_inexact = case.is_harsh() && has_floats || self.runner.may_overflow(case);
        if is_inexact {
            Err(InputResult::Irrelevant)
        } else {
            Ok(ran)
        }
    }

    /// Fails the input unless `second` gave what `first` did.
    pub fn compare(&self, first: &ProgramRun, second: ProgramRun, reason: &str) -> Step<()> {
        let fails = |flaw, second| {
            let hint = format!("the expected result is that of `{}`", first.program);
            InputResult::fails(flaw, reason, first.shown_with_output(), second).hinting(Some(hint))
        };
        if second
            .answer
            .error
            .as_ref()
            .is_some_and(|it| it.is_language_error())
        {
            return Err(fails(Flaw::Raises, second));
        }
        let second = InputResult::unless_raised(second)?;
        if agree(self, first, &second) {
            return Ok(());
        } else if is_random(self, first) || second.answer.random {
            return Err(InputResult::Unusable(Unusable::Other("it is random")));
        }
        let actual = second.shown_with_output();
        Err(fails(Flaw::Value, second).showing(actual))
    }
}
