//! Cuts a signature into its two sides, whichever way it draws the stack.

use std::borrow::Cow;

use super::super::Habits;
use super::super::text::ARROWS;
use super::slot::{ELLIPSES, enclosed, outermost};
use crate::scan::STACK_COMMENT;
use crate::words::{first_word, is_among};

/// What stands for an arrow in a stack comment. Longer ones come first.
const DASHES: [&str; 5] = ["--->", "---", "--", "—", "–"];
/// The labels of the stack that operands are on, and of those that a test cannot see.
const OWN_STACK: &str = "s: d: ds: data:";
const OTHER_STACKS: &str = "r: f: c: rs: fs: return:";

#[derive(Debug, Default)]
pub struct Sides<'a> {
    pub operands: Cow<'a, str>,
    pub results: Cow<'a, str>,
    /// It is written `( … -- … )`, in the manner of Forth.
    pub is_comment: bool,
    /// The rest of the stack stands at the end of both sides, so the top comes first.
    pub top_first: bool,
    /// Why it cannot be tested.
    pub obstacle: Option<&'static str>,
}

impl<'a> Sides<'a> {
    pub fn of(text: &'a str, habits: &Habits) -> Result<Self, String> {
        let (inner, obstacle) = own_stack(without_remark(text))?;
        let lone_dash = || Some(inner.split_once('-')?).map(|(left, right)| (left, "--", right));
        let (left, arrow, right) = (split_at_arrow(inner))
            .or_else(lone_dash)
            .ok_or("it has no arrow")?;
        let mut sides = Self {
            operands: left.trim().into(),
            results: right.trim().into(),
            is_comment: DASHES.contains(&arrow),
            obstacle,
            top_first: false,
        };
        if is_letters(text) {
            sides.change(spelled_out);
        } else if !sides.is_comment && left.trim().parse::<u8>().is_ok() {
            sides.change(counted_out);
        } else if !sides.is_comment {
            sides.uncurry(right);
            sides.open_tuples();
        }
        if habits.brackets_are_stack {
            sides.change(|side| enclosed(side, '[', ']').unwrap_or(side).trim().to_owned());
        }
        sides.drop_rest(habits);
        sides.change(|side| if is_nothing(side) { "" } else { side }.to_owned());
        // `|a, b|` is how some languages write parameters.
        if let Some(inner) = sides
            .operands
            .strip_prefix('|')
            .and_then(|it| it.strip_suffix('|'))
        {
            sides.operands = inner.to_owned().into();
        }
        Ok(sides)
    }

    fn change(&mut self, change: impl Fn(&str) -> String) {
        self.operands = change(&self.operands).into();
        self.results = change(&self.results).into();
    }

    /// In `int -> int -> int`, only the last type is a result.
    fn uncurry(&mut self, mut rest: &'a str) {
        while let Some((operand, arrow, results)) = split_at_arrow(rest)
            && !DASHES.contains(&arrow)
        {
            self.operands = format!("{}, {}", self.operands, operand.trim()).into();
            self.results = results.trim().into();
            rest = results;
        }
    }

    /// In `(a, b) -> (b, a)` and `fn(int, int) -> int`, the brackets hold the whole side.
    fn open_tuples(&mut self) {
        let tuple = |side: &str| {
            let inner = enclosed(side.strip_prefix("fn").unwrap_or(side), '(', ')')?;
            Some((inner.to_owned(), outermost(inner).any(|it| it.1 == ',')))
        };
        let Some((operands, has_comma)) = tuple(&self.operands) else {
            return;
        };
        if has_comma || self.operands.starts_with("fn") {
            self.operands = operands.into();
        }
        if let Some((results, true)) = tuple(&self.results) {
            self.results = results.into();
        }
    }

    /// Takes away what stands for the rest of the stack, or marks its top. A leading `…` stays,
    /// since it may stand for values that come and go.
    fn drop_rest(&mut self, habits: &Habits) {
        let is_rest = |it: &&str| matches!(*it, "S" | "'S" | "'A" | "ρ" | "...s" | "..s");
        let has_list = [&self.operands, &self.results]
            .iter()
            .any(|it| it.contains([',', ':']));
        let [first, last] = self.shared_ends();
        let [start, end] = habits.end_marks.each_ref().map(Option::as_deref);
        let start = start
            .or(first.filter(is_rest))
            .filter(|it| !ELLIPSES.contains(it) && end.is_none());
        let last =
            last.filter(|it| is_rest(it) || first.is_none() && ELLIPSES.contains(it) && has_list);
        let commas = |side: &str| {
            side.trim_matches(is_separator)
                .replace(" :: ", ", ")
                .replace(" : ", ", ")
        };
        if let Some(rest) = start.map(str::to_owned) {
            self.change(|side| commas(side.strip_prefix(&rest).unwrap_or(side)));
        } else if let Some(mark) = last.or(end).map(str::to_owned) {
            self.top_first = ELLIPSES.contains(&&*mark) || mark.contains(char::is_alphabetic);
            self.change(|side| commas(side.strip_suffix(&mark).unwrap_or(side)));
        }
    }

