//! Evaluates formulas, apart from any interpreter.

mod arithmetic;
mod number;
mod sequences;
#[cfg(test)]
mod tests;

use std::f64::consts;
use std::ops::RangeInclusive;

pub use number::Number;
pub use sequences::text_of;

use crate::interpreter::{Conventions, Division, Value};
use crate::spec::claim::Expr;

/// Larger integers wrap or lose digits in many languages. That should not refute a formula, so it
/// has no value for them.
const EXACT_INTEGERS: u128 = 1 << 53;

/// One interpretation of the symbols whose meaning varies between documents, such as `/` and `^`.
#[derive(Clone, Copy, Debug)]
pub struct Semantics {
    pub division: Division,
    pub strings_are_lists: bool,
    /// `/` does not round here, whatever the language's own division does.
    pub exact_quotients: bool,
    pub caret_is_power: bool,
    /// A backslash in a string is only a backslash.
    pub raw_strings: bool,
    /// `and` and `or` give one of their operands, and not a truth value.
    pub logic_gives_operand: bool,
    /// The formula is about single values, and a list stands for each of its items in turn.
    pub vectorises: bool,
}

impl Semantics {
    pub fn of(conventions: &Conventions) -> Self {
        Self {
            division: conventions.division,
            strings_are_lists: conventions.strings_are_lists,
            exact_quotients: false,
            caret_is_power: false,
            raw_strings: false,
            logic_gives_operand: false,
            vectorises: false,
        }
    }

    /// `self`, and then each other `Semantics` under which `exprs` mean something else.
    pub fn variants<'a>(self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Self> {
        let parts: Vec<&Expr> = exprs.into_iter().flat_map(Expr::walk).collect();
        let mut variants = vec![self];
        let mut fork = |applies: fn(&&Expr) -> bool, change: fn(&mut Self)| {
            if parts.iter().any(applies) {
                let known = variants.len();
                variants.extend_from_within(..);
                variants[known..].iter_mut().for_each(change);
            }
        };
        fork(
            |it| it.arguments_of("/").is_some(),
            |it| it.exact_quotients = true,
        );
        fork(
            |it| matches!(it, Expr::Caret(_)),
            |it| it.caret_is_power = true,
        );
        fork(
            |it| matches!(it, Expr::Str(text) if text.contains('\\')),
            |it| it.raw_strings = true,
        );
        fork(
            |it| it.arguments_of("and").or(it.arguments_of("or")).is_some(),
            |it| it.logic_gives_operand = true,
        );
        variants
    }

    /// `value` as the language holds it.
    pub fn native(self, value: Value) -> Value {
        match value {
            _ if !self.strings_are_lists => value,
            Value::Str(text) => Value::List(code_points(&text).collect()),
            Value::List(items) => {
                Value::List(items.into_iter().map(|it| self.native(it)).collect())
            }
            _ => value,
        }
    }
}

pub fn code_points(text: &str) -> impl Iterator<Item = Value> {
    text.chars().map(|it| Value::Int(u32::from(it).into()))
}

/// A formula whose names are resolved.
pub struct Formula {
    term: Term,
    semantics: Semantics,
}

enum Term {
    Constant(Value),
    Operand(usize),
    Apply(Body, Vec<Term>),
    /// The condition, and the two branches.
    If(Box<[Term; 3]>),
}

/// A function's names separated by spaces, how many arguments it takes, and its implementation.
type Function = (&'static str, RangeInclusive<usize>, Body);
type Body = fn(&CallArguments) -> Option<Value>;

impl Formula {
    /// `operand` gives the position of the operand that a name stands for. An error says why the
    /// formula cannot be evaluated.
    pub fn compile(
        expr: &Expr,
        semantics: Semantics,
        operand: &dyn Fn(&str) -> Option<usize>,
    ) -> Result<Self, String> {
        let term = Term::of(expr, semantics, operand)?;
        Ok(Self { term, semantics })
    }

    /// `None` if these operands are outside its domain.
    pub fn evaluate(&self, operands: &[Value]) -> Option<Value> {
        let lengths = operands.iter().filter_map(|it| match it {
            Value::List(items) if self.semantics.vectorises => Some(items.len()),
            _ => None,
        });
        let Some(length) = lengths.clone().next() else {
            return self.term.evaluate(operands, self.semantics);
        };
        // Languages differ on lists that are empty, nested or of unequal length.
        (length > 0 && lengths.into_iter().all(|it| it == length)).then_some(())?;
        let at = |index: usize| {
            let item = |operand: &Value| match operand {
                Value::List(items) => {
                    Some(items[index].clone()).filter(|it| !matches!(it, Value::List(_)))
                }
                single => Some(single.clone()),
            };
            self.term.evaluate(
                &operands.iter().map(item).collect::<Option<Vec<_>>>()?,
                self.semantics,
            )
        };
        (0..length).map(at).collect::<Option<_>>().map(Value::List)
    }
}

impl Term {
    fn of(
        expr: &Expr,
        semantics: Semantics,
        operand: &dyn Fn(&str) -> Option<usize>,
    ) -> Result<Self, String> {
        let compile = |expr| Self::of(expr, semantics, operand);
        Ok(match expr {
            Expr::Int(int) => Self::Constant(Value::Int(*int)),
            Expr::Float(float) => Self::Constant(Value::Float(*float)),
            Expr::Str(text) if semantics.raw_strings => Self::Constant(Value::Str(text.clone())),
            Expr::Str(text) => Self::Constant(Value::Str(unescaped(text))),
            Expr::Name(name) => (operand(name).map(Self::Operand))
                .or_else(|| constant(name).map(Self::Constant))
                .ok_or_else(|| format!("`{name}` is no operand or constant"))?,
            Expr::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("if", [a, b, c]) => Self::If(Box::new([compile(a)?, compile(b)?, compile(c)?])),
                _ => {
                    let terms = arguments.iter().map(compile).collect::<Result<_, _>>()?;
                    Self::Apply(function(name, arguments.len())?, terms)
                }
            },
            Expr::Caret(readings) => compile(&readings[usize::from(semantics.caret_is_power)])?,
            Expr::Unreadable(reason) => return Err(reason.clone()),
        })
    }

    fn evaluate(&self, operands: &[Value], semantics: Semantics) -> Option<Value> {
        let evaluate = |term: &Self| term.evaluate(operands, semantics);
        let value = match self {
            Self::Constant(value) => value.clone(),
            Self::Operand(index) => operands[*index].clone(),
            Self::Apply(body, terms) => {
                let values = terms.iter().map(evaluate).collect::<Option<_>>()?;
                body(&CallArguments { values, semantics })?
            }
            Self::If(terms) => {
                let [condition, then, otherwise] = &**terms;
                evaluate(if is_true(&evaluate(condition)?)? {
                    then
                } else {
                    otherwise
                })?
            }
        };
        let is_huge = matches!(value, Value::Int(int) if int.unsigned_abs() > EXACT_INTEGERS);
        (operands.is_empty() || !is_huge).then(|| semantics.native(value))
    }
}

