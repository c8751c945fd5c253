//! Number theory.

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::IBig;

use crate::lang::stax::array::{self, Array};
use crate::lang::stax::machine::Machine;
use crate::lang::stax::number::{count, magnitude};
use crate::lang::stax::value::Value;
use crate::runtime::int::pay_product;
use crate::runtime::primes::{divisors, factors, is_prime, next_prime};
use crate::runtime::{Fault, Int, Meter, Result};

overloads! { |machine, meter, rest|
    "|e" (a: int) => !is_odd(&a);
    "|1" (a: int) => Value::small(if is_odd(&a) { -1 } else { 1 });
    "|g" (a: int, b: int) => a.gcd(&b, meter)?;
    "|l" (a: int, b: int) => lcm(&a, &b, meter)?;
    ":!" (a: int, b: int) => a.gcd(&b, meter)? == Int::ONE;
    "|/" (a: int, b: int) => divide_out(a, &b, meter)?.0;
    ":/" (a: int, b: int) => divide_out(a, &b, meter)?.1;
    ":m" (a: int, b: int) => a.add(&a.neg().div_mod_floor(&b.abs(), meter)?.1, meter)?;
    "|N" (a: int, b: int) => root(&a, &b, meter)?;
    ":N" (a: int, b: int) => is_power(&a, &b, meter)?;

    "|p" (a: int) => is_prime(&a.abs(), meter)?;
    ":p" (a: int) => previous_prime(a, meter)?;
    ":P" (a: int) => next_prime(&a.sub(&Int::ONE, meter)?, meter)?;
    "|6" (a: int) => nth_prime(natural(&a)?, machine)?;
    "|f" (a: int) => Array::collect(factors(&a, meter)?, meter)?;
    ":F" (a: int) => Array::collect(powers(&a, meter)?.into_iter().map(|it| it.0), meter)?;
    ":f" (a: int) => prime_powers(&a, meter)?;
    "|n" (a: int) => prime_exponents(&a, machine)?;
    ":d" (a: int) => Array::collect(divisors(&a.abs(), meter)?, meter)?;
    ":t" (a: int) => totient(&a, meter)?;
    ":n" (a: int, b: int) => factorizations(&a, count(&b), meter)?;

    "|+" (a: int) => triangular(&a, meter)?;
    ":T" (a: int) => triangular(&a, meter)?;
    "|F" (a: int) => falling_factorial(&a, count(&a), meter)?;
    "|C" (a: int, b: int) => choose(&a, &b, meter)?;
    ":C" (a: int) => catalan(&a, meter)?;
    "|5" (a: int) => fibonacci(&a.add(&Int::ONE, meter)?, meter)?;
}

fn is_odd(int: &Int) -> bool {
    int.with_big(|big| big.bit(0))
}

/// `int` as a size or an index, which cannot be negative.
pub(super) fn natural(int: &Int) -> Result<usize> {
    if int.is_negative() {
        return Err(Fault::new("the number must not be negative"));
    }
    Ok(count(int))
}

pub(super) fn quotient(a: &Int, b: &Int, meter: &mut Meter) -> Result<Int> {
    Ok(a.div_mod_floor(b, meter)?.0)
}

/// Negative if just one operand is.
pub(super) fn lcm(a: &Int, b: &Int, meter: &mut Meter) -> Result<Int> {
    let common = a.gcd(b, meter)?.max(Int::ONE);
    quotient(a, &common, meter)?.mul(b, meter)
}

/// What is left of `number` when `factor` no longer divides it, and how many divisions that takes.
fn divide_out(mut number: Int, factor: &Int, meter: &mut Meter) -> Result<(Int, Value)> {
    if number.is_zero() || magnitude(factor) == 1 {
        return Ok((number, f64::INFINITY.into()));
    }
    let mut times = 0_usize;
    while !factor.is_zero()
        && let (quotient, Int::Small(0)) = number.div_mod_floor(factor, meter)?
    {
        (number, times) = (quotient, times + 1);
    }
    Ok((number, times.into()))
}

/// The root of the magnitude, rounded down.
fn root(number: &Int, degree: &Int, meter: &mut Meter) -> Result<Int> {
    if count(degree) == 0 {
        return Err(Fault::new("the degree of a root must be positive"));
    }
    pay_product(meter, 16 * number.words(), number.words())?;
    let root = number.with_big(|big| big.unsigned_abs().nth_root(count(degree)));
    Ok(IBig::from(root).into())
}

fn is_power(number: &Int, degree: &Int, meter: &mut Meter) -> Result<bool> {
    let exact = root(number, degree, meter)?.pow(degree, meter)? == number.abs();
    Ok(exact && (is_odd(degree) || !number.is_negative()))
}

fn previous_prime(mut number: Int, meter: &mut Meter) -> Result<Int> {
    while number.saturated() > 2 {
        number = number.sub(&Int::ONE, meter)?;
        if is_prime(&number, meter)? {
            return Ok(number);
        }
    }
    Err(Fault::new("there is no prime below 2"))
}

