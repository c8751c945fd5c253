//! The claims of a reference, on outside programs.

use serde_json::Value;

use super::write_script;
use crate::support::{Project, Ran};

const TALLY: &str = include_str!("../../../examples/tally/tally.sh");
const RUNS_TALLY: &str = "run = './tally {code}'\nshow-stack = 'show'\n";
/// A language of calls, which are the shell's own commands here.
const CALLS: &str = "run = './calls {code}'\ncall = '{name} {args}'\nvalues = {}\n";

/// A project with Tally, whose programs are logged, and in which `hang` never ends.
fn project(config: &str, document: &str) -> Project {
    let config = format!("version = 1\n{config}");
    let project = Project::new(&[("doc.md", document), ("stackspec.toml", &config)]);
    let log = r#"echo "$1" >>"$STACKSPEC_ROOT/log""#;
    write_script(
        &project,
        "tally",
        &format!("{log}\ncase $1 in *hang*) sleep 60;; esac\n{TALLY}"),
    );
    let functions = r#"add() { echo $(($1 + ${2:-0})); }; word() { echo '"x"'; }"#;
    let calls = format!("{log}\n{functions}\ncase $1 in [-0-9]*) echo $1;; *) eval \"$1\";; esac");
    write_script(&project, "calls", &calls);
    project.write("log", "");
    project
}

fn check(project: &Project, flags: &[&str]) -> Ran {
    project.run(&[&["check", "doc.md", "--format", "json"], flags].concat())
}

/// `entry kind status` for each result, where a lint's kind is its name.
fn verdicts(ran: &Ran) -> Vec<String> {
    let row = |it: &Value| {
        let kind = it["lint"].as_str().or(it["kind"].as_str()).unwrap();
        let (entry, status) = (
            it["entry"].as_str().unwrap_or("-"),
            it["status"].as_str().unwrap(),
        );
        format!("{entry} {kind} {status}")
    };
    ran.json()["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

fn runs_with(project: &Project, word: &str) -> usize {
    project
        .read("log")
        .lines()
        .filter(|it| it.contains(word))
        .count()
}

#[test]
fn a_way_to_show_the_stack_unlocks_claims() {
    let document = "## `flip`\n( a b -- b a )\n## `less`\n( a b -- a + b )\n";
    let ran = check(&project(RUNS_TALLY, document), &[]).exits(1);
    assert_eq!(
        verdicts(&ran),
        [
            "flip signature pass",
            "less signature pass",
            "less formula fail"
        ]
    );
    let ran = check(&project("run = './tally {code}'", document), &[]).exits(0);
    assert!(
        ran.stdout.contains("neither `show-stack` nor `call`"),
        "{ran:?}"
    );
}

#[test]
fn calls_are_made_only_when_the_config_says_how() {
    let document = "## `add(a: int, b: int) -> a + b`\n## `add(a: int, b: int) -> a - b`\n\
        ## `word(n: int) -> int`\n## `add(a: int[, b: int]) -> int`\n## `absent(n: int) -> int`\n";
    let expected = [
        "add signature pass",
        "add formula pass",
        "add signature pass",
        "add formula fail",
        "word signature fail",
        "add signature pass",
        "absent signature skip",
        "absent missing-builtin fail",
    ];
    assert_eq!(
        verdicts(&check(&project(CALLS, document), &[]).exits(1)),
        expected
    );

    let unasked = project("run = './calls {code}'", document);
    let ran = check(&unasked, &[]).exits(2);
    assert!(
        verdicts(&ran).iter().all(|it| it.ends_with("skip")),
        "{ran:?}"
    );
    assert_eq!(unasked.read("log"), "");
}

#[test]
fn a_call_whose_result_is_never_shown_passes_nothing() {
    let config = "run = 'true {code}'\ncall = '{name}({args})'";
    let ran = check(&project(config, "## `add(a, b)`\n"), &[]).exits(2);
    assert_eq!(
        verdicts(&ran),
        ["add signature skip", "- bad-template warn"]
    );
}

#[test]
fn a_document_may_list_the_top_first() {
    let document = "## `less`\n( a b -- b - a )\n";
    let ran = check(&project(RUNS_TALLY, document), &[]).exits(1);
    assert!(ran.stdout.contains("say `top-first = true`"), "{ran:?}");
    check(
        &project(&format!("{RUNS_TALLY}top-first = true"), document),
        &[],
    )
    .exits(0);
}

#[test]
fn a_bad_template_is_blamed_on_the_config() {
    let config = format!("{RUNS_TALLY}[values]\nnegative = '{{value}} 0'\nlist = '[{{value}}]'");
    let ran = check(&project(&config, "## `twin`\n( a -- a a )\n"), &[]).exits(0);
    assert_eq!(
        verdicts(&ran),
        [
            "twin signature pass",
            "- bad-template warn",
            "- bad-template warn"
        ]
    );
    assert!(
        ran.stdout
            .contains("`values.negative` writes -17 as `17 0`, which reads back as `17 0`")
    );
}

#[test]
fn blocks_and_the_empty_list_are_written_by_their_templates() {
    let config = format!(
        "{RUNS_TALLY}[types]\nthunk = 'block'\n[values]\nblock = '7{{value}}'\nlist = '[{{value}}]'\nempty-list = '404'"
    );
    let project = project(&config, "## `twin`\nUsage: `f: thunk` → `_ _`\n");
    check(&project, &[]);
    assert!(runs_with(&project, "71 +") > 0);
    let config = config.replace("'[{value}]'", "'{value}'\nseparator = ''");
    project.write("stackspec.toml", format!("version = 1\n{config}"));
    assert!(
        check(&project, &[])
            .stdout
            .contains("`values.list` writes [14, 5] as `145`")
    );
}

#[test]
fn what_may_do_harm_is_not_run_without_a_mark() {
    let config = format!("{RUNS_TALLY}language = 'tally'\n[dialect.tally]\nnever-run = ['zap*']");
    let document = "## `zapper`\n( a -- )\n## `readFile`\n( a -- b )\n## `less`\n( a b -- c )\n\nDeletes a folder.\n\
        ## `flip`\n( a b -- b a )\n\nAlias for `zap2`.\n\
        ## `twin` <!-- stackspec: safe -->\n( a -- a a )\n\nAs a file is copied.\n";
    let project = project(&config, document);
    let ran = check(&project, &[]).exits(0);
    let expected = [
        "zapper signature skip",
        "readFile signature skip",
        "less signature skip",
        "flip signature pass",
        "flip alias skip",
        "twin signature pass",
    ];
    assert_eq!(verdicts(&ran), expected);
    assert_eq!(
        ["zap", "readFile", "less"].map(|it| runs_with(&project, it)),
        [0; 3]
    );
}

#[test]
fn rendering_tries_no_undocumented_builtin_unasked() {
    let project = project("serve = './server'", "## `known`\nIt is.\n");
    let server = r#"while read -r line; do
        echo "$line" >>"$STACKSPEC_ROOT/log"
        case $line in
            *describe*) echo '{"stack": [], "answer": {"builtins": ["known", "hidden", "rmdir"]}}';;
            *) echo '{"stack": [], "extensions": 1}';;
        esac
    done"#;
    write_script(&project, "server", server);
    let runs = |word| {
        project
            .read("log")
            .lines()
            .filter(|it| it.contains(word) && !it.contains("ask"))
            .count()
    };
    let render = ["docs", "doc.md", "--render", "markdown", "--out", "site"];
    project.run(&render).exits(0);
    assert!(project.read("site/index.md").contains("hidden"));
    assert_eq!(runs("hidden"), 0);
    project
        .run(&[&render[..], &["--add-missing"]].concat())
        .exits(0);
    assert!(runs("hidden") > 0 && runs("rmdir") == 0);
}

