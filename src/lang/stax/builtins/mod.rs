//! Every instruction, a file a topic, and the table that picks an overload by operand types.

#[macro_use]
mod overload;

mod arithmetic;
mod arrays;
mod bits;
mod blocks;
mod combinatorics;
mod constants;
mod generators;
mod grids;
mod indexing;
mod integers;
mod logic;
mod loops;
mod output;
mod random;
mod regex;
mod sets;
mod stack;
mod statistics;
mod strings;

pub use random::Random;

use self::overload::{KINDS, Overload};
use super::code::Body;
use super::machine::{Flow, Machine, Stop};
use super::value::{Kind, Value};
use crate::interpreter::Builtin;
use crate::runtime::{Fault, watched};

const TOPICS: &[&[Overload]] = &[
    arithmetic::OVERLOADS,
    arrays::OVERLOADS,
    bits::OVERLOADS,
    blocks::OVERLOADS,
    combinatorics::OVERLOADS,
    constants::OVERLOADS,
    generators::OVERLOADS,
    grids::OVERLOADS,
    indexing::OVERLOADS,
    integers::OVERLOADS,
    logic::OVERLOADS,
    loops::OVERLOADS,
    output::OVERLOADS,
    random::OVERLOADS,
    regex::OVERLOADS,
    sets::OVERLOADS,
    stack::OVERLOADS,
    statistics::OVERLOADS,
    strings::OVERLOADS,
];

/// For each instruction, kind of top value and kind of second value: the overload that runs.
static DISPATCH: [Choices; Opcode::COUNT] = dispatch_table();

type Choices = [[Option<Place>; KINDS]; KINDS];

/// Where an overload stands in [`TOPICS`]. Unlike a pointer, it needs no fixing up at start-up.
#[derive(Clone, Copy)]
struct Place {
    topic: u8,
    index: u8,
}

/// The name of an instruction as a number.
#[derive(Clone, Copy)]
pub struct Opcode(u16);

impl Opcode {
    /// Each ASCII character, alone or after one of three prefixes.
    const COUNT: usize = 4 * 128;

    /// `None` unless some instruction has this name.
    pub fn named(name: &str) -> Option<Self> {
        let opcode = Self::spelled(name)?;
        let mut choices = opcode.choices().as_flattened().iter();
        choices.any(Option::is_some).then_some(opcode)
    }

    const fn spelled(name: &str) -> Option<Self> {
        let (page, character) = match *name.as_bytes() {
            [character] => (0, character),
            [b'|', character] => (1, character),
            [b':', character] => (2, character),
            [b'V', character] => (3, character),
            _ => return None,
        };
        Some(Self(page * 128 + character as u16))
    }

    #[inline]
    fn choices(self) -> &'static Choices {
        &DISPATCH[usize::from(self.0)]
    }

    #[inline]
    fn overload(self, top: Kind, second: Kind) -> Option<&'static Overload> {
        self.choices()[top as usize][second as usize].map(Place::overload)
    }
}

impl Place {
    #[inline]
    const fn overload(self) -> &'static Overload {
        &TOPICS[self.topic as usize][self.index as usize]
    }
}

pub fn list() -> Vec<Builtin> {
    overloads().map(Overload::builtin).collect()
}

fn overloads() -> impl Iterator<Item = &'static Overload> {
    TOPICS.iter().copied().flatten()
}

/// Runs one instruction. `rest` is the code after it, which a shorthand loop takes as its body.
#[inline]
pub fn call(machine: &mut Machine, opcode: Opcode, rest: Body<'_>) -> Flow {
    let (top, second) = match &machine.stack[..] {
        [.., second, top] => (top.kind(), second.kind()),
        _ => top_kinds(machine),
    };
    let Some(overload) = opcode.overload(top, second) else {
        return call_unmatched(machine, opcode, rest);
    };
    let ending = if machine.host.is_watching() {
        run_watched(machine, overload, rest)
    } else {
        (overload.body)(machine, rest)
    };
    match ending {
        Err(Stop::Mismatch) => Err(mismatch(overload.name).into()),
        other => other,
    }
}

