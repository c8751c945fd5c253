//! The JSON of `list`. Fields may be added, and never taken away.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::signatures;
use crate::check::{Job, Kind};
use crate::report::json::write_array;

use crate::spec::{Claim, Example, Spec};

#[derive(Serialize)]
struct ExampleRow<'a> {
    file: Cow<'a, str>,
    line: usize,
    entry: Option<&'a str>,
    code: &'a str,
    expected: &'a str,
    rule: &'a str,
    strength: &'a str,
    setup: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    skip: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stdin: Option<&'a str>,
}

#[derive(Serialize)]
struct ClaimRow<'a> {
    file: Cow<'a, str>,
    line: usize,
    entry: Option<&'a str>,
    kind: &'a str,
    text: &'a str,
    takes: Option<usize>,
    leaves: Option<usize>,
    rule: &'a str,
    strength: &'a str,
}

#[derive(Serialize)]
struct PassedOverRow<'a> {
    file: Cow<'a, str>,
    line: usize,
    rule: &'a str,
    reason: &'a str,
    remedy: &'a str,
}

pub fn write(out: &mut dyn Write, jobs: &[Job], explain: bool) -> io::Result<()> {
    let specs = || jobs.iter().map(|job| &job.spec);
    let entries = specs().flat_map(|spec| {
        spec.entries.iter().map(|entry| {
            json!({
                "file": spec.path.to_string_lossy(),
                "line": entry.line,
                "names": entry.names,
                "signatures": signatures(entry).collect::<Vec<_>>(),
                "rule": entry.rule.name,
                "strength": entry.rule.strength().name(),
            })
        })
    });
    let examples = jobs
        .iter()
        .flat_map(|job| job.spec.examples.iter().map(|it| example_row(job, it)));
    let claims = specs().flat_map(|spec| spec.claims.iter().map(|it| claim_row(spec, it)));
    write_array(out, "{\"entries\":", entries)?;
    write_array(out, ",\"examples\":", examples)?;
    write_array(out, ",\"claims\":", claims)?;
    if explain {
        let passed_over = specs().flat_map(|spec| {
            spec.passed_over.iter().map(|it| PassedOverRow {
                file: spec.path.to_string_lossy(),
                line: it.line,
                rule: it.rule.name,
                reason: &it.reason,
                remedy: &it.remedy,
            })
        });
        write_array(out, ",\"passed_over\":", passed_over)?;
    }
    out.write_all(b"}\n")
}

fn example_row<'a>(job: &'a Job, example: &'a Example) -> ExampleRow<'a> {
    let setup = job
        .options_of(example)
        .setup
        .as_deref()
        .into_iter()
        .chain(example.preparation());
    ExampleRow {
        file: job.spec.path.to_string_lossy(),
        line: example.line,
        entry: job.spec.entry_name(example.entry),
        code: &example.code,
        expected: example.expected.text(),
        rule: example.rule.name,
        strength: example.strength().name(),
        setup: setup.collect::<Vec<_>>().join("\n"),
        skip: example.skip(),
        stdin: example.marks.stdin.as_deref(),
    }
}

fn claim_row<'a>(spec: &'a Spec, claim: &'a Claim) -> ClaimRow<'a> {
    let [takes, leaves] = claim.counts;
    ClaimRow {
        file: spec.path.to_string_lossy(),
        line: claim.line,
        entry: spec.entry_name(Some(claim.entry)),
        kind: Kind::from(claim.kind).name(),
        text: &claim.text,
        takes,
        leaves,
        rule: claim.rule.name,
        strength: claim.rule.strength().name(),
    }
}
