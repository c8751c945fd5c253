//! Sessions that are in no code block, as doctest and cram allow, or whose indentation falls short.

use std::ops::Range;

use super::prompt::{PromptKind, PromptReader};
use crate::dialect::Dialects;
use crate::spec::markdown::{CodeBlock, CodeLine};
use crate::spec::notation::value::is_concrete;
use crate::spec::text::{line_ranges, line_start};

/// The transcript that starts in the paragraph or HTML at `range`, up to the next blank line.
pub fn transcript_in<'a>(
    text: &'a str,
    range: Range<usize>,
    dialects: &Dialects,
) -> Option<CodeBlock<'a>> {
    if text[range.start..].starts_with("<!--") {
        return None;
    }
    let first = line_start(text, range.start);
    let lines = line_ranges(text, first..text.len()).map(|line| CodeLine {
        start: line.start,
        text: &text[line],
    });
    let mut lines = lines
        .skip_while(|&line| line.start < range.end && !opens(line, line.start == first, dialects))
        .peekable();
    let indent = lines.peek().filter(|line| line.start < range.end)?.indent();
    let is_content = |line: &CodeLine<'_>| {
        !line.is_blank()
            && !["```", "~~~", "</"]
                .iter()
                .any(|end| line.text.trim_start().starts_with(end))
    };
    CodeBlock::of_lines(
        lines
            .take_while(is_content)
            .map(|line| line.dedented(indent))
            .collect(),
    )
}

fn opens(line: CodeLine<'_>, is_first: bool, dialects: &Dialects) -> bool {
    if !line.text.contains(['>', '$']) {
        return false;
    }
    PromptReader::known(dialects)
        .on(line)
        .is_some_and(|prompt| match prompt.kind {
            // At the margin it may be a quotation three levels deep.
            PromptKind::Doctest => {
                let code = prompt.code.text;
                line.indent() > 0
                    || is_concrete(code)
                    || code.contains(['(', '='])
                    || code.contains("import ")
            }
            PromptKind::Named => is_first && line.indent() > 0 && prompt.is_unmistakable(),
            PromptKind::Shell => is_first && line.indent() == 2 && prompt.text.text == "$",
            PromptKind::Sign => false,
        })
}
