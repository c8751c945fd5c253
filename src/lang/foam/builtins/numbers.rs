//! Constants, arithmetic and divisors.

use super::Builtin;
use crate::lang::foam::value::{Block, Value};
use crate::runtime::words::words;
use crate::runtime::{Fault, Int, Meter, Result, primes};

const TWO: Int = Int::Small(2);

pub const WORDS: &[Builtin] = words! { vm;
    "0"  () { [Int::ZERO] };
    "1"  () { [Int::ONE] };
    "2"  () { [TWO] };
    "10" () { [Int::Small(10)] };
    "-1" () { [Int::Small(-1)] };
    "#8" () { [Int::Small(256)] };
    "e2" () { [Int::Small(100)] };
    "e3" () { [Int::Small(1000)] };

    "+"  (&a: number, b: number) { *a = a.add(b, &mut vm.host.meter)? };
    "-"  (&a: number, b: number) { *a = a.sub(b, &mut vm.host.meter)? };
    "*"  (&a: number, b: number) { *a = a.mul(b, &mut vm.host.meter)? };
    "/"  (&a: number, b: number) { *a = a.div_mod_floor(b, &mut vm.host.meter)?.0 };
    "%"  (&a: number, b: number) { *a = a.div_mod_floor(b, &mut vm.host.meter)?.1 };
    "/%" (&a: number, &b: number) { (*a, *b) = a.div_mod_floor(b, &mut vm.host.meter)? };
    "%=" (&a: number, b: number) {
        *a = a.div_mod_floor(b, &mut vm.host.meter)?.1.is_zero().into();
    };

    "+1" (&a: number) { *a = a.add(&Int::ONE, &mut vm.host.meter)? };
    "--" (&a: number) { *a = a.sub(&Int::ONE, &mut vm.host.meter)? };
    "-*" (&a: number) { *a = Int::ZERO.sub(a, &mut vm.host.meter)? };
    "*)" (&a: number) { *a = a.add(a, &mut vm.host.meter)?.add(&Int::ONE, &mut vm.host.meter)? };
    "(*" (&a: number) { *a = a.sub(&Int::ONE, &mut vm.host.meter)?.shr(1, &mut vm.host.meter)? };
    "2%" (&a: number) { *a = a.and(&Int::ONE, &mut vm.host.meter)? };

    "#/" (a: number) {
        let divisors = primes::divisors(a, &mut vm.host.meter)?;
        [Block::collect(divisors.into_iter().map(Value::from), &mut vm.host.meter)?]
    };
    "%:#" (&a: number) { *a = divisor_count(a, &mut vm.host.meter)? };
    "#.%" (&a: number) { *a = primes::is_prime(a, &mut vm.host.meter)?.into() };

    ".." (end: number) { [Block::collect((0..count(end)).map(Value::from), &mut vm.host.meter)?] };
    ".-" (end: number) {
        [Block::collect((0..count(end)).rev().map(Value::from), &mut vm.host.meter)?]
    };
    "+/" (items: block) { [sum(items, &mut vm.host.meter)?] };
};

/// A number as a count of things, for which anything below 1 means none.
pub fn count(number: &Int) -> usize {
    usize::try_from(number.saturated().max(0)).unwrap_or(usize::MAX)
}

fn divisor_count(number: &Int, meter: &mut Meter) -> Result<Int> {
    if *number < Int::ONE {
        return Ok(Int::ZERO);
    }
    // A prime that divides the number k times can divide a divisor 0 to k times: k + 1 choices.
    primes::factors(number, meter)?
        .chunk_by(Int::eq)
        .try_fold(Int::ONE, |product, repeats| {
            product.mul(&(repeats.len() + 1).into(), meter)
        })
}

fn sum(items: &Block, meter: &mut Meter) -> Result<Int> {
    meter.charge(items.len())?;
    items.iter().try_fold(Int::ZERO, |sum, item| match item {
        Value::Number(number) => sum.add(number, meter),
        _ => Err(Fault::new("the block holds something that is no number")),
    })
}
