use std::path::Path;

use super::*;
use crate::interpreter::{Failure, FailureKind};
use crate::spec::{ReadOptions, Spec};

const TRACEBACK: &str = "Traceback (most recent call last):";

fn read(block: &str) -> Spec {
    Spec::parse(
        Path::new("doc.md"),
        &format!("```\n{block}\n```\n"),
        &ReadOptions::default(),
    )
    .unwrap()
}

fn session(code: &str, result: &str) -> Spec {
    let mut spec = read(&format!(">>> {code}"));
    spec.examples[0].expected = Expected::Result(result.into());
    spec
}

fn comment(result: &str) -> Spec {
    read(&format!("f() // => {result}"))
}

fn verdict(language: &str, spec: &Spec, answer: &Answer) -> Verdict {
    let (example, dialects) = (&spec.examples[0], spec.dialects());
    judge(
        example,
        answer,
        dialects.find(language).unwrap(),
        dialects,
        example.matching(Matching::default()),
    )
}

#[track_caller]
fn check_doctest(directive: &str, expected: &str, answer: &Answer, holds: bool) {
    let code = format!("f()  # doctest: {directive}");
    assert_eq!(
        verdict("python", &session(&code, expected), answer).holds,
        holds
    );
}

#[track_caller]
fn check_comments(answer: &Answer, true_ones: &[&str], false_ones: &[&str]) {
    let holds = |result| verdict("javascript", &comment(result), answer).holds;
    for comment in true_ones {
        assert!(holds(comment), "{comment} should hold");
    }
    for comment in false_ones {
        assert!(!holds(comment), "{comment} should not hold");
    }
}

/// Checks that `docs` would turn the result of `spec` into `new`, and that this holds.
#[track_caller]
fn check_correction(language: &str, spec: Spec, answer: &Answer, new: &str) {
    let correction = verdict(language, &spec, answer).correction.unwrap();
    let edits = spec.result_edits(&[(0, correction)]).concat();
    let after = spec.reread(&spec.edited(&edits)).unwrap();
    assert_eq!(after.examples[0].expected.text(), new);
    assert!(verdict(language, &after, answer).holds);
}

fn valued(output: &str, value: &str) -> Answer {
    Answer {
        value: Some(value.into()),
        ..Answer::printed(output)
    }
}

#[test]
fn directives_loosen_one_example() {
    let answer = Answer::printed("[1,  2,\n 3]\n\nend\n");
    check_doctest("", "[1,  2,\n 3]\n<BLANKLINE>\nend", &answer, true);
    check_doctest("", "[1, ...]\n<BLANKLINE>\nend", &answer, false);
    check_doctest("+ELLIPSIS", "[1, ...]\n<BLANKLINE>\nend", &answer, true);
    check_doctest("+ELLIPSIS -ELLIPSIS", "[1, ...", &answer, false);
    check_doctest("+NORMALIZE_WHITESPACE", "[1, 2, 3] end", &answer, true);
    check_doctest("+NORMALIZE_WHITESPACE", "[1,2,3] end", &answer, false);
    check_doctest(
        "+NORMALIZE_WHITESPACE, +ELLIPSIS",
        "[1, 2, ... end",
        &answer,
        true,
    );
}

#[test]
fn what_follows_a_blank_line_is_no_result_if_it_cannot_be_output() {
    check_doctest("", "\nnot_an_example()", &Answer::default(), true);
    check_doctest("", "1\n\n# Next:", &Answer::printed("1\n"), true);
    check_doctest("", "1\n\n2", &Answer::printed("1\n"), false);
}

