//! `stackspec docs`: what it rewrites, what it leaves, and how it treats the file.

use crate::support::{LOW_LIMITS, Project, Ran, snapshot};

const OSTRICH: [&str; 2] = ["--lang", "ostrich"];
const SHELL: [&str; 2] = ["--run", "sh -c {code}"];
const WRONG: &str = "    >>> 2 3+\n    6\n";
const RIGHT: &str = "    >>> 2 3+\n    5\n";

fn docs(project: &Project, flags: &[&str]) -> Ran {
    project.run(&[&["docs", "doc.md"], flags].concat())
}

/// Regenerates `before` to `after`, twice, with this exit status. Gives the first report.
#[track_caller]
fn check(flags: &[&str], before: &str, after: &str, status: i32) -> String {
    let project = Project::new(&[("doc.md", before), LOW_LIMITS]);
    let report = docs(&project, flags).exits(status).stdout;
    assert_eq!(project.read("doc.md"), after);
    docs(&project, flags).exits(status);
    assert_eq!(project.read("doc.md"), after);
    report
}

#[track_caller]
fn check_left_for_a_person(flags: &[&str], document: &str, reason: &str) {
    let report = check(flags, document, document, 1);
    assert!(report.contains(reason), "{report}");
}

#[test]
fn wrong_and_missing_results_are_rewritten() {
    let before = "Sums:\r\n\r\n    >>> 2 3+\r\n    6\r\n    >>> 1+";
    let after = "Sums:\r\n\r\n    >>> 2 3+\r\n    5\r\n    >>> 1+\r\n    6";
    assert_eq!(
        check(&OSTRICH, before, after, 0),
        "updated doc.md (2 results)\n"
    );
}

#[test]
fn a_stated_count_is_corrected() {
    let document = |count| {
        format!("This file lists {count} builtins.\n\n## `+`\n\n{RIGHT}\n## `-`\n\nSubtracts.\n")
    };
    check(&OSTRICH, &document(7), &document(2), 0);
}

#[test]
fn a_count_may_be_of_a_reference_in_several_files() {
    let project = Project::new(&[
        (
            "foam/README.md",
            "Foam has 2 builtins. Forth has 4 builtins.\n",
        ),
        ("foam/a.md", "Foam has 3 builtins.\n\n## `+`\n\nAdds.\n"),
        (
            "foam/b.md",
            "## `-`\n\nSubtracts.\n\n## `*`\n\nMultiplies.\n",
        ),
    ]);
    let ran = project.run(&["docs"]).exits(0);
    assert_eq!(ran.stdout.lines().count(), 1, "{}", ran.stdout);
    assert_eq!(
        project.read("foam/README.md"),
        "Foam has 3 builtins. Forth has 4 builtins.\n"
    );
}

#[test]
fn skipped_random_and_known_examples_are_left_alone() {
    let document = format!(
        "<!-- stackspec: skip -->\n\n{WRONG}\n<!-- stackspec: known -->\n\n{WRONG}\n\
         By chance:\n\n    >>> R\n    0.123456\n"
    );
    check(&OSTRICH, &document, &document, 0);
}

#[test]
fn errors_and_runaways_are_never_written_in() {
    check_left_for_a_person(&OSTRICH, "    >>> 1 0/\n    7\n", "doc.md:1");
    check_left_for_a_person(&OSTRICH, "    >>> {1}(\n    7\n", "limit");
}

#[test]
fn a_result_that_builds_on_an_error_is_not_trusted() {
    let document = "    >>> 4 1 0/\n    4 7\n    >>> 2\n    4 7 2\n";
    check_left_for_a_person(&OSTRICH, document, "depends on an earlier example");
}

#[test]
fn an_example_that_misses_its_own_builtin_is_not_mended() {
    check_left_for_a_person(
        &OSTRICH,
        &format!("## `*`\n\nMultiplies.\n\n{WRONG}"),
        "lint",
    );
}

#[test]
fn a_pattern_is_not_replaced_by_a_plain_result() {
    let document = "<!-- stackspec: match=regex -->\n\n    >>> 2 3+\n    [6-9]\n";
    check_left_for_a_person(&OSTRICH, document, "pattern");
}

#[cfg(unix)]
#[test]
fn a_result_that_changes_from_run_to_run_is_not_written() {
    let document = "```console\n$ echo $$\n0\n```\n";
    check_left_for_a_person(&SHELL, document, "changes from run to run");
}

