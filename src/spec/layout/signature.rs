//! The one grammar that recognises signatures. What they mean is for the claims to read.

use super::super::claim::rules::{
    CALL_SIGNATURE, INFERENCE_RULE, LABELLED_SIDES, OVERLOAD_LINE, REPEATED_SIGNATURE,
    SIGNATURE_LINE,
};
use super::super::claim::{
    WrittenCall, code_spans, is_letters, is_prose, is_type_word, is_typed_overload,
};
use super::super::text::strip_arrow;
use super::super::{Role, Rule};
use crate::scan::{STACK_COMMENT, open_brackets};
use crate::words::{first_word, is_among, is_constant, words};

/// A longer line is prose.
const MAX_BYTES: usize = 1000;
/// The most items on the left of a picture whose names are free.
const MAX_OPERANDS: usize = 10;
/// What ends a picture that has no brackets and is not set apart as code.
const REMARKS: [&str; 7] = ["  ", "\t", " \\ ", " # ", " // ", " ; ", " — "];

#[derive(Clone, Debug)]
pub struct Signature {
    pub form: Form,
    pub text: String,
    /// It can be nothing else. Otherwise it counts only where a document repeats its form.
    pub is_sure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// `( a b -- b a )`
    Comment,
    /// `a b → b a`, `list index -> item`, `int -> int -> int`
    Picture,
    /// `nn-n`
    Letters,
    /// `2 -> 1`
    Counts,
    /// `length(xs: list) -> int`
    Call,
    /// ``num a, str b: `a * b` ``
    Overload,
    /// `Inputs: a b`, then `Outputs: c`
    Fields,
    /// Operands above a line, and results below.
    Inference,
}

impl Signature {
    pub fn new(form: Form, text: &str, is_sure: bool) -> Self {
        let text = text.trim().to_owned();
        Self {
            form,
            text,
            is_sure,
        }
    }

    pub fn role(&self) -> Role {
        match self.form {
            Form::Call => Role::Call,
            Form::Overload => Role::Overload,
            _ => Role::Signature,
        }
    }

    pub fn rule(&self) -> &'static Rule {
        match self.form {
            Form::Call => &CALL_SIGNATURE,
            Form::Overload => &OVERLOAD_LINE,
            Form::Fields => &LABELLED_SIDES,
            Form::Inference => &INFERENCE_RULE,
            _ if self.is_sure => &SIGNATURE_LINE,
            _ => &REPEATED_SIGNATURE,
        }
    }

    pub fn call(&self) -> Option<WrittenCall<'_>> {
        (self.form == Form::Call).then(|| WrittenCall::at_start(&self.text))?
    }
}

/// The signature that a line of Markdown starts with, and the rest of the line.
pub fn at_start(line: &str) -> Option<(Signature, &str)> {
    let line = Some(line.trim()).filter(|it| it.len() <= MAX_BYTES)?;
    if let Some(overload) = overload(line) {
        return Some((overload, ""));
    }
    let spans = code_spans(line);
    if spans.is_empty() {
        return in_text(line, false);
    }
    // One signature may be set as several spans, with its arrow between them.
    let (mut code, mut end, mut readings) = (String::new(), 0, Vec::new());
    let is_joint = |gap: &str| {
        let gap = gap.trim_matches([' ', ',']);
        matches!(gap, "" | "or") || split(gap) == Some(("", ""))
    };
    for (span, content) in &spans {
        let gap = &line[end..span.start];
        if !is_joint(gap) {
            break;
        }
        code.extend([gap, content]);
        end = span.end;
        readings.push((code.clone(), &line[end..]));
    }
    if end > 0 && strip_arrow(line[end..].trim_start()).is_some() {
        let rest = line[end..].replace('`', "");
        let is_code = is_joint(&rest);
        return whole(&(code + &rest), is_code).map(|it| (it, ""));
    }
    let in_code = |(code, rest): &(String, _)| Some((whole(code, true)?, *rest));
    (readings.iter().rev().find_map(in_code)).or_else(|| {
        let (signature, _) = in_text(&line[..spans[0].0.start], false)?;
        Some((signature.clone(), &line[signature.text.len()..]))
            .filter(|_| signature.form == Form::Comment)
    })
}

