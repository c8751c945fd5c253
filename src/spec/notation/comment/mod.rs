//! Results in comments, on the line of the code or under it.
//!
//! ```text
//! [1, 2].sum  # => 3
//! add(1, 2);
//! // → 3
//! 7 dup * .   \ 49
//! ```

mod printing;
mod result;
mod wording;

use std::ops::Range;

use super::statement::{self, MAX_LINES, is_definition};
use super::syntax::{Comment, Syntax};
use super::value::is_bare_result;
use super::{BlockInContext, Found, Notation, is_quoted};
use crate::dialect::Dialects;
use crate::scan::open_brackets;
use crate::spec::markdown::{CodeBlock, CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::{Comparison, Expected, Form};
use crate::words::{is_among, words};
use printing::{calls_printer, is_printed, is_sentence, mentions_printer};
use result::{ResultComment, opens_collection};
use wording::{announces_error, stated_value};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[
        &MARKED_COMMENT,
        &LITERAL_COMMENT,
        &VARIABLE_COMMENT,
        &ERROR_COMMENT,
        &WORD_AMONG_RESULTS,
        &COMMENT_ON_PRINT,
        &REWORKED_STRING,
        &REMARK,
        &COMMENT_ON_DECLARATION,
    ],
};

static MARKED_COMMENT: Rule = Rule {
    name: "marked-comment",
    action: Action::Example(Strength::Stated),
    description: "A comment beside or under a statement has an arrow, or a label such as \
        `Output:` or `prints`, and then the result.",
    remedy: "",
    takes: "```js\n1 + 1 // => 2\n```",
    refuses: "```js\n1 + 1 // maps 1 -> 2\n```",
};

static LITERAL_COMMENT: Rule = Rule {
    name: "literal-comment",
    action: Action::Example(Strength::Stated),
    description: "The comment is a plain value, perhaps with a remark after it.",
    remedy: "",
    takes: "```js\n[1].concat(2) // [1, 2]\n```",
    refuses: "```js\nretry() // Try 2 times\n```",
};

static VARIABLE_COMMENT: Rule = Rule {
    name: "variable-comment",
    action: Action::Example(Strength::Stated),
    description: "The comment gives the value of the variable that the statement assigns.",
    remedy: "",
    takes: "```js\nn = f(2) // n is now 3\n```",
    refuses: "```js\nn = f(m) // m = 3\n```",
};

static ERROR_COMMENT: Rule = Rule {
    name: "error-comment",
    action: Action::Example(Strength::Stated),
    description: "The comment says that the statement throws or raises an error of some \
        class.",
    remedy: "",
    takes: "```js\nf() // throws a TypeError\n```",
    refuses: "```js\nf() // throws it away\n```",
};

static WORD_AMONG_RESULTS: Rule = Rule {
    name: "word-among-results",
    action: Action::Example(Strength::Guessed),
    description: "The comment is one word, in a block where most other comments are values.",
    remedy: "If it is the result, write `=>` before it, or mark the block `<!-- \
        stackspec: stated -->`. If it is a remark, make it a sentence.",
    takes: "```js\nf(1) // 1\nf(2) // 2\nf(3) // many\n```",
    refuses: "```js\nf(3) // many\n```",
};

static COMMENT_ON_PRINT: Rule = Rule {
    name: "comment-on-print",
    action: Action::Example(Strength::Guessed),
    description: "The statement prints, and the comment looks like printed text and not like \
        a sentence.",
    remedy: "If it is the result, write `=>` before it, or mark the block `<!-- \
        stackspec: stated -->`. If it is a remark, make it a sentence.",
    takes: "```js\nconsole.log('Hi ' + x) // Hi Ann\n```",
    refuses: "```js\nconsole.log(x) // Greet the user\n```",
};

static REWORKED_STRING: Rule = Rule {
    name: "reworked-string",
    action: Action::Example(Strength::Guessed),
    description: "The comment is one word with the letters of a string that the statement \
        passes to a function.",
    remedy: "If it is the result, write `=>` before it, or mark the block `<!-- \
        stackspec: stated -->`. If it is a remark, make it a sentence.",
    takes: "```js\nslug('Two words') // two-words\n```",
    refuses: "```js\nslug('Two words') // lossy\n```",
};

