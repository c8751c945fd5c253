//! What the symbols of a formula mean, where languages and documents differ.

use crate::interpreter::{Conventions, Division, StringLength, Value};
use crate::spec::claim::Expr;

/// One interpretation of the symbols whose meaning varies between documents, such as `/` and `^`.
#[derive(Clone, Copy, Debug)]
pub struct Semantics {
    pub division: Division,
    pub strings_are_lists: bool,
    /// `/` does not round here, whatever the language's own division does.
    pub exact_quotients: bool,
    pub caret_is_power: bool,
    /// A backslash in a string is only a backslash.
    pub raw_strings: bool,
    /// `and` and `or` give one of their operands, and not a truth value.
    pub logic_gives_operand: bool,
    /// In `a.join(b)`, `a` is the separator.
    pub separator_comes_first: bool,
    /// The formula is about single values, and a list stands for each of its items in turn.
    pub vectorises: bool,
    pub string_length: StringLength,
    /// The language writes minus one as `-1`.
    pub has_usual_minus: bool,
    pub integers: IntRange,
    /// Not only the result must lie within `integers`, but each step on the way.
    pub steps_are_bounded: bool,
    pub domain: Domain,
}

/// On which operands the functions of a formula have a value. Each is within the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Domain {
    Widest,
    /// Not on a negative index or exponent, or a slice past the end, which many languages refuse.
    Plain,
    /// Only where the usual definitions agree.
    Agreed,
}

impl Semantics {
    pub fn of(conventions: &Conventions) -> Self {
        Self {
            division: conventions.division,
            strings_are_lists: conventions.strings_are_lists,
            exact_quotients: false,
            caret_is_power: false,
            raw_strings: false,
            logic_gives_operand: false,
            separator_comes_first: false,
            vectorises: false,
            string_length: conventions.string_length.unwrap_or_default(),
            has_usual_minus: false,
            integers: IntRange::default(),
            steps_are_bounded: false,
            domain: Domain::Widest,
        }
    }

    pub fn is_within(self, domain: Domain) -> bool {
        self.domain >= domain
    }

    /// How much `character` adds to the length of a string.
    pub fn units_of(self, character: char) -> usize {
        match self.string_length {
            StringLength::Characters => 1,
            StringLength::Utf16 => character.len_utf16(),
            StringLength::Bytes => character.len_utf8(),
        }
    }

    /// `self`, and then each other `Semantics` under which `exprs` mean something else.
    pub fn variants<'a>(mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Self> {
        let parts: Vec<&Expr> = exprs.into_iter().flat_map(Expr::walk).collect();
        self.exact_quotients |= rounds_each_quotient(&parts);
        let mut variants = vec![self];
        let mut fork = |applies: fn(&&Expr) -> bool, change: fn(&mut Self)| {
            if parts.iter().any(applies) {
                let known = variants.len();
                variants.extend_from_within(..);
                variants[known..].iter_mut().for_each(change);
            }
        };
        fork(
            |it| it.arguments_of("/").is_some(),
            |it| it.exact_quotients = true,
        );
        fork(
            |it| matches!(it, Expr::Caret(_)),
            |it| it.caret_is_power = true,
        );
        fork(
            |it| matches!(it, Expr::Str(text) if text.contains('\\')),
            |it| it.raw_strings = true,
        );
        fork(
            |it| it.arguments_of("and").or(it.arguments_of("or")).is_some(),
            |it| it.logic_gives_operand = true,
        );
        fork(
            |it| it.arguments_of("join").is_some(),
            |it| it.separator_comes_first = true,
        );
        variants
    }

    /// `value` as the language holds it.
    pub fn native(self, value: Value) -> Value {
        match value {
            _ if !self.strings_are_lists => value,
            Value::Str(text) => Value::List(code_points(&text).collect()),
            Value::List(items) => {
                Value::List(items.into_iter().map(|it| self.native(it)).collect())
            }
            _ => value,
        }
    }
}

/// Nobody rounds what is whole already, so the quotient in `floor(a / b)` is an exact one.
fn rounds_each_quotient(parts: &[&Expr]) -> bool {
    let is_quotient = |it: &&Expr| it.arguments_of("/").is_some();
    let rounded = parts.iter().filter_map(|it| {
        let mut roundings = ["floor", "ceil", "ceiling", "trunc", "round"].into_iter();
        roundings.find_map(|name| it.arguments_of(name)?.first())
    });
    let rounded = rounded.filter(is_quotient).count();
    rounded > 0 && rounded == parts.iter().copied().filter(is_quotient).count()
}

pub fn code_points(text: &str) -> impl Iterator<Item = Value> {
    text.chars().map(|it| Value::Int(u32::from(it).into()))
}

/// The integers that a language can hold. `None` is no bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IntRange {
    pub least: Option<i128>,
    pub most: Option<i128>,
}

impl IntRange {
    /// Whether every integer in `value` lies within it.
    pub fn holds(self, value: &Value) -> bool {
        match value {
            Value::Int(int) | Value::Ratio(int, 1) => {
                self.least.is_none_or(|it| it <= *int) && self.most.is_none_or(|it| *int <= it)
            }
            Value::BigInt(digits) if digits.starts_with('-') => self.least.is_none(),
            Value::BigInt(_) => self.most.is_none(),
            Value::List(items) => items.iter().all(|it| self.holds(it)),
            _ => true,
        }
    }

    /// The bits in a machine word that holds it. A range of doubles or of tagged words has those
    /// of the next smaller word, since bit operations often use that.
    pub fn width(self) -> Option<u64> {
        let bits = u64::from(self.most?.max(1).ilog2()) + 2;
        Some(1 << bits.ilog2())
    }
}
