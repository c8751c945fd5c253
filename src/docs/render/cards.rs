//! An entry as the pages show it, with a mark on each of its examples and claims.

use std::collections::HashMap;

use super::Options;
use super::anchors::PageIds;
use crate::check::claim::word_of;
use crate::check::{Outcome, Status, Subject, in_parallel};
use crate::coverage::reference::{Reference, ReferenceEntry};
use crate::docs::draft::Drafter;
use crate::interpreter::Failure;
use crate::report::text::{excerpt, inert, one_line};
use crate::spec::claim::{code_spans, effects};
use crate::spec::{ClaimKind, Draft, DraftOverload, Example, Expected, Marks, Role};

/// How much is shown of an actual result that differs from the stated one.
const ACTUAL_LINES: usize = 20;
const ACTUAL_WIDTH: usize = 300;

#[derive(Default)]
pub struct Card {
    pub id: String,
    pub names: Vec<String>,
    pub mnemonic: Option<String>,
    /// What its row has in a column of types, unless a claim says just that.
    pub types: Option<String>,
    /// Markdown.
    pub prose: String,
    pub claims: Vec<CardClaim>,
    pub blocks: Vec<ExampleBlock>,
    /// The type words of each overload's operands.
    pub operands: Vec<Vec<String>>,
    /// Its examples, and perhaps its signature, come from probing and not from a person.
    pub is_generated: bool,
}

pub struct CardClaim {
    pub kind: ClaimKind,
    pub text: String,
    pub mark: Badge,
}

impl CardClaim {
    /// Its text in pieces, each with whether it is code. Only a sentence has any that are not.
    pub fn pieces(&self) -> Vec<(bool, &str)> {
        if matches!(
            self.kind,
            ClaimKind::Signature | ClaimKind::Alias | ClaimKind::Formula
        ) {
            return vec![(true, &self.text)];
        }
        let (mut pieces, mut end) = (Vec::new(), 0);
        for (span, code) in code_spans(&self.text) {
            pieces.extend([(false, &self.text[end..span.start]), (true, code)]);
            end = span.end;
        }
        pieces.push((false, &self.text[end..]));
        pieces
    }
}

/// Examples that share a state.
pub struct ExampleBlock {
    pub examples: Vec<CardExample>,
    /// It is written as a session, where results show all that is printed and the whole stack.
    pub is_session: bool,
    pub marks: Marks,
}

pub struct CardExample {
    pub code: String,
    pub expected: Expected,
    /// What the interpreter gives instead.
    pub actual: Option<String>,
    pub mark: Badge,
    /// Its code is a program, and not just the list of inputs of a pair.
    pub is_runnable: bool,
}

/// Whether something held.
pub struct Badge {
    pub status: Status,
    reason: Option<String>,
}

impl Badge {
    fn of(outcome: Option<&Outcome>) -> Self {
        Self {
            status: outcome.map_or(Status::Skip, |it| it.status),
            reason: outcome.and_then(|it| Some(one_line(it.reason.as_ref()?, ACTUAL_WIDTH))),
        }
    }

    pub fn symbol(&self) -> &'static str {
        match self.status {
            Status::Pass => "✓",
            Status::Fail | Status::Known => "✗",
            Status::Skip | Status::Warn => "?",
        }
    }

    pub fn sentence(&self) -> String {
        let verdict = match self.status {
            Status::Pass => return "held".into(),
            Status::Fail => "did not hold",
            Status::Known => "known not to hold",
            Status::Skip | Status::Warn => "not checked",
        };
        match &self.reason {
            Some(reason) => format!("{verdict}: {reason}"),
            None => verdict.into(),
        }
    }
}

/// Makes the cards of one reference.
pub struct CardMaker<'a> {
    reference: &'a Reference<'a>,
    /// These three are keyed by a document, and an index into its spec.
    of_examples: HashMap<(usize, usize), &'a Outcome>,
    examples_of_entries: HashMap<(usize, usize), Vec<usize>>,
    claims_of_entries: HashMap<(usize, usize), Vec<(usize, &'a Outcome)>>,
    /// For entries without examples, by their place in the reference.
    drafts: HashMap<usize, Draft>,
    undocumented: Vec<Draft>,
}

impl<'a> CardMaker<'a> {
    pub fn new(
        reference: &'a Reference<'a>,
        outcomes: &'a [Vec<Outcome>],
        options: Options,
    ) -> Result<Self, Failure> {
        let mut card_maker = Self {
            reference,
            of_examples: HashMap::new(),
            examples_of_entries: HashMap::new(),
            claims_of_entries: HashMap::new(),
            drafts: HashMap::new(),
            undocumented: Vec::new(),
        };
        for &document in &reference.documents {
            outcomes[document]
                .iter()
                .for_each(|it| card_maker.file(document, it));
        }
        card_maker.probe(options)?;
        Ok(card_maker)
    }

