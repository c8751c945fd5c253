use super::super::{Marks, MatchMode, Matching};
use super::{parse, warnings};

/// Which examples of the document are to be skipped.
#[track_caller]
fn check_skipped(document: &str, expected: &[bool]) {
    let spec = parse(&document.replace("CODE", "```\n>>> 1\n```"));
    let skipped: Vec<bool> = spec
        .examples
        .iter()
        .map(|example| example.marks.skip.is_some())
        .collect();
    assert_eq!(skipped, expected, "in\n{document}");
}

#[test]
fn every_key_is_read() {
    let spec = parse(
        "<!-- stackspec: lang=Foam stdin=\"a\\n\\\"b\" skip known='why not' raises stated safe allow=x,y\n\
         match=regex tolerance=1e-6 -->\n```\n>>> 1\n```\n",
    );
    let expected = Marks {
        safe: true,
        language: Some("foam".into()),
        stdin: Some("a\n\"b".into()),
        skip: Some(String::new()),
        known: Some("why not".into()),
        raises: true,
        stated: true,
        generated: None,
        allowed: vec!["x".into(), "y".into()],
        matching: Matching {
            mode: Some(MatchMode::Regex),
            tolerance: Some(1e-6),
        },
    };
    assert_eq!(*spec.examples[0].marks, expected);
}

#[test]
fn a_mark_governs_the_next_block_or_its_own_row() {
    check_skipped(
        "<!-- stackspec: skip -->\nExample:\n\nCODE\nCODE",
        &[true, false],
    );
    check_skipped(
        "<!-- stackspec: skip -->\n\nCode|Result\n-|-\n1|1\n2|2\n\nCODE",
        &[true, true, false],
    );
    check_skipped(
        "Op|Example|Result\n-|-|-\n`a`|1|1 <!-- stackspec: skip=\"a|b\" -->\n| |2|2\n",
        &[true, false],
    );
    check_skipped("```pycon ignore\n>>> 1\n```\nCODE", &[true, false]);
}

#[test]
fn a_mark_governs_an_entry_or_section() {
    check_skipped(
        "## `a` <!-- stackspec: skip -->\nCODE\n### More\nCODE\n## `b`\nCODE",
        &[true, true, false],
    );
    check_skipped(
        "## `a`\nCODE\n### More\n<!-- stackspec entry: skip -->\n## `b`\nCODE",
        &[true, false],
    );
    check_skipped(
        "## A\nCODE\n<!-- stackspec: skip -->\n## B\nCODE",
        &[false, true],
    );
    check_skipped(
        "Op|Example|Result\n-|-|-\n`a` <!-- stackspec entry: skip -->|1|1\n| |2|2\n`b`|3|3\n",
        &[true, true, false],
    );
}

#[test]
fn a_mark_governs_the_file() {
    check_skipped(
        "CODE\n## A\nCODE\n<!-- stackspec file: skip -->",
        &[true, true],
    );
    check_skipped("---\nstackspec:\n  skip: true\n---\nCODE", &[true]);
    for (document, language) in [
        ("<!-- stackspec: lang=foam -->\n# Title\n", Some("foam")),
        ("---\nstackspec: lang=foam\n---\n", Some("foam")),
        ("+++\nlang = \"foam\"\n+++\n", Some("foam")),
        ("---\nlang: en-GB\n---\n", None),
    ] {
        assert_eq!(parse(document).language.as_deref(), language, "{document}");
    }
}

#[test]
fn a_faulty_mark_is_a_warning() {
    let spec = parse(
        "<!-- stackspec: skpi stdin -->\n<!-- stackspec fiel: skip -->\n<!-- stackspec checks this -->",
    );
    assert_eq!(
        warnings(&spec),
        [
            "1: there is no mark `skpi`; did you mean `skip`?",
            "1: the mark `stdin` needs a value: `stdin=…`",
            "2: a mark has no scope `fiel`; did you mean `file`?",
        ]
    );
}
