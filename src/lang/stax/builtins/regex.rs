//! Finding, replacing and splitting by regular expressions.

use std::ops::Range;
use std::rc::Rc;

use crate::lang::stax::array::{self, Array};
use crate::lang::stax::code::Code;
use crate::lang::stax::machine::{Flow, Machine};
use crate::lang::stax::pattern::{Match, Matcher, Pattern, Replacement};
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::{Meter, Result};

overloads! { |machine, meter, rest|
    "R" (a: arr, b: arr, c: arr) => Search::new(&a, &b, machine)?.replace(&c, machine.meter())?;
    "R" (a: arr, b: arr, c: block) => Search::new(&a, &b, machine)?.replace_by(&c, machine)?;
    "|e" (a: arr, b: arr, c: arr) => replace_first(&a, &b, &c, meter)?;
    "|F" (a: arr, b: arr) => Search::new(&a, &b, machine)?.matched(machine.meter())?;
    "|f" (a: arr, b: arr) => Search::new(&a, &b, machine)?.matched(machine.meter())?;
    "|q" (a: arr, b: arr) => Search::new(&a, &b, machine)?.indices(machine.meter())?;
    "|s" (a: arr, b: arr) => Search::new(&a, &b, machine)?.split(machine.meter())?;
    "|Q" (a: arr, b: arr) => matches_whole(&a, &b, machine)?;
}

/// A text and a pattern to look for in it.
struct Search {
    text: String,
    pattern: Rc<Pattern>,
}

impl Search {
    fn new(string: &[Value], pattern: &[Value], machine: &mut Machine) -> Result<Self> {
        let meter = &mut machine.host.meter;
        let (text, source) = (text::of(string, meter)?, text::of(pattern, meter)?);
        let compile = || Pattern::compile(&source, meter);
        let pattern = machine.patterns.get(&source, compile)?;
        Ok(Self { text, pattern })
    }

    fn all(&self, meter: &mut Meter) -> Result<Vec<Match>> {
        Matcher::new(&self.pattern, &self.text, meter)?.all(meter)
    }

    fn matched(&self, meter: &mut Meter) -> Result<Array> {
        Array::map(self.all(meter)?, meter, |found, meter| {
            Array::of_text(&self.text[found.whole], meter)
        })
    }

    fn indices(&self, meter: &mut Meter) -> Result<Array> {
        let (mut counted, mut index) = (0, 0);
        Array::map(self.all(meter)?, meter, |found, _| {
            index += self.text[counted..found.whole.start].chars().count();
            counted = found.whole.start;
            Ok(index)
        })
    }

    fn split(&self, meter: &mut Meter) -> Result<Vec<Value>> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        let all = self.all(meter)?;
        if self.text.is_empty() && !all.is_empty() {
            return Ok(pieces);
        }
        let mut keep = |span: Range<usize>| {
            array::push(&mut pieces, Array::of_text(&self.text[span], meter)?, meter)
        };
        for Match { whole, groups } in all {
            // An empty match separates nothing at the start of a piece or at the end of the text.
            if whole.end > start && whole.start < self.text.len() {
                keep(start..whole.start)?;
                groups.into_iter().flatten().try_for_each(&mut keep)?;
                start = whole.end;
            }
        }
        keep(start..self.text.len())?;
        Ok(pieces)
    }

    fn replace(&self, replacement: &[Value], meter: &mut Meter) -> Result<Array> {
        let template = text::of(replacement, meter)?;
        let replacement = Replacement::new(&template, Some(&self.pattern), meter)?;
        replacement.applied_to(&self.text, &self.all(meter)?, meter)
    }

    fn replace_by(&self, block: &Code, machine: &mut Machine) -> Flow<Array> {
        let all = self.all(machine.meter())?;
        let (mut result, mut copied) = (String::new(), 0);
        machine.in_frame(|machine| {
            for (index, Match { whole, .. }) in all.into_iter().enumerate() {
                let found = Array::of_text(&self.text[whole.clone()], machine.meter())?.into();
                let given = machine.apply(index, &found, block.body())?;
                result.push_str(&self.text[copied..whole.start]);
                text::write_long(&given.unwrap_or(found), &mut result, machine.meter())?;
                copied = whole.end;
            }
            result.push_str(&self.text[copied..]);
            Ok(Array::of_text(&result, machine.meter())?)
        })
    }
}

fn matches_whole(string: &[Value], pattern: &Array, machine: &mut Machine) -> Result<bool> {
    let meter = machine.meter();
    let (open, close) = (Array::of_text("^(?:", meter)?, Array::of_text(")$", meter)?);
    let anchored = [open.into(), pattern.clone().into(), close.into()];
    let Search { text, pattern } = Search::new(string, &anchored, machine)?;
    let mut matcher = Matcher::new(&pattern, &text, machine.meter())?;
    Ok(matcher.starting_at(0, machine.meter())?.is_some())
}

fn replace_first(
    string: &[Value],
    old: &[Value],
    new: &[Value],
    meter: &mut Meter,
) -> Result<Array> {
    let (text, old) = (text::of(string, meter)?, text::of(old, meter)?);
    let found = text.find(&old).map(|start| Match {
        whole: start..start + old.len(),
        groups: Vec::new(),
    });
    let template = text::of(new, meter)?;
    Replacement::new(&template, None, meter)?.applied_to(&text, found.as_slice(), meter)
}
