//! Code, then an arrow and its result, on the next line or the same one.
//!
//! ```text
//! 1 2 +
//! -> 3
//! ```

use super::super::markdown::{CodeLine, joined};
use super::super::text::{ARROWS, is_among};
use super::super::{Expected, Notation};
use super::inline::is_expression;
use super::syntax::Syntax;
use super::value::{is_bare_result, is_concrete, is_literal};
use super::{BlockInContext, Found, ResultPlace, statement};
use crate::scan::{CODE, open_brackets};

/// Fences in which arrows are part of what is shown.
const GRAMMAR_LANGUAGES: &str = "ebnf bnf abnf yacc peg grammar";

/// What starts a line of result only if a value follows.
const BEFORE_VALUES: [&str; 5] = ["=", ">>", "Stack:", "output:", "result:"];

/// What may label the code above a result.
const CODE_LABELS: [&str; 5] = ["Input:", "input:", "In:", "in:", "Code:"];

/// It is a key in data too, so it counts only under code that is labelled and computes something.
const AFTER_LABELLED_CODE: &str = "out:";

pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let language = &context.block.language;
    let Some(syntax) = Syntax::of(language).filter(|_| !is_among(language, GRAMMAR_LANGUAGES))
    else {
        return Vec::new();
    };
    let lines = context.block.content();
    let found = on_own_lines(lines, syntax.is_known() && !syntax.is_postfix());
    if found.is_empty() {
        on_same_lines(lines, &syntax)
    } else {
        found
    }
}

/// The result on a line that starts with an arrow or a label. `-->` is left to be a comment of Lua.
fn result_on(line: CodeLine<'_>) -> Option<CodeLine<'_>> {
    let mut markers = ARROWS.iter().filter(|&&arrow| arrow != "-->").chain(&[
        "Result:",
        "Output:",
        "Out:",
        AFTER_LABELLED_CODE,
    ]);
    let after = |marker: &&str| line.dedented(usize::MAX).after_marker(marker);
    markers.find_map(after).or_else(|| {
        let value = BEFORE_VALUES.iter().find_map(after)?;
        is_bare_result(value.text.trim()).then_some(value)
    })
}

/// Splits the lines before an arrow into those that prepare for the example, and its own.
fn split_setup<'a, 'b>(
    lines: &'a [CodeLine<'b>],
    has_statements: bool,
) -> (Option<String>, &'a [CodeLine<'b>]) {
    let is_remark = |line: &CodeLine<'_>| {
        let mut words = line.text.split_whitespace();
        line.is_blank()
            || words
                .next()
                .is_some_and(|marker| is_among(marker, ";; // # -- \\"))
                && words
                    .take_while(|word| word.starts_with(char::is_alphabetic))
                    .count()
                    > 1
    };
    let lines = &lines[lines.iter().take_while(|line| is_remark(line)).count()..];
    let lines = &lines[..lines
        .iter()
        .rposition(|line| !line.is_blank())
        .map_or(0, |last| last + 1)];
    let earliest = lines.len().saturating_sub(statement::MAX_LINES);
    let recent: Vec<&str> = lines[earliest..].iter().map(|line| line.text).collect();
    // In a stack language, every line may add to the result.
    let start = statement::start(&recent)
        .filter(|_| has_statements)
        .map_or(0, |start| earliest + start);
    (
        (start > 0).then(|| joined(lines[..start].iter().copied())),
        &lines[start..],
    )
}

fn on_own_lines(lines: &[CodeLine<'_>], has_statements: bool) -> Vec<Found> {
    let arrows: Vec<usize> = (0..lines.len())
        .filter(|&n| result_on(lines[n]).is_some())
        .collect();
    let mut found = Vec::new();
    let mut start = 0;
    for (position, &arrow) in arrows.iter().enumerate() {
        let Some(before) = lines.get(start..arrow) else {
            continue;
        };
        let (setup, code) = split_setup(before, has_statements);
        let (Some(first), Some(result)) = (code.first(), result_on(lines[arrow])) else {
            continue;
        };
        let is_last = position + 1 == arrows.len();
        let rest = &lines[arrow + 1..arrows.get(position + 1).copied().unwrap_or(lines.len())];
        let steps = lines[arrow + 1..].iter().map_while(|&line| result_on(line));
        let further: Vec<CodeLine<'_>> = match steps.clone().count() {
            0 => {
                printed_after(result, rest, arrows.len() == 1 && !has_statements, is_last).to_vec()
            }
            _ => steps.collect(),
        };
        start = arrow + 1 + further.len();

        let indent = code
            .iter()
            .filter(|line| !line.is_blank())
            .map(|line| line.indent())
            .min();
        let text = joined(code.iter().map(|line| line.dedented(indent.unwrap_or(0))));
        let is_indented = lines[arrow].indent() > first.indent();
        let has_marker = |marker: &str| lines[arrow].trimmed().after_marker(marker).is_some();
        let is_weak = BEFORE_VALUES.into_iter().any(has_marker);
        let labelled = CODE_LABELS
            .iter()
            .find_map(|label| text.strip_prefix(label));
        let computes = |code: &str| is_concrete(code) || code.contains(['(', '[']);
        if continues_a_declaration(&text, result.text, is_indented)
            || is_weak && (has_statements || !is_expression(&text))
            || has_marker(AFTER_LABELLED_CODE) && !labelled.is_some_and(computes)
        {
            continue;
        }
        let margin = lines[arrow].dedented(usize::MAX).start;
        let repeats = further.first().is_some_and(|_| rest.is_empty());
        let further = further
            .iter()
            .map(|line| line.dedented(lines[arrow].indent()));
        let end = further.clone().next_back().unwrap_or(result).end();
        // An arrow on a line of its own announces the lines under it.
        let mut shown = [result]
            .into_iter()
            .chain(further)
            .skip_while(|line| line.is_blank())
            .peekable();
        let result = shown.peek().copied().unwrap_or(result);
        let expected = joined(shown).trim_end().to_owned();
        found.push(Found {
            range: first.start..end,
            result_range: result.start..end,
            code: labelled.map_or(text.as_str(), str::trim_start).to_owned(),
            setup,
            expected: Expected::Result(expected),
            notation: Notation::Arrow,
            continues: !found.is_empty() && (has_statements || !before[0].is_blank()),
            place: ResultPlace::Marked {
                margin,
                repeat: margin..if repeats { result.start } else { margin },
            },
            ..Found::default()
        });
    }
    found
}