#[inline]
fn top_kinds(machine: &Machine) -> (Kind, Kind) {
    let kind = |depth| machine.visible(depth).map_or(Kind::Missing, Value::kind);
    (kind(0), kind(1))
}

/// No overload fits: the operands are still unread, or too few, or of the wrong types.
#[cold]
fn call_unmatched(machine: &mut Machine, opcode: Opcode, rest: Body<'_>) -> Flow {
    let takes = |top: Kind| opcode.choices()[top as usize].iter().any(Option::is_some);
    let name = rest.caller_source();
    let (top, second) = top_kinds(machine);
    if top == Kind::Missing || (second == Kind::Missing && takes(top)) {
        machine.needed_input()?;
    }
    match top_kinds(machine) {
        (top, second) if opcode.overload(top, second).is_some() => call(machine, opcode, rest),
        (Kind::Missing, _) => Err(Stop::Halt),
        (top, Kind::Missing) if is_noop_on_one_operand(name, top) => Ok(()),
        (top, Kind::Missing) if takes(top) => machine.pop().and(Err(Stop::Halt)),
        (top, _) => {
            let depths = (0..=usize::from(takes(top))).rev();
            let operands = Vec::from_iter(depths.filter_map(|it| machine.visible(it).cloned()));
            Err(mismatch(name).in_builtin(name, &operands).into())
        }
    }
}

/// Whether an instruction that needs two operands does nothing if there is only one, of this kind.
fn is_noop_on_one_operand(name: &str, kind: Kind) -> bool {
    match name {
        "+" | "*" | "I" => true,
        "t" | "T" | "|m" | "|M" => matches!(kind, Kind::Int | Kind::Frac | Kind::Float),
        "S" | "M" | "|&" | "||" | "|^" => kind == Kind::Int,
        _ => false,
    }
}

#[cold]
fn mismatch(name: &str) -> Fault {
    let namesakes = overloads().filter(|overload| overload.name == name);
    Fault::mismatch(namesakes.map(|overload| overload.operands))
}

#[cold]
fn run_watched(machine: &mut Machine, overload: &Overload, rest: Body<'_>) -> Flow {
    let mut ending = Ok(());
    let watching = watched(machine, &overload.builtin(), overload.arity, |machine| {
        ending = (overload.body)(machine, rest);
        match &ending {
            Ok(()) | Err(Stop::Return | Stop::Cancel) => Ok(()),
            // A step that did not complete is not traced.
            Err(_) => Err(Fault::new("")),
        }
    });
    ending.and(watching.map_err(Stop::from))
}

const fn dispatch_table() -> [Choices; Opcode::COUNT] {
    let mut table = [[[None; KINDS]; KINDS]; Opcode::COUNT];
    let mut place = Place { topic: 0, index: 0 };
    while (place.topic as usize) < TOPICS.len() {
        let opcode = Opcode::spelled(place.overload().name).expect("a name is one token");
        enter(&mut table[opcode.0 as usize], place);
        place.index += 1;
        if place.index as usize == TOPICS[place.topic as usize].len() {
            (place.topic, place.index) = (place.topic + 1, 0);
        }
    }
    table
}

/// Gives an overload each pair of kinds that it accepts and that no narrower one does.
const fn enter(choices: &mut Choices, place: Place) {
    let overload = place.overload();
    let mut pair = 0;
    while pair < KINDS * KINDS {
        let (top, second) = (pair / KINDS, pair % KINDS);
        if overload.accepts(top, second) {
            choices[top][second] = match choices[top][second] {
                Some(rival) if rival.overload().is_narrower_than(overload) => Some(rival),
                _ => Some(place),
            };
        }
        pair += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Input is read only when no overload fits without it.
    #[test]
    fn an_overload_that_needs_no_second_value_runs_whatever_that_is() {
        for row in DISPATCH.as_flattened() {
            if let Some(alone) = row[Kind::Missing as usize].map(Place::overload) {
                let is_same = |place: Place| place.overload().builtin() == alone.builtin();
                assert!(
                    row.iter().all(|it| it.is_some_and(is_same)),
                    "{}",
                    alone.name
                );
            }
        }
    }
}
