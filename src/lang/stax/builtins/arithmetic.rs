//! Arithmetic on all three types of number.

use std::f64::consts::E;

use dashu::base::{Abs, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::{RBig, Relaxed};
use libm::{cos, log, sin, tan};

use crate::lang::stax::array::Array;
use crate::lang::stax::compare::order;
use crate::lang::stax::number::{
    self, abs, add, div, exact, floor, fraction, modulo, mul, negate, parts, pow, sub, to_float,
};
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::int::pay_product;
use crate::runtime::{Fault, Int, Meter, Result};

const ONE: &Value = &Value::ONE;
const TWO: &Value = &Value::small(2);
const TEN: &Value = &Value::small(10);

/// The most decimal places that `j` writes.
const MAX_PLACES: i64 = 100;
/// From here up, `j` writes a number with an exponent.
const FIXED_BOUND: f64 = 1e21;
/// `|j` may be off by one part in two to this power.
const RATIONAL_PRECISION: usize = 50;

overloads! { |machine, meter, rest|
    "A" () => TEN.clone();
    "U" () => Value::small(-1);
    "+" (a: num, b: num) => add(&a, &b, meter)?;
    "-" (a: num, b: num) => sub(&a, &b, meter)?;
    "*" (a: num, b: num) => mul(&a, &b, meter)?;
    "/" (a: num, b: num) => div(&a, &b, meter)?;
    "%" (a: num, b: num) => modulo(&a, &b, meter)?;
    "|%" (a: num, b: num) => (floor(&div(&a, &b, meter)?, meter)?, modulo(&a, &b, meter)?);
    ":_" (a: num, b: num) => to_float(&a)? / to_float(&b)?;
    ":-" (a: num, b: num) => abs(&sub(&a, &b, meter)?, meter)?;
    "v" (a: num) => sub(&a, ONE, meter)?;
    "^" (a: num) => add(&a, ONE, meter)?;
    "h" (a: int) => a.shr(1, meter)?;
    "h" (a: num) => div(&a, TWO, meter)?;
    "H" (a: num) => mul(&a, TWO, meter)?;
    "N" (a: num) => negate(&a, meter)?;
    "|a" (a: num) => abs(&a, meter)?;
    ":+" (a: num) => number::sign(&a);

    "t" (a: num, b: num) => lesser(a, b, meter)?;
    "T" (a: num, b: num) => greater(a, b, meter)?;
    "|m" (a: num, b: num) => lesser(a, b, meter)?;
    "|M" (a: num, b: num) => greater(a, b, meter)?;
    ":b" (a: num, low: int, high: int) => is_between(&a, low, high, meter)?;
    ":c" (a: num, low: int, high: int) => clamp(a, low, high, meter)?;

    "@" (a: frac) => floor(&Value::Frac(a), meter)?;
    "@" (a: float) => floor(&a.into(), meter)?;
    "e" (a: frac) => ceiling(&Value::Frac(a), meter)?;
    "e" (a: float) => ceiling(&a.into(), meter)?;
    "j" (a: frac) => round(&Value::Frac(a), meter)?;
    "j" (a: float) => round(&a.into(), meter)?;
    "j" (a: num, places: int) => fixed_point(to_float(&a)?, &places, meter)?;
    "D" (a: num) => modulo(&a, ONE, meter)?;
    "B" (a: frac) => whole_and_part(&Value::Frac(a), meter)?;

    "u" (a: int) => fraction(&Int::ONE, &a, meter)?;
    "u" (a: frac) => pow(&Value::Frac(a), &Value::small(-1), meter)?;
    "u" (a: float) => a.recip();
    "r" (a: frac) => parts(&a).0;
    "R" (a: frac) => parts(&a).1;
    "E" (a: frac) => parts(&a);
    "l" (a: frac) => Array::collect(<[Int; 2]>::from(parts(&a)), meter)?;
    "|j" (a: num) => rationalize(&a)?;
    ":#" (a: num) => to_float(&a)?;

    "#" (a: num, b: num) => pow(&a, &b, meter)?;
    "|*" (a: num, b: num) => pow(&a, &b, meter)?;
    "J" (a: num) => mul(&a, &a, meter)?;
    ":J" (a: num, b: num) => [mul(&a, &a, meter)?, mul(&b, &b, meter)?];
    "|2" (a: num) => pow(TWO, &a, meter)?;
    "|A" (a: num) => pow(TEN, &a, meter)?;
    ":e" (a: num) => E.powf(to_float(&a)?);
    "|q" (a: num) => floor(&abs(&a, meter)?, meter)?.isqrt(meter)?;
    "|Q" (a: num) => to_float(&a)?.abs().sqrt();
    "|L" (a: num, base: num) => logarithm(&a, &base, meter)?;
    ":2" (a: num) => floor(&logarithm(&a, TWO, meter)?.into(), meter)?;
    ":A" (a: num) => floor(&logarithm(&a, TEN, meter)?.into(), meter)?;
    // `libm` descends from fdlibm, as JavaScript's functions do, so the last digits agree.
    "|7" (a: num) => cos(to_float(&a)?);
    "|8" (a: num) => sin(to_float(&a)?);
    "|9" (a: num) => tan(to_float(&a)?);
}

fn lesser(a: Value, b: Value, meter: &mut Meter) -> Result<Value> {
    Ok(if order(&a, &b, meter)?.is_lt() { a } else { b })
}

pub(super) fn greater(a: Value, b: Value, meter: &mut Meter) -> Result<Value> {
    Ok(if order(&a, &b, meter)?.is_gt() { a } else { b })
}

fn is_between(number: &Value, low: Int, high: Int, meter: &mut Meter) -> Result<bool> {
    Ok(order(number, &low.into(), meter)?.is_ge() && order(number, &high.into(), meter)?.is_lt())
}

fn clamp(number: Value, low: Int, high: Int, meter: &mut Meter) -> Result<Value> {
    let capped = lesser(number.clone(), high.into(), meter)?;
    let clamped = greater(capped, low.into(), meter)?;
    match number {
        Value::Float(_) => Ok(to_float(&clamped)?.into()),
        _ => Ok(clamped),
    }
}

fn ceiling(number: &Value, meter: &mut Meter) -> Result<Int> {
    Ok(floor(&negate(number, meter)?, meter)?.neg())
}

fn round(number: &Value, meter: &mut Meter) -> Result<Int> {
    let half = fraction(&Int::ONE, &Int::Small(2), meter)?;
    floor(&add(number, &half, meter)?, meter)
}

fn whole_and_part(number: &Value, meter: &mut Meter) -> Result<(Int, Value)> {
    Ok((floor(number, meter)?, modulo(number, ONE, meter)?))
}

/// Rounds the float's exact binary value, with ties away from zero.
fn fixed_point(float: f64, places: &Int, meter: &mut Meter) -> Result<Array> {
    if !(0..=MAX_PLACES).contains(&places.saturated()) {
        let message = format!("the number of places must be 0 to {MAX_PLACES}");
        return Err(Fault::new(message));
    }
    let (places, mut text) = (number::count(places), String::new());
    if float.abs() < FIXED_BOUND {
        let scaled = &*exact(&float.abs().into())? * UBig::from(10_u8).pow(places);
        let sign = if float < 0.0 { "-" } else { "" };
        text = format!("{sign}{:0>1$}", scaled.round().to_string(), places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
    } else {
        text::write_long(&float.into(), &mut text, meter)?;
    }
    Array::of_text(&text, meter)
}

fn rationalize(number: &Value) -> Result<RBig> {
    let frac = exact(number)?.into_owned();
    if !matches!(number, Value::Float(_)) || frac.is_zero() {
        return Ok(frac);
    }
    let slack = frac.clone().abs() / (UBig::ONE << RATIONAL_PRECISION);
    Ok(RBig::simplest_in(&frac - &slack, &frac + &slack))
}

fn logarithm(number: &Value, base: &Value, meter: &mut Meter) -> Result<f64> {
    let (Value::Int(number), Value::Int(base)) = (number, base) else {
        return Ok(log(to_float(number)?) / log(to_float(base)?));
    };
    if number.is_zero() {
        return Ok(f64::NEG_INFINITY);
    }
    if *base <= Int::ONE {
        return Ok(f64::INFINITY);
    }
    // Measured from the next power of the base, so that a power's logarithm is exact.
    pay_product(meter, 4 * number.words().max(base.words()), number.words())?;
    let size = number.with_big(|big| big.unsigned_abs());
    let radix = base.with_big(|big| big.unsigned_abs());
    let below = size.ilog(&radix);
    let power = radix.pow(below);
    if power == size {
        return Ok(below as f64);
    }
    let shortfall = Relaxed::from_parts(IBig::from(size), power * radix).to_f64();
    Ok((below + 1) as f64 + log(shortfall.value()) / log(base.to_f64()))
}
