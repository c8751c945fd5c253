//! The conversions between types that commands apply to their operands.

use std::rc::Rc;

use super::compiler::Function;
use super::error::{Error, GENERAL, raise};
use super::items::BOXED;
use super::machine::Machine;
use super::map::Map;
use super::number::Num;
use super::parser::{Command, tokenise};
use super::task::Task;
use super::value::{Outcome, Text, Value};
use super::written::append;
use crate::runtime::{Int, Result, StackValue};

impl Machine {
    /// `value` with the type of `model`.
    pub fn convert(&mut self, value: Value, model: &Value) -> Result<Value> {
        Ok(match model {
            Value::Un => Value::Un,
            Value::Bool(_) => self.truth(&value)?.into(),
            Value::Int(_) | Value::Num(_) => self.num(&value)?.into(),
            Value::Dbl(_) => Value::Dbl(self.double(&value)?),
            Value::Str(_) => Value::Str(self.text(value)?),
            Value::Cmd(_) => {
                let name = self.text(value)?;
                self.command_named(&name)?
            }
            Value::Arr(_) => Value::Arr(self.array(value)?),
            Value::Seq(_) => Value::Seq(self.seq(value)?),
            Value::Map(_) => Value::Map(self.map(value)?),
            Value::Fn(_) => Value::Fn(self.function(value)?),
            Value::Err(_) => Value::Err(self.error(value)?),
            Value::Try(_) => Value::Try(outcome(value)),
            Value::Task(_) => Value::Task(Task::of(value)),
            Value::Fut(_) => Value::Fut(Task::of(value).start(self)?),
        })
    }

    #[inline]
    pub fn truth(&mut self, value: &Value) -> Result<bool> {
        Ok(match value {
            Value::Un | Value::Err(_) => false,
            Value::Bool(truth) => *truth,
            Value::Int(small) => *small != 0,
            Value::Dbl(float) => *float != 0.0,
            Value::Num(num) => !num.is_zero(),
            Value::Str(text) => !text.is_empty(),
            Value::Cmd(command) => !command.name.is_empty(),
            Value::Arr(array) => !array.is_empty(),
            Value::Seq(seq) => !seq.is_empty(self)?,
            Value::Map(map) => map.len() > 0,
            Value::Fn(function) => !function.tokens().is_empty(),
            Value::Try(outcome) | Value::Fut(outcome) => outcome.succeeded,
            Value::Task(_) => true,
        })
    }

    pub fn num(&mut self, value: &Value) -> Result<Num> {
        match self.num_if_any(value)? {
            Some(num) => Ok(num),
            None => Err(raise(
                "CAST",
                &format!("bad NUM cast {}", self.form(value)?),
            )),
        }
    }

    /// The NUM that `value` converts to, unless its text spells none.
    pub fn num_if_any(&mut self, value: &Value) -> Result<Option<Num>> {
        match value {
            Value::Un => Ok(Some(Num::Int(Int::ZERO))),
            Value::Bool(truth) => Ok(Some(Num::Int((*truth).into()))),
            Value::Int(_) | Value::Num(_) => Ok(value.as_num()),
            _ => Num::parse(&self.text(value.clone())?, self.meter()),
        }
    }

    /// The NUM cut toward zero.
    #[inline]
    pub fn int(&mut self, value: &Value) -> Result<Int> {
        match value {
            Value::Int(small) => Ok(Int::Small(*small)),
            _ => self.num(value)?.truncated(self.meter()),
        }
    }

    /// The [`int`](Self::int) as an index or a size that may be negative.
    #[inline]
    pub fn index(&mut self, value: &Value) -> Result<i64> {
        Ok(self.int(value)?.saturated())
    }

    /// The [`int`](Self::int) as a number of times: 0 if it is negative.
    pub fn count(&mut self, value: &Value) -> Result<usize> {
        Ok(usize::try_from(self.index(value)?.max(0)).unwrap_or(usize::MAX))
    }

    pub fn double(&mut self, value: &Value) -> Result<f64> {
        match value.as_f64() {
            Some(float) => Ok(float),
            None => Ok(self.num(value)?.to_f64()),
        }
    }

    /// The written form.
    pub fn form(&mut self, value: &Value) -> Result<String> {
        let mut form = String::new();
        value.write(&mut form, self.meter())?;
        Ok(form)
    }

