//! Whether a document shows the error that its example ends in.

use super::doctest::TRACEBACK;
use super::text::trimmed;
use super::{Judgement, comment, under};
use crate::interpreter::Failure;
use crate::spec::Notation;

/// Words that announce an error in a comment.
const VERBS: [&str; 6] = ["throws", "throw", "raises", "raise", "uncaught", "fails"];
/// The status by which `grep`, `diff` and `expr` answer no, which is no fault.
const ANSWERED_NO: i32 = 1;
/// A shell's status for a command that a signal ended is this or more.
const KILLED: i32 = 129;

pub fn is_shown(judgement: &Judgement, error: &Failure) -> bool {
    let (expected, message) = (judgement.expected, message(judgement, error));
    if judgement
        .directives
        .accept_traceback(expected, &judgement.output, message)
    {
        return true;
    }
    if judgement.example.notation == Notation::Comment && names_error(expected, message) {
        return true;
    }
    if let Some(status) = judgement.answer.exit_status {
        return shows_failed_command(judgement, status);
    }
    let transcript = under(&judgement.output, message);
    match judgement.language {
        _ if expected.is_empty() || message.is_empty() => false,
        "python" if judgement.is_session() => false,
        "javascript" => judgement.same(&without_node_dressing(expected), &transcript),
        // Around the message stand the place and a backtrace full of addresses.
        "forth" => expected.contains(message),
        _ => judgement.same(expected, &transcript),
    }
}

/// What was printed and then the error, as a report shows them.
pub fn as_shown(judgement: &Judgement, error: &Failure) -> String {
    let ending = match judgement.language {
        _ if !error.is_language_error() || judgement.answer.exit_status.is_some() => String::new(),
        "python" => format!("{TRACEBACK}\n  ...\n{error}"),
        "javascript" => format!("Uncaught {error}"),
        _ => error.message.clone(),
    };
    trimmed(&under(&judgement.output, &ending))
}

/// A command's error is the last thing that it said.
fn message<'a>(judgement: &Judgement<'a>, error: &'a Failure) -> &'a str {
    let said = judgement.answer.diagnostics.trim_end().lines().next_back();
    said.filter(|_| judgement.answer.exit_status.is_some())
        .unwrap_or(&error.message)
}

/// Whether the document shows all that a failed command printed, and its status needs no more.
fn shows_failed_command(judgement: &Judgement, status: i32) -> bool {
    if let Some((stated, rest)) = stated_status(judgement.expected)
        && stated.is_none_or(|stated| stated == status)
    {
        return judgement.same(rest, &judgement.output) || judgement.is_whole_transcript(rest);
    }
    let (is_shell, shows_output) = (
        judgement.language == "sh",
        !judgement.expected.trim().is_empty(),
    );
    let is_a_no = is_shell && status == ANSWERED_NO && !judgement.example.code.contains("exit");
    // A terminal shows no status, so a true transcript holds whatever that was.
    let is_excused = match judgement.is_session() {
        true => is_a_no || shows_output && status < KILLED,
        false => is_a_no && shows_output,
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

/// Whether a comment such as `throws a TypeError` or `Parse error` means this message.
fn names_error(comment: &str, message: &str) -> bool {
    let message = message.to_lowercase();
    comment::statements(&comment.to_lowercase()).any(|statement| {
        let (first, rest) = statement.split_once([' ', ':']).unwrap_or((statement, ""));
        let has_verb = VERBS.contains(&first);
        let mut named = if has_verb { rest.trim() } else { statement };
        for article in ["an ", "a "] {
            named = named.strip_prefix(article).unwrap_or(named);
        }
        let named = named.trim_matches(['`', '!', '.', '"', '\'']);
        let kinds = ["error", "exception"];
        kinds.contains(&named)
            || (has_verb || kinds.iter().any(|kind| named.contains(kind)))
                && message.contains(named)
    })
}

/// A transcript of Node without the word before an error and the frames after it.
fn without_node_dressing(transcript: &str) -> String {
    let lines = transcript
        .lines()
        .take_while(|line| !line.starts_with("    at "));
    let lines = lines.filter(|line| !["Uncaught:", "Thrown:"].contains(line));
    let lines: Vec<_> = lines
        .map(|line| line.strip_prefix("Uncaught ").unwrap_or(line))
        .collect();
    lines.join("\n")
}
