//! The commonest steps, done in place on the stack without choosing an overload.
//!
//! Each gives what the builtin's body would. Anything unusual, such as an overflow or an error, is
//! left to the body, and so is every step while builtins are watched.

use super::stack;
use crate::lang::ostrich::value::Value;
use crate::runtime::Int;

/// The deepest roll that is too cheap to be worth metering.
const SHORT_ROLL: i64 = 8;

/// Does the builtin `symbol` if it has a shortcut for this stack, and says whether it had.
#[inline(always)]
pub fn attempt(symbol: char, stack: &mut Vec<Value>) -> bool {
    match symbol {
        '+' => binary(stack, i64::checked_add),
        '-' => binary(stack, i64::checked_sub),
        '*' => binary(stack, i64::checked_mul),
        '%' => binary(stack, |a, b| (b > 0).then(|| a.rem_euclid(b))),
        '&' => binary(stack, |a, b| Some(a & b)),
        '|' => binary(stack, |a, b| Some(a | b)),
        '^' => binary(stack, |a, b| Some(a ^ b)),
        '<' => binary(stack, |a, b| Some((a < b).into())),
        '=' => binary(stack, |a, b| Some((a == b).into())),
        '>' => binary(stack, |a, b| Some((a > b).into())),
        '(' => unary(stack, |a| a.checked_sub(1)),
        ')' => unary(stack, |a| a.checked_add(1)),
        '~' => unary(stack, i64::checked_neg),
        '!' => unary(stack, |a| Some((a == 0).into())),
        '.' => {
            let top = stack.last().map(Value::share);
            top.map(|top| stack.push(top)).is_some()
        }
        ';' => stack.pop().map(Value::discard).is_some(),
        '\\' => lift(stack, 2),
        '@' => match stack[..] {
            [.., Value::Int(Int::Small(n @ 1..=SHORT_ROLL))] if stack.len() > n as usize => {
                std::mem::forget(stack.pop());
                lift(stack, n as usize)
            }
            _ => false,
        },
        _ => false,
    }
}

#[inline(always)]
fn unary(stack: &mut [Value], operation: impl FnOnce(i64) -> Option<i64>) -> bool {
    let [.., Value::Int(Int::Small(a))] = stack else {
        return false;
    };
    operation(*a).map(|result| *a = result).is_some()
}

#[inline(always)]
fn binary(stack: &mut Vec<Value>, operation: impl FnOnce(i64, i64) -> Option<i64>) -> bool {
    if let [.., Value::Int(Int::Small(a)), Value::Int(Int::Small(b))] = &mut stack[..]
        && let Some(result) = operation(*a, *b)
    {
        *a = result;
        // A small integer owns nothing.
        std::mem::forget(stack.pop());
        return true;
    }
    false
}

#[inline(always)]
fn lift(values: &mut [Value], depth: usize) -> bool {
    let start = values.len().checked_sub(depth);
    start
        .map(|start| stack::lift_first(&mut values[start..]))
        .is_some()
}
