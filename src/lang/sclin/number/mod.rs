//! The NUM type: integers and fractions of any size, and inexact numbers.

mod real;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use dashu::base::{BitTest, Signed};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

pub use self::real::RealFunction;
pub use self::text::format_double;
use super::error::undefined;
use crate::runtime::int::pay_quadratic;
use crate::runtime::{Int, Meter, Result};

/// An inexact number is good to this many binary places, and this many significant bits.
const PRECISION: usize = 384;
/// An inexact number is rounded to this many binary places where it must become a fraction.
const SETTLED_BITS: usize = 137;
/// A difference beyond this many binary places is put down to the limited precision.
const NOISE_BITS: usize = 300;
/// Fractions are hashed by this many binary places, so that equal inexact ones agree.
const HASHED_BITS: usize = 100;

#[derive(Clone)]
pub enum Num {
    Int(Int),
    /// Exact, and not whole.
    Ratio(RBig),
    /// The fraction that stands for a real number.
    Inexact(RBig),
}

/// Defines an operation that is done on integers where it can be, and else on fractions.
macro_rules! operation {
    ($name:ident, $operator:tt) => {
        pub fn $name(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
            match (self, other) {
                (Self::Int(a), Self::Int(b)) => a.$name(b, meter).map(Self::Int),
                _ => self.combine(other, meter, |a, b| a $operator b),
            }
        }
    };
}

impl Num {
    operation!(add, +);
    operation!(sub, -);

    pub fn exact(ratio: RBig) -> Self {
        if ratio.is_int() {
            Self::Int(ratio.into_parts().0.into())
        } else {
            Self::Ratio(ratio)
        }
    }

    /// An inexact number, with no more digits than its precision calls for.
    fn inexact(ratio: RBig) -> Self {
        let places = PRECISION + magnitude(&ratio).min(0).unsigned_abs();
        if ratio.denominator().bit_len() > 2 * places {
            return Self::Inexact(rounded(&ratio, places));
        }
        Self::Inexact(ratio)
    }

