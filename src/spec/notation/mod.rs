//! The ways in which documents write examples, a file or folder for each.

mod acknowledged;
mod arrow;
mod comment;
mod custom;
mod falderal;
mod grid;
mod indented;
mod output_fence;
pub mod prose;
mod session;
mod statement;
mod syntax;
pub mod table;
mod value;

use std::ops::Range;

pub use comment::unread_result;
pub use session::{DOCTEST_PROMPT, learned_prompt, unfenced};
pub use value::is_bare_result;

use super::markdown::{Block, CodeBlock};
use super::rule::{Action, NearMisses, Rule};
use super::{Comparison, Expected, PromptOwner, ReadOptions};
use crate::dialect::{Dialect, Dialects};
use crate::words::is_among;
use session::{PromptKind, PromptReader};
use syntax::Syntax;

/// The notations of code blocks. The first that finds examples in a block has it to itself.
const BLOCK_NOTATIONS: &[Notation] = &[
    custom::NOTATION,
    falderal::NOTATION,
    session::NOTATION,
    indented::NOTATION,
    grid::NOTATION,
    arrow::NOTATION,
    comment::NOTATION,
    acknowledged::NOTATION,
    output_fence::NOTATION,
];

/// One way of writing examples in a code block.
pub struct Notation {
    read: fn(&BlockInContext<'_>) -> Vec<Found>,
    /// All that `read` applies.
    #[cfg_attr(not(test), allow(dead_code))]
    rules: &'static [&'static Rule],
}

static QUOTED_DOCUMENT: Rule = Rule {
    name: "quoted-document",
    action: Action::PassOver,
    description: "The block shows a document, so the examples in it are not this one's.",
    remedy: "To have them checked, write them outside the block too.",
    takes: "```markdown\n    >>> 1 + 1\n    2\n```",
    refuses: "```\n>>> 1 + 1\n2\n```",
};

static DATA_BLOCK: Rule = Rule {
    name: "data-block",
    action: Action::PassOver,
    description: "The fence is labelled as data or markup, whose comments and arrows state no \
        results.",
    remedy: "If it is code, label the fence with its language.",
    takes: "```yaml\nretries: 3  # => 5\n```",
    refuses: "```python\nretries  # => 5\n```",
};

static PLAIN_CODE: Rule = Rule {
    name: "plain-code",
    action: Action::PassOver,
    description: "The block shows no result in any known notation, so it is no example.",
    remedy: "Add a result, or declare its notation in the config: `notation = [{ prompt \
        = \"…\", result = \"…\" }]`.",
    takes: "```\n1 2 + ~~ 3\n```",
    refuses: "```\n1 2 + => 3\n```",
};

static INSTALLATION_STEP: Rule = Rule {
    name: "installation-step",
    action: Action::PassOver,
    description: "The commands show no output and one of them installs something, so they are \
        skipped.",
    remedy: "If they are safe to run, show what one of them prints.",
    takes: "```\n$ pip install calc\n```",
    refuses: "```\n$ calc 1 + 1\n2\n```",
};

/// Fences that quote a document instead of making claims of their own.
const QUOTING_LABELS: &str = "markdown md mdx gfm myst commonmark rst restructuredtext asciidoc \
    adoc diff patch mermaid dot graphviz plantuml math latex tex";

/// A code block and its surroundings.
pub struct BlockInContext<'a> {
    pub block: &'a CodeBlock<'a>,
    /// The rest of the document.
    pub following: &'a [Block<'a>],
    pub options: &'a ReadOptions,
    /// A prompt that only this document has.
    pub learned_prompt: Option<&'a str>,
    pub near_misses: &'a NearMisses,
}

/// An example, before it has a place among the entries. Most fields are those of `Example`.
pub struct Found {
    pub rule: &'static Rule,
    pub range: Range<usize>,
    pub result_range: Range<usize>,
    pub code: String,
    pub expected: Expected,
    pub comparison: Comparison,
    pub operands: Vec<String>,
    /// Its prompt, without what changes from line to line. New examples copy it.
    pub prompt: Option<String>,
    pub prompt_owner: PromptOwner,
    pub setup: Option<String>,
    pub is_source: bool,
    pub is_nested: bool,
    pub stdin: Option<String>,
    pub raises: bool,
    /// Why it is not to be run.
    pub skip: Option<&'static str>,
    /// It goes on in the state that the example before it left.
    pub continues: bool,
    pub place: ResultPlace,
}

impl Found {
    /// An example that `rule` takes, with its code, result and places yet to be filled in.
    pub fn by(rule: &'static Rule, comparison: Comparison) -> Self {
        Self {
            rule,
            range: 0..0,
            result_range: 0..0,
            code: String::new(),
            expected: Expected::Nothing,
            comparison,
            operands: Vec::new(),
            prompt: None,
            prompt_owner: PromptOwner::NoPrompt,
            setup: None,
            is_source: false,
            is_nested: false,
            stdin: None,
            raises: false,
            skip: None,
            continues: false,
            place: ResultPlace::Span,
        }
    }

    /// Whether it is one of doctest's, which runs nothing but its examples and has a marker for a
    /// blank line.
    pub fn is_doctest(&self) -> bool {
        self.prompt.as_deref() == Some(DOCTEST_PROMPT)
    }
}

