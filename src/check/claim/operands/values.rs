//! Single values of a type: plain ones, the least one, and random ones.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::super::formula::Number;
use crate::check::Target;
use crate::interpreter::{Type, Value};

/// All different, and the first few descend, so that the difference or quotient of two of them is
/// informative.
const PLAIN_INTS: [i128; 8] = [7, 3, 2, 5, 1, 4, 6, 8];
const PLAIN_WORDS: [&str; 8] = ["abc", "b", "xy", "de", "f", "gh", "k", "mn"];
/// Words, and the texts that builtins parse, split, trim or change the case of.
const TEXTS: [&str; 20] = [
    "", "", "a", "b", "ab", "ba", "abc", "aab", "abcab", "Hi", "xyZ", "a b", " a ", "a\nb", "0",
    "1", "5", "12", "101", "-3",
];
/// Values that ports of an interpreter often get wrong: the limits of machine integers, and unusual
/// text.
const WIDE_INTS: [i128; 8] = [
    255,
    256,
    1000,
    65536,
    1 << 31,
    1 << 32,
    (1 << 53) + 1,
    1 << 64,
];
const WIDE_TEXTS: [&str; 6] = ["é", "aé😀", "\"", "a\\b", "[|]", "007"];

/// The kinds of value that a language can write.
#[derive(Clone, Debug)]
pub struct WritableTypes {
    /// Integers come first, if there are any.
    kinds: Vec<Type>,
    /// Whether to draw a large or unusual value now and then.
    pub draws_unusual: bool,
    /// Whether other values can lie under the operands.
    pub has_stack: bool,
}

impl WritableTypes {
    /// `None` if the interpreter writes no values.
    pub fn of(target: &Target) -> Option<Self> {
        use Type::{Bool, Float, Int, Map, Nil, Ratio, Str};
        let mut kinds = vec![Int, Str, Type::list(), Ratio, Float, Bool, Nil, Map];
        kinds.retain(|kind| is_writable(target, kind));
        let draws_unusual = false;
        (!kinds.is_empty()).then_some(Self {
            kinds,
            draws_unusual,
            has_stack: target.conventions.call.is_none(),
        })
    }

    /// Every writable type. Code is left out: the builtin would be blamed for what the code does to
    /// the stack.
    pub fn anything(&self) -> Type {
        Type::OneOf(self.kinds.clone())
    }

    /// The part of `stated` that the language can write, with nested `OneOf`s flattened.
    pub fn narrow(&self, target: &Target, stated: &Type) -> Option<Type> {
        match stated {
            Type::Any => Some(self.anything()),
            Type::OneOf(types) => {
                let narrowed = types.iter().filter_map(|it| self.narrow(target, it));
                let kinds: Vec<Type> = narrowed.flat_map(|it| choices(&it).to_vec()).collect();
                (!kinds.is_empty()).then_some(Type::OneOf(kinds))
            }
            Type::List(element) if **element != Type::Any => {
                let list = Type::List(self.narrow(target, element)?.into());
                is_writable(target, &list).then_some(list)
            }
            _ => is_writable(target, stated).then(|| stated.clone()),
        }
    }

    /// A random value, more often small, zero or negative than not.
    pub fn draw(&self, of: &Type, rng: &mut TestRng) -> Value {
        let is_odd = |rng: &mut TestRng| self.draws_unusual && rng.random_ratio(1, 6);
        match of {
            Type::Any => self.draw_among(&self.kinds, rng),
            Type::OneOf(kinds) => self.draw_among(kinds, rng),
            Type::Bool => Value::Bool(rng.random()),
            Type::Int if is_odd(rng) => Value::Int(pick(&WIDE_INTS, rng) * pick(&[1, 1, -1], rng)),
            Type::Int => Value::Int(match rng.random_range(0..10) {
                0..=2 => rng.random_range(0..=2),
                3..=5 => rng.random_range(1..=9),
                6 | 7 => rng.random_range(-6..=-1),
                8 => rng.random_range(10..=24),
                _ => rng.random_range(-40..=130),
            }),
            Type::Ratio => match Number::ratio(rng.random_range(-12..=20), rng.random_range(2..=6))
            {
                Some(Number::Ratio(numerator, denominator @ 2..)) => {
                    Value::Ratio(numerator, denominator)
                }
                _ => Value::Ratio(1, 2),
            },
            // Eighths, so that every language reads, adds and prints them exactly.
            Type::Float => Value::Float(f64::from(rng.random_range(-40..=64)) / 8.0),
            Type::Str if is_odd(rng) => Value::Str(pick(&WIDE_TEXTS, rng).to_owned()),
            Type::Str => Value::Str(pick(&TEXTS, rng).to_owned()),
            Type::List(element) => self.draw_list(element, rng),
            Type::Map => {
                let key = pick(&[&Type::Int, &Type::Str], rng);
                let entry = |at| (plain(key, 0, at), self.draw(&Type::Int, rng));
                let mut entries: Vec<_> = (0..3).map(entry).collect();
                entries.truncate(rng.random_range(0..=3));
                Value::Map(entries)
            }
            Type::Tagged(word, content) => {
                Value::Tagged(word.clone(), self.draw(content, rng).into())
            }
            Type::Nil | Type::Code => least(of),
        }
    }

