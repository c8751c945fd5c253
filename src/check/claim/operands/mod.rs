//! The operands that claims are tried on: plain ones, edges, random ones, and shrinking.

mod edges;
mod random;
mod related;
mod sample;
mod series;
mod shrink;
mod values;

use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub use edges::is_harsh;
pub use sample::sample_operands;
pub use series::Series;
pub use shrink::simpler;
pub use values::{WritableTypes, choices};

use super::formula::{Formula, Semantics};
use crate::check::Target;
use crate::interpreter::{Conventions, Type, Value};
use crate::spec::claim::Expr;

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
    /// One of a few values.
    Among(Vec<Value>),
    /// The size of the group at this position, plus a number.
    SizeOf(usize, usize),
}

/// All the inputs of one signature.
#[derive(Clone, Debug)]
pub struct Cases {
    /// Their types have been through [`WritableTypes::narrow`].
    pub operands: Vec<Operand>,
    pub writable: WritableTypes,
    /// The constants in the claim. They and their neighbours are edges too.
    pub mentioned: Vec<Value>,
}

impl Case {
    pub fn is_harsh(&self) -> bool {
        self.operands.iter().any(is_harsh)
    }
}

impl Cases {
    pub fn new(operands: Vec<Operand>, writable: &WritableTypes) -> Self {
        Self {
            operands,
            writable: writable.clone(),
            mentioned: Vec::new(),
        }
    }

    /// Operands of any type.
    pub fn untyped(arity: usize, writable: &WritableTypes) -> Self {
        Self::new(vec![Operand::One(writable.anything()); arity], writable)
    }

    /// Operands of these types, if the language can write them all.
    pub fn typed(target: &Target, types: &[Type], writable: &WritableTypes) -> Option<Self> {
        let operands = types
            .iter()
            .map(|it| writable.narrow(target, it).map(Operand::One));
        Some(Self::new(operands.collect::<Option<_>>()?, writable))
    }

    /// What every search starts with: plain unequal operands in both orders and
    /// of each type, then equal, empty and negative ones.
    pub fn plain(&self) -> impl Iterator<Item = Case> {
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

    /// Adds the constants in `formulas`, with those that are computed, such as `2 ** 16`.
    pub fn mention<'e>(&mut self, formulas: impl IntoIterator<Item = &'e Expr>) {
        let semantics = Semantics::of(&Conventions::default());
        let is_constant = |expr: &&Expr| {
            expr.walk()
                .all(|it| !matches!(it, Expr::Name(_) | Expr::Operand(_)))
        };
        for expr in formulas
            .into_iter()
            .flat_map(Expr::walk)
            .filter(is_constant)
        {
            let formula = Formula::compile(expr, semantics, &|_| None);
            let value = formula.ok().and_then(|it| it.evaluate(&[]));
            let is_new =
                |it: &Value| !self.mentioned.contains(it) && !matches!(it, Value::Int(0 | 1));
            self.mentioned.extend(value.filter(is_new));
        }
    }

    /// Whether there is only one input.
    pub fn is_constant(&self) -> bool {
        self.operands.iter().all(|it| match it {
            Operand::Among(values) => values.len() == 1,
            _ => it.of_type().is_none(),
        })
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
            Operand::Among(values) => values[0].clone(),
            Operand::SizeOf(..) => Value::Nil,
        };
        self.above_others(self.operands.iter().enumerate().map(operand).collect())
    }

    /// Puts two values under the operands, to show whether the builtin reaches below them. They are
    /// integers, which every language has, and unlikely results of small operands. If the first
    /// operand is a group, it stands for the whole stack, so nothing goes under it.
    pub fn above_others(&self, operands: Vec<Value>) -> Case {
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
            Self::Among(_) | Self::SizeOf(..) => None,
        }
    }
}

/// A proptest runner whose random choices depend only on `seed`, and not on the environment.
pub fn random_source(seed: u64) -> TestRunner {
    let config = Config {
        failure_persistence: None,
        verbose: 0,
        ..Config::default()
    };
    let mut bytes = [0; 32];
    bytes[..8].copy_from_slice(&seed.to_le_bytes());
    TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &bytes))
}
