//! Errors, special values, ranges, laws and meanings, each on a builtin that keeps it and one that
//! does not.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use proptest::collection::vec;
use proptest::sample::select;
use proptest::strategy::{Strategy, ValueTree};

use super::super::formula::{Formula, Semantics, integer, integer_of};
use super::super::operands::random_source;
use super::super::{Depth, run_to};
use super::toy::{Toy, on_ints, on_list, on_text, on_values};
use crate::check::Status::{Fail, Skip, Warn};
use crate::interpreter::{Conventions, Value};
use crate::spec::ClaimKind;
use crate::spec::claim::promise::phrasebook;

const TWO: &str = "\n\nUsage: `a: int, b: int` → `int`";

fn reversing(keep: usize) -> Toy {
    on_list(move |items| Some(Value::List(items.into_iter().rev().take(keep).collect())))
}

#[test]
fn an_error_must_be_raised_wherever_its_condition_holds() {
    let body = format!("Error if `b < 0` or `b > 5000`.{TWO}");
    let up_to =
        |most: i32| on_ints(move |[a, b]| (!b.is_negative() && b <= most.into()).then_some(a));
    up_to(5000).passes(&body);
    up_to(5001).is(Fail, &body, "0 5001 f");
    on_list(|it| it.first().cloned()).passes("Fails when the list is empty.");
    on_list(|it| Some(integer(it.len()))).is(Fail, "Fails when the list is empty.", "[] f");
}

#[test]
fn a_stated_overflow_must_be_raised_where_the_result_does_not_fit() {
    let fits = |it: &BigInt| i32::try_from(it).is_ok();
    let checked = on_ints(move |[a, b]| Some(a + b).filter(fits)).of_width(32);
    let wrapping = on_ints(|[a, b]| Some(a + b));
    for body in [
        "Adds two numbers. Raises on overflow.",
        "Error if the sum does not fit.\n\nUsage: `a: int, b: int` → `a + b`",
    ] {
        checked.passes(body);
        let failure = wrapping.clone().of_width(32).check(body);
        assert_eq!((failure.status, &*failure.expected), (Fail, "an error"));
        assert_eq!(wrapping.check(body).status, Skip);
        let early = on_ints(|[a, b]| Some(a + b).filter(|it| it.bits() < 31));
        assert_eq!(early.of_width(32).check(body).status, Warn);
    }
    let unknown = checked.check(&format!("Raises on overflow.{TWO}"));
    assert_eq!(unknown.status, Skip);
}

#[test]
fn the_cases_that_are_read_are_tested_and_the_others_excuse_any_error() {
    let body = "Error if `a` is negative or unlucky.\n\nUsage: `a: int` → `a + 1`";
    let from = |least: i32| on_ints(move |[a]| (a >= least.into() && a != 1.into()).then(|| a + 1));
    from(0).passes(body);
    from(-1).is(Fail, body, "-1 f");
    from(0).is(Warn, "Never fails.\n\nUsage: `a: int` → `a + 1`", "1 f");
}

#[test]
fn an_empty_result_is_a_list_or_a_string() {
    let body = "If `a` is negative, the result is empty.";
    on_values(|[_]| Some(Value::List(Vec::new()))).passes(body);
    on_values(|[_]| Some(Value::Str(String::new()))).passes(body);
    on_ints(|[a]| Some(a)).is(Fail, &format!("{body}\n\nUsage: `a: int → b`"), "-1 f");
}

#[test]
fn a_builtin_that_always_raises_proves_no_error() {
    assert_eq!(
        on_ints(|[_]| None).check("Error if `a` is zero.").status,
        Skip
    );
}

#[test]
fn a_special_value_must_be_given_and_excuses_the_formula() {
    let find = |absent: Option<i128>| {
        on_values(move |values| match values {
            [Value::List(items), sought] => items
                .iter()
                .position(|it| *it == sought)
                .map(integer)
                .or(absent.map(Value::Int)),
            _ => None,
        })
    };
    let body = "Gives -1 if it is absent.\n\nUsage: `a: list of int, b: int` → `int`";
    find(Some(-1)).passes(body);
    find(Some(0)).is(Fail, body, "[] 0 f");
    find(None).is(Fail, body, "[] 0 f");
    let among_ints = on_values(|values| match values {
        [Value::List(items), sought] if items.iter().all(|it| integer_of(it).is_some()) => {
            Some(Value::Int(if items.contains(&sought) { 0 } else { -1 }))
        }
        _ => None,
    });
    among_ints.passes(&body.replace(" of int", ""));
    on_ints(|[a, b]| Some((a - b).max(0.into())))
        .passes("Gives 0 if `a < b`.\n\nUsage: `a: int, b: int` → `a - b`");
}

