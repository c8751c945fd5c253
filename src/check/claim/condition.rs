//! The conditions that a description states, as tests of the operands.

use super::formula::{Formula, Semantics, is_true};
use super::operands::Case;
use super::overflow::Overflow;
use super::{ClaimTest, unreadable};
use crate::interpreter::Value;
use crate::spec::claim::promise::{Exception, Frame, Gives, OVERFLOW, Terms};
use crate::spec::claim::{Effect, Expr};

/// It is not met where it has no value.
pub struct Condition<'a> {
    formula: Formula,
    /// If the formula asks for that, whether the result overflows is one more operand.
    overflow: Option<Overflow<'a>>,
}

impl<'a> Condition<'a> {
    pub fn new(test: &'a ClaimTest, frame: &Frame, expr: &Expr) -> Result<Self, String> {
        // Its own arithmetic is not the language's, and so has no bounds.
        let semantics = Semantics::of(&test.runner.target.conventions);
        let operand = |name: &str| (name == OVERFLOW).then_some(frame.arity());
        let asks = expr.names().any(|it| it == OVERFLOW);
        Ok(Self {
            formula: Formula::compile(expr, semantics, &operand).map_err(|it| unreadable(&it))?,
            overflow: asks.then(|| Overflow::of(test, frame)),
        })
    }

    pub fn on(&self, operands: &[Value]) -> Option<bool> {
        is_true(&match &self.overflow {
            Some(overflow) => {
                let happens = Value::Bool(overflow.happens_on(operands));
                self.formula.evaluate(&[operands, &[happens]].concat())?
            }
            None => self.formula.evaluate(operands)?,
        })
    }

    /// Why no input may be known to meet it.
    pub fn obstacle(&self) -> Option<&'static str> {
        self.overflow.as_ref()?.obstacle()
    }
}

/// The errors and special values that the entry states for the operands of `effect`.
pub fn exceptions_for<'a>(
    test: &'a ClaimTest,
    effect: &Effect,
) -> impl Iterator<Item = (&'a Frame, &'a Exception)> {
    let promises = test.siblings().iter().flat_map(|it| it.promises());
    promises.filter_map(|promise| match &promise.terms {
        Terms::Exception(it) if promise.frame.is_of(effect) => Some((&promise.frame, it)),
        _ => None,
    })
}

/// The conditions that an entry's other claims state for the operands of one signature.
pub struct Exceptions<'a>(Vec<Condition<'a>>);

impl<'a> Exceptions<'a> {
    pub fn of(test: &'a ClaimTest, effect: &Effect) -> Self {
        Self::but(test, effect, |_| false)
    }

    pub fn but(test: &'a ClaimTest, effect: &Effect, is_left_out: impl Fn(&Gives) -> bool) -> Self {
        let kept = exceptions_for(test, effect).filter(|(_, it)| !is_left_out(&it.gives));
        let conditions =
            kept.filter_map(|(frame, it)| Condition::new(test, frame, &it.condition).ok());
        Self(conditions.collect())
    }

    pub fn cover(&self, case: &Case) -> bool {
        self.0.iter().any(|it| it.on(&case.operands) == Some(true))
    }
}