fn function(name: &str, arity: usize) -> Result<Body, String> {
    let is_called = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(name));
    let functions = arithmetic::FUNCTIONS.iter().chain(sequences::FUNCTIONS);
    let mut called = functions.filter(|(names, ..)| is_called(names)).peekable();
    if called.peek().is_none() {
        return Err(format!("formulas have no function `{name}`"));
    }
    let found = called.find(|(_, arities, _)| arities.contains(&arity));
    let found = found.map(|(.., body)| *body);
    found.ok_or_else(|| format!("`{name}` takes another number of arguments"))
}

pub fn constant(name: &str) -> Option<Value> {
    Some(match name.to_lowercase().as_str() {
        "pi" | "π" => Value::Float(consts::PI),
        "tau" | "τ" => Value::Float(consts::TAU),
        "e" => Value::Float(consts::E),
        "phi" | "φ" => Value::Float(1.25_f64.sqrt() + 0.5),
        "inf" | "infinity" | "∞" => Value::Float(f64::INFINITY),
        "nan" => Value::Float(f64::NAN),
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        "nil" | "null" => Value::Nil,
        "newline" => Value::Str("\n".to_owned()),
        _ => return None,
    })
}

fn unescaped(text: &str) -> String {
    let mut decoded = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some('n') => decoded.push('\n'),
            Some('t') => decoded.push('\t'),
            Some('r') => decoded.push('\r'),
            Some(quoted @ ('\\' | '"' | '\'')) => decoded.push(quoted),
            other => decoded.extend([character].into_iter().chain(other)),
        }
    }
    decoded
}

/// Languages agree on the truth of numbers, and not on that of strings or lists.
fn is_true(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        _ => Number::of(value).map(|number| number.float() != 0.0),
    }
}

/// What a function is called with. Each accessor gives `None` for a value of another type.
struct CallArguments {
    values: Vec<Value>,
    semantics: Semantics,
}

impl CallArguments {
    fn number(&self, index: usize) -> Option<Number> {
        match &self.values[index] {
            Value::Bool(truth) => Some(Number::Int((*truth).into())),
            value => Number::of(value),
        }
    }

    fn int(&self, index: usize) -> Option<i128> {
        match self.number(index)? {
            Number::Int(int) => Some(int),
            _ => None,
        }
    }

    /// An integer that is not negative, and small enough to loop over.
    fn count(&self, index: usize) -> Option<usize> {
        let count = usize::try_from(self.int(index)?).ok();
        count.filter(|count| *count <= sequences::MAX_LENGTH)
    }

    fn text(&self, index: usize) -> Option<String> {
        sequences::text_of(&self.values[index], self.semantics)
    }

    /// The elements of a list, or the characters of a string.
    fn items(&self, index: usize) -> Option<Vec<Value>> {
        match &self.values[index] {
            Value::List(items) => Some(items.clone()),
            Value::Str(text) => Some(text.chars().map(|it| Value::Str(it.into())).collect()),
            _ => None,
        }
    }

    /// `items` as a sequence of the same type as the argument at `index`.
    fn like(&self, index: usize, items: impl IntoIterator<Item = Value>) -> Option<Value> {
        let items = items.into_iter();
        Some(match self.values[index] {
            Value::Str(_) => {
                let texts = items.map(|item| sequences::text_of(&item, self.semantics));
                Value::Str(texts.collect::<Option<_>>()?)
            }
            _ => Value::List(items.collect()),
        })
    }
}
