//! Parses one side of a stack effect into its operands or results.

use super::{Expr, UsualType, is_type_word, usual_type};
use crate::scan::{CODE, Scanner};

pub(super) const ELLIPSES: [&str; 3] = ["...", "…", ".."];
/// Words that tie their two neighbours into one item.
const CONNECTIVES: [&str; 9] = ["of", "or", "and", "if", "else", "mod", "xor", "in", "to"];
const MAX_NESTING: usize = 8;

/// An operand or a result.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slot {
    /// As written.
    pub text: String,
    /// Its name. A word that stands alone is stored here, even if the language knows it as a type.
    pub name: Option<String>,
    pub shape: Shape,
    pub count: Count,
    /// Marked `'`: it may also be a list of such values, at any depth.
    pub vectorised: bool,
    /// From `(a @ n)`: the operand that says how many values lie above this one.
    pub depth: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Shape {
    #[default]
    Unstated,
    /// A type word.
    Type(String),
    /// `>NUM`: anything that the builtin can convert.
    Converted(Box<Shape>),
    /// `(f: a -> b)`.
    Function,
    /// `ARR[NUM*]`: a container, and what is in it.
    Holding(Box<Shape>, Vec<Slot>),
    OneOf(Vec<Slot>),
    Formula(Expr),
}

/// How many values a slot stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Count {
    #[default]
    One,
    Any,
    /// A side effect, such as `output(a)`, and not a value.
    Zero,
}

impl Slot {
    pub fn any_number() -> Self {
        Self {
            text: "…".to_owned(),
            count: Count::Any,
            ..Self::default()
        }
    }

    pub(super) fn named(name: &str) -> Self {
        Self {
            text: name.to_owned(),
            name: (name != "_").then(|| name.to_owned()),
            ..Self::default()
        }
    }

    pub(super) fn computed(text: &str) -> Self {
        Self::shaped(text, Shape::Formula(Expr::parse(text)))
    }

    pub(super) fn shaped(text: &str, shape: Shape) -> Self {
        Self {
            text: text.to_owned(),
            shape,
            ..Self::default()
        }
    }

    pub fn formula(&self) -> Option<&Expr> {
        match &self.shape {
            Shape::Formula(expr) => Some(expr),
            _ => None,
        }
    }

    /// Whether this has the name of one of `operands`.
    pub fn is_among(&self, operands: &[Self]) -> bool {
        self.name.is_some() && operands.iter().any(|operand| operand.name == self.name)
    }

    pub(super) fn is_ellipsis(&self) -> bool {
        ELLIPSES.contains(&self.text.as_str())
    }

