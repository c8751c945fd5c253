//! Signatures whose operands and results stand apart: in two fields, two columns, or above and
//! below the line of an inference rule.

use super::super::claim::is_nothing;
use super::super::markdown::CodeLine;
use super::signature::{self, Form, Signature};
use crate::words::{Words, is_among, words};

const TAKES: Words = "input inputs in pop pops popped before args arguments operands parameters \
    params takes consumes";
const GIVES: Words = "output outputs out push pushes pushed after result results return returns \
    gives produces leaves";
/// What a side is called, beside one of those.
const FILLERS: Words = "stack type types value values effect s";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Takes,
    Gives,
}

impl Side {
    /// The side that a label or header such as "Stack before" names.
    pub fn named(label: &str) -> Option<Self> {
        let mut telling = words(label).filter(|word| !is_among(word, FILLERS));
        match (telling.next()?, telling.next()) {
            (word, None) if is_among(word, TAKES) => Some(Self::Takes),
            (word, None) if is_among(word, GIVES) => Some(Self::Gives),
            _ => None,
        }
    }
}

/// One side as it stands in a signature, where "none" is written as nothing.
pub fn content(side: &str) -> &str {
    if is_nothing(side) || side.trim() == "None" {
        ""
    } else {
        side.trim()
    }
}

/// Both sides as one signature.
pub fn joined(takes: &str, gives: &str) -> String {
    format!("{} → {}", content(takes), content(gives))
        .trim()
        .to_owned()
}

/// Half a signature, from a line such as `Inputs: a, b`. Its other side is left open.
pub fn labelled(label: &str, rest: &str) -> Option<Signature> {
    let side = Side::named(label)?;
    let rest = Some(rest.replace('`', "")).filter(|it| !it.trim().is_empty())?;
    let is_count = rest.trim().parse::<u8>().is_ok_and(|it| it < 10);
    let text = match side {
        Side::Takes
            if signature::is_side(content(&rest)) || is_count && !is_among(label, "input in") =>
        {
            joined(&rest, "…")
        }
        Side::Takes => return None,
        Side::Gives => joined("…", &rest),
    };
    Some(Signature::new(Form::Fields, &text, false))
}

pub fn is_only_results(signature: &Signature) -> bool {
    signature.form == Form::Fields && signature.text.starts_with("… →")
}

/// The signature of the two halves, if that is what they are.
pub fn completed(takes: &Signature, gives: &Signature) -> Option<Signature> {
    let halves = (takes.text.strip_suffix("→ …")).zip(gives.text.strip_prefix("… →"));
    let (left, right) = halves.filter(|_| takes.form == Form::Fields && is_only_results(gives))?;
    Some(Signature::new(Form::Fields, &joined(left, right), false))
}

/// The signature of the inference rule whose line is at `index`, with the positions of its first
/// and last line. The conclusion holds the signature, or else the results.
pub fn inference_rule(lines: &[CodeLine<'_>], index: usize) -> Option<(Signature, [usize; 2])> {
    let line = lines[index].text.trim();
    let name = line.trim_start_matches(['-', '─', '—', '━', '=']);
    if line[..line.len() - name.len()].chars().count() < 3 || name.trim().contains(' ') {
        return None;
    }
    let side = |at: Option<usize>| at.filter(|at| lines.get(*at).is_some_and(|it| !it.is_blank()));
    let (above, below) = (side(index.checked_sub(1)), side(Some(index + 1)));
    let text = |at: Option<usize>| at.map_or("", |at| lines[at].text.trim());
    let (premise, conclusion) = (text(above), text(below));
    let judgement = conclusion.rsplit('⊢').next().unwrap_or_default();
    let judgement = judgement.split_once(" :: ").map_or(judgement, |it| it.1);
    let signature = match signature::split(judgement) {
        Some(_) => signature::whole(judgement, true)?.text,
        None if above.or(below).is_some() && signature::is_side(premise) => {
            joined(premise, conclusion)
        }
        None => return None,
    };
    let span = [above, below].map(|at| at.unwrap_or(index));
    Some((Signature::new(Form::Inference, &signature, false), span))
}
