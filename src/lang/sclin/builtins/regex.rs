//! Regular expressions, in the dialect of Java.

use std::ops::Range;
use std::rc::Rc;

use fancy_regex::Regex;

use super::prelude::*;
use super::text::pieces;
use crate::lang::sclin::written::append;
use crate::runtime::regex::{pay_search, pay_subject, search_fault};

pub const BUILTINS: &[Definition] = &[
    binary("/?", [Each, Each], |m, operands| {
        let mut search = Search::new(m, operands)?;
        m.gather(Shape::Seq, move |m: &mut Machine| {
            search.next(m)?.map(|found| found.to_map(m)).transpose()
        })
    }),
    binary("/?&", [Each, Each], |m, it| {
        field_of_each(m, it, Field::Text)
    }),
    binary("/?`", [Each, Each], |m, it| {
        field_of_each(m, it, Field::Before)
    }),
    binary("/?'", [Each, Each], |m, it| {
        field_of_each(m, it, Field::After)
    }),
    binary("/?*", [Each, Each], |m, it| {
        field_of_each(m, it, Field::Groups)
    }),
    binary("/?^", [Each, Each], |m, it| {
        field_of_each(m, it, Field::Start)
    }),
    binary("/?$", [Each, Each], |m, it| {
        field_of_each(m, it, Field::End)
    }),
    ternary("/#", [Each; 3], |m, [a, pattern, code]| {
        let callback = Callback::new(m, code)?;
        replace(m, [a, pattern], usize::MAX, |m, found| {
            let described = found.to_map(m)?;
            callback.call(m, [described])
        })
    }),
    ternary("/#^", [Each; 3], |m, [a, pattern, template]| {
        replace(m, [a, pattern], 1, |_, _| Ok(template.clone()))
    }),
    binary("<>", [Each, Each], split),
];

/// The matches of a pattern in a text, from left to right.
struct Search {
    regex: Rc<Regex>,
    text: Rc<Text>,
    /// Where to look next, in bytes; past the end when the search is over.
    from: usize,
}

/// One match, as ranges of bytes.
struct Match {
    regex: Rc<Regex>,
    text: Rc<Text>,
    whole: Range<usize>,
    groups: Vec<Option<Range<usize>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Text,
    Before,
    After,
    Groups,
    Start,
    End,
}

/// The keys of a match's MAP.
const FIELDS: [(char, Field); 6] = [
    ('&', Field::Text),
    ('`', Field::Before),
    ('\'', Field::After),
    ('*', Field::Groups),
    ('^', Field::Start),
    ('$', Field::End),
];

impl Search {
    fn new(m: &mut Machine, [text, pattern]: [Value; 2]) -> Result<Self> {
        let (text, pattern) = (m.text(text)?, m.text(pattern)?);
        m.meter().charge((text.len() + pattern.len()) / 64)?;
        let meter = &mut m.host.meter;
        let regex = m.patterns.get(&pattern, meter, |it| Ok(translate(it)))?;
        pay_subject(&regex, text.len(), meter)?;
        Ok(Self {
            regex,
            text,
            from: 0,
        })
    }

    fn next(&mut self, m: &mut Machine) -> Result<Option<Match>> {
        let text: &str = &self.text;
        if self.from > text.len() {
            return Ok(None);
        }
        pay_search(&self.regex, text.len() - self.from, m.meter())?;
        let found = self.regex.captures_from_pos(text, self.from);
        let Some(captures) = found.map_err(|error| search_fault(&error, m.meter()))? else {
            return Ok(None);
        };
        let mut ranges = captures.iter().map(|group| group.map(|it| it.range()));
        let Some(whole) = ranges.next().flatten() else {
            return Ok(None);
        };
        let next_character = text[whole.end..].chars().next().map_or(1, char::len_utf8);
        self.from = whole.end + if whole.is_empty() { next_character } else { 0 };
        Ok(Some(Match {
            regex: Rc::clone(&self.regex),
            text: Rc::clone(&self.text),
            whole,
            groups: ranges.collect(),
        }))
    }
}

impl Match {
    fn to_map(&self, m: &mut Machine) -> Result<Value> {
        self.describe(m, Some(&self.whole), FIELDS.iter())
    }