#[test]
fn what_is_left_is_listed_on_its_line_in_the_new_file() {
    let before = "    >>> 1\n\nThen:\n\n    >>> 1 0/\n";
    let after = "    >>> 1\n    1\n\nThen:\n\n    >>> 1 0/\n";
    let report = check(&OSTRICH, before, after, 1);
    assert!(report.contains("doc.md:6"), "{report}");
}

#[test]
fn check_shows_the_diff_and_writes_nothing() {
    let flags = ["--lang", "ostrich", "--check"];
    snapshot("docs_check", &check(&flags, WRONG, WRONG, 1));
    assert_eq!(check(&flags, RIGHT, RIGHT, 0), "1 file up to date\n");
}

#[test]
fn review_writes_only_what_is_accepted() {
    let document = |blocks: [&str; 3]| blocks.join("\nAnd:\n\n");
    for (answers, blocks, status) in [
        ("n\nwhat?\ny\nn\n", [WRONG, RIGHT, WRONG], 1),
        ("y\nq\n", [RIGHT, WRONG, WRONG], 1),
        ("a\n", [RIGHT; 3], 0),
        ("", [WRONG; 3], 1),
    ] {
        let project = Project::new(&[("doc.md", &document([WRONG; 3]))]);
        let args = ["docs", "doc.md", "--lang", "ostrich", "--review"];
        project.run_with_input(&args, answers).exits(status);
        assert_eq!(project.read("doc.md"), document(blocks));
    }
}

#[test]
fn a_todo_entry_gains_a_signature_and_examples() {
    let todo = |name| format!("\n## `{name}`\n\nTODO\n");
    let document = format!(
        "## `+`\n\nAdds.\n\n{RIGHT}{}",
        ["@", "G", "H", "R", "["].map(todo).concat()
    );
    let project = Project::new(&[("doc.md", &document)]);
    docs(&project, &OSTRICH).exits(0);
    snapshot("docs_todo", &project.read("doc.md"));
    project
        .run(&["check", "doc.md", "--lang", "ostrich"])
        .exits(0);
    docs(&project, &["--lang", "ostrich", "--check"]).exits(0);
}

#[test]
fn a_generated_entry_is_renewed_until_someone_edits_it() {
    let project = Project::new(&[("doc.md", "## `/`\n\nTODO\n")]);
    docs(&project, &["--lang", "foam"]).exits(0);
    let for_foam = project.read("doc.md");

    docs(&project, &OSTRICH).exits(0);
    // Foam has no floats, so an example with one is new.
    assert!(project.read("doc.md").contains("`E"));
    project
        .run(&["check", "doc.md", "--lang", "ostrich"])
        .exits(0);

    project.write("doc.md", for_foam + "\nMy own words.\n");
    docs(&project, &OSTRICH).exits(0);
    let edited = project.read("doc.md");
    assert!(edited.contains("My own words.") && !edited.contains("`E"));
}

#[test]
fn missing_builtins_are_added_in_order_only_on_request() {
    let entry = |name, result| {
        format!("\n## `{name}`\n\n| Code | Result |\n|---|---|\n| `10 2 {name}` | `{result}` |\n")
    };
    let document = format!(
        "This file lists 2 builtins.\n{}{}",
        entry("*", 20),
        entry("-", 8)
    );
    check(&["--lang", "foam"], &document, &document, 0);

    let project = Project::new(&[("foam/doc.md", &document)]);
    project.run(&["docs", "foam", "--add-missing"]).exits(0);
    project
        .run(&["docs", "foam", "--add-missing", "--check"])
        .exits(0);
    let coverage = project
        .run(&["coverage", "foam", "--format", "json"])
        .json();
    let rows = coverage["builtins"].as_array().unwrap();
    assert!(rows.iter().all(|row| row["documented"] == true));
    assert!(rows.iter().map(|row| row["name"].as_str()).is_sorted());
    let count = format!("This file lists {} builtins.", rows.len());
    assert!(project.read("foam/doc.md").starts_with(&count));
}

#[cfg(unix)]
#[test]
fn the_name_of_a_todo_entry_is_not_run_as_a_command() {
    let project = Project::new(&[("doc.md", "## `mkfile`\n\nTODO\n")]);
    docs(&project, &["--run", "sh -c 'touch ran' {code}"]).exits(0);
    assert!(!project.path("ran").exists());
}

