//! Walking the items of any value, and gathering items into a value again.
//!
//! A command over a collection is written once, as a [`Source`] that reads [`Items`]. The
//! [`Shape`] of its result decides whether that runs now or as each item is needed.

use std::rc::Rc;

use super::compiler::Function;
use super::machine::Machine;
use super::seq::{Seq, Source};
use super::value::{Array, Value};
use crate::runtime::{Nested, Result};

/// A value on the heap takes about as much room as this many in an ARR.
pub const BOXED: usize = 5;

/// The items of a value that have not been taken yet.
#[derive(Clone)]
pub enum Items {
    Eager(Rc<Array>, usize),
    Lazy(Seq),
}

impl Items {
    #[inline]
    pub fn next(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        match self {
            Self::Eager(array, index) => {
                machine.meter().step()?;
                *index += 1;
                Ok(array.get(*index - 1).cloned())
            }
            Self::Lazy(seq) => seq.next(machine),
        }
    }

    /// Takes items up to the first that passes `test`, and gives that one.
    pub fn find(
        &mut self,
        machine: &mut Machine,
        mut test: impl FnMut(&mut Machine, &Value) -> Result<bool>,
    ) -> Result<Option<Value>> {
        while let Some(item) = self.next(machine)? {
            if test(machine, &item)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    /// Takes up to `count` items, and says how many there were.
    pub fn skip(&mut self, machine: &mut Machine, count: usize) -> Result<usize> {
        let mut skipped = 0;
        while skipped < count && self.next(machine)?.is_some() {
            skipped += 1;
        }
        Ok(skipped)
    }

    pub fn source(mut self) -> impl Source {
        move |machine: &mut Machine| self.next(machine)
    }

    pub fn map(
        mut self,
        mut change: impl FnMut(&mut Machine, Value) -> Result<Value>,
    ) -> impl Source {
        move |machine: &mut Machine| {
            let item = self.next(machine)?;
            item.map(|item| change(machine, item)).transpose()
        }
    }

    pub fn filter(
        mut self,
        mut test: impl FnMut(&mut Machine, &Value) -> Result<bool>,
    ) -> impl Source {
        move |machine: &mut Machine| self.find(machine, &mut test)
    }

    pub fn take(mut self, mut count: usize) -> impl Source {
        move |machine: &mut Machine| {
            if count == 0 {
                return Ok(None);
            }
            count -= 1;
            self.next(machine)
        }
    }

    pub fn take_while(
        mut self,
        mut test: impl FnMut(&mut Machine, &Value) -> Result<bool>,
    ) -> impl Source {
        move |machine: &mut Machine| match self.next(machine)? {
            Some(item) if test(machine, &item)? => Ok(Some(item)),
            _ => Ok(None),
        }
    }

    /// What `combine` makes of each two items in the same place, as far as both have items.
    pub fn zip(
        mut self,
        mut other: Self,
        combine: impl Fn(&mut Machine, [Value; 2]) -> Result<Value>,
    ) -> impl Source {
        move |machine: &mut Machine| {
            if let Some(first) = self.next(machine)?
                && let Some(second) = other.next(machine)?
            {
                return combine(machine, [first, second]).map(Some);
            }
            Ok(None)
        }
    }

    pub fn chain(mut self, second: Self) -> impl Source {
        let mut second = Some(second);
        move |machine: &mut Machine| loop {
            match self.next(machine)? {
                None if let Some(second) = second.take() => self = second,
                item => return Ok(item),
            }
        }
    }

    pub fn into_seq(self) -> Seq {
        match self {
            Self::Lazy(seq) => seq,
            eager => Seq::new(eager.source()),
        }
    }
}

impl From<Vec<Value>> for Items {
    fn from(items: Vec<Value>) -> Self {
        Self::Eager(Rc::new(Nested::new(items)), 0)
    }
}

/// The items of each value that `source` makes, one after another.
pub fn spliced(mut source: impl Source) -> impl Source {
    let mut current: Option<Items> = None;
    move |machine: &mut Machine| loop {
        if let Some(items) = &mut current
            && let Some(item) = items.next(machine)?
        {
            return Ok(Some(item));
        }
        machine.meter().step()?;
        match source(machine)? {
            Some(value) => current = Some(machine.items(value)?),
            None => return Ok(None),
        }
    }
}

/// The type that items are gathered into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Arr,
    Seq,
    /// A FN of this line.
    Fn(usize),
    /// The items are pairs.
    Map,
    /// The texts of the items, joined.
    Str,
}

impl Shape {
    /// A SEQ for a SEQ, a FN for a FN, and an ARR for anything else.
    pub fn listing(value: &Value) -> Self {
        match value {
            Value::Seq(_) => Self::Seq,
            Value::Fn(function) => Self::Fn(function.line),
            _ => Self::Arr,
        }
    }

