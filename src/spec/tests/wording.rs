//! Results that are stated in words, or known by their looks.

use super::notations::{check, check_fence};
use super::{fenced, parse, warnings};

#[test]
fn a_comment_may_word_its_result() {
    for (comment, result) in [
        ("stack is now 3 4", "3 4"),
        ("Stack = 3 4", "3 4"),
        ("leaves 9 on the stack", "9"),
        ("the stack is empty", "empty"),
        ("prints A", "A"),
        ("prints 1, then waits", "1, then waits"),
        ("-- 2 1", "2 1"),
        ("2 1 <- top", "2 1 <- top"),
        ("9 ok", "9 ok"),
        ("-1     the sign", "-1"),
        ("👉 5", "5"),
    ] {
        check_fence(
            "forth",
            &format!("1 f \\ {comment}"),
            &[&format!("2: 1 f ⟼ {result}")],
        );
    }
    for remark in [
        "prints the top",
        "result",
        "stack grows",
        "2 are needed",
        "-- see below",
    ] {
        check_fence("forth", &format!("1 f \\ {remark}\n\\ Now this:\ng"), &[]);
    }
}

#[test]
fn values_of_many_languages_need_no_arrow() {
    for value in [
        "b'a'",
        "V{ 1 }",
        "0.333...",
        "2020-01-31T10:00Z",
        "3 <nil>",
        "map[int]int{1: 2}",
        "throws a TypeError",
    ] {
        check_fence(
            "go",
            &format!("f(1) // {value}"),
            &[&format!("2: f(1) ⟼ {value}")],
        );
    }
    check_fence("factor", "2 even? ! t", &["2: 2 even? ⟼ t"]);
    check_fence("js", "wait(1000) // 1 second\nclose() // -> void", &[]);
}

#[test]
fn a_comment_may_name_the_variable_that_was_computed() {
    check_fence("python", "n = f(2)  # n is now 3", &["2: n = f(2) ⟼ 3"]);
    check_fence("scala", "f(2)\n// res0: Int = 3", &["2: f(2) ⟼ 3"]);
    check_fence("python", "n = f(m)  # m = 3\nk = 2  # k = 2", &[]);
}

#[test]
fn comments_under_code_may_be_its_output() {
    check_fence(
        "python",
        "print(t)\n# a  b\n# 1  2",
        &["2: print(t) ⟼ a  b⏎1  2"],
    );
    check_fence("python", "print(t)\n# This is rather slow.", &[]);
    check_fence("python", "try:\n    # Prints 1\n    f()", &[]);
    check_fence("python", "f()\n# output :\n# a", &["2: f() ⟼ a"]);
    check_fence("js", "f()\n// returns\n// 1", &["2: f() ⟼ 1"]);
    check_fence("js", "f()\n/* => {\n  a: 1\n} */", &["2: f() ⟼ {⏎  a: 1⏎}"]);
    check_fence(
        "php",
        "$a->all();\n\n// [1, 2]",
        &["2: $a->all(); ⟼ [1, 2]"],
    );
}

#[test]
fn a_string_may_start_with_a_bracket() {
    check_fence("js", "f('(1) * 2') // '(2)'", &["2: f('(1) * 2') ⟼ '(2)'"]);
    check_fence(
        "scheme",
        "(f '(1) '(2)) ; '(3)",
        &["2: (f '(1) '(2)) ⟼ '(3)"],
    );
}

#[test]
fn a_result_of_nothing_whole_gets_a_warning() {
    let spec = parse(&fenced("js", "f(1) // => 1\ng(2, // => 2\n  3)"));
    assert_eq!(spec.examples.len(), 1);
    assert!(warnings(&spec)[0].starts_with("3: this looks like a result"));
}

#[test]
fn forth_goes_on_after_a_stack_effect_and_stops_after_a_store() {
    check_fence(
        "forth",
        ": sq ( n -- n ) dup * ;\n5 sq . \\ 25",
        &["3: : sq ( n -- n ) dup * ; ⊢ 5 sq . ⟼ 25"],
    );
    check_fence("forth", "4 x !\nx @ . \\ 4", &["3: 4 x ! ⊢ x @ . ⟼ 4"]);
    check_fence("", "1 2 swap  ( 2 1 )", &["2: 1 2 swap ⟼ 2 1"]);
    check_fence("", "1 2 + .⏎ 3 ok", &["2: 1 2 + . ⟼ 3"]);
}

