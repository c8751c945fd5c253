//! Coverage in each output format, and the wording that they share.

#[cfg(all(feature = "cli", feature = "html"))]
pub mod html;
pub mod human;
#[cfg(feature = "cli")]
pub mod json;
#[cfg(feature = "cli")]
pub mod markdown;

use super::text::counted;
use crate::coverage::{Row, Share, State, Survivor, Totals};
use crate::spec::Expected;

/// What is wrong with a row, or that nothing is.
fn finding(row: &Row) -> String {
    match row.state() {
        State::Unimplemented if row.operands.is_some() => {
            "the interpreter lists no such overload".into()
        }
        State::Unimplemented => "the interpreter lacks it".into(),
        State::Undocumented if row.todo => "its entry is only TODO".into(),
        State::Undocumented => "it has no entry".into(),
        State::Unexecuted if row.examples.is_empty() => "it has no example".into(),
        State::Unexecuted if row.executed.is_none() => "none of its examples passes".into(),
        State::Unexecuted => "no passing example runs it".into(),
        State::Failing => {
            let failures = row.failures().map(|it| it.place.line.to_string());
            let mut lines: Vec<String> = failures.collect();
            lines.dedup();
            let label = if lines.len() == 1 { "line" } else { "lines" };
            format!("what it says does not hold on {label} {}", lines.join(", "))
        }
        State::Weak => {
            let survivors = counted(row.survivors().len(), "mutant");
            format!("its examples miss {survivors}")
        }
        State::Complete if row.executed.is_none() => "an example of its own passes".into(),
        State::Complete => "it is documented and executed".into(),
    }
}

/// An example that would catch some of a row's survivors.
struct SuggestedExample<'a> {
    /// What those mutants do: "does nothing, is off by one".
    mutations: String,
    code: &'a str,
    result: String,
}

/// A proposal for each distinct example among a row's survivors.
fn proposals(row: &Row) -> Vec<SuggestedExample<'_>> {
    let mut proposals: Vec<SuggestedExample> = Vec::new();
    for survivor in row.survivors() {
        match proposals.iter_mut().find(|it| it.code == survivor.code) {
            Some(shared) => shared.mutations += &format!(", {}", survivor.mutation),
            None => proposals.push(SuggestedExample {
                mutations: survivor.mutation.to_string(),
                code: &survivor.code,
                result: proposed_result(survivor),
            }),
        }
    }
    proposals
}

/// As a table of examples would state it.
fn proposed_result(survivor: &Survivor) -> String {
    match &survivor.result {
        Expected::Output(text) => format!("output: {}", text.replace('\n', "\\n")),
        result => result.text().to_owned(),
    }
}

/// The shares of [`Totals`] under their titles. `None` is a share that cannot be known.
fn shares(totals: &Totals, mutants: bool) -> Vec<(&'static str, Option<Share>)> {
    let mut shares = vec![
        ("documented", Some(totals.documented)),
        ("implemented", totals.implemented),
        ("executed", totals.executed),
        ("covered", Some(totals.covered)),
    ];
    shares.extend(mutants.then_some(("mutants caught", totals.mutants_caught)));
    shares
}

/// The totals as rows of cells, with the titles first.
fn table(languages: &[crate::coverage::Language]) -> Vec<Vec<String>> {
    let totals: Vec<Totals> = languages.iter().map(|it| it.totals()).collect();
    let mutants = totals.iter().any(|it| it.mutants_caught.is_some());
    let mut rows = Vec::new();
    for (language, totals) in languages.iter().zip(&totals) {
        let mut cells = vec![
            ("language", language.name.clone()),
            ("builtins", language.rows.len().to_string()),
            ("examples", totals.examples.to_string()),
            ("claims", totals.claims.to_string()),
        ];
        cells.extend(shares(totals, mutants).into_iter().map(|(title, share)| {
            let text = match share {
                None => "unknown".to_owned(),
                Some(it) if it.whole == language.rows.len() => format!("{} ({it})", it.part),
                Some(it) => format!("{}/{} ({it})", it.part, it.whole),
            };
            (title, text)
        }));
        if rows.is_empty() {
            rows.push(cells.iter().map(|(title, _)| (*title).into()).collect());
        }
        rows.push(cells.into_iter().map(|(_, text)| text).collect());
    }
    rows
}
