//! Patterns of words, such as `add/sum [up] AB`. `docs/phrasebook.md` has their syntax.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use super::super::is_type_word;
use super::nouns;
use super::sentence::{Word, WordKind, stem};

/// Words that change the meaning of no wording.
const FILLERS: &str = "the a an its their given specified then just simply obviously";
/// Bounds on the work for one sentence, and on the size of a user's wording.
const MAX_STEPS: usize = 400_000;
const MAX_BYTES: usize = 600;
const MAX_NESTING: usize = 8;
/// The most words in a formula that is not written as code.
const MAX_FORMULA_WORDS: usize = 7;

/// One of several series of parts.
#[derive(Clone, Debug, Default)]
pub struct Wording(Vec<Vec<Part>>);

#[derive(Clone, Debug)]
enum Part {
    /// The stem of a word, in lower case and with no spaces.
    Word(String),
    Choice(Wording),
    /// A wording that has a name, under which what it matched is kept.
    Named(Arc<(String, Wording)>),
    Class(&'static str),
}

/// The parts that are told by code, and not by a wording.
const CLASSES: [&str; 8] = [
    "NAME", "NOUN", "NOUNS", "DOING", "WORD", "CODE", "FORMULA", "ANY",
];

/// The wordings that others may use by name.
#[derive(Clone, Debug, Default)]
pub struct Shorthands(HashMap<String, Arc<(String, Wording)>>);

/// The words of some wordings.
#[derive(Default)]
pub struct Vocabulary(HashSet<String>);

/// The words that each named part matched, inner ones first.
#[derive(Default)]
pub struct Found<'a>(Vec<(&'a str, Range<usize>)>);

impl Found<'_> {
    pub fn all(&self, name: &str) -> impl Iterator<Item = Range<usize>> {
        let named = self
            .0
            .iter()
            .filter(move |it| it.0 == name && !it.1.is_empty());
        named.map(|it| it.1.clone())
    }

    pub fn get(&self, name: &str) -> Option<Range<usize>> {
        self.all(name).next()
    }

    /// What `name` matched within other words.
    pub fn within(&self, name: &str, outer: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        self.all(name)
            .filter(|it| outer.start <= it.start && it.end <= outer.end)
    }
}

impl Shorthands {
    /// Adds names with their wordings, which may use each other in any order, but not in a circle.
    pub fn with(mut self, mut definitions: Vec<(&str, &str)>) -> Result<Self, String> {
        while !definitions.is_empty() {
            let (before, mut fault) = (definitions.len(), String::new());
            definitions.retain(|(name, text)| {
                let parsed = self.parse(text).map_err(|reason| fault = reason);
                let define = |it| {
                    self.0
                        .insert((*name).to_owned(), Arc::new(((*name).to_owned(), it)))
                };
                parsed.map(define).is_err()
            });
            if definitions.len() == before {
                return Err(fault);
            }
        }
        Ok(self)
    }

    pub fn parse(&self, text: &str) -> Result<Wording, String> {
        if text.len() > MAX_BYTES {
            return Err("it is too long".to_owned());
        }
        self.choice(&mut &*text, None, 0)
    }

    fn choice(
        &self,
        rest: &mut &str,
        closer: Option<char>,
        nesting: usize,
    ) -> Result<Wording, String> {
        if nesting > MAX_NESTING {
            return Err("its brackets nest too deeply".to_owned());
        }
        let (mut all, mut series) = (Vec::new(), Vec::new());
        loop {
            *rest = rest.trim_start();
            let next = rest.chars().next();
            if next.is_some_and(|it| !"()[],".contains(it)) {
                series.extend(self.alternatives(rest)?);
                continue;
            }
            *rest = rest.get(1..).unwrap_or_default();
            match next {
                Some('(') => {
                    series.push(Part::Choice(self.choice(rest, Some(')'), nesting + 1)?))
                }
                Some('[') => {
                    let mut optional = self.choice(rest, Some(']'), nesting + 1)?;
                    optional.0.push(Vec::new());
                    series.push(Part::Choice(optional));
                }
                Some(',') => all.push(std::mem::take(&mut series)),
                _ if next == closer => {
                    return Ok(Wording(all.into_iter().chain([series]).collect()));
                }
                _ => return Err("its brackets do not match".to_owned()),
            }
        }
    }

