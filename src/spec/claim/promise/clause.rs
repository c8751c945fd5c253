//! The clauses that state an error, a special value, a range or a law.

use std::ops::Range;
use std::sync::LazyLock;

use super::super::Expr;
use super::super::formula::call;
use super::bounds::{self, Bounds};
use super::condition::{self, Conditions};
use super::frame::Frame;
use super::sentence::{Word, WordKind};
use super::wording::{Found, Matcher, Shorthands, Wording};
use super::{Exception, Gives, Law, Terms, laws, phrasebook};
use crate::words::Words;

#[rustfmt::skip]
const SHORTHANDS: &[(&str, &str)] = &[
    ("IT", "[and/or/but/which] [note] [it/it's/this/that] [word/builtin/function/operation/operator] [will] [also]"),
    ("IF", "if/when/whenever/on/for/upon"),
    ("CONDITION", "ANY"),
    ("ERROR", "[FORMULA] error/exception/failure"),
    ("RAISES", "(raise/throw/signal/abort/fail/panic/trap/stop) [with] (ERROR, CODE), raise/throw/abort/fail/panic/trap, errors [out], is/are rejected/refused [with ERROR], \
                (give/cause/report/produce/trigger, result/end in) ERROR, \
                [is/are, there is] [always] [runtime/range/domain/fatal/dynamic] error/exception [is raised/thrown/signalled/signaled/reported, occurs/results]"),
    ("UNLESS", "unless"),
    ("MUST", "(or [else], [and] otherwise/else, if not, anything else, any other WORD) IT RAISES, IT RAISES (otherwise, if not)"),
    ("NEEDS", "require/need/expect [that], [is] [only] defined/valid [only] IF"),
    ("RESULT", "result/output/answer/hash, return/returned value, value returned"),
    ("GIVES", "return/give/push/leave/yield/produce/answer, GIVING, RESULT (is, will be)"),
    ("GIVING", "giving/returning/pushing/leaving/yielding/producing"),
    ("OWN", "WORD, CODE"),
    ("VALUE", "FORMULA, EMPTY"),
    ("EMPTY", "empty [list/array/string]"),
    ("NUMBERS", "[uniform/whole/real/floating/hash] [random/point] number/integer/int/float/fraction/value/digit/hash/byte/code"),
    ("CHANCE", "[uniformly] [distributed] [pseudo] random/pseudorandom"),
    ("NEVER", "[is] never (negative, GIVES negative NOUN)"),
    ("ONESIDED", "(never, not, non) negative, nonnegative/positive, (at least/most, less/smaller than, below) HIGH, BOUNDED"),
    ("BOUNDED", "never/no ((more/greater/larger/less/smaller) than, exceeds/above/below) HIGH"),
];

/// Clauses that may open a sentence and set a condition on all that follows.
pub const HEDGES: &str = "if when whenever unless for with on in given where otherwise";
/// A clause after one of these may be about an operand.
const ABOUT_OPERANDS: &str = "take expect must should whether accept require default";

