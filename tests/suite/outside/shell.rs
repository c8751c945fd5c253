//! `--repl sh`, and with it all that holds for any child: its limits, its folder and its end.

use std::process::{Command, Stdio};
use std::time::Duration;

use super::{Step, check_document, check_refusal, check_session, check_session_in, field};
use crate::support::{LOW_LIMITS, Project};

const SH: &[&str] = &["--repl", "sh"];

const AWKWARD: &[Step] = &[
    (
        "x=1; f() { echo \"f$1\"; }; alias l='echo alias'; mkdir d; cd d",
        "",
        "pass",
    ),
    ("f $x; l; basename \"$PWD\"", "f1\nalias\nd", "pass"),
    ("printf 'no line end'", "no line end", "pass"),
    (
        "cat <<END\n'$x' {file} {code} \\\\\nEND",
        "'1' {file} {code} \\",
        "pass",
    ),
    ("cat; read line || echo ended", "ended", "pass"),
    ("echo 'never closed", "", "fail"),
    ("if then", "", "fail"),
    ("sleep 30 &", "", "pass"),
    ("set -e; IFS=01", "", "pass"),
    ("false", "", "pass"),
    ("echo \"$?\"; unset IFS", "1", "pass"),
    ("set -x; echo traced; set +x", "traced", "pass"),
    ("printf() { echo mine; }; PATH=", "", "pass"),
    ("exec 3>&1 >&- 9>/dev/null", "", "pass"),
    ("exec >&3; echo $x", "1", "pass"),
];

#[test]
fn state_survives_awkward_commands() {
    check_session(SH, "$", AWKWARD);
}

#[test]
#[ignore = "needs bash"]
fn bash_is_driven_alike() {
    check_session(&["--repl", "bash -i"], "$", AWKWARD);
}

#[test]
fn a_true_transcript_holds_whatever_the_status() {
    let steps = [
        ("echo a | grep b", "", "pass"),
        ("echo differ; (exit 2)", "differ", "pass"),
        ("echo a; echo b >&2; echo c", "a\nb\nc", "pass"),
        ("echo a; echo progress >&2", "a", "pass"),
        ("echo oops >&2; false", "oops", "pass"),
        ("echo a; (exit 3)", "a\n[3]", "pass"),
        ("echo a; (exit 3)", "? failed\na", "pass"),
    ];
    check_session(SH, "$", &steps);
}

#[test]
fn a_failure_that_the_transcript_hides_fails() {
    let steps = [
        ("no-such-command", "", "fail"),
        ("echo a; echo oops >&2; false", "a", "fail"),
        ("(exit 2)", "", "fail"),
        ("echo a; (exit 3)", "a\n[4]", "fail"),
        ("echo a", "a\n[1]", "fail"),
    ];
    check_session(SH, "$", &steps);
}

#[test]
fn a_shell_that_ends_fails_that_example_and_starts_again_in_its_folder() {
    let steps = [
        ("echo kept >file; echo so far; exit 0", "so far", "fail"),
        ("set -e; false; echo unreached", "unreached", "fail"),
        ("kill -9 $$", "", "fail"),
        ("yes", "y", "fail"),
        ("cat file", "kept", "pass"),
    ];
    let ran = check_session_in(&Project::new(&[LOW_LIMITS]), SH, "$", &steps);
    assert_eq!(field(&ran, 0, "actual"), "so far");
    assert!(field(&ran, 2, "reason").contains("signal 9"));
    assert!(field(&ran, 3, "reason").contains("output limit"));
}

#[test]
fn an_example_sees_the_input_that_it_is_given_and_no_more() {
    let document = "<!-- stackspec: stdin=\"a\\nb\\n\" -->\n\n    $ read x; echo $x\n    a\n\n\
                    Then:\n\n    $ cat\n";
    check_document(SH, document, &["pass", "pass"]);
}