    /// Words with `/` between them. `None` for a lone filler.
    fn alternatives(&self, rest: &mut &str) -> Result<Option<Part>, String> {
        let mut parts = Vec::new();
        loop {
            let (word, after) = match rest.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"').ok_or("a quotation is not closed")?,
                None => rest.split_at(
                    rest.find(|it: char| it.is_whitespace() || "()[],/".contains(it))
                        .unwrap_or(rest.len()),
                ),
            };
            let is_name = !word.is_empty() && word.chars().all(|it| it.is_ascii_uppercase());
            parts.push(
                match (CLASSES.iter().find(|it| **it == word), self.0.get(word)) {
                    (Some(class), _) => Part::Class(class),
                    (_, Some(named)) => Part::Named(Arc::clone(named)),
                    _ if is_name => return Err(format!("`{word}` is short for no wording")),
                    _ => Part::Word(key(word)),
                },
            );
            *rest = after.strip_prefix('/').unwrap_or(after);
            if rest.len() == after.len() {
                return Ok(match &parts[..] {
                    [Part::Word(_)] if crate::words::is_among(word, FILLERS) => None,
                    [_] => parts.pop(),
                    _ => Some(Part::Choice(Wording(
                        parts.into_iter().map(|it| vec![it]).collect(),
                    ))),
                });
            }
        }
    }

    /// The wording of just these words, in which `a`, `b` and `c` as code are operands.
    pub fn literal(&self, words: &[Word]) -> Wording {
        let part = |word: &Word| match self.0.get(&word.text.to_uppercase()) {
            Some(operand) if word.kind == WordKind::Code && word.text.len() == 1 => {
                Part::Named(Arc::clone(operand))
            }
            _ => Part::Word(key(word.text)),
        };
        Wording(vec![
            words.iter().filter(|it| !is_filler(it)).map(part).collect(),
        ])
    }
}

fn key(word: &str) -> String {
    // As in "raises ValueError".
    if word.ends_with("Error") || word.ends_with("Exception") {
        return "error".to_owned();
    }
    stem(&word.to_lowercase()).replace(' ', "")
}

fn is_filler(word: &Word) -> bool {
    word.kind == WordKind::Break
        || word.kind == WordKind::Plain && crate::words::is_among(word.text, FILLERS)
}

/// Called with the end of each match and what was found in it. It gives true to end the search.
pub type OnMatch<'m, 'w> = &'m mut dyn FnMut(usize, &mut Found<'w>) -> bool;

/// A sentence, ready to be matched against many wordings.
pub struct Matcher<'a> {
    pub words: &'a [Word<'a>],
    keys: Vec<String>,
    fillers: Vec<bool>,
    /// Words that name an operand, beside single letters.
    names: &'a [&'a str],
    steps: Cell<usize>,
}

