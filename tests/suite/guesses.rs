//! A result that was only guessed is not trusted like one that the document states.

use crate::support::{Project, Ran};

const WRONG: &str = "So `1 2 +` → `4`.\n\n";
const RIGHT: &str = "And `2 3 +` → `5`.\n\n";

fn project(document: &str) -> Project {
    Project::new(&[
        ("doc.md", document),
        ("stackspec.toml", "version = 1\nlang = \"foam\"\n"),
    ])
}

#[track_caller]
fn check(document: &str, flags: &[&str], expected: &[&str]) -> Ran {
    let command = ["check", "--only", "example", "--format", "json"];
    let ran = project(document).run(&[&command, flags].concat());
    let statuses: Vec<String> = ran.statuses().into_iter().map(|(_, it)| it).collect();
    assert_eq!(statuses, expected, "{ran:?}");
    ran.exits(expected.contains(&"fail").into())
}

#[test]
fn a_lone_guess_that_fails_is_a_warning_that_says_how_to_settle_it() {
    let ran = check(WRONG, &[], &["warn"]);
    assert!(ran.stdout.contains("`arrow-in-prose`") && ran.stdout.contains("stackspec: stated"));
    check(&WRONG.repeat(2), &[], &["warn", "warn"]);
    check(WRONG, &["--strict"], &["fail"]);
}

#[test]
fn either_mark_settles_a_guess() {
    check(
        &format!("<!-- stackspec: stated -->\n\n{WRONG}"),
        &[],
        &["fail"],
    );
    check(
        &format!("<!-- stackspec file: stated -->\n\n# Sums\n\n{WRONG}"),
        &[],
        &["fail"],
    );
    check(
        &format!("<!-- stackspec: skip -->\n\n{WRONG}"),
        &[],
        &["skip"],
    );
}

#[test]
fn only_a_result_by_the_same_rule_bears_a_guess_out() {
    check(&[WRONG, RIGHT].concat(), &[], &["fail", "pass"]);
    check(
        &[WRONG, "`2 3 +` gives `5`.\n"].concat(),
        &[],
        &["warn", "pass"],
    );
}

#[test]
fn a_step_that_shows_no_result_bears_nothing_out() {
    let ran = check(
        "    calc? [1] ' one =.\n    calc? 1 2 +\n    4\n    calc? 1\n    2\n",
        &[],
        &["pass", "warn", "warn"],
    );
    assert!(ran.stdout.contains(r#"prompt = \"calc?\""#), "{ran:?}");
}

#[test]
fn a_part_of_a_check_gives_the_verdict_of_the_whole() {
    let document = [WRONG, RIGHT].concat();
    check(&document, &["--filter", "1 2 +"], &["fail"]);
    check(&document, &["--shard", "1/2"], &["fail"]);
}

#[test]
fn a_guess_does_not_stop_a_check_before_its_first_failure() {
    let document = [WRONG, "    >>> 1\n    2\n"].concat();
    check(
        &document,
        &["--fail-fast", "--jobs", "1"],
        &["warn", "fail"],
    );
}

#[test]
fn a_guess_that_a_baseline_lists_stays_known() {
    let project = project(WRONG);
    let flags = ["check", "--baseline", "known.toml"];
    project
        .run(&[&flags[..], &["--strict", "--update-baseline"]].concat())
        .exits(0);
    let ran = project.run(&[&flags[..], &["--format", "json"]].concat());
    assert_eq!(ran.statuses(), [(1, "known".to_owned())]);
}

#[test]
fn docs_changes_a_guess_only_under_review() {
    let project = project(WRONG);
    let ran = project.run(&["docs"]).exits(0);
    assert!(ran.stdout.contains("--review"), "{ran:?}");
    assert_eq!(project.read("doc.md"), WRONG);

    project.write(
        "stackspec.toml",
        "version = 1\nlang = \"foam\"\nstrict = true\n",
    );
    project.run(&["docs"]).exits(1);
    assert_eq!(project.read("doc.md"), WRONG);

    project
        .run_with_input(&["docs", "--review"], "y\n")
        .exits(0);
    assert_eq!(project.read("doc.md"), WRONG.replace('4', "3"));
}

#[test]
fn docs_rewrites_a_guess_that_another_bears_out() {
    let project = project(&[WRONG, RIGHT].concat());
    project.run(&["docs"]).exits(0);
    assert_eq!(project.read("doc.md"), WRONG.replace('4', "3") + RIGHT);
}

#[cfg(unix)]
#[test]
fn a_remark_among_results_is_kept() {
    let document = "```sh\nexpr 1 + 1 # 2\nexpr 2 + 2 # 5\nexpr 1 # cheap\n```\n";
    let project = Project::new(&[("doc.md", document)]);
    project.run(&["docs", "--repl", "sh"]).exits(0);
    assert_eq!(project.read("doc.md"), document.replace('5', "4"));
}
