//! Reads one instruction from a block's source.

use std::rc::Rc;

use super::block::Block;
use super::builtins::{self, Word};
use super::item::Item;
use super::value::Value;
use crate::runtime::{Int, Meter, Result, int};

/// Decimal digits in a machine word.
const WORD_DIGITS: usize = 18;

/// What the source means from one offset on, unless `symbol` is a variable.
#[derive(Debug)]
pub struct Instruction {
    /// Its first character.
    pub symbol: char,
    pub action: Action,
    /// The offset after its last character.
    pub end: usize,
}

// A separate tag is quicker to dispatch on than one packed into the tag of `Value`.
#[derive(Debug)]
#[repr(u8)]
pub enum Action {
    Nothing,
    Push(Value),
    /// A run of digits, which a digit that is a variable cuts short.
    Digits(Int),
    Store(char),
    OpenArray,
    CloseArray,
    Call(&'static Word),
    /// A call that may end the run.
    Quit(&'static Word),
    /// A quotation that is still open at the end of the block. In a macro it goes on in the caller.
    Unfinished(Quotation),
}

pub fn parse(block: &Block, start: usize, meter: &mut Meter) -> Result<Instruction> {
    let source = &block.source()[start..];
    let symbol = source[0];
    let (action, length) = if symbol.is_ascii_digit() {
        let digits = source.iter().take_while(|next| next.is_ascii_digit());
        let length = digits.count();
        (Action::Digits(integer(&source[..length], meter)?), length)
    } else if let Some(quotation) = Quotation::opened_by(symbol) {
        match { quotation }.scan(&source[1..], meter)? {
            Some(extent) => {
                let body = block.part(start + 1..start + 1 + extent.body);
                (quotation.action(body, meter)?, 1 + extent.with_closer)
            }
            None => (Action::Unfinished(quotation), 1),
        }
    } else {
        (action_of(symbol), 1)
    };
    Ok(Instruction {
        symbol,
        action,
        end: start + length,
    })
}

/// Whether `symbol` means something although it is no builtin.
pub fn is_syntax(symbol: char) -> bool {
    symbol.is_ascii_digit()
        || symbol.is_ascii_whitespace()
        || matches!(symbol, '[' | ']' | '}')
        || Quotation::opened_by(symbol).is_some()
        || preset(symbol).is_some()
}

/// The value of a run of ASCII digits.
pub fn integer(digits: &[char], meter: &mut Meter) -> Result<Int> {
    if digits.len() <= WORD_DIGITS {
        let values = digits.iter().filter_map(|digit| digit.to_digit(10));
        let small = values.fold(0, |sum, digit| sum * 10 + i64::from(digit));
        return Ok(small.into());
    }
    let words = digits.len() / WORD_DIGITS;
    int::pay_product(meter, words, words)?;
    Ok(Int::parse(&String::from_iter(digits), 10).unwrap_or(Int::ZERO))
}

fn action_of(symbol: char) -> Action {
    match (symbol, builtins::word(symbol)) {
        ('Q', Some(word)) => Action::Quit(word),
        (_, Some(word)) => Action::Call(word),
        ('[', _) => Action::OpenArray,
        (']', _) => Action::CloseArray,
        _ => preset(symbol).unwrap_or(Action::Nothing),
    }
}

/// The initial value of a predefined variable. Variables cannot be unset, so it is treated as the
/// character's meaning until the program stores to it.
fn preset(symbol: char) -> Option<Action> {
    Some(Action::Push(match symbol {
        'a' => Value::array(Vec::new()),
        'b' => return Some(Action::Nothing),
        'l' => Value::Char('\n'),
        'm' => Value::from(-1_i64),
        'n' => Value::from(0_i64),
        'o' => Value::from(1_i64),
        'p' => Value::from(2_i64),
        'q' => Value::from(3_i64),
        's' => char::wrap(Vec::new()),
        _ => return None,
    }))
}

/// An instruction that takes the characters after it as they are, variables or not.
#[derive(Clone, Copy, Debug)]
pub enum Quotation {
    String,
    Block { open_braces: usize },
    Char,
    CharBlock,
    Store,
}

/// How many characters a quotation takes after its opener.
pub struct Extent {
    pub body: usize,
    pub with_closer: usize,
}

impl Quotation {
    fn opened_by(symbol: char) -> Option<Self> {
        match symbol {
            '`' => Some(Self::String),
            '{' => Some(Self::Block { open_braces: 1 }),
            '"' => Some(Self::Char),
            '_' => Some(Self::CharBlock),
            ':' => Some(Self::Store),
            _ => None,
        }
    }

    /// Finds the quotation's end in `text`. If it is not there, a scan of more text can follow.
    pub fn scan(&mut self, text: &[char], meter: &mut Meter) -> Result<Option<Extent>> {
        let closer = match self {
            Self::String => text.iter().position(|&next| next == '`'),
            Self::Block { open_braces } => text.iter().position(|next| {
                match next {
                    '{' => *open_braces += 1,
                    '}' => *open_braces -= 1,
                    _ => {}
                }
                *open_braces == 0
            }),
            Self::Char | Self::CharBlock | Self::Store => {
                return Ok((!text.is_empty()).then_some(Extent {
                    body: 1,
                    with_closer: 1,
                }));
            }
        };
        meter.allocate::<char>(closer.unwrap_or(text.len()))?;
        Ok(closer.map(|body| Extent {
            body,
            with_closer: body + 1,
        }))
    }

    /// What the quotation does, given the text that it took.
    pub fn action(self, body: Block, meter: &mut Meter) -> Result<Action> {
        Ok(match (self, body.source()) {
            (Self::Char | Self::CharBlock | Self::Store, []) => Action::Nothing,
            (Self::Store, &[name, ..]) => Action::Store(name),
            (Self::String | Self::Char, chars) => Action::Push(char::copy(chars, meter)?),
            (Self::Block { .. } | Self::CharBlock, _) => {
                meter.allocate::<Block>(1)?;
                Action::Push(Value::Block(Rc::new(body)))
            }
        })
    }
}