#[test]
fn a_builtin_that_hangs_is_waited_for_once() {
    let project = project(
        &format!("{RUNS_TALLY}timeout = 1"),
        "## `hang`\n( a b -- a + b )\n",
    );
    let ran = check(&project, &[]);
    assert_eq!(verdicts(&ran), ["hang signature skip", "hang formula skip"]);
    assert_eq!(runs_with(&project, "hang"), 1);
}

#[test]
fn a_word_that_the_interpreter_lacks_fails_unless_the_document_defines_it() {
    let document = "## `twin`\n( a -- a a )\n## `halve`\n( a -- b )\n## `double`\n( a -- b )\n\n\
        ```\n: double twin plus ;\n```\n## `<label>`\n( -- )\n";
    let ran = check(&project(RUNS_TALLY, document), &["--only", "lint"]).exits(1);
    assert_eq!(verdicts(&ran), ["halve missing-builtin fail"]);
}

#[test]
fn the_summary_tells_what_was_not_checked_and_a_limit_gates_it() {
    let document =
        "## `twin`\n( a -- a a )\n## `flip`\n( a -- ) ( R: -- a )\n## In general\n( a -- b )\n";
    let project = project(RUNS_TALLY, document);
    let report = project.run(&["check", "doc.md"]).exits(0).stdout;
    assert!(
        report.contains("not read: 1 line that looks like a signature (doc.md:6)"),
        "{report}"
    );
    assert!(
        report.contains("read 2 entries and 2 claims; tested 1\n"),
        "{report}"
    );
    let summary = &check(&project, &["--max-skipped", "2"]).exits(0).json()["summary"];
    assert_eq!(
        (&summary["claims_tested"], &summary["signatures_not_read"]),
        (&1.into(), &1.into())
    );
    for limit in ["1", "50%"] {
        let ran = check(&project, &["--max-skipped", limit]).exits(1);
        assert_eq!(verdicts(&ran).last().unwrap(), "- too-many-skipped fail");
    }
    project.write(
        "stackspec.toml",
        format!("version = 1\n{RUNS_TALLY}max-skipped = 0"),
    );
    check(&project, &[]).exits(1);
}

