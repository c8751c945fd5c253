//! Source to instructions. A bad token is no error here, but only when it is reached.

use std::cell::OnceCell;
use std::mem;
use std::ops::Range;
use std::rc::Rc;

use super::array::Array;
use super::builtins::Opcode;
use super::code::{Action, Code, Compressed, Instruction, Part, Program, Template};
use super::data::{digit_run, read_int};
use super::encoding::crammed;
use super::value::Value;
use crate::runtime::{Fault, Meter, Position, Result};

/// The instructions that close an open block before they run.
const TERMINATORS: &str = "wWmfFkKog";

pub fn parse(source: &str, meter: &mut Meter) -> Result<Program> {
    meter.allocate::<u8>(source.len())?;
    let source = Rc::from(source);
    let mut parser = Parser::new(&source, 0..source.len(), meter);
    let main = parser.sequence()?;
    let mut targets = Vec::new();
    while parser.eat('}') {
        targets.push(parser.sequence()?);
    }
    Ok(Program { main, targets })
}

struct Parser<'a> {
    source: &'a Rc<str>,
    /// What is still to be read.
    unread: Range<usize>,
    instructions: Vec<Instruction>,
    /// For each open block, where it starts and the instructions that come before it.
    open: Vec<(usize, Vec<Instruction>)>,
    meter: &'a mut Meter,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Rc<str>, unread: Range<usize>, meter: &'a mut Meter) -> Self {
        Self {
            source,
            unread,
            instructions: Vec::new(),
            open: Vec::new(),
            meter,
        }
    }

    /// Reads up to an unmatched `}` or the end.
    fn sequence(&mut self) -> Result<Code> {
        while !(self.rest().is_empty() || self.open.is_empty() && self.rest().starts_with('}')) {
            let start = self.unread.start;
            self.token()
                .map_err(|fault| fault.at(Position::of(self.source, start)))?;
        }
        while !self.open.is_empty() {
            self.close_block(self.unread.end);
        }
        Ok(Code {
            instructions: mem::take(&mut self.instructions),
            source: Rc::clone(self.source),
            span: 0..self.source.len(),
        })
    }

    fn token(&mut self) -> Result<()> {
        let start = self.unread.start;
        self.meter.step()?;
        match self.rest().chars().next() {
            None | Some(' ' | '\n' | '\r') => self.skip(1),
            Some('\t') => self.skip_past('\n'),
            Some('0'..='9') => self.numbers()?,
            Some('"') => self.string()?,
            Some('`') => self.compressed(),
            Some(mark @ ('\'' | '.')) => {
                self.skip(if mark == '.' { 3 } else { 2 });
                let text = Array::of_text(&self.source[start + 1..self.unread.start], self.meter)?;
                self.emit(Action::Push(text.into()), start);
            }
            Some('{') => {
                self.meter.allow_depth(self.open.len() + 1)?;
                self.skip(1);
                self.open.push((start, mem::take(&mut self.instructions)));
            }
            Some('}') => {
                self.skip(1);
                self.close_block(self.unread.start);
                // This `g` belongs to the block just closed, and leaves an outer one open.
                if self.rest().starts_with('g') {
                    self.call();
                }
            }
            Some(first) => {
                if TERMINATORS.contains(first) {
                    self.close_block(start);
                }
                self.call();
            }
        }
        Ok(())
    }

    /// Closes the innermost open block, if there is one.
    fn close_block(&mut self, end: usize) {
        let Some((start, outer)) = self.open.pop() else {
            return;
        };
        let block = Rc::new(Code {
            instructions: mem::replace(&mut self.instructions, outer),
            source: Rc::clone(self.source),
            span: start..end,
        });
        self.instructions.push(Instruction {
            action: Action::Push(block.into()),
            span: start..end,
        });
    }

    fn call(&mut self) {
        let start = self.unread.start;
        let takes_next = self.rest().starts_with(['V', '|', ':', 'g']);
        self.skip(1 + usize::from(takes_next));
        let word = &self.source[start..self.unread.start];
        // A generator reads its mode from the source.
        let name = if word.starts_with('g') { "g" } else { word };
        let unknown = || Action::Fail(Fault::unknown_word(word));
        self.emit(
            Opcode::named(name).map_or_else(unknown, Action::Call),
            start,
        );
    }

    /// Reads a run of digits: one float, or any zeros one by one and then an integer.
    fn numbers(&mut self) -> Result<()> {
        let whole = digit_run(self.rest(), 10);
        if let Some(after) = self.rest()[whole.len()..].strip_prefix('!') {
            let fraction = digit_run(after, 10).trim_end_matches('0');
            let float: f64 = format!("{whole}.{fraction}").parse().unwrap_or_default();
            self.emit_number(float.into(), whole.len() + 1 + fraction.len());
            return Ok(());
        }
        let digits = whole.trim_start_matches('0');
        self.meter.charge(whole.len())?;
        for _ in digits.len()..whole.len() {
            self.emit_number(Value::ZERO, 1);
        }
        match digits {
            "" => {}
            "10" => {
                self.emit_number(Value::ONE, 1);
                self.emit_number(Value::ZERO, 1);
            }
            _ => {
                let int = read_int(digits, 10, self.meter)?;
                self.emit_number(int.into(), digits.len());
            }
        }
        Ok(())
    }

    fn emit_number(&mut self, number: Value, length: usize) {
        self.unread.start += length;
        self.emit(Action::Push(number), self.unread.start - length);
    }

    fn string(&mut self) -> Result<()> {
        let start = self.unread.start;
        self.skip(1);
        let template = self.template()?;
        let content = &self.source[start + 1..self.unread.start - usize::from(template.closed)];
        let value = if self.eat('!') {
            crammed::array(content, self.meter).map(Value::from)
        } else if self.eat('%') {
            crammed::integer(content, self.meter).map(Value::from)
        } else if let (true, [Part::Text(text)]) = (template.closed, &template.parts[..]) {
            Array::of_text(text, self.meter).map(Value::from)
        } else {
            self.emit(Action::Template(Box::new(template)), start);
            return Ok(());
        };
        self.emit(value.map_or_else(Action::Fail, Action::Push), start);
        Ok(())
    }

    /// Reads a string's content and its closing quote.
    fn template(&mut self) -> Result<Template> {
        let (mut parts, mut text) = (Vec::new(), String::new());
        let closed = loop {
            match self.next() {
                None => break false,
                Some('"') => break true,
                Some('`') => {
                    let start = self.unread.start;
                    match self.next() {
                        None => {}
                        Some(itself @ ('`' | '"')) => text.push(itself),
                        Some(digit @ '0'..='5') => {
                            text.push(b"\0\n\t\r\x0b\x0c"[digit as usize - '0' as usize].into());
                        }
                        Some(first) => {
                            self.skip(usize::from(matches!(first, 'V' | ':' | '|')));
                            let span = start..self.unread.start;
                            let code = Parser::new(self.source, span, self.meter).sequence()?;
                            parts.extend([Part::Text(mem::take(&mut text)), Part::Code(code)]);
                        }
                    }
                }
                Some(plain) => text.push(plain),
            }
        };
        parts.push(Part::Text(text));
        Ok(Template { parts, closed })
    }

    fn compressed(&mut self) {
        let start = self.unread.start;
        self.skip(1);
        let closed = self.rest().split_once('`');
        let literal = Compressed {
            digits: closed.map_or(self.rest(), |(digits, _)| digits).to_owned(),
            closed: closed.is_some(),
            decoded: OnceCell::new(),
        };
        self.skip_past('`');
        self.emit(Action::Compressed(Box::new(literal)), start);
    }

    fn emit(&mut self, action: Action, start: usize) {
        let span = start..self.unread.start;
        self.instructions.push(Instruction { action, span });
    }

    fn rest(&self) -> &'a str {
        &self.source[self.unread.clone()]
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.unread.start += next.len_utf8();
        Some(next)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest().starts_with(wanted) && self.next().is_some()
    }

    fn skip(&mut self, characters: usize) {
        for _ in 0..characters {
            self.next();
        }
    }

    fn skip_past(&mut self, end: char) {
        while self.next().is_some_and(|next| next != end) {}
    }
}
