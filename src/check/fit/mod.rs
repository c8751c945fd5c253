//! Whether an example is written for the chosen interpreter.

pub mod dialect;

use std::cell::OnceCell;

use super::{Target, transcript};
use crate::spec::{Example, Notation, Spec};
use dialect::{Prompt, SHELL};

/// Decides for the examples of one document and one interpreter.
#[derive(Default)]
pub struct Fit {
    /// Whether any example has the interpreter's own prompt or fence.
    has_its_own: OnceCell<bool>,
}

/// What an example's looks say of its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue<'a> {
    /// Its author's mark, or a prompt that only this language has.
    Sure(&'a str),
    /// Its fence's label. Authors of small languages borrow one for its colours.
    Labelled(&'static str),
    /// A prompt that many languages borrow.
    Prompted(&'static str),
    None,
}

impl Fit {
    /// Why `example` is not to be run on `target`, if it is not.
    pub fn misfit(&self, spec: &Spec, example: &Example, target: &Target) -> Option<String> {
        if transcript::is_skipped(&example.code) {
            return Some("it has doctest's SKIP directive".into());
        }
        let own = dialect::of_target(target);
        let other = match own.filter(|own| dialect::named(own).is_some()) {
            Some(own) => self.foreign_to_known(spec, example, own)?,
            None => foreign_to_small(spec, example, own)?,
        };
        Some(match other {
            SHELL => "it is a shell command, and no shell was asked for".into(),
            _ => format!("it is written for {other}, not for {}", target.label),
        })
    }

    /// The example's language, if that is not the well-known language `own`.
    fn foreign_to_known<'a>(
        &self,
        spec: &Spec,
        example: &'a Example,
        own: &str,
    ) -> Option<&'a str> {
        let (fence, prompt) = (fence(example), prompt(example));
        let is_unmarked = example.marks.language.is_none();
        // `%` is Tcl's prompt as well as some shells'.
        let is_tcl = own == "tcl" && example.prompt.as_deref() == Some("%") && fence != Some(SHELL);
        let has_own_prompt = prompt == Prompt::Like("python") && own == "python";
        let has_own_fence = fence == Some(own)
            && own != SHELL
            && !matches!(prompt, Prompt::Of(name) if dialect::named(name).is_some())
            && clue(example) != Clue::Sure(SHELL);
        if is_unmarked && (is_tcl || has_own_prompt || has_own_fence) {
            return None;
        }
        let has_its_own = || {
            let is_own = |example| clue(example).language() == Some(own);
            *self
                .has_its_own
                .get_or_init(|| spec.examples.iter().any(is_own))
        };
        let language = match clue(example) {
            Clue::Prompted(language) if language != own && !has_its_own() => None,
            clue => clue.language(),
        };
        language.filter(|language| !language.eq_ignore_ascii_case(own))
    }
}

/// The example's language, if that is plainly not the small or unnamed language `own`.
fn foreign_to_small<'a>(spec: &Spec, example: &'a Example, own: Option<&str>) -> Option<&'a str> {
    let is_own = |name: &str| own.is_some_and(|own| own.eq_ignore_ascii_case(name));
    if let Some(marked) = &example.marks.language {
        // What was chosen for a document stands in for the document's own language.
        let is_documents = spec.language.as_ref().is_none_or(|it| it == marked) && own.is_none()
            || spec.language.as_ref() == Some(marked) && dialect::named(marked).is_none();
        let marked = dialect::usual(marked);
        return (marked == SHELL || !is_own(marked) && !is_documents).then_some(marked);
    }
    if example.fence.as_deref().is_some_and(is_own) && prompt(example) != Prompt::Of(SHELL) {
        return None;
    }
    match clue(example) {
        Clue::Sure(SHELL) | Clue::Labelled(SHELL) => Some(SHELL),
        // An unnamed program may well be that language's interpreter.
        _ if own.is_none() => None,
        Clue::Sure(language) => dialect::named(language),
        _ => (example.fence.as_deref() == Some("pycon")).then_some("python"),
    }
}

pub fn clue(example: &Example) -> Clue<'_> {
    if let Some(marked) = &example.marks.language {
        return Clue::Sure(dialect::usual(marked));
    }
    match (prompt(example), fence(example)) {
        (Prompt::Of(language), _) => Clue::Sure(language),
        (Prompt::Like("javascript"), Some(SHELL) | None)
            if dialect::is_shell_command(&example.code) =>
        {
            Clue::Sure(SHELL)
        }
        // Any session at all may be labelled `console` or `bash`.
        (Prompt::Like(language), Some(SHELL) | None) => Clue::Prompted(language),
        (Prompt::Mute, Some(SHELL)) if example.prompt.is_some() => Clue::None,
        (_, Some(SHELL)) if example.notation == Notation::Custom => Clue::None,
        (_, Some(language)) => Clue::Labelled(language),
        (Prompt::Mute, None) => Clue::None,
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

fn fence(example: &Example) -> Option<&'static str> {
    dialect::named(example.fence.as_deref()?)
}

/// A prompt that the user declared is for the interpreter that they chose.
fn prompt(example: &Example) -> Prompt<'_> {
    let prompt = (example.prompt.as_deref()).filter(|_| example.notation != Notation::Custom);
    prompt.map_or(Prompt::Mute, Prompt::read)
}

#[cfg(test)]
mod tests;
