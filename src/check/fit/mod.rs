//! Whether an example is written for the chosen interpreter.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::Target;
use crate::dialect::{Dialect, Dialects, Label};
use crate::spec::{Example, PromptOwner, Spec};

/// Decides for the examples of one document and one interpreter.
#[derive(Default)]
pub struct Fit {
    /// Whether any example has the interpreter's own prompt or fence.
    has_its_own: OnceCell<bool>,
}

/// The strongest clue to an example's language, with that language's usual name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue<'a> {
    /// Its author's mark, or a prompt that only this language has.
    Sure(&'a str),
    /// Its fence's label. Authors of small languages borrow one for its colours.
    Labelled(&'a str),
    /// A prompt that many languages borrow.
    Prompted(&'a str),
    None,
}

impl Fit {
    /// Why `example` is not to be run on `target`, if it is not.
    pub fn misfit(&self, spec: &Spec, example: &Example, target: &Target) -> Option<String> {
        let dialects = spec.dialects();
        let own = target.dialect(spec);
        let other = if own.is_well_known {
            self.foreign_to_known(spec, example, own)?
        } else {
            let name = target.interpreter.name();
            foreign_to_small(spec, example, name.map(|it| dialects.usual_name(it)))?
        };
        Some(match dialects.is_shell(other) {
            true => "it is a shell command, and no shell was asked for".into(),
            false => format!("it is written for {other}, not for {}", target.label),
        })
    }

    /// The example's language, if that is not the well-known language `own`.
    fn foreign_to_known<'a>(
        &self,
        spec: &'a Spec,
        example: &'a Example,
        own: &Dialect,
    ) -> Option<&'a str> {
        let dialects = spec.dialects();
        let label = labelled(example, dialects).map(|it| it.name);
        let (has_own_prompt, has_foreign_prompt) = match &example.clues.prompt {
            PromptOwner::Shared(users) => (
                users.contains(&own.name) && (users.len() == 1 || label.is_none()),
                dialects.is_shell(users[0]),
            ),
            PromptOwner::Only(language) => (false, dialects.is_well_known(language)),
            PromptOwner::NoPrompt | PromptOwner::Anyone => (false, false),
        };
        // Any session at all may be labelled as a shell's.
        let has_own_label = label == Some(own.name) && !own.is_shell && !has_foreign_prompt;
        if example.marks.language.is_none() && (has_own_prompt || has_own_label) {
            return None;
        }
        let has_its_own = || {
            let is_own = |example| clue(example, dialects).language() == Some(own.name);
            *self
                .has_its_own
                .get_or_init(|| spec.examples.iter().any(is_own))
        };
        let language = match clue(example, dialects) {
            Clue::Prompted(language) if language != own.name && !has_its_own() => None,
            clue => clue.language(),
        };
        language.filter(|language| !language.eq_ignore_ascii_case(own.name))
    }
}

/// For each example that one of `others` suits better than `own`, the place of that one. Examples
/// are given by their offsets.
pub fn routes(spec: &Spec, own: &Target, others: &[&Target]) -> HashMap<usize, usize> {
    let targets = others.iter().copied().chain([own]);
    let targets: Vec<(&Target, Fit)> = targets.map(|it| (it, Fit::default())).collect();
    let route = |example: &Example| {
        let suitability = |(_, (target, fit)): &(usize, &(&Target, Fit))| {
            let language = match clue(example, spec.dialects()) {
                Clue::Sure(language) | Clue::Labelled(language) => Some(language),
                Clue::Prompted(_) | Clue::None => example.clues.label.as_deref(),
            };
            let name = target
                .interpreter
                .name()
                .map(|it| spec.dialects().usual_name(it));
            let fits = fit.misfit(spec, example, target).is_none();
            (fits, fits && language.is_some() && language == name)
        };
        // Among equals the last wins, which is `own`.
        let (at, _) = targets.iter().enumerate().max_by_key(suitability)?;
        (at < others.len()).then_some((example.range.start, at))
    };
    spec.examples
        .iter()
        .filter(|_| !others.is_empty())
        .filter_map(route)
        .collect()
}

/// The example's language, if that is plainly not the small or unnamed language `own`.
fn foreign_to_small<'a>(
    spec: &'a Spec,
    example: &'a Example,
    own: Option<&str>,
) -> Option<&'a str> {
    let dialects = spec.dialects();
    let is_own =
        |name: &str| own.is_some_and(|own| own.eq_ignore_ascii_case(dialects.usual_name(name)));
    if let Some(marked) = &example.marks.language {
        // What was chosen for a document stands in for the document's own language.
        let is_documents = spec.language.as_ref().is_none_or(|it| it == marked) && own.is_none()
            || spec.language.as_ref() == Some(marked) && !dialects.is_well_known(marked);
        let is_foreign = dialects.is_shell(marked) || !is_own(marked) && !is_documents;
        return is_foreign.then(|| dialects.usual_name(marked));
    }
    let label = example.clues.label.as_deref().unwrap_or_default();
    match clue(example, dialects) {
        Clue::Sure(language) | Clue::Labelled(language) if dialects.is_shell(language) => {
            Some(language)
        }
        // An unnamed program may well be that language's interpreter.
        _ if own.is_none() || is_own(label) => None,
        Clue::Sure(language) => dialects.is_well_known(language).then_some(language),
        // Nobody borrows the label of a session, such as `pycon`, for its colours.
        _ => labelled(example, dialects)
            .filter(|it| !it.is_shell && it.relation_to(label) == Label::Session)
            .map(|it| it.name),
    }
}

pub fn clue<'a>(example: &'a Example, dialects: &'a Dialects) -> Clue<'a> {
    if let Some(marked) = &example.marks.language {
        return Clue::Sure(dialects.usual_name(marked));
    }
    let label = labelled(example, dialects);
    // Any session at all may be labelled as a shell's.
    let is_telling =
        |label: &&Dialect| !label.is_shell || example.clues.prompt == PromptOwner::NoPrompt;
    match (&example.clues.prompt, label.filter(is_telling)) {
        (PromptOwner::Only(language), _) => Clue::Sure(language),
        // What may be a command to the system is never run by another language on a guess.
        (PromptOwner::Shared(users), _) if dialects.is_shell(users[0]) => Clue::Sure(users[0]),
        (_, Some(label)) => Clue::Labelled(label.name),
        (PromptOwner::Shared(users), None) => Clue::Prompted(users[0]),
        (PromptOwner::NoPrompt | PromptOwner::Anyone, None) => Clue::None,
    }
}

impl<'a> Clue<'a> {
    pub fn language(self) -> Option<&'a str> {
        match self {
            Self::Sure(language) | Self::Labelled(language) | Self::Prompted(language) => {
                Some(language)
            }
            Self::None => None,
        }
    }
}

fn labelled<'a>(example: &Example, dialects: &'a Dialects) -> Option<&'a Dialect> {
    dialects.find(example.clues.label.as_deref()?)
}

#[cfg(test)]
mod tests;
