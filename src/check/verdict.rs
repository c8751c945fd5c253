//! Whether an answer is what an example says.

use super::{Job, Target, transcript};
use crate::interpreter::Answer;
use crate::scan::WRITTEN_STACK;
use crate::spec::{BLANK_LINE, Comparison, Example, Expected, Matching, Printed};

pub struct Verdict {
    pub holds: bool,
    /// The answer, written as the example writes its result.
    pub actual: String,
    /// If it does not hold: the result that would.
    pub correction: Option<Expected>,
}

pub fn judge(job: &Job, example: &Example, answer: &Answer, target: &Target) -> Verdict {
    let matching = example.matching(job.options_of(example).matching);
    let raised = answer.error.as_ref().filter(|it| it.is_language_error());
    let expected = example.expected.text();
    if example.marks.raises || raised.is_some_and(|it| names_error(expected, &it.message)) {
        return Verdict {
            holds: raised.is_some(),
            actual: match &answer.error {
                Some(error) => format!("error: {error}"),
                None => shown(answer, " "),
            },
            correction: None,
        };
    }
    let stack = answer
        .stack
        .as_ref()
        .filter(|_| !target.conventions.prints_results);
    match stack.map(|stack| judge_stack(example, answer, stack, target, matching)) {
        // A stated value may be written otherwise than the stack is, so it gets a second
        // comparison.
        Some(verdict) if verdict.holds || example.comparison.stated_value().is_none() => verdict,
        _ => transcript::judge(
            example,
            answer,
            target.dialect(&job.spec),
            job.spec.dialects(),
            matching,
        ),
    }
}

fn judge_stack(
    example: &Example,
    answer: &Answer,
    stack: &[String],
    target: &Target,
    matching: Matching,
) -> Verdict {
    let expected = example.expected.text();
    if let Some(error) = &answer.error {
        return Verdict {
            holds: false,
            actual: under(&answer.output, format!("error: {error}")),
            correction: None,
        };
    }

    let same = |actual: &str| {
        transcript::texts_match(expected, actual, matching)
            || target.interpreter.same_written(expected, actual)
            || transcript::texts_match(&expected.replace(BLANK_LINE, ""), actual, matching)
    };
    if let Expected::Output(_) = example.expected {
        // A result that is written with a final `\n` requires the program to print one.
        let holds =
            same(&answer.output) && (!expected.ends_with('\n') || answer.output.ends_with('\n'));
        return Verdict {
            holds,
            actual: answer.output.clone(),
            correction: (!holds)
                .then(|| correction(&example.expected, &example.comparison, answer)),
        };
    }
    let actual = shown(answer, " ");
    let printed = answer.output.as_str();
    // Only a transcript promises to show all that was printed, and nothing but the stack after it.
    let may_omit = !example.comparison.is_transcript() && !expected.is_empty();
    let holds = same(&actual)
        || example.comparison.printed == Printed::Below && same(&stack_then_output(answer, " "))
        || (expected.strip_prefix(printed)).is_some_and(|rest| lists(rest, stack))
        || may_omit && !printed.is_empty() && (lists(expected, stack) || same(&stack.join(" ")));
    if holds {
        return Verdict {
            holds,
            actual,
            correction: None,
        };
    }
    let correction = correction(&example.expected, &example.comparison, answer);
    Verdict {
        holds,
        actual: correction.text().to_owned(),
        correction: Some(correction),
    }
}

/// Whether a failing example is better reported against all that the finished program printed.
pub fn prefers_output(example: &Example, running: &Answer, finished: &Answer) -> bool {
    let printed_result = matches!(example.expected, Expected::Output(_));
    printed_result && running.output.is_empty() && finished.error.is_none()
}

/// Whether a result such as `error` or `Error: division by zero` stands for this message.
fn names_error(expected: &str, message: &str) -> bool {
    let (label, detail) = expected.split_once(':').unwrap_or((expected, ""));
    label.trim().eq_ignore_ascii_case("error") && message.contains(detail.trim())
}

/// Whether `text` is the values of `stack`, with commas or white space between them.
fn lists(text: &str, stack: &[String]) -> bool {
    let mut rest = text.trim();
    for (position, value) in stack.iter().enumerate() {
        let spaced = rest.trim_start();
        let starts = [spaced.strip_prefix(',').map(str::trim_start), Some(spaced)];
        let after = (starts.into_iter().flatten())
            .filter(|start| (start.len() < rest.len()) == (position > 0))
            .find_map(|start| start.strip_prefix(value.as_str()));
        match after {
            Some(after) => rest = after,
            None => return false,
        }
    }
    rest.is_empty()
}

/// The result that should stand in the place of `old`, written in the same way.
pub(super) fn correction(old: &Expected, comparison: &Comparison, answer: &Answer) -> Expected {
    let printed = !answer.output.is_empty();
    let stack = answer.stack.as_deref().unwrap_or_default();
    let is_only_output = comparison.printed == Printed::Apart && stack.is_empty();
    if printed && (matches!(old, Expected::Output(_)) || is_only_output) {
        return Expected::Output(answer.output.clone());
    }
    let commas = separates_with_commas(old.text());
    let separator = if commas { ", " } else { " " };
    let text = match comparison.printed {
        Printed::Above => shown(answer, separator),
        Printed::Below => stack_then_output(answer, separator),
        Printed::Apart => stack.join(separator),
    };
    if text.is_empty() {
        Expected::Nothing
    } else {
        Expected::Result(text)
    }
}

/// Whether a comma and a space stand outside all brackets and strings.
fn separates_with_commas(result: &str) -> bool {
    WRITTEN_STACK
        .outermost(result)
        .any(|(at, _)| result[at..].starts_with(", "))
}

/// What was printed, and then the stack on a line of its own.
fn shown(answer: &Answer, separator: &str) -> String {
    let stack = answer.stack.as_deref().unwrap_or_default();
    under(&answer.output, stack.join(separator))
}

fn stack_then_output(answer: &Answer, separator: &str) -> String {
    let stack = answer.stack.as_deref().unwrap_or_default().join(separator);
    let printed = answer.output.strip_suffix('\n').unwrap_or(&answer.output);
    under(&stack, printed.to_owned())
}

fn under(printed: &str, last_line: String) -> String {
    match printed.strip_suffix('\n').unwrap_or(printed) {
        "" if printed.is_empty() => last_line,
        printed if last_line.is_empty() => printed.to_owned(),
        printed => format!("{printed}\n{last_line}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(text: &str, stack: &[&str], holds: bool) {
        let stack: Vec<String> = stack.iter().map(ToString::to_string).collect();
        assert_eq!(lists(text, &stack), holds);
    }

    #[test]
    fn a_stack_is_separated_by_commas_or_spaces() {
        check("1, 2, +", &["1", "2", "+"], true);
        check("a,[b c]  d", &["a", "[b c]", "d"], true);
        check(", ,", &[",", ","], true);
        check("", &[], true);
    }

    #[test]
    fn values_do_not_run_together_or_go_missing() {
        check("12", &["1", "2"], false);
        check("1 2", &["1"], false);
        check("1", &["1", "2"], false);
        check("[5 5]", &["5", "5"], false);
    }

    #[test]
    fn commas_inside_a_value_are_no_separators() {
        assert!(separates_with_commas("a, [b c]"));
        assert!(!separates_with_commas("[1, 2] \"a, b\""));
    }
}
