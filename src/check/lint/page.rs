//! Lints of the page around the entries.

use std::collections::HashSet;

use super::{BROKEN_LINK, Findings, UNREADABLE, WRONG_COUNT};

/// Each finding has the right count as its `actual`, which `stackspec docs` writes into the page.
pub fn wrong_counts(findings: &mut Findings) {
    let spec = &findings.job.spec;
    let names: HashSet<&String> = spec.entries.iter().flat_map(|it| &it.names).collect();
    // A count on a page without entries is about some other page. Authors may count either names or
    // overloads, so both are accepted.
    let is_right = |count| names.is_empty() || count == names.len() || count == spec.entries.len();
    for stated in spec.stated_counts.iter().filter(|it| !is_right(it.count)) {
        let digits = &spec.source.text[stated.range.clone()];
        let place = findings.at_text(stated.line, &stated.range, digits);
        let reason = format!(
            "it says {} builtins, and lists {}",
            stated.count,
            names.len()
        );
        if let Some(outcome) = findings.add(WRONG_COUNT, place, reason) {
            outcome.expected = stated.count.to_string();
            outcome.actual = Some(names.len().to_string());
        }
    }
}

pub fn broken_links(findings: &mut Findings) {
    for link in findings.job.spec.links.iter().filter(|it| !it.resolves) {
        let reason = format!("no heading has the anchor `#{}`", link.anchor);
        findings.add(
            BROKEN_LINK,
            findings.at_text(link.line, &link.range, &link.anchor),
            reason,
        );
    }
}

pub fn unreadable(findings: &mut Findings) {
    for warning in &findings.job.spec.warnings {
        let place = findings.at_text(warning.line, &warning.range, &warning.message);
        findings.add(UNREADABLE, place, warning.message.clone());
    }
}