    pub fn text(&mut self, value: Value) -> Result<Rc<Text>> {
        if let Value::Str(text) = value {
            return Ok(text);
        }
        self.meter().allocate::<Value>(BOXED)?;
        let mut text = String::new();
        self.write_text(value, &mut text)?;
        Ok(Rc::new(text.into()))
    }

    fn write_text(&mut self, value: Value, text: &mut String) -> Result<()> {
        match value {
            Value::Un => Ok(()),
            Value::Bool(truth) => append(text, if truth { "1" } else { "0" }, self.meter()),
            Value::Str(string) => append(text, &string, self.meter()),
            Value::Arr(_) | Value::Seq(_) => self.write_joined(value, "", text),
            Value::Fn(_) => self.write_joined(value, " ", text),
            Value::Map(_) => {
                for (index, pair) in self.list(value)?.into_iter().enumerate() {
                    append(text, if index > 0 { "\n" } else { "" }, self.meter())?;
                    self.write_joined(pair, " ", text)?;
                }
                Ok(())
            }
            Value::Err(error) => {
                let described = format!("ERR({}): {}", error.kind, error.message);
                append(text, &described, self.meter())
            }
            Value::Try(outcome) => {
                self.deeper(|machine| machine.write_text(Value::clone(&outcome.content), text))
            }
            other => other.write(text, self.meter()),
        }
    }

    /// Appends the texts of the items of `value`, with `separator` between them.
    pub fn write_joined(&mut self, value: Value, separator: &str, text: &mut String) -> Result<()> {
        let mut items = self.items(value)?;
        self.deeper(|machine| {
            let mut before = "";
            while let Some(item) = items.next(machine)? {
                append(text, before, machine.meter())?;
                machine.write_text(item, text)?;
                before = separator;
            }
            Ok(())
        })
    }

    pub fn map(&mut self, value: Value) -> Result<Rc<Map>> {
        if let Value::Map(map) = value {
            return Ok(map);
        }
        let mut map = Map::default();
        let mut items = self.items(value)?;
        while let Some(item) = items.next(self)? {
            if let Some([key, value]) = self.entry(item)? {
                map.insert(self, key, value)?;
            }
        }
        Ok(Rc::new(map))
    }

    /// What is at the indexes 0 and 1 of `item`, if it is iterable and not empty.
    fn entry(&mut self, item: Value) -> Result<Option<[Value; 2]>> {
        Ok(match item {
            Value::Map(map) if map.len() > 0 => {
                let mut at = |key| map.get(self, &Value::Int(key));
                Some([at(0)?, at(1)?].map(|found| found.cloned().unwrap_or_default()))
            }
            Value::Arr(_) | Value::Seq(_) => {
                let mut pair = self.items(item)?;
                match pair.next(self)? {
                    Some(key) => Some([key, pair.next(self)?.unwrap_or_default()]),
                    None => None,
                }
            }
            _ => None,
        })
    }

    /// `value` as code. Unless it is a FN already, it belongs to the current line.
    #[inline]
    pub fn function(&mut self, value: Value) -> Result<Rc<Function>> {
        match value {
            Value::Fn(function) => Ok(function),
            other => self.new_function(other),
        }
    }

    fn new_function(&mut self, value: Value) -> Result<Rc<Function>> {
        self.meter().allocate::<Function>(3)?;
        let (symbols, meter) = (&mut self.symbols, &mut self.host.meter);
        let tokens = match value {
            Value::Str(source) => tokenise(&source, None, symbols, meter)?,
            Value::Cmd(command) => tokenise(&command.name, None, symbols, meter)?,
            other => self.list(other)?,
        };
        Ok(Function::new(tokens, self.context.line))
    }

    pub fn command_named(&mut self, name: &str) -> Result<Value> {
        self.meter().allocate::<Command>(2 + name.len() / 16)?;
        Ok(Command::token(name, None, &mut self.symbols))
    }

    pub fn error(&mut self, value: Value) -> Result<Rc<Error>> {
        if let Value::Err(error) = value {
            return Ok(error);
        }
        let message = self.text(value)?;
        self.meter().allocate::<u8>(message.len())?;
        Ok(Error::new(GENERAL, &message))
    }
}

/// `value` as the content of a TRY.
pub fn outcome(value: Value) -> Rc<Outcome> {
    match value {
        Value::Try(outcome) => outcome,
        Value::Err(error) => Outcome::failure(error),
        other => Outcome::success(other),
    }
}
