//! The signature of a call: `length(xs: list) -> int`, `number abs(number $x)`, `list.size()`.

use super::super::text::strip_arrow;
use super::effect::{Call, within_bounds};
use super::parameters::{Parameter, enclosed_in_angles, has_arrow, list_type, parameters};
use super::slot::Side;
use super::{Count, Effect, Expr, Shape, Slot, is_type_word, usual_type, wording};
use crate::scan::CODE;
use crate::words::{is_among, words};

/// What may stand before the name, and says nothing of the result.
const KEYWORDS: &str = "fn def fun func function proc method pub static async local const native";
/// Results that say nothing of a value.
const NO_VALUE: &str = "void error never unit";

/// A call as a reference states it.
#[derive(Debug)]
pub struct WrittenCall<'a> {
    /// With the module or receiver that stands before it.
    pub path: &'a str,
    parameters: Vec<Parameter>,
    result: Option<&'a str>,
    /// Of the whole signature, in bytes.
    pub length: usize,
    /// It is like `f(x)`, and not like `(f x)` or `f <x>`, which prose may resemble.
    pub has_brackets_after_name: bool,
}

impl<'a> WrittenCall<'a> {
    /// The signature that `text` starts with. A call with a value among its arguments is an
    /// example, and none.
    pub fn at_start(text: &'a str) -> Option<Self> {
        Self::bracketed(text).or_else(|| Self::spaced(text))
    }

    /// `(name a b)`, `name <a> <b>` or `name a b`, with a letter for each parameter.
    fn spaced(text: &'a str) -> Option<Self> {
        let end = text
            .starts_with('(')
            .then(|| CODE.group_end(within_bounds(text).ok()?))
            .flatten();
        let inner = match end {
            Some(end) => text[1..end].strip_suffix(')')?,
            None => within_bounds(text).ok()?.split("  ").next()?,
        };
        let (path, written) = inner.split_once(' ')?;
        let is_placeholder = |it: &str| {
            let it = it.trim_matches(['[', ']', '.']);
            enclosed_in_angles(it).is_some() || it.len() == 1 && it.starts_with(char::is_lowercase)
        };
        let is_call = match end {
            Some(_) => {
                !path.is_empty()
                    && !path.starts_with(|it: char| it.is_ascii_digit() || "('\"[".contains(it))
            }
            None => {
                path.len() > 1
                    && head(path).is_some()
                    && !is_type_word(path)
                    && written.split(' ').all(is_placeholder)
            }
        };
        if !is_call || has_arrow(inner) || inner.contains("--") || inner.contains([',', ':']) {
            return None;
        }
        let listed = written
            .replace("& ", "...")
            .replace("&rest ", "...")
            .replace(" . ", " ...");
        let length = end.unwrap_or(inner.len());
        let trailing = trailing_result(&text[length..])
            .filter(|_| strip_arrow(text[length..].trim_start()).is_some());
        Some(Self {
            path,
            parameters: parameters(&listed.replace(' ', ","))?,
            result: trailing.map(|it| it.0),
            length: length + trailing.map_or(0, |it| it.1),
            has_brackets_after_name: false,
        })
    }

    fn bracketed(text: &'a str) -> Option<Self> {
        let open = text[..text.floor_char_boundary(200)].find('(')?;
        let (leading_result, path) = head(&text[..open])?;
        let close = open + CODE.group_end(within_bounds(&text[open..]).ok()?)?;
        let parameters = parameters(text[open + 1..close].strip_suffix(')')?)?;
        let trailing = trailing_result(&text[close..]);
        let call = Self {
            path,
            parameters,
            result: trailing.map(|it| it.0).or(leading_result),
            length: close + trailing.map_or(0, |it| it.1),
            has_brackets_after_name: true,
        };
        // `add (two numbers)` is a name with a remark.
        let is_tight = !text[..open].ends_with(' ');
        let is_marked = path.contains(['.', '_']) || text[open..close].contains([',', ':']);
        let is_plain = is_marked && !path.starts_with(char::is_uppercase);
        // In `xs (f: a -> b) -> ys`, the brackets hold an operand.
        let is_operand = path.len() < 3 || has_arrow(&text[open..close]);
        (is_tight || !is_operand && (is_plain || call.result.is_some())).then_some(call)
    }

    /// The signature that `text` is, with nothing after it.
    pub fn whole(text: &'a str) -> Option<Self> {
        Self::at_start(text).filter(|it| matches!(text[it.length..].trim(), "" | ";"))
    }

    /// Whether it states a type, which a call in a program does not.
    pub fn is_declaration(&self) -> bool {
        let is_typed = |it: &Parameter| {
            it.slot.shape != Shape::Unstated || it.is_optional && !it.slot.text.contains('=')
        };
        self.result.is_some_and(|it| words(it).any(is_type_word))
            || self.parameters.iter().any(is_typed)
    }

    pub fn is_bare(&self) -> bool {
        self.parameters.is_empty() && self.result.is_none()
    }

