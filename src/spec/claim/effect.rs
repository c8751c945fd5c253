//! Stack effects: what a builtin takes, and what it leaves.

use super::super::text::ARROWS;
use super::Expr;
use super::slot::{Count, Shape, Side, Slot, outermost};

/// What stands for an arrow in a stack comment.
const DASHES: [&str; 2] = ["--", "—"];
/// The longest signature that is read, in bytes.
const MAX_LENGTH: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub struct Effect {
    /// Deepest first, as are the results.
    pub takes: Vec<Slot>,
    pub leaves: Vec<Slot>,
    /// Both sides began with `…`, which is in neither list.
    pub shows_rest: bool,
    /// It is written `( … -- … )`, in the manner of Forth.
    pub is_comment: bool,
}

impl Effect {
    /// Reads both sides and the arrow. `types` are those of a Types cell beside it.
    pub(super) fn parse(text: &str, types: &[Slot]) -> Result<Self, String> {
        let text = without_parentheses(within_bounds(text)?.trim())?;
        let (left, arrow, right) = split_at_arrow(text).ok_or("it has no arrow")?;
        let is_comment = DASHES.contains(&arrow);
        let mut takes = Side::Operands.read(left)?;
        let starts_with_rest = |slots: &[Slot]| slots.first().is_some_and(Slot::is_ellipsis);
        let has_rest = starts_with_rest(&takes);
        give_types(&mut takes[usize::from(has_rest)..], types);
        if takes.iter().all(|it| it.count == Count::One) {
            // If the Types cell lists more operands than the signature, the extra ones are operands
            // too, below the others.
            let spare = types.len().saturating_sub(takes.len());
            takes.splice(..0, types[..spare].iter().cloned());
        }
        let mut leaves = Side::Results(&takes).read(right)?;
        let shows_rest = has_rest && starts_with_rest(&leaves);
        if shows_rest {
            takes.remove(0);
            leaves.remove(0);
        }
        let mut effect = Self {
            takes,
            leaves,
            shows_rest,
            is_comment,
        };
        if is_comment {
            effect.loosen_stack_comment(right)?;
        }
        Ok(effect)
    }

    /// An effect that says nothing of the results.
    pub fn taking(takes: Vec<Slot>) -> Self {
        Self {
            takes,
            leaves: vec![Slot::any_number()],
            shows_rest: false,
            is_comment: false,
        }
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

    /// Adjusts for Forth's stack comments, which are looser than other signatures: a name such as
    /// `n` is as much a type as a name.
    fn loosen_stack_comment(&mut self, results: &str) -> Result<(), String> {
        let names = || {
            self.takes
                .iter()
                .chain(&self.leaves)
                .filter_map(|it| it.name.as_deref())
        };
        let stems = || names().map(|name| name.trim_end_matches(|it: char| it.is_ascii_digit()));
        if stems().any(|stem| matches!(stem, "d" | "ud")) && stems().all(|stem| stem != "c") {
            return Err("a double number is not one value".to_owned());
        }
        if results.split_whitespace().any(|word| word == "|") {
            self.leaves = vec![Slot::any_number()];
        }
        // `( n -- n )` says that a number comes back, not that nothing happens.
        if let ([_], [result]) = (&self.takes[..], &mut self.leaves[..])
            && result.count == Count::One
            && result.formula().is_none()
        {
            result.name = None;
        }
        // `c-addr` and `#items` are names.
        for result in &mut self.leaves {
            let is_operand =
                |name: &str| self.takes.iter().any(|it| it.name.as_deref() == Some(name));
            let is_name = |it: &Expr| !it.is_readable() || !it.names().all(is_operand);
            if result.formula().is_some_and(is_name) {
                *result = Slot::named(&result.text);
            }
        }
        Ok(())
    }
}

/// The operands in a Types cell.
pub fn types(text: &str) -> Result<Vec<Slot>, String> {
    let mut slots = Side::Operands.read(within_bounds(text)?)?;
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
    let mut slots = Side::Operands.read(within_bounds(text)?)?;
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

fn within_bounds(text: &str) -> Result<&str, String> {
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

/// The inside of `( a -- b )`.
fn without_parentheses(text: &str) -> Result<&str, String> {
    if !text.starts_with('(') || split_at_arrow(text).is_some() {
        return Ok(text);
    }
    let end = outermost(text).next().map_or(text.len(), |(at, _)| at);
    let (group, after) = text.split_at(end);
    if after.contains('(') && arrows().any(|arrow| after.contains(arrow)) {
        return Err("it involves a second stack".to_owned());
    }
    let inner = group[1..].strip_suffix(')');
    inner.ok_or_else(|| "its brackets do not match".to_owned())
}

fn split_at_arrow(text: &str) -> Option<(&str, &'static str, &str)> {
    outermost(text).find_map(|(at, _)| {
        let arrow = arrows().find(|it| text[at..].starts_with(it))?;
        Some((&text[..at], arrow, &text[at + arrow.len()..]))
    })
}

fn arrows() -> impl Iterator<Item = &'static str> {
    ARROWS.into_iter().chain(DASHES)
}
