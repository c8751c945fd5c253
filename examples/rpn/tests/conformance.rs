//! A test for each example and claim in `docs/`.

use rpn::{Calculator, WORDS};
use stackspec::{Answer, Builtin, Failure, Interpreter, Session, Settings, Suite, Value};

stackspec::conformance_tests!(Rpn);

struct Rpn;

impl Interpreter for Rpn {
    fn start(&self, _: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        Ok(Box::new(RpnSession(Calculator::default())))
    }

    // Optional: with operands, signatures, aliases and formulas become property tests.
    fn write_value(&self, value: &Value) -> Option<String> {
        match value {
            Value::Int(number) => Some(i64::try_from(*number).ok()?.to_string()),
            _ => None,
        }
    }

    // Optional: with this and `Answer::executed`, there is coverage.
    fn builtins(&self) -> Option<Vec<Builtin>> {
        Some(WORDS.map(Builtin::new).into())
    }
}

struct RpnSession(Calculator);

impl Session for RpnSession {
    fn run(&mut self, code: &str, _stdin: &str) -> Answer {
        let mut executed = Vec::new();
        for word in code.split_whitespace() {
            if let Err(message) = self.0.step(word) {
                return Answer::raised(message);
            }
            executed.extend(WORDS.into_iter().find(|it| *it == word).map(Builtin::new));
        }
        let mut answer = Answer::left(&self.0.stack);
        answer.executed = Some(executed);
        answer
    }
}

#[test]
fn every_word_has_an_example_that_runs_it() -> Result<(), stackspec::Error> {
    let coverage = Suite::new("docs").interpreter(Rpn).coverage()?;
    assert_eq!(coverage.percent(), Some(100.0), "{coverage}");
    Ok(())
}
