//! The notations that users declare: a prompt, a marker before the result, or both.

use super::{BlockInContext, Found, Notation, ResultPlace};
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::{Comparison, CustomNotation, Expected, PromptOwner};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[&DECLARED_NOTATION],
};

static DECLARED_NOTATION: Rule = Rule {
    name: "declared-notation",
    action: Action::Example(Strength::Stated),
    description: "The block has a prompt or a result marker that the config declares, here \
        `ask:`.",
    remedy: "",
    takes: "```\nask: 1 + 1\n2\n```",
    refuses: "```\nsay: 1 + 1\n2\n```",
};

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let fits = |notation: &&CustomNotation| {
        notation
            .fence
            .as_ref()
            .is_none_or(|fence| fence.eq_ignore_ascii_case(&context.block.language))
    };
    let mut found = context
        .options
        .notations
        .iter()
        .filter(fits)
        .map(|notation| notation.read(context.block.content()));
    found
        .find(|examples| !examples.is_empty())
        .unwrap_or_default()
}

/// A marker without the spaces that a user may have typed around it.
fn marker(setting: Option<&String>) -> Option<&str> {
    setting
        .map(|marker| marker.trim())
        .filter(|marker| !marker.is_empty())
}

/// The rest of `line`, if it starts with the marker in `setting`.
fn after<'a>(line: CodeLine<'a>, setting: Option<&String>) -> Option<CodeLine<'a>> {
    let rest = line.text.trim_start().strip_prefix(marker(setting)?)?;
    Some(line.tail(rest).dedented(1))
}

impl CustomNotation {
    fn read(&self, lines: &[CodeLine<'_>]) -> Vec<Found> {
        let has_prompt = marker(self.prompt.as_ref()).is_some();
        let has_result = |line: &CodeLine<'_>| self.split_result(*line).is_some();
        let is_more_result = |line: &CodeLine<'_>| after(*line, self.result.as_ref()).is_some();
        let exchanges = lines.chunk_by(|above, line| match has_prompt {
            true => {
                after(*line, self.prompt.as_ref()).is_none() || self.is_longer_continuation(*line)
            }
            false => !above.is_blank() && (!has_result(above) || is_more_result(line)),
        });
        let mut found: Vec<Found> = exchanges
            .filter_map(|lines| self.example(lines, has_prompt))
            .collect();
        for example in found.iter_mut().skip(1) {
            example.continues = true;
        }
        found
    }

    /// Whether `line` starts with a continuation that the prompt is the start of, as `>` is of
    /// `>>`.
    fn is_longer_continuation(&self, line: CodeLine<'_>) -> bool {
        after(line, self.continuation.as_ref()).is_some()
            && marker(self.continuation.as_ref()) > marker(self.prompt.as_ref())
    }

    fn example(&self, lines: &[CodeLine<'_>], has_prompt: bool) -> Option<Found> {
        let lines = &lines[..=lines.iter().rposition(|line| !line.is_blank())?];
        let mut code = vec![if has_prompt {
            after(lines[0], self.prompt.as_ref())?
        } else {
            lines[0]
        }];
        let is_unfinished = |code: &[CodeLine<'_>]| {
            !has_prompt && self.split_result(code[code.len() - 1]).is_none()
        };
        for &line in &lines[1..] {
            match after(line, self.continuation.as_ref()) {
                Some(more) => code.push(more),
                None if is_unfinished(&code) && after(line, self.result.as_ref()).is_none() => {
                    code.push(line)
                }
                None => break,
            }
        }
        let (start, last) = (lines[0].trimmed().start, code.len() - 1);
        let mut result: Vec<CodeLine<'_>> = Vec::new();
        let mut place = ResultPlace::Lines { margin: start };
        if let Some((before, marker, rest)) = self.split_result(code[last]) {
            code[last] = before;
            result.push(rest);
            place = ResultPlace::Marked {
                margin: start,
                repeat: marker..rest.start,
            };
        }
        for &line in &lines[code.len()..] {
            let marked = after(line, self.result.as_ref());
            if let Some(rest) = marked.filter(|_| result.is_empty()) {
                place = ResultPlace::Marked {
                    margin: start,
                    repeat: line.trimmed().start..rest.start,
                };
            }
            result.push(marked.unwrap_or(line.dedented(lines[0].indent())));
        }
        if code[0].is_blank() || !has_prompt && result.is_empty() {
            return None;
        }
        let end = lines[lines.len() - 1].end();
        Some(Found {
            range: start..end,
            result_range: result.first().map_or(end, |first| first.start)..end,
            code: joined(code),
            expected: Expected::from_text(joined(result)),
            prompt_owner: PromptOwner::Anyone,
            prompt: marker(self.prompt.as_ref()).map(str::to_owned),
            place,
            ..Found::by(&DECLARED_NOTATION, Comparison::default())
        })
    }

    /// The code before the result marker, the marker's offset, and the result.
    fn split_result<'a>(&self, line: CodeLine<'a>) -> Option<(CodeLine<'a>, usize, CodeLine<'a>)> {
        let marker = marker(self.result.as_ref())?;
        let offset = line.text.find(marker)?;
        let code = line.before(line.text[..offset].trim_end().len());
        Some((
            code,
            line.start + offset,
            line.after(offset + marker.len()).dedented(1),
        ))
    }
}
