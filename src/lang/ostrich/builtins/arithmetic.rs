//! Builtins on numbers.

use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::number::{self, Number};
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Int, Result};

#[inline]
pub fn add(machine: &mut Machine, a: Number, b: Number) -> Result<Value> {
    a.plus(b, &mut machine.host.meter)
}

#[inline]
pub fn subtract(machine: &mut Machine, a: Number, b: Number) -> Result<Value> {
    a.minus(b, &mut machine.host.meter)
}

#[inline]
pub fn multiply(machine: &mut Machine, a: Number, b: Number) -> Result<Value> {
    a.times(b, &mut machine.host.meter)
}

pub fn divide(machine: &mut Machine, a: Number, b: Number) -> Result<Value> {
    a.over(b, &mut machine.host.meter)
}

#[inline]
pub fn remainder(machine: &mut Machine, a: Number, b: Number) -> Result<Value> {
    let (quotient, remainder) = div_mod(machine, a, b)?;
    quotient.discard();
    Ok(remainder)
}

#[inline]
pub fn div_mod(machine: &mut Machine, a: Number, b: Number) -> Result<(Value, Value)> {
    a.div_mod(b, &mut machine.host.meter)
}

pub fn power(machine: &mut Machine, a: Number, b: Number) -> Result<Value> {
    a.power(b, &mut machine.host.meter)
}

#[inline]
pub fn increment(machine: &mut Machine, a: Number) -> Result<Value> {
    add(machine, a, Number::ONE)
}

#[inline]
pub fn decrement(machine: &mut Machine, a: Number) -> Result<Value> {
    subtract(machine, a, Number::ONE)
}

pub fn negate(machine: &mut Machine, a: Number) -> Result<Value> {
    a.negated(&mut machine.host.meter)
}

pub fn absolute(machine: &mut Machine, a: Number) -> Result<Value> {
    match a {
        Number::Int(int) if int.is_negative() => negate(machine, a),
        Number::Int(int) => Ok(Value::Int(int.clone())),
        Number::Float(float) => Ok(Value::Float(float.abs())),
    }
}

pub fn floor(_: &mut Machine, a: Number) -> Result<Value> {
    a.rounded(f64::floor)
}

pub fn ceiling(_: &mut Machine, a: Number) -> Result<Value> {
    a.rounded(f64::ceil)
}

pub fn and(machine: &mut Machine, a: &Int, b: &Int) -> Result<Value> {
    a.and(b, &mut machine.host.meter).map(Value::Int)
}

pub fn or(machine: &mut Machine, a: &Int, b: &Int) -> Result<Value> {
    a.or(b, &mut machine.host.meter).map(Value::Int)
}

pub fn xor(machine: &mut Machine, a: &Int, b: &Int) -> Result<Value> {
    a.xor(b, &mut machine.host.meter).map(Value::Int)
}

pub fn to_digits(machine: &mut Machine, a: &Int, base: &Int) -> Result<Value> {
    if a.is_negative() {
        return Err(Fault::new("a negative number has no digits"));
    }
    if base.saturated() < 2 {
        return Err(Fault::new("the base must be at least 2"));
    }
    let meter = &mut machine.host.meter;
    let mut digits = Value::reserve(a.bits().div_ceil(base.bits() - 1), meter)?;
    let mut rest = a.clone();
    while !rest.is_zero() {
        let (quotient, digit) = rest.div_mod_floor(base, meter)?;
        digits.push(Value::Int(digit));
        rest = quotient;
    }
    digits.reverse();
    Ok(Value::array(digits))
}

pub fn from_digits(machine: &mut Machine, digits: &[Value], base: Number) -> Result<Value> {
    let meter = &mut machine.host.meter;
    meter.charge(digits.len())?;
    digits.iter().try_fold(Value::from(0_i64), |sum, digit| {
        let shifted = number::required(&sum)?.times(base, meter)?;
        number::required(&shifted)?.plus(number::required(digit)?, meter)
    })
}