type Reader = fn(&Clause, &Found) -> Option<Terms>;
type Form = (&'static Wording, Reader);

/// Words of which a sentence must have one, the wording of the clause, and what it then states.
#[rustfmt::skip]
const FORMS: [(Words, &str, Reader); 13] = [
    ("error exception raise throw signal abort fail panic trap reject rejected refuse refused",
     "IT RAISES (IF, UNLESS, to) CONDITION, IT (if/when, UNLESS) CONDITION IT RAISES, IT CONDITION (RAISES, MUST), \
      IT reject/refuse CONDITION, IT NEEDS CONDITION MUST", error),
    ("if when whenever on for upon give return yield empty",
     "IT [GIVES] VALUE [is returned/pushed] [instead] IF CONDITION, IT (if/when/for) CONDITION IT (GIVES VALUE, VALUE is returned/pushed) [instead], \
      IT CONDITION GIVES VALUE, IT (OUTCOME, OWN) of/for CONDITION is VALUE", special_value),
    ("result output answer hash value always",
     "IT (RESULT [always] [is/are/lies/falls/stays/ranges, will be/lie/fall], [is] always [is/lies/GIVES]) [always, guaranteed to be] [NUMBERS] RANGE", |it, found| it.range(found)),
    ("range interval between from in within inside least",
     "IT [GIVE/GIVING/draw/roll] [CHANCE] [NUMBERS] [CHANCE, at random, that is/lies] RANGE [at random], IT GIVE WORD RANGE", |it, found| it.is_about_result(found).then(|| it.range(found))?),
    ("range interval between from",
     "hash/map/reduce/clamp/wrap/scale ANY to/into (NUMBERS RANGE, range/interval INTERVAL)", |it, found| it.range(found)),
    ("negative nonnegative",
     "IT [GIVE/GIVING/draw] [CHANCE] NATURAL NUMBERS [that is] OPEN HIGH", |it, found| it.is_about_result(found).then(|| it.range(found))?),
    ("such satisfy satisfying with where",
     "IT ([GIVE/GIVING/draw] [CHANCE] NUMBERS NAME (such that, with/where/satisfying), RESULT [NAME] [always] satisfy) FORMULA", chained_range),
    ("sign",
     "IT [nonzero, non zero] (RESULT/remainder [always] (has/takes [same] sign of/as ANY), sign of RESULT (is that of, is same as that of, follows/matches [that of]) ANY)", same_sign),
    ("result output answer hash value random always never",
     "IT (RESULT [always] (is/stays/remains, will be) [always], GIVE CHANCE NUMBERS, [is] always [stays/remains]) ONESIDED, IT NEVER, IT [RESULT, is] BOUNDED", one_sided),
    ("commutative commutes symmetric order swapping exchanging",
     "IT [is] [both] (commutative/commutes, symmetric in [two] operands/arguments, (order [of [two] operands/arguments], operand/argument order) ((does not, doesn't) matter, is irrelevant, makes no difference), \
      swapping/exchanging [two] operands/arguments (gives same result, changes nothing, makes no difference))", |_, _| Some(Terms::Law(Law::Commutative))),
    ("associative grouping",
     "IT [is] [both] (associative, grouping (does not, doesn't) matter)", |_, _| Some(Terms::Law(Law::Associative))),
    ("idempotent twice again second own",
     "IT ([is] idempotent, [DOING [it]] twice (is same, has same effect, gives same [result]) as [DOING [it]] once, \
      (DOING [it] (again, second time, on/to own RESULT), second application/call/CODE) (changes nothing, has no [further] effect))", idempotent),
    (laws::SIGNS,
     laws::WORDING, laws::read),
];

/// What may follow a clause without changing it.
const ASIDES: &str = "[and/or/but] (otherwise/else ANY, ANY otherwise, [is] not commutative/associative/idempotent, with ANY as identity [element], even if/when/where/on/for/with ANY)";

static ALL_SHORTHANDS: LazyLock<Shorthands> = LazyLock::new(|| {
    let definitions = [
        SHORTHANDS,
        bounds::SHORTHANDS,
        condition::SHORTHANDS,
        laws::SHORTHANDS,
    ]
    .concat();
    let shared = phrasebook::shorthands().clone();
    shared
        .with(definitions)
        .expect("a test reads every shipped wording")
});
static WORDINGS: LazyLock<(Vec<Wording>, Wording)> = LazyLock::new(|| {
    (
        FORMS.iter().map(|it| wording(it.1)).collect(),
        wording(ASIDES),
    )
});

pub fn wording(text: &str) -> Wording {
    ALL_SHORTHANDS
        .parse(text)
        .expect("a test reads every shipped wording")
}

/// A sentence from one word on, as it reads with one signature.
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub matcher: &'a Matcher<'a>,
    pub frame: &'a Frame,
    /// The names of the entry.
    pub names: &'a [String],
    pub start: usize,
}

