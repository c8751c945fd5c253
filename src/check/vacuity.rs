//! A check that checked nothing is an error, never a pass.

use super::selection::names;
use super::{Job, Kind, Outcome, Selection, Status, Subject};
use crate::Error;
use crate::spec::claim::Assertion;
use crate::spec::{Rule, Strength};

/// Fails if nothing says how to run any of the documents.
pub fn require_target(jobs: &[Job]) -> Result<(), Error> {
    if jobs
        .iter()
        .any(|job| job.target.is_some() || !job.named.is_empty())
    {
        return Ok(());
    }
    Err(Error::new(
        "no interpreter: give --lang, --run, --repl or --serve, \
         or write a stackspec.toml with `stackspec init`",
    ))
}

/// Fails if a run found nothing to check, and says why that may be.
pub fn require_findings(
    jobs: &[Job],
    selection: &Selection,
    outcomes: &[Vec<Outcome>],
) -> Result<(), Error> {
    // A warning alone, such as one about an example that could not be read, checks nothing.
    // Nor does a skipped claim that was only guessed to be one, or that is a sentence.
    let counts = |job: &Job, outcome: &Outcome| match (outcome.subject, outcome.status) {
        (Subject::Lint(_), status) => status != Status::Warn,
        (Subject::Claim(index), Status::Skip) => {
            let claim = &job.spec.claims[index];
            let entry = &job.spec.entries[claim.entry];
            let mut rules = entry.signatures().filter_map(|it| it.rule).peekable();
            let is_stated = |rule: &Rule| rule.strength() == Strength::Stated;
            // A formula is as much a guess as the signature that it stands in.
            !entry.is_inferred
                && !matches!(claim.assertion, Ok(Assertion::Promises(_)))
                && is_stated(claim.rule)
                && (rules.peek().is_none() || rules.any(is_stated))
        }
        _ => true,
    };
    let has_content = jobs.iter().any(|job| {
        let spec = &job.spec;
        !(spec.entries.is_empty() && spec.examples.is_empty())
    });
    // Lints that find nothing leave no outcome, and a shard may be left with no work.
    let may_be_empty = selection.kinds == [Kind::Lint] || selection.shard.is_some();
    let unmatched = (selection.filter.as_ref())
        .filter(|filter| !names(jobs).any(|name| name.contains(filter.as_str())));
    let found = (jobs.iter().zip(outcomes))
        .any(|(job, outcomes)| outcomes.iter().any(|it| counts(job, it)));
    if found || may_be_empty && has_content && unmatched.is_none() {
        return Ok(());
    }
    if let Some(filter) = unmatched {
        let lower = filter.to_lowercase();
        let likeness = |name: &str| strsim::jaro_winkler(&lower, &name.to_lowercase());
        let nearest = names(jobs).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let hint = nearest.map(|name| format!("; the nearest entry is `{name}`"));
        let hint = hint.unwrap_or_default();
        return Err(Error::new(format!(
            "nothing matches the filter `{filter}`{hint}"
        )));
    }

    if let Some(skipped) = outcomes
        .iter()
        .flatten()
        .find(|it| it.status == Status::Skip)
    {
        let reason = skipped.reason.as_deref().unwrap_or_default();
        return Err(Error::new(format!(
            "nothing was checked: every claim was skipped, the first because {reason}"
        )));
    }
    let wanted: Vec<&str> = selection.kinds.iter().map(|kind| kind.name()).collect();
    let mut message = match &wanted[..] {
        [] => "nothing to check: found no example or claim".to_owned(),
        kinds => format!("nothing to check: found no {}", kinds.join(" or ")),
    };
    match (&selection.filter, jobs) {
        (Some(filter), _) => message.push_str(&format!(" for `{filter}`")),
        (None, [job]) => message.push_str(&format!(" in {}", job.spec.path.display())),
        (None, _) => message.push_str(&format!(" in {} files", jobs.len())),
    }
    for spec in jobs.iter().map(|job| &job.spec) {
        if let Some(first) = spec.unread_signatures().next() {
            let (path, line, count) = (
                spec.path.display(),
                first.line,
                spec.unread_signatures().count(),
            );
            message.push_str(&format!("\nnote: {path}:{line}: this looks like a signature, and was not read ({count} in all); see `stackspec list --explain`"));
        }
        for warning in &spec.warnings {
            let (path, line) = (spec.path.display(), warning.line);
            message.push_str(&format!("\nwarning: {path}:{line}: {}", warning.message));
        }
    }
    Err(Error::new(message))
}
