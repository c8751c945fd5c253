//! The public API, with a user's own interpreter.

use stackspec::{
    Answer, Failure, FailureKind, Interpreter, Kind, Session, Settings, Status, Suite, Value,
};

use crate::support::Project;

/// A language whose every word is pushed, except that `boom` panics.
struct Words;

impl Interpreter for Words {
    fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(Box::new(Stack(Vec::new())))
    }
}

struct Stack(Vec<String>);

impl Session for Stack {
    fn run(&mut self, code: &str, _stdin: &str) -> Answer {
        assert_ne!(code, "boom");
        self.0.extend(code.split(' ').map(str::to_owned));
        Answer::left(&self.0)
    }
}

fn suite(document: &str) -> (Project, Suite) {
    let project = Project::new(&[("doc.md", document)]);
    let suite = Suite::new(project.path("doc.md")).interpreter(Words);
    (project, suite)
}

fn verdicts(document: &str) -> Vec<(Kind, Status)> {
    let (_project, suite) = suite(document);
    let report = suite.check().unwrap();
    report.findings().map(|it| (it.kind, it.status)).collect()
}

#[test]
fn a_report_tells_where_and_why() {
    let (_project, suite) = suite("## `a`\n\nPushes.\n\n    >>> a\n    a\n    >>> b\n    b\n");
    let report = suite.check().unwrap();
    assert!(!report.holds());
    let failure = report
        .findings()
        .find(|it| it.status == Status::Fail)
        .unwrap();
    assert_eq!(
        (failure.line, failure.entry, failure.actual),
        (7, Some("a"), Some("a b"))
    );
    assert!(report.to_string().contains("doc.md:7"));
}

#[test]
fn a_panic_in_the_interpreter_fails_one_example() {
    let found = verdicts("    >>> boom\n\nThen:\n\n    >>> a\n    a\n");
    assert_eq!(
        found,
        [(Kind::Example, Status::Fail), (Kind::Example, Status::Pass)]
    );
}

#[test]
fn claims_are_skipped_without_a_way_to_write_operands() {
    let found = verdicts("## `swap`\n\nUsage: `a, b` → `b, a`\n");
    assert_eq!(found, [(Kind::Signature, Status::Skip)]);
}

#[test]
fn an_interpreter_that_does_not_start_is_an_error() {
    struct Broken;
    impl Interpreter for Broken {
        fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
            Err(Failure::new(FailureKind::Unavailable, "no licence server"))
        }
    }
    let (_project, suite) = suite("    >>> a\n    a\n");
    let error = suite.interpreter(Broken).check().unwrap_err();
    assert_eq!(error.to_string(), "no licence server");
}

#[test]
fn regenerating_mends_the_document() {
    let (project, suite) = suite("    >>> a b\n    old\n");
    let regenerated = suite.regenerate().unwrap();
    assert_eq!(regenerated.changed, [project.path("doc.md")]);
    assert_eq!(project.read("doc.md"), "    >>> a b\n    a b\n");
    assert!(suite.regenerate().unwrap().changed.is_empty());
}

#[test]
fn coverage_is_unknown_without_a_list_of_builtins() {
    let (_project, suite) = suite("## `a`\n\n    >>> a\n    a\n");
    assert_eq!(suite.coverage().unwrap().percent(), None);
}

/// A user's interpreter that does all that a built-in one does, by handing everything on to it.
struct Wrapped(Box<dyn Interpreter + Send>);

impl Interpreter for Wrapped {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        self.0.start(settings)
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        self.0.write_value(value)
    }

    fn conventions(&self) -> stackspec::Conventions {
        self.0.conventions()
    }
}

#[test]
fn a_users_interpreter_gets_the_report_that_a_built_in_one_does() {
    let document = "## `/`\n\nUsage: `a: int, b: int` → `b / a`\n";
    let project = Project::new(&[("doc.md", document)]);
    let suite = Suite::new(project.path("doc.md"));
    let wrapped = Wrapped(stackspec::language("foam").unwrap());
    let theirs = suite
        .clone()
        .interpreter(wrapped)
        .check()
        .unwrap()
        .to_string();
    assert!(
        theirs.contains("to see it: stackspec run --lang foam"),
        "{theirs}"
    );
    assert_eq!(theirs, suite.language("foam").check().unwrap().to_string());
}

#[test]
fn a_limit_on_skips_fails_a_check_and_a_generated_test() {
    let (project, suite) = suite("## `f`\n\n( a -- b )\n\n    >>> a\n    a\n");
    let has_too_many = |limit| {
        let report = suite.clone().max_skipped(limit).check().unwrap();
        report
            .findings()
            .any(|it| it.kind == Kind::Lint && it.status == Status::Fail)
    };
    assert_eq!([0, 1].map(has_too_many), [true, false]);

    let file = project.path("doc.md").display().to_string();
    let lints = |configure| {
        let harness = stackspec::__Harness::new(configure, "", None);
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            harness.run(&file, "lints", 0)
        }))
        .is_ok()
    };
    assert!(!lints(|suite| suite.max_skipped(1)) && lints(|suite| suite.max_skipped(2)));
}
