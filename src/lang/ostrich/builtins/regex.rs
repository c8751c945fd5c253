//! Matching and replacing with regular expressions.

use std::rc::Rc;

use fancy_regex::{Captures, Regex};

use super::pattern::{self, Piece};
use crate::lang::ostrich::block::Block;
use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::value::Value;
use crate::runtime::regex::{pay_search, pay_subject, search_fault};
use crate::runtime::{Meter, Result};

type Groups<'a> = Captures<'a, str>;

pub fn matches(machine: &mut Machine, a: &[char], pattern: &[char]) -> Result<Value> {
    let regex = compile(machine, pattern)?;
    let subject = to_string(a, &mut machine.host.meter)?;
    let mut search = Search::new(regex, &subject, &mut machine.host.meter)?;
    let mut entries = Value::reserve(0, &mut machine.host.meter)?;
    while let Some((_, groups)) = search.next(machine)? {
        let meter = &mut machine.host.meter;
        meter.grow::<Value>(entries.len(), 1)?;
        entries.push(entry(&groups, meter)?);
    }
    Ok(Value::array(entries))
}

/// The array for one match: the strings of its groups if there are two or more, and otherwise the
/// characters of its only group, or of the whole match.
fn entry(groups: &Groups, meter: &mut Meter) -> Result<Value> {
    let count = groups.len() - 1;
    if count < 2 {
        let text = group(groups, count);
        let mut chars = Value::reserve(text.len(), meter)?;
        chars.extend(text.chars().map(Value::Char));
        return Ok(Value::array(chars));
    }
    let mut strings = Value::reserve(count, meter)?;
    for index in 1..=count {
        strings.push(Value::string(group(groups, index), meter)?);
    }
    Ok(Value::array(strings))
}

pub fn replace_by_block(
    machine: &mut Machine,
    a: &[char],
    pattern: &[char],
    block: &Rc<Block>,
) -> Result<Value> {
    let regex = compile(machine, pattern)?;
    replace(machine, a, regex, |machine, groups, result| {
        let matched = Value::string(group(groups, 0), &mut machine.host.meter)?;
        machine.stack.push(matched);
        let text = machine.evaluate(block)?.text(&mut machine.host.meter)?;
        append(result, &text, &mut machine.host.meter)
    })
}

pub fn replace_by_template(
    machine: &mut Machine,
    a: &[char],
    pattern: &[char],
    template: &Value,
) -> Result<Value> {
    let regex = compile(machine, pattern)?;
    let pieces = pattern::template(&template.text(&mut machine.host.meter)?, &regex)?;
    replace(machine, a, regex, |machine, groups, result| {
        pieces.iter().try_for_each(|piece| {
            let text = match piece {
                Piece::Text(text) => text,
                Piece::Group(index) => group(groups, *index),
            };
            append(result, text, &mut machine.host.meter)
        })
    })
}

/// Copies `a`, with what `substitute` appends in the place of each match.
fn replace(
    machine: &mut Machine,
    a: &[char],
    regex: Rc<Regex>,
    substitute: impl Fn(&mut Machine, &Groups, &mut Vec<char>) -> Result<()>,
) -> Result<Value> {
    let subject = to_string(a, &mut machine.host.meter)?;
    let mut search = Search::new(regex, &subject, &mut machine.host.meter)?;
    let mut result = char::reserve(a.len(), &mut machine.host.meter)?;
    while let Some((skipped, groups)) = search.next(machine)? {
        append(&mut result, skipped, &mut machine.host.meter)?;
        substitute(machine, &groups, &mut result)?;
    }
    append(&mut result, search.rest(), &mut machine.host.meter)?;
    Ok(char::wrap(result))
}

/// The matches in a subject. As in Python, an empty one may follow one that is not, and a longer
/// one may start where an empty one was.
struct Search<'a> {
    regex: Rc<Regex>,
    /// The same, but unable to end where the search starts. It is made when first needed.
    advancing: Option<Rc<Regex>>,
    subject: &'a str,
    /// The end of the last match.
    end: usize,
    was_empty: bool,
}

impl<'a> Search<'a> {
    fn new(regex: Rc<Regex>, subject: &'a str, meter: &mut Meter) -> Result<Self> {
        pay_subject(&regex, subject.len(), meter)?;
        Ok(Self {
            regex,
            advancing: None,
            subject,
            end: 0,
            was_empty: false,
        })
    }

    /// The text before the next match, and that match's groups.
    fn next(&mut self, machine: &mut Machine) -> Result<Option<(&'a str, Groups<'a>)>> {
        let meter = &mut machine.host.meter;
        let regex = match &mut self.advancing {
            _ if !self.was_empty => &self.regex,
            _ if self.end == self.subject.len() => return Ok(None),
            Some(advancing) => advancing,
            unmade => {
                let wrap = |pattern: &str| Ok(format!(r"(?:{pattern})(?!\G)"));
                let patterns = &mut machine.advancing_patterns;
                unmade.insert(patterns.get(self.regex.as_str(), meter, wrap)?)
            }
        };
        pay_search(regex, self.subject.len() - self.end, meter)?;
        let found = regex.captures_from_pos(self.subject, self.end);
        let found = found.map_err(|error| search_fault(&error, meter))?;
        Ok(found.and_then(|groups| {
            let whole = groups.get(0)?.range();
            let skipped = &self.subject[self.end..whole.start];
            (self.end, self.was_empty) = (whole.end, whole.is_empty());
            Some((skipped, groups))
        }))
    }

    fn rest(&self) -> &'a str {
        &self.subject[self.end..]
    }
}

fn compile(machine: &mut Machine, pattern: &[char]) -> Result<Rc<Regex>> {
    let meter = &mut machine.host.meter;
    let pattern = to_string(pattern, meter)?;
    machine.patterns.get(&pattern, meter, pattern::translate)
}

/// Empty for a group that took no part.
fn group<'a>(groups: &Groups<'a>, index: usize) -> &'a str {
    groups.get(index).map_or("", |group| group.as_str())
}

fn to_string(chars: &[char], meter: &mut Meter) -> Result<String> {
    meter.charge(chars.len())?;
    Ok(String::from_iter(chars))
}

fn append(result: &mut Vec<char>, text: &str, meter: &mut Meter) -> Result<()> {
    meter.step()?;
    meter.grow::<char>(result.len(), text.len())?;
    result.extend(text.chars());
    Ok(())
}
