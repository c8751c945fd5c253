//! The JSON of `coverage`. Fields may be added, and never taken away.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::proposed_result;
use crate::coverage::{Language, Row};
use crate::report::json::write_array;

pub fn write(out: &mut dyn Write, languages: &[Language]) -> io::Result<()> {
    let rows = (languages.iter()).flat_map(|it| it.rows.iter().map(move |row| builtin(it, row)));
    write_array(out, "{\"builtins\":", rows)?;
    write_array(out, ",\"languages\":", languages.iter().map(totals))?;
    out.write_all(b"}\n")
}

fn builtin(language: &Language, row: &Row) -> Value {
    let survivors = row.survivors().iter().map(|survivor| {
        json!({
            "mutation": survivor.mutation.to_string(),
            "code": survivor.code,
            "expected": proposed_result(survivor),
        })
    });
    json!({
        "language": language.name,
        "name": row.name,
        "operands": row.operands,
        "file": row.place.as_ref().map(|place| place.file.to_string_lossy()),
        "line": row.place.as_ref().map(|place| place.line),
        "state": row.state().name(),
        "documented": row.documented,
        "implemented": row.implemented,
        "executed": row.executed,
        "examples": row.examples.len(),
        "claims": row.claims.len(),
        "mutants": row.mutants.as_ref().map_or(0, |mutants| mutants.count()),
        "mutants_caught": row.mutants.as_ref().map_or(0, |mutants| mutants.caught),
        "survivors": survivors.collect::<Vec<_>>(),
    })
}

fn totals(language: &Language) -> Value {
    let totals = language.totals();
    json!({
        "language": language.name,
        "builtins": language.rows.len(),
        "documented": totals.documented.part,
        "implemented": totals.implemented.map(|share| share.part),
        "executed": totals.executed.map(|share| share.part),
        "covered": totals.covered.part,
        "examples": totals.examples,
        "claims": totals.claims,
        "mutants": totals.mutants_caught.map(|share| share.whole),
        "mutants_caught": totals.mutants_caught.map(|share| share.part),
        "unknown": language.unknown,
    })
}
