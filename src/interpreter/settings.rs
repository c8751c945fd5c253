//! What a session is started with: limits, seed, and what to watch.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::Mutant;

/// What a session is started with. The default suits an example in a document.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The bounds on each piece of code.
    pub limits: Limits,
    /// Fixes all random numbers and the simulated clock.
    pub seed: u64,
    /// Asks for [`Answer::executed`](super::Answer).
    pub record_builtins: bool,
    /// A builtin to break.
    pub mutant: Option<Mutant>,
    /// Called after each step.
    pub tracer: Option<Tracer>,
    /// Present when a user runs their own program. Absent, files and the clock are simulated.
    pub live: Option<Live>,
    /// The session runs a document's own code, and not a generated case, so an outside process
    /// that was merely reset is not fresh enough for it.
    #[cfg_attr(not(all(unix, feature = "process")), allow(dead_code))]
    pub(crate) isolated: bool,
}

/// Bounds on one piece of code. Going past one is a failure that names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Units of work: an instruction, or an element that a builtin makes or visits.
    pub steps: u64,
    /// Nested calls, brackets or values.
    pub depth: usize,
    /// Bytes in one value, or in the stack.
    pub memory: usize,
    /// Bytes printed.
    pub output: usize,
    /// Backtracking steps of one regular-expression search.
    pub regex_steps: usize,
    /// Wall time.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: 10_000_000,
            depth: 100_000,
            memory: 256 << 20,
            output: 4 << 20,
            regex_steps: 1_000_000,
            time: Some(Duration::from_secs(10)),
        }
    }
}

impl Limits {
    /// For a user's own program: it may run and print for ever, but not exhaust the machine.
    pub(crate) fn lifted() -> Self {
        Self {
            steps: u64::MAX,
            depth: 1_000_000,
            memory: usize::try_from(4_u64 << 30).unwrap_or(usize::MAX),
            output: usize::MAX,
            regex_steps: 100_000_000,
            time: None,
        }
    }
}

/// The real world of a user's own program: its standard input, files, clock and arguments.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Live {
    /// The path of the program's file, if it was read from one.
    pub program_path: Option<String>,
    /// The program's arguments.
    pub args: Vec<String>,
    /// Read the process's standard input, and not the text given with the code.
    pub reads_stdin: bool,
    /// Print to the process's standard output as the program runs, and not into the answer.
    pub streams_output: bool,
    /// Leave the stack out of answers, because nobody will look at it.
    pub hides_stack: bool,
}

/// One step of a traced program.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The word or literal that ran.
    pub word: &'a str,
    /// The stack after it, in written form.
    pub stack: &'a [String],
}

/// A function that is shown each [`Step`].
#[derive(Clone)]
pub struct Tracer(Arc<dyn Fn(Step<'_>) + Send + Sync>);

impl Tracer {
    /// A tracer that calls `show`.
    pub fn new(show: impl Fn(Step<'_>) + Send + Sync + 'static) -> Self {
        Self(Arc::new(show))
    }

    /// Reports that `word` ran and left `stack`.
    pub fn step(&self, word: &str, stack: &[String]) {
        (self.0)(Step { word, stack });
    }
}

impl fmt::Debug for Tracer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Tracer")
    }
}
