//! What a page says about itself: its anchors, its links to them, and how many builtins it lists.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::markdown::{Inline, Page, PieceKind};
use super::text::LineIndex;
use super::{Heading, Link, StatedCount};
use crate::words::{is_among, words};

/// Gives each heading its link target, as GitHub does.
#[derive(Default)]
pub struct Anchors {
    repeats: HashMap<String, usize>,
}

impl Anchors {
    pub fn next(&mut self, heading: &str) -> String {
        let is_combining = |c: char| matches!(c, '\u{300}'..='\u{36f}' | '\u{fe00}'..='\u{fe0f}');
        let slug: String = (heading.to_lowercase().chars())
            .filter(|&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_') || is_combining(c))
            .map(|c| if c == ' ' { '-' } else { c })
            .collect();
        let mut anchor = slug.clone();
        while self.repeats.contains_key(&anchor) {
            let repeats = self.repeats.entry(slug.clone()).or_default();
            *repeats += 1;
            anchor = format!("{slug}-{repeats}");
        }
        self.repeats.insert(anchor.clone(), 0);
        anchor
    }
}

/// The links to places in this page.
pub fn links(text: &str, page: &Page<'_>, headings: &[Heading], lines: &LineIndex) -> Vec<Link> {
    let html = |name| {
        page.html
            .iter()
            .filter(|tag| !text[tag.start..].starts_with("<!--"))
            .flat_map(move |tag| {
                attribute_values(&text[tag.clone()], name).map(|value| (value, tag.clone()))
            })
    };
    let written = page
        .links
        .iter()
        .map(|(target, range)| (target.as_str(), range.clone()));
    let mut links: Vec<Link> = (written.chain(html("href")))
        .filter_map(|(target, range)| {
            let anchor = percent_decoded(target.strip_prefix('#')?);
            Some(Link {
                anchor,
                resolves: false,
                line: lines.line(range.start),
                range,
            })
        })
        .collect();
    if links.is_empty() {
        return links;
    }
    links.sort_by_key(|link| link.range.start);

    let mut targets = HashSet::from(["", "top", "readme"]);
    targets.extend(html("id").chain(html("name")).map(|(value, _)| value));
    for heading in headings {
        targets.insert(&heading.anchor);
        let attribute = heading
            .text
            .rsplit_once(" {#")
            .and_then(|(_, id)| id.strip_suffix('}'));
        targets.extend(attribute);
    }
    for link in &mut links {
        let anchor = link.anchor.trim_start_matches("user-content-");
        link.resolves =
            targets.contains(anchor) || targets.contains(anchor.to_lowercase().as_str());
    }
    links
}

fn attribute_values<'a>(html: &'a str, name: &'static str) -> impl Iterator<Item = &'a str> {
    html.match_indices(name).filter_map(move |(offset, _)| {
        html[..offset]
            .ends_with(char::is_whitespace)
            .then_some(())?;
        let value = html[offset + name.len()..]
            .trim_start()
            .strip_prefix('=')?
            .trim_start();
        match value.chars().next()? {
            quote @ ('"' | '\'') => value[1..].split(quote).next(),
            _ => value.split(|c: char| c.is_whitespace() || c == '>').next(),
        }
    })
}

fn percent_decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        match part
            .get(..2)
            .and_then(|digits| u8::from_str_radix(digits, 16).ok())
        {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The totals in a paragraph, as in "This file lists 83 builtins".
pub fn stated_counts(text: &str, paragraph: &Inline, lines: &LineIndex) -> Vec<StatedCount> {
    const VERBS: &str = "lists documents describes contains covers has provides defines are all";
    const NOUNS: &str = "builtins built instructions commands operators words primitives \
        functions opcodes ops operations";
    let prose = paragraph
        .pieces
        .iter()
        .filter(|piece| piece.kind == PieceKind::Text);
    let all: Vec<(&str, Range<usize>)> = prose
        .flat_map(|piece| words(&text[piece.range.clone()]))
        .map(|word| {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            (word, start..start + word.len())
        })
        .collect();
    let word = |index: Option<usize>| {
        index
            .and_then(|index| all.get(index))
            .map_or("", |found| found.0)
    };
    let count_at = |(index, (digits, range)): (usize, &(&str, Range<usize>))| {
        let count = digits.parse().ok()?;
        let before = |distance| word(index.checked_sub(distance));
        let verb = if is_among(before(1), "the its") {
            before(2)
        } else {
            before(1)
        };
        // "There are 3 commands for loops" counts only some.
        let narrows = is_among(word(Some(index + 2)), "for to that which with whose")
            && is_among(verb, "are has provides");
        (is_among(verb, VERBS) && is_among(word(Some(index + 1)), NOUNS) && !narrows).then(|| {
            StatedCount {
                count,
                line: lines.line(range.start),
                range: range.clone(),
            }
        })
    };
    all.iter().enumerate().filter_map(count_at).collect()
}