/// The overload that a whole line of Markdown is.
pub fn overload(line: &str) -> Option<Signature> {
    let line = Some(line.trim()).filter(|it| it.len() <= MAX_BYTES)?;
    is_typed_overload(line)
        .map(|has_usual_type| Signature::new(Form::Overload, line, has_usual_type))
}

/// As [`at_start`], for text without markup. `is_code` says that it is set as code.
pub fn in_text(line: &str, is_code: bool) -> Option<(Signature, &str)> {
    let line = Some(line.trim()).filter(|it| it.len() <= MAX_BYTES)?;
    if let Some(length) = comments_length(line, is_loose_comment) {
        let (text, rest) = line.split_at(length);
        // In `(a -> b) list -> list`, the brackets hold an operand.
        if text.contains("--") || split(rest).is_none() {
            return Some((
                Signature::new(Form::Comment, text, is_stack_effect(text)),
                rest,
            ));
        }
    }
    if let Some(call) = WrittenCall::at_start(line).filter(|it| !gives_a_value(&line[..it.length]))
    {
        let (text, rest) = line.split_at(call.length);
        if strip_arrow(rest.trim_start()).is_none()
            && (is_code || !is_prose(text) && call.has_brackets_after_name)
        {
            return Some((Signature::new(Form::Call, text, false), rest));
        }
    }
    let results = split(line).map_or(line, |(_, results)| results);
    // In aligned columns, the description follows an arrow that has nothing after it.
    let is_described = line[..line.len() - results.len()].ends_with("   ")
        && super::is_title(first_word(results))
        && results.contains(' ') | !is_type_word(results);
    let remark = REMARKS
        .iter()
        .filter_map(|it| results.find(it))
        .min()
        .or(is_described.then_some(0));
    let (text, rest) =
        line.split_at(remark.map_or(line.len(), |at| line.len() - results.len() + at));
    Some((picture(text.trim_end(), is_code)?, rest))
}

/// The signature that `text` is, with nothing after it.
pub fn whole(text: &str, is_code: bool) -> Option<Signature> {
    let is_other = || {
        text.trim_start().starts_with("->")
            || is_stack_effect(text)
            || WrittenCall::whole(text).is_some_and(|it| it.has_brackets_after_name)
    };
    if is_code && is_picture(text) && !is_other() {
        return Some(Signature::new(Form::Picture, text, true));
    }
    if let [first, _, ..] = alternatives(text)[..] {
        return whole(first, is_code).map(|it| Signature::new(it.form, text, it.is_sure));
    }
    let (signature, rest) = in_text(text, is_code)?;
    matches!(rest.trim(), "" | ";" | ":").then_some(signature)
}

/// The signatures in `( a -- b ) or ( c -- d )`. Most texts are one.
pub fn alternatives(text: &str) -> Vec<&str> {
    for joint in [" or ", " | ", "; ", " / ", ", "] {
        let parts: Vec<&str> = text.split(joint).map(str::trim).collect();
        let is_whole =
            |it: &&str| open_brackets(it) == 0 && (split(it).is_some() || is_letters(it));
        if parts.len() > 1 && parts.iter().all(is_whole) {
            return parts;
        }
    }
    vec![text]
}

fn picture(text: &str, is_code: bool) -> Option<Signature> {
    let Some((left, right)) = split(text) else {
        return (is_code && alternatives(text).into_iter().all(is_letters))
            .then(|| Signature::new(Form::Letters, text, false));
    };
    let is_count = |side: &str| side.len() == 1 && !side.starts_with(char::is_whitespace);
    if is_count(left) && is_count(right) && left.starts_with(|it: char| it.is_ascii_digit()) {
        return Some(Signature::new(Form::Counts, text, false));
    }
    // `name -- description` and `x → 5` are common too.
    let has_dashes = strip_arrow(text[left.len()..].trim_start()).is_none();
    let is_described =
        is_prose(right) || right.starts_with(char::is_uppercase) && right.ends_with('.');
    let has_plain_names = is_picture(text);
    let is_plain = has_plain_names || is_code;
    let is_effect = is_side(left)
        && (is_plain && !left.is_empty() || is_side(right) || is_plain && right.len() < 20)
        && !(is_described && (has_dashes || !has_plain_names))
        && (has_plain_names && is_code || !gives_a_value(text));
    is_effect.then(|| Signature::new(Form::Picture, text, false))
}

