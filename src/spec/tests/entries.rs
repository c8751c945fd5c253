use super::{entries, parse};

#[track_caller]
fn check(document: &str, expected: &[&str]) {
    assert_eq!(entries(&parse(document)), expected, "in\n{document}");
}

#[test]
fn headings_name_builtins() {
    check(
        "## `\\t`, ` `\n## `` `*``\n## CMD: [``` |# ```](#x)\n`a` or `b` of two\n---\n",
        &["1: \\t and  ", "2: `*", "3: |#", "4: a and b"],
    );
    check(
        "## `zip(xs, ys)`\n### `strict`\n## `over` ( a b -- a b a )\n",
        &[
            "1: zip; Call zip(xs, ys)",
            "3: over; Signature ( a b -- a b a )",
        ],
    );
    assert_eq!(
        parse("## `+` - on numbers").entries[0].title.as_deref(),
        Some("on numbers")
    );
}

#[test]
fn plain_headings_need_something_to_show_for_it() {
    check(
        "## entry_1\n\n    >>> 1\n\n## NIP\n\n( a b -- b )\n",
        &["1: entry_1", "5: NIP; Signature ( a b -- b )"],
    );
    check(
        "# calc\n\n    >>> 1\n\n## usage\n\n    >>> 1\n\n## Loops\n\n    >>> 1\n\n## misc\n\n## Using `dup`\n",
        &[],
    );
}

#[test]
fn a_topic_that_mentions_a_signature_is_no_entry() {
    check("## Effects\n\n( a -- b )\n\n## Loops\n", &[]);
    check(
        "## Dup\n\n( a -- a a )\n\n## Pop\n\n( a -- )\n",
        &[
            "1: Dup; Signature ( a -- a a )",
            "5: Pop; Signature ( a -- )",
        ],
    );
}

#[test]
fn examples_belong_to_the_entry_above_them() {
    let spec = parse("    >>> 0\n\n## `a`\n### Examples\n    >>> 1\n\n## Notes\n\n    >>> 2\n");
    let owners: Vec<_> = spec
        .examples
        .iter()
        .map(|example| spec.entry_name(example.entry))
        .collect();
    assert_eq!(owners, [None, Some("a"), None]);
}

#[test]
fn signatures_in_every_place() {
    for (text, signature) in [
        ("Usage: `a: number, b` → `b, a`", "a: number, b → b, a"),
        ("Usage:  → `1`", "→ 1"),
        ("Usage: `a` → ", "a →"),
        ("Stack: ``` (a >STR) -> _* ```", "(a >STR) -> _*"),
        ("**Stack effect:** `( n -- )` at run time", "( n -- )"),
        ("( x*y -- x*z )", "( x*y -- x*z )"),
        ("`a b` → `b a`", "a b → b a"),
        ("```\n( a -- )\n```", "( a -- )"),
        (
            "<dl><dt>Takes:</dt><dd>any, any</dd>\n<dt>Gives:</dt><dd>bool</dd></dl>",
            "any, any → bool",
        ),
    ] {
        let spec = parse(&format!("## `f`\n\n{text}\n"));
        assert_eq!(entries(&spec), [format!("1: f; Signature {signature}")]);
        assert_eq!(
            (
                spec.entries[0].statements[0].line,
                spec.entries[0].prose.as_str()
            ),
            (3 + usize::from(text.starts_with("```")), "")
        );
    }
}

#[test]
fn rows_name_builtins() {
    check(
        "chars\t|Types \t|Pseudo-code\t|Description\n--- \t|---\t|---\t|---\ni:`\\|\\|`\t|int int\t|a | b\t|Or.\n<code>&#124;`</code>\t|\t|2*a*b\t|`x`\n",
        &[
            "3: ||; Types int int; PseudoCode a | b",
            "4: |`; PseudoCode 2*a*b",
        ],
    );
    check(
        "op|Example|Name\n-|-|-\n`s`|… a b → … b a|swap\n`e`|arr|eval\n",
        &["3: s; Signature … a b → … b a", "4: e; Types arr"],
    );
    check(
        "op|Value\n-|-\n`V`|\"[a-z]*\"\n",
        &["3: V; Value \"[a-z]*\""],
    );
    check(
        "Word|Before|After\n-|-|-\nnip|a b|b\n",
        &["3: nip; Signature a b → b"],
    );
    check(
        "Word|Description\n-|-\n[`a`](#a)|An index.\n\nName|Meaning\n-|-\nAnn|Grace.\n",
        &[],
    );
}

#[test]
fn a_table_whose_line_breaks_were_lost() {
    check(
        "WORDS ==== word | meaning ---|--- a b `\\|` | Either of `a` `cr` | Ends a line [v...] n `pack` | Packs `n`",
        &["1: |; Operands a b", "1: cr", "1: pack; Operands [v...] n"],
    );
    check(
        "| Word | Meaning | |---|---| | `a` | One | | `b` | Two |",
        &["1: a", "1: b"],
    );
}

#[test]
fn definitions_and_lines_name_builtins() {
    check(
        "`a`\n: One.\n\nb\n: Two.\n\n- <a name='c'></a>**c** **d** *x*\n",
        &["1: a", "4: b", "7: c d"],
    );
    check(
        "```\n/ ( x y -- z ) ! divides\n```\n\nAnd `min ( x y -- z )`.\n",
        &[
            "2: /; Signature ( x y -- z )",
            "5: min; Signature ( x y -- z )",
        ],
    );
}

#[test]
fn a_summary_line_adds_to_the_entry_that_it_restates() {
    check(
        "## `dup`\n\n## Summary\n\n- `dup` `( a -- a a )` - Copies\n",
        &["1: dup; Signature ( a -- a a )"],
    );
}

#[test]
fn an_entry_may_be_only_todo() {
    let spec = parse("## `a`\n\n*TODO.*\n\n## `b`\n\nTODO: explain more.\n");
    assert_eq!(
        spec.entries
            .iter()
            .map(|entry| entry.is_todo)
            .collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn links_resolve_by_githubs_rules() {
    let spec = parse(
        "## CMD: `>Q`\n## CMD: `Q`\n## É, ü_!\n<a id=\"here\"></a>\n\n\
         [1](#cmd-q) [2](#cmd-q-1) [3](#%C3%A9-ü_) [4](#here) [5](#cmd-q-2) [6](other.md#x)",
    );
    assert_eq!(
        spec.links
            .iter()
            .map(|link| link.resolves)
            .collect::<Vec<_>>(),
        [true, true, true, true, false]
    );
}

#[test]
fn only_totals_are_stated_counts() {
    let spec =
        parse("It lists **12** builtins. There are 3 commands for loops, and `+` takes 2 words.");
    let counts: Vec<_> = spec
        .stated_counts
        .iter()
        .map(|stated| (stated.count, stated.range.clone()))
        .collect();
    assert_eq!(counts, [(12, 11..13)]);
}
