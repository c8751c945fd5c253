//! Strings, which are indexed by character in constant time.

use std::cmp::Ordering;
use std::ops::Deref;
use std::rc::Rc;

use crate::runtime::{Meter, Result};

/// Each character that has an escape, and the letter that follows the backslash.
pub const ESCAPES: [(char, char); 5] = [
    ('\n', 'n'),
    ('\t', 't'),
    ('\r', 'r'),
    ('"', '"'),
    ('\\', '\\'),
];

#[derive(Clone)]
pub struct Text(Rc<Vec<char>>);

impl Text {
    /// Pays for a string of the characters of `parts`, and then makes it.
    pub fn concat(parts: &[&[char]], meter: &mut Meter) -> Result<Self> {
        meter.allocate::<Vec<char>>(2)?;
        let length = parts.iter().map(|part| part.len()).sum();
        meter.allocate::<char>(length)?;
        // With a little room to spare, a short string can grow for a while where it is.
        let mut characters = Vec::with_capacity(length.max(6));
        for part in parts {
            characters.extend_from_slice(part);
        }
        Ok(Self(Rc::new(characters)))
    }

    /// Pays for a copy of `string`, and then makes it.
    pub fn copy(string: &str, meter: &mut Meter) -> Result<Self> {
        meter.allocate::<Vec<char>>(2)?;
        meter.allocate::<char>(string.len())?;
        Ok(string.chars().collect())
    }

    /// Makes this the two joined, in the memory of whichever has no other owner.
    pub fn join(&mut self, other: &mut Self, meter: &mut Meter) -> Result<()> {
        if let Some(characters) = Rc::get_mut(&mut self.0) {
            meter.grow::<char>(characters.len(), other.len())?;
            characters.extend_from_slice(other);
        } else if let Some(characters) = Rc::get_mut(&mut other.0) {
            meter.allocate::<char>(self.len() + characters.len())?;
            let length = characters.len();
            characters.extend_from_slice(self);
            characters.copy_within(..length, self.len());
            characters[..self.len()].copy_from_slice(self);
            std::mem::swap(self, other);
        } else {
            *self = Self::concat(&[self, other], meter)?;
        }
        Ok(())
    }

    pub fn compare(&self, other: &Self, meter: &mut Meter) -> Result<Ordering> {
        meter.charge(self.len().min(other.len()) / 8)?;
        Ok((**self).cmp(other))
    }

    /// The string in UTF-8, paid for.
    pub fn encoded(&self, meter: &mut Meter) -> Result<String> {
        meter.allocate::<char>(self.len())?;
        Ok(self.iter().collect())
    }
}

/// Appends the literal that reads as `characters`.
pub fn write_quoted(characters: impl Iterator<Item = char>, text: &mut String) {
    text.push('"');
    for character in characters {
        match ESCAPES.iter().find(|(plain, _)| *plain == character) {
            Some(&(_, letter)) => text.extend(['\\', letter]),
            None => text.push(character),
        }
    }
    text.push('"');
}

impl Deref for Text {
    type Target = [char];

    #[inline]
    fn deref(&self) -> &[char] {
        &self.0
    }
}

impl FromIterator<char> for Text {
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Self {
        Self(Rc::new(Vec::from_iter(characters)))
    }
}

/// The strings of one character made so far, since programs work through text one at a time.
#[derive(Default)]
pub struct Characters(Vec<Option<Text>>);

impl Characters {
    /// Enough for the Latin, Greek, Cyrillic, Hebrew and Arabic alphabets.
    const KEPT: usize = 0x800;

    #[inline]
    pub fn text(&mut self, character: char, meter: &mut Meter) -> Result<Text> {
        match self.0.get(character as usize) {
            Some(Some(text)) => Ok(text.clone()),
            _ => self.make(character, meter),
        }
    }

    #[cold]
    fn make(&mut self, character: char, meter: &mut Meter) -> Result<Text> {
        let (code, text) = (character as usize, Text::concat(&[&[character]], meter)?);
        if code < Self::KEPT {
            self.0.resize(self.0.len().max(code + 1), None);
            self.0[code] = Some(text.clone());
        }
        Ok(text)
    }
}
