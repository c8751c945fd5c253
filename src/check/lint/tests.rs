use crate::check::Status::{self, Fail, Warn};
use crate::check::claim::tests::{built_in, job};
use crate::check::{Job, Subject, Target, all_lints};

fn findings(job: &Job) -> Vec<(usize, &'static str, Status)> {
    let outcomes = all_lints(job).unwrap().into_iter();
    let finding = outcomes.filter_map(|it| match it.subject {
        Subject::Lint(name) => Some((it.line, name, it.status)),
        _ => None,
    });
    finding.collect()
}

/// The lints find `expected` in a Foam document, and nothing once a mark or an option allows them.
#[track_caller]
fn check(document: &str, expected: &[(usize, &str, Status)]) {
    let mut plain = job(built_in("foam"), document);
    assert_eq!(findings(&plain), expected);

    let names: Vec<String> = expected.iter().map(|it| it.1.to_owned()).collect();
    if !names.is_empty() {
        let marked = format!(
            "<!-- stackspec: allow={} -->\n\n# Words\n\n{document}",
            names.join(",")
        );
        assert_eq!(findings(&job(built_in("foam"), &marked)), []);
        plain.options.allowed = names;
        assert_eq!(findings(&plain), []);
    }
}

#[test]
fn an_example_or_its_session_must_run_its_builtin() {
    check(
        "## `+`\n\n    >>> 2 1 -\n    1\n",
        &[(3, "builtin-not-run", Warn)],
    );
    check("## `+`\n\n    >>> 2 1\n    2 1\n    >>> +\n    3\n", &[]);
    check(
        "## `+`\n\n    >>> [+]\n    [+]\n",
        &[(3, "builtin-not-run", Warn)],
    );
    check("## `[`\n\n    >>> [a]\n    [a]\n", &[]);
}

#[test]
fn unknown_words_are_found_in_examples_and_aliases() {
    check(
        "## `+`\n\n    >>> 2 1 + plus\n    3\n",
        &[(3, "unknown-word", Warn)],
    );
    check(
        "## `+1`\n\nAlias for `1 plus`.\n",
        &[(3, "unknown-word", Warn)],
    );
    check("## `+`\n\n    >>> 2 1 + plus\n    error\n", &[]);
}

#[test]
fn an_entry_needs_a_builtin_or_syntax() {
    check(
        "## `plus`\n\nAdds.\n\n## `]`\n\nEnds a block.\n",
        &[(1, "missing-builtin", Fail)],
    );
}

#[test]
fn entries_are_duplicates_by_name_and_types() {
    let table = |rows| format!("op | Types | Description\n---|---|---\n{rows}\n");
    check(
        &table("`=` | number number | A\n`=` | block block | B"),
        &[],
    );
    check(
        &table("`=` | block block | A\n`=` | block block | B"),
        &[(4, "duplicate-entry", Fail)],
    );
    check(
        &table("`=` | | A\n`=` | | B"),
        &[(4, "duplicate-entry", Fail)],
    );
    check(
        &format!(
            "{}\n## Elsewhere\n\n{}",
            table("`=` | | A"),
            table("`=` | | B")
        ),
        &[],
    );
    check(
        "## `+`\n\nAdds.\n\n## `+`\n\nSums.\n",
        &[(5, "duplicate-entry", Fail)],
    );
}

#[test]
fn a_subheading_is_no_duplicate() {
    check(
        "## `+`\n\nAdds.\n\n### `+` on large numbers\n\nExact.\n",
        &[],
    );
}

#[test]
fn what_may_name_no_builtin_is_a_duplicate_only_word_for_word() {
    let document = |between| format!("# One\n\n## `+`\n\nAdds.\n\n{between}\n\n## `+`\n\nSums.\n");
    let duplicate = [(9, "duplicate-entry", Fail)];
    check(&document("# Two"), &duplicate);

    let unlisted = |document: &str| findings(&job(Target::speaking(None).into(), document));
    assert_eq!(unlisted(&document("And:")), duplicate);
    assert_eq!(unlisted(&document("# Two")), []);
    let rows = "Function | Description\n---|---\n`f(a)` | One\n`f(a, b)` | Two\n`f(a)` | One\n";
    assert_eq!(unlisted(rows), [(5, "duplicate-entry", Fail)]);
    assert_eq!(
        unlisted("## `f(list)`\n\nSorts.\n\n## `f(map)`\n\nSorts keys.\n"),
        []
    );
}

#[test]
fn a_stated_count_is_of_the_entries() {
    let document = |count| {
        format!("This page lists {count} builtins.\n\n## `+`\n\nAdds.\n\n## `-`\n\nTakes away.\n")
    };
    check(&document(2), &[]);
    check(&document(3), &[(1, "wrong-count", Fail)]);
}

#[test]
fn a_link_needs_its_heading() {
    check(
        "See [one](#sums) and [two](#gone).\n\n## Sums\n",
        &[(1, "broken-link", Fail)],
    );
}

#[test]
fn warnings_fail_only_a_strict_check() {
    let document = "## `+`\n\nTODO\n";
    check(document, &[(1, "todo-entry", Warn)]);
    let mut strict = job(built_in("foam"), document);
    strict.options.strict = true;
    assert_eq!(findings(&strict), [(1, "todo-entry", Fail)]);
}

#[test]
fn what_the_reader_could_not_read_is_reported() {
    check(
        "Try this:\n\n    >>>1 2 +\n    3\n",
        &[(3, "unreadable", Warn)],
    );
}
