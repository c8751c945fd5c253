//! Arithmetic on integers and floats together, which follows Python's.

use std::cmp::Ordering;

use super::value::Value;
use crate::runtime::{Fault, Int, Meter, Result, float};

/// A value that is a number.
#[derive(Clone, Copy, Debug)]
pub enum Number<'a> {
    Int(&'a Int),
    Float(f64),
}

impl Number<'_> {
    pub const ONE: Self = Self::Int(&Int::ONE);

    #[inline]
    pub fn plus(self, other: Self, meter: &mut Meter) -> Result<Value> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.add(b, meter).map(Value::Int),
            _ => Ok(Value::Float(self.to_float()? + other.to_float()?)),
        }
    }

    #[inline]
    pub fn minus(self, other: Self, meter: &mut Meter) -> Result<Value> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.sub(b, meter).map(Value::Int),
            _ => Ok(Value::Float(self.to_float()? - other.to_float()?)),
        }
    }

    #[inline]
    pub fn times(self, other: Self, meter: &mut Meter) -> Result<Value> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.mul(b, meter).map(Value::Int),
            _ => Ok(Value::Float(self.to_float()? * other.to_float()?)),
        }
    }

    /// Always a float.
    pub fn over(self, divisor: Self, meter: &mut Meter) -> Result<Value> {
        if divisor.is_zero() {
            return Err(Fault::division_by_zero());
        }
        Ok(Value::Float(match (self, divisor) {
            (Self::Int(a), Self::Int(b)) => finite(float::quotient(a, b, meter)?)?,
            _ => self.to_float()? / divisor.to_float()?,
        }))
    }

    /// The quotient rounded down, and the remainder with the divisor's sign.
    #[inline]
    pub fn div_mod(self, divisor: Self, meter: &mut Meter) -> Result<(Value, Value)> {
        if let (Self::Int(a), Self::Int(b)) = (self, divisor) {
            let (quotient, remainder) = a.div_mod_floor(b, meter)?;
            return Ok((Value::Int(quotient), Value::Int(remainder)));
        }
        if divisor.is_zero() {
            return Err(Fault::division_by_zero());
        }
        let (quotient, remainder) = float::div_mod_floor(self.to_float()?, divisor.to_float()?);
        Ok((Value::Float(quotient), Value::Float(remainder)))
    }

    pub fn power(self, exponent: Self, meter: &mut Meter) -> Result<Value> {
        if let (Self::Int(base), Self::Int(exponent)) = (self, exponent)
            && !exponent.is_negative()
        {
            return base.pow(exponent, meter).map(Value::Int);
        }
        let (base, exponent) = (self.to_float()?, exponent.to_float()?);
        let power = base.powf(exponent);
        if !(base.is_finite() && exponent.is_finite()) {
            Ok(Value::Float(power))
        } else if base == 0.0 && exponent < 0.0 {
            Err(Fault::new("zero has no negative powers"))
        } else if power.is_nan() {
            Err(Fault::new("the result is not a real number"))
        } else {
            finite(power).map(Value::Float)
        }
    }

    pub fn negated(self, meter: &mut Meter) -> Result<Value> {
        match self {
            Self::Int(int) => Int::ZERO.sub(int, meter).map(Value::Int),
            Self::Float(float) => Ok(Value::Float(-float)),
        }
    }

    /// The integer that `round` makes of a float; an integer stays as it is.
    pub fn rounded(self, round: fn(f64) -> f64) -> Result<Value> {
        let int = match self {
            Self::Int(int) => Some(int.clone()),
            Self::Float(float) => Int::from_f64(round(float)),
        };
        int.map(Value::Int)
            .ok_or_else(|| Fault::new("no integer is near it"))
    }

    /// Exact, even between an integer and a float.
    pub fn compare(self, other: Self, meter: &mut Meter) -> Result<Option<Ordering>> {
        Ok(match (self, other) {
            (Self::Int(a), Self::Int(b)) => {
                meter.charge(a.words().min(b.words()) / 2)?;
                Some(a.cmp(b))
            }
            (Self::Int(a), Self::Float(b)) => float::compare_int(a, b),
            (Self::Float(a), Self::Int(b)) => float::compare_int(b, a).map(Ordering::reverse),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(&b),
        })
    }

    fn is_zero(self) -> bool {
        match self {
            Self::Int(int) => int.is_zero(),
            Self::Float(float) => float == 0.0,
        }
    }

    fn to_float(self) -> Result<f64> {
        match self {
            Self::Int(int) => finite(int.to_f64()),
            Self::Float(float) => Ok(float),
        }
    }
}

/// `value` as a number, where a builtin finds it inside an operand.
pub fn required(value: &Value) -> Result<Number<'_>> {
    let wrong_type = || Fault::new(format!("{}s are not numbers", value.type_name()));
    value.as_number().ok_or_else(wrong_type)
}

fn finite(float: f64) -> Result<f64> {
    if float.is_finite() {
        Ok(float)
    } else {
        Err(Fault::new("too large for a float"))
    }
}

/// A float's written form.
pub fn six_decimals(float: f64) -> String {
    if float.is_finite() {
        format!("{float:.6}")
    } else {
        float::python_text(float)
    }
}

/// The size of a count or an index without its sign; one too large for memory stays too large.
#[inline]
pub fn magnitude(int: &Int) -> usize {
    usize::try_from(int.saturated().unsigned_abs()).unwrap_or(usize::MAX)
}
