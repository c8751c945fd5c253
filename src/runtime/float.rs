//! Floats: their text, floored division, and exact dealings with integers.

use std::cmp::Ordering;

use dashu::base::{DivRem, UnsignedAbs};

use super::int::pay_product;
use super::{Int, Meter, Result};

/// The shortest digits that read back the same, as Python prints them: `4.0`, `1e-05`, `2.5e+19`.
pub fn python_text(float: f64) -> String {
    let text = shortest(float);
    match text.split_once('e') {
        Some((digits, exponent)) => match exponent.strip_prefix('-') {
            Some(size) => format!("{digits}e-{size:0>2}"),
            None => format!("{digits}e+{exponent}"),
        },
        None if float.is_nan() => "nan".to_owned(),
        None => text,
    }
}

/// `Debug` switches to an exponent at the same sizes as Python. But if two spellings are equally
/// short and equally close, `Debug` takes the greater, and Python the one with an even last digit.
fn shortest(float: f64) -> String {
    let text = format!("{float:?}");
    if text.len() <= f64::DIGITS as usize {
        return text;
    }
    let fraction = text.split_once('.').map_or("", |(_, fraction)| fraction);
    let even = match fraction.find('e') {
        Some(decimals) => format!("{float:.decimals$e}"),
        None => format!("{float:.0$}", fraction.len()),
    };
    if even.parse() == Ok(float) {
        even
    } else {
        text
    }
}

/// The quotient rounded down, and the remainder with the sign of `divisor`, which is not zero.
pub fn div_mod_floor(dividend: f64, divisor: f64) -> (f64, f64) {
    let mut remainder = dividend % divisor;
    let mut quotient = (dividend - remainder) / divisor;
    if remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0) {
        remainder += divisor;
        quotient -= 1.0;
    }
    // The quotient is whole but for rounding error. A half goes down.
    let floor = quotient.floor();
    let whole = floor + f64::from(quotient - floor > 0.5);
    (
        whole.copysign(dividend / divisor),
        remainder.copysign(divisor),
    )
}

/// Compares without rounding the integer; `None` against a NaN.
pub fn compare_int(int: &Int, float: f64) -> Option<Ordering> {
    match Int::from_f64(float) {
        Some(whole) => Some(int.cmp(&whole).then(0.0.partial_cmp(&float.fract())?)),
        None => 0.0.partial_cmp(&float),
    }
}

/// The float nearest to `dividend / divisor`, which may be infinite. The divisor is not zero.
pub fn quotient(dividend: &Int, divisor: &Int, meter: &mut Meter) -> Result<f64> {
    const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;
    const MIN_EXPONENT: i64 = f64::MIN_EXP as i64;

    let (above, below) = (dividend.bits() as i64, divisor.bits() as i64);
    if above.max(below) <= PRECISION || dividend.is_zero() {
        return Ok(dividend.to_f64() / divisor.to_f64());
    }
    pay_product(meter, dividend.words().max(divisor.words()), 1)?;
    // Scaled so, the integer quotient has two or three bits more than the float can keep.
    let scale = (above - below).max(MIN_EXPONENT) - PRECISION - 2;
    let shifted = |int: &Int, bits: i64| int.to_big().unsigned_abs() << bits.max(0) as usize;
    let (scaled, remainder) = shifted(dividend, -scale).div_rem(shifted(divisor, scale));
    let scaled = u64::try_from(scaled).unwrap_or(u64::MAX) | u64::from(!remainder.is_zero());

    let bits = i64::from(u64::BITS - scaled.leading_zeros());
    let dropped = bits.max(MIN_EXPONENT - scale) - PRECISION;
    let (kept, rest, half) = (
        scaled >> dropped,
        scaled % (1 << dropped),
        1 << (dropped - 1),
    );
    let rounded = kept + u64::from(rest > half || (rest == half && kept % 2 == 1));

    // In two halves, because the whole power of two may be out of range when the product is not.
    let exponent = (scale + dropped).min(f64::MAX_EXP.into()) as i32;
    let size = rounded as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2);
    let is_negative = dividend.is_negative() != divisor.is_negative();
    Ok(if is_negative { -size } else { size })
}

#[cfg(test)]
mod tests {
    use dashu::integer::IBig;

    use super::*;
    use crate::interpreter::Limits;

    #[track_caller]
    fn check_quotient(dividend: IBig, divisor: IBig, expected: f64) {
        let mut meter = Meter::new(Limits::default());
        let actual = quotient(&dividend.into(), &divisor.into(), &mut meter).unwrap();
        assert_eq!(actual.to_bits(), expected.to_bits(), "{actual:e}");
    }

    fn two_to(exponent: usize) -> IBig {
        IBig::ONE << exponent
    }

    #[test]
    fn quotient_of_huge_integers_is_rounded_once() {
        check_quotient(two_to(2000), two_to(2000) * 3, 1.0 / 3.0);
        check_quotient(two_to(53) + 1, IBig::ONE, 2_f64.powi(53));
        check_quotient(two_to(53) + 3, IBig::NEG_ONE, -(2_f64.powi(53) + 4.0));
        check_quotient(
            two_to(153) + two_to(100) + 1,
            two_to(100),
            2_f64.powi(53) + 2.0,
        );
    }

    #[test]
    fn quotient_reaches_both_ends_of_the_range() {
        check_quotient(IBig::ZERO, two_to(80), 0.0);
        check_quotient(IBig::ONE, two_to(1074), 5e-324);
        check_quotient(IBig::ONE, two_to(1075), 0.0);
        check_quotient(IBig::from(3), two_to(1075), 1e-323);
        check_quotient(two_to(1024) - two_to(971), IBig::ONE, f64::MAX);
        check_quotient(two_to(5000), IBig::from(7), f64::INFINITY);
    }

    #[test]
    fn a_tie_in_the_last_digit_goes_to_the_even_one() {
        assert_eq!(python_text(2_f64.powi(50) + 0.25), "1125899906842624.2");
        assert_eq!(python_text(2_f64.powi(50) + 0.75), "1125899906842624.8");
    }

    #[test]
    fn exponents_have_a_sign_and_two_digits() {
        let texts = [1e-4, 1e-5, 1e15, 1e16, -2.5e-300, f64::NEG_INFINITY].map(python_text);
        let expected = [
            "0.0001",
            "1e-05",
            "1000000000000000.0",
            "1e+16",
            "-2.5e-300",
            "-inf",
        ];
        assert_eq!(texts, expected);
    }
}
