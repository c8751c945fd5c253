//! Works out what each mark governs, and hands marks down from file to section, entry and example.

use std::ops::Range;
use std::sync::Arc;

use super::super::markdown::{self, Block, Piece, PieceKind};
use super::super::marks::{self, Mark, MarkScope};
use super::super::{Entry, EntryForm, Example, Marks};
use super::Reader;
use super::warnings::UNREADABLE_MARK;

#[derive(Default)]
pub struct Scopes {
    file: Marks,
    /// One for each heading.
    sections: Vec<SectionMarks>,
    /// Marks that wait for the next block of examples.
    waiting: Marks,
    /// Marks that stand directly above a heading.
    for_heading: Marks,
}

struct SectionMarks {
    level: u8,
    parent: Option<usize>,
    marks: Marks,
}

impl Reader<'_> {
    pub(super) fn read_front_matter(&mut self) {
        if let Some(range) = markdown::front_matter(self.text) {
            self.apply(marks::read_front_matter(&self.text[range.clone()]), range);
        }
    }

    /// Applies the marks among `pieces` that name a scope, and returns the others.
    pub(super) fn read_marks_in(&mut self, pieces: &[Piece]) -> Marks {
        let mut here = Marks::default();
        for comment in pieces
            .iter()
            .filter(|piece| piece.kind == PieceKind::Comment)
        {
            if let Some(mark) = marks::read(&comment.text) {
                here.inherit(&self.apply(mark, comment.range.clone()));
            }
        }
        here
    }

    pub(super) fn read_marks_between_blocks(
        &mut self,
        html: Range<usize>,
        next: Option<&Block<'_>>,
    ) {
        for (range, comment) in marks::comments(self.text, html) {
            let Some(mark) = marks::read(comment) else {
                continue;
            };
            let marks = self.apply(mark, range);
            match next {
                Some(Block::Heading { level, .. }) if *level > 1 || !self.headings.is_empty() => {
                    self.scopes.for_heading.inherit(&marks);
                }
                _ => self.scopes.wait(marks),
            }
        }
    }

    fn apply(&mut self, mark: Mark, range: Range<usize>) -> Marks {
        for fault in mark.faults {
            self.warn_that(&UNREADABLE_MARK, range.clone(), fault);
        }
        match mark.scope {
            MarkScope::Here => return mark.marks,
            MarkScope::Entry => self.mark_entry_or_section(&mark.marks),
            MarkScope::File => self.scopes.file.inherit(&mark.marks),
        }
        Marks::default()
    }

    fn mark_entry_or_section(&mut self, marks: &Marks) {
        let heading = self
            .entries
            .heading()
            .filter(|_| self.entries.certain().is_some());
        let is_heading = self.entries.heading().is_some();
        match (heading.or(self.section()), self.entries.current()) {
            (_, Some(entry)) if !is_heading => entry.marks.inherit(marks),
            (Some(heading), _) => self.scopes.mark_section(heading, marks),
            (None, _) => self.scopes.file.inherit(marks),
        }
    }

    /// Marks that no block came after are about the section that they stand in.
    pub(super) fn spend_waiting_marks(&mut self) {
        let marks = self.scopes.take_waiting();
        let is_line = self
            .entries
            .current()
            .is_some_and(|it| it.form == EntryForm::Line);
        match self.section().filter(|_| is_line) {
            Some(heading) => self.scopes.mark_section(heading, &marks),
            None if is_line => self.scopes.file.inherit(&marks),
            None => self.mark_entry_or_section(&marks),
        }
    }

    pub(super) fn open_section(&mut self, level: u8) {
        self.spend_waiting_marks();
        let sections = &mut self.scopes.sections;
        let mut parent = sections.len().checked_sub(1);
        while let Some(section) = parent
            .map(|index| &sections[index])
            .filter(|open| open.level >= level)
        {
            parent = section.parent;
        }
        sections.push(SectionMarks {
            level,
            parent,
            marks: std::mem::take(&mut self.scopes.for_heading),
        });
    }
}

impl Scopes {
    pub fn wait(&mut self, marks: Marks) {
        self.waiting.inherit(&marks);
    }

    pub fn take_waiting(&mut self) -> Marks {
        std::mem::take(&mut self.waiting)
    }

    /// Whether a mark has been read that belongs to the heading after it.
    pub fn awaits_heading(&self) -> bool {
        self.for_heading != Marks::default()
    }

    pub fn parent(&self, section: usize) -> Option<usize> {
        self.sections[section].parent
    }

    pub fn mark_section(&mut self, section: usize, marks: &Marks) {
        self.sections[section].marks.inherit(marks);
    }

    /// Lets everything inherit, and returns the entries and the marks of the file. Each entry comes
    /// with its own heading, if it has one.
    pub fn resolve(
        self,
        text: &str,
        entries: Vec<(Entry, Option<usize>)>,
        examples: &mut [Example],
    ) -> (Vec<Entry>, Marks) {
        let mut sections: Vec<Marks> = Vec::with_capacity(self.sections.len());
        for mut section in self.sections {
            section.marks.inherit(
                section
                    .parent
                    .map_or(&self.file, |parent| &sections[parent]),
            );
            sections.push(section.marks);
        }
        let around = |section: Option<usize>| section.map_or(&self.file, |index| &sections[index]);
        let resolve_entry = |(mut entry, heading): (Entry, Option<usize>)| {
            entry.marks.inherit(around(heading.or(entry.section)));
            entry
                .marks
                .generated
                .take_if(|sum| *sum != marks::checksum(&text[entry.range.clone()]));
            entry
        };
        let entries: Vec<Entry> = entries.into_iter().map(resolve_entry).collect();
        let are_alike = |a: &Example, b: &Example| {
            (a.entry, a.heading) == (b.entry, b.heading) && Arc::ptr_eq(&a.marks, &b.marks)
        };
        for alike in examples.chunk_by_mut(are_alike) {
            let (first, mut marks) = (&alike[0], Marks::clone(&alike[0].marks));
            let entry = first.entry.map(|index| &entries[index]);
            // The nearest mark wins: that of a row before its section's, but that of a subsection
            // before its entry's.
            if let Some(entry) = entry.filter(|entry| entry.section == first.heading) {
                marks.inherit(&entry.marks);
            }
            marks.inherit(around(first.heading));
            marks.generated = entry.and_then(|entry| entry.marks.generated.clone());
            let marks = Arc::new(marks);
            for example in alike {
                example.marks = Arc::clone(&marks);
            }
        }
        (entries, self.file)
    }
}
