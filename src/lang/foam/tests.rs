//! What `specs/foam/` cannot show: messages, sessions, limits and the code that claims are given.

use super::*;
use crate::interpreter::{Answer, FailureKind};

fn run(pieces: &[&str]) -> Answer {
    let mut settings = Settings::default();
    settings.limits.steps = 600_000;
    let mut session = Foam.start(&settings).unwrap();
    let answers = pieces.iter().map(|code| session.run(code, ""));
    answers.reduce(|_, last| last).unwrap()
}

#[track_caller]
fn check_stack(pieces: &[&str], expected: &str) {
    let answer = run(pieces);
    assert_eq!(answer.error, None);
    assert_eq!(answer.stack.unwrap().join(" "), expected);
}

#[track_caller]
fn check_message(code: &str, expected: &str) {
    assert_eq!(run(&[code]).error.unwrap().message, expected);
}

#[track_caller]
fn check_limit(code: &str) {
    assert_eq!(run(&[code]).error.unwrap().kind, FailureKind::Limit);
}

#[test]
fn errors_name_the_builtin_its_operands_and_the_place() {
    check_message(
        "[é]\n ' é 1 +",
        "`+` on é 1: wrong types; it accepts (number number) (line 2, column 8)",
    );
    check_message(
        "[7 0 /] ' f =.\nf",
        "`/` on 7 0: division by zero (line 1, column 6)",
    );
    check_message(
        "[a] [!;] :%",
        "`:%` on [a] [!;]: the code left no result on the stack (line 1, column 10)",
    );
    check_message("1 |a b|", "unknown word `|a b|` (line 1, column 3)");
    check_message("[[a] b", "`[` is never closed (line 1, column 1)");
}

#[test]
fn a_word_made_at_run_time_is_blamed_on_the_call() {
    check_message("[] ` {_} ~", "unknown word `|[]|` (line 1, column 10)");
}

#[test]
fn a_session_keeps_its_words_and_drops_its_frames_after_an_error() {
    check_stack(&["[+1] ' f =. [a b] [!; 5 oops] :% 9", "f"], "6");
}

#[test]
fn changing_a_frame_leaves_the_block_that_it_runs_alone() {
    check_stack(&["3 .. [[10 *] ~* +1] :%"], "[1 11 21]");
    check_stack(&["[[[2] .@*] ~ 1] : ~ @"], "1 2 [[[2] .@*] ~ 1]");
}

#[test]
fn deep_nesting_is_written_compared_and_dropped() {
    let nest = "[] 30000 .. [!; {_}] :/";
    check_stack(&[nest, ": ` !;", nest, "="], "1");
    let brackets = "[".repeat(30_000) + &"]".repeat(30_000);
    check_stack(&[&brackets, "..#"], "1");
}

#[test]
fn runaway_programs_meet_a_limit() {
    check_limit("[f] ' f =. f");
    check_limit("[: ~*] : ~*");
    check_limit("99999999999999999999 ..");
    check_limit("2 e2 .. [!; : *] :/");
    check_limit("[a] e2 .. [!; : ++] :/");
    check_limit("[] e2 .. [!; : ,,] :/ `");
    check_limit("' || e2 .. [!; `] :/");
}

#[test]
fn shortcuts_agree_with_the_bodies_that_run_when_watched() {
    let ending = |record_builtins, code: &str| {
        let settings = Settings {
            record_builtins,
            ..Settings::default()
        };
        let answer = Foam.start(&settings).unwrap().run(code, "");
        (answer.stack, answer.error)
    };
    let (most, least) = ("9223372036854775807", "-9223372036854775808");
    let operands = ["", "0", "-1", "3", "-7", most, least, "' x", "[4]"];
    for builtin in builtins::all().filter(|it| builtins::Shortcut::of(it.name).is_some()) {
        for (a, b) in operands.iter().flat_map(|a| operands.map(|b| (a, b))) {
            // A word takes its shortcut from the second time that it runs.
            let code = format!("[{}] ' f =. 9 4 f [] {a} {b} f", builtin.name);
            assert_eq!(ending(false, &code), ending(true, &code), "{code}");
        }
    }
}

#[test]
fn written_operands_read_back() {
    let string = |text: &str| Value::Str(text.into());
    let values = [
        Value::Int(-7),
        Value::BigInt(format!("1{}", "0".repeat(50))),
        string(r"a\| b"),
        string(""),
        Value::List(vec![string("5"), Value::List(vec![])]),
        Value::List(vec![string("'"), Value::List(vec![Value::Int(5)])]),
    ];
    let mut session = Foam.start(&Settings::default()).unwrap();
    for value in &values {
        session.run(&Foam.write_value(value).unwrap(), "");
    }
    assert_eq!(session.values().unwrap(), values);
    assert_eq!(Foam.write_value(&Value::Float(0.5)), None);
}
