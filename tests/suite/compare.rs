//! `stackspec compare`, against ports of Foam that redefine some of its builtins.

use crate::support::{BINARY, Project, Ran, snapshot};

/// Puts its second argument in front of the code of each request, and passes it on to the first.
const PORT: &str = r#"
while IFS= read -r line; do
    printf '%s"code":"%s %s\n' "${line%%\"code\":\"*}" "$2" "${line#*\"code\":\"}"
done | "$1" serve --lang foam
"#;

fn compare(documents: &[&str], bugs: &str, format: &str) -> Ran {
    let project = Project::new(&[("port.sh", PORT)]);
    for name in documents {
        let path = format!("{}/specs/foam/{name}", env!("CARGO_MANIFEST_DIR"));
        project.write(name, std::fs::read(path).unwrap());
    }
    let script = project.path("port.sh");
    let against = format!("sh '{}' '{BINARY}' \"{bugs}\"", script.display());
    project.run(&[
        "compare",
        ".",
        "--lang",
        "foam",
        "--against",
        &against,
        "--format",
        format,
    ])
}

/// The entry and the program of each difference.
#[track_caller]
fn check(documents: &[&str], bugs: &str, expected: &[(&str, &str)]) {
    let report = compare(documents, bugs, "json")
        .exits(i32::from(!expected.is_empty()))
        .json();
    let differences = report["differences"].as_array().unwrap().iter();
    let found = differences.map(|it| (it["entry"].as_str().unwrap(), it["code"].as_str().unwrap()));
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn three_planted_bugs_are_reported_and_no_more() {
    // `+` is in many examples of other builtins, which must not be blamed for it.
    let bugs = "[-* - 1 -] ' + =. [] ' -% =. [2 /] ' (* =.";
    check(
        &["numbers.md", "blocks.md"],
        bugs,
        &[("-%", "0 1 2 {#} -%"), ("+", "0 0 +"), ("(*", "0 (*")],
    );
}

#[test]
fn a_faithful_port_has_no_difference() {
    check(&["random.md", "stack.md"], "", &[]);
}

#[test]
fn a_bug_that_only_an_example_reaches_is_shrunk_too() {
    // With nothing after it, Foam's `#` raises, and the port's gives 0.
    check(&["strings.md"], "[' 0 >#] ' # =.", &[("#", "#")]);
}

#[test]
fn a_difference_comes_as_an_example_in_the_documents_notation() {
    snapshot(
        "compare",
        &compare(&["stack.md"], "[] ' // =.", "human")
            .exits(1)
            .stdout,
    );
}

#[test]
fn a_port_that_does_not_start_is_trouble() {
    let project = Project::new(&[("words.md", "## `+`\n\n    >>> 1 2 +\n    3\n")]);
    let ran = project.run(&[
        "compare",
        "words.md",
        "--lang",
        "foam",
        "--against",
        "no-such-port",
    ]);
    assert!(ran.exits(2).stderr.contains("no-such-port"));
}