    fn file(&mut self, document: usize, outcome: &'a Outcome) {
        let entry = outcome.entry.map(|entry| (document, entry));
        match (outcome.subject, entry) {
            (Subject::Example(index), _) => {
                self.of_examples.insert((document, index), outcome);
                if let Some(entry) = entry {
                    self.examples_of_entries
                        .entry(entry)
                        .or_default()
                        .push(index);
                }
            }
            (Subject::Claim(index), Some(entry)) => {
                let claims = self.claims_of_entries.entry(entry).or_default();
                claims.push((index, outcome));
            }
            _ => {}
        }
    }

    /// Probes the interpreter for the builtins that have no entry, a TODO entry, or no examples.
    fn probe(&mut self, options: Options) -> Result<(), Failure> {
        let reference = self.reference;
        let drafter = Drafter::new(reference);
        let entries = reference.entries.iter().enumerate();
        let is_bare = |it: &ReferenceEntry| {
            let is_builtin = !it.overloads.is_empty();
            it.entry.marks.skip.is_none() && (it.is_stub() || is_builtin && !it.has_examples)
        };
        let bare: Vec<(usize, &ReferenceEntry)> = entries.filter(|(_, it)| is_bare(it)).collect();
        let drafts = in_parallel(&bare, options.threads, |&(at, listed)| {
            Ok((
                at,
                drafter.entry(&listed.entry.names[0], &listed.overloads)?,
            ))
        });
        self.drafts = drafts.into_iter().collect::<Result<_, Failure>>()?;

        let builtins = reference.builtins().iter().enumerate();
        let missing: Vec<_> =
            (builtins.filter(|(at, _)| reference.entries_of[*at].is_empty())).collect();
        let drafts = in_parallel(&missing, options.threads, |&(at, it)| {
            match reference.target.conventions.reaches_the_system && !options.probes_undocumented {
                true => Ok(drafter.unprobed(at)),
                false => drafter.entry(&it.name, &[at]),
            }
        });
        self.undocumented = drafts.into_iter().collect::<Result<_, _>>()?;
        Ok(())
    }

    /// The card for the reference's entry at `at`.
    pub fn card(&self, at: usize, anchors: &PageIds) -> Card {
        let listed = &self.reference.entries[at];
        let (entry, key) = (listed.entry, (listed.document, listed.index));
        let spec = &self.reference.jobs[listed.document].spec;
        let claims = self.claims_of_entries.get(&key).into_iter().flatten();
        let claims = claims.map(|&(index, outcome)| CardClaim {
            kind: spec.claims[index].kind,
            text: inert(&spec.claims[index].text).into_owned(),
            mark: Badge::of(Some(outcome)),
        });
        let examples = self.examples_of_entries.get(&key);
        let types = entry.statements.iter().find(|it| it.role == Role::Types);
        let mut card = Card {
            id: anchors.entries[at].clone(),
            names: entry
                .names
                .iter()
                .map(|it| one_line(it, usize::MAX))
                .collect(),
            mnemonic: entry.title.as_deref().map(|it| one_line(it, usize::MAX)),
            prose: anchors.relink(if entry.is_todo { "" } else { &entry.prose }, &spec.path),
            claims: merged(claims.collect()),
            blocks: self.blocks(listed.document, examples.map_or(&[], Vec::as_slice)),
            types: types.map(|it| one_line(&it.text, usize::MAX)),
            operands: self.operands(listed),
            is_generated: entry.marks.generated.is_some(),
        };
        card.types
            .take_if(|types| card.claims.iter().any(|it| it.text == *types));
        if let Some(draft) = self.drafts.get(&at) {
            card.fill(draft);
        }
        card
    }

    /// The type words that the interpreter gives for an entry's overloads, or else its signatures.
    fn operands(&self, listed: &ReferenceEntry) -> Vec<Vec<String>> {
        let builtins = listed
            .overloads
            .iter()
            .map(|&at| &self.reference.builtins()[at]);
        let stated = builtins.filter_map(|builtin| builtin.operands.as_deref());
        let words = |types: &str| types.split_whitespace().map(str::to_owned).collect();
        let stated: Vec<Vec<String>> = stated.map(words).collect();
        if !stated.is_empty() {
            return stated;
        }
        let word = |slot| Some(word_of(self.reference.target, slot)?.to_owned());
        let effects = effects(listed.entry);
        let signed = effects
            .iter()
            .map(|it| it.takes.iter().filter_map(word).collect());
        signed.collect()
    }

