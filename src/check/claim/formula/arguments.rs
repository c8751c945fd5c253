//! The arguments of a formula's function, as the types that it wants.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::{Domain, Number, Semantics, sequences, text_of};
use crate::interpreter::Value;

/// What a function is called with. Each accessor gives `None` for a value of another type.
pub struct CallArguments {
    pub values: Vec<Value>,
    pub semantics: Semantics,
}

impl CallArguments {
    pub fn number(&self, index: usize) -> Option<Number> {
        match &self.values[index] {
            Value::Bool(truth) => Some(Number::int(*truth)),
            value => Number::of(value),
        }
    }

    pub fn int(&self, index: usize) -> Option<BigInt> {
        match self.number(index)? {
            Number::Int(int) => Some(int),
            _ => None,
        }
    }

    pub fn natural(&self, index: usize) -> Option<BigInt> {
        self.int(index).filter(|int| !int.is_negative())
    }

    /// An integer for a function whose usual definitions agree only on natural numbers.
    pub fn agreed_int(&self, index: usize) -> Option<BigInt> {
        (self.int(index))
            .filter(|int| !self.semantics.is_within(Domain::Agreed) || !int.is_negative())
    }

    pub fn small(&self, index: usize) -> Option<i128> {
        self.int(index)?.to_i128()
    }

    /// An integer that is not negative, and small enough to loop over.
    pub fn count(&self, index: usize) -> Option<usize> {
        let count = self.int(index)?.to_usize();
        count.filter(|count| *count <= sequences::MAX_LENGTH)
    }

    pub fn text(&self, index: usize) -> Option<String> {
        text_of(&self.values[index], self.semantics)
    }

    /// The elements of a list, or the characters of a string if each takes one place in it.
    pub fn items(&self, index: usize) -> Option<Vec<Value>> {
        match &self.values[index] {
            Value::List(items) => Some(items.clone()),
            Value::Str(text) => (text.chars())
                .map(|it| (self.semantics.units_of(it) == 1).then(|| Value::Str(it.into())))
                .collect(),
            _ => None,
        }
    }

    /// All the arguments, or the items of a single one.
    pub fn spread(&self) -> Option<Vec<Value>> {
        match self.values.len() {
            1 => self.items(0),
            _ => Some(self.values.clone()),
        }
    }

    /// `items` as a sequence of the same type as the argument at `index`.
    pub fn like(&self, index: usize, items: impl IntoIterator<Item = Value>) -> Option<Value> {
        let items = items.into_iter();
        Some(match self.values[index] {
            Value::Str(_) => {
                let texts = items.map(|item| text_of(&item, self.semantics));
                Value::Str(texts.collect::<Option<_>>()?)
            }
            _ => Value::List(items.collect()),
        })
    }
}