impl Wording {
    pub fn or(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// Adds each word that it can match to `known`.
    pub fn add_words(&self, known: &mut Vocabulary) {
        for part in self.0.iter().flatten() {
            match part {
                Part::Word(word) => {
                    known.0.insert(word.clone());
                }
                Part::Choice(choice) => choice.add_words(known),
                // No word is in capitals, so the name can stand for having been through it.
                Part::Named(named) if known.0.insert(named.0.clone()) => named.1.add_words(known),
                Part::Named(_) | Part::Class(_) => {}
            }
        }
    }
}

impl<'a> Matcher<'a> {
    pub fn new(words: &'a [Word<'a>], names: &'a [&'a str]) -> Self {
        Self {
            words,
            keys: words.iter().map(|it| key(it.text)).collect(),
            fillers: words.iter().map(is_filler).collect(),
            names,
            steps: Cell::new(MAX_STEPS),
        }
    }

    /// The first thing that `read` makes of a match of `wording` with just these words.
    pub fn read<T>(
        &self,
        wording: &Wording,
        words: Range<usize>,
        read: impl Fn(&Found) -> Option<T>,
    ) -> Option<T> {
        let mut result = None;
        self.each(
            wording,
            words.start,
            &mut Found::default(),
            &mut |end, found| {
                result = self.is_blank(end..words.end).then(|| read(found)).flatten();
                result.is_some()
            },
        );
        result
    }

    /// Whether the words before `end` are all known, or are nouns or names. Most sentences are ruled
    /// out so, and far sooner than by matching.
    pub fn keeps_to(&self, known: &Vocabulary, end: usize) -> bool {
        (0..end).all(|at| {
            self.fillers[at]
                || known.0.contains(&self.keys[at])
                || self.longest("NAME", at) + self.longest("NOUN", at) > 0
        })
    }

    /// Whether there is only punctuation here.
    pub fn is_blank(&self, words: Range<usize>) -> bool {
        (self.words.get(words)).is_some_and(|it| it.iter().all(|it| it.kind == WordKind::Break))
    }

    /// Calls `then` for each way in which `wording` matches from the word `at` on.
    pub fn each<'w>(
        &self,
        wording: &'w Wording,
        at: usize,
        found: &mut Found<'w>,
        then: OnMatch<'_, 'w>,
    ) -> bool {
        wording
            .0
            .iter()
            .any(|series| self.series(series, at, found, then))
    }

    fn series<'w>(
        &self,
        series: &'w [Part],
        at: usize,
        found: &mut Found<'w>,
        then: OnMatch<'_, 'w>,
    ) -> bool {
        let Some(steps) = self.steps.get().checked_sub(1) else {
            return false;
        };
        self.steps.set(steps);
        let Some((first, rest)) = series.split_first() else {
            return then(at, found);
        };
        let mut keeping = |name, matched: Range<usize>, found: &mut Found<'w>| {
            let end = matched.end;
            found.0.push((name, matched));
            let is_done = self.series(rest, end, found, then);
            found.0.pop();
            is_done
        };
        let skippable = self.fillers[at..].iter().take_while(|it| **it).count();
        let mut starts = (at..self.words.len()).take(skippable + 1);
        match first {
            Part::Word(word) => {
                starts.any(|at| self.keys[at] == *word && self.series(rest, at + 1, found, then))
            }
            Part::Choice(choice) => self.each(choice, at, found, &mut |end, found| {
                self.series(rest, end, found, then)
            }),
            Part::Named(named) => self.each(&named.1, at, found, &mut |end, found| {
                keeping(&named.0, at..end, found)
            }),
            Part::Class(class) => starts.any(|at| {
                (1..=self.longest(class, at)).any(|length| keeping(class, at..at + length, found))
            }),
        }
    }

    /// How many words from `at` on can be of this class.
    fn longest(&self, class: &str, at: usize) -> usize {
        let word = &self.words[at];
        let is_letter =
            word.text.len() == 1 && word.text.starts_with(|it: char| it.is_ascii_alphabetic());
        let is_term = |it: &&Word| {
            let is_operator = it.is("and or not in mod");
            it.kind != WordKind::Break && !is_operator
        };
        let is_quoted_type = || word.kind == WordKind::Code && is_type_word(word.text);
        match class {
            "NAME" => usize::from(is_letter || self.names.contains(&word.text) || is_quoted_type()),
            "NOUN" => usize::from(nouns::type_of(word).is_some()),
            "NOUNS" => usize::from(word.text.ends_with('s') && nouns::type_of(word).is_some()),
            "DOING" => usize::from(word.kind == WordKind::Plain && word.text.ends_with("ing")),
            "WORD" => usize::from(word.kind == WordKind::Plain && !self.fillers[at]),
            "CODE" => usize::from(word.kind == WordKind::Code),
            "FORMULA" => self.words[at..]
                .iter()
                .take(MAX_FORMULA_WORDS)
                .take_while(is_term)
                .count(),
            _ => self.words.len() - at,
        }
    }
}
