//! Which of the headings that could be names are, going by what stands under them and their like.

use std::collections::HashMap;

use super::super::{Entry, Example, Heading, Role, Strength};
use super::list::{Candidate, Needs, Shape};
use crate::words::is_among;

/// The headings of one level and one kind.
#[derive(Clone, Copy, Default)]
struct Peers {
    all: usize,
    signed: usize,
    /// With a signature, an example or a TODO.
    shown: usize,
}

/// For each candidate, whether it is an entry. Those that owe it to their like become inferred.
pub fn weigh(
    candidates: &mut [Candidate],
    examples: &[Example],
    headings: &[Heading],
) -> Vec<bool> {
    let shows = |it: &Candidate| is_signed(&it.entry) || is_todo(&it.entry);
    let mut is_shown: Vec<bool> = candidates.iter().map(shows).collect();
    for index in examples.iter().filter_map(|example| example.entry) {
        is_shown[index] = true;
    }
    let mut on_level = [0; 7];
    headings
        .iter()
        .for_each(|it| on_level[usize::from(it.level)] += 1);
    // Capitalised words mostly head sections, on whichever level.
    let kind = |it: &Candidate| {
        (
            it.needs,
            if it.needs == Needs::Signatures {
                0
            } else {
                it.level()
            },
        )
    };
    let mut peers: HashMap<_, Peers> = HashMap::new();
    for (candidate, &is_shown) in candidates
        .iter()
        .zip(&is_shown)
        .filter(|it| it.0.level() > 0)
    {
        let peers = peers.entry(kind(candidate)).or_default();
        peers.all += 1;
        peers.signed += usize::from(is_signed(&candidate.entry));
        peers.shown += usize::from(is_shown);
    }
    let is_alone = candidates.len() == 1;
    let signed = candidates.iter().filter(|it| is_signed(&it.entry)).count();
    let decide = |(candidate, is_shown): (&mut Candidate, bool)| {
        let peers = peers.get(&kind(candidate)).copied().unwrap_or_default();
        let (is_signed, level) = (is_signed(&candidate.entry), on_level[candidate.level()]);
        let are_signed = peers.signed > 1 && peers.signed * 2 > peers.all;
        let fill_level = |least| peers.all >= least && peers.all * 5 >= level * 4;
        let (by_itself, by_its_like) = match candidate.needs {
            Needs::None | Needs::Sighted => (true, false),
            Needs::Example => (is_shown || peers.shown * 2 > peers.all, fill_level(12)),
            // The title of a page has many lines under it that only look like signatures.
            Needs::Signature if candidate.level() == 1 && level == 1 => {
                let is_a_legend = signed > 2 && only_mentions_signatures(&candidate.entry);
                (has_plain_signature(&candidate.entry) && !is_a_legend, false)
            }
            Needs::Signature => (is_signed, are_signed || fill_level(25)),
            Needs::Signatures => (are_signed && is_signed, is_signed && peers.signed >= 10),
            Needs::Solitude => (is_signed || is_alone, false),
            Needs::Repetition(shape) => {
                let is_code = shape == Shape::Code && fill_level(8);
                (
                    false,
                    are_signed || is_signed && peers.signed >= 3 || is_code,
                )
            }
        };
        let rests_on_signature = matches!(candidate.needs, Needs::Signature | Needs::Signatures);
        candidate.entry.is_inferred |=
            !by_itself || rests_on_signature && !has_plain_signature(&candidate.entry);
        by_itself || by_its_like
    };
    candidates.iter_mut().zip(is_shown).map(decide).collect()
}

fn is_signed(entry: &Entry) -> bool {
    entry.statements.iter().any(|it| it.role.is_signature())
}

/// Whether it has a signature that would be read as one in any document.
fn has_plain_signature(entry: &Entry) -> bool {
    let mut pictures = entry
        .statements
        .iter()
        .filter(|it| it.role == Role::Signature);
    pictures.any(|it| it.rule.is_some_and(|it| it.strength() == Strength::Stated))
}

/// Whether each of its signatures stands inside a sentence, as where a page explains its notation.
fn only_mentions_signatures(entry: &Entry) -> bool {
    let statements = || entry.statements.iter();
    let is_in_prose = |at: usize| {
        statements().any(|it| it.role == Role::Prose && it.range.start < at && at < it.range.end)
    };
    let mut signatures = statements().filter(|it| it.role.is_signature());
    signatures.all(|it| is_in_prose(it.range.start))
}

pub fn is_todo(entry: &Entry) -> bool {
    is_among(
        entry.prose.trim_matches(|c: char| !c.is_alphanumeric()),
        "TODO TBD",
    )
}
