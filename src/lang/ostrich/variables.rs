//! The global variables, which are consulted before every instruction.

use rustc_hash::FxHashMap;

use super::value::Value;

const ASCII_CODES: usize = 128;

#[derive(Debug, Default)]
pub struct Variables {
    /// By character code. Empty until the first store, so that a session starts at no cost.
    ascii: Vec<Option<Value>>,
    others: FxHashMap<char, Value>,
    has_digit: bool,
}

impl Variables {
    #[inline]
    pub fn get(&self, name: char) -> Option<&Value> {
        match self.ascii.get(name as usize) {
            Some(value) => value.as_ref(),
            None if name.is_ascii() => None,
            None => self.others.get(&name),
        }
    }

    #[inline]
    pub fn set(&mut self, name: char, value: Value) {
        match self.ascii.get_mut(name as usize) {
            Some(Some(old)) => std::mem::replace(old, value).discard(),
            _ => self.insert(name, value),
        }
    }

    fn insert(&mut self, name: char, value: Value) {
        if !name.is_ascii() {
            self.others.insert(name, value);
            return;
        }
        if self.ascii.is_empty() {
            self.ascii.resize(ASCII_CODES, None);
        }
        self.has_digit |= name.is_ascii_digit();
        self.ascii[name as usize] = Some(value);
    }

    /// Whether some digit is a variable.
    #[inline]
    pub fn has_digit(&self) -> bool {
        self.has_digit
    }
}
