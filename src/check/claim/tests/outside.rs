//! Interpreters that say little about themselves.

use std::sync::Arc;

use super::super::run;
use super::{check_document, entry, job};
use crate::check::Status::{self, Fail, Pass, Skip};
use crate::check::Target;
use crate::interpreter::{Answer, Failure, Interpreter, Session, Settings, Value};

/// A calculator that shows its stack as text, and may say how to write an integer.
struct Calculator {
    writes_values: bool,
}

impl Interpreter for Calculator {
    fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(Box::new(Stack(Vec::new())))
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        match value {
            Value::Int(int) if self.writes_values => Some(int.to_string()),
            _ => None,
        }
    }
}

struct Stack(Vec<i64>);

impl Session for Stack {
    fn run(&mut self, code: &str, _: &str) -> Answer {
        for word in code.split_whitespace() {
            match (word, &mut self.0[..], word.parse()) {
                (_, _, Ok(number)) => self.0.push(number),
                ("swap", [.., a, b], _) => std::mem::swap(a, b),
                ("negate", [.., a], _) => *a = -*a,
                ("quot", [.., a, b], _) if *b != 0 => {
                    *a /= *b;
                    self.0.pop();
                }
                ("zero-only", [.., 0], _) => {}
                ("less", [.., a, b], _) => {
                    *a = -i64::from(a < b);
                    self.0.pop();
                }
                _ => return Answer::raised(format!("cannot run {word}")),
            }
        }
        Answer::left(&self.0)
    }
}

#[track_caller]
fn check(writes_values: bool, word: &str, body: &str, expected: &[Status]) {
    let target = Target::new(Box::new(Calculator { writes_values }), "calculator");
    check_document(Arc::new(target), &entry(word, body), expected);
}

#[test]
fn writing_integers_is_enough() {
    check(true, "swap", "`( a b -- b a )`", &[Pass]);
    check(true, "swap", "`( a b -- a b )`", &[Fail]);
    check(true, "negate", "`( n -- n )`", &[Pass]);
    check(true, "less", "`( a b -- a<b )`", &[Pass, Pass]);
    check(true, "less", "`( a b -- a<=b )`", &[Pass, Fail]);
    check(true, "swap", "Stack: `a: string, b → b, a`", &[Skip]);
}

#[test]
fn a_failure_names_the_division_that_would_explain_it() {
    let reason = |formula: &str| {
        let calculator = Calculator {
            writes_values: true,
        };
        let target = Target::new(Box::new(calculator), "calculator");
        let body = format!("Usage: `a, b` → `{formula}`");
        let job = job(Arc::new(target), &entry("quot", &body));
        run(&job, 1).unwrap().reason.unwrap()
    };
    assert!(reason("a / b").ends_with("were declared \"truncated\""));
    assert_eq!(reason("b / a"), "it does not leave `b / a` there");
}

#[test]
fn without_a_way_to_write_values_claims_are_skipped() {
    check(false, "swap", "`( a b -- a b )`", &[Skip]);
}

#[test]
fn a_word_that_is_not_the_interpreters_is_no_failure() {
    check(true, "square", "`( n -- n*n )`", &[Skip, Skip]);
    check(
        true,
        "swap",
        "`( a b -- a )`\n\n```forth\n: swap drop ;\n```",
        &[Skip],
    );
}

#[test]
fn a_claim_that_nearly_no_input_reaches_does_not_pass() {
    check(true, "zero-only", "Stack: `a → a`", &[Skip]);
}
