//! `g`: runs a step again and again, and keeps what it gives until some condition holds.

use super::strings::upper_case;
use crate::lang::stax::array::{self, Array};
use crate::lang::stax::code::{Block, Body};
use crate::lang::stax::compare::{equal, position};
use crate::lang::stax::keys::{Keys, integer_depth};
use crate::lang::stax::machine::{Current, Flow, Machine, Stop};
use crate::lang::stax::number;
use crate::lang::stax::value::Value;
use crate::runtime::{Fault, Int, Meter, Result};

/// The modes that keep 1 to 10 values: first those that peek at each, then those that pop it.
const COUNTED_MODES: [&str; 2] = ["1234567890", "!@#$%^&*()"];

overloads! { |machine, meter, rest|
    "g" () => generate(rest, machine)?;
}

struct Generator<'a> {
    step: Body<'a>,
    filter: Option<Block>,
    ending: Ending,
    /// Each value is popped after its step. Otherwise it stays, and the seed is the first value.
    pops: bool,
}

/// When a generator stops.
enum Ending {
    Count(usize),
    Target(Value),
    Duplicate,
    /// At a duplicate, and only the values from its first occurrence on are kept.
    Cycle,
    /// At a value that equals the one before it.
    Repeat,
    Rejection,
    Cancel,
}

fn generate(rest: Body<'_>, machine: &mut Machine) -> Flow {
    machine.peek()?;
    let follows_brace = rest.source_before_caller().ends_with('}');
    let step = if follows_brace {
        None
    } else {
        pop_block(machine)?
    };
    let filter = pop_block(machine)?;
    let mode = rest.caller_source().chars().nth(1).unwrap_or(' ');
    let generator = Generator {
        step: step.as_ref().map_or(rest, |block| block.body()),
        ending: Ending::of(mode, filter.is_some(), machine)?
            .ok_or_else(|| Fault::unknown_word(rest.caller_source()))?,
        filter,
        pops: mode.is_ascii_uppercase() || COUNTED_MODES[1].contains(mode),
    };
    if let Ending::Count(0) = generator.ending {
        machine.stack.push(Array::default().into());
    } else {
        let mut kept = machine.in_frame(|machine| generator.run(machine))?;
        if "sSeEpP".contains(mode) {
            machine.stack.extend(kept.pop());
        } else if step.is_some() {
            machine.stack.push(kept.into());
        } else {
            kept.iter()
                .try_for_each(|value| machine.print_line(value))?;
        }
    }
    step.map(drop).ok_or(Stop::Return)
}

fn pop_block(machine: &mut Machine) -> Flow<Option<Block>> {
    match machine.peek()? {
        Value::Block(block) => machine.pop().map(|_| Some(block)),
        _ => Ok(None),
    }
}

impl Ending {
    /// Pops what `mode` needs. `None` if there is no such mode.
    fn of(mode: char, filtered: bool, machine: &mut Machine) -> Flow<Option<Self>> {
        let mut pop_count = |extra: i64| -> Flow<Self> {
            let count = machine.pop()?.as_int()?.saturated().saturating_add(extra);
            Ok(Self::Count(number::count(&Int::Small(count))))
        };
        Ok(Some(match mode.to_ascii_lowercase() {
            'n' => pop_count(0)?,
            'e' => pop_count(1)?,
            's' => Self::Count(1),
            't' => Self::Target(machine.pop()?),
            'u' => Self::Duplicate,
            'l' => Self::Cycle,
            'i' | 'p' => Self::Repeat,
            'c' => Self::Cancel,
            'f' if filtered => Self::Rejection,
            'f' => return Err(Fault::new("this generator needs a filter block").into()),
            _ => {
                let index = COUNTED_MODES.iter().find_map(|modes| modes.find(mode));
                return Ok(index.map(|index| Self::Count(index + 1)));
            }
        }))
    }
}

impl Generator<'_> {
    fn run(&self, machine: &mut Machine) -> Flow<Vec<Value>> {
        let (mut kept, mut previous) = (Kept::default(), None);
        for round in 0.. {
            machine.frame.index = Some(round);
            let Some((candidate, passed)) = self.next_candidate(round, machine)? else {
                match self.ending {
                    Ending::Cancel => return Ok(kept.values),
                    _ => continue,
                }
            };
            if !passed && matches!(self.ending, Ending::Rejection) {
                break;
            }
            if self.pops {
                machine.pop()?;
            }
            if passed && self.offer(&candidate, previous.as_ref(), &mut kept, machine.meter())? {
                break;
            }
            previous = Some(candidate);
        }
        if !self.pops {
            machine.pop()?;
        }
        Ok(kept.values)
    }

    /// Leaves the candidate on top, and tells whether it passed the filter. `None` after a cancel.
    fn next_candidate(&self, round: usize, machine: &mut Machine) -> Flow<Option<(Value, bool)>> {
        machine.meter().step()?;
        machine.frame.current = Current::One(machine.peek()?);
        if (self.pops || round > 0) && !self.run_step(machine)? {
            return Ok(None);
        }
        let candidate = machine.peek()?;
        let Some(filter) = &self.filter else {
            return Ok(Some((candidate, true)));
        };
        machine.frame.current = Current::One(candidate.clone());
        if !machine.run(filter.body())? {
            return Ok(None);
        }
        let passed = machine.pop()?.is_truthy();
        machine.stack.push(candidate.clone());
        Ok(Some((candidate, passed)))
    }

    /// An empty step does what `^` does.
    fn run_step(&self, machine: &mut Machine) -> Flow<bool> {
        if !self.step.is_empty() {
            return machine.run(self.step);
        }
        let next = match machine.pop()? {
            Value::Arr(string) => upper_case(&string, machine.meter())?.into(),
            other => number::add(&other, &Value::ONE, machine.meter())?,
        };
        machine.stack.push(next);
        Ok(true)
    }

    /// Keeps `candidate` if it belongs to the result, and tells whether the generator is done.
    fn offer(
        &self,
        candidate: &Value,
        previous: Option<&Value>,
        kept: &mut Kept,
        meter: &mut Meter,
    ) -> Result<bool> {
        match (&self.ending, previous) {
            (Ending::Duplicate | Ending::Cycle, _) => {
                if let Some(first) = kept.find_or_note(candidate, meter)? {
                    if let Ending::Cycle = self.ending {
                        kept.values.drain(..first);
                    }
                    return Ok(true);
                }
            }
            (Ending::Repeat, Some(previous)) if equal(previous, candidate, meter)? => {
                return Ok(true);
            }
            _ => {}
        }
        array::push(&mut kept.values, candidate.clone(), meter)?;
        match &self.ending {
            Ending::Count(count) => Ok(kept.values.len() == *count),
            Ending::Target(target) => equal(candidate, target, meter),
            _ => Ok(false),
        }
    }
}

#[derive(Default)]
struct Kept {
    values: Vec<Value>,
    /// The same values, for as long as they all have the [`integer_depth`] `depth`.
    index: Keys,
    depth: Option<u8>,
}

impl Kept {
    /// The index of a kept value that equals `candidate`. If there is none, the caller must add
    /// `candidate` to `values` next, since it may already be in `index`.
    fn find_or_note(&mut self, candidate: &Value, meter: &mut Meter) -> Result<Option<usize>> {
        let depth = integer_depth(candidate, meter)?;
        self.depth = depth.filter(|_| self.values.is_empty() || depth == self.depth);
        if self.depth.is_none() {
            return position(&self.values, candidate, meter);
        }
        let place = self.index.add(candidate, meter)?;
        Ok((place < self.values.len()).then_some(place))
    }
}
