//! JUnit XML: a suite for each document, a case for each outcome.

use std::io::{self, Write};

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::text::{Palette, inert, one_line};
use super::{Results, human, title};
use crate::check::{Outcome, Status};
use crate::spec::Spec;

pub fn write(out: &mut dyn Write, results: Results) -> io::Result<()> {
    let mut report = Report::new("stackspec");
    for (spec, outcomes) in results.by_file().filter(|(_, it)| !it.is_empty()) {
        let path = one_line(&spec.path.to_string_lossy(), usize::MAX);
        let mut suite = TestSuite::new(&path);
        suite.add_test_cases(outcomes.iter().map(|outcome| case(spec, &path, outcome)));
        report.add_test_suite(suite);
    }
    // Serialise to a string first, so that a closed pipe is still reported as that I/O error.
    out.write_all(report.to_string().map_err(io::Error::other)?.as_bytes())
}

fn case(spec: &Spec, path: &str, outcome: &Outcome) -> TestCase {
    let reason = inert(outcome.reason.as_deref().unwrap_or_default());
    let details = || human::finding(spec, outcome, Palette::default());
    let mut status = match outcome.status {
        Status::Pass | Status::Warn => TestCaseStatus::success(),
        Status::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Skip | Status::Known => TestCaseStatus::skipped(),
    };
    match outcome.status {
        Status::Fail => status.set_message(&*reason).set_description(details()),
        Status::Known => status.set_message(format!("known failure: {reason}")),
        _ => status.set_message(&*reason),
    };
    let mut case = TestCase::new(
        format!("line {}: {}", outcome.line, title(spec, outcome)),
        status,
    );
    case.set_classname(path);
    case.extra.insert("file".into(), path.into());
    case.extra
        .insert("line".into(), outcome.line.to_string().into());
    if outcome.status == Status::Warn {
        case.set_system_out(details());
    }
    case
}
