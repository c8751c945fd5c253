//! What `specs/sclin/` cannot show: messages, sessions, limits, the shortcuts that a check turns
//! off, and values as claims see them.

use super::*;
use crate::interpreter::{Answer, FailureKind, Live};

fn run_with(mut settings: Settings, pieces: &[&str]) -> Answer {
    settings.limits.steps = 300_000;
    settings.limits.depth = 2_000;
    let mut session = Sclin.start(&settings).unwrap();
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
    let error = run_with(Settings::default(), &[code]).error;
    assert_eq!(error.map(|it| it.kind), Some(FailureKind::Limit), "{code}");
}

#[track_caller]
fn check_values(code: &str, expected: &[Value]) {
    let mut session = Sclin.start(&Settings::default()).unwrap();
    assert_eq!(session.run(code, "").error, None, "{code}");
    assert_eq!(session.values().unwrap(), expected, "{code}");
}

fn tagged(word: &str, content: Value) -> Value {
    Value::Tagged(word.into(), Box::new(content))
}

#[test]
fn errors_name_the_builtin_its_operands_and_the_place() {
    check_message(
        ";\n\"é\" pop [4 9] 0%",
        "`%` on [4 9] 0: bad %: division by zero (line 2, column 16)",
    );
    check_message(
        "$N \"x\" tk",
        r#"`tk` on […] "x": bad NUM cast "x" (line 1, column 8)"#,
    );
    check_message(
        "[1] ( pop swap ) map",
        "`swap`: needs 2 operands, and the stack holds 0 (line 1, column 11)",
    );
    check_message("1 \"oops\" #", "unknown word `oops` (line 1, column 10)");
    check_message(
        r#"1 ."\q""#,
        r"bad escape `\q` in a string (line 1, column 3)",
    );
}

#[test]
fn a_session_keeps_its_names_and_open_brackets() {
    check_stack(&["4=$n ( half )#\n#half 2/", "$n half"], "2");
    check_stack(&["7 [4", "9]"], "7 [4 9]");
    check_stack(&["7 [4 oops", "1+"], "8");
}

