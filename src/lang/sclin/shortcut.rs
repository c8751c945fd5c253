//! The commonest work of the commonest builtins, done without calling them.
//!
//! A shortcut stands in front of the instructions that it can replace. If its operands are not the
//! simple ones that it knows, it changes nothing, and those instructions run after all.

use std::rc::Rc;

use super::compiler::{Function, Op};
use super::parser::Meaning;
use super::value::Value;

#[derive(Clone, Copy)]
pub enum Shortcut {
    /// Copies the value this far below the top.
    Copy(u8),
    Pop,
    Swap,
    /// On the top two values.
    Binary(IntOp),
    /// On the top value and a literal.
    WithLiteral(IntOp, i32),
    /// Chooses among literal functions: the one for a true condition, then the one for a false.
    Branch {
        if_true: bool,
        if_false: bool,
    },
}

/// An operation whose result, on small integers, is mostly small too.
#[derive(Clone, Copy)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

/// Puts a shortcut in front of the last instruction, if there is one for it.
pub fn add(ops: &mut Vec<Op>) {
    let Some((Op::Command(command), before)) = ops.split_last() else {
        return;
    };
    let definition = match command.meaning {
        Meaning::Word(_, Some(definition)) => definition,
        Meaning::Store(level, variable)
            if let [.., Op::Command(previous)] = before
                && let Meaning::Word(_, Some(builtin)) = previous.meaning
                && let Some(test) = builtin.plainly_updates =>
        {
            return ops.insert(before.len() - 1, Op::Release(level, variable, test));
        }
        _ => return,
    };
    let (shortcut, literals) = match (definition.shortcut, before) {
        (None, _) => return,
        (Some(Shortcut::Binary(op)), [.., Op::Push(Value::Int(literal))])
            if let Ok(literal) = i32::try_from(*literal) =>
        {
            (Shortcut::WithLiteral(op, literal), 1)
        }
        (Some(branch @ Shortcut::Branch { if_true, if_false }), _) => {
            let count = u8::from(if_true) + u8::from(if_false);
            let is_function = |op: &&Op| matches!(op, Op::Push(Value::Fn(_)));
            if before.iter().rev().take(2).take_while(is_function).count() < count.into() {
                return;
            }
            (branch, count)
        }
        (Some(shortcut), _) => (shortcut, 0),
    };
    let start = before.len() - usize::from(literals);
    ops.insert(start, Op::Shortcut(shortcut, literals + 1));
}

/// What came of trying a shortcut.
pub enum Attempt<'a> {
    Declined,
    Done,
    Call(&'a Rc<Function>),
}

impl Shortcut {
    /// `following` starts with the instructions that this stands for.
    #[inline(always)]
    pub fn attempt<'a>(self, stack: &mut Vec<Value>, following: &'a [Op]) -> Attempt<'a> {
        match (self, stack.as_mut_slice()) {
            (Self::Copy(depth), values) => match values.iter().rev().nth(depth.into()) {
                Some(&Value::Int(small)) => stack.push(Value::Int(small)),
                Some(other) => {
                    let copy = other.clone();
                    stack.push(copy);
                }
                None => return Attempt::Declined,
            },
            (Self::Pop, [.., _]) => drop(stack.pop()),
            (Self::Swap, [.., under, top]) => std::mem::swap(under, top),
            (Self::Binary(op), [.., under, Value::Int(top)]) => {
                if !op.update(under, *top) {
                    return Attempt::Declined;
                }
                discard_plain(stack.pop());
            }
            (Self::WithLiteral(op, literal), [.., top]) => {
                if !op.update(top, literal.into()) {
                    return Attempt::Declined;
                }
            }
            (Self::Branch { if_true, if_false }, [.., condition]) => {
                let truth = match *condition {
                    Value::Bool(truth) => truth,
                    Value::Int(small) => small != 0,
                    _ => return Attempt::Declined,
                };
                discard_plain(stack.pop());
                let (present, index) = match truth {
                    true => (if_true, 0),
                    false => (if_false, usize::from(if_true)),
                };
                if present && let Op::Push(Value::Fn(function)) = &following[index] {
                    return Attempt::Call(function);
                }
            }
            _ => return Attempt::Declined,
        }
        Attempt::Done
    }
}

impl IntOp {
    /// The result, unless it needs more than a machine word or is an error.
    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> Option<Value> {
        Some(match self {
            Self::Add => Value::Int(a.checked_add(b)?),
            Self::Subtract => Value::Int(a.checked_sub(b)?),
            Self::Multiply => Value::Int(a.checked_mul(b)?),
            Self::Divide if b > 0 && a % b == 0 => Value::Int(a / b),
            Self::FloorDivide if b > 0 => Value::Int(a.div_euclid(b)),
            Self::Modulo if b > 0 => Value::Int(a.rem_euclid(b)),
            Self::Divide | Self::FloorDivide | Self::Modulo => return None,
            Self::Equal => Value::Bool(a == b),
            Self::Unequal => Value::Bool(a != b),
            Self::Less => Value::Bool(a < b),
            Self::Greater => Value::Bool(a > b),
            Self::AtMost => Value::Bool(a <= b),
            Self::AtLeast => Value::Bool(a >= b),
        })
    }

    /// Replaces `slot` with the result for it and `b`, if it can.
    #[inline(always)]
    fn update(self, slot: &mut Value, b: i64) -> bool {
        let Value::Int(a) = *slot else { return false };
        let Some(result) = self.apply(a, b) else {
            return false;
        };
        discard_plain(Some(std::mem::replace(slot, result)));
        true
    }
}

/// Gets rid of a value that owns nothing, without the call that dropping one compiles to.
#[inline(always)]
fn discard_plain(value: Option<Value>) {
    debug_assert!(matches!(value, Some(Value::Int(_) | Value::Bool(_))));
    std::mem::forget(value);
}