    /// The exact value of a finite double.
    pub fn from_f64(float: f64) -> Option<Self> {
        RBig::try_from(float).ok().map(Self::exact)
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Int(int) => int.to_f64(),
            Self::Ratio(ratio) | Self::Inexact(ratio) => ratio.to_f64().value(),
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Inexact(_))
    }

    /// The size in 64-bit words: what work on this value is priced by.
    pub fn words(&self) -> usize {
        match self {
            Self::Int(int) => int.words(),
            Self::Ratio(ratio) | Self::Inexact(ratio) => {
                (ratio.numerator().bit_len() + ratio.denominator().bit_len()) / 64 + 8
            }
        }
    }

    /// The fraction that is stored.
    fn ratio(&self) -> Cow<'_, RBig> {
        match self {
            Self::Int(int) => Cow::Owned(int.to_big().into()),
            Self::Ratio(ratio) | Self::Inexact(ratio) => Cow::Borrowed(ratio),
        }
    }

    /// The fraction that a program sees.
    pub fn settled(&self) -> Cow<'_, RBig> {
        match self {
            Self::Inexact(ratio) => Cow::Owned(rounded(ratio, SETTLED_BITS)),
            _ => self.ratio(),
        }
    }

    /// The fraction that is stored, or the integer that it misses by a rounding error. Poles and
    /// the edges of domains lie at integers.
    fn denoised(&self) -> Cow<'_, RBig> {
        if let Self::Inexact(ratio) = self {
            let near = rounded(ratio, NOISE_BITS);
            if near.is_int() {
                return Cow::Owned(near);
            }
        }
        self.ratio()
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Int(int) => int.is_zero(),
            Self::Ratio(_) => false,
            Self::Inexact(ratio) => magnitude(ratio) < 1 && self.settled().is_zero(),
        }
    }

    pub fn compare(&self, other: &Self, meter: &mut Meter) -> Result<Ordering> {
        if let (Self::Int(a), Self::Int(b)) = (self, other) {
            meter.charge(a.words().min(b.words()) / 8)?;
            return Ok(a.cmp(b));
        }
        let difference = self.sub(other, meter)?;
        Ok(difference.settled().numerator().cmp(&IBig::ZERO))
    }

    /// Feeds `hasher` the same for numbers that compare equal. An integer is fed as an [`Int`].
    pub fn feed(&self, hasher: &mut impl Hasher, meter: &mut Meter) -> Result<()> {
        meter.charge(self.words())?;
        if let Self::Int(int) = self {
            int.hash(hasher);
            return Ok(());
        }
        pay_quadratic(meter, self.words(), self.words())?;
        let (numerator, _) = rounded(&self.ratio(), HASHED_BITS).into_parts();
        Int::from(numerator).hash(hasher);
        Ok(())
    }

    pub fn neg(&self, meter: &mut Meter) -> Result<Self> {
        meter.allocate::<u64>(self.words())?;
        Ok(match self {
            Self::Int(int) => Self::Int(int.neg()),
            Self::Ratio(ratio) => Self::Ratio(-ratio),
            Self::Inexact(ratio) => Self::Inexact(-ratio),
        })
    }

    pub fn abs(&self, meter: &mut Meter) -> Result<Self> {
        let negative = match self {
            Self::Int(int) => int.is_negative(),
            Self::Ratio(ratio) | Self::Inexact(ratio) => ratio.numerator().is_negative(),
        };
        if negative {
            return self.neg(meter);
        }
        meter.allocate::<u64>(self.words())?;
        Ok(self.clone())
    }

    pub fn mul(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.mul(b, meter).map(Self::Int),
            (Self::Int(Int::Small(0)), _) | (_, Self::Int(Int::Small(0))) => {
                Ok(Self::Int(Int::ZERO))
            }
            _ => self.combine(other, meter, |a, b| a * b),
        }
    }

    pub fn div(&self, divisor: &Self, meter: &mut Meter) -> Result<Self> {
        divisor.check_divisor("/")?;
        self.combine(divisor, meter, |a, b| a / b)
    }

    /// The quotient rounded down, and the remainder. `operation` names the command for an error.
    pub fn div_mod(
        &self,
        divisor: &Self,
        operation: &str,
        meter: &mut Meter,
    ) -> Result<(Self, Self)> {
        divisor.check_divisor(operation)?;
        if let (Self::Int(a), Self::Int(b)) = (self, divisor) {
            let (quotient, remainder) = a.div_mod_floor(b, meter)?;
            return Ok((Self::Int(quotient), Self::Int(remainder)));
        }
        let quotient = self.div(divisor, meter)?.round_with(RBig::floor, meter)?;
        let remainder = self.sub(&quotient.mul(divisor, meter)?, meter)?;
        Ok((quotient, remainder))
    }

    fn check_divisor(&self, operation: &str) -> Result<()> {
        let zero = match self {
            Self::Int(int) => int.is_zero(),
            _ => self.denoised().is_zero(),
        };
        if zero {
            return Err(undefined(operation, "division by zero"));
        }
        Ok(())
    }

    /// This to a whole power. The result is exact if `self` is.
    pub fn pow_int(&self, exponent: &Int, meter: &mut Meter) -> Result<Self> {
        if let (Self::Int(base), false) = (self, exponent.is_negative()) {
            return base.pow(exponent, meter).map(Self::Int);
        }
        if exponent.is_negative() {
            self.check_divisor("^")?;
        }
        if !self.is_exact() {
            return self.pow(&Self::Int(exponent.clone()), meter);
        }
        whole_power(&self.ratio(), exponent, meter).map(Self::exact)
    }

    /// The integer that `round` makes of this. It is marked inexact if `self` is.
    pub fn round_with(&self, round: fn(&RBig) -> IBig, meter: &mut Meter) -> Result<Self> {
        if let Self::Int(_) = self {
            return Ok(self.clone());
        }
        pay_quadratic(meter, self.words(), self.words())?;
        let whole = round(&self.settled());
        Ok(match self {
            Self::Inexact(_) => Self::Inexact(whole.into()),
            _ => Self::Int(whole.into()),
        })
    }

    /// This cut toward zero.
    pub fn truncated(&self, meter: &mut Meter) -> Result<Int> {
        if let Self::Int(int) = self {
            return Ok(int.clone());
        }
        pay_quadratic(meter, self.words(), self.words())?;
        Ok(self.settled().trunc().into())
    }

    fn combine(
        &self,
        other: &Self,
        meter: &mut Meter,
        operation: fn(&RBig, &RBig) -> RBig,
    ) -> Result<Self> {
        pay_quadratic(meter, self.words(), other.words())?;
        let result = operation(&self.ratio(), &other.ratio());
        Ok(if self.is_exact() && other.is_exact() {
            Self::exact(result)
        } else {
            Self::inexact(result)
        })
    }
}

/// `base`, which is not zero if `exponent` is negative, to that power.
fn whole_power(base: &RBig, exponent: &Int, meter: &mut Meter) -> Result<RBig> {
    let mut raise = |part: IBig| Int::from(part).pow(&exponent.abs(), meter);
    let mut top = raise(base.numerator().clone())?;
    let mut bottom = raise(base.denominator().clone().into())?;
    if exponent.is_negative() {
        (top, bottom) = (bottom, top);
    }
    pay_quadratic(meter, top.words(), bottom.words())?;
    Ok(RBig::from_parts_signed(top.to_big(), bottom.to_big()))
}

/// The binary logarithm of the absolute value, give or take one.
fn magnitude(ratio: &RBig) -> isize {
    ratio.numerator().bit_len() as isize - ratio.denominator().bit_len() as isize
}

/// The nearest multiple of two to the power of minus `places`.
fn rounded(ratio: &RBig, places: usize) -> RBig {
    let unit = UBig::ONE << places;
    RBig::from_parts(scaled(ratio, &unit), unit)
}

/// The integer nearest to `ratio` times `factor`, with halves away from zero.
fn scaled(ratio: &RBig, factor: &UBig) -> IBig {
    let denominator = IBig::from(ratio.denominator().clone());
    let half = &denominator * ratio.numerator().signum();
    (ratio.numerator() * factor * 2 + half) / (denominator * 2)
}
