//! Operands that have to do with each other, which chance alone would seldom give.

use super::super::formula::{integer, integer_of};
use crate::interpreter::Value;

/// Values that are equal to `value`, nearly so, inside it, or an index into it.
pub fn related(value: &Value) -> Vec<Value> {
    let mut values = vec![value.clone()];
    match value {
        Value::Int(_) | Value::BigInt(_) => {
            let around = integer_of(value).map(|it| [&it + 1, &it - 1, -&it, &it * 6, it / 2]);
            values.extend(around.into_iter().flatten().map(integer));
        }
        Value::Float(float) => {
            values.extend([float + 0.125, -float, float * 3.0].map(Value::Float))
        }
        Value::Str(text) => {
            let characters: Vec<char> = text.chars().collect();
            let pieces = pieces(&characters).into_iter().map(String::from_iter);
            values.extend(pieces.chain([text.to_uppercase()]).map(Value::Str));
            values.extend(indexes(characters.len()));
        }
        Value::List(items) => {
            let places = [0, items.len().saturating_sub(1), items.len() / 2];
            values.extend(places.into_iter().filter_map(|at| items.get(at).cloned()));
            values.extend(pieces(items).into_iter().map(Value::List));
            values.extend(indexes(items.len()));
        }
        _ => {}
    }
    values
}

/// Its start, end and middle, all but either end, itself twice, and itself backwards.
fn pieces<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let length = items.len();
    let spans = [
        (0, 2),
        (length.saturating_sub(2), length),
        (length / 2, length / 2 + 1),
        (0, 1),
        (0, length.saturating_sub(1)),
        (1, length),
    ];
    let mut pieces: Vec<Vec<T>> = spans
        .iter()
        .filter_map(|&(start, end)| Some(items.get(start..end)?.to_vec()))
        .collect();
    pieces.extend([
        [items, items].concat(),
        items.iter().rev().cloned().collect(),
    ]);
    pieces
}

fn indexes(length: usize) -> [Value; 6] {
    let length = length as i128;
    [
        length - 1,
        length,
        length + 1,
        length / 2,
        -length,
        -length - 1,
    ]
    .map(Value::Int)
}
