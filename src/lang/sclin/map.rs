//! Maps in insertion order, with any values as keys.
//!
//! Hashing or comparing a key may force a SEQ, which runs code. So keys implement neither `Hash`
//! nor `Eq`, and the table is used through its raw interface.

use std::rc::Rc;

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use indexmap::map::raw_entry_v1::RawEntryMut;

use super::machine::Machine;
use super::value::Value;
use crate::runtime::{Nested, Result};

/// An entry with its hash and its place in the table, in units of one value.
const ENTRY_SIZE: usize = 3;

#[derive(Clone, Default)]
pub struct Map(Nested<IndexMap<Value, Value, ()>>);

impl Map {
    /// `map` to change at will. An unshared one is not copied.
    pub fn unshared(machine: &mut Machine, map: Rc<Self>) -> Result<Self> {
        if Rc::strong_count(&map) > 1 {
            machine.meter().allocate::<Value>(map.len() * ENTRY_SIZE)?;
        }
        Ok(Rc::unwrap_or_clone(map))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> {
        self.0.iter()
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.0.values_mut()
    }

    pub fn get(&self, machine: &mut Machine, key: &Value) -> Result<Option<&Value>> {
        let (_, index) = self.search(machine, key)?;
        Ok(index.map(|index| &self.0[index]))
    }

    /// Sets `key`, which keeps its place if it has one. Gives that place.
    pub fn insert(&mut self, machine: &mut Machine, key: Value, value: Value) -> Result<usize> {
        let (hash, index) = self.search(machine, &key)?;
        if let Some(index) = index {
            self.0[index] = value;
            return Ok(index);
        }
        let meter = machine.meter();
        meter.grow::<Value>(self.len() * ENTRY_SIZE, ENTRY_SIZE)?;
        if let RawEntryMut::Vacant(slot) = self.0.raw_entry_mut_v1().from_hash(hash, |_| false) {
            slot.insert_hashed_nocheck(hash, key, value);
        }
        Ok(self.len() - 1)
    }

    /// Sets all the keys of `other`.
    pub fn extend(&mut self, machine: &mut Machine, other: &Self) -> Result<()> {
        for (key, value) in other.iter() {
            self.insert(machine, key.clone(), value.clone())?;
        }
        Ok(())
    }

    pub fn remove(&mut self, machine: &mut Machine, key: &Value) -> Result<()> {
        if let (_, Some(index)) = self.search(machine, key)? {
            machine.meter().charge(self.len() - index)?;
            self.0.shift_remove_index(index);
        }
        Ok(())
    }

    /// The hash of `key`, and its place if it has one.
    fn search(&self, machine: &mut Machine, key: &Value) -> Result<(u64, Option<usize>)> {
        let hash = machine.hash(key)?;
        let mut trouble = Ok(());
        let index = self.0.raw_entry_v1().index_from_hash(hash, |candidate| {
            machine.identical(key, candidate).unwrap_or_else(|fault| {
                trouble = Err(fault);
                true
            })
        });
        trouble.map(|()| (hash, index))
    }
}