#[test]
fn the_encoding_is_kept() {
    let utf16 = |body: &str| {
        let text = format!("\u{feff}Café\n\n{body}");
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))
    };
    let legacy = |body: &str| [b"Caf\xe9\n\n", body.as_bytes()].concat();
    for (before, after) in [(utf16(WRONG), utf16(RIGHT)), (legacy(WRONG), legacy(RIGHT))] {
        let project = Project::new(&[]);
        project.write("doc.md", before);
        docs(&project, &OSTRICH).exits(0);
        assert_eq!(std::fs::read(project.path("doc.md")).unwrap(), after);
    }
}

#[cfg(unix)]
mod on_unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;
    use crate::support::BINARY;

    #[test]
    fn a_link_stays_a_link_and_the_mode_is_kept() {
        let project = Project::new(&[("real/file.md", WRONG)]);
        let real = project.path("real/file.md");
        fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
        symlink("real/file.md", project.path("doc.md")).unwrap();
        docs(&project, &OSTRICH).exits(0);
        assert!(project.path("doc.md").is_symlink());
        assert_eq!(project.read("real/file.md"), RIGHT);
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[track_caller]
    fn check_refused(prepare: impl Fn(&Project), cause: &str) {
        let project = Project::new(&[("doc.md", WRONG)]);
        prepare(&project);
        let message = docs(&project, &OSTRICH).exits(2).stderr;
        assert!(message.contains(cause), "{message}");
        assert_eq!(project.read("doc.md"), WRONG);
    }

    #[test]
    fn read_only_and_hard_linked_files_are_refused() {
        let protect = |it: &Project| {
            fs::set_permissions(it.path("doc.md"), Permissions::from_mode(0o444)).unwrap();
        };
        check_refused(protect, "read-only");
        let link = |it: &Project| fs::hard_link(it.path("doc.md"), it.path("twin")).unwrap();
        check_refused(link, "hard links");
    }

    /// Past a limit on the size of files, the system kills the writer or fails the write.
    #[test]
    fn a_write_that_is_killed_or_fails_halfway_leaves_the_old_file_whole() {
        let document = format!("{WRONG}\n{}", "Some prose.\n".repeat(1000));
        for (trap, status) in [("", None), ("trap '' XFSZ;", Some(2))] {
            let project = Project::new(&[("doc.md", &document)]);
            let script =
                format!("{trap} ulimit -c 0; ulimit -f 4; exec \"$0\" docs doc.md --lang ostrich");
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &script, BINARY])
                .current_dir(project.root());
            assert_eq!(Ran::of(&mut shell, "").status, status);
            assert_eq!(project.read("doc.md"), document);
        }
    }
}

#[test]
fn a_generated_entry_says_what_its_builtin_does_and_no_more() {
    let project = Project::new(&[("doc.md", "## `-`\n\nTODO\n\n## `/`\n\nTODO\n")]);
    docs(&project, &["--lang", "postrun"]).exits(0);
    let written = project.read("doc.md");
    assert!(
        written.contains("→ `a - b`\n\nSubtracts `b` from `a`.\n"),
        "{written}"
    );
    // Its quotient is cut toward zero, which only negative operands tell from rounding down.
    assert!(written.contains("Divides `a` by `b`.\n"), "{written}");
    project
        .run(&["check", "doc.md", "--lang", "postrun", "--strict"])
        .exits(0);
}

const EARLIER_ENTRY: &str = "\
## `E`

<!-- stackspec entry: generated=a5c8554f -->

Usage: `a: string` → `integer`

| Code         | Result |
| ------------ | ------ |
| `` `12` E `` | `12`   |
| `` `0` E ``  | `0`    |
";

#[test]
fn a_signature_that_was_inferred_from_small_samples_holds_until_a_deeper_search() {
    // As an earlier release wrote it. A text such as "1." gives a float.
    let project = Project::new(&[("doc.md", EARLIER_ENTRY)]);
    let check = [
        "check",
        "doc.md",
        "--lang",
        "ostrich",
        "--only",
        "signature",
    ];
    project.run(&check).exits(0);
    project
        .run(&[&check[..], &["--inputs", "100"]].concat())
        .exits(1);
}
