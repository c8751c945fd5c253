//! The parameters of a call, in whichever order a language writes name and type.

use super::slot::{ELLIPSES, Side, enclosed, is_word, split};
use super::{Count, Shape, Slot, is_type_word, wording};
use crate::words::{is_among, is_constant, words};

#[derive(Debug)]
pub struct Parameter {
    pub slot: Slot,
    pub is_optional: bool,
}

/// `None` if one of them is a value or an expression.
pub fn parameters(text: &str) -> Option<Vec<Parameter>> {
    let (mut parameters, mut item) = (Vec::new(), String::new());
    // Square brackets around parameters make them optional. Those in a type are kept.
    let (mut optional_depth, mut depth, mut is_optional) = (0, 0, false);
    for (at, character) in text.char_indices().chain([(text.len(), ',')]) {
        let next = text.get(at + 1..).unwrap_or_default().trim_start();
        match character {
            '[' if depth == 0
                && (item.trim().is_empty() && !next.starts_with(']') || next.starts_with(',')) =>
            {
                optional_depth += 1;
            }
            ']' if depth == 0 && optional_depth > 0 => optional_depth -= 1,
            ',' | ';' if depth == 0 => {
                if !item.trim().is_empty() {
                    let mut parameter = parameter(item.trim())?;
                    parameter.is_optional |= is_optional;
                    parameters.push(parameter);
                }
                item.clear();
            }
            _ => {
                let is_arrow = character == '>' && item.ends_with(['-', '=']);
                depth += i32::from("([{<".contains(character));
                depth -= i32::from(")]}>".contains(character) && !is_arrow);
                if item.trim().is_empty() {
                    is_optional = optional_depth > 0;
                }
                item.push(character);
            }
        }
    }
    item.is_empty().then_some(parameters)
}

fn parameter(written: &str) -> Option<Parameter> {
    let default = split(written, "=").filter(|(_, value)| !value.starts_with(['>', '=']));
    let text = default.map_or(written, |it| it.0).trim();
    let dots = ELLIPSES.into_iter().find(|dots| text.contains(dots));
    let is_repeated = dots.is_some() || text.starts_with('*');
    let text = text.replace(dots.unwrap_or("…"), "");
    let text = text.trim_matches(['*', ' ']);
    let text = enclosed_in_angles(text).unwrap_or(text);
    let (name, typed) = match (
        split(text, ":").or(split(text, " as ")),
        text.rsplit_once(' '),
    ) {
        (Some((name, typed)), _) => (name, Some(typed.trim_start_matches(':'))),
        (None, Some((first, last))) if is_type_first(first, last) => (last, Some(first)),
        (None, Some(_)) => text
            .split_once(' ')
            .map(|(name, typed)| (name, Some(typed)))?,
        (None, None) if list_type(text).is_some() || text.contains(['|', '<']) => ("_", Some(text)),
        (None, None) => (text, None),
    };
    let is_optional =
        default.is_some() || name.ends_with('?') || typed.is_some_and(|it| it.ends_with('?'));
    let name = name.trim_matches([' ', '$', '&', '?', '*']);
    let is_name = is_word(&name.replace('-', "_"))
        && !is_constant(name)
        && !is_among(name, "new await")
        && text != "[]";
    let is_type = |it: &str| {
        let it = it.trim_start();
        it.starts_with(|it: char| it.is_alphabetic() || "([{&*?|".contains(it))
            && !wording::is_prose(it)
            && !it.ends_with("()")
    };
    if !(is_name || name.is_empty() && is_repeated) || !typed.is_none_or(is_type) {
        return None;
    }
    let slot = Slot {
        text: written.to_owned(),
        shape: typed.map_or(Shape::Unstated, type_of),
        count: if is_repeated { Count::Any } else { Count::One },
        ..Slot::named(if name.is_empty() { "_" } else { name })
    };
    Some(Parameter { slot, is_optional })
}

pub fn enclosed_in_angles(text: &str) -> Option<&str> {
    text.strip_prefix('<')?.strip_suffix('>')
}

/// Whether a parameter of two words is like `int n`, and not like `n int`.
fn is_type_first(first: &str, last: &str) -> bool {
    let looks_like_type = |it: &str| words(it).any(is_type_word) || it.contains(['[', '<', '|']);
    let is_typed = looks_like_type(first) || first.starts_with(char::is_uppercase);
    last.starts_with('$') || is_typed && !looks_like_type(last)
}

fn type_of(text: &str) -> Shape {
    let text = text.trim().trim_matches(['?', '&']);
    if has_arrow(text) {
        return Shape::Function;
    }
    let read = || Side::Operands.slot(&text.replace('<', "[").replace('>', "]"), 0);
    match list_type(text) {
        Some(list) => list,
        // A single capital is a variable.
        None if text.len() == 1 => Shape::Type("any".to_owned()),
        None => read().map_or_else(|| Shape::Type(text.to_owned()), Slot::into_type),
    }
}

pub fn has_arrow(text: &str) -> bool {
    ["->", "=>", "→"].iter().any(|arrow| text.contains(arrow))
}

/// The type `[int]`, `[]int` or `int[]`.
pub fn list_type(text: &str) -> Option<Shape> {
    let element =
        (text.strip_suffix("[]").or(text.strip_prefix("[]"))).or(enclosed(text, '[', ']'))?;
    let content = is_type_word(element).then(|| Slot::named(element));
    Some(Shape::Holding(
        Shape::Type("list".to_owned()).into(),
        content.into_iter().collect(),
    ))
}
