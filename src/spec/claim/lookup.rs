//! What one claim needs to know of the others, found without going through the document each time.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::super::Spec;
use super::promise::Terms;
use super::{Assertion, Claim, Expr, Slot, effects};

/// Each part is filled in when first asked for.
#[derive(Debug, Default)]
pub struct Lookup {
    /// For each name, the distinct operand lists of its signatures.
    operands: OnceLock<HashMap<String, Vec<Vec<Slot>>>>,
    stack_words: OnceLock<[Option<String>; 2]>,
}

impl Spec {
    /// The operands of each readable signature that an entry called `name` has, without repeats.
    pub fn operand_lists(&self, name: &str) -> &[Vec<Slot>] {
        let by_name = self.lookup.operands.get_or_init(|| {
            let mut by_name: HashMap<String, Vec<Vec<Slot>>> = HashMap::new();
            for entry in &self.entries {
                for effect in effects(entry) {
                    for name in &entry.names {
                        let lists = by_name.entry(name.clone()).or_default();
                        if !lists.contains(&effect.takes) {
                            lists.push(effect.takes.clone());
                        }
                    }
                }
            }
            by_name
        });
        by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The names of the builtins that are said to copy the top value, and to swap the top two.
    pub fn stack_words(&self) -> &[Option<String>; 2] {
        self.lookup.stack_words.get_or_init(|| {
            [(1, vec![0, 0]), (2, vec![1, 0])].map(|wanted| {
                let claim = self
                    .claims
                    .iter()
                    .find(|it| moves(it).as_ref() == Some(&wanted))?;
                self.entries[claim.entry].names.first().cloned()
            })
        })
    }
}

/// For a claim that only moves values: how many it takes, and which of them it leaves.
fn moves(claim: &Claim) -> Option<(usize, Vec<usize>)> {
    let effect = match claim.assertion.as_ref().ok()? {
        Assertion::Effect(effect) => effect,
        Assertion::Promises(promises) => match &promises[0].terms {
            Terms::Meaning { readings, .. } => &readings[0].effect,
            _ => return None,
        },
        Assertion::Alias(_) => return None,
    };
    let position = |result: &Slot| match result.formula() {
        Some(Expr::Operand(at)) => Some(*at),
        _ => (effect.takes.iter()).position(|it| it.name.is_some() && it.name == result.name),
    };
    let positions = effect.leaves.iter().map(position).collect::<Option<_>>()?;
    Some((effect.takes.len(), positions))
}
