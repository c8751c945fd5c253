//! The values that interpreters get wrong, as tables. Those that find the most come first, since a
//! slow interpreter is given only the start of each.

use std::collections::VecDeque;
use std::iter::once_with;
use std::sync::LazyLock;

use num_bigint::BigInt;

use super::super::abilities::Abilities;
use super::super::formula::{integer, integer_of};
use super::values::{WritableTypes, choices, least, plain};
use crate::interpreter::{Type, Value};

/// The widths at which machine integers and floats give out.
pub const WIDTHS: [u32; 12] = [31, 63, 53, 8, 32, 16, 64, 7, 15, 24, 127, 128];
/// What a test for primes, a root or a count of digits may trip over.
#[rustfmt::skip]
const NUMBER_THEORY: [i128; 36] = [
    // Squares and products of primes.
    289, 10_403, 1_018_081, 25, 121, 361, 323, 841, 66_049, 4_294_967_297, 4_295_098_369,
    1_000_036_000_099, 4_611_686_014_132_420_609,
    // Primes, and numbers that pass for them.
    257, 65_537, 1_000_000_007, 561, 2_047, 1_373_653, 3_215_031_751, 2_305_843_009_213_693_951,
    // One less than a square.
    9_007_199_515_875_288, 9_223_372_030_926_249_000,
    // Around powers of ten.
    1_000, 999, 1_000_000, 999_999_999_999_999, 1_000_000_000_000_000_000,
    1_000_000_000_000_000_000_000, -1_000_001,
    // Counts for a shift, and codes of characters.
    64, 32, 31, 63, 955, 128_512,
];
#[rustfmt::skip]
const FLOATS: [f64; 16] = [
    0.1, -2.7, 16_777_217.0, 1.0 / 3.0, 123_456.789, -0.5, 2.5, 3_000_000_000.25, 0.000_001_23,
    -1.0, 0.999_999, 1e15 + 2.0, -8_589_934_592.75, 1e22, 1.234_567_890_123e-7, 1e50,
];
#[rustfmt::skip]
const RATIOS: [(i128, i128); 6] = [
    (-7, 2), (1, 3), (1_000_003, 65_537), (-1, 1_000), (9_007_199_254_740_993, 2),
    (4_294_967_297, 4_294_967_296),
];
#[rustfmt::skip]
const TEXTS: [&str; 27] = [
    "aaab ab cab", "aé", "a😀b", "  a   b    c  ", "aaaaa", "9007199254740993", "Hello, World", "-42",
    "Жλ中 É", " ", "a,b,,c,", "2147483648", "007", "a.c", "Zebra apple Mango", "1.5",
    "-123456789012345678901234567890", "a\tb\r\n", "\"", "a\\b", "[|]", "$1 %s &", "it's", "AZaz@`{",
    "110100101", "7fa0", "abcdefghijklmnopqrstuvwxyz ABCDEFGHIJKLMNOPQRSTUVWXYZ 0123456789",
];
#[rustfmt::skip]
const LISTS: [&[i128]; 10] = [
    &[-5, -2, -9], &[3, 1, 3, 3, 2, 1, 3], &[10, 9, 100, 2, -5, -30], &[4], &[0, 0], &[1, 2, 2, 5],
    &[2, 0, 9], &[6, 6, 6], &[1, 1, 0, 1], &[1, 0, 0, 1, 0, 1, 1, 1, 0],
];
/// Past the runs of a hybrid sort, a small buffer, and a count in one byte.
const LENGTHS: [usize; 5] = [17, 300, 40, 256, 70];
/// Of the edges of its items, a list gets this many.
const ITEM_EDGES: usize = 16;
/// A list of anything has mostly integers, and this many edges with each other kind of item.
const OTHER_LISTS: usize = 4;