    /// A card for each overload that has no entry.
    pub fn undocumented(&self, anchors: &mut PageIds) -> Vec<Card> {
        let cards = self.undocumented.iter().map(|draft| {
            let types = draft.overloads.first().map(|it| it.takes.join(" "));
            let mut card = Card {
                id: anchors.for_builtin(&draft.name, types.as_deref()),
                names: vec![one_line(&draft.name, usize::MAX)],
                ..Card::default()
            };
            card.fill(draft);
            card
        });
        cards.collect()
    }

    /// The examples of a document at these indexes, which ascend.
    pub fn blocks(&self, document: usize, indexes: &[usize]) -> Vec<ExampleBlock> {
        let examples = &self.reference.jobs[document].spec.examples;
        let outcome = |index: usize| self.of_examples.get(&(document, index)).copied();
        let chunks = indexes.chunk_by(|&a, &b| examples[a].block == examples[b].block);
        let blocks = chunks.map(|chunk| ExampleBlock {
            examples: chunk
                .iter()
                .map(|&it| shown(&examples[it], outcome(it)))
                .collect(),
            is_session: examples[chunk[0]].comparison.is_transcript(),
            marks: Marks::clone(&examples[chunk[0]].marks),
        });
        blocks.collect()
    }
}

/// A line that is both a signature and a formula is shown once, with the worse of its marks.
/// Those lines come first.
fn merged(mut claims: Vec<CardClaim>) -> Vec<CardClaim> {
    claims.dedup_by(|later, earlier| {
        let is_same = later.text == earlier.text;
        let is_worse = matches!(
            (earlier.mark.status, later.mark.status),
            (Status::Pass, _) | (_, Status::Fail)
        );
        if is_same && is_worse {
            std::mem::swap(&mut earlier.mark, &mut later.mark);
        }
        is_same
    });
    claims.sort_by_key(|it| !matches!(it.kind, ClaimKind::Signature | ClaimKind::Formula));
    claims
}

fn shown(example: &Example, outcome: Option<&Outcome>) -> CardExample {
    let mark = Badge::of(outcome);
    let failed = matches!(mark.status, Status::Fail | Status::Known);
    let actual = outcome
        .and_then(|it| it.actual.as_deref())
        .filter(|_| failed);
    let code = example.setup.iter().chain([&example.code]);
    CardExample {
        code: inert(&code.cloned().collect::<Vec<_>>().join("\n")).into_owned(),
        expected: example.expected.clone(),
        actual: actual.map(|text| excerpt(text, ACTUAL_LINES, ACTUAL_WIDTH)),
        mark,
        is_runnable: example.operands.is_empty(),
    }
}

impl Card {
    /// Adds what probing found, where the document says nothing.
    fn fill(&mut self, draft: &Draft) {
        let held = || Badge {
            status: Status::Pass,
            reason: None,
        };
        let inferred = || Badge {
            status: Status::Skip,
            reason: Some("inferred from samples".into()),
        };
        let is_described = !self.prose.trim().is_empty();
        if self.operands.iter().all(Vec::is_empty) {
            self.operands = draft.overloads.iter().map(|it| it.takes.clone()).collect();
        }
        let is_signed = (self.claims.iter()).any(|it| it.kind == ClaimKind::Signature);
        for overload in &draft.overloads {
            let signature = signature(overload).filter(|_| !is_signed);
            self.is_generated |= signature.is_some() || !overload.examples.is_empty();
            self.claims.extend(signature.map(|text| CardClaim {
                kind: ClaimKind::Signature,
                text,
                mark: inferred(),
            }));
            self.claims.extend(
                overload
                    .sentence
                    .iter()
                    .filter(|_| !is_described)
                    .map(|it| CardClaim {
                        kind: ClaimKind::Meaning,
                        text: inert(it).into_owned(),
                        mark: inferred(),
                    }),
            );
            let blocks = overload
                .examples
                .iter()
                .map(|(code, expected)| ExampleBlock {
                    examples: vec![CardExample {
                        code: code.clone(),
                        expected: expected.clone(),
                        actual: None,
                        mark: held(),
                        is_runnable: true,
                    }],
                    is_session: false,
                    marks: Marks::default(),
                });
            self.blocks.extend(blocks);
        }
    }
}

fn signature(overload: &DraftOverload) -> Option<String> {
    let leaves = overload.leaves.as_ref().map(|words| words.join(" "));
    if overload.takes.is_empty() && leaves.is_none() {
        return None;
    }
    let (takes, leaves) = (overload.takes.join(" "), leaves.unwrap_or("…".into()));
    Some(inert(format!("{takes} → {leaves}").trim()).into_owned())
}
