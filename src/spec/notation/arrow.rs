//! Code, then an arrow and its result, on the next line or the same one.
//!
//! ```text
//! 1 2 +
//! -> 3
//! ```

use super::prose::is_expression;
use super::syntax::Syntax;
use super::value::{is_bare_result, is_concrete, is_literal};
use super::{BlockInContext, Found, Notation, ResultPlace, statement};
use crate::dialect::Dialects;
use crate::scan::{CODE, open_brackets};
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::NearMisses;
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::text::ARROWS;
use crate::spec::{Comparison, Expected, Printed};
use crate::words::{first_word, is_among};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[
        &ARROW_UNDER_CODE,
        &ARROW_BESIDE_CODE,
        &ARROW_IN_DECLARATION,
        &ARROW_IN_RULE,
    ],
};

static ARROW_UNDER_CODE: Rule = Rule {
    name: "arrow-under-code",
    action: Action::Example(Strength::Stated),
    description: "A line under the code starts with an arrow, or a label such as `Output:`, \
        and the result follows.",
    remedy: "",
    takes: "```\n1 2 +\n-> 3\n```",
    refuses: "```ebnf\nsum\n-> 3\n```",
};

static ARROW_BESIDE_CODE: Rule = Rule {
    name: "arrow-beside-code",
    action: Action::Example(Strength::Stated),
    description: "Most lines of the block are code on particular values, an arrow and a \
        result.",
    remedy: "",
    takes: "```\n(+ 1 2) ⇒ 3\n```",
    refuses: "```\nf x ⇒ g x\n```",
};

static ARROW_IN_DECLARATION: Rule = Rule {
    name: "arrow-in-declaration",
    action: Action::PassOver,
    description: "The arrow or sign continues a type, a function or a clause, and starts no \
        result.",
    remedy: "If it is a result, declare its marker in the config: `notation = [{ result \
        = \"->\" }]`.",
    takes: "```haskell\nf :: Int\n  -> Int\n```",
    refuses: "```haskell\nf 1\n-> 2\n```",
};

static ARROW_IN_RULE: Rule = Rule {
    name: "arrow-in-rule",
    action: Action::PassOver,
    description: "Too few lines of the block have particular values around an arrow, so it \
        shows rules or a program.",
    remedy: "If it is a result, declare its marker in the config: `notation = [{ result \
        = \"->\" }]`.",
    takes: "```\nf x ⇒ g x\n```",
    refuses: "```\n(+ 1 2) ⇒ 3\n```",
};

/// Fences in which arrows are part of what is shown.
const GRAMMAR_LABELS: &str = "ebnf bnf abnf yacc peg grammar";

/// Markers that start a line of result only if a plain value follows them.
const BEFORE_VALUES: [&str; 5] = ["=", ">>", "Stack:", "output:", "result:"];

/// What may label the code above a result.
const CODE_LABELS: [&str; 5] = ["Input:", "input:", "In:", "in:", "Code:"];

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let language = &context.block.language;
    let Some(syntax) = context
        .syntax()
        .filter(|_| !is_among(language, GRAMMAR_LABELS))
    else {
        return Vec::new();
    };
    let lines = context.block.content();
    let found = on_own_lines(context, syntax.is_known() && !syntax.is_postfix());
    if found.is_empty() {
        on_same_lines(lines, &syntax, context.near_misses)
    } else {
        found
    }
}

/// The result on a line that starts with an arrow or a label. `-->` is left to be a comment.
fn result_on(line: CodeLine<'_>) -> Option<CodeLine<'_>> {
    let mut markers = ARROWS
        .iter()
        .filter(|&&arrow| arrow != "-->")
        .chain(&["Result:", "Output:", "Out:"]);
    let after = |marker: &&str| line.dedented(usize::MAX).after_marker(marker);
    markers.find_map(after).or_else(|| {
        let value = BEFORE_VALUES.iter().find_map(after)?;
        is_bare_result(value.text.trim()).then_some(value)
    })
}

/// Splits the lines before an arrow into those that prepare for the example, and its own.
fn split_setup<'a, 'b>(
    dialects: &Dialects,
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
    let start = statement::start(dialects, &recent)
        .filter(|_| has_statements)
        .map_or(0, |start| earliest + start);
    (
        (start > 0).then(|| joined(lines[..start].iter().copied())),
        &lines[start..],
    )
}

fn on_own_lines(context: &BlockInContext<'_>, has_statements: bool) -> Vec<Found> {
    let lines = context.block.content();
    let arrows: Vec<usize> = (0..lines.len())
        .filter(|&n| result_on(lines[n]).is_some())
        .collect();
    let mut found = Vec::new();
    let mut start = 0;
    for (position, &arrow) in arrows.iter().enumerate() {
        let Some(before) = lines.get(start..arrow) else {
            continue;
        };
        let (setup, code) = split_setup(context.dialects(), before, has_statements);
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
        if continues_a_declaration(&text, result.text, is_indented)
            || is_weak && (has_statements || !is_expression(&text))
        {
            context
                .near_misses
                .add(&ARROW_IN_DECLARATION, lines[arrow].start);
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

            continues: !found.is_empty() && (has_statements || !before[0].is_blank()),
            place: ResultPlace::Marked {
                margin,
                repeat: margin..if repeats { result.start } else { margin },
            },
            ..Found::by(&ARROW_UNDER_CODE, Comparison::text(Printed::Below))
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
fn on_same_lines(lines: &[CodeLine<'_>], syntax: &Syntax, near_misses: &NearMisses) -> Vec<Found> {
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
            near_misses.add(&ARROW_IN_DECLARATION, line.start);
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
        return found;
    }
    near_misses.extend(
        found
            .iter()
            .map(|it| ARROW_IN_RULE.passed_over(it.range.start)),
    );
    Vec::new()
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

/// Whether `code` is only a literal, as in the arm of a `match`. Such a line counts as an example
/// only beside others that compute something.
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
    let first = first_word(code.text);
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

            place: ResultPlace::Marked {
                margin: code.start,
                repeat: 0..0,
            },
            ..Found::by(&ARROW_BESIDE_CODE, Comparison::text(Printed::Below))
        },
    )
}
