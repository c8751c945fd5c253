//! A block of code, and after it a block or a span with what it prints.

use std::ops::Range;

use super::syntax::Syntax;
use super::value::{is_bare_result, is_concrete};
use super::{BlockInContext, Found, Notation, ResultPlace};
use crate::dialect::Dialects;
use crate::spec::markdown::{Block, CodeBlock, Inline, Paragraph, Piece, joined, plain_text};
use crate::spec::rule::NearMisses;
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::text::strip_arrow;
use crate::spec::{Comparison, Expected};
use crate::words::{is_among, words};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[
        &LABELLED_OUTPUT,
        &INTRODUCED_OUTPUT,
        &BLOCK_AFTER_CODE,
        &UNANNOUNCED_OUTPUT,
        &RETURNED_TYPE,
    ],
};

static LABELLED_OUTPUT: Rule = Rule {
    name: "labelled-output",
    action: Action::Example(Strength::Stated),
    description: "A block is followed by its result, under a label such as \"Output:\" or in \
        a fence labelled `output`.",
    remedy: "",
    takes: "```python\nprint(1)\n```\n\nOutput:\n\n```\n1\n```",
    refuses: "```python\nprint(1)\n```\n\nOr:\n\n```\n1\n```",
};

static INTRODUCED_OUTPUT: Rule = Rule {
    name: "introduced-output",
    action: Action::Example(Strength::Guessed),
    description: "A short sentence that speaks of output leads from a block to the next.",
    remedy: "If it is the output, label its fence `output`, or mark the code `<!-- \
        stackspec: stated -->`. If not, mark the code `<!-- stackspec: skip -->`.",
    takes: "```python\nprint(1)\n```\n\nRun it and you get:\n\n```\n1\n```",
    refuses: "```python\nprint(1)\n```\n\nTo print more, use:\n\n```\n1\n```",
};

static BLOCK_AFTER_CODE: Rule = Rule {
    name: "block-after-code",
    action: Action::Example(Strength::Guessed),
    description: "An unlabelled block directly follows a block of a named language.",
    remedy: "If it is the output, label its fence `output`, or mark the code `<!-- \
        stackspec: stated -->`. If not, mark the code `<!-- stackspec: skip -->`.",
    takes: "```python\nprint(1)\n```\n\n```\n1\n```",
    refuses: "```python\nprint(1)\n```\n\n```python\n1\n```",
};

static UNANNOUNCED_OUTPUT: Rule = Rule {
    name: "unannounced-output",
    action: Action::PassOver,
    description: "The next block may be the output of this one, but nothing says so.",
    remedy: "If it is, write \"Output:\" between them, or label its fence `output`.",
    takes: "```python\nprint(1)\n```\n\nOr:\n\n```\n1\n```",
    refuses: "```python\nprint(1)\n```\n\nOutput:\n\n```\n1\n```",
};

static RETURNED_TYPE: Rule = Rule {
    name: "returned-type",
    action: Action::PassOver,
    description: "The block is a signature, and what follows \"Returns\" is a type.",
    remedy: "If it is an example, give it particular values.",
    takes: "```js\nsize(list)\n```\n\nReturns `number`",
    refuses: "```js\nsize([1])\n```\n\nReturns `1`",
};

/// Fences that say that they hold output.
const OUTPUT_FENCES: &str =
    "output out stdout result results expected expected-output testoutput cell-output";

/// Fences that may hold it.
const PLAIN_FENCES: &str = "text txt plain plaintext none nohighlight console";

/// Words by which a sentence hands over from code to its output.
const HANDOVERS: &str = "output outputs print prints printed produce produces produced result \
    results returns gives yields yield displays display evaluates shows";

/// Words that show the next block to be something else, such as a file or another way to write the
/// code.
const DIVERSIONS: &str = "file files save same equivalent instead rather install if can add use \
    using expands compiles";

const FILLERS: &str = "the this it which that will would should is be expected example you and in to \
    following as like something below out looks look";

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let block = context.block;
    let mut following = context
        .following
        .iter()
        .filter(|it| !matches!(it, Block::Html(_)));
    let (next, after_next) = (following.next(), following.next());

    let in_span = match next {
        Some(Block::Paragraph(Paragraph { inline, .. })) if holds_code(context) => {
            with_span(block, inline)
        }
        _ => None,
    };
    let found = in_span.or_else(|| match output_block(context, next?, after_next)? {
        (output, _) if has_own_examples(context, output) => None,
        (output, Some(rule)) => with_block(rule, block, output),
        (output, None) => {
            if holds_code(context) && !is_plain(block) && is_plain(output) {
                context.pass_over(&UNANNOUNCED_OUTPUT);
            }
            None
        }
    });
    if found
        .as_ref()
        .is_some_and(|found| is_returned_type(found, context.following.first()))
    {
        context.pass_over(&RETURNED_TYPE);
        return Vec::new();
    }
    Vec::from_iter(found)
}

