//! References in the shapes that other people give them.

use std::path::Path;

use super::{examples, parse};
use crate::spec::claim::Assertion;
use crate::spec::{ClaimKind, DeclaredLayout, ReadOptions, Spec};

/// `name takes>leaves` for each signature, with `?` where it is open, and the bare name of an entry
/// that has none.
fn signatures(spec: &Spec) -> String {
    let count = |count: Option<usize>| count.map_or("?".to_owned(), |it| it.to_string());
    let mut parts = Vec::new();
    for (index, entry) in spec.entries.iter().enumerate() {
        let (name, before) = (entry.names.join("="), parts.len());
        let own = spec
            .claims
            .iter()
            .filter(|it| it.entry == index && it.kind == ClaimKind::Signature);
        parts.extend(
            own.map(|it| format!("{name} {}>{}", count(it.counts[0]), count(it.counts[1]))),
        );
        parts.extend((parts.len() == before).then_some(name));
    }
    parts.join(", ")
}

#[track_caller]
fn check(document: &str, expected: &str) {
    assert_eq!(signatures(&parse(document)), expected, "in\n{document}");
    let with_crlf = document.replace('\n', "\r\n");
    assert_eq!(
        signatures(&parse(&with_crlf)),
        expected,
        "with CRLF in\n{document}"
    );
}

/// `template` once for each pair, with its two parts in place of `NAME` and `EFFECT`.
fn repeated(template: &str, pairs: &[(&str, &str)]) -> String {
    let entry =
        |(name, effect): &(&str, &str)| template.replace("NAME", name).replace("EFFECT", effect);
    pairs.iter().map(entry).collect()
}

#[track_caller]
fn check_signature(signature: &str, expected: &str) {
    check(
        &format!("## `f`\n\nSignature: `{signature}`\n"),
        &format!("f {expected}"),
    );
}

#[test]
fn one_pattern_is_read_wherever_its_name_and_effect_stand() {
    let words = [
        ("twin", "( a -- a a )"),
        ("lose", "( a -- )"),
        ("+", "( a b -- c )"),
    ];
    for template in [
        "`NAME` *EFFECT*  \nDoes it.\n\n",
        "**NAME** EFFECT\n\nDoes it.\n\n",
        "**NAME**\n\n`EFFECT`\n\n",
        "- *NAME* EFFECT: does it\n",
        "- \"NAME\" EFFECT does it\n",
        "- `NAME` does it. `EFFECT`\n",
        "```\n;   NAME   EFFECT\n;   Does it.\n```\n\n",
        "### Title (`NAME`)\n\n**Signature:** `EFFECT`\n\n",
        "### The `NAME` word\n\n    NAME : EFFECT\n\n",
        "### 0x2A NAME\nEFFECT\n\n",
        "### NAME - a title\n\n#### Stack Use\n\nEFFECT\n\n",
    ] {
        check(&repeated(template, &words), "twin 1>2, lose 1>0, + 2>1");
    }
}

#[test]
fn a_shape_that_does_not_recur_is_reported_and_not_read() {
    let spec = parse("**twin** ( a -- a a )\n\nAnd more.\n");
    let unread: Vec<_> = spec.unread_signatures().map(|it| it.line).collect();
    assert_eq!((signatures(&spec), unread), (String::new(), vec![1]));
}

#[test]
fn entries_share_a_fence() {
    check(
        "```\nsums\nADD    a b -- c    Add them\nPOP    a --        Discard\ntwin : X -> X X\n```\n",
        "ADD 2>1, POP 1>0, twin 1>2",
    );
    check(
        "```\n+  ( a b--a+b) sum\n$  ( a b--b a) swap\n;  ( --v) fetch\n```\n",
        "+ 2>1, $ 2>2, ; 0>1",
    );
    check(
        "```\n! = pop a  push a!\n+ = pop a,b  push a + b\nD = pop a  push a, a\n```\n",
        "! 1>1, + 2>1, D 1>2",
    );
}

#[test]
fn each_overload_has_its_line() {
    let spec = parse(
        "## `*`\n### Overloads\n- num a, str b: `a * b`\n- `lst a`: push `a[0]`, `a[1:]`\n\
         - any a: the square of `a`\n- num a, lst b: `b[a]` (1-based)\n",
    );
    assert_eq!(signatures(&spec), "* 2>1, * 1>2, * 1>?, * 2>?");
    assert_eq!(
        spec.claims
            .iter()
            .filter(|it| it.kind == ClaimKind::Formula)
            .count(),
        2
    );
    check(
        "## `f`\n\nSignature: `( a -- b )` or `( a b -- c )`\n",
        "f 1>1, f 2>1",
    );
}

