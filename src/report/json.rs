//! The JSON of `check` and `list`. Fields may be added, and never taken away.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::Results;
use crate::check::{Job, Subject};
use crate::spec::{Expected, Role};

#[derive(Serialize)]
struct ResultRow<'a> {
    file: Cow<'a, str>,
    line: usize,
    entry: Option<&'a str>,
    kind: &'a str,
    status: &'a str,
    code: &'a str,
    expected: &'a str,
    actual: Option<&'a str>,
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lint: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
struct ExampleRow<'a> {
    file: Cow<'a, str>,
    line: usize,
    entry: Option<&'a str>,
    code: &'a str,
    expected: Cow<'a, str>,
}

pub fn write_results(out: &mut dyn Write, results: Results) -> io::Result<()> {
    let rows = results.iter().map(|(spec, outcome)| ResultRow {
        file: spec.path.to_string_lossy(),
        line: outcome.line,
        entry: spec.entry_name(outcome.entry),
        kind: outcome.kind.name(),
        status: outcome.status.name(),
        code: &outcome.code,
        expected: &outcome.expected,
        actual: outcome.actual.as_deref(),
        reason: outcome.reason.as_deref(),
        lint: match outcome.subject {
            Subject::Lint(name) => Some(name),
            _ => None,
        },
        notes: &outcome.notes,
    });
    write_array(out, "{\"results\":", rows)?;
    out.write_all(b"}\n")
}

pub fn write_list(out: &mut dyn Write, jobs: &[Job]) -> io::Result<()> {
    let specs = || jobs.iter().map(|job| &job.spec);
    let entries = specs().flat_map(|spec| {
        spec.entries.iter().map(|entry| {
            json!({
                "file": spec.path.to_string_lossy(),
                "line": entry.line,
                "names": entry.names,
                "signatures": signatures(entry).collect::<Vec<_>>(),
            })
        })
    });
    let examples = specs().flat_map(|spec| {
        spec.examples.iter().map(|example| ExampleRow {
            file: spec.path.to_string_lossy(),
            line: example.line,
            entry: spec.entry_name(example.entry),
            code: &example.code,
            expected: match &example.expected {
                Expected::Nothing => "".into(),
                Expected::Result(text) | Expected::Output(text) => text.into(),
            },
        })
    });
    write_array(out, "{\"entries\":", entries)?;
    write_array(out, ",\"examples\":", examples)?;
    out.write_all(b"}\n")
}

/// An entry's statements of what it takes and leaves.
pub fn signatures(entry: &crate::spec::Entry) -> impl Iterator<Item = &str> {
    let roles = [Role::Signature, Role::Types, Role::Operands];
    let statements = entry.statements.iter();
    statements.filter_map(move |it| roles.contains(&it.role).then_some(it.text.as_str()))
}

/// Streams the rows, one a line, so that a large run is never held twice.
pub(super) fn write_array(
    out: &mut dyn Write,
    opening: &str,
    rows: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, "{opening}[")?;
    for (index, row) in rows.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &row)?;
    }
    out.write_all(b"]")
}
