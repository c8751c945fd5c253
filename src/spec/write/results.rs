//! Gives examples new results, and tells by reading them back whether the document holds them.

use std::collections::HashMap;

use super::super::notation::{ResultPlace, is_bare_result};
use super::super::text::{code_span, line_end, line_start};
use super::super::{Edit, Example, Expected, Marks, Printed, Spec};
use super::{Margin, Writing, answer_lines, cell, comparable, in_order};

impl Spec {
    /// For each of these examples (by index, ascending), the edits that give it a new result in its
    /// own notation. Only [`misread`](Self::misread) can tell whether the notation holds that.
    pub fn result_edits(&self, results: &[(usize, Expected)]) -> Vec<Vec<Edit>> {
        let edit = |(index, result): &(usize, Expected)| vec![self.result_edit(*index, result)];
        let mut rewrites: Vec<Vec<Edit>> = results.iter().map(edit).collect();
        self.lengthen_fences(results, &mut rewrites);
        rewrites
    }

    fn result_edit(&self, index: usize, result: &Expected) -> Edit {
        let (text, example) = (self.source.text.as_str(), &self.examples[index]);
        let range = example.result_range.clone();
        let Writing { place, prompt } = &self.sites.writings[index];
        let lines = answer_lines(&as_written(example, result), prompt.as_deref());
        let span_text = || match example.comparison.printed {
            Printed::Apart => cell::result_text(result, false),
            Printed::Above | Printed::Below => lines.clone(),
        };
        let text = match place.clone() {
            ResultPlace::Lines { margin } => {
                return on_own_lines(text, example, &Margin::at(text, margin), &lines);
            }
            ResultPlace::Marked { margin, repeat } => {
                let lines = lines.replace('\n', &format!("\n{}", &text[repeat]));
                let lacks_space =
                    range.is_empty() && !lines.is_empty() && !text[..range.start].ends_with(' ');
                Margin::at(text, margin).continuing(&if lacks_space {
                    format!(" {lines}")
                } else {
                    lines
                })
            }
            ResultPlace::BareComment { margin, marker } => {
                let further = format!("\n{} => ", &text[marker]);
                let lines = if is_bare_result(&lines) {
                    lines
                } else {
                    format!("=> {}", lines.replace('\n', &further))
                };
                Margin::at(text, margin).continuing(&lines)
            }
            ResultPlace::Cell {
                padded,
                is_aligned,
                is_output,
            } => {
                return cell::replace(
                    text,
                    padded,
                    range,
                    &cell::result_text(result, is_output),
                    is_aligned,
                );
            }
            ResultPlace::MissingCell { pipes } => {
                let closing = if text[example.range.clone()].starts_with('|') {
                    " |"
                } else {
                    ""
                };
                format!(
                    "{} {}{closing}",
                    " |".repeat(pipes),
                    cell::code(&cell::result_text(result, false))
                )
            }
            ResultPlace::Html => lines.replace('&', "&amp;").replace('<', "&lt;"),
            ResultPlace::SpanInCell => cell::code(&span_text()),
            ResultPlace::Span => code_span(&span_text()),
        };
        Edit { range, text }
    }

    /// Makes each fence longer than any line of its new results that would close it.
    fn lengthen_fences(&self, results: &[(usize, Expected)], rewrites: &mut [Vec<Edit>]) {
        let (text, fences) = (&self.source.text, &self.sites.fences);
        let too_short = |(index, result): &(usize, Expected)| {
            let at = self.examples[*index].result_range.start;
            let number = fences
                .partition_point(|fence| fence.open.start < at)
                .checked_sub(1)?;
            let fence = &fences[number];
            let mark = &text[fence.open.start..=fence.open.start];
            let closers = result
                .text()
                .lines()
                .map(str::trim)
                .filter(|line| line.trim_start_matches(mark).is_empty());
            let longest = closers.map(str::len).max()?;
            (at <= fence.end && longest >= fence.open.len()).then_some((number, longest + 1))
        };
        let mut lengths: HashMap<usize, usize> = HashMap::new();
        for (number, length) in results.iter().filter_map(too_short) {
            lengths
                .entry(number)
                .and_modify(|known| *known = length.max(*known))
                .or_insert(length);
        }
        for (result, edits) in results.iter().zip(rewrites) {
            if let Some((number, _)) = too_short(result) {
                let fence = &fences[number];
                let run = text[fence.open.start..=fence.open.start].repeat(lengths[&number]);
                let ends = [fence.open.clone()].into_iter().chain(fence.close.clone());
                edits.extend(ends.map(|range| Edit {
                    range,
                    text: run.clone(),
                }));
            }
        }
    }

