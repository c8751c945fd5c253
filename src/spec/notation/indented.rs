//! The sessions of APL and its kin, whose prompt is white space: input is indented and output is
//! not.
//!
//! ```text
//!       +/ 1 2 3
//! 6
//! ```

use super::{BlockInContext, Found, Notation, ResultPlace};
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::{Comparison, Expected};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[&INDENTED_INPUT, &UNLABELLED_INDENTED_INPUT],
};

static INDENTED_INPUT: Rule = Rule {
    name: "indented-input",
    action: Action::Example(Strength::Stated),
    description: "In a fence of a language whose prompt is indentation, such as APL or J, \
        indented lines are code and the others results.",
    remedy: "",
    takes: "```j\n   1 + 1\n2\n```",
    refuses: "```python\n   1 + 1\n2\n```",
};

static UNLABELLED_INDENTED_INPUT: Rule = Rule {
    name: "unlabelled-indented-input",
    action: Action::Example(Strength::Guessed),
    description: "An unlabelled block is laid out so, and has the glyphs or words of such a \
        language.",
    remedy: "If it is a session, label the fence with its language. If not, mark the \
        block `<!-- stackspec: skip -->`.",
    takes: "```\n      ⍳2\n1 2\n```",
    refuses: "```\n      1 + 1\n2\n```",
};

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let Some(width) = prompt_width(context) else {
        return Vec::new();
    };
    let rule = if context.block.language.is_empty() {
        &UNLABELLED_INDENTED_INPUT
    } else {
        &INDENTED_INPUT
    };
    let is_input = |line: &CodeLine<'_>| line.indent() == width && !line.is_blank();
    let mut found: Vec<Found> = Vec::new();
    for exchange in lines.chunk_by(|_, line| !is_input(line)) {
        let code = exchange[0].trimmed();
        if code.text.starts_with(['⍝', '#']) && exchange.len() == 1 || code.text.starts_with("NB.")
        {
            continue;
        }
        let answer = &exchange[1..=exchange
            .iter()
            .rposition(|line| !line.is_blank())
            .unwrap_or(0)];
        let end = answer.last().unwrap_or(&exchange[0]).end();
        found.push(Found {
            range: code.start..end,
            result_range: answer.first().map_or(end, |first| first.start)..end,
            code: code.text.to_owned(),
            expected: Expected::from_text(joined(answer.iter().copied())),

            continues: !found.is_empty(),
            place: ResultPlace::Lines {
                margin: exchange[0].start,
            },
            ..Found::by(rule, Comparison::transcript())
        });
    }
    found
}

/// The indentation of input, if the block is such a session.
fn prompt_width(context: &BlockInContext<'_>) -> Option<usize> {
    let lines = context.block.content();
    let width = lines.first()?.indent();
    let is_answered = lines
        .iter()
        .any(|line| !line.is_blank() && line.indent() < width);
    if !context.block.language.is_empty() {
        // Six spaces are APL's own prompt, so they need no answer to show it.
        return context
            .dialect()?
            .prompts
            .indents
            .filter(|_| is_answered || width == 6)
            .map(|_| width);
    }
    let texts: Vec<&str> = is_answered.then(|| lines.iter().map(|line| line.text).collect())?;
    let mut tests = context
        .dialects()
        .iter()
        .filter_map(|it| it.prompts.indents);
    tests
        .any(|is_session| is_session(&texts, width))
        .then_some(width)
}
