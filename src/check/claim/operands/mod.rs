//! The operands that claims are tried on: a proptest strategy, with its edge cases and shrinking.

mod sample;
mod shrink;
mod values;

use proptest::prelude::RngExt;
use proptest::strategy::{NewTree, Strategy};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub use sample::sample_operands;
pub use shrink::Shrinking;
pub use values::WritableTypes;

use crate::check::Target;
use crate::interpreter::{Type, Value};

/// The most values that stand for an operand such as `a*`.
const MAX_GROUP: usize = 4;
const MAX_SHRINK_STEPS: u32 = 400;

/// One input of a builtin.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Case {
    /// Unrelated values under the operands.
    pub below: Vec<Value>,
    /// A value for each [`Operand`]. That of a group is the list of its members.
    pub operands: Vec<Value>,
}

/// How one operand is made.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    One(Type),
    /// Now and then a list of such values in place of one.
    Vectorised(Type),
    /// Any number of values.
    Group(Type),
    Fixed(Value),
    /// The size of the group at this position, plus a number.
    SizeOf(usize, usize),
}

/// All the inputs of one signature.
#[derive(Clone, Debug)]
pub struct Cases {
    /// Their types have been through [`WritableTypes::narrow`].
    pub operands: Vec<Operand>,
    pub writable: WritableTypes,
}

impl Cases {
    /// Operands of any type.
    pub fn untyped(arity: usize, writable: &WritableTypes) -> Self {
        Self {
            operands: vec![Operand::One(writable.anything()); arity],
            writable: writable.clone(),
        }
    }

    /// Operands of these types, if the language can write them all.
    pub fn typed(target: &Target, types: &[Type], writable: &WritableTypes) -> Option<Self> {
        let operands = types
            .iter()
            .map(|it| writable.narrow(target, it).map(Operand::One));
        Some(Self {
            operands: operands.collect::<Option<_>>()?,
            writable: writable.clone(),
        })
    }

    /// What every run tries before it draws at random: plain unequal operands in both orders and
    /// of each type, then equal, empty and negative ones.
    pub fn edges(&self) -> impl Iterator<Item = Case> {
        let types = self.operands.iter().filter_map(Operand::of_type);
        let choices = types.map(|it| values::choices(it).len()).max().unwrap_or(1);
        let last = self.operands.len().saturating_sub(1);
        let negated = |negative| {
            move |of: &Type, at: usize| match values::plain(of, 0, at) {
                Value::Int(int) if at == negative => Value::Int(-int),
                value => value,
            }
        };
        let each_type =
            (0..choices).map(|choice| self.case(|of, at| values::plain(of, choice, at)));
        let rising = self.case(|of, at| values::plain(of, 0, last.saturating_sub(at) + 1));
        let equal = self.case(|of, _| values::plain(of, 0, 1));
        let signed = [0, last].map(|negative| self.case(negated(negative)));
        let empty = self.case(|of, _| values::least(of));
        each_type
            .chain([rising, equal])
            .chain(signed)
            .chain([empty])
    }

    /// `case` with one operand drawn afresh. If a builtin accepts few inputs, varying one that it
    /// accepted is a good way to find more.
    pub fn vary(&self, case: &Case, random_source: &mut TestRunner) -> Case {
        let mut varied = case.clone();
        if !self.operands.is_empty() {
            let at = random_source.rng().random_range(0..self.operands.len());
            varied.operands[at] = self.draw(&self.operands[at], random_source.rng());
        }
        self.with_group_sizes(varied)
    }

    /// The values to push for `case`, deepest first.
    pub fn stack<'a>(&self, case: &'a Case) -> Vec<&'a Value> {
        let mut stack: Vec<&Value> = case.below.iter().collect();
        for (operand, value) in self.operands.iter().zip(&case.operands) {
            match (operand, value) {
                (Operand::Group(_), Value::List(members)) => stack.extend(members),
                _ => stack.push(value),
            }
        }
        stack
    }

    fn case(&self, value: impl Fn(&Type, usize) -> Value) -> Case {
        let operand = |(at, operand): (usize, &Operand)| match operand {
            Operand::One(of) | Operand::Vectorised(of) => value(of, at),
            Operand::Group(of) => Value::List(vec![value(of, at + 4), value(of, at + 5)]),
            Operand::Fixed(value) => value.clone(),
            Operand::SizeOf(..) => Value::Nil,
        };
        self.above_others(self.operands.iter().enumerate().map(operand).collect())
    }

    fn draw(&self, operand: &Operand, rng: &mut TestRng) -> Value {
        let several = |of, count, rng: &mut TestRng| {
            Value::List((0..count).map(|_| self.writable.draw(of, rng)).collect())
        };
        match operand {
            Operand::Vectorised(of) if rng.random_ratio(1, 8) => several(of, 2, rng),
            Operand::One(of) | Operand::Vectorised(of) => self.writable.draw(of, rng),
            Operand::Group(of) => several(of, rng.random_range(0..=MAX_GROUP), rng),
            Operand::Fixed(value) => value.clone(),
            Operand::SizeOf(..) => Value::Nil,
        }
    }

    /// Puts two values under the operands, to show whether the builtin reaches below them. They are
    /// integers, which every language has, and unlikely results of small operands. If the first
    /// operand is a group, it stands for the whole stack, so nothing goes under it.
    fn above_others(&self, operands: Vec<Value>) -> Case {
        let below = match self.operands.first() {
            _ if !self.writable.has_stack => Vec::new(),
            Some(Operand::Group(_)) => Vec::new(),
            _ => vec![Value::Int(91), Value::Int(37)],
        };
        self.with_group_sizes(Case { below, operands })
    }

    /// Sets each `SizeOf` operand from the current size of its group.
    fn with_group_sizes(&self, mut case: Case) -> Case {
        for (at, operand) in self.operands.iter().enumerate() {
            if let Operand::SizeOf(group, more) = *operand
                && let Value::List(members) = &case.operands[group]
            {
                case.operands[at] = Value::Int((members.len() + more) as i128);
            }
        }
        case
    }
}

impl Operand {
    pub fn of_type(&self) -> Option<&Type> {
        match self {
            Self::One(of) | Self::Vectorised(of) | Self::Group(of) => Some(of),
            Self::Fixed(_) | Self::SizeOf(..) => None,
        }
    }
}

impl<'a> Strategy for &'a Cases {
    type Tree = Shrinking<'a>;
    type Value = Case;

    fn new_tree(&self, random_source: &mut TestRunner) -> NewTree<Self> {
        let rng = random_source.rng();
        let mut values: Vec<Value> = Vec::with_capacity(self.operands.len());
        for operand in &self.operands {
            // Equal operands tell `<` from `<=`, and chance alone would seldom give them.
            let earlier = (!values.is_empty() && rng.random_ratio(1, 5))
                .then(|| &values[rng.random_range(0..values.len())])
                .filter(|value| matches!(operand, Operand::One(of) if of.contains(value)));
            values.push(earlier.cloned().unwrap_or_else(|| self.draw(operand, rng)));
        }
        Ok(Shrinking::new(self, self.above_others(values)))
    }
}

/// A proptest runner whose random choices depend only on `seed`, and not on the environment.
pub fn random_source(seed: u64) -> TestRunner {
    let config = Config {
        failure_persistence: None,
        max_shrink_iters: MAX_SHRINK_STEPS,
        max_shrink_time: 0,
        verbose: 0,
        ..Config::default()
    };
    let mut bytes = [0; 32];
    bytes[..8].copy_from_slice(&seed.to_le_bytes());
    TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &bytes))
}
