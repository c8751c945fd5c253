//! Documents go in, and a short account of their model comes out.

mod entries;
mod files;
mod html;
mod layouts;
mod marks;
mod notations;
mod properties;
mod rules;
mod sessions;
mod wording;
mod writing;

use std::path::Path;

use super::{Edit, Example, Expected, ReadOptions, Spec};

#[track_caller]
fn parse(text: &str) -> Spec {
    Spec::parse(Path::new("doc.md"), text, &ReadOptions::default()).unwrap()
}

/// The edits that give `spec` these results, or the examples that would not read back with them.
fn rewrite(spec: &Spec, results: &[(usize, Expected)]) -> Result<Vec<Edit>, Vec<usize>> {
    let edits = spec.result_edits(results).concat();
    let misread = spec.misread(&parse(&spec.edited(&edits)), &edits, results);
    if misread.is_empty() {
        Ok(edits)
    } else {
        Err(misread)
    }
}

fn fenced(language: &str, content: &str) -> String {
    format!("```{language}\n{content}\n```\n")
}

/// `line: [setup ⊢] code ⟼ result`, with `⏎` for a line break.
fn account(example: &Example) -> String {
    let setup = example
        .setup
        .as_ref()
        .map(|setup| format!("{setup} ⊢ "))
        .unwrap_or_default();
    let result = match &example.expected {
        Expected::Nothing => String::new(),
        Expected::Result(text) => format!(" ⟼ {text}"),
        Expected::Output(text) => format!(" prints {text}"),
    };
    format!("{}: {setup}{}{result}", example.line, example.code).replace('\n', "⏎")
}

fn examples(spec: &Spec) -> Vec<String> {
    spec.examples.iter().map(account).collect()
}

/// `line: names; role text; …`, leaving out prose.
fn entries(spec: &Spec) -> Vec<String> {
    let account = |entry: &super::Entry| {
        let claims = entry
            .statements
            .iter()
            .filter(|statement| statement.role != super::Role::Prose);
        let claims: String = claims
            .map(|claim| format!("; {:?} {}", claim.role, claim.text))
            .collect();
        format!("{}: {}{claims}", entry.line, entry.names.join(" and "))
    };
    spec.entries.iter().map(account).collect()
}

fn warnings(spec: &Spec) -> Vec<String> {
    spec.warnings
        .iter()
        .map(|warning| format!("{}: {}", warning.line, warning.message))
        .collect()
}

/// One document with every notation and every form of entry.
const SAMPLER: &str = include_str!("sampler.txt");

#[test]
fn the_model_of_every_notation() {
    let spec = parse(SAMPLER);
    let mut model = String::new();
    for entry in &spec.entries {
        model += &format!(
            "entry {:?} at {}, {:?}, {:?}\n",
            entry.names, entry.line, entry.form, entry.prose
        );
        for statement in &entry.statements {
            model += &format!(
                "  {:?} at {}: {}\n",
                statement.role, statement.line, statement.text
            );
        }
    }
    for example in &spec.examples {
        let entry = spec.entry_name(example.entry).unwrap_or("no entry");
        model += &format!(
            "{} in block {} of {entry}, {}\n",
            example.rule.name,
            example.block,
            account(example)
        );
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!("reader_model", model));
}
