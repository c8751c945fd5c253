//! Finds the phrase of the phrasebook that a builtin obeys, so that `docs` can say what it does.

use super::evidence::InputResult;
use super::formula::{Formula, Semantics};
use super::operands::{Cases, Series, WritableTypes};
use super::runner::ProgramRunner;
use super::{comparison, types};
use crate::check::Target;
use crate::interpreter::{Builtin, Type, Value};
use crate::spec::claim::promise::phrasebook;
use crate::spec::claim::{Count, Phrase};

const DRAWS: usize = 160;
/// A phrase must explain this many distinct samples, and a tenth of those that the builtin accepts.
const ENOUGH: usize = 8;

/// What a builtin is found to do.
pub struct Recognised {
    pub sentence: String,
    /// A formula for each result, unless the phrase holds only under a condition.
    pub formulas: Option<Vec<String>>,
}

/// Operands on which the builtin ran, and what it left in their place.
struct Sample {
    operands: Vec<Value>,
    results: Vec<Value>,
}

/// The phrase that explains most of what `builtin` does with operands of these types, if none of
/// that contradicts it. The search is shallow: what is written down is tested as a claim.
pub fn recognise(
    runner: &ProgramRunner,
    own_phrases: &[Phrase],
    builtin: &Builtin,
    takes: &[Type],
) -> Option<Recognised> {
    let target = runner.target;
    let samples = samples(runner, builtin, takes)?;
    let orders: &[&[usize]] = match takes.len() {
        2 => &[&[0, 1], &[1, 0]],
        arity => &[[0, 1, 2].get(..arity)?],
    };
    let phrases = phrasebook::all(own_phrases)
        .filter(|it| it.effect.takes.len() == takes.len() && !it.sentence.is_empty());
    let readings = phrases.flat_map(|phrase| orders.iter().map(move |order| (phrase, *order)));
    let scored = readings.filter_map(|(phrase, order)| {
        Some((explained(target, phrase, order, &samples)?, phrase, order))
    });
    let (count, phrase, order) = scored.min_by_key(|it| std::cmp::Reverse(it.0))?;
    let enough = if takes.is_empty() {
        1
    } else {
        ENOUGH.max(samples.len() / 10)
    };
    let formulas = phrase.effect.leaves.iter().map(|it| {
        let is_whole = it
            .formula()
            .is_some_and(|it| it.arguments_of("provided").is_none());
        is_whole.then(|| renamed(&it.text, order))
    });
    (count >= enough).then(|| Recognised {
        sentence: Vec::from_iter(phrase.sentence.split('`').enumerate().map(
            |(nth, piece)| match nth % 2 {
                1 => renamed(piece, order),
                _ => piece.to_owned(),
            },
        ))
        .join("`"),
        formulas: formulas.collect(),
    })
}

fn samples(runner: &ProgramRunner, builtin: &Builtin, takes: &[Type]) -> Option<Vec<Sample>> {
    let cases = Cases::typed(runner.target, takes, &WritableTypes::of(runner.target)?)?;
    let mut series = Series::gentle(&cases, runner.settings.seed);
    let (mut samples, mut tried) = (Vec::new(), Vec::new());
    for _ in 0..DRAWS {
        let case = series.next_case(&[]);
        let Some(pushed) = runner
            .write(cases.stack(&case))
            .filter(|it| !tried.contains(it))
        else {
            continue;
        };
        let ran = InputResult::unless_raised(runner.run(&pushed, &builtin.name)).ok();
        tried.push(pushed);
        let Some(mut ran) = ran.filter(|it| {
            it.answer
                .executed
                .as_ref()
                .is_none_or(|it| it.contains(builtin))
        }) else {
            continue;
        };
        (!ran.answer.random && ran.answer.output.is_empty() && runner.keeps_below(&case, &ran))
            .then_some(())?;
        samples.push(Sample {
            results: ran.stack.split_off(case.below.len()),
            operands: case.operands,
        });
    }
    Some(samples)
}

/// How many samples the phrase explains, with its operands in this order. `None` if one refutes it.
fn explained(
    target: &Target,
    phrase: &Phrase,
    order: &[usize],
    samples: &[Sample],
) -> Option<usize> {
    let effect = &phrase.effect;
    effect
        .leaves
        .iter()
        .all(|it| it.count == Count::One)
        .then_some(())?;
    let types = effect
        .takes
        .iter()
        .map(|it| types::of_slot_with(&types::usual_type, it).ok());
    let types: Vec<Option<Type>> = types.collect::<Option<_>>()?;
    let exprs = || effect.leaves.iter().filter_map(|it| it.formula());
    let strings_are_lists = target.conventions.strings_are_lists;
    let under = |semantics: Semantics| {
        let formulas = exprs().map(|it| Formula::compile(it, semantics, &|_| None).ok());
        let formulas: Vec<Formula> = formulas.collect::<Option<_>>()?;
        samples.iter().try_fold(0, |count, sample| {
            let operands: Vec<Value> = order
                .iter()
                .map(|at| sample.operands[*at].clone())
                .collect();
            let fits = types
                .iter()
                .zip(&operands)
                .all(|(of, it)| of.as_ref().is_none_or(|of| of.contains(it)));
            let results = formulas.iter().map(|it| it.evaluate(&operands));
            let Some(expected) = fits.then(|| results.collect::<Option<Vec<_>>>()).flatten() else {
                return Some(count);
            };
            let [expected, actual] = [expected, sample.results.clone()].map(Value::List);
            comparison::same(&expected, &actual, strings_are_lists).then_some(count + 1)
        })
    };
    Semantics::of(&target.conventions)
        .variants(exprs())
        .into_iter()
        .filter_map(under)
        .max()
}

/// `code` with the letters of its operands in this order.
fn renamed(code: &str, order: &[usize]) -> String {
    let pieces = code.split_inclusive(|it: char| !it.is_alphanumeric());
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(|it: char| !it.is_alphanumeric());
        let letters = ["a", "b", "c"];
        let moved = letters
            .iter()
            .position(|it| *it == word)
            .and_then(|at| order.get(at));
        format!(
            "{}{}",
            moved.map_or(word, |at| letters[*at]),
            &piece[word.len()..]
        )
    };
    pieces.map(piece).collect()
}
