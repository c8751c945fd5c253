//! How much the claims in our own references check.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::super::{overloads, overloads_of, run, types};
use super::{built_in, job};
use crate::check::{Job, Status, Target, in_parallel};
use crate::interpreter::Type;
use crate::lang::LANGUAGES;
use crate::spec::claim::{self, Assertion, Count, Shape, Slot};
use crate::spec::{self, Claim, ClaimKind, Role};

/// Builtins that never return in a check: they raise, loop for ever, or need arguments.
const WITHOUT_AN_EFFECT: [(&str, &str); 3] = [
    ("postrun", "error"),
    ("postrun", "argvget"),
    ("sclin", ">!"),
];

/// One fault in this many is planted, unless `STACKSPEC_PLANT_ALL` is set.
const SAMPLE: usize = 7;

fn jobs(language: &str) -> Vec<Job> {
    let target = built_in(language);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("specs")
        .join(language);
    let read = |file| job(target.clone(), &std::fs::read_to_string(file).unwrap());
    spec::find(&[folder]).0.into_iter().map(read).collect()
}

/// The generated conformance tests run each signature. This shows that none of them is a skip.
#[test]
fn every_builtin_with_a_fixed_effect_has_a_checked_signature() {
    for language in LANGUAGES.iter().map(|it| it.name) {
        let (jobs, target) = (jobs(language), built_in(language));
        let settled = in_parallel(&jobs, None, |job| {
            let claims = job.spec.claims.iter().enumerate();
            let signatures = claims.filter(|(_, it)| it.kind == ClaimKind::Signature);
            let settled = signatures.filter(|(index, it)| {
                varies(it) || run(job, *index).unwrap().status == Status::Pass
            });
            let overloads = settled
                .flat_map(|(_, it)| overloads_of(&job.spec.entries[it.entry], &job.spec, &target));
            overloads.collect::<Vec<_>>()
        });
        let settled: BTreeSet<usize> = settled.into_iter().flatten().collect();
        let unchecked: Vec<_> = (target.builtins().unwrap().iter().enumerate())
            .filter(|(index, it)| {
                !settled.contains(index) && !WITHOUT_AN_EFFECT.contains(&(language, &it.name))
            })
            .map(|(_, builtin)| builtin)
            .collect();
        assert!(unchecked.is_empty(), "{language}: {unchecked:?}");
    }
}

fn varies(claim: &Claim) -> bool {
    matches!(&claim.assertion, Ok(Assertion::Effect(it)) if it.leaves.iter().any(|it| it.count == Count::Any))
}

/// A change to one statement of an entry: its last `old` becomes `new`.
struct Fault {
    kind: &'static str,
    entry: usize,
    role: Role,
    within: String,
    old: String,
    new: String,
}

#[test]
fn planted_faults_are_caught() {
    let stride = std::env::var_os("STACKSPEC_PLANT_ALL").map_or(SAMPLE, |_| 1);
    let mut tally: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for language in LANGUAGES.iter().map(|it| it.name) {
        for mut job in jobs(language) {
            for fault in faults(&job) {
                let (caught, planted) = tally.entry(fault.kind).or_default();
                *planted += 1;
                if *planted % stride == 0 {
                    *caught += usize::from(is_caught(&mut job, &fault));
                }
            }
        }
    }
    let (mut caught, mut planted) = (0, 0);
    for (kind, counts) in &tally {
        println!("{kind}: {} of {}", counts.0, counts.1 / stride);
        (caught, planted) = (caught + counts.0, planted + counts.1 / stride);
    }
    assert_eq!(tally.len(), 6);
    assert!(100 * caught >= 95 * planted, "{caught} of {planted}");
}

fn is_caught(job: &mut Job, fault: &Fault) -> bool {
    let mut entry = job.spec.entries[fault.entry].clone();
    let mut statements = entry.statements.iter_mut();
    let statement = statements
        .find(|it| it.role == fault.role && it.text.contains(&fault.within))
        .unwrap();
    let at = statement.text.find(&fault.within).unwrap() + fault.within.rfind(&fault.old).unwrap();
    statement
        .text
        .replace_range(at..at + fault.old.len(), &fault.new);
    let planted = statement.text.clone();

    job.spec.claims = claim::read(fault.entry, &entry, &[], &Default::default());
    let sound = std::mem::replace(&mut job.spec.entries[fault.entry], entry);
    let is_caught =
        (0..job.spec.claims.len()).any(|it| run(job, it).unwrap().status == Status::Fail);
    if !is_caught {
        println!("missed {} in `{}`: {planted}", fault.kind, sound.names[0]);
    }
    job.spec.entries[fault.entry] = sound;
    is_caught
}