    fn draw_among(&self, kinds: &[Type], rng: &mut TestRng) -> Value {
        let last = if rng.random_ratio(1, 3) {
            0
        } else {
            kinds.len() - 1
        };
        self.draw(&kinds[rng.random_range(0..=last)], rng)
    }

    /// Most lists hold one kind of thing, since most builtins want that.
    fn draw_list(&self, element: &Type, rng: &mut TestRng) -> Value {
        let length = pick(&[0, 1, 1, 2, 2, 3, 3, 4, 5], rng);
        let row = Type::List(Type::Int.into());
        let of = match (element, rng.random_range(0..8)) {
            (Type::Any, 0..=3) => &self.kinds[0],
            (Type::Any, 4) if self.kinds.contains(&Type::Str) => &Type::Str,
            (Type::Any, 5) => &row,
            _ => element,
        };
        let width = rng.random_ratio(2, 3).then(|| pick(&[length, 2], rng));
        let item = |_| match (of, width) {
            // Rows of one width, as in a matrix.
            (Type::List(cell), Some(width)) if **cell != Type::Any => {
                Value::List((0..width).map(|_| self.draw(cell, rng)).collect())
            }
            (Type::Any, _) => match &self.kinds[rng.random_range(0..self.kinds.len())] {
                Type::List(_) => self.draw(&row, rng),
                kind => self.draw(kind, rng),
            },
            _ => self.draw(of, rng),
        };
        Value::List((0..length).map(item).collect())
    }
}

fn pick<T: Copy>(items: &[T], rng: &mut TestRng) -> T {
    items[rng.random_range(0..items.len())]
}

fn is_writable(target: &Target, kind: &Type) -> bool {
    target.write(&plain(kind, 0, 0)).is_some()
}

pub fn choices(of: &Type) -> &[Type] {
    match of {
        Type::OneOf(kinds) => kinds,
        _ => std::slice::from_ref(of),
    }
}

/// The `nth` in a fixed series of ordinary values of type `of`. If that type is a `OneOf`, `choice`
/// picks the alternative.
pub fn plain(of: &Type, choice: usize, nth: usize) -> Value {
    let int = PLAIN_INTS[nth % PLAIN_INTS.len()];
    match of {
        Type::OneOf(kinds) if !kinds.is_empty() => plain(&kinds[choice % kinds.len()], 0, nth),
        Type::Any | Type::Int => Value::Int(int),
        Type::Bool => Value::Bool(nth.is_multiple_of(2)),
        Type::Ratio => Value::Ratio(3 * int + 1, 3),
        Type::Float => Value::Float(int as f64 + 0.25),
        Type::Str => Value::Str(PLAIN_WORDS[nth % PLAIN_WORDS.len()].to_owned()),
        Type::List(element) => {
            let places = if nth.is_multiple_of(2) {
                &[1, 4, 2][..]
            } else {
                &[2, 4]
            };
            Value::List(
                places
                    .iter()
                    .map(|at| plain(element, 0, at + nth / 2 * 3))
                    .collect(),
            )
        }
        Type::Map => Value::Map(vec![(plain(&Type::Str, 0, nth), Value::Int(int))]),
        Type::Tagged(word, content) => Value::Tagged(word.clone(), plain(content, 0, nth).into()),
        Type::Nil | Type::Code | Type::OneOf(_) => least(of),
    }
}

/// The simplest value of a type, such as zero or the empty list.
pub fn least(of: &Type) -> Value {
    match of {
        Type::OneOf(kinds) => kinds.first().map_or(Value::Nil, least),
        Type::Nil => Value::Nil,
        Type::Bool => Value::Bool(false),
        Type::Any | Type::Int => Value::Int(0),
        Type::Ratio => Value::Ratio(1, 2),
        Type::Float => Value::Float(0.0),
        Type::Str => Value::Str(String::new()),
        Type::List(_) => Value::List(Vec::new()),
        Type::Map => Value::Map(Vec::new()),
        Type::Code => Value::Code(String::new()),
        Type::Tagged(word, content) => Value::Tagged(word.clone(), least(content).into()),
    }
}