#[test]
fn a_traceback_is_compared_by_its_exception() {
    let traceback = |end| format!("{}\n  File \"x\", line 1\n...\n{end}", TRACEBACK);
    let answer = Answer::raised("shop.Closed: until\nMonday");
    check_doctest("", &traceback("shop.Closed: until\nMonday"), &answer, true);
    check_doctest("", &traceback("shop.Closed: until"), &answer, false);
    check_doctest("", "shop.Closed: until\nMonday", &answer, false);
    check_doctest("+ELLIPSIS", &traceback("shop.Closed: ..."), &answer, true);
    check_doctest("+ELLIPSIS", "...", &answer, false);
    check_doctest(
        "+IGNORE_EXCEPTION_DETAIL",
        &traceback("Closed: for ever"),
        &answer,
        true,
    );
    check_doctest(
        "+IGNORE_EXCEPTION_DETAIL",
        &traceback("Open"),
        &answer,
        false,
    );
    check_doctest("", &traceback("Closed"), &Answer::default(), false);
}

#[test]
fn a_comment_may_add_a_remark_but_not_more_of_the_value() {
    let remarks = [
        "2 (the sum)",
        "`2` by default",
        "2, as it is even",
        "Returns 2",
        "2 -- no more",
    ];
    check_comments(
        &valued("", "2"),
        &remarks,
        &["2 3", "2, 3", "2 true", "21", "'2'", "(2)", "2 km"],
    );
    check_comments(
        &Answer::printed("hello\n"),
        &["hello", "'hello'"],
        &["hello big world"],
    );
    check_comments(
        &valued("", "'a (b)'"),
        &["\"a (b)\" (quoted)", "a (b)"],
        &["'a'"],
    );
    check_comments(&valued("", "'1'"), &["\"1\""], &["1"]);
    check_comments(
        &valued("", "[Object: null prototype] { a: 1 }"),
        &["{a: 1}"],
        &["{a: 2}"],
    );
}

#[test]
fn a_comment_may_draw_the_stack() {
    let pictures = [
        "[1 2]",
        "[1, 2]",
        "1 2",
        "<2> 1 2",
        "[1 2] clean up",
        "[1 2], R: [4]",
    ];
    check_comments(
        &Answer::left([1, 2]),
        &pictures,
        &["[2 1]", "2", "[1 2 3]", "empty"],
    );
    check_comments(
        &Answer::left([0; 0]),
        &["[]", "<0>  (prints 14)", "empty stack"],
        &["0"],
    );
}

#[test]
fn a_comment_may_name_the_error() {
    let answer = Answer::raised("TypeError: parse error at 1");
    let names = [
        "Parse error",
        "throws a TypeError",
        "throws",
        "TypeError (as it must)",
        "error!",
    ];
    check_comments(
        &answer,
        &names,
        &["RangeError", "throws RangeError", "1", "parse"],
    );
}

#[test]
fn a_correction_keeps_the_documents_words_and_way_of_writing() {
    check_correction(
        "forth",
        comment("[9 4] (squared)"),
        &Answer::left([16, 3]),
        "[16 3] (squared)",
    );
    check_correction(
        "javascript",
        comment("`1` by default"),
        &valued("", "2"),
        "`2` by default",
    );
    check_correction(
        "javascript",
        comment("returns 1, the sum"),
        &valued("", "2"),
        "returns 2, the sum",
    );
    check_correction(
        "javascript",
        comment("3 items found"),
        &Answer::printed("4 items found"),
        "4 items found",
    );
    check_correction(
        "javascript",
        read("> f()\na"),
        &valued("b\n", "undefined"),
        "b",
    );
    check_correction(
        "python",
        read(">>> f()\na"),
        &Answer::printed("\nb \r\n"),
        "<BLANKLINE>\nb",
    );
    check_correction(
        "sh",
        read("$ f\na"),
        &Answer::printed("\x1b[1mb\x1b[m\n\nc"),
        "b\n\nc",
    );
}

#[test]
fn an_error_is_never_a_correction_and_a_crash_never_holds() {
    for kind in [
        FailureKind::Language,
        FailureKind::Limit,
        FailureKind::Crash,
    ] {
        let answer = Answer::from(Failure::new(kind, "no"));
        assert_eq!(verdict("tcl", &session("f", "1"), &answer).correction, None);
        let holds = verdict("tcl", &session("f", "no"), &answer).holds;
        assert_eq!(holds, kind == FailureKind::Language);
    }
}
