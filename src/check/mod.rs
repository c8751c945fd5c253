//! Examples, claims and lints to [`Outcome`]s. `cargo test` and the command line both call this.

pub mod baseline;
pub mod claim;
#[cfg(feature = "cli")]
pub mod compare;
pub mod example;
pub mod fit;
mod guess;
mod job;
pub mod lint;
mod options;
mod outcome;
mod run;
mod selection;
mod skipped;
mod transcript;
mod vacuity;
mod verdict;

pub use job::{Job, Others, Target};
pub use options::Options;
pub use outcome::{Kind, Outcome, Status, Subject};
pub use run::{Progress, all_lints, in_parallel, one_claim, one_example, run};
pub use selection::{Selection, Shard};
pub use skipped::{SkipLimit, limit_skips};
pub use vacuity::{require_findings, require_target};
