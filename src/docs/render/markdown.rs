//! A reference as one Markdown page. Its examples are in notations that stackspec reads.

use std::collections::HashSet;

use super::cards::{Card, CardExample, ExampleBlock};
use super::manual::{Item, Manual, Section};
use super::{STAMP, prose};
use crate::check::Status;
use crate::lang;
use crate::report::markup::{code, code_cell, longest_backtick_run, words};
use crate::report::text::inert;
use crate::spec::{ClaimKind, Expected};

const LEGEND: &str = "✓ held, ✗ did not hold, ? not checked.";

/// The top-level blocks of a page.
#[derive(Default)]
struct Paragraphs(Vec<String>);

pub fn index(pages: &[(&str, &Manual)]) -> String {
    let items = pages.iter().map(|(file, manual)| {
        format!(
            "- [{}]({file}): {}\n",
            words(&manual.name),
            manual.summary()
        )
    });
    format!("{STAMP}\n\n# References\n\n{}", items.collect::<String>())
}

pub fn manual(manual: &Manual) -> String {
    let mut page = Paragraphs::default();
    page.push(STAMP);
    if let Some(language) = lang::find(&manual.target.label).map(|it| it.name) {
        page.push(format!("<!-- stackspec file: lang={language} -->"));
    }
    page.push(format!("# The {} reference", words(&manual.name)));
    page.push(format!("{}. {LEGEND}", manual.summary()));
    page.push("## Index");
    page.push(Vec::from_iter(manual.sections.iter().filter_map(index_line)).join("\n"));
    manual.sections.iter().for_each(|it| page.section(it));
    page.0.join("\n\n") + "\n"
}

fn index_line(section: &Section) -> Option<String> {
    let mut seen = HashSet::new();
    let names = section
        .cards()
        .flat_map(|card| card.names.iter().map(|it| (it, &card.id)));
    let links: Vec<String> = (names.filter(|(name, _)| seen.insert(*name)))
        .map(|(name, id)| format!("[{}](#{id})", code(name)))
        .collect();
    let title = format!("[{}](#{})", words(&section.title), section.id);
    match (section.title.is_empty(), links.is_empty()) {
        (true, true) => None,
        (true, false) => Some(format!("- Builtins: {}", links.join(" "))),
        (false, true) => (section.level <= 2).then(|| format!("- {title}")),
        (false, false) => Some(format!("- {title}: {}", links.join(" "))),
    }
}

impl Paragraphs {
    fn push(&mut self, block: impl Into<String>) {
        self.0
            .extend(Some(block.into()).filter(|it| !it.is_empty()));
    }

    fn heading(&mut self, level: u8, id: &str, text: &str) {
        self.push(format!("<a id=\"{id}\"></a>"));
        self.push(format!("{} {text}", "#".repeat(level.min(6).into())));
    }

    fn section(&mut self, section: &Section) {
        let level = section.level.max(1) + 1;
        if !section.title.is_empty() {
            self.heading(level, &section.id, &words(&section.title));
        }
        for item in &section.items {
            match item {
                Item::Prose(markdown) => self.prose(markdown),
                Item::Examples(blocks) => self.examples(blocks),
                Item::Entry(card) => self.card(card, level + 1),
            }
        }
    }

    fn prose(&mut self, markdown: &str) {
        self.push(prose::defused(markdown).trim_end());
    }

    fn card(&mut self, card: &Card, level: u8) {
        let names: Vec<String> = card.names.iter().map(|name| code(name)).collect();
        self.heading(level, &card.id, &names.join(", "));
        if let Some(mnemonic) = &card.mnemonic {
            self.push(format!("**{}**", words(mnemonic)));
        }
        if let Some(types) = &card.types {
            self.push(format!("It takes {}.", code(types)));
        }
        self.prose(&card.prose);
        if card.is_generated {
            self.push("*With what probing the interpreter found.*");
        }
        let claims = card.claims.iter().map(|claim| {
            let kind = match claim.kind {
                ClaimKind::Signature => "stack effect",
                kind => kind.name(),
            };
            let pieces = claim
                .pieces()
                .into_iter()
                .filter(|it| !it.1.trim().is_empty());
            let pieces =
                pieces.map(|(is_code, it)| if is_code { code(it) } else { words(it.trim()) });
            let line = format!(
                "- {} {kind} {}",
                claim.mark.symbol(),
                Vec::from_iter(pieces).join(" ")
            );
            match claim.mark.status {
                Status::Pass => line,
                _ => format!("{line} ({})", words(&claim.mark.sentence())),
            }
        });
        self.push(claims.collect::<Vec<_>>().join("\n"));
        self.examples(&card.blocks);
    }

