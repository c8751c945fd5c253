//! The sessions of APL and its kin, whose prompt is white space: input is indented and output is not.
//!
//! ```text
//!       +/ 1 2 3
//! 6
//! ```

use super::super::markdown::{CodeLine, joined};
use super::super::text::is_among;
use super::super::{Expected, Notation};
use super::{BlockInContext, Found, ResultPlace};

const LANGUAGES: &str = "apl dyalog j ijs bqn k uiua ivy kap klong";

pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let Some(width) = prompt_width(lines, &context.block.language) else {
        return Vec::new();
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
            notation: Notation::Session,
            continues: !found.is_empty(),
            place: ResultPlace::Lines {
                margin: exchange[0].start,
            },
            ..Found::default()
        });
    }
    found
}

/// The indentation of input, if the block is such a session.
fn prompt_width(lines: &[CodeLine<'_>], language: &str) -> Option<usize> {
    let width = lines.first()?.indent();
    let has_glyphs = || {
        lines.iter().any(|line| {
            line.text
                .contains(|c| matches!(c, '⌶'..='⍺' | '←' | '↕' | '‿' | '¨'))
        })
    };
    let is_like_j = || {
        width == 3
            && lines.iter().any(|line| {
                ["=:", "=.", "i.", "NB.", "+/"]
                    .iter()
                    .any(|word| line.text.contains(word))
            })
    };
    let is_answered = lines
        .iter()
        .any(|line| !line.is_blank() && line.indent() < width);
    let is_array_language =
        is_among(language, LANGUAGES) || language.is_empty() && (has_glyphs() || is_like_j());
    (is_array_language && (is_answered || width == 6 && !language.is_empty())).then_some(width)
}