impl Clause<'_> {
    /// What each clause of the sentence states, with its words.
    pub fn read_all(mut self) -> Vec<(Range<usize>, Terms)> {
        let words = self.matcher.words;
        let has = |signs| words.iter().any(|it| it.is(signs));
        let forms = FORMS
            .iter()
            .zip(&WORDINGS.0)
            .filter(|(form, _)| has(form.0));
        let forms: Vec<Form> = forms.map(|(form, wording)| (wording, form.2)).collect();
        let mut stated: Vec<(Range<usize>, Terms)> = Vec::new();
        while self.start < words.len() && !forms.is_empty() {
            let more = self.read_run(&forms);
            if more.is_empty() && self.start == 0 && words[0].is(HEDGES) {
                break;
            }
            let from = more.last().map_or(self.start + 1, |it| it.0.end);
            self.start = (from..words.len())
                .find(|at| self.is_joint(*at))
                .unwrap_or(words.len());
            stated.extend(more);
        }
        stated
    }

    fn is_joint(&self, at: usize) -> bool {
        let word = &self.matcher.words[at];
        word.kind == WordKind::Break || word.is("and or but")
    }

    /// The clauses from here to the next full break. A comma or "and" ends a clause only if what
    /// follows is read too, since it may be more of the condition.
    fn read_run(&self, forms: &[Form]) -> Vec<(Range<usize>, Terms)> {
        let (matcher, count) = (self.matcher, self.matcher.words.len());
        let stop = (self.start + 1..count)
            .find(|at| matcher.words[*at].is("; )"))
            .unwrap_or(count);
        let ends = (self.start + 1..=count)
            .rev()
            .filter(|at| *at == count || self.is_joint(*at));
        let runs = ends
            .filter(|end| {
                *end <= stop
                    || matcher.is_blank(stop..*end)
                    || matcher.words[stop].is(")")
                    || matcher.words[stop + 1].is("otherwise anything any")
            })
            .filter_map(|end| {
                let terms = forms.iter().find_map(|(it, read)| {
                    matcher.read(it, self.start..end, |found| read(self, found))
                })?;
                let is_whole =
                    end >= stop || matcher.read(&WORDINGS.1, end..stop, |_| Some(())).is_some();
                let rest = if is_whole {
                    Vec::new()
                } else {
                    Self {
                        start: end,
                        ..*self
                    }
                    .read_run(forms)
                };
                (is_whole || !rest.is_empty())
                    .then(|| [(self.start..end, terms)].into_iter().chain(rest).collect())
            });
        runs.into_iter().next().unwrap_or_default()
    }

    fn has_before(&self, list: &str) -> bool {
        self.matcher.words[..self.start]
            .iter()
            .any(|it| it.is(list))
    }

    /// A bare range is the result's if it opens the sentence, or the sentence is about the result.
    /// "From `a` to `b`" alone may as well be a list or a conversion.
    fn is_about_result(&self, found: &Found) -> bool {
        let words = self.matcher.words;
        let first = &words[self.start];
        let is_a_stretch = found
            .get("RANGE")
            .is_some_and(|it| words[it].iter().any(|it| it.is("from")))
            && found.get("NUMBERS").is_none();
        let noun = found
            .get("WORD")
            .or(found.get("NUMBERS"))
            .map(|it| &words[it.end - 1]);
        // "The items between `a` and `b`" are a slice.
        let is_a_part = noun.is_some_and(|it| it.text.ends_with('s') && !it.is("number integer"))
            || found.get("WORD").is_some()
                && words[self.start..]
                    .iter()
                    .any(|it| it.kind == WordKind::Code && !it.text.contains(char::is_numeric));
        if first.is(ABOUT_OPERANDS) || is_a_stretch || is_a_part {
            return false;
        }
        let is_last = !words[self.start..words.len() - 1]
            .iter()
            .any(|it| it.is(")"));
        let gives = words[0].is("return give push yield the a an")
            || words.get(1).is_some_and(|it| it.is("of"))
            || self.has_before("random hash");
        self.start == 0
            || (gives || found.get("GIVING").or(found.get("GIVE")).is_some())
                && is_last
                && !self.has_before(ABOUT_OPERANDS)
    }

    fn exception(&self, found: &Found, gives: Gives) -> Option<Terms> {
        let (matcher, frame) = (self.matcher, self.frame);
        let said = found.get("CONDITION")?;
        // "`b` must be positive" names the inputs that are no error.
        let words = &matcher.words[said.clone()];
        let has_to = |it: &[Word]| it[0].is("has have need") && it[1].is("to");
        let is_demand = found.get("NEEDS").is_some()
            || words.iter().any(|it| it.is("must"))
            || words.windows(2).any(has_to);
        (is_demand == found.get("MUST").is_some()).then_some(())?;
        let conditions = Conditions { matcher, frame };
        let (condition, unread) = if is_demand || found.get("UNLESS").is_some() {
            (call("not", [conditions.read(said)?]), None)
        } else {
            let whole = conditions.read(said.clone()).map(|it| (it, None));
            whole.or_else(|| conditions.first_cases(said).map(|it| (it.0, Some(it.1))))?
        };
        Some(Terms::Exception(Exception {
            condition,
            unread,
            gives,
        }))
    }

    fn range(&self, found: &Found) -> Option<Terms> {
        Bounds::read(self.frame, self.matcher.words, found).map(|it| self.result_within(&it))
    }

    fn result(&self) -> Expr {
        Expr::Operand(self.frame.arity())
    }

    fn result_within(&self, bounds: &Bounds) -> Terms {
        Terms::Range {
            holds: bounds.contain(self.result()),
            applies: bounds.are_not_empty(),
        }
    }
}

