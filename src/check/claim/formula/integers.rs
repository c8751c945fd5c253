//! The functions of formulas on integers: bits, divisibility and digits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Num, One, Signed, ToPrimitive, Zero};

use super::number::{MAX_BITS, Number, integer, integer_of};
use super::{CallArguments, Domain, Function};
use crate::interpreter::Value;

/// As bases of the Miller-Rabin test, these decide every number below 3.3e24.
const WITNESSES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
/// Factors are found by trying each, so a number with two larger ones has no value.
const LARGEST_TRIAL: u64 = 70_000;
const MAX_DIVISORS: usize = 500;

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    ("&", 2..=2, |it| Some(integer(it.int(0)? & it.int(1)?))),
    ("|", 2..=2, |it| Some(integer(it.int(0)? | it.int(1)?))),
    ("xor", 2..=2, |it| Some(integer(it.int(0)? ^ it.int(1)?))),
    ("~", 1..=1, |it| Some(integer(!it.int(0)?))),
    ("<<", 2..=2, |it| Some(integer(it.agreed_int(0)? << shift(it)?))),
    (">>", 2..=2, |it| Some(integer(it.agreed_int(0)? >> shift(it)?))),
    ("popcount", 1..=1, |it| Some(integer(it.natural(0)?.magnitude().count_ones()))),
    ("isqrt", 1..=1, |it| Some(integer(natural(it.number(0)?.floor()?.fraction()?.to_integer())?.sqrt()))),
    ("gcd", 1..=2, |it| fold(it, |a, b| Some(a.gcd(&b)))),
    ("lcm", 1..=2, |it| fold(it, least_multiple)),
    ("iscoprime coprime", 2..=2, |it| Some(Value::Bool(it.agreed_int(0)?.gcd(&it.agreed_int(1)?).is_one()))),
    ("factorial", 1..=1, |it| (1..=it.count(0)?).try_fold(Number::int(1), |all, next| all.multiply(&Number::int(next))).map(Value::from)),
    ("choose", 2..=2, choose),
    ("isprime is_prime", 1..=1, |it| Some(Value::Bool(is_prime(&it.natural(0)?)))),
    ("nextprime", 1..=1, |it| nearest_prime(it.natural(0)?, 1)),
    ("prevprime", 1..=1, |it| nearest_prime(it.natural(0)?, -1)),
    ("factors", 1..=1, |it| Some(listed(factors(it.int(0)?)?))),
    ("divisors", 1..=1, divisors),
    ("totient", 1..=1, totient),
    ("digits", 1..=2, digits),
    ("undigits", 1..=2, undigits),
    ("bin", 1..=1, |it| Some(Value::Str(it.natural(0)?.to_str_radix(2)))),
    ("hex", 1..=1, |it| Some(Value::Str(it.natural(0)?.to_str_radix(16)))),
    ("int", 2..=2, |it| numeral(&it.text(0)?, it.count(1)?)),
];

/// The integer that `text` spells in `base`.
pub fn numeral(text: &str, base: usize) -> Option<Value> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = (2..=36).contains(&base) && digits.chars().all(|it| it.is_ascii_alphanumeric());
    // Some languages take a leading zero for a sign of octal, and some refuse it.
    (is_plain && (text == "0" || !digits.starts_with('0'))).then_some(())?;
    BigInt::from_str_radix(text, base as u32).ok().map(integer)
}

pub fn logarithm_rounded_down(it: &CallArguments) -> Option<Value> {
    Some(integer(digit_count(it, 0)? - 1))
}

pub fn logarithm_rounded_up(it: &CallArguments) -> Option<Value> {
    digit_count(it, 1).map(integer)
}

/// Of a positive integer, once `less` is taken from it. Zero has no digits.
fn digit_count(it: &CallArguments, less: u32) -> Option<usize> {
    let rest = it.int(0).filter(BigInt::is_positive)? - less;
    let digits = rest.to_radix_be(base(it)?).1;
    Some(if rest.is_zero() { 0 } else { digits.len() })
}

fn natural(int: BigInt) -> Option<BigInt> {
    (!int.is_negative()).then_some(int)
}

fn listed(ints: impl IntoIterator<Item = impl Into<BigInt>>) -> Value {
    Value::List(ints.into_iter().map(integer).collect())
}

/// Machines take a count of their word's width or more in three ways, so it is a step that does not
/// fit.
fn shift(it: &CallArguments) -> Option<u64> {
    let is_bounded = it.semantics.steps_are_bounded || it.semantics.is_within(Domain::Agreed);
    let width = it
        .semantics
        .integers
        .width()
        .filter(|_| is_bounded)
        .unwrap_or(MAX_BITS);
    it.int(1)?.to_u64().filter(|count| *count < width)
}