#[cfg(feature = "foam")]
#[test]
fn two_entries_give_one_file_two_interpreters() {
    let document = "```console\n$ x=5\n```\n\n```foam\n>>> 1 2 +\n3\n```\n\n```\n>>> 2 2 *\n4\n```\n\n\
        ```console\n$ echo $x\n5\n```\n";
    let entries = |first| {
        format!(
            "[[documents]]\nfiles = '{first}'\nrepl = 'sh'\n[[documents]]\nfiles = 'doc.md'\nlang = 'foam'"
        )
    };
    let statuses = |first| {
        Vec::from_iter(
            check(&project(&entries(first), document), &[])
                .statuses()
                .into_iter()
                .map(|it| it.1),
        )
    };
    assert_eq!(statuses("doc.md"), ["pass"; 4]);
    // A wider glob is only a default, which the later entry overrides.
    assert_eq!(statuses("*.md"), ["skip", "pass", "pass", "skip"]);
}

#[test]
fn init_finds_the_interpreter_or_writes_a_server_to_fill_in() {
    let document = "# Tally\n## `flip`\n( a b -- b a )\n## `show`\nPrints the whole stack.\n";
    let project = Project::new(&[("doc.md", document)]);
    project.run(&["init"]).exits(0);
    assert!(
        project
            .read("stackspec.toml")
            .contains("\nserve = \"python3 stackspec_server.py\"\n")
    );
    assert!(project.read("stackspec_server.py").contains("def run("));

    let project = Project::new(&[("doc.md", document)]);
    write_script(
        &project,
        "tally",
        &format!("set -- \"$(cat \"$1\")\"\n{TALLY}"),
    );
    project.run(&["init"]).exits(0);
    assert_eq!(
        verdicts(&check(&project, &[]).exits(0)),
        ["flip signature pass"]
    );
}

#[test]
fn a_layout_that_cannot_work_is_refused_with_its_line() {
    for (layout, words) in [
        ("pattern = 'no parts'", "none of the parts"),
        ("regex = '(?<nmae>a)'", "no part `nmae`"),
        ("regex = '('", "is no layout"),
        ("replace = { a = 'b' }", "needs a `pattern`"),
    ] {
        let ran = project(&format!("[[layout]]\n{layout}"), "")
            .run(&["list"])
            .exits(2);
        assert!(
            ran.stderr.contains("stackspec.toml:") && ran.stderr.contains(words),
            "{ran:?}"
        );
    }
}

#[test]
#[ignore = "needs python3"]
fn calls_go_through_a_repl_and_the_server_of_init_works_once_filled_in() {
    let document = "- `len(s: string) -> int`: a\n- `sorted(xs: list) -> int`: b\n- `string.upper() -> string`: c\n\
        - `nosuch(n: int) -> int`: d\n- `open(s: string) -> int`: e\n";
    let ran = check(
        &project("repl = 'python3'\ncall = '{name}({args})'", document),
        &[],
    );
    let expected = [
        "len signature pass",
        "sorted signature fail",
        "upper signature pass",
        "nosuch signature skip",
        "nosuch missing-builtin fail",
        "open signature skip",
    ];
    assert_eq!(verdicts(&ran), expected);

    let project = Project::new(&[("doc.md", "## `dup`\n( a -- a a )\n")]);
    project.run(&["init"]).exits(0);
    assert!(
        check(&project, &[])
            .exits(2)
            .stderr
            .contains("fill in `run`")
    );
    let body = "for word in code.split(): stack.append(stack[-1] if word == 'dup' else int(word))";
    let server = project
        .read("stackspec_server.py")
        .replace("raise NotImplementedError", body);
    project.write(
        "stackspec_server.py",
        server.replace("FILLED_IN = False", "FILLED_IN = True"),
    );
    assert_eq!(
        verdicts(&check(&project, &[]).exits(0)),
        ["dup signature pass"]
    );
}

#[test]
#[ignore = "needs gforth"]
fn forths_habits_raise_no_false_alarm() {
    let document = "`/mod` *( n1 n2 -- rem quot )*\n\n`negate` *( n -- n' )*\n\n`pick` *( xn..x0 n -- xn..x0 xn )*\n\n\
        `over` *( a b -- a b b )*\n\n`third` *( a b c -- a b c a )*\n";
    let expected = [
        "/mod signature pass",
        "negate signature pass",
        "pick signature skip",
        "over signature fail",
        "third signature skip",
        "third missing-builtin fail",
    ];
    assert_eq!(
        verdicts(&check(&project("repl = 'gforth'", document), &[])),
        expected
    );
}
