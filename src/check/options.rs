//! How one document is checked.

use std::sync::Arc;

use super::SkipLimit;
use super::baseline::Baseline;
use crate::interpreter::{Limits, Scope, Settings};
use crate::spec::Matching;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    pub seed: u64,
    /// On how many inputs each claim is tried, in place of the usual number.
    pub inputs: Option<usize>,
    /// Replaces the interpreter's own idea of which examples share a state.
    pub scope: Option<Scope>,
    /// For examples whose marks say nothing else.
    pub matching: Matching,
    /// Warnings fail.
    pub strict: bool,
    /// Lints that stay silent.
    pub allowed: Vec<String>,
    /// How much of the document may go unchecked.
    pub max_skipped: Option<SkipLimit>,
    pub baseline: Option<Arc<Baseline>>,
    /// Code from the config or the caller that an outside interpreter runs first. It is kept here
    /// for `list` to show.
    pub setup: Option<String>,
}

impl Options {
    /// What a session for this document starts with.
    pub fn settings(&self) -> Settings {
        Settings {
            limits: self.limits,
            seed: self.seed,
            record_builtins: true,
            ..Settings::default()
        }
    }
}
