//! The arithmetic of formulas. `None` is a result that mathematics does not define, that is too
//! long to work out, or that rounding could tip either way.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use crate::interpreter::{Division, Value};

/// Floats this close, relative to their size or absolutely, are the same.
const TOLERANCE: f64 = 1e-9;
/// No formula makes a longer integer. Some languages refuse to print one of twice this length.
pub const MAX_BITS: u64 = 8192;
/// The share of its size by which a computed float may be off.
const ROUNDING_ERROR: f64 = 1.0 / (1_u64 << 44) as f64;

/// An operation converts both sides to whichever of their variants is listed later. A result is
/// never converted back to an earlier one.
#[derive(Clone, Debug)]
pub enum Number {
    Int(BigInt),
    Ratio(BigRational),
    Float(f64),
}

use Number::{Float, Int, Ratio};

impl Number {
    pub fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Int(_) | Value::BigInt(_) => Int(integer_of(value)?),
            Value::Ratio(above, below @ 1..) => {
                Ratio(BigRational::new_raw((*above).into(), (*below).into()))
            }
            Value::Float(float) => Float(*float),
            Value::Tagged(_, content) if matches!(**content, Value::Float(_)) => Self::of(content)?,
            _ => return None,
        })
    }

    pub fn int(int: impl Into<BigInt>) -> Self {
        Int(int.into())
    }

    pub fn ratio(numerator: i128, denominator: i128) -> Option<Self> {
        (denominator != 0).then(|| Ratio(BigRational::new(numerator.into(), denominator.into())))
    }

    pub fn fraction(&self) -> Option<BigRational> {
        match self {
            Int(int) => Some(int.clone().into()),
            Ratio(ratio) => Some(ratio.clone()),
            Float(_) => None,
        }
    }

    pub fn float(&self) -> f64 {
        match self {
            Int(int) => int.to_f64().unwrap_or(f64::NAN),
            Ratio(ratio) => ratio.to_f64().unwrap_or(f64::NAN),
            Float(float) => *float,
        }
    }

    pub fn add(&self, other: &Self) -> Option<Self> {
        self.combine(other, |a, b| a + b, |a, b| a + b, |x, y| x + y)
    }

    pub fn subtract(&self, other: &Self) -> Option<Self> {
        self.combine(other, |a, b| a - b, |a, b| a - b, |x, y| x - y)
    }

    pub fn multiply(&self, other: &Self) -> Option<Self> {
        self.combine(other, |a, b| a * b, |a, b| a * b, |x, y| x * y)
    }

    pub fn negate(&self) -> Option<Self> {
        Some(match self {
            Int(int) => Int(-int),
            Ratio(ratio) => Ratio(-ratio),
            Float(float) => Float(-float),
        })
    }

    /// The quotient, not rounded.
    pub fn divide(&self, other: &Self) -> Option<Self> {
        match self.fraction().zip(other.fraction()) {
            Some((a, b)) => (!b.is_zero()).then(|| Ratio(a / b)),
            None => finite(self.float() / other.float()),
        }
    }

    /// `/` as a language with this convention has it.
    pub fn quotient(&self, other: &Self, division: Division) -> Option<Self> {
        let exact = self.divide(other)?;
        match (self, other, division) {
            (_, _, Division::Exact) => Some(exact),
            (Int(_), Int(_), Division::Truncated) => exact.truncate(),
            (Int(_), Int(_), _) => exact.floor(),
            _ => Some(exact),
        }
    }

    pub fn remainder(&self, other: &Self, division: Division) -> Option<Self> {
        let divisor = match division {
            Division::FlooredNonNegative => other.abs()?,
            _ => other.clone(),
        };
        let quotient = self.divide(&divisor)?;
        // A float cannot hold a ratio such as 1/3 exactly, so a quotient that is nearly whole could
        // round either way.
        let mixed = matches!((self, other), (Float(_), Ratio(..)) | (Ratio(..), Float(_)));
        if mixed && is_close(quotient.float(), quotient.float().round()) {
            return None;
        }
        let times = match division {
            Division::Truncated => quotient.truncate(),
            _ => quotient.floor(),
        };
        self.subtract(&times?.multiply(&divisor)?)
    }

    pub fn power(&self, exponent: &Self) -> Option<Self> {
        let (base, power) = (self.float(), exponent.float());
        match (self.fraction(), exponent) {
            _ if base == 0.0 && power <= 0.0 => None,
            (Some(exact), Int(times)) => {
                let times = times.to_i32()?;
                let bits = exact.numer().bits().max(exact.denom().bits());
                (bits * u64::from(times.unsigned_abs()) <= MAX_BITS).then_some(())?;
                Some(match self {
                    Int(int) if times >= 0 => Int(int.pow(times.unsigned_abs())),
                    _ => Ratio(exact.pow(times)),
                })
            }
            // As a float, a long exponent would always be even.
            (None, Int(times)) if times.bits() > f64::MANTISSA_DIGITS.into() => None,
            // A fractional power has a value here only if neither base nor exponent is negative.
            (_, Ratio(..)) if base < 0.0 || power < 0.0 => None,
            _ => finite(base.powf(power)),
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Int(int) => int.is_negative(),
            _ => self.float() < 0.0,
        }
    }

    pub fn abs(&self) -> Option<Self> {
        if self.is_negative() {
            self.negate()
        } else {
            Some(self.clone())
        }
    }

    pub fn floor(&self) -> Option<Self> {
        let float = match self {
            Int(_) => return Some(self.clone()),
            Ratio(ratio) => return Some(Int(ratio.floor().to_integer())),
            Float(float) => *float,
        };
        let error = TOLERANCE.max(float.abs() * ROUNDING_ERROR);
        let is_doubtful = float != float.round() && (float - float.round()).abs() <= error;
        let whole = BigInt::from_f64(float.floor()).filter(|_| !is_doubtful && error < 0.5);
        whole.map(Int)
    }

    pub fn ceiling(&self) -> Option<Self> {
        self.negate()?.floor()?.negate()
    }

    pub fn truncate(&self) -> Option<Self> {
        if self.is_negative() {
            self.ceiling()
        } else {
            self.floor()
        }
    }

    /// Languages break ties in four ways, so a tie has no value here.
    pub fn round(&self) -> Option<Self> {
        let raised = self.add(&Self::ratio(1, 2)?)?;
        let is_tie = |nearest: &Self| nearest.compare(&raised) == Some(Ordering::Equal);
        raised.floor().filter(|nearest| !is_tie(nearest))
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Int(a), Int(b)) => Some(a.cmp(b)),
            (Float(_), _) | (_, Float(_)) => self.float().partial_cmp(&other.float()),
            _ => Some(self.fraction()?.cmp(&other.fraction()?)),
        }
    }

    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Float(_), _) | (_, Float(_)) => is_close(self.float(), other.float()),
            _ => self.compare(other) == Some(Ordering::Equal),
        }
    }

    fn combine(
        &self,
        other: &Self,
        whole: fn(&BigInt, &BigInt) -> BigInt,
        exact: fn(BigRational, BigRational) -> BigRational,
        inexact: fn(f64, f64) -> f64,
    ) -> Option<Self> {
        match (self, other) {
            (Int(a), Int(b)) => Some(whole(a, b))
                .filter(|it| it.bits() <= MAX_BITS)
                .map(Int),
            (Float(_), _) | (_, Float(_)) => Some(Float(inexact(self.float(), other.float()))),
            _ => Some(exact(self.fraction()?, other.fraction()?))
                .filter(|it| it.numer().bits() + it.denom().bits() <= MAX_BITS)
                .map(Ratio),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match &number {
            Int(int) => (int.to_i128()).map_or_else(|| Self::BigInt(int.to_string()), Self::Int),
            Ratio(ratio) => match ratio.numer().to_i128().zip(ratio.denom().to_i128()) {
                Some((numerator, denominator)) => Self::Ratio(numerator, denominator),
                None if ratio.is_integer() => Int(ratio.to_integer()).into(),
                None => Self::Float(number.float()),
            },
            Float(float) => Self::Float(*float),
        }
    }
}

pub fn integer_of(value: &Value) -> Option<BigInt> {
    match value {
        Value::Int(int) => Some((*int).into()),
        Value::BigInt(digits) => digits.parse().ok(),
        _ => None,
    }
}

pub fn integer(int: impl Into<BigInt>) -> Value {
    Number::int(int).into()
}

pub fn finite(float: f64) -> Option<Number> {
    float.is_finite().then_some(Float(float))
}

pub fn is_close(a: f64, b: f64) -> bool {
    if !(a.is_finite() && b.is_finite()) {
        return a == b || a.is_nan() && b.is_nan();
    }
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()).max(1.0)
}
