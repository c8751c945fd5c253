//! Follows a pattern's steps through a text, and backtracks when one fails.

use std::mem;
use std::ops::Range;

use super::class::Class;
use super::compiler::{Direction, Pattern, Step};
use super::syntax::{Assertion, Times};
use crate::runtime::{Meter, Result};

/// A register that holds no place.
const UNSET: usize = usize::MAX;
/// For the price of one step, so many characters are tested, or so many bytes compared.
const TESTED_PER_STEP: usize = 4;
const COMPARED_PER_STEP: usize = 64;

/// The bytes of a text that a match covers, and those of each group that took part.
pub struct Match {
    pub whole: Range<usize>,
    pub groups: Vec<Option<Range<usize>>>,
}

pub struct Matcher<'a> {
    pattern: &'a Pattern,
    text: &'a str,
    registers: Vec<usize>,
    trail: Vec<BacktrackStep>,
    /// How often the attempt at the present start has backtracked.
    backtracks: usize,
}

/// A step of the pattern, and a byte of the text.
#[derive(Clone, Copy)]
struct State {
    step: usize,
    at: usize,
}

/// What to do on the way back from a failure.
enum BacktrackStep {
    Restore {
        register: usize,
        value: usize,
    },
    Resume(State),
    /// Resume with one character fewer in a run, which may shrink as far as the byte `shortest`.
    Shorten {
        state: State,
        shortest: usize,
    },
}

impl<'a> Matcher<'a> {
    pub fn new(pattern: &'a Pattern, text: &'a str, meter: &mut Meter) -> Result<Self> {
        meter.allocate::<usize>(pattern.steps.len())?;
        Ok(Self {
            pattern,
            text,
            registers: vec![UNSET; pattern.registers],
            trail: Vec::new(),
            backtracks: 0,
        })
    }

    /// Every match, from left to right. After an empty one, the search moves on by a character.
    pub fn all(&mut self, meter: &mut Meter) -> Result<Vec<Match>> {
        let opening = self.pattern.opening();
        let (mut all, mut next) = (Vec::new(), Some(0));
        while let Some(start) = next {
            let first = self.read(start, Direction::Forward);
            next = first.map(|(_, after)| after);
            if opening.is_none_or(|class| first.is_some_and(|(it, _)| class.contains(it)))
                && let Some(found) = self.starting_at(start, meter)?
            {
                if !found.whole.is_empty() {
                    next = Some(found.whole.end);
                }
                meter.grow::<Match>(all.len(), 1)?;
                all.push(found);
            }
        }
        Ok(all)
    }

    pub fn starting_at(&mut self, start: usize, meter: &mut Meter) -> Result<Option<Match>> {
        self.backtracks = 0;
        let state = State { step: 0, at: start };
        let Some(end) = self.follow(state, Direction::Forward, meter)? else {
            return Ok(None);
        };
        let groups = 0..self.pattern.groups.count;
        meter.allocate::<Option<Range<usize>>>(groups.len())?;
        let groups = groups.map(|group| self.captured(group)).collect();
        self.unwind(0);
        let whole = start..end;
        Ok(Some(Match { whole, groups }))
    }

    /// Where in the text an `Accept` is reached. If it is not, registers and trail are as before.
    fn follow(
        &mut self,
        mut state: State,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        let floor = self.trail.len();
        while !matches!(self.pattern.steps[state.step], Step::Accept) {
            meter.step()?;
            state = match self.advance(state, direction, meter)? {
                Some(next) => next,
                None => match self.backtrack(floor, direction, meter)? {
                    Some(earlier) => earlier,
                    None => return Ok(None),
                },
            };
        }
        Ok(Some(state.at))
    }

