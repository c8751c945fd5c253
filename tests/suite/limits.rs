//! Programs that run away fail alone, soon, and within a 2 GiB address space.

use std::process::Command;

use crate::support::{BINARY, Project, Ran};

/// The binary with its address space capped, so that an evaded limit aborts it.
fn capped(project: &Project, args: &[&str]) -> Ran {
    let mut command = Command::new("sh");
    let script = "ulimit -v 2097152; exec \"$0\" \"$@\"";
    command.args(["-c", script, BINARY]).args(args);
    Ran::of(command.current_dir(project.root()), "")
}

/// Each bomb must meet a limit, and the harmless example after them must still pass.
#[track_caller]
fn check(language: &str, bombs: &[&str]) {
    let block = |code: &&str| format!("```\n{code}\n-> 1\n```\n\n");
    let document: String = bombs.iter().chain(&["1"]).map(block).collect();
    // An unoptimised build is some twenty times slower, so it gets a twentieth of the steps.
    let config = "version = 1\n[limits]\nsteps = 500000\n";
    let project = Project::new(&[("doc.md", &document), ("stackspec.toml", config)]);
    let flags = ["--only", "example", "--format", "json"];
    let ran = capped(
        &project,
        &[&["check", "doc.md", "--lang", language], &flags[..]].concat(),
    );
    let json = ran.exits(1).json();
    let (last, bombed) = json["results"].as_array().unwrap().split_last().unwrap();
    assert_eq!(bombed.len(), bombs.len());
    for result in bombed {
        let reason = result["reason"].as_str().unwrap_or_default();
        assert!(
            reason.contains(" limit of "),
            "{}: {reason}",
            result["code"]
        );
    }
    assert_eq!(last["status"], "pass");
}

#[test]
fn ostrich_bombs_fail_alone() {
    let shared = "[1]{.2W}100*";
    check(
        "ostrich",
        &[
            "{1}(",
            "{.~1}.~",
            "{f1}:f;f",
            "`a`{.+1}(",
            "9 99?,",
            "9 9 99??",
            "`ab`9 20?*",
            shared,
        ],
    );
}

#[test]
fn foam_bombs_fail_alone() {
    let shared = "[] e2 .. [!; : ,,] :/";
    check(
        "foam",
        &[
            "[f] ' f =. f",
            "[f 1] ' f =. f",
            "[a] [: ++ f] ' f =. f",
            "99999999999 ..",
            "2 [: * f] ' f =. f",
            shared,
        ],
    );
}

#[test]
fn stax_bombs_fail_alone() {
    let shared = "z{c2l}100*";
    check(
        "stax",
        &[
            "1{cdW",
            "G1",
            "'a{c+W",
            "99999999999R",
            "9 9 99##",
            "99RS",
            "99R|T",
            "99999999|F",
            "2 89#v 2 107#v*|f",
            shared,
        ],
    );
}

#[test]
fn sclin_bombs_fail_alone() {
    let bombs = [
        "@",
        "@ 1",
        "\"a\" ( dup ++ ) 99*#",
        "$N >A",
        "$N >S",
        "99999999999O>a",
        "9 9 99^~ ^~",
        "[] ( dup , ) 99*#",
    ];
    check("sclin", &bombs);
}

#[test]
fn postrun_bombs_fail_alone() {
    let shared = "1 100 dup { swap dup 2 mkarrayp swap 1 - dup } while";
    check(
        "postrun",
        &[
            "1 { 1 } while",
            "{ f } \"f\" def f",
            "\"a\" 1 { dup + 1 } while",
            "1 { 1 1 } while",
            "1 { \"x\" print 1 } while",
            shared,
        ],
    );
}

#[test]
fn endless_recursion_under_run_is_an_error() {
    let project = Project::new(&[]);
    for (language, code) in [
        ("ostrich", "{.~1}.~"),
        ("foam", "[f 1] ' f =. f"),
        ("stax", "G1"),
        ("sclin", "@ 1"),
        ("postrun", "{ f } \"f\" def f"),
    ] {
        let ran = project.run(&[
            "run",
            "--lang",
            language,
            "--max-depth",
            "50000",
            "-e",
            code,
        ]);
        assert!(ran.exits(1).stderr.contains("depth limit"), "{language}");
    }
}

#[test]
fn recursion_stops_before_the_native_stack_fills_the_address_space() {
    let depth = ["--max-depth", "100000000"];
    let args = [&["run", "--lang", "sclin", "-e", "@ 1"], &depth[..]].concat();
    let ran = capped(&Project::new(&[]), &args).exits(1);
    assert!(ran.stderr.contains("depth limit"), "{}", ran.stderr);
}

#[test]
fn deep_values_are_made_compared_and_dropped() {
    let project = Project::new(&[]);
    for (language, code) in [
        ("ostrich", "{[]{1W}50000*}:d;d d=P"),
        ("foam", "[[] 50000 .. [!; {_}] :/] ' d =. d d = .#"),
        ("stax", "z{]}50000* z{]}50000* =p"),
        ("sclin", "[] \\,, 50000*# [] \\,, 50000*# =` >o"),
        (
            "postrun",
            "{ 1 50000 dup { swap 1 mkarrayp swap 1 - dup } while pop } \"d\" def d d = print",
        ),
    ] {
        let ran = project
            .run(&["run", "--lang", language, "-e", code])
            .exits(0);
        assert_eq!(ran.stdout.trim_end(), "1", "{language}");
    }
}
