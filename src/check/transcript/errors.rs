//! Whether a document shows the error that its example ends in.

use super::doctest::TRACEBACK;
use super::text::trimmed;
use super::{Case, comment, under};
use crate::interpreter::Failure;
use crate::spec::Notation;

/// Words that announce an error in a comment.
const VERBS: [&str; 6] = ["throws", "throw", "raises", "raise", "uncaught", "fails"];
/// The status by which `grep`, `diff` and `expr` answer no, which is no fault.
const ANSWERED_NO: i32 = 1;
/// A shell's status for a command that a signal ended is this or more.
const KILLED: i32 = 129;

pub fn is_shown(case: &Case, error: &Failure) -> bool {
    let (expected, message) = (case.expected, message(case, error));
    if case
        .directives
        .accept_traceback(expected, &case.output, message)
    {
        return true;
    }
    if case.example.notation == Notation::Comment && names_error(expected, message) {
        return true;
    }
    if let Some(status) = case.answer.exit_status {
        return shows_failed_command(case, status);
    }
    let transcript = under(&case.output, message);
    match case.language {
        _ if expected.is_empty() || message.is_empty() => false,
        "python" if case.is_session() => false,
        "javascript" => case.same(&without_node_dressing(expected), &transcript),
        // Around the message stand the place and a backtrace full of addresses.
        "forth" => expected.contains(message),
        _ => case.same(expected, &transcript),
    }
}

/// What was printed and then the error, as a report shows them.
pub fn as_shown(case: &Case, error: &Failure) -> String {
    let ending = match case.language {
        _ if !error.is_language_error() || case.answer.exit_status.is_some() => String::new(),
        "python" => format!("{TRACEBACK}\n  ...\n{error}"),
        "javascript" => format!("Uncaught {error}"),
        _ => error.message.clone(),
    };
    trimmed(&under(&case.output, &ending))
}

/// A command's error is the last thing that it said.
fn message<'a>(case: &Case<'a>, error: &'a Failure) -> &'a str {
    let said = case.answer.diagnostics.trim_end().lines().next_back();
    said.filter(|_| case.answer.exit_status.is_some())
        .unwrap_or(&error.message)
}

/// Whether the document shows all that a failed command printed, and its status needs no more.
fn shows_failed_command(case: &Case, status: i32) -> bool {
    if let Some((stated, rest)) = stated_status(case.expected)
        && stated.is_none_or(|stated| stated == status)
    {
        return case.same(rest, &case.output) || case.is_whole_transcript(rest);
    }
    let (is_shell, shows_output) = (case.language == "sh", !case.expected.trim().is_empty());
    let is_a_no = is_shell && status == ANSWERED_NO && !case.example.code.contains("exit");
    // A terminal shows no status, so a true transcript holds whatever that was.
    let is_excused = match case.is_session() {
        true => is_a_no || shows_output && status < KILLED,
        false => is_a_no && shows_output,
    };
    let is_quiet = case.answer.diagnostics.trim().is_empty();
    is_excused
        && (is_shell && is_quiet && case.same(case.expected, &case.output)
            || case.is_whole_transcript(case.expected))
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
