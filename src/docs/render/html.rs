//! A reference as one self-contained HTML page, which a browser searches by itself.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use askama::Template;

use super::cards::{Card, CardExample, ExampleBlock};
use super::manual::{Item, Manual, Section};
use super::prose_html::to_html;
use crate::Error;
use crate::check::{Status, claim};
use crate::interpreter::Type;
use crate::report::text::inert;
use crate::spec::{ClaimKind, Expected};

/// The most operand types that the filter offers.
const TYPES: usize = 12;

#[derive(Template)]
#[template(path = "reference.html", config = "src/report/pages/askama.toml")]
struct ReferencePage<'a> {
    manual: &'a Manual<'a>,
    /// The words of the type filter, commonest first.
    types: Vec<&'a str>,
}

#[derive(Template)]
#[template(path = "index.html", config = "src/report/pages/askama.toml")]
struct IndexPage<'a> {
    pages: &'a [(&'a str, &'a Manual<'a>)],
}

pub fn manual(manual: &Manual) -> Result<String, Error> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for word in manual.cards().flat_map(|card| &card.operands).flatten() {
        *counts.entry(word).or_default() += 1;
    }
    let mut types: Vec<&str> = counts.keys().copied().collect();
    types.sort_by_key(|word| Reverse(counts[word]));
    types.truncate(TYPES);
    render(&ReferencePage { manual, types })
}

pub fn index(pages: &[(&str, &Manual)]) -> Result<String, Error> {
    render(&IndexPage { pages })
}

fn render(page: &impl Template) -> Result<String, Error> {
    let text = page.render();
    text.map_err(|cause| Error::new(format!("cannot render a page: {cause}")))
}

impl ReferencePage<'_> {
    /// For each of a card's overloads, a line of the filter's words that it takes.
    fn accepted(&self, card: &Card) -> String {
        let lines = card.operands.iter().map(|operands| {
            let takes = |offered: &&&str| operands.iter().any(|it| self.admits(it, offered));
            Vec::from_iter(self.types.iter().filter(takes).copied()).join(" ")
        });
        lines.collect::<Vec<_>>().join("\n")
    }

    /// Whether an operand of the type `stated` accepts every value of the type `offered`. An
    /// operand of any type matches only its own word, or it would show up under every filter.
    fn admits(&self, stated: &str, offered: &str) -> bool {
        let meaning = |word| claim::type_named(self.manual.target, word);
        let types = meaning(stated).zip(meaning(offered));
        stated == offered
            || types.is_some_and(|(wide, it)| wide != Type::Any && claim::is_within(&it, &wide))
    }

    /// The first card of each name, in the order of the names.
    fn symbols(&self) -> Vec<(&str, &Card)> {
        let cards = self.manual.cards();
        let names = cards.flat_map(|card| card.names.iter().map(move |name| (&**name, card)));
        let mut seen = HashSet::new();
        let mut symbols: Vec<_> = names.filter(|(name, _)| seen.insert(*name)).collect();
        symbols.sort_by_key(|(name, _)| *name);
        symbols
    }

    /// The sections that the contents list, in the guide or outside it.
    fn contents(&self, is_guide: bool) -> Vec<&Section> {
        let sections = self.manual.sections.iter();
        let is_listed = |it: &&Section| it.level <= 2 || it.cards().next().is_some();
        let titled = sections.filter(|it| it.is_guide == is_guide && !it.title.is_empty());
        titled.filter(is_listed).collect()
    }
}

/// A stated result's text, safe to show.
fn result_text(example: &CardExample) -> String {
    inert(example.expected.text().trim_end_matches('\n')).into_owned()
}

fn is_output(example: &CardExample) -> bool {
    matches!(example.expected, Expected::Output(_))
}

fn input_of(block: &ExampleBlock) -> Option<String> {
    let text = block.marks.stdin.as_deref()?;
    Some(inert(text).replace('\n', "\\n"))
}
