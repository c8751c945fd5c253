//! What a description promises in words: errors, special values, ranges, laws and meanings.

mod bounds;
mod clause;
mod condition;
mod frame;
mod laws;
mod nouns;
mod operation;
pub mod phrasebook;
mod sentence;
#[cfg(test)]
mod tests;
mod wording;

use std::ops::Range;

pub use condition::OVERFLOW;
pub use frame::Frame;
pub use laws::tokens;
pub use operation::Operation;
pub use phrasebook::Phrase;

use super::rules::{
    ERROR_SENTENCE, LAW_SENTENCE, PHRASEBOOK_SENTENCE, RANGE_SENTENCE, SPECIAL_VALUE,
    UNREAD_CONDITION,
};
use super::{ClaimKind, Effect, Expr};
use crate::spec::rule::NearMisses;
use crate::spec::{Entry, Role, Rule, Statement};
use clause::Clause;
use sentence::{Sentence, Word, WordKind};
use wording::Matcher;

const SIGNS_OF_AN_ERROR: &str = "error exception throw fail abort panic trap";

/// What some words say about the operands of one signature.
#[derive(Clone, Debug, PartialEq)]
pub struct Promise {
    pub frame: Frame,
    pub terms: Terms,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Terms {
    Exception(Exception),
    /// Where `applies`, `holds` is true of the operands and, as one more, the result.
    Range {
        holds: Expr,
        applies: Expr,
    },
    Law(Law),
    /// It is one of these. If it `is_qualified`, the description says more that was not read.
    Meaning {
        readings: Vec<Operation>,
        is_qualified: bool,
    },
}

/// What the builtin gives where a condition holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Exception {
    /// A test of the operands, which may also name [`OVERFLOW`].
    pub condition: Expr,
    /// The bytes of the sentence that name further cases, which were not read.
    pub unread: Option<Range<usize>>,
    pub gives: Gives,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Gives {
    Error,
    Value(Expr),
    /// An empty list or string, whichever it has.
    Empty,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Law {
    Commutative,
    Associative,
    Idempotent,
    /// It undoes this code, or itself.
    Inverse(Option<String>),
    /// Two programs, in which the `free` names stand for any values. Without such names, the
    /// programs take their operands from the stack.
    Same {
        left: String,
        right: String,
        free: Vec<String>,
    },
}

/// Some words of a description, with what they promise for each signature that they speak of.
pub struct Stated<'a> {
    pub statement: &'a Statement,
    pub text: String,
    pub promises: Vec<Promise>,
}

impl Promise {
    /// Whether its words name further cases, which were not read.
    pub fn is_partial(&self) -> bool {
        self.terms.unread().is_some()
    }
}

impl Terms {
    fn unread(&self) -> Option<Range<usize>> {
        match self {
            Self::Exception(it) => it.unread.clone(),
            _ => None,
        }
    }

    pub fn rule_and_kind(&self) -> (&'static Rule, ClaimKind) {
        match self {
            Self::Exception(it) if it.gives == Gives::Error => (&ERROR_SENTENCE, ClaimKind::Raises),
            Self::Exception(_) => (&SPECIAL_VALUE, ClaimKind::Raises),
            Self::Range { .. } => (&RANGE_SENTENCE, ClaimKind::Range),
            Self::Law(_) => (&LAW_SENTENCE, ClaimKind::Law),
            Self::Meaning { .. } => (&PHRASEBOOK_SENTENCE, ClaimKind::Meaning),
        }
    }
}

type Signatures<'a> = [(&'a Statement, Result<Effect, String>)];

