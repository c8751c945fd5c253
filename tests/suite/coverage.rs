//! `stackspec coverage`: the facts about each builtin, mutants, formats and gates.

use serde_json::{Value, json};

use crate::support::{Project, snapshot};

/// An entry of a Foam reference, with its examples.
fn entry(name: &str, examples: &[(&str, &str)]) -> String {
    let rows = examples
        .iter()
        .map(|(code, result)| format!("| `{code}` | `{result}` |\n"));
    let rows: String = rows.collect();
    format!("## `{name}`\n\nSome words.\n\n| Code | Result |\n|---|---|\n{rows}\n")
}

/// Compares the given fields of the row for `name`.
#[track_caller]
fn check(document: &str, flags: &[&str], name: &str, fields: Value) {
    let project = Project::new(&[("doc.md", document)]);
    let args = [&["coverage", "doc.md", "--format", "json"], flags].concat();
    let report = project.run(&args).exits(0).json();
    let rows = report["builtins"].as_array().unwrap();
    let row = rows.iter().find(|row| row["name"] == name).unwrap();
    for (field, value) in fields.as_object().unwrap() {
        assert_eq!(&row[field], value, "{field} of {row}");
    }
}

const FOAM: &[&str] = &["--lang", "foam"];
const MUTANTS: &[&str] = &["--lang", "foam", "--mutants"];

#[test]
fn a_row_tells_documented_implemented_and_executed_apart() {
    let document = entry("+", &[("1 2 +", "3")]) + &entry("frob", &[]) + "## `*`\n\nTODO\n";
    let facts = |documented, implemented, executed| json!({"documented": documented, "implemented": implemented, "executed": executed});
    check(&document, FOAM, "+", facts(true, true, true));
    check(&document, FOAM, "frob", facts(true, false, false));
    check(&document, FOAM, "*", facts(false, true, false));
    check(&document, FOAM, "2", facts(false, true, true));
}

#[test]
fn only_running_in_a_passing_example_counts_as_executed() {
    let unexecuted = || json!({"executed": false, "examples": 1, "line": 1});
    check(
        &entry("+", &[("[1 2 +]", "[1 2 +]")]),
        FOAM,
        "+",
        unexecuted(),
    );
    check(&entry("+", &[("1 2 +", "4")]), FOAM, "+", unexecuted());
}

#[cfg(feature = "ostrich")]
#[test]
fn an_entry_with_misstated_types_stands_for_the_one_overload_left() {
    let entry = |types| format!("## `O`\n\nConverts.\n\nUsage: `a: {types}` → `b`\n\n");
    let document = entry("string") + &entry("block");
    let fields = json!({"operands": "string", "documented": true});
    check(&document, &["--lang", "ostrich"], "O", fields);
    let project = Project::new(&[("ostrich/doc.md", &document)]);
    let report = project.run(&["coverage"]).exits(0).stdout;
    assert!(report.contains("doc.md:7: `O` (integer): it has no example"));
    assert!(!report.contains("`O` (block)"));
}

#[test]
fn claims_count_if_they_were_checked() {
    let document = "## `:`\n\nUsage: `a` → `a, a`\n";
    check(document, FOAM, ":", json!({"claims": 1, "examples": 0}));
}

#[test]
fn a_mutant_that_is_the_same_function_is_not_counted() {
    let all_caught = |count| json!({"mutants": count, "mutants_caught": count});
    check(
        &entry("+", &[("10 2 +", "12")]),
        MUTANTS,
        "+",
        all_caught(3),
    );
    check(&entry("-", &[("10 2 -", "8")]), MUTANTS, "-", all_caught(4));
}

#[test]
fn only_an_entrys_own_examples_catch_its_mutants() {
    let document = entry("-", &[]) + &entry("+", &[("10 2 - 1 +", "9")]);
    check(
        &document,
        MUTANTS,
        "-",
        json!({"mutants": 4, "mutants_caught": 0}),
    );
}

#[test]
fn the_example_proposed_for_a_survivor_catches_it() {
    let project = Project::new(&[("foam/doc.md", &entry("-", &[("2 2 -", "0")]))]);
    let args = ["coverage", "foam", "--mutants", "--format", "json"];
    let report = project.run(&args).json();
    let rows = report["builtins"].as_array().unwrap();
    let row = rows.iter().find(|row| row["name"] == "-").unwrap();
    let [survivor] = &row["survivors"].as_array().unwrap()[..] else {
        panic!("expected one survivor in {row}");
    };
    assert_eq!(survivor["mutation"], "swaps its operands");

    let proposed = ["code", "expected"].map(|field| survivor[field].as_str().unwrap());
    let document = entry("-", &[("2 2 -", "0"), proposed.into()]);
    check(
        &document,
        MUTANTS,
        "-",
        json!({"mutants": 4, "mutants_caught": 4}),
    );
}

#[test]
fn a_slow_example_does_not_catch_mutants_by_running_out_of_steps() {
    let document = entry("-", &[("e3 e2 * .. !; 2 2 -", "0")]);
    check(
        &document,
        MUTANTS,
        "-",
        json!({"mutants": 4, "mutants_caught": 3}),
    );
}

#[cfg(unix)]
#[test]
fn what_an_interpreter_cannot_tell_is_unknown() {
    let document = entry("echo", &[("echo 7", "7")]) + &entry("expr", &[]);
    let flags = ["--run", "sh -c {code}", "--mutants"];
    let fields = json!({"documented": true, "implemented": null, "executed": null, "examples": 1});
    check(&document, &flags, "echo", fields);

    let project = Project::new(&[("doc.md", &document)]);
    let ran = project.run(&[&["coverage", "doc.md", "--fail-under", "51"], &flags[..]].concat());
    snapshot("coverage_unknown", &ran.exits(1).stdout);
}

#[test]
fn the_gates_hold_each_share_to_its_threshold() {
    let project = Project::new(&[("foam/doc.md", &entry("+", &[("1 2 +", "3")]))]);
    for (flags, status) in [
        (&[][..], 0),
        (&["--fail-under", "1"], 0),
        (&["--fail-under", "2"], 1),
        (&["--fail-under", "1", "--fail-under-mutants", "50"], 1),
        (&["--fail-under", "101"], 2),
    ] {
        project
            .run(&[&["coverage", "foam"], flags].concat())
            .exits(status);
    }
}

#[test]
fn a_built_in_language_brings_its_own_reference() {
    let project = Project::new(&[("README.md", "# A golfer's notes\n\n## `todo`\n\nLater.\n")]);
    let args = ["coverage", "--lang", "foam", "--fail-under", "100"];
    project.run(&args).exits(0);
}

#[test]
fn the_reports_for_people_list_the_gaps_worst_first() {
    let document = entry("-", &[("2 2 -", "0")])
        + &entry("*", &[("10 2 *", "20"), ("2 2 *", "5")])
        + &entry("/", &[])
        + &entry("a|<b>", &[]);
    let project = Project::new(&[("foam/doc.md", &document)]);
    for format in ["human", "markdown"] {
        let args = ["coverage", "foam", "--mutants", "--format", format];
        project
            .run(&[&args[..], &["--out", "out/report"]].concat())
            .exits(0);
        // The many builtins without an entry say nothing more than the first.
        let report = project.read("out/report");
        let mut lines: Vec<&str> = report.lines().collect();
        let first = lines
            .iter()
            .position(|it| it.contains("undocumented"))
            .unwrap();
        let next = lines
            .iter()
            .position(|it| it.contains("unexecuted"))
            .unwrap();
        lines.drain(first + 1..next);
        snapshot(&format!("coverage_{format}"), &lines.join("\n"));
    }
}
