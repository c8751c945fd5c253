//! Powers, logarithms and trigonometry: the operations whose results are inexact.

use dashu::base::{Abs, BitTest, Signed, SquareRoot};
use dashu::float::round::mode::HalfEven;
use dashu::float::{Context, FBig, FpError, FpResult};
use dashu::integer::UBig;
use dashu::rational::RBig;

use super::{Num, PRECISION, magnitude, whole_power};
use crate::lang::sclin::error::undefined;
use crate::runtime::int::pay_quadratic;
use crate::runtime::{Fault, Int, Meter, Result};

type Float = FBig<HalfEven, 2>;

/// A result with more zero bits than this after the point is taken to be zero.
const UNDERFLOW_BITS: isize = 1 << 14;
/// A whole power of a fraction is worked out exactly while it has no more words than this.
const EXACT_POWER_WORDS: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RealFunction {
    Exp,
    Ln,
    Sin,
    Cos,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

impl Num {
    pub fn pi(meter: &mut Meter) -> Result<Self> {
        evaluate(PRECISION, meter, |_| Ok(Context::new(PRECISION).pi(None)))
    }

    pub fn golden_ratio(meter: &mut Meter) -> Result<Self> {
        meter.charge(PRECISION)?;
        let unit = UBig::ONE << PRECISION;
        let root_of_five = (UBig::from(5_u8) << (2 * PRECISION)).sqrt();
        let ratio = RBig::from_parts((root_of_five + &unit).into(), unit << 1);
        Ok(Self::Inexact(ratio))
    }

    pub fn apply(&self, function: RealFunction, meter: &mut Meter) -> Result<Self> {
        use RealFunction::*;
        pay_quadratic(meter, self.words(), self.words())?;
        let argument = self.denoised();
        let size = self.to_f64();
        // Bits before the point, of the result or of an angle, come on top of the precision.
        let whole_bits = match function {
            Ln if !argument.numerator().is_positive() => {
                return Err(undefined("log", "the number is not positive"));
            }
            Atanh if RBig::clone(&argument).abs() == RBig::ONE => return Err(outside_domain()),
            Exp if size < -UNDERFLOW_BITS as f64 => return Ok(Self::Inexact(RBig::ZERO)),
            Tanh if size.abs() > PRECISION as f64 => return Ok(Self::Inexact(argument.signum())),
            Exp => (size * 1.5) as usize,
            Sinh | Cosh => (size.abs() * 1.5) as usize,
            Sin | Cos => magnitude(&argument).max(0).unsigned_abs(),
            _ => 0,
        };
        evaluate(PRECISION.saturating_add(whole_bits), meter, |context| {
            let float = to_float(&argument, context);
            let operation = match function {
                Exp => Context::exp,
                Ln => Context::ln,
                Sin => Context::sin,
                Cos => Context::cos,
                Asin => Context::asin,
                Acos => Context::acos,
                Atan => Context::atan,
                Sinh => Context::sinh,
                Cosh => Context::cosh,
                Tanh => Context::tanh,
                Asinh => Context::asinh,
                Acosh => Context::acosh,
                Atanh => Context::atanh,
            };
            operation(context, float.repr(), None)
        })
    }

    pub fn tan(&self, meter: &mut Meter) -> Result<Self> {
        let cosine = self.apply(RealFunction::Cos, meter)?;
        if cosine.denoised().is_zero() {
            return Err(undefined("tan", "the angle is at a pole"));
        }
        self.apply(RealFunction::Sin, meter)?.div(&cosine, meter)
    }

    /// The angle of the point with this as y; 0 for the origin.
    pub fn atan2(&self, x: &Self, meter: &mut Meter) -> Result<Self> {
        meter.charge(self.words() + x.words())?;
        let (y, x) = (self.denoised(), x.denoised());
        if y.is_zero() && x.is_zero() {
            return Ok(Self::Inexact(RBig::ZERO));
        }
        evaluate(PRECISION, meter, |context| {
            let (y, x) = (to_float(&y, context), to_float(&x, context));
            context.atan2(y.repr(), x.repr(), None)
        })
    }

    pub fn log(&self, base: &Self, meter: &mut Meter) -> Result<Self> {
        let above = self.apply(RealFunction::Ln, meter)?;
        let below = base.apply(RealFunction::Ln, meter)?;
        if below.denoised().is_zero() {
            return Err(undefined("log", "the base is 1"));
        }
        above.div(&below, meter)
    }

    /// This to any power. The result is inexact.
    pub fn pow(&self, exponent: &Self, meter: &mut Meter) -> Result<Self> {
        meter.charge(self.words() + exponent.words())?;
        let (base, exponent) = (self.denoised(), exponent.denoised());
        if base.is_zero() && !exponent.is_zero() {
            if exponent.numerator().is_negative() {
                return Err(undefined("^", "division by zero"));
            }
            return Ok(Self::Inexact(RBig::ZERO));
        }
        if exponent.is_int() {
            let times = Int::from(exponent.numerator().clone());
            let bits = base.numerator().bit_len() + base.denominator().bit_len();
            let words = (bits as u64).saturating_mul(times.saturated().unsigned_abs()) / 64;
            if words <= EXACT_POWER_WORDS as u64 || (base.is_int() && !times.is_negative()) {
                return whole_power(&base, &times, meter).map(Self::inexact);
            }
        }
        if !base.numerator().is_negative() {
            return positive_power(&base, &exponent, meter);
        }
        if !exponent.denominator().bit(0) {
            return Err(undefined("^", "an even root of a negative number"));
        }
        let power = positive_power(&-&*base, &exponent, meter)?;
        if exponent.numerator().bit(0) {
            return power.neg(meter);
        }
        Ok(power)
    }
}

fn positive_power(base: &RBig, exponent: &RBig, meter: &mut Meter) -> Result<Num> {
    let logarithm = match base.to_f64().value() {
        near if near.is_normal() => near.log2(),
        _ => magnitude(base) as f64,
    };
    let whole_bits = logarithm * exponent.to_f64().value();
    if whole_bits < -UNDERFLOW_BITS as f64 {
        return Ok(Num::Inexact(RBig::ZERO));
    }
    // An error in the base grows with the exponent.
    let guard_bits = magnitude(exponent).max(0).unsigned_abs();
    let precision = (PRECISION + guard_bits).saturating_add(whole_bits as usize);
    evaluate(precision, meter, |context| {
        let base = to_float(base, context);
        if exponent.numerator().is_one() && *exponent.denominator() == UBig::from(2_u8) {
            return context.sqrt(base.repr());
        }
        // Use `ln` and `exp`, since a correctly rounded power is slow when the result is exact.
        let logarithm = context.ln(base.repr(), None)?.value();
        context.exp((logarithm * to_float(exponent, context)).repr(), None)
    })
}

/// Pays for `operation` at `precision`, and does it.
fn evaluate(
    precision: usize,
    meter: &mut Meter,
    operation: impl FnOnce(&Context<HalfEven>) -> FpResult<Float>,
) -> Result<Num> {
    meter.allocate::<u8>(precision)?;
    meter.charge(precision.saturating_mul(precision) / 128)?;
    match operation(&Context::new(precision)) {
        Ok(result) => RBig::try_from(result.value())
            .map(Num::Inexact)
            .map_err(|_| outside_domain()),
        Err(FpError::Underflow(_)) => Ok(Num::Inexact(RBig::ZERO)),
        Err(FpError::Overflow(_)) => Err(meter.out_of_memory()),
        Err(_) => Err(outside_domain()),
    }
}

fn to_float(ratio: &RBig, context: &Context<HalfEven>) -> Float {
    ratio.to_float(context.precision()).value()
}

fn outside_domain() -> Fault {
    Fault::new("the number is outside the function's domain")
}
