//! What the reference cannot show: whole programs, messages, limits, and the tool's needs.

use std::io::Write;

use super::*;
use crate::interpreter::{Answer, FailureKind, Limits};
use crate::lang::Resources;

/// In each of its contexts, `a` is 0, `b` is 10, and `!` is 11.
const TABLE: &str = r#"{". ": "a1b1!0", " a": "a1b1!0", "ab": "a1b1!0", "ba": "a1b1!0",}"#;

fn stax() -> Box<dyn Interpreter + Send> {
    (LANGUAGE.open)(&Resources::default())
}

fn run(code: &str, stdin: &str) -> Answer {
    let settings = Settings {
        limits: Limits {
            steps: 200_000,
            ..Limits::default()
        },
        ..Settings::default()
    };
    stax().start(&settings).unwrap().run(code, stdin)
}

/// All that `code` prints as a whole program.
#[track_caller]
fn check_output(code: &str, stdin: &str, expected: &str) {
    let stax = stax();
    let mut session = stax.start(&Settings::default()).unwrap();
    let (body, end) = (session.run(code, stdin), session.finish());
    assert_eq!(body.error.or(end.error), None, "{code}");
    assert_eq!(body.output + &end.output, expected, "{code}");
}

#[track_caller]
fn check_stack(code: &str, expected: &str) {
    let answer = run(code, "");
    assert_eq!(answer.error, None, "{code}");
    assert_eq!(answer.stack.unwrap().join(" "), expected, "{code}");
}

#[track_caller]
fn check_error(code: &str, kind: FailureKind, expected: &str) {
    let error = run(code, "").error.expect(code);
    assert!(error.message.contains(expected), "{code}: {error}");
    assert_eq!(error.kind, kind, "{code}");
}

/// The matches of `pattern` in `text`, with a bar between them.
#[track_caller]
fn check_matches(text: &str, pattern: &str, expected: &str) {
    let code = format!("\"{text}\"\"{pattern}\"|F'|*");
    check_output(&code, "", &format!("{expected}\n"));
}

#[test]
fn a_program_that_prints_nothing_shows_its_top_value() {
    check_output("4 7", "", "7\n");
    check_output("", "one\ntwo", "one\n");
    check_output("", "", "\n");
    check_output("7zp", "", "\n");
    check_output("7p", "", "7\n");
    check_output("3{{^}}", "", "4\n");
}

#[test]
fn running_out_of_values_ends_the_program() {
    check_output("7-8", "", "\n");
    check_output("7+H", "", "14\n");
    check_output("F|M", "[3 9 2]", "9\n");
    check_output("F|^", "[1 2 7]", "4\n");
    check_output("7z0@8", "", "7\n");
    check_output("{H},", "", "Block: {H}\n");
}

#[test]
fn operands_come_from_both_stacks() {
    check_output("{+}C|u", "[4 5 6]", "[4, 9, 15]\n");
    check_output("1@", "[[4 5] [6 7]] 0", "5\n");
    check_output("9~,,-", "2", "7\n");
    check_output("FHP", "a\r\nbc\r\n\r\n", "97\n99\n");
    check_output(" \tno parsing\ni%", "1234", "4\n");
}

#[test]
fn only_a_program_that_needs_input_is_said_to_read_it() {
    for code in ["H", "4-", "x", "|Y", "_", ",", "3{,m"] {
        assert!(run(code, "").read_input, "{code}");
    }
    for code in ["4H", "4 5L", "4Xx", "3{_m", "4~,", "|D", "w0"] {
        assert!(!run(code, "").read_input, "{code}");
    }
}

#[test]
fn short_floats_round_a_tie_up() {
    check_output("1000000000000005!", "", "1.00000000000001E+15\n");
    check_output("999999999999999!5", "", "1E+15\n");
    check_output("0!00000125N", "", "-0.00000125\n");
}

#[test]
fn the_last_digit_of_a_logarithm_is_javascripts() {
    check_output("3381! 3|L", "", "7.39653732852312\n");
}

#[test]
fn random_choices_follow_from_the_source() {
    check_stack("1000|'", "128");
}

