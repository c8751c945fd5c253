//! Each report format: its shape, and that a user's text stays text in it.

use std::process::Command;

use crate::support::{Project, Ran, snapshot};

const DOCUMENT: &str = "\
## `+`

Adds.

    >>> 1 2+
    3
    >>> 4+
    8

<!-- stackspec: skip=\"later\" -->

    >>> 1 1+

<!-- stackspec: known -->

    >>> 1 1+
    3

## `P`

Prints.

    >>> `one`P l P `two`P l P `three`P
    one
    2
    three
    >>> 1 0/ P
";

const HOSTILE: &str = "</script> ]]> \x1b[2J \x01 ::error::x # SKIP \"# ' %0A";

fn report(document: &str, flags: &[&str]) -> String {
    let project = Project::new(&[("ostrich/doc.md", document)]);
    let ran = project.run(&[&["check", "ostrich", "--only", "example"], flags].concat());
    ran.exits(1).stdout
}

/// A report on one failing example whose name, code, result and output all hold [`HOSTILE`].
fn hostile(format: &str) -> String {
    let document =
        format!("## `{HOSTILE}`\n\n    >>> l P `{HOSTILE}`P l P\n    {HOSTILE}!\n    b\n");
    let report = report(&document, &["--format", format]);
    assert!(!report.contains(['\x1b', '\x01']), "{report:?}");
    report
}

#[test]
fn each_format_keeps_its_shape() {
    for format in ["human", "json", "junit", "tap", "github"] {
        snapshot(
            &format!("report_{format}"),
            &report(DOCUMENT, &["--format", format]),
        );
    }
    snapshot("report_quiet", &report(DOCUMENT, &["--quiet"]));
}

#[test]
fn verbose_names_what_passed() {
    assert!(report(DOCUMENT, &["-v"]).contains("pass  ostrich/doc.md:5: example of `+`: 1 2+"));
}

#[test]
fn colour_is_for_those_who_ask() {
    let project = Project::new(&[("ostrich/doc.md", DOCUMENT)]);
    let coloured = |variables: &[(&str, &str)]| {
        let mut command = project.command(&["check"]);
        Ran::of(command.envs(variables.iter().copied()), "")
            .stdout
            .contains('\x1b')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn long_code_and_values_are_abbreviated() {
    let document = format!("    >>> 20000,{}\n    1\n", " ".repeat(9000) + "1");
    assert!(report(&document, &[]).len() < 2000);
}

#[test]
fn text_stays_text_in_the_terminal_and_json() {
    assert!(hostile("human").contains("\\u{1b}[2J"));
    let json: serde_json::Value = serde_json::from_str(&hostile("json")).unwrap();
    assert_eq!(json["results"][0]["entry"], HOSTILE);
}

#[test]
fn an_xml_parser_reads_junit_back() {
    let xml = report(DOCUMENT, &["--format", "junit"]);
    let tree = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| {
        tree.descendants()
            .filter(|node| node.has_tag_name(tag))
            .count()
    };
    assert_eq!(["testcase", "failure", "skipped"].map(count), [6, 3, 2]);

    let xml = hostile("junit");
    let tree = roxmltree::Document::parse(&xml).unwrap();
    let failure = tree.descendants().find(|node| node.has_tag_name("failure"));
    assert!(failure.unwrap().text().unwrap().contains("</script> ]]>"));
}

#[test]
fn an_annotation_is_one_line_whatever_it_holds() {
    let report = hostile("github");
    let commands: Vec<_> = report
        .lines()
        .filter(|it| it.trim_start().starts_with("::"))
        .collect();
    let [command] = commands[..] else {
        panic!("{report}")
    };
    let (properties, message) = command[2..].split_once("::").unwrap();
    assert!(properties.starts_with("error file=ostrich/doc.md,line=3,title="));
    assert_eq!(properties.matches(',').count(), 2);
    assert!(message.contains("%250A"));
}

#[test]
#[ignore = "needs perl"]
fn perls_parser_reads_tap_back() {
    const COUNT: &str = "local $/; my $tap = TAP::Parser->new({ tap => <STDIN> }); $/ = qq(\\n); \
        $tap->run; print join ' ', map { scalar $tap->$_ } \
        qw(tests_run failed skipped todo parse_errors)";
    let counts = |tap: &str| {
        let mut perl = Command::new("perl");
        Ran::of(perl.args(["-MTAP::Parser", "-e", COUNT]), tap)
            .exits(0)
            .stdout
    };
    assert_eq!(counts(&report(DOCUMENT, &["--format", "tap"])), "6 3 1 1 0");
    assert_eq!(counts(&hostile("tap")), "1 1 0 0 0");
}
