//! Compiled regular expressions, cached and with bounded backtracking.

use std::rc::Rc;

use fancy_regex::{CompileError, Error, Regex, RegexBuilder, RuntimeError};

use super::meter::limit;
use super::{Cache, Fault, Meter, Result};

/// Compiling takes about as long as this many steps, and as much again for each 16 bytes.
const COMPILE_STEPS: usize = 5_000;
/// A short pattern such as `\w{150}` can be large when compiled. This is the first size limit
/// tried, in bytes. Each retry allows eight times as many, and is charged to the meter.
const FIRST_SIZE: usize = 160 << 10;
const LAST_SIZE: usize = 10 << 20;
/// The most that [`pay_search`] asks, so that very long subjects still take linear time.
const MOST_SEARCH_STEPS: usize = 16_384;
/// No pattern that compiles is slow on a subject with fewer bytes than this.
const SHORT_SUBJECT: usize = 1 << 10;

/// One language's compiled patterns, by their text in the program.
#[derive(Debug, Default)]
pub struct Patterns(Cache<Regex>);

impl Patterns {
    /// The compiled `pattern`. `translate` turns the language's dialect into fancy-regex's.
    pub fn get(
        &mut self,
        pattern: &str,
        meter: &mut Meter,
        translate: impl FnOnce(&str) -> Result<String>,
    ) -> Result<Rc<Regex>> {
        self.0.get(pattern, || {
            meter.charge(COMPILE_STEPS.saturating_mul(1 + pattern.len() / 16))?;
            compile(&translate(pattern)?, meter)
        })
    }
}

fn compile(pattern: &str, meter: &mut Meter) -> Result<Regex> {
    let mut builder = RegexBuilder::new(pattern);
    builder.backtrack_limit(meter.limits().regex_steps);
    let mut size = FIRST_SIZE;
    loop {
        match builder.delegate_size_limit(size).build() {
            Ok(regex) => return Ok(regex),
            Err(error) if is_too_large(&error) => {
                if size >= LAST_SIZE {
                    return Err(limit("regular-expression size", LAST_SIZE, "bytes"));
                }
                size *= 8;
            }
            Err(error) => return Err(Fault::new(format!("bad regular expression: {error}"))),
        }
        meter.charge(size / 16)?;
    }
}

fn is_too_large(error: &Error) -> bool {
    matches!(error, Error::CompileError(cause)
        if matches!(&**cause, CompileError::InnerError(inner) if inner.size_limit().is_some()))
}

/// Pays, once for a subject of `length` bytes, for the slowest search that `regex` could make in
/// it. Nothing can interrupt a search, and the backtracking limit does not count the bytes read.
pub fn pay_subject(regex: &Regex, length: usize, meter: &mut Meter) -> Result<()> {
    if length < SHORT_SUBJECT {
        return Ok(());
    }
    let pattern = regex.as_str();
    meter.charge(length.saturating_mul(most_states(pattern)) / 64)?;
    if may_reread(pattern) {
        meter.charge(length.saturating_mul(length) / 512)?;
    }
    Ok(())
}

/// A bound on how many states a search follows at once: `a{9}` has nine times those of `a`.
fn most_states(pattern: &str) -> usize {
    let count = |(at, _): (usize, &str)| {
        let (bounds, _) = pattern[at + 1..].split_once('}')?;
        let is_escape = pattern[..at].ends_with(r"\x");
        let largest = bounds.split(',').filter_map(|it| it.parse().ok()).max();
        largest.filter(|&count| count > 0 && !is_escape)
    };
    let counts = pattern.match_indices('{').filter_map(count);
    let states = counts.fold(pattern.len(), usize::saturating_mul);
    states.min(LAST_SIZE / 64)
}

/// Whether `pattern` needs backtracking, and has a part that may read to the end at each try.
fn may_reread(pattern: &str) -> bool {
    const BACKTRACKING: [&str; 15] = [
        "(?=", "(?!", "(?<=", "(?<!", "(?>", "(?(", "(?P=", "*+", "++", "?+", r"\b", r"\B", r"\G",
        r"\K", r"\k",
    ];
    let has_any = |marks: &[&str]| marks.iter().any(|mark| pattern.contains(mark));
    let refers_back = |escape: &str| escape.starts_with(|it: char| it.is_ascii_digit());
    has_any(&["*", "+", ",}"])
        && (has_any(&BACKTRACKING) || pattern.split('\\').skip(1).any(refers_back))
}

/// Pays for one search with `unread` bytes ahead, all of which it may read to find even a short
/// match, as `a*b|a` does.
pub fn pay_search(regex: &Regex, unread: usize, meter: &mut Meter) -> Result<()> {
    meter.charge(8 * regex.captures_len() + (unread / 64).min(MOST_SEARCH_STEPS))
}

/// The fault for a search that gave up.
#[cold]
pub fn search_fault(error: &Error, meter: &Meter) -> Fault {
    match error {
        Error::RuntimeError(RuntimeError::BacktrackLimitExceeded | RuntimeError::StackOverflow) => {
            meter.out_of_backtracks()
        }
        other => Fault::new(format!("regular expression failed: {other}")),
    }
}
