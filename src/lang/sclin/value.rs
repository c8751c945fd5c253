//! The values of sclin.

use std::ops::{Deref, Range};
use std::rc::Rc;

use super::compiler::Function;
use super::error::Error;
use super::map::Map;
use super::number::Num;
use super::parser::Command;
use super::seq::Seq;
use super::task::Task;
use crate::runtime::{Int, Nested};

/// A word-sized tag keeps every payload aligned, so that a move is two plain copies.
#[derive(Clone, Default)]
#[repr(u64)]
pub enum Value {
    #[default]
    Un,
    Bool(bool),
    /// A NUM that is an exact integer and fits a machine word.
    Int(i64),
    Dbl(f64),
    /// Any other NUM.
    Num(Rc<Num>),
    Str(Rc<Text>),
    Cmd(Rc<Command>),
    Arr(Rc<Array>),
    Seq(Seq),
    Map(Rc<Map>),
    Fn(Rc<Function>),
    Err(Rc<Error>),
    Try(Rc<Outcome>),
    Task(Rc<Task>),
    Fut(Rc<Outcome>),
}

pub type Array = Nested<Vec<Value>>;

impl Value {
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Un => "UN",
            Self::Bool(_) => "TF",
            Self::Int(_) | Self::Num(_) => "NUM",
            Self::Dbl(_) => "DBL",
            Self::Str(_) => "STR",
            Self::Cmd(_) => "CMD",
            Self::Arr(_) => "ARR",
            Self::Seq(_) => "SEQ",
            Self::Map(_) => "MAP",
            Self::Fn(_) => "FN",
            Self::Err(_) => "ERR",
            Self::Try(_) => "TRY",
            Self::Task(_) => "TASK",
            Self::Fut(_) => "FUT",
        }
    }

    pub fn pair(first: Self, second: Self) -> Self {
        vec![first, second].into()
    }

    /// Whether vectorised commands descend into it. Every other value is an atom.
    #[inline]
    pub fn is_iterable(&self) -> bool {
        matches!(self, Self::Arr(_) | Self::Seq(_) | Self::Map(_))
    }

    /// Whether it holds items at numbered positions.
    pub fn is_sequential(&self) -> bool {
        matches!(
            self,
            Self::Arr(_) | Self::Seq(_) | Self::Str(_) | Self::Fn(_)
        )
    }

    pub fn is_seq(&self) -> bool {
        matches!(self, Self::Seq(_))
    }

    pub fn is_map(&self) -> bool {
        matches!(self, Self::Map(_))
    }

    /// The NUM that it is, without conversion.
    pub fn as_num(&self) -> Option<Num> {
        match self {
            Self::Int(small) => Some(Num::Int(Int::Small(*small))),
            Self::Num(num) => Some(Num::clone(num)),
            _ => None,
        }
    }

    /// The double nearest to a NUM or DBL.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Int(small) => Some(*small as f64),
            Self::Num(num) => Some(num.to_f64()),
            Self::Dbl(float) => Some(*float),
            _ => None,
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Int::from(count).into()
    }
}

impl From<Int> for Value {
    #[inline]
    fn from(int: Int) -> Self {
        Num::Int(int).into()
    }
}

impl From<Num> for Value {
    #[inline]
    fn from(num: Num) -> Self {
        match num {
            Num::Int(Int::Small(small)) => Self::Int(small),
            other => Self::Num(Rc::new(other)),
        }
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Self::Str(Rc::new(text))
    }
}

impl From<String> for Value {
    fn from(string: String) -> Self {
        Text::from(string).into()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        thread_local! {
            /// Strings are often split into characters, so the ASCII ones are shared.
            static ASCII: Vec<Rc<Text>> = ('\0'..='\x7f')
                .map(|character| Rc::new(String::from(character).into()))
                .collect();
        }
        let shared = ASCII.with(|ascii| ascii.get(character as usize).cloned());
        shared.map_or_else(|| String::from(character).into(), Self::Str)
    }
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Self {
        Self::Arr(Rc::new(Nested::new(items)))
    }
}

impl From<Map> for Value {
    fn from(map: Map) -> Self {
        Self::Map(Rc::new(map))
    }
}

impl From<Seq> for Value {
    fn from(seq: Seq) -> Self {
        Self::Seq(seq)
    }
}

/// A string that knows its length in characters, so that ASCII is indexed in constant time.
#[derive(Clone, Default)]
pub struct Text {
    string: String,
    count: usize,
}

impl Text {
    /// The number of characters.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn is_ascii(&self) -> bool {
        self.count == self.string.len()
    }

    pub fn append(&mut self, other: &Self) {
        self.string.push_str(other);
        self.count += other.count;
    }

    /// The characters at these positions, which must lie within the text.
    pub fn slice(&self, positions: Range<usize>) -> &str {
        if self.is_ascii() {
            return &self.string[positions];
        }
        let offset = |text: &str, position| {
            let found = text.char_indices().nth(position);
            found.map_or(text.len(), |(offset, _)| offset)
        };
        let rest = &self.string[offset(self, positions.start)..];
        &rest[..offset(rest, positions.len())]
    }
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        let count = string.chars().count();
        Self { string, count }
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.string
    }
}

/// What a TRY or FUT holds: a value, or the ERR that came instead.
pub struct Outcome {
    pub succeeded: bool,
    pub content: Nested<Value>,
}

impl Outcome {
    pub fn success(value: Value) -> Rc<Self> {
        Rc::new(Self {
            succeeded: true,
            content: Nested::new(value),
        })
    }

    pub fn failure(error: Rc<Error>) -> Rc<Self> {
        Rc::new(Self {
            succeeded: false,
            content: Nested::new(Value::Err(error)),
        })
    }
}
