//! Gathers a result from one comment, or from several in a row.

use std::ops::Range;

use super::rules::{LITERAL_COMMENT, MARKED_COMMENT, VARIABLE_COMMENT};
use super::wording::{before_distant_remark, is_unnamed_result, of_variable, signed};
use crate::dialect::Dialects;
use crate::scan::open_brackets;
use crate::spec::Rule;
use crate::spec::markdown::CodeLine;
use crate::spec::notation::ResultPlace;
use crate::spec::notation::statement::is_definition;
use crate::spec::notation::syntax::Comment;
use crate::spec::notation::value::{is_bare_result, is_concrete};
use crate::words::is_among;

/// A result as one or more comments state it.
pub struct ResultComment<'a> {
    pub rule: &'static Rule,
    pub comment: Comment<'a>,
    /// What stands between the marker and the result; empty if that is only a space.
    pub sign: &'a str,
    /// None yet, if the comment only announces the result.
    pub lines: Vec<CodeLine<'a>>,
    /// What the last line has before its part of the result; nothing inside a block comment.
    lead: Option<Range<usize>>,
    open_brackets: isize,
    is_announced: bool,
    /// The sign is the name of the variable that has this value.
    pub is_of_variable: bool,
}

impl<'a> ResultComment<'a> {
    /// The result in a comment that has a sign, or whose whole text `unsigned_rule` takes.
    pub fn new(
        comment: Comment<'a>,
        unsigned_rule: impl Fn(&str) -> Option<&'static Rule>,
    ) -> Option<Self> {
        let bare = comment.body.trimmed();
        let stated = (signed(comment).map(|it| (&MARKED_COMMENT, it)))
            .or_else(|| Some((unsigned_rule(bare.text)?, ("", bare))));
        let (rule, (sign, result)) =
            stated.or_else(|| Some((&VARIABLE_COMMENT, of_variable(bare)?)))?;
        let result = before_distant_remark(result.trimmed(), comment.marker.text);
        // A compiler points at the place of an error with an arrow.
        let is_place = matches!(result.text.split(':').collect::<Vec<_>>()[..], [file, line, _] if file.contains('.') && line.parse::<u32>().is_ok())
            && sign == ">";
        (!is_place).then(|| Self {
            rule,
            comment,
            sign,
            lines: Vec::from_iter(Some(result).filter(|line| !line.is_blank())),
            lead: Some(comment.marker.start..result.start),
            open_brackets: open_brackets(result.text),
            is_announced: result.is_blank(),
            is_of_variable: stated.is_none(),
        })
    }

    /// The result in the `lines` of a block comment, which `opening` opens on a line of its own.
    pub fn in_block(opening: Comment<'a>, lines: &[CodeLine<'a>]) -> Option<Self> {
        let is_starred = |line: &CodeLine<'_>| line.text.trim_start().starts_with('*');
        if let Some(mut stated) = Self::new(opening, |_| None).filter(|it| it.open_brackets > 0) {
            stated.lines.extend(lines);
            stated.lead = None;
            return Some(stated);
        }
        let indent = lines
            .iter()
            .filter(|line| !line.is_blank())
            .map(|line| line.indent())
            .min()?;
        let first = lines[0].text.trim();
        let is_value = is_bare_result(first) || opens_collection(first);
        let stated = Self::new(opening, |text| {
            (text.is_empty() && is_value).then_some(&LITERAL_COMMENT)
        })
        .filter(|stated| stated.is_announced)?;
        let lines: Vec<_> = lines.iter().map(|line| line.dedented(indent)).collect();
        (!lines.iter().all(is_starred)).then_some(Self {
            lines,
            lead: None,
            ..stated
        })
    }

    /// Takes in the comment on the next line if it goes on with the result, and says whether it
    /// does. One that `may_be_bare` needs no sign.
    pub fn extend(&mut self, comment: Comment<'a>, may_be_bare: bool) -> bool {
        let depth =
            |result: CodeLine<'_>, comment: Comment<'_>| result.start - comment.marker.start;
        let is_aligned = (self.lines.first()).is_some_and(|&first| {
            depth(comment.body.trimmed(), comment) >= depth(first, self.comment).max(4)
        });
        let is_expected =
            self.open_brackets > 0 || self.is_announced || may_be_bare && self.sign.is_empty();
        let more = match signed(comment) {
            Some((sign, more)) if sign == self.sign => more,
            None if is_expected || is_aligned => comment.body.dedented(1),
            _ => return false,
        };
        self.open_brackets += open_brackets(more.text);
        self.lines.push(more);
        self.lead = Some(comment.marker.start..more.start);
        true
    }

    /// Whether this can be the result of the code from line `first` to line `last`. A value with no
    /// sign beside a setting or a declaration is more likely a default or a remark.
    pub fn fits(&self, dialects: &Dialects, first: &str, last: &str) -> bool {
        if self.is_of_variable && !is_unnamed_result(self.sign) {
            return computes(first, self.sign);
        }
        if self.comment.is_postfix {
            return !self.sign.is_empty() || !is_definition(dialects, first);
        }
        let (head, arguments) =
            first.split_at(first.find(['(', '"', '\'', '[']).unwrap_or(first.len()));
        let is_call =
            arguments.starts_with('(') && head.contains(" = ") && !head.ends_with("require");
        let is_setting =
            head.contains(" = ") || head.contains(": ") || is_definition(dialects, first);
        let is_remark = self.sign.is_empty() && (is_setting && !is_call || last.ends_with(','));
        let is_type = matches!(self.sign, "->" | "→")
            && is_definition(dialects, first)
            && !is_concrete(first)
            || self
                .lines
                .first()
                .is_some_and(|line| is_among(line.text, "void promise"));
        !(is_remark || is_type || last.ends_with(['{', '(', '[', ':']))
    }

    /// Of the result, if there is one.
    pub fn range(&self) -> Option<Range<usize>> {
        Some(self.lines.first()?.start..self.lines.last()?.end())
    }

    /// How to write another. Further comments are to be indented like the text at `margin`.
    pub fn place(&self, margin: usize) -> ResultPlace {
        match &self.lead {
            None => ResultPlace::Lines {
                margin: self.lines[0].start,
            },
            Some(_) if self.sign.is_empty() => ResultPlace::BareComment {
                margin,
                marker: self.comment.marker.range(),
            },
            Some(lead) => ResultPlace::Marked {
                margin,
                repeat: lead.clone(),
            },
        }
    }
}

/// Whether `code` gives `variable`, and it alone, a value that is not simply spelled out.
fn computes(code: &str, variable: &str) -> bool {
    code.split_once(" = ").is_some_and(|(target, value)| {
        target.split([' ', ':']).any(|name| name == variable)
            && !target.contains([',', '('])
            && !is_bare_result(value.trim_end_matches(';'))
    })
}

/// Whether `text` is the first line of a collection, as `{` or `Point { x: 1,` is.
pub fn opens_collection(text: &str) -> bool {
    let rest = text.trim_start_matches(char::is_alphanumeric).trim_start();
    rest.starts_with(['[', '{']) && open_brackets(rest) > 0
}
