//! `--repl python3`

use super::{check_document, check_session, check_session_in, field};
use crate::support::Project;

const PYTHON: &[&str] = &["--repl", "python3"];
const TRACEBACK: &str = "Traceback (most recent call last):\n  ...";

#[test]
#[ignore = "needs python3"]
fn a_session_runs_as_at_the_prompt() {
    let steps = [
        ("6 * 7", "42", "pass"),
        ("_ + 1", "43", "pass"),
        ("None", "", "pass"),
        ("for n in 'ab':\n    n", "'a'\n'b'", "pass"),
        ("class A:\n    x = 1\n\n    y = 2", "", "pass"),
        ("A, __name__", "(<class '__main__.A'>, '__main__')", "pass"),
        (
            "import pickle; pickle.loads(pickle.dumps(A())).y",
            "2",
            "pass",
        ),
        ("import sys; sys.stdout.write('a')", "a1", "pass"),
        ("sys.displayhook = print", "", "pass"),
        ("'a'", "a", "pass"),
        ("sys.displayhook = sys.__displayhook__; 'a'", "'a'", "pass"),
        ("a = 1\nb = 2\na + b", "3", "pass"),
        ("print('é', end='')", "é", "pass"),
        ("import asyncio; await asyncio.sleep(0, 5)", "5", "pass"),
        ("from __future__ import annotations", "", "pass"),
        ("def f(x: Undefined): pass", "", "pass"),
        (
            "import inspect; inspect.getsource(f)",
            "'def f(x: Undefined): pass\\n'",
            "pass",
        ),
        ("import sys; print('unseen', file=sys.stderr)", "", "pass"),
    ];
    check_session(&["--repl", "python3 -i"], ">>>", &steps);
}

#[test]
#[ignore = "needs python3"]
fn exceptions_are_tracebacks_and_keep_the_state() {
    let raises = |exception| format!("{TRACEBACK}\n{exception}");
    let steps = [
        ("import os, sys; x = 1", "", "pass"),
        ("1 / 0", "", "fail"),
        (
            "raise KeyError('a\\\\n')",
            &raises("KeyError: 'a\\\\n'"),
            "pass",
        ),
        ("sys.exit(3)", &raises("SystemExit: 3"), "pass"),
        ("exit()", "", "fail"),
        (
            "input()",
            &raises("EOFError: EOF when reading a line"),
            "pass",
        ),
        ("1 +", &raises("SyntaxError: invalid syntax"), "pass"),
        ("sys.stdout.close(); os.close(1); os.close(0)", "", "pass"),
        ("_ = os.fork() and os.wait()", "", "pass"),
        ("x, sys.stdin.read()", "(1, '')", "pass"),
    ];
    check_session(PYTHON, ">>>", &steps);
}

#[test]
#[ignore = "needs python3"]
fn a_python_that_dies_is_started_again() {
    let steps = [
        ("import os; print('so far'); os._exit(4)", "so far", "fail"),
        ("import os; os.kill(os.getpid(), 9)", "", "fail"),
        ("while True: pass", "", "fail"),
        ("1", "1", "pass"),
    ];
    let ran = check_session(&["--repl", "python3", "--timeout", "1"], ">>>", &steps);
    assert_eq!(field(&ran, 0, "actual"), "so far");
    assert_eq!(
        field(&ran, 0, "reason"),
        "the interpreter exited with status 4"
    );
}

#[test]
#[ignore = "needs python3"]
fn an_example_reads_the_input_that_it_is_given() {
    let document = "<!-- stackspec: stdin=\"a\\nb\\n\" -->\n\n    >>> input()\n    'a'\n\n\
                    Then:\n\n    >>> import sys; sys.stdin.read()\n    ''\n";
    check_document(PYTHON, document, &["pass", "pass"]);
}

#[test]
#[ignore = "needs python3"]
fn the_projects_modules_import() {
    let project = Project::new(&[("mine.py", "answer = 42")]);
    let steps = [(
        "import mine, os; print(mine.answer, os.listdir())",
        "42 []",
        "pass",
    )];
    check_session_in(&project, PYTHON, ">>>", &steps);
    check_session_in(&project, &["--run", "python3 {file}"], ">>>", &steps);
}

#[test]
#[ignore = "needs python3"]
fn each_file_has_a_state_and_a_folder_of_its_own() {
    let document = |spoil| {
        format!(
            "    >>> import os; 'x' in dir(), hasattr(os, 'x'), os.listdir()\n    \
             (False, False, [])\n    >>> {spoil}\n"
        )
    };
    let (in_memory, on_disk) = (document("x = os.x = 1"), document("os.mkdir('x')"));
    let project = Project::new(&[
        ("a.md", &in_memory),
        ("b.md", &on_disk),
        ("c.md", &in_memory),
    ]);
    project
        .run(&["check", "--repl", "python3", "--jobs", "1"])
        .exits(0);
}

#[test]
#[ignore = "needs python3"]
fn comments_and_output_fences_hold() {
    let document = "```python\nx = 2\ny = x * 3  # => 6\n{'a': y}  # => {\"a\": 6}\ny + 1  # => 8\n```\n\n\
                    ```python\nimport sys\nsys.stdout.write('hi')\n```\n\nOutput:\n\n```\nhi\n```\n";
    check_document(PYTHON, document, &["pass", "pass", "fail", "pass"]);
}

#[test]
#[ignore = "needs python3"]
fn an_earlier_import_serves_comments_once_and_doctests_never() {
    let document = "```python\nfrom math import floor, tau\n```\n\n\
                    ```pycon\n>>> floor(1.5)\n1\n```\n\n\
                    ```python\nfloor(tau)  # => 6\ntau = 1\ntau  # => 1\ntau + 1  # => 2\n```\n";
    let statuses = ["fail", "pass", "pass", "pass"];
    check_document(PYTHON, document, &statuses);
}

#[test]
#[ignore = "needs python3"]
fn an_ipython_session_needs_no_label() {
    let document = "```\nIn [1]: 6 * 7\nOut[1]: 42\n\nIn [2]: 6 * 7\nOut[2]: 41\n```\n";
    super::check_document(&["--repl", "python3"], document, &["pass", "fail"]);
}