fn holds_code(context: &BlockInContext<'_>) -> bool {
    !is_among(&context.block.language, OUTPUT_FENCES) && context.syntax().is_some()
}

/// The next block of code, with the rule that takes it for output, if one does.
fn output_block<'a, 'b>(
    context: &BlockInContext<'_>,
    next: &'a Block<'b>,
    after_next: Option<&'a Block<'b>>,
) -> Option<(&'a CodeBlock<'b>, Option<&'static Rule>)> {
    let code = context.block;
    match (next, after_next) {
        (Block::Code(output), _) if is_labelled(output) => Some((output, Some(&LABELLED_OUTPUT))),
        _ if !holds_code(context) => None,
        (Block::Code(output), _) => {
            let is_one_of_many = matches!(after_next, Some(Block::Code(third)) if is_plain(third));
            let is_pair = !is_plain(code) && is_plain(output) && !is_one_of_many;
            Some((output, is_pair.then_some(&BLOCK_AFTER_CODE)))
        }
        (Block::Paragraph(Paragraph { inline, .. }), Some(Block::Code(output))) => {
            let rule = match labels(inline, output) {
                true => Some(&LABELLED_OUTPUT),
                false => introduces(context.dialects(), inline, code, output)
                    .then_some(&INTRODUCED_OUTPUT),
            };
            Some((output, rule))
        }
        (Block::Heading { inline, .. }, Some(Block::Code(output))) => {
            is_label(&plain_text(&inline.pieces)).then_some((output, Some(&LABELLED_OUTPUT)))
        }
        _ => None,
    }
}

fn has_own_examples(context: &BlockInContext<'_>, output: &CodeBlock<'_>) -> bool {
    let near_misses = &NearMisses::default();
    let alone = BlockInContext {
        block: output,
        following: &[],
        near_misses,
        ..*context
    };
    !is_labelled(output) && !super::read(&alone).is_empty()
}

fn is_returned_type(found: &Found, next: Option<&Block<'_>>) -> bool {
    let Some(Block::Heading { inline, .. } | Block::Paragraph(Paragraph { inline, .. })) = next
    else {
        return false;
    };
    let label = inline.visible().next();
    label.is_some_and(|label| is_among(label.text.trim_matches([' ', ':']), "returns"))
        && !is_concrete(&found.code)
        && !is_concrete(found.expected.text())
}

fn is_labelled(output: &CodeBlock<'_>) -> bool {
    words(&output.info).any(|word| is_among(word, OUTPUT_FENCES)) && !output.info.contains('=')
        || output.info.to_lowercase().contains("title=\"output\"")
}

fn is_plain(block: &CodeBlock<'_>) -> bool {
    block.language.is_empty() || is_among(&block.language, PLAIN_FENCES)
}

/// Whether `sentence`, or the fence itself, says outright that `output` is a result.
fn labels(sentence: &Inline, output: &CodeBlock<'_>) -> bool {
    let text = plain_text(&sentence.pieces);
    let shows_values = output
        .content()
        .first()
        .is_some_and(|line| is_bare_result(line.text.trim()));
    is_labelled(output)
        || is_label(&text)
        || is_stack_label(&text) && shows_values
        || strip_arrow(&text) == Some("")
}

fn introduces(
    dialects: &Dialects,
    sentence: &Inline,
    code: &CodeBlock<'_>,
    output: &CodeBlock<'_>,
) -> bool {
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
            && (is_plain(output) || Syntax::of(dialects, &output.language).is_none());
    let is_command = is_alike
        && Syntax::of(dialects, &output.language).is_some_and(|syntax| syntax.is_known())
        && prose.len() > 6;
    is_brief && hands_over && !is_command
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

fn with_block(rule: &'static Rule, code: &CodeBlock<'_>, output: &CodeBlock<'_>) -> Option<Found> {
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
    example(
        rule,
        code,
        result_range,
        expected,
        ResultPlace::Lines { margin },
    )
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
                &LABELLED_OUTPUT,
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
    rule: &'static Rule,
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
        is_source: true,
        place,
        ..Found::by(rule, Comparison::default())
    })
}
