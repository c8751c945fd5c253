//! From a failing input to smaller ones.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::super::formula::{integer, integer_of};
use super::edges::WIDTHS;
use super::{Case, Cases, Operand};
use crate::interpreter::{Type, Value};

/// In a longer sequence, only the ends are cut, and the items are changed all at once.
const SHORT: usize = 24;

/// Every input that is one step simpler than `case`, with the largest steps first. All are tried,
/// since a binary search would stop at the first outside the builtin's domain, and those are common.
pub fn simpler<'a>(cases: &'a Cases, case: &'a Case) -> impl Iterator<Item = Case> + 'a {
    let with_less_below = case.below.get(1..).map(|below| Case {
        below: below.to_vec(),
        ..case.clone()
    });
    let admits = |at: usize, value: &Value| match &cases.operands[at] {
        Operand::One(of) => of.contains(value),
        Operand::Vectorised(of) => {
            of.contains(value) || Type::List(of.clone().into()).contains(value)
        }
        Operand::Group(of) => Type::List(of.clone().into()).contains(value),
        Operand::Among(values) => values.contains(value),
        Operand::SizeOf(..) => false,
    };
    let steps = case
        .operands
        .iter()
        .enumerate()
        .flat_map(move |(at, value)| {
            let admitted = smaller(value).into_iter().filter(move |it| admits(at, it));
            admitted.flat_map(move |smaller| {
                let (mut alone, mut together) = (case.clone(), case.clone());
                alone.operands[at] = smaller.clone();
                // A failure may depend on two operands being equal, or next to each other.
                for (other, twin) in together.operands.iter_mut().enumerate() {
                    let moved = beside(twin, value, &smaller).filter(|it| admits(other, it));
                    *twin = moved.unwrap_or_else(|| twin.clone());
                }
                [together, alone]
            })
        });
    with_less_below
        .into_iter()
        .chain(steps.map(|it| cases.with_group_sizes(it)))
}

/// What `twin` becomes if it keeps its place beside `old`, which becomes `new`.
fn beside(twin: &Value, old: &Value, new: &Value) -> Option<Value> {
    if twin == old {
        return Some(new.clone());
    }
    let (gap, new) = (integer_of(twin)? - integer_of(old)?, integer_of(new)?);
    (gap.bits() == 1 && new.bits() > 4).then(|| integer(new + gap))
}

/// Values that are one step simpler.
fn smaller(value: &Value) -> Vec<Value> {
    let mut values = Vec::from([0, 1, 2, -1].map(Value::Int));
    match value {
        Value::Int(_) | Value::BigInt(_) => {
            let ints = integer_of(value).into_iter().flat_map(smaller_integers);
            return ints.map(integer).collect();
        }
        Value::Ratio(above, below) => {
            let halves = [1, -1, 3]
                .into_iter()
                .filter(|it: &i128| (2, it.abs(), -it) < (*below, above.abs(), -above));
            values.extend(halves.map(|it| Value::Ratio(it, 2)));
        }
        Value::Float(float) => values.extend(smaller_floats(*float).map(Value::Float)),
        Value::Str(text) => {
            let characters: Vec<char> = text.chars().collect();
            let simplest = |it: &char| match it {
                'a' => vec![],
                '2'..='9' => vec!['a', '1'],
                _ => vec!['a'],
            };
            let sequences = smaller_sequences(&characters, simplest).into_iter();
            values.extend(sequences.map(|it| Value::Str(String::from_iter(it))));
        }
        Value::List(items) => values.extend(
            smaller_sequences(items, smaller)
                .into_iter()
                .map(Value::List),
        ),
        Value::Map(entries) => values.extend(
            smaller_sequences(entries, |_| Vec::new())
                .into_iter()
                .map(Value::Map),
        ),
        Value::Tagged(word, content) => {
            let tagged = |it: Value| Value::Tagged(word.clone(), it.into());
            values.extend(smaller(content).into_iter().map(tagged));
        }
        _ => {}
    }
    values
}

fn smaller_integers(int: BigInt) -> Vec<BigInt> {
    let mut ints = Vec::from([0, 1, 2, -1].map(BigInt::from));
    ints.push(-&int);
    // Most faults start at the width of a machine's number.
    let mut widths = WIDTHS;
    widths.sort_unstable();
    for width in widths {
        let power = BigInt::from(1) << width;
        ints.extend([-1, 0, 1].map(|step| (&power + step) * int.signum()));
    }
    let steps = std::iter::successors(Some(&int / 2), |it: &BigInt| Some(it / 2));
    ints.extend(steps.take_while(|it| !it.is_zero()).map(|step| &int - step));
    ints.retain(|it| (it.magnitude(), it.is_negative()) < (int.magnitude(), int.is_negative()));
    ints
}

fn smaller_floats(float: f64) -> impl Iterator<Item = f64> {
    let weight = |it: f64| (it.to_string().len(), it.abs().to_bits());
    let rounded = [0, 1, 2, 4, 8].map(|places| format!("{float:.places$e}").parse().unwrap_or(0.0));
    let floats = [
        0.0,
        1.0,
        0.5,
        -0.5,
        0.1,
        float.trunc(),
        float.abs(),
        (float / 10.0).trunc(),
    ];
    floats
        .into_iter()
        .chain(rounded)
        .filter(move |it| weight(*it) < weight(float))
}

fn smaller_sequences<T: Clone + PartialEq>(
    items: &[T],
    smaller: impl Fn(&T) -> Vec<T>,
) -> Vec<Vec<T>> {
    let length = items.len();
    let mut sequences = Vec::new();
    for cut in std::iter::successors(Some(length), |it| Some(it / 2)).take_while(|it| *it > 0) {
        sequences.extend([items[..length - cut].to_vec(), items[cut..].to_vec()]);
    }
    // As many simplest items, for a fault that depends on the length alone.
    let simplest = items.iter().find_map(|it| smaller(it).into_iter().next());
    sequences.extend(simplest.map(|it| vec![it; length]).filter(|it| it != items));
    if length <= SHORT {
        let with = |at: usize, new: &[T]| [&items[..at], new, &items[at + 1..]].concat();
        sequences.extend((0..length).map(|at| with(at, &[])));
        for (at, item) in items.iter().enumerate() {
            sequences.extend(smaller(item).into_iter().map(|it| with(at, &[it])));
        }
    }
    sequences
}
