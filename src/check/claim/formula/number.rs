//! The arithmetic of formulas. `None` is a result that mathematics does not define, that does not
//! fit, or that rounding could tip either way.

use std::cmp::Ordering;

use crate::interpreter::{Division, Value};

/// Floats this close, relative to their size or absolutely, are the same.
const TOLERANCE: f64 = 1e-9;

/// An operation converts both sides to whichever of their variants is listed later. A result is
/// never converted back to an earlier one.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Int(i128),
    Ratio(i128, i128),
    Float(f64),
}

use Number::{Float, Int, Ratio};

impl Number {
    pub fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Int(int) => Int(*int),
            Value::BigInt(digits) => Float(digits.parse().ok()?),
            Value::Ratio(numerator, denominator) => Ratio(*numerator, *denominator),
            Value::Float(float) => Float(*float),
            Value::Tagged(_, content) if matches!(**content, Value::Float(_)) => Self::of(content)?,
            _ => return None,
        })
    }

    pub fn ratio(numerator: i128, denominator: i128) -> Option<Self> {
        let common = gcd(numerator, denominator)?.checked_mul(denominator.signum())?;
        Some(Ratio(numerator.checked_div(common)?, denominator / common))
    }

    pub fn fraction(self) -> Option<(i128, i128)> {
        match self {
            Int(int) => Some((int, 1)),
            Ratio(numerator, denominator) => Some((numerator, denominator)),
            Float(_) => None,
        }
    }

    pub fn float(self) -> f64 {
        match self {
            Int(int) => int as f64,
            Ratio(numerator, denominator) => numerator as f64 / denominator as f64,
            Float(float) => float,
        }
    }

    pub fn add(self, other: Self) -> Option<Self> {
        let exact = |(a, b): (i128, i128), (c, d): (i128, i128)| {
            let numerator = a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?;
            Self::ratio(numerator, b.checked_mul(d)?)
        };
        self.combine(other, exact, |x, y| x + y)
    }

    pub fn subtract(self, other: Self) -> Option<Self> {
        self.add(other.negate()?)
    }

    pub fn negate(self) -> Option<Self> {
        self.multiply(Int(-1))
    }

    pub fn multiply(self, other: Self) -> Option<Self> {
        let exact = |(a, b): (i128, i128), (c, d): (i128, i128)| {
            Self::ratio(a.checked_mul(c)?, b.checked_mul(d)?)
        };
        self.combine(other, exact, |x, y| x * y)
    }

    /// The quotient, not rounded.
    pub fn divide(self, other: Self) -> Option<Self> {
        match (self.fraction(), other.fraction()) {
            (Some((a, b)), Some((c, d))) => Self::ratio(a.checked_mul(d)?, b.checked_mul(c)?),
            _ => finite(self.float() / other.float()),
        }
    }

    /// `/` as a language with this convention has it.
    pub fn quotient(self, other: Self, division: Division) -> Option<Self> {
        let exact = self.divide(other)?;
        match (self, other, division) {
            (_, _, Division::Exact) => Some(exact),
            (Int(_), Int(_), Division::Truncated) => exact.truncate(),
            (Int(_), Int(_), _) => exact.floor(),
            _ => Some(exact),
        }
    }

    pub fn remainder(self, other: Self, division: Division) -> Option<Self> {
        let divisor = match division {
            Division::FlooredNonNegative => other.abs()?,
            _ => other,
        };
        let quotient = self.divide(divisor)?;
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
        self.subtract(times?.multiply(divisor)?)
    }

    pub fn power(self, exponent: Self) -> Option<Self> {
        let (base, power) = (self.float(), exponent.float());
        match (self.fraction(), exponent) {
            _ if base == 0.0 && power <= 0.0 => None,
            (Some((numerator, denominator)), Int(times)) => {
                let raised = |it: i128| it.checked_pow(times.unsigned_abs().try_into().ok()?);
                let (numerator, denominator) = (raised(numerator)?, raised(denominator)?);
                match self {
                    _ if times < 0 => Self::ratio(denominator, numerator),
                    Int(_) => Some(Int(numerator)),
                    _ => Some(Ratio(numerator, denominator)),
                }
            }
            // A fractional power has a value here only if neither base nor exponent is negative.
            (_, Ratio(..)) if base < 0.0 || power < 0.0 => None,
            _ => finite(base.powf(power)),
        }
    }

    pub fn abs(self) -> Option<Self> {
        if self.float() < 0.0 {
            self.negate()
        } else {
            Some(self)
        }
    }

    pub fn floor(self) -> Option<Self> {
        if let Some((numerator, denominator)) = self.fraction() {
            return numerator.checked_div_euclid(denominator).map(Int);
        }
        let float = self.float();
        let is_doubtful = float != float.round() && is_close(float, float.round());
        (!is_doubtful && float.abs() < 1e30).then(|| Int(float.floor() as i128))
    }

    pub fn ceiling(self) -> Option<Self> {
        self.negate()?.floor()?.negate()
    }

    pub fn truncate(self) -> Option<Self> {
        if self.float() < 0.0 {
            self.ceiling()
        } else {
            self.floor()
        }
    }

    /// Languages break ties in four ways, so a tie has no value here.
    pub fn round(self) -> Option<Self> {
        let raised = self.add(Ratio(1, 2))?;
        raised.floor().filter(|nearest| !nearest.equals(raised))
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self.fraction(), other.fraction()) {
            (Some((a, b)), Some((c, d))) => Some(a.checked_mul(d)?.cmp(&c.checked_mul(b)?)),
            _ => self.float().partial_cmp(&other.float()),
        }
    }

    pub fn equals(self, other: Self) -> bool {
        match (self.fraction(), other.fraction()) {
            (Some(one), Some(another)) => one == another,
            _ => is_close(self.float(), other.float()),
        }
    }

    fn combine(
        self,
        other: Self,
        exact: impl Fn((i128, i128), (i128, i128)) -> Option<Self>,
        inexact: impl Fn(f64, f64) -> f64,
    ) -> Option<Self> {
        match (self, other, self.fraction().zip(other.fraction())) {
            (Int(_), Int(_), Some((one, another))) => exact(one, another)?.floor(),
            (_, _, Some((one, another))) => exact(one, another),
            _ => Some(Float(inexact(self.float(), other.float()))),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Int(int) => Self::Int(int),
            Ratio(numerator, denominator) => Self::Ratio(numerator, denominator),
            Float(float) => Self::Float(float),
        }
    }
}

pub fn finite(float: f64) -> Option<Number> {
    float.is_finite().then_some(Float(float))
}

pub fn gcd(a: i128, b: i128) -> Option<i128> {
    let (mut a, mut b) = (a.checked_abs()?, b.checked_abs()?);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    Some(a)
}

fn is_close(a: f64, b: f64) -> bool {
    if !(a.is_finite() && b.is_finite()) {
        return a == b || a.is_nan() && b.is_nan();
    }
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()).max(1.0)
}
