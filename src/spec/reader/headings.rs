//! Reads a heading, which starts a section and perhaps an entry.

use super::super::entry::{self, End, Needs};
use super::super::markdown::{self, Block, Inline};
use super::super::notation;
use super::super::{Entry, Heading};
use super::Reader;
use crate::dialect::Dialects;
use crate::spec::entry::rules::{PART_OF_ENTRY, SECTION_HEADING};
use crate::words::is_among;

impl Reader<'_> {
    /// `declared` is the entry that a layout of the config finds in it.
    pub(super) fn read_heading(
        &mut self,
        level: u8,
        inline: &Inline,
        declared: Option<Entry>,
        traits: &PageTraits,
    ) {
        let text = markdown::plain_text(&inline.pieces);
        let index = self.headings.len();
        let stays_in_entry = traits.repeats_examples && is_examples(&text);
        self.open_section(if stays_in_entry { u8::MAX } else { level });
        if !stays_in_entry {
            self.entries
                .close(|end| !matches!(end, End::Heading { level: own, .. } if own < level));
        }
        let is_title = level == 1 && traits.has_title && declared.is_none();
        let read =
            || entry::heading::read(inline).filter(|(entry, _)| !(is_title && entry.is_inferred));
        if let Some((mut entry, mut needs)) = declared.map(|it| (it, Needs::None)).or_else(read) {
            if is_title {
                needs = if needs == Needs::None {
                    Needs::Solitude
                } else {
                    Needs::Signature
                };
            }
            // Under a builtin's heading, a plain word heads a part of its entry. Under a
            // function's, even a name set as code is a parameter.
            let outer = self
                .entries
                .heading()
                .map(|outer| self.headings[outer].range.clone());
            let is_function = outer.is_some_and(|outer| self.text[outer].ends_with(")`"));
            let section = self.survey.section(Some(index));
            let is_own_entry = needs == Needs::None || section.is_signed;
            let is_part = match self.entries.certain() {
                Some(_) => !is_own_entry || is_function && !section.is_signed || section.is_part,
                None => section.is_part && self.entries.index().is_some(),
            };
            if is_part {
                self.near_misses.add(&PART_OF_ENTRY, inline.range.start);
            } else {
                entry.section = self.scopes.parent(index);
                self.entries
                    .open(entry, needs, End::Heading { level, index });
            }
        } else if entry::heading::is_section(&text) {
            self.near_misses.add(&SECTION_HEADING, inline.range.start);
        }
        self.headings.push(Heading {
            level,
            anchor: self.anchors.next(&text),
            text,
            line: self.lines.line(inline.range.start),
            range: inline.range.clone(),
        });
        let marks = self.read_marks_in(&inline.pieces);
        self.scopes.mark_section(index, &marks);
    }
}

/// What can be learned only by looking at the whole page first.
pub struct PageTraits {
    /// Its only heading of the first level is a title.
    has_title: bool,
    /// Each entry has its own "Examples" heading, at whatever level.
    repeats_examples: bool,
    /// A prompt that is peculiar to it.
    pub prompt: Option<String>,
}

impl PageTraits {
    pub fn of(blocks: &[Block<'_>], dialects: &Dialects) -> Self {
        let (mut titles, mut examples) = (0, 0);
        for block in blocks {
            if let Block::Heading { level, inline } = block {
                titles += usize::from(*level == 1);
                examples += usize::from(
                    inline
                        .visible()
                        .all(|piece| !piece.is_code() && is_examples(&piece.text)),
                );
            }
        }
        Self {
            has_title: titles == 1,
            repeats_examples: examples > 1,
            prompt: notation::learned_prompt(blocks, dialects),
        }
    }
}

fn is_examples(heading: &str) -> bool {
    is_among(heading.trim().trim_end_matches(':'), "example examples")
}
