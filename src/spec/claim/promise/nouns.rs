//! The words by which a sentence speaks of values, and the types that a signature gives them.

use super::super::{Shape, Slot, UsualType, usual_type};
use super::sentence::{Word, WordKind};

/// Nouns that leave the type open.
const VAGUE: &str = "item element operand argument input sequence collection block";

/// What a reader can tell of a type without the interpreter, as a set of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sorts(u8);

impl Sorts {
    pub const INT: Self = Self(1);
    pub const NUMBER: Self = Self(1 | 2);
    pub const STRING: Self = Self(4);
    pub const LIST: Self = Self(8);
    pub const SEQUENCE: Self = Self(4 | 8);
    pub const ANY: Self = Self(u8::MAX);

    pub fn of_word(word: &str) -> Self {
        match usual_type(word) {
            Some(UsualType::Int) => Self::INT,
            Some(UsualType::Ratio | UsualType::Float) => Self(2),
            Some(UsualType::Number) => Self::NUMBER,
            Some(UsualType::Str) => Self::STRING,
            Some(UsualType::List | UsualType::Matrix) => Self::LIST,
            Some(UsualType::Bool) => Self(16),
            // In some languages, code is a list.
            Some(UsualType::Code) => Self(8 | 32),
            Some(UsualType::Nil | UsualType::Map) => Self(64),
            Some(UsualType::Any) | None => Self::ANY,
        }
    }

    pub fn of_slot(slot: &Slot) -> Self {
        match (&slot.shape, &slot.name) {
            (Shape::Unstated, Some(word)) => Self::of_word(word),
            (shape, _) => Self::of_shape(shape),
        }
    }

    fn of_shape(shape: &Shape) -> Self {
        match shape {
            Shape::Type(word) => Self::of_word(word),
            Shape::Converted(inner) | Shape::Holding(inner, _) => Self::of_shape(inner),
            Shape::OneOf(choices) => {
                Self(choices.iter().fold(0, |all, it| all | Self::of_slot(it).0))
            }
            Shape::Function => Self(32),
            Shape::Unstated | Shape::Formula(_) => Self::ANY,
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & other.0 == self.0
    }

    /// With strings among the lists, and truth values among the integers, as some languages have
    /// them.
    pub fn widened(self) -> Self {
        let also = |among: Self, more: u8| if self.overlaps(among) { more } else { 0 };
        Self(self.0 | also(Self::LIST, Self::STRING.0) | also(Self::INT, 16))
    }
}

/// The type word that a noun stands for, which is "any" for a vague one.
pub fn type_of<'a>(word: &Word<'a>) -> Option<&'a str> {
    let singular = word.text.strip_suffix('s').unwrap_or(word.text);
    match usual_type(singular) {
        _ if word.kind != WordKind::Plain || word.is("any double real") => None,
        _ if word.is(VAGUE) => Some("any"),
        None | Some(UsualType::Nil | UsualType::Map | UsualType::Code) => None,
        Some(_) => Some(singular),
    }
}