static REMARK: Rule = Rule {
    name: "remark",
    action: Action::PassOver,
    description: "The comment has no arrow or label, and is no value.",
    remedy: "If it is the result, write `=>` before it.",
    takes: "```js\nretry() // Try 2 times\n```",
    refuses: "```js\nretry() // 2\n```",
};

static COMMENT_ON_DECLARATION: Rule = Rule {
    name: "comment-on-declaration",
    action: Action::PassOver,
    description: "The comment stands at a declaration, a setting or an unfinished statement, \
        where a value is a default or a type.",
    remedy: "If it is a result, write `=>` and the value beside a whole statement.",
    takes: "```js\nlet n = 5 // 5\n```",
    refuses: "```js\nlet n = f(5) // 5\n```",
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

#[derive(Clone, Copy)]
struct Line<'a> {
    whole: CodeLine<'a>,
    /// What stands before the comment.
    code: CodeLine<'a>,
    comment: Option<Comment<'a>>,
}

impl<'a> Line<'a> {
    fn new(whole: CodeLine<'a>, syntax: &Syntax) -> Self {
        let comment = syntax.comment_on(whole);
        Self {
            whole,
            code: Comment::code_before(comment, whole),
            comment,
        }
    }

    /// Its comment, if there is nothing else on it.
    fn only_comment(&self) -> Option<Comment<'a>> {
        self.comment.filter(|_| self.code.is_blank())
    }
}

fn is_reworked_string(code: &str, comment: &str) -> bool {
    let arguments = code.split_once('(').map_or("", |(_, arguments)| arguments);
    let letters = |text: &str| words(text).collect::<String>().to_lowercase();
    arguments.split(['"', '\'']).nth(1).is_some_and(|string| {
        !comment.contains(' ')
            && string != comment
            && letters(comment).len() > 2
            && letters(string) == letters(comment)
    })
}

struct CommentedBlock<'a> {
    lines: Vec<Line<'a>>,
    syntax: Syntax<'a>,
    /// Most comments beside its code are values, so that one odd word among them is a value too.
    is_list_of_results: bool,
}

impl<'a> CommentedBlock<'a> {
    fn new(lines: &[CodeLine<'a>], mut syntax: Syntax<'a>) -> Self {
        syntax.learn(lines);
        let lines: Vec<Line<'a>> = lines.iter().map(|&line| Line::new(line, &syntax)).collect();
        let beside = lines
            .iter()
            .filter_map(|line| line.comment.filter(|_| !line.code.is_blank()));
        let values = beside
            .clone()
            .filter(|comment| is_bare_result(comment.body.text.trim()))
            .count();
        Self {
            is_list_of_results: values > 1 && values * 2 > beside.count(),
            lines,
            syntax,
        }
    }

    fn has_code(&self, at: usize) -> bool {
        self.lines.get(at).is_some_and(|line| !line.code.is_blank())
    }

    /// The comment beside the code on line `at`, or one under it that is not about further code.
    fn remark_on(&self, at: usize) -> Option<Comment<'a>> {
        let below = || {
            self.lines
                .get(at + 1)?
                .only_comment()
                .filter(|_| !self.has_code(at + 2))
        };
        self.lines[at]
            .comment
            .or_else(below)
            .filter(|_| self.has_code(at))
    }

    /// The result that is stated for the code that ends on line `at`, and the line after it.
    fn result_of(&self, at: usize) -> Option<(ResultComment<'a>, usize)> {
        if !self.has_code(at) {
            return None;
        }
        let beside = self.lines[at].comment.and_then(|comment| {
            ResultComment::new(comment, |text| {
                self.unsigned_rule(at, &comment, text, MAX_LINES)
            })
        });
        // Beside code, the one word "result" names it and announces nothing.
        let (mut stated, mut end) = beside
            .filter(|stated| {
                !stated.lines.is_empty()
                    || !stated
                        .comment
                        .body
                        .text
                        .trim_end()
                        .ends_with(char::is_alphabetic)
            })
            .map(|stated| (stated, at + 1))
            .or_else(|| self.result_below(at))?;
        let is_below = end > at + 1;
        while let Some(comment) = self.lines.get(end).and_then(Line::only_comment) {
            // A comment directly above code is about that code, unless it is a value.
            let may_be_bare =
                is_below && (!self.has_code(end + 1) || is_bare_result(comment.body.text.trim()));
            if !stated.extend(comment, may_be_bare) {
                break;
            }
            end += 1;
        }
        Some((stated, end))
    }

