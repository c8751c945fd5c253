//! Conditions in words, such as "`b` is zero" or "the list is empty", as formulas.

use std::ops::Range;
use std::sync::LazyLock;

use super::super::Expr;
use super::super::formula::call;
use super::bounds::{Bounds, as_powers};
use super::clause;
use super::frame::Frame;
use super::nouns::{self, Sorts};
use super::wording::{Found, Matcher, Wording};
use crate::words::Words;

/// A condition with more parts than this is not read.
const MAX_JOINTS: usize = 6;
/// Further cases that are not read may have this many words.
const MAX_UNREAD: usize = 8;
/// In a case that is not read, one of these may narrow the cases before it too.
const NARROWING: Words = "and but except only while under at after before by both all respectively";
const DENIALS: Words = "not non no isn't aren't doesn't";

/// The name, in a condition, of whether the builtin's result is too large for the language.
pub const OVERFLOW: &str = "overflow";

#[rustfmt::skip]
pub const SHORTHANDS: &[(&str, &str)] = &[
    ("SUBJECT", "[MEASURE of] ([first/second/either/both/two] (NOUN [or NOUN], [ROLE] ROLE) [NAME], NAME, it/they/either/both)"),
    ("ROLE", "dividend/divisor/denominator/modulus/exponent/index/position/count/size/step/amount/shift/separator/substring/key"),
    ("MEASURE", "length/size"),
    ("IS", "is/are/was, [to/must, has/have/need to] be, ISNT"),
    ("OUTCOME", "RESULT, [true/exact] sum/product/quotient/difference/power/total/result"),
    ("ISNT", "isn't/aren't, is/are/does not, doesn't, must not [be]"),
    ("NOT", "not/non"),
    ("OUTSIDE", "outside"),
    ("AMOUNT", "FORMULA, MEASURE [of OPERAND]"),
];

/// What can be said of `x`, and the operand that "it" is then. `y` is an AMOUNT, and `s` the
/// sequence among the operands.
#[rustfmt::skip]
const PREDICATES: [(&str, &str, Sorts); 22] = [
    ("zero/0", "x == 0", Sorts::NUMBER),
    ("(IS, of, equal [to]) AMOUNT", "x == y", Sorts::NUMBER),
    ("nonzero", "x != 0", Sorts::NUMBER),
    ("negative", "x < 0", Sorts::NUMBER),
    ("positive", "x > 0", Sorts::NUMBER),
    ("odd", "x & 1 == 1", Sorts::NUMBER),
    ("even", "x & 1 == 0", Sorts::NUMBER),
    ("(less/smaller/lower than, below/under) AMOUNT", "x < y", Sorts::NUMBER),
    ("(greater/larger/bigger/more/higher than, above/over/exceeds) AMOUNT", "x > y", Sorts::NUMBER),
    ("(at most, no more/greater than, less/smaller than or equal to) AMOUNT, AMOUNT or less/below/fewer", "x <= y", Sorts::NUMBER),
    ("(at least, greater/larger than or equal to) AMOUNT, AMOUNT or more/above/greater", "x >= y", Sorts::NUMBER),
    ("empty [list/array/string], (has/have, there are) no ITEM", "len(x) == 0", Sorts::SEQUENCE),
    ("(shorter than, has/have fewer/less than) AMOUNT [ITEM]", "len(x) < y", Sorts::SEQUENCE),
    ("(longer than, has/have more than) AMOUNT [ITEM]", "len(x) > y", Sorts::SEQUENCE),
    ("[exactly] AMOUNT ITEM long, has/have exactly AMOUNT ITEM", "len(x) == y", Sorts::SEQUENCE),
    ("(lengths/sizes differ, [of, has/have, to have] different/unequal lengths/sizes, [to] differ in length/size)", "len(a) != len(b)", Sorts::ANY),
    ("equal/same", "a == b", Sorts::ANY),
    ("(divide/dividing/division/modulo) by zero/0", "b == 0", Sorts::ANY),
    ("out of range/bounds, outside [of] [[bounds of] OPERAND]", "x >= end or x < -len(s) - 1", Sorts::INT),
    ("past/beyond (end, last ITEM) [of OPERAND]", "x >= end", Sorts::INT),
    ("absent/missing [from OPERAND], (there is, [there] [are]) (none, no such ITEM, no match/occurrence)", "not contains(s, x)", Sorts::ANY),
    ("found/present/there/occur/appear/contained [in OPERAND], in OPERAND, ITEM of OPERAND, contain OPERAND", "contains(s, x)", Sorts::ANY),
];

