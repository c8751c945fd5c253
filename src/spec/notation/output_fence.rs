//! A block of code, and after it a block or a span with what it prints.

use std::ops::Range;

use super::super::markdown::{Block, CodeBlock, Inline, Paragraph, Piece, joined, plain_text};
use super::super::text::{is_among, strip_arrow, words};
use super::super::{Expected, Notation};

use super::syntax::Syntax;
use super::value::{is_bare_result, is_concrete};
use super::{BlockInContext, Found, ResultPlace};

/// Fences that say that they hold output.
const OUTPUT_FENCES: &str =
    "output out stdout result results expected expected-output testoutput cell-output";

/// Fences that may hold it.
const PLAIN_FENCES: &str = "text txt plain plaintext none nohighlight console";

/// Words by which a sentence hands over from code to its output.
const HANDOVERS: &str = "output outputs print prints printed produce produces produced result \
    results returns gives yields yield displays display evaluates shows";

/// Words that show the next block to be something else, such as a file or another way to write the code.
const DIVERSIONS: &str = "file files save same equivalent instead rather install if can add use \
    using expands compiles";

const FILLERS: &str = "the this it which that will would should is be expected example you and in to \
    following as like something below out looks look";

pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let block = context.block;
    let holds_code =
        !is_among(&block.language, OUTPUT_FENCES) && Syntax::of(&block.language).is_some();
    let mut following = context
        .following
        .iter()
        .filter(|block| !matches!(block, Block::Html(_)));
    let (sentence, output) = match (following.next(), following.next()) {
        (Some(Block::Code(output)), next) => {
            let is_one_of_many = matches!(next, Some(Block::Code(next)) if is_plain(next));
            // With nothing between them, only code of a named language is taken to be followed by its output.
            let is_pair = is_labelled(output)
                || holds_code && !is_plain(block) && is_plain(output) && !is_one_of_many;
            (None, Some(output).filter(|_| is_pair))
        }
        (Some(Block::Paragraph(Paragraph { inline, .. })), next) if holds_code => match next {
            Some(Block::Code(output)) if introduces(inline, block, output) => {
                (Some(inline), Some(output))
            }
            _ => (Some(inline), None),
        },
        (Some(Block::Heading { inline, .. }), Some(Block::Code(output))) if holds_code => (
            None,
            Some(output).filter(|_| is_label(&plain_text(&inline.pieces))),
        ),
        _ => (None, None),
    };
    let has_own_examples = |output: &CodeBlock<'_>| {
        !is_labelled(output)
            && !super::read(&BlockInContext {
                block: output,
                following: &[],
                ..*context
            })
            .is_empty()
    };
    let in_span = sentence.and_then(|sentence| with_span(block, sentence));
    let found =
        in_span.or_else(|| with_block(block, output.filter(|output| !has_own_examples(output))?));
    // Under a signature, "Returns" is followed by a type.
    let label = context.following.first().and_then(|block| match block {
        Block::Heading { inline, .. } | Block::Paragraph(Paragraph { inline, .. }) => {
            inline.visible().next()
        }
        _ => None,
    });
    let is_type = |found: &Found| {
        label.is_some_and(|label| is_among(label.text.trim_matches([' ', ':']), "returns"))
            && !is_concrete(&found.code)
            && !is_concrete(found.expected.text())
    };
    found.filter(|found| !is_type(found)).into_iter().collect()
}

fn is_labelled(output: &CodeBlock<'_>) -> bool {
    words(&output.info).any(|word| is_among(word, OUTPUT_FENCES)) && !output.info.contains('=')
        || output.info.to_lowercase().contains("title=\"output\"")
}

fn is_plain(block: &CodeBlock<'_>) -> bool {
    block.language.is_empty() || is_among(&block.language, PLAIN_FENCES)
}

