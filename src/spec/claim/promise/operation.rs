//! Finds the phrases that a sentence is, and fits each to the operands of its entry.

use std::ops::Range;
use std::sync::LazyLock;

use super::super::{Count, Effect, Expr, Shape, Slot, effect};
use super::frame::Frame;
use super::nouns::{self, Sorts};
use super::phrasebook::{self, Phrase};
use super::wording::{Found, Matcher, Vocabulary, Wording};

/// A sentence of more words says more than any phrase.
const MAX_WORDS: usize = 32;
const ORDERS: [&[&[usize]]; 4] = [
    &[&[]],
    &[&[0]],
    &[&[0, 1], &[1, 0]],
    &[&[0, 1, 2], &[2, 1, 0], &[2, 0, 1], &[1, 2, 0]],
];

const SWAPPED: &str =
    "it holds with the operands the other way round; name them in the sentence to settle that";
const KEPT: &str = "it holds if operands stay on the stack; say so, or give a signature";

static ENDS: LazyLock<[Wording; 2]> =
    LazyLock::new(|| ["START", "END"].map(super::clause::wording));

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut known = Vocabulary::default();
    let wordings = phrasebook::all(&[]).map(|it| &it.wording);
    wordings
        .chain(&*ENDS)
        .for_each(|it| it.add_words(&mut known));
    known
});

/// One thing that a sentence may mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    /// The entry's operands, and the phrase's results.
    pub effect: Effect,
    /// For each operand, the types that the phrase and the nouns of the sentence give it.
    pub narrowed: Vec<Vec<Slot>>,
    /// Why it is only a warning if no other reading holds.
    pub doubt: Option<&'static str>,
    /// Neither a signature nor the sentence says how many operands there are, as in "Zip."
    pub is_arity_assumed: bool,
}

/// What the sentence says of one operand of a phrase.
#[derive(Clone, Default)]
struct Mention {
    position: Option<usize>,
    noun: Option<Slot>,
}

/// The meanings of the words before `end`. Without a signature, each phrase has its own operands.
pub fn read(
    matcher: &Matcher,
    end: usize,
    signature: Option<&Frame>,
    own: &[Phrase],
) -> Vec<Operation> {
    let mut operations: Vec<Operation> = Vec::new();
    if end > MAX_WORDS || own.is_empty() && !matcher.keeps_to(&VOCABULARY, end) {
        return operations;
    }
    let mut read: Vec<usize> = Vec::new();
    let [start, ending] = &*ENDS;
    matcher.each(start, 0, &mut Found::default(), &mut |at, found| {
        for (nth, phrase) in phrasebook::all(own).enumerate() {
            let is_new = !read.contains(&nth);
            let fits = is_new
                && matcher.each(&phrase.wording, at, found, &mut |at, found| {
                    matcher.each(ending, at, found, &mut |at, found| {
                        let is_whole = matcher.is_blank(at..end);
                        let more = is_whole
                            .then(|| fit(matcher, found, phrase, signature))
                            .flatten();
                        more.map(|it| operations.extend(it)).is_some()
                    })
                });
            read.extend(fits.then_some(nth));
        }
        false
    });
    operations.sort_by_key(|it| it.doubt.is_some());
    operations
}

/// The readings of `phrase` on the entry's operands. `None` if it is about others.
fn fit(
    matcher: &Matcher,
    found: &Found,
    phrase: &Phrase,
    signature: Option<&Frame>,
) -> Option<Vec<Operation>> {
    let arity = phrase.effect.takes.len();
    let frame = frame_for(phrase, signature)?;
    let mentions = mentions(matcher, found, &frame, arity)?;
    let own = |at: usize| Sorts::of_slot(&phrase.effect.takes[at]);
    let suits = |order: &[usize], widen: fn(Sorts) -> Sorts| {
        (0..arity).all(|at| {
            let stated = widen(Sorts::of_slot(&frame.effect.takes[order[at]]));
            let said = mentions[at]
                .noun
                .as_ref()
                .map_or(Sorts::ANY, Sorts::of_slot);
            mentions[at].position.is_none_or(|it| it == order[at])
                && [(stated, own(at)), (stated, said), (widen(said), own(at))]
                    .iter()
                    .all(|(a, b)| a.overlaps(*b))
        })
    };
    let suiting = |widen| Vec::from_iter(ORDERS[arity].iter().filter(|it| suits(it, widen)));
    let orders = Some(suiting(|it| it))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| suiting(Sorts::widened));

    // Documents agree on the order of two like operands, unless they count from the top.
    let is_order_usual = !frame.effect.top_first
        && found.get("OPERANDS").is_none()
        && !matcher.words.iter().any(|it| it.is("second another other"))
        && (1..arity).all(|at| own(at) == own(0));
    let is_arity_assumed = frame.is_assumed
        && !is_picture(&phrase.effect.leaves)
        && ["A", "B", "AB"].iter().all(|it| found.get(it).is_none());
    let mut operations = Vec::new();
    for (nth, order) in orders.into_iter().enumerate() {
        let mut narrowed = vec![Vec::new(); arity];
        for (at, mention) in mentions.iter().enumerate() {
            narrowed[order[at]] = [&phrase.effect.takes[at]]
                .into_iter()
                .chain(&mention.noun)
                .cloned()
                .collect();
        }
        let results = phrase.effect.leaves.iter().map(|it| reordered(it, order));
        for (leaves, doubt) in with_kept(&frame, results.collect(), found.get("KEEP").is_some()) {
            operations.push(Operation {
                effect: frame.effect.clone().giving(leaves),
                narrowed: narrowed.clone(),
                is_arity_assumed,
                doubt: doubt.or((nth > 0 && is_order_usual).then_some(SWAPPED)),
            });
        }
    }
    Some(operations).filter(|it| !it.is_empty())
}

