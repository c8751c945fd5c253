//! What a document seems to need in order to be checked.

use std::collections::BTreeMap;

use crate::check::fit;
use crate::lang;
use crate::spec::claim::Assertion;
use crate::spec::{PromptOwner, Spec};
use crate::words::{is_among, words};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    BuiltIn(&'static str),
    Repl(&'static str),
    Shell(&'static str),
    /// An interpreter of the project's own.
    Unknown,
}

/// The built-in language that a document or its folder names, or else what most examples need, and
/// each other REPL that some plainly do. Shell lines count last, as nearly every README has some.
pub fn of(spec: &Spec) -> Vec<Need> {
    let built_in = |name: &str| lang::find(name).map(|language| Need::BuiltIn(language.name));
    let folders = spec.path.iter().rev().skip(1).filter_map(|it| it.to_str());
    if let Some(own) = spec
        .language
        .as_deref()
        .into_iter()
        .chain(folders)
        .find_map(built_in)
    {
        return vec![own];
    }
    let mut counts: BTreeMap<Need, usize> = BTreeMap::new();
    for example in &spec.examples {
        let of_language = |language| match spec
            .dialects()
            .find(language)
            .and_then(|it| Some((it, it.launch?)))
        {
            Some((dialect, launch)) if dialect.is_shell => Need::Shell(launch.command),
            Some((_, launch)) => Need::Repl(launch.command),
            None => built_in(language).unwrap_or(Need::Unknown),
        };
        let is_ambiguous =
            matches!(&example.clues.prompt, PromptOwner::Shared(users) if users.len() > 1);
        let guess = match fit::clue(example, spec.dialects()) {
            _ if let Some(own) = example.clues.label.as_deref().and_then(built_in) => own,
            fit::Clue::Prompted(_) if is_ambiguous => Need::Unknown,
            clue => clue.language().map_or(Need::Unknown, of_language),
        };
        *counts.entry(guess).or_default() += 1;
    }
    let best = counts
        .iter()
        .max_by_key(|&(guess, count)| (!matches!(guess, Need::Shell(_)), count));
    match best.map_or(Need::Unknown, |(guess, _)| *guess) {
        Need::Repl(_) => counts
            .into_keys()
            .filter(|it| matches!(it, Need::Repl(_)))
            .collect(),
        Need::Shell(_) if has_stack_effects(spec) => vec![Need::Unknown],
        best => vec![best],
    }
}

/// The REPL of the stack language that the title names, as "A Forth for the 68k" does.
pub fn named_in_title(spec: &Spec) -> Option<Need> {
    let title = spec.headings.first()?.text.to_lowercase();
    let mut dialects = spec.dialects().iter();
    let dialect = dialects.find(|it| it.code.is_postfix && title.contains(it.name))?;
    Some(Need::Repl(dialect.launch?.command))
}

pub fn has_calls(spec: &Spec) -> bool {
    is_call(spec).any(|it| it)
}

pub fn has_stack_effects(spec: &Spec) -> bool {
    is_call(spec).any(|it| !it)
}

fn is_call(spec: &Spec) -> impl Iterator<Item = bool> {
    spec.claims
        .iter()
        .filter_map(|claim| match &claim.assertion {
            Ok(Assertion::Effect(effect)) => Some(effect.call.is_some()),
            _ => None,
        })
}

/// The builtin that the reference says prints the whole stack.
pub fn word_that_shows_stack(spec: &Spec) -> Option<&str> {
    let shows_stack = |prose: &str| {
        let sentence = prose.split(". ").next().unwrap_or_default();
        let has = |list| words(sentence).any(|word| is_among(word, list));
        has("print prints show shows display displays dump dumps")
            && has("stack")
            && !has("top topmost pop pops from depth size return")
    };
    let entry = spec.entries.iter().find(|it| shows_stack(&it.prose))?;
    Some(&entry.names[0])
}
