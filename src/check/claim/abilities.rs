//! Learns which numbers a language can hold, from those that it shows as they were written.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::formula::{IntRange, integer, integer_of};
use super::operands::Case;
use super::runner::ProgramRunner;
use super::written;
use crate::interpreter::Value;

/// The bits of the largest integer, in the languages that have one.
const WIDTHS: [u32; 19] = [
    7, 8, 15, 16, 23, 24, 29, 30, 31, 32, 47, 53, 59, 60, 61, 62, 63, 64, 127,
];
/// A language that holds an integer of this many bits is taken to have no largest.
const UNBOUNDED: u32 = 300;
/// For a language whose range cannot be learned.
const SAFE_LARGEST: u128 = i32::MAX as u128;
/// Room for the constants in a program.
const SPARE_BITS: u64 = 4;
const LONG_FLOAT: f64 = 0.123_456_789_012_345;

#[derive(Clone, Copy, Debug)]
pub struct Abilities {
    pub integers: IntRange,
    /// Its floats have, and show, the digits of a double.
    pub keeps_floats: bool,
    /// It writes minus one as `-1`.
    pub has_usual_minus: bool,
}

impl ProgramRunner<'_> {
    pub fn abilities(&self) -> Abilities {
        *self.target.abilities.get_or_init(|| {
            // A runner of its own, since this one may have given up after a timeout.
            let runner = ProgramRunner::new(self.target, self.settings.clone(), None);
            let shown = runner.echo(&Value::Float(LONG_FLOAT)).map(|mut it| it.stack.remove(0));
            let minus_one = self.target.write(&Value::Int(-1));
            Abilities {
                integers: integers(&runner),
                has_usual_minus: minus_one.is_some_and(|it| it.trim_matches(['(', ')', ' ']) == "-1"),
                keeps_floats: matches!(shown, Some(Value::Float(it)) if (it - LONG_FLOAT).abs() < 1e-14),
            }
        })
    }

    /// Whether some arithmetic on these operands could leave the language's range, so that two
    /// programs which agree in mathematics need not.
    pub fn may_overflow(&self, case: &Case) -> bool {
        let Some(most) = self.abilities().integers.most.filter(|_| case.is_harsh()) else {
            return false;
        };
        let size = |value: &Value| match value {
            Value::List(items) => items
                .iter()
                .filter_map(integer_of)
                .map(|it| it.bits())
                .max(),
            _ => integer_of(value).map(|it| it.bits()),
        };
        let bits: u64 = case.operands.iter().filter_map(size).sum();
        bits + SPARE_BITS > most.max(1).ilog2().into()
    }
}

fn integers(runner: &ProgramRunner) -> IntRange {
    let stated = runner.target.conventions.largest;
    if let Some(largest) = stated.or_else(|| only_echoes(runner).then_some(SAFE_LARGEST)) {
        let most = i128::try_from(largest).unwrap_or(i128::MAX);
        return IntRange {
            least: Some(-most),
            most: Some(most),
        };
    }
    let ones = |width: u32| -> BigInt { (BigInt::from(1) << width) - 1 };
    let holds = |int: BigInt| {
        runner
            .echo(&integer(int.clone()))
            .is_some_and(|ran| shows(&ran.stack[0], &int))
    };
    let most = (!holds(ones(UNBOUNDED))).then(|| {
        let fitting = WIDTHS.partition_point(|width| holds(ones(*width)));
        i128::MAX >> (127 - WIDTHS[fitting.saturating_sub(1)])
    });
    // A language that cannot write a negative integer may still compute one.
    let least = match most {
        _ if is_unsigned(runner) => Some(0),
        Some(most) if holds((-most - 1).into()) => Some(-most - 1),
        _ => most.map(|it| -it),
    };
    IntRange { least, most }
}

/// Whether it keeps a number as the text that it was given, as a shell does. Then any comes back
/// unchanged, whatever its arithmetic can hold.
fn only_echoes(runner: &ProgramRunner) -> bool {
    let padded = runner
        .target
        .write(&Value::Int(17))
        .map(|it| it.replace("17", "0017"));
    padded.is_some_and(|it| runner.run(&[it], "").shown() == "0017")
}

/// Whether -1 comes back as a positive integer.
fn is_unsigned(runner: &ProgramRunner) -> bool {
    let code = runner.target.interpreter.write_value(&Value::Int(-1));
    let stack = code.map(|it| runner.run(&[it], "").stack);
    matches!(stack.as_deref(), Some([Value::Int(2..)]))
}

fn shows(shown: &Value, int: &BigInt) -> bool {
    match (shown, written::opaque_text(shown)) {
        (Value::Float(float), _) => BigInt::from_f64(*float).as_ref() == Some(int),
        (_, Some(text)) => {
            text.replace(|it: char| !it.is_ascii_digit(), "") == int.magnitude().to_string()
        }
        _ => integer_of(shown).as_ref() == Some(int),
    }
}
