//! Cuts a line into tokens, and settles what each command's spelling means.

use std::rc::Rc;

use super::builtins::Definition;
use super::number::Num;
use super::scope::{Level, Symbol, Symbols};
use super::value::Value;
use crate::runtime::{Fault, Meter, Position, Result};

/// A command token.
pub struct Command {
    pub name: Box<str>,
    pub meaning: Meaning,
    /// Absent if the token was made by the program, and not read from its source.
    pub position: Option<Position>,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// `#k`, and a lone backtick or `)`.
    Nothing,
    /// `\k`
    Quote,
    /// `` `k ``
    TextBlock,
    /// `=$k` and `=$$k`
    Store(Level, Symbol),
    /// `$k` and `$$k`: a variable or ID, or else the builtin that is spelled so.
    Fetch(Level, Symbol, Option<&'static Definition>),
    /// A variable or ID to call, or else the builtin of that name.
    Word(Symbol, Option<&'static Definition>),
    /// `.`
    Dot,
    /// `(`
    OpenFunction,
    /// `[` and `{`
    OpenList,
    /// `]`
    CloseList,
    /// `}`
    CloseMap,
}

/// The tokens of the first line of `source`. `line` is its number if it is a line of the program.
pub fn tokenise(
    source: &str,
    line: Option<usize>,
    symbols: &mut Symbols,
    meter: &mut Meter,
) -> Result<Vec<Value>> {
    let mut rest = source.split('\n').next().unwrap_or_default();
    meter.charge(rest.len())?;
    let mut tokens = Vec::new();
    let mut column = 1;
    // Brackets at the front of `rest` that are known to be a token each.
    let mut lone_brackets = 0;
    while let Some(first) = rest.chars().next() {
        let position = line.map(|line| Position {
            line: line + 1,
            column,
        });
        let length = if is_blank(first) {
            1
        } else if first == '"' {
            let (text, length) = string(rest);
            tokens.push(text.into());
            length
        } else if let length @ 1.. = number_length(rest) {
            tokens.extend(Num::parse(&rest[..length], meter)?.map(Value::from));
            length
        } else {
            let mut length = 1;
            if first != '.' && lone_brackets == 0 {
                length = rest.find(ends_command).unwrap_or(rest.len());
                if rest[..length].chars().all(|it| "()[]{}".contains(it)) {
                    (lone_brackets, length) = (length, 1);
                }
            }
            lone_brackets = lone_brackets.saturating_sub(1);
            meter.allocate::<Command>(2)?;
            tokens.push(Command::token(&rest[..length], position, symbols));
            length
        };
        column += rest[..length].chars().count();
        rest = &rest[length..];
    }
    Ok(tokens)
}

impl Command {
    pub fn token(name: &str, position: Option<Position>, symbols: &mut Symbols) -> Value {
        Value::Cmd(Rc::new(Self {
            name: name.into(),
            meaning: meaning(name, symbols),
            position,
        }))
    }

    /// Gives `fault` this command's place.
    #[cold]
    pub fn locate(&self, fault: Fault) -> Fault {
        match self.position {
            Some(position) => fault.at(position),
            None => fault,
        }
    }
}

fn meaning(name: &str, symbols: &mut Symbols) -> Meaning {
    let after = |prefix| name.strip_prefix(prefix).filter(|rest| !rest.is_empty());
    let variable = |local, global| match after(global) {
        Some(variable) => Some((Level::Global, variable)),
        None => after(local).map(|variable| (Level::Local, variable)),
    };
    match name {
        "." => Meaning::Dot,
        "(" => Meaning::OpenFunction,
        "[" | "{" => Meaning::OpenList,
        "]" => Meaning::CloseList,
        "}" => Meaning::CloseMap,
        ")" | "`" => Meaning::Nothing,
        _ if after("#").is_some() => Meaning::Nothing,
        _ if after("\\").is_some() => Meaning::Quote,
        _ if after("`").is_some() => Meaning::TextBlock,
        _ => {
            if let Some((level, variable)) = variable("=$", "=$$") {
                Meaning::Store(level, symbols.of(variable))
            } else if let Some((level, variable)) = variable("$", "$$") {
                Meaning::Fetch(level, symbols.of(variable), symbols.of(name).builtin())
            } else {
                let symbol = symbols.of(name);
                Meaning::Word(symbol, symbol.builtin())
            }
        }
    }
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r')
}

pub fn ends_command(character: char) -> bool {
    is_blank(character) || matches!(character, '0'..='9' | '.' | '"' | '\n')
}

/// The length of the number that `text` starts with, or 0.
fn number_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        Some(fraction @ 1..) => whole + 1 + fraction,
        _ => whole,
    }
}

/// The content of the string that `source` starts with, and its length in the source.
fn string(source: &str) -> (String, usize) {
    let mut text = String::new();
    let mut characters = source.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        match character {
            '"' => return (text, offset + 1),
            '\\' => match characters.next() {
                Some((_, '"')) => text.push('"'),
                Some((_, other)) => text.extend(['\\', other]),
                None => text.push('\\'),
            },
            other => text.push(other),
        }
    }
    (text, source.len())
}

/// Decodes the escapes of a string that follows a dot.
pub fn unescape(text: &str) -> Result<String> {
    // Two `\u` escapes may be the halves of one character, so the text is gathered as UTF-16.
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = escape(escaped).ok_or_else(|| {
            let letter: String = escaped.chars().take(1).collect();
            Fault::new(format!("bad escape `\\{letter}` in a string"))
        })?;
        units.push(unit);
        rest = &escaped[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).map_err(|_| Fault::new("bad escape: half of a surrogate pair"))
}

/// The code unit of the escape that `text` starts with, after its backslash, and its length.
fn escape(text: &str) -> Option<(u16, usize)> {
    let byte = match text.bytes().next()? {
        b'b' => b'\x08',
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => b'\x0c',
        b'r' => b'\r',
        same @ (b'"' | b'\'' | b'\\') => same,
        b'u' => {
            let digits = text.get(1..5).filter(|digits| !digits.starts_with('+'))?;
            return Some((u16::from_str_radix(digits, 16).ok()?, 5));
        }
        _ => return None,
    };
    Some((byte.into(), 1))
}