    /// The examples among `results` that are to blame if `after`, this document with `edits`, reads
    /// otherwise than intended. One that does not fit may spoil others, so they can be tried again
    /// without it.
    pub fn misread(
        &self,
        after: &Self,
        edits: &[Edit],
        results: &[(usize, Expected)],
    ) -> Vec<usize> {
        let Some(&(mut latest, _)) = results.first() else {
            return Vec::new();
        };
        let mut edits = in_order(edits).into_iter().peekable();
        let mut others = after.examples.iter().peekable();
        let mut pending = results.iter().peekable();
        let mut shift = 0;
        // Those whose own result reads wrong, and those after which something else has changed.
        let (mut misfits, mut suspects) = (Vec::new(), Vec::new());
        for (index, old) in self.examples.iter().enumerate() {
            while let Some(edit) = edits.next_if(|edit| edit.range.start < old.range.start) {
                shift += edit.text.len() as isize - edit.range.len() as isize;
            }
            let start = old.range.start.saturating_add_signed(shift);
            while others.next_if(|new| new.range.start < start).is_some() {
                suspects.push(latest);
            }
            let new = others
                .next_if(|new| new.range.start == start)
                .filter(|new| is_same_example(new, old));
            match pending.next_if(|(rewritten, _)| *rewritten == index) {
                Some((_, result)) => {
                    latest = index;
                    misfits
                        .extend((!new.is_some_and(|new| says(new, old, result))).then_some(index));
                }
                None if new.is_some_and(|new| new.expected == old.expected) => {}
                None => suspects.push(latest),
            }
        }
        let outline = |spec: &Self| (spec.entries.len(), spec.headings.len());
        if others.next().is_some() || outline(self) != outline(after) {
            suspects.push(latest);
        }
        if misfits.is_empty() {
            suspects
        } else {
            misfits
        }
    }
}

/// The text that is to stand where the old result does. The author's words around a value stay.
fn as_written(example: &Example, result: &Expected) -> String {
    match example.comparison.stated_value() {
        Some(stated) => stated.with_value(result.text()),
        None => result.text().to_owned(),
    }
}

/// The mark `generated` is left out, since it lapses with any edit to its entry.
fn is_same_example(new: &Example, old: &Example) -> bool {
    let marks = |it: &Example| Marks {
        generated: None,
        ..Marks::clone(&it.marks)
    };
    (&new.code, &new.setup, new.entry) == (&old.code, &old.setup, old.entry)
        && marks(new) == marks(old)
}

/// Whether `new` reads as `result`, with all the words that `old` had around its value.
fn says(new: &Example, old: &Example, result: &Expected) -> bool {
    let is_result = |text: &str| comparable(text) == comparable(result.text());
    comparable(new.expected.text()) == comparable(&as_written(old, result))
        && new
            .comparison
            .stated_value()
            .is_none_or(|it| it.readings().any(is_result))
}

/// Replaces, adds or removes the lines under an example's code.
fn on_own_lines(text: &str, example: &Example, margin: &Margin, lines: &str) -> Edit {
    let range = example.result_range.clone();
    match (range.is_empty(), lines.is_empty()) {
        (true, true) => Edit {
            range,
            text: String::new(),
        },
        (true, false) => Edit {
            range,
            text: margin.continuing(&format!("\n{lines}")),
        },
        (false, true) => {
            let above = text[..line_start(text, range.start)]
                .trim_end_matches('\n')
                .trim_end_matches('\r');
            Edit {
                range: line_end(text, above.len())..range.end,
                text: String::new(),
            }
        }
        (false, false) => {
            let gap = if text[..range.start].ends_with('>') {
                margin.gap_before(lines)
            } else {
                ""
            };
            Edit {
                range,
                text: [gap, &margin.continuing(lines)].concat(),
            }
        }
    }
}
