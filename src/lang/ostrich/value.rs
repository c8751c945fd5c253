//! Ostrich's values, and the two ways to show one.

use std::rc::Rc;

use super::block::Block;
use super::item::Item;
use super::number::{self, Number};
use crate::interpreter;
use crate::runtime::{Int, Meter, Result, StackValue, float};

#[derive(Clone, Debug)]
pub enum Value {
    Int(Int),
    Float(f64),
    /// A string of one character, which needs no allocation. `Str` may hold one as well.
    Char(char),
    Str(Rc<Vec<char>>),
    Block(Rc<Block>),
    Array(Rc<Array>),
}

#[derive(Debug)]
pub struct Array(pub Vec<Value>);

/// The ways to show a value.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// As the REPL shows it, with its delimiters.
    Written,
    /// As it is printed or joined.
    Text,
}

impl Value {
    pub fn string(text: &str, meter: &mut Meter) -> Result<Self> {
        let mut chars = char::reserve(text.chars().count(), meter)?;
        chars.extend(text.chars());
        Ok(char::wrap(chars))
    }

    pub fn array(items: Vec<Self>) -> Self {
        Self::Array(Rc::new(Array(items)))
    }

    /// A block made while the program runs.
    pub fn block(source: &[char], meter: &mut Meter) -> Result<Self> {
        meter.allocate::<char>(source.len())?;
        meter.allocate::<Block>(2)?;
        Ok(Self::Block(Rc::new(Block::computed(source))))
    }

    /// Moves the value out, and leaves a zero.
    #[inline]
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Int(Int::ZERO))
    }

    /// A clone, made without a jump table for the commonest kind of value.
    #[inline(always)]
    pub fn share(&self) -> Self {
        match self {
            Self::Int(Int::Small(small)) => Self::Int(Int::Small(*small)),
            _ => self.clone(),
        }
    }

    /// Drops the value, without a call if it owns nothing.
    #[inline]
    pub fn discard(self) {
        if matches!(self, Self::Int(Int::Small(_)) | Self::Char(_)) {
            std::mem::forget(self);
        }
    }

    #[inline]
    pub fn as_number(&self) -> Option<Number<'_>> {
        match self {
            Self::Int(int) => Some(Number::Int(int)),
            Self::Float(float) => Some(Number::Float(*float)),
            _ => None,
        }
    }

    /// The characters of a string, or of a block's source.
    #[inline]
    pub fn as_chars(&self) -> Option<&[char]> {
        match self {
            Self::Char(char) => Some(std::slice::from_ref(char)),
            Self::Str(chars) => Some(chars),
            Self::Block(block) => Some(block.source()),
            _ => None,
        }
    }

    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Int(_) | Self::Float(_) => "number",
            Self::Char(_) | Self::Str(_) => "string",
            Self::Block(_) => "block",
            Self::Array(_) => "array",
        }
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        match self {
            Self::Int(int) => !int.is_zero(),
            Self::Float(float) => *float != 0.0,
            Self::Char(_) => true,
            Self::Str(chars) => !chars.is_empty(),
            Self::Block(block) => !block.source().is_empty(),
            Self::Array(array) => !array.0.is_empty(),
        }
    }

    /// What printing the value shows.
    pub fn text(&self, meter: &mut Meter) -> Result<String> {
        let mut text = String::new();
        self.show(Form::Text, &mut text, meter)?;
        Ok(text)
    }

    fn show(&self, form: Form, text: &mut String, meter: &mut Meter) -> Result<()> {
        meter.step()?;
        let (open, close) = match (self, form) {
            (Self::Int(int), _) => return int.write(text, meter),
            (Self::Float(float), _) => {
                let digits = match form {
                    Form::Written => number::six_decimals(*float),
                    Form::Text => float::python_text(*float),
                };
                meter.grow::<char>(text.len() / size_of::<char>(), digits.len())?;
                text.push_str(&digits);
                return Ok(());
            }
            (_, Form::Text) => ("", ""),
            (Self::Char(_) | Self::Str(_), _) => ("`", "`"),
            (Self::Block(_), _) => ("{", "}"),
            (Self::Array(_), _) => ("[", "]"),
        };
        text.push_str(open);
        if let Self::Array(array) = self {
            meter.nested(|meter| show_items(&array.0, form, text, meter))?;
        } else if let Some(chars) = self.as_chars() {
            meter.grow::<char>(text.len() / size_of::<char>(), chars.len())?;
            text.extend(chars);
        }
        text.push_str(close);
        Ok(())
    }
}

fn show_items(items: &[Value], form: Form, text: &mut String, meter: &mut Meter) -> Result<()> {
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            text.push(' ');
        }
        item.show(form, text, meter)?;
    }
    Ok(())
}

impl StackValue for Value {
    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        self.show(Form::Written, text, meter)
    }

    fn neutral(&self, meter: &mut Meter) -> Result<interpreter::Value> {
        meter.allocate::<interpreter::Value>(1)?;
        Ok(match self {
            Self::Int(int) => {
                meter.charge(int.words() * int.words().isqrt())?;
                int.neutral()
            }
            Self::Float(float) => interpreter::Value::Float(*float),
            Self::Char(_) | Self::Str(_) => interpreter::Value::Str(self.text(meter)?),
            Self::Block(_) => interpreter::Value::Code(self.text(meter)?),
            Self::Array(array) => interpreter::Value::List(
                meter.nested(|meter| array.0.iter().map(|item| item.neutral(meter)).collect())?,
            ),
        })
    }

    fn off_by_one(&self) -> Option<Self> {
        match self {
            Self::Int(int) => Some(Self::Int((int.to_big() + 1_u8).into())),
            Self::Float(float) => Some(Self::Float(float + 1.0)),
            _ => None,
        }
    }

    fn reversed(&self) -> Option<Self> {
        if let Self::Array(array) = self {
            return Some(Self::array(array.0.iter().rev().cloned().collect()));
        }
        let backwards: Vec<char> = self.as_chars()?.iter().rev().copied().collect();
        Some(match self {
            Self::Block(_) => Self::Block(Rc::new(Block::computed(&backwards))),
            _ => Self::Str(Rc::new(backwards)),
        })
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Int(truth.into())
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(small: i64) -> Self {
        Self::Int(small.into())
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Self {
        Self::Int(count.into())
    }
}

/// Takes nested arrays apart in a loop, since recursion could overflow the native stack.
impl Drop for Array {
    fn drop(&mut self) {
        while let Some(item) = self.0.pop() {
            match item {
                Value::Array(inner) => {
                    if let Some(mut inner) = Rc::into_inner(inner) {
                        self.0.append(&mut inner.0);
                    }
                }
                other => other.discard(),
            }
        }
    }
}
