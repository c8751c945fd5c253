//! Gives examples new results, and proves by reading them back that the document holds them.

use std::collections::HashMap;

use super::super::notation::{ResultPlace, is_bare_result};
use super::super::text::{code_span, line_end, line_start};
use super::super::{Edit, Example, Expected, Notation, Spec};
use super::{Margin, answer_lines, cell, comparable, in_order};

/// A result that does not fit may spoil the reading of others, so each round tries without it.
const MAX_ROUNDS: usize = 8;

type Rewrite = Result<Vec<Edit>, String>;

impl Spec {
    /// The edits that give each of these examples (by index, ascending) a new result, in its own
    /// notation. An item is an error, with the reason, if the notation cannot hold that result.
    pub fn rewrite_results(&self, results: &[(usize, Expected)]) -> Vec<Result<Vec<Edit>, String>> {
        let mut rewrites: Vec<Rewrite> = results
            .iter()
            .map(|(index, result)| Ok(vec![self.result_edit(*index, result)]))
            .collect();
        self.lengthen_fences(results, &mut rewrites);
        for round in 1.. {
            let culprits = if round <= MAX_ROUNDS {
                self.misread(results, &rewrites)
            } else {
                (0..results.len()).collect()
            };
            for &culprit in &culprits {
                let example = &self.examples[results[culprit].0];
                rewrites[culprit] = Err(format!(
                    "{} cannot hold this result",
                    describe(example.notation)
                ));
            }
            if culprits.is_empty() || round > MAX_ROUNDS {
                break;
            }
        }
        rewrites
    }

    fn result_edit(&self, index: usize, result: &Expected) -> Edit {
        let (text, example) = (self.source.text.as_str(), &self.examples[index]);
        let range = example.result_range.clone();
        let lines = answer_lines(result.text(), example.prompt.as_deref());
        let span_text = || match example.notation {
            Notation::Inline => cell::result_text(result, false),
            _ => lines.clone(),
        };
        let text = match self.layout.result_places[index].clone() {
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
    fn lengthen_fences(&self, results: &[(usize, Expected)], rewrites: &mut [Rewrite]) {
        let (text, fences) = (&self.source.text, &self.layout.fences);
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
        for (result, rewrite) in results.iter().zip(rewrites) {
            if let (Some((number, _)), Ok(edits)) = (too_short(result), rewrite) {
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

    /// The positions in `results` of the rewrites after which the document reads otherwise than it should.
    fn misread(&self, results: &[(usize, Expected)], rewrites: &[Rewrite]) -> Vec<usize> {
        let live: Vec<usize> = (0..results.len())
            .filter(|&n| rewrites[n].is_ok())
            .collect();
        if live.is_empty() {
            return live;
        }
        let edits: Vec<Edit> = rewrites.iter().flatten().flatten().cloned().collect();
        let Ok(after) = self.reread(&self.edited(&edits)) else {
            return live;
        };

        let mut edits = in_order(&edits).into_iter().peekable();
        let mut others = after.examples.iter().peekable();
        let mut pending = live.iter().copied().peekable();
        let (mut shift, mut latest) = (0, live[0]);
        let (mut misfits, mut spoilers) = (Vec::new(), Vec::new());
        for (index, old) in self.examples.iter().enumerate() {
            while let Some(edit) = edits.next_if(|edit| edit.range.start < old.range.start) {
                shift += edit.text.len() as isize - edit.range.len() as isize;
            }
            let start = old.range.start.saturating_add_signed(shift);
            while others.next_if(|new| new.range.start < start).is_some() {
                spoilers.push(latest);
            }
            let rewritten = pending.next_if(|&position| results[position].0 == index);
            latest = rewritten.unwrap_or(latest);
            let wanted = rewritten.map_or(&old.expected, |position| &results[position].1);
            let new = others.next_if(|new| new.range.start == start);
            if !new.is_some_and(|new| says(new, old, wanted)) {
                if rewritten.is_some() {
                    &mut misfits
                } else {
                    &mut spoilers
                }
                .push(latest);
            }
        }
        spoilers.extend(others.next().map(|_| latest));
        if misfits.is_empty() {
            spoilers
        } else {
            misfits
        }
    }
}

fn says(new: &Example, old: &Example, wanted: &Expected) -> bool {
    new.code == old.code
        && new.setup == old.setup
        && comparable(new.expected.text()) == comparable(wanted.text())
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

fn describe(notation: Notation) -> &'static str {
    match notation {
        Notation::Session => "a session",
        Notation::Table => "a table cell",
        Notation::Arrow => "the text after an arrow",
        Notation::Comment => "a comment",
        Notation::Inline | Notation::Pair => "a code span",
        Notation::OutputFence => "a block of output",
        Notation::Custom => "this notation",
    }
}
