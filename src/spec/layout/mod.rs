//! Finds a document's layout: the pattern that it repeats for each builtin.
//!
//! The whole page is surveyed before it is read. Each line that has a name, a signature or both is
//! a [`Sighting`]. One that could be something else counts only if others share its pattern.

mod block;
mod declared;
pub mod habits;
mod lists;
mod paragraph;
mod repetition;
pub mod sides;
mod sighting;
pub mod signature;
mod table;

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};

pub use declared::{Declared, DeclaredLayout};
pub use sighting::{Place, Sighting, without_separator};

use super::columns::Column;
use super::entry::heading;
use super::markdown::{Block, Row, Table, plain_text};
use crate::words::{is_among, words};
use signature::Form;
use table::Settled;

/// Longer code is a sample and not a name.
const MAX_NAME_BYTES: usize = 60;

/// What the whole page shows.
pub struct Survey<'a> {
    /// Those that count, in the order of the text.
    sightings: VecDeque<Sighting>,
    declared: VecDeque<Declared>,
    /// One for each heading, after one for the text above the first.
    sections: Vec<Section>,
    /// Where each line starts that looks like a signature, whether it counts or not.
    pub signature_lines: Vec<usize>,
    /// The rows of all the tables, by their header.
    rows: HashMap<String, Vec<&'a Row>>,
    settled: RefCell<HashMap<(String, Vec<Column>), Settled>>,
}

#[derive(Default)]
pub struct Section {
    text: String,
    level: u8,
    parent: usize,
    /// What it would name, if it is an entry.
    names: Vec<String>,
    /// It is set as a name beyond doubt.
    is_certain: bool,
    /// It has a signature, in its heading or under it.
    pub is_signed: bool,
    /// Its title recurs under other headings, as "Overloads" does, so it is a part of an entry.
    pub is_part: bool,
    /// It, or a heading above it, is about a program's options.
    pub is_about_options: bool,
}

