//! ECMAScript regular expressions, on a backtracking matcher that pays for every step.
//!
//! No crate will do. `regress` cannot be stopped; `fancy-regex` has other rules for captures and
//! empty repetitions, and does not count the work of a look-ahead.

mod class;
mod compiler;
mod matcher;
mod replacement;
mod syntax;

pub use self::compiler::Pattern;
pub use self::matcher::{Match, Matcher};
pub use self::replacement::Replacement;
