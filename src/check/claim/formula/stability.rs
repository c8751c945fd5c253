//! Whether a result that floats had a part in would be the same in every language.
//!
//! Languages round differently, and one may keep digits that another drops. So each number that a
//! float cannot hold for certain is moved a little, and the result must stay where it is.

use num_bigint::BigInt;

use super::number::{Number, integer, integer_of, is_close};
use crate::interpreter::Value;

/// A number is moved by a few times its size, shifted right by this many bits.
const NUDGE_BITS: u32 = 41;
/// A shorter fraction is rounded to a float by far less than the tolerance.
const LONG_NUMERATOR: u128 = 1 << 10;
/// Unequal, so that the moves of two numbers do not cancel out.
const STEPS: [i32; 3] = [2, -3, 1];

pub fn is_stable(
    operands: &[Value],
    result: &Value,
    evaluate: impl Fn(&[Value]) -> Option<Value>,
) -> bool {
    [1, -1].into_iter().all(|direction| {
        let mut steps = STEPS.iter().map(|step| step * direction).cycle();
        let moved: Vec<Value> = operands.iter().map(|it| nudged(it, &mut steps)).collect();
        moved == operands || evaluate(&moved).is_some_and(|other| is_near(result, &other))
    })
}

fn nudged(value: &Value, steps: &mut impl Iterator<Item = i32>) -> Value {
    let scale = (1_u64 << NUDGE_BITS) as f64;
    match value {
        Value::Float(float) if (float * 8.0).fract() != 0.0 || float.abs() >= scale => {
            Value::Float(float * (1.0 + f64::from(steps.next().unwrap_or(0)) / scale))
        }
        Value::Ratio(above, below) if above.unsigned_abs() >= LONG_NUMERATOR => {
            nudged(&Value::Float(*above as f64 / *below as f64), steps)
        }
        Value::List(items) => Value::List(items.iter().map(|it| nudged(it, steps)).collect()),
        Value::Tagged(tag, content) => Value::Tagged(tag.clone(), nudged(content, steps).into()),
        _ => match integer_of(value).filter(|it| it.bits() > NUDGE_BITS.into()) {
            Some(int) => {
                integer(&int + (&int >> NUDGE_BITS) * BigInt::from(steps.next().unwrap_or(0)))
            }
            None => value.clone(),
        },
    }
}

fn is_near(one: &Value, another: &Value) -> bool {
    match (one, another, Number::of(one).zip(Number::of(another))) {
        (Value::List(ones), Value::List(others), _) => {
            ones.len() == others.len() && ones.iter().zip(others).all(|(a, b)| is_near(a, b))
        }
        (_, _, Some((a, b))) => is_close(a.float(), b.float()),
        _ => one == another,
    }
}
