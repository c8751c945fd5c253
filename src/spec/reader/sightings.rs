//! Makes entries and signatures of what the survey sighted, and of what the config declares.

use super::Reader;
use crate::spec::claim::rules::{DECLARED_SIGNATURE, STACK_COMMENT};
use crate::spec::entry::rules::{DECLARED_LAYOUT, NAME_WITH_EFFECT, REPEATED_LINE};
use crate::spec::entry::{self, End, Needs};
use crate::spec::layout::signature::{self, Form};
use crate::spec::layout::{Declared, Place, Sighting};
use crate::spec::markdown::{Block, CodeBlock, Paragraph, PieceKind};
use crate::spec::notation::Found;
use crate::spec::text::{line_end, line_start};
use crate::spec::{Entry, EntryForm, Role};

impl Reader<'_> {
    /// Starts an entry at each line of a paragraph that has a name, and says whether there is one.
    pub(super) fn read_named_lines(
        &mut self,
        paragraph: &Paragraph,
        sightings: &[Sighting],
    ) -> bool {
        let inline = &paragraph.inline;
        let named = sightings.iter().filter(|it| it.is_named());
        let (mentions, lines): (Vec<_>, Vec<_>) =
            named.partition(|it| it.pattern.place == Place::Span);
        self.add_entries(mentions.into_iter().map(sighted_entry).collect());
        let Some(first) = lines.first() else {
            return false;
        };
        let breaks: Vec<_> = inline
            .pieces
            .iter()
            .filter(|it| it.kind == PieceKind::Break)
            .collect();
        // A sighting starts at its first word, which may be after the sign that makes it bold.
        let start_of = |sighting: &Sighting| {
            let before = breaks.partition_point(|it| it.range.start < sighting.range.start);
            before
                .checked_sub(1)
                .map_or(inline.range.start, |at| breaks[at].range.end)
        };
        if let Some(entry) = self.entries.current() {
            entry::prose::read(
                entry,
                self.text,
                paragraph,
                inline.range.start..start_of(first),
                sightings,
            );
        }
        let ends = lines
            .iter()
            .skip(1)
            .map(|it| start_of(it))
            .chain([inline.range.end]);
        for (sighting, end) in lines.iter().zip(ends) {
            let start = start_of(sighting);
            let mut entry = sighted_entry(sighting);
            entry.range = start..start + self.text[start..end].trim_end().len();
            let next = breaks.get(breaks.partition_point(|it| it.range.start < sighting.range.end));
            let rest = next.map_or(end, |it| it.range.end.min(end))..end;
            entry::prose::read(&mut entry, self.text, paragraph, rest, sightings);
            self.open_line(entry, sighting.end.max(end));
            let marks = self.read_marks_in(inline.pieces_in(start..end));
            if let Some(entry) = self.entries.current() {
                entry.marks.inherit(&marks);
            }
        }
        true
    }

    fn open_line(&mut self, mut entry: Entry, end: usize) {
        let start = line_end(self.text, entry.range.start).min(entry.range.end);
        self.entries
            .close(|end| matches!(end, End::Offset(end) if end < start));
        entry.section = self.section();
        self.entries.open(entry, Needs::Sighted, End::Offset(end));
    }

    /// Takes the sightings of a block, and says whether they are all that it holds.
    pub(super) fn read_sighted_block(
        &mut self,
        block: &CodeBlock<'_>,
        sightings: &[Sighting],
    ) -> bool {
        let mut entries: Vec<Entry> = Vec::new();
        for sighting in sightings {
            match (entries.last_mut(), self.entries.current()) {
                _ if sighting.is_named() => entries.push(sighted_entry(sighting)),
                (Some(entry), _) => {
                    entry.range.end = sighting.end;
                    entry.state_sighted(sighting);
                    entry.describe(" ", &sighting.remark);
                }
                (None, Some(entry)) => entry.state_sighted(sighting),
                (None, None) => {}
            }
        }
        let is_listing =
            !entries.is_empty() && sightings.iter().any(|it| it.is_named() && it.is_sure);
        let is_covered = |offset| {
            let before = sightings.partition_point(|it| it.range.start <= offset);
            sightings[..before]
                .last()
                .is_some_and(|it| offset < it.end && (it.is_named() || it.says_no_more()))
        };
        let mut lines = block.lines.iter().filter(|it| !it.is_blank());
        let is_whole = !sightings.is_empty() && lines.all(|it| is_covered(it.trimmed().start));
        self.add_entries(entries);
        is_listing || is_whole
    }

    /// Takes what the config's layouts matched in a block. Returns the entry of a heading.
    pub(super) fn read_declared(&mut self, block: &Block<'_>) -> Option<Entry> {
        let range = block.range();
        let all = self.survey.take_declared(range.end);
        let takes_block = all.len() == 1 && matches!(block, Block::Paragraph(_));
        let mut of_heading = None;
        for declared in all {
            self.declared_end = range.end.max(declared.range.end);
            let Some(name) = declared.name.clone() else {
                let entry = self.entries.current();
                entry
                    .into_iter()
                    .for_each(|it| state_declared(it, &declared));
                continue;
            };
            let mut entry = Entry::by(&DECLARED_LAYOUT, EntryForm::Line, declared.range.clone());
            entry.names.push(name);
            state_declared(&mut entry, &declared);
            match block {
                Block::Heading { .. } => {
                    of_heading = Some(Entry {
                        form: EntryForm::Heading,
                        range: range.clone(),
                        ..entry
                    })
                }
                _ if takes_block => self.open_line(entry, self.survey.next_declared()),
                _ => {
                    let line = line_start(self.text, entry.range.start)
                        ..line_end(self.text, entry.range.end);
                    let description = declared
                        .description
                        .unwrap_or_else(|| self.text[line].trim().to_owned());
                    entry.state_prose(&description, declared.range);
                    entry.prose = description;
                    self.add_entries(vec![entry]);
                }
            }
        }
        of_heading
    }
}