    /// What stands before the name, if that may be a value and not a module.
    pub fn receiver(&self) -> Option<&'a str> {
        let (receiver, _) = self.path.rsplit_once(['.', '#', ':'])?;
        let receiver = receiver
            .trim_end_matches(".prototype")
            .trim_matches(['<', '>']);
        let is_letter = receiver.chars().count() == 1 && receiver.starts_with(char::is_alphabetic);
        (is_letter || is_type_word(receiver)).then_some(receiver)
    }

    /// Whether the call itself shows that it has a receiver. Otherwise `string.len(s)` may as well
    /// be a function of the module `string`.
    pub fn shows_receiver(&self) -> bool {
        self.receiver().is_some_and(|receiver| {
            let is_marked = self.path.contains(['#', '<']) || self.path.contains(".prototype");
            receiver.len() == 1 || is_marked || self.parameters.is_empty()
        })
    }

    /// As a program spells it. `has_receivers` says that this document writes them.
    pub fn name(&self, has_receivers: bool) -> &'a str {
        match self.path.rsplit_once(['.', '#', ':']) {
            Some((_, name)) if self.is_method(has_receivers) => name,
            _ => self.path,
        }
    }

    fn is_method(&self, has_receivers: bool) -> bool {
        self.receiver()
            .is_some_and(|it| has_receivers || it.len() == 1)
    }

    pub fn effect(&self, has_receivers: bool) -> Effect {
        let receiver = self.receiver().filter(|_| self.is_method(has_receivers));
        let parameters = self.parameters.iter().map(|it| it.slot.clone());
        let takes: Vec<Slot> = (receiver.map(Slot::named).into_iter())
            .chain(parameters)
            .collect();
        let optional = self
            .parameters
            .iter()
            .rev()
            .take_while(|it| it.is_optional)
            .count();
        let is_loose = self.parameters.iter().filter(|it| it.is_optional).count() > optional;
        Effect {
            leaves: vec![
                self.result
                    .map_or_else(Slot::default, |it| result(it, &takes)),
            ],
            takes,
            call: Some(Call {
                has_receiver: receiver.is_some(),
                optional: optional.max(usize::from(is_loose)),
            }),
            obstacle: is_loose.then(|| "an optional argument comes before others".to_owned()),
            ..Effect::default()
        }
    }
}

/// The type of the result, if it comes first, and the name.
fn head(text: &str) -> Option<(Option<&str>, &str)> {
    let text = text.strip_suffix(' ').unwrap_or(text);
    let (before, path) = text.rsplit_once(' ').unwrap_or(("", text));
    // Parameters of a generic function are no part of its name.
    let generics = path.rfind(['<', '[']).filter(|at| {
        *at > 0 && path.ends_with(['>', ']']) && words(&path[*at..]).all(|it| it.len() == 1)
    });
    let path = &path[..generics.unwrap_or(path.len())];
    let is_name = path.starts_with(|it: char| it.is_alphabetic() || "_$.@<".contains(it))
        && path.contains(char::is_alphabetic)
        && (path.chars()).all(|it| it.is_alphanumeric() || "_$.@:#!?-/<>".contains(it))
        && !is_among(path, KEYWORDS);
    let mut before = before
        .split(' ')
        .filter(|it| !it.is_empty() && !is_among(it, KEYWORDS));
    let result = before.next();
    let is_type = |it: &str| words(it).next().is_some_and(is_type_word);
    (is_name && before.next().is_none() && result.is_none_or(is_type)).then_some((result, path))
}

/// The result that follows the closing bracket, and how far it reaches.
fn trailing_result(text: &str) -> Option<(&str, usize)> {
    let after = text.trim_start();
    let arrow = strip_arrow(after);
    let labelled = [":", "as ", "returns "]
        .iter()
        .find_map(|it| after.strip_prefix(it));
    let rest = arrow.or(labelled).unwrap_or(after).trim_start();
    let ends = |&(at, _): &(usize, char)| {
        ["  ", "\t", " - ", " — ", " # ", " //", ": ", ";"]
            .iter()
            .any(|it| rest[at..].starts_with(it))
    };
    let is_formula = arrow.is_some() && Expr::parse(rest).is_readable();
    let end = CODE.outermost(rest).find(ends).filter(|_| !is_formula);
    let result = rest[..end.map_or(rest.len(), |it| it.0)].trim_end();
    let is_type =
        words(result).next().is_some_and(is_type_word) || result.starts_with(char::is_uppercase);
    let is_one_item = Side::results(result, &[]).len() == 1 && !wording::is_prose(result);
    let is_result = match arrow {
        Some(_) => !result.is_empty(),
        None => is_type && is_one_item && (labelled.is_some() || !text.starts_with("  ")),
    };
    is_result.then_some((result, text.len() - rest.len() + result.len()))
}

fn result(text: &str, operands: &[Slot]) -> Slot {
    let is_open = text.ends_with('?') || words(text).any(|it| is_among(it, NO_VALUE));
    let text = text.trim_end_matches("/error");
    match &Side::results(text, operands)[..] {
        [slot]
            if slot.formula().is_none() && !slot.is_among(operands) && slot.count == Count::One =>
        {
            // A result that may be absent, or a variable such as `T`, is any value.
            match is_open && usual_type(text).is_none() || text.len() == 1 {
                true => Slot::shaped(text, Shape::Unstated),
                false => Slot::shaped(text, slot.clone().into_type()),
            }
        }
        [slot] if slot.formula().is_some_and(|it| is_over(it, operands)) => slot.clone(),
        _ => Slot::shaped(text, list_type(text).unwrap_or_default()),
    }
}

fn is_over(formula: &Expr, operands: &[Slot]) -> bool {
    let is_operand = |name: &str| Slot::named(name).is_among(operands) && !is_type_word(name);
    formula.names().any(is_operand)
}