impl<'a> Survey<'a> {
    pub fn of(text: &str, blocks: &'a [Block<'_>], layouts: &[DeclaredLayout]) -> Self {
        let mut survey = Self {
            sightings: VecDeque::new(),
            declared: declared::matches(text, layouts).into(),
            sections: vec![Section::default()],
            signature_lines: Vec::new(),
            rows: HashMap::new(),
            settled: RefCell::default(),
        };
        let mut seen: Vec<(Sighting, usize)> = Vec::new();
        let (mut list, mut list_end) = (None, 0);
        for (index, block) in blocks.iter().enumerate() {
            if block.range().start < list_end && matches!(block, Block::Paragraph(_)) {
                seen.extend(list.take().map(|it| (it, survey.sections.len() - 1)));
                continue;
            }
            (list, list_end) = lists::side_at_start(&blocks[index..])
                .map_or((None, 0), |(it, end)| (Some(it), end));
            let found = match block {
                Block::Heading { level, inline } => {
                    survey.open_section(*level, inline);
                    continue;
                }
                Block::Table(table) => {
                    let rows = survey.rows.entry(header_of(text, table));
                    rows.or_default().extend(&table.rows);
                    continue;
                }
                _ if list.is_some() || survey.declares(&block.range()) => continue,
                Block::Paragraph(paragraph) => paragraph::sightings(text, paragraph),
                Block::Code(code) => block::sightings(code),
                Block::Html(_) => continue,
            };
            seen.extend(found.into_iter().map(|it| (it, survey.sections.len() - 1)));
        }
        let is_telling = |it: &&Sighting| match it.pattern.form {
            Some(Form::Comment | Form::Picture | Form::Overload) => it.is_plainly_signature(),
            Some(Form::Call) => it.is_plainly_signature() || it.is_telling(),
            _ => false,
        };
        let telling = seen.iter().map(|(it, _)| it).filter(is_telling);
        survey.signature_lines = telling.map(|it| it.range.start).collect();
        let rows = survey.rows.values().map(Vec::len).sum();
        survey.sightings = repetition::confirmed(seen, &mut survey.sections, rows).into();
        survey
    }

    fn open_section(&mut self, level: u8, inline: &super::markdown::Inline) {
        let mut parent = self.sections.len() - 1;
        while self.sections[parent].level >= level {
            parent = self.sections[parent].parent;
        }
        let text = plain_text(&inline.pieces);
        let entry = heading::read(inline);
        let is_listed = self.sections[parent].is_about_options;
        self.sections.push(Section {
            level,
            parent,
            is_certain: entry
                .as_ref()
                .is_some_and(|it| it.1 == super::entry::Needs::None),
            is_signed: entry
                .as_ref()
                .is_some_and(|it| it.0.signatures().next().is_some()),
            names: entry.map(|it| it.0.names).unwrap_or_default(),
            is_part: false,
            is_about_options: is_listed || is_about_options(&text),
            text,
        });
    }

    /// The section of the heading at this index, or of the text above all headings.
    pub fn section(&self, heading: Option<usize>) -> &Section {
        &self.sections[heading.map_or(0, |index| index + 1)]
    }

    /// The sightings that start before `offset`, and were not taken yet.
    pub fn take_sightings(&mut self, offset: usize) -> Vec<Sighting> {
        let count = self.sightings.partition_point(|it| it.range.start < offset);
        self.sightings.drain(..count).collect()
    }

    /// The same, of what the config's layouts matched.
    pub fn take_declared(&mut self, offset: usize) -> Vec<Declared> {
        let count = self.declared.partition_point(|it| it.range.start < offset);
        self.declared.drain(..count).collect()
    }

    /// Where the next entry starts that a layout of the config matched.
    pub fn next_declared(&self) -> usize {
        let next = self.declared.iter().find(|it| it.name.is_some());
        next.map_or(usize::MAX, |it| it.range.start)
    }

    /// Ends the survey, and with it the borrow of the page.
    pub fn into_signature_lines(self) -> Vec<usize> {
        self.signature_lines
    }

    fn declares(&self, range: &std::ops::Range<usize>) -> bool {
        let next = self
            .declared
            .partition_point(|it| it.range.end <= range.start);
        self.declared
            .get(next)
            .is_some_and(|it| it.range.start < range.end)
    }

    /// What the columns of `table` hold, given that its headers say `kinds`. Tables with the same
    /// header are judged together, and once.
    pub fn settle_columns(&self, text: &str, table: &Table, kinds: Vec<Column>) -> Settled {
        let header = header_of(text, table);
        // The survey leaves out tables in HTML.
        let Some(rows) = self.rows.get(&header) else {
            let own: Vec<&Row> = table.rows.iter().collect();
            return table::settle(text, &table.header, &own, kinds);
        };
        let mut settled = self.settled.borrow_mut();
        let entry = settled.entry((header, kinds.clone()));
        entry
            .or_insert_with(|| table::settle(text, &table.header, rows, kinds))
            .clone()
    }
}

fn header_of(text: &str, table: &Table) -> String {
    let cells = table
        .header
        .cells
        .iter()
        .map(|cell| text[cell.clone()].trim());
    cells.collect::<Vec<_>>().join("|")
}

/// The parts of a text that is only a name and its signature, as in `dup : a -> a a`.
pub fn name_with_signature(text: &str) -> Option<(String, signature::Signature)> {
    let mut sighting = block::named(text, 0..0).filter(|it| it.remark.is_empty())?;
    Some((sighting.names.pop()?, sighting.signature?))
}

/// Whether `text` is one word that a program could spell.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && text.len() <= MAX_NAME_BYTES && !text.contains(char::is_whitespace)
}

/// Whether a heading or header says that what follows is for a command line, and not a language.
fn is_about_options(title: &str) -> bool {
    let last = words(title).last().unwrap_or_default();
    is_among(
        last,
        "options option flags flag switches configuration limits",
    ) || title.to_lowercase().contains("environment var")
        || title.eq_ignore_ascii_case("exit status")
}

/// Whether `text` is capitalised, as a title or label is and few names are.
fn is_title(text: &str) -> bool {
    text.starts_with(char::is_uppercase) && text.chars().filter(|it| it.is_lowercase()).count() > 2
}
