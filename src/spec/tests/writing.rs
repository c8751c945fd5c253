use super::super::{Draft, DraftOverload, Expected};
use super::{examples, parse, rewrite};

/// Gives the first example a new result.
#[track_caller]
fn rewritten(document: &str, result: Expected) -> Result<String, Vec<usize>> {
    let spec = parse(document);
    rewrite(&spec, &[(0, result)]).map(|edits| spec.edited(&edits))
}

#[track_caller]
fn check(before: &str, result: &str, after: &str) {
    assert_eq!(
        rewritten(before, Expected::Result(result.into())).as_deref(),
        Ok(after)
    );
}

#[test]
fn lines_are_replaced_added_and_removed_within_their_containers() {
    check(
        "> - ```\r\n>   $ f\r\n>   0\r\n",
        "a\n\nb",
        "> - ```\r\n>   $ f\r\n>   a\r\n>\r\n>   b\r\n",
    );
    check(">```\n>$ f\n>0\n", " a\n b", ">```\n>$ f\n>  a\n>  b\n");
    check("\t>>> f\r\t>>> g", "1", "\t>>> f\r\t1\r\t>>> g");
    check("    >>> f\r\n    1\r\n    2\r\n", "", "    >>> f\r\n");
    check(
        "```py\nf()\n```\n```output\n```\n",
        "1",
        "```py\nf()\n```\n```output\n1\n```\n",
    );
}

#[test]
fn doctest_gets_its_marker_for_blank_lines() {
    check(
        "    >>> f\n    0\n",
        "a\n\nb",
        "    >>> f\n    a\n    <BLANKLINE>\n    b\n",
    );
}

#[test]
fn markers_are_repeated_where_the_notation_needs_them() {
    check(
        "    f\n    ===> 0\n",
        "1\n2",
        "    f\n    ===> 1\n    ===> 2\n",
    );
    check("    f\n    -> 0\n", "1\n2", "    f\n    -> 1\n    2\n");
    check(
        "    f(1) # => 0  (zero)\n",
        "1",
        "    f(1) # => 1  (zero)\n",
    );
    check(
        "    f(1); // 0\n",
        "a\nb",
        "    f(1); // => a\n    // => b\n",
    );
}

#[test]
fn a_fence_grows_past_its_content() {
    check(
        "```\n>>> f\n0\n```\n",
        "````",
        "`````\n>>> f\n````\n`````\n",
    );
}

#[test]
fn cells_are_escaped_and_keep_their_padding() {
    let aligned = |cell: &str| format!("| Code | Result |\n|------|--------|\n| `f`  |{cell}|\n");
    check(&aligned(" `1234` "), "1", &aligned(" `1`    "));
    check(&aligned("        "), "1", &aligned(" `1`    "));
    check(&aligned("      0 "), "123", &aligned("    123 "));
    check(&aligned(" `0`    "), "a|b`", &aligned(" `` a\\|b` `` "));
    check(
        &aligned(" `0`    "),
        "<*\n|",
        &aligned(" <pre>&lt;\\*<br/>&#124;</pre> "),
    );
    check(
        "Code|Result\n-|-\n`f` | `100` <!-- a -->\n",
        "1",
        "Code|Result\n-|-\n`f` | `1` <!-- a -->\n",
    );
    check(
        "|Code|Result|\n|-|-|\n|`f`|\n",
        "1",
        "|Code|Result|\n|-|-|\n|`f`| `1` |\n",
    );
    let printed = rewritten(&aligned(" `0` "), Expected::Output("a\\\n".into()));
    assert_eq!(printed, Ok(aligned(" `output: a\\\\\\n` ")));
}

#[test]
fn a_result_that_would_read_as_something_else_is_refused() {
    let spec = parse("    >>> f\n    0\n    >>> g\n    0\n");
    let results = [
        (0, Expected::Result(">>> 1".into())),
        (1, Expected::Result("1".into())),
    ];
    assert_eq!(rewrite(&spec, &results), Err(vec![0]));
    assert!(rewrite(&spec, &results[1..]).is_ok());
}

