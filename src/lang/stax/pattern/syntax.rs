//! A pattern's source to a tree, by the lenient rules that ECMAScript has for the web.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::class::{Class, DIGIT, LINE_END, SPACE, Span, WORD, complement};
use crate::lang::stax::data::digit_run;
use crate::runtime::{Fault, Meter, Result};

/// Nodes refer to each other by index, so that dropping a deep tree does not recurse.
pub struct Tree {
    /// The root is the last.
    pub nodes: Vec<Node>,
    pub groups: Groups,
}

pub enum Node {
    One(Class),
    Assertion(Assertion),
    /// A back-reference to a group.
    Reference(usize),
    Sequence(Vec<usize>),
    Alternatives(Vec<usize>),
    Capture {
        group: usize,
        body: usize,
    },
    Look {
        behind: bool,
        negated: bool,
        body: usize,
    },
    Repeat {
        times: Times,
        /// The groups inside `body`.
        groups: Range<usize>,
        body: usize,
    },
}

#[derive(Clone, Copy)]
pub enum Assertion {
    Start,
    End,
    Boundary,
    NoBoundary,
}

#[derive(Clone, Copy)]
pub struct Times {
    pub least: usize,
    pub most: usize,
    pub greedy: bool,
}

/// The capturing groups, which are numbered from 0 here and from 1 in a pattern.
#[derive(Default)]
pub struct Groups {
    pub count: usize,
    pub named: FxHashMap<String, usize>,
}

pub fn parse(source: &str, meter: &mut Meter) -> Result<Tree> {
    meter.allocate::<[Node; 2]>(source.len())?;
    let mut parser = Parser {
        rest: source,
        nodes: Vec::new(),
        groups: Groups::of(source)?,
        opened: 0,
    };
    parser.alternatives(meter)?;
    if !parser.rest.is_empty() {
        return Err(malformed("a group is closed and was never opened"));
    }
    let Parser { nodes, groups, .. } = parser;
    Ok(Tree { nodes, groups })
}

impl Groups {
    /// Found beforehand, because what `\2` and `\k` mean depends on groups that come later.
    fn of(source: &str) -> Result<Self> {
        let (mut groups, mut in_class) = (Self::default(), false);
        let mut characters = source.chars();
        while let Some(character) = characters.next() {
            match character {
                '\\' => _ = characters.next(),
                '[' | ']' => in_class = character == '[',
                '(' if !in_class => groups.note(characters.as_str())?,
                _ => {}
            }
        }
        Ok(groups)
    }

    /// Counts the group that has `inside` after its `(`, if it captures.
    fn note(&mut self, inside: &str) -> Result<()> {
        match inside.strip_prefix('?').map(bracketed_name) {
            Some(None) => return Ok(()),
            Some(Some(name)) if self.named.insert(name.to_owned(), self.count).is_some() => {
                return Err(malformed("two groups have the same name"));
            }
            _ => self.count += 1,
        }
        Ok(())
    }
}

struct Parser<'a> {
    rest: &'a str,
    nodes: Vec<Node>,
    groups: Groups,
    /// How many capturing groups have begun.
    opened: usize,
}

/// What a character or an escape matches.
enum Member {
    Code(u32),
    Spans(Vec<Span>),
}

