//! Evaluates formulas, apart from any interpreter.

mod arguments;
mod arithmetic;
mod integers;
mod number;
mod reshaping;
mod semantics;
mod sequences;
mod stability;
mod strings;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::f64::consts;
use std::ops::RangeInclusive;

pub use arithmetic::order;
pub use number::{Number, integer, integer_of, is_close};
pub use semantics::{Domain, IntRange, Semantics, code_points};
pub use strings::text_of;

use crate::interpreter::Value;
use crate::spec::claim::Expr;
use arguments::CallArguments;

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
    /// The second counts where the first has no value.
    Either(Box<[Term; 2]>),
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

    /// `None` if these operands are outside its domain, or the language cannot hold the result.
    pub fn evaluate(&self, operands: &[Value]) -> Option<Value> {
        let has_floats = Cell::new(false);
        let result = self.for_each_item(operands, &has_floats)?;
        let again = |moved: &[Value]| self.for_each_item(moved, &has_floats);
        let is_sound = || {
            self.semantics.integers.holds(&result)
                && (!has_floats.get() || stability::is_stable(operands, &result, again))
        };
        // A constant is what the document says, whatever else the language can hold.
        (operands.is_empty() || is_sound()).then_some(result)
    }

    fn for_each_item(&self, operands: &[Value], has_floats: &Cell<bool>) -> Option<Value> {
        let lengths = operands.iter().filter_map(|it| match it {
            Value::List(items) if self.semantics.vectorises => Some(items.len()),
            _ => None,
        });
        let Some(length) = lengths.clone().next() else {
            return self.term.evaluate(operands, self.semantics, has_floats);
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
                has_floats,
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
            Expr::Operand(at) => Self::Operand(*at),
            Expr::Name(name) => (operand(name).map(Self::Operand))
                .or_else(|| constant(name).map(Self::Constant))
                .ok_or_else(|| format!("`{name}` is no operand or constant"))?,
            Expr::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("if", [a, b, c]) => Self::If(Box::new([compile(a)?, compile(b)?, compile(c)?])),
                // Through floats, the root of a long integer would lose its last digits.
                ("floor" | "int" | "trunc", [root])
                    if let Some([square]) = root.arguments_of("sqrt") =>
                {
                    Self::Apply(function("isqrt", 1)?, vec![compile(square)?])
                }
                // And the logarithm of one just beside a power would be that of the power.
                ("floor" | "int" | "trunc" | "ceil" | "ceiling", [logarithm])
                    if let Some((of, base)) = logarithm_of(logarithm) =>
                {
                    let body = match name.starts_with("ceil") {
                        true => integers::logarithm_rounded_up,
                        false => integers::logarithm_rounded_down,
                    };
                    let exact = Self::Apply(body, vec![compile(of)?, base]);
                    let rounded = Self::Apply(function(name, 1)?, vec![compile(logarithm)?]);
                    Self::Either(Box::new([exact, rounded]))
                }
                _ => {
                    let terms = arguments.iter().map(compile).collect::<Result<_, _>>()?;
                    Self::Apply(function(name, arguments.len())?, terms)
                }
            },
            Expr::Caret(readings) => compile(&readings[usize::from(semantics.caret_is_power)])?,
            Expr::Unreadable(reason) => return Err(reason.clone()),
        })
    }

    fn evaluate(
        &self,
        operands: &[Value],
        semantics: Semantics,
        has_floats: &Cell<bool>,
    ) -> Option<Value> {
        let evaluate = |term: &Self| term.evaluate(operands, semantics, has_floats);
        let value = match self {
            Self::Constant(value) => value.clone(),
            Self::Operand(index) => operands[*index].clone(),
            Self::Apply(body, terms) => {
                let values = terms.iter().map(evaluate).collect::<Option<_>>()?;
                body(&CallArguments { values, semantics })?
            }
            Self::Either(terms) => terms.iter().find_map(evaluate)?,
            Self::If(terms) => {
                let [condition, then, otherwise] = &**terms;
                evaluate(if is_true(&evaluate(condition)?)? {
                    then
                } else {
                    otherwise
                })?
            }
        };
        has_floats.set(has_floats.get() || has_float(&value));
        let fits = match &value {
            _ if operands.is_empty() || !matches!(self, Self::Apply(..)) => true,
            Value::Float(float) => float.is_finite(),
            value => !semantics.steps_are_bounded || semantics.integers.holds(value),
        };
        fits.then(|| semantics.native(value))
    }
}

/// The argument and base of `log2(…)` or `log10(…)`.
fn logarithm_of(expr: &Expr) -> Option<(&Expr, Term)> {
    let of_base = |(name, base)| match expr.arguments_of(name)? {
        [argument] => Some((argument, Term::Constant(Value::Int(base)))),
        _ => None,
    };
    [("log2", 2), ("log10", 10)].into_iter().find_map(of_base)
}

fn function(name: &str, arity: usize) -> Result<Body, String> {
    let is_called = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(name));
    let tables = [
        arithmetic::FUNCTIONS,
        integers::FUNCTIONS,
        sequences::FUNCTIONS,
        reshaping::FUNCTIONS,
        strings::FUNCTIONS,
    ];
    let functions = tables.into_iter().flatten();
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
pub fn is_true(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        _ => Number::of(value).map(|number| number.float() != 0.0),
    }
}

pub fn has_float(value: &Value) -> bool {
    match value {
        Value::Float(_) => true,
        Value::List(items) => items.iter().any(has_float),
        Value::Tagged(_, content) => has_float(content),
        _ => false,
    }
}