#[test]
fn a_result_must_lie_in_its_range_on_every_draw() {
    let body = "The result is in the range [0, 16).\n\nUsage: `a: int` → `int`";
    on_ints(|[a]| Some(a.mod_floor(&16.into()))).passes(body);
    on_ints(|[a]| Some(a % 16)).is(Fail, body, "-1 f");
    let die = |sides: u64| {
        Toy::of(move |stack, seed| {
            stack.push(integer(1 + seed % sides));
            Some(())
        })
    };
    let body = "A random number between 1 and 90.\n\nUsage: `→ int`";
    die(90).passes(body);
    assert_eq!(die(91).check(body).actual.as_deref(), Some("91"));
}

#[test]
fn commutative_associative_and_idempotent_are_each_their_own_law() {
    let distance = on_ints(|[a, b]| Some((a - b).abs()));
    distance.passes("Commutative.");
    distance.is(Fail, "Associative.", "1 1 2 f f");
    let first = on_ints(|[a, _]| Some(a));
    first.passes(&format!("Associative and idempotent.{TWO}"));
    first.is(Fail, "Commutative.", "1 0 f");
    let squeeze = on_text(|it| Value::Str(it.replace("  ", " ")));
    squeeze.is(Fail, "Idempotent.", "\"···\" f f");
}

#[test]
fn a_law_is_not_refuted_by_overflow() {
    let saturating = on_ints(|[a, b]| Some((a + b).clamp(i32::MIN.into(), i32::MAX.into())));
    saturating.of_width(32).passes("Associative.");
}

#[test]
fn an_inverse_gives_back_the_operand_or_one_with_the_same_result() {
    let body =
        "The inverse of `g`.\n\nUsage: `a: string` → `int`\n\n## `g`\n\nUsage: `a: int` → `string`";
    let show = || on_values(|[a]| Some(Value::Str(integer_of(&a)?.to_string())));
    let parse = |digits: usize| {
        on_values(move |values| match values {
            [Value::Str(text)] => text
                .get(..digits.min(text.len()))?
                .parse::<BigInt>()
                .ok()
                .map(integer),
            _ => None,
        })
    };
    parse(usize::MAX).with(show()).passes(body);
    assert_eq!(parse(18).with(show()).check(body).status, Fail);

    let root = on_ints(|[a]| (!a.is_negative()).then(|| a.sqrt()));
    root.with(on_ints(|[a]| Some(&a * &a)))
        .passes("The inverse of `g`.");
    on_ints(|[a]| Some(a.abs())).is(Fail, "Its own inverse.", "-1 f f");
    let is_zero = on_ints(|[a]| Some(a.is_zero().into()));
    is_zero
        .with(on_ints(|[a]| Some((!a.is_zero()).into())))
        .passes("The inverse of `g`.");
    let body = format!("Undoes `g`.{TWO}\n\n## `g`{TWO}");
    on_ints(|[a, b]| Some(a - b))
        .with(on_ints(|[a, b]| Some(a + b)))
        .passes(&body);
}

#[test]
fn two_programs_must_agree_on_their_free_operands() {
    let body = "`a b f` is the same as `b a f`.";
    on_ints(|[a, b]| Some(a * b)).passes(body);
    on_ints(|[a, b]| Some(a - b)).is(Fail, body, "1 0 f");
    reversing(usize::MAX).passes("`f f` does nothing.");
    reversing(2).is(Fail, "`f f` does nothing.", "[0,0,0] f f");
    on_ints(|[a, b]| Some(a + b)).passes(&format!("`0 f` does nothing.{TWO}"));
}

