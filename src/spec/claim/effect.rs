//! Stack effects: what a builtin takes, and what it leaves.

use super::super::Habits;
use super::Expr;
use super::sides::Sides;
use super::slot::{Count, Shape, Side, Slot, outermost};
use super::wording;

/// The longest signature that is read, in bytes.
const MAX_LENGTH: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effect {
    /// Deepest first, as are the results.
    pub takes: Vec<Slot>,
    pub leaves: Vec<Slot>,
    /// Both sides began with `…`, which is in neither list.
    pub shows_rest: bool,
    /// It is written `( … -- … )`, in the manner of Forth.
    pub is_comment: bool,
    /// The document lists the operands from the top down, so the one called `a` is the last here.
    pub top_first: bool,
    /// Its results are words that may be one description, as `square root` is.
    pub may_be_described: bool,
    pub call: Option<Call>,
    /// Why it cannot be tested, although its values can be counted.
    pub obstacle: Option<String>,
}

/// What only the signature of a call says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Call {
    /// The first operand stands before the name, as in `list.size()`.
    pub has_receiver: bool,
    /// How many of the last operands may be left out.
    pub optional: usize,
}

impl Effect {
    /// Reads both sides and the arrow. `types` are those of a Types cell beside it, and `names`
    /// those of its builtin.
    pub(super) fn parse(
        text: &str,
        types: &[Slot],
        names: &[String],
        habits: &Habits,
    ) -> Result<Self, String> {
        let sides = Sides::of(within_bounds(text)?, habits)?;
        let (left, right) = (without_name(&sides.operands, names), &*sides.results);
        if wording::is_prose(left) {
            return Err("its operands are given in words".to_owned());
        }
        let (mut takes, obstacle) = Side::operands(left, sides.is_comment);
        let starts_with_rest = |slots: &[Slot]| slots.first().is_some_and(Slot::is_ellipsis);
        let has_rest = starts_with_rest(&takes);
        give_types(&mut takes[usize::from(has_rest)..], types);
        if takes.iter().all(|it| it.count == Count::One) {
            // If the Types cell lists more operands than the signature, the extra ones are operands
            // too, below the others.
            let spare = types.len().saturating_sub(takes.len());
            takes.splice(..0, types[..spare].iter().cloned());
        }
        let mut leaves = Side::results(right, &takes);
        let is_described = wording::describes(right, &leaves, &takes, sides.is_comment);
        if is_described == Some(true) {
            leaves = vec![Slot::any_number()];
        }
        let shows_rest = has_rest && starts_with_rest(&leaves);
        if shows_rest {
            takes.remove(0);
            leaves.remove(0);
        }
        let mut effect = Self {
            takes,
            leaves,
            shows_rest,
            is_comment: sides.is_comment,
            may_be_described: is_described.is_none(),
            obstacle,
            ..Self::default()
        };
        if sides.is_comment {
            effect.loosen_stack_comment(right);
        }
        effect.obstacle = sides.obstacle.map(str::to_owned).or(effect.obstacle);
        Ok(match sides.top_first || habits.top_first && !shows_rest {
            true => effect.turned_over(),
            false => effect,
        })
    }

    /// An effect that says nothing of the results.
    pub fn taking(takes: Vec<Slot>) -> Self {
        Self {
            takes,
            leaves: vec![Slot::any_number()],
            ..Self::default()
        }
    }

    /// The same signature, if it lists the stack from the other end.
    pub fn turned_over(mut self) -> Self {
        self.top_first = !self.top_first;
        self.takes.reverse();
        self.leaves.reverse();
        self
    }