struct Wordings {
    predicates: Vec<Wording>,
    in_range: Wording,
    subject: Wording,
    formula: Wording,
    overflow: Wording,
}

static WORDINGS: LazyLock<Wordings> = LazyLock::new(|| {
    let said_of = |predicate: &str| {
        clause::wording(&format!(
            "[IF, calling/using/applying/running [it] on/with/to, passing] \
             ([SUBJECT] [that] [IS] [NOT] ({predicate}), [NOT] ({predicate}) SUBJECT)"
        ))
    };
    Wordings {
        predicates: PREDICATES.iter().map(|it| said_of(it.0)).collect(),
        in_range: clause::wording(
            "[if/when] [SUBJECT] [IS/lies/falls] [NOT] (RANGE, OUTSIDE [of] [range] (INTERVAL, LOW to HIGH))",
        ),
        subject: clause::wording("SUBJECT"),
        formula: clause::wording("[if/when] FORMULA"),
        overflow: clause::wording(
            "[IF, in case of] ([OUTCOME/it] [would] [signed] [integer/arithmetic] overflow, \
             OUTCOME ((ISNT, cannot/can't/won't, would/will not) fit, is too big/large to fit) \
             [in/into (integer/int, FORMULA bits [integer])])",
        ),
    }
});

/// Reads the conditions of one sentence about one signature.
pub struct Conditions<'a> {
    pub matcher: &'a Matcher<'a>,
    pub frame: &'a Frame,
}

/// The operands that a condition is about, and whether it must hold of all of them.
#[derive(Clone)]
struct Subjects(Vec<Expr>, bool);

