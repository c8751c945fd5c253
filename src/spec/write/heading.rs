//! Writes an entry that has a heading, in the style of the entries around it.

use std::ops::Range;
use std::path::Path;

use super::super::notation::ResultPlace;
use super::super::text::{code_span, line_end, line_start, longest_run};
use super::super::{Draft, Edit, Entry, Example, Expected, Form, Printed, ReadOptions, Role, Spec};
use super::entry::{Position, generated_mark};
use super::{Margin, Writing, answer_lines, cell, comparable};

/// Puts `draft` in the place of the word TODO, or of what was generated there before.
impl Spec {
    /// An example in this document's notation, if that can hold it.
    pub fn write_example(&self, code: &str, result: Expected) -> Option<String> {
        let (style, example) = (Style::of(self), (code.to_owned(), result));
        (style.reads_back(&example)).then(|| style.examples(&[&example]))
    }
}

pub fn fill(spec: &Spec, entry: &Entry, draft: &Draft) -> Result<Edit, String> {
    let text = &spec.source.text;
    let range = todo_word(text, entry).or_else(|| generated_part(spec, entry));
    let range = range.ok_or("the entry has a description already")?;
    let is_signed = (entry.statements.iter())
        .any(|it| it.role.is_signature() && !range.contains(&it.range.start));
    let body = Style::of(spec).body(draft, !is_signed);
    if body.is_empty() {
        return Err("nothing is known to write about it".into());
    }
    let margin = Margin::at(text, range.start);
    let (before, after) = (
        &text[entry.range.start..range.start],
        &text[range.end..entry.range.end.max(range.end)],
    );
    let body = margin.continuing(&format!(
        "\n\n{body}{}",
        if is_followed_directly(after) {
            "\n"
        } else {
            ""
        }
    ));
    Ok(Edit {
        text: generated_mark(&[before, &body, after].concat()) + &body,
        range,
    })
}

fn todo_word(text: &str, entry: &Entry) -> Option<Range<usize>> {
    let mut statements = entry.statements.iter();
    let todo = &statements
        .find(|it| it.role == Role::Prose && entry.is_todo)?
        .range;
    // The statement leaves out any emphasis around the word.
    let end = text.len() - text[todo.end..].trim_start_matches(['*', '_']).len();
    Some(text[..todo.start].trim_end_matches(['*', '_']).len()..end)
}

/// From the mark of an unedited entry to its end. A signature after the last example may be one
/// that its author put under the TODO, so such an entry has none.
fn generated_part(spec: &Spec, entry: &Entry) -> Option<Range<usize>> {
    let checksum = entry.marks.generated.as_deref()?;
    let text = &spec.source.text[entry.range.clone()];
    let start = text[..text.find(&format!("generated={checksum}"))?].rfind("<!--")?;
    let examples = spec
        .examples
        .partition_point(|it| it.range.start < entry.range.end);
    let last = spec.examples[..examples].last()?.range.start;
    let ends_in_examples = entry.statements.iter().all(|it| it.range.start < last);
    ends_in_examples.then_some(entry.range.start + start..entry.range.end)
}

/// Whether `text` goes on, with no blank line first.
fn is_followed_directly(text: &str) -> bool {
    let gap = &text[..text.len() - text.trim_start().len()];
    gap.len() < text.len() && gap.replace("\r\n", "\n").matches(['\n', '\r']).count() < 2
}

pub fn add(spec: &Spec, place: Option<Position<'_>>, draft: &Draft) -> Edit {
    let text = &spec.source.text;
    let title = heading(spec, place.map(Position::neighbour), &draft.name);
    let body = Style::of(spec).body(draft, true);
    let entry = format!(
        "{title}\n\n{}\n\n{body}",
        generated_mark(&[title.as_str(), &body].concat())
    );
    let entry = entry.trim_end();
    let (at, written) = match place {
        Some(Position::Before(next)) => {
            (line_start(text, next.range.start), format!("{entry}\n\n"))
        }
        _ => {
            let end = place.map_or(text.trim_end().len(), |place| place.neighbour().range.end);
            let end = line_end(text, end);
            let gap = if is_followed_directly(&text[end..]) {
                "\n"
            } else {
                ""
            };
            (end, format!("\n\n{entry}{gap}"))
        }
    };
    Edit {
        range: at..at,
        text: Margin::at(text, line_start(text, at)).continuing(&written),
    }
}

