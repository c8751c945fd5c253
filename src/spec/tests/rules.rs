//! Holds each rule to its two fixtures, and the manual's list of rules to the rules.

use std::collections::BTreeSet;
use std::path::Path;

use crate::spec::rule::{Action, all};
use crate::spec::text::{code_span, longest_run};
use crate::spec::{CustomNotation, DeclaredLayout, ReadOptions, Rule, Source, Strength, reader};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The names of the rules that reading `fixture` applies. In it, U+FFFD stands for a stray byte.
fn applied(fixture: &str) -> BTreeSet<&'static str> {
    let pieces: Vec<&[u8]> = fixture.split('\u{fffd}').map(str::as_bytes).collect();
    let source = Source::decode(pieces.join(&0xe8)).unwrap();
    let notation = CustomNotation {
        prompt: Some("ask:".into()),
        ..CustomNotation::default()
    };
    let options = ReadOptions {
        notations: vec![notation],
        layouts: vec![DeclaredLayout::of_template("@{name} takes {operands}").unwrap()],
        ..ReadOptions::default()
    };
    let spec = reader::read(Path::new("doc.md"), source, &options).unwrap();
    let imports = spec.examples.iter().flat_map(|it| &it.imports);
    (spec.examples.iter().map(|it| it.rule))
        .chain(imports.map(|it| it.rule))
        .chain(spec.entries.iter().map(|it| it.rule))
        .chain(spec.claims.iter().map(|it| it.rule))
        .chain(spec.passed_over.iter().map(|it| it.rule))
        .map(|rule| rule.name)
        .collect()
}

#[test]
fn each_rule_takes_one_fixture_and_refuses_the_other() {
    let is_wrong = |rule: &&Rule| {
        !applied(rule.takes).contains(rule.name) || applied(rule.refuses).contains(rule.name)
    };
    let wrong = all().into_iter().filter(is_wrong);
    let wrong: Vec<_> = wrong
        .map(|it| (it.name, applied(it.takes), applied(it.refuses)))
        .collect();
    assert_eq!(wrong, []);
}

#[test]
fn every_rule_in_the_source_is_listed_once() {
    let files = walkdir::WalkDir::new(Path::new(ROOT).join("src")).into_iter();
    let sources = files.filter_map(|file| std::fs::read_to_string(file.unwrap().path()).ok());
    let declaration = concat!(": Rule = ", "Rule {");
    let declared: usize = sources.map(|it| it.matches(declaration).count()).sum();
    let names: BTreeSet<_> = all().iter().map(|rule| rule.name).collect();
    assert_eq!((all().len(), names.len()), (declared, declared));
}

#[test]
fn a_guessed_result_says_how_to_settle_it() {
    let is_guess = |rule: &&Rule| rule.action == Action::Example(Strength::Guessed);
    assert!(
        all()
            .into_iter()
            .filter(is_guess)
            .all(|it| !it.remedy.is_empty())
    );
}

#[test]
fn the_manual_lists_the_rules() {
    let path = Path::new(ROOT).join("docs/rules.md");
    if std::env::var_os("INSTA_UPDATE").is_some_and(|it| it == "always") {
        std::fs::write(&path, manual_page()).unwrap();
    }
    let page = std::fs::read_to_string(path)
        .unwrap_or_default()
        .replace("\r\n", "\n");
    assert!(
        page == manual_page(),
        "docs/rules.md is stale: run `INSTA_UPDATE=always cargo test`"
    );
}

fn manual_page() -> String {
    let mut page = String::from(
        "<!-- Generated from the rules in src/spec by `INSTA_UPDATE=always cargo test`. -->\n\n\
         # Rules\n\n\
         Each decision to read a piece of a document, or to pass it over, is made by one of these rules.\n\
         `stackspec list --explain` names them, and [Notations](notations.md#stated-and-guessed) says what\n\
         *stated* and *guessed* mean. Under each rule is a document that it applies to.\n",
    );
    for title in ["Examples", "Entries", "Claims", "Passed over", "Warnings"] {
        page += &format!("\n## {title}\n");
        for rule in all().into_iter().filter(|it| section(it) == title) {
            page += &item(rule);
        }
    }
    page
}

fn section(rule: &Rule) -> &'static str {
    match rule.action {
        Action::Example(_) | Action::SetUp => "Examples",
        Action::Entry(_) => "Entries",
        Action::Claim(_) => "Claims",
        Action::PassOver => "Passed over",
        Action::Warn => "Warnings",
    }
}

fn item(rule: &Rule) -> String {
    let strength = match rule.action {
        Action::Example(it) | Action::Entry(it) | Action::Claim(it) => format!(" ({})", it.name()),
        Action::SetUp | Action::PassOver | Action::Warn => String::new(),
    };
    let words = format!("{} {}", rule.description, rule.remedy);
    let fence = "`".repeat(longest_run(rule.takes, '`').max(2) + 1);
    format!(
        "\n**{}**{strength}: {}\n\n{fence}markdown\n{}\n{fence}\n",
        code_span(rule.name),
        words.trim_end(),
        rule.takes
    )
}