#[test]
fn shortcuts_give_way_to_other_operands() {
    check_stack(&["9223372036854775807 dup 1+ swap -"], "1");
    check_stack(&["7 2/ 7 2_ /~ 7 2_ % [7] 2%"], "7/2 -4 -1 [1]");
    check_stack(&["3 5000000000* 2D 1> 1 $T ="], "15000000000 $T $F");
    check_stack(&["[] ( 4 ) ( 9 ) ?# 0 ( 6 ) |# 0 ( 2 ) &#"], "9 6");
    check_stack(&["1 4 ( 9 ) ?# \"a\" 2over"], r#"4 "a" 2 "a""#);
}

#[test]
fn a_variable_shadows_a_builtin_that_has_a_shortcut() {
    check_stack(&["9 4+ \\- =$+ 9 4+"], "13 5");
    check_stack(&["( 7=$dup dup ) # dup"], "7 7");
}

#[test]
fn updating_a_variable_changes_no_copy_of_its_value() {
    check_stack(&["[4] =$a $a $a 9+> =$a $a"], "[4] [4 9]");
    check_stack(&["[4] =$a ( $a 9 0:= =$a $a ) # $a"], "[9] [4]");
    check_stack(
        &["\"a\" =$$s $s $N 1tk ( pop $$s ) map +> =$$s $s"],
        "\"aa\"",
    );
}

#[test]
fn updating_a_variable_does_not_copy_its_value() {
    let growing = "[] =$$a {} =$$m ( $a 7+> =$$a $m 7 $a len := =$$m ) 5000*# $m len";
    assert_eq!(
        run_with(Settings::default(), &[growing]).stack.unwrap(),
        ["5000"]
    );
}

#[test]
fn only_a_call_with_no_token_after_it_shares_its_locals() {
    check_stack(&["4=$n ( 9=$n ) #", "$n"], "9");
    check_stack(&["4=$n ( 9=$n ) # #remark", "$n"], "4");
    check_stack(&["4=$n 1 ( 9=$n ) &#", "$n"], "9");
}

#[test]
fn a_callee_has_its_own_copy_of_the_open_brackets() {
    check_stack(&["1 [2 \\] # 3]"], "1 [1 [2] 3]");
    check_stack(&["1 \"[2\" # 3"], "2 3");
}

#[test]
fn outcomes_and_tasks_among_tokens_are_resolved() {
    check_stack(&["[4>!? ( 9 )~ 6~> ] #"], "4 (YES(9))~> 6");
}

#[test]
fn an_item_of_a_seq_fails_once() {
    let answer = run(&["$N ( n>o 1 0/ ) map =$s ( $s 0: )! ( $s 0: )!"]);
    assert_eq!(answer.output, "1\n");
    assert_eq!(answer.stack.unwrap(), ["NO(ERR(bad /))"; 2]);
    let circular = run(&["$N ( $$s 0: ) map =$$s $s 0:"]).error.unwrap();
    assert!(circular.message.contains("depends on itself"), "{circular}");
}

#[test]
fn endless_seqs_stay_lazy() {
    let pipeline = "$N \\,, mapf rflat 1.* rmap () uniq \\= uniq~ >v 0:- [3] -` 2%` flat";
    check_stack(&[pipeline, "4tk >A"], "[2 4 4 5]");
    check_stack(&["$N $W \\= union $P \\< intxn 5:"], "6");
    check_stack(&["1rep \\= pack 0: 2tk >A $N ^set 2: >A"], "[1 1] [2]");
    check_stack(&["$N $W <` $N $P =` $N $N \\* tbl 2: 3:"], "$F $F 12");
}

#[test]
fn equal_numbers_are_one_key() {
    check_stack(&["[4 2 2^ 1 3/ 3 1_ ^ 4D 0D 0D _ ] () uniq len"], "4");
    check_stack(&["{ [1] >Q 7, } $N 1tk :`"], "7");
}

#[test]
fn large_and_small_inexact_numbers_keep_their_places() {
    check_stack(
        &["100e^ 3N>d"],
        "\"26881171418161354484126255515800135873611118.774\"",
    );
    check_stack(&["1 1 50_ E / logX 10 30^~ sin 4N>d"], "50 \"-0.0901\"");
    check_stack(&["1.000001 1000000^ 5N>d 9 9^~ _ e^"], "\"2.71828\" 0");
}

#[test]
fn patterns_are_read_as_java_reads_them() {
    check_stack(&[r#""é-a_1<" "[\w\-]+\<" /?& >A"#], r#"["-a_1<"]"#);
    check_stack(&[r#""a.b" "\Q.\E\p{Lower}|[^\D]" /?& >A"#], r#"[".b"]"#);
    check_stack(&[r#"."a$\n" "[$]$" /?^ >A"#], "[1]");
    check_stack(&[r#"."a\rb" ["." "(?s)."] /?& \len map"#], "[2 3]");
    check_stack(&[r#""ab" "(?<x>a)" "${x}$1" /#^"#], r#""aab""#);
}

#[test]
fn the_file_is_that_of_a_live_program() {
    let settings = Settings {
        live: Some(Live {
            program_path: Some("a.sclin".into()),
            ..Live::default()
        }),
        ..Settings::default()
    };
    assert_eq!(
        run_with(settings, &["$FILE"]).stack.unwrap(),
        ["\"a.sclin\""]
    );
}

#[test]
fn only_the_depth_limit_can_be_caught() {
    check_stack(&["\\; !Q\n@ 1"], "NO(ERR(stack overflow))");
    check_limit("\\; !Q\n@");
}

#[test]
fn one_step_cannot_evade_the_limits() {
    let huge = "10 15^~";
    for work in [
        "O>a",
        "I*",
        "e^",
        "1X>b",
        "2swap ^",
        "2swap ^~",
        "1swap N>d",
        "\"a\" swap **",
        "[1] swap *`",
        "\"a\" swap 0pad",
        "[] swap 0pad`",
        "[1] swap ^`",
        "$N swap comb 0:",
        "\"1e\" swap ++ >N",
        "() swap *#",
    ] {
        check_limit(&format!("{huge} {work}"));
    }
}

#[test]
fn a_search_that_could_take_long_is_refused_unmade() {
    for pattern in [
        "(?=a)a*[bc]",
        "[ab]*a[ab]{5000}[cd]",
        "((a{999}){999}){999}",
    ] {
        check_limit(&format!(r#""a" 100000** "{pattern}" /?& >A"#));
    }
}

#[test]
fn copies_of_a_long_error_are_paid_for() {
    let long = r#""a" 400000** 1>E =$e"#;
    check_limit(&format!("{long} ( ( $e >! )! ) 99*# clr"));
    check_limit(&format!("{long} ( $N ( $e >! ) map ( () map ) 99*# 0: )!"));
}

#[test]
fn shared_nesting_is_paid_for_when_it_is_walked() {
    for walk in [
        "form",
        ">S",
        ">js",
        "rflat",
        "1+",
        "+/",
        "dup =`",
        ",, () uniq",
        "() walk",
    ] {
        check_limit(&format!("1 ( dup , ) 60*# {walk} clr"));
    }
}

#[test]
fn deep_chains_of_every_kind_are_dropped() {
    let mut session = Sclin.start(&Settings::default()).unwrap();
    for link in ["\\", "1swap , ,, >M", "() map", "~:", ",, >!?", "rep"] {
        let answer = session.run(&format!("$N ( {link} ) 15000*# pop"), "");
        assert_eq!(answer.error, None, "{link}");
    }
}

#[test]
fn written_values_come_back_the_same() {
    let text = |text: &str| Value::Str(text.into());
    let list = Value::List(vec![Value::Nil, Value::Bool(true), Value::Ratio(-1, 3)]);
    for value in [
        Value::BigInt(format!("-{}", "9".repeat(50))),
        Value::Float(-0.1),
        text("a\\\"\n\r\t\\"),
        Value::Map(vec![(list.clone(), text("\""))]),
        Value::Code("1 dup +".into()),
        tagged("SEQ", list),
        tagged("DBL", Value::Float(1e-300)),
        tagged("DBL", Value::Float(f64::NEG_INFINITY)),
        tagged("CMD", text("dup")),
        tagged("TRY", tagged("ERR", text("no"))),
        tagged("TASK", Value::Int(4)),
        tagged("FUT", Value::Int(4)),
    ] {
        check_values(&Sclin.write_value(&value).unwrap(), &[value]);
    }
}

#[test]
fn a_seq_is_shown_as_far_as_it_can_be_computed() {
    let prefix = |count| tagged("SEQ", Value::List((1..=count).map(Value::Int).collect()));
    check_values("$N $N 3.< fltr", &[prefix(64), prefix(2)]);
}

#[test]
fn the_order_of_a_map_is_no_difference() {
    let same = |expected, actual| Sclin.same_written(expected, actual);
    assert!(same(
        r#"1 [{"} a"=>{1=>2 3=>4} 5=>[6 7]}]"#,
        r#"1 [{5=>[6 7] "} a"=>{3=>4 1=>2}}]"#
    ));
    assert!(!same("{1=>[2 3]}", "{1=>[3 2]}"));
    assert!(!same("{1=>2 3=>4}", "{1=>4 3=>2}"));
    assert!(!same("\"{1 2}\"", "\"{2 1}\""));
}