#[test]
fn a_mismatch_names_the_instruction_its_place_and_what_it_accepts() {
    let expected = "`|z` on 0.5 4: wrong types; it accepts (arr int), (int int) (line 2, column 6)";
    check_error("\n0!5 4|z", FailureKind::Language, expected);
    check_error("4 0'a|%", FailureKind::Language, "(arr int arr)");
}

#[test]
fn a_bad_token_is_an_error_only_when_it_is_reached() {
    check_stack("4}|U\"é\"!", "4");
    check_error("4|U", FailureKind::UnknownWord, "`|U` (line 1, column 2)");
    check_error("\"é\"!", FailureKind::Language, "'é'");
}

#[test]
fn a_session_goes_on_after_an_error() {
    let stax = stax();
    let mut session = stax.start(&Settings::default()).unwrap();
    assert!(session.run("7X3{d0uF", "").error.is_some());
    assert_eq!(session.run("ix", "").stack.unwrap(), ["7", "7"]);
}

#[test]
fn runaway_values_are_refused_before_they_are_made() {
    let bombs = [
        "VuR", "9Vu#", "40RS", "20R|T", "9R99|^", "Vu|F", "Vu|5", "zVu(",
    ];
    for bomb in bombs.into_iter().chain(["99 50|!", "99R:!", "zVu0&"]) {
        check_error(bomb, FailureKind::Limit, "memory limit");
    }
}

#[test]
fn shared_structure_is_paid_for_each_time_that_it_is_walked() {
    for walk in ["P", "c=", "c<", "]u", "$", "|u", "c*", "c\\o"] {
        let code = format!("z99{{c2l}}*{walk}d");
        check_error(&code, FailureKind::Limit, "step limit");
    }
}

#[test]
fn a_large_operand_is_paid_for_each_time_that_it_is_read() {
    for reader in ["x|j", "x:#", "1x|>", "x0!5<", "yR", "yl", "y]u", "2x|L"] {
        let code = format!("1 99999|<X uY 999{{{reader}}}*");
        check_error(&code, FailureKind::Limit, "step limit");
    }
    check_error("z]999*X 999{zx0&}*", FailureKind::Limit, "step limit");
}

#[test]
fn deep_nesting_does_not_overflow_the_native_stack() {
    check_stack("7 20000{]}*c=", "1");
    check_stack(
        &format!("{}{}d4", "{".repeat(20_000), "}".repeat(20_000)),
        "4",
    );
    check_stack("20000G}c{vG}M", "0");
    check_stack("'a\"(?=\"3000*'a+')3000*+|q", "[0]");
}

#[test]
fn patterns_mean_what_they_do_in_ecmascript() {
    check_matches("é1 ٣", r"\w|\d", "1");
    check_matches("a`3b`1c", ".+", "a|b|c");
    check_matches("b ab aba", r"(a)?b\1", "b|b|aba");
    check_matches("aa", r"\1(a\1)", "a|a");
    check_matches("a{,2} [x]", "a{,2}|[[]x]", "a{,2}|[x]");
    check_matches("a-z&m", r"[\d-z&&]", "-|z|&");
    check_matches("a`1", "[^]{2}|[]", "a\n");
    check_matches("A<h8", r"\x41\<\h\8", "A<h8");
    check_matches("xAA", r"(?<c>\101)\k<c>", "AA");
    check_matches("aab cb", "(?<=a+)b|(?<!a)c", "b|c");
    check_matches("ab b", "(?=a)?b(?:)*(?!a){2}", "b|b");
    check_matches("aba abb", r"(?:(a)|b)+\1", "ab|abb");
    check_matches("bb", "(?:|b){0,2}", "bb|");
    check_matches("aax abx", r"(?<=\1(\w))x", "x");
    check_matches("éaéb", "(?<=^.*é).", "a|b");
    check_matches("aaab", "a+?a|a{0}b", "aa|b");
    let unbalanced = ["(", ")", "[a", "\\", "(?i)a"];
    let repeats = ["[b-a]", "a*+", "^*", "a{3,2}", "{1}", "(?<=a)*"];
    let names = ["(?<n>a)(?<n>b)", r"(?<n>a)\k<m>", "(?<1>a)"];
    for bad in [&unbalanced[..], &repeats, &names].concat() {
        let code = format!("'a\"{bad}\"|F");
        check_error(&code, FailureKind::Language, "bad regular expression");
    }
}

