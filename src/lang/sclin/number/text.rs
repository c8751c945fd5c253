//! Numbers to and from text.

use dashu::base::Signed;
use dashu::integer::UBig;
use dashu::rational::RBig;

use super::{Num, scaled};
use crate::runtime::int::pay_product;
use crate::runtime::{Int, Meter, Result};

/// An inexact number is written with this many decimal places at most.
const WRITTEN_PLACES: usize = 40;
const DIGITS_PER_WORD: usize = 19;

impl Num {
    /// Reads an integer, `n/d`, or a decimal with an optional sign and exponent.
    pub fn parse(text: &str, meter: &mut Meter) -> Result<Option<Self>> {
        let words = text.len() / DIGITS_PER_WORD;
        pay_product(meter, words, words)?;
        let integer = |text: &str| Int::parse(text, 10).map(Self::Int);
        if let Some(whole) = integer(text) {
            return Ok(Some(whole));
        }
        if let Some((numerator, denominator)) = text.split_once('/') {
            return match (integer(numerator), integer(denominator)) {
                (Some(above), Some(below)) if !below.is_zero() => {
                    above.div(&below, meter).map(Some)
                }
                _ => Ok(None),
            };
        }
        let (decimal, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
        let digits = integer(&format!("{whole}{fraction}"));
        let (Some(digits), Some(exponent), false) = (
            digits,
            Int::parse(exponent, 10),
            fraction.starts_with(['+', '-']),
        ) else {
            return Ok(None);
        };
        let exponent = exponent.sub(&fraction.len().into(), meter)?;
        let scale = Self::Int(Int::Small(10)).pow_int(&exponent, meter)?;
        digits.mul(&scale, meter).map(Some)
    }

    pub fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        match self {
            Self::Int(int) => int.write(text, meter),
            Self::Ratio(ratio) => {
                Int::from(ratio.numerator().clone()).write(text, meter)?;
                text.push('/');
                Int::from(ratio.denominator().as_ibig().clone()).write(text, meter)
            }
            Self::Inexact(_) => self.write_decimal(WRITTEN_PLACES, text, meter),
        }
    }

    /// Appends the number rounded to `places`, without trailing zeros or a trailing point.
    pub fn write_decimal(&self, places: usize, text: &mut String, meter: &mut Meter) -> Result<()> {
        let words = self.words() + places / DIGITS_PER_WORD;
        pay_product(meter, words, words)?;
        let ratio: &RBig = &self.ratio();
        let units = scaled(ratio, &UBig::from(10_u8).pow(places));
        if units.is_negative() {
            text.push('-');
        }
        let mut digits = String::new();
        Int::from(units).abs().write(&mut digits, meter)?;
        meter.grow::<u8>(text.len(), digits.len().max(places))?;
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        let (whole, fraction) = digits.split_at(digits.len() - places);
        text.push_str(whole);
        let fraction = fraction.trim_end_matches('0');
        if !fraction.is_empty() {
            text.extend([".", fraction]);
        }
        Ok(())
    }
}

/// The shortest digits that identify `float`, laid out as Java does it.
pub fn format_double(float: f64) -> String {
    if float.is_nan() {
        return "NaN".into();
    }
    if float.is_infinite() {
        return if float > 0.0 { "Infinity" } else { "-Infinity" }.into();
    }
    let plain = float == 0.0 || (1e-3..1e7).contains(&float.abs());
    let mut text = if plain {
        float.to_string()
    } else {
        format!("{float:E}")
    };
    if !text.contains('.') {
        text.insert_str(text.find('E').unwrap_or(text.len()), ".0");
    }
    text
}
