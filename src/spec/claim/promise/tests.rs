use std::path::Path;

use super::*;
use crate::spec::{ReadOptions, Spec};

fn spelled(expr: &Expr) -> String {
    match expr {
        Expr::Int(int) => int.to_string(),
        Expr::Float(float) => float.to_string(),
        Expr::Str(text) => format!("{text:?}"),
        Expr::Name(name) => name.clone(),
        Expr::Operand(at) => format!("${at}"),
        Expr::Call(name, arguments) => match &Vec::from_iter(arguments.iter().map(spelled))[..] {
            [one] if name == "neg" => format!("-{one}"),
            [a, b] if name == "and" || name == "or" => format!("({a} {name} {b})"),
            [a, b] if !name.starts_with(char::is_alphabetic) => format!("{a} {name} {b}"),
            all => format!("{name}({})", all.join(", ")),
        },
        other => format!("{other:?}"),
    }
}

fn summary(terms: &Terms) -> String {
    match terms {
        Terms::Exception(it) => {
            let gives = match &it.gives {
                Gives::Error => "error".to_owned(),
                Gives::Value(value) => spelled(value),
                Gives::Empty => "empty".to_owned(),
            };
            let more = if it.unread.is_some() { " or more" } else { "" };
            format!("{gives} if {}{more}", spelled(&it.condition))
        }
        Terms::Range { holds, .. } => spelled(holds),
        Terms::Law(Law::Same { left, right, free }) => {
            format!("{left} = {right} for {}", free.concat())
        }
        Terms::Law(law) => format!("{law:?}"),
        Terms::Meaning {
            readings,
            is_qualified,
        } => {
            let results = readings[0]
                .effect
                .leaves
                .iter()
                .filter_map(|it| it.formula());
            Vec::from_iter(results.map(spelled)).join(", ")
                + if *is_qualified { " perhaps" } else { "" }
        }
    }
}

fn promised(body: &str, options: &ReadOptions) -> String {
    let spec = Spec::parse(Path::new("a.md"), &format!("## `f`\n\n{body}\n"), options).unwrap();
    let promises = spec.claims.iter().flat_map(|it| it.promises());
    Vec::from_iter(promises.map(|it| summary(&it.terms))).join("; ")
}

