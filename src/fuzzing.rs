//! Ways in for the fuzz targets to the parsers that are not public. Built only by cargo fuzz.

use std::path::Path;
use std::sync::Arc;

use crate::check::{self, Job, Kind, Options, Selection, Target};
use crate::report::human;
use crate::report::text::Palette;
use crate::spec::generate::Tests;
use crate::spec::{Expected, ReadOptions, Source, Spec};

fn parse(text: &str) -> Option<Spec> {
    Spec::parse(Path::new("fuzz.md"), text, &ReadOptions::default()).ok()
}

/// Reads `bytes` as a document, and uses every range and rewrite that the reader gave.
pub fn read_document(bytes: &[u8]) {
    let source = Source::decode(bytes.to_vec()).ok();
    let Some(spec) = source.and_then(|source| parse(&source.text)) else {
        return;
    };
    let entries = spec.entries.iter().map(|entry| &entry.range);
    let examples = spec
        .examples
        .iter()
        .flat_map(|it| [&it.range, &it.result_range]);
    let claims = spec.claims.iter().map(|claim| &claim.range);
    for range in entries.chain(examples).chain(claims) {
        assert!(spec.source.text.get(range.clone()).is_some());
    }
    assert!(
        spec.passed_over
            .iter()
            .all(|it| spec.source.text.is_char_boundary(it.offset))
    );
    Tests::default().add(Path::new("fuzz.md"), &spec);

    let result = |index| (index, Expected::Result("a | `b`".into()));
    let results: Vec<_> = (0..spec.examples.len()).map(result).collect();
    let edits = spec.result_edits(&results).concat();
    if let Some(after) = parse(&spec.edited(&edits)) {
        spec.misread(&after, &edits, &results);
    }
    (0..spec.examples.len()).for_each(|index| drop(spec.how_to_settle(index)));
}

/// Checks `statement` as each kind of claim that it can be, on a builtin that takes any operands.
pub fn check_statement(statement: &str) {
    let text = format!(
        "## `+`\n\n{statement}\n\n## `,,`\n\n{statement}\n\nAlias for `` {statement} ``.\n\nUsage: `` {statement} ``\n\n\
         | Op | Types | Pseudo-code |\n|-|-|-|\n| `//` | any any | {statement} |\n"
    );
    let (Some(spec), Some(foam)) = (parse(&text), crate::language("foam")) else {
        return;
    };
    let mut options = Options::default();
    options.limits.steps = 2_000;
    let jobs = [Job {
        spec,
        options,
        target: Some(Arc::new(Target::new(foam, "foam"))),
        named: Vec::new(),
        others: Default::default(),
    }];
    let selection = Selection {
        threads: Some(1),
        ..Selection::only(&[
            Kind::Signature,
            Kind::Alias,
            Kind::Formula,
            Kind::Meaning,
            Kind::Raises,
            Kind::Range,
            Kind::Law,
        ])
    };
    let outcomes = check::run(&jobs, &selection, &|_, _| {}).unwrap_or_default();
    for outcome in outcomes.iter().flatten() {
        // A caught panic would otherwise pass for a failing claim.
        assert_ne!(outcome.failure, Some(crate::FailureKind::Crash));
        human::finding(&jobs[0].spec, outcome, Palette::default());
    }
}
