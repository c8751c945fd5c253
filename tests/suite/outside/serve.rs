//! `--serve` and `stackspec serve`

use serde_json::{Value, json};

use super::{check_examples, check_refusal, field, write_script};
use crate::support::Project;

const SERVE: &[&str] = &["--serve", "./server"];

/// A project whose server logs each request, and acts on it with the arms of a `case`.
fn serving(arms: &str, document: &str) -> Project {
    let project = Project::new(&[("doc.md", document)]);
    let script = format!(
        r#"while read -r line; do
               printf '%s\n' "$line" >>"$STACKSPEC_ROOT/log"
               case $line in {arms} *) echo '{{"stack": ["1"]}}';; esac
           done"#
    );
    write_script(&project, "server", &script);
    project
}

fn lines(text: &str) -> Vec<Value> {
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn a_plain_server_gets_plain_requests() {
    let project = serving(
        "",
        "    >>> a\n    1\n    >>> b\n    1\n\nAfresh:\n\n    >>> c\n    2\n",
    );
    check_examples(
        &project,
        &[SERVE, &["--jobs", "1"]].concat(),
        &["pass", "pass", "fail"],
    );
    let requests = [
        json!({"code": "", "stdin": ""}),
        json!({"code": "a", "stdin": ""}),
        json!({"code": "b", "stdin": "", "continue": true}),
        json!({"code": "c", "stdin": ""}),
    ];
    assert_eq!(lines(&project.read("log")), requests);
}

#[test]
fn a_server_that_breaks_fails_that_example_alone() {
    let arms = r#"*die*) exit 3;; *garble*) echo oops;; *raise*) echo '{"error": "no"}';;"#;
    let document = "    >>> die\n    >>> garble\n    >>> raise\n    >>> a\n    1\n";
    let ran = check_examples(
        &serving(arms, document),
        SERVE,
        &["fail", "fail", "fail", "pass"],
    );
    assert!(field(&ran, 0, "reason").contains("status 3"));
    assert!(field(&ran, 1, "reason").contains("oops"));
    assert_eq!(field(&ran, 2, "reason"), "no");
}

#[test]
fn a_server_need_not_bear_empty_code() {
    let project = serving(r#"*'"code":""'*) exit 1;;"#, "    >>> a\n    1\n");
    check_examples(&project, SERVE, &["pass"]);
}

#[test]
fn a_program_that_is_no_server_is_refused() {
    let project = Project::new(&[]);
    check_refusal(&project, &["--serve", "cat"], &["`cat`", "no JSON object"]);
    write_script(&project, "server", "echo missing module >&2; exit 1");
    check_refusal(&project, SERVE, &["./server", "missing module"]);
}

#[test]
fn listing_starts_no_server() {
    let project = serving("", "    >>> a\n    1\n");
    project.run(&[&["list"], SERVE].concat()).exits(0);
    assert!(!project.path("log").exists());
}

#[test]
fn our_server_answers_each_line() {
    let input = "{\"code\": \"1 2\"}\n\n{\"code\": \"+\", \"stdin\": \"\", \"continue\": true}\n\
                 not json\n{\"code\": \"+\"}\n";
    let ran = Project::new(&[]).run_with_input(&["serve", "--lang", "foam"], input);
    let replies = lines(&ran.exits(0).stdout);
    assert_eq!(replies.len(), 4);
    assert_eq!(
        replies[0],
        json!({"output": "", "stack": ["1", "2"], "error": null})
    );
    assert_eq!(replies[1]["stack"], json!(["3"]));
    assert!(
        replies[2]["error"]
            .as_str()
            .unwrap()
            .starts_with("bad request")
    );
    assert!(replies[3]["error"].is_string());
}

#[test]
fn a_served_language_gives_the_verdicts_of_the_built_in() {
    let document = "## `+`\n\n`a: number, b: number -> number`\n\n\
                    | Code | Result |\n|---|---|\n| `1 2 +` | `3` |\n| `1 +` | `1` |\n| `nothing` | `1` |\n\n\
                    ## `*`\n\n`a: number, b: number -> a, b`\n\n## `'`\n\n`-> any`\n\n    >>> ' a\n    a\n\n\
                    ## `no-such-builtin`\n\nTODO\n";
    let project = Project::new(&[("doc.md", document)]);
    let check = |target: [&str; 2]| {
        let ran = project.run(&[&["check", "--format", "json"][..], &target].concat());
        ran.exits(1).statuses()
    };
    assert_eq!(
        check(["--serve", "stackspec serve --lang foam"]),
        check(["--lang", "foam"])
    );
}
