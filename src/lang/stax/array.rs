//! Arrays: shared until someone changes one, and paid for before they are made.

use std::ops::Deref;
use std::rc::Rc;

use super::value::Value;
use crate::runtime::{Meter, Result};

/// What an array costs beside its elements, counted in elements.
const OVERHEAD: usize = 3;

#[derive(Clone, Default)]
pub struct Array(Rc<Items>);

#[derive(Clone, Default)]
struct Items(Vec<Value>);

impl Array {
    /// An empty list with room, already paid for, for `count` elements.
    pub fn room(count: usize, meter: &mut Meter) -> Result<Vec<Value>> {
        meter.allocate::<Value>(count.saturating_add(OVERHEAD))?;
        Ok(Vec::with_capacity(count))
    }

    /// Room for `rows` arrays, refused at once if they would not fit with `width` elements each.
    pub fn room_for_rows(rows: usize, width: usize, meter: &mut Meter) -> Result<Vec<Value>> {
        meter.fits::<Value>(rows.saturating_mul(width.saturating_add(OVERHEAD + 1)))?;
        Self::room(rows, meter)
    }

    /// Pays for as many elements as `items` can yield at most, and collects them.
    pub fn collect<T: Into<Value>>(
        items: impl IntoIterator<Item = T>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let items = items.into_iter();
        let (least, most) = items.size_hint();
        meter.allocate::<Value>(most.unwrap_or(least).saturating_add(OVERHEAD))?;
        Ok(Vec::from_iter(items.map(Into::into)).into())
    }

    /// An array of what `make` gives for each of `items`.
    pub fn map<S, T: Into<Value>>(
        items: impl IntoIterator<Item = S>,
        meter: &mut Meter,
        mut make: impl FnMut(S, &mut Meter) -> Result<T>,
    ) -> Result<Self> {
        let items = items.into_iter();
        let mut made = Self::room(items.size_hint().0, meter)?;
        for item in items {
            made.push(make(item, meter)?.into());
        }
        Ok(made.into())
    }

    pub fn copy(items: &[Value], meter: &mut Meter) -> Result<Self> {
        Self::collect(items.iter().cloned(), meter)
    }

    pub fn concat(parts: &[&[Value]], meter: &mut Meter) -> Result<Self> {
        let mut items = Self::room(parts.iter().map(|part| part.len()).sum(), meter)?;
        for part in parts {
            items.extend_from_slice(part);
        }
        Ok(items.into())
    }

    /// The code points of `text`.
    pub fn of_text(text: &str, meter: &mut Meter) -> Result<Self> {
        let mut items = Self::room(text.chars().count(), meter)?;
        items.extend(text.chars().map(Value::from));
        Ok(items.into())
    }

    /// The elements, to be changed and to grow by `extra`. They are copied first if they are
    /// shared.
    #[inline]
    pub fn edit(&mut self, extra: usize, meter: &mut Meter) -> Result<&mut Vec<Value>> {
        meter.grow::<Value>(self.len(), extra)?;
        if Rc::strong_count(&self.0) > 1 {
            meter.allocate::<Value>(self.len() + OVERHEAD)?;
        }
        Ok(&mut Rc::make_mut(&mut self.0).0)
    }

    /// This after `change`, which may move every element and add `extra` more.
    pub fn changed(
        mut self,
        extra: usize,
        meter: &mut Meter,
        change: impl FnOnce(&mut Vec<Value>),
    ) -> Result<Self> {
        meter.charge(self.len() / 4)?;
        change(self.edit(extra, meter)?);
        Ok(self)
    }

    /// The elements that pass `test`.
    pub fn filter(
        &self,
        meter: &mut Meter,
        mut test: impl FnMut(&Value, &mut Meter) -> Result<bool>,
    ) -> Result<Self> {
        let mut kept = Self::room(self.len(), meter)?;
        for item in self.iter() {
            if test(item, meter)? {
                kept.push(item.clone());
            }
        }
        Ok(kept.into())
    }
}

/// Adds `item` to a list whose final length is not known beforehand.
#[inline]
pub fn push(items: &mut Vec<Value>, item: impl Into<Value>, meter: &mut Meter) -> Result<()> {
    meter.grow::<Value>(items.len(), 1)?;
    items.push(item.into());
    Ok(())
}

/// Adds `more` to a list whose final length is not known beforehand.
#[inline]
pub fn extend(items: &mut Vec<Value>, more: &[Value], meter: &mut Meter) -> Result<()> {
    meter.grow::<Value>(items.len(), more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

/// The length of the longest of `rows`.
pub fn widest(rows: &[Value], meter: &mut Meter) -> Result<usize> {
    meter.charge(rows.len())?;
    Ok(rows.iter().map(|row| row.as_row().len()).max().unwrap_or(0))
}

impl From<Vec<Value>> for Array {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        Self(Rc::new(Items(items)))
    }
}

impl Deref for Array {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.0.0
    }
}

/// Moves out the elements of each nested array that has no other owner, so that dropping never
/// recurses.
impl Drop for Items {
    fn drop(&mut self) {
        while let Some(item) = self.0.pop() {
            if let Value::Arr(Array(nested)) = item
                && let Some(mut nested) = Rc::into_inner(nested)
                && nested.0.iter().any(Value::is_array)
            {
                self.0.append(&mut nested.0);
            }
        }
    }
}
