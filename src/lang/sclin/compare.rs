//! Equality, order and hashing. Each forces as little of a SEQ as it can.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;

use super::items::Items;
use super::machine::Machine;
use super::map::Map;
use super::number::Num;
use super::value::Value;
use crate::runtime::{Int, Result};

impl Machine {
    /// The equality of `=`: two numbers are compared by value, even a NUM and a DBL.
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        match doubles(a, b) {
            Some((a, b)) => Ok(a == b),
            None => self.identical(a, b),
        }
    }

    /// The equality of keys and items: the types must match.
    #[inline]
    pub fn identical(&mut self, a: &Value, b: &Value) -> Result<bool> {
        self.meter().step()?;
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => Ok(a == b),
            _ => self.identical_in_general(a, b),
        }
    }

    fn identical_in_general(&mut self, a: &Value, b: &Value) -> Result<bool> {
        Ok(match (a, b) {
            (Value::Un, Value::Un) => true,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Dbl(a), Value::Dbl(b)) => a == b,
            (Value::Str(a), Value::Str(b)) => self.compare_texts(a, b)?.is_eq(),
            (Value::Cmd(a), Value::Cmd(b)) => self.compare_texts(&a.name, &b.name)?.is_eq(),
            (Value::Err(a), Value::Err(b)) => self.compare_texts(&a.kind, &b.kind)?.is_eq(),
            (Value::Task(a), Value::Task(b)) => Rc::ptr_eq(a, b),
            (Value::Arr(a), Value::Arr(b)) => self.identical_slices(a, b)?,
            (Value::Fn(a), Value::Fn(b)) => {
                a.line == b.line && self.identical_slices(a.tokens(), b.tokens())?
            }
            (Value::Seq(a), Value::Seq(b)) => self.deeper(|machine| {
                let (mut a, mut b) = (a.clone(), b.clone());
                loop {
                    match (a.next(machine)?, b.next(machine)?) {
                        (Some(a), Some(b)) if machine.identical(&a, &b)? => {}
                        (a, b) => return Ok(a.is_none() && b.is_none()),
                    }
                }
            })?,
            (Value::Map(a), Value::Map(b)) => {
                a.len() == b.len() && self.deeper(|machine| machine.includes(a, b))?
            }
            (Value::Try(a), Value::Try(b)) | (Value::Fut(a), Value::Fut(b)) => {
                a.succeeded == b.succeeded
                    && self.deeper(|machine| machine.identical(&a.content, &b.content))?
            }
            _ => match (a.as_num(), b.as_num()) {
                (Some(a), Some(b)) => a.compare(&b, self.meter())?.is_eq(),
                _ => false,
            },
        })
    }

    fn identical_slices(&mut self, a: &[Value], b: &[Value]) -> Result<bool> {
        if a.len() != b.len() {
            return Ok(false);
        }
        self.deeper(|machine| {
            for (a, b) in a.iter().zip(b) {
                if !machine.identical(a, b)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// Whether `whole` has every entry of `part`.
    fn includes(&mut self, whole: &Map, part: &Map) -> Result<bool> {
        for (key, value) in part.iter() {
            match whole.get(self, key)? {
                Some(other) if self.identical(value, other)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Whether any of `items` is identical to `sought`.
    pub fn contains(&mut self, mut items: Items, sought: &Value) -> Result<bool> {
        let found = items.find(self, |machine, item| machine.identical(item, sought))?;
        Ok(found.is_some())
    }

    /// The order of `<=>`. Across types it is not transitive, so a sort must not rely on that.
    #[inline]
    pub fn compare(&mut self, a: &Value, b: &Value) -> Result<Ordering> {
        self.meter().step()?;
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => Ok(a.cmp(b)),
            (Value::Str(a), Value::Str(b)) => self.compare_texts(a, b),
            _ => self.compare_in_general(a, b),
        }
    }

    fn compare_in_general(&mut self, a: &Value, b: &Value) -> Result<Ordering> {
        let extreme = |value: &Value| match value {
            Value::Un => -2,
            Value::Bool(false) => -1,
            Value::Bool(true) => 1,
            _ => 0,
        };
        if extreme(a) != 0 || extreme(b) != 0 {
            return Ok(extreme(a).cmp(&extreme(b)));
        }
        if a.is_iterable() && !self.truth(a)? {
            return self.compare(&Value::Int(0), b);
        }
        if b.is_iterable() && !self.truth(b)? {
            return self.compare(a, &Value::Int(0));
        }
        if a.is_iterable() || b.is_iterable() {
            let (a, b) = (self.items(a.clone())?, self.items(b.clone())?);
            return self.deeper(|machine| machine.compare_items(a, b));
        }
        if let Some((a, b)) = doubles(a, b) {
            let nan_last = || a.is_nan().cmp(&b.is_nan());
            return Ok(a.partial_cmp(&b).unwrap_or_else(nan_last));
        }
        let (a, b) = match (a.as_num(), b.as_num()) {
            (Some(a), Some(b)) => (a, b),
            (Some(a), None) => (a, self.first_code(b)?),
            (None, Some(b)) => (self.first_code(a)?, b),
            (None, None) => {
                let (a, b) = (self.text(a.clone())?, self.text(b.clone())?);
                return self.compare_texts(&a, &b);
            }
        };
        a.compare(&b, self.meter())
    }

    fn compare_items(&mut self, mut a: Items, mut b: Items) -> Result<Ordering> {
        loop {
            match (a.next(self)?, b.next(self)?) {
                (Some(a), Some(b)) => match self.compare(&a, &b)? {
                    Ordering::Equal => {}
                    order => return Ok(order),
                },
                (a, b) => return Ok(a.is_some().cmp(&b.is_some())),
            }
        }
    }

    fn compare_texts(&mut self, a: &str, b: &str) -> Result<Ordering> {
        self.meter().charge(a.len().min(b.len()) / 64)?;
        Ok(a.cmp(b))
    }

    /// The code of the first character of the text, or 0.
    fn first_code(&mut self, value: &Value) -> Result<Num> {
        let first = self.text(value.clone())?.chars().next();
        Ok(Num::Int(Int::Small(first.map_or(0, |it| it as i64))))
    }

    /// A hash that is the same for [`identical`](Self::identical) values.
    pub fn hash(&mut self, value: &Value) -> Result<u64> {
        let mut hasher = FxHasher::default();
        self.feed(value, &mut hasher)?;
        Ok(hasher.finish())
    }

    fn feed(&mut self, value: &Value, hasher: &mut FxHasher) -> Result<()> {
        self.meter().step()?;
        match value {
            Value::Int(small) => Int::Small(*small).hash(hasher),
            Value::Num(num) => num.feed(hasher, self.meter())?,
            Value::Bool(truth) => truth.hash(hasher),
            // Adding zero turns -0.0 into the 0.0 that it equals.
            Value::Dbl(float) => (float + 0.0).to_bits().hash(hasher),
            Value::Str(text) => {
                self.meter().charge(text.len() / 64)?;
                text.hash(hasher);
            }
            Value::Cmd(command) => command.name.hash(hasher),
            Value::Task(task) => Rc::as_ptr(task).hash(hasher),
            Value::Un | Value::Err(_) => value.type_name().hash(hasher),
            Value::Try(outcome) | Value::Fut(outcome) => {
                self.deeper(|machine| machine.feed(&outcome.content, hasher))?;
            }
            Value::Arr(_) | Value::Seq(_) | Value::Fn(_) => {
                let mut items = self.items(value.clone())?;
                while let Some(item) = items.next(self)? {
                    self.deeper(|machine| machine.feed(&item, hasher))?;
                }
                hasher.write_u8(b']');
            }
            Value::Map(map) => {
                // A sum does not depend on the order of the entries.
                let mut sum = 0_u64;
                for (key, value) in map.iter() {
                    let entry = Value::pair(key.clone(), value.clone());
                    sum = sum.wrapping_add(self.hash(&entry)?);
                }
                sum.hash(hasher);
            }
        }
        Ok(())
    }
}

/// Both as doubles, if one is a DBL and the other a number.
#[inline]
pub fn doubles(a: &Value, b: &Value) -> Option<(f64, f64)> {
    match (a, b) {
        (Value::Dbl(a), _) => Some((*a, b.as_f64()?)),
        (_, Value::Dbl(b)) => Some((a.as_f64()?, *b)),
        _ => None,
    }
}
