//! The other REPLs that need no config, and those that a recipe describes.

use super::{Step, check_document, check_session, check_session_in, field, write_script};
use crate::support::Project;

const GIVEN_INPUT: &str = "<!-- stackspec: stdin=\"5 6\\n\" -->\n\n";

#[test]
#[ignore = "needs node"]
fn node_runs_as_at_its_prompt() {
    let project = Project::new(&[
        ("lib.js", "exports.n = 1"),
        ("lib.mjs", "export default 2; export const m = 3"),
    ]);
    let steps = [
        ("let x = 1", "undefined", "pass"),
        ("let x = await Promise.resolve(2)", "", "pass"),
        ("const f = (n) =>\n  n * x", "", "pass"),
        ("f(4)", "8", "pass"),
        ("_ + 1", "9", "pass"),
        (
            "{ a: [1n, -0, null], b: 'é' }",
            "{ a: [ 1n, -0, null ], b: 'é' }",
            "pass",
        ),
        ("Promise.resolve(1)", "Promise { 1 }", "pass"),
        ("console.log('a'); 'b'", "a\n'b'", "pass"),
        ("console.error('a')", "a\nundefined", "pass"),
        (
            "throw new TypeError('no')",
            "Uncaught TypeError: no\n    at REPL1:1:7",
            "pass",
        ),
        ("throw 1", "", "fail"),
        ("1 +", "", "fail"),
        ("void Promise.reject(1)", "", "pass"),
        ("require('./lib').n", "1", "pass"),
        ("import two, { m as three } from './lib.mjs'", "", "pass"),
        ("two + three", "5", "pass"),
        (
            "[fs.readFileSync(0, 'utf8'), fs.readdirSync('.')]",
            "[ '', [] ]",
            "pass",
        ),
        ("process.exit(0)", "", "fail"),
        ("typeof x", "'undefined'", "pass"),
    ];
    check_session_in(&project, &["--repl", "node"], ">", &steps);
}

#[test]
#[ignore = "needs node"]
fn a_comment_states_a_whole_value_or_an_assigned_one() {
    let document = "```js\nconst a = [[[[1]]]]; // => [[[[1]]]]\nlet b = 1; b + 1; // => 2\n\
                    console.log(b); // => 1\nb; // => 2\n```\n";
    check_document(
        &["--repl", "node"],
        document,
        &["pass", "pass", "pass", "fail"],
    );
}

#[test]
#[ignore = "needs gforth"]
fn gforth_shows_neither_echo_nor_ok() {
    let steps = [
        (": square dup *", "", "pass"),
        (";", "ok", "pass"),
        ("3 square .", "9  ok", "pass"),
        ("1 2 .s", "<2> 1 2", "pass"),
        ("hex 10 decimal", "1 2 16", "pass"),
        ("no-such-word", "1", "fail"),
        ("1 0 /", "Stack underflow", "fail"),
        ("1 .", "1", "pass"),
        ("drop", "Stack underflow", "pass"),
        (": f true abort\" mine\" ; f", "mine", "pass"),
        ("bye", "", "fail"),
        (".s", "<0>", "pass"),
    ];
    check_session(&["--repl", "gforth"], ">>>", &steps);
}

#[test]
#[ignore = "needs gforth"]
fn a_forth_tutorial_is_checked_in_its_own_words() {
    let document = "```forth\n: square ( n -- n ) dup * ;\n5 square .  \\ 25 ok\n\
                    1 2 swap  \\ stack is now 2 1\n+  \\ leaves 4 on the stack\n\
                    .  \\ prints 3, and no more\n7 drop  \\ (empty)\n```\n";
    let statuses = ["pass", "pass", "fail", "pass", "pass"];
    check_document(&["--repl", "gforth"], document, &statuses);
}

#[test]
#[ignore = "needs gforth"]
fn a_forth_block_has_an_empty_stack_and_earlier_definitions() {
    let document = "```forth\n: two 2 ;\n1 two  \\ [1 2]\nswap  \\ [1 2]  (wrong)\n```\n\n\
                    ```forth\ntwo .s  \\ <1> 2\n```\n";
    let ran = check_document(&["--repl", "gforth"], document, &["pass", "fail", "pass"]);
    assert_eq!(field(&ran, 1, "actual"), "[2 1]");
}

#[test]
#[ignore = "needs gforth"]
fn an_endless_forth_word_leaves_its_output_so_far() {
    let steps = [
        (": f .\" begun\" begin again ; f", "", "fail"),
        ("1 .", "1", "pass"),
    ];
    let ran = check_session(&["--repl", "gforth", "--timeout", "1"], ">>>", &steps);
    assert_eq!(field(&ran, 0, "actual"), "begun");
}