#[test]
fn sides_may_stand_apart() {
    let sides = [("Sum", "`a`, `b`"), ("Pop", "`a`"), ("One", "none")];
    let expected = "Sum 2>1, Pop 1>1, One 0>1";
    check(
        &repeated(
            "## NAME\n- **Inputs:** EFFECT\n- **Outputs:** `c`\n\n",
            &sides,
        ),
        expected,
    );
    let rules = [("Sum", "a b"), ("Pop", "a"), ("One", "")];
    check(
        &repeated("## NAME\n```\nEFFECT\n-----\nc\n```\n", &rules),
        expected,
    );
    let lists = [
        ("Sum", "- `a`: one\n- `b`: two"),
        ("Pop", "- a value"),
        ("One", "- nothing"),
    ];
    check(
        &repeated(
            "## NAME\n### Inputs\nEFFECT\n### Outputs\n- `c`: it\n",
            &lists,
        ),
        expected,
    );
}

#[test]
fn a_heading_may_hold_the_signature() {
    check(
        "### `add` (`+`, `2 -> 1`)\n### `both` (`1 -> 2`)\n",
        "add=+ 2>1, both 1>2",
    );
    check(
        "### pad(s[, n]) {#pad}\n### string.len (s)\n### (cons a b)\n",
        "pad ?>1, string.len 1>1, cons 2>1",
    );
    check(
        "### add (+, 2 -> 1)\n### neg (_, 1 -> 1)\n",
        "add=+ 2>1, neg=_ 1>1",
    );
}

#[test]
fn a_title_that_explains_the_notation_is_no_entry() {
    let words = "## dup\n`( a -- a a )`\n## drop\n`( a -- )`\n";
    check(
        &format!("# Words\nEach has a comment `( before -- after )`, top last.\n{words}"),
        "dup 1>2, drop 1>0",
    );
    check(
        &format!("# nip\n`( a b -- b )`\n{words}"),
        "nip 2>1, dup 1>2, drop 1>0",
    );
}

#[test]
fn a_section_is_not_the_entry_of_its_children() {
    check(
        "## `math`\n### abs\n`abs(x)` is the size.\n### max\n`max(a, b)` is larger.\n",
        "abs 1>1, max 2>1",
    );
    check(
        "## stack\n- dup ( a -- a a )\n- drop ( a -- )\n",
        "dup 1>2, drop 1>0",
    );
}

#[test]
fn tables_are_read_under_any_headers() {
    check(
        "Stopped in|Effect\n-|-\n`m`|The item is left out.\n`w`|The loop ends.\n",
        "",
    );
    check(
        "Hex|Quoi|Gas|Pile\n-|-|-|-\n01|ADD|3|`a, b` => `a + b`\n50|POP|2|`a` => `.`\n21|*unused*\n",
        "ADD 2>1, POP 1>0",
    );
    check(
        "X|Y|Z\n-|-|-\nadd|int int|int\nneg|int|int\nsub|int int|int\n",
        "add 2>1, neg 1>1, sub 2>1",
    );
    check(
        "Operands|Operator|Results\n-|-|-\nany|**pop**|–\nnum1 num2|**add**|sum\n",
        "pop 1>0, add 2>1",
    );
    check(
        "Sign|Arity|Notes\n-|-|-\n`+`|2|Adds them.\n`Z`|0|Gives zero.\n",
        "+ 2>?, Z 0>?",
    );
    check(
        "Part|Action|Text\n-|-|-\n`*`|Pop `a`, `b`|Multiplies.\n`²`|Pop `a`|Squares.\n",
        "* 2>?, ² 1>?",
    );
    check(
        "Function|Returns\n-|-\n`size(xs: list)`|int\n`now()`|float\n",
        "size 1>1, now 0>1",
    );
    check(
        "<table>\n<tr><th>A</th><th>B</th></tr>\n\n<tr><td><b>lose</b></td><td>( a -- )</td></tr>\n\
         <tr><td>&lt;</td><td>a b &rarr; f</td></tr>\n</table>\n",
        "lose 1>0, < 2>1",
    );
}

#[test]
fn calls_are_read_in_any_order_of_name_and_type() {
    for (call, expected) in [
        ("f(xs: list) -> int", "1>1"),
        ("number f(number $x, array[string] $y)", "2>1"),
        ("f(s string, n int) => bool/error", "2>1"),
        ("fn f<T>(xs: List<T>, x: T): T", "2>1"),
        ("f(a, b = 1)", "?>1"),
        ("f(...xs)", "?>1"),
        ("L.f(x)", "2>1"),
    ] {
        check_signature(call, expected);
    }
    check(
        "## `f`\n```\nfn f(\n  a: int,\n  b: int,\n) -> int\n```\n",
        "f 2>1",
    );
    check(
        "- `list.size() -> int`: a\n- `string.has(string) -> bool`: b\n- `m.x.abs(n) -> int`: c\n",
        "size 1>1, has 2>1, m.x.abs 1>1",
    );
    check(
        "## `$len()`\nSignature: `$len(str)`\n## `$now()`\n",
        "$len 1>1, $now",
    );
}

