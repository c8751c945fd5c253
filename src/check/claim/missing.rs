//! Finds out whether an interpreter that lists no builtins lacks a word.

use std::time::{Duration, Instant};

use super::operands::WritableTypes;
use super::runner::{ProgramRun, ProgramRunner};
use super::{ClaimTest, harm, inputs, target_of};
use crate::check::{Job, Target};
use crate::interpreter::{Failure, FailureKind, Value};
use crate::spec::Entry;
use crate::spec::claim::effects;
use crate::words::{is_among, words};

const LEAST_PATIENCE: Duration = Duration::from_millis(500);
/// Added to a name to make one that no language has.
const NONSENSE: &str = "qzxj";
/// An error with one of these may be about a name, although it does not give it.
const ABOUT_NAMES: &str =
    "unknown undefined unbound unrecognized unrecognised unimplemented defined found function";

/// Whether the interpreter lacks the builtin `name` of `entry`. `None` if that cannot be tried.
pub fn lacks(job: &Job, entry: &Entry, name: &str) -> Result<Option<bool>, Failure> {
    let Ok(target) = target_of(job, entry) else {
        return Ok(None);
    };
    let is_word = !is_pattern(name) && !target.interpreter.is_syntax(name);
    if !is_word
        || harm::of_entry(&job.spec, entry, target).is_some()
        || WritableTypes::of(target).is_none()
    {
        return Ok(None);
    }
    let mut runner =
        ProgramRunner::tight(target, job.options.settings(), entry.marks.stdin.as_deref());
    if effects(entry).is_empty() {
        lose_patience(&mut runner);
    }
    let word = target.interpreter.builtin_name(name);
    // Asked again, since the runner has now tried the templates and may have ruled some out.
    let lacks = WritableTypes::of(target).and_then(|it| is_unknown(&runner, &it, entry, &word));
    runner.finish()?;
    Ok(lacks.map(|it| it && !job.spec.defines(&word)))
}

/// A word that runs with no operands may wait for more code. An unknown one fails at once, so a few
/// times as long as a plain value takes is enough.
fn lose_patience(runner: &mut ProgramRunner) {
    let started = Instant::now();
    runner.echo(&Value::Int(1));
    let enough = LEAST_PATIENCE.max(started.elapsed() * 5);
    let time = &mut runner.settings.limits.time;
    *time = Some(time.map_or(enough, |it| it.min(enough)));
}

impl ClaimTest<'_> {
    pub(super) fn lacks_word(&self) -> bool {
        let has_receiver = self.runner.has_receiver.get();
        let is_unknown = is_unknown(self.runner, self.writable, self.entry, &self.word);
        self.runner.has_receiver.set(has_receiver);
        is_unknown == Some(true)
    }
}

fn is_unknown(
    runner: &ProgramRunner,
    writable: &WritableTypes,
    entry: &Entry,
    word: &str,
) -> Option<bool> {
    let operands = first_operands(runner, writable, entry, word)?;
    // A builtin that runs its operands as code may meet an unknown word in them.
    let is_unknown_on =
        |operands: &[String]| is_about_name(runner, &runner.run(operands, word), operands, word);
    Some(is_unknown_on(&operands) && (runner.has_receiver.get() || is_unknown_on(&[])))
}

/// The input that its first claim starts with, so that a builtin which hangs is waited for once.
fn first_operands(
    runner: &ProgramRunner,
    writable: &WritableTypes,
    entry: &Entry,
    word: &str,
) -> Option<Vec<String>> {
    let target: &Target = runner.target;
    let effects = effects(entry);
    let call = effects.first().and_then(|it| it.call);
    if call.is_some() && target.conventions.call.is_none() {
        return None;
    }
    runner
        .has_receiver
        .set(call.is_some_and(|it| it.has_receiver));
    let cases = effects
        .first()
        .and_then(|it| inputs::of_effect(target, writable, word, it).ok());
    let operands = cases.and_then(|it| runner.write(it.stack(&it.plain().next()?)));
    operands.or_else(|| (!runner.has_receiver.get()).then(Vec::new))
}

/// Whether the run ended as it does for a name that the language has never heard of.
fn is_about_name(
    runner: &ProgramRunner,
    ran: &ProgramRun,
    operands: &[String],
    word: &str,
) -> bool {
    let Some(error) = &ran.answer.error else {
        return false;
    };
    // Where each character is a builtin, nonsense would be a program.
    if error.kind != FailureKind::Language || word.chars().count() < 3 && !runner.names_are_words()
    {
        return error.kind == FailureKind::UnknownWord;
    }
    let nonsense = format!("{word}{NONSENSE}");
    let Some(other) = runner.run(operands, &nonsense).answer.error else {
        return false;
    };
    let is_telling = other.message.contains(&nonsense)
        || words(&other.message).any(|it| is_among(it, ABOUT_NAMES));
    // A message may give a position, or a known name that is close.
    let gist = |message: &str| {
        let message = message
            .replace(&nonsense, word)
            .replace(char::is_numeric, "");
        message
            .split(". Did you mean")
            .next()
            .unwrap_or_default()
            .to_owned()
    };
    is_telling && gist(&other.message) == gist(&error.message)
}

/// Whether a name stands for many, as `0-9`, `<label>` and `"text"` do.
fn is_pattern(name: &str) -> bool {
    let is_range = matches!(name.as_bytes(), [first, b'-', last] if first.is_ascii_alphanumeric() && first < last);
    let encloses = |[open, close]: &[char; 2]| {
        let inside = name
            .split_once(*open)
            .and_then(|(_, rest)| rest.split_once(*close));
        inside.is_some_and(|(inside, _)| inside.contains(char::is_alphanumeric))
    };
    let brackets = [['<', '>'], ['⟨', '⟩'], ['{', '}'], ['"', '"'], ['[', ']']];
    is_range || name.contains([' ', '…']) || name.contains("..") || brackets.iter().any(encloses)
}
