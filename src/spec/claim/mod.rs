//! Statements about all inputs: signatures, aliases, formulas and promises in words, read into one model.

mod call;
mod comment;
mod effect;
mod formula;
mod lookup;
mod overload;
mod parameters;
pub mod promise;
mod prose;
pub mod rules;
mod sides;
mod slot;
#[cfg(test)]
mod tests;
mod tokens;
mod type_words;
mod wording;

use std::ops::Range;

pub(super) use call::WrittenCall;
pub use effect::{Effect, types};
pub use formula::Expr;
pub use lookup::Lookup;
pub(super) use overload::is_typed_overload;
pub use promise::{Phrase, Promise};
pub use prose::code_spans;
pub(super) use sides::{Sides, is_bracketed, is_letters, is_nothing};
pub use slot::{Count, Shape, Slot};
pub use type_words::{UsualType, is_type_word, usual_type};
pub(super) use wording::is_prose;

use super::rule::NearMisses;
use super::{Entry, Role, Rule, Statement};
use rules::{
    ALIAS_PHRASE, FORMULA_COLUMN, FORMULA_IN_SIGNATURE, FORMULA_SENTENCE, HEDGED_ALIAS,
    SIGNATURE_LINE,
};

#[derive(Clone, Debug)]
pub struct Claim {
    pub rule: &'static Rule,
    pub entry: usize,
    pub kind: ClaimKind,
    /// As the document states it.
    pub text: String,
    pub line: usize,
    pub range: Range<usize>,
    /// How many values it takes and leaves, where it says so.
    pub counts: [Option<usize>; 2],
    /// What it says, or why it cannot be tested.
    pub assertion: Result<Assertion, String>,
}

