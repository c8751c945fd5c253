//! Bits, digits and bases.

use std::iter::repeat_n;

use dashu::base::UnsignedAbs;
use dashu::integer::IBig;

use super::strings::zero_fill;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::number::{self, count, magnitude};
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::int::{pay_linear, pay_product};
use crate::runtime::{Fault, Int, Meter, Result};

const TWO: &Int = &Int::Small(2);
const TEN: &Int = &Int::Small(10);
const SIXTEEN: &Int = &Int::Small(16);
/// Ten digits and 26 letters.
const LARGEST_RADIX: u32 = 36;
const THIRTY_SIX: &Int = &Int::Small(LARGEST_RADIX as i64);

/// Combines a number with a mask of one bit.
type BitChange = fn(&Int, &Int, &mut Meter) -> Result<Int>;

overloads! { |machine, meter, rest|
    "I" (a: int, b: int) => a.and(&b, meter)?;
    "M" (a: int, b: int) => a.or(&b, meter)?;
    "S" (a: int, b: int) => a.xor(&b, meter)?;
    "|&" (a: int, b: int) => a.and(&b, meter)?;
    "||" (a: int, b: int) => a.or(&b, meter)?;
    "|^" (a: int, b: int) => a.xor(&b, meter)?;
    "|<" (a: int, b: int) => shift_left(&a, &b, meter)?;
    "|>" (a: int, b: int) => shift_left(&a, &b.neg(), meter)?;
    ":@" (a: int, b: int) => shift_left(&a, &b.neg(), meter)?.and(&Int::ONE, meter)?;
    ":[" (a: int, b: int) => change_bits(a, &[b.into()], and_not, meter)?;
    ":[" (a: int, b: arr) => change_bits(a, &b, and_not, meter)?;
    ":]" (a: int, b: int) => change_bits(a, &[b.into()], Int::or, meter)?;
    ":]" (a: int, b: arr) => change_bits(a, &b, Int::or, meter)?;
    "::" (a: int, b: int) => change_bits(a, &[b.into()], Int::xor, meter)?;
    "::" (a: int, b: arr) => change_bits(a, &b, Int::xor, meter)?;
    ":1" (a: int) => count_ones(&a, meter)?;
    ":g" (a: int) => a.and(&a.neg(), meter)?;
    ":G" (a: int) => Int::ONE.shl(a.bits(), meter)?.shr(1, meter)?;
    ":~" (a: int) => fill_bits(&a, meter)?;
    "B" (a: float) => Array::collect((0..64).rev().map(|at| (a.to_bits() >> at) & 1 == 1), meter)?;

    "E" (a: int) => digits(&a, TEN, meter)?;
    ":B" (a: int) => digits(&a, TWO, meter)?;
    "|E" (a: int, base: int) => digits(&a, &base, meter)?;
    ":B" (a: int, alphabet: arr) => spell(&a, &alphabet, meter)?;
    "|E" (a: arr, base: int) => from_digits(&a, &base, meter)?;
    ":b" (a: arr) => from_digits(&a, TWO, meter)?;
    "|b" (a: int, base: int) => write(&a, &base, meter)?;
    "|b" (a: arr, base: int) => read(&a, &base, meter)?;
    "|B" (a: int) => write(&a, TWO, meter)?;
    "|B" (a: arr) => read(&a, TWO, meter)?;
    "|H" (a: int) => write(&a, SIXTEEN, meter)?;
    "|H" (a: arr) => read(&a, SIXTEEN, meter)?;
    "|3" (a: int) => write(&a, THIRTY_SIX, meter)?;
    "|3" (a: arr) => read(&a, THIRTY_SIX, meter)?;
    ":a" (a: int, width: int) => zero_fill(write(&a, TWO, meter)?, &width, meter)?;
    ":h" (a: int, width: int) => zero_fill(write(&a, SIXTEEN, meter)?, &width, meter)?;
}

fn shift_left(number: &Int, places: &Int, meter: &mut Meter) -> Result<Int> {
    if places.is_negative() {
        number.shr(magnitude(places), meter)
    } else {
        number.shl(count(places), meter)
    }
}

