use std::path::Path;

use super::*;
use crate::spec::ReadOptions;

/// Checks whether each example of `document` fits the outside interpreter of `language`.
#[track_caller]
fn check(language: Option<&'static str>, document: &str, expected: &[bool]) {
    let spec = Spec::parse(Path::new("doc.md"), document, &ReadOptions::default()).unwrap();
    let (target, fit) = (Target::speaking(language), Fit::default());
    let fits = |example: &Example| {
        example.comparison.directives.skip.is_none()
            && fit.misfit(&spec, example, &target).is_none()
    };
    assert_eq!(spec.examples.iter().map(fits).collect::<Vec<_>>(), expected);
}

/// A fence for each label and line of code.
fn fences(examples: &[(&str, &str)]) -> String {
    let fence = |(label, line): &(&str, &str)| format!("```{label}\n{line}\n1\n```\n\n");
    examples.iter().map(fence).collect()
}

#[test]
fn shell_lines_reach_only_a_shell() {
    let document = fences(&[
        ("", "$ ls"),
        ("python", "$ pip list"),
        ("", "me@box:~$ ls"),
        ("sh", "> npm install x"),
    ]);
    check(Some("bash"), &document, &[true; 4]);
    for language in [Some("python"), Some("node"), Some("foam"), None] {
        check(language, &document, &[false; 4]);
    }
}

#[test]
fn a_well_known_language_gets_its_own_examples() {
    let document = fences(&[
        ("bash", ">>> 1"),
        ("js", "> 1"),
        ("console", "> 1"),
        ("", "sqlite> select 1;"),
        ("bash", "calc> 1"),
        ("console", "$ ls"),
    ]);
    check(
        Some("python"),
        &document,
        &[true, false, false, false, false, false],
    );
    check(
        Some("javascript"),
        &document,
        &[false, true, true, false, false, false],
    );
    check(
        Some("sql"),
        &document,
        &[false, false, false, true, false, false],
    );
    check(
        Some("sh"),
        &document,
        &[false, false, false, false, false, true],
    );
    check(None, &document, &[true, true, true, true, true, false]);
}

#[test]
fn a_borrowed_prompt_fits_where_the_document_has_no_better() {
    check(
        Some("sh"),
        &fences(&[("", ">>> echo 1"), ("pycon", ">>> 1")]),
        &[true, false],
    );
    check(
        Some("forth"),
        &fences(&[("forth", "> 1 ."), ("forth", "ok> 1 .")]),
        &[true, true],
    );
    check(
        Some("tcl"),
        &fences(&[("tcl", "% set a 1"), ("sh", "% ls")]),
        &[true, false],
    );
}

#[test]
fn a_small_language_may_borrow_a_label() {
    let document = fences(&[
        ("js", ">>> 1"),
        ("", "foam> 1"),
        ("pycon", ">>> 1"),
        ("", "irb> 1"),
    ]);
    check(Some("foam"), &document, &[true, true, false, false]);
}

#[test]
fn a_port_runs_the_documents_language_and_no_other() {
    let document = "<!-- stackspec file: lang=foam -->\n\n    >>> 1\n    1\n\n\
                    <!-- stackspec: lang=python -->\n\n    >>> 1\n    1\n";
    check(None, document, &[true, false]);
    check(Some("foam"), document, &[true, false]);
    check(Some("python"), document, &[false, true]);
}

#[test]
fn the_skip_directive_counts_outside_strings() {
    let document = fences(&[
        ("", ">>> f()  #doctest: +ELLIPSIS, +SKIP"),
        ("", ">>> '# doctest: +SKIP'"),
    ]);
    check(Some("python"), &document, &[false, true]);
}

#[test]
fn a_prompt_that_a_dialect_lists_is_that_languages() {
    let document = fences(&[("", "In [1]: 1"), ("", "IN: scratchpad 1"), ("", "# 1;;")]);
    check(Some("python"), &document, &[true, false, false]);
    check(Some("factor"), &document, &[false, true, false]);
    check(Some("ocaml"), &document, &[false, false, true]);
}