/// The lines of `rest` that belong to `result`, and not to the code of the next example.
fn printed_after<'a, 'b>(
    result: CodeLine<'_>,
    rest: &'a [CodeLine<'b>],
    is_only: bool,
    is_last: bool,
) -> &'a [CodeLine<'b>] {
    let paragraph = rest.iter().position(|line| line.is_blank());
    let mut open = open_brackets(result.text);
    let unclosed = rest.iter().take_while(|line| {
        let was_open = open > 0;
        open += open_brackets(line.text);
        was_open
    });
    match paragraph {
        _ if is_only => rest,
        Some(end) => &rest[..end],
        None if is_last => rest,
        None => &rest[..unclosed.count().min(rest.len().saturating_sub(1))],
    }
}

/// Types, lambdas and match arms are also broken before an arrow, which is then indented.
fn continues_a_declaration(code: &str, result: &str, is_indented: bool) -> bool {
    is_indented
        && (code.contains("::")
            || !is_concrete(code)
            || code.lines().map(open_brackets).sum::<isize>() != 0
            || result.ends_with([';', ',', '{']))
}

/// A block in which most lines are like `(+ 1 2) ⇒ 3`.
fn on_same_lines(lines: &[CodeLine<'_>], syntax: &Syntax) -> Vec<Found> {
    let mut found: Vec<Found> = Vec::new();
    let mut setup: Vec<CodeLine<'_>> = Vec::new();
    let (mut sure, mut others) = (0, 0);
    for line in lines
        .iter()
        .map(|&line| syntax.without_comment(line))
        .filter(|line| !line.is_blank())
    {
        let Some(example) = around_arrow(line) else {
            others += 1;
            setup.push(line);
            continue;
        };
        if setup
            .iter()
            .map(|line| open_brackets(line.text))
            .sum::<isize>()
            != 0
        {
            return Vec::new();
        }
        sure += usize::from(is_sure(&example) && !is_pattern(&example.code));
        found.push(Found {
            continues: !found.is_empty() && others > 0,
            setup: (!setup.is_empty()).then(|| joined(setup.drain(..))),
            ..example
        });
    }
    if sure >= others && sure * 2 >= found.len() {
        found
    } else {
        Vec::new()
    }
}

/// Whether code and result are particular values, and not the two sides of a rule.
pub fn is_sure(example: &Found) -> bool {
    let result = example.expected.text();
    is_concrete(&example.code)
        && (is_bare_result(result) || is_literal(result) || !result.contains([' ', '(']))
}

/// Code, an arrow and a result, unless the line is a clause of a program.
pub fn on_one_line(line: CodeLine<'_>) -> Option<Found> {
    around_arrow(line).filter(|example| !is_pattern(&example.code))
}

/// A value before an arrow is an example only among others that compute something.
fn is_pattern(code: &str) -> bool {
    is_literal(code) && !code.starts_with('(')
}

fn around_arrow(line: CodeLine<'_>) -> Option<Found> {
    let (offset, result) = CODE.outermost(line.text).find_map(|(offset, character)| {
        let rest = (character == ' ').then(|| line.after(offset + 1))?;
        let result = ARROWS.iter().find_map(|arrow| rest.after_marker(arrow))?;
        (!rest.text.starts_with("-->")).then(|| (offset, result.trimmed()))
    })?;
    let code = line.before(offset).trimmed();
    let first = code.text.split(' ').next().unwrap_or_default();
    let is_clause = code.text.contains(" = ")
        || code.text.contains("::")
        || is_among(first, "| case when fn fun let val")
        || result.text.ends_with([',', ';', '{']);
    (!is_clause && open_brackets(code.text) == 0 && !code.is_blank() && !result.is_blank()).then(
        || Found {
            range: code.start..result.end(),
            result_range: result.range(),
            code: code.text.to_owned(),
            expected: Expected::Result(result.text.to_owned()),
            notation: Notation::Arrow,
            place: ResultPlace::Marked {
                margin: code.start,
                repeat: 0..0,
            },
            ..Found::default()
        },
    )
}
