//! Which of an interpreter's builtins an entry documents.

use super::types;
use crate::check::Target;
use crate::interpreter::{Builtin, Type};
use crate::spec::claim::{self, Count, Slot};
use crate::spec::{Entry, Spec};

/// The overloads that `entry` documents, as indexes into [`Target::builtins`], ascending.
///
/// Among the overloads of a name, a signature selects those with exactly its type words, or failing
/// that, those whose types overlap with its own. An entry that states no types gets every overload
/// that no other entry selects.
pub fn overloads_of(entry: &Entry, spec: &Spec, target: &Target) -> Vec<usize> {
    let mut documented = Vec::new();
    let effects = claim::effects(entry);
    for name in &entry.names {
        let overloads = named(target, &target.interpreter.builtin_name(name));
        let all = overloads.iter().map(|(index, _)| *index);
        let by_types = |takes: &Vec<Slot>| chosen_by(takes, &overloads, target);
        if overloads.len() < 2 {
            documented.extend(all);
        } else if !effects.is_empty() {
            documented.extend(effects.iter().flat_map(|it| by_types(&it.takes)));
        } else {
            let taken: Vec<usize> = spec.operand_lists(name).iter().flat_map(by_types).collect();
            documented.extend(all.filter(|index| !taken.contains(index)));
        }
    }
    documented.sort_unstable();
    documented.dedup();
    documented
}

/// The overloads of the builtin that a program spells `name`, each with its index.
pub fn named<'a>(target: &'a Target, name: &str) -> Vec<(usize, &'a Builtin)> {
    let builtins = target.builtins().unwrap_or_default().iter().enumerate();
    builtins.filter(|(_, it)| it.name == name).collect()
}

/// The types of an overload's operands, if it states them. Words that are no types admit anything.
pub fn operand_types(target: &Target, builtin: &Builtin) -> Option<Vec<Type>> {
    let slots = operand_slots(builtin)?;
    let single = slots.iter().filter(|slot| slot.count == Count::One);
    let typed = |slot| {
        types::of_slot(target, slot)
            .ok()
            .flatten()
            .unwrap_or(Type::Any)
    };
    Some(single.map(typed).collect())
}

/// Whether an overload says that it takes as many operands as `takes`, of types that overlap.
pub fn suits(target: &Target, builtin: &Builtin, takes: &[Slot]) -> bool {
    let takes = fewest(takes);
    operand_types(target, builtin).is_some_and(|types| {
        let fits = |(own, slot): (&Type, &&Slot)| match types::of_slot(target, slot) {
            Ok(stated) => stated.is_none_or(|stated| types::overlap(own, &stated)),
            Err(_) => false,
        };
        types.len() == takes.len() && types.iter().zip(&takes).all(fits)
    })
}

/// The operands that must be there. `int ... int` is one or more.
fn fewest(takes: &[Slot]) -> Vec<&Slot> {
    let is_needed = |&index: &usize| match &takes[..=index] {
        [.., first, gap, last] if gap.count == Count::Any && first.text == last.text => false,
        _ => takes[index].count == Count::One,
    };
    let needed = (0..takes.len()).filter(is_needed);
    needed.map(|index| &takes[index]).collect()
}

fn operand_slots(builtin: &Builtin) -> Option<Vec<Slot>> {
    claim::types(builtin.operands.as_deref()?).ok()
}

/// Those of `overloads` that a signature with the operands `takes` means.
fn chosen_by(takes: &[Slot], overloads: &[(usize, &Builtin)], target: &Target) -> Vec<usize> {
    let words = |slots: &[Slot]| -> Vec<(Count, String)> {
        let is_rest =
            |slot: &&Slot| slot.count == Count::Any && types::word_of(target, slot).is_none();
        let word = |slot: &Slot| types::word_of(target, slot).unwrap_or("any").to_owned();
        slots
            .iter()
            .skip_while(is_rest)
            .map(|slot| (slot.count, word(slot)))
            .collect()
    };
    let stated = words(takes);
    let is_exact = |it: &Builtin| operand_slots(it).is_some_and(|own| words(&own) == stated);
    let is_near = |it: &Builtin| suits(target, it, takes);
    let is_open = |it: &Builtin| it.operands.is_none();
    let tests: [&dyn Fn(&Builtin) -> bool; 3] = [&is_exact, &is_near, &is_open];
    let best = tests
        .into_iter()
        .find(|test| overloads.iter().any(|(_, it)| test(it)));
    let meant = overloads
        .iter()
        .filter(|(_, it)| best.is_some_and(|test| test(it)));
    meant.map(|(index, _)| *index).collect()
}
