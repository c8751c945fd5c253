//! The five types of value.

use std::rc::Rc;

use dashu::rational::RBig;

use super::array::Array;
use super::code::Block;
use super::{data, number};
use crate::interpreter::{self, Limits};
use crate::runtime::{Fault, Int, Meter, Result, StackValue};

#[derive(Clone)]
pub enum Value {
    Int(Int),
    /// Stays a fraction even when its denominator is 1.
    Frac(Rc<RBig>),
    Float(f64),
    Arr(Array),
    Block(Block),
}

/// The type of a value, as an index into the dispatch table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Int,
    Frac,
    Float,
    Arr,
    Block,
    /// There is no value at this depth in either stack.
    Missing,
}

impl Value {
    pub const ZERO: Self = Self::small(0);
    pub const ONE: Self = Self::small(1);

    #[inline]
    pub const fn small(small: i64) -> Self {
        Self::Int(Int::Small(small))
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Int(_) => Kind::Int,
            Self::Frac(_) => Kind::Frac,
            Self::Float(_) => Kind::Float,
            Self::Arr(_) => Kind::Arr,
            Self::Block(_) => Kind::Block,
        }
    }

    #[inline]
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Int(int) => !int.is_zero(),
            Self::Frac(frac) => !frac.is_zero(),
            Self::Float(float) => *float != 0.0,
            Self::Arr(array) => !array.is_empty(),
            Self::Block(_) => false,
        }
    }

    #[inline]
    pub fn is_array(&self) -> bool {
        matches!(self, Self::Arr(_))
    }

    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        match self {
            Self::Int(Int::Small(small)) => Some(*small),
            _ => None,
        }
    }

    /// The integer that an element of an operand has to be.
    pub fn as_int(&self) -> Result<&Int> {
        match self {
            Self::Int(int) => Ok(int),
            other => Err(other.is_not("an integer")),
        }
    }

    /// An array's elements; anything else counts as a row of one.
    #[inline]
    pub fn as_row(&self) -> &[Self] {
        match self {
            Self::Arr(array) => array,
            other => std::slice::from_ref(other),
        }
    }

    /// The fault for finding this value where `wanted` is needed.
    #[cold]
    pub fn is_not(&self, wanted: &str) -> Fault {
        let found = match self {
            Self::Int(_) => "an integer",
            Self::Frac(_) => "a fraction",
            Self::Float(_) => "a float",
            Self::Arr(_) => "an array",
            Self::Block(_) => "a block",
        };
        Fault::new(format!("found {found} where {wanted} is needed"))
    }
}

impl StackValue for Value {
    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        data::write(self, text, meter)
    }

    fn neutral(&self, meter: &mut Meter) -> Result<interpreter::Value> {
        use interpreter::Value as Neutral;
        Ok(match self {
            Self::Int(int) => int.neutral(),
            Self::Frac(frac) => {
                match (frac.numerator().try_into(), frac.denominator().try_into()) {
                    (Ok(numerator), Ok(denominator)) => Neutral::Ratio(numerator, denominator),
                    _ => Neutral::Float(number::to_float(self)?),
                }
            }
            Self::Float(float) => Neutral::Float(*float),
            Self::Arr(array) => {
                meter.allocate::<Neutral>(array.len())?;
                let items = |meter: &mut _| array.iter().map(|item| item.neutral(meter)).collect();
                Neutral::List(meter.nested(items)?)
            }
            Self::Block(block) => Neutral::Code(block.inner_source().to_owned()),
        })
    }

    fn off_by_one(&self) -> Option<Self> {
        number::add(self, &Self::ONE, &mut Meter::new(Limits::default())).ok()
    }

    fn reversed(&self) -> Option<Self> {
        let Self::Arr(array) = self else { return None };
        Some(Vec::from_iter(array.iter().rev().cloned()).into())
    }
}

macro_rules! conversions {
    ($($source:ty => $convert:expr,)*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from(source: $source) -> Self {
                $convert(source)
            }
        }
    )*};
}

conversions! {
    Int => Self::Int,
    i64 => Self::small,
    usize => |count: usize| Self::Int(count.into()),
    bool => |truth: bool| Self::small(truth.into()),
    char => |character: char| Self::small(u32::from(character).into()),
    dashu::integer::IBig => |big: dashu::integer::IBig| Self::Int(big.into()),
    RBig => |frac| Self::Frac(Rc::new(frac)),
    f64 => Self::Float,
    Array => Self::Arr,
    Vec<Value> => |items: Vec<Value>| Self::Arr(items.into()),
    Block => Self::Block,
}
