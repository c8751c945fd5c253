//! Integers of any size, with those that fit a machine word unboxed.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use dashu::base::{Abs, BitTest, DivRem, Gcd, Signed, SquareRoot, UnsignedAbs};
use dashu::integer::IBig;

use super::{Fault, Meter, Result};
use crate::interpreter::Value;

/// `Big` never holds a value that fits `Small`, so equality and hashing can be derived.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Big(Rc<IBig>),
}

/// Defines an operation with an inlined path for small operands and a metered one for the rest.
macro_rules! operation {
    ($name:ident, $small:expr, $operator:tt, $price:ident) => {
        #[inline]
        pub fn $name(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
            if let (Self::Small(a), Self::Small(b)) = (self, other)
                && let Some(result) = $small(*a, *b)
            {
                return Ok(Self::Small(result));
            }
            self.big_operation(other, meter, $price, |a, b| a $operator b)
        }
    };
}

impl Int {
    pub const ZERO: Self = Self::Small(0);
    pub const ONE: Self = Self::Small(1);

    operation!(add, i64::checked_add, +, pay_linear);
    operation!(sub, i64::checked_sub, -, pay_linear);
    operation!(mul, i64::checked_mul, *, pay_product);
    operation!(and, |a, b| Some(a & b), &, pay_linear);
    operation!(or, |a, b| Some(a | b), |, pay_linear);
    operation!(xor, |a, b| Some(a ^ b), ^, pay_linear);

