//! Regenerating and then reading gives the interpreter's results, in every notation.

use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Options, Revision, regenerate};
use crate::check::{self, Job, Kind, Selection, Status, Target};
use crate::interpreter::{Answer, Failure, Interpreter, Session, Settings};
use crate::spec::{CustomNotation, ReadOptions, Spec};

/// Each holds the examples `one(1)`, whose result is wrong, and `two(2)`, whose result is right.
const NOTATIONS: [&str; 15] = [
    "    >>> one(1)\n    41\n    >>> two(2)\n    2\n",
    "```\n>>> one(1)\n>>> two(2)\n2\n```\n",
    "> ```\n> >>> one(1)\n> 41\n> >>> two(2)\n> 2\n> ```\n",
    "- item\n\n  ~~~\n  >>> one(1)\n  41\n  42\n  >>> two(2)\n  2\n  ~~~\n",
    "| Code    | Result |\n| ------- | ------ |\n| `one(1)` | `41`   |\n| `two(2)` | `2`    |\n",
    "Result|Code\n-|-\n`41`|`one(1)`\n`2`|`two(2)`\n",
    "Code|Result\n-|-\n`one(1)`|<pre>41<br/>42</pre>\n`two(2)`|`2`\n",
    "| Code | Result |\n|---|---|\n| `one(1)` | `output: 41` |\n| `two(2)` | `2` |\n",
    "```\none(1)\n-> 41\n```\n\n```\ntwo(2)\n-> 2\n```\n",
    "```\none(1) # => 41\ntwo(2) # => 2\n```\n",
    "    one(1)\n    ===> 41\n\n    two(2)\n    ===> 2\n",
    "    | one(1)\n    = 41\n\n    | two(2)\n    = 2\n",
    "So `one(1)` → `41`, and `two(2)` → `2` too.\n",
    "```\none(1)\n```\n\n```output\n41\n```\n\n```\ntwo(2)\n```\n\n```output\n2\n```\n",
    "```\nask: one(1)\nsaid: 41\nask: two(2)\nsaid: 2\n```\n",
];
const ABOVE: &str = "# Café  \n\nSome *prose*,\twith `code`.\n\n";
const BELOW: &str = "\nMore prose, and no final line break.";

/// Gives this text for `one(1)`, as a stack or printed.
#[derive(Clone)]
struct Oracle {
    text: String,
    prints: bool,
}

impl Interpreter for Oracle {
    fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(Box::new(self.clone()))
    }
}

impl Session for Oracle {
    fn run(&mut self, code: &str, _: &str) -> Answer {
        let text = if code == "one(1)" { &self.text } else { "2" };
        match self.prints {
            true => Answer::printed(format!("{text}\n")),
            false => Answer::left([text]),
        }
    }
}

fn job(text: &str, oracle: &Oracle) -> Job {
    let reading = ReadOptions {
        notations: vec![CustomNotation {
            prompt: Some("ask:".into()),
            result: Some("said:".into()),
            ..CustomNotation::default()
        }],
        ..ReadOptions::default()
    };
    let target = Target::new(Box::new(oracle.clone()), "oracle");
    Job {
        spec: Spec::parse(Path::new("doc.md"), text, &reading).unwrap(),
        options: check::Options::default(),
        target: Some(Arc::new(target)),
        named: Vec::new(),
        others: Default::default(),
    }
}

fn regenerated(jobs: &[Job]) -> Revision<'_> {
    regenerate(jobs, Options::default(), |_, _| true)
        .unwrap()
        .remove(0)
}

/// Regenerates one notation, and says whether it took the result. If not, nothing has changed.
#[track_caller]
fn check(notation: &str, line_end: &str, oracle: &Oracle) -> bool {
    let [above, body, below] = [ABOVE, notation, BELOW].map(|it| it.replace('\n', line_end));
    let jobs = [job(&[&*above, &body, &below].concat(), oracle)];
    let revision = regenerated(&jobs);
    if !revision.leftovers(revision.after()).is_empty() {
        assert!(!revision.is_changed(), "{notation}");
        return false;
    }

    let text = &revision.after().source.text;
    assert!(text.starts_with(&above) && text.ends_with(&below), "{text}");
    assert!(
        !text.replace(line_end, "").contains(['\r', '\n']),
        "{text:?}"
    );
    // Only a fence that has to grow may change, besides the lines of the wrong example.
    let is_fixed = |line: &&str| {
        !["one(1)", "41", "42", "```", "~~~"]
            .iter()
            .any(|it| line.contains(it))
    };
    let mut lines = text.split(line_end);
    let mut kept = body.split(line_end).filter(is_fixed);
    assert!(kept.all(|line| lines.any(|it| it == line)), "{text}");

    let again = [job(text, oracle)];
    let outcomes = check::run(&again, &Selection::only(&[Kind::Example]), &|_, _| {}).unwrap();
    let read: Vec<_> = outcomes[0]
        .iter()
        .map(|it| (&*it.code, it.status))
        .collect();
    assert_eq!(
        read,
        [("one(1)", Status::Pass), ("two(2)", Status::Pass)],
        "{text}"
    );
    assert!(!regenerated(&again).is_changed(), "{text}");
    true
}

/// Text made of what each notation has to escape or refuse.
fn awkward_text() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "7", "é", " ", "\n", "\n\n", "`", "```", "~~~", "|", "\\", "<br/>", "&amp;", ">>> ",
        "-> ", "# ", "*", "-->", "\"", "output: ", "\t",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..5).prop_map(|it| it.concat())
}

proptest! {
    #![proptest_config(Config {
        cases: 48,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn every_notation_takes_a_plain_result(
        number in 100..1_000_000,
        prints: bool,
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
    ) {
        let oracle = Oracle { text: format!("[{number} 5]"), prints };
        for notation in NOTATIONS {
            prop_assert!(check(notation, line_end, &oracle), "{notation}");
        }
    }

    #[test]
    fn an_awkward_result_is_written_whole_or_not_at_all(
        text in awkward_text(),
        prints: bool,
        line_end in prop::sample::select(vec!["\n", "\r\n"]),
    ) {
        let oracle = Oracle { text, prints };
        for notation in NOTATIONS {
            check(notation, line_end, &oracle);
        }
    }
}

#[test]
fn a_file_that_changed_meanwhile_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("doc.md");
    let oracle = Oracle {
        text: "1".into(),
        prints: false,
    };
    let mut jobs = [job(NOTATIONS[0], &oracle)];
    jobs[0].spec.path.clone_from(&path);
    let revision = regenerated(&jobs);

    std::fs::write(&path, "edited").unwrap();
    let error = revision.save().unwrap_err().to_string();
    assert!(error.contains("changed meanwhile"), "{error}");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "edited");

    std::fs::write(&path, NOTATIONS[0]).unwrap();
    revision.save().unwrap();
    assert_eq!(
        std::fs::read_to_string(&path).unwrap(),
        NOTATIONS[0].replace("41", "1")
    );
}