fn nth_prime(index: usize, machine: &mut Machine) -> Result<i64> {
    let (primes, meter) = (&mut machine.primes, &mut machine.host.meter);
    meter.fits::<i64>(index)?;
    while primes.len() <= index {
        let last = primes.last().map_or(Int::ONE, |&last| last.into());
        primes.push(next_prime(&last, meter)?.saturated());
    }
    Ok(primes[index])
}

/// Each prime factor with its exponent, ascending.
fn powers(number: &Int, meter: &mut Meter) -> Result<Vec<(Int, usize)>> {
    let factors = factors(number, meter)?;
    let runs = factors.chunk_by(Int::eq);
    Ok(runs.map(|run| (run[0].clone(), run.len())).collect())
}

fn prime_powers(number: &Int, meter: &mut Meter) -> Result<Array> {
    Array::map(powers(number, meter)?, meter, |(prime, exponent), meter| {
        Array::collect([prime, exponent.into()], meter)
    })
}

fn prime_exponents(number: &Int, machine: &mut Machine) -> Result<Vec<Value>> {
    let mut exponents = Vec::new();
    for (prime, exponent) in powers(number, machine.meter())? {
        while nth_prime(exponents.len(), machine)? < prime.saturated() {
            array::push(&mut exponents, Value::ZERO, machine.meter())?;
        }
        exponents.push(exponent.into());
    }
    Ok(exponents)
}

fn totient(number: &Int, meter: &mut Meter) -> Result<Int> {
    let mut totient = number.abs();
    for (prime, _) in powers(number, meter)? {
        totient = totient.sub(&quotient(&totient, &prime, meter)?, meter)?;
    }
    Ok(totient)
}

/// Every list of `parts` positive integers with the product `number`, in ascending order.
fn factorizations(number: &Int, parts: usize, meter: &mut Meter) -> Result<Array> {
    // Each list so far, with what its remaining factors must multiply to.
    let mut partial = vec![(Array::default(), number.abs())];
    for later_parts in (0..parts).rev() {
        meter.step()?;
        let mut longer = Vec::new();
        for (chosen, left) in partial {
            let mut choices = divisors(&left, meter)?;
            choices.retain(|choice| later_parts > 0 || *choice == left);
            for choice in choices {
                let left = quotient(&left, &choice, meter)?;
                longer.push((Array::concat(&[&chosen, &[choice.into()]], meter)?, left));
            }
        }
        partial = longer;
    }
    let complete = partial.into_iter().filter(|(_, left)| *left == Int::ONE);
    Array::collect(complete.map(|(chosen, _)| chosen), meter)
}

fn triangular(number: &Int, meter: &mut Meter) -> Result<Int> {
    let next = number.add(&Int::ONE, meter)?;
    number.mul(&next, meter)?.shr(1, meter)
}

/// The product of `length` integers from `top` down, split in halves to keep the factors balanced.
fn falling_factorial(top: &Int, length: usize, meter: &mut Meter) -> Result<Int> {
    meter.fits::<u8>(length.saturating_mul(top.bits()) / 8)?;
    meter.step()?;
    match length {
        0 => Ok(Int::ONE),
        1 => Ok(top.clone()),
        _ => {
            let half = length / 2;
            let upper = falling_factorial(top, half, meter)?;
            let lower = falling_factorial(&top.sub(&half.into(), meter)?, length - half, meter)?;
            upper.mul(&lower, meter)
        }
    }
}

pub(super) fn choose(total: &Int, chosen: &Int, meter: &mut Meter) -> Result<Int> {
    let fewer = total.sub(chosen, meter)?.min(chosen.clone());
    if fewer.is_negative() {
        return Ok(Int::ZERO);
    }
    let ordered = falling_factorial(total, count(&fewer), meter)?;
    let orders = falling_factorial(&fewer, count(&fewer), meter)?;
    quotient(&ordered, &orders, meter)
}

fn catalan(index: &Int, meter: &mut Meter) -> Result<Int> {
    let central = choose(&index.shl(1, meter)?, index, meter)?;
    quotient(&central, &index.add(&Int::ONE, meter)?, meter)
}

/// The Fibonacci number that is 0 at index 0, by doubling the index bit by bit.
fn fibonacci(index: &Int, meter: &mut Meter) -> Result<Int> {
    let size = magnitude(index);
    meter.fits::<u8>(size / 8)?;
    let (mut this, mut next) = (Int::ZERO, Int::ONE);
    for place in (0..usize::BITS - size.leading_zeros()).rev() {
        let even = next.shl(1, meter)?.sub(&this, meter)?.mul(&this, meter)?;
        let squares = (this.mul(&this, meter)?, next.mul(&next, meter)?);
        (this, next) = (even, squares.0.add(&squares.1, meter)?);
        if (size >> place) & 1 == 1 {
            (next, this) = (this.add(&next, meter)?, next);
        }
    }
    let negative = index.is_negative() && !is_odd(index);
    Ok(if negative { this.neg() } else { this })
}
