//! One language's reference as the pages show it: its documents cut into sections, in which prose,
//! checked examples and entries follow each other.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::anchors::PageIds;
use super::cards::{Card, CardMaker, ExampleBlock};
use crate::check::{Outcome, Status, Target};
use crate::coverage::reference::Reference;
use crate::interpreter::Failure;
use crate::report::text::{counted, inert};
use crate::spec::{EntryForm, Spec};

const UNDOCUMENTED: &str = "Not in the documents";

pub struct Manual<'a> {
    pub name: String,
    pub target: &'a Target,
    /// Those of documents with entries come first.
    pub sections: Vec<Section>,
}

#[derive(Default)]
pub struct Section {
    pub id: String,
    /// Empty for what stands before a document's first heading.
    pub title: String,
    /// From 1.
    pub level: u8,
    /// Its document has no entries.
    pub is_guide: bool,
    pub items: Vec<Item>,
}

pub enum Item {
    /// Markdown.
    Prose(String),
    Examples(Vec<ExampleBlock>),
    Entry(Card),
}

impl<'a> Manual<'a> {
    pub fn of(
        reference: &Reference<'a>,
        outcomes: &[Vec<Outcome>],
        options: super::Options,
    ) -> Result<Self, Failure> {
        let mut anchors = PageIds::of(reference);
        let card_maker = CardMaker::new(reference, outcomes, options)?;
        let mut sections = Vec::new();
        for &document in &reference.documents {
            sections.extend(sections_of(reference, document, &card_maker, &anchors));
        }
        let undocumented = card_maker.undocumented(&mut anchors);
        sections.extend((!undocumented.is_empty()).then(|| Section {
            id: "undocumented".into(),
            title: UNDOCUMENTED.into(),
            level: 1,
            is_guide: false,
            items: undocumented.into_iter().map(Item::Entry).collect(),
        }));
        sections.sort_by_key(|section| section.is_guide);
        Ok(Self {
            name: inert(spelled_name(reference)).into_owned(),
            target: reference.target,
            sections,
        })
    }

    pub fn cards(&self) -> impl Iterator<Item = &Card> {
        self.sections.iter().flat_map(Section::cards)
    }

    /// "83 entries; 120 of 121 examples and 70 of 70 claims held".
    pub fn summary(&self) -> String {
        let items = self.sections.iter().flat_map(|section| &section.items);
        let blocks = items.flat_map(|item| match item {
            Item::Prose(_) => &[][..],
            Item::Examples(blocks) | Item::Entry(Card { blocks, .. }) => blocks,
        });
        let examples = blocks.flat_map(|it| &it.examples).map(|it| it.mark.status);
        let claims = self
            .cards()
            .flat_map(|it| &it.claims)
            .map(|it| it.mark.status);
        let held = |statuses: Vec<Status>, noun| {
            let passed = statuses.iter().filter(|&&it| it == Status::Pass).count();
            format!("{passed} of {}", counted(statuses.len(), noun))
        };
        let entries = counted(self.cards().count(), "entry");
        let (examples, claims) = (examples.collect(), claims.collect());
        let (examples, claims) = (held(examples, "example"), held(claims, "claim"));
        format!("{entries}; {examples} and {claims} held")
    }
}

impl Section {
    pub fn cards(&self) -> impl Iterator<Item = &Card> {
        self.items.iter().filter_map(|item| match item {
            Item::Entry(card) => Some(card),
            _ => None,
        })
    }
}

/// The language's name with the capitals that the documents' titles give it.
fn spelled_name<'a>(reference: &Reference<'a>) -> &'a str {
    let specs = reference
        .documents
        .iter()
        .map(|&at| &reference.jobs[at].spec);
    let titles = specs.filter_map(|spec| spec.headings.first());
    let mut words = titles.flat_map(|title| title.text.split(|it: char| !it.is_alphanumeric()));
    let name = reference.name();
    words
        .find(|word| word.eq_ignore_ascii_case(name))
        .unwrap_or(name)
}