impl Conditions<'_> {
    pub fn read(&self, words: Range<usize>) -> Option<Expr> {
        let joints = self.matcher.words[words.clone()]
            .iter()
            .filter(|it| it.is("or and ,"));
        (joints.count() <= MAX_JOINTS)
            .then(|| self.compound(words, None))?
            .map(|it| it.0)
    }

    /// Of "empty or malformed", the first case: whatever is true in any of them is true in that.
    /// With it come the bytes of the sentence that are left unread.
    pub fn first_cases(&self, said: Range<usize>) -> Option<(Expr, Range<usize>)> {
        let words = self.matcher.words;
        let is_further_cases = |at: &usize| {
            let rest = &words[*at..said.end];
            let case = rest.iter().skip_while(|it| it.is(", or if when"));
            let mut unread = case.clone();
            rest[0].is(", or")
                && rest.iter().any(|it| it.is("or"))
                && (1..=MAX_UNREAD).contains(&case.clone().count())
                // In "2 or 3 times `a`", the last words belong to both.
                && !case.take(1).any(|it| it.text.starts_with(char::is_numeric))
                && !unread.any(|it| it.is(clause::HEDGES) || it.is(NARROWING) || it.is("; ( :"))
                && !words[said.start..*at].iter().any(|it| it.is(DENIALS))
        };
        let mut ends = said.clone().rev().filter(is_further_cases);
        ends.find_map(|end| {
            let condition = self.read(said.start..end)?;
            Some((condition, words[end - 1].span.1..words[said.end - 1].span.1))
        })
    }

    /// The one number that the words name.
    pub fn operand(&self, words: Range<usize>) -> Option<Expr> {
        let read = |found: &Found| self.subjects(found, Sorts::NUMBER);
        let Subjects(mut operands, _) = self.matcher.read(&WORDINGS.subject, words, read)?;
        operands.pop().filter(|_| operands.is_empty())
    }

    /// In "`b` is zero or negative", the second part has the subject of the first.
    fn compound(
        &self,
        words: Range<usize>,
        earlier: Option<&Subjects>,
    ) -> Option<(Expr, Option<Subjects>)> {
        let joined = |joint: &str, operator: &'static str| {
            let joints = words.clone().filter(|at| self.matcher.words[*at].is(joint));
            joints.into_iter().find_map(|at| {
                let (left, right) = (words.start..at, at + 1..words.end);
                if let Some((first, subjects)) = self.compound(left.clone(), earlier) {
                    let (second, subjects) = self.compound(right, subjects.as_ref())?;
                    return Some((call(operator, [first, second]), subjects));
                }
                // In "`a` or `b` is zero", the first part has the predicate of the second.
                let subjects = self
                    .matcher
                    .read(&WORDINGS.subject, left, |it| self.subjects(it, Sorts::ANY))?;
                let (first, _) = self.simple(right.clone(), Some(&subjects), true)?;
                Some((
                    call(operator, [first, self.simple(right, None, false)?.0]),
                    None,
                ))
            })
        };
        // Commas stand for the word before the last part.
        let last = self.matcher.words[words.clone()]
            .iter()
            .rfind(|it| it.is("or and"));
        // ", and if" starts another case, as does "and for" with no comma.
        let mut triples = self.matcher.words[words.clone()].windows(3);
        let lists_cases = triples.any(|it| {
            it[1].is("and") && (it[2].is("for on") || it[0].is(",") && it[2].is("if when"))
        });
        (self.simple(words.clone(), earlier, false))
            .or_else(|| joined(",", "or").filter(|_| last.is_some_and(|it| it.is("or"))))
            .or_else(|| joined("or", "or"))
            .or_else(|| joined("and", if lists_cases { "or" } else { "and" }))
    }

    fn simple(
        &self,
        words: Range<usize>,
        other: Option<&Subjects>,
        overrides: bool,
    ) -> Option<(Expr, Option<Subjects>)> {
        let (matcher, frame) = (self.matcher, self.frame);
        let subjects = |found: &Found, sorts| match (found.get("SUBJECT"), other) {
            (Some(_), Some(other)) if overrides => Some(other.clone()),
            (None, Some(other)) => Some(other.clone()),
            _ => self.subjects(found, sorts),
        };
        let of_each = |subjects: Subjects, found: &Found, one: &dyn Fn(Expr) -> Option<Expr>| {
            let denials = ["ISNT", "NOT", "OUTSIDE"]
                .iter()
                .flat_map(|it| found.all(it))
                .count();
            let each = subjects
                .0
                .iter()
                .cloned()
                .map(one)
                .collect::<Option<Vec<_>>>()?;
            let each = each.into_iter().map(|it| {
                if denials % 2 == 1 {
                    call("not", [it])
                } else {
                    it
                }
            });
            let all = each.reduce(|a, b| call(if subjects.1 { "and" } else { "or" }, [a, b]))?;
            Some((all, Some(subjects)))
        };
        let comparison = matcher.read(&WORDINGS.formula, words.clone(), |found| {
            let expr = as_powers(frame.formula(matcher.words, found.get("FORMULA")?)?);
            let mut tests = "== != < <= > >= and or not in".split(' ');
            tests
                .any(|it| expr.arguments_of(it).is_some())
                .then_some((expr, None))
        });
        let in_range = || {
            matcher.read(&WORDINGS.in_range, words.clone(), |found| {
                let bounds = Bounds::read(frame, matcher.words, found)?;
                of_each(subjects(found, Sorts::NUMBER)?, found, &|it| {
                    Some(bounds.contain(it))
                })
            })
        };
        let mut predicates = PREDICATES.iter().zip(&WORDINGS.predicates);
        // What overflows in a builtin that gives a sequence is some room for it.
        let result = frame.effect.leaves.last().map(Sorts::of_slot);
        let overflow = || {
            let is_numeric = result.is_none_or(|it| it.overlaps(Sorts::INT));
            let read = |_: &Found| is_numeric.then(|| (Expr::Name(OVERFLOW.to_owned()), None));
            matcher.read(&WORDINGS.overflow, words.clone(), read)
        };
        comparison.or_else(in_range).or_else(overflow).or_else(|| {
            predicates.find_map(|((_, formula, sorts), wording)| {
                matcher.read(wording, words.clone(), |found| {
                    let subjects = match *formula {
                        _ if !formula.contains('x') => Subjects(vec![Expr::Int(0)], false),
                        _ if formula.contains("contains") => Subjects(vec![self.sought()?], false),
                        _ => subjects(found, *sorts)?,
                    };
                    of_each(subjects, found, &|it| self.fill(formula, &it, found))
                })
            })
        })
    }

    fn fill(&self, formula: &str, subject: &Expr, found: &Found) -> Option<Expr> {
        let length = || Some(call("len", [Expr::Operand(self.sequence()?)]));
        let name = |name: &str| match name {
            "x" => Some(subject.clone()),
            "y" => match found.within("FORMULA", &found.get("AMOUNT")?).next() {
                Some(words) => self.frame.formula(self.matcher.words, words).map(as_powers),
                None => length(),
            },
            "s" => self.sequence().map(Expr::Operand),
            // Unless a formula shows that indexes start at 0, the length itself may be one.
            "end" if self.counts_from_zero() => length(),
            "end" => Some(call("+", [length()?, Expr::Int(1)])),
            _ => (self.frame.arity() == 2 && !self.frame.effect.top_first)
                .then(|| Expr::Operand(usize::from(name == "b"))),
        };
        Expr::parse(formula).with_names(&name)
    }

    fn counts_from_zero(&self) -> bool {
        let formulas = self
            .frame
            .effect
            .leaves
            .iter()
            .filter_map(|it| it.formula());
        let mut parts = formulas.flat_map(Expr::walk);
        parts.any(|it| {
            matches!(
                it.arguments_of("at"),
                Some([_, Expr::Name(_) | Expr::Operand(_)])
            )
        })
    }

    /// The operand that is searched or indexed: of two strings, the first.
    fn sequence(&self) -> Option<usize> {
        let frame = self.frame;
        let is_sequence =
            |at: usize| Sorts::of_slot(&frame.effect.takes[at]).is_within(Sorts::SEQUENCE);
        let first =
            || (frame.arity() == 2 && !frame.effect.top_first && is_sequence(0)).then_some(0);
        let takes = &frame.effect.takes;
        let list = takes
            .iter()
            .position(|it| Sorts::of_slot(it) == Sorts::LIST);
        frame.only(Sorts::SEQUENCE).or(list).or_else(first)
    }

    fn sought(&self) -> Option<Expr> {
        (self.frame.arity() == 2).then_some(())?;
        Some(Expr::Operand(1 - self.sequence()?))
    }

    /// The operands that SUBJECT matched. Without a name or noun, it is the one of these sorts.
    fn subjects(&self, found: &Found, sorts: Sorts) -> Option<Subjects> {
        let (frame, words) = (self.frame, self.matcher.words);
        let said = found.get("SUBJECT").unwrap_or_default();
        let first = |class| {
            found
                .within(class, &said)
                .next()
                .map(|it| &words[it.end - 1])
        };
        let has = |list| words[said.clone()].iter().any(|it| it.is(list));
        let is_measured = first("MEASURE").is_some();
        let sorts = if is_measured { Sorts::SEQUENCE } else { sorts };
        let in_order = |at: usize| (at < frame.arity() && !frame.effect.top_first).then_some(at);
        let noun = first("NOUN").or(first("ROLE"));
        let position = match (first("NAME"), noun) {
            _ if has("either both two they") => None,
            (Some(name), _) => Some(frame.position(name.text)?),
            (_, Some(noun)) if let Some(at) = frame.position(&noun.text.to_lowercase()) => Some(at),
            _ if has("first second") => Some(in_order(usize::from(has("second")))?),
            _ if has("divisor denominator modulus exponent") => {
                Some(in_order(1).filter(|_| frame.arity() == 2)?)
            }
            _ if has("dividend") => Some(in_order(0).filter(|_| frame.arity() == 2)?),
            _ if has("separator substring") => Some(in_order(1)?),
            (_, Some(noun)) => {
                let stated = nouns::type_of(noun)
                    .map(Sorts::of_word)
                    .filter(|it| *it != Sorts::ANY);
                let is_either = found.within("NOUN", &said).count() > 1;
                Some(frame.only(stated.filter(|_| !is_either).unwrap_or(sorts))?)
            }
            _ => Some(frame.only(sorts)?),
        };
        let operand = |at| match is_measured {
            true => call("len", [Expr::Operand(at)]),
            false => Expr::Operand(at),
        };
        let operands = position.map_or(0..frame.arity(), |at| at..at + 1);
        Some(Subjects(operands.map(operand).collect(), !has("either")))
    }
}
