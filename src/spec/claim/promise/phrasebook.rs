//! The table from phrases to formulas and pictures. It is read from its page in the manual.

use std::sync::{Arc, LazyLock};

use super::super::{Count, Effect, Expr, Shape, code_spans};
use super::sentence::words;
use super::wording::{Shorthands, Wording};
use crate::spec::Habits;

const PAGE: &str = include_str!("../../../../docs/phrasebook.md");

/// A well-known operation.
#[derive(Clone, Debug)]
pub struct Phrase {
    /// How `docs` says it, with the operands as `a`, `b` and `c`.
    pub sentence: String,
    /// Every result is a formula over operands that are given by position.
    pub effect: Effect,
    pub(super) wording: Wording,
}

static SHORTHANDS: LazyLock<Shorthands> = LazyLock::new(|| {
    let definitions =
        rows(2).flat_map(|row| row[0].split(", ").map(move |name| (name, code(row[1]))));
    Shorthands::default()
        .with(definitions.collect())
        .expect("a test reads the page")
});

static SHIPPED: LazyLock<Arc<[Phrase]>> = LazyLock::new(|| {
    let phrase =
        |row: [&str; 3]| Phrase::new(row[0], &code(row[1]).replace("\\|", "|"), code(row[2]));
    rows(3)
        .map(phrase)
        .collect::<Result<_, _>>()
        .expect("a test reads the page")
});

pub(super) fn shorthands() -> &'static Shorthands {
    &SHORTHANDS
}

/// A user's phrases, and then the shipped ones.
pub fn all(own: &[Phrase]) -> impl Iterator<Item = &Phrase> {
    own.iter().chain(SHIPPED.iter())
}

/// The rows of the page that have this many cells, of which the last is code.
fn rows(cells: usize) -> impl Iterator<Item = [&'static str; 3]> {
    let rows = PAGE
        .lines()
        .filter_map(|it| it.strip_prefix("| ")?.strip_suffix(" |"));
    let rows = rows.filter(move |it| it.ends_with('`') && it.split(" | ").count() == cells);
    rows.map(|row| {
        let mut cells = row.split(" | ");
        std::array::from_fn(|_| cells.next().unwrap_or_default())
    })
}

fn code(cell: &str) -> &str {
    cell.trim_matches('`')
}

impl Phrase {
    /// A phrase of the config. `text` is a sentence or a wording, and an error says why `meaning`
    /// cannot be read.
    pub fn declared(text: &str, meaning: &str) -> Result<Self, String> {
        let is_sentence = text.starts_with(char::is_uppercase)
            && !text.contains(['[', '/'])
            && !text.starts_with("TEST");
        let has_operand = text
            .split(' ')
            .skip(1)
            .any(|it| matches!(it, "A" | "B" | "AB" | "OF"));
        let meaning = with_operands(meaning);
        if is_sentence && !has_operand || !code_spans(text).is_empty() {
            return Self::new(&format!("{}.", text.trim_end_matches('.')), &meaning, "");
        }
        Self::new("", &meaning, text)
    }

    fn new(sentence: &str, meaning: &str, wording: &str) -> Result<Self, String> {
        let mut effect = Effect::parse(meaning, &[], &[], &Habits::default())?;
        let takes = effect.takes.clone();
        if effect.obstacle.is_some()
            || takes.len() > 3
            || takes.iter().any(|it| it.count != Count::One)
        {
            return Err(
                "it must have at most three operands, each a name with perhaps a type".to_owned(),
            );
        }
        let operand = |name: &str| {
            let at = takes.iter().position(|it| it.name.as_deref() == Some(name));
            at.map(Expr::Operand)
                .or_else(|| super::Frame::assumed(0).parse(name))
        };
        for result in &mut effect.leaves {
            let written = result
                .formula()
                .cloned()
                .or(result.name.take().map(Expr::Name));
            let formula = written.and_then(|it| it.with_names(&operand));
            result.shape = Shape::Formula(
                formula
                    .ok_or_else(|| format!("`{}` is no formula over its operands", result.text))?,
            );
        }
        let literal = SHORTHANDS.literal(&words(sentence.trim_end_matches('.')));
        Ok(Self {
            sentence: sentence.to_owned(),
            effect,
            wording: match (wording, sentence) {
                ("", _) => literal,
                (_, "") => SHORTHANDS.parse(wording)?,
                _ => SHORTHANDS.parse(wording)?.or(literal),
            },
        })
    }
}

/// A bare formula, such as `a + b`, as a signature.
fn with_operands(meaning: &str) -> String {
    if ["→", "->", "--"]
        .iter()
        .any(|arrow| meaning.contains(arrow))
    {
        return meaning.to_owned();
    }
    let expr = Expr::parse(meaning);
    let letters = ["a", "b", "c"];
    let last = letters
        .iter()
        .rposition(|letter| expr.names().any(|it| it == *letter));
    format!(
        "{} → {meaning}",
        letters[..last.map_or(0, |it| it + 1)].join(", ")
    )
}