fn introduces(sentence: &Inline, code: &CodeBlock<'_>, output: &CodeBlock<'_>) -> bool {
    const MAX_WORDS: usize = 16;
    let text = plain_text(&sentence.pieces);
    let prose = sentence.visible().filter(|piece| !piece.is_code());
    let prose: Vec<&str> = prose.flat_map(|piece| words(&piece.text)).collect();
    let is_addressed = prose.iter().any(|word| is_among(word, "you we"));
    let is_handover =
        |word: &&str| is_among(word, HANDOVERS) || is_addressed && is_among(word, "see get");
    let is_filler = |word: &&&str| is_among(word, FILLERS);
    let ends_with_handover = prose
        .iter()
        .rfind(|word| !is_filler(word))
        .is_some_and(is_handover);
    let mentions_output =
        prose.iter().any(is_handover) && !prose.iter().any(|word| is_among(word, DIVERSIONS));
    let is_brief = prose.len() <= MAX_WORDS && !text.contains(". ") && !text.starts_with("To ");
    // Two blocks that look alike are more often two pieces of code.
    let is_alike = output.language == code.language;
    let hands_over = ends_with_handover
        || mentions_output
            && !is_alike
            && (is_plain(output) || Syntax::of(&output.language).is_none());
    let is_command = is_alike
        && Syntax::of(&output.language).is_some_and(|syntax| syntax.is_known())
        && prose.len() > 6;
    let shows_stack = is_stack_label(&text)
        && output
            .content()
            .first()
            .is_some_and(|line| is_bare_result(line.text.trim()));
    is_labelled(output)
        || is_label(&text)
        || shows_stack
        || strip_arrow(&text) == Some("")
        || is_brief && hands_over && !is_command
}

/// "Output:", "Result" or "This prints".
fn is_label(text: &str) -> bool {
    let words: Vec<&str> = words(text).collect();
    let is_filler = |word: &&str| is_among(word, FILLERS);
    let mut telling = words.iter().copied().filter(|word| !is_filler(word));
    telling.next().is_some_and(|word| is_among(word, HANDOVERS)) && telling.next().is_none()
}

/// "Stack:", "The stack is now" or "This leaves".
fn is_stack_label(text: &str) -> bool {
    let is_telling = |word| is_among(word, "stack leaves leave");
    let is_filler =
        |word| is_among(word, FILLERS) || is_among(word, "now on final resulting contains");
    words(text).any(is_telling) && words(text).all(|word| is_telling(word) || is_filler(word))
}

fn with_block(code: &CodeBlock<'_>, output: &CodeBlock<'_>) -> Option<Found> {
    let lines = &output.lines[..output
        .lines
        .iter()
        .rposition(|line| !line.is_blank())
        .map_or(0, |last| last + 1)];
    // An indented block cannot say how much of its indentation is content.
    let shared = lines
        .iter()
        .filter(|line| !line.is_blank())
        .map(|line| line.indent())
        .min();
    let indent = shared.filter(|_| output.fence.is_none()).unwrap_or(0);
    let (result_range, margin) = match (
        lines.first().map(|first| first.dedented(indent)),
        lines.last(),
        &output.fence,
    ) {
        (Some(first), Some(last), fence) => (
            first.start..last.end(),
            fence.as_ref().map_or(first.start, |fence| fence.open.start),
        ),
        (_, _, fence) => {
            let fence = fence.as_ref()?;
            (
                fence.opening_line_end..fence.opening_line_end,
                fence.open.start,
            )
        }
    };
    let expected = Expected::from_text(joined(lines.iter().map(|line| line.dedented(indent))));
    example(code, result_range, expected, ResultPlace::Lines { margin })
}

/// "Output: `3`".
fn with_span(code: &CodeBlock<'_>, sentence: &Inline) -> Option<Found> {
    const ENDINGS: [&str; 4] = ["", "on the stack", "to the console", "to the screen"];
    let introduces = |label: &Piece, result: &Piece| {
        is_label(&label.text) || is_stack_label(&label.text) && is_bare_result(result.unpadded())
    };
    let shown: Vec<&Piece> = sentence
        .visible()
        .filter(|piece| {
            piece.is_code() || !ENDINGS.contains(&piece.text.trim().trim_end_matches('.'))
        })
        .collect();
    match shown[..] {
        [label, result] if result.is_code() && !label.is_code() && introduces(label, result) => {
            example(
                code,
                result.range.clone(),
                Expected::Result(result.unpadded().to_owned()),
                ResultPlace::Span,
            )
        }
        _ => None,
    }
}

fn example(
    code: &CodeBlock<'_>,
    result_range: Range<usize>,
    expected: Expected,
    place: ResultPlace,
) -> Option<Found> {
    let lines = code.content();
    Some(Found {
        range: lines.first()?.start..result_range.end,
        result_range,
        code: joined(lines.iter().copied()),
        expected,
        notation: Notation::OutputFence,
        place,
        ..Found::default()
    })
}
