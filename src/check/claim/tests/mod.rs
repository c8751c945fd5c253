mod outside;
mod promises;
mod search;
#[cfg(all(
    feature = "ostrich",
    feature = "postrun",
    feature = "sclin",
    feature = "stax"
))]
mod specs;
mod toy;

use std::path::Path;
use std::sync::Arc;

use crate::check::Status::{self, Fail, Pass, Skip};
use crate::check::{Job, Options, Outcome, Target};
use crate::spec::{ReadOptions, Spec};

pub fn built_in(language: &str) -> Arc<Target> {
    Arc::new(Target::new(crate::language(language).unwrap(), language))
}

pub fn job(target: Arc<Target>, document: &str) -> Job {
    Job {
        spec: Spec::parse(Path::new("words.md"), document, &ReadOptions::default()).unwrap(),
        options: Options::default(),
        target: Some(target),
        named: Vec::new(),
        others: Default::default(),
    }
}

fn outcomes(job: &Job) -> Vec<Outcome> {
    (0..job.spec.claims.len())
        .map(|it| super::run(job, it).unwrap())
        .collect()
}

fn entry(word: &str, body: &str) -> String {
    format!("## `` {word} ``\n\n{body}\n")
}

/// The statuses of the claims in `document` are `expected`, whatever the seed.
#[track_caller]
fn check_document(target: Arc<Target>, document: &str, expected: &[Status]) {
    let mut job = job(target, document);
    for seed in 0..3 {
        job.options.seed = seed;
        let outcomes = outcomes(&job);
        let statuses: Vec<Status> = outcomes.iter().map(|it| it.status).collect();
        assert_eq!(statuses, expected, "{outcomes:#?}");
    }
}

#[track_caller]
fn check(language: &str, word: &str, signature: &str, expected: &[Status]) {
    let document = entry(word, &format!("Stack: `{signature}`"));
    check_document(built_in(language), &document, expected);
}

#[test]
fn named_values_must_land_where_the_picture_puts_them() {
    check("foam", "@", "a b c → c b a", &[Pass]);
    check("foam", "@", "a b c → b c a", &[Fail]);
    check("foam", "//", "… a b → … b a b", &[Fail]);
}

#[test]
fn the_number_and_types_of_operands_and_results_must_hold() {
    check("foam", "..#", "a: block → number", &[Pass]);
    check("foam", "..#", "a: block → string", &[Fail]);
    check("foam", "..#", "a: string → number", &[Fail]);
    check("foam", "..#", "a: block → number, number", &[Fail]);
    check("foam", "+", "a: number → number", &[Fail]);
    check("foam", "+", "… a → … number", &[Fail]);
}

#[test]
fn inputs_outside_the_domain_are_set_aside() {
    check("foam", "/", "a: number, b: number → a / b", &[Pass, Pass]);
    check("foam", "(", "a: block → a[1:], a[0]", &[Pass, Pass]);
    check("foam", ".@", "a →", &[Skip]);
}

#[test]
fn a_wrong_formula_fails_though_its_signature_holds() {
    check(
        "foam",
        "%",
        "a: number, b: number → abs(a % b)",
        &[Pass, Fail],
    );
    check("foam", "=", "a: number, b: number → a <= b", &[Pass, Fail]);
    check("foam", "e3", "→ 100", &[Pass, Fail]);
    check("foam", "<", "a: string → output(a)", &[Pass, Fail]);
}

#[test]
fn what_cannot_be_read_is_skipped_and_the_rest_still_checked() {
    check("foam", "-%", "a: block → mirror(a)", &[Pass, Skip]);
    check("foam", "(", "a: block → mirror(a)", &[Fail, Skip]);
    check("foam", "-%", "a: gadget → block", &[Skip]);
    check("foam", "no-such", "a → a", &[Skip]);
}

#[test]
fn an_operand_that_is_run_is_given_code_that_behaves() {
    check(
        "foam",
        ":%",
        "a: block, f: block → map(f, a)",
        &[Pass, Pass],
    );
    check("foam", ":%", "a: block, f: block → number", &[Fail]);
}

#[test]
fn a_count_may_say_how_many_values_are_taken() {
    check("foam", "{#}", "v..., n: number → block", &[Pass]);
    check("foam", "{#}", "..., n: number → ..., block", &[Pass]);
    check("foam", "{#}", "..., n: number → ..., string", &[Fail]);
}

#[test]
fn a_builtin_that_needs_a_context_is_checked_on_its_examples() {
    let document = |results| {
        entry(
            "#",
            &format!("Stack: `→ {results}`\n\n    >>> 1 # 5\n    1 5"),
        )
    };
    check_document(built_in("foam"), &document("number"), &[Pass]);
    check_document(built_in("foam"), &document("number, number"), &[Fail]);
}

