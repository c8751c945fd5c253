//! Random values of a type, as proptest strategies.

use num_bigint::{BigInt, Sign};
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, Strategy, any};
use proptest::prop_oneof;
use proptest::sample::select;
use proptest::strategy::Union;

use super::super::formula::{Number, integer};
use super::super::written;
use super::edges::Edges;
use super::values::{WritableTypes, least, plain};
use crate::interpreter::{Type, Value};

pub type Values = BoxedStrategy<Value>;

/// Words, and the texts that builtins parse, split, trim or change the case of.
const TEXTS: &[&str] = &[
    "", "", "a", "b", "ab", "ba", "abc", "aab", "abcab", "Hi", "xyZ", "a b", " a ", "a\nb", "0",
    "1", "5", "12", "101", "-3",
];
/// Few pieces, so that they repeat.
const PIECES: &[&str] = &[
    "a", "a", "b", "ab", "c", " ", " ", "  ", "Z", "0", "7", ",", "-",
];
const WIDE_PIECES: &[&str] = &["a", "b", " ", "é", "É", "λ", "中", "😀", "𐐷"];
const PRIMES: &[i128] = &[
    2, 3, 5, 7, 11, 13, 17, 19, 23, 31, 53, 97, 101, 257, 1009, 10_007, 65_537,
];
const MAX_BITS: u64 = 160;

/// A small value, more often zero, one or negative than chance would have it.
pub fn gentle(of: &Type, writable: &WritableTypes) -> Values {
    match of {
        Type::Any => among(&writable.kinds, |it| gentle(it, writable)),
        Type::OneOf(kinds) => among(kinds, |it| gentle(it, writable)),
        Type::Bool => any::<bool>().prop_map(Value::Bool).boxed(),
        Type::Int => prop_oneof![3 => 0..=2_i128, 3 => 1..=9_i128, 2 => -6..=-1_i128, 1 => 10..=24_i128, 1 => -40..=130_i128]
            .prop_map(Value::Int)
            .boxed(),
        Type::Ratio => (-12..=20_i128, 2..=6_i128).prop_map(fraction).boxed(),
        // Eighths, so that every language reads, adds and prints them exactly.
        Type::Float => (-40..=64).prop_map(|it| Value::Float(f64::from(it) / 8.0)).boxed(),
        Type::Str => select(TEXTS).prop_map(|it| Value::Str(it.to_owned())).boxed(),
        Type::List(item) => gentle_list(item, writable),
        Type::Map => (select(Vec::from([Type::Int, Type::Str])), vec(gentle(&Type::Int, writable), 0..=3))
            .prop_map(|(key, values)| Value::Map((0..).map(|at| plain(&key, 0, at)).zip(values).collect()))
            .boxed(),
        Type::Tagged(word, content) => tagged(word, gentle(content, writable)),
        Type::Nil | Type::Code => Just(least(of)).boxed(),
    }
}

/// A value of any size that the language can hold.
pub fn harsh(of: &Type, edges: &Edges) -> Values {
    let writable = edges.writable;
    match of {
        Type::Any => among(&writable.kinds, |it| harsh(it, edges)),
        Type::OneOf(kinds) => among(kinds, |it| harsh(it, edges)),
        Type::Int => {
            let bits = edges
                .abilities
                .integers
                .most
                .map_or(MAX_BITS, |it| u64::from(it.max(1).ilog2()) + 1);
            let composite =
                vec(select(PRIMES), 1..=3).prop_map(|it| Value::Int(it.iter().product()));
            prop_oneof![3 => of_bits(bits), 2 => of_bits(bits.min(16)), 1 => composite, 1 => select(edges.of(of))].boxed()
        }
        Type::Ratio => (-1_i128 << 40..1 << 40, 2..100_000_i128)
            .prop_map(fraction)
            .boxed(),
        Type::Float if edges.abilities.keeps_floats => (-10.0..10.0, -4..12)
            .prop_map(|(digits, power)| Value::Float(digits * 10_f64.powi(power)))
            .boxed(),
        Type::Str => {
            let text = |pieces, lengths| {
                vec(select(pieces), lengths).prop_map(|it: Vec<&str>| it.concat())
            };
            let numeral = of_bits(80).prop_map(|it| written::show(&it));
            prop_oneof![8 => text(PIECES, 1..12), 4 => text(WIDE_PIECES, 1..8), 2 => numeral, 1 => text(&["1", "0"], 2..40), 1 => text(PIECES, 12..100)]
                .prop_map(Value::Str)
                .boxed()
        }
        Type::List(item) => {
            let item = if **item == Type::Any {
                &writable.kinds[0]
            } else {
                item
            };
            let small = gentle(item, writable);
            let bits = if *item == Type::Int {
                (0..=1_i128).prop_map(Value::Int).boxed()
            } else {
                small.clone()
            };
            let mixed = prop_oneof![small.clone(), harsh(item, edges)];
            prop_oneof![12 => vec(mixed, 1..6), 6 => vec(small.clone(), 6..40), 1 => vec(small, 40..80), 2 => vec(bits, 2..12)]
                .prop_map(Value::List)
                .boxed()
        }
        Type::Tagged(word, content) => tagged(word, harsh(content, edges)),
        _ => gentle(of, writable),
    }
}

