use super::*;

fn generated(document: &str) -> String {
    let path = Path::new("specs/foam/Big \"Numbers\".md");
    let spec = Spec::parse(path, document, &Default::default()).unwrap();
    let mut tests = Tests::default();
    tests.add(path.strip_prefix("specs").unwrap(), &spec);
    tests
        .files()
        .iter()
        .rev()
        .map(|(name, source)| format!("// {name}\n{source}"))
        .collect()
}

const DOCUMENT: &str = r##"# Getting started

    >>> 1
    1

## `/%`

Usage: `a: number, b: number` → `a / b, a % b`

    >>> 7 2 /%
    3 1
    >>> "# */

## `/%`

<!-- stackspec: skip="not \"# yet\n" -->

    >>> 1

## Table

| Op | Types | Description | Example | Result |
|---|---|---|---|---|
| `fn` | int int | Does it. | `1 2 fn` | `3` |
"##;

#[test]
fn tests_are_named_for_file_entry_and_position() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots");
    insta::with_settings!({snapshot_path => folder, prepend_module_to_snapshot => false}, {
        insta::assert_snapshot!("generated_tests", generated(DOCUMENT));
    });
}

#[test]
fn a_new_entry_renames_no_other_test() {
    let names = |source: String| -> Vec<String> {
        let before_call = |line: &str| line.split("super::").next().map(str::to_owned);
        source.lines().filter_map(before_call).collect()
    };
    let longer = DOCUMENT.replacen("## `/%`", "## `+`\n\n    >>> 2\n    2\n\n## `/%`", 1);
    let mut with_new = names(generated(&longer));
    let at = with_new
        .iter()
        .position(|line| line.contains("mod plus"))
        .unwrap();
    with_new.drain(at..at + 3);
    assert_eq!(with_new, names(generated(DOCUMENT)));
}

#[test]
fn an_inferred_entry_renames_no_test_and_an_unreadable_claim_is_ignored() {
    let entry = |name| format!("## Big {name} (`{name}`)\n( a -- ) ( R: -- a )\n\n    >>> 1\n\n");
    let source = generated(&(entry("f") + &entry("g")));
    let module = source
        .split("mod big_f_left_paren_f_right_paren {")
        .nth(1)
        .unwrap();
    assert!(
        module.trim_start().starts_with("#[test] fn example_1()"),
        "{source}"
    );
    assert!(source.contains(
        r#"#[ignore = "it cannot be read: it involves a second stack"] fn signature_1()"#
    ));
}
