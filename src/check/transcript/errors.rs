//! Whether a document shows the error that its example ends in.

use super::text::trimmed;
use super::{Judgement, under};
use crate::dialect::ShownError;
use crate::interpreter::Failure;

/// A shell's status for a command that a signal ended is this or more.
const KILLED: i32 = 129;

pub fn is_shown(judgement: &Judgement, error: &Failure) -> bool {
    let (expected, message) = (judgement.expected, message(judgement, error));
    let named = judgement
        .example
        .comparison
        .stated_value()
        .and_then(|it| it.error.as_ref());
    if shows_trace(judgement, message)
        || named.is_some_and(|it| message.to_lowercase().contains(it))
    {
        return true;
    }
    if let Some(status) = judgement.answer.exit_status {
        return shows_failed_command(judgement, status);
    }
    match (judgement.answers().read_error)(expected, judgement.is_transcript()) {
        _ if expected.is_empty() || message.is_empty() => false,
        ShownError::No => false,
        ShownError::Exactly(shown) => judgement.same(&shown, &under(&judgement.output, message)),
        ShownError::Somewhere => expected.contains(message),
    }
}

/// Whether the result holds a stack trace that ends in `message`. The frames are not compared, and
/// what was printed before may be left out.
fn shows_trace(judgement: &Judgement, message: &str) -> bool {
    let mut dialects = judgement.dialects.iter();
    let Some((before, shown)) = dialects.find_map(|it| it.answers.split_trace?(judgement.expected))
    else {
        return false;
    };
    let by_class = judgement.example.comparison.directives.ignores_error_detail;
    (before.trim().is_empty() || judgement.same_text(before, &judgement.output))
        && (judgement.same_text(shown, message) || by_class && class(shown) == class(message))
}

/// The class that a message such as `shop.Closed: until Monday` starts with, without its module.
fn class(message: &str) -> &str {
    let name = message.split([':', '\n']).next().unwrap_or_default();
    name.rsplit('.').next().unwrap_or_default().trim()
}

/// What was printed and then the error, as a report shows them.
pub fn as_shown(judgement: &Judgement, error: &Failure) -> String {
    let ending = match error.is_language_error() && judgement.answer.exit_status.is_none() {
        true => (judgement.answers().show_error)(&error.message),
        false => String::new(),
    };
    trimmed(&under(&judgement.output, &ending))
}

/// A command's error is the last thing that it said.
fn message<'a>(judgement: &Judgement<'a>, error: &'a Failure) -> &'a str {
    let said = judgement.answer.diagnostics.trim_end().lines().next_back();
    said.filter(|_| judgement.answer.exit_status.is_some())
        .unwrap_or(&error.message)
}

/// Whether the document shows all that a failed command printed, and its status if that is needed.
fn shows_failed_command(judgement: &Judgement, status: i32) -> bool {
    if let Some((stated, rest)) = stated_status(judgement.expected)
        && stated.is_none_or(|stated| stated == status)
    {
        return judgement.same(rest, &judgement.output) || judgement.is_whole_transcript(rest);
    }
    let (is_shell, shows_output) = (
        judgement.dialect.is_shell,
        !judgement.expected.trim().is_empty(),
    );
    let means_no = (judgement.answers().status_means_no)(&judgement.example.code, status);
    // A terminal does not show the exit status, so a transcript that shows the output need not
    // either.
    let is_excused = match judgement.is_transcript() {
        true => means_no || shows_output && status < KILLED,
        false => means_no && shows_output,
    };
    let is_quiet = judgement.answer.diagnostics.trim().is_empty();
    is_excused
        && (is_shell && is_quiet && judgement.same(judgement.expected, &judgement.output)
            || judgement.is_whole_transcript(judgement.expected))
}

/// The status in cram's last line `[2]` or trycmd's first line `? 2`, and the other lines. The
/// latter's `? failed` stands for any.
fn stated_status(expected: &str) -> Option<(Option<i32>, &str)> {
    let (first, after) = expected.split_once('\n').unwrap_or((expected, ""));
    let (before, last) = expected.rsplit_once('\n').unwrap_or(("", expected));
    match first.strip_prefix("? ") {
        Some("failed") => Some((None, after)),
        Some(status) => Some((Some(status.parse().ok()?), after)),
        None => Some((
            Some(last.strip_prefix('[')?.strip_suffix(']')?.parse().ok()?),
            before,
        )),
    }
}