/// Walks a document's top-level blocks, and takes its entries, headings and examples as they come.
fn sections_of(
    reference: &Reference,
    document: usize,
    card_maker: &CardMaker,
    anchors: &PageIds,
) -> Vec<Section> {
    let spec = &reference.jobs[document].spec;
    let first = (reference.entries).partition_point(|it| it.document < document);
    let own = (first..reference.entries.len()).map(|at| (at, &reference.entries[at]));
    let mut entries = own.take_while(|(_, it)| it.document == document).peekable();
    let is_guide = entries.peek().is_none();
    let mut headings = spec.headings.iter().enumerate().peekable();
    let mut examples = spec.examples.iter().enumerate().peekable();

    let (mut sections, mut section) = (Vec::new(), Section::default());
    let mut entries_end = 0;
    for (range, shape) in blocks(&spec.source.text) {
        let begins = |inner: &Range<usize>| inner.start < range.end;
        let mut heading = None;
        while let Some(next) = headings.next_if(|(_, it)| begins(&it.range)) {
            heading = Some(next).filter(|_| shape == BlockShape::Heading);
        }
        let mut shown = Vec::new();
        while let Some((index, example)) = examples.next_if(|(_, it)| begins(&it.range)) {
            shown.extend(example.entry.is_none().then_some(index));
        }
        let mut has_lines = false;
        while let Some((at, listed)) = entries.next_if(|(_, it)| begins(&it.entry.range)) {
            has_lines |= listed.entry.form == EntryForm::Line;
            let gap = range.start.max(entries_end)..listed.entry.range.start;
            section
                .items
                .extend(between_lines(spec, gap, shape, anchors).filter(|_| has_lines));
            section
                .items
                .push(Item::Entry(card_maker.card(at, anchors)));
            entries_end = entries_end.max(listed.entry.range.end);
        }
        section.items.extend(
            between_lines(spec, entries_end..range.end, shape, anchors).filter(|_| has_lines),
        );
        let last_example = examples.peek().map_or(spec.examples.len(), |(at, _)| *at);
        let examples_end = last_example
            .checked_sub(1)
            .map(|at| spec.examples[at].range.end);
        let in_example = examples_end.is_some_and(|end| range.start < end);

        if let Some((index, heading)) = heading.filter(|_| range.start >= entries_end) {
            let next = Section {
                id: anchors.headings[&(document, index)].clone(),
                title: inert(&reference.without_name(&heading.text)).into_owned(),
                level: heading.level,
                ..Section::default()
            };
            sections.push(std::mem::replace(&mut section, next));
        } else if range.start >= entries_end && !(in_example && shape == BlockShape::Listing) {
            let markdown = anchors.relink(&spec.source.text[range.clone()], &spec.path);
            section
                .items
                .extend((shape != BlockShape::Hidden).then_some(Item::Prose(markdown)));
        }
        if !shown.is_empty() {
            section
                .items
                .push(Item::Examples(card_maker.blocks(document, &shown)));
        }
    }
    sections.push(section);
    sections.retain(|section| !section.title.is_empty() || !section.items.is_empty());
    sections.iter_mut().for_each(|it| it.is_guide = is_guide);
    sections
}

/// What a list, paragraph or code block says beside the lines that are entries.
fn between_lines(
    spec: &Spec,
    gap: Range<usize>,
    shape: BlockShape,
    anchors: &PageIds,
) -> Option<Item> {
    let text = spec
        .source
        .text
        .get(gap)
        .filter(|it| !it.trim_start().starts_with('<'))?;
    let is_fence =
        |line: &str| line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
    let lines = text
        .lines()
        .filter(|line| line.contains(char::is_alphabetic) && !is_fence(line));
    let margin = if shape == BlockShape::Listing {
        "    "
    } else {
        ""
    };
    let markdown: String = lines.map(|line| format!("{margin}{line}\n")).collect();
    (!markdown.is_empty()).then(|| Item::Prose(anchors.relink(&markdown, &spec.path)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockShape {
    Heading,
    /// Code, or a table of two columns: if it holds examples, it holds nothing else.
    Listing,
    /// Front matter, or a comment.
    Hidden,
    Text,
}

fn blocks(text: &str) -> Vec<(Range<usize>, BlockShape)> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
        | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
    // The parser treats a lone carriage return as text. Replacing it with a line feed keeps every
    // offset.
    let unified;
    let text = if text.contains('\n') {
        text
    } else {
        unified = text.replace('\r', "\n");
        &unified
    };
    let (mut blocks, mut depth) = (Vec::new(), 0_usize);
    for (event, mut range) in Parser::new_ext(text, options).into_offset_iter() {
        match event {
            Event::Start(tag) if depth == 0 => {
                let shape = match tag {
                    Tag::Heading { .. } => BlockShape::Heading,
                    Tag::CodeBlock(_) => BlockShape::Listing,
                    Tag::Table(columns) if columns.len() <= 2 => BlockShape::Listing,
                    Tag::MetadataBlock(_) => BlockShape::Hidden,
                    Tag::HtmlBlock if text[range.start..].starts_with("<!--") => BlockShape::Hidden,
                    _ => BlockShape::Text,
                };
                // An indented block's range starts after the indentation that makes it one.
                range.start = text[..range.start].trim_end_matches([' ', '\t']).len();
                blocks.push((range, shape));
                depth = 1;
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            _ => {}
        }
    }
    blocks
}
