//! A list of values that is cheap to copy, and to change at either end while it has one owner.

use std::collections::VecDeque;
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::{Meter, Result, StackValue};
use crate::interpreter::Value;

/// What an empty list costs on the heap, with its reference counts.
type Header = (usize, usize, VecDeque<()>);

#[derive(Clone)]
pub struct List<V: Element>(Rc<Items<V>>);

/// A value that can stand in a [`List`], and may be one.
pub trait Element: StackValue {
    fn into_list(self) -> Option<List<Self>>;

    /// Whether the two have the same type and contents, all the way down.
    fn equals(&self, other: &Self, meter: &mut Meter) -> Result<bool>;
}

impl<V: Element> List<V> {
    /// Pays for a list of `items`, and then makes it.
    pub fn collect(items: impl ExactSizeIterator<Item = V>, meter: &mut Meter) -> Result<Self> {
        meter.allocate::<Header>(1)?;
        meter.allocate::<V>(items.len())?;
        Ok(Vec::from_iter(items).into())
    }

    /// The items, to be changed and to grow by `extra`. They are copied first if they are shared.
    #[inline]
    pub fn edit(&mut self, extra: usize, meter: &mut Meter) -> Result<&mut VecDeque<V>> {
        meter.grow::<V>(self.len(), extra)?;
        if Rc::strong_count(&self.0) > 1 {
            self.unshare(extra, meter)?;
        }
        Ok(&mut Rc::make_mut(&mut self.0).0)
    }

    #[inline(never)]
    fn unshare(&mut self, extra: usize, meter: &mut Meter) -> Result<()> {
        meter.allocate::<Header>(1)?;
        meter.allocate::<V>(self.len())?;
        let mut items = Vec::with_capacity(self.len() + extra);
        let (front, back) = self.as_slices();
        items.extend_from_slice(front);
        items.extend_from_slice(back);
        *self = items.into();
        Ok(())
    }

    pub fn append(&mut self, other: &Self, meter: &mut Meter) -> Result<()> {
        self.edit(other.len(), meter)?.extend(other.iter().cloned());
        Ok(())
    }

    /// Keeps only the items in `range`.
    pub fn narrow(&mut self, range: Range<usize>, meter: &mut Meter) -> Result<()> {
        match Rc::get_mut(&mut self.0) {
            Some(Items(items)) => {
                items.truncate(range.end);
                items.drain(..range.start);
            }
            None => *self = Self::collect(self.range(range).cloned(), meter)?,
        }
        Ok(())
    }

    /// Whether the two are copies of one list, which neither has changed since.
    #[inline]
    pub fn is_copy_of(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn equals(&self, other: &Self, meter: &mut Meter) -> Result<bool> {
        if self.len() != other.len() {
            return Ok(false);
        }
        meter.nested(|meter| {
            for (a, b) in self.iter().zip(other.iter()) {
                meter.step()?;
                if !a.equals(b, meter)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// Appends the items' written forms between brackets, one space apart.
    pub fn write(&self, text: &mut String, meter: &mut Meter) -> Result<()> {
        text.push('[');
        meter.nested(|meter| write_spaced(self.iter(), text, meter))?;
        text.push(']');
        Ok(())
    }

    pub fn neutral(&self, meter: &mut Meter) -> Result<Value> {
        meter.allocate::<Value>(self.len())?;
        let items = meter.nested(|meter| self.iter().map(|item| item.neutral(meter)).collect());
        items.map(Value::List)
    }

    /// A reversed copy. Only mutants use it, so the work is not metered.
    pub fn reversed(&self) -> Self {
        Vec::from_iter(self.iter().rev().cloned()).into()
    }
}

/// Appends the written forms of `values`, one space apart.
pub fn write_spaced<'a, V: StackValue + 'a>(
    values: impl Iterator<Item = &'a V>,
    text: &mut String,
    meter: &mut Meter,
) -> Result<()> {
    for (index, value) in values.enumerate() {
        meter.step()?;
        meter.fits::<u8>(text.len())?;
        if index > 0 {
            text.push(' ');
        }
        value.write(text, meter)?;
    }
    Ok(())
}

impl<V: Element> Default for List<V> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<V: Element> From<Vec<V>> for List<V> {
    fn from(items: Vec<V>) -> Self {
        Self(Rc::new(Items(items.into())))
    }
}

impl<V: Element> Deref for List<V> {
    type Target = VecDeque<V>;

    #[inline]
    fn deref(&self) -> &VecDeque<V> {
        &self.0.0
    }
}

#[derive(Clone)]
struct Items<V: Element>(VecDeque<V>);

/// Moves out the items of each nested list that has no other owner, so that dropping never
/// recurses.
impl<V: Element> Drop for Items<V> {
    fn drop(&mut self) {
        while let Some(item) = self.0.pop_back() {
            if let Some(mut nested) = item.into_list().and_then(|list| Rc::into_inner(list.0)) {
                self.0.append(&mut nested.0);
            }
        }
    }
}