#[test]
fn a_meaning_is_tested_where_its_definitions_agree() {
    reversing(usize::MAX).passes("Reverses the list.");
    reversing(2).is(Fail, "Reverses the list.", "[0,0,0] f");
    reversing(2).is(Warn, "Reverses the list. Long ones are cut.", "[0,0,0] f");
    let body = "The remainder of `a` divided by `b`.";
    on_ints(|[a, b]| (!b.is_zero()).then(|| a % b)).passes(body);
    on_ints(|[a, b]| (!b.is_zero()).then(|| a.mod_floor(&b))).passes(body);
    let backwards = on_ints(|[a, b]| Some(b - a));
    backwards.is(Warn, "Subtracts two numbers.", "0 1 f");
    backwards.is(Fail, "Subtracts `b` from `a`.", "0 1 f");
}

#[test]
fn a_stated_rounding_holds_of_negative_quotients_too() {
    let truncating = on_ints(|[a, b]| (!b.is_zero()).then(|| a / b));
    let flooring = on_ints(|[a, b]| (!b.is_zero()).then(|| a.div_floor(&b)));
    for (body, right, wrong) in [
        ("Divides, rounding toward zero.", &truncating, &flooring),
        ("Floor division.", &flooring, &truncating),
        (
            "Usage: `a: int, b: int → trunc(a / b)`",
            &truncating,
            &flooring,
        ),
    ] {
        right.passes(body);
        assert_eq!(wrong.check(body).status, Fail, "{body}");
    }
}

#[test]
fn a_minus_sign_is_written_as_the_language_writes_it() {
    let show = |sign: fn(BigInt) -> BigInt| {
        on_values(move |[a]| Some(Value::Str(sign(integer_of(&a)?).to_string())))
    };
    show(|it| it).passes("Writes an integer in decimal.");
    show(|it| it.abs()).is(Fail, "Writes an integer in decimal.", "-1 f");
}

#[test]
fn words_that_settle_a_disputed_case_have_it_tested() {
    let with_sign = on_ints(|[a]| Some(a.to_string().len().into()));
    with_sign.passes("Counts the digits.");
    with_sign.is(Fail, "Counts the digits, ignoring any sign.", "-1 f");
    let rises = on_list(|items| {
        let ints: Vec<BigInt> = items.iter().map(integer_of).collect::<Option<_>>()?;
        Some(integer(ints.windows(2).all(|it| it[0] < it[1])))
    });
    rises.passes("Tests whether the list is sorted.");
    let failure = rises.check("Tests whether the list is non-decreasing.");
    assert_eq!(failure.status, Fail);
}

#[test]
fn every_formula_of_the_phrasebook_can_be_evaluated() {
    for phrase in phrasebook::all(&[]) {
        for formula in phrase.effect.leaves.iter().filter_map(|it| it.formula()) {
            let compiled =
                Formula::compile(formula, Semantics::of(&Conventions::default()), &|_| None);
            assert_eq!(compiled.err(), None, "{}", phrase.sentence);
        }
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "Error if", "fails", "unless", "`a`", "`b`", "a", "is", "zero", "not", "or", "and", ",", ";", "(", ")", ".",
    "the list", "empty", "-1 if", "Gives", "The result is", "in the range", "[0, 9)", "[", "between", "0", "`f f`",
    "`a b f`", "`", "é", "-", "/", "does nothing", "is the same as", "inverse of", "twice", "Adds", "two numbers",
    "Reverses", "commutative", "it is absent", "the index", "out of range", "otherwise", "must", "overflow", "e.g.", "\n",
];

#[test]
fn no_jumble_of_known_words_panics_the_reader_or_the_search() {
    let signatures = [
        "",
        "→ int",
        "a: list → int",
        "a, b → b",
        "a*, n: int → a*",
        "f(a: int[, b: int]) -> int",
    ];
    let entries = (vec(select(PIECES), 1..9), select(signatures.to_vec()));
    let (mut random_source, toy) = (random_source(0), on_ints(|[a, b]| Some(a + b)));
    let mut read = 0;
    for _ in 0..4000 {
        let (pieces, signature) = entries.new_tree(&mut random_source).unwrap().current();
        let job = toy.job(&format!("{}\n\nUsage: `{signature}`", pieces.join(" ")));
        for index in (0..job.spec.claims.len())
            .filter(|at| job.spec.claims[*at].kind != ClaimKind::Signature)
        {
            read += 1;
            run_to(
                &job,
                index,
                Depth {
                    inputs: Some(4),
                    until: None,
                },
            )
            .unwrap();
        }
    }
    assert!(read > 20, "{read}");
}