    fn describe<'a>(
        &self,
        m: &mut Machine,
        span: Option<&Range<usize>>,
        fields: impl Iterator<Item = &'a (char, Field)>,
    ) -> Result<Value> {
        let mut map = Map::default();
        for &(key, field) in fields {
            let value = self.field(m, span, field)?;
            map.insert(m, key.into(), value)?;
        }
        Ok(map.into())
    }

    /// One fact about `span`, which is the whole match or a group. A group may have no span.
    fn field(&self, m: &mut Machine, span: Option<&Range<usize>>, field: Field) -> Result<Value> {
        let text: &str = &self.text;
        let piece = match (field, span) {
            (Field::Groups, _) => {
                let fields = FIELDS.iter().filter(|(_, it)| *it != Field::Groups);
                let describe = |group: &Option<_>| self.describe(m, group.as_ref(), fields.clone());
                let groups: Result<Vec<_>> = self.groups.iter().map(describe).collect();
                return groups.map(Value::from);
            }
            (Field::Start | Field::End, None) => return Ok(Value::Int(-1)),
            (_, None) => return Ok(Value::Un),
            (Field::Start, Some(span)) => return self.position(m, span.start),
            (Field::End, Some(span)) => return self.position(m, span.end),
            (Field::Text, Some(span)) => &text[span.clone()],
            (Field::Before, Some(span)) => &text[..span.start],
            (Field::After, Some(span)) => &text[span.end..],
        };
        m.meter().allocate::<u8>(piece.len() + size_of::<Text>())?;
        Ok(piece.into())
    }

    /// The number of characters before the byte at `offset`.
    fn position(&self, m: &mut Machine, offset: usize) -> Result<Value> {
        if self.text.is_ascii() {
            return Ok(offset.into());
        }
        m.meter().charge(offset / 64)?;
        Ok(self.text[..offset].chars().count().into())
    }

    /// Appends `template`, with `$1` or `${name}` as a group and a backslash as a quote.
    fn expand(&self, mut template: &str, output: &mut String, meter: &mut Meter) -> Result<()> {
        let malformed = |what| Fault::new(format!("bad replacement: {what}"));
        while let Some(at) = template.find(['$', '\\']) {
            meter.step()?;
            append(output, &template[..at], meter)?;
            let rest = &template[at + 1..];
            let (piece, length) = if template[at..].starts_with('$') {
                let group = self.group_named(rest);
                group.ok_or_else(|| malformed("`$` is not followed by a group's number or name"))?
            } else {
                let quoted = rest.chars().next().map(char::len_utf8);
                let length = quoted.ok_or_else(|| malformed("it ends in a backslash"))?;
                (&rest[..length], length)
            };
            append(output, piece, meter)?;
            template = &rest[length..];
        }
        append(output, template, meter)
    }

    /// The text of the group that `reference` starts by naming, and the length of that name.
    fn group_named(&self, reference: &str) -> Option<(&str, usize)> {
        let (number, length) = match reference.strip_prefix('{') {
            Some(braced) => {
                let (name, _) = braced.split_once('}')?;
                let mut names = self.regex.capture_names();
                (names.position(|it| it == Some(name))?, name.len() + 2)
            }
            None => self.group_number(reference)?,
        };
        let span = match number {
            0 => self.whole.clone(),
            _ => self.groups[number - 1].clone().unwrap_or_default(),
        };
        Some((&self.text[span], length))
    }

    /// The number that `reference` starts with, in as many digits as still name a group, and how
    /// many those are.
    fn group_number(&self, reference: &str) -> Option<(usize, usize)> {
        let digits = reference.bytes().take(9).take_while(u8::is_ascii_digit);
        (1..=digits.count()).rev().find_map(|length| {
            let number: usize = reference[..length].parse().ok()?;
            (number <= self.groups.len()).then_some((number, length))
        })
    }
}

fn field_of_each(m: &mut Machine, operands: [Value; 2], field: Field) -> Result<Value> {
    let mut search = Search::new(m, operands)?;
    m.gather(Shape::Seq, move |m: &mut Machine| {
        let found = search.next(m)?;
        found
            .map(|it| it.field(m, Some(&it.whole), field))
            .transpose()
    })
}

