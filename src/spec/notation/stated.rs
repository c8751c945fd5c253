//! Tells the comments that state a result from those that explain the code.

use std::ops::Range;

use super::super::markdown::CodeLine;
use super::super::text::{ARROWS, is_among};
use super::ResultPlace;
use super::statement::is_definition;
use super::syntax::Comment;
use super::value::{WIDE_GAP, is_bare_result, is_concrete, literal_length};
use crate::scan::open_brackets;

/// Signs that count directly after the comment's marker, or before a value.
const WEAK_SIGNS: [&str; 7] = [">>", ">", "===", "==", "=", "<-", "--"];

/// Words that announce a result if a colon or a value follows them.
const LABELS: &str = "output outputs prints result returns yields gives displays logs evaluates";

/// Words that do so only before a value.
const WEAK_LABELS: &str = "stack is equals print return leaves value out results";

/// Words that may stand between a label and its value.
const LINKS: &str = "= to in is now will be contains has";

const PRINTING_FUNCTIONS: &str = "print println printf puts p pp echo log writeline writeln say \
    display inspect var_dump print_r alert";

/// A result as one or more comments state it.
pub struct Stated<'a> {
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

impl<'a> Stated<'a> {
    /// The result in a comment that has a sign, or whose whole text `is_result`.
    pub fn new(comment: Comment<'a>, is_result: impl Fn(&str) -> bool) -> Option<Self> {
        let bare = comment.body.trimmed();
        let stated = signed(comment).or_else(|| is_result(bare.text).then_some(("", bare)));
        let (sign, result) = stated.or_else(|| of_variable(bare))?;
        let result = without_remark(result.trimmed(), comment.marker.text);
        // A compiler points at the place of an error with an arrow.
        let is_place = matches!(result.text.split(':').collect::<Vec<_>>()[..], [file, line, _] if file.contains('.') && line.parse::<u32>().is_ok())
            && sign == ">";
        (!is_place).then(|| Self {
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
        if let Some(mut stated) = Self::new(opening, |_| false).filter(|it| it.open_brackets > 0) {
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
        let stated = Self::new(opening, |text| text.is_empty() && is_value)
            .filter(|stated| stated.is_announced)?;
        let lines: Vec<_> = lines.iter().map(|line| line.dedented(indent)).collect();
        (!lines.iter().all(is_starred)).then_some(Self {
            lines,
            lead: None,
            ..stated
        })
    }

    /// Takes in the comment on the next line if it goes on with the result, and says whether it does.
    /// One that `may_be_bare` needs no sign.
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
    pub fn fits(&self, first: &str, last: &str) -> bool {
        if self.is_of_variable && !is_unnamed_result(self.sign) {
            return computes(first, self.sign);
        }
        if self.comment.is_postfix() {
            return !self.sign.is_empty() || !is_definition(first);
        }
        let (head, arguments) =
            first.split_at(first.find(['(', '"', '\'', '[']).unwrap_or(first.len()));
        let is_call =
            arguments.starts_with('(') && head.contains(" = ") && !head.ends_with("require");
        let is_setting = head.contains(" = ") || head.contains(": ") || is_definition(first);
        let is_remark = self.sign.is_empty() && (is_setting && !is_call || last.ends_with(','));
        let is_type =
            matches!(self.sign, "->" | "→") && is_definition(first) && !is_concrete(first)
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

/// The arrow or word by which a comment announces a result, and what follows it.
fn signed(comment: Comment<'_>) -> Option<(&str, CodeLine<'_>)> {
    let body = comment.body.dedented(usize::MAX);
    let after_arrow = |arrow: &&'static str| {
        let rest = body.tail(body.text.strip_prefix(arrow)?).dedented(1);
        let returned = rest
            .after_marker("returns")
            .filter(|it| is_bare_result(it.text));
        Some((*arrow, returned.unwrap_or(rest)))
    };
    let after_weak_sign = |sign: &&'static str| {
        let rest = body.after_marker(sign)?;
        let is_tight = body.start == comment.body.start && !sign.starts_with("==") && *sign != "--";
        (is_tight
            || *sign == ">>" && comment.marker.text == "#"
            || literal_length(rest.text).is_some())
        .then_some((*sign, rest))
    };
    (ARROWS
        .iter()
        .chain(&[
            "~>", "⟼", "▶", "➜", "➞", "➔", "➡️", "➡", "⮕", "↪", "↳", "⇨", "👉",
        ])
        .find_map(after_arrow))
    .or_else(|| WEAK_SIGNS.iter().find_map(after_weak_sign))
    .or_else(|| labelled(body))
}

/// `Output: …`, `prints 3`, `should return true.` or `the stack is now 1 2`.
fn labelled(body: CodeLine<'_>) -> Option<(&str, CodeLine<'_>)> {
    let (label, rest) = first_word(without_words(
        body.text,
        "expected will should this the now final",
    ));
    let linked = without_words(rest.trim_start(), LINKS);
    let value = body.tail(linked.trim_start_matches([':', ' '])).trimmed();
    let without_stop = value
        .text
        .trim_end_matches('.')
        .trim_end_matches(" on the stack");
    let without_stop = value.before(without_stop.len());
    if is_bare_result(without_stop.text) || is_among(label, "stack") && without_stop.text == "empty"
    {
        return (is_among(label, LABELS) || is_among(label, WEAK_LABELS))
            .then_some((label, without_stop));
    }
    let before_comma =
        literal_length(value.text).filter(|&end| value.text[end..].starts_with(", "));
    if before_comma.is_some() && is_among(label, LABELS) {
        return Some((label, value));
    }
    let is_text = is_among(label, "prints outputs displays logs")
        && rest.trim() == value.text
        && value.text.starts_with(char::is_uppercase)
        && value.text.split(' ').count() <= 2;
    (is_among(label, LABELS) && (rest.trim_start().starts_with(':') || rest.trim().is_empty())
        || is_text)
        .then_some((label, value))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.find([':', ' ']).unwrap_or(text.len()))
}

/// `text` from its first word that is not in `list`.
fn without_words<'a>(mut text: &'a str, list: &str) -> &'a str {
    while is_among(first_word(text).0, list) {
        text = first_word(text).1.trim_start();
    }
    text
}