    /// This slot read as a type, so that a bare name becomes a type word.
    pub(super) fn into_type(self) -> Shape {
        match (self.name, self.shape) {
            (Some(word), Shape::Unstated) => Shape::Type(word),
            (_, Shape::OneOf(choices)) => {
                let typed = |it: Self| Self::shaped(&it.text.clone(), it.into_type());
                Shape::OneOf(choices.into_iter().map(typed).collect())
            }
            (_, shape) => shape,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Side<'a> {
    Operands,
    /// With the operands, which results may name.
    Results(&'a [Slot]),
}

impl Side<'_> {
    /// The operands in `text`, and why they cannot be made, if one of them is no name or type.
    pub fn operands(text: &str, is_comment: bool) -> (Vec<Slot>, Option<String>) {
        if let Some(typed) = typed_names(text, false).filter(|it| it.len() > 1) {
            return (typed, None);
        }
        let (mut slots, mut obstacle) = (Vec::<Slot>::new(), None);
        // In `( from to count -- )`, `to` is a name.
        let joins = if is_comment { is_choice } else { is_connective };
        for item in items_joined_by(text, joins) {
            let named = || is_odd_name(item).then(|| Slot::named(item));
            let mut slot = Side::Operands
                .slot(item, 0)
                .or_else(named)
                .unwrap_or_else(|| {
                    obstacle.get_or_insert(format!("`{item}` is no operand"));
                    Slot::shaped(item, Shape::Unstated)
                });
            // In `int int ...` the dots repeat the type before them.
            if let Some(last) = slots.last().filter(|_| slot.is_ellipsis()) {
                slot.shape = last.clone().into_type();
            }
            slots.push(slot);
        }
        (slots, obstacle)
    }

    pub fn results(text: &str, operands: &[Slot]) -> Vec<Slot> {
        let read = |item| {
            let named = Side::Results(operands).slot(item, 0);
            named.unwrap_or_else(|| result(item, operands))
        };
        items(text).into_iter().map(read).collect()
    }

    /// Reads an item that is made of names and types. `None` leaves it to be a formula.
    pub fn slot(self, text: &str, nesting: usize) -> Option<Slot> {
        let text = text.trim();
        let inner = |text: &str| self.slot(text, nesting + 1);
        let slot = if nesting > MAX_NESTING {
            return None;
        } else if ELLIPSES.contains(&text) {
            Slot::any_number()
        } else if let Some((name, typed)) = split(text, ":").filter(|(it, _)| is_word(it.trim())) {
            let is_function = typed.contains("->") || typed.contains("--") || typed.contains('→');
            let typed = match is_function {
                true => Slot::shaped(typed, Shape::Function),
                false => Side::Operands.slot(typed, nesting + 1)?,
            };
            Slot {
                name: Slot::named(name.trim()).name,
                shape: typed.clone().into_type(),
                ..typed
            }
        } else if let Some((left, right)) = split(text, "|").or_else(|| split(text, " or ")) {
            self.choice(left, right, nesting)?
        } else if let Some(types) = either_type(text) {
            Slot::shaped(text, types)
        } else if let Some(many) = repeated(text) {
            let slot = inner(many).filter(|it| it.count == Count::One)?;
            let count = Count::Any;
            Slot { count, ..slot }
        } else if let Some(single) = text.strip_suffix('\'').filter(|it| !it.starts_with('\'')) {
            let slot = inner(single).or_else(|| number(single))?;
            let vectorised = true;
            Slot { vectorised, ..slot }
        } else if is_word(text.strip_prefix('\'').unwrap_or(text)) {
            Slot::named(text)
        } else if text.strip_suffix("._").is_some_and(is_word) {
            Slot::default()
        } else if let Some(target) = text.strip_prefix('>') {
            Slot::shaped(text, Shape::Converted(inner(target)?.into_type().into()))
        } else if let Some((container, content)) = generic(text).or_else(|| split(text, " of ")) {
            let content = vec![Side::Operands.slot(content, nesting + 1)?];
            let container = inner(container)?.into_type().into();
            Slot::shaped(text, Shape::Holding(container, content))
        } else if let Some(group) = enclosed(text, '(', ')').or(enclosed(text, '{', '}')) {
            self.group(group.trim(), nesting)?
        } else {
            self.container(text, nesting)?
        };
        let text = text.to_owned();
        Some(Slot { text, ..slot })
    }

    fn choice(self, left: &str, right: &str, nesting: usize) -> Option<Slot> {
        let mut choices = Vec::new();
        for text in [left, right] {
            let slot = self.slot(text, nesting + 1).or_else(|| number(text))?;
            match slot.shape {
                Shape::OneOf(more) if !slot.vectorised => choices.extend(more),
                _ => choices.push(slot),
            }
        }
        // Of two integers, `a | b` is their bitwise or.
        if let Side::Results(operands) = self
            && choices.iter().any(|choice| {
                let mut named = operands.iter().filter(|it| it.name == choice.name);
                choice.name.is_some() && named.any(|it| matches!(it.shape, Shape::Type(_)))
            })
        {
            return None;
        }
        Some(Slot::shaped("", Shape::OneOf(choices)))
    }

    /// What stands in brackets: `(a NUM)`, `(a @ n)`, or any single item.
    fn group(self, text: &str, nesting: usize) -> Option<Slot> {
        let inner = |text: &str| self.slot(text, nesting + 1);
        if let Some((name, depth)) = split(text, " @ ") {
            let depth = Some(depth.trim().to_owned());
            return Some(Slot {
                depth,
                ..inner(name)?
            });
        }
        match items(text)[..] {
            [_] => inner(text),
            [name, ..] if split(name, ":").is_some() => inner(text),
            [name, typed] => {
                let (named, shape) = (inner(name)?, inner(typed)?.into_type());
                Some(match (named.count, self) {
                    // `(a* >ARR)` is many operands, and `(a* ARR)` one result that holds them.
                    (Count::Any, Side::Operands) => named,
                    (Count::Any, _) => {
                        Slot::shaped(text, Shape::Holding(shape.into(), vec![named]))
                    }
                    _ => Slot { shape, ..named },
                })
            }
            _ => None,
        }
    }

    /// `ARR[NUM*]`, an operand `a[_*]`, or `[…]`.
    fn container(self, text: &str, nesting: usize) -> Option<Slot> {
        let open = text.strip_suffix(']').and(outermost_opener(text))?;
        let (head, content) = (&text[..open], &text[open + 1..text.len() - 1]);
        let inner = |text: &str| self.slot(text, nesting + 1);
        let list = || Box::new(Shape::Type("list".to_owned()));
        let is_lower_case = head.starts_with(char::is_lowercase);
        let elements = || {
            let element = |it| inner(it).or_else(|| number(it)).unwrap_or_default();
            items(content).into_iter().map(element).collect()
        };
        Some(match self {
            _ if head.is_empty() && ELLIPSES.contains(&content.trim()) => {
                Slot::shaped(text, *list())
            }
            _ if content.is_empty() && is_item_type(head) => {
                Slot::shaped(text, Shape::Holding(list(), vec![inner(head)?]))
            }
            _ if head.is_empty() && content.contains(": ") && items(content).len() == 1 => {
                inner(content)?
            }
            Side::Operands if head.is_empty() => {
                let many = inner(content).filter(|it| it.count == Count::Any);
                many.unwrap_or_else(|| Slot::shaped(text, *list()))
            }
            Side::Operands if is_lower_case && head.len() == 1 => Slot {
                shape: Shape::Holding(list(), elements()),
                ..Slot::named(head)
            },
            Side::Results(operands)
                if head.is_empty()
                    || is_lower_case && head.len() == 1
                    || Slot::named(head).is_among(operands) =>
            {
                return None;
            }
            _ => {
                let shape = Shape::Holding(inner(head)?.into_type().into(), elements());
                Slot::shaped(text, shape)
            }
        })
    }
}

/// The container and the items of `list<int>`.
fn generic(text: &str) -> Option<(&str, &str)> {
    let parts = text.strip_suffix('>')?.split_once('<');
    parts.filter(|(container, _)| is_type_word(container))
}

/// Whether `head[]` is a list of such items, as `int[]` is, and not an empty container, as `ARR[]` is.
fn is_item_type(head: &str) -> bool {
    let is_container = |it| matches!(it, UsualType::List | UsualType::Matrix | UsualType::Map);
    usual_type(head.trim_end_matches("[]")).is_some_and(|it| !is_container(it))
}

/// The operands of `num a, str/lst b`: a type and a letter each, with commas between them.
/// With `any_names`, a name may be a word.
pub(super) fn typed_names(text: &str, any_names: bool) -> Option<Vec<Slot>> {
    let operand = |item: &str| {
        let (typed, name) = item.trim().split_once(' ')?;
        let letter = name.trim_end_matches(|it: char| it.is_ascii_digit());
        let is_typed = typed.len() > 2
            && (letter.len() == 1 || any_names && (text.contains(',') || !is_type_word(name)))
            && is_word(name);
        let shape = Side::Operands
            .slot(typed, 0)
            .filter(|it| is_typed && it.count == Count::One);
        Some(Slot {
            name: Some(name.to_owned()),
            ..Slot::shaped(item.trim(), shape?.into_type())
        })
    };
    text.split(',').map(operand).collect()
}

/// The type `int/float`. Of other words, that is a quotient.
fn either_type(text: &str) -> Option<Shape> {
    let words = || text.split('/').filter(|it| *it != "error");
    let typed = |word| Slot::shaped(word, Shape::Type(str::to_owned(word)));
    (text.contains('/') && words().next().is_some() && words().all(is_type_word))
        .then(|| Shape::OneOf(words().map(typed).collect()))
}

/// A result that is no name or type: a formula, or pseudo-code for something that happens.
fn result(text: &str, operands: &[Slot]) -> Slot {
    let spread = ELLIPSES.iter().find_map(|dots| text.strip_prefix(dots));
    let expr = Expr::parse(spread.unwrap_or(text));
    let root = text
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .next();
    let root = Slot::named(root.unwrap_or_default());
    let is_operand = root.is_among(operands) || root.text.len() == 1;
    let follows = |symbol| text[root.text.len()..].starts_with(symbol);
    let unreadable = |reason: &str| Expr::Unreadable(reason.to_owned());
    let (count, expr) = if spread.is_some() {
        (Count::Any, expr)
    } else if matches!(root.text.as_str(), "output" | "print") && follows('(') {
        (Count::Zero, expr)
    } else if !is_operand && follows('[') && split(text, " = ").is_some() {
        (Count::Zero, unreadable("it is an assignment"))
    } else if is_operand && follows('(') {
        (Count::Any, unreadable("it runs an operand"))
    } else if is_word(&root.text) && !is_operand && follows('.') && text.ends_with(')') {
        // A method call on anything but an operand's type is taken to act on the interpreter, and
        // may leave any number of values.
        let names_type = |it: &Slot| matches!(&it.shape, Shape::Type(word) if *word == root.text);
        let count = if operands.iter().any(names_type) {
            Count::One
        } else {
            Count::Any
        };
        (count, expr)
    } else {
        (Count::One, expr)
    };
    Slot {
        count,
        ..Slot::shaped(text, Shape::Formula(expr))
    }
}

/// The items of a side, split at commas, and at spaces that are not next to an infix operator.
fn items(text: &str) -> Vec<&str> {
    items_joined_by(text, is_connective)
}

fn items_joined_by(text: &str, joins: fn(&str) -> bool) -> Vec<&str> {
    let breaks = outermost(text).filter(|(_, it)| it.is_whitespace() || *it == ',');
    let mut items: Vec<std::ops::Range<usize>> = Vec::new();
    let (mut start, mut bridged, mut after_comma) = (0, false, true);
    for (end, separator) in breaks.chain([(text.len(), ',')]) {
        let word = &text[start..end];
        if !word.is_empty() {
            let is_last = separator == ',' || text[end..].trim().is_empty();
            let is_infix = !after_comma && !is_last && joins(word);
            match items.last_mut() {
                Some(last) if bridged || is_infix => last.end = end,
                _ => items.push(start..end),
            }
            bridged = is_infix || word.ends_with(':') || matches!(word, "not" | "the");
            after_comma = false;
        }
        if separator == ',' {
            (bridged, after_comma) = (false, true);
        }
        start = end + separator.len_utf8();
    }
    items.into_iter().map(|range| &text[range]).collect()
}

fn is_choice(word: &str) -> bool {
    matches!(word, "|" | "or" | ":")
}

fn is_connective(word: &str) -> bool {
    let is_operator = |it| "+-*/%^&|<>=!?:@×·÷−≤≥≠".contains(it);
    word.chars().all(is_operator) || CONNECTIVES.contains(&word)
}

/// After a name or a bracket, `'` marks vectorising and opens no string. Nor does it in `'a 'b`.
const SIGNATURE: Scanner = Scanner {
    opens_string: |text, at| {
        let is_mark =
            || text[..at].ends_with(|it: char| it.is_alphanumeric() || ")]_".contains(it));
        let is_variable = || {
            let (inside, _) = text[at + 1..].split_once('\'').unwrap_or_default();
            inside.starts_with(char::is_alphabetic) && inside.ends_with([' ', '(', '['])
        };
        text[at..].starts_with('"') || text[at..].starts_with('\'') && !is_mark() && !is_variable()
    },
    ..CODE
};

/// The characters outside all brackets and strings, with their offsets.
pub(super) fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    SIGNATURE.outermost(text)
}

fn outermost_opener(text: &str) -> Option<usize> {
    let openers = SIGNATURE
        .unquoted(text)
        .filter(|it| it.depth == 0 && it.character == '[');
    openers.last().map(|it| it.at)
}

/// The two sides of the first `separator` outside brackets.
pub(super) fn split<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let (at, _) = outermost(text).find(|(at, _)| text[*at..].starts_with(separator))?;
    Some((&text[..at], &text[at + separator.len()..]))
}

pub(super) fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    let is_one_group = SIGNATURE.group_end(text) == Some(text.len());
    text.strip_prefix(open)?
        .strip_suffix(close)
        .filter(|_| is_one_group)
}

/// The item in `a*`, `...a` or `a...`.
fn repeated(text: &str) -> Option<&str> {
    let dotted = |dots| text.strip_prefix(dots).or(text.strip_suffix(dots));
    text.strip_suffix('*')
        .or_else(|| ELLIPSES.into_iter().find_map(dotted))
}

fn number(text: &str) -> Option<Slot> {
    let text = text.trim();
    text.parse()
        .ok()
        .map(|int| Slot::shaped(text, Shape::Formula(Expr::Int(int))))
}

pub(super) fn is_word(text: &str) -> bool {
    let is_letter = |it: char| it.is_alphabetic() || it == '_';
    text.starts_with(is_letter) && text.chars().all(|it| is_letter(it) || it.is_ascii_digit())
}

/// Stack comments have names such as `c-addr`, `+n` and `?`.
fn is_odd_name(text: &str) -> bool {
    !text.contains(|it: char| it.is_whitespace() || "\"/|()[]{}<>".contains(it))
        && !text.starts_with('\'')
        && text.parse::<f64>().is_err()
}