/// A heading for `name` with the level, label and backticks of `model`'s.
fn heading(spec: &Spec, model: Option<&Entry>, name: &str) -> String {
    let model = model.and_then(|entry| {
        spec.headings
            .iter()
            .find(|heading| heading.range.start == entry.range.start)
    });
    let Some(model) = model else {
        return format!("## {}", code_span(name));
    };
    let source = &spec.source.text[model.range.clone()];
    let content = source.trim_start_matches('#').trim_start();
    let title = match content.find('`') {
        Some(start) => {
            let label = Some(content[..start].trim_end_matches('['))
                .filter(|label| label.trim_end().ends_with(':'));
            format!(
                "{}{}",
                label.unwrap_or_default(),
                span_like(&content[start..], name)
            )
        }
        None if name.chars().all(|c| c.is_ascii_lowercase()) => name.to_owned(),
        None => code_span(name),
    };
    match source.chars().next_back() {
        Some(rule) if !source.starts_with('#') => {
            format!(
                "{title}\n{}",
                rule.to_string().repeat(title.chars().count().max(3))
            )
        }
        _ => format!("{} {title}", "#".repeat(model.level.into())),
    }
}

/// `code` in a span like the one that `model` starts with, where that has three backticks.
fn span_like(model: &str, code: &str) -> String {
    if model.starts_with("``` ") && longest_run(code, '`') < 3 {
        format!("``` {code} ```")
    } else {
        code_span(code)
    }
}

/// How a document writes signatures and examples.
struct Style<'a> {
    spec: &'a Spec,
    /// A line that states a signature.
    signature: &'a str,
    example: Option<(usize, &'a Example)>,
}

impl<'a> Style<'a> {
    fn of(spec: &'a Spec) -> Self {
        let text = &spec.source.text;
        let statements = spec.entries.iter().flat_map(|entry| &entry.statements);
        let signature = statements
            .filter(|statement| statement.role == Role::Signature)
            .map(|statement| {
                &text
                    [line_start(text, statement.range.start)..line_end(text, statement.range.start)]
            })
            .find(|line| {
                line.split_once('`')
                    .is_some_and(|(label, _)| label.contains(':') && !label.contains('|'))
            });
        let examples = spec.examples.iter().enumerate();
        let example = examples
            .clone()
            .find(|(_, example)| example.entry.is_some())
            .or(examples.clone().next());
        Self {
            spec,
            signature: signature.unwrap_or("Usage: `a` → `a`"),
            example,
        }
    }

    /// For each overload its signature, and those of its examples that the notation can hold.
    fn body(&self, draft: &Draft, with_signatures: bool) -> String {
        let mut blocks = Vec::new();
        for overload in &draft.overloads {
            blocks.extend(
                overload
                    .sides()
                    .filter(|_| with_signatures)
                    .map(|sides| self.signature(sides)),
            );
            // An author's signature may call the operands otherwise than the sentence does.
            let sentence = overload.sentence.clone();
            blocks.extend(sentence.filter(|it| with_signatures || !it.contains('`')));
            let examples: Vec<_> = overload
                .examples
                .iter()
                .filter(|example| self.reads_back(example))
                .collect();
            blocks.extend((!examples.is_empty()).then(|| self.examples(&examples)));
        }
        // Two indented blocks in a row would be one session.
        let mut body = String::new();
        for (index, block) in blocks.iter().enumerate() {
            let merges =
                block.starts_with(INDENT) && index > 0 && blocks[index - 1].starts_with(INDENT);
            body.extend([if merges { SEPARATOR } else { "\n\n" }, block]);
        }
        body.trim_start_matches('\n').to_owned()
    }

