//! Constants, logarithms and trigonometry.

use super::arithmetic::{on_one, on_two};
use super::prelude::*;
use crate::lang::sclin::number::RealFunction::{self, *};

pub const BUILTINS: &[Definition] = &[
    constant("$PI", |m| Num::pi(m.meter()).map(Value::from)),
    constant("$E", |m| apply(m, [Value::Int(1)], f64::exp, Exp)),
    constant("$PHI", |m| Num::golden_ratio(m.meter()).map(Value::from)),
    constant("$rng", |m| {
        m.meter().allocate::<Num>(2)?;
        Ok(Num::from_f64(m.host.rng().f64()).map_or(Value::Int(0), Value::from))
    }),
    unary("e^", [Each], |m, a| apply(m, a, f64::exp, Exp)),
    unary("ln", [Each], |m, a| apply(m, a, f64::ln, Ln)),
    unary("logX", [Each], |m, [a]| {
        let ten = Num::Int(Int::Small(10));
        on_one(m, &a, f64::log10, |a, meter| a.log(&ten, meter))
    }),
    binary("log", [Each, Each], |m, operands| {
        on_two(m, operands, f64::log, Num::log)
    }),
    unary("sin", [Each], |m, a| apply(m, a, f64::sin, Sin)),
    unary("cos", [Each], |m, a| apply(m, a, f64::cos, Cos)),
    unary("tan", [Each], |m, [a]| on_one(m, &a, f64::tan, Num::tan)),
    unary("sin_", [Each], |m, a| apply(m, a, f64::asin, Asin)),
    unary("cos_", [Each], |m, a| apply(m, a, f64::acos, Acos)),
    unary("tan_", [Each], |m, a| apply(m, a, f64::atan, Atan)),
    binary("tan_II", [Each, Each], |m, operands| {
        on_two(m, operands, f64::atan2, Num::atan2)
    }),
    unary("sinh", [Each], |m, a| apply(m, a, f64::sinh, Sinh)),
    unary("cosh", [Each], |m, a| apply(m, a, f64::cosh, Cosh)),
    unary("tanh", [Each], |m, a| apply(m, a, f64::tanh, Tanh)),
    unary("sinh_", [Each], |m, a| apply(m, a, f64::asinh, Asinh)),
    unary("cosh_", [Each], |m, a| apply(m, a, f64::acosh, Acosh)),
    unary("tanh_", [Each], |m, a| apply(m, a, f64::atanh, Atanh)),
];

fn apply(
    m: &mut Machine,
    [a]: [Value; 1],
    on_double: fn(f64) -> f64,
    function: RealFunction,
) -> Result<Value> {
    on_one(m, &a, on_double, |a, meter| a.apply(function, meter))
}
