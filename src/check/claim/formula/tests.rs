use super::super::written;
use super::*;
use crate::interpreter::{Conventions, Division};

/// The value of `text` under each of its semantics, with `a` = -7, `b` = 2 and `s` = `[1, 2, 3]`.
#[track_caller]
fn check_with(division: Division, text: &str, expected: &str) {
    let operands = [
        Value::Int(-7),
        Value::Int(2),
        Value::List([1, 2, 3].map(Value::Int).into()),
    ];
    let operand = |name: &str| ["a", "b", "s"].iter().position(|it| *it == name);
    let conventions = Conventions {
        division,
        ..Conventions::default()
    };
    let expr = Expr::parse(text);
    let value = |semantics| match Formula::compile(&expr, semantics, &operand) {
        Ok(formula) => formula
            .evaluate(&operands)
            .map_or("undefined".to_owned(), |it| written::show(&it)),
        Err(reason) => reason,
    };
    let mut values: Vec<String> = Semantics::of(&conventions)
        .variants([&expr])
        .into_iter()
        .map(value)
        .collect();
    values.dedup();
    assert_eq!(values.join(" or "), expected);
}

#[track_caller]
fn check(text: &str, expected: &str) {
    check_with(Division::Floored, text, expected);
}

#[test]
fn operators_bind_as_in_python() {
    check("1 + b * 3 - 4", "3");
    check("-b ** 2", "-4");
    check("b ** 3 ** 2", "512");
    check("a & ~(1 << b) | 4", "-3");
    check("a < 0 <= b < 2", "false");
    check("!(a % 7) ? 2b : b!", "4");
    check("|a| if not a == b else 0", "7");
}

#[test]
fn division_follows_the_language_or_is_exact() {
    check_with(Division::Floored, "[a / b, a % b]", "[-4, 1] or [-7/2, 1]");
    check_with(
        Division::Truncated,
        "[a / b, a % b]",
        "[-3, -1] or [-7/2, -1]",
    );
    check_with(Division::Exact, "a / b", "-7/2");
    check_with(Division::Floored, "7 % -b", "-1");
    check_with(Division::FlooredNonNegative, "7 % -b", "1");
}

#[test]
fn a_caret_is_exclusive_or_and_else_a_power() {
    check("3 * 5 ^ b", "13 or 75");
}

#[test]
fn sequences_are_indexed_and_sliced_from_either_end() {
    check("[s[0], s[-1], s.length]", "[1, 3, 3]");
    check("s[1:] ++ reverse(s[:-1])", "[2, 3, 2, 1]");
    check("[s[a:b] s[::-1] [b -1]]", "[[1, 2], [3, 2, 1], [2, -1]]");
    check("[0..b] + [b-1..0]", "[0, 1, 2, 1, 0]");
    check(r#"zfill(bin(5), 4) + "\n""#, r#""0101\n" or "0101\\n""#);
}

#[test]
fn what_languages_disagree_on_has_no_value() {
    for text in [
        "a / 0",
        "s[3]",
        "a!",
        "1 << a",
        "round(2.5)",
        "[0..a]",
        "sqrt(a)",
        "b ** 9000",
        "s + 1",
    ] {
        check(text, "undefined");
    }
    check("zfill(bin(5), b)", "undefined");
    check("floor(log(1000, 10))", "undefined");
}

#[test]
fn what_cannot_be_evaluated_says_why() {
    check("shuffle(s)", "formulas have no function `shuffle`");
    check("abs(a, b)", "`abs` takes another number of arguments");
    check("-n", "`n` is no operand or constant");
    check("a +", "it ends too soon");
}

#[test]
fn integers_are_exact_at_any_size() {
    check("b ** 200 + 1 - b ** 200", "1");
    check("(b ** 130 + 3) % b ** 129", "3");
    check("floor(sqrt((b ** 70 + 1) ** 2 - 1)) - b ** 70", "0");
    check(
        "[isprime(b ** 89 - 1), isprime(3215031751)]",
        "[true, false]",
    );
    check("factors(4294967297)", "[641, 6700417]");
    check(
        "[floor(log2(b ** 60 - 1)), ceil(log2(b ** 60)), ceil(log10(10 ** 30 + 1)), ceil(log2(1))]",
        "[59, 60, 31, 0]",
    );
}

#[test]
fn a_result_that_rounding_could_change_has_no_value() {
    let value = |text: &str, operand: Value| {
        let semantics = Semantics::of(&Conventions::default());
        let formula = Formula::compile(&Expr::parse(text), semantics, &|_| Some(0));
        formula.unwrap().evaluate(&[operand])
    };
    assert_eq!(
        value("floor(log2(a))", Value::Int(1 << 20)),
        Some(Value::Int(20))
    );
    assert_eq!(value("floor(log(a, 2))", Value::Int((1 << 60) - 1)), None);
    assert_eq!(
        value("floor(log2(a))", Value::Float(0.375)),
        Some(Value::Int(-2))
    );
    assert_eq!(value("sin(a)", Value::Int((1 << 53) + 1)), None);
    assert_eq!(value("a * 2", Value::Float(0.1)), Some(Value::Float(0.2)));
}

#[test]
fn lists_and_text_are_regrouped_and_searched() {
    check(
        "[chunks(s, b), windows(s, b)]",
        "[[[1, 2], [3]], [[1, 2], [2, 3]]]",
    );
    check(
        "[rotate(s, 1), deltas(s), sums(s)]",
        "[[2, 3, 1], [1, 1], [1, 3, 6]]",
    );
    check("transpose(zip(s, reverse(s)))", "[[1, 2, 3], [3, 2, 1]]");
    check(
        r#"[index("éab", "b"), rfind("abab", "ab"), count("aaa", "a")]"#,
        "[2, 2, 3]",
    );
    check(r#"count("aaa", "aa")"#, "undefined");
    check(
        r#"[index("baaa", "aa"), rfind("aaa", "aa"), "aa" in "aaa", "" in "a"]"#,
        "[1, 1, true, true]",
    );
}