fn and_not(number: &Int, mask: &Int, meter: &mut Meter) -> Result<Int> {
    number.or(mask, meter)?.xor(mask, meter)
}

fn change_bits(number: Int, places: &[Value], change: BitChange, meter: &mut Meter) -> Result<Int> {
    meter.charge(places.len())?;
    places.iter().try_fold(number, |number, place| {
        let mask = shift_left(&Int::ONE, place.as_int()?, meter)?;
        change(&number, &mask, meter)
    })
}

fn count_ones(number: &Int, meter: &mut Meter) -> Result<usize> {
    pay_linear(meter, number.words(), 0)?;
    Ok(number.with_big(|big| big.unsigned_abs().count_ones()))
}

fn fill_bits(number: &Int, meter: &mut Meter) -> Result<Int> {
    if number.is_negative() {
        return Ok(Int::Small(-1));
    }
    Int::ONE.shl(number.bits(), meter)?.sub(&Int::ONE, meter)
}

/// The digits of the magnitude, most significant first.
fn digits(number: &Int, base: &Int, meter: &mut Meter) -> Result<Array> {
    match base.saturated() {
        ..1 => return Err(Fault::new("the base must be positive")),
        1 => return Array::collect(repeat_n(Value::ZERO, magnitude(number)), meter),
        _ => {}
    }
    if let (Int::Big(big), Some(radix)) = (number, radix(base)) {
        // Formatting splits a large number in halves, which beats dividing it digit by digit.
        meter.allocate::<Value>(number.bits() / radix.ilog2() as usize)?;
        pay_product(meter, number.words(), number.words())?;
        let text = IBig::unsigned_abs((**big).clone())
            .in_radix(radix)
            .to_string();
        let values = text.chars().filter_map(|it| it.to_digit(radix.into()));
        return Ok(Vec::from_iter(values.map(|it| Value::small(it.into()))).into());
    }
    let (mut rest, mut digits) = (number.abs(), Array::room(0, meter)?);
    while digits.is_empty() || !rest.is_zero() {
        let (quotient, digit) = rest.div_mod_floor(base, meter)?;
        array::push(&mut digits, digit, meter)?;
        rest = quotient;
    }
    digits.reverse();
    Ok(digits.into())
}

fn radix(base: &Int) -> Option<u8> {
    let radix = u8::try_from(base.saturated()).ok()?;
    (u32::from(radix) <= LARGEST_RADIX).then_some(radix)
}

fn spell(number: &Int, alphabet: &[Value], meter: &mut Meter) -> Result<Array> {
    let digits = digits(number, &alphabet.len().into(), meter)?;
    Array::map(digits.iter(), meter, |digit, _| {
        Ok(alphabet[count(digit.as_int()?)].clone())
    })
}

fn from_digits(digits: &[Value], base: &Int, meter: &mut Meter) -> Result<Value> {
    meter.charge(digits.len())?;
    let base = Value::Int(base.clone());
    digits.iter().try_fold(Value::ZERO, |total, digit| {
        number::add(&number::mul(&total, &base, meter)?, digit, meter)
    })
}

fn write(number: &Int, base: &Int, meter: &mut Meter) -> Result<Array> {
    let mut text = String::from(if number.is_negative() { "-" } else { "" });
    for digit in digits(number, base, meter)?.iter() {
        let digit = u32::try_from(digit.as_int()?.saturated()).unwrap_or(u32::MAX);
        let symbol = char::from_digit(digit, LARGEST_RADIX);
        text.push(symbol.ok_or_else(|| Fault::new("there is no letter for a digit above 35"))?);
    }
    Array::of_text(&text, meter)
}

/// Nothing is checked against the base, and a character that is no digit counts as its code point.
fn read(string: &[Value], base: &Int, meter: &mut Meter) -> Result<Value> {
    let text = text::of(string, meter)?;
    let unsigned = text.strip_prefix('-');
    let value = |symbol: char| i64::from(symbol.to_digit(LARGEST_RADIX).unwrap_or(symbol.into()));
    let digits = Array::collect(unsigned.unwrap_or(&text).chars().map(value), meter)?;
    let size = from_digits(&digits, base, meter)?;
    match unsigned {
        Some(_) => number::negate(&size, meter),
        None => Ok(size),
    }
}