    /// How many values it takes and leaves. `None` where that varies or is not stated.
    pub fn counts(&self) -> [Option<usize>; 2] {
        // `..a` at the bottom of both sides is the rest of the stack.
        let rest = (self.takes.first())
            .filter(|it| it.count == Count::Any && it.text.starts_with('.'))
            .filter(|it| it.name.is_some() && self.leaves.first() == Some(it));
        let count = |slots: &[Slot]| {
            let values = slots[usize::from(rest.is_some())..].iter();
            let counts = values.map(|it| match it.count {
                Count::One => Some(1),
                Count::Zero => Some(0),
                Count::Any => None,
            });
            counts.sum::<Option<usize>>()
        };
        let is_fixed = self.call.is_none_or(|it| it.optional == 0);
        [count(&self.takes).filter(|_| is_fixed), count(&self.leaves)]
    }

    pub(super) fn giving(self, leaves: Vec<Slot>) -> Self {
        Self { leaves, ..self }
    }

    /// Whether it computes a result. A picture such as `a → 1 a` only moves values about.
    pub fn has_formula(&self) -> bool {
        self.leaves.iter().any(|slot| slot.formula().is_some()) && !self.is_picture()
    }

    /// Whether its results are operands, with at most some plain numbers between them.
    pub fn is_picture(&self) -> bool {
        let is_operand = |slot: &Slot| slot.is_among(&self.takes);
        let is_number = |slot: &Slot| matches!(slot.formula(), Some(Expr::Int(_)));
        self.leaves.iter().any(is_operand)
            && (self.leaves.iter()).all(|slot| is_operand(slot) || is_number(slot))
    }
}

/// The operands in a Types cell.
pub fn types(text: &str) -> Result<Vec<Slot>, String> {
    let mut slots = readable_operands(text)?;
    for slot in slots
        .iter_mut()
        .filter(|slot| slot.shape == Shape::Unstated)
    {
        slot.shape = slot.name.take().map_or(Shape::Unstated, Shape::Type);
    }
    Ok(slots)
}

/// The operands that are written before a word.
pub(super) fn operands(text: &str, types: &[Slot]) -> Result<Vec<Slot>, String> {
    let mut slots = readable_operands(text)?;
    give_types(&mut slots, types);
    Ok(slots)
}

/// The results in a Pseudo-code cell.
pub(super) fn formulas(text: &str) -> Vec<Slot> {
    let commas = outermost(text).filter(|(_, character)| *character == ',');
    let ends = commas.map(|(at, _)| at).chain([text.len()]);
    let pieces = ends.scan(0, |start, end| {
        Some(&text[std::mem::replace(start, end + 1)..end])
    });
    pieces.map(|piece| Slot::computed(piece.trim())).collect()
}

pub(super) fn within_bounds(text: &str) -> Result<&str, String> {
    (text.len() <= MAX_LENGTH)
        .then_some(text)
        .ok_or_else(|| "it is too long".to_owned())
}

/// Matches `types` to the top operands, since a signature may show more of the stack than is taken.
fn give_types(operands: &mut [Slot], types: &[Slot]) {
    for (operand, typed) in operands.iter_mut().rev().zip(types.iter().rev()) {
        if operand.shape == Shape::Unstated {
            operand.shape = typed.shape.clone();
        }
    }
}

fn readable_operands(text: &str) -> Result<Vec<Slot>, String> {
    let (slots, obstacle) = Side::operands(within_bounds(text)?, false);
    obstacle.map_or(Ok(slots), Err)
}

/// The operands of `a b add → c` or `add a b → c`, in which the builtin stands where it is used.
fn without_name<'a>(operands: &'a str, names: &[String]) -> &'a str {
    let is_name = |word: &str| {
        let may_be_operand = word.chars().all(char::is_alphabetic) && word.chars().count() == 1;
        let may_be_type = super::is_type_word(word) || word == "_" || word.contains(['.', '…']);
        !may_be_operand && !may_be_type && names.iter().any(|name| name == word)
    };
    let (before, last) = operands.rsplit_once(' ').unwrap_or(("", operands));
    match operands.split_once(' ') {
        _ if is_name(last) => before,
        Some((first, after)) if is_name(first) => after.trim_start_matches([' ', ':']),
        _ => operands,
    }
}
