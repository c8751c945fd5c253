//! Types, their simplest values, and conversions between them.

use super::prelude::*;
use crate::lang::sclin::convert::outcome;
use crate::lang::sclin::error::Error;

pub const BUILTINS: &[Definition] = &[
    constant("UN", |_| Ok(Value::Un)),
    constant("$T", |_| Ok(true.into())),
    constant("$F", |_| Ok(false.into())),
    constant("()!", |_| Ok(Value::Try(Outcome::success(Value::Un)))),
    unary("type", [Whole], |_, [a]| Ok(a.type_name().into())),
    unary("form", [Whole], |m, [a]| m.form(&a).map(Value::from)),
    unary(">Q", [Whole], |m, [a]| m.seq(a).map(Value::Seq)),
    unary(">A", [Whole], |m, [a]| m.array(a).map(Value::Arr)),
    unary(">M", [Whole], |m, [a]| m.map(a).map(Value::Map)),
    unary(">S", [Whole], to_text),
    unary("S", [Each], to_text),
    unary(">N", [Whole], to_num),
    unary("N", [Each], to_num),
    unary(">D", [Whole], to_double),
    unary("D", [Each], to_double),
    unary(">F", [Whole], |m, [a]| m.function(a).map(Value::Fn)),
    unary(">?", [Whole], |m, [a]| m.truth(&a).map(Value::from)),
    unary(">!?", [Whole], |_, [a]| Ok(Value::Try(outcome(a)))),
    binary(">E", [Whole, Whole], |m, [message, kind]| {
        let (message, kind) = (m.text(message)?, m.text(kind)?);
        m.meter().allocate::<u8>(message.len() + kind.len())?;
        Ok(Value::Err(Error::new(&kind, &message)))
    }),
    binary(">TT", [Whole, Whole], |m, [a, model]| m.convert(a, &model)),
    binary("N>d", [Whole, Each], |m, [a, places]| {
        let (number, places) = (m.num(&a)?, m.count(&places)?);
        let mut text = String::new();
        number.write_decimal(places, &mut text, m.meter())?;
        Ok(text.into())
    }),
    unary(">>M", [Each], map_of_lines),
];

fn to_text(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    m.text(a).map(Value::Str)
}

fn to_num(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    m.num(&a).map(Value::from)
}

fn to_double(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    m.double(&a).map(Value::Dbl)
}

fn map_of_lines(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    let mut pairs = Vec::new();
    for line in m.text(a)?.lines() {
        pairs.push(Callback::new(m, line.into())?.entry(m, [])?);
    }
    m.shaped(Shape::Map, pairs)
}
