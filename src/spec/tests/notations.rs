use std::path::Path;

use super::super::{CustomNotation, ReadOptions, Spec};
use super::{examples, fenced, parse, warnings};

#[track_caller]
pub fn check(document: &str, expected: &[&str]) {
    assert_eq!(examples(&parse(document)), expected, "in\n{document}");
}

/// The content starts on line 2.
#[track_caller]
pub fn check_fence(language: &str, content: &str, expected: &[&str]) {
    check(&fenced(language, content), expected);
}

#[track_caller]
fn check_blocks(document: &str, expected: &[usize]) {
    let blocks: Vec<usize> = parse(document)
        .examples
        .iter()
        .map(|example| example.block)
        .collect();
    assert_eq!(blocks, expected);
}

#[test]
fn results_in_comments_of_any_syntax() {
    for comment in [
        "# => 3",
        "#=> 3",
        "// → 3",
        "//=> 3",
        "// -> 3",
        "--> 3",
        "-- ⇒ 3",
        ";; => 3",
        ";=> 3",
        "% => 3",
        "! => 3",
        "\\ => 3",
        "(* => 3 *)",
        "/* => 3 */",
        "#> 3",
    ] {
        check_fence("", &format!("f(1) {comment}"), &["2: f(1) ⟼ 3"]);
        check_fence("", &format!("f(1)\n{comment}"), &["2: f(1) ⟼ 3"]);
    }
    check_fence(
        "go",
        "fmt.Println(1)\n// Output:\n// 1\n// 2",
        &["2: fmt.Println(1) ⟼ 1⏎2"],
    );
    check_fence(
        "php",
        "echo f(1); // Should print 3.",
        &["2: echo f(1); ⟼ 3"],
    );
    check_fence("js", "> f(1) // => 3", &["2: f(1) ⟼ 3"]);
}

#[test]
fn a_comment_without_an_arrow_must_be_a_value() {
    check_fence(
        "js",
        "f(1); // [1, 2]\ng(); // Try 2 times\nlet n = 5; // 5",
        &["2: f(1); ⟼ [1, 2]"],
    );
    check_fence(
        "rust",
        "xs.first() // Some(1)\nsort(xs) // O(1)",
        &["2: xs.first() ⟼ Some(1)"],
    );
    check_fence(
        "python",
        "print('Hi ' + x)  # Hi Ann\nprint(x)  # Greet the user",
        &["2: print('Hi ' + x) ⟼ Hi Ann"],
    );
    check_fence(
        "forth",
        "1 2\n+ .s  \\ <1> 3  (the sum)\ndup  \\ ( a -- a a )",
        &["2: 1 2⏎+ .s ⟼ <1> 3"],
    );
    check_fence(
        "js",
        "f(1) // 1\nf(2) // 2\nf(3) // many",
        &["2: f(1) ⟼ 1", "3: f(2) ⟼ 2", "4: f(3) ⟼ many"],
    );
    check_fence("yaml", "retries: 3 # => 5", &[]);
    check_fence("", "1 # 5", &[]);
    check_fence(
        "",
        "1 neg  # -1\n1 2 +  # 3\n10 2 + # 12",
        &["2: 1 neg ⟼ -1", "3: 1 2 + ⟼ 3", "4: 10 2 + ⟼ 12"],
    );
}

#[test]
fn a_commented_statement_may_span_lines_and_have_setup() {
    check_fence(
        "js",
        "let a = 1;\n\nf(a, {\n  b: '// }'\n});\n// => {\n//   c: 1\n// }",
        &["4: let a = 1; ⊢ f(a, {⏎  b: '// }'⏎}); ⟼ {⏎  c: 1⏎}"],
    );
    check_fence("elixir", "[1]\n|> f()\n#=> 1", &["2: [1]⏎|> f() ⟼ 1"]);
    check_fence(
        "ruby",
        "xs.map do |x|\n  x\nend\n# => [1]",
        &["2: xs.map do |x|⏎  x⏎end ⟼ [1]"],
    );
    check_fence(
        "js",
        "f()\n// [\n//   1\n// ]\ng()\n/* =>\n  a\n*/",
        &["2: f() ⟼ [⏎  1⏎]", "6: g() ⟼ a"],
    );
    check_fence("r", "1:2\n#> 1\n#> 2", &["2: 1:2 ⟼ 1⏎2"]);
}

#[test]
fn results_after_arrows() {
    check_fence("", "1 2\n+\n-> 3\nprinted", &["2: 1 2⏎+ ⟼ 3⏎printed"]);
    check_fence("", "7 2 % => 1", &["2: 7 2 % ⟼ 1"]);
    check_fence("", "1\n=> 1\n2\n⇒ 1 2", &["2: 1 ⟼ 1", "4: 2 ⟼ 1 2"]);
    check_fence(
        "scheme",
        "(define x 1)\n(+ x 1)\n  ⇒ 2",
        &["3: (define x 1) ⊢ (+ x 1) ⟼ 2"],
    );
    check_fence(
        "",
        "(+ 1 2)  ==> 3\n(list)   ==> ()",
        &["2: (+ 1 2) ⟼ 3", "3: (list) ⟼ ()"],
    );
}

