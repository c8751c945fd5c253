//! The claims that a description makes in words.

use std::ops::Range;

use super::wording::is_gloss;
use super::{Alias, Count, Effect, Expr, Shape, Slot};
use crate::words::is_among;

/// What says that the code after it does the same.
const ALIAS_PHRASES: [&str; 12] = [
    "alias for",
    "alias of",
    "alias to",
    "alias",
    "synonym for",
    "synonym of",
    "shorthand for",
    "short for",
    "shortcut for",
    "same as",
    "equivalent to",
    "identical to",
];

/// What may lead up to such a phrase. Any other word could deny it or set a condition.
const LEAD_INS: &str = "a an the it it's this that is word builtin command instruction does just \
    exactly simply also functionally always deprecated old older legacy convenient now";

const GIVES: &str = "push pushes return returns give gives leave leaves yield yields compute \
    computes calculate calculates";

/// A description longer than this is not searched for a formula, in bytes.
const MAX_FORMULA: usize = 200;

/// An alias, or why it cannot be read, after the words that state it.
type StatedAlias<'a> = (&'a str, Result<Alias, String>);

/// The aliases in a line, and whether it has the phrase of another that it does not state outright.
pub fn aliases(line: &str) -> (Vec<StatedAlias<'_>>, bool) {
    let spans = code_spans(line);
    let (mut aliases, mut phrases) = (Vec::new(), 0);
    for (index, (range, code)) in spans.iter().enumerate() {
        let previous = index.checked_sub(1).map(|before| &spans[before]);
        let from = previous.map_or(0, |(range, _)| range.end);
        let ends_sentence = |rest: &str| rest.is_empty() || rest.starts_with(['.', ';', ')']);
        let words = line[from..range.start]
            .trim_end_matches([' ', ':'])
            .to_ascii_lowercase();
        let Some(phrase) = ALIAS_PHRASES.iter().find(|it| words.ends_with(*it)) else {
            continue;
        };
        phrases += 1;
        let Some(clause) = clause_start(&words[..words.len() - phrase.len()], phrase) else {
            continue;
        };
        if !ends_sentence(line[range.end..].trim_start()) {
            continue;
        }
        let subject = previous.filter(|_| clause == 0);
        // In "With 0, `x` is the same as `y`", the subject does not start its sentence.
        let opens = |start: usize| line[..start].trim_end().chars().last().is_none_or(is_stop);
        if subject.is_some_and(|(range, _)| !opens(range.start)) {
            continue;
        }
        let start = subject.map_or(from + clause, |(range, _)| range.start);
        let text = line[start..range.end].trim_start();
        let alias = Alias {
            subject: subject.map(|(_, code)| (*code).to_owned()),
            code: (*code).to_owned(),
        };
        let is_pattern = |code: &str| code.contains('…') || code.contains("...");
        let reason = "its code is a pattern, with parts left out".to_owned();
        aliases.push((text, (!is_pattern(text)).then_some(alias).ok_or(reason)));
    }
    let is_hedged = phrases > aliases.len();
    (aliases, is_hedged)
}

/// Where in the words `before` an alias's `phrase` its clause starts, unless they set a condition.
fn clause_start(before: &str, phrase: &str) -> Option<usize> {
    // "If n is 0, same as" sets a condition, where "Adds one, an alias for" does not.
    let is_firm = phrase.starts_with("alias") || phrase.starts_with("short");
    let start = before.rfind(|it| is_stop(it) || is_firm && matches!(it, ',' | ':'));
    let start = start.map_or(0, |at| at + 1);
    let is_lead_in = |word| is_among(word, LEAD_INS);
    before[start..]
        .split_whitespace()
        .all(is_lead_in)
        .then_some(start)
}

fn is_stop(character: char) -> bool {
    matches!(character, '.' | ';' | '(' | '!' | '?')
}

/// The result that a line states by opening with an expression over the operands of `effect`,
/// perhaps after a verb such as "Returns".
pub fn formula(line: &str, effect: &Effect) -> Option<Slot> {
    let [result] = &effect.leaves[..] else {
        return None;
    };
    let verb = line
        .split_once(' ')
        .filter(|(verb, rest)| is_among(verb, GIVES) && rest.starts_with('`'));
    let line = verb.map_or(line, |it| it.1);
    let (text, rest) = match code_spans(line).first() {
        Some((range, code)) if range.start == 0 => (*code, &line[range.end..]),
        _ => line.split_at(line.find(". ").unwrap_or(line.trim_end_matches('.').len())),
    };
    let is_open = result.count == Count::One || *result == Slot::any_number();
    let gloss = rest
        .find(')')
        .filter(|&at| verb.is_some() && is_gloss(rest[..=at].trim_start()));
    let rest = gloss.map_or(rest, |at| &rest[at + 1..]);
    let rest = rest.strip_prefix(", exactly").unwrap_or(rest);
    let is_sentence = rest.is_empty() || rest.starts_with('.');
    if !is_open || result.formula().is_some() || !is_sentence || text.len() > MAX_FORMULA {
        return None;
    }
    let slot = Slot::computed(text);
    let expr = slot
        .formula()
        .filter(|it| matches!(it, Expr::Call(..) | Expr::Caret(_)))?;
    let is_operand = |name: &str| match &effect.takes[..] {
        takes if takes.iter().all(|it| it.name.is_none()) => name.len() == 1,
        takes => Slot::named(name).is_among(takes),
    };
    let is_about_operands = !effect.takes.is_empty()
        && expr.names().any(is_operand)
        && expr
            .names()
            .all(|name| is_operand(name) || matches!(name, "e" | "pi" | "nil"));
    is_about_operands.then_some(slot)
}

/// The value in a cell: a formula, alone, after a word such as "rational", or in brackets.
pub fn constant(cell: &str) -> Slot {
    let (before, bracketed) = match cell.split_once(" (") {
        Some((before, rest)) => (before, rest.strip_suffix(')').unwrap_or(rest)),
        None => (cell, cell),
    };
    let spelled = match before.split_once(' ') {
        Some(("negative" | "minus", rest)) => format!("-{rest}"),
        Some(("positive" | "rational" | "fraction" | "float" | "integer", rest)) => rest.to_owned(),
        _ => before.to_owned(),
    };
    let mut readings = [cell, bracketed, &spelled].into_iter().map(Expr::parse);
    let expr = readings.find(Expr::is_readable);
    let expr = expr.unwrap_or_else(|| Expr::Unreadable("its value is given in words".to_owned()));
    Slot::shaped(cell, Shape::Formula(expr))
}

/// Each code span of a line of Markdown: its place, and its content.
pub fn code_spans(line: &str) -> Vec<(Range<usize>, &str)> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in line.match_indices('`') {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    let mut spans = Vec::new();
    let mut runs = runs.into_iter();
    while let Some(open) = runs.next() {
        if let Some(close) = runs.find(|run| run.len() == open.len()) {
            let code = &line[open.end..close.start];
            let unpadded = code.strip_prefix(' ').and_then(|it| it.strip_suffix(' '));
            spans.push((open.start..close.end, unpadded.unwrap_or(code)));
        }
    }
    spans
}
