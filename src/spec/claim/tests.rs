use super::*;
use crate::spec::EntryForm;
use crate::spec::entry::rules::CODE_HEADING;

fn entry(statements: &[(Role, &str)]) -> Entry {
    let statement = |&(role, text): &(Role, &str)| Statement {
        is_wrapped: false,
        rule: None,
        role,
        text: text.to_owned(),
        line: 1,
        range: 0..0,
    };
    Entry {
        statements: statements.iter().map(statement).collect(),
        ..Entry::by(&CODE_HEADING, EntryForm::Heading, 0..0)
    }
}

/// `expected` has each slot in one spelling: `name:type`, `=` for a formula, `*` for any number.
#[track_caller]
fn check_effect(signature: &str, expected: &str) {
    fn shape(of: &Shape) -> String {
        match of {
            Shape::Unstated => String::new(),
            Shape::Type(word) => word.clone(),
            Shape::Converted(inner) => format!(">{}", shape(inner)),
            Shape::Function => "fn".to_owned(),
            Shape::Holding(container, content) => {
                format!("{}[{}]", shape(container), side(content, " "))
            }
            Shape::OneOf(choices) => format!("({})", side(choices, "|")),
            Shape::Formula(_) => "=".to_owned(),
        }
    }
    fn side(slots: &[Slot], separator: &str) -> String {
        let slot = |it: &Slot| {
            let name = it.name.clone().unwrap_or_default();
            let parts = [name, shape(&it.shape)]
                .into_iter()
                .filter(|it| !it.is_empty());
            let core = parts
                .reduce(|a, b| format!("{a}:{b}"))
                .unwrap_or("_".to_owned());
            let count = match it.count {
                Count::One => "",
                Count::Any => "*",
                Count::Zero => "!",
            };
            format!("{core}{count}{}", if it.vectorised { "'" } else { "" })
        };
        slots.iter().map(slot).collect::<Vec<_>>().join(separator)
    }
    let read = Effect::parse(signature, &[], &[], &Default::default())
        .and_then(|it| it.obstacle.clone().map_or(Ok(it), Err))
        .map(|it| format!("{} > {}", side(&it.takes, " "), side(&it.leaves, " ")));
    assert_eq!(read.unwrap_or_else(|reason| reason).trim(), expected);
}

#[track_caller]
fn check_claims(statements: &[(Role, &str)], expected: &[(ClaimKind, &str)]) {
    let claims = read(0, &entry(statements), &[], &NearMisses::default());
    let found: Vec<_> = claims
        .iter()
        .map(|it| (it.kind, it.text.as_str()))
        .collect();
    assert_eq!(found, expected);
}

#[track_caller]
fn check_alias(line: &str, code: Option<&str>) {
    let (aliases, _) = prose::aliases(line);
    let found = aliases.first().and_then(|(_, alias)| alias.as_ref().ok());
    assert_eq!(found.map(|it| it.code.as_str()), code);
}

#[test]
fn pictures_are_read_with_any_arrow() {
    check_effect("a b -> b a", "a b > b a");
    check_effect("… a b → … a a b", "a b > a a b");
    check_effect("( n1 n2 -- n3 )", "n1 n2 > n3");
    check_effect("a: number, b → b, a", "a:number b > b a");
    check_effect("→", ">");
    check_effect("… → […]", "_* > list");
}

#[test]
fn typed_and_varying_operands_are_read() {
    check_effect(
        "(a >STR)' (b NUM) -> ARR[NUM*]'",
        "a:>STR' b:NUM > ARR[NUM*]'",
    );
    check_effect("(a @ n) b* (n >NUM) -> a b* a", "a b* n:>NUM > a b* a");
    check_effect(
        "a[_*] (f: x y -> _)' -> STR | UN",
        "a:list[_*] f:fn' > (STR|UN)",
    );
    check_effect("a* -> a* (a* ARR)", "a* > a* ARR[a*]");
    check_effect(
        "xs: list of int, s: int or string → _",
        "xs:list[int] s:(int|string) > _",
    );
    check_effect("arr int ... → ...", "arr int int* > _*");
    check_effect(
        "xs: list<int>, List<List<str>> -- list<int>",
        "xs:list[int] List[List[str]] > list[int]",
    );
    check_effect(
        "xs:int[] string[][] -- int[] ARR[]",
        "xs:list[int] list[list[string]] > list[int] ARR[]",
    );
}

