//! From the operands that a signature states to the inputs that are generated for it.

use super::operands::{Cases, Operand, WritableTypes};
use super::{overloads, types};
use crate::check::Target;
use crate::interpreter::{Type, Value};
use crate::spec::Entry;
use crate::spec::claim::{self, Count, Effect, Shape, Slot};

/// How many operands to give a builtin of unknown arity. If it takes fewer, the rest do no harm.
const UNKNOWN_ARITY: usize = 3;

/// The inputs that `effect` of the builtin `word` speaks of, or why none can be made.
pub fn of_effect(
    target: &Target,
    writable: &WritableTypes,
    word: &str,
    effect: &Effect,
) -> Result<Cases, String> {
    // A formula, or a stack picture such as `a b → b a`, describes single values. So lists are
    // tried in place of single operands only if every result is a type that is marked as
    // vectorised.
    let is_type = |it: &Slot| it.vectorised && matches!(types::of_slot(target, it), Ok(Some(_)));
    let vectorises = effect
        .leaves
        .iter()
        .all(|it| is_type(it) && !names_any(it, &effect.takes));
    let mut operands = Vec::new();
    for (at, slot) in effect.takes.iter().enumerate() {
        let stated = types::of_slot(target, slot).map_err(unknown_type)?;
        let of = stated.or_else(|| listed_type(target, word, &effect.takes, at));
        let of = match (
            writable.narrow(target, of.as_ref().unwrap_or(&Type::Any)),
            &slot.shape,
        ) {
            (Some(Type::OneOf(mut kinds)), _) if slot.vectorised && of.is_none() => {
                kinds.retain(|kind| !matches!(kind, Type::List(_) | Type::Map));
                writable.narrow(target, &Type::OneOf(kinds))
            }
            (None, Shape::Converted(_)) => Some(writable.anything()),
            // In `chr(code)`, a type that the language lacks is a name.
            (None, Shape::Unstated) if effect.call.is_some() => Some(writable.anything()),
            (narrowed, _) => narrowed,
        };
        let of = of.ok_or_else(|| format!("no operand `{}` can be written", slot.text))?;
        operands.push(match slot.count {
            Count::Any => Operand::Group(of),
            _ if slot.vectorised && vectorises => Operand::Vectorised(of),
            _ => Operand::One(of),
        });
    }
    if let Some((counter, size)) = depth_operand(effect) {
        operands[counter] = size;
    }
    let mut cases = Cases::new(operands, writable);
    cases.mention(effect.leaves.iter().filter_map(Slot::formula));
    Ok(cases)
}

/// The inputs of each signature of `entry`; without one, those of each overload of `word`.
pub fn of_entry(
    target: &Target,
    writable: &WritableTypes,
    word: &str,
    entry: &Entry,
) -> Vec<Cases> {
    let effects = claim::effects(entry);
    let stated = effects
        .iter()
        .filter_map(|it| of_effect(target, writable, word, it).ok());
    let mut inputs: Vec<Cases> = stated.collect();
    if effects.is_empty() {
        let overloads = overloads::named(target, word).into_iter();
        let listed = overloads.filter_map(|(_, it)| overloads::operand_types(target, it));
        inputs.extend(listed.filter_map(|types| Cases::typed(target, &types, writable)));
        if inputs.is_empty() {
            inputs.push(Cases::untyped(UNKNOWN_ARITY, writable));
        }
    }
    inputs
}

pub fn unknown_type(word: &str) -> String {
    super::unreadable(&format!("`{word}` is no known type"))
}

/// The positions of the operands that are code.
pub fn function_operands(cases: &Cases) -> Vec<usize> {
    let is_code = |at: &usize| cases.operands[*at].of_type() == Some(&Type::Code);
    (0..cases.operands.len()).filter(is_code).collect()
}

/// `cases` with the code `source` at each of these positions.
pub fn with_function(cases: &Cases, positions: &[usize], source: &str) -> Cases {
    let mut cases = cases.clone();
    for &at in positions {
        cases.operands[at] = Operand::Among(vec![Value::Code(source.to_owned())]);
    }
    cases
}

/// `cases` once with each of `sources` for its operands that are code, if it has any.
pub fn with_each_function(cases: Cases, sources: &[String]) -> Vec<Cases> {
    match &function_operands(&cases)[..] {
        [] => vec![cases],
        positions => sources
            .iter()
            .map(|it| with_function(&cases, positions, it))
            .collect(),
    }
}

fn names_any(slot: &Slot, operands: &[Slot]) -> bool {
    match &slot.shape {
        Shape::Holding(_, inner) | Shape::OneOf(inner) => {
            inner.iter().any(|it| names_any(it, operands))
        }
        _ => slot.is_among(operands),
    }
}

/// What the overloads that suit `takes` accept at this position.
fn listed_type(target: &Target, word: &str, takes: &[Slot], at: usize) -> Option<Type> {
    takes
        .iter()
        .all(|it| it.count == Count::One)
        .then_some(())?;
    let overloads = overloads::named(target, word).into_iter();
    let suiting = overloads.filter(|(_, it)| overloads::suits(target, it, takes));
    let types = suiting.filter_map(|(_, it)| overloads::operand_types(target, it));
    let mut types: Vec<Type> = types.map(|mut types| types.swap_remove(at)).collect();
    types.retain(|it| *it != Type::Code);
    (!types.is_empty()).then_some(Type::OneOf(types))
}

/// For `(a @ n) b* n`: the position of `n`, and the count of values that it must equal.
fn depth_operand(effect: &Effect) -> Option<(usize, Operand)> {
    let position = |name| {
        effect
            .takes
            .iter()
            .position(|it| it.name.is_some() && it.name == name)
    };
    [&effect.takes, &effect.leaves]
        .into_iter()
        .find_map(|side| {
            let at = side.iter().position(|it| it.depth.is_some())?;
            let counter = position(side[at].depth.clone())?;
            let above = side[at + 1..].iter().filter(|it| it.name != side[at].depth);
            let (groups, singles): (Vec<&Slot>, Vec<&Slot>) =
                above.partition(|it| it.count == Count::Any);
            let [group] = groups[..] else { return None };
            Some((
                counter,
                Operand::SizeOf(position(group.name.clone())?, singles.len()),
            ))
        })
}