pub fn read<'a>(
    entry: &'a Entry,
    signatures: &Signatures,
    phrases: &[Phrase],
    near_misses: &NearMisses,
) -> Vec<Stated<'a>> {
    let sentences = sentence::of_entry(entry);
    let homes = homes(&sentences, signatures);
    let mut stated = Vec::new();
    let mut start = 0;
    // Those that belong to the same signature are one description.
    for run in homes.chunk_by(|a, b| a == b) {
        let own = &signatures[run[0].clone()];
        let readable = own
            .iter()
            .filter_map(|(_, effect)| effect.clone().ok().filter(|it| it.obstacle.is_none()));
        let frames: Vec<Frame> = readable
            .map(|effect| Frame {
                effect,
                is_assumed: false,
            })
            .collect();
        // A builtin with a stated value takes nothing.
        let is_constant = entry.statements.iter().any(|it| it.role == Role::Value);
        if frames.is_empty() == signatures.is_empty() && !is_constant {
            let description = Description {
                entry,
                phrases,
                near_misses,
                frames,
                stated: Vec::new(),
            };
            stated.extend(description.read(&sentences[start..start + run.len()]));
        }
        start += run.len();
    }
    stated
}

/// For each sentence, the signatures that it is about. Where descriptions stand between signatures,
/// each has its own: the one before it, if the entry starts with a signature or ends in a description.
fn homes(sentences: &[Sentence], signatures: &Signatures) -> Vec<Range<usize>> {
    let before = |it: &Sentence| {
        signatures
            .partition_point(|(signature, _)| signature.range.start <= it.statement.range.start)
    };
    let count = signatures.len();
    let alternates = sentences.iter().any(|it| (1..count).contains(&before(it)));
    let follows =
        sentences.iter().all(|it| before(it) > 0) || sentences.iter().any(|it| before(it) == count);
    let home = |it: &Sentence| match before(it) {
        at @ 1.. if it.statement.role == Role::Overload || alternates && follows => at - 1..at,
        at if alternates && !follows => at..at + 1,
        _ => 0..count,
    };
    sentences.iter().map(home).collect()
}

struct Description<'a, 'b> {
    entry: &'a Entry,
    phrases: &'b [Phrase],
    near_misses: &'b NearMisses,
    /// Empty if the entry has no signature.
    frames: Vec<Frame>,
    stated: Vec<Stated<'a>>,
}