/// Whether `text` is a list of names and types, with no value, operator or sentence in it.
pub fn is_side(text: &str) -> bool {
    let is_item = |item: &str| {
        let item = item.trim_start_matches(['(', '[', '{', '<']);
        !item.starts_with(|it: char| it.is_ascii_digit() || "\"-=+#$".contains(it))
            && !is_among(item, "true false")
    };
    text.split_whitespace().count() <= MAX_OPERANDS
        && open_brackets(text) == 0
        && text.split_whitespace().all(is_item)
        && (text.chars()).all(|it| it.is_alphanumeric() || " ,:…._*'()[]{}|<>/?-@".contains(it))
        && !is_prose(text)
}

/// Whether the right side starts with a value, as an example's does.
fn gives_a_value(text: &str) -> bool {
    split(text).is_some_and(|(left, right)| {
        let start = right.trim_start_matches(['[', '(', '{', '-', ' ']);
        let is_value = start.starts_with(|it: char| it.is_ascii_digit() || "\"'".contains(it))
            || is_constant(start) && !is_type_word(start);
        is_value && !words(right).any(|word| words(left).skip(1).any(|it| it == word))
    })
}

/// The two sides of the first arrow or `--` that stands by itself.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let is_edge = |c: char| c.is_whitespace() || "()".contains(c);
    let mut starts = text
        .char_indices()
        .filter(|&(_, c)| c == '-' || c == '=' || !c.is_ascii());
    starts.find_map(|(start, _)| {
        let (left, rest) = text.split_at(start);
        // Typesetting turns the `--` of a stack effect into a dash.
        let dash = || {
            rest.strip_prefix(['—', '–'])
                .filter(|_| text.starts_with('('))
        };
        let right = strip_arrow(rest)
            .or_else(|| {
                ["--->", "---", "--"]
                    .iter()
                    .find_map(|it| rest.strip_prefix(it))
            })
            .or_else(dash)?;
        let stands_free = left.chars().next_back().is_none_or(is_edge)
            && right.chars().next().is_none_or(is_edge);
        (stands_free || rest.starts_with(['→', '⇒'])).then(|| (left.trim(), right.trim()))
    })
}

/// Whether `text` is `( a b -- b a )`, perhaps with a second such for another stack.
pub fn is_stack_effect(text: &str) -> bool {
    effect_length(text.trim()) == Some(text.trim().len())
}

/// The length of the stack effects that `text` starts with.
fn effect_length(text: &str) -> Option<usize> {
    comments_length(text, |group| split(group).is_some())
}

/// Whether a group in brackets is a stack comment, or one like `( a b--c)` or `( n - n )`.
fn is_loose_comment(group: &str) -> bool {
    let is_sparse = || {
        group
            .split_once(" - ")
            .is_some_and(|(left, _)| is_side(left))
    };
    split(group).is_some() || (group.contains("--") || is_sparse()) && !is_prose(group)
}

fn comments_length(text: &str, is_comment: fn(&str) -> bool) -> Option<usize> {
    let mut length = None;
    loop {
        let rest = text[length.unwrap_or(0)..].trim_start();
        let end = rest
            .starts_with('(')
            .then(|| STACK_COMMENT.group_end(rest))
            .flatten();
        match end.filter(|&end| is_comment(&rest[..end])) {
            Some(end) => length = Some(text.len() - rest.len() + end),
            None => return length,
        }
    }
}

/// Splits `swap ( a b -- b a ) Exchanges two items` into the name, the effect and the rest.
pub fn after_name(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = text.trim().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let (effect, rest) = rest.split_at(effect_length(rest)?);
    Some((name, effect, rest.trim()))
}

/// Whether `text` is like `a b → b a`: an arrow with nothing but names and types before it.
pub fn is_picture(text: &str) -> bool {
    let is_name = |word: &str| {
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        letters.chars().count() == 1 || is_type_word(letters) || is_among(word, "xs ys")
    };
    split(text).is_some_and(|(left, _)| {
        words(left).all(is_name)
            && open_brackets(left) == 0
            && left
                .chars()
                .all(|c| c.is_alphanumeric() || " ,:…._*'()[]{}|>".contains(c))
            && (left.is_empty() || left.contains(|c: char| c.is_alphabetic() || "…._".contains(c)))
    })
}
