//! Truth, equality and order.

use std::cmp::Ordering;

use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    unary("!", [Each], not),
    unary("!`", [Whole], not),
    binary("&&", [Each, Each], and),
    binary("&&`", [Whole, Whole], and),
    binary("||", [Each, Each], or),
    binary("||`", [Whole, Whole], or),
    binary("&", [Each, Each], minimum),
    binary("&`", [Whole, Whole], minimum),
    binary("|", [Each, Each], maximum),
    binary("|`", [Whole, Whole], maximum),
    binary("<=>", [Each, Each], order),
    binary("<=>`", [Whole, Whole], order),
    binary("=", [Each, Each], equal).with_shortcut(Shortcut::Binary(IntOp::Equal)),
    binary("=`", [Whole, Whole], equal).with_shortcut(Shortcut::Binary(IntOp::Equal)),
    binary("!=", [Each, Each], unequal).with_shortcut(Shortcut::Binary(IntOp::Unequal)),
    binary("!=`", [Whole, Whole], unequal),
    binary("<", [Each, Each], less).with_shortcut(Shortcut::Binary(IntOp::Less)),
    binary("<`", [Whole, Whole], less),
    binary(">", [Each, Each], greater).with_shortcut(Shortcut::Binary(IntOp::Greater)),
    binary(">`", [Whole, Whole], greater),
    binary("<=", [Each, Each], at_most).with_shortcut(Shortcut::Binary(IntOp::AtMost)),
    binary("<=`", [Whole, Whole], at_most),
    binary(">=", [Each, Each], at_least).with_shortcut(Shortcut::Binary(IntOp::AtLeast)),
    binary(">=`", [Whole, Whole], at_least),
];

fn not(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    Ok((!m.truth(&a)?).into())
}

fn and(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok((m.truth(&a)? && m.truth(&b)?).into())
}

fn or(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok((m.truth(&a)? || m.truth(&b)?).into())
}

pub fn minimum(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok(if m.compare(&a, &b)?.is_lt() { a } else { b })
}

pub fn maximum(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok(if m.compare(&a, &b)?.is_gt() { a } else { b })
}

fn order(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok(Value::Int(m.compare(&a, &b)? as i64))
}

fn equal(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    m.equal(&a, &b).map(Value::from)
}

fn unequal(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok((!m.equal(&a, &b)?).into())
}

fn less(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok(m.compare(&a, &b)?.is_lt().into())
}

fn greater(m: &mut Machine, [a, b]: [Value; 2]) -> Result<Value> {
    Ok(m.compare(&a, &b)?.is_gt().into())
}

fn at_most(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    ordered_or_equal(m, operands, Ordering::Less)
}

fn at_least(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    ordered_or_equal(m, operands, Ordering::Greater)
}

/// A tie in the order is not enough: `"a"` ties with 97, and is not equal to it.
fn ordered_or_equal(m: &mut Machine, [a, b]: [Value; 2], wanted: Ordering) -> Result<Value> {
    Ok((m.compare(&a, &b)? == wanted || m.equal(&a, &b)?).into())
}