    /// The first and the last item, each if both sides have the same.
    pub fn shared_ends(&self) -> [Option<&str>; 2] {
        fn ends(side: &str) -> [Option<&str>; 2] {
            [
                side.split(is_separator).next(),
                side.rsplit(is_separator).next(),
            ]
        }
        let (left, right) = (ends(&self.operands), ends(&self.results));
        [0, 1].map(|end| left[end].filter(|it| !it.is_empty() && left[end] == right[end]))
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",:".contains(character)
}

/// Whether a side says that there is no value.
pub fn is_nothing(side: &str) -> bool {
    let word = side.trim().trim_matches(['(', ')', '*']);
    matches!(word, "." | "none" | "None.")
        || is_among(word, "- – — ∅ ε nothing nothing. n/a empty void")
        || side == "()"
}

fn without_remark(text: &str) -> &str {
    let remark = text.rfind(" /* ").filter(|_| text.ends_with("*/"));
    text[..remark.unwrap_or(text.len())]
        .trim()
        .trim_start_matches(":: ")
}

/// Whether `text` is like `nn-n`, with a letter for each value.
pub fn is_letters(text: &str) -> bool {
    let is_side = |side: &str| {
        side.len() <= 6
            && side
                .chars()
                .all(|it| it.is_ascii_alphabetic() || "?*.".contains(it))
    };
    text.split_once('-')
        .is_some_and(|(left, right)| is_side(left) && is_side(right))
}

/// Whether both sides of `text` stand in square brackets.
pub fn is_bracketed(text: &str) -> bool {
    let is_group = |side: &str| enclosed(side.trim(), '[', ']').is_some();
    split_at_arrow(text).is_some_and(|(left, _, right)| is_group(left) && is_group(right))
}

/// A letter is as much a type as a name, so it says only that there is a value.
fn spelled_out(letters: &str) -> String {
    match letters.chars().all(char::is_alphabetic) {
        true => "_ ".repeat(letters.len()),
        false => "…".to_owned(),
    }
}

fn counted_out(number: &str) -> String {
    (number.parse::<u8>()).map_or("…".to_owned(), |count| "_ ".repeat(count.into()))
}

/// The inside of the comment about the stack that operands are on, and why it cannot be tested.
fn own_stack(text: &str) -> Result<(&str, Option<&'static str>), String> {
    if !text.starts_with('(') || split_at_arrow(text).is_some() {
        return Ok((text, None));
    }
    let (mut inner, mut rest, mut groups) = ("--", text, 0);
    let is_label =
        |label: &str, labels| is_among(label, labels) && !label.starts_with(char::is_lowercase);
    let mut is_found = false;
    while rest.starts_with('(') {
        let end = STACK_COMMENT
            .group_end(rest)
            .ok_or("its brackets do not match")?;
        let content = rest[1..end - 1].trim();
        groups += usize::from(arrows().any(|arrow| content.contains(arrow)));
        if !is_found && !is_label(first_word(content), OTHER_STACKS) {
            (inner, is_found) = (content, true);
        }
        rest = rest[end..].trim_start();
    }
    let has_other =
        groups > 1 || !is_found || rest.contains('(') && arrows().any(|arrow| rest.contains(arrow));
    let obstacle = has_other.then_some("it involves a second stack");
    let label = first_word(inner);
    let remark = inner.split_once(" ; ").or(inner.split_once(" \\ "));
    Ok(
        match remark.filter(|(own, _)| split_at_arrow(own).is_some()) {
            _ if is_label(label, OWN_STACK) => (&inner[label.len()..], obstacle),
            Some((own, _)) => (own, Some("it involves more than the stack")),
            None => (inner, obstacle),
        },
    )
}

fn split_at_arrow(text: &str) -> Option<(&str, &'static str, &str)> {
    outermost(text).find_map(|(at, _)| {
        let arrow = arrows().find(|it| text[at..].starts_with(it))?;
        Some((&text[..at], arrow, &text[at + arrow.len()..]))
    })
}

fn arrows() -> impl Iterator<Item = &'static str> {
    ARROWS.into_iter().chain(DASHES)
}
