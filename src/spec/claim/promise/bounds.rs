//! Ranges in words: "in the range [0, 16)", "between 0 and 9".

use std::ops::Range;

use super::super::Expr;
use super::super::formula::call;
use super::frame::Frame;
use super::sentence::Word;
use super::wording::Found;

#[rustfmt::skip]
pub const SHORTHANDS: &[(&str, &str)] = &[
    ("RANGE", "in/within/inside [closed/inclusive, half open] [range/interval] (INTERVAL, [from/of] LOW to/through HIGH) [ENDS], \
               between LOW [inclusive/exclusive] and HIGH [ENDS], \
               [ranging] from LOW [inclusive] [up] to/through [OPEN, and including] HIGH [ENDS], \
               at least LOW and/but (at most, OPEN) HIGH"),
    ("ENDS", "[with] [both] [ends/bounds/endpoints] inclusive/included/inclusively, OPEN"),
    ("OPEN", "exclusive/excluded/excluding, [but] not including, and without, [strictly] less/smaller than, below/under"),
    ("NATURAL", "non negative, nonnegative"),
    ("INTERVAL", "FORMULA"),
    ("LOW", "FORMULA"),
    ("HIGH", "FORMULA"),
];

/// The least and greatest values, each with the comparison that says whether it belongs.
pub struct Bounds([(Expr, &'static str); 2]);

impl Bounds {
    /// The range that `RANGE` matched. An end that the words leave open counts as included.
    pub fn read(frame: &Frame, words: &[Word], found: &Found) -> Option<Self> {
        let upper = if found.get("OPEN").is_some() {
            "<"
        } else {
            "<="
        };
        if let Some(interval) = found.get("INTERVAL") {
            let interval = found.within("FORMULA", &interval).next()?;
            return Self::of_interval(frame, words, interval, upper);
        }
        let end = |name| frame.formula(words, found.get(name)?).map(as_powers);
        let low = found.get("NATURAL").map(|_| Expr::Int(0));
        Some(Self([
            (low.or_else(|| end("LOW"))?, "<="),
            (end("HIGH")?, upper),
        ]))
    }

    fn of_interval(
        frame: &Frame,
        words: &[Word],
        at: Range<usize>,
        upper: &'static str,
    ) -> Option<Self> {
        let [word] = &words[at] else { return None };
        let (lower, text) = match word.text.strip_prefix('(') {
            Some(rest) => ("<", rest),
            None => ("<=", word.text.strip_prefix('[').unwrap_or(word.text)),
        };
        let is_bracketed = text.len() < word.text.len();
        let (upper, text) = match text.strip_suffix(')').filter(|_| is_bracketed) {
            Some(rest) => ("<", rest),
            None if is_bracketed => (upper, text.strip_suffix(']')?),
            None => (upper, text),
        };
        let (low, high) = ["...", "..", ",", "–", "-"]
            .iter()
            .find_map(|it| text.split_once(it))?;
        let end = |text: &str| frame.parse(text).map(as_powers);
        Some(Self([(end(low)?, lower), (end(high)?, upper)]))
    }

    /// Those that a chain such as `0 <= r < n` sets on `value`.
    pub fn of_chain(chain: &Expr, value: &Expr) -> Option<Self> {
        let [first, second] = chain.arguments_of("and")? else {
            return None;
        };
        let bound = |link: &Expr, side: usize| {
            ["<", "<="].into_iter().find_map(|comparison| {
                let sides = link.arguments_of(comparison)?;
                let end = &sides[1 - side];
                (sides[side] == *value && !end.walk().into_iter().any(|it| it == value))
                    .then(|| (end.clone(), comparison))
            })
        };
        Some(Self([bound(first, 1)?, bound(second, 0)?]))
    }

    /// The condition that `value` lies within them.
    pub fn contain(&self, value: Expr) -> Expr {
        let [(low, lower), (high, upper)] = self.0.clone();
        call(
            "and",
            [
                call(lower, [low, value.clone()]),
                call(upper, [value, high]),
            ],
        )
    }

    /// The condition that some value does.
    pub fn are_not_empty(&self) -> Expr {
        let [(low, lower), (high, upper)] = self.0.clone();
        call(lower.min(upper), [low, high])
    }
}

/// In a bound, as in `2^31`, a caret is a power.
pub fn as_powers(expr: Expr) -> Expr {
    match expr {
        Expr::Caret(readings) => readings[1].clone(),
        expr => expr,
    }
}