#[test]
fn examples_run_in_an_empty_folder_with_fixed_surroundings() {
    let steps = [
        ("ls -A", "", "pass"),
        (
            "echo $NO_COLOR $TZ $LANG ${LC_CTYPE#*.}",
            "1 UTC C UTF-8",
            "pass",
        ),
        ("ls \"$STACKSPEC_ROOT\"", "doc.md", "pass"),
    ];
    check_session(SH, "$", &steps);
    check_session(
        &["--repl", "sh", "--folder", "."],
        "$",
        &[("ls", "doc.md", "pass")],
    );
}

#[test]
fn an_interpreter_that_does_not_start_is_named() {
    let project = Project::new(&[("plain", "")]);
    check_refusal(
        &project,
        &["--repl", "no-such-program -x"],
        &["no-such-program", "PATH"],
    );
    check_refusal(
        &project,
        &["--repl", "./plain"],
        &["./plain is not executable"],
    );
    check_refusal(&project, &["--repl", "sh 'open"], &["sh 'open", "quote"]);
    check_refusal(
        &project,
        &["--repl", "sh --no-such-option"],
        &["exited with status"],
    );
    check_refusal(
        &project,
        &["--repl", "cat"],
        &["[recipe.\"cat\"]", "marker = "],
    );
    check_refusal(
        &project,
        &["--repl", "sh", "--setup", "false"],
        &["set-up code failed"],
    );
}

/// A document whose example notes its folder and starts a job that outlasts it, then does `last`.
fn leaving_a_job(last: &str) -> Project {
    let code =
        format!("pwd >\"$STACKSPEC_ROOT/folder\"; sleep 60 >\"$STACKSPEC_ROOT/held\" & {last}");
    let project = Project::new(&[("doc.md", &format!("    $ {code}\n"))]);
    let made = Command::new("mkfifo").arg(project.path("held")).status();
    assert!(made.unwrap().success());
    project
}

/// Runs a check, calls `meanwhile` once the job runs, and sees that job and folder are gone.
#[track_caller]
fn check_nothing_is_left(
    project: &Project,
    flags: &[&str],
    meanwhile: impl FnOnce(u32),
) -> Option<i32> {
    let mut command = project.command(&[&["check", "doc.md"], flags].concat());
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let mut held = std::fs::File::open(project.path("held")).unwrap();
    meanwhile(child.id());
    let status = child.wait().unwrap();

    // The job holds the pipe open for as long as it lives.
    let (sender, ended) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::io::copy(&mut held, &mut std::io::sink())));
    assert!(
        ended.recv_timeout(Duration::from_secs(30)).is_ok(),
        "the job lives on"
    );
    assert!(!std::path::Path::new(project.read("folder").trim()).exists());
    status.code()
}

#[test]
fn a_time_out_ends_the_whole_group() {
    let flags = ["--repl", "sh", "--timeout", "0.5"];
    assert_eq!(
        check_nothing_is_left(&leaving_a_job("wait"), &flags, drop),
        Some(1)
    );
}

#[test]
fn the_end_of_an_example_or_a_check_ends_its_jobs() {
    for flags in [SH, &["--run", "sh -c {code}"]] {
        let project = leaving_a_job(": >\"$STACKSPEC_ROOT/held\"");
        assert_eq!(check_nothing_is_left(&project, flags, drop), Some(0));
    }
}

#[test]
fn an_interrupt_ends_the_whole_group() {
    let interrupt = |id: u32| {
        let sent = Command::new("sh")
            .args(["-c", &format!("kill -INT {id}")])
            .status();
        assert!(sent.unwrap().success());
    };
    assert_eq!(
        check_nothing_is_left(&leaving_a_job("wait"), SH, interrupt),
        None
    );
}

#[test]
fn an_example_does_not_inherit_the_repository_of_a_git_hook() {
    let document =
        "    $ echo \"[$GIT_DIR$GIT_INDEX_FILE$GIT_WORK_TREE] $GIT_AUTHOR_NAME\"\n    [] kept\n";
    let project = Project::new(&[("doc.md", document)]);
    let mut command = project.command(&["check", "doc.md", "--repl", "sh"]);
    for name in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
        command.env(name, project.root());
    }
    crate::support::Ran::of(command.env("GIT_AUTHOR_NAME", "kept"), "").exits(0);
}
