//! Makes a document's prose safe to put on a page, by turning unsafe HTML and links into text.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use crate::report::markup::words;
use crate::report::text::inert;

/// The only raw tags that are kept: they take no attributes, and just style their text.
pub const STYLES: [&str; 8] = ["code", "kbd", "sub", "sup", "b", "i", "em", "strong"];
const SAFE_LINKS: [&str; 4] = ["#", "https://", "http://", "mailto:"];
pub const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH);

/// `markdown` with its raw HTML, and the links that lead neither to the web nor within the page,
/// turned into text.
pub fn defused(markdown: &str) -> String {
    let markdown = plain_lines(markdown);
    let (mut safe, mut copied) = (String::with_capacity(markdown.len()), 0);
    let mut replace = |range: Range<usize>, text: &str| {
        if range.start >= copied {
            safe.extend([&markdown[copied..range.start], text]);
            copied = range.end;
        }
    };
    for (event, range) in Parser::new_ext(&markdown, OPTIONS).into_offset_iter() {
        let source = markdown[range.clone()].trim_end();
        let range = range.start..range.start + source.len();
        match event {
            Event::InlineHtml(_) | Event::Start(Tag::HtmlBlock) if is_comment(source) => {
                replace(range, "");
            }
            Event::InlineHtml(tag) if is_style(&tag) => {}
            Event::InlineHtml(_) | Event::Start(Tag::HtmlBlock) => replace(range, &words(source)),
            Event::Start(
                Tag::Link {
                    link_type,
                    dest_url,
                    ..
                }
                | Tag::Image {
                    link_type,
                    dest_url,
                    ..
                },
            ) if !is_safe(link_type, &dest_url) => replace(range, &words(label(source))),
            _ => {}
        }
    }
    safe + &markdown[copied..]
}

/// The words of a link, without its target.
fn label(link: &str) -> &str {
    let inline = link.trim_start_matches('!').strip_prefix('[');
    inline
        .and_then(|it| it.rsplit_once("]("))
        .map_or(link, |(label, _)| label)
}

pub fn plain_lines(markdown: &str) -> String {
    inert(&markdown.replace("\r\n", "\n").replace('\r', "\n")).into_owned()
}

pub fn is_safe(link_type: LinkType, url: &str) -> bool {
    link_type == LinkType::Email || SAFE_LINKS.iter().any(|start| url.starts_with(start))
}

pub fn is_comment(html: &str) -> bool {
    let inner = html.trim().strip_prefix("<!--");
    let parts = inner.and_then(|it| it.split_once("-->"));
    parts.is_some_and(|(_, rest)| rest.is_empty())
}

/// What stands between a tag's brackets.
pub fn tag_name(tag: &str) -> &str {
    tag.trim_start_matches('<')
        .trim_end_matches(['>', '/', ' '])
}

fn is_style(tag: &str) -> bool {
    let name = tag_name(tag);
    name == "br" || STYLES.contains(&name.strip_prefix('/').unwrap_or(name))
}
