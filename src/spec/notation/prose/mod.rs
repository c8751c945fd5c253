//! Examples in running text: `` `1 2 +` → `3` ``, and in a description, `` `4`, `3` → `64` ``.

mod bare_pair;
mod rules;

#[cfg(test)]
pub use rules::RULES;

use super::table::labelled;
use super::value::{is_bare_result, is_concrete, is_literal};
use super::{Found, ResultPlace, arrow, comment};
use crate::dialect::Dialects;
use crate::spec::markdown::{CodeLine, Piece, PieceKind};
use crate::spec::rule::NearMisses;
use crate::spec::text::strip_arrow;
use crate::spec::{Comparison, Printed, Rule};
use crate::words::is_among;
use rules::{
    ARROW_COMPUTES_NOTHING, ARROW_IN_EXAMPLE_CELL, ARROW_IN_PROSE, PAIR_IN_DESCRIPTION,
    SENTENCE_SAYS_MORE, VERB_IN_PROSE,
};

/// A paragraph or a cell, and its surroundings.
pub struct Prose<'a> {
    /// The whole document.
    pub text: &'a str,
    pub pieces: &'a [Piece],
    /// The builtin that it describes, if any. Values before an arrow are then its operands.
    pub builtin: Option<&'a str>,
    pub place: ResultPlace,
    pub dialects: &'a Dialects,
    pub near_misses: &'a NearMisses,
}

pub fn read(prose: &Prose<'_>) -> Vec<Found> {
    let Prose {
        text,
        pieces,
        place,
        ..
    } = prose;
    let shown: Vec<&Piece> = pieces.iter().filter(|piece| piece.is_visible()).collect();
    let mut found = between_spans(prose, &shown);
    found.extend(pieces.iter().filter_map(|piece| within_span(prose, piece)));
    found.extend(pieces.windows(2).enumerate().filter_map(|(index, pair)| {
        let opens_sentence = pieces[..index].last().is_none_or(leads_to_example);
        with_plain_result(text, &pair[0], &pair[1], opens_sentence, place)
    }));
    found.extend(in_sentences(prose, &shown));
    found.extend(
        pieces
            .iter()
            .filter_map(|piece| bare_pair::read(text, piece, prose.builtin?, place)),
    );
    found.sort_by_key(|example| example.range.start);
    found.dedup_by(|example, earlier| example.range.start < earlier.range.end);
    found
}

/// The examples in a cell of an Example column, whose header says outright what they are.
pub fn in_example_cell(cell: &Prose<'_>) -> Vec<Found> {
    let mut found = read(cell);
    if found.is_empty() {
        found.extend(in_plain_cell(cell.text, cell.pieces));
    }
    found
        .iter_mut()
        .for_each(|it| it.rule = &ARROW_IN_EXAMPLE_CELL);
    found
}

/// An example in running text has one line for its result, so printed text must be labelled.
fn blank(rule: &'static Rule) -> Found {
    Found::by(rule, Comparison::text(Printed::Apart))
}

/// `found`, which was read as a line of code, as an example in running text.
fn in_prose(found: Found) -> Found {
    Found {
        range: found.range,
        result_range: found.result_range,
        code: found.code,
        expected: found.expected,
        place: found.place,
        ..blank(&ARROW_IN_PROSE)
    }
}

/// `` `1 2 + => 3` `` or `` `add(1, 2) // => 3` ``.
fn within_span(prose: &Prose<'_>, span: &Piece) -> Option<Found> {
    let content = Some(span.text.as_str())
        .filter(|content| span.is_code() && content.contains(['>', '→', '⇒']))?;
    let line = CodeLine {
        text: content,
        start: span.range.start + prose.text[span.range.clone()].find(content)?,
    };
    let found = comment::beside(line, prose.dialects).or_else(|| arrow::on_one_line(line))?;
    let is_example = arrow::is_sure(&found)
        && is_expression(&found.code)
        && is_bare_result(found.expected.text());
    is_example.then(|| Found {
        range: span.range.clone(),
        ..in_prose(found)
    })
}