/// Every fault that fits a claim of `job`. Each makes a true claim false.
fn faults(job: &Job) -> Vec<Fault> {
    let target = job.target.as_deref().unwrap();
    let mut faults = Vec::new();
    let is_planted_in = |it: &&Claim| !matches!(it.assertion, Ok(Assertion::Promises(_)));
    for claim in job.spec.claims.iter().filter(is_planted_in) {
        let entry = &job.spec.entries[claim.entry];
        let stated = entry
            .statements
            .iter()
            .find(|it| it.range == claim.range && it.text.contains(&claim.text));
        let role = stated.unwrap().role;
        let mut plant = |kind, (role, within): (Role, &str), change: Option<(String, String)>| {
            faults.extend(change.map(|(old, new)| Fault {
                kind,
                entry: claim.entry,
                role,
                within: within.to_owned(),
                old,
                new,
            }));
        };
        let here = (role, claim.text.as_str());
        match (&claim.assertion, claim.kind) {
            (Ok(Assertion::Alias(alias)), _) => {
                plant("a wrong alias", here, wrong_alias(job, &alias.code));
            }
            (Ok(Assertion::Effect(effect)), ClaimKind::Formula) => {
                plant(
                    "a wrong operator",
                    here,
                    effect.leaves.iter().find_map(wrong_operator),
                );
            }
            (Ok(Assertion::Effect(effect)), _) if role == Role::Signature => {
                let is_fixed = !varies(claim) && !effect.shows_rest;
                let extra = effect
                    .leaves
                    .last()
                    .map(|it| (it.text.clone(), format!("{0}, {0}", it.text)));
                plant("a result too many", here, extra.filter(|_| is_fixed));
                plant(
                    "swapped values",
                    here,
                    swapped(&claim.text, &effect.leaves).filter(|_| effect.is_picture()),
                );
                let result = effect
                    .leaves
                    .last()
                    .and_then(|it| wrong_type(target, it, |_| true));
                plant("a wrong result type", here, result);

                let Some((top, under)) = effect.takes.split_last() else {
                    continue;
                };
                let word = target.interpreter.builtin_name(&entry.names[0]);
                let is_refused = |wrong: &Type| {
                    let overloads = overloads::named(target, &word).into_iter();
                    let mut lists = overloads.map(|(_, it)| overloads::operand_types(target, it));
                    lists.all(|it| {
                        it.is_some_and(|it| {
                            it.last().is_some_and(|own| !types::overlap(own, wrong))
                        })
                    })
                };
                let types = entry.statements.iter().find(|it| it.role == Role::Types);
                let place = types.map_or((role, top.text.as_str()), |it| (Role::Types, &it.text));
                let is_plain = matches!(top.shape, Shape::Type(_))
                    && under.iter().all(|it| it.text != top.text);
                plant(
                    "a wrong operand type",
                    place,
                    wrong_type(target, top, is_refused).filter(|_| is_plain),
                );
            }
            _ => {}
        }
    }
    faults
}

/// The code of the next other alias in the document, or this code and then a number.
fn wrong_alias(job: &Job, code: &str) -> Option<(String, String)> {
    let codes = job.spec.claims.iter().filter_map(|it| match &it.assertion {
        Ok(Assertion::Alias(alias)) if !alias.code.contains('`') => Some(alias.code.as_str()),
        _ => None,
    });
    let next = codes.skip_while(|it| *it != code).find(|it| *it != code);
    Some((
        code.to_owned(),
        next.map_or(format!("{code} 1"), str::to_owned),
    ))
}

fn wrong_operator(result: &Slot) -> Option<(String, String)> {
    let swaps = [
        (" + ", " - "),
        (" - ", " + "),
        (" * ", " + "),
        (" / ", " * "),
        (" % ", " / "),
        (" ** ", " * "),
        (" < ", " <= "),
        (" > ", " >= "),
        (" <= ", " < "),
        (" >= ", " > "),
        (" == ", " != "),
        (" & ", " | "),
        (" | ", " & "),
        (" ^ ", " & "),
        (" << ", " >> "),
        (" >> ", " << "),
        ("min(", "max("),
        ("max(", "min("),
        ("floor(", "ceil("),
        ("[1:]", "[:1]"),
        ("[:-1]", "[1:]"),
    ];
    let (old, new) = swaps
        .into_iter()
        .find(|(old, _)| result.formula().is_some() && result.text.contains(old))?;
    Some((result.text.clone(), result.text.replacen(old, new, 1)))
}

/// The last two results change places, if they differ.
fn swapped(signature: &str, results: &[Slot]) -> Option<(String, String)> {
    let [.., under, top] = results else {
        return None;
    };
    let pair = |separator: &str| format!("{}{separator}{}", under.text, top.text);
    let separator = [", ", " "]
        .into_iter()
        .find(|it| signature.ends_with(&pair(it)))?;
    (under.text != top.text).then(|| {
        (
            pair(separator),
            format!("{}{separator}{}", top.text, under.text),
        )
    })
}

/// Another of the language's type words, that has no value in common with the slot's own.
fn wrong_type(
    target: &Target,
    slot: &Slot,
    fits: impl Fn(&Type) -> bool,
) -> Option<(String, String)> {
    let word = types::word_of(target, slot).filter(|it| *it != "any")?;
    let own = target.interpreter.type_named(word)?;
    let candidates = [
        "string", "array", "arr", "int", "number", "block", "STR", "NUM",
    ];
    let is_wrong = |it: Type| !types::overlap(&it, &own) && fits(&it);
    let wrong = candidates
        .into_iter()
        .find(|it| target.interpreter.type_named(it).is_some_and(is_wrong))?;
    Some((word.to_owned(), wrong.to_owned()))
}
