//! The JSON of `check`. Fields may be added, and never taken away.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{Reach, Results};
use crate::check::Subject;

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
    #[serde(skip_serializing_if = "Option::is_none")]
    inputs: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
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
        inputs: outcome.inputs,
        notes: &outcome.notes,
    });
    write_array(out, "{\"results\":", rows)?;
    out.write_all(b",\n\"summary\":")?;
    serde_json::to_writer(&mut *out, &Reach::of(results))?;
    out.write_all(b"}\n")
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
