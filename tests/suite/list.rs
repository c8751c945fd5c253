//! `list`: all code that a check would run, and the rules behind each reading.

use serde_json::json;

use crate::support::{Project, snapshot};

const DOCUMENT: &str = r#"# Shapes

## `area`

Usage: `w, h` → `w * h`

Alias for `*`. Same as `size`, but flat.

## Usage

```python
from shapes import area
```

```python
for name in ["a very long line of set-up code, which nobody may hide behind an ellipsis"]:
    remove(name)
area(1, 2)  # 2
area(2, 2)  # 4
area(0, 9)  # cheap
area(9, 9)  # rather large
area(1, 1)  # 1
```

```
calc? 1 + 1
2
```
"#;

fn project() -> Project {
    let config = "version = 1\nrepl = \"no-such-program\"\nsetup = \"import os\"\n";
    Project::new(&[("doc.md", DOCUMENT), ("stackspec.toml", config)])
}

#[test]
fn all_code_is_shown_whole() {
    snapshot("list_setup", &project().run(&["list"]).exits(0).stdout);
}

#[test]
fn each_reading_and_near_miss_is_explained() {
    snapshot(
        "list_explain",
        &project().run(&["list", "--explain"]).exits(0).stdout,
    );
}

#[test]
fn json_has_the_rules_and_the_set_up() {
    let listed = project().run(&["list", "--format", "json"]).json();
    let setup = listed["examples"][0]["setup"].as_str().unwrap();
    assert!(
        setup.starts_with("import os\nfrom shapes import area\nfor name")
            && setup.ends_with("remove(name)")
    );
    let fields = |row: &serde_json::Value, keys: [&str; 3]| json!(keys.map(|key| &row[key]));
    assert_eq!(
        fields(&listed["examples"][2], ["line", "rule", "strength"]),
        json!([20, "word-among-results", "guessed"])
    );
    assert_eq!(
        fields(&listed["claims"][1], ["kind", "takes", "leaves"]),
        json!(["formula", 2, 1])
    );
    assert_eq!(
        fields(&listed["claims"][2], ["kind", "takes", "leaves"]),
        json!(["alias", null, null])
    );
    assert!(listed.get("passed_over").is_none());

    let explained = project()
        .run(&["list", "--explain", "--format", "json"])
        .json();
    let last = explained["passed_over"].as_array().unwrap().last().unwrap();
    assert_eq!(
        fields(last, ["file", "line", "rule"]),
        json!(["doc.md", 26, "doubtful-prompt"])
    );
}

#[test]
fn the_line_of_config_that_is_offered_settles_a_near_miss() {
    let project = project();
    let explained = project
        .run(&["list", "--explain", "--format", "json"])
        .json();
    let last = explained["passed_over"].as_array().unwrap().last().unwrap();
    let line = last["remedy"].as_str().unwrap().split('`').nth(1).unwrap();
    project.write("stackspec.toml", format!("version = 1\n{line}\n"));
    let listed = project.run(&["list", "--format", "json"]).json();
    assert_eq!(listed["examples"][4]["code"], "1 + 1");
}

#[test]
fn a_config_can_teach_a_dialect() {
    let document = "```\nstep 1 of 9: 1 +\nand: 1\n2\n```\n\n```clc\nlaw x REM 7\nshout(x) REMOTE REM seven\n```\n";
    let project = Project::new(&[("doc.md", document)]);
    let examples = || {
        let listed = project.run(&["list", "--format", "json"]).exits(0).json();
        let examples = listed["examples"].as_array().unwrap().iter();
        Vec::from_iter(examples.map(|it| json!([it["code"], it["expected"], it["rule"]])))
    };
    assert!(examples().is_empty());
    project.write(
        "stackspec.toml",
        "version = 1\n[dialect.calc]\naliases = 'clc'\nprompts = 'step {n} of {n}:'\n\
         continuations = 'and:'\ncomments = 'REM'\ndefinitions = 'law'\nprinters = 'shout'\n",
    );
    let expected = [
        json!(["1 +\n1", "2", "known-prompt"]),
        json!(["shout(x) REMOTE", "seven", "comment-on-print"]),
    ];
    assert_eq!(examples(), expected);

    project.write(
        "stackspec.toml",
        "version = 1\n[dialect.calc]\ncoments = '#'\n",
    );
    let refusal = project.run(&["list"]).exits(2).stderr;
    assert!(
        refusal.contains("stackspec.toml:3") && refusal.contains("`comments`"),
        "{refusal}"
    );
}

#[test]
fn input_is_shown_since_it_may_be_code() {
    let project = Project::new(&[("doc.md", "<!-- stackspec: stdin=\"rm x\" -->\n\n    $ sh\n")]);
    assert!(project.run(&["list"]).stdout.contains("input: rm x\n"));
    let listed = project.run(&["list", "--format", "json"]).json();
    assert_eq!(listed["examples"][0]["stdin"], "rm x");
}