/// The example in a cell of an Example column that is all plain text, as in `2 3 ^ → 8`.
fn in_plain_cell(text: &str, pieces: &[Piece]) -> Option<Found> {
    let [cell] = pieces else { return None };
    let line = CodeLine {
        text: &text[cell.range.clone()],
        start: cell.range.start,
    };
    let found = arrow::on_one_line(line).filter(|_| line.text == cell.text)?;
    // Values on both sides are a picture of the stack.
    let is_example = is_computation(&found.code) && is_bare_result(found.expected.text());
    is_example.then(|| in_prose(found))
}

/// `` `1 2 +` → 3 ``, where nothing but a value follows the arrow or the verb.
fn with_plain_result(
    text: &str,
    code: &Piece,
    after: &Piece,
    opens_sentence: bool,
    place: &ResultPlace,
) -> Option<Found> {
    let rest =
        (code.is_code() && after.kind == PieceKind::Text).then(|| after.text.trim_start())?;
    let after_verb = || {
        let (verb, value) =
            rest.split_at(rest.find(|c: char| c.is_ascii_digit() || "-\"'[".contains(c))?);
        (opens_sentence && is_verb(verb) && !is_bare_result(code.unpadded())).then_some(value)
    };
    let (rule, rest) = match strip_arrow(rest) {
        Some(rest) => (&ARROW_IN_PROSE, rest.trim()),
        None => (&VERB_IN_PROSE, after_verb()?.trim()),
    };
    let value = rest.split(" (").next()?.trim_end_matches(['.', ',', ';']);
    let value = Some(value).filter(|value| is_bare_result(value) && !value.starts_with('('))?;
    let source = text[after.range.clone()].trim_end();
    let start = after.range.start + source.strip_suffix(rest)?.len();
    is_expression(code.unpadded()).then(|| Found {
        range: code.range.start..start + value.len(),
        result_range: start..start + value.len(),
        code: code.unpadded().to_owned(),
        expected: labelled(value.to_owned()),

        place: place.clone(),
        ..blank(rule)
    })
}

/// Sentences that say no more than "`1 2 +` returns `3`".
fn in_sentences(prose: &Prose<'_>, shown: &[&Piece]) -> Vec<Found> {
    let example = |(index, window): (usize, &[&Piece])| {
        let &[code, verb, result] = window else {
            return None;
        };
        if !(code.is_code() && result.is_code() && is_verb(&verb.text)) {
            return None;
        }
        let is_example = shown[..index]
            .last()
            .is_none_or(|before| leads_to_example(before))
            && shown
                .get(index + 3)
                .is_none_or(|after| ends_sentence(after))
            && is_computation(code.unpadded())
            && is_bare_result(result.unpadded());
        if !is_example {
            prose.near_misses.add(&SENTENCE_SAYS_MORE, code.range.start);
        }
        is_example.then(|| of_spans(&VERB_IN_PROSE, code, result, &prose.place))
    };
    shown.windows(3).enumerate().filter_map(example).collect()
}

/// The example whose code and result are two code spans.
fn of_spans(rule: &'static Rule, code: &Piece, result: &Piece, place: &ResultPlace) -> Found {
    Found {
        range: code.range.start..result.range.end,
        result_range: result.range.clone(),
        code: code.unpadded().to_owned(),
        expected: labelled(result.unpadded().to_owned()),

        place: place.clone(),
        ..blank(rule)
    }
}

/// Whether `code` is an expression that could not just as well be a result.
pub fn is_computation(code: &str) -> bool {
    is_expression(code) && !is_bare_result(code)
}

fn is_verb(text: &str) -> bool {
    const VERBS: &str = "= == returns return gives give yields yield produces produce prints print \
        outputs output leaves leave evaluates evaluate results result equals";
    let words = text.split([' ', '(', ':']).filter(|word| !word.is_empty());
    let mut words = words.filter(|word| !is_among(word, "will would should to in"));
    words.next().is_some_and(|word| is_among(word, VERBS)) && words.next().is_none()
}

