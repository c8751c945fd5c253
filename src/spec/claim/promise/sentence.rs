//! Cuts a description into sentences, and those into words.

use super::super::{code_spans, overload};
use crate::spec::{Entry, Role, Statement};
use crate::words::is_among;

/// A longer sentence says more than any wording does.
const MAX_BYTES: usize = 400;
/// What follows these shows the sentence at work, and does not change it.
const ILLUSTRATIONS: [&str; 5] = ["e.g.", "eg.", "E.g.", "for example", "For example"];

pub struct Sentence<'a> {
    /// Where it starts.
    pub statement: &'a Statement,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    Plain,
    /// A code span, without its backticks.
    Code,
    /// A comma, bracket, colon, semicolon or dash.
    Break,
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub kind: WordKind,
    pub text: &'a str,
    /// Its place in the sentence, with any backticks.
    pub span: (usize, usize),
}

impl Word<'_> {
    /// Whether it is one of the space-separated words of `list`, in either number.
    pub fn is(&self, list: &str) -> bool {
        let own = stem(self.text);
        let may_be = |known: &&str| {
            known.as_bytes().first().map(u8::to_ascii_lowercase)
                == own.as_bytes().first().map(u8::to_ascii_lowercase)
        };
        self.kind != WordKind::Code
            && list
                .split_ascii_whitespace()
                .filter(may_be)
                .any(|it| stem(it).eq_ignore_ascii_case(own))
    }
}

/// What "copy" and "copies" have in common.
pub fn stem(word: &str) -> &str {
    let hissing = |it: &&str| "sh ch x ss o".split(' ').any(|end| it.ends_with(end));
    let stem = (word.strip_suffix("ies"))
        .or(word
            .strip_suffix('y')
            .filter(|it| !it.ends_with(['a', 'e'])))
        .or(word.strip_suffix("es").filter(hissing))
        .or(word.strip_suffix('s').filter(|it| !it.ends_with('s')));
    stem.filter(|_| word.len() > 3).unwrap_or(word)
}

/// The sentences of an entry's description, and of each of its overloads.
pub fn of_entry(entry: &Entry) -> Vec<Sentence<'_>> {
    let mut sentences: Vec<Sentence> = Vec::new();
    let mut is_open = false;
    for statement in &entry.statements {
        let text = match statement.role {
            Role::Prose => statement.text.trim(),
            Role::Overload => overload::description(&statement.text).unwrap_or_default(),
            _ => "",
        };
        let mut pieces = split(text).into_iter();
        // A line that starts with a capital is a new sentence, even if the last lacks its stop.
        if let Some(last) = sentences
            .last_mut()
            .filter(|_| is_open && statement.is_wrapped)
            && !text.starts_with(char::is_uppercase)
        {
            last.text.extend([" ", pieces.next().unwrap_or_default()]);
        }
        sentences.extend(pieces.map(|it| Sentence {
            statement,
            text: it.to_owned(),
        }));
        is_open = !text.is_empty() && !text.ends_with(['.', '?', '!']);
    }
    for sentence in &mut sentences {
        let end = ILLUSTRATIONS
            .iter()
            .filter_map(|it| sentence.text.find(it))
            .min();
        let said = sentence.text[..end.unwrap_or(sentence.text.len())]
            .trim_end_matches([' ', ',', '(', ';', '.', '?', '!']);
        sentence.text.truncate(said.len());
    }
    sentences.retain(|it| !it.text.is_empty());
    sentences
}

fn split(text: &str) -> Vec<&str> {
    let mut spans = code_spans(text).into_iter().peekable();
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(['.', '?', '!']) {
        while spans.next_if(|(span, _)| span.end <= at).is_some() {}
        let is_code = spans.peek().is_some_and(|(span, _)| span.start <= at);
        let (before, after) = text.split_at(at + 1);
        let is_short = || {
            ["e.g.", "E.g.", "i.e.", "eg.", "..", " ."]
                .iter()
                .any(|it| before.ends_with(it))
        };
        if !is_code && after.starts_with(char::is_whitespace) && !is_short() {
            pieces.push(before[start..].trim());
            start = at + 1;
        }
    }
    pieces.extend(Some(text[start..].trim()).filter(|it| !it.is_empty()));
    pieces
}

/// The words of a sentence. An interval, or a sum such as `n-1`, is one.
pub fn words(sentence: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    if sentence.len() > MAX_BYTES {
        return words;
    }
    let mut spans = code_spans(sentence).into_iter().peekable();
    let mut at = 0;
    while let Some(first) = sentence[at..].chars().next() {
        let rest = &sentence[at..];
        let mut add = |kind, text, length: usize| {
            words.push(Word {
                kind,
                text,
                span: (at, at + length),
            });
            length
        };
        while spans.next_if(|(span, _)| span.start < at).is_some() {}
        let follows_in = || {
            is_among(
                sentence[..at]
                    .split_whitespace()
                    .next_back()
                    .unwrap_or_default(),
                "in range interval",
            )
        };
        at += if let Some((span, code)) = spans.next_if(|(span, _)| span.start == at) {
            add(WordKind::Code, code.trim(), span.len())
        } else if let Some(length) = interval_length(rest).filter(|_| first == '[' || follows_in())
        {
            add(WordKind::Plain, &rest[..length], length)
        } else if "(),;:—–".contains(first) {
            add(WordKind::Break, &rest[..first.len_utf8()], first.len_utf8())
        } else if first.is_whitespace() || "'\"$".contains(first) {
            first.len_utf8()
        } else {
            let ends = |it: char| it.is_whitespace() || "`(),;:—\"$".contains(it);
            let chunk = &rest[..rest.find(ends).unwrap_or(rest.len()).max(first.len_utf8())];
            add_chunk(&mut words, chunk.trim_end_matches('\''), at);
            chunk.len()
        };
    }
    words
}

fn interval_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(['[', '('])?;
    let end = inside.find([']', ')'])?;
    (inside[..end].contains(',') || inside[..end].contains("..")).then_some(end + 2)
}

/// "non-negative" is two words, and "list/string" three, with "or" between.
fn add_chunk<'a>(words: &mut Vec<Word<'a>>, chunk: &'a str, mut at: usize) {
    let is_word = |part: &str| part.len() > 1 && part.chars().all(char::is_alphabetic);
    let plain = |text: &'a str, at: usize| Word {
        kind: WordKind::Plain,
        text,
        span: (at, at + text.len()),
    };
    if !chunk.split(['-', '/']).any(is_word) || chunk.starts_with('-') {
        return words.push(plain(chunk, at));
    }
    for part in chunk.split_inclusive(['-', '/']) {
        words.push(plain(part.trim_end_matches(['-', '/']), at));
        at += part.len();
        words.extend(part.ends_with('/').then(|| Word {
            span: (at, at),
            ..plain("or", at)
        }));
    }
}