fn frame_for(phrase: &Phrase, signature: Option<&Frame>) -> Option<Frame> {
    let arity = phrase.effect.takes.len();
    let Some(signature) = signature else {
        return Some(Frame::assumed(arity));
    };
    let (mut frame, spare) = (signature.clone(), signature.arity().checked_sub(arity)?);
    let effect = &mut frame.effect;
    if effect.call.is_some_and(|it| it.optional >= spare) {
        effect.takes.truncate(arity);
    } else if spare > 0 {
        // A picture may show more of the stack than the builtin touches.
        (effect
            .leaves
            .get(..spare)?
            .iter()
            .zip(&effect.takes)
            .all(|(a, b)| a.name.is_some() && a.name == b.name))
        .then_some(())?;
        effect.takes.drain(..spare);
        effect.leaves.drain(..spare);
    }
    frame.has_single_operands().then_some(frame)
}

fn mentions(matcher: &Matcher, found: &Found, frame: &Frame, arity: usize) -> Option<Vec<Mention>> {
    let words = matcher.words;
    let noun = |said: &Range<usize>| {
        let nouns = found
            .within("NOUN", said)
            .chain(found.within("NOUNS", said));
        let nouns: Vec<usize> = nouns.map(|it| it.start).collect();
        let text = nouns.iter().enumerate().map(|(nth, at)| {
            let joint = if nth == 0 {
                ""
            } else if words[at - 1].is("of") {
                " of "
            } else {
                " or "
            };
            format!(
                "{joint}{}",
                nouns::type_of(&words[*at])
                    .unwrap_or_default()
                    .to_lowercase()
            )
        });
        effect::types(&text.collect::<String>()).ok()?.pop()
    };
    let mut mentions = vec![Mention::default(); arity];
    for said in found
        .all("AB")
        .filter(|it| found.within("A", it).next().is_none())
    {
        (arity == 2).then_some(())?;
        mentions.iter_mut().for_each(|it| it.noun = noun(&said));
    }
    for (at, letter) in ["A", "B", "C"].into_iter().enumerate() {
        for said in found.all(letter) {
            let mention = mentions.get_mut(at)?;
            mention.noun = noun(&said).or(mention.noun.take());
            // The order in which names are popped need not be that of the stack.
            let is_popped = frame.is_assumed && found.get("OPERANDS").is_some();
            let name = found
                .within("NAME", &said)
                .next()
                .filter(|_| !is_popped)
                .map(|it| words[it.start].text);
            mention.position = match name.map(|it| (it, frame.position(it))) {
                Some((_, Some(position))) => Some(position),
                Some((name, None)) if name != "n" && !frame.names().is_empty() => return None,
                _ if found.within("TOP", &said).next().is_some() => Some(arity - 1),
                _ => mention.position,
            };
        }
    }
    Some(mentions)
}

fn reordered(result: &Slot, order: &[usize]) -> Slot {
    let mut result = result.clone();
    if let Shape::Formula(formula) = &mut result.shape {
        formula.renumber(order);
    }
    result
}

fn is_picture(results: &[Slot]) -> bool {
    (results.iter()).all(|it| matches!(it.formula(), Some(Expr::Operand(_))))
}

/// The results with any operands that stay under them, each way with its doubt.
fn with_kept(
    frame: &Frame,
    results: Vec<Slot>,
    says_so: bool,
) -> Vec<(Vec<Slot>, Option<&'static str>)> {
    let keeping = |count: usize| {
        let kept = frame.effect.takes.iter().take(count).enumerate();
        let kept = kept.map(|(at, it)| {
            Slot::shaped(
                it.name.as_deref().unwrap_or("its operand"),
                Shape::Formula(Expr::Operand(at)),
            )
        });
        Vec::from_iter(kept.chain(results.iter().cloned()))
    };
    let given = results.iter().filter(|it| it.count != Count::Zero).count();
    let is_picture = is_picture(&results);
    match frame.effect.counts()[1] {
        Some(_) if results.iter().any(|it| it.count == Count::Any) => Vec::new(),
        Some(stated) => {
            let is_kept = |count: &usize| {
                frame.effect.leaves[..*count]
                    .iter()
                    .zip(&frame.effect.takes)
                    .all(|(a, b)| a.name.is_some() && a.name == b.name)
            };
            let kept = stated
                .checked_sub(given)
                .filter(|it| *it <= frame.arity() && is_kept(it) && (*it == 0 || !is_picture));
            Vec::from_iter(kept.map(|count| (keeping(count), None)))
        }
        None if is_picture || frame.effect.call.is_some() => vec![(results, None)],
        None => {
            let doubt = (!says_so).then_some(KEPT);
            let kept = (1..=frame.arity()).map(|count| (keeping(count), doubt));
            let mut ways: Vec<_> = kept.collect();
            ways.insert(if says_so { ways.len() } else { 0 }, (results, None));
            ways
        }
    }
}
