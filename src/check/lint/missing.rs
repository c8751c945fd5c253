//! Entries for builtins that the interpreter lacks.

use std::collections::{HashMap, HashSet};

use super::{Findings, MISSING_BUILTIN};
use crate::check::{Job, Target, claim};
use crate::interpreter::Failure;
use crate::spec::{Entry, Role, Strength};

/// One name of one entry.
struct Lookup<'a> {
    entry: usize,
    name: &'a str,
    target: &'a Target,
    is_missing: bool,
    /// The document says beyond doubt that it is a builtin.
    is_vouched: bool,
}

pub fn missing_builtins(findings: &mut Findings) -> Result<(), Failure> {
    let lookups = look_up(findings.job)?;
    // Names that may be options or topics count as builtins if most of their like are.
    let doubtful = || lookups.iter().filter(|it| !it.is_vouched);
    let are_builtins = doubtful().filter(|it| !it.is_missing).count() * 2 > doubtful().count();
    for it in lookups
        .iter()
        .filter(|it| it.is_missing && (it.is_vouched || are_builtins))
    {
        let reason = format!("{} has no builtin `{}`", it.target.label, it.name);
        findings.add(
            MISSING_BUILTIN,
            findings.at_entry(it.entry, it.name),
            reason,
        );
    }
    Ok(())
}

fn look_up(job: &Job) -> Result<Vec<Lookup<'_>>, Failure> {
    let mut known: HashMap<&str, HashSet<&str>> = HashMap::new();
    let mut lookups = Vec::new();
    for (index, entry) in job.spec.entries.iter().enumerate() {
        let Ok(target) = claim::target_of(job, entry) else {
            continue;
        };
        let is_signed = is_signed_for(entry, target);
        for name in &entry.names {
            let (is_missing, is_vouched) = match target.builtins() {
                Some(builtins) => {
                    let names = || builtins.iter().map(|it| &*it.name).collect();
                    let known = known.entry(&target.label).or_insert_with(names);
                    let is_known = known.contains(target.interpreter.builtin_name(name).as_str());
                    (
                        Some(!is_known && !target.interpreter.is_syntax(name)),
                        is_signed || !entry.is_inferred,
                    )
                }
                // The only way to find out is to run the name, which a mere guess is too little for.
                None if is_signed || is_stated_word(entry, target) => {
                    (claim::lacks(job, entry, name)?, is_signed)
                }
                None => (None, false),
            };
            lookups.extend(is_missing.map(|is_missing| Lookup {
                entry: index,
                name,
                target,
                is_missing,
                is_vouched,
            }));
        }
    }
    Ok(lookups)
}

/// Whether `entry` has a signature of the kind that the language of `target` has.
fn is_signed_for(entry: &Entry, target: &Target) -> bool {
    entry
        .signatures()
        .any(|it| it.role != Role::Call || target.conventions.call.is_some())
}

fn is_stated_word(entry: &Entry, target: &Target) -> bool {
    entry.rule.strength() == Strength::Stated
        && !entry.is_inferred
        && target.conventions.call.is_none()
}
