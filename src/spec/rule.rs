//! Every decision to take or pass over a piece of a document is made by a named rule.
//!
//! A rule is declared beside the code that applies it. `docs/rules.md` is generated from them.

use std::borrow::Cow;
use std::cell::RefCell;

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub action: Action,
    /// One sentence. For a rule that passes something over, it is the reason.
    pub description: &'static str,
    /// What an author can do to settle a guess, or to have a near miss read. May be empty.
    pub remedy: &'static str,
    /// A document that it applies to, and a similar one that it does not. Tests hold it to both.
    #[cfg_attr(not(test), allow(dead_code))]
    pub takes: &'static str,
    #[cfg_attr(not(test), allow(dead_code))]
    pub refuses: &'static str,
}

/// What a rule does with the text that it applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Example(Strength),
    Entry(Strength),
    Claim(Strength),
    /// Runs it before the examples that need it.
    SetUp,
    PassOver,
    /// Passes it over, and tells the author, who probably meant it to be read.
    Warn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// The document says outright what this is.
    Stated,
    /// It only looks that way.
    Guessed,
}

/// Text that resembles an entry, example or claim, and was not taken for one.
#[derive(Clone, Debug)]
pub struct PassedOver {
    pub rule: &'static Rule,
    pub offset: usize,
    pub line: usize,
    pub reason: Cow<'static, str>,
    pub remedy: Cow<'static, str>,
}

/// Gathers what is passed over while a document is read.
#[derive(Default)]
pub struct NearMisses(RefCell<Vec<PassedOver>>);

impl Rule {
    pub fn strength(&self) -> Strength {
        match self.action {
            Action::Example(strength) | Action::Entry(strength) | Action::Claim(strength) => {
                strength
            }
            Action::SetUp | Action::PassOver | Action::Warn => Strength::Stated,
        }
    }

    /// Its remedy, with `prompt` filled into the line of config that it offers.
    pub(super) fn remedy_for(&self, prompt: &str) -> String {
        self.remedy
            .replace("prompt = \"…\"", &format!("prompt = {prompt:?}"))
    }

    /// A record that this rule passed over the text at `offset`. Its line is filled in later.
    pub(super) fn passed_over(&'static self, offset: usize) -> PassedOver {
        PassedOver {
            rule: self,
            offset,
            line: 0,
            reason: self.description.into(),
            remedy: self.remedy.into(),
        }
    }
}

impl Strength {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stated => "stated",
            Self::Guessed => "guessed",
        }
    }
}

impl NearMisses {
    pub fn add(&self, rule: &'static Rule, offset: usize) {
        self.extend([rule.passed_over(offset)]);
    }

    pub fn extend(&self, more: impl IntoIterator<Item = PassedOver>) {
        self.0.borrow_mut().extend(more);
    }

    pub fn take(&self) -> Vec<PassedOver> {
        self.0.take()
    }
}

/// Every rule: those of examples, then of entries, of claims and of warnings.
#[cfg(test)]
pub fn all() -> Vec<&'static Rule> {
    let others = [
        super::entry::rules::RULES,
        super::claim::rules::RULES,
        super::reader::RULES,
    ];
    super::notation::rules().chain(others.concat()).collect()
}
