//! What strings and arrays have in common, so that a builtin is written once for both.

use std::borrow::Cow;
use std::rc::Rc;

use super::compare;
use super::value::{Array, Value};
use crate::runtime::{Int, Meter, Result};

/// A sequence takes about this many steps' worth of memory before it holds anything.
const HEADER_STEPS: usize = 4;

/// A character of a string, or an element of an array.
pub trait Item: Clone {
    /// What a sequence is padded with.
    const FILLER: Self;

    fn to_value(&self) -> Value;

    /// The string or array of `items`.
    fn wrap(items: Vec<Self>) -> Value;

    /// The items of `sequence`, if it is made of this kind.
    fn of(sequence: &Value) -> Option<&[Self]>;

    /// The items of `sequence` to change in place, if nothing else refers to them.
    fn unshared(sequence: &mut Value) -> Option<&mut Vec<Self>>;

    /// The items that `value` becomes when it is joined to a sequence of this kind.
    fn coerce<'a>(value: &'a Value, meter: &mut Meter) -> Result<Cow<'a, [Self]>>;

    fn equals(&self, other: &Self, meter: &mut Meter) -> Result<bool>;

    /// The same for equal items.
    fn digest(&self, meter: &mut Meter) -> Result<u64>;

    /// The index of the first of `items` that equals this one.
    fn position_in(&self, items: &[Self], meter: &mut Meter) -> Result<Option<usize>> {
        for (index, item) in items.iter().enumerate() {
            if self.equals(item, meter)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Room for a new sequence of `count` items, paid for.
    #[inline]
    fn reserve(count: usize, meter: &mut Meter) -> Result<Vec<Self>> {
        meter.allocate::<Self>(count)?;
        meter.charge(HEADER_STEPS)?;
        Ok(Vec::with_capacity(count))
    }

    /// A new sequence of `items`.
    fn copy(items: &[Self], meter: &mut Meter) -> Result<Value> {
        let mut copy = Self::reserve(items.len(), meter)?;
        copy.extend_from_slice(items);
        Ok(Self::wrap(copy))
    }

    /// Takes `sequence`, coerced to this kind, and changes it: in place if it is not shared.
    /// `change` may add up to `extra` items.
    #[inline]
    fn edit(
        sequence: &mut Value,
        extra: usize,
        meter: &mut Meter,
        change: impl FnOnce(&mut Vec<Self>),
    ) -> Result<Value> {
        if let Some(items) = Self::unshared(sequence) {
            meter.grow::<Self>(items.len(), extra)?;
            change(items);
            return Ok(sequence.take());
        }
        let items = Self::coerce(sequence, meter)?;
        let mut copy = Self::reserve(items.len().saturating_add(extra), meter)?;
        copy.extend_from_slice(&items);
        change(&mut copy);
        Ok(Self::wrap(copy))
    }
}

impl Item for char {
    const FILLER: Self = ' ';

    #[inline]
    fn to_value(&self) -> Value {
        Value::Char(*self)
    }

    fn wrap(items: Vec<Self>) -> Value {
        match items[..] {
            [only] => Value::Char(only),
            _ => Value::Str(Rc::new(items)),
        }
    }

    #[inline]
    fn of(sequence: &Value) -> Option<&[Self]> {
        sequence.as_chars()
    }

    #[inline]
    fn unshared(sequence: &mut Value) -> Option<&mut Vec<Self>> {
        match sequence {
            Value::Str(chars) => Rc::get_mut(chars),
            _ => None,
        }
    }

    #[inline]
    fn coerce<'a>(value: &'a Value, meter: &mut Meter) -> Result<Cow<'a, [Self]>> {
        if let Some(chars) = value.as_chars() {
            return Ok(chars.into());
        }
        let text = value.text(meter)?;
        meter.allocate::<Self>(text.len())?;
        Ok(text.chars().collect())
    }

    #[inline]
    fn equals(&self, other: &Self, _: &mut Meter) -> Result<bool> {
        Ok(self == other)
    }

    #[inline]
    fn digest(&self, _: &mut Meter) -> Result<u64> {
        Ok((*self).into())
    }
}

impl Item for Value {
    const FILLER: Self = Self::Int(Int::ZERO);

    #[inline]
    fn to_value(&self) -> Value {
        self.share()
    }

    fn wrap(items: Vec<Self>) -> Value {
        Self::array(items)
    }

    #[inline]
    fn of(sequence: &Value) -> Option<&[Self]> {
        match sequence {
            Self::Array(array) => Some(&array.0),
            _ => None,
        }
    }

    #[inline]
    fn unshared(sequence: &mut Value) -> Option<&mut Vec<Self>> {
        match sequence {
            Self::Array(array) => Rc::get_mut(array).map(|Array(items)| items),
            _ => None,
        }
    }

    #[inline]
    fn coerce<'a>(value: &'a Value, _: &mut Meter) -> Result<Cow<'a, [Self]>> {
        let alone = std::slice::from_ref(value);
        Ok(Self::of(value).unwrap_or(alone).into())
    }

    #[inline]
    fn equals(&self, other: &Self, meter: &mut Meter) -> Result<bool> {
        compare::equal(self, other, meter)
    }

    fn digest(&self, meter: &mut Meter) -> Result<u64> {
        compare::digest(self, meter)
    }
}
