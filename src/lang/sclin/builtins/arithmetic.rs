//! Arithmetic and rounding.

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::prelude::*;
use crate::lang::sclin::compare::doubles;
use crate::runtime::float::div_mod_floor;

pub const BUILTINS: &[Definition] = &[
    binary("+", [Each, Each], add).with_shortcut(Shortcut::Binary(IntOp::Add)),
    binary("-", [Each, Each], |m, operands| {
        operate(m, operands, IntOp::Subtract, |a, b| a - b, Num::sub)
    })
    .with_shortcut(Shortcut::Binary(IntOp::Subtract)),
    binary("*", [Each, Each], multiply).with_shortcut(Shortcut::Binary(IntOp::Multiply)),
    binary("/", [Each, Each], |m, operands| {
        operate(m, operands, IntOp::Divide, |a, b| a / b, Num::div)
    })
    .with_shortcut(Shortcut::Binary(IntOp::Divide)),
    binary("/~", [Each, Each], floor_divide).with_shortcut(Shortcut::Binary(IntOp::FloorDivide)),
    binary("%", [Each, Each], modulo).with_shortcut(Shortcut::Binary(IntOp::Modulo)),
    effect("/%", 2, |m| {
        let operands = m.operands();
        let quotient = vectorise(m, operands.clone(), [Each, Each], &floor_divide)?;
        let remainder = vectorise(m, operands, [Each, Each], &modulo)?;
        m.stack.extend([quotient, remainder]);
        Ok(())
    }),
    binary("^", [Each, Each], power),
    binary("^~", [Each, Each], |m, operands| {
        let exactly = |a: &Num, b: &Num, meter: &mut Meter| a.pow_int(&b.truncated(meter)?, meter);
        on_two(m, operands, |a, b| a.powf(b.trunc()), exactly)
    }),
    binary("E", [Each, Each], |m, [a, exponent]| {
        let scale = power(m, [Value::Int(10), exponent])?;
        multiply(m, [a, scale])
    }),
    unary("_", [Each], |m, [a]| match a {
        Value::Int(small) if small != i64::MIN => Ok(Value::Int(-small)),
        _ => on_one(m, &a, |a| -a, Num::neg),
    }),
    unary("abs", [Each], |m, [a]| match a {
        Value::Int(small) if small != i64::MIN => Ok(Value::Int(small.abs())),
        _ => on_one(m, &a, f64::abs, Num::abs),
    }),
    unary("I", [Each], |m, [a]| {
        on_one(m, &a, f64::trunc, |a, meter| {
            a.truncated(meter).map(Num::Int)
        })
    }),
    unary("|_", [Each], |m, [a]| round(m, &a, f64::floor, RBig::floor)),
    unary("|^", [Each], |m, [a]| round(m, &a, f64::ceil, RBig::ceil)),
    unary("|~", [Each], |m, [a]| round(m, &a, f64::round, RBig::round)),
    unary("I?", [Each], |m, [a]| match a {
        Value::Dbl(float) => Ok((float.fract() == 0.0).into()),
        _ => Ok(fraction(m, &a)?.is_int().into()),
    }),
    unary(">n/d", [Each], |m, [a]| {
        let (numerator, denominator) = fraction(m, &a)?.into_parts();
        let parts = [numerator, denominator.into()].map(|part| Int::from(part).into());
        m.shaped(Shape::Arr, parts.into())
    }),
    unary("prec?", [Each], |m, [a]| {
        Ok(Value::Int(m.num(&a)?.is_exact().into()))
    }),
];

pub fn add(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    operate(m, operands, IntOp::Add, |a, b| a + b, Num::add)
}

pub fn multiply(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    operate(m, operands, IntOp::Multiply, |a, b| a * b, Num::mul)
}

fn floor_divide(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    let exactly = |a: &Num, b: &Num, meter: &mut Meter| Ok(a.div_mod(b, "/~", meter)?.0);
    operate(
        m,
        operands,
        IntOp::FloorDivide,
        |a, b| (a / b).floor(),
        exactly,
    )
}

fn modulo(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    let exactly = |a: &Num, b: &Num, meter: &mut Meter| Ok(a.div_mod(b, "%", meter)?.1);
    operate(
        m,
        operands,
        IntOp::Modulo,
        |a, b| div_mod_floor(a, b).1,
        exactly,
    )
}

fn power(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    on_two(m, operands, f64::powf, Num::pow)
}

/// [`on_two`] for an operation that has a quick way with small integers.
#[inline]
fn operate(
    m: &mut Machine,
    operands: [Value; 2],
    small: IntOp,
    on_doubles: fn(f64, f64) -> f64,
    on_nums: fn(&Num, &Num, &mut Meter) -> Result<Num>,
) -> Result<Value> {
    match operands {
        [Value::Int(a), Value::Int(b)] if let Some(result) = small.apply(a, b) => Ok(result),
        _ => on_two(m, operands, on_doubles, on_nums),
    }
}

/// A DBL and another number give a DBL. Any other two values are converted to NUM.
pub fn on_two(
    m: &mut Machine,
    [a, b]: [Value; 2],
    on_doubles: fn(f64, f64) -> f64,
    on_nums: fn(&Num, &Num, &mut Meter) -> Result<Num>,
) -> Result<Value> {
    if let Some((a, b)) = doubles(&a, &b) {
        return Ok(Value::Dbl(on_doubles(a, b)));
    }
    let (a, b) = (m.num(&a)?, m.num(&b)?);
    on_nums(&a, &b, m.meter()).map(Value::from)
}

/// A DBL gives a DBL. Any other value is converted to NUM.
pub fn on_one(
    m: &mut Machine,
    a: &Value,
    on_double: fn(f64) -> f64,
    on_num: impl FnOnce(&Num, &mut Meter) -> Result<Num>,
) -> Result<Value> {
    match a {
        Value::Dbl(float) => Ok(Value::Dbl(on_double(*float))),
        _ => on_num(&m.num(a)?, m.meter()).map(Value::from),
    }
}

fn round(
    m: &mut Machine,
    a: &Value,
    on_double: fn(f64) -> f64,
    on_ratio: fn(&RBig) -> IBig,
) -> Result<Value> {
    on_one(m, a, on_double, |a, meter| a.round_with(on_ratio, meter))
}

fn fraction(m: &mut Machine, a: &Value) -> Result<RBig> {
    let number = m.num(a)?;
    m.meter().allocate::<u64>(number.words())?;
    Ok(number.settled().into_owned())
}
