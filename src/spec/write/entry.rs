//! Decides where a drafted entry goes, and what its signatures say.

use super::super::marks::checksum;
use super::super::{Draft, DraftOverload, Edit, Entry, EntryForm, Spec};
use super::{heading, row};

/// Where a new entry goes, with the entry whose form it copies.
#[derive(Clone, Copy)]
pub enum Position<'a> {
    Before(&'a Entry),
    After(&'a Entry),
}

impl Spec {
    /// The edits that write `draft` into the TODO entry at `entry`, or as a new entry in its place
    /// in the order, in this document's notation and marked as generated.
    pub fn write_entry(&self, entry: Option<usize>, draft: &Draft) -> Result<Vec<Edit>, String> {
        if draft.name.is_empty() || draft.name.contains(char::is_control) {
            return Err("its name cannot be written in a heading or cell".into());
        }
        let edit = match entry.map(|index| &self.entries[index]) {
            Some(entry) if entry.form == EntryForm::TableRow => row::fill(self, entry, draft)?,
            Some(entry) if entry.form == EntryForm::Line => {
                return Err("its line has no room for a description".into());
            }
            Some(entry) => heading::fill(self, entry, draft)?,
            None => match self.place_for(draft) {
                Some(place) if place.neighbour().form == EntryForm::TableRow => {
                    row::add(self, place, draft)?
                }
                place => heading::add(self, place, draft),
            },
        };
        Ok(vec![edit])
    }

    /// Among entries that are sorted by name, the place in their order; among others, after the
    /// draft's neighbour or at the end.
    fn place_for(&self, draft: &Draft) -> Option<Position<'_>> {
        let can_copy = |entry: &&Entry| match entry.form {
            EntryForm::Heading => !entry.is_inferred,
            EntryForm::TableRow => row::can_describe(self, entry),
            EntryForm::Definition | EntryForm::Line => false,
        };
        let entries: Vec<&Entry> = self.entries.iter().filter(can_copy).collect();
        let last = Position::After(entries.last()?);
        let ordered_pairs = |key: &fn(&str) -> String| {
            entries
                .windows(2)
                .filter(|pair| key(&pair[0].names[0]) <= key(&pair[1].names[0]))
                .count()
        };
        let key = [str::to_lowercase, str::to_owned]
            .into_iter()
            .max_by_key(ordered_pairs)?;
        // One name in ten may be out of order, such as `\n` for a line feed.
        if ordered_pairs(&key) * 10 < (entries.len() - 1) * 9 {
            let neighbour = draft.neighbour.map(|index| &self.entries[index]);
            return Some(neighbour.filter(can_copy).map_or(last, Position::After));
        }
        let name = key(&draft.name);
        let mut score = 0isize;
        let scores = entries.iter().map(|entry| {
            score += if key(&entry.names[0]) <= name { 1 } else { -1 };
            score
        });
        let (index, _) = [0]
            .into_iter()
            .chain(scores)
            .enumerate()
            .max_by_key(|&(_, score)| score)?;
        // Insert after the previous entry, and not before the next, to stay in the previous one's
        // section.
        Some(
            index
                .checked_sub(1)
                .map_or(Position::Before(entries[0]), |index| {
                    Position::After(entries[index])
                }),
        )
    }
}

impl<'a> Position<'a> {
    pub fn neighbour(self) -> &'a Entry {
        match self {
            Self::Before(entry) | Self::After(entry) => entry,
        }
    }
}

/// The mark that says that an entry is generated, with a checksum of its `text`.
pub fn generated_mark(text: &str) -> String {
    format!("<!-- stackspec entry: generated={} -->", checksum(text))
}

impl DraftOverload {
    /// The names of its operands: `a`, `b` and so on.
    pub(super) fn operands(&self) -> impl Iterator<Item = char> {
        ('a'..='z').take(self.takes.len())
    }

    /// The two sides of its signature, unless nothing is known of its effect.
    pub(super) fn sides(&self) -> Option<(String, String)> {
        if self.takes.is_empty() && self.leaves.is_none() {
            return None;
        }
        let operand = |(name, kind): (char, &String)| match kind.as_str() {
            "any" => name.to_string(),
            _ => format!("{name}: {kind}"),
        };
        let takes: Vec<String> = self.operands().zip(&self.takes).map(operand).collect();
        Some((
            takes.join(", "),
            (self.formulas.as_ref().or(self.leaves.as_ref()))
                .map_or("…".to_owned(), |leaves| leaves.join(", ")),
        ))
    }
}