#[test]
fn every_step_of_a_search_is_paid_for() {
    for pattern in [r"(a)(?=.*b)\1", "(a*)*b", "(?:){999999999}", r"(a*)\1b"] {
        let code = format!("'a9000*\"{pattern}\"|F");
        check_error(&code, FailureKind::Limit, "step limit");
    }
}

#[test]
fn only_backtracking_from_one_start_meets_the_regular_expression_limit() {
    let mut settings = Settings::default();
    settings.limits.regex_steps = 100;
    let error = |code| stax().start(&settings).unwrap().run(code, "").error;
    assert_eq!(error("'a999*\"b|c\"|F"), None);
    let message = error("'a20*\"(a*)*b\"|F").unwrap().message;
    assert!(message.contains("regular-expression limit"), "{message}");
}

#[test]
fn packed_programs_are_recognised_as_text_and_as_bytes() {
    check_output("ÇΘ,╙╠\r\n", "", "ok\n");
    check_output("ä╛óα", "", "4 \n");
    let decode = LANGUAGE.decode_binary;
    assert_eq!(decode(b"\x80\xe9,\xd3\xcc").unwrap(), "ÇΘ,╙╠");
    for text in ["ÇΘ,╙╠", "'é", "\u{feff}4", ""] {
        assert_eq!(decode(text.as_bytes()), None, "{text}");
    }
}

#[test]
fn compressed_strings_are_decoded_with_the_users_table() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(TABLE.as_bytes()).unwrap();
    let stax_table = Some(file.path().to_owned());
    let stax = (LANGUAGE.open)(&Resources { stax_table });
    let run = |code| stax.start(&Settings::default()).unwrap().run(code, "");
    // 1 0 10 0 10 11 is 331, or 3 * 94 + 49. In 1 0 1, the last code is cut short.
    assert_eq!(run("`Q#` `%`").stack.unwrap(), ["\"abab!\"", "\"ab\""]);
    assert_eq!(run("`%").output, "ab\n");
    // 1 0 0 0 reaches the context `aa`, which the table lacks.
    assert_eq!(run("`(`").error.unwrap().kind, FailureKind::Language);
}

#[test]
fn a_missing_table_is_explained_when_it_is_needed() {
    check_stack("``}`Q#`", "[]");
    for hint in ["english-huffman.json", "github.com", "--stax-table"] {
        check_error("`Q#`", FailureKind::Unavailable, hint);
    }
}

#[test]
fn written_values_and_operands_read_back() {
    let text = |text: &str| Value::List(text.bytes().map(|it| Value::Int(it.into())).collect());
    let floats = [-0.05, 10.0, 1e300, 5e-324, f64::NEG_INFINITY].map(Value::Float);
    let mut values = Vec::from(floats);
    values.extend([Value::Int(-10), Value::Ratio(-10, 3), Value::Ratio(1, 10)]);
    values.extend([text("\\n\\\n\\x41\\\"`\\"), text("")]);
    let all = Value::List(values);

    let stax = stax();
    let mut session = stax.start(&Settings::default()).unwrap();
    let written = session.run(&stax.write_value(&all).unwrap(), "").stack;
    let quoted = stax.write_value(&Value::Str(written.unwrap().concat()));
    session.run(&stax.program(&[&quoted.unwrap(), "e"]), "");
    assert_eq!(session.values().unwrap(), [all.clone(), all]);
}

#[test]
fn a_string_and_its_code_points_are_the_same_stack() {
    assert!(stax().same_written("[104, 105] 0.50", "\"hi\" 0.5"));
    assert!(!stax().same_written("2", "2/1"));
    assert!(!stax().same_written("2 [3", "2"));
}

#[test]
fn values_stay_two_words_wide() {
    assert_eq!(size_of::<value::Value>(), 16);
}
