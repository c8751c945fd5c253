//! Foam's values: integers, strings and blocks.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

use super::dictionary::Slot;
use crate::interpreter;
use crate::runtime::list::{Element, List};
use crate::runtime::{Int, Meter, Position, Result, StackValue};

#[derive(Clone)]
pub enum Value {
    Number(Int),
    Str(Text),
    Block(Block),
}

/// Both a list and code.
pub type Block = List<Value>;

/// A string, which is a word when it is run.
#[derive(Clone)]
pub struct Text(Rc<Token>);

struct Token {
    text: String,
    /// Where the source has it, unless the program made it.
    position: Option<Position>,
    /// Its place in the dictionary, from the first time that it runs.
    slot: Cell<Slot>,
}

impl Text {
    pub fn new(text: String, position: Option<Position>) -> Self {
        Self(Rc::new(Token {
            text,
            position,
            slot: Cell::new(Slot::UNKNOWN),
        }))
    }

    /// A string made at run time. The caller must already have paid the meter for its characters.
    pub fn made(text: String, meter: &mut Meter) -> Result<Self> {
        meter.allocate::<Token>(1)?;
        Ok(Self::new(text, None))
    }

    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    #[inline]
    pub fn slot(&self) -> &Cell<Slot> {
        &self.0.slot
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0.text
    }
}

/// Whether this character ends a bare token.
pub fn is_delimiter(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '[' | ']' | '|')
}

pub fn needs_bars(string: &str) -> bool {
    string.is_empty() || string.bytes().any(|byte| is_delimiter(byte.into()))
}

/// Appends the token that reads as `string`.
pub fn write_token(string: &str, text: &mut String) {
    if !needs_bars(string) {
        return text.push_str(string);
    }
    text.reserve(string.len() + 2);
    text.push('|');
    let mut copied = 0;
    for at in memchr::memchr2_iter(b'|', b'\\', string.as_bytes()) {
        text.push_str(&string[copied..at]);
        text.push('\\');
        copied = at;
    }
    text.push_str(&string[copied..]);
    text.push('|');
}

impl Value {
    pub fn written(&self, meter: &mut Meter) -> Result<String> {
        // Most written forms fit, and growing to this size would take four allocations.
        let mut text = String::with_capacity(64);
        self.write(&mut text, meter)?;
        Ok(text)
    }
}

impl StackValue for Value {
    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        match self {
            Self::Number(number) => number.write(text, meter),
            Self::Str(string) => {
                // Each character may need a backslash.
                meter.grow::<u8>(text.len(), 2 * string.len())?;
                write_token(string, text);
                Ok(())
            }
            Self::Block(block) => block.write(text, meter),
        }
    }

    fn neutral(&self, meter: &mut Meter) -> Result<interpreter::Value> {
        match self {
            Self::Number(number) => {
                meter.charge(number.words())?;
                Ok(number.neutral())
            }
            Self::Str(string) => {
                meter.allocate::<u8>(string.len())?;
                Ok(interpreter::Value::Str(string.to_string()))
            }
            Self::Block(block) => block.neutral(meter),
        }
    }

    fn off_by_one(&self) -> Option<Self> {
        match self {
            Self::Number(number) => Some(Self::Number((number.to_big() + 1_u8).into())),
            _ => None,
        }
    }

    fn reversed(&self) -> Option<Self> {
        match self {
            Self::Number(_) => None,
            Self::Str(string) => Some(Text::new(string.chars().rev().collect(), None).into()),
            Self::Block(block) => Some(block.reversed().into()),
        }
    }
}

impl Element for Value {
    #[inline]
    fn into_list(self) -> Option<Block> {
        match self {
            Self::Block(block) => Some(block),
            _ => None,
        }
    }

    #[inline]
    fn equals(&self, other: &Self, meter: &mut Meter) -> Result<bool> {
        match (self, other) {
            (Self::Number(Int::Small(a)), Self::Number(Int::Small(b))) => Ok(a == b),
            (Self::Number(a), Self::Number(b)) => meter.charge(a.words() / 8).map(|()| a == b),
            (Self::Str(a), Self::Str(b)) => meter.charge(a.len() / 64).map(|()| **a == **b),
            (Self::Block(a), Self::Block(b)) => a.equals(b, meter),
            _ => Ok(false),
        }
    }
}

/// What a builtin leaves in the place of an operand that it takes.
impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::Number(Int::ZERO)
    }
}

impl<T: Into<Int>> From<T> for Value {
    #[inline]
    fn from(number: T) -> Self {
        Self::Number(number.into())
    }
}

impl From<Text> for Value {
    #[inline]
    fn from(string: Text) -> Self {
        Self::Str(string)
    }
}

impl From<Block> for Value {
    #[inline]
    fn from(block: Block) -> Self {
        Self::Block(block)
    }
}
