//! `stackspec run`, `repl`, `list`, and the commands that describe the command line.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use crate::support::{Project, snapshot};

#[test]
fn a_files_extension_names_its_language() {
    let programs = [
        ("a.os", "6 7*"),
        ("a.foam", "6 7 * .#"),
        ("a.stax", "6 7*"),
        ("a.sclin", "6 7* >o"),
        ("a.prn", "6 7 * print"),
    ];
    let project = Project::new(&programs);
    for (file, _) in programs {
        assert_eq!(
            project.run(&["run", file]).exits(0).stdout.trim_end(),
            "42",
            "{file}"
        );
    }
    assert!(
        project
            .run(&["run", "a.txt"])
            .exits(2)
            .stderr
            .contains("--lang")
    );
}

#[test]
fn json_has_output_stack_and_error() {
    let project = Project::new(&[]);
    let run = |code| {
        project.run_with_input(
            &["run", "--lang", "ostrich", "--format", "json", "-e", code],
            "in",
        )
    };
    let expected = json!({"output": "12in", "stack": ["2", "`in`"], "error": null});
    assert_eq!(run("1P 2 S").exits(0).json(), expected);
    let failed = run("1P 2 0/").exits(1).json();
    assert_eq!(failed["output"], "1");
    assert_eq!(
        failed["error"],
        "`/` on 2 0: division by zero (line 1, column 7)"
    );
}

#[test]
fn a_trace_shows_the_stack_after_each_step() {
    let project = Project::new(&[]);
    for (language, code) in [
        ("ostrich", "2 3+"),
        ("foam", "2 3 +"),
        ("stax", "2 3+"),
        ("sclin", "2 3+"),
        ("postrun", "2 3+"),
    ] {
        let trace = project
            .run(&["run", "--lang", language, "--trace", "-e", code])
            .stderr;
        let steps: Vec<&str> = trace.lines().map(str::trim).collect();
        assert_eq!(steps, ["2 │ 2", "3 │ 2 3", "+ │ 5"], "{language}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    let project = Project::new(&[]);
    let mut command = project.command(&["run", "--lang", "ostrich", "-e", "{1P 1}("]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
}

#[test]
fn the_repl_keeps_its_stack_through_an_error() {
    let lines = "1 2\nnonsense\n+ \\\\\n10\n:reset\n2\n";
    let ran = Project::new(&[])
        .run_with_input(&["repl", "--lang", "foam"], lines)
        .exits(0);
    assert_eq!(ran.stdout, "1 2\n3 10\n2\n");
    assert!(ran.stderr.contains("unknown word `nonsense`"), "{ran:?}");
}

#[test]
fn the_repls_help_comes_from_the_bundled_reference() {
    let help = |line| {
        Project::new(&[])
            .run_with_input(&["repl", "--lang", "foam"], line)
            .stdout
    };
    let entry = help(":help /%\n");
    assert!(entry.starts_with("/%") && entry.contains(">>>"), "{entry}");
    assert!(help(":help divisors\n").contains("#/"));
}

#[test]
fn list_shows_entries_and_examples() {
    let document =
        "## `//`\n\nUsage: `a, b` → `b, a`\n\n| Code | Result |\n|-|-|\n| `1 2 //` | `2 1` |\n";
    let project = Project::new(&[("doc.md", document)]);
    snapshot(
        "list_human",
        &project.run(&["list", "doc.md"]).exits(0).stdout,
    );
    snapshot(
        "list_json",
        &project
            .run(&["list", "doc.md", "--format", "json"])
            .exits(0)
            .stdout,
    );
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let project = Project::new(&[]);
    assert!(
        project
            .run(&["completions", "bash"])
            .exits(0)
            .stdout
            .contains("--fail-fast")
    );
    assert!(
        project
            .run(&["man"])
            .exits(0)
            .stdout
            .contains(".TH stackspec 1")
    );
    project.run(&["man", "--out", "man"]).exits(0);
    assert!(project.read("man/stackspec-check.1").contains("shard"));
}

#[test]
fn a_commands_help_opens_with_its_line_in_the_overview() {
    let help = |args: &[&str]| Project::new(&[]).run(args).exits(0).stdout;
    let overview = help(&["--help"]);
    let overview = Vec::from_iter(overview.split_whitespace()).join(" ");
    for command in [
        "check", "list", "docs", "coverage", "compare", "run", "repl", "serve",
    ] {
        let own = help(&[command, "--help"]);
        let line = format!("{command} {}", own.lines().next().unwrap());
        assert!(overview.contains(&line), "{line}");
    }
}
