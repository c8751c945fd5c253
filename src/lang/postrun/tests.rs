//! What `specs/postrun/` cannot show: messages, sessions, limits, arguments, the shortcuts that a
//! check turns off, and the code that claims are given.

use super::*;
use crate::interpreter::{Answer, FailureKind, Live};

fn run_with(mut settings: Settings, pieces: &[&str]) -> Answer {
    settings.limits.steps = 600_000;
    let mut session = Postrun.start(&settings).unwrap();
    let answers = pieces.iter().map(|code| session.run(code, ""));
    answers.reduce(|_, last| last).unwrap()
}

/// Runs the pieces with shortcuts and without, which must make no difference.
#[track_caller]
fn run(pieces: &[&str]) -> Answer {
    let watching = Settings {
        record_builtins: true,
        ..Settings::default()
    };
    let watched = run_with(watching, pieces);
    let answer = run_with(Settings::default(), pieces);
    assert_eq!(
        (&answer.stack, &answer.error),
        (&watched.stack, &watched.error)
    );
    answer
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
    let error = run_with(Settings::default(), &[code]).error.unwrap();
    assert_eq!(error.kind, FailureKind::Limit);
}

#[test]
fn errors_name_the_builtin_its_operands_and_the_place() {
    check_message(
        "\n\"é\" 1 <",
        r#"`<` on "é" 1: wrong types; it accepts (int int), (string string) (line 2, column 7)"#,
    );
    check_message(
        r#""x" get"#,
        r#"`get` on "x": no variable has this name (line 1, column 5)"#,
    );
    check_message(
        r#""x" store"#,
        r#"`store` on "x": needs 2 operands, and the stack holds 1 (line 1, column 5)"#,
    );
    check_message(
        "1 { } while",
        "`while`: needs 1 operand, and the stack holds 0 (line 1, column 7)",
    );
    check_message("1 twice", "unknown word `twice` (line 1, column 3)");
}

#[test]
fn syntax_errors_name_the_place() {
    check_message("1 { 2", "`{` is never closed (line 1, column 3)");
    check_message(
        "{ } { } if",
        "two blocks must be followed by `ifelse` (line 1, column 7)",
    );
    check_message(
        r#"1 "\q""#,
        "'q' cannot follow a backslash (line 1, column 3)",
    );
}

#[test]
fn an_error_closes_the_scopes_of_calls_and_keeps_the_rest() {
    let failing = r#"1 "x" store enterscope 2 "x" store { 3 "x" store error } "f" def f"#;
    check_stack(&[failing, "{", r#""x" get leavescope "x" get"#], "2 1");
}

#[test]
fn an_outer_store_outlives_the_inner_scope_and_no_other() {
    let code = r#"0 "b" store enterscope enterscope 1 "a" store 2 "b" store 3 "b" gstore
        "b" swapoutvar "b" get leavescope "b" get leavescope "b" get"#;
    check_stack(&[code], "2 3 3 0");
    assert!(run(&[code, r#""a" get"#]).error.is_some());
}

#[test]
fn arguments_are_strings_counted_from_zero() {
    let live = Live {
        args: vec!["7".into(), "a b".into()],
        ..Live::default()
    };
    let settings = Settings {
        live: Some(live),
        ..Settings::default()
    };
    let answer = run_with(settings, &["argc 1 argvget 0 argvget"]);
    assert_eq!(answer.stack.unwrap(), ["2", r#""a b""#, r#""7""#]);
}

#[test]
fn a_check_never_sees_the_disk() {
    check_stack(&[r#""Cargo.toml" fopen fgetc"#], "-1");
}

#[test]
fn deep_nesting_is_parsed_compared_and_dropped() {
    let nest = "mkarray 20000 dup { swap 1 mkarrayp swap 1 - dup } while pop";
    check_stack(&[nest, "dup ="], "1");
    let blocks = "1 {".repeat(20_000) + "7" + &"} if ".repeat(20_000);
    check_stack(&[&blocks], "7");
}

#[test]
fn runaway_programs_meet_a_limit() {
    check_limit("1 { 1 } while");
    check_limit(r#"{ f } "f" def f"#);
    check_limit(r#""ab" 1 { dup + 1 } while"#);
    check_limit("1 1 mkarrayp 1 { dup + 1 } while");
    check_limit("0 99 dup { swap dup 2 mkarrayp swap 1 - dup } while pop print");
}

#[test]
fn written_operands_read_back() {
    let values = [
        Value::Int(i64::MIN.into()),
        Value::Str("é\"\\\n# }".into()),
        Value::List(vec![Value::Int(5), Value::List(vec![])]),
    ];
    let mut session = Postrun.start(&Settings::default()).unwrap();
    for value in &values {
        session.run(&Postrun.write_value(value).unwrap(), "");
    }
    assert_eq!(session.values().unwrap(), values);
    assert_eq!(Postrun.write_value(&Value::Int(1 << 63)), None);
}