#[test]
fn the_stack_may_be_drawn_in_many_ways() {
    for (signature, expected) in [
        ("([a: int] [b: int] -- int)", "2>1"),
        ("( from to count -- )", "3>0"),
        ("( n -- ) ( R: -- n )", "1>0"),
        ("( R: n -- ) ( -- n )", "0>1"),
        ("( n \"name\" -- )", "1>0"),
        ("( xn..x0 n -- xn..x0 xn )", "?>?"),
        ("( a -- n T | a F )", "1>2"),
        ("( c --- a ; <text> )", "1>1"),
        ("int -> int -> bool", "2>1"),
        ("(a, b) -> (b, a)", "2>2"),
        ("fn(int, int) -> int", "2>1"),
        ("int : int : 'S -> int : 'S", "2>1"),
        ("@2 @1 -> nothing /* drops both */", "2>0"),
        ("a b → the larger of the two", "2>?"),
        ("xs → sorted list", "1>?"),
    ] {
        check_signature(signature, expected);
    }
    let marked = [
        ("aa", "[ x y <] ---> [ z <]"),
        ("bb", "[ x <] ---> [ <]"),
        ("cc", "[ <] ---> [ x <]"),
    ];
    check(
        &repeated("## `NAME`\nStack: `EFFECT`\n", &marked),
        "aa 2>1, bb 1>0, cc 0>1",
    );
    let letters = [("aa", "nn-n"), ("bb", "n-"), ("cc", "-sf")];
    check(
        &repeated("## NAME\n\n    EFFECT\n\n", &letters),
        "aa 2>1, bb 1>0, cc 0>2",
    );
}

#[test]
fn a_rest_at_the_end_says_that_the_top_comes_first() {
    let pictures = [
        ("aa", "[b, a, ...] → [a, ...]"),
        ("bb", "[a, ...] → [...]"),
        ("cc", "[...] → [a, ...]"),
    ];
    let spec = parse(&repeated("## `NAME`\nStack: `EFFECT`\n", &pictures));
    let Ok(Assertion::Effect(effect)) = &spec.claims[0].assertion else {
        panic!("{:?}", spec.claims[0]);
    };
    let names: Vec<_> = effect.takes.iter().map(|it| &it.text).collect();
    assert_eq!(names, ["a", "b"]);
}

#[test]
fn examples_are_not_taken_for_signatures() {
    let results = [("aa", "1"), ("bb", "2"), ("cc", "3")];
    for template in [
        "## `NAME`\n```\nx NAME\n-> EFFECT\n```\n",
        "## `NAME`\n```js\nNAME(new Thing()) // => EFFECT\n```\n",
        "## `NAME`\n```\nNAME(EFFECT) -> EFFECT\n```\n",
    ] {
        let spec = parse(&repeated(template, &results));
        assert_eq!(
            (signatures(&spec), examples(&spec).len()),
            ("aa, bb, cc".to_owned(), 3),
            "{template}"
        );
    }
    check("```\n7 ( -- 7 )\n\"a\" ( -- \"a\" )\n```\n", "");
    check(
        "```\n: square ( n -- n ) dup * ;\n: cube ( n -- n ) dup square * ;\n: one ( -- n ) 1 ;\n```\n",
        "",
    );
}

#[test]
fn names_alone_are_entries_only_where_they_are_the_reference() {
    let list = |count: usize| String::from_iter((0..count).map(|n| format!("- `w{n}`: does it\n")));
    assert_eq!(parse(&list(10)).entries.len(), 10);
    for document in [
        list(9),
        format!("## Options\n{}", list(10)),
        format!("## `f`\n{}", list(10)),
    ] {
        assert!(
            parse(&document).entries.iter().all(|it| it.names == ["f"]),
            "{document}"
        );
    }
    check("**P**\n\n:   Prints.\n\n**s**_r_\n\n:   Stores.\n", "P, s");
}

#[test]
fn a_declared_layout_reads_what_has_no_known_shape() {
    let replacements =
        [("$none", ""), ("$", "")].map(|(old, new)| (old.to_owned(), new.to_owned()));
    let layout = DeclaredLayout::of_template("{% op {name} | {operands} | {results} %}").unwrap();
    let options = ReadOptions {
        layouts: vec![layout.replacing(replacements.into())],
        ..ReadOptions::default()
    };
    let text = "{% op twin | $a | $a $a %}\nCopies it.\n\nAlias for `0 pick`.\n\n{% op lose | $a | $none %}\n";
    let spec = Spec::parse(Path::new("doc.md"), text, &options).unwrap();
    assert_eq!(signatures(&spec), "twin 1>2, lose 1>0");
    assert_eq!(spec.claims[1].text, "Alias for `0 pick`");
}