#[test]
fn an_alias_must_agree_and_must_not_raise() {
    let check = |word, code, expected| {
        check_document(
            built_in("foam"),
            &entry(word, &format!("Alias for `{code}`.")),
            &[expected],
        );
    };
    check("(!)", "!) (!", Pass);
    check("(!)", "(! (!", Fail);
    check("(!", "( !;", Fail);
    check("%?", "[0 1] ?= >#", Pass);
    check("%?", "3 ?#", Fail);
}

#[test]
fn marks_of_an_entry_apply_to_its_claims() {
    let document = |mark| format!("## `:` <!-- stackspec: {mark} -->\n\nStack: `a → a`\n");
    check_document(built_in("foam"), &document("skip"), &[Skip]);
    check_document(built_in("foam"), &document("lang=stax"), &[Skip]);
    check_document(built_in("foam"), &document("lang=foam"), &[Fail]);
}

#[test]
fn a_failure_shrinks_to_a_command_with_its_seed() {
    let mut job = job(
        built_in("foam"),
        &entry(">#", "Stack: `a: string → abs(int(a))`"),
    );
    job.options.seed = 5;
    let failure = outcomes(&job).remove(1);
    assert_eq!(
        (failure.expected.as_str(), failure.actual.as_deref()),
        ("1", Some("-1"))
    );
    assert_eq!(
        failure.notes,
        [r"seed 5; to see it: stackspec run --lang foam --stack -e ''\'' -1 >#'"]
    );
}

#[cfg(feature = "stax")]
#[test]
fn a_types_column_is_checked_for_what_it_takes() {
    let check = |row: &str, expected: &[Status]| {
        let document = format!("op | Types | Pseudo-code\n---|---|---\n{row}\n");
        check_document(built_in("stax"), &document, expected);
    };
    check("`u` | int | 1 / a", &[Pass, Pass]);
    check("`j` | float int | round(a, b)", &[Pass, Pass]);
    check("`:b` | num int int | b < a < c", &[Pass, Fail]);
    check("`R` | arr arr |", &[Fail]);
    check("`%` | arr arr |", &[Fail]);
    check("`l` | int |", &[Skip]);
}

#[cfg(feature = "stax")]
#[test]
fn a_pair_in_a_description_is_an_example() {
    let run = |pair: &str| {
        let job = job(
            built_in("stax"),
            &format!("op | Description\n---|---\n`r` | Reverse, e.g. {pair}\n"),
        );
        let target = job.target.as_deref().unwrap();
        let outcome = super::run_pair(&job, target, 0, &job.options.settings()).unwrap();
        (
            outcome.status,
            outcome.correction.map(|it| it.text().to_owned()),
        )
    };
    assert_eq!(run("`[1,[2 3]]` → `[[2,3],1]`"), (Pass, None));
    assert_eq!(
        run(r#"`"ab"` → `"bb"`"#),
        (Fail, Some(r#""ba""#.to_owned()))
    );
}

#[cfg(feature = "sclin")]
#[test]
fn depths_groups_and_containers_are_checked() {
    check("sclin", "roll", "(a @ n) b* (n >NUM) -> b* a", &[Pass]);
    check("sclin", "roll", "(a @ n) b* (n >NUM) -> a b*", &[Fail]);
    check("sclin", "dups", "a* -> a* ARR[a*]", &[Pass]);
    check("sclin", ",", "a b -> ARR[b a]", &[Fail]);
    check("sclin", "S>c", "(a >STR)' -> ARR[STR*]'", &[Fail]);
    check("sclin", "<=>`", "a b -> 0 | 1", &[Fail]);
}

#[cfg(feature = "postrun")]
#[test]
fn an_entry_documents_the_overloads_with_its_types() {
    let target = built_in("postrun");
    let document = [
        ("+", "Stack: `a: string, b: string → string`"),
        ("+", "Joins or adds."),
    ];
    let job = job(
        Arc::clone(&target),
        &document.map(|(word, body)| entry(word, body)).concat(),
    );
    let operands = |entry: usize| -> Vec<&str> {
        let overloads =
            super::overloads_of(&job.spec.entries[entry], &job.spec, &target).into_iter();
        overloads
            .filter_map(|it| target.builtins()?[it].operands.as_deref())
            .collect()
    };
    assert_eq!(operands(0), ["string string"]);
    assert_eq!(
        operands(1),
        ["int int", "array array", "array any", "any array"]
    );
}