impl Claim {
    /// What it says in words, for each signature.
    pub fn promises(&self) -> &[Promise] {
        match &self.assertion {
            Ok(Assertion::Promises(promises)) => promises,
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    Signature,
    Alias,
    Formula,
    Raises,
    Range,
    Law,
    Meaning,
}

impl ClaimKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Signature => "signature",
            Self::Alias => "alias",
            Self::Formula => "formula",
            Self::Raises => "raises",
            Self::Range => "range",
            Self::Law => "law",
            Self::Meaning => "meaning",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Assertion {
    /// A signature claims the number, types and places in it; a formula, the values too.
    Effect(Effect),
    Alias(Alias),
    /// One for each signature that the words speak of.
    Promises(Vec<Promise>),
}

/// Two pieces of code that do the same.
#[derive(Clone, Debug, PartialEq)]
pub struct Alias {
    /// The first piece, where it is not just the entry's name.
    pub subject: Option<String>,
    pub code: String,
}

/// The claims in the statements of `entry`, which stands at `index` in its spec. They come in the
/// order of its text, so a claim's position among those of its kind depends on no other entry.
pub fn read(
    index: usize,
    entry: &Entry,
    phrases: &[Phrase],
    near_misses: &NearMisses,
) -> Vec<Claim> {
    let signatures = signatures(entry);
    let promised = promise::read(entry, &signatures, phrases, near_misses);
    let mut claims = Vec::new();
    let mut state =
        |rule, statement: &Statement, kind, text: &str, assertion: Result<Assertion, String>| {
            let (counts, obstacle) = match &assertion {
                Ok(Assertion::Effect(effect)) => (effect.counts(), effect.obstacle.clone()),
                _ => ([None; 2], None),
            };
            claims.push(Claim {
                counts,
                rule,
                entry: index,
                kind,
                text: text.to_owned(),
                line: statement.line,
                range: statement.range.clone(),
                assertion: obstacle.map_or(assertion, Err),
            });
        };
    for (statement, effect) in &signatures {
        let assertion = effect.clone().map(Assertion::Effect);
        let text = &statement.text;
        state(
            statement.rule.unwrap_or(&SIGNATURE_LINE),
            statement,
            ClaimKind::Signature,
            text,
            assertion.clone(),
        );
        if effect
            .as_ref()
            .is_ok_and(|it| it.has_formula() && it.obstacle.is_none())
        {
            state(
                &FORMULA_IN_SIGNATURE,
                statement,
                ClaimKind::Formula,
                text,
                assertion,
            );
        }
    }

    // A formula that stands apart is about the operands of the entry's one signature.
    let frame = match &signatures[..] {
        [] => Ok(Effect::taking(Vec::new())),
        [(_, effect)] => effect.clone(),
        _ => Err("the entry has several signatures that it could belong to".to_owned()),
    };
    for statement in &entry.statements {
        let text = statement.text.trim();
        let formula = |results| {
            frame
                .clone()
                .map(|it| Assertion::Effect(it.giving(results)))
        };
        match statement.role {
            Role::PseudoCode | Role::Value if !text.is_empty() => {
                let results = match statement.role {
                    Role::Value => vec![prose::constant(text)],
                    _ => effect::formulas(text),
                };
                let assertion = formula(results);
                // A row with only a value has no other signature, so the value stands for one.
                if signatures.is_empty() && statement.role == Role::Value {
                    state(
                        &FORMULA_COLUMN,
                        statement,
                        ClaimKind::Signature,
                        text,
                        assertion.clone(),
                    );
                }
                state(
                    &FORMULA_COLUMN,
                    statement,
                    ClaimKind::Formula,
                    text,
                    assertion,
                );
            }
            Role::Prose => {
                let testable = frame.as_ref().ok().filter(|it| it.obstacle.is_none());
                if let Some(result) = testable.and_then(|it| prose::formula(text, it)) {
                    let text = result.text.clone();
                    state(
                        &FORMULA_SENTENCE,
                        statement,
                        ClaimKind::Formula,
                        &text,
                        formula(vec![result]),
                    );
                }
                let (aliases, is_hedged) = prose::aliases(text);
                if is_hedged {
                    near_misses.add(&HEDGED_ALIAS, statement.range.start);
                }
                // With free operands, "is the same as" states a law.
                let is_law = |text: &str| promised.iter().any(|it| it.text.contains(text));
                for (text, alias) in aliases.into_iter().filter(|it| !is_law(it.0)) {
                    state(
                        &ALIAS_PHRASE,
                        statement,
                        ClaimKind::Alias,
                        text,
                        alias.map(Assertion::Alias),
                    );
                }
            }
            _ => {}
        }
    }
    for stated in promised {
        let (rule, kind) = stated.promises[0].terms.rule_and_kind();
        state(
            rule,
            stated.statement,
            kind,
            &stated.text,
            Ok(Assertion::Promises(stated.promises)),
        );
    }
    claims.sort_by_key(|claim| claim.range.start);
    claims
}

/// The effects that the readable signatures of `entry` state.
pub fn effects(entry: &Entry) -> Vec<Effect> {
    let signatures = signatures(entry).into_iter();
    let readable = signatures.filter_map(|(_, effect)| effect.ok());
    readable.filter(|it| it.obstacle.is_none()).collect()
}

/// Each signature with the statement that it is reported at. A row may spread one signature over
/// several cells: the operands' names, their types, and a picture.
fn signatures(entry: &Entry) -> Vec<(&Statement, Result<Effect, String>)> {
    let stated = |role| {
        let statements = entry.statements.iter();
        statements.filter(move |it| it.role == role && !it.text.trim().is_empty())
    };
    let types = stated(Role::Types).next();
    let type_list = types.map(|types| effect::types(&types.text));
    let known_types = type_list.as_ref().and_then(|list| list.as_deref().ok());
    let known_types = known_types.unwrap_or_default();

    let habits = &entry.habits;
    let whole = entry.statements.iter().filter_map(|it| {
        let effect = match it.role {
            _ if it.text.trim().is_empty() => return None,
            Role::Signature => Effect::parse(&it.text, known_types, &entry.names, habits),
            Role::Overload => overload::parse(&it.text, habits.top_first),
            Role::Call => (WrittenCall::at_start(&it.text))
                .map(|call| call.effect(habits.has_receivers))
                .ok_or_else(|| "it is no call".to_owned()),
            _ => return None,
        };
        Some((it, effect))
    });
    let whole: Vec<_> = whole.collect();
    if !whole.is_empty() {
        return whole;
    }
    let operands = stated(Role::Operands).next();
    let operands = operands.map(|it| (it, effect::operands(&it.text, known_types)));
    let partial = operands.or(types.zip(type_list));
    let taking = |takes| match habits.top_first {
        true => Effect::taking(takes).turned_over(),
        false => Effect::taking(takes),
    };
    Vec::from_iter(partial.map(|(statement, takes)| (statement, takes.map(taking))))
}