impl Parser<'_> {
    /// Reads up to a `)` or the end.
    fn alternatives(&mut self, meter: &mut Meter) -> Result<usize> {
        let mut choices = Vec::new();
        while choices.is_empty() || self.eat("|") {
            let mut terms = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                terms.push(self.term(meter)?);
            }
            choices.push(match terms[..] {
                [only] => only,
                _ => self.add(Node::Sequence(terms)),
            });
        }
        Ok(match choices[..] {
            [only] => only,
            _ => self.add(Node::Alternatives(choices)),
        })
    }

    fn term(&mut self, meter: &mut Meter) -> Result<usize> {
        if self.quantifier()?.is_some() {
            return Err(malformed("nothing to repeat"));
        }
        if let Some(assertion) = self.assertion() {
            return Ok(self.add(Node::Assertion(assertion)));
        }
        let looks_behind = ["(?<=", "(?<!"].iter().any(|&it| self.rest.starts_with(it));
        let first_group = self.opened;
        let body = self.atom(meter)?;
        if !looks_behind && let Some(times) = self.quantifier()? {
            let groups = first_group..self.opened;
            return Ok(self.add(Node::Repeat {
                times,
                groups,
                body,
            }));
        }
        Ok(body)
    }

    fn assertion(&mut self) -> Option<Assertion> {
        let spellings = [
            ("^", Assertion::Start),
            ("$", Assertion::End),
            (r"\b", Assertion::Boundary),
            (r"\B", Assertion::NoBoundary),
        ];
        let found = spellings.into_iter().find(|(text, _)| self.eat(text));
        found.map(|(_, assertion)| assertion)
    }

    fn quantifier(&mut self) -> Result<Option<Times>> {
        let (least, most, rest) = match self.rest.split_at_checked(1) {
            Some(("*", rest)) => (0, usize::MAX, rest),
            Some(("+", rest)) => (1, usize::MAX, rest),
            Some(("?", rest)) => (0, 1, rest),
            Some(("{", rest)) if let Some(counts) = counts(rest) => counts,
            _ => return Ok(None),
        };
        if least > most {
            return Err(malformed("the counts of a repeat run backwards"));
        }
        self.rest = rest;
        let greedy = !self.eat("?");
        Ok(Some(Times {
            least,
            most,
            greedy,
        }))
    }

    fn atom(&mut self, meter: &mut Meter) -> Result<usize> {
        let node = if self.eat("(") {
            return meter.nested(|meter| self.group(meter));
        } else if self.eat(".") {
            Node::One(Class::new(LINE_END.to_vec(), true))
        } else if self.eat("[") {
            Node::One(self.class()?)
        } else if let Some(group) = self.back_reference() {
            Node::Reference(group)
        } else {
            Node::One(Class::new(self.member(false)?.spans(), false))
        };
        Ok(self.add(node))
    }

    /// Reads what follows a `(`.
    fn group(&mut self, meter: &mut Meter) -> Result<usize> {
        if self.eat("?:") {
            return self.group_body(meter);
        }
        let looks = ["?=", "?!", "?<=", "?<!"];
        if let Some(opener) = looks.into_iter().find(|opener| self.eat(opener)) {
            let body = self.group_body(meter)?;
            return Ok(self.add(Node::Look {
                behind: opener.contains('<'),
                negated: opener.contains('!'),
                body,
            }));
        }
        if self.eat("?") {
            let name = bracketed_name(self.rest).ok_or_else(|| malformed("unknown group"))?;
            self.rest = &self.rest[name.len() + 2..];
        }
        let group = self.opened;
        self.opened += 1;
        let body = self.group_body(meter)?;
        Ok(self.add(Node::Capture { group, body }))
    }

    fn group_body(&mut self, meter: &mut Meter) -> Result<usize> {
        let body = self.alternatives(meter)?;
        let closed = self.eat(")").then_some(body);
        closed.ok_or_else(|| malformed("a group is not closed"))
    }

    fn back_reference(&mut self) -> Option<usize> {
        let escape = self.rest.strip_prefix('\\')?;
        let (group, length) = match escape.strip_prefix('k').and_then(bracketed_name) {
            Some(name) => (*self.groups.named.get(name)?, name.len() + 3),
            None => {
                let digits = Some(digit_run(escape, 10)).filter(|it| !it.starts_with('0'))?;
                (digits.parse::<usize>().ok()? - 1, digits.len())
            }
        };
        (group < self.groups.count).then(|| {
            self.rest = &escape[length..];
            group
        })
    }

    /// Reads what follows a `[`.
    fn class(&mut self) -> Result<Class> {
        let negated = self.eat("^");
        let mut spans = Vec::new();
        while !self.eat("]") {
            let first = self.member(true)?;
            if self.rest.starts_with("-]") || !self.eat("-") {
                spans.extend(first.spans());
                continue;
            }
            match (first, self.member(true)?) {
                (Member::Code(low), Member::Code(high)) if low <= high => spans.push((low, high)),
                (Member::Code(_), Member::Code(_)) => {
                    return Err(malformed("a range runs backwards"));
                }
                (first, last) => {
                    let members = [first, Member::Code('-'.into()), last];
                    spans.extend(members.into_iter().flat_map(Member::spans));
                }
            }
        }
        Ok(Class::new(spans, negated))
    }

    fn member(&mut self, in_class: bool) -> Result<Member> {
        let escaped = self.eat("\\");
        if escaped && let Some(code) = self.numeric_escape(in_class) {
            return Ok(Member::Code(code));
        }
        if escaped && self.rest.starts_with('c') {
            // Without a letter after it, `\c` is a backslash and a `c`.
            return Ok(Member::Code('\\'.into()));
        }
        let mut characters = self.rest.chars();
        let character = characters.next();
        let character = character.ok_or_else(|| malformed("it ends early"))?;
        self.rest = characters.as_str();
        let class = |spans: &[Span]| match character.is_ascii_uppercase() {
            true => Member::Spans(complement(spans)),
            false => Member::Spans(spans.to_vec()),
        };
        Ok(match (escaped, character) {
            (true, 'd' | 'D') => class(DIGIT),
            (true, 'w' | 'W') => class(WORD),
            (true, 's' | 'S') => class(SPACE),
            (true, 'k') if !self.groups.named.is_empty() => {
                return Err(malformed(r"`\k` names no group"));
            }
            (true, _) if let Some(at) = "btnvfr".find(character) => Member::Code(8 + at as u32),
            _ => Member::Code(character.into()),
        })
    }

    /// Reads what follows the backslash of `\xHH`, `\uHHHH`, `\cX` or an octal escape.
    fn numeric_escape(&mut self, in_class: bool) -> Option<u32> {
        let number = |digits: &str, radix| u32::from_str_radix(digits, radix).ok();
        let start = &self.rest[..self.rest.floor_char_boundary(5)];
        let hex = |count| number(digit_run(&start[1..], 16).get(..count)?, 16);
        let (code, length) = match *start.as_bytes() {
            [b'x', ..] => (hex(2)?, 3),
            [b'u', ..] => (hex(4)?, 5),
            [b'c', letter @ (b'a'..=b'z' | b'A'..=b'Z'), ..] => (u32::from(letter % 32), 2),
            [b'c', other @ (b'0'..=b'9' | b'_'), ..] if in_class => (u32::from(other % 32), 2),
            [first, ..] => {
                let digits = digit_run(start, 8);
                let length = digits.len().min(if first < b'4' { 3 } else { 2 });
                (number(&digits[..length], 8)?, length)
            }
            [] => return None,
        };
        self.rest = &self.rest[length..];
        Some(code)
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        rest.map(|rest| self.rest = rest).is_some()
    }
}

impl Member {
    fn spans(self) -> Vec<Span> {
        match self {
            Self::Code(code) => vec![(code, code)],
            Self::Spans(spans) => spans,
        }
    }
}

/// The two counts that follow a `{`, and the text after the `}`. A brace with none is a character.
fn counts(text: &str) -> Option<(usize, usize, &str)> {
    let least = Some(digit_run(text, 10)).filter(|digits| !digits.is_empty())?;
    let (most, rest) = match text[least.len()..].strip_prefix(',') {
        Some(rest) => rest.split_at(digit_run(rest, 10).len()),
        None => text.split_at(least.len()),
    };
    let count = |digits: &str| digits.parse().unwrap_or(usize::MAX);
    Some((count(least), count(most), rest.strip_prefix('}')?))
}

/// The name in `<name>` at the start of `text`.
fn bracketed_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('<')?;
    let end = rest.find(|next: char| !next.is_alphanumeric() && !"_$".contains(next))?;
    let (name, after) = rest.split_at(end);
    (name.starts_with(|first: char| !first.is_numeric()) && after.starts_with('>')).then_some(name)
}

#[cold]
fn malformed(cause: &str) -> Fault {
    Fault::new(format!("bad regular expression: {cause}"))
}
