//! Goes through a document's blocks once, and offers each to the readers of entries and examples.

mod code;
mod headings;
mod html;
mod paragraphs;
mod scopes;
mod sightings;
mod tables;
mod warnings;

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::claim::rules::UNREAD_SIGNATURE;
use super::entry::{self, End, Entries};
use super::imports::Imports;
use super::layout::{Survey, habits};
use super::markdown::{self, Block, Fence, Table, TooDeep};
use super::notation::{self, Found};
use super::outline::{self, Anchors};
use super::rule::{Action, NearMisses};
use super::text::LineIndex;
use super::write::{EntryTable, Sites, Writing};
use super::{
    Claim, Entry, Example, Heading, LanguageClues, Marks, PassedOver, ReadError, ReadOptions, Rule,
    Source, Spec, StatedCount, Warning, claim,
};
use headings::PageTraits;
use scopes::Scopes;
#[cfg(test)]
pub use warnings::RULES;

pub fn read(path: &Path, source: Source, options: &ReadOptions) -> Result<Spec, ReadError> {
    let text = markdown::with_line_feeds(&source.text);
    let lines = LineIndex::new(&text);
    let page =
        markdown::parse(&text, options.max_nesting).map_err(|TooDeep(offset)| ReadError {
            path: path.to_owned(),
            line: Some(lines.line(offset)),
            message: format!(
                "lists and quotes nest deeper than the limit on nesting, {}",
                options.max_nesting
            ),
        })?;

    let mut reader = Reader::new(&text, &lines, &page.blocks, options);
    reader.read_front_matter();
    reader.read_blocks(&page.blocks);
    reader.warn_of_stray_prompts(&page.blocks);
    reader.warn_of_guessed_encoding(&source);
    let links = outline::links(&text, &page, &reader.headings, &lines);

    let Reader {
        entries,
        mut examples,
        near_misses,
        writings,
        fences,
        entry_tables,
        headings,
        stated_counts,
        mut warnings,
        scopes,
        survey,
        ..
    } = reader;
    let signature_lines = survey.into_signature_lines();
    drop(page);
    let entries = entries.settle(&mut examples, &headings, &near_misses);
    let (mut entries, marks) = scopes.resolve(&text, entries, &mut examples);
    for entry in &mut entries {
        entry.line = lines.line(entry.range.start);
        for statement in &mut entry.statements {
            statement.line = lines.line(statement.range.start);
        }
    }
    habits::learn(&mut entries, options.top_first);
    warnings.sort_by_key(|warning| warning.range.start);
    let claims: Vec<_> = entries
        .iter()
        .enumerate()
        .flat_map(|(index, entry)| claim::read(index, entry, &options.phrases, &near_misses))
        .collect();
    let unread = unread_signatures(signature_lines, &claims, &examples, &lines);
    near_misses.extend(
        unread
            .iter()
            .map(|&offset| UNREAD_SIGNATURE.passed_over(offset)),
    );
    let mut passed_over = near_misses.take();
    // Where a warning and another rule point at the same text, the warning says more.
    passed_over.sort_by_key(|it| {
        (
            it.offset,
            it.rule.action != Action::Warn,
            it.rule.name == UNREAD_SIGNATURE.name,
        )
    });
    passed_over.dedup_by_key(|it| it.offset);
    passed_over
        .iter_mut()
        .for_each(|it| it.line = lines.line(it.offset));
    Ok(Spec {
        lookup: claim::Lookup::default(),
        path: path.to_owned(),
        source,
        language: marks.language.clone(),
        entries,
        examples,
        claims,
        passed_over,
        headings,
        links,
        stated_counts,
        warnings,
        marks,
        options: options.clone(),
        sites: Sites {
            writings,
            fences,
            entry_tables,
        },
    })
}

/// Those of the `offsets` whose line gave neither a claim nor an example.
fn unread_signatures(
    mut offsets: Vec<usize>,
    claims: &[Claim],
    examples: &[Example],
    lines: &LineIndex,
) -> Vec<usize> {
    if offsets.is_empty() {
        return offsets;
    }
    let ranges = (claims.iter().map(|it| &it.range)).chain(examples.iter().map(|it| &it.range));
    let read: HashSet<usize> = ranges
        .flat_map(|it| lines.line(it.start)..=lines.line(it.end))
        .collect();
    offsets.retain(|&offset| !read.contains(&lines.line(offset)));
    offsets
}

struct Reader<'a> {
    survey: Survey<'a>,
    /// The end of the last block in which a layout of the config matched.
    declared_end: usize,
    text: &'a str,
    lines: &'a LineIndex,
    options: &'a ReadOptions,
    entries: Entries,
    examples: Vec<Example>,
    imports: Imports,
    writings: Vec<Writing>,
    near_misses: NearMisses,
    fences: Vec<Fence>,
    entry_tables: Vec<EntryTable>,
    headings: Vec<Heading>,
    anchors: Anchors,
    stated_counts: Vec<StatedCount>,
    warnings: Vec<Warning>,
    scopes: Scopes,
}