    /// The same for a result that draws on two values: a SEQ if either is one.
    pub fn listing_both(first: &Value, second: &Value) -> Self {
        Self::listing(if second.is_seq() { second } else { first })
    }

    /// As [`listing`](Self::listing), but a MAP stays a MAP.
    pub fn selection(value: &Value) -> Self {
        match value {
            Value::Map(_) => Self::Map,
            _ => Self::listing(value),
        }
    }

    /// As [`selection`](Self::selection), but a STR stays a STR too.
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Str(_) => Self::Str,
            _ => Self::selection(value),
        }
    }
}

impl Machine {
    pub fn items(&mut self, value: Value) -> Result<Items> {
        Ok(match value {
            Value::Arr(array) => Items::Eager(array, 0),
            Value::Seq(seq) => Items::Lazy(seq),
            other => self.list(other)?.into(),
        })
    }

    /// All the items, to change at will. Those of an unshared ARR are not copied.
    pub fn list(&mut self, value: Value) -> Result<Vec<Value>> {
        Ok(match value {
            Value::Un => Vec::new(),
            Value::Arr(array) => {
                if Rc::strong_count(&array) > 1 {
                    self.meter().allocate::<Value>(array.len())?;
                }
                Rc::unwrap_or_clone(array).into_inner()
            }
            Value::Seq(seq) => self.drain(Items::Lazy(seq).source())?,
            Value::Map(map) => {
                self.meter().allocate::<Value>(map.len() * (1 + BOXED))?;
                let pair = |(key, value): (&Value, &Value)| Value::pair(key.clone(), value.clone());
                map.iter().map(pair).collect()
            }
            Value::Str(text) => {
                let each = if text.is_ascii() { 1 } else { 1 + BOXED };
                self.meter().allocate::<Value>(text.count() * each)?;
                text.chars().map(Value::from).collect()
            }
            Value::Cmd(command) => {
                let characters = command.name.chars();
                let token = |character: char| self.command_named(&character.to_string());
                characters.map(token).collect::<Result<_>>()?
            }
            Value::Fn(function) => {
                self.meter().allocate::<Value>(function.tokens().len())?;
                function.tokens().to_vec()
            }
            atom => vec![atom],
        })
    }

    /// All the items, to read. Those of an ARR are never copied.
    pub fn array(&mut self, value: Value) -> Result<Rc<Array>> {
        match value {
            Value::Arr(array) => Ok(array),
            other => Ok(Rc::new(Nested::new(self.list(other)?))),
        }
    }

    pub fn seq(&mut self, value: Value) -> Result<Seq> {
        self.meter().allocate::<Value>(2 * BOXED)?;
        self.items(value).map(Items::into_seq)
    }

    /// The number of items.
    pub fn size(&mut self, value: Value) -> Result<usize> {
        Ok(match value {
            Value::Str(text) => text.count(),
            Value::Map(map) => map.len(),
            Value::Fn(function) => function.tokens().len(),
            Value::Seq(seq) => Items::Lazy(seq).skip(self, usize::MAX)?,
            other => self.array(other)?.len(),
        })
    }

    /// What `source` makes, as a value of `shape`. Only a SEQ leaves the work for later.
    #[inline]
    pub fn gather(&mut self, shape: Shape, source: impl Source + 'static) -> Result<Value> {
        if shape == Shape::Seq {
            self.meter().allocate::<Value>(2 * BOXED)?;
            return Ok(Seq::new(source).into());
        }
        let items = self.drain(source)?;
        self.shaped(shape, items)
    }

    #[inline]
    pub fn drain(&mut self, mut source: impl Source) -> Result<Vec<Value>> {
        let mut items = Vec::new();
        while let Some(item) = source(self)? {
            self.meter().grow::<Value>(items.len(), 1)?;
            items.push(item);
        }
        Ok(items)
    }

    pub fn shaped(&mut self, shape: Shape, items: Vec<Value>) -> Result<Value> {
        self.meter().allocate::<Value>(BOXED)?;
        Ok(match shape {
            Shape::Arr => items.into(),
            Shape::Seq => Items::from(items).into_seq().into(),
            Shape::Fn(line) => Value::Fn(Function::new(items, line)),
            Shape::Map => Value::Map(self.map(items.into())?),
            Shape::Str => Value::Str(self.text(items.into())?),
        })
    }
}
