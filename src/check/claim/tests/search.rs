//! What the search must find, how far it must shrink, and where it must raise no alarm.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::super::formula::{Number, integer_of, order};
use super::super::{Depth, run_to};
use super::toy::{Toy, on_ints, on_list, on_text, on_values, wrapped};
use crate::check::Status::{Fail, Pass, Warn};
use crate::interpreter::{StringLength, Value};

const ADD: &str = "Usage: `a: int, b: int` → `a + b`";
const LENGTH: &str = "Usage: `a: string` → `len(a)`";

fn count(count: usize) -> Value {
    Value::Int(count as i128)
}

fn through_floats(int: BigInt) -> Option<BigInt> {
    BigInt::from_f64(int.to_f64()?)
}

#[test]
fn overflow_is_found_at_every_width_and_shrinks_to_its_edge() {
    for bits in [8, 16, 32, 64, 128] {
        let failure = on_ints(move |[a, b]| Some(wrapped(a + b, bits))).check(ADD);
        let least = BigInt::from(1) << (bits - 1);
        assert_eq!(
            (failure.status, failure.expected),
            (Fail, least.to_string()),
            "{}",
            failure.code
        );
    }
    on_ints(|[a]| through_floats(-a)).is(Fail, "Usage: `a: int` → `-a`", "9007199254740993 f");
}

#[test]
fn neighbours_that_floats_cannot_tell_apart_are_tried_together() {
    let less = on_ints(|[a, b]| Some((a.to_f64()? < b.to_f64()?).into()));
    less.is(
        Fail,
        "Usage: `a: int, b: int` → `a < b`",
        "9007199254740992 9007199254740993 f",
    );
}

#[test]
fn squares_of_primes_and_pseudoprimes_are_tried() {
    let body = "Usage: `a: int` → `isprime(a)`";
    let by_trial = |limit: u32| {
        on_ints(move |[a]| {
            let has_factor = (2..limit).any(|it| a != it.into() && (&a % it).is_zero());
            (a.bits() <= 21).then(|| (a > 1.into() && !has_factor).into())
        })
    };
    by_trial(16).is(Fail, body, "289 f");
    by_trial(1000).is(Fail, body, "1018081 f");
}

#[test]
fn floats_that_are_not_round_show_single_precision() {
    let half = on_values(|[a]| {
        Some(Value::Float(
            f64::from(Number::of(&a)?.float() as f32) * 4.0,
        ))
    });
    half.is(Fail, "Usage: `a: float` → `a * 4`", "0.1 f");
}

#[test]
fn long_lists_are_tried_and_shrink_to_the_least_length() {
    let in_a_byte = on_list(|items| Some(count(items.len() % 256)));
    let zeros = format!("[{}] f", ["0"; 256].join(","));
    in_a_byte.is(Fail, "Usage: `a: list` → `len(a)`", &zeros);

    let in_runs = on_list(|mut items| {
        items
            .chunks_mut(16)
            .for_each(|run| run.sort_by(|a, b| order(a, b).unwrap()));
        Some(Value::List(items))
    });
    let failure = in_runs.check("Usage: `a: list of int` → `sort(a)`");
    assert_eq!(
        (failure.status, failure.code.split(',').count()),
        (Fail, 17)
    );
}

#[test]
fn repeats_runs_of_spaces_and_pieces_of_another_operand_are_tried() {
    let trim = on_text(|it| Value::Str(it.strip_prefix(' ').unwrap_or(it).to_owned()));
    trim.is(Fail, "Usage: `a: string` → `ltrim(a)`", "\"··\" f");
    let contains = on_values(|values| match values {
        [Value::Str(a), Value::Str(b)] => Some(count(
            (a.contains(&b) && (b.len() < 2 || a.starts_with(&b))).into(),
        )),
        _ => None,
    });
    assert_eq!(
        contains
            .check("Usage: `a: string, b: string` → `b in a`")
            .status,
        Fail
    );
}

#[test]
fn every_letter_is_tried() {
    for letter in ['a', 'j', 'z'] {
        let upper = move |it: char| match it == letter {
            true => it.to_string(),
            false => it.to_uppercase().collect(),
        };
        let all_but = on_text(move |it| Value::Str(it.chars().map(upper).collect()));
        all_but.is(
            Fail,
            "Converts a string to upper case.",
            &format!("\"{letter}\" f"),
        );
    }
}

#[test]
fn a_piece_that_starts_again_inside_itself_is_sought() {
    let never_backs_up = on_values(|values| {
        let [Value::Str(text), Value::Str(piece)] = values else {
            return None;
        };
        let piece: Vec<char> = piece.chars().collect();
        let matched = text
            .chars()
            .fold(0, |matched, it| match piece.get(matched) {
                None => matched,
                Some(next) if *next == it => matched + 1,
                Some(_) => usize::from(piece[0] == it),
            });
        Some(count((matched == piece.len()).into()))
    });
    let body = "Usage: `a: string, b: string` → `b in a`";
    never_backs_up.is(Fail, body, "\"aaab\" \"aab\" f");
}

#[test]
fn the_numbers_in_a_claim_and_their_neighbours_are_tried() {
    let is_large = on_ints(|[a]| Some((a >= 73_219.into()).into()));
    is_large.is(Fail, "Usage: `a: int` → `a > 73219`", "73219 f");
}

#[test]
fn a_bounded_language_is_not_blamed_for_what_it_cannot_hold() {
    for bits in [8, 16, 32, 64] {
        on_ints(|[a, b]| Some(a + b)).of_width(bits).passes(ADD);
        let checked =
            on_ints(move |[a, b]| Some(a * b).filter(|it| *it == wrapped(it.clone(), bits)));
        checked
            .of_width(bits)
            .passes("Usage: `a: int, b: int` → `a * b`");
    }
    let narrower = on_ints(|[a, b]| Some(wrapped(a + b, 32))).of_width(64);
    assert_eq!(narrower.check(ADD).expected, "2147483648");
}

