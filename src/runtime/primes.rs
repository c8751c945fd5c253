//! Primes and divisors, metered so that a hard number is refused and never waited for.

use dashu::base::UnsignedAbs;
use dashu::integer::fast_div::ConstDivisor;
use dashu::integer::{IBig, UBig};

use super::int::pay_product;
use super::{Int, Meter, Result};

/// As Miller-Rabin bases these decide every number below 3.3e24; past that, an error is
/// vanishingly unlikely unless the number was built to cause one.
const SMALL_PRIMES: [i64; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
/// Trial division finds factors up to here, and Pollard's rho the rest.
const TRIAL_BOUND: i64 = 1 << 12;

pub fn is_prime(number: &Int, meter: &mut Meter) -> Result<bool> {
    if let Some(small) = number.small().filter(|&n| n < TRIAL_BOUND * TRIAL_BOUND) {
        let small = small.max(0) as u32;
        let root = small.isqrt();
        meter.charge(root as usize / 16)?;
        let odd_factor = || (3..=root).step_by(2).any(|by| small.is_multiple_of(by));
        return Ok(small == 2 || (small > 2 && small % 2 == 1 && !odd_factor()));
    }
    if number.is_negative() {
        return Ok(false);
    }
    for prime in SMALL_PRIMES {
        if number.div_mod_floor(&prime.into(), meter)?.1.is_zero() {
            return Ok(false);
        }
    }
    let modulus = number.with_big(|big| big.unsigned_abs());
    let even = &modulus - UBig::ONE;
    let twos = even.trailing_zeros().unwrap_or(0);
    let odd = &even >> twos;
    let ring = ConstDivisor::new(modulus);
    let (one, minus_one) = (ring.reduce(1_u8), ring.reduce(even));
    for base in SMALL_PRIMES {
        meter.charge(number.bits().saturating_mul(number.words().pow(2)) / 4)?;
        let start = ring.reduce(base).pow(&odd);
        let mut squares = std::iter::successors(Some(start.clone()), |power| Some(power.sqr()));
        if start != one && !squares.by_ref().take(twos).any(|power| power == minus_one) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The least prime above `number`.
pub fn next_prime(number: &Int, meter: &mut Meter) -> Result<Int> {
    let mut candidate = number.clone().max(Int::ONE);
    loop {
        meter.step()?;
        candidate = candidate.add(&Int::ONE, meter)?;
        if is_prime(&candidate, meter)? {
            return Ok(candidate);
        }
    }
}

/// The prime factors of the magnitude, ascending, with repeats. None for 0 and 1.
pub fn factors(number: &Int, meter: &mut Meter) -> Result<Vec<Int>> {
    let mut rest = number.abs();
    let mut found = Vec::new();
    let mut trial = 2;
    while trial < TRIAL_BOUND && trial * trial <= rest.saturated() {
        meter.step()?;
        match rest.div_mod_floor(&trial.into(), meter)? {
            (quotient, Int::Small(0)) => {
                found.push(trial.into());
                rest = quotient;
            }
            _ => trial += 1 + trial % 2,
        }
    }
    let mut unsplit = Vec::from_iter((rest > Int::ONE).then_some(rest));
    while let Some(part) = unsplit.pop() {
        if part.saturated() < trial * trial || is_prime(&part, meter)? {
            found.push(part);
        } else {
            let factor = proper_factor(&part, meter)?;
            unsplit.push(part.div_mod_floor(&factor, meter)?.0);
            unsplit.push(factor);
        }
    }
    found.sort();
    Ok(found)
}

/// The positive divisors, ascending. None for a number below 1.
pub fn divisors(number: &Int, meter: &mut Meter) -> Result<Vec<Int>> {
    if *number < Int::ONE {
        return Ok(Vec::new());
    }
    let mut divisors = vec![Int::ONE];
    for repeats in factors(number, meter)?.chunk_by(Int::eq) {
        let extra = divisors.len().saturating_mul(repeats.len());
        meter.grow::<Int>(divisors.len(), extra)?;
        // Each new divisor is the prime times `divisors[index]`, which has one factor of it fewer.
        for index in 0..extra {
            divisors.push(divisors[index].mul(&repeats[0], meter)?);
        }
    }
    divisors.sort();
    Ok(divisors)
}

/// Some factor of a composite, by Pollard's rho.
fn proper_factor(composite: &Int, meter: &mut Meter) -> Result<Int> {
    let modulus = composite.to_big();
    let mut offset = IBig::ZERO;
    loop {
        offset += 1;
        let next = |value: &IBig| (value * value + &offset) % &modulus;
        let (mut slow, mut fast) = (IBig::from(2), IBig::from(2));
        let mut factor = Int::ONE;
        while factor == Int::ONE {
            pay_product(meter, 8 * composite.words(), composite.words())?;
            (slow, fast) = (next(&slow), next(&next(&fast)));
            factor = Int::from(&slow - &fast).gcd(composite, meter)?;
        }
        if factor != *composite {
            return Ok(factor);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interpreter::Limits;

    fn int(text: &str) -> Int {
        Int::parse(text, 10).unwrap()
    }

    fn meter() -> Meter {
        Meter::new(Limits::default())
    }

    #[test]
    fn primality_agrees_with_trial_division_on_both_sides_of_the_bound() {
        let bound = TRIAL_BOUND * TRIAL_BOUND;
        for number in (-3..200).chain(bound - 200..bound + 200) {
            let expected = number > 1 && (2..=i64::isqrt(number)).all(|by| number % by != 0);
            let actual = is_prime(&number.into(), &mut meter()).unwrap();
            assert_eq!(actual, expected, "{number}");
        }
    }

    #[test]
    fn large_factors_are_found() {
        let found = factors(&int("18446744073709551617"), &mut meter()).unwrap();
        assert_eq!(found, [int("274177"), int("67280421310721")]);
    }

    #[test]
    fn divisors_come_sorted() {
        let found = divisors(&int("36"), &mut meter()).unwrap();
        assert_eq!(found, [1, 2, 3, 4, 6, 9, 12, 18, 36].map(Int::Small));
    }

    #[test]
    fn a_hard_number_meets_the_step_limit() {
        let mersenne = |power| Int::from((IBig::ONE << power) - 1);
        let hard = mersenne(89_usize)
            .mul(&mersenne(107), &mut meter())
            .unwrap();
        let fault = factors(&hard, &mut meter()).unwrap_err();
        assert!(fault.cause().starts_with("step limit"), "{fault}");
    }
}