fn error(clause: &Clause, found: &Found) -> Option<Terms> {
    let mut kinds = found.all("ERROR").flat_map(|it| &clause.matcher.words[it]);
    (!kinds.any(|it| it.is("no never without warning")))
        .then(|| clause.exception(found, Gives::Error))?
}

fn special_value(clause: &Clause, found: &Found) -> Option<Terms> {
    let (words, said) = (clause.matcher.words, found.get("VALUE")?);
    // "The mean of an empty list is 0" is about the builtin only in the entry for `mean`.
    let is_own = |it: Range<usize>| {
        clause
            .names
            .iter()
            .any(|name| name == words[it.end - 1].text)
    };
    found.get("OWN").is_none_or(is_own).then_some(())?;
    let value = match found.get("EMPTY") {
        Some(empty) if words[empty.end - 1].is("string") => Expr::Str(String::new()),
        Some(empty) if words[empty.end - 1].is("list array") => call("list", []),
        Some(_) => {
            let is_result = found.get("RESULT").is_some() || clause.start == 0;
            return is_result.then(|| clause.exception(found, Gives::Empty))?;
        }
        // "An infinity" is a kind of value.
        None if said.len() > 1
            && words[said.start].is("a an")
            && words[said.start + 1].kind == WordKind::Plain
            && words[said.start + 1].text.starts_with(char::is_alphabetic) =>
        {
            return None;
        }
        None => clause
            .frame
            .formula(words, found.within("FORMULA", &said).next()?)?,
    };
    // In "rounds to `b` places, or 2 if `b` is negative", the value is no result.
    let is_marker = matches!(value, Expr::Int(0) | Expr::Name(_) | Expr::Str(_))
        || value == call("neg", [Expr::Int(1)])
        || value == call("list", []);
    let is_result = found.get("GIVES").is_some()
        || clause.start == 0
        || (is_marker || clause.has_before("if") || words[clause.start].is(";"))
            && !clause.has_before(ABOUT_OPERANDS);
    is_result.then(|| clause.exception(found, Gives::Value(value)))?
}

fn idempotent(clause: &Clause, found: &Found) -> Option<Terms> {
    let mut named = found.all("CODE").map(|it| clause.matcher.words[it.start]);
    let is_own = named.all(|word| clause.names.iter().any(|it| it == word.text));
    is_own.then_some(Terms::Law(Law::Idempotent))
}

fn chained_range(clause: &Clause, found: &Found) -> Option<Terms> {
    let words = clause.matcher.words;
    let name = found.get("NAME").map(|it| words[it.start].text);
    let frame = clause.frame.with_result(name);
    let chain = bounds::as_powers(frame.formula(words, found.get("FORMULA")?)?);
    Bounds::of_chain(&chain, &clause.result()).map(|it| clause.result_within(&it))
}

/// A result of zero has any sign, as a remainder does.
fn same_sign(clause: &Clause, found: &Found) -> Option<Terms> {
    let (matcher, frame) = (clause.matcher, clause.frame);
    // Of a quotient and a remainder, either may be on top.
    (frame.effect.counts()[1] == Some(1)).then_some(())?;
    let operand = Conditions { matcher, frame }.operand(found.get("ANY")?)?;
    let signs = [clause.result(), operand].map(|it| call("sign", [it]));
    Some(Terms::Range {
        holds: call(">=", [call("*", signs), Expr::Int(0)]),
        applies: Expr::Int(1),
    })
}

fn one_sided(clause: &Clause, found: &Found) -> Option<Terms> {
    let (words, result) = (clause.matcher.words, clause.result());
    // In "takes a count, no more than 9", the bound is not the result's.
    (found.get("RESULT").is_some() || !clause.has_before(ABOUT_OPERANDS)).then_some(())?;
    let has = |list| {
        (found.get("ONESIDED").or(found.get("BOUNDED")))
            .is_some_and(|it| words[it].iter().any(|it| it.is(list)))
    };
    let bound = match found.get("HIGH") {
        Some(high) => bounds::as_powers(clause.frame.formula(words, high)?),
        None => Expr::Int(0),
    };
    let comparisons = match found.get("BOUNDED") {
        Some(_) => &[("more greater larger exceeds above", "<=")][..],
        None => &[
            ("most", "<="),
            ("less smaller below", "<"),
            ("positive", ">"),
        ],
    };
    let comparison = comparisons.iter().find(|it| has(it.0));
    let comparison = comparison.map_or(">=", |it| it.1);
    Some(Terms::Range {
        holds: call(comparison, [result, bound.clone()]),
        applies: if comparison == "<" {
            call(">", [bound, Expr::Int(0)])
        } else {
            Expr::Int(1)
        },
    })
}