    fn result_below(&self, at: usize) -> Option<(ResultComment<'a>, usize)> {
        let is_apart = self.lines.get(at + 1)?.whole.is_blank();
        let below = at + 1 + usize::from(is_apart);
        let comment = self.lines.get(below)?.only_comment()?;
        if comment.marker.text == "/*" && !self.lines[below].whole.text.contains("*/") {
            let inside = self.lines[below + 1..].iter().map(|line| line.whole);
            let length = inside
                .clone()
                .position(|line| line.text.contains("*/") || line.text.contains("/*"))?;
            let closing = self.lines[below + 1 + length].whole;
            let last = closing
                .text
                .split_once("*/")
                .map(|(last, _)| closing.before(last.trim_end().len()));
            let inside: Vec<CodeLine<'a>> = inside
                .take(length)
                .chain(last.filter(|last| last.text.ends_with([']', '}', ')'])))
                .collect();
            return Some((
                ResultComment::in_block(comment, &inside)?,
                below + length + 2,
            ));
        }
        let is_above_code = self.has_code(below + 1);
        let reach = if is_above_code { 0 } else { MAX_LINES };
        let stated = ResultComment::new(comment, |text| {
            if is_apart {
                (text.starts_with(['[', '{']) && is_bare_result(text)).then_some(&LITERAL_COMMENT)
            } else {
                self.unsigned_rule(at, &comment, text, reach)
                    .or_else(|| self.shows_output(at, text).then_some(&COMMENT_ON_PRINT))
            }
        })?;
        (!(is_apart && is_above_code)).then_some((stated, below + 1))
    }

    /// Whether line `at` prints, and the comments under it, of which `text` is the first, close a
    /// paragraph and are no sentence.
    fn shows_output(&self, at: usize, text: &str) -> bool {
        let mut below = self.lines[at + 1..].iter();
        calls_printer(self.syntax.dialects, self.lines[at].code.text)
            && text.contains(char::is_alphanumeric)
            && !is_sentence(text)
            && below
                .find(|line| line.only_comment().is_none())
                .is_none_or(|line| line.whole.is_blank())
    }

    /// The rule by which `text`, a comment without a sign, is the result of line `at`. What is printed
    /// may have been spelled out up to `reach` lines earlier.
    fn unsigned_rule(
        &self,
        at: usize,
        comment: &Comment<'_>,
        text: &str,
        reach: usize,
    ) -> Option<&'static Rule> {
        let (code, dialects) = (self.lines[at].code, self.syntax.dialects);
        let recent = self.lines[at.saturating_sub(reach)..=at]
            .iter()
            .map(|line| line.code.text);
        let is_constant = dialects.iter().any(|it| {
            is_among(text, it.code.constants) && is_among(comment.marker.text, it.code.comments)
        });
        let is_word = !text.contains([' ', '?']) && text.contains(char::is_alphanumeric);
        match text {
            _ if !self.syntax.may_be_bare(code, comment) => None,
            _ if is_bare_result(text) || opens_collection(text) || is_constant => {
                Some(&LITERAL_COMMENT)
            }
            _ if announces_error(text) => Some(&ERROR_COMMENT),
            _ if is_printed(dialects, text, code.text, recent) => Some(&COMMENT_ON_PRINT),
            _ if is_reworked_string(code.text, text) => Some(&REWORKED_STRING),
            _ if self.is_list_of_results && is_word => Some(&WORD_AMONG_RESULTS),
            _ => None,
        }
    }

    /// Where the code starts that ends on line `last`, if `stated` can be its result. Earlier
    /// examples have the lines before `taken`.
    fn statement_start(
        &self,
        taken: usize,
        last: usize,
        stated: &ResultComment<'_>,
    ) -> Option<usize> {
        let earliest = taken.max(last.saturating_sub(MAX_LINES));
        let lines = &self.lines[earliest..=last];
        let code: Vec<&str> = lines.iter().map(|line| line.code.text).collect();
        let dialects = self.syntax.dialects;
        let first = if stated.comment.is_postfix {
            statement::postfix_start(dialects, &code, |index| lines[index].comment.is_none())?
        } else {
            statement::start(dialects, &code)?
        };
        stated
            .fits(dialects, code[first], code[code.len() - 1])
            .then_some(earliest + first)
    }
}