/// An integer of either sign, with each length up to `bits` as likely as any other.
fn of_bits(bits: u64) -> impl Strategy<Value = Value> {
    let digits = any::<[u32; MAX_BITS as usize / 32]>();
    (
        digits,
        1..=bits,
        select(&[Sign::Plus, Sign::Plus, Sign::Minus][..]),
    )
        .prop_map(|(digits, bits, sign)| {
            integer(BigInt::from_slice(sign, &digits) / (BigInt::from(1) << (MAX_BITS - bits)))
        })
}

fn fraction((numerator, denominator): (i128, i128)) -> Value {
    match Number::ratio(numerator, denominator).map(Value::from) {
        Some(proper @ Value::Ratio(_, 2..)) => proper,
        _ => Value::Ratio(1, 2),
    }
}

fn tagged(word: &str, content: Values) -> Values {
    let word = word.to_owned();
    content
        .prop_map(move |it| Value::Tagged(word.clone(), it.into()))
        .boxed()
}

/// The first kind gets a third of the draws, and its share of the rest.
fn among(kinds: &[Type], each: impl Fn(&Type) -> Values) -> Values {
    let weight = |at| if at == 0 { kinds.len() as u32 + 2 } else { 2 };
    let weighted: Vec<_> = kinds
        .iter()
        .enumerate()
        .map(|(at, it)| (weight(at), each(it)))
        .collect();
    if weighted.is_empty() {
        return Just(Value::Nil).boxed();
    }
    Union::new_weighted(weighted).boxed()
}

/// Most lists hold one kind of thing, since most builtins want that.
fn gentle_list(item: &Type, writable: &WritableTypes) -> Values {
    let short = |items: Values| {
        prop_oneof![7 => vec(items.clone(), 1..=3), 3 => vec(items, 0..=5)]
            .prop_map(Value::List)
            .boxed()
    };
    let row = Type::List(Type::Int.into());
    match item {
        Type::Any => {
            let flat = |it: &Type| {
                gentle(
                    if matches!(it, Type::List(_)) {
                        &row
                    } else {
                        it
                    },
                    writable,
                )
            };
            let mixed = short(Union::new(writable.kinds.iter().map(flat)).boxed());
            let has_text = writable.kinds.contains(&Type::Str);
            let texts = if has_text {
                gentle_list(&Type::Str, writable)
            } else {
                mixed.clone()
            };
            let first = short(flat(&writable.kinds[0]));
            prop_oneof![4 => first, 1 => texts, 1 => gentle_list(&row, writable), 2 => mixed]
                .boxed()
        }
        Type::List(cell) if **cell != Type::Any => {
            let cells = gentle(cell, writable);
            // Rows of one width, as in a matrix.
            let matrix = (0..=4_usize, any::<bool>()).prop_flat_map(move |(rows, is_square)| {
                let row = vec(cells.clone(), if is_square { rows } else { 2 });
                vec(row.prop_map(Value::List), rows).prop_map(Value::List)
            });
            prop_oneof![2 => matrix, 1 => short(gentle(item, writable))].boxed()
        }
        _ => short(gentle(item, writable)),
    }
}