    fn examples(&mut self, blocks: &[ExampleBlock]) {
        let is_row = |block: &ExampleBlock| !block.is_session && block.examples.len() == 1;
        for run in blocks.chunk_by(|a, b| is_row(a) && is_row(b)) {
            if !is_row(&run[0]) {
                self.session(&run[0]);
                continue;
            }
            let rows: String = run.iter().map(row).collect();
            self.push(format!(
                "| Code | Result | Held |\n| --- | --- | --- |{rows}"
            ));
        }
    }

    fn session(&mut self, block: &ExampleBlock) {
        let lines = block.examples.iter().map(|example| {
            let code = example.code.replace('\n', "\n... ");
            let result = inert(example.expected.text().trim_end());
            format!("{}\n", format!(">>> {code}\n{result}").trim_end())
        });
        let text: String = lines.collect();
        let fence = "`".repeat(longest_backtick_run(&text).max(2) + 1);
        self.push(comment(block));
        self.push(format!("{fence}\n{text}{fence}"));
        let verdicts: Vec<String> = block.examples.iter().map(|it| verdict(block, it)).collect();
        self.push(verdicts.join(" "));
    }
}

fn row(block: &ExampleBlock) -> String {
    let example = &block.examples[0];
    let result = match &example.expected {
        Expected::Output(text) => {
            let text = text.replace('\\', "\\\\").replace('\n', "\\n");
            code_cell(&format!("output: {text}"))
        }
        expected => code_cell(expected.text()),
    };
    let held = format!("{} {}", verdict(block, example), comment(block));
    format!(
        "\n| {} | {result} | {} |",
        code_cell(&example.code),
        held.trim_end()
    )
}

fn verdict(block: &ExampleBlock, example: &CardExample) -> String {
    let (symbol, sentence) = (example.mark.symbol(), words(&example.mark.sentence()));
    let actual = example
        .actual
        .as_deref()
        .map(|it| format!("it gives {}", words(it)));
    match (example.mark.status, actual) {
        (Status::Pass, _) if block.marks.raises => format!("{symbol} (raises an error)"),
        (Status::Pass, _) => symbol.to_owned(),
        (_, None) => format!("{symbol} ({sentence})"),
        (_, Some(actual)) => format!("{symbol} ({sentence}; {actual})"),
    }
}

/// The `<!-- stackspec: … -->` mark that a block needs for the rendered page to pass a check as the
/// original document did. Empty if it needs none.
fn comment(block: &ExampleBlock) -> String {
    let is_plain = |it: &CardExample| it.is_runnable && it.mark.status == Status::Pass;
    let marks = &block.marks;
    if !block.examples.iter().all(is_plain) || marks.matching != Default::default() {
        return "<!-- stackspec: skip -->".into();
    }
    let stdin = marks.stdin.as_deref().map(|text| {
        let escaped = text.replace('\\', "\\\\").replace('\n', "\\n");
        let escaped = ['"', '>', '|'].iter().fold(escaped, |text, mark| {
            text.replace(*mark, &format!("\\{mark}"))
        });
        format!("stdin=\"{}\" ", inert(&escaped))
    });
    let raises = if marks.raises { "raises " } else { "" };
    match stdin.unwrap_or_default() + raises {
        settings if settings.is_empty() => settings,
        settings => format!("<!-- stackspec: {settings}-->"),
    }
}
