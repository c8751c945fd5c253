//! The rendered reference and the coverage map, as files and in a browser.

use std::process::Command;

use crate::support::{Project, Ran, snapshot};

const REFERENCE: &str = "\
# Sums

A guide with <script>document.title = 'run'</script> and [a link](javascript:alert(1)).
See [the empty array](#a-1).

    >>> 1 2
    1 2

## `A`

The absolute value, whatever the sign.

Usage: `a: number` → `number`

    >>> 5~A
    5

## `a`

An empty array.

## `~`

Changes the sign.

    >>> 5~
    5

## `H`

The first item of a string or array.

    >>> [4 5]H
    4

## `</script>`

Not a builtin.

    >>> `</script><b id=\"injected\">`
    `</script><b id=\"injected\">`
";

/// An interpreter that lists no builtins, so that none are probed.
const ECHO: [&str; 2] = ["--run", "cat"];

fn rendered(format: &str) -> Project {
    let project = Project::new(&[("ostrich/doc.md", REFERENCE)]);
    project
        .run(&["docs", "--render", format, "--out", "site"])
        .exits(0);
    project
}

fn coverage_map() -> Project {
    let project = Project::new(&[("ostrich/doc.md", REFERENCE)]);
    let args = ["coverage", "--format", "html", "--out", "site/index.html"];
    project.run(&args).exits(0);
    project
}

#[test]
fn the_markdown_page_marks_what_held_and_can_itself_be_checked() {
    let project = rendered("markdown");
    let page = project.read("site/index.md");
    let (documented, probed) = page.split_once("<a id=\"undocumented\">").unwrap();
    let lines = documented
        .lines()
        .filter(|it| !it.contains("(#undocumented)"));
    snapshot(
        "render_markdown",
        &lines.skip(8).collect::<Vec<_>>().join("\n"),
    );
    assert!(probed.contains("### `B`"));
    project
        .run(&["check", "site", "--only", "example"])
        .exits(0);

    project
        .run(&["docs", "--render", "markdown", "--out", "site"])
        .exits(0);
    assert_eq!(project.read("site/index.md"), page);
}

#[test]
fn a_documents_text_stays_text() {
    let project = Project::new(&[("doc.md", REFERENCE)]);
    for (command, file) in [
        (
            ["docs", "--render", "html", "--out", "site"],
            "site/index.html",
        ),
        (
            ["coverage", "--format", "html", "--out", "map.html"],
            "map.html",
        ),
    ] {
        project.run(&[&command[..], &ECHO].concat()).exits(0);
        let page = project.read(file);
        assert_eq!(page.matches("</script>").count(), 1);
        assert!(page.contains("&#60;/script&#62;"));
        assert!(!page.contains("javascript:") && !page.contains("<b id"));
    }
}

#[test]
fn each_language_gets_a_page_of_its_own() {
    let files = [
        ("foam/a.md", "## `+`\n\nAdds.\n"),
        ("postrun/a.md", "## `+`\n\nAdds.\n"),
    ];
    let project = Project::new(&files);
    project
        .run(&["docs", "--render", "html", "--out", "site"])
        .exits(0);
    for file in ["foam.html", "postrun.html"] {
        assert!(
            project
                .read("site/index.html")
                .contains(&format!("href=\"{file}\""))
        );
        assert!(
            project
                .read(&format!("site/{file}"))
                .contains("id=\"op.-2b\"")
        );
    }
}

#[test]
fn rendering_does_not_overwrite_a_persons_file() {
    let project = Project::new(&[("ostrich/index.md", REFERENCE)]);
    let command = ["docs", "--render", "markdown", "--out", "ostrich"];
    let ran = project.run(&[&command[..], &ECHO].concat()).exits(2);
    assert!(ran.stderr.contains("did not write"), "{}", ran.stderr);
    assert_eq!(project.read("ostrich/index.md"), REFERENCE);
}

/// What a step can do to the page, and ask of it.
const DRIVER: &str = r#"
const all = (selector) => [...document.querySelectorAll(selector)];
const seen = (selector) => all(selector).filter((it) => it.checkVisibility());
const texts = (selector) => seen(selector).map((it) => it.textContent.trim());
const type = (text) => {
  const box = all("input")[0];
  box.focus();
  box.value = text;
  box.dispatchEvent(new Event("input"));
};
const press = (key) =>
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const toggle = (value) => all("button").find((it) => it.value === value).click();
const fitsItsWindow = () => document.documentElement.scrollWidth <= innerWidth;
"#;

/// Opens the project's page from a file, in a narrow window, and evaluates each step's script.
#[track_caller]
fn check_in_browser(project: &Project, steps: &[(&str, &str)]) {
    let scripts = steps
        .iter()
        .map(|(script, _)| format!("String(({script}))"));
    let scripts = scripts.collect::<Vec<_>>().join(", ").replace("</", "<\\/");
    let report =
        "document.body.replaceChildren(`BEGIN${encodeURIComponent(lines.join('\\n'))}END`)";
    let driver = format!("<script>{{ {DRIVER} const lines = [{scripts}]; {report} }}</script>");
    project.write("driven.html", project.read("site/index.html") + &driver);

    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    chromium.args(["--window-size=500,800", "--dump-dom"]);
    chromium.arg(format!(
        "--user-data-dir={}",
        project.path("profile").display()
    ));
    // Chromium's sandbox refuses to start as root, which is who made the folder in a container.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&project.root().metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("file://{}", project.path("driven.html").display()));
    let page = Ran::of(&mut chromium, "").exits(0).stdout;

    let (_, answers) = page
        .split_once("<body>BEGIN")
        .expect("the steps did not run");
    let answers = percent_decoded(answers.rsplit_once("END").unwrap().0);
    let scripts = steps.iter().map(|(script, _)| *script);
    assert_eq!(scripts.zip(answers.split('\n')).collect::<Vec<_>>(), steps);
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

#[test]
#[ignore = "needs chromium"]
fn the_reference_is_searched_filtered_and_walked_by_keyboard() {
    let steps = [
        ("document.title", "ostrich reference"),
        ("all('#injected').length", "0"),
        ("fitsItsWindow()", "true"),
        ("type('a'), texts('.name')", "a,A"),
        ("type('A'), texts('.name')", "A,a"),
        ("type('whatever SIGN'), texts('.name')", "A"),
        ("type('</script>'), texts('.name')", "</script>"),
        ("type('guide'), texts('.title')", "Sums"),
        (
            "type('the'), toggle('string'), texts('.name').slice(0, 2)",
            "~,H",
        ),
        (
            "press('Enter'), press('ArrowDown'), document.activeElement.hash",
            "#op._h",
        ),
        ("press('/'), document.activeElement.id", "search"),
        ("press('Escape'), texts('.name').slice(0, 3)", "A,a,~"),
        (
            "all('article').slice(0, 2).map((it) => it.id)",
            "op._a,op.a",
        ),
        (
            "all('article .example .mark').slice(0, 2).map((it) => it.title)",
            "held,did not hold: the result differs",
        ),
        (
            "type('zzz'), all('nav a')[0].click(), texts('.name')[0]",
            "A",
        ),
    ];
    check_in_browser(&rendered("html"), &steps);
}

#[test]
#[ignore = "needs chromium"]
fn the_map_is_filtered_and_leads_to_each_builtins_examples() {
    let steps = [
        ("all('#injected').length", "0"),
        ("fitsItsWindow()", "true"),
        ("toggle('unimplemented'), texts('.cell code')", "</script>"),
        ("seen('.cell')[0].click(), texts('aside h2')", "</script>"),
        ("press('Escape'), seen('aside').length", "0"),
        (
            "toggle('unimplemented'), toggle('complete'), texts('.cell code')",
            "A,H",
        ),
        (
            "seen('.cell')[0].focus(), press('ArrowRight'), document.activeElement.click(), texts('aside li code')",
            "[4 5]H,The first item of a string or array",
        ),
        ("type('number'), texts('.cell code')", "A"),
    ];
    check_in_browser(&coverage_map(), &steps);
}

#[test]
fn the_words_between_entries_of_a_line_each_reach_the_page() {
    let document = "- First of all\n- `++` ( a -- b ) adds one\n- Between them\n- `--` ( a -- b ) takes one\n\n\
        ```\nthe sums\n+ ( a b -- c ) adds\n- ( a b -- c ) takes\nthe end\n```\n";
    let project = Project::new(&[("doc.md", document)]);
    let args = [
        "docs", "doc.md", "--lang", "foam", "--render", "markdown", "--out", "site",
    ];
    project.run(&args).exits(0);
    let page = project.read("site/index.md");
    for words in [
        "First of all",
        "adds one",
        "Between them",
        "the sums",
        "the end",
    ] {
        assert!(page.contains(words), "no {words:?} in {page}");
    }
}