/// The variable and its value in `x = 3`, `x is now 3` or Scala's `res0: Int = 3`.
fn of_variable(body: CodeLine<'_>) -> Option<(&str, CodeLine<'_>)> {
    let (name, rest) = first_word(body.text);
    let value = match rest.strip_prefix(": ") {
        Some(typed) => typed.split_once(" = ")?.1,
        None => without_words(rest.trim_start(), "= == === => is now"),
    };
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_stated =
        value.len() < rest.trim_start().len() && (is_bare_result(value) || is_unnamed_result(name));
    (is_name && is_stated).then(|| (name, body.tail(value)))
}

/// Whether `code` gives `variable`, and it alone, a value that is not simply spelled out.
fn computes(code: &str, variable: &str) -> bool {
    code.split_once(" = ").is_some_and(|(target, value)| {
        target.split([' ', ':']).any(|name| name == variable)
            && !target.contains([',', '('])
            && !is_bare_result(value.trim_end_matches(';'))
    })
}

fn is_unnamed_result(name: &str) -> bool {
    name.strip_prefix("res")
        .is_some_and(|number| number.parse::<u32>().is_ok())
}

/// Whether `text` is like `throws a TypeError`.
pub fn names_an_error(text: &str) -> bool {
    let (verb, rest) = first_word(text);
    let rest = without_words(rest.trim_start_matches([':', ' ']), "a an");
    let class = first_word(rest).0.trim_matches(['`', '.']);
    is_among(verb, "throws raises") && (class.ends_with("Error") || class.ends_with("Exception"))
}

/// Whether `text` is the first line of a collection, as `{` or `Point { x: 1,` is.
pub fn opens_collection(text: &str) -> bool {
    let rest = text.trim_start_matches(char::is_alphanumeric).trim_start();
    rest.starts_with(['[', '{']) && open_brackets(rest) > 0
}

/// Whether a comment is what `code` prints: it is one word or a collection, or starts with a word
/// from a string in the `recent` lines.
pub fn is_printed<'a>(
    comment: &str,
    code: &str,
    mut recent: impl Iterator<Item = &'a str>,
) -> bool {
    let is_postfix = code.contains(".\" ")
        || is_among(
            code.rsplit(' ').next().unwrap_or_default(),
            "print type write .",
        );
    if !is_postfix && !calls_printer(code) {
        return false;
    }
    let first = comment.split([' ', ',', '!']).next().unwrap_or_default();
    let is_quoted = |line: &str| {
        line.split(['"', '\'', '`'])
            .skip(1)
            .step_by(2)
            .any(|string| string.contains(first))
    };
    let is_name_or_word = first == comment
        || comment
            .split(' ')
            .all(|word| word.starts_with(char::is_uppercase));
    let is_collection =
        comment.starts_with(['[', '{']) && literal_length(comment) == Some(comment.len());
    is_collection
        || first.contains(char::is_alphanumeric)
            && (is_name_or_word && !is_postfix || first.len() > 1 && recent.any(is_quoted))
}

/// Whether `code` starts with a call of a function that prints.
pub fn calls_printer(code: &str) -> bool {
    let mut names = code
        .trim_start_matches([' ', '\t', '('])
        .split(['(', ' ', '!']);
    let callee = names.next().unwrap_or_default();
    is_among(
        callee.rsplit('.').next().unwrap_or(callee),
        PRINTING_FUNCTIONS,
    )
}

/// A result without a remark that is set apart by a wide gap, or is a comment of its own.
fn without_remark<'a>(result: CodeLine<'a>, marker: &str) -> CodeLine<'a> {
    let starts = ["  (".to_owned(), format!("  {marker} ")];
    let before_words = literal_length(result.text).filter(|&end| {
        let rest = &result.text[end..];
        rest.starts_with(WIDE_GAP)
            && !is_bare_result(rest.trim())
            && rest.trim().starts_with(char::is_alphabetic)
    });
    let cut = starts
        .iter()
        .filter_map(|start| result.text.find(start))
        .chain(before_words)
        .min();
    let is_complete =
        |value: &str| open_brackets(value) == 0 && value.matches('"').count().is_multiple_of(2);
    cut.filter(|&cut| is_complete(&result.text[..cut]))
        .map_or(result, |cut| result.before(cut).trimmed())
}