#[test]
fn an_operator_keeps_a_formula_in_one_piece() {
    check_effect("a b → a + b", "a b > =");
    check_effect("a b → a / b, a % b", "a b > = =");
    check_effect("a → a -1", "a > a =");
    check_effect("a: block → a[1:], a.length", "a:block > = =");
    check_effect("a b → a | b", "a b > (a|b)");
    check_effect("a: int, b: int → a | b", "a:int b:int > =");
}

#[test]
fn what_happens_is_not_counted_as_a_result() {
    check_effect(r"a → output(a + '\n')", "a > =!");
    check_effect("a → names[a] = 1", "a > =!");
    check_effect("a → machine.run(a)", "a > =*");
    check_effect("a → ...a", "a > a*");
}

#[test]
fn stack_comments_are_read_as_forth_means_them() {
    check_effect("( n -- n )", "n > _");
    check_effect("( x y -- x/y )", "x y > =");
    check_effect("( c-addr u -- c-addr2 ? )", "c-addr u > c-addr2 ?");
    check_effect("( x -- 0 | x x )", "x > _*");
    check_effect("( d1 d2 -- d3 )", "a double number is not one value");
    check_effect("( n -- ) ( R: -- n )", "it involves a second stack");
}

#[test]
fn a_line_with_an_effect_and_a_formula_makes_two_claims() {
    use ClaimKind::{Formula, Signature};
    let sum = "a b → a + b";
    check_claims(
        &[(Role::Signature, sum)],
        &[(Signature, sum), (Formula, sum)],
    );
    check_claims(&[(Role::Signature, "a → 1 a")], &[(Signature, "a → 1 a")]);
    check_claims(
        &[(Role::Types, "num num"), (Role::PseudoCode, "a % b")],
        &[(Signature, "num num"), (Formula, "a % b")],
    );
    check_claims(
        &[(Role::Types, "num num"), (Role::Signature, sum)],
        &[(Signature, sum), (Formula, sum)],
    );
}

#[test]
fn a_description_is_a_formula_only_if_its_first_sentence_is_one() {
    let with = |prose| [(Role::Signature, "a b -> NUM"), (Role::Prose, prose)];
    let signature = (ClaimKind::Signature, "a b -> NUM");
    check_claims(
        &with("`a (mod b)`. It has a sign."),
        &[signature, (ClaimKind::Formula, "a (mod b)")],
    );
    check_claims(
        &with("Computes `a * b`, exactly."),
        &[signature, (ClaimKind::Formula, "a * b")],
    );
    check_claims(&with("Computes `a * b`, roughly."), &[signature]);
    check_claims(&with("`a` as text."), &[signature]);
    check_claims(&with("`a + b` times two."), &[signature]);
    check_claims(&with("`x + y`."), &[signature]);
}

#[test]
fn an_alias_is_a_whole_sentence() {
    check_alias("Adds one. Alias for `1 +`.", Some("1 +"));
    check_alias("Equivalent to: ``` &` fold ```", Some("&` fold"));
    check_alias("`_x` is shorthand for `{x}`.", Some("{x}"));
    check_alias("Adds one, an alias of `1 +`", Some("1 +"));
    check_alias("Same as `sort`, but descending.", None);
    check_alias("It is not the same as `dup`.", None);
    check_alias("If `n` is 0, same as `dup`.", None);
    check_alias("Equivalent to a mix of `a` and `b`.", None);
}

#[test]
fn hostile_text_is_unreadable_and_nothing_worse() {
    let pieces = [
        "(", "[", "-", "a+", "a<(a<", "a|", "'", "\"", "a:", ">", "é…", "2(", "a!", "`", "x[",
    ];
    for (piece, times) in pieces
        .into_iter()
        .flat_map(|it| [(it, 1), (it, 150), (it, 20_000)])
    {
        let text = piece.repeat(times);
        assert!(
            times == 1 || piece == "\"" || !Expr::parse(&text).is_readable(),
            "{piece}"
        );
        let sides = [
            format!("{text} → a"),
            format!("a → {text}"),
            format!("( a -- {text} )"),
        ];
        for role in [
            Role::Signature,
            Role::Types,
            Role::PseudoCode,
            Role::Value,
            Role::Prose,
        ] {
            for text in sides.iter().chain([&text]) {
                read(0, &entry(&[(role, text)]), &[], &NearMisses::default());
            }
        }
    }
}
