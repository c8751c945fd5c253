//! Arithmetic on integers, fractions and floats. Operands widen in that order; nothing narrows.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu::base::{BitTest, RemEuclid};
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::value::Value;
use crate::runtime::int::{pay_linear, pay_product, pay_quadratic};
use crate::runtime::{Fault, Int, Meter, Result};

/// Two numbers in the wider of their types.
enum Widened<'a> {
    Ints(&'a Int, &'a Int),
    Fracs(Cow<'a, RBig>, Cow<'a, RBig>),
    Floats(f64, f64),
}

#[inline]
fn widen<'a>(a: &'a Value, b: &'a Value, meter: &mut Meter) -> Result<Widened<'a>> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Ok(Widened::Ints(a, b)),
        _ => widen_mixed(a, b, meter),
    }
}

fn widen_mixed<'a>(a: &'a Value, b: &'a Value, meter: &mut Meter) -> Result<Widened<'a>> {
    if matches!(a, Value::Float(_)) || matches!(b, Value::Float(_)) {
        pay_reading(a, meter)?;
        pay_reading(b, meter)?;
        return Ok(Widened::Floats(to_float(a)?, to_float(b)?));
    }
    let (a, b) = (exact(a)?, exact(b)?);
    pay_quadratic(meter, words(&a), words(&b))?;
    Ok(Widened::Fracs(a, b))
}

/// Pays for one pass over a large number, such as copying it or rounding it to a float.
#[inline]
pub fn pay_reading(value: &Value, meter: &mut Meter) -> Result<()> {
    match value {
        Value::Int(big @ Int::Big(_)) => pay_linear(meter, big.words(), 0),
        Value::Frac(frac) => pay_linear(meter, words(frac), 0),
        _ => Ok(()),
    }
}

macro_rules! operation {
    ($name:ident, $operator:tt) => {
        #[inline]
        pub fn $name(a: &Value, b: &Value, meter: &mut Meter) -> Result<Value> {
            Ok(match widen(a, b, meter)? {
                Widened::Ints(a, b) => a.$name(b, meter)?.into(),
                Widened::Fracs(a, b) => (&*a $operator &*b).into(),
                Widened::Floats(a, b) => (a $operator b).into(),
            })
        }
    };
}

operation!(add, +);
operation!(sub, -);
operation!(mul, *);

/// Rounds down for two integers. An exact zero as divisor gives an infinity.
#[inline]
pub fn div(a: &Value, b: &Value, meter: &mut Meter) -> Result<Value> {
    Ok(match widen(a, b, meter)? {
        Widened::Floats(a, b) => (a / b).into(),
        _ if !b.is_truthy() => f64::INFINITY.copysign(sign(a) as f64).into(),
        Widened::Ints(a, b) => a.div_mod_floor(b, meter)?.0.into(),
        Widened::Fracs(a, b) => (&*a / &*b).into(),
    })
}

/// The remainder that is never negative, or `a` if `b` is zero.
#[inline]
pub fn modulo(a: &Value, b: &Value, meter: &mut Meter) -> Result<Value> {
    Ok(match widen(a, b, meter)? {
        _ if !b.is_truthy() => a.clone(),
        Widened::Ints(a, b) => a.div_mod_floor(&b.abs(), meter)?.1.into(),
        Widened::Fracs(a, b) => (&*a).rem_euclid(&*b).into(),
        Widened::Floats(a, b) => a.rem_euclid(b).into(),
    })
}

/// Exact if the base is exact and the exponent an integer; otherwise a float.
pub fn pow(base: &Value, exponent: &Value, meter: &mut Meter) -> Result<Value> {
    match (base, exponent) {
        (Value::Int(base), Value::Int(exponent)) if !exponent.is_negative() => {
            Ok(base.pow(exponent, meter)?.into())
        }
        (Value::Int(_) | Value::Frac(_), Value::Int(exponent)) => {
            let (numerator, denominator) = parts(&*exact(base)?);
            let over = numerator.pow(&exponent.abs(), meter)?;
            let under = denominator.pow(&exponent.abs(), meter)?;
            if exponent.is_negative() {
                fraction(&under, &over, meter)
            } else {
                fraction(&over, &under, meter)
            }
        }
        _ => Ok(to_float(base)?.powf(to_float(exponent)?).into()),
    }
}

