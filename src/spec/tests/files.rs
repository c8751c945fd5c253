use std::fs;
use std::path::{Path, PathBuf};

use super::super::{ReadOptions, Source, Spec, find, reader};

#[track_caller]
fn check_refused(bytes: &[u8], cause: &str) {
    let message = Source::decode(bytes.to_vec()).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn what_cannot_be_decoded_is_refused_with_the_cause() {
    check_refused(b"\xff\xfe\0\0a\0\0\0", "UTF-32");
    check_refused(b"\xff\xfea\0b", "cut short");

    check_refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", "not text");
}

#[test]
fn code_pages_are_told_apart() {
    for (encoding, text) in [
        (encoding_rs::WINDOWS_1252, "ação, größer, l’été"),
        (encoding_rs::WINDOWS_1252, "it’s the stack’s top"),
        (encoding_rs::GBK, "复制栈顶的元素。"),
        (encoding_rs::GBK, "a b → b a"),
        (encoding_rs::SHIFT_JIS, "一番上を複製する。"),
        (encoding_rs::EUC_KR, "맨 위의 값을 복사한다"),
        (encoding_rs::EUC_KR, "a b → b a"),
        (encoding_rs::WINDOWS_1252, "`¬` `µ` `§` `£` `½`"),
        (encoding_rs::WINDOWS_1251, "Копирует верхний элемент стека."),
        (
            encoding_rs::WINDOWS_1253,
            "Αντιγράφει την κορυφή της στοίβας",
        ),
    ] {
        assert_eq!(
            Source::decode(encoding.encode(text).0.into_owned())
                .unwrap()
                .text,
            text
        );
    }
}

#[test]
fn a_stray_byte_is_read_with_a_warning_and_not_written_back() {
    let source = Source::decode(b"\xc3\xa9\n\n    >>> \xe8\n".to_vec()).unwrap();
    assert!(source.encode("").unwrap_err().contains("on line 3"));
    let spec = reader::read(Path::new(""), source, &ReadOptions::default()).unwrap();
    assert_eq!(
        (spec.examples[0].code.as_str(), spec.warnings[0].line),
        ("è", 3)
    );
}

#[test]
fn a_code_page_refuses_what_it_cannot_hold() {
    let source = Source::decode(b"caf\xe9".to_vec()).unwrap();
    assert!(source.encode("→").unwrap_err().contains("has no '→'"));
}

#[test]
fn limits_are_named() {
    let refusal = |text: &str, options| {
        Spec::parse(Path::new("a.md"), text, &options)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        refusal(
            "12345",
            ReadOptions {
                max_bytes: 4,
                ..ReadOptions::default()
            }
        ),
        "a.md: the file is over the limit on document size, 4 bytes"
    );
    assert_eq!(
        refusal(
            &format!("\n{}a", "> ".repeat(10_000)),
            ReadOptions::default()
        ),
        "a.md:2: lists and quotes nest deeper than the limit on nesting, 100"
    );
}

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

#[track_caller]
fn check_found(root: &Path, asked: &[&str], files: &[&str], unreadable: &[&str]) {
    let paths =
        |names: &[&str]| -> Vec<PathBuf> { names.iter().map(|name| root.join(name)).collect() };
    let (found, errors) = find(&paths(asked));
    let errors: Vec<PathBuf> = errors.into_iter().map(|error| error.path).collect();
    assert_eq!((found, errors), (paths(files), paths(unreadable)));
}

#[test]
fn a_walk_finds_markdown_once_and_in_order() {
    let root = folder(&[
        ("b é.MD", ""),
        ("a/c.mdx", ""),
        ("d.txt", ""),
        (".e/f.md", ""),
    ]);
    check_found(
        root.path(),
        &["", "a", "d.txt", "gone"],
        &["a/c.mdx", "b é.MD", "d.txt"],
        &["gone"],
    );
}

#[cfg(feature = "gitignore")]
#[test]
fn a_walk_honours_gitignore() {
    let root = folder(&[
        (".git/HEAD", ""),
        (".gitignore", "out/\r\n*.old.md\r\n/docs/top.md\r\n"),
        ("docs/.gitignore", "!kept.old.md"),
        ("docs/a.old.md", ""),
        ("docs/kept.old.md", ""),
        ("docs/out/b.md", ""),
        ("docs/sub/top.md", ""),
        ("docs/top.md", ""),
    ]);
    check_found(
        root.path(),
        &["docs"],
        &["docs/kept.old.md", "docs/sub/top.md"],
        &[],
    );
    check_found(root.path(), &["docs/out"], &["docs/out/b.md"], &[]);
}

#[cfg(unix)]
#[test]
fn a_walk_survives_loops_and_reports_dangling_documents() {
    let root = folder(&[("a/b.md", "")]);
    std::os::unix::fs::symlink("..", root.path().join("a/up")).unwrap();
    std::os::unix::fs::symlink("gone", root.path().join("c.md")).unwrap();
    check_found(root.path(), &[""], &["a/b.md"], &["c.md"]);
}