impl<'a> Reader<'a> {
    fn new(
        text: &'a str,
        lines: &'a LineIndex,
        blocks: &'a [Block<'_>],
        options: &'a ReadOptions,
    ) -> Self {
        Self {
            survey: Survey::of(text, blocks, &options.layouts),
            declared_end: 0,
            text,
            lines,
            options,
            entries: Entries::default(),
            examples: Vec::new(),
            imports: Imports::default(),
            writings: Vec::new(),
            near_misses: NearMisses::default(),
            fences: Vec::new(),
            entry_tables: Vec::new(),
            headings: Vec::new(),
            anchors: Anchors::default(),
            stated_counts: Vec::new(),
            warnings: Vec::new(),
            scopes: Scopes::default(),
        }
    }

    fn read_blocks(&mut self, blocks: &[Block<'_>]) {
        let traits = PageTraits::of(blocks, &self.options.dialects);
        let mut transcript_end = 0;
        for (index, block) in blocks.iter().enumerate() {
            let mut range = block.range();
            self.entries
                .close(|end| matches!(end, End::Offset(end) if end <= range.start));
            // A block that holds the result of the code before it has been read with that.
            let is_spent = range.start < transcript_end
                || self
                    .examples
                    .last()
                    .is_some_and(|last| last.range.end > range.start);
            let following = &blocks[index + 1..];
            let sightings = self.survey.take_sightings(range.end);
            let declared = self.read_declared(block);
            let transcript = match block {
                Block::Html(_) if self.text[range.clone()].contains("<pre") => None,
                Block::Paragraph(_) | Block::Html(_) | Block::Heading { .. } if !is_spent => {
                    notation::unfenced::transcript_in(
                        self.text,
                        range.clone(),
                        &self.options.dialects,
                    )
                }
                _ => None,
            };
            match (block, transcript) {
                (_, Some(transcript)) => {
                    transcript_end = transcript.range.end;
                    range.end = transcript_end;
                    self.read_code(&transcript, &[], Vec::new(), &traits);
                }
                (Block::Code(code), _) if is_spent => self.fences.extend(code.fence.clone()),
                (Block::Paragraph(_) | Block::Table(_), _) if is_spent => {}
                (Block::Html(_), _) if is_spent => {
                    self.read_marks_between_blocks(range.clone(), following.first());
                }
                (Block::Heading { level, inline }, _) => {
                    self.read_heading(*level, inline, declared, &traits)
                }
                (Block::Paragraph(paragraph), _) => {
                    match Table::hidden_in(self.text, range.clone()) {
                        Some(table) => self.read_table(&table),
                        None => self.read_paragraph(paragraph, &sightings),
                    }
                }
                (Block::Code(code), _) => self.read_code(code, following, sightings, &traits),
                (Block::Table(table), _) => self.read_table(table),
                (Block::Html(_), _) => self.read_html(range.clone(), following.first(), &traits),
            }
            if let Some(entry) = self
                .entries
                .current()
                .filter(|_| !self.scopes.awaits_heading())
            {
                entry.range.end = entry.range.end.max(range.end);
            }
        }
        self.spend_waiting_marks();
    }

    fn read_html(&mut self, range: Range<usize>, next: Option<&Block<'_>>, traits: &PageTraits) {
        self.read_marks_between_blocks(range.clone(), next);
        if !self.text[range.start..].starts_with("<!--") {
            let entries =
                entry::definition::in_html(self.text, range.clone(), self.entries.current());
            self.add_entries(entries);
            self.read_html_entries(range.clone());
            self.read_html_examples(range, traits);
        }
    }

    /// Adds entries of a line each. One that names the current entry is only its signature.
    fn add_entries(&mut self, entries: Vec<Entry>) {
        for mut entry in entries {
            entry.section = self.section();
            match self.entries.current() {
                Some(current) if current.names.contains(&entry.names[0]) => {
                    current.statements.append(&mut entry.statements);
                }
                _ => self.entries.add(entry),
            }
        }
    }

    fn add_examples(&mut self, found: Vec<Found>, marks: &Marks, fence: &str) {
        self.examples.reserve(found.len());
        let common = Arc::new(marks.clone());
        for mut found in found {
            let imports = match found.is_doctest() {
                true => Vec::new(),
                false => self
                    .imports
                    .used_by(found.setup.iter().chain([&found.code])),
            };
            found.comparison.directives = self.options.dialects.directives_in(&found.code);
            let mut marks = Arc::clone(&common);
            if found.stdin.is_some() {
                Arc::make_mut(&mut marks).stdin = found.stdin;
            }
            if found.raises {
                Arc::make_mut(&mut marks).raises = true;
            }
            if let Some(reason) = found.skip.filter(|_| marks.skip.is_none()) {
                Arc::make_mut(&mut marks).skip = Some(reason.into());
            }
            let block = self
                .examples
                .last()
                .map_or(0, |last| last.block + usize::from(!found.continues));
            self.writings.push(Writing {
                place: found.place,
                prompt: found.prompt,
            });
            self.examples.push(Example {
                entry: self.entries.index(),
                heading: self.section(),
                block,
                line: self.lines.line(found.range.start),
                range: found.range,
                result_range: found.result_range,
                code: found.code,
                expected: found.expected,
                rule: found.rule,
                comparison: found.comparison,
                operands: found.operands,
                clues: LanguageClues {
                    label: (!fence.is_empty()).then(|| fence.to_owned()),
                    prompt: found.prompt_owner,
                },
                imports,
                is_source: found.is_source,
                setup: found.setup,
                is_nested: found.is_nested,
                marks,
            });
        }
    }

    /// The nearest heading above.
    fn section(&self) -> Option<usize> {
        self.headings.len().checked_sub(1)
    }

    /// Warns in the words of the rule's description.
    fn warn(&mut self, rule: &'static Rule, range: Range<usize>) {
        self.warn_that(rule, range, rule.description.to_owned());
    }

    /// A baseline knows a warning by its message, so a message must not be reworded.
    fn warn_that(&mut self, rule: &'static Rule, range: Range<usize>, message: String) {
        let reason = message.clone().into();
        self.near_misses.extend([PassedOver {
            reason,
            ..rule.passed_over(range.start)
        }]);
        self.warnings.push(Warning {
            message,
            line: self.lines.line(range.start),
            range,
        });
    }
}
