//! A line for one overload: typed operands, a colon, and what it does, as in ``num a, str b: `a * b` ``.

use super::prose::code_spans;
use super::slot::{Side, typed_names};
use super::wording::is_gloss;
use super::{Effect, Expr, Slot, effect, is_type_word};
use crate::words::{first_word, is_among, is_constant, words};

/// The operands and the description of such a line, whose code spans keep their backticks.
fn parts(line: &str) -> Option<(Vec<Slot>, &str)> {
    popped(line).or_else(|| typed(line))
}

/// The parts of ``Pop `a`, `b` `` or `pop a,b push a + b`.
fn popped(line: &str) -> Option<(Vec<Slot>, &str)> {
    let (verb, mut rest) = line.split_once(' ')?;
    is_among(verb, "pop pops").then_some(())?;
    let mut takes = Vec::new();
    loop {
        let start = rest.trim_start_matches([' ', ',', '`', '*']);
        let (name, after) = start.split_at(
            start
                .find(|it: char| !it.is_alphanumeric())
                .unwrap_or(start.len()),
        );
        match name.len() {
            1 if name.starts_with(char::is_alphabetic) => takes.push(Slot::named(name)),
            _ if name == "and" => {}
            _ => break,
        }
        rest = after;
    }
    let description = rest.trim_start_matches([' ', ',', '`', '*', '.', ';', ':']);
    // In "Pops a number", `a` is no name.
    let is_whole = description.is_empty()
        || is_among(first_word(description), "push pushes")
        || rest.starts_with("  ");
    (is_whole && !takes.is_empty()).then_some((takes, description))
}

fn typed(line: &str) -> Option<(Vec<Slot>, &str)> {
    let (operands, description) = line.split_once(':')?;
    // The colon may be inside the code span, which then ends right after it.
    let description = match code_spans(line)
        .iter()
        .find(|(it, _)| it.contains(&operands.len()))
    {
        Some((span, code)) if code.trim_end().ends_with(':') => &line[span.end..],
        Some(_) => return None,
        None => description,
    };
    let operands = operands.replace('`', "");
    let only_types = || {
        let (slots, obstacle) = Side::operands(&operands, false);
        let is_typed = words(&operands).next().is_some() && words(&operands).all(is_type_word);
        (is_typed && obstacle.is_none() && !operands.starts_with(char::is_uppercase))
            .then_some(slots)
    };
    // "Set intersection:" starts a sentence.
    let has_type = operands
        .split(',')
        .any(|it| is_type_word(first_word(it.trim())))
        && (line.starts_with('`') || operands.contains(','));
    let takes = typed_names(&operands, has_type).or_else(only_types)?;
    Some((takes, description.trim())).filter(|it| !it.1.is_empty() || line.starts_with('`'))
}

/// What such a line says that the overload does.
pub fn description(line: &str) -> Option<&str> {
    Some(parts(effect::within_bounds(line).ok()?)?.1)
}

/// Whether `line` is about one overload, and if so, whether it has a type word that is usual.
pub fn is_typed_overload(line: &str) -> Option<bool> {
    let (takes, _) = parts(effect::within_bounds(line).ok()?)?;
    Some(takes.iter().any(|it| words(&it.text).any(is_type_word)))
}

pub fn parse(line: &str, top_first: bool) -> Result<Effect, String> {
    let (takes, description) = parts(effect::within_bounds(line)?).ok_or("it has no operands")?;
    let leaves = results(description, &takes);
    let effect = match leaves {
        Some(leaves) => Effect::taking(takes).giving(leaves),
        None => Effect::taking(takes),
    };
    Ok(if top_first {
        effect.turned_over()
    } else {
        effect
    })
}

/// The results, if the description is nothing but formulas over the operands. A verb may stand
/// before them, and a remark in brackets after.
fn results(description: &str, operands: &[Slot]) -> Option<Vec<Slot>> {
    let pushed = description
        .strip_prefix("push ")
        .filter(|it| !it.contains('`'));
    let in_code = pushed.map(|it| format!("`{}`", it.split("  ").next().unwrap_or(it).trim()));
    let description = in_code.as_deref().unwrap_or(description);
    let (mut results, mut end) = (Vec::new(), 0);
    for (span, code) in code_spans(description) {
        let gap = description[end..span.start].trim();
        if end > 0 && gap.starts_with('(') {
            break;
        }
        if !gap.is_empty() && !is_among(gap, ", and push pushes return returns") {
            return None;
        }
        results.extend(effect::formulas(code));
        end = span.end;
    }
    let rest = description[end..].trim().trim_end_matches('.');
    let is_whole = rest.is_empty() || is_gloss(rest);
    let is_known = |name: &str| {
        Slot::named(name).is_among(operands) || is_constant(name) || matches!(name, "e" | "pi")
    };
    let is_formula = |it: &Expr| it.is_readable() && it.names().all(is_known);
    if !is_whole
        || end == 0
        || !results
            .iter()
            .all(|it| it.formula().is_some_and(is_formula))
    {
        return None;
    }
    let as_operand = |it: Slot| match it.formula() {
        Some(Expr::Name(name)) => Slot::named(name),
        _ => it,
    };
    Some(results.into_iter().map(as_operand).collect())
}
