//! What all the entries of one name take, found without going through the document each time.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::super::Spec;
use super::{Slot, effects};

/// For each name, the distinct operand lists of its signatures. Filled in when first asked.
#[derive(Debug, Default)]
pub struct OperandsByName(OnceLock<HashMap<String, Vec<Vec<Slot>>>>);

impl Spec {
    /// The operands of each readable signature that an entry called `name` has, without repeats.
    pub fn operand_lists(&self, name: &str) -> &[Vec<Slot>] {
        let by_name = self.operands_by_name.0.get_or_init(|| {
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
}