#[test]
fn the_words_around_a_value_stay_or_nothing_is_written() {
    check(
        "    f() // => returns 1 (the sum)\n",
        "2",
        "    f() // => returns 2 (the sum)\n",
    );
    let spoiled = rewritten("    f() // => 1 or so\n", Expected::Result("a b".into()));
    assert_eq!(spoiled, Err(vec![0]));
}

fn draft() -> Draft {
    let example = |code: &str, result: &str| (code.to_owned(), Expected::Result(result.into()));
    let overload = DraftOverload {
        formulas: None,
        sentence: None,
        takes: vec!["int".into()],
        leaves: Some(vec!["int".into()]),
        examples: vec![example("1 b", "2"), example("5 b", "6")],
    };
    Draft {
        neighbour: None,
        name: "b".into(),
        overloads: vec![overload],
    }
}

/// Writes the entry of `b`. `MARK` in `after` stands for the mark that says so.
#[track_caller]
fn check_entry(before: &str, after: &str) {
    let spec = parse(before);
    let todo = spec.entries.iter().position(|entry| entry.is_todo);
    let text = spec.edited(&spec.write_entry(todo, &draft()).unwrap());
    let written = parse(&text);
    let entry = written
        .entries
        .iter()
        .find(|entry| entry.names == ["b"])
        .expect(&text);
    let checksum = entry.marks.generated.as_ref().expect(&text);
    assert_eq!(
        text,
        after.replace(
            "MARK",
            &format!("<!-- stackspec entry: generated={checksum} -->")
        )
    );
    assert_eq!(examples(&written).len(), spec.examples.len() + 2);

    let edited = parse(&text.replace("5 b", "4 b"));
    assert!(
        edited
            .entries
            .iter()
            .all(|entry| entry.marks.generated.is_none())
    );
}

#[test]
fn a_todo_entry_is_filled_with_sessions_that_share_nothing() {
    check_entry(
        "## `a`\n\n    >>> a\n\n## `b`\n\nTODO\n",
        "## `a`\n\n    >>> a\n\n## `b`\n\nMARK\n\nUsage: `a: int` → `int`\n\n    \
         >>> 1 b\n    2\n\n<!-- -->\n\n    >>> 5 b\n    6\n",
    );
}

#[test]
fn a_new_heading_copies_its_neighbours_and_keeps_their_order() {
    check_entry(
        "### CMD: ``` a ```\n\nStack: ``` -> x ```\n```\na\n-> 1\n```\n\n### CMD: ``` c ```\n",
        "### CMD: ``` a ```\n\nStack: ``` -> x ```\n```\na\n-> 1\n```\n\n### CMD: ``` b ```\n\nMARK\n\n\
         Stack: ``` a: int -> int ```\n\n```\n1 b\n-> 2\n```\n\n```\n5 b\n-> 6\n```\n\n### CMD: ``` c ```\n",
    );
    check_entry(
        "## `c`\r\n",
        "## `b`\r\n\r\nMARK\r\n\r\nUsage: `a: int` → `int`\r\n\r\n| Code  | Result |\r\n\
         | ----- | ------ |\r\n| `1 b` | `2`    |\r\n| `5 b` | `6`    |\r\n\r\n## `c`\r\n",
    );
}

#[test]
fn a_new_row_copies_its_table() {
    let header = "| Op | Effect | Meaning | Example | Result |\n|-|-|-|-|-|\n";
    let rows = "| `b` | `a: int → int` | MARK | `1 b` | `2` |\n|  |  |  | `5 b` | `6` |\n";
    let other = "| `a` | `→ 1` | One. | `a` | `1` |\n";
    check_entry(&[header, other].concat(), &[header, other, rows].concat());
    check_entry(
        &[header, "| `b` | | TODO | | |\n"].concat(),
        &[header, rows].concat(),
    );
    check_entry(
        "word | meaning --|-- `a` | One `c` | Three",
        "word | meaning --|-- `a` | One a `b` | e.g. `1 b` → `2`; e.g. `5 b` → `6` MARK `c` | Three",
    );
}