    /// Reads an optional sign and ASCII digits in `radix`; `None` for anything else.
    pub fn parse(text: &str, radix: u32) -> Option<Self> {
        if let Ok(small) = i64::from_str_radix(text, radix) {
            return Some(Self::Small(small));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let well_formed = digits.chars().all(|digit| digit.is_digit(radix));
        let big = well_formed.then(|| IBig::from_str_radix(text, radix).ok())?;
        big.map(Self::from)
    }

    /// The integer part of a finite float.
    pub fn from_f64(float: f64) -> Option<Self> {
        let whole = float.trunc();
        if whole.abs() < i64::MAX as f64 {
            return Some(Self::Small(whole as i64));
        }
        IBig::try_from(whole).ok().map(Self::from)
    }

    #[inline]
    pub fn small(&self) -> Option<i64> {
        match self {
            Self::Small(small) => Some(*small),
            Self::Big(_) => None,
        }
    }

    /// The nearest `i64`: right for counts and indexes, which a limit or a length bounds anyway.
    #[inline]
    pub fn saturated(&self) -> i64 {
        match self {
            Self::Small(small) => *small,
            Self::Big(big) if big.is_negative() => i64::MIN,
            Self::Big(_) => i64::MAX,
        }
    }

    /// The nearest float, which may be infinite.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Small(small) => *small as f64,
            Self::Big(big) => big.to_f64().value(),
        }
    }

    pub fn to_big(&self) -> IBig {
        self.with_big(IBig::clone)
    }

    /// Lends the value as an `IBig`, without copying a large one.
    #[inline]
    pub fn with_big<T>(&self, body: impl FnOnce(&IBig) -> T) -> T {
        match self {
            Self::Small(small) => body(&IBig::from(*small)),
            Self::Big(big) => body(big),
        }
    }

    pub fn neutral(&self) -> Value {
        let narrow = self.with_big(|big| i128::try_from(big).ok());
        narrow.map_or_else(|| Value::BigInt(self.to_string()), Value::Int)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.saturated() < 0
    }

    /// The number of bits in the magnitude.
    pub fn bits(&self) -> usize {
        match self {
            Self::Small(small) => (64 - small.unsigned_abs().leading_zeros()) as usize,
            Self::Big(big) => big.bit_len(),
        }
    }

    /// The size in 64-bit words: what work on this value is priced by.
    pub fn words(&self) -> usize {
        self.bits() / 64 + 1
    }

    pub fn neg(&self) -> Self {
        match self.small().and_then(i64::checked_neg) {
            Some(small) => Self::Small(small),
            None => self.with_big(|big| -big).into(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() {
            self.with_big(|big| big.abs()).into()
        } else {
            self.clone()
        }
    }

    /// The quotient rounded down, and the remainder with the divisor's sign.
    #[inline]
    pub fn div_mod_floor(&self, divisor: &Self, meter: &mut Meter) -> Result<(Self, Self)> {
        if let (&Self::Small(a), &Self::Small(b)) = (self, divisor)
            && let Some(quotient) = a.checked_div(b)
        {
            let remainder = a % b;
            return Ok(if remainder != 0 && (remainder < 0) != (b < 0) {
                (Self::Small(quotient - 1), Self::Small(remainder + b))
            } else {
                (Self::Small(quotient), Self::Small(remainder))
            });
        }
        self.big_div_mod_floor(divisor, meter)
    }

    #[inline(never)]
    fn big_div_mod_floor(&self, divisor: &Self, meter: &mut Meter) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(Fault::division_by_zero());
        }
        pay_product(meter, self.words(), divisor.words())?;
        Ok(divisor.with_big(|b| {
            let (quotient, remainder) = self.with_big(|a| a.div_rem(b));
            if !remainder.is_zero() && remainder.is_negative() != b.is_negative() {
                ((quotient - IBig::ONE).into(), (remainder + b).into())
            } else {
                (quotient.into(), remainder.into())
            }
        }))
    }

    /// This to a power that is not negative. A result over the limits is refused before it is
    /// computed.
    pub fn pow(&self, exponent: &Self, meter: &mut Meter) -> Result<Self> {
        debug_assert!(!exponent.is_negative());
        if let Self::Small(base @ -1..=1) = *self {
            let odd = exponent.with_big(|big| big.bit(0));
            return Ok(Self::Small(match (exponent.is_zero(), odd) {
                (true, _) => 1,
                (false, true) => base,
                (false, false) => base * base,
            }));
        }
        let exponent = usize::try_from(exponent.saturated()).unwrap_or(usize::MAX);
        if let (Some(base), Ok(exponent)) = (self.small(), u32::try_from(exponent))
            && let Some(small) = base.checked_pow(exponent)
        {
            return Ok(Self::Small(small));
        }
        let half = self.bits().saturating_mul(exponent) / 128 + 1;
        pay_product(meter, half, half)?;
        Ok(self.with_big(|base| base.pow(exponent)).into())
    }

    pub fn shl(&self, bits: usize, meter: &mut Meter) -> Result<Self> {
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        pay_linear(meter, self.words() + bits / 64, 0)?;
        Ok(self.with_big(|big| big << bits).into())
    }

    /// Shifts right, rounding down.
    pub fn shr(&self, bits: usize, meter: &mut Meter) -> Result<Self> {
        pay_linear(meter, self.words(), 0)?;
        Ok(match self {
            Self::Small(small) => Self::Small(small >> bits.min(63)),
            Self::Big(big) => (&**big >> bits).into(),
        })
    }

    /// The greatest common divisor, never negative; 0 for two zeros.
    pub fn gcd(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        if self.is_zero() && other.is_zero() {
            return Ok(Self::ZERO);
        }
        self.big_operation(other, meter, pay_quadratic, |a, b| a.gcd(b).into())
    }

    /// The square root of the magnitude, rounded down.
    pub fn isqrt(&self, meter: &mut Meter) -> Result<Self> {
        pay_product(meter, self.words(), self.words())?;
        Ok(IBig::from(self.with_big(|big| big.unsigned_abs().sqrt())).into())
    }

    /// Appends the decimal digits, paying for the conversion.
    pub fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        meter.grow::<u8>(text.len(), self.words() * 20)?;
        match self {
            Self::Small(small) => text.push_str(itoa::Buffer::new().format(*small)),
            Self::Big(big) => {
                pay_product(meter, self.words(), self.words())?;
                text.push_str(&big.to_string());
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn big_operation(
        &self,
        other: &Self,
        meter: &mut Meter,
        pay: fn(&mut Meter, usize, usize) -> Result<()>,
        operation: fn(&IBig, &IBig) -> IBig,
    ) -> Result<Self> {
        pay(meter, self.words(), other.words())?;
        Ok(self
            .with_big(|a| other.with_big(|b| operation(a, b)))
            .into())
    }
}

/// Pays for one pass over numbers of `a` and `b` words.
pub fn pay_linear(meter: &mut Meter, a: usize, b: usize) -> Result<()> {
    meter.allocate::<u64>(a.max(b))
}

/// Pays for multiplying or dividing numbers of `a` and `b` words, which takes about n^1.5.
pub fn pay_product(meter: &mut Meter, a: usize, b: usize) -> Result<()> {
    meter.allocate::<u64>(a.saturating_add(b))?;
    meter.charge(a.max(b).saturating_mul(a.min(b).isqrt()))
}

/// Pays for a greatest common divisor, as in arithmetic on fractions of `a` and `b` words.
pub fn pay_quadratic(meter: &mut Meter, a: usize, b: usize) -> Result<()> {
    meter.allocate::<u64>(a.saturating_add(b))?;
    meter.charge(a.saturating_mul(b) / 8)
}

impl From<IBig> for Int {
    fn from(big: IBig) -> Self {
        i64::try_from(&big).map_or_else(|_| Self::Big(Rc::new(big)), Self::Small)
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(small: i64) -> Self {
        Self::Small(small)
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(count: u64) -> Self {
        i64::try_from(count).map_or_else(|_| IBig::from(count).into(), Self::Small)
    }
}

impl From<usize> for Int {
    #[inline]
    fn from(count: usize) -> Self {
        (count as u64).into()
    }
}

impl From<bool> for Int {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Small(truth.into())
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.with_big(|a| other.with_big(|b| a.cmp(b))),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(formatter),
            Self::Big(big) => big.fmt(formatter),
        }
    }
}
