//! Finds, for each line of a block, the comment that is its result and the statement that it ends.

use super::printing::{calls_printer, is_printed, is_sentence};
use super::result::{ResultComment, opens_collection};
use super::rules::{
    COMMENT_ON_PRINT, ERROR_COMMENT, LITERAL_COMMENT, REWORKED_STRING, WORD_AMONG_RESULTS,
};
use super::wording::announces_error;
use crate::spec::Rule;
use crate::spec::markdown::CodeLine;
use crate::spec::notation::statement::{self, MAX_LINES};
use crate::spec::notation::syntax::{Comment, Syntax};
use crate::spec::notation::value::is_bare_result;
use crate::words::{is_among, words};

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub whole: CodeLine<'a>,
    /// What stands before the comment.
    pub code: CodeLine<'a>,
    pub comment: Option<Comment<'a>>,
}

impl<'a> Line<'a> {
    pub fn new(whole: CodeLine<'a>, syntax: &Syntax) -> Self {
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

pub struct CommentedBlock<'a> {
    pub lines: Vec<Line<'a>>,
    syntax: Syntax<'a>,
    /// Most comments beside its code are values, so a single word among them may be a value too.
    is_list_of_results: bool,
}

impl<'a> CommentedBlock<'a> {
    pub fn new(lines: &[CodeLine<'a>], mut syntax: Syntax<'a>) -> Self {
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
    pub fn remark_on(&self, at: usize) -> Option<Comment<'a>> {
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
    pub fn result_of(&self, at: usize) -> Option<(ResultComment<'a>, usize)> {
        if !self.has_code(at) {
            return None;
        }
        let beside = self.lines[at].comment.and_then(|comment| {
            ResultComment::new(comment, |text| {
                self.unsigned_rule(at, &comment, text, MAX_LINES)
            })
        });
        // A comment that is only a word such as "result" describes the code beside it, and does not
        // announce lines of result below.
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

    /// The rule by which `text`, a comment without a sign, is the result of line `at`. What is
    /// printed may have been spelled out up to `reach` lines earlier.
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
        let is_constant = || {
            dialects.iter().any(|it| {
                is_among(text, it.code.constants) && is_among(comment.marker.text, it.code.comments)
            })
        };
        let is_word = !text.contains([' ', '?']) && text.contains(char::is_alphanumeric);
        match text {
            _ if !self.syntax.may_be_bare(code, comment) => None,
            _ if is_bare_result(text) || opens_collection(text) || is_constant() => {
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
    pub fn statement_start(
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