static INTEGERS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let around = |step: fn(BigInt) -> BigInt| {
        let edge = |width| integer(step(BigInt::from(1) << width));
        WIDTHS.map(edge).to_vec()
    };
    let at_widths = [
        around(|it| it - 1),
        around(|it| it + 1),
        around(|it| -it),
        around(|it| it),
        around(|it| -it - 1),
    ];
    let at_widths = (0..WIDTHS.len()).flat_map(|at| at_widths.iter().map(move |it| it[at].clone()));
    let (mut at_widths, mut others) = (at_widths.peekable(), NUMBER_THEORY.into_iter());
    // Each of these shows any narrower limit too.
    let mut all = [200, 53]
        .map(|width| integer((BigInt::from(1) << width) + 1))
        .to_vec();
    while at_widths.peek().is_some() {
        all.extend(at_widths.by_ref().take(5));
        all.extend(others.by_ref().take(3).map(Value::Int));
    }
    all
});

/// Where edges come from, for one language and claim.
pub struct Edges<'a> {
    pub writable: &'a WritableTypes,
    pub abilities: Abilities,
    /// The constants in the claim.
    pub mentioned: &'a [Value],
}

impl Edges<'_> {
    pub fn of(&self, of: &Type) -> Vec<Value> {
        let mut values = match of {
            Type::Any => return self.of(&self.writable.anything()),
            Type::OneOf(kinds) => return in_turn(kinds.iter().map(|it| self.of(it))).collect(),
            Type::Nil | Type::Code | Type::Map => Vec::new(),
            Type::Bool => vec![Value::Bool(true)],
            Type::Int => self.integers(),
            Type::Ratio => RATIOS
                .map(|(above, below)| Value::Ratio(above, below))
                .into(),
            Type::Float => self.floats(),
            Type::Str => texts(),
            Type::List(item) => self.lists(item, usize::MAX),
            Type::Tagged(word, content) => {
                let tagged = |it: Value| Value::Tagged(word.clone(), it.into());
                self.of(content)
                    .into_iter()
                    .take(ITEM_EDGES)
                    .map(tagged)
                    .collect()
            }
        };
        let near_mentioned = self.mentioned.iter().flat_map(|it| near(it, of));
        values.splice(..0, [least(of)].into_iter().chain(near_mentioned));
        values.retain(|it| self.abilities.integers.holds(it));
        values
    }

    fn integers(&self) -> Vec<Value> {
        let range = self.abilities.integers;
        let ends = [range.most, range.least, range.most.map(|it| it - 1)];
        let ends = [1, -1].into_iter().chain(ends.into_iter().flatten());
        ends.map(Value::Int)
            .chain(INTEGERS.iter().cloned())
            .collect()
    }

    fn floats(&self) -> Vec<Value> {
        let floats = FLOATS.into_iter().map(Value::Float);
        floats
            .filter(|it| self.abilities.keeps_floats || !is_harsh(it))
            .collect()
    }

    fn lists(&self, item: &Type, most: usize) -> Vec<Value> {
        if *item == Type::Any {
            let kinds = [Type::Int, Type::Str, Type::List(Type::Int.into())];
            let has = |it: &&Type| self.writable.kinds.contains(it) || matches!(it, Type::List(_));
            let count = |of: &Type| {
                if *of == Type::Int {
                    usize::MAX
                } else {
                    OTHER_LISTS
                }
            };
            return in_turn(kinds.iter().filter(has).map(|it| self.lists(it, count(it))))
                .take(most)
                .collect();
        }
        let first = &choices(item)[0];
        let like = |int: i128| match first {
            Type::Int => Value::Int(int),
            Type::Float => Value::Float(int as f64 / 4.0),
            Type::Str => Value::Str(format!(
                "{}{}",
                ["a", "Zb", "c"][int.rem_euclid(3) as usize],
                int.abs()
            )),
            _ => plain(first, 0, int.rem_euclid(8) as usize),
        };
        let short = LISTS
            .into_iter()
            .map(|items| items.iter().copied().map(like).collect());
        // In no order, with a few repeats, and the least item last.
        let long = LENGTHS.into_iter().map(|length| {
            let scattered = (1..length as i128).map(|at| at * 37 % 211 - 50);
            scattered.chain([-60]).map(like).collect()
        });
        // Of the value that a second operand has when it is plain, so that it is found as often.
        let long = long.chain(once_with(|| vec![plain(first, 0, 1); LENGTHS[1]]));
        let edges = once_with(|| self.of(item))
            .flatten()
            .skip(1)
            .take(ITEM_EDGES);
        let with_edges = edges.flat_map(|edge| {
            let below = integer_of(&edge).map_or_else(|| edge.clone(), |it| integer(it - 1));
            [vec![like(2), edge.clone(), like(5)], vec![edge, below]]
        });
        let is_nested = matches!(first, Type::List(_));
        let lists: [Box<dyn Iterator<Item = Vec<Value>>>; 3] = [
            Box::new(short),
            Box::new(long.take(if is_nested { 1 } else { most })),
            Box::new(with_edges.take(if is_nested { 0 } else { most })),
        ];
        in_turn(lists).take(most).map(Value::List).collect()
    }
}