impl<'a> BlockInContext<'a> {
    fn dialects(&self) -> &'a Dialects {
        &self.options.dialects
    }

    /// The language that the fence is labelled as.
    fn dialect(&self) -> Option<&'a Dialect> {
        self.dialects().find(&self.block.language)
    }

    /// The syntax of the block's comments, unless it holds data.
    fn syntax(&self) -> Option<Syntax<'a>> {
        Syntax::of(self.dialects(), &self.block.language)
    }

    /// Records that `rule` passed over the block as a whole.
    fn pass_over(&self, rule: &'static Rule) {
        if let Some(first) = self.block.content().first() {
            self.near_misses.add(rule, first.start);
        }
    }

    fn prompts(&self) -> PromptReader<'a> {
        PromptReader {
            dialects: self.dialects(),
            learned: self.learned_prompt,
        }
    }
}

/// How another result is written in the place of an example's own.
#[derive(Clone, Debug)]
pub enum ResultPlace {
    /// On lines of its own, indented like the text at this offset.
    Lines {
        margin: usize,
    },
    /// After a marker. Further lines are indented like the text at `margin`, and start with the
    /// text of `repeat`.
    Marked {
        margin: usize,
        repeat: Range<usize>,
    },
    /// In a comment with no arrow, which needs one unless the result is plainly a value.
    BareComment {
        margin: usize,
        marker: Range<usize>,
    },
    /// In a table cell, which with its padding is at `padded`.
    Cell {
        padded: Range<usize>,
        /// It is padded to the width of its column.
        is_aligned: bool,
        /// Its column is for printed text.
        is_output: bool,
    },
    /// In a cell that the row is too short to have, after so many more pipes.
    MissingCell {
        pipes: usize,
    },
    /// As the text of an HTML element.
    Html,
    /// In a code span in a table.
    SpanInCell,
    Span,
}

/// The examples in a code block.
pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    if is_quoted(context.block, context.dialects()) {
        context.pass_over(&QUOTED_DOCUMENT);
        return Vec::new();
    }
    // Once a notation has the block, what the others nearly read in it is of no interest.
    let (own, mut of_all) = (NearMisses::default(), Vec::new());
    for notation in BLOCK_NOTATIONS {
        let mut found = (notation.read)(&BlockInContext {
            near_misses: &own,
            ..*context
        });
        if !found.is_empty() {
            context.near_misses.extend(own.take());
            for example in &mut found {
                trim_lines(&mut example.code);
                if let Expected::Result(text) = &mut example.expected {
                    trim_lines(text);
                }
            }
            if is_installation(&found, context.dialects()) {
                context.pass_over(&INSTALLATION_STEP);
                found
                    .iter_mut()
                    .for_each(|it| it.skip = Some("it is a step of installation"));
            }
            return found;
        }
        of_all.extend(own.take());
    }
    if of_all.is_empty() {
        context.pass_over(if context.syntax().is_some() {
            &PLAIN_CODE
        } else {
            &DATA_BLOCK
        });
    }
    context.near_misses.extend(of_all);
    Vec::new()
}

/// The rules of all notations, in the order in which they are tried.
#[cfg(test)]
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let of_blocks = BLOCK_NOTATIONS.iter().map(|notation| notation.rules);
    let general: &[&Rule] = &[
        &QUOTED_DOCUMENT,
        &DATA_BLOCK,
        &PLAIN_CODE,
        &INSTALLATION_STEP,
        &super::imports::EARLIER_IMPORT,
    ];
    let all: Vec<_> = of_blocks
        .chain([table::RULES, prose::RULES, general])
        .collect();
    all.concat().into_iter()
}

/// Whether the commands of a block show no output, and one of them installs something.
fn is_installation(commands: &[Found], dialects: &Dialects) -> bool {
    let is_silent = |command: &Found| {
        (command.expected.text().lines()).all(|line| line.is_empty() || line.starts_with("# "))
            && matches!(command.prompt.as_deref(), Some("$" | ">" | "%"))
    };
    let installs = |command: &Found| dialects.iter().any(|it| (it.code.installs)(&command.code));
    commands.iter().all(is_silent) && commands.iter().any(installs)
}

/// Removes spaces at the ends of lines, which editors add and strip at will. They stay if the code
/// has a triple-quoted string, where they may matter.
fn trim_lines(text: &mut String) {
    let is_padded = |line: &[u8]| matches!(line.last(), Some(b' ' | b'\t' | 0xa0));
    if text.as_bytes().split(|&byte| byte == b'\n').any(is_padded)
        && !text.contains("\"\"\"")
        && !text.contains("'''")
    {
        *text = text
            .split('\n')
            .map(str::trim_end)
            .collect::<Vec<_>>()
            .join("\n");
    }
}

/// Whether a block shows a document: its fence says so, or it has a fence inside before any prompt.
pub fn is_quoted(block: &CodeBlock<'_>, dialects: &Dialects) -> bool {
    let prompts = PromptReader::known(dialects);
    let is_fence = |line: &str| {
        ["```", "~~~"].iter().any(|run| {
            line.strip_prefix(run)
                .is_some_and(|info| !info.contains(" `"))
        })
    };
    let has_no_prompt = |&line: &_| {
        prompts
            .on(line)
            .is_none_or(|it| it.kind == PromptKind::Sign)
    };
    let opens_fence = |text: &str| is_fence(text.trim()) && text.contains(char::is_alphabetic);
    let fence = block.lines.iter().position(|line| opens_fence(line.text));
    is_among(&block.language, QUOTING_LABELS)
        || fence.is_some_and(|at| block.lines[..at].iter().all(has_no_prompt))
}

impl Expected {
    fn from_text(text: String) -> Self {
        if text.is_empty() {
            Self::Nothing
        } else {
            Self::Result(text)
        }
    }
}
