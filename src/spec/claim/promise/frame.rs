//! The operands that a sentence speaks of: which is meant by a name or a noun.

use std::ops::Range;

use super::super::{Count, Effect, Expr, Shape, Slot, is_type_word};
use super::nouns::Sorts;
use super::sentence::{Word, WordKind};
use crate::words::is_among;

/// The names that a formula may have beside those of operands.
const CONSTANTS: &str = "pi tau π e true false nil null newline infinity";
const NUMBER_WORDS: [&str; 11] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
];

/// The signature that a sentence is about.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub effect: Effect,
    /// The entry has no signature, and this one is made up from what it says.
    pub is_assumed: bool,
}

impl Frame {
    /// Operands of any type, and nothing said of the results.
    pub fn assumed(arity: usize) -> Self {
        Self {
            effect: Effect::taking(vec![Slot::default(); arity]),
            is_assumed: true,
        }
    }

    /// With the result as one more operand, under the name that a sentence or the signature gives it.
    pub fn with_result(&self, name: Option<&str>) -> Self {
        let stated = self.effect.leaves.last().and_then(|it| it.name.as_deref());
        let stated = stated.filter(|it| !is_type_word(it));
        let mut frame = self.clone();
        frame.effect.takes.push(Slot {
            name: Some(name.or(stated).unwrap_or("result").to_owned()),
            ..Slot::default()
        });
        frame
    }

    /// Whether it is about the operands of `effect`.
    pub fn is_of(&self, effect: &Effect) -> bool {
        self.effect.takes == effect.takes || self.is_assumed && self.arity() == effect.takes.len()
    }

    pub fn arity(&self) -> usize {
        self.effect.takes.len()
    }

    pub fn has_single_operands(&self) -> bool {
        self.effect.takes.iter().all(|it| it.count == Count::One)
    }

    pub fn names(&self) -> Vec<&str> {
        // In `text: string`, a type word is a name.
        let takes = self.effect.takes.iter();
        let names = takes.filter_map(|it| Some((it.name.as_deref()?, &it.shape)));
        let names = names.filter(|(name, shape)| **shape != Shape::Unstated || !is_type_word(name));
        names.map(|it| it.0).collect()
    }

    /// The operand called `name`. Operands with no names are `a`, `b` and so on, and a sole one is
    /// any letter.
    pub fn position(&self, name: &str) -> Option<usize> {
        let takes = &self.effect.takes;
        if let Some(at) = takes.iter().position(|it| it.name.as_deref() == Some(name)) {
            return takes[at + 1..]
                .iter()
                .all(|it| it.name != takes[at].name)
                .then_some(at);
        }
        let &[letter] = name.as_bytes() else {
            return None;
        };
        (self.names().is_empty() && letter.is_ascii_lowercase()).then_some(())?;
        match usize::from(letter - b'a') {
            at if at < takes.len() && self.effect.top_first => Some(takes.len() - 1 - at),
            at if at < takes.len() => Some(at),
            _ => (takes.len() == 1 && letter > b'e').then_some(0),
        }
    }

    /// The one operand that is said to be of these sorts, or failing that, the one that can be.
    pub fn only(&self, sorts: Sorts) -> Option<usize> {
        let only = |test: &dyn Fn(Sorts) -> bool| {
            let mut fitting =
                (0..self.arity()).filter(|at| test(Sorts::of_slot(&self.effect.takes[*at])));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        only(&|it| it.is_within(sorts)).or_else(|| only(&|it| it.widened().overlaps(sorts)))
    }

    /// The formula that `words` spell, if all its names are known.
    pub fn formula(&self, words: &[Word], within: Range<usize>) -> Option<Expr> {
        // As in "up to, but not including, `n`".
        let breaks = words[within.clone()].iter();
        let breaks = breaks.take_while(|it| it.is(", :")).count();
        let words = &words[within][breaks..];
        if let [word] = words
            && let Some(number) = NUMBER_WORDS
                .iter()
                .position(|it| word.kind == WordKind::Plain && is_among(word.text, it))
        {
            return Some(Expr::Int(number as i128));
        }
        self.parse(&Vec::from_iter(words.iter().map(|it| it.text)).join(" "))
    }

    pub fn parse(&self, text: &str) -> Option<Expr> {
        let resolve = |name: &str| match self.position(name) {
            Some(at) => Some(Expr::Operand(at)),
            None => is_among(name, CONSTANTS).then(|| Expr::Name(name.to_owned())),
        };
        Expr::parse(text).with_names(&resolve)
    }
}