    fn signature(&self, (takes, leaves): (String, String)) -> String {
        let start = self.signature.find('`').unwrap_or(0);
        let (label, model) = self.signature.split_at(start);
        let label = label
            .trim_end_matches(|c: char| !matches!(c, ':' | '*' | '_'))
            .trim_start();
        let arrow = ["--", "->", "=>", "⇒"]
            .into_iter()
            .find(|arrow| model.contains(&format!(" {arrow} ")))
            .unwrap_or("→");
        let is_one_span = model.trim_matches('`').matches('`').count() == 0
            && !self.signature[..start].contains(arrow);
        let span = |side: &str| {
            if side.is_empty() {
                String::new()
            } else {
                code_span(side)
            }
        };
        let signature = if model.starts_with("`(") && arrow == "--" {
            code_span(&format!("( {takes} -- {leaves} )").replace("  ", " "))
        } else if is_one_span && model.trim_end().ends_with('`') {
            span_like(model, format!("{takes} {arrow} {leaves}").trim())
        } else {
            format!("{} {arrow} {}", span(&takes), span(&leaves))
        };
        format!("{label} {}", signature.trim())
    }

    fn examples(&self, examples: &[&(String, Expected)]) -> String {
        let text = &self.spec.source.text;
        let Some((index, model)) = self.example else {
            return table(examples);
        };
        let is_fenced = self
            .spec
            .sites
            .fences
            .iter()
            .any(|fence| (fence.open.start..fence.end).contains(&model.range.start));
        let Writing { place, prompt } = &self.spec.sites.writings[index];
        let block = |(code, expected): &&(String, Expected)| {
            let result = answer_lines(expected.text(), prompt.as_deref());
            let content = match (prompt, place) {
                (Some(prompt), _) => format!("{prompt} {}\n{result}", code.replace('\n', "\n... ")),
                (_, ResultPlace::Marked { margin, .. }) if *margin > model.range.start => {
                    format!(
                        "{code}\n{} {result}",
                        text[*margin..model.result_range.start].trim_end()
                    )
                }
                (_, ResultPlace::Marked { repeat, .. }) if !repeat.is_empty() => {
                    format!("{code} {}{result}", &text[repeat.clone()])
                }
                _ => format!("{code}\n-> {result}"),
            };
            let content = content.trim_end();
            if is_fenced {
                let fence = "`".repeat(longest_run(content, '`').max(2) + 1);
                format!(
                    "{fence}{}\n{content}\n{fence}",
                    model.clues.label.as_deref().unwrap_or_default()
                )
            } else {
                content
                    .lines()
                    .map(|line| [INDENT, line].concat())
                    .collect::<Vec<_>>()
                    .join("\n")
            }
        };
        let comparison = &model.comparison;
        if matches!(comparison.form, Form::Text) && comparison.printed != Printed::Below {
            return table(examples);
        }
        let blocks: Vec<String> = examples.iter().map(block).collect();
        blocks.join(if is_fenced { "\n\n" } else { SEPARATOR })
    }

    fn reads_back(&self, example: &(String, Expected)) -> bool {
        let alone = Spec::parse(
            Path::new(""),
            &self.examples(&[example]),
            &ReadOptions::default(),
        );
        alone.is_ok_and(|alone| {
            matches!(&alone.examples[..], [read] if read.code == example.0
                && comparable(read.expected.text()) == comparable(example.1.text()))
        })
    }
}

const INDENT: &str = "    ";
const SEPARATOR: &str = "\n\n<!-- -->\n\n";

fn table(examples: &[&(String, Expected)]) -> String {
    let mut rows = vec![["Code".to_owned(), "Result".to_owned()]];
    rows.extend(examples.iter().map(|(code, result)| {
        [
            cell::code(code),
            cell::code(&cell::result_text(result, false)),
        ]
    }));
    let [left, right] = [0, 1].map(|column| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    });
    rows.insert(1, ["-".repeat(left), "-".repeat(right)]);
    let lines: Vec<String> = rows
        .iter()
        .map(|[code, result]| format!("| {code:left$} | {result:right$} |"))
        .collect();
    lines.join("\n")
}
