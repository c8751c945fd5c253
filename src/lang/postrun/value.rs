//! Postrun's values: integers, strings and arrays. A copy shares memory until either is changed.

use super::text::{Text, write_quoted};
use crate::interpreter;
use crate::runtime::list::{Element, List};
use crate::runtime::{Int, Meter, Result, StackValue};

#[derive(Clone)]
pub enum Value {
    Int(i64),
    Str(Text),
    Array(Array),
}

pub type Array = List<Value>;

impl Value {
    #[inline]
    pub fn into_truth(self) -> bool {
        match self {
            Self::Int(number) => number != 0,
            Self::Str(string) => !string.is_empty(),
            Self::Array(items) => !items.is_empty(),
        }
    }
}

impl StackValue for Value {
    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        match self {
            Self::Int(number) => Int::Small(*number).write(text, meter),
            Self::Str(string) => {
                meter.grow::<u8>(text.len(), size_of_val(&**string))?;
                write_quoted(string.iter().copied(), text);
                Ok(())
            }
            Self::Array(items) => items.write(text, meter),
        }
    }

    fn neutral(&self, meter: &mut Meter) -> Result<interpreter::Value> {
        match self {
            Self::Int(number) => Ok(interpreter::Value::Int((*number).into())),
            Self::Str(string) => string.encoded(meter).map(interpreter::Value::Str),
            Self::Array(items) => items.neutral(meter),
        }
    }

    fn off_by_one(&self) -> Option<Self> {
        match self {
            Self::Int(number) => Some(Self::Int(number.wrapping_add(1))),
            _ => None,
        }
    }

    fn reversed(&self) -> Option<Self> {
        match self {
            Self::Int(_) => None,
            Self::Str(string) => Some(Self::Str(string.iter().rev().copied().collect())),
            Self::Array(items) => Some(Self::Array(items.reversed())),
        }
    }
}

impl Element for Value {
    #[inline]
    fn into_list(self) -> Option<Array> {
        match self {
            Self::Array(items) => Some(items),
            _ => None,
        }
    }

    #[inline]
    fn equals(&self, other: &Self, meter: &mut Meter) -> Result<bool> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Ok(a == b),
            (Self::Str(a), Self::Str(b)) => Ok(a.compare(b, meter)?.is_eq()),
            (Self::Array(a), Self::Array(b)) => a.equals(b, meter),
            _ => Ok(false),
        }
    }
}

/// What a builtin leaves in the place of an operand that it takes.
impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::Int(0)
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Int(truth.into())
    }
}

/// A length, which no allocation lets past `i64::MAX`.
impl From<usize> for Value {
    #[inline]
    fn from(length: usize) -> Self {
        Self::Int(length as i64)
    }
}

impl From<Text> for Value {
    #[inline]
    fn from(string: Text) -> Self {
        Self::Str(string)
    }
}

impl From<Array> for Value {
    #[inline]
    fn from(items: Array) -> Self {
        Self::Array(items)
    }
}
