//! Results in comments, on the line of the code or under it.
//!
//! ```text
//! [1, 2].sum  # => 3
//! add(1, 2);
//! // → 3
//! 7 dup * .   \ 49
//! ```

use std::ops::Range;

use super::super::markdown::{CodeBlock, CodeLine, joined};
use super::super::text::{is_among, words};
use super::super::{Expected, Notation};
use super::stated::{Stated, calls_printer, is_printed, names_an_error, opens_collection};
use super::statement::{self, MAX_LINES, is_definition};
use super::syntax::{Comment, Syntax};
use super::value::is_bare_result;
use super::{BlockInContext, Found, is_quoted};
use crate::scan::open_brackets;

pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let Some(syntax) = Syntax::of(&context.block.language) else {
        return Vec::new();
    };
    let block = CommentedBlock::new(context.block.content(), syntax);
    let mut found: Vec<Found> = Vec::new();
    let mut taken = 0;
    let mut has_definitions = false;
    let mut open = 0;
    for last in 0..block.lines.len() {
        let Some((stated, end)) = (last >= taken).then(|| block.result_of(last)).flatten() else {
            continue;
        };
        let Some(first) = block.statement_start(taken, last, &stated) else {
            continue;
        };
        let Some(example) = example(&block.lines[first..=last], &stated, &block.lines[end - 1])
        else {
            continue;
        };

        let before = &block.lines[taken..first];
        let is_postfix = stated.comment.is_postfix();
        let setup = source(
            before,
            |line| if is_postfix { line.code } else { line.whole },
        );
        has_definitions |= is_definition(&setup);
        open += before
            .iter()
            .map(|line| open_brackets(line.code.text))
            .sum::<isize>();
        let is_indented = block.lines[first].code.indent() > block.lines[0].whole.indent();
        // Tutorials of Forth start afresh after a blank line.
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
pub fn unread_result(block: &CodeBlock<'_>, found: &[Found]) -> Option<Range<usize>> {
    if found
        .first()
        .is_some_and(|first| first.notation != Notation::Comment)
    {
        return None;
    }
    let syntax = Syntax::of(&block.language)?;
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
    (!is_quoted(block)).then(|| comment.marker.start..comment.body.end())
}

/// The example on one line, if a comment there has an arrow.
pub fn beside(line: CodeLine<'_>) -> Option<Found> {
    let line = Line::new(line, &Syntax::of("")?);
    let stated = Stated::new(line.comment.filter(|_| !line.code.is_blank())?, |_| false)?;
    example(&[line], &stated, &line).filter(|_| !stated.is_of_variable)
}

fn example(code: &[Line<'_>], stated: &Stated<'_>, last_comment: &Line<'_>) -> Option<Found> {
    let result_range = stated.range()?;
    Some(Found {
        range: code[0].code.trimmed().start..result_range.end,
        result_range,
        code: source(code, |line| line.code),
        expected: Expected::Result(joined(stated.lines.iter().copied())),
        notation: Notation::Comment,
        place: stated.place(last_comment.whole.trimmed().start),
        ..Found::default()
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

/// `12.7 cm` or `Jan 1, 2020`: figures, and no more than a unit in lower case.
fn is_measure(text: &str) -> bool {
    let words = text
        .split(' ')
        .filter(|word| word.starts_with(char::is_lowercase));
    text.contains(|c: char| c.is_ascii_digit())
        && words.count() <= usize::from(text.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether a comment such as `foo-bar` is made from the string that `code` passes to a function.
fn is_reworked_string(code: &str, comment: &str) -> bool {
    let argument = code
        .split_once('(')
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let letters = |text: &str| words(text).collect::<String>().to_lowercase();
    argument.is_some_and(|argument| {
        !comment.contains(' ')
            && argument != comment
            && letters(comment).len() > 2
            && letters(argument) == letters(comment)
    })
}

struct CommentedBlock<'a> {
    lines: Vec<Line<'a>>,
    syntax: Syntax,
    /// Most comments beside its code are values, so that one odd word among them is a value too.
    is_list_of_results: bool,
}

impl<'a> CommentedBlock<'a> {
    fn new(lines: &[CodeLine<'a>], mut syntax: Syntax) -> Self {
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

    /// The result that is stated for the code that ends on line `at`, and the line after it.
    fn result_of(&self, at: usize) -> Option<(Stated<'a>, usize)> {
        if !self.has_code(at) {
            return None;
        }
        let beside = self.lines[at].comment.and_then(|comment| {
            Stated::new(comment, |text| {
                self.is_result(at, &comment, text, MAX_LINES)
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

    fn result_below(&self, at: usize) -> Option<(Stated<'a>, usize)> {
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
            return Some((Stated::in_block(comment, &inside)?, below + length + 2));
        }
        let is_above_code = self.has_code(below + 1);
        let reach = if is_above_code { 0 } else { MAX_LINES };
        let stated = Stated::new(comment, |text| {
            if is_apart {
                text.starts_with(['[', '{']) && is_bare_result(text)
            } else {
                self.is_result(at, &comment, text, reach) || self.shows_output(at, text)
            }
        })?;
        (!(is_apart && is_above_code)).then_some((stated, below + 1))
    }

    /// Whether line `at` prints, and the comments under it, of which `text` is the first, close a
    /// paragraph and are no sentence.
    fn shows_output(&self, at: usize, text: &str) -> bool {
        let is_word = |word: &&str| !word.is_empty() && word.chars().all(char::is_lowercase);
        let mut below = self.lines[at + 1..].iter();
        calls_printer(self.lines[at].code.text)
            && text.contains(char::is_alphanumeric)
            && text
                .split(' ')
                .filter(is_word)
                .filter(|word| word.len() > 1)
                .count()
                < 2
            && !is_among(
                text.split([' ', ':']).next().unwrap_or_default(),
                "todo fixme note or etc throws raises",
            )
            && below
                .find(|line| line.only_comment().is_none())
                .is_none_or(|line| line.whole.is_blank())
    }

    /// Whether `text`, a comment without a sign, is the result of line `at`. What is printed may
    /// have been spelled out up to `reach` lines earlier.
    fn is_result(&self, at: usize, comment: &Comment<'_>, text: &str, reach: usize) -> bool {
        let code = self.lines[at].code;
        let recent = self.lines[at.saturating_sub(reach)..=at]
            .iter()
            .map(|line| line.code.text);
        let is_odd_word = self.is_list_of_results
            && (!text.contains([' ', '?']) || is_measure(text))
            && text.contains(char::is_alphanumeric);
        let is_boolean = comment.marker.text == "!" && matches!(text, "t" | "f");
        self.syntax.may_be_bare(code, comment)
            && (is_bare_result(text)
                || opens_collection(text)
                || is_odd_word
                || is_boolean
                || is_reworked_string(code.text, text)
                || names_an_error(text)
                || is_printed(text, code.text, recent))
    }

    /// Where the code starts that ends on line `last`, if `stated` can be its result. Earlier
    /// examples have the lines before `taken`.
    fn statement_start(&self, taken: usize, last: usize, stated: &Stated<'_>) -> Option<usize> {
        let earliest = taken.max(last.saturating_sub(MAX_LINES));
        let lines = &self.lines[earliest..=last];
        let code: Vec<&str> = lines.iter().map(|line| line.code.text).collect();
        let first = if stated.comment.is_postfix() {
            statement::postfix_start(&code, |index| lines[index].comment.is_none())?
        } else {
            statement::start(&code)?
        };
        stated
            .fits(code[first], code[code.len() - 1])
            .then_some(earliest + first)
    }
}
