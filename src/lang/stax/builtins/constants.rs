//! Constants.

use std::f64::consts::{E, FRAC_PI_2, PI, SQRT_2, TAU};

use dashu::rational::RBig;

use crate::lang::stax::array::Array;
use crate::lang::stax::encoding::packed::CODE_PAGE;
use crate::lang::stax::value::Value;
use crate::runtime::{Meter, Result};

const VERSION: &str = "Stax 1.2.0 - Tom Theisen - https://github.com/tomtheisen/stax";
const DIGITS: &str = "0123456789";
const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

overloads! { |machine, meter, rest|
    "V0" () => RBig::ZERO;
    "V2" () => 0.5;
    "V3" () => 2_f64.powf(1.0 / 12.0);
    "V/" () => PI / 3.0;
    "VB" () => Value::small(256);
    "VD" () => SQRT_2;
    "Ve" () => E;
    "VE" () => 3_f64.sqrt();
    "Vi" () => f64::NEG_INFINITY;
    "VI" () => f64::INFINITY;
    "Vk" () => Value::small(1000);
    "Vm" () => Value::small(i32::MAX.into());
    "VM" () => Value::small(1_000_000);
    "VN" () => f64::NAN;
    "VP" () => PI;
    "Vq" () => FRAC_PI_2;
    "VS" () => 4.0 / 3.0 * PI;
    "Vt" () => TAU;
    "VT" () => 10.0;
    "Vu" () => Value::small(1 << 32);
    "V%" () => Array::copy(&[Value::ZERO; 2], meter)?;

    "Va" () => string(&[LOWER], meter)?;
    "VA" () => string(&[UPPER], meter)?;
    "Vd" () => string(&[DIGITS], meter)?;
    "Vl" () => string(&[LOWER, UPPER], meter)?;
    "VL" () => string(&[DIGITS, LOWER, UPPER], meter)?;
    "Vw" () => string(&[DIGITS, LOWER], meter)?;
    "VW" () => string(&[DIGITS, UPPER], meter)?;
    "Vh" () => string(&[DIGITS, "abcdef"], meter)?;
    "VH" () => string(&[DIGITS, "ABCDEF"], meter)?;
    "V6" () => string(&[UPPER, LOWER, DIGITS, "+/"], meter)?;
    "Vv" () => string(&["aeiou"], meter)?;
    "VV" () => string(&["AEIOU"], meter)?;
    "Vy" () => string(&["aeiouy"], meter)?;
    "VY" () => string(&["AEIOUY"], meter)?;
    "Vc" () => string(&["bcdfghjklmnpqrstvwxyz"], meter)?;
    "VC" () => string(&["BCDFGHJKLMNPQRSTVWXYZ"], meter)?;
    "Vz" () => string(&["bcdfghjklmnpqrstvwxz"], meter)?;
    "VZ" () => string(&["BCDFGHJKLMNPQRSTVWXZ"], meter)?;
    "Vb" () => string(&["()[]{}<>"], meter)?;
    "Vn" () => string(&["\n"], meter)?;
    "Vs" () => string(&[" \t\r\n\x0b"], meter)?;
    "Vp" () => Array::collect(' '..='~', meter)?;
    "Vx" () => string(&[CODE_PAGE], meter)?;

    "V!" () => string(&["[a-z]"], meter)?;
    "V@" () => string(&["[A-Z]"], meter)?;
    "V#" () => string(&["[a-zA-Z]"], meter)?;
    "V$" () => string(&["[a-z]+"], meter)?;
    "V)" () => string(&["[A-Z]+"], meter)?;
    "V^" () => string(&["[a-zA-Z]+"], meter)?;
    "V&" () => string(&["[a-z]*"], meter)?;
    "V*" () => string(&["[A-Z]*"], meter)?;
    "V(" () => string(&["[a-zA-Z]*"], meter)?;
    "V:" () => string(&["http://"], meter)?;
    "V;" () => string(&["https://"], meter)?;
    "V?" () => string(&[VERSION], meter)?;
    "|?" () => string(&[rest.code.own_source()], meter)?;
}

fn string(parts: &[&str], meter: &mut Meter) -> Result<Array> {
    Array::of_text(&parts.concat(), meter)
}