#[test]
fn other_arrows_are_no_examples() {
    check_fence("haskell", "f :: Int\n  -> Int", &[]);
    check_fence("rust", "match n {\n    f(1) => 2\n}", &[]);
    check_fence("text", "error: no\n  --> src/a.rs:1:2", &[]);
    check_fence("ruby", "f(1) # maps 1 -> 2", &[]);
    check_fence("js", "const f = x => 1", &[]);
    check_fence("", "a b -> b a\n1 -> 2", &[]);
    check(
        "`File` → `Save`, `1.0` → `2.0`, `a b` → `b a` and `f(1)` → `g(1)` → `2`.",
        &[],
    );
    check("## `f`\n\nUsage: `a 1` → `a`", &[]);
}

#[test]
fn falderal_in_both_styles() {
    check(
        "    -> Tests for it\n\n    $ 1\n    ===> 1\n    ===> 2\n\n    | 2\n    = 3\n",
        &["3: $ 1 ⟼ 1⏎2", "7: 2 ⟼ 3"],
    );
    let example = &parse("    | read\n    + abc\n    ? Oops\n").examples[0];
    assert_eq!(
        (example.marks.stdin.as_deref(), example.marks.raises),
        (Some("abc"), true)
    );
}

#[test]
fn examples_in_running_text() {
    check(
        "So `1 2 +` → `3`, `f(1) // => 2` and `2 * 2` ⇒ 4.",
        &["1: 1 2 + ⟼ 3", "1: f(1) ⟼ 2", "1: 2 * 2 ⟼ 4"],
    );
    let spec = parse("op|Description\n-|-\n`z`|Zips, e.g. `\"ab\"`, `[1,2]` -> `[3]`\n");
    assert_eq!(spec.examples[0].operands, ["\"ab\"", "[1,2]"]);
    check(
        "op|Description\n-|-\n`d`|Digits (eg. 20 -> [2 0]).\n`u`|Upper case, e.g. a -> A\n",
        &["3: 20 d ⟼ [2 0]"],
    );
}

#[test]
fn a_block_followed_by_its_output() {
    let pair =
        |between: &str, language: &str| fenced("py", "f()") + between + &fenced(language, "1");
    for (between, language) in [
        ("", ""),
        ("", "output"),
        ("\nOutput:\n\n", "py"),
        ("\nRun it and you get:\n\n", "text"),
    ] {
        check(&pair(between, language), &["2: f() ⟼ 1"]);
    }
    for (between, language) in [
        ("", "py"),
        ("\nOr:\n\n", ""),
        ("\nTo print more, use this:\n\n", ""),
    ] {
        check(&pair(between, language), &[]);
    }
    check(
        &(fenced("", "1 2 +") + "\nResult: `3`\n"),
        &["2: 1 2 + ⟼ 3"],
    );
}

#[test]
fn cells_hold_pipes_breaks_and_escapes() {
    let row = |row: &str| format!("| **Result** | _code_ |\n|---|---|\n{row}\n");
    check(&row("| `a \\| b` | `' |x| .` |"), &["3: ' |x| . ⟼ a | b"]);
    check(&row("| `|a \\|b|` | `` `x`` |"), &["3: `x ⟼ |a \\|b|"]);
    check(
        &row("| <code>&#124;*a*</code> | <pre>1 \\> 2<br/>3</pre> |"),
        &["3: 1 > 2⏎3 ⟼ |*a*"],
    );
    check(
        &row("| `output: a\\n` | 2 * 3 * 4 |"),
        &["3: 2 * 3 * 4 prints a⏎"],
    );
    check(&row("| | `1   ` |"), &["3: 1"]);
}

#[test]
fn columns_are_known_by_their_headers() {
    check("Expression | Value\n-|-\n`1` | `2`\n", &["3: 1 ⟼ 2"]);
    check(
        "Code | Stack | Output\n-|-|-\n`1 p` | `1` | `2`\n",
        &["3: 1 p ⟼ 1", "3: 1 p prints 2"],
    );
    check(
        "Lisp expression | Final result\n-|-\n`1` | `2`\n",
        &["3: 1 ⟼ 2"],
    );
    check(
        "Token | Stack\n-|-\n`1` | `[1]`\n`dup` | `[1 1]`\n",
        &["3: 1 ⟼ [1]", "4: dup ⟼ [1 1]"],
    );
    check("Method | Returns\n-|-\n`size()` | `number`\n", &[]);
    check(
        "Command | Result\n-|-\n`dd` | Cuts the line\n`p` | Puts it back\n",
        &[],
    );
    let spec = parse("Filter | Input | Output\n-|-|-\n`.a` | `{}` | `null`\n");
    assert_eq!(spec.examples[0].marks.stdin.as_deref(), Some("{}"));
}

