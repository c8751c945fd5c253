//! `E`: arithmetic in infix notation, evaluated as it is read.

use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::number::required as number;
use crate::lang::ostrich::parser;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Meter, Result};

pub fn evaluate(machine: &mut Machine, text: &[char]) -> Result<Value> {
    let meter = &mut machine.host.meter;
    meter.charge(text.len())?;
    let mut reader = Reader { text, at: 0 };
    let value = reader.sum(meter)?;
    reader.skip_spaces();
    if reader.at < text.len() {
        return Err(reader.expected("an operator"));
    }
    Ok(value)
}

struct Reader<'a> {
    text: &'a [char],
    at: usize,
}

impl Reader<'_> {
    fn sum(&mut self, meter: &mut Meter) -> Result<Value> {
        let mut left = self.product(meter)?;
        while let Some(operator) = self.token(&["+", "-"]) {
            left = operate(operator, &left, &self.product(meter)?, meter)?;
        }
        Ok(left)
    }

    fn product(&mut self, meter: &mut Meter) -> Result<Value> {
        let mut left = self.signed(meter)?;
        while let Some(operator) = self.token(&["*", "//", "/", "%"]) {
            left = operate(operator, &left, &self.signed(meter)?, meter)?;
        }
        Ok(left)
    }

    /// All recursion passes through here.
    fn signed(&mut self, meter: &mut Meter) -> Result<Value> {
        meter.nested(|meter| match self.token(&["+", "-"]) {
            Some("-") => number(&self.signed(meter)?)?.negated(meter),
            Some(_) => self.signed(meter),
            None => self.power(meter),
        })
    }

    fn power(&mut self, meter: &mut Meter) -> Result<Value> {
        let base = self.atom(meter)?;
        match self.token(&["**"]) {
            Some(operator) => operate(operator, &base, &self.signed(meter)?, meter),
            None => Ok(base),
        }
    }

    fn atom(&mut self, meter: &mut Meter) -> Result<Value> {
        if self.token(&["("]).is_none() {
            return self.literal(meter);
        }
        let inner = self.sum(meter)?;
        self.token(&[")"]).ok_or_else(|| self.expected("`)`"))?;
        Ok(inner)
    }

    fn literal(&mut self, meter: &mut Meter) -> Result<Value> {
        let start = self.at;
        self.skip(usize::MAX, char::is_ascii_digit);
        let digits = &self.text[start..self.at];
        self.skip(1, |next| *next == '.');
        self.skip(usize::MAX, char::is_ascii_digit);
        if self.skip(1, |next| matches!(next, 'e' | 'E')) > 0 {
            self.skip(1, |next| matches!(next, '+' | '-'));
            self.skip(usize::MAX, char::is_ascii_digit);
        }
        let spelled = &self.text[start..self.at];
        let value = if spelled.len() > digits.len() {
            String::from_iter(spelled).parse().ok().map(Value::Float)
        } else {
            let int = parser::integer(digits, meter)?;
            // As in Python, an integer other than zero has no leading zeros.
            let first = digits.first().filter(|&&it| it != '0' || int.is_zero());
            first.map(|_| Value::Int(int))
        };
        value.ok_or_else(|| {
            self.at = start;
            self.expected("a number")
        })
    }

    /// Takes the first of `choices` that comes next.
    fn token(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        self.skip_spaces();
        let rest = self.text[self.at..].iter().copied();
        let comes_next = |choice: &&str| rest.clone().take(choice.len()).eq(choice.chars());
        let token = choices.iter().copied().find(comes_next)?;
        self.at += token.len();
        Some(token)
    }

    fn skip_spaces(&mut self) {
        self.skip(usize::MAX, char::is_ascii_whitespace);
    }

    /// Passes up to `most` characters of a kind, and says how many there were.
    fn skip(&mut self, most: usize, is_of_kind: impl Fn(&char) -> bool) -> usize {
        let rest = self.text[self.at..].iter().take(most);
        let count = rest.take_while(|next| is_of_kind(next)).count();
        self.at += count;
        count
    }

    fn expected(&self, what: &str) -> Fault {
        Fault::new(format!("expected {what} at character {}", self.at + 1))
    }
}

fn operate(operator: &str, left: &Value, right: &Value, meter: &mut Meter) -> Result<Value> {
    let (left, right) = (number(left)?, number(right)?);
    match operator {
        "+" => left.plus(right, meter),
        "-" => left.minus(right, meter),
        "*" => left.times(right, meter),
        "/" => left.over(right, meter),
        "//" => Ok(left.div_mod(right, meter)?.0),
        "%" => Ok(left.div_mod(right, meter)?.1),
        _ => left.power(right, meter),
    }
}
