//! Digits and primes.

use super::prelude::*;
use crate::runtime::primes::{factors, is_prime, next_prime};

pub const BUILTINS: &[Definition] = &[
    binary("X>b", [Each, Each], |m, [number, base]| {
        let (number, base) = (m.int(&number)?, m.int(&base)?);
        let mut digits = digits(&number.abs(), &base.abs(), m.meter())?;
        if !base.is_negative() {
            digits.reverse();
        }
        let signed = |digit: Int| {
            if number.is_negative() {
                digit.neg()
            } else {
                digit
            }
        };
        let digits = digits.into_iter().map(signed).map(Value::from);
        m.shaped(Shape::Arr, digits.collect())
    }),
    binary("b>X", [Whole, Each], from_digits),
    unary("P?", [Each], |m, [a]| {
        is_prime(&m.int(&a)?.abs(), m.meter()).map(Value::from)
    }),
    unary("P/", [Each], |m, [a]| {
        let mut powers = Map::default();
        for repeats in factors(&m.int(&a)?, m.meter())?.chunk_by(Int::eq) {
            powers.insert(m, repeats[0].clone().into(), repeats.len().into())?;
        }
        Ok(powers.into())
    }),
    constant("$P", |m| {
        let mut prime = Int::ONE;
        m.gather(Shape::Seq, move |m: &mut Machine| {
            prime = next_prime(&prime, m.meter())?;
            Ok(Some(prime.clone().into()))
        })
    }),
];

/// The digits of `number`, least significant first. Neither it nor `base` is negative.
fn digits(number: &Int, base: &Int, meter: &mut Meter) -> Result<Vec<Int>> {
    match base {
        _ if number.is_zero() => return Ok(vec![Int::ZERO]),
        Int::Small(0) => return Ok(Vec::new()),
        Int::Small(1) => {
            let count = usize::try_from(number.saturated()).unwrap_or(usize::MAX);
            meter.allocate::<Int>(count)?;
            return Ok(vec![Int::ONE; count]);
        }
        _ => meter.allocate::<Int>(number.bits() / (base.bits() - 1))?,
    }
    // One long division yields as many digits as a machine word holds.
    let per_chunk = (62 / base.bits()).max(1);
    let chunk_base = base.pow(&per_chunk.into(), meter)?;
    let mut digits = Vec::new();
    let mut rest = number.clone();
    while !rest.is_zero() {
        let mut chunk;
        (rest, chunk) = rest.div_mod_floor(&chunk_base, meter)?;
        for _ in 0..per_chunk {
            if chunk.is_zero() && rest.is_zero() {
                break;
            }
            let (higher, digit) = chunk.div_mod_floor(base, meter)?;
            digits.push(digit);
            chunk = higher;
        }
    }
    Ok(digits)
}

fn from_digits(m: &mut Machine, [digits, base]: [Value; 2]) -> Result<Value> {
    let (mut digits, base) = (m.list(digits)?, m.int(&base)?);
    if base.is_negative() {
        digits.reverse();
    }
    let base = base.abs();
    let mut number = Int::ZERO;
    for digit in &digits {
        m.meter().step()?;
        number = number
            .mul(&base, m.meter())?
            .add(&m.int(digit)?, m.meter())?;
    }
    Ok(match base {
        Int::Small(0) => Value::Int(0),
        Int::Small(1) => digits.len().into(),
        _ => number.into(),
    })
}
