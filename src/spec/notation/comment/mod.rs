//! Results in comments, on the line of the code or under it.
//!
//! ```text
//! [1, 2].sum  # => 3
//! add(1, 2);
//! // → 3
//! 7 dup * .   \ 49
//! ```

mod block;
mod printing;
mod result;
mod rules;
mod wording;

use std::ops::Range;

use super::statement::is_definition;
use super::syntax::{Comment, Syntax};
use super::value::is_bare_result;
use super::{BlockInContext, Found, Notation, is_quoted};
use crate::dialect::Dialects;
use crate::scan::open_brackets;
use crate::spec::markdown::{CodeBlock, CodeLine, joined};
use crate::spec::{Comparison, Expected, Form};
use block::{CommentedBlock, Line};
use printing::mentions_printer;
use result::ResultComment;
use rules::{COMMENT_ON_DECLARATION, REMARK};
use wording::stated_value;

pub const NOTATION: Notation = Notation {
    read,
    rules: rules::RULES,
};

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let Some(syntax) = context.syntax() else {
        return Vec::new();
    };
    let block = CommentedBlock::new(context.block.content(), syntax);
    let dialects = context.dialects();
    let mut found: Vec<Found> = Vec::new();
    let mut taken = 0;
    let mut has_definitions = false;
    let mut open = 0;
    for last in 0..block.lines.len() {
        if last < taken {
            continue;
        }
        let Some((stated, end)) = block.result_of(last) else {
            context.near_misses.extend(
                block
                    .remark_on(last)
                    .map(|it| REMARK.passed_over(it.marker.start)),
            );
            continue;
        };
        let Some(first) = block.statement_start(taken, last, &stated) else {
            context
                .near_misses
                .add(&COMMENT_ON_DECLARATION, stated.comment.marker.start);
            continue;
        };
        let Some(example) = example(
            dialects,
            &block.lines[first..=last],
            &stated,
            &block.lines[end - 1],
        ) else {
            continue;
        };
        let before = &block.lines[taken..first];
        let is_postfix = stated.comment.is_postfix;
        let setup = source(
            before,
            |line| if is_postfix { line.code } else { line.whole },
        );
        has_definitions |= is_definition(dialects, &setup);
        open += before
            .iter()
            .map(|line| open_brackets(line.code.text))
            .sum::<isize>();
        let is_indented = block.lines[first].code.indent() > block.lines[0].whole.indent();
        // Tutorials of postfix languages start on an empty stack after a blank line.
        let is_fresh =
            is_postfix && !has_definitions && before.iter().any(|line| line.whole.is_blank());
        found.push(Found {
            setup: before
                .iter()
                .any(|line| !line.code.is_blank())
                .then_some(setup),
            is_nested: open > 0 && is_indented,
            continues: !found.is_empty() && !is_fresh,
            ..example
        });
        taken = end;
    }
    found
}

/// The first comment with `=>` and a value that is part of none of the examples `found` in `block`.
pub fn unread_result(
    block: &CodeBlock<'_>,
    found: &[Found],
    dialects: &Dialects,
) -> Option<Range<usize>> {
    if found
        .first()
        .is_some_and(|first| first.comparison.stated_value().is_none())
    {
        return None;
    }
    let syntax = Syntax::of(dialects, &block.language)?;
    let is_unread = |comment: &Comment<'_>| {
        let at = comment.marker.start;
        let next = found.get(found.partition_point(|example| example.range.end < at));
        let value = comment.body.text.trim().strip_prefix("=>");
        value.is_some_and(|value| is_bare_result(value.trim()))
            && next.is_none_or(|example| example.range.start > at)
    };
    let with_arrow = block.lines.iter().filter(|line| line.text.contains("=>"));
    let comment = with_arrow
        .filter_map(|&line| syntax.comment_on(line))
        .find(is_unread)?;
    (!is_quoted(block, dialects)).then(|| comment.marker.start..comment.body.end())
}

/// The example on one line, if a comment there has an arrow.
pub fn beside(line: CodeLine<'_>, dialects: &Dialects) -> Option<Found> {
    let line = Line::new(line, &Syntax::of(dialects, "")?);
    let stated = ResultComment::new(line.comment.filter(|_| !line.code.is_blank())?, |_| None)?;
    example(dialects, &[line], &stated, &line).filter(|_| !stated.is_of_variable)
}

fn example(
    dialects: &Dialects,
    lines: &[Line<'_>],
    stated: &ResultComment<'_>,
    last_comment: &Line<'_>,
) -> Option<Found> {
    let result_range = stated.range()?;
    let code = source(lines, |line| line.code);
    let result = joined(stated.lines.iter().copied());
    let value = stated_value(&result, mentions_printer(dialects, &code));
    let comparison = Comparison {
        form: Form::Value(Box::new(value)),
        ..Comparison::default()
    };
    Some(Found {
        range: lines[0].code.trimmed().start..result_range.end,
        result_range,
        code,
        expected: Expected::Result(result),
        is_source: true,
        place: stated.place(last_comment.whole.trimmed().start),
        ..Found::by(stated.rule, comparison)
    })
}

/// The chosen part of each line, as one text without the indentation that they share.
fn source<'a>(lines: &[Line<'a>], part: impl Fn(&Line<'a>) -> CodeLine<'a>) -> String {
    let code = lines.iter().filter(|line| !line.code.is_blank());
    let indent = code.map(|line| line.code.indent()).min().unwrap_or(0);
    joined(lines.iter().map(|line| part(line).dedented(indent)))
        .trim_matches('\n')
        .to_owned()
}