/// Combines two arguments, or the items of a single one.
fn fold(it: &CallArguments, step: fn(BigInt, BigInt) -> Option<BigInt>) -> Option<Value> {
    let items = it.spread()?;
    let agreed = |item| {
        integer_of(item).filter(|int| !it.semantics.is_within(Domain::Agreed) || !int.is_negative())
    };
    let mut ints = items.iter().map(agreed);
    let first = ints.next()??;
    let all = ints.try_fold(first, |all, next| step(all, next?));
    all.and_then(natural).map(integer)
}

fn least_multiple(a: BigInt, b: BigInt) -> Option<BigInt> {
    let is_defined = !(a.is_zero() && b.is_zero()) && a.bits() < MAX_BITS;
    Some(natural(a)?.lcm(&natural(b)?)).filter(|_| is_defined)
}

fn choose(it: &CallArguments) -> Option<Value> {
    let (all, taken) = (it.natural(0)?, it.count(1)?);
    (all.bits() * taken as u64 <= MAX_BITS).then_some(())?;
    (!it.semantics.is_within(Domain::Plain) || all >= taken.into()).then_some(())?;
    let step = |ways: BigInt, at: usize| ways * (&all - at) / (at + 1);
    Some(integer((0..taken).fold(BigInt::one(), step)))
}

fn is_prime(number: &BigInt) -> bool {
    if *number < 2.into() || WITNESSES.iter().any(|it| (number % it).is_zero()) {
        return WITNESSES.iter().any(|it| *number == (*it).into());
    }
    let even: BigInt = number - 1;
    let twos = even.trailing_zeros().unwrap_or(0);
    WITNESSES.iter().all(|witness| {
        let start = BigInt::from(*witness).modpow(&(&even >> twos), number);
        let squares = std::iter::successors(Some(start.clone()), |it| Some(it * it % number));
        start.is_one() || squares.take(twos as usize).any(|it| it == even)
    })
}

fn nearest_prime(mut number: BigInt, step: i32) -> Option<Value> {
    while number.bits() <= 64 && !number.is_negative() {
        number += step;
        if is_prime(&number) {
            return Some(integer(number));
        }
    }
    None
}

/// Ascending, with repeats.
fn factors(number: BigInt) -> Option<Vec<u64>> {
    let mut rest = number.to_u64().filter(|it| *it > 0)?;
    let (mut factors, mut trial) = (Vec::new(), 2);
    while trial * trial <= rest {
        if rest % trial == 0 {
            factors.push(trial);
            rest /= trial;
        } else if trial < LARGEST_TRIAL {
            trial += 1 + trial % 2;
        } else {
            return None;
        }
    }
    factors.extend((rest > 1).then_some(rest));
    Some(factors)
}

fn divisors(it: &CallArguments) -> Option<Value> {
    let mut divisors = vec![1];
    for factor in factors(it.int(0)?)? {
        let multiples: Vec<u64> = divisors.iter().map(|it| it * factor).collect();
        divisors.extend(multiples);
        divisors.sort_unstable();
        divisors.dedup();
        (divisors.len() <= MAX_DIVISORS).then_some(())?;
    }
    Some(listed(divisors))
}

fn totient(it: &CallArguments) -> Option<Value> {
    let mut primes = factors(it.int(0)?)?;
    primes.dedup();
    let without = |count: BigInt, prime: u64| count / prime * (prime - 1);
    Some(integer(primes.into_iter().fold(it.int(0)?, without)))
}

fn base(it: &CallArguments) -> Option<u32> {
    let stated = if it.values.len() > 1 {
        it.count(1)?
    } else {
        10
    };
    (2..=256).contains(&stated).then_some(stated as u32)
}

/// Most significant first. Languages differ on whether 0 has a digit.
fn digits(it: &CallArguments) -> Option<Value> {
    let number = it.int(0).filter(BigInt::is_positive)?;
    Some(listed(number.to_radix_be(base(it)?).1))
}

fn undigits(it: &CallArguments) -> Option<Value> {
    let digit = |item: &Value| integer_of(item)?.to_u8();
    let digits: Vec<u8> = it.items(0)?.iter().map(digit).collect::<Option<_>>()?;
    (!digits.is_empty()).then_some(())?;
    BigInt::from_radix_be(num_bigint::Sign::Plus, &digits, base(it)?).map(integer)
}