/// Replaces up to `limit` matches, each with the template that `template_for` gives.
fn replace(
    m: &mut Machine,
    operands: [Value; 2],
    limit: usize,
    template_for: impl Fn(&mut Machine, &Match) -> Result<Value>,
) -> Result<Value> {
    let mut search = Search::new(m, operands)?;
    let mut output = String::new();
    let mut copied = 0;
    for _ in 0..limit {
        let Some(found) = search.next(m)? else { break };
        append(
            &mut output,
            &search.text[copied..found.whole.start],
            m.meter(),
        )?;
        let template = template_for(m, &found)?;
        found.expand(&m.text(template)?, &mut output, m.meter())?;
        copied = found.whole.end;
    }
    append(&mut output, &search.text[copied..], m.meter())?;
    Ok(output.into())
}

fn split(m: &mut Machine, operands: [Value; 2]) -> Result<Value> {
    let mut search = Search::new(m, operands)?;
    let mut spans = Vec::new();
    let mut start = 0;
    while let Some(found) = search.next(m)? {
        // An empty match at the very start cuts nothing off.
        if found.whole.end > 0 {
            spans.push(start..found.whole.start);
            start = found.whole.end;
        }
    }
    spans.push(start..search.text.len());
    pieces(m, spans.into_iter().map(|span| &search.text[span]))
}

/// Translates a pattern from Java's syntax to fancy-regex's.
fn translate(pattern: &str) -> String {
    let mut translated = String::new();
    let mut open_classes = 0_usize;
    let has_dot_all = pattern.split("(?").skip(1).any(|group| {
        let mut flags = group.chars().take_while(char::is_ascii_lowercase);
        flags.any(|flag| flag == 's')
    });
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                let (escape, rest) = translate_escape(characters.as_str());
                translated += &escape;
                characters = rest.chars();
                continue;
            }
            // Java's `$` also matches before a line feed that ends the text.
            '$' if open_classes == 0 => {
                translated += r"(?:$|(?=\n\z))";
                continue;
            }
            // Java's `.` stops at every kind of line ending.
            '.' if open_classes == 0 && !has_dot_all => {
                translated += r"[^\n\r\x{85}\x{2028}\x{2029}]";
                continue;
            }
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            _ => {}
        }
        translated.push(character);
    }
    translated
}

/// The translation of the escape that `pattern` starts with, after its backslash, and the rest.
fn translate_escape(pattern: &str) -> (String, &str) {
    const POSIX_CLASSES: [&str; 13] = [
        "Lower", "Upper", "ASCII", "Alpha", "Digit", "Alnum", "Punct", "Graph", "Print", "Blank",
        "Cntrl", "XDigit", "Space",
    ];
    let Some(letter) = pattern.chars().next() else {
        return ("\\".into(), "");
    };
    let rest = &pattern[letter.len_utf8()..];
    let class = |name: &str| {
        let negation = if letter.is_ascii_uppercase() { "^" } else { "" };
        format!("[{negation}[:{}:]]", name.to_ascii_lowercase())
    };
    let braced = rest.strip_prefix('{').and_then(|it| it.split_once('}'));
    match (letter, braced) {
        ('d' | 'D', _) => (class("digit"), rest),
        ('w' | 'W', _) => (class("word"), rest),
        ('s' | 'S', _) => (class("space"), rest),
        ('h' | 'H', _) => (class("blank"), rest),
        ('p' | 'P', Some((name, rest))) if POSIX_CLASSES.contains(&name) => (class(name), rest),
        ('Q', _) => {
            let (literal, rest) = rest.split_once(r"\E").unwrap_or((rest, ""));
            (fancy_regex::escape(literal).into(), rest)
        }
        _ if letter.is_ascii_alphanumeric() => (format!("\\{letter}"), rest),
        // In Java any other escaped character is literal. Write it in hex, since fancy-regex gives
        // some, such as `\<`, a meaning.
        _ => (format!("\\x{{{:x}}}", u32::from(letter)), rest),
    }
}