#[test]
fn a_line_under_the_code_may_label_its_value() {
    for label in ["=", ">>", "Stack:", "Out:"] {
        check_fence("", &format!("1 2 +\n{label} 3"), &["2: 1 2 + ⟼ 3"]);
    }
    check_fence("", "In: 1 2 +\nOut: 3", &["2: 1 2 + ⟼ 3"]);
    check_fence("haskell", "f 1\n  = 3", &[]);
    check_fence("", "5 => 5\n5 1 + => 6", &["2: 5 ⟼ 5", "3: 5 1 + ⟼ 6"]);
}

#[test]
fn a_sentence_may_say_what_code_gives() {
    for sentence in [
        "- `3 4 +` returns `7`",
        "Adds, e.g. `3 4 +` evaluates to `7`.",
        "`3 4 +` leaves `7` on the stack.",
        "`3 4 +` = 7",
        "`3 4 +` &rarr; 7 (the sum)",
        "Input: `3 4 +`\nOutput: `7`",
    ] {
        check(sentence, &["1: 3 4 + ⟼ 7"]);
    }
    check("`open(1)` returns `null` if the file is missing.", &[]);
    check("Before version 2, `3 4 +` gives `8`.", &[]);
    check("`size(x)` returns `0`.", &[]);
}

#[test]
fn the_stack_may_be_shown_after_a_block() {
    let code = fenced("", "1 2 swap");
    for shown in [
        "\nThe stack is now:\n\n    2 1\n",
        "\nThis leaves `2 1` on the stack.",
        "\n→\n\n    2 1\n",
    ] {
        check(&format!("{code}{shown}"), &["2: 1 2 swap ⟼ 2 1"]);
    }
    check(&format!("{code}\nStack:\n\n    a b\n"), &[]);
    check(&(fenced("js", "size(list)") + "\nReturns `number`"), &[]);
}

#[test]
fn columns_are_known_by_their_cells_where_headers_fail() {
    for header in [
        "Formula | Result",
        "Operation | Result",
        "Ausdruck | Ergebnis",
    ] {
        check(&format!("{header}\n-|-\n`1 + 2` | 3\n"), &["3: 1 + 2 ⟼ 3"]);
    }
    check(
        "Infix | RPN | Result\n-|-|-\n`1 + 2` | `1 2 +` | 3\n",
        &["3: 1 2 + ⟼ 3"],
    );
    check(
        "Before | Code | After\n-|-|-\n`1 2` | `swap` | `2 1`\n",
        &["3: 1 2 ⊢ swap ⟼ 2 1"],
    );
    check(
        "Op | Meaning | Example\n-|-|-\n`^` | Power | 2 3 ^ → 8\n",
        &["3: 2 3 ^ ⟼ 8"],
    );
    check("Option | Default\n-|-\n`--width 80` | 80\n", &[]);
}

#[test]
fn a_query_may_stand_above_its_grid() {
    check_fence(
        "sql",
        "use a;\n-- One.\nselect\n  1;\n+---+\n| 1 |\n+---+\n\nselect 2;\n\n n\n---\n 2",
        &[
            "4: use a;⏎-- One. ⊢ select⏎  1; ⟼ +---+⏎| 1 |⏎+---+",
            "10: select 2; ⟼  n⏎---⏎ 2",
        ],
    );
    check_fence("sql", "select 1;\n-------\n-- Next\nselect 2;", &[]);
}

#[test]
fn a_comment_may_hold_a_complex_number_or_a_verb_after_its_arrow() {
    check_fence(
        "js",
        "sqrt(-4).add(1) // 1+2i",
        &["2: sqrt(-4).add(1) ⟼ 1+2i"],
    );
    check_fence(
        "scheme",
        "(+ 1 2) ; => returns 3",
        &["2: (+ 1 2) ⟼ returns 3"],
    );
}
