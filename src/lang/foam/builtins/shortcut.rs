//! The commonest words, done in the evaluator's loop on small integers, without a call.
//!
//! Each gives what the builtin's body would. Anything unusual, such as an overflow or an error, is
//! left to the body, and so is every step while builtins are watched.

use crate::lang::foam::value::Value;
use crate::runtime::Int;
use crate::runtime::words::push;

#[derive(Clone, Copy)]
pub enum Shortcut {
    Constant(i16),
    Offset(i8),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Divides,
    Equal,
    Copy,
    Drop,
    Swap,
}

impl Shortcut {
    pub fn of(builtin: &str) -> Option<Self> {
        Some(match builtin {
            "0" | "1" | "2" | "10" | "-1" => Self::Constant(builtin.parse().ok()?),
            "+1" => Self::Offset(1),
            "--" => Self::Offset(-1),
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "%" => Self::Remainder,
            "%=" => Self::Divides,
            "=" => Self::Equal,
            ":" => Self::Copy,
            "!;" => Self::Drop,
            "//" => Self::Swap,
            _ => return None,
        })
    }

    /// Runs the word if the shortcut applies to this stack, and says whether it did.
    #[inline(always)]
    pub fn attempt(self, stack: &mut Vec<Value>) -> bool {
        match (self, &mut stack[..]) {
            (Self::Constant(number), _) => push(stack, Int::Small(number.into()).into()),
            (Self::Offset(by), [.., Value::Number(Int::Small(a))]) => {
                return a.checked_add(by.into()).map(|sum| *a = sum).is_some();
            }
            (Self::Add, _) => return binary(stack, i64::checked_add),
            (Self::Subtract, _) => return binary(stack, i64::checked_sub),
            (Self::Multiply, _) => return binary(stack, i64::checked_mul),
            (Self::Divide, _) => return binary(stack, |a, b| (b > 0).then(|| a.div_euclid(b))),
            (Self::Remainder, _) => return binary(stack, |a, b| (b > 0).then(|| a.rem_euclid(b))),
            (Self::Divides, _) => {
                return binary(stack, |a, b| Some((a.checked_rem(b)? == 0).into()));
            }
            (Self::Equal, _) => return binary(stack, |a, b| Some((a == b).into())),
            (Self::Copy, &mut [.., Value::Number(Int::Small(a))]) => {
                push(stack, Int::Small(a).into());
            }
            (Self::Drop, [.., Value::Number(Int::Small(_))]) => discard_small(stack),
            (Self::Swap, [.., a, b]) => std::mem::swap(a, b),
            _ => return false,
        }
        true
    }
}

#[inline(always)]
fn binary(stack: &mut Vec<Value>, operation: impl FnOnce(i64, i64) -> Option<i64>) -> bool {
    if let [
        ..,
        Value::Number(Int::Small(a)),
        Value::Number(Int::Small(b)),
    ] = &mut stack[..]
        && let Some(result) = operation(*a, *b)
    {
        *a = result;
        discard_small(stack);
        return true;
    }
    false
}

/// Pops a small integer, which owns nothing that needs dropping.
#[inline(always)]
fn discard_small(stack: &mut Vec<Value>) {
    std::mem::forget(stack.pop());
}