fn leads_to_example(before: &Piece) -> bool {
    let last = before
        .text
        .trim_end()
        .rsplit([' ', '('])
        .next()
        .unwrap_or_default();
    before.is_code()
        || is_among(
            last.trim_end_matches([',', ':']),
            "e.g. example examples instance input code",
        )
}

fn ends_sentence(after: &Piece) -> bool {
    let rest = after.text.trim_start().trim_start_matches("on the stack");
    after.is_code() || rest.is_empty() || rest.starts_with(['.', ')'])
}

fn between_spans(prose: &Prose<'_>, shown: &[&Piece]) -> Vec<Found> {
    let is_arrow = |index: usize| {
        shown.get(index).is_some_and(|piece| {
            piece.kind == PieceKind::Text
                && strip_arrow(piece.text.trim_matches([' ', '#', '/', '\u{a0}'])) == Some("")
        })
    };
    let mut found = Vec::new();
    let mut free = 0;
    for (index, window) in shown.windows(3).enumerate() {
        let &[code, _, result] = window else { continue };
        // A chain of arrows is a derivation or a path through menus.
        let is_chained = is_arrow(index + 3) || index.checked_sub(1).is_some_and(is_arrow);
        if !(code.is_code() && is_arrow(index + 1) && result.is_code()) {
            continue;
        }
        if is_chained {
            prose
                .near_misses
                .add(&ARROW_COMPUTES_NOTHING, code.range.start);
            continue;
        }
        let operands = operands_ending(&shown[free..=index]);
        free = index + 3;
        let example = of_spans(&ARROW_IN_PROSE, code, result, &prose.place);
        match (prose.builtin, operands.first()) {
            (Some(builtin), Some(first)) if code.text != result.text && code.text != builtin => {
                let range = first.range.start..result.range.end;
                let operands: Vec<String> = operands
                    .iter()
                    .map(|piece| piece.unpadded().to_owned())
                    .collect();
                let code = format!("{} {builtin}", operands.join(" "));
                found.push(Found {
                    range,
                    code,
                    operands,
                    rule: &PAIR_IN_DESCRIPTION,
                    comparison: Comparison::default(),
                    ..example
                });
            }
            _ if (is_expression(code.unpadded())
                || code.text.ends_with("()")
                    && is_literal(result.unpadded())
                    && is_concrete(&result.text))
                && !is_respelling(code.unpadded(), result.unpadded()) =>
            {
                found.push(example);
            }
            _ => prose
                .near_misses
                .add(&ARROW_COMPUTES_NOTHING, code.range.start),
        }
    }
    found
}

/// The values, separated by commas, that `pieces` end with.
fn operands_ending<'a>(pieces: &[&'a Piece]) -> Vec<&'a Piece> {
    let mut operands = Vec::new();
    for pair in pieces.rchunks(2) {
        let Some(&value) = pair
            .last()
            .filter(|piece| piece.is_code() && is_value(piece.unpadded()))
        else {
            break;
        };
        operands.push(value);
        if !matches!(pair[0].text.trim(), "," | "and") {
            break;
        }
    }
    operands.reverse();
    operands
}

pub fn is_value(text: &str) -> bool {
    is_literal(text) && !text.starts_with(['(', '{']) && (is_concrete(text) || text == "[]")
}

/// Whether `result` is another command of the same program, as in a table of aliases.
fn is_respelling(code: &str, result: &str) -> bool {
    let program = |command: &str| command.split_once(' ').map(|(first, _)| first.to_owned());
    code.starts_with(char::is_alphabetic)
        && program(code).is_some()
        && program(code) == program(result)
}

/// Whether `code` computes something, unlike a name, a version or a value that is being converted.
pub fn is_expression(code: &str) -> bool {
    let is_one_word = code
        .chars()
        .all(|c| c.is_alphanumeric() || "._-/@:~^=".contains(c));
    let is_sum =
        code.contains(['/', '-', '^']) && !code.contains(|c: char| c.is_alphabetic() || c == '.');
    is_concrete(code) && (code.starts_with('(') || !is_literal(code)) && (!is_one_word || is_sum)
}
