//! `stackspec check` on built-in languages: verdicts, the rules for skipping, and selection.

use crate::support::{LOW_LIMITS, Project};

/// Checks the examples of `document`, and compares each one's line and status.
#[track_caller]
fn check(language: &str, document: &str, expected: &[(u64, &str)]) {
    let project = Project::new(&[("doc.md", document), LOW_LIMITS]);
    let flags = ["--only", "example", "--format", "json"];
    let ran = project.run(&[&["check", "doc.md", "--lang", language], &flags[..]].concat());
    let fails = expected.iter().any(|(_, status)| *status == "fail");
    let statuses = ran.exits(fails.into()).statuses();
    let statuses: Vec<_> = statuses
        .iter()
        .map(|(line, it)| (*line, it.as_str()))
        .collect();
    assert_eq!(statuses, expected);
}

#[track_caller]
fn check_row(code: &str, result: &str, status: &str) {
    let document = format!("| Code | Result |\n|---|---|\n| `{code}` | `{result}` |\n");
    check("foam", &document, &[(3, status)]);
}

#[test]
fn state_carries_over_within_a_block_only() {
    let document = "    >>> 1\n    1\n    >>> 2\n    1 2\n\nAfresh:\n\n    >>> 3\n    1 2 3\n";
    check(
        "ostrich",
        document,
        &[(1, "pass"), (3, "pass"), (8, "fail")],
    );
}

#[test]
fn no_result_means_an_empty_stack() {
    check(
        "ostrich",
        "    >>> 1;\n    >>> 1\n",
        &[(1, "pass"), (2, "fail")],
    );
}

#[test]
fn a_stack_is_written_with_commas_or_spaces() {
    check_row("1 [a b] 2", "1, [a b], 2", "pass");
    check_row("1 [a b] 2", "1 [a b] 2", "pass");
    check_row("1 2", "[1 2]", "fail");
}

#[test]
fn printed_text_is_compared_with_its_line_breaks() {
    check_row("<' hi", "output: hi\\n", "pass");
    check_row(".' hi", "output: hi\\n", "fail");
    check_row("' hi", "output: hi", "fail");
}

#[test]
fn a_random_example_passes_if_some_seed_gives_its_result() {
    check_row("e2 ?#", "37", "pass");
    check_row("e2 ?#", "100", "skip");
    check_row("%? 0 /", "1", "fail");
}

#[test]
fn an_example_after_a_random_one_is_still_held_to_its_result() {
    check(
        "ostrich",
        "    >>> R;\n    >>> 1\n    2\n",
        &[(1, "pass"), (2, "fail")],
    );
}

#[test]
fn an_example_that_reads_input_needs_the_document_to_give_it() {
    check_row(",*", "text", "skip");
    let given = "<!-- stackspec: stdin=\"ab\" -->\n\n    >>> S\n    `ab`\n";
    check("ostrich", given, &[(3, "pass")]);
}

#[test]
fn marks_skip_excuse_or_demand_an_error() {
    for (mark, code, status) in [
        ("skip", "1", "skip"),
        ("known", "1", "known"),
        ("raises", "1 0/", "pass"),
        ("raises", "1", "fail"),
        ("raises", "{1}(", "fail"),
        ("lang=foam", "1 !;", "pass"),
    ] {
        let document = format!("<!-- stackspec: {mark} -->\n\n    >>> {code}\n");
        check("ostrich", &document, &[(3, status)]);
    }
}

const TWO_ENTRIES: &str = "## `+`\n\nAdds.\n\n    >>> 1 2 +\n    3\n    >>> 1 +\n    5\n\n\
                           ## `+1`\n\nCounts.\n\n    >>> 1 +1\n    3\n";

#[test]
fn a_folder_or_a_mark_names_the_language() {
    let marked = format!("<!-- stackspec file: lang=foam -->\n\n{TWO_ENTRIES}");
    let project = Project::new(&[
        ("foam/a.md", TWO_ENTRIES),
        ("b.md", &marked),
        ("c.md", TWO_ENTRIES),
    ]);
    project.run(&["check", "foam/a.md"]).exits(1);
    project.run(&["check", "b.md"]).exits(1);
    assert!(
        project
            .run(&["check", "c.md"])
            .exits(2)
            .stderr
            .contains("no interpreter")
    );
}

#[test]
fn a_filter_prefers_the_entry_of_that_very_name() {
    let project = Project::new(&[("foam/a.md", TWO_ENTRIES)]);
    let lines = |filter| {
        let ran = project.run(&["check", "--format", "json", "--filter", filter]);
        ran.statuses()
            .into_iter()
            .map(|(line, _)| line)
            .collect::<Vec<_>>()
    };
    assert_eq!(lines("+"), [3, 5, 7]);
    assert_eq!(lines("+1"), [14]);
    assert_eq!(lines("2 +"), [5]);
    let refusal = project.run(&["check", "--filter", "+11"]).exits(2).stderr;
    assert!(
        refusal.contains("`+11`; the nearest entry is `+1`"),
        "{refusal}"
    );
}

#[test]
fn shards_lose_and_repeat_nothing() {
    let project = Project::new(&[("foam/a.md", TWO_ENTRIES)]);
    let whole = project.run(&["check", "--format", "json"]).statuses();
    let shard = |index| {
        project
            .run(&["check", "--format", "json", "--shard", index])
            .statuses()
    };
    let mut parts = ["1/4", "2/4", "3/4", "4/4"].map(shard).concat();
    parts.sort();
    assert_eq!(parts, whole);
    project.run(&["check", "--shard", "0/4"]).exits(2);
}

