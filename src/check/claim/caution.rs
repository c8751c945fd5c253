//! Keeps large operands from a builtin that would take too long or too much memory over them.
//!
//! Nothing says that an operand is a count, as that of `range` is. So a builtin first gets smaller
//! copies of a large input, and the input itself only if it dealt with those cheaply.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::time::Duration;

use num_traits::Signed;

use super::formula::{Number, integer, integer_of};
use super::operands::Case;
use super::runner::Cost;
use crate::interpreter::{Conventions, Value};

/// The largest number and length at each stage. Primes, since those are the slowest to divide.
#[rustfmt::skip]
const STAGES: [(u64, usize); 11] = [
    (251, 7), (4_093, 12), (65_521, 17), (1_048_573, 40), (16_777_213, 100),
    (268_435_399, usize::MAX), (4_294_967_291, usize::MAX), (1_099_511_627_689, usize::MAX),
    (281_474_976_710_597, usize::MAX), (72_057_594_037_927_931, usize::MAX),
    (18_446_744_073_709_551_557, usize::MAX),
];
/// By this stage a result that grows has shown itself. A process that only takes long can be ended.
const STAGES_FOR_A_PROCESS: usize = 4;
const CHEAP_BYTES: usize = 8 << 10;
/// For an interpreter that cannot be stopped. The next stage may take 256 times as long.
const CHEAP_TIME: Duration = Duration::from_millis(4);
const MAX_TIMEOUTS: usize = 2;

/// What has been learned of a builtin's cost, in one search.
pub struct Caution {
    /// The stages that are tried before a larger input.
    rehearsed: usize,
    can_be_stopped: bool,
    timeouts: usize,
    known: HashMap<Vec<Role>, Known>,
}

/// What an operand is like. Inputs whose operands are alike are taken to cost alike.
#[derive(PartialEq, Eq, Hash)]
struct Role {
    kind: Discriminant<Value>,
    is_large: bool,
    is_negative: bool,
    /// 0, 1 or empty, which makes much work vanish.
    is_trivial: bool,
}

#[derive(Clone, Copy, Default)]
struct Known {
    /// How many stages have been cheap.
    cheap: usize,
    /// The first stage that is not to be tried.
    barred: usize,
    has_succeeded: bool,
    /// The stage after the cheap ones was slow once, which a busy machine would explain.
    was_slow: bool,
}

pub enum Advice {
    Try,
    /// Try this smaller copy, of this stage, and then ask again.
    Rehearse(Case, usize),
    Avoid,
}

impl Caution {
    pub fn new(conventions: &Conventions) -> Self {
        Self {
            rehearsed: match conventions {
                _ if conventions.keeps_limits => 0,
                _ if conventions.is_slow => STAGES_FOR_A_PROCESS,
                _ => STAGES.len(),
            },
            can_be_stopped: conventions.keeps_limits || conventions.is_slow,
            timeouts: 0,
            known: HashMap::new(),
        }
    }

    pub fn advise(&mut self, case: &Case) -> Advice {
        let (stage, known) = (stage_of(case), *self.known_of(case));
        if stage >= known.barred || self.timeouts >= MAX_TIMEOUTS {
            return Advice::Avoid;
        }
        if known.cheap >= stage.min(self.rehearsed) {
            return Advice::Try;
        }
        Advice::Rehearse(reduced(case, known.cheap), known.cheap)
    }

    /// Records what `case` cost, or its smaller copy of the stage `rehearsed`.
    pub fn learn(&mut self, case: &Case, rehearsed: Option<usize>, cost: Cost) {
        self.timeouts += usize::from(cost.ran_out_of_time);
        let is_slow = !self.can_be_stopped && cost.time > CHEAP_TIME;
        let stage = rehearsed.unwrap_or_else(|| stage_of(case));
        let known = self.known_of(case);
        // An error where smaller operands gave none may be a limit of the language's own.
        let is_dear = cost.bytes > CHEAP_BYTES
            || is_slow && known.was_slow
            || known.has_succeeded && cost.raised == Some(true);
        match rehearsed {
            _ if cost.reached_a_limit => known.barred = known.barred.min(stage),
            Some(_) if is_dear => known.barred = known.barred.min(stage + 1),
            Some(_) if is_slow => known.was_slow = true,
            Some(_) => {
                (known.cheap, known.was_slow) = (stage + 1, false);
                known.has_succeeded |= cost.raised == Some(false);
            }
            None if cost.bytes > CHEAP_BYTES => known.barred = known.barred.min(stage.max(1)),
            None => {}
        }
    }

    fn known_of(&mut self, case: &Case) -> &mut Known {
        let role = |value: &Value| Role {
            kind: discriminant(value),
            is_large: !fits(value, STAGES[0]),
            is_negative: Number::of(value).is_some_and(|it| it.is_negative()),
            is_trivial: fits(value, (1, 0)),
        };
        let roles = case.operands.iter().map(role).collect();
        self.known.entry(roles).or_insert(Known {
            barred: usize::MAX,
            ..Known::default()
        })
    }
}

fn stage_of(case: &Case) -> usize {
    STAGES.partition_point(|stage| !case.operands.iter().all(|it| fits(it, *stage)))
}

fn fits(value: &Value, stage @ (number, length): (u64, usize)) -> bool {
    match value {
        Value::Int(int) => int.unsigned_abs() <= number.into(),
        Value::Str(text) => text.len() <= length,
        Value::List(items) => items.len() <= length && items.iter().all(|it| fits(it, stage)),
        Value::Tagged(_, content) => fits(content, stage),
        Value::Ratio(above, below) => {
            above.unsigned_abs() <= below.unsigned_abs().saturating_mul(number.into())
        }
        Value::Float(float) => float.abs() <= number as f64,
        _ => !matches!(value, Value::BigInt(_)),
    }
}

fn reduced(case: &Case, stage: usize) -> Case {
    let (number, length) = STAGES[stage];
    let size = |value: &Value| integer_of(value).map(|it| it.abs());
    // Of two large numbers the smaller stays smaller, since the work may be in their difference.
    let operand = |value: &Value| {
        let is_outdone =
            size(value).is_some() && case.operands.iter().any(|it| size(it) > size(value));
        cut_down(value, (number >> u8::from(is_outdone), length))
    };
    Case {
        below: case.below.clone(),
        operands: case.operands.iter().map(operand).collect(),
    }
}

fn cut_down(value: &Value, stage @ (number, length): (u64, usize)) -> Value {
    match value {
        _ if fits(value, stage) => value.clone(),
        Value::Str(text) => Value::Str(text[..text.floor_char_boundary(length)].to_owned()),
        Value::List(items) => Value::List(
            items
                .iter()
                .take(length)
                .map(|it| cut_down(it, stage))
                .collect(),
        ),
        Value::Tagged(tag, content) => Value::Tagged(tag.clone(), cut_down(content, stage).into()),
        Value::Float(float) => Value::Float((number as f64).copysign(*float)),
        Value::Ratio(above, _) => Value::Ratio(i128::from(number | 1) * above.signum(), 2),
        _ => integer(integer_of(value).unwrap_or_default().signum() * number),
    }
}
