//! A language with one builtin, `f`, which each test supplies.

use std::sync::Arc;

use num_bigint::BigInt;

use super::super::formula::{integer, integer_of};
use super::super::written;
use super::job;
use crate::check::{Job, Outcome, Status, Target};
use crate::interpreter::{Answer, Conventions, Failure, Interpreter, Session, Settings, Value};

/// Changes the stack. `None` is an error.
pub type Body = Arc<dyn Fn(&mut Vec<Value>, u64) -> Option<()> + Send + Sync>;

#[derive(Clone, Default)]
pub struct Toy {
    pub words: Vec<(&'static str, Body)>,
    /// Integers wrap at this width.
    pub bits: Option<u32>,
    pub conventions: Conventions,
}

pub fn wrapped(int: BigInt, bits: u32) -> BigInt {
    let half = BigInt::from(1) << (bits - 1);
    ((int + &half) & (&half * 2 - 1)) - half
}

pub fn on_values<const N: usize>(
    body: impl Fn([Value; N]) -> Option<Value> + Send + Sync + 'static,
) -> Toy {
    Toy::of(move |stack, _| {
        let operands = stack.split_off(stack.len().checked_sub(N)?);
        body(operands.try_into().ok()?).map(|it| stack.push(it))
    })
}

pub fn on_ints<const N: usize>(
    body: impl Fn([BigInt; N]) -> Option<BigInt> + Send + Sync + 'static,
) -> Toy {
    on_values::<N>(move |values| {
        let ints: Vec<BigInt> = values.iter().map(integer_of).collect::<Option<_>>()?;
        body(ints.try_into().ok()?).map(integer)
    })
}

pub fn on_text(body: impl Fn(&str) -> Value + Send + Sync + 'static) -> Toy {
    on_values(move |[value]| match value {
        Value::Str(text) => Some(body(&text)),
        _ => None,
    })
}

pub fn on_list(body: impl Fn(Vec<Value>) -> Option<Value> + Send + Sync + 'static) -> Toy {
    on_values(move |[value]| match value {
        Value::List(items) => body(items),
        _ => None,
    })
}

impl Toy {
    /// `body` gets the stack and the seed.
    pub fn of(body: impl Fn(&mut Vec<Value>, u64) -> Option<()> + Send + Sync + 'static) -> Self {
        Self {
            words: vec![("f", Arc::new(body))],
            ..Self::default()
        }
    }

    /// With the `f` of `other` as `g`.
    pub fn with(mut self, other: Self) -> Self {
        self.words.push(("g", other.words[0].1.clone()));
        self
    }

    pub fn of_width(self, bits: u32) -> Self {
        Self {
            bits: Some(bits),
            ..self
        }
    }

    pub fn job(&self, body: &str) -> Job {
        let target = Target::new(Box::new(self.clone()), "toy");
        job(Arc::new(target), &format!("## `f`\n\n{body}\n"))
    }

    /// The worst outcome among the claims of an entry for `f`, and the last of those.
    pub fn check(&self, body: &str) -> Outcome {
        let rank = |it: &Outcome| {
            [Status::Pass, Status::Skip, Status::Warn]
                .iter()
                .position(|known| *known == it.status)
                .unwrap_or(3)
        };
        super::outcomes(&self.job(body))
            .into_iter()
            .max_by_key(rank)
            .unwrap()
    }

    #[track_caller]
    pub fn passes(&self, body: &str) {
        let outcome = self.check(body);
        assert_eq!(outcome.status, Status::Pass, "{outcome:#?}");
    }

    /// `program` is what the counterexample must have shrunk to.
    #[track_caller]
    pub fn is(&self, status: Status, body: &str, program: &str) -> Outcome {
        let outcome = self.check(body);
        assert_eq!(
            (outcome.status, &*outcome.code),
            (status, program),
            "{outcome:#?}"
        );
        outcome
    }
}

/// Words are set apart by spaces, so those in a value are written as this.
const SPACE: &str = "·";

impl Interpreter for Toy {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(Box::new(Running(self, settings.seed)))
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        let is_had = !matches!(
            value,
            Value::Nil | Value::Bool(_) | Value::Ratio(..) | Value::Map(_) | Value::Code(_)
        );
        is_had.then(|| written::show(value).replace(", ", ",").replace(' ', SPACE))
    }

    fn conventions(&self) -> Conventions {
        self.conventions.clone()
    }
}

struct Running<'a>(&'a Toy, u64);

impl Session for Running<'_> {
    fn run(&mut self, code: &str, _: &str) -> Answer {
        let mut stack: Vec<Value> = Vec::new();
        for word in code.split_whitespace() {
            let own = self.0.words.iter().find(|it| it.0 == word);
            let depth = stack.len();
            match word {
                _ if own.is_some_and(|it| it.1(&mut stack, self.1).is_some()) => {}
                "dup" if depth > 0 => stack.push(stack[depth - 1].clone()),
                "swap" if depth > 1 => stack.swap(depth - 1, depth - 2),
                _ if word.starts_with(char::is_alphabetic) => return Answer::raised("refused"),
                _ => stack.push(written::parse(&word.replace(SPACE, " "))),
            }
            if let Some((top, bits)) = stack.last_mut().zip(self.0.bits)
                && let Some(int) = integer_of(top)
            {
                *top = integer(wrapped(int, bits));
            }
        }
        Answer::left(stack.iter().map(written::show))
    }
}
