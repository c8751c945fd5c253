//! Statements about all inputs: signatures, aliases and formulas, read into one model.

mod effect;
mod formula;
mod operands_by_name;
mod prose;
pub mod rules;
mod slot;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

pub use effect::{Effect, types};
pub use formula::Expr;
pub use operands_by_name::OperandsByName;
pub use slot::{Count, Shape, Slot};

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
    /// What it says, or why it cannot be read.
    pub meaning: Result<Meaning, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    Signature,
    Alias,
    Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// A signature claims the number, types and places in it; a formula, the values too.
    Effect(Effect),
    Alias(Alias),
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
pub fn read(index: usize, entry: &Entry, near_misses: &NearMisses) -> Vec<Claim> {
    let signatures = signatures(entry);
    let mut claims = Vec::new();
    let mut state = |rule, statement: &Statement, kind, text: &str, meaning| {
        claims.push(Claim {
            rule,
            entry: index,
            kind,
            text: text.to_owned(),
            line: statement.line,
            range: statement.range.clone(),
            meaning,
        });
    };
    for (statement, effect) in &signatures {
        let meaning = effect.clone().map(Meaning::Effect);
        let text = &statement.text;
        state(
            statement.rule.unwrap_or(&SIGNATURE_LINE),
            statement,
            ClaimKind::Signature,
            text,
            meaning.clone(),
        );
        if effect.as_ref().is_ok_and(Effect::has_formula) {
            state(
                &FORMULA_IN_SIGNATURE,
                statement,
                ClaimKind::Formula,
                text,
                meaning,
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
        let formula = |results| frame.clone().map(|it| Meaning::Effect(it.giving(results)));
        match statement.role {
            Role::PseudoCode | Role::Value if !text.is_empty() => {
                let results = match statement.role {
                    Role::Value => vec![prose::constant(text)],
                    _ => effect::formulas(text),
                };
                let meaning = formula(results);
                // A row with only a value has no other signature, so the value stands for one.
                if signatures.is_empty() && statement.role == Role::Value {
                    state(
                        &FORMULA_COLUMN,
                        statement,
                        ClaimKind::Signature,
                        text,
                        meaning.clone(),
                    );
                }
                state(
                    &FORMULA_COLUMN,
                    statement,
                    ClaimKind::Formula,
                    text,
                    meaning,
                );
            }
            Role::Prose => {
                if let Some(result) = frame.as_ref().ok().and_then(|it| prose::formula(text, it)) {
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
                for (text, alias) in aliases {
                    state(
                        &ALIAS_PHRASE,
                        statement,
                        ClaimKind::Alias,
                        text,
                        alias.map(Meaning::Alias),
                    );
                }
            }
            _ => {}
        }
    }
    claims.sort_by_key(|claim| claim.range.start);
    claims
}

/// The effects that the readable signatures of `entry` state.
pub fn effects(entry: &Entry) -> Vec<Effect> {
    let signatures = signatures(entry).into_iter();
    signatures.filter_map(|(_, effect)| effect.ok()).collect()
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

    let pictures: Vec<_> = stated(Role::Signature)
        .map(|it| (it, Effect::parse(&it.text, known_types)))
        .collect();
    if !pictures.is_empty() {
        return pictures;
    }
    let operands = stated(Role::Operands).next();
    let operands = operands.map(|it| (it, effect::operands(&it.text, known_types)));
    let partial = operands.or(types.zip(type_list));
    Vec::from_iter(partial.map(|(statement, takes)| (statement, takes.map(Effect::taking))))
}