/// Each description, under `signature`, promises what stands beside it. `$0` is the deepest operand.
#[track_caller]
fn check(signature: &str, rows: &[(&str, &str)]) {
    let usage = if signature.is_empty() {
        String::new()
    } else {
        format!("Usage: `{signature}`")
    };
    let read = |description| {
        promised(
            &format!("{description}\n\n{usage}"),
            &ReadOptions::default(),
        )
    };
    let wrong = rows
        .iter()
        .filter(|(description, expected)| read(description) != *expected);
    let wrong = Vec::from_iter(wrong.map(|(it, _)| format!("{it} => {}", read(it))));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[rustfmt::skip]
fn errors_have_conditions_in_words_or_formulas() {
    check("a: int, b: int → int", &[
        ("Error if `b` is zero.", "error if $1 == 0"),
        ("It is an error if `b` is 0.", "error if $1 == 0"),
        ("Throws if `a < 0`.", "error if $0 < 0"),
        ("Throws a `RangeError` when a < 0.", "error if $0 < 0"),
        ("Raises an error if `b < 0` or `b > 2^12`.", "error if ($1 < 0 or $1 > 2 ** 12)"),
        ("Fails when `b` is zero or negative.", "error if ($1 == 0 or $1 < 0)"),
        ("Fails if `a` or `b` is negative.", "error if ($0 < 0 or $1 < 0)"),
        ("Error if either operand is negative.", "error if ($0 < 0 or $1 < 0)"),
        ("Error if both are zero.", "error if ($0 == 0 and $1 == 0)"),
        ("Error if `b` is not positive.", "error if not($1 > 0)"),
        ("Error if `a` is greater than `b`.", "error if $0 > $1"),
        ("Error if `b` is not in the range 0 to 63.", "error if not((0 <= $1 and $1 <= 63))"),
        ("Fails if `b` is outside [0, 64).", "error if not((0 <= $1 and $1 < 64))"),
        ("Fails unless `b` is between 0 and 63.", "error if not((0 <= $1 and $1 <= 63))"),
        ("`b` must not be zero; otherwise it fails.", "error if not(not($1 == 0))"),
        ("It is an error for `b` to be zero.", "error if $1 == 0"),
        ("Raises ValueError if the exponent is odd.", "error if $1 & 1 == 1"),
        ("A zero divisor is an error.", "error if $1 == 0"),
        ("A divisor of 0 raises an exception.", "error if $1 == 0"),
        ("Division by zero is an error.", "error if $1 == 0"),
        ("If the exponent is negative, an error is raised.", "error if $1 < 0"),
        ("Mixes them, and fails on a\nnegative `b`.", "error if $1 < 0"),
        ("Mixes them (error if `b` is odd).", "error if $1 & 1 == 1"),
        ("A negative `b` is rejected with an error.", "error if $1 < 0"),
        ("`b` must be positive; anything else is an error.", "error if not($1 > 0)"),
        ("An error is raised for negative `a`, and when `b` exceeds 20.", "error if ($0 < 0 or $1 > 20)"),
        ("Fails for a zero `b` and for a negative `a`.", "error if ($1 == 0 or $0 < 0)"),
        ("`b` has to be positive, or the word fails.", "error if not($1 > 0)"),
        ("Requires `0 <= a <= b`, and raises an error otherwise.", "error if not((0 <= $0 and $0 <= $1))"),
        ("Defined for `b` in 0..20, error otherwise.", "error if not((0 <= $1 and $1 <= 20))"),
        ("Raises on overflow.", "error if overflow"),
        ("Fails if `b` is zero or the quotient does not fit in 64 bits.", "error if ($1 == 0 or overflow)"),
        ("Fails if `b` is negative, a surrogate, or unassigned.", "error if $1 < 0 or more"),
        ("Fails when `a` is negative and `b` is odd.", "error if ($0 < 0 and $1 & 1 == 1)"),
    ]);
    check("xs: list, i: int → xs[i]", &[
        ("Fails when the list is empty.", "error if len($0) == 0"),
        ("An empty list is an error.", "error if len($0) == 0"),
        ("Error if the index is out of range.", "error if ($1 >= len($0) or $1 < -len($0) - 1)"),
        ("Error if `i` is greater than the length.", "error if $1 > len($0)"),
        ("Error if `xs` has fewer than two items.", "error if len($0) < 2"),
        ("Calling it on an empty list is an error.", "error if len($0) == 0"),
        ("Fails unless `xs` is exactly one item long.", "error if not(len($0) == 1)"),
        ("An index that is negative or past the last item is an error.", "error if ($1 < 0 or $1 >= len($0))"),
    ]);
    check("", &[("Fails when the list is empty.", "error if len($0) == 0"), ("Error if `b` is zero.", "error if $1 == 0")]);
}

#[test]
#[rustfmt::skip]
fn what_is_denied_hedged_or_about_something_else_promises_nothing() {
    let descriptions = [
        "No error if `b` is zero.", "Never fails when `b` is zero.", "It is not an error if `b` is zero.",
        "May fail if `b` is zero.", "Error if `b` is zero, unless `a` is too.",
        "Error if `b` is zero and the flag is set.", "In strict mode, error if `b` is zero.",
        "Error if `c` is zero.", "Error if the file is locked.", "Adds 1 if `a` is odd.",
        "Rounds to `b` places, or 2 if `b` is negative.", "Takes a number between 0 and 9.",
        "`b` must be between 0 and 9.", "Tests whether `a` is in the range [0, 16).", "From `a` to `b`.",
        "It is not commutative.", "Commutative for small numbers.", "The inverse sine.",
        "Adds two numbers modulo 256.", "Adds two numbers and prints the sum.", "Reverses the list.",
        "Rounds down.", "Raises no error if `b` is zero.", "`b` must not be zero.",
        "Error if `b` is zero or odd in strict mode.", "Error if `b` is not zero or prime.",
        "Error if `b` is 2 or 3 times `a`.", "Fails unless `b` is zero or prime.", "Error if the log is infinite or zero.",
        "Error on stack overflow.", "Error if `b` overflows.", "Requires a positive `b`.", "Inverts `a`.",
        "Takes a count, no more than 9.",
        "Gives the values between `a` and `b`.", "Returns the part between `a` and `b`.",
    ];
    check("a: int, b: int → int", &descriptions.map(|it| (it, "")));
}

#[test]
#[rustfmt::skip]
fn special_values_stand_alone_or_after_the_main_clause() {
    check("a: list, b → int", &[
        ("-1 if it is absent.", "-1 if not(contains($0, $1))"),
        ("Looks for `b`, or -1 if not found.", "-1 if not(contains($0, $1))"),
        ("Returns `nil` when `b` is not in the list.", "nil if not(contains($0, $1))"),
        ("An empty list gives 0.", "0 if len($0) == 0"),
        ("If the list is empty, the result is 0.", "0 if len($0) == 0"),
        ("For an empty list the result is 1.", "1 if len($0) == 0"),
        ("If `a` has fewer than 2 items, the result is empty.", "empty if len($0) < 2"),
        ("The sum of an empty list is 0.", "0 if len($0) == 0"),
        ("`f` of an empty list is 0.", "0 if len($0) == 0"),
        ("The depth of an empty list is 0.", ""),
        ("When there is no match, the result is -1.", "-1 if not(contains($0, $1))"),
        ("The index of `b` in `a`, or -1 if it is absent.", "index($0, $1); -1 if not(contains($0, $1))"),
    ]);
    check("a: int → int", &[
        ("Gives -1 if `a` is negative, 0 if it is zero, and 1 otherwise.", "-1 if $0 < 0; 0 if $0 == 0"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ranges_bound_the_result() {
    check("n: int → int", &[
        ("The result is in the range [0, 16).", "(0 <= $1 and $1 < 16)"),
        ("The result is always between 0 and 9.", "(0 <= $1 and $1 <= 9)"),
        ("The result lies within 0..63, both ends included.", "(0 <= $1 and $1 <= 63)"),
        ("The result lies in `(0, 1]`.", "(0 < $1 and $1 <= 1)"),
        ("A random integer from 0 to `n - 1`.", "(0 <= $1 and $1 <= $0 - 1)"),
        ("Returns a number between 0 (inclusive) and `n` (exclusive).", "(0 <= $1 and $1 < $0)"),
        ("Gets a random value in range [0,2^31)", "(0 <= $1 and $1 < 2 ** 31)"),
        ("Hashes `n` to a value in the range 0..255.", "(0 <= $1 and $1 <= 255)"),
        ("A checksum, always between -9 and 9.", "(-9 <= $1 and $1 <= 9)"),
        ("The result is at least 0 and less than 16.", "(0 <= $1 and $1 < 16)"),
        ("Rolls a die, giving a number between 1 and 6.", "(1 <= $1 and $1 <= 6)"),
        ("The result is never negative.", "$1 >= 0"),
        ("It is never negative and always stays below 255.", "$1 >= 0; $1 < 255"),
        ("The answer is never more than 62.", "$1 <= 62"),
        ("The result never exceeds `n`.", "$1 <= $0"),
        ("The result is never less than 1.", "$1 >= 1"),
        ("A checksum of `n`, which always lies in the range 0 to 255.", "(0 <= $1 and $1 <= 255)"),
        ("Picks a random non-negative integer below `n`.", "(0 <= $1 and $1 < $0)"),
        ("Picks a random integer that is at least 0 and less than `n`.", "(0 <= $1 and $1 < $0)"),
        ("Picks a random integer from 0 up to, but not including, `n`.", "(0 <= $1 and $1 < $0)"),
        ("Checksum of `n`, in the range 0 to 96.", "(0 <= $1 and $1 <= 96)"),
        ("Sets the volume, in the range 0 to 96.", ""),
        ("Takes a non-negative integer below 64.", ""),
        ("Returns a random integer `r` such that `0 <= r < n`.", "(0 <= $1 and $1 < $0)"),
        ("The result satisfies `1 <= result <= 2^8`.", "(1 <= $1 and $1 <= 2 ** 8)"),
        ("An integer `n` such that `0 <= n < 9`.", ""),
    ]);
    check("a: int, b: int → int", &[
        ("A nonzero result has the sign of `a`.", "sign($2) * sign($0) >= 0"),
        ("The remainder takes the same sign as the divisor.", "sign($2) * sign($1) >= 0"),
        ("The result has the sign of the sum.", ""),
    ]);
    check("a: int, b: int → int, int", &[("The remainder has the sign of `a`.", "")]);
}

#[test]
#[rustfmt::skip]
fn laws_are_named_or_spelled_out() {
    check("a, b → c", &[
        ("Commutative and associative.", "Commutative; Associative"),
        ("Mixes them. It is commutative, but not associative.", "Commutative"),
        ("The order of the operands does not matter.", "Commutative"),
        ("Mixes them (idempotent).", "Idempotent"),
        ("The inverse of `show`.", "Inverse(Some(\"show\"))"),
        ("Reads it, undoing `show`.", "Inverse(Some(\"show\"))"),
        ("It is associative, even where it wraps.", "Associative"),
        ("Symmetric in its two arguments.", "Commutative"),
        ("Associative, with 0 as its identity.", "Associative"),
        ("Doing it twice gets you back where you started.", "Inverse(None)"),
        ("It is its own inverse.", "Inverse(None)"),
        ("Applying it twice gives back the original.", "Inverse(None)"),
        ("`f f` does nothing.", "f f =  for "),
        ("Running it on its own output has no further effect.", "Idempotent"),
        ("A second `f` changes nothing.", "Idempotent"),
        ("A second `show` changes nothing.", ""),
        ("`show f` returns the number you started with.", "show f =  for "),
        ("For any string, `show f` leaves it unchanged.", "show f =  for "),
        ("For small numbers, `show f` does nothing.", ""),
        ("Reads it, so that `show f` leaves any integer unchanged.", "show f =  for "),
        ("`a b f` is the same as `b a f`.", "a b f = b a f for ab"),
        ("`f(x, 0)` equals `x`.", "f(x, 0) = x for x"),
        ("`f f` is the same as `f`.", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_meaning_follows_the_names_and_types_of_the_operands() {
    check("", &[
        ("Add two numbers", "$0 + $1"),
        ("Pops two integers and pushes their product.", "$0 * $1"),
        ("Greatest common divisor", "gcd($0, $1)"),
        ("Reverses the list", "reverse($0)"),
        ("Swaps the top two items", "$1, $0"),
        ("Returns 1 if `a` is less than `b`, and 0 otherwise.", "$0 < $1"),
        ("Sorts the list. Words come last.", "sort($0) perhaps"),
        ("Sorts the list, e.g. for a report.", "sort($0)"),
        ("Integer division, truncating toward zero.", "trunc($0 / $1)"),
        ("Removes duplicates from a list. The first of each is kept.", "unique($0)"),
        ("Floor division.", "floor($0 / $1)"),
    ]);
    check("text: string, end: string → int", &[
        ("Tests whether `text` ends with `end`.", "endswith($0, $1)"),
        ("Error if `text` is empty.", "error if len($0) == 0"),
    ]);
    check("value, items: list → int", &[("How many times `value` occurs in `items`.", "count($1, $0)")]);
    check("x: int, y: int → int", &[("Subtracts `x` from `y`.", "$1 - $0"), ("Subtracts `z` from `y`.", "")]);
    check("n: int, s: string → string", &[("Repeats the string `n` times.", "$1 * $0")]);
    check("s: string → s, int", &[("The length of the string.", "$0, len($0)")]);
}

#[test]
fn a_claim_leaves_out_the_cases_that_were_not_read() {
    let document = "## `f`\n\nFails if `a` is negative, a surrogate, or unassigned.\n";
    let spec = Spec::parse(Path::new("a.md"), document, &ReadOptions::default()).unwrap();
    assert_eq!(spec.claims[0].text, "Fails if `a` is negative");
}

#[test]
fn each_description_between_signatures_has_its_own() {
    let body = "Usage: `a: int → int`\n\nError if `a` is odd.\n\nUsage: `b, a: int → int`\n\nError if `a` is 3.\n\nUsage: `a: int, b, c → int`";
    assert_eq!(
        promised(body, &ReadOptions::default()),
        "error if $0 & 1 == 1; error if $1 == 3"
    );
}

#[test]
fn each_sentence_of_the_phrasebook_is_read_as_its_own_meaning() {
    let phrases = Vec::from_iter(phrasebook::all(&[]));
    assert!(phrases.len() > 150);
    for phrase in phrases {
        let frame = Frame {
            effect: Effect::taking(phrase.effect.takes.clone()),
            is_assumed: false,
        };
        let words = sentence::words(phrase.sentence.trim_end_matches('.'));
        let readings = operation::read(&Matcher::new(&words, &[]), words.len(), Some(&frame), &[]);
        let is_own = |it: &Operation| it.effect.leaves == phrase.effect.leaves;
        assert!(readings.iter().any(is_own), "{}", phrase.sentence);
    }
}

#[test]
fn a_user_adds_sentences_and_wordings() {
    let phrases = [
        ("Triples the number", "3 * a"),
        ("(gap, distance) from A to B", "a: int, b: int → b - a"),
    ];
    let options = ReadOptions {
        phrases: phrases
            .map(|(text, meaning)| Phrase::declared(text, meaning).unwrap())
            .into(),
        ..ReadOptions::default()
    };
    assert_eq!(promised("Triples a number.", &options), "3 * $0");
    assert_eq!(
        promised("Gets the gap from `a` to `b`.", &options),
        "$1 - $0"
    );
    let fault = |text, meaning| Phrase::declared(text, meaning).unwrap_err();
    assert_eq!(fault("add (A", "a"), "its brackets do not match");
    assert_eq!(fault("add THING", "a"), "`THING` is short for no wording");
    assert_eq!(
        fault("Adds", "a → a + z"),
        "`a + z` is no formula over its operands"
    );
}

#[test]
fn an_overload_is_described_by_its_own_line() {
    let body =
        "* `num a`, `num b`: add `a` and `b`\n* `str a`: reverse `a`\n\nError if `a` is empty.";
    let entries = format!("{body}\n\n## `g`\n\n{body}\n\n## `h`\n\n{body}");
    let read = promised(&entries, &ReadOptions::default());
    // The sentence under them may change either meaning.
    let each = "$0 + $1 perhaps; reverse($0) perhaps; error if len($0) == 0";
    assert_eq!(read, [each; 3].join("; "));
}