impl<'a> Description<'a, '_> {
    fn read(mut self, sentences: &[Sentence<'a>]) -> Vec<Stated<'a>> {
        let mut is_qualified = false;
        let is_twofold =
            matches!(sentences, [first, second, ..] if self.read_as_one(first, second));
        let read = if is_twofold { 2 } else { 0 };
        for (nth, sentence) in sentences.iter().enumerate().skip(read) {
            let words = sentence::words(&sentence.text);
            if nth == 0 && self.read_meaning(sentence, &words, words.len()) {
                continue;
            }
            let first = self.read_clauses(sentence, &words);
            let mut last = self.stated.last().into_iter().flat_map(|it| &it.promises);
            let is_whole = first.is_some() && !last.any(Promise::is_partial);
            if !is_whole && words.iter().any(|it| it.is(SIGNS_OF_AN_ERROR)) {
                self.near_misses
                    .add(&UNREAD_CONDITION, sentence.statement.range.start);
            }
            match first {
                Some((start @ 1.., true)) if nth == 0 => {
                    self.read_meaning(sentence, &words, start);
                }
                Some((0, true)) => {}
                _ => is_qualified |= !words.first().is_some_and(|it| it.is("see alias")),
            }
        }
        for promise in self.stated.iter_mut().flat_map(|it| &mut it.promises) {
            if let Terms::Meaning {
                is_qualified: it, ..
            } = &mut promise.terms
            {
                *it = is_qualified;
            }
        }
        self.stated
    }

    /// A phrase may take two sentences: "Rounds to the nearest integer. Halves go away from zero."
    fn read_as_one(&mut self, first: &Sentence<'a>, second: &Sentence) -> bool {
        let [written, joined] = [". ", "; "].map(|it| [&*first.text, &second.text].join(it));
        let both = Sentence {
            statement: first.statement,
            text: written,
        };
        let words = sentence::words(&joined);
        self.read_meaning(&both, &words, words.len())
    }

    fn read_meaning(&mut self, sentence: &Sentence<'a>, words: &[Word], end: usize) -> bool {
        let mut promises = Vec::new();
        let signatures = self.frames.iter().map(Some);
        for signature in signatures
            .chain(self.frames.is_empty().then_some(None))
            .filter(|_| end > 0)
        {
            let names = signature.map(Frame::names).unwrap_or_default();
            let readings =
                operation::read(&Matcher::new(words, &names), end, signature, self.phrases);
            let Some(first) = readings.first() else {
                continue;
            };
            let frame = signature.cloned().unwrap_or_else(|| Frame {
                effect: Effect {
                    takes: first.narrowed.iter().map(|it| it[0].clone()).collect(),
                    ..first.effect.clone()
                },
                is_assumed: true,
            });
            promises.push(Promise {
                frame,
                terms: Terms::Meaning {
                    readings,
                    is_qualified: false,
                },
            });
        }
        let is_read = !promises.is_empty();
        let text = text_of(sentence, words, 0..end);
        let stated = Stated {
            statement: sentence.statement,
            text,
            promises,
        };
        self.stated.splice(..0, is_read.then_some(stated));
        is_read
    }

    /// Where the first clause that was read starts, and whether all after it was read too.
    fn read_clauses(&mut self, sentence: &Sentence<'a>, words: &[Word]) -> Option<(usize, bool)> {
        let read = |frame: &Frame| {
            let names = frame.names();
            let matcher = Matcher::new(words, &names);
            let clause = Clause {
                matcher: &matcher,
                frame,
                names: &self.entry.names,
                start: 0,
            };
            let clauses = clause.read_all().into_iter();
            Vec::from_iter(clauses.map(|(words, terms)| {
                (
                    words,
                    Promise {
                        frame: frame.clone(),
                        terms,
                    },
                )
            }))
        };
        let mut clauses: Vec<_> = self.frames.iter().flat_map(read).collect();
        if self.frames.is_empty() {
            // The operands are those of the meaning, or else as few as the words need.
            let meant = self
                .stated
                .first()
                .and_then(|it| it.promises.first())
                .filter(|it| matches!(it.terms, Terms::Meaning { .. }));
            let assumed = meant.map_or_else(
                || vec![Frame::assumed(1), Frame::assumed(2)],
                |it| vec![it.frame.clone()],
            );
            clauses = assumed
                .iter()
                .map(read)
                .find(|it| !it.is_empty())
                .unwrap_or_default();
        }
        clauses.sort_by_key(|(words, _)| (words.start, words.end));
        let reach = (
            clauses.first()?.0.start,
            clauses.last()?.0.end + 1 >= words.len(),
        );
        for same in clauses.chunk_by(|a, b| a.0 == b.0) {
            let mut text = text_of(sentence, words, same[0].0.clone());
            // A report vouches only for the words that were tested.
            if let Some(unread) = same[0].1.terms.unread() {
                text = text.replacen(&sentence.text[unread], "", 1);
            }
            self.stated.push(Stated {
                statement: sentence.statement,
                text,
                promises: same.iter().map(|it| it.1.clone()).collect(),
            });
        }
        Some(reach)
    }
}

fn text_of(sentence: &Sentence, words: &[Word], within: Range<usize>) -> String {
    let words = &words[within];
    let is_said = |it: &&Word| it.kind != WordKind::Break && !it.is("and or but");
    let start = words.iter().find(is_said).map_or(0, |it| it.span.0);
    let text = &sentence.text[start..words.last().map_or(start, |it| it.span.1.max(start))];
    let is_balanced =
        text.contains('(') || words.last().is_some_and(|it| it.kind != WordKind::Break);
    text.trim_end_matches(|it| it == ',' || it == ')' && !is_balanced)
        .to_owned()
}
