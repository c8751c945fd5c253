//! From a failing input to the smallest one that fails.

use proptest::strategy::ValueTree;

use super::{Case, Cases, Operand};
use crate::interpreter::{Type, Value};

/// Tries every step down from the smallest failure so far. A binary search would stop at the first
/// input outside the builtin's domain, and those are common.
pub struct Shrinking<'a> {
    cases: &'a Cases,
    smallest: Case,
    current: Case,
    untried: std::vec::IntoIter<Case>,
}

impl<'a> Shrinking<'a> {
    pub fn new(cases: &'a Cases, case: Case) -> Self {
        Self {
            cases,
            smallest: Case::default(),
            current: case,
            untried: Vec::new().into_iter(),
        }
    }
}

impl ValueTree for Shrinking<'_> {
    type Value = Case;

    fn current(&self) -> Case {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.smallest = self.current.clone();
        self.untried = steps(self.cases, &self.smallest).into_iter();
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        let next = self.untried.next();
        let found = next.is_some();
        self.current = next.unwrap_or_else(|| self.smallest.clone());
        found
    }
}

fn steps(cases: &Cases, case: &Case) -> Vec<Case> {
    let mut steps = Vec::new();
    if !case.below.is_empty() {
        let below = case.below[1..].to_vec();
        steps.push(Case {
            below,
            ..case.clone()
        });
    }
    let admits = |at: usize, value: &Value| match &cases.operands[at] {
        Operand::One(of) => of.contains(value),
        Operand::Vectorised(of) => {
            of.contains(value) || Type::List(of.clone().into()).contains(value)
        }
        Operand::Group(of) => Type::List(of.clone().into()).contains(value),
        Operand::Fixed(_) | Operand::SizeOf(..) => false,
    };
    for (at, value) in case.operands.iter().enumerate() {
        for smaller in smaller(value).into_iter().filter(|it| admits(at, it)) {
            let (mut alone, mut together) = (case.clone(), case.clone());
            alone.operands[at] = smaller.clone();
            // A failure may depend on two operands being equal.
            for (other, twin) in together.operands.iter_mut().enumerate() {
                if twin == value && admits(other, &smaller) {
                    *twin = smaller.clone();
                }
            }
            steps.extend((together != alone).then(|| cases.with_group_sizes(together)));
            steps.push(cases.with_group_sizes(alone));
        }
    }
    steps
}

/// Values that are one step simpler, with the largest simplifications first.
fn smaller(value: &Value) -> Vec<Value> {
    let mut values = Vec::from([0, 1, 2, -1].map(Value::Int));
    match value {
        Value::Int(int) => {
            values.extend([int / 2, -int, int - int / 8, int - int.signum()].map(Value::Int))
        }
        Value::Ratio(..) => values.extend([1, -1, 3].map(|halves| Value::Ratio(halves, 2))),
        Value::Float(float) => {
            values.extend([0.0, 1.0, 0.5, -0.5, float.trunc(), float.abs()].map(Value::Float));
        }
        Value::Str(text) => {
            let characters: Vec<char> = text.chars().collect();
            let shorter = shorter(&characters).map(String::from_iter);
            values.extend(shorter.chain(["a".to_owned()]).map(Value::Str));
        }
        Value::List(items) => {
            values.extend(shorter(items).map(Value::List));
            for (at, item) in items.iter().enumerate() {
                let replaced = |it| Value::List([&items[..at], &[it], &items[at + 1..]].concat());
                values.extend(smaller(item).into_iter().map(replaced));
            }
        }
        Value::Map(entries) => values.extend(shorter(entries).map(Value::Map)),
        Value::Tagged(word, content) => {
            let tagged = |it: Value| Value::Tagged(word.clone(), it.into());
            values.extend(smaller(content).into_iter().map(tagged));
        }
        _ => {}
    }
    values.retain(|it| size(it) < size(value));
    values.dedup();
    values
}

fn shorter<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let without = |at: usize| [&items[..at], &items[at + 1..]].concat();
    std::iter::once(Vec::new()).chain((0..items.len()).map(without))
}

/// Every step lowers this, so shrinking ends.
fn size(value: &Value) -> u128 {
    const NOT_AN_INTEGER: u128 = 6;
    let signed = |int: i128| 2 * int.unsigned_abs() + u128::from(int < 0);
    NOT_AN_INTEGER
        + match value {
            Value::Int(int) => return signed(*int),
            Value::Ratio(numerator, denominator) => signed(*numerator) + signed(*denominator),
            Value::Float(float) => {
                signed((float * 8.0) as i128) + 32 * u128::from(float.fract() != 0.0)
            }
            Value::Str(text) => text.chars().map(|it| 2 + u128::from(it != 'a')).sum(),
            Value::List(items) => items.iter().map(|it| 1 + size(it)).sum(),
            Value::Map(entries) => entries.len() as u128,
            Value::Tagged(_, content) => size(content),
            _ => 0,
        }
}