#[test]
fn fail_fast_stops_at_the_first_failure() {
    let project = Project::new(&[("foam/a.md", TWO_ENTRIES)]);
    let ran = project.run(&["check", "--format", "json", "--fail-fast", "--jobs", "1"]);
    assert_eq!(
        ran.exits(1).statuses(),
        [(5, "pass".into()), (7, "fail".into())]
    );
}

#[test]
fn nothing_to_check_is_an_error() {
    let project = Project::new(&[("foam/a.md", "# Only prose\n")]);
    assert!(
        project
            .run(&["check"])
            .exits(2)
            .stderr
            .contains("nothing to check")
    );
}

#[test]
fn an_unreadable_file_is_reported_and_the_rest_is_checked() {
    let project = Project::new(&[("foam/a.md", "    >>> 1\n    1\n")]);
    let ran = project.run(&["check", "missing.md", "foam"]).exits(2);
    assert!(ran.stderr.contains("missing.md"), "{ran:?}");
    assert!(ran.stdout.contains("1 passed"), "{ran:?}");
}

#[test]
fn a_baseline_excuses_old_failures_wherever_they_move() {
    let project = Project::new(&[("foam/a.md", TWO_ENTRIES)]);
    let check = ["check", "--baseline", "known.toml", "--format", "json"];
    project.run(&check).exits(2);
    project
        .run(&[&check[..], &["--update-baseline"]].concat())
        .exits(0);

    project.write("foam/a.md", format!("Moved down.\n\n{TWO_ENTRIES}"));
    let statuses = project.run(&check).exits(0).statuses();
    assert_eq!(statuses[2..], [(9, "known".into()), (16, "known".into())]);

    project.write("foam/a.md", TWO_ENTRIES.replacen("    3\n", "    4\n", 1));
    assert_eq!(
        project.run(&check).exits(1).statuses()[1],
        (5, "fail".into())
    );
}

#[test]
fn a_known_failure_that_passes_now_is_pointed_out() {
    let project = Project::new(&[("foam/a.md", TWO_ENTRIES)]);
    project
        .run(&["check", "--baseline", "known.toml", "--update-baseline"])
        .exits(0);
    project.write("foam/a.md", TWO_ENTRIES.replace("    5\n", "    4\n"));
    let report = project
        .run(&["check", "--baseline", "known.toml"])
        .exits(0)
        .stdout;
    assert!(
        report.contains("passes now") && report.contains("a.md:7"),
        "{report}"
    );
}

#[test]
fn watch_checks_again_after_an_edit() {
    use std::io::{BufRead, BufReader};
    let project = Project::new(&[("foam/a.md", "    >>> 1\n    1\n")]);
    let mut command = project.command(&["check", "--watch"]);
    let piped = std::process::Stdio::piped;
    let mut child = command.stdout(piped()).stderr(piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut tallies = lines
        .map(Result::unwrap)
        .filter(|line| line.contains(" passed, "));
    let first = tallies.next();
    project.write("foam/a.md", "    >>> 1\n    22\n");
    let second = tallies.next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(first.as_deref(), Some("1 passed, 0 failed"));
    assert_eq!(second.as_deref(), Some("0 passed, 1 failed"));
}

#[test]
fn a_baseline_still_excuses_an_example_that_has_come_to_be_in_an_entry() {
    let entry = |name| format!("## Title (`{name}`)\n\n    >>> 1 {name}\n    9\n\n");
    let project = Project::new(&[("doc.md", &(entry("++") + &entry("neg")))]);
    let args = [
        "check",
        "doc.md",
        "--lang",
        "foam",
        "--baseline",
        "known.toml",
        "--only",
        "example",
    ];
    project
        .run(&[&args[..6], &["--update-baseline"]].concat())
        .exits(0);
    let signed = project
        .read("doc.md")
        .replace(")\n\n", ")\n\n( a -- b )\n\n");
    project.write("doc.md", signed);
    assert!(
        project
            .run(&["list", "doc.md"])
            .stdout
            .contains("2 entries")
    );
    project.run(&args).exits(0);
}

#[test]
fn a_claim_says_on_how_many_inputs_it_was_tried() {
    let project = Project::new(&[("foam/a.md", "## `+`\n\nAdds two numbers. Commutative.\n")]);
    let inputs = |flags: &[&str]| -> Vec<(String, u64)> {
        let ran = project
            .run(&[&["check", "--format", "json"], flags].concat())
            .exits(0);
        let row = |it: &serde_json::Value| {
            Some((it["kind"].as_str()?.to_owned(), it["inputs"].as_u64()?))
        };
        ran.json()["results"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(row)
            .collect()
    };
    assert_eq!(
        inputs(&["--inputs", "7"]),
        [("meaning".into(), 7), ("law".into(), 7)]
    );
    assert!(
        inputs(&["--inputs", "1", "--for", "2"])
            .iter()
            .all(|it| it.1 > 1)
    );
    project.write("stackspec.toml", "version = 1\ninputs = 9\n");
    assert_eq!(inputs(&["--only", "law"]), [("law".into(), 9)]);
}

#[test]
fn the_config_adds_to_the_phrasebook() {
    let config =
        |meaning: &str| format!("version = 1\n[phrases]\n'Piles up two numbers' = '{meaning}'\n");
    let project = Project::new(&[("foam/a.md", "## `+`\n\nPiles up two numbers.\n")]);
    for (meaning, status) in [("a: int, b: int → a + b", 0), ("a * b", 1)] {
        project.write("stackspec.toml", config(meaning));
        assert!(
            project
                .run(&["check"])
                .exits(status)
                .stdout
                .contains("1 meaning")
        );
    }
    project.write("stackspec.toml", config("a +"));
    let refusal = project.run(&["check"]).exits(2).stderr;
    assert!(
        refusal.contains("stackspec.toml:3: this phrase cannot be read"),
        "{refusal}"
    );
}
