//! `--run`

use super::{
    Step, check_document, check_examples, check_refusal, check_session_in, field, write_script,
};
use crate::support::{Project, Ran};

#[track_caller]
fn check_table(flags: &[&str], rows: &[Step]) -> Ran {
    let cells = |(code, result, _): &Step| format!("| `{code}` | `{result}` |\n");
    let table: String = rows.iter().map(cells).collect();
    let statuses: Vec<_> = rows.iter().map(|(.., status)| *status).collect();
    check_document(
        flags,
        &format!("| Code | Result |\n|---|---|\n{table}"),
        &statuses,
    )
}

#[test]
fn code_arrives_whole_as_a_word_a_file_or_input() {
    let code = r#"a  'b' "$HOME" * {file} {code}; \n"#;
    for command in ["printf %s {code}", "cat {file}", "cat"] {
        check_table(&["--run", command], &[(code, code, "pass")]);
    }
    check_table(&["--run", "echo <{code}>"], &[("a", "<a>", "pass")]);
}

#[test]
fn the_result_is_standard_output() {
    let rows = [
        ("echo a; echo b >&2", "a", "pass"),
        ("echo b >&2", "b", "fail"),
        ("cat; echo end", "end", "pass"),
        ("echo a; exec >&- 2>&-; sleep 0.05", "a", "pass"),
        ("echo a >file", " ", "pass"),
        ("cat file; rm -r \"$PWD\"", "a", "pass"),
        ("echo still", "still", "pass"),
    ];
    check_table(&["--run", "sh -c {code}"], &rows);
}

#[test]
fn a_child_that_fails_hangs_or_dies_fails_alone() {
    let rows = [
        ("echo a; echo why >&2; exit 3", "a", "fail"),
        ("echo a; kill -9 $$", "a", "fail"),
        ("echo begun; sleep 30", "begun", "fail"),
        ("expr 1 - 1", "0", "pass"),
        ("echo a; exit 1", "a", "fail"),
        ("false", " ", "fail"),
    ];
    let ran = check_table(&["--run", "sh {file}", "--timeout", "1"], &rows);
    assert_eq!(field(&ran, 0, "reason"), "exit status 3: why");
    assert_eq!(field(&ran, 2, "actual"), "begun");
}

#[test]
fn a_mark_expects_a_status_but_no_crash() {
    let document =
        "<!-- stackspec: raises -->\n\n    >>> exit 2\n    >>> true\n    >>> kill -9 $$\n";
    check_document(&["--run", "sh"], document, &["pass", "fail", "fail"]);
}

#[test]
fn large_code_and_output_do_not_block_each_other() {
    let line = "x".repeat(300_000);
    check_table(&["--run", "cat"], &[(&line, &line, "pass")]);
    check_table(&["--run", "echo deaf"], &[(&line, "deaf", "pass")]);
}

#[test]
fn relative_programs_and_scripts_are_the_projects() {
    let project = Project::new(&[]);
    write_script(&project, "calc", "echo $(($1))");
    for command in ["./calc {code}", "sh calc {code}", "env sh ./calc {code}"] {
        check_session_in(
            &project,
            &["--run", command],
            "calc>",
            &[("1 + 2", "3", "pass")],
        );
    }
    check_refusal(
        &project,
        &["--run", "./clac {code}"],
        &["there is no file ./clac"],
    );
}

#[test]
fn a_program_that_cannot_be_executed_ends_the_job() {
    let project = Project::new(&[]);
    write_script(&project, "calc", "");
    project.write("calc", "#!/no/such/interpreter\n");
    check_refusal(
        &project,
        &["--run", "./calc"],
        &["./calc", "/no/such/interpreter"],
    );
}

#[test]
fn shell_lines_are_not_run_unless_a_shell_was_asked_for() {
    let document =
        "```console\n$ echo ran >\"$STACKSPEC_ROOT/ran\"\n```\n\n    >>> echo 1\n    1\n";
    let project = Project::new(&[("doc.md", document)]);
    write_script(&project, "calc", "eval \"$1\"");
    check_examples(&project, &["--run", "./calc {code}"], &["skip", "pass"]);
    assert!(!project.path("ran").exists());
    check_examples(&project, &["--run", "sh -c {code}"], &["pass", "skip"]);
    assert!(project.path("ran").exists());
}
