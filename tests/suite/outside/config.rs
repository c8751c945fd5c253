//! `stackspec.toml` and `stackspec init`

use super::{check_examples, check_refusal, write_script};
use crate::support::{Project, Ran};

const SHELL: &str = "    $ echo 1\n    1\n";
const FOAM: &str = "    >>> 1 2 +\n    3\n";

fn configured(config: &str, files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.write("stackspec.toml", format!("version = 1\n{config}"));
    project
}

/// Checks from `folder`, and compares the file and status of each example.
#[track_caller]
fn check_files(project: &Project, folder: &str, args: &[&str], expected: &[&str]) {
    let flags = ["check", "--only", "example", "--format", "json"];
    let mut command = project.command(&[&flags, args].concat());
    let json = Ran::of(command.current_dir(project.path(folder)), "").json();
    let results = json["results"].as_array().unwrap().iter();
    let rows = results.map(|it| format!("{} {}", it["file"], it["status"]).replace('"', ""));
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check_fault(config: &str, message: &str) {
    check_refusal(
        &Project::new(&[("stackspec.toml", config)]),
        &[],
        &[message],
    );
}

#[test]
fn a_bare_check_does_the_files_that_have_an_entry() {
    let config = "exclude = ['docs/old']\n\
                  [[documents]]\nfiles = ['*.md', 'docs', 'guide.txt']\nrepl = 'sh'\n\
                  [[documents]]\nfiles = 'docs/**/f*.md'\nlang = 'foam'\n";
    let files = [
        ("a.md", SHELL),
        ("docs/foam.md", FOAM),
        ("docs/old/b.md", SHELL),
        ("guide.txt", SHELL),
        ("other/c.md", SHELL),
    ];
    let project = configured(config, &files);
    check_files(
        &project,
        "",
        &[],
        &["a.md pass", "docs/foam.md pass", "guide.txt pass"],
    );
    let from_below = ["../a.md pass", "../docs/foam.md pass", "../guide.txt pass"];
    check_files(&project, "other", &[], &from_below);
    check_files(&project, "", &["docs"], &["docs/foam.md pass"]);
    check_files(&project, "docs", &["old/b.md"], &["old/b.md pass"]);
}

#[test]
fn flags_beat_the_config() {
    let config = "run = 'false'\nsetup = 'echo for another'\ntimeout = 0.001\n";
    let project = configured(config, &[("doc.md", "    $ sleep 0.05\n")]);
    check_examples(&project, &["--repl", "sh", "--timeout", "10"], &["pass"]);
    check_examples(&project, &["--run", "sh", "--timeout", "10"], &["pass"]);
    check_examples(&project, &["--repl", "sh"], &["fail"]);
}

#[test]
fn an_entry_sets_the_surroundings() {
    let config = "env = { A = 'a', B = 'general' }\npath = 'bin'\n\
                  [[documents]]\nfiles = 'doc.md'\nrepl = 'sh'\nfolder = 'data'\nsetup = 'C=c'\n\
                  env.B = 'b'\nscope = 'block'\n";
    let document = "    $ greet; ls; echo $A $B $C; C=\n    hello\n    x\n    a b c\n\n\
                    Afresh:\n\n    $ echo $C\n    c\n";
    let project = configured(
        config,
        &[("doc.md", document), ("data/x", ""), ("bin/greet", "")],
    );
    write_script(&project, "bin/greet", "echo hello");
    check_examples(&project, &[], &["pass", "pass"]);
}

#[test]
fn matching_is_the_projects_unless_an_example_says() {
    let document = "    $ echo a 0.3333\n    ... 0.333\n\n\
                    <!-- stackspec: match=exact -->\n\n    $ echo a\n    ...\n";
    let project = configured(
        "repl = 'sh'\nmatch = 'wildcard'\ntolerance = 1e-3\n",
        &[("doc.md", document)],
    );
    check_examples(&project, &[], &["pass", "fail"]);
}

#[test]
fn limits_and_notations_reach_reader_and_interpreter() {
    let config =
        "repl = 'sh'\n[limits]\noutput = '1 KiB'\n[[notation]]\nprompt = 'try:'\nresult = 'see:'\n";
    let document = "```\ntry: echo 1\nsee: 1\ntry: printf %5000s\nsee:\n```\n";
    check_examples(
        &configured(config, &[("doc.md", document)]),
        &[],
        &["pass", "fail"],
    );
    check_refusal(
        &configured("repl = 'sh'\nlimits.document = 5", &[]),
        &[],
        &["5 bytes"],
    );
}

#[test]
fn a_page_may_mix_a_shell_and_a_built_in_language() {
    let document = format!("{SHELL}\n```foam\n>>> 1 2 +\n3\n```\n");
    check_examples(
        &configured("repl = 'sh'", &[("doc.md", &document)]),
        &[],
        &["pass", "pass"],
    );
}

#[test]
fn a_config_is_read_as_it_was_saved() {
    let project = Project::new(&[("doc.md", SHELL)]);
    let text = "\u{feff}version = 1\rrepl = 'sh'\r\n".encode_utf16();
    project.write(
        "stackspec.toml",
        text.flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    check_examples(&project, &[], &["pass"]);
}

#[test]
fn a_fault_has_its_line_and_a_remedy() {
    let cases = [
        (
            "\ntimeuot = 1",
            ":3: unknown key `timeuot`; did you mean `timeout`?",
        ),
        (
            "[[documents]]\nfile = 'a'",
            ":3: unknown key `file`; did you mean `files`?",
        ),
        (
            "[limits]\nregex_steps = 1",
            ":3: unknown key `regex_steps`; did you mean `regex-steps`?",
        ),
        (
            "[[documents]]\nrepl = 'sh'",
            ":2: `[[documents]]` needs `files`",
        ),
        (
            "match = 'regexp'",
            ":2: `match` cannot be `regexp`; did you mean `regex`?",
        ),
        ("lang = 'fome'", ":2: `fome` is not a built-in language"),
        ("seed = -1", ":2: `seed` must be a whole number"),
        ("timeout = 0", ":2: `timeout` must be a number of seconds"),
        (
            "run = 'a'\nrepl = 'b'",
            ":3: `run` and `repl` both name an interpreter",
        ),
        ("exclude = ['a', '***']", ":2: `***` is no glob"),
        (
            "[recipe.a]\nprompt = '('",
            ":3: `prompt` must be a regular expression",
        ),
        (
            "[recipe.a]\nmarker = 'print'",
            ":3: `marker` must hold {marker}",
        ),
        (
            "[recipe.a]\necho = true",
            ":2: the recipe for `a` needs `marker`, `prompt` or `like`",
        ),
        ("repl = ", "stackspec.toml:2: "),
    ];
    for (config, message) in cases {
        check_fault(&format!("version = 1\n{config}"), message);
    }
    check_fault("repl = 'sh'", "`version = 1` is missing");
    check_fault(
        "new = 1\nversion = 2",
        ":2: this stackspec reads version 1 only",
    );
}

#[test]
fn an_entry_that_matches_nothing_is_not_passed_over() {
    let config = "repl = 'sh'\n[[documents]]\nfiles = 'REDME.md'";
    let ran = configured(config, &[("README.md", SHELL)])
        .run(&["check"])
        .exits(2);
    assert!(
        ran.stderr
            .contains("stackspec.toml:4: `files` matches no document")
    );
}

#[test]
fn init_writes_a_config_that_runs_no_shell_unasked() {
    let project = Project::new(&[
        (
            "README.md",
            "    $ pip install x\n    $ x --help\n\nUse:\n\n```pycon\n>>> 1\n1\n```\n",
        ),
        ("install.md", SHELL),
        ("foam/[a].md", FOAM),
        ("calc.md", "    calc> 1\n    1\n"),
        ("prose.md", "Nothing here.\n"),
    ]);
    project.run(&["init"]).exits(0);
    crate::support::snapshot("init", &project.read("stackspec.toml"));
    let listed = project.run(&["list"]).exits(0).stdout;
    assert!(
        listed.contains("foam/[a].md") && !listed.contains("install.md"),
        "{listed}"
    );

    project.write("stackspec.toml", "mine");
    assert!(project.run(&["init"]).exits(2).stderr.contains("--force"));
    assert_eq!(project.read("stackspec.toml"), "mine");
}