/// `None` if either is NaN.
#[inline]
pub fn compare(a: &Value, b: &Value, meter: &mut Meter) -> Result<Option<Ordering>> {
    Ok(match widen(a, b, meter)? {
        Widened::Ints(a, b) => {
            meter.charge(a.words().min(b.words()) / 8)?;
            Some(a.cmp(b))
        }
        Widened::Fracs(a, b) => Some(a.cmp(&b)),
        Widened::Floats(a, b) => a.partial_cmp(&b),
    })
}

pub fn negate(number: &Value, meter: &mut Meter) -> Result<Value> {
    mul(number, &Value::small(-1), meter)
}

pub fn abs(number: &Value, meter: &mut Meter) -> Result<Value> {
    match sign(number) {
        -1 => negate(number, meter),
        _ => Ok(number.clone()),
    }
}

/// -1, 0 or 1.
pub fn sign(number: &Value) -> i64 {
    let negative = match number {
        Value::Int(int) => int.is_negative(),
        Value::Frac(frac) => *frac.numerator() < IBig::ZERO,
        Value::Float(float) => *float < 0.0,
        Value::Arr(_) | Value::Block(_) => false,
    };
    if negative {
        -1
    } else {
        number.is_truthy().into()
    }
}

pub fn floor(number: &Value, meter: &mut Meter) -> Result<Int> {
    match number {
        Value::Int(int) => Ok(int.clone()),
        Value::Frac(frac) => {
            pay_product(meter, words(frac), words(frac))?;
            Ok(frac.floor().into())
        }
        other => Int::from_f64(to_float(other)?.floor())
            .ok_or_else(|| Fault::new("an infinity or NaN has no integer part")),
    }
}

pub fn fraction(numerator: &Int, denominator: &Int, meter: &mut Meter) -> Result<Value> {
    if denominator.is_zero() {
        return Err(Fault::new("a fraction cannot have the denominator zero"));
    }
    pay_quadratic(meter, numerator.words(), denominator.words())?;
    Ok(RBig::from_parts_signed(numerator.to_big(), denominator.to_big()).into())
}

/// The numerator and the denominator.
pub fn parts(frac: &RBig) -> (Int, Int) {
    let denominator = IBig::from(frac.denominator().clone());
    (frac.numerator().clone().into(), denominator.into())
}

pub fn write_fraction(frac: &RBig, text: &mut String, meter: &mut Meter) -> Result<()> {
    let (numerator, denominator) = parts(frac);
    numerator.write(text, meter)?;
    text.push('/');
    denominator.write(text, meter)
}

pub fn to_float(number: &Value) -> Result<f64> {
    match number {
        Value::Int(int) => Ok(int.to_f64()),
        Value::Frac(frac) => Ok(frac.to_f64().value()),
        Value::Float(float) => Ok(*float),
        other => Err(other.is_not("a number")),
    }
}

/// The very same number as a fraction.
pub fn exact(number: &Value) -> Result<Cow<'_, RBig>> {
    match number {
        Value::Int(int) => Ok(Cow::Owned(int.to_big().into())),
        Value::Frac(frac) => Ok(Cow::Borrowed(frac)),
        other => RBig::try_from(to_float(other)?)
            .map(Cow::Owned)
            .map_err(|_| Fault::new("an infinity or NaN is no fraction")),
    }
}

/// The size in 64-bit words, which work on a fraction is priced by.
pub fn words(frac: &RBig) -> usize {
    (frac.numerator().bit_len() + frac.denominator().bit_len()) / 64 + 4
}

/// A count or a length: 0 for a negative number, and past every limit for a huge one.
#[inline]
pub fn count(int: &Int) -> usize {
    usize::try_from(int.saturated().max(0)).unwrap_or(usize::MAX)
}

/// The [`count`] that a number stands for, whatever its sign.
#[inline]
pub fn magnitude(int: &Int) -> usize {
    usize::try_from(int.saturated().unsigned_abs()).unwrap_or(usize::MAX)
}

/// The place of `index` in a ring of `length` elements, which must not be 0.
#[inline]
pub fn wrapped(index: &Int, length: usize, meter: &mut Meter) -> Result<usize> {
    Ok(count(&index.div_mod_floor(&length.into(), meter)?.1))
}