fn texts() -> Vec<Value> {
    let long = LENGTHS.map(|length| {
        "the quick brown Fox 7 "
            .chars()
            .cycle()
            .take(length)
            .collect()
    });
    let texts = in_turn([TEXTS.map(str::to_owned).to_vec(), long.into()]);
    texts.map(Value::Str).collect()
}

/// The values of type `of` at and beside a constant. For a sequence, a number is a length.
fn near(constant: &Value, of: &Type) -> Vec<Value> {
    let around = |int: BigInt| [0, 1, -1].map(|step| &int + step);
    let lengths = || {
        let lengths = integer_of(constant).into_iter().flat_map(around);
        lengths
            .filter_map(|it| usize::try_from(it).ok())
            .filter(|it| (2..=1025).contains(it))
    };
    match (constant, of) {
        (_, Type::Int) => {
            let whole = match constant {
                Value::Float(float) => Some(BigInt::from(*float as i128)),
                _ => integer_of(constant),
            };
            whole
                .into_iter()
                .flat_map(|it| [-&it, it])
                .rev()
                .flat_map(around)
                .map(integer)
                .collect()
        }
        (Value::Int(int), Type::Float) => near(&Value::Float(*int as f64), of),
        (Value::Float(float), Type::Float) => [0.0, 0.125, -0.125]
            .map(|it| Value::Float(float + it))
            .into(),
        (Value::Str(text), Type::Str) => [text.clone(), format!("a{text}b{text}{text}c")]
            .map(Value::Str)
            .into(),
        (_, Type::Str) => lengths()
            .map(|it| Value::Str("abc".chars().cycle().take(it).collect()))
            .collect(),
        (_, Type::List(item)) => lengths()
            .map(|it| Value::List((0..it).map(|at| plain(item, 0, at)).collect()))
            .collect(),
        _ => Vec::new(),
    }
}

/// The first of each series, then the second of each, and so on.
pub fn in_turn<S: IntoIterator>(
    series: impl IntoIterator<Item = S>,
) -> impl Iterator<Item = S::Item> {
    let mut waiting: VecDeque<_> = series.into_iter().map(S::into_iter).collect();
    std::iter::from_fn(move || {
        loop {
            let mut next = waiting.pop_front()?;
            if let Some(item) = next.next() {
                waiting.push_back(next);
                return Some(item);
            }
        }
    })
}

/// Whether a language might be unable to read or show `value`, or a builtin take long over it.
pub fn is_harsh(value: &Value) -> bool {
    match value {
        Value::Int(int) => int.unsigned_abs() > 130,
        Value::BigInt(_) => true,
        Value::Ratio(above, below) => above.unsigned_abs().max(below.unsigned_abs()) > 130,
        Value::Float(float) => float.abs() > 130.0 || (float * 8.0).fract() != 0.0,
        Value::Str(text) => {
            let is_plain = |it: char| it.is_ascii_alphanumeric() || it == ' ';
            text.len() > 5 || text.contains("  ") || !text.chars().all(is_plain)
        }
        Value::List(items) => items.len() > 5 || items.iter().any(is_harsh),
        Value::Tagged(_, content) => is_harsh(content),
        _ => false,
    }
}
