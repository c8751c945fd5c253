//! Markdown as a flat list of blocks that know their place in the text.

mod code;
pub mod html;
mod inline;
mod prepare;
mod table;

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub use code::{CodeBlock, CodeLine, Fence, joined};
pub use inline::{Inline, Piece, PieceKind, emphasised, literal, markdown_text, plain_text};
pub use prepare::{front_matter, with_line_feeds};
pub use table::{Row, Table};

use super::text::trimmed;
use inline::InlineBuilder;

/// Each level of directives within directives costs one more pass over the text.
const MAX_DIRECTIVE_DEPTH: usize = 8;

#[derive(Default)]
pub struct Page<'a> {
    pub blocks: Vec<Block<'a>>,
    /// The destination and the place of every link.
    pub links: Vec<(String, Range<usize>)>,
    /// Every piece of HTML, be it a block or a tag.
    pub html: Vec<Range<usize>>,
}

pub enum Block<'a> {
    Heading { level: u8, inline: Inline },
    Paragraph(Paragraph),
    Code(CodeBlock<'a>),
    Table(Table),
    Html(Range<usize>),
}

pub struct Paragraph {
    pub inline: Inline,
    pub opens: Option<Container>,
}

/// The list item or definition that a paragraph starts, with the offset at which the item or the
/// definition list ends.
#[derive(Clone, Copy)]
pub enum Container {
    Item { end: usize },
    Definition { list_end: usize },
}

/// Lists and quotes nest deeper than allowed, at this offset.
pub struct TooDeep(pub usize);

impl Block<'_> {
    pub fn range(&self) -> Range<usize> {
        match self {
            Self::Heading { inline, .. } | Self::Paragraph(Paragraph { inline, .. }) => {
                inline.range.clone()
            }
            Self::Code(CodeBlock { range, .. })
            | Self::Table(Table { range, .. })
            | Self::Html(range) => range.clone(),
        }
    }
}

/// The blocks of `text`, whose lines all end in a line feed.
pub fn parse(text: &str, max_nesting: usize) -> Result<Page<'_>, TooDeep> {
    let mut prepared = prepare::for_parser(text);
    let mut page = parse_once(text, &prepared, max_nesting)?;
    for _ in 0..MAX_DIRECTIVE_DEPTH {
        if !prepare::open_directives(&mut prepared, &page.blocks) {
            break;
        }
        page = parse_once(text, &prepared, max_nesting)?;
    }
    Ok(page)
}

fn parse_once<'a>(text: &'a str, prepared: &str, max_nesting: usize) -> Result<Page<'a>, TooDeep> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_DEFINITION_LIST;
    let mut builder = PageBuilder {
        text,
        ..PageBuilder::default()
    };
    for (event, range) in Parser::new_ext(prepared, options).into_offset_iter() {
        let offset = range.start;
        builder.push(event, range);
        if builder.nesting > max_nesting {
            return Err(TooDeep(offset));
        }
    }
    Ok(builder.page)
}

#[derive(Default)]
struct PageBuilder<'a> {
    text: &'a str,
    page: Page<'a>,
    inline: InlineBuilder,
    /// The code block or table that is being filled.
    open: Option<Block<'a>>,
    opens: Option<Container>,
    definition_list_ends: Vec<usize>,
    nesting: usize,
}

impl<'a> PageBuilder<'a> {
    fn push(&mut self, event: Event<'_>, range: Range<usize>) {
        match &event {
            Event::Start(Tag::Link { dest_url, .. }) => {
                self.page.links.push((dest_url.to_string(), range.clone()));
            }
            Event::InlineHtml(_) | Event::Start(Tag::HtmlBlock) => {
                self.page.html.push(range.clone());
            }
            _ => {}
        }
        match (&mut self.open, event) {
            (Some(_), Event::End(TagEnd::CodeBlock | TagEnd::Table | TagEnd::HtmlBlock)) => {
                if let Some(Block::Code(code)) = &mut self.open {
                    code.finish(self.text);
                    if self.nesting > 0 || matches!(self.page.blocks.last(), Some(Block::Html(_))) {
                        code.unwrap_fence();
                    }
                }
                self.page.blocks.extend(self.open.take());
            }
            (Some(Block::Code(code)), _) => code.extend(self.text, range),
            (Some(Block::Table(table)), Event::Start(Tag::TableHead | Tag::TableRow)) => {
                table.push_row(self.text, range);
            }
            (Some(_), _) => {}
            (None, Event::Start(tag)) if !is_inline(tag.to_end()) => self.start(tag, range),
            (None, Event::End(tag)) if !is_inline(tag) => self.end(tag, range),
            (None, Event::Rule) => self.end_paragraph(),
            (None, event) => self.inline.push(self.text, &event, range),
        }
    }

    fn start(&mut self, tag: Tag<'_>, range: Range<usize>) {
        self.end_paragraph();
        self.nesting += usize::from(is_container(tag.to_end()));
        self.opens = match tag {
            Tag::Paragraph => self.opens,
            Tag::Item => Some(Container::Item { end: range.end }),
            Tag::DefinitionListTitle => (self.definition_list_ends.last())
                .map(|&list_end| Container::Definition { list_end }),
            _ => None,
        };
        let content = trimmed(self.text, range.clone());
        match tag {
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => {
                self.open = Some(Block::Code(CodeBlock::fenced(self.text, content, &info)));
            }
            Tag::CodeBlock(CodeBlockKind::Indented) => {
                self.open = Some(Block::Code(CodeBlock::indented(content)));
            }
            Tag::Table(_) => self.open = Some(Block::Table(Table::new(content))),
            Tag::HtmlBlock => self.open = Some(Block::Html(content)),
            Tag::DefinitionList => self.definition_list_ends.push(range.end),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd, range: Range<usize>) {
        self.nesting -= usize::from(is_container(tag));
        if let TagEnd::Heading(level) = tag {
            let mut inline = self.inline.finish();
            inline.range = trimmed(self.text, range);
            self.page.blocks.push(Block::Heading {
                level: level as u8,
                inline,
            });
        } else if tag == TagEnd::DefinitionList {
            self.definition_list_ends.pop();
        }
        self.end_paragraph();
        self.opens = None;
    }

    /// The items of a tight list have no events for their paragraphs, so any block ends one.
    fn end_paragraph(&mut self) {
        let inline = self.inline.finish();
        if !inline.pieces.is_empty() {
            let opens = self.opens.take();
            self.page
                .blocks
                .push(Block::Paragraph(Paragraph { inline, opens }));
        }
    }
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
    )
}

fn is_container(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::BlockQuote(_)
            | TagEnd::Item
            | TagEnd::FootnoteDefinition
            | TagEnd::DefinitionListDefinition
    )
}