    /// Takes one step. `None` if it fails.
    #[inline]
    fn advance(
        &mut self,
        State { step, at }: State,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<Option<State>> {
        let go_to = |step| State { step, at };
        let move_to = |at| State { step: step + 1, at };
        let next = go_to(step + 1);
        Ok(match self.pattern.steps[step] {
            Step::One(ref class) => self.take(class, at, direction).map(move_to),
            Step::Run(ref class, times) => self.run(class, times, next, direction, meter)?,
            Step::Assertion(assertion) => self.holds(assertion, at).then_some(next),
            Step::Reference(group) => self.take_again(group, at, direction, meter)?.map(move_to),
            Step::Mark(register) => {
                self.set(register, at);
                Some(next)
            }
            Step::Fork(other) => {
                self.trail.push(BacktrackStep::Resume(go_to(other)));
                Some(next)
            }
            Step::Jump(target) => Some(go_to(target)),
            Step::Look {
                direction,
                negated,
                after,
            } => (self.look(next, direction, meter)? != negated).then(|| go_to(after)),
            Step::Reset(counter) => {
                self.set(counter, 0);
                Some(next)
            }
            Step::Loop {
                counter,
                times,
                exit,
            } => {
                meter.fits::<BacktrackStep>(self.trail.len())?;
                Some(self.choose(self.registers[counter], times, next, go_to(exit)))
            }
            Step::Forget(ref registers) => {
                meter.charge(registers.len())?;
                registers.clone().for_each(|it| self.set(it, UNSET));
                Some(next)
            }
            Step::Again {
                counter,
                least,
                head,
            } => {
                let (passes, began) = (self.registers[counter], self.registers[counter + 1]);
                self.set(counter, passes + 1);
                // A pass that is not required must read something.
                (passes < least || at != began).then(|| go_to(head))
            }
            Step::Accept => Some(go_to(step)),
        })
    }

    /// Undoes the trail up to the latest choice above `floor`, and returns its untried alternative.
    fn backtrack(
        &mut self,
        floor: usize,
        direction: Direction,
        meter: &Meter,
    ) -> Result<Option<State>> {
        while self.trail.len() > floor {
            let state = match self.trail.pop() {
                Some(BacktrackStep::Resume(state)) => state,
                Some(BacktrackStep::Shorten { state, shortest }) => {
                    let at = match direction {
                        Direction::Forward => self.text.floor_char_boundary(state.at - 1),
                        Direction::Backward => self.text.ceil_char_boundary(state.at + 1),
                    };
                    self.end_run(State { at, ..state }, shortest)
                }
                Some(BacktrackStep::Restore { register, value }) => {
                    self.registers[register] = value;
                    continue;
                }
                None => break,
            };
            self.backtracks += 1;
            meter.allow_backtracks(self.backtracks)?;
            return Ok(Some(state));
        }
        Ok(None)
    }

    /// Undoes the trail above `floor`, without trying any of its choices.
    fn unwind(&mut self, floor: usize) {
        for retreat in self.trail.drain(floor..).rev() {
            if let BacktrackStep::Restore { register, value } = retreat {
                self.registers[register] = value;
            }
        }
    }

    fn set(&mut self, register: usize, value: usize) {
        let value = mem::replace(&mut self.registers[register], value);
        self.trail.push(BacktrackStep::Restore { register, value });
    }

    /// Picks whether a loop tries another pass or exits first, and saves any alternative for
    /// backtracking.
    fn choose(&mut self, passes: usize, times: Times, pass: State, exit: State) -> State {
        let (first, second) = match times.greedy {
            _ if passes < times.least => return pass,
            _ if passes == times.most => return exit,
            true => (pass, exit),
            false => (exit, pass),
        };
        self.trail.push(BacktrackStep::Resume(second));
        first
    }

    /// Whether the body of a look-around matches. It keeps its captures, but not its choices.
    fn look(&mut self, body: State, direction: Direction, meter: &mut Meter) -> Result<bool> {
        let floor = self.trail.len();
        let end = meter.nested(|meter| self.follow(body, direction, meter))?;
        meter.charge(self.trail.len() - floor)?;
        let is_choice =
            |retreat: &mut BacktrackStep| !matches!(retreat, BacktrackStep::Restore { .. });
        self.trail.extract_if(floor.., is_choice).for_each(drop);
        Ok(end.is_some())
    }

    fn run(
        &mut self,
        class: &Class,
        times: Times,
        next: State,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<Option<State>> {
        let (mut taken, mut at, mut shortest) = (0, next.at, next.at);
        while taken < times.most
            && let Some(after) = self.take(class, at, direction)
        {
            (taken, at) = (taken + 1, after);
            if taken == times.least {
                shortest = at;
            }
        }
        meter.charge(taken / TESTED_PER_STEP)?;
        Ok((taken >= times.least).then(|| self.end_run(State { at, ..next }, shortest)))
    }

    fn end_run(&mut self, state: State, shortest: usize) -> State {
        if state.at != shortest {
            self.trail.push(BacktrackStep::Shorten { state, shortest });
        }
        state
    }

    /// Matches a back-reference, and returns the position after it. A group that has not captured
    /// matches the empty string.
    fn take_again(
        &self,
        group: usize,
        at: usize,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        let captured = self.captured(group).map_or("", |span| &self.text[span]);
        meter.charge(captured.len() / COMPARED_PER_STEP)?;
        let (before, after) = self.text.split_at(at);
        Ok(match direction {
            Direction::Forward => after.starts_with(captured).then(|| at + captured.len()),
            Direction::Backward => before.strip_suffix(captured).map(str::len),
        })
    }

    fn captured(&self, group: usize) -> Option<Range<usize>> {
        let (start, end) = (self.registers[2 * group], self.registers[2 * group + 1]);
        (start != UNSET && end != UNSET).then_some(start..end)
    }

    fn holds(&self, assertion: Assertion, at: usize) -> bool {
        let is_word = |index: usize| {
            let byte = self.text.as_bytes().get(index);
            byte.is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let is_boundary = || (at > 0 && is_word(at - 1)) != is_word(at);
        match assertion {
            Assertion::Start => at == 0,
            Assertion::End => at == self.text.len(),
            Assertion::Boundary => is_boundary(),
            Assertion::NoBoundary => !is_boundary(),
        }
    }

    /// The place beyond the next character, if that is in `class`.
    #[inline]
    fn take(&self, class: &Class, at: usize, direction: Direction) -> Option<usize> {
        let (character, beyond) = self.read(at, direction)?;
        class.contains(character).then_some(beyond)
    }

    /// The next character, and the place beyond it.
    #[inline]
    fn read(&self, at: usize, direction: Direction) -> Option<(char, usize)> {
        match direction {
            Direction::Forward => {
                let character = self.text[at..].chars().next()?;
                Some((character, at + character.len_utf8()))
            }
            Direction::Backward => {
                let character = self.text[..at].chars().next_back()?;
                Some((character, at - character.len_utf8()))
            }
        }
    }
}