#[test]
fn a_step_that_overflows_is_a_warning() {
    let mean = on_ints(|[a, b]| Some(wrapped(a + b, 32) >> 1)).of_width(32);
    let warning = mean.check("Usage: `a: int, b: int` → `(a + b) // 2`");
    assert!(
        warning.status == Warn && warning.notes[1].contains("every step"),
        "{warning:?}"
    );
}

#[test]
fn a_stated_largest_rules() {
    let mut narrow = on_ints(|[a, b]| {
        assert!(a.abs().max(b.abs()) <= 1000.into());
        Some(wrapped(a + b, 11))
    });
    narrow.conventions.largest = Some(1000);
    narrow.passes(ADD);
}

#[test]
fn what_a_length_counts_is_named_where_it_is_not_stated() {
    let mut bytes = on_text(|it| count(it.len()));
    assert!(bytes.is(Warn, LENGTH, "\"é\" f").notes[1].contains("length = \"bytes\""));
    let units = on_text(|it| count(it.encode_utf16().count()));
    assert!(units.is(Warn, LENGTH, "\"😀\" f").notes[1].contains("length = \"utf-16\""));
    bytes.conventions.string_length = Some(StringLength::Bytes);
    bytes.passes(LENGTH);
    bytes.conventions.string_length = Some(StringLength::Characters);
    bytes.is(Fail, LENGTH, "\"é\" f");
}

#[test]
fn a_builtin_that_grows_with_its_operand_gets_no_huge_one() {
    let largest = Arc::new(AtomicUsize::new(0));
    let seen = Arc::clone(&largest);
    let spaces = on_values(move |[a]| {
        let wanted = integer_of(&a)?.to_u128()?.min(1 << 24) as usize;
        seen.fetch_max(wanted, Ordering::Relaxed);
        Some(Value::Str("x".repeat(wanted)))
    });
    spaces.passes("Usage: `a: int` → `string`");
    assert!((256..1 << 16).contains(&largest.load(Ordering::Relaxed)));
}

#[test]
fn a_slow_interpreter_gets_the_edges_first() {
    let mut narrow = on_ints(|[a, b]| Some(wrapped(a + b, 64)));
    (
        narrow.conventions.is_slow,
        narrow.conventions.is_slow_to_start,
    ) = (true, true);
    let failure = narrow.check(ADD);
    assert!(
        failure.status == Fail && failure.inputs < Some(60),
        "{failure:?}"
    );
}

#[test]
fn a_deeper_search_tries_as_many_inputs_as_it_is_asked() {
    let job = on_ints(|[a, b]| Some(a + b)).job(ADD);
    let inputs = |inputs, until| {
        run_to(&job, 1, Depth { inputs, until })
            .unwrap()
            .inputs
            .unwrap()
    };
    assert_eq!([inputs(Some(5), None), inputs(Some(900), None)], [5, 900]);
    assert!(inputs(Some(1), Instant::now().checked_add(Duration::from_secs(1))) > 1);
}

/// `f` appends, and does so to every equal list on the stack as well, as if they were one.
fn appending_in_place(list_on_top: bool) -> Toy {
    Toy::of(move |stack, _| {
        let [top, under] = [stack.pop()?, stack.pop()?];
        let (list, item) = if list_on_top {
            (top, under)
        } else {
            (under, top)
        };
        let Value::List(items) = &list else {
            return None;
        };
        let longer = Value::List([&items[..], &[item]].concat());
        stack.push(list.clone());
        stack
            .iter_mut()
            .filter(|it| **it == list)
            .for_each(|it| *it = longer.clone());
        Some(())
    })
}

#[test]
fn a_copy_below_the_operands_must_stay_as_it_is() {
    let others = "\n\n## `dup`\n\nCopies the top value.\n\n## `swap`\n\n`( a b -- b a )`";
    let body = format!("Usage: `a: list, b: int` → `list`{others}");
    appending_in_place(false).is(Fail, &body, "[] dup 0 f");
    appending_in_place(false).passes(&format!("Changes `a` in place.\n\n{body}"));
    let body = format!("Usage: `a: int, b: list` → `list`{others}");
    appending_in_place(true).is(Fail, &body, "[] dup 0 swap f");
}

#[test]
fn each_alternative_of_a_type_must_be_accepted() {
    let of_lists = on_list(|items| Some(count(items.len())));
    of_lists.is(Fail, "Usage: `a: list | string` → `int`", "\"\" f");
}

#[test]
fn an_error_that_the_entry_does_not_mention_is_a_warning() {
    let sum = on_ints(|[a, b]| (!b.is_zero() && a != 1000.into()).then(|| a + b));
    sum.is(Warn, ADD, "0 0 f");
    sum.is(Warn, &format!("Error if `b` is zero.\n\n{ADD}"), "1000 1 f");
    let below = on_ints(|[a, b]| (b < 777.into()).then(|| a + b));
    below.is(Warn, &format!("Error if `b > 777`.\n\n{ADD}"), "0 777 f");
    sum.passes(&format!("Some operands are an error.\n\n{ADD}"));
    // Many languages have no negative indexes, whatever formulas make of them.
    let at = on_values(|values| match values {
        [Value::List(items), Value::Int(at)] => items.get(usize::try_from(at).ok()?).cloned(),
        _ => None,
    });
    assert_eq!(at.check("Usage: `a: list, b: int` → `a[b]`").status, Pass);
}
