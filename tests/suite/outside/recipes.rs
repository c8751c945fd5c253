//! Each section of `docs/recipes.md` is a project that has to pass.

use crate::support::Project;

const PAGE: &str = include_str!("../../../docs/recipes.md");

/// The text of each fence in `section`, with the file name that follows its language.
fn files(section: &str) -> Vec<(String, String)> {
    let (mut lines, mut files) = (section.lines(), Vec::new());
    while let Some(opening) = lines.find(|line| line.starts_with("```")) {
        let info = opening.trim_start_matches('`');
        let fence = &opening[..opening.len() - info.len()];
        let body = lines.by_ref().take_while(|line| *line != fence);
        let text = body.flat_map(|line| [line, "\n"]).collect();
        let name = match info {
            "toml" => "stackspec.toml",
            "markdown" => "README.md",
            _ => info.split('"').nth(1).unwrap(),
        };
        files.push((name.to_owned(), text));
    }
    files
}

/// Checks that all of the recipe passes, and that it has checks of these kinds.
#[track_caller]
fn check(title: &str, kinds: &[&str]) {
    let section = PAGE
        .split("\n## ")
        .find(|it| it.lines().next() == Some(title));
    let project = Project::new(&[]);
    for (name, text) in files(section.unwrap()) {
        project.write(&name, text);
    }
    let json = project.run(&["check", "--format", "json"]).exits(0).json();
    let results = json["results"].as_array().unwrap();
    assert!(results.iter().all(|it| it["status"] == "pass"), "{json:#}");
    for kind in kinds {
        assert!(
            results.iter().any(|it| it["kind"] == *kind),
            "no {kind} in {json:#}"
        );
    }
}

macro_rules! recipes {
    ($($(#[$needs:meta])? $name:ident: $title:literal $kinds:expr,)*) => {
        $(#[test] $(#[$needs])? fn $name() { check($title, &$kinds); })*

        #[test]
        fn every_recipe_is_tested() {
            let titles = PAGE.split("\n## ").skip(1).filter_map(|it| it.lines().next());
            assert_eq!(titles.collect::<Vec<_>>(), [$($title),*]);
        }
    };
}

recipes! {
    #[ignore = "needs python3"] python: "Python" ["example"],
    #[ignore = "needs node"] node: "Node" ["example"],
    command_line: "A command-line tool" ["example"],
    #[ignore = "needs gforth"] gforth: "Forth" ["example", "signature"],
    #[ignore = "needs dc"] dc: "dc" ["example", "signature"],
    #[ignore = "needs sqlite3"] sqlite: "SQLite" ["example"],
    #[ignore = "needs tclsh"] tcl: "Tcl" ["example"],
    program_for_each_example: "A program for each example" ["example"],
    marker: "A REPL that can print a marker" ["example", "signature"],
    prompt: "A REPL with a prompt" ["example"],
    #[ignore = "needs python3"] server: "A server" ["example", "signature"],
    notation: "A notation of your own" ["example"],
}
