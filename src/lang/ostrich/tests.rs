//! What the examples in `specs/ostrich/` cannot show: messages, limits and state after an error.

use std::sync::{Arc, Mutex};

use super::Ostrich;
use super::value::Value;
use crate::interpreter::{self, Answer, FailureKind, Interpreter, Settings, Tracer};

/// Deep enough to overflow a test thread's stack if anything recursed unguarded.
const DEEP: usize = 30_000;

fn run_with(settings: &Settings, code: &str) -> Answer {
    Ostrich.start(settings).unwrap().run(code, "")
}

#[track_caller]
fn check_stack(code: &str, expected: &str) {
    let answer = run_with(&Settings::default(), code);
    assert_eq!(answer.error, None);
    assert_eq!(answer.stack.unwrap().join(" "), expected);
}

#[track_caller]
fn check_error(code: &str, expected: &str) {
    let error = run_with(&Settings::default(), code).error.unwrap();
    assert_eq!(
        (error.kind, &*error.message),
        (FailureKind::Language, expected)
    );
}

#[track_caller]
fn check_limit(code: &str, limit: &str) {
    let mut settings = Settings::default();
    settings.limits.steps = 100_000;
    settings.limits.depth = 1_000;
    let error = run_with(&settings, code).error.unwrap();
    assert_eq!(error.kind, FailureKind::Limit, "{error}");
    assert!(error.message.contains(limit), "{error}");
}

#[test]
fn a_search_that_could_take_long_is_refused_unmade() {
    check_limit("`a`30000*`(?=a)a*[bc]`M", "step");
}

#[test]
fn a_value_is_two_words() {
    assert_eq!(size_of::<Value>(), 16);
}

#[test]
fn errors_name_the_builtin_its_operands_and_the_place() {
    check_error(
        "1\n é 0%",
        "`%` on 1 0: division by zero (line 2, column 5)",
    );
    check_error(
        "9`ab`=",
        "`=` on 9 `ab`: the index is out of range for length 2 (line 1, column 6)",
    );
    check_error(
        "{x}A",
        "`A` on {x}: wrong types; it accepts (number) (line 1, column 4)",
    );
    check_error(
        "4V",
        "`V` on 4: needs 2 operands, and the stack holds 1 (line 1, column 2)",
    );
    check_error(
        " :x",
        "`:`: needs 1 operand, and the stack holds 0 (line 1, column 2)",
    );
}

#[test]
fn an_error_inside_a_block_is_placed_where_the_block_was_written() {
    check_error("{aH}:f;3{f}*", "`H` on []: it is empty (line 1, column 3)");
}

#[test]
fn an_error_in_computed_code_is_placed_where_that_was_called() {
    check_error("`aH`~", "`H` on []: it is empty (line 1, column 5)");
    check_error("{a}{H}+:f;f", "`H` on []: it is empty (line 1, column 11)");
}

#[test]
fn an_error_leaves_no_open_array_or_macro_behind() {
    let mut session = Ostrich.start(&Settings::default()).unwrap();
    assert!(session.run("5{[aH 8}:f;f 9", "").error.is_some());
    assert_eq!(session.run("6]", "").stack.unwrap(), ["[5 6]"]);
}

#[test]
fn the_end_of_a_program_prints_the_stack() {
    let mut session = Ostrich.start(&Settings::default()).unwrap();
    session.run("1[2[`a`{b}]]1 4/", "");
    assert_eq!(session.finish().output, "12 a b0.25");
}

#[test]
fn a_trace_shows_literals_variables_and_builtins() {
    let steps = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&steps);
    let tracer = Tracer::new(move |step| {
        let line = format!("{} -> {}", step.word, step.stack.join(" "));
        seen.lock().unwrap().push(line);
    });
    let settings = Settings {
        tracer: Some(tracer),
        ..Settings::default()
    };
    run_with(&settings, "12:x x+");
    let expected = ["12 -> 12", ":x -> 12", "x -> 12 12", "+ -> 24"];
    assert_eq!(*steps.lock().unwrap(), expected);
}

#[test]
fn written_operands_read_back() {
    use interpreter::Value::{BigInt, Code, Float, Int, List, Str};
    let value = List(vec![
        Int(-7),
        BigInt(format!("-1{}", "0".repeat(50))),
        Float(-2.5e-9),
        Str("`a``}\n".into()),
        Code("{`}".into()),
        Code("}`{".into()),
        List(Vec::new()),
    ]);
    let mut session = Ostrich.start(&Settings::default()).unwrap();
    session.run(&Ostrich.write_value(&value).unwrap(), "");
    assert_eq!(session.values(), Some(vec![value]));
}

#[test]
fn shortcuts_agree_with_the_bodies_that_run_when_watched() {
    let watched = Settings {
        record_builtins: true,
        ..Settings::default()
    };
    let (most, least) = ("9223372036854775807", "9223372036854775808~");
    let operands = ["", "0", "2", "3", "7~", most, least, "1 2/", "[4]"];
    for symbol in "+-*%&|^<=>()~!.;\\@".chars() {
        for (a, b) in operands.iter().flat_map(|a| operands.map(|b| (a, b))) {
            for below in ["", "`x`"] {
                let code = format!("{below} {a} {b}{symbol}");
                let (quick, full) = (
                    run_with(&Settings::default(), &code),
                    run_with(&watched, &code),
                );
                assert_eq!(
                    (quick.stack, quick.error),
                    (full.stack, full.error),
                    "{code}"
                );
            }
        }
    }
}

#[test]
fn endless_programs_reach_a_limit() {
    check_limit("{1}(", "step");
    check_limit("{}9 99?*", "step");
    check_limit("{f}:f~", "step");
    check_limit("{f1}:f~", "depth");
    check_limit("{.~}.~", "depth");
}

#[test]
fn huge_results_are_refused_unmade() {
    for code in [
        "9 99?,",
        "`ab`9 99?*",
        "9 9 99??",
        "a 9 99?1#",
        "`9**9**99`E",
    ] {
        check_limit(code, "memory");
    }
}

#[test]
fn shared_structure_is_paid_for_each_time_that_it_is_walked() {
    for walk in ["", "'", "P", "F", ".=", ".<", ".|", ".2W$", "s*"] {
        check_limit(&format!("a{{.2W}}100*{walk}"), "step");
    }
}

#[test]
fn regular_expressions_pay_for_their_size_and_their_searches() {
    check_limit(r"`a` `\w{150}`M", "step");
    check_limit("`a`4000*`a*b|a`M", "step");
    check_stack(r"`é`40*`\w{40}`M,", "1");
}

#[test]
fn deep_nesting_does_not_overflow_the_native_stack() {
    let nest = format!("a{{1W}}{DEEP}*");
    check_stack(
        &format!("{nest}.=  {nest}.<  {nest}.|,  {nest}F"),
        "1 0 1 []",
    );
    check_stack(&format!("{nest}',2-2/F"), &DEEP.to_string());
    check_stack(
        &format!("{{.{{(f)}}{{}}3@!I}}:f;{DEEP}f"),
        &DEEP.to_string(),
    );
    check_stack(&format!("\"({DEEP}*7+\"){DEEP}*+E"), "7");
}
