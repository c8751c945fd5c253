//! Crammed literals: an integer as `"…"%`, and an array of integers as `"…"!`.

use super::symbol_index;
use crate::lang::stax::array::{self, Array};
use crate::runtime::{Int, Meter, Result};

const LEFT_OUT: &str = "\"`";

/// Bijective base 93: there is no zero digit, so no two texts give the same number.
pub fn integer(text: &str, meter: &mut Meter) -> Result<Int> {
    text.chars().try_fold(Int::ZERO, |total, symbol| {
        with_digit(&total, 93, symbol_index(symbol, LEFT_OUT)? + 1, meter)
    })
}

/// A symbol's low bit says that the number continues. Bit 1 of a number's first symbol is its sign.
pub fn array(text: &str, meter: &mut Meter) -> Result<Array> {
    let symbols = text.chars().map(|symbol| symbol_index(symbol, LEFT_OUT));
    let symbols = symbols.collect::<Result<Vec<u8>>>()?;
    // Nothing follows the last symbol, so its low bit instead means that each number is a
    // difference from the one before.
    let differences = symbols.last().is_some_and(|last| last % 2 == 1);
    let (mut numbers, mut previous) = (Vec::new(), Int::ZERO);
    for digits in symbols.split_inclusive(|symbol| symbol % 2 == 0) {
        let mut number = Int::Small((digits[0] / 4).into());
        for digit in &digits[1..] {
            number = with_digit(&number, 46, digit / 2, meter)?;
        }
        if digits[0] & 2 != 0 {
            number = number.neg();
        }
        if differences {
            number = number.add(&previous, meter)?;
            previous = number.clone();
        }
        array::push(&mut numbers, number, meter)?;
    }
    Ok(numbers.into())
}

/// `number` with one more digit after its last.
pub(super) fn with_digit(number: &Int, base: i64, digit: u8, meter: &mut Meter) -> Result<Int> {
    let shifted = number.mul(&Int::Small(base), meter)?;
    shifted.add(&Int::Small(digit.into()), meter)
}