/// Where an example and a sighting are on one line, keeps one of them. The example wins unless the
/// line is plainly a signature, since losing an example is worse than losing a claim.
pub fn settle_rivals(examples: &mut Vec<Found>, sightings: &mut Vec<Sighting>) {
    examples.retain(|example| {
        let before = sightings.partition_point(|it| it.range.start <= example.range.start);
        let rival = sightings[..before]
            .last()
            .filter(|it| example.range.end <= it.range.end);
        !rival.is_some_and(Sighting::is_plainly_signature)
    });
    sightings.retain(|sighting| {
        let before = examples.partition_point(|it| it.range.start < sighting.range.end);
        let is_free = examples[..before]
            .last()
            .is_none_or(|it| it.range.end <= sighting.range.start);
        examples.is_empty() || is_free && sighting.is_plainly_signature()
    });
}

fn sighted_entry(sighting: &Sighting) -> Entry {
    let is_plain = sighting.is_sure && sighting.pattern.form == Some(Form::Comment);
    let rule = if is_plain {
        &NAME_WITH_EFFECT
    } else {
        &REPEATED_LINE
    };
    let end = if sighting.pattern.place == Place::Block {
        sighting.end
    } else {
        sighting.range.end
    };
    let mut entry = Entry {
        names: sighting.names.clone(),
        prose: sighting.remark.clone(),
        is_inferred: !is_plain,
        ..Entry::by(rule, EntryForm::Line, sighting.range.start..end)
    };
    entry.state_sighted(sighting);
    if let Some(comment) = entry
        .statements
        .last_mut()
        .filter(|_| sighting.pattern.form == Some(Form::Comment))
    {
        comment.rule = Some(&STACK_COMMENT);
    }
    // "`b` is a synonym for `a`" needs its subject.
    let subject = if sighting.pattern.is_sentence {
        "It "
    } else {
        ""
    };
    if !sighting.remark.is_empty() && sighting.pattern.place != Place::Block {
        entry.state_prose(
            format!("{subject}{}", sighting.remark),
            sighting.range.clone(),
        );
    }
    entry
}

fn state_declared(entry: &mut Entry, declared: &Declared) {
    if let Some(text) = &declared.signature {
        let role = signature::whole(text, true).map_or(Role::Signature, |it| it.role());
        entry.state(&DECLARED_SIGNATURE, role, text, declared.range.clone());
    }
}