#[test]
fn state_is_shared_within_a_session_and_a_table_of_steps() {
    check_blocks("    >>> 1\n    >>> 2\n\nAnd:\n\n    >>> 3\n", &[0, 0, 1]);
    check_blocks(
        "Code | Result\n-|-\n1 | 1\n2 | 2\n\nInput | Stack\n-|-\n1 | 1\n2 | 1 2\n",
        &[0, 1, 2, 2],
    );
}

#[test]
fn blocks_inside_containers() {
    check("> - ~~~\n>   >>> 1\n>   1\n>   ~~~\n", &["2: 1 ⟼ 1"]);
    check(
        "````{note}\n```{doctest}\n:hide:\n>>> 1\n1\n```\n````\n",
        &["4: 1 ⟼ 1"],
    );
    check(
        "!!! note\n\n    ```\n    >>> 1\n    1\n    ```\n",
        &["4: 1 ⟼ 1"],
    );
    check("<details>\n```\n>>> 1\n1\n```\n</details>\n", &["3: 1 ⟼ 1"]);
}

#[test]
fn sessions_outside_any_block() {
    check(
        "Try:\n    >>> 1 + 1\n    2\n\n>>> f(1)\n3\n>>> - 1\n-1\n",
        &["2: 1 + 1 ⟼ 2", "5: f(1) ⟼ 3", "7: - 1 ⟼ -1"],
    );
    check("Cram:\n\n  $ echo a\n  a\n", &["3: echo a ⟼ a"]);
}

#[test]
fn what_is_quoted_or_hidden_is_not_read() {
    check(
        "````markdown\n    >>> 1\n````\n\n````\n```pycon\n>>> 1\n```\n````\n\n<!--\n>>> 1\n-->\n\n> 1\n",
        &[],
    );
}

#[test]
fn what_only_looks_like_an_example_gets_a_warning() {
    let lines = |document: &str| -> Vec<usize> {
        parse(document)
            .warnings
            .iter()
            .map(|warning| warning.line)
            .collect()
    };
    assert_eq!(lines("Text.\n\n>>> some words\n"), [3]);
    assert_eq!(lines("<div>\n&gt;&gt;&gt; 1\n</div>\n"), [2]);
    assert_eq!(lines("    >>>1\n    1\n"), [1]);
    assert_eq!(lines("    >>> 1\n    1\n    >>>2\n"), [3]);
    assert_eq!(lines("```\n-> 3\n```\n"), [2]);
    assert_eq!(lines("| Code | Result |\n| `1` | `1` |\n"), [1]);
    assert_eq!(
        lines("| Code | Result |\n|-|-|\n| `1` | `1` |\n\n| `2` | `2` |\n"),
        [5]
    );
    assert_eq!(
        lines("| Code | Result |\n|-|-|\n| a | b | c |\n| | `1` |\n"),
        [3, 4]
    );
    assert_eq!(
        warnings(&parse("| Code | Reslut |\n|-|-|\n| `1` | `1` |\n")),
        ["1: this looks like a table of examples, but no column is headed `Result`"]
    );
}

#[test]
fn notations_that_the_user_declares() {
    let read = |notation: CustomNotation, content: &str| {
        let options = ReadOptions {
            notations: vec![notation],
            ..ReadOptions::default()
        };
        examples(&Spec::parse(Path::new(""), &fenced("calc", content), &options).unwrap())
    };
    let some = |marker: &str| Some(marker.to_owned());
    let prompted = CustomNotation {
        prompt: some("@ "),
        continuation: some("@@"),
        ..CustomNotation::default()
    };
    assert_eq!(
        read(prompted.clone(), "@ 1\n@@ 2\n3\n@ 4"),
        ["2: 1⏎2 ⟼ 3", "5: 4"]
    );
    assert_eq!(
        read(
            CustomNotation {
                fence: some("other"),
                ..prompted
            },
            "@ 1"
        ),
        [""; 0]
    );
    let marked = CustomNotation {
        result: some("~~"),
        ..CustomNotation::default()
    };
    assert_eq!(
        read(marked, "1 ~~ 2\n3\n4\n~~ 5\n~~ 6"),
        ["2: 1 ⟼ 2", "3: 3⏎4 ⟼ 5⏎6"]
    );
}

#[test]
fn words_above_an_arrow_are_no_prompts() {
    check_fence("", "i> len\n-> 3", &["2: i> len ⟼ 3"]);
    check_fence("", "\\b @$$ b\n-> 3", &["2: \\b @$$ b ⟼ 3"]);
}