#[test]
#[ignore = "needs dc"]
fn dc_tells_errors_from_output() {
    let steps = [
        ("2 3 + p", "5", "pass"),
        ("+", "", "fail"),
        ("?", "", "pass"),
        ("f", "5", "pass"),
    ];
    check_session(&["--repl", "dc"], "dc>", &steps);
    let document = format!("{GIVEN_INPUT}    dc> ? * p\n    30\n");
    check_document(&["--repl", "dc"], &document, &["pass"]);
}

#[test]
#[ignore = "needs sqlite3"]
fn sqlite_survives_open_statements() {
    let steps = [
        ("create table t(a); insert into t values (1)", "", "pass"),
        ("select 'open", "", "fail"),
        ("select * from u;", "Parse error: no such table: u", "pass"),
        (".headers on", "", "pass"),
        ("select * from t;", "a\n1", "pass"),
    ];
    check_session(&["--repl", "sqlite3"], "sqlite>", &steps);
}

#[test]
#[ignore = "needs tclsh"]
fn tclsh_shows_results_and_errors() {
    let steps = [
        ("set x {a\\nb}", "a\\nb", "pass"),
        ("puts -nonewline é; string length $x", "é4", "pass"),
        ("nothing", "invalid command name \"nothing\"", "pass"),
        ("read stdin", "", "pass"),
    ];
    check_session(&["--repl", "tclsh"], "%", &steps);
    let document = format!("{GIVEN_INPUT}    tclsh> gets stdin\n    5 6\n");
    check_document(&["--repl", "tclsh"], &document, &["pass"]);
}

/// Checks a session against a REPL whose loop is `script` and whose recipe is `recipe`.
#[track_caller]
fn check_recipe(script: &str, recipe: &str) {
    const STEPS: &[Step] = &[
        ("x=4", "", "pass"),
        ("echo $x; echo two", "4\ntwo", "pass"),
        ("echo 5", "4", "fail"),
        ("echo ERROR", "", "fail"),
        ("exit", "", "fail"),
        ("echo \"[$x]\"", "[]", "pass"),
    ];
    let config = format!("version = 1\n[recipe.calc]\nerror = '^ERROR'\n{recipe}");
    let project = Project::new(&[("stackspec.toml", &config)]);
    write_script(&project, "calc", &format!("echo A banner\n{script}"));
    check_session_in(&project, &["--repl", "./calc"], "calc>", STEPS);
}

const PROMPTING: &str = r#"n=0; while printf 'calc:%s> ' $((n += 1)); read -r line; do"#;

#[test]
fn a_marker_ends_an_answer() {
    let script = r#"while read -r line; do eval "$line"; done"#;
    check_recipe(script, "marker = 'echo {marker}'");
    check_recipe(script, "marker = 'echo \"=> {marker}.\"'");
}

#[test]
fn a_prompt_ends_an_answer() {
    check_recipe(
        &format!(r#"{PROMPTING} eval "$line"; done"#),
        r"prompt = 'calc:\d+> '",
    );
}

#[test]
fn prompts_and_echoes_are_no_output() {
    let script = format!(r#"{PROMPTING} echo "$line"; eval "$line"; done"#);
    let recipe = "echo = true\nprompt = 'calc:\\d+> '\n";
    check_recipe(&script, recipe);
    check_recipe(&script, &format!("{recipe}marker = 'echo {{marker}}'"));
}

#[test]
fn a_terminal_is_there_for_those_that_need_one() {
    let script = format!(r#"[ -t 0 ] && [ -t 1 ] || exit; {PROMPTING} eval "$line"; done"#);
    check_recipe(&script, "terminal = true\nprompt = 'calc:\\d+> '");
}

#[test]
#[ignore = "needs node"]
fn node_gets_the_imports_of_earlier_blocks_and_nothing_else() {
    let document = "```js\nconst { basename } = require('path');\nconst two = 2;\n\
                    import lost from 'no-such-package';\n```\n\n\
                    ```js\nbasename('a/b'); // => 'b'\ntwo; // => 2\nlost(); // => 1\n```\n";
    let ran = check_document(&["--repl", "node"], document, &["pass", "fail", "fail"]);
    assert!(
        ran.stdout.contains("from an earlier block, failed"),
        "{}",
        ran.stdout
    );
}

#[test]
#[ignore = "needs node"]
fn an_example_in_a_body_is_skipped_only_if_it_cannot_run_alone() {
    let document = "```js\nfor (const n of [1]) {\n  n + 1; // => 2\n  1 + 1; // => 2\n  \
                    1 + 1; // => 3\n}\nn; // => 1\n```\n";
    check_document(
        &["--repl", "node"],
        document,
        &["skip", "pass", "fail", "fail"],
    );
}
