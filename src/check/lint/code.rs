//! Lints of the code in examples and aliases.

use super::{BAD_TEMPLATE, BUILTIN_NOT_RUN, Findings, UNKNOWN_WORD};
use crate::check::{Outcome, Status, Subject, claim};
use crate::interpreter::{Failure, FailureKind};
use crate::spec::{ClaimKind, EntryForm};

pub fn unknown_words_in_examples(findings: &mut Findings, examples: &[Outcome]) {
    for outcome in examples.iter().filter(|it| met_unknown_word(it)) {
        if let Subject::Example(index) = outcome.subject {
            let reason = outcome.reason.clone().unwrap_or_default();
            findings.add(UNKNOWN_WORD, findings.at_example(index), reason);
        }
    }
}

/// An unknown word shows on the first input that reaches it.
const ALIAS_DEPTH: claim::Depth = claim::Depth {
    inputs: Some(16),
    until: None,
};

pub fn unknown_words_in_aliases(findings: &mut Findings) -> Result<(), Failure> {
    let job = findings.job;
    for (index, alias) in job.spec.claims.iter().enumerate() {
        if alias.kind != ClaimKind::Alias {
            continue;
        }
        let outcome = claim::run_to(job, index, ALIAS_DEPTH)?;
        if met_unknown_word(&outcome) {
            let actual = outcome.actual.unwrap_or_default();
            let reason = actual.strip_prefix("error: ").unwrap_or(&actual).to_owned();
            findings.add(
                UNKNOWN_WORD,
                findings.at_text(alias.line, &alias.range, &alias.text),
                reason,
            );
        }
    }
    Ok(())
}

/// Points at the first claim that needs values, since an outcome has a place in a document.
pub fn bad_templates(findings: &mut Findings) {
    let job = findings.job;
    let mut claims = job.spec.claims.iter().enumerate();
    let Some((first, faults)) =
        claims.find_map(|(index, it)| Some((it, claim::template_faults(job, index)?)))
    else {
        return;
    };
    for fault in faults {
        let place = findings.at_text(first.line, &first.range, fault);
        if let Some(outcome) = findings.add(BAD_TEMPLATE, place, fault.to_owned()) {
            outcome.entry = None;
            outcome.notes.push("the fault is not the document's; no such value is generated until the config is mended".to_owned());
        }
    }
}

/// An example that is meant to show an unknown word passes, and is not at fault.
fn met_unknown_word(outcome: &Outcome) -> bool {
    outcome.status == Status::Fail && outcome.failure == Some(FailureKind::UnknownWord)
}

/// One line of a session may just prepare for the next, so it is enough that some line of the block
/// runs the builtin.
pub fn builtins_not_run(findings: &mut Findings, examples: &[Outcome]) {
    let job = findings.job;
    let index_of = |outcome: &Outcome| match outcome.subject {
        Subject::Example(index) => Some(index),
        _ => None,
    };
    let block_of = |outcome: &Outcome| index_of(outcome).map(|it| job.spec.examples[it].block);
    for block in examples.chunk_by(|a, b| (block_of(a), a.entry) == (block_of(b), b.entry)) {
        let (Some(first), Some(entry)) = (index_of(&block[0]), block[0].entry) else {
            continue;
        };
        if job.spec.entries[entry].form == EntryForm::Line || job.spec.entries[entry].is_tentative()
        {
            continue;
        }
        let (example, names) = (&job.spec.examples[first], &job.spec.entries[entry].names);
        let Some(target) = job.target_of(example) else {
            continue;
        };
        let words: Vec<String> = names
            .iter()
            .map(|it| target.interpreter.builtin_name(it))
            .collect();
        // Code without a trace, such as a skipped line or set-up code, may have run the builtin.
        let may_run_it = |outcome: &Outcome| {
            let executed = outcome.executed.as_deref();
            executed.is_none_or(|all| {
                all.iter()
                    .any(|it| words.iter().any(|word| it.name == *word))
            })
        };
        if block.iter().any(may_run_it) || example.setup.is_some() || example.marks.raises {
            continue;
        }
        let builtins = target.builtins().unwrap_or_default();
        let is_builtin = builtins
            .iter()
            .any(|it| words.iter().any(|word| it.name == *word));
        if is_builtin && !names.iter().any(|name| target.interpreter.is_syntax(name)) {
            let what = if block.len() == 1 {
                "example"
            } else {
                "session"
            };
            let reason = format!("this {what} never runs `{}`", names[0]);
            findings.add(BUILTIN_NOT_RUN, findings.at_example(first), reason);
        }
    }
}
