//! The outline of a document that `list` prints. People vet a document by it, so code is never
//! shortened.

use std::collections::HashSet;
use std::io::{self, Write};

use super::signatures;
use crate::check::{Job, Kind};
use crate::report::text::{Palette, counted, inert, one_line};
use crate::spec::{Claim, ClaimKind, Entry, Example, PassedOver, Rule, Spec, Strength};

/// Characters shown of a signature, a result or a line that was passed over.
const WIDTH: usize = 60;
/// Of the column of line numbers.
const NUMBER_WIDTH: usize = 6;
const INDENT: &str = "    ";

pub fn write(out: &mut dyn Write, job: &Job, explain: bool, palette: Palette) -> io::Result<()> {
    let spec = &job.spec;
    let mut outline = Outline {
        spec,
        explain,
        palette,
        explained: HashSet::new(),
    };
    let mut items: Vec<Item> = Vec::new();
    items.extend(
        spec.entries
            .iter()
            .map(|it| Item::new(it.line, outline.entry(it))),
    );
    // An entry's line shows its signatures already, but an alias is code that will run.
    let claims = spec
        .claims
        .iter()
        .filter(|it| explain || it.kind == ClaimKind::Alias);
    items.extend(claims.map(|it| Item::new(it.line, outline.claim(it))));
    items.extend(spec.examples.iter().enumerate().map(|(index, it)| Item {
        above: outline.preparation(it),
        ..Item::new(it.line, outline.example(index, it))
    }));
    if explain {
        items.extend(
            spec.passed_over
                .iter()
                .map(|it| Item::new(it.line, outline.passed_over(it))),
        );
    }
    items.sort_by_key(|item| item.line);

    let path = palette.bold(&one_line(&spec.path.to_string_lossy(), usize::MAX));
    let entries = counted(spec.entries.len(), "entry");
    let (examples, claims) = (
        counted(spec.examples.len(), "example"),
        counted(spec.claims.len(), "claim"),
    );
    writeln!(out, "{path}: {entries}, {examples}, {claims}")?;
    if let Some(setup) = &job.options.setup {
        write_lines(out, "", &outline.setup(setup), palette)?;
    }
    items.iter().try_for_each(|item| {
        write_lines(out, "", &item.above, palette)?;
        write_lines(out, &item.line.to_string(), &item.text, palette)
    })
}

fn write_lines(out: &mut dyn Write, number: &str, text: &str, palette: Palette) -> io::Result<()> {
    let numbers = [number].into_iter().chain(std::iter::repeat(""));
    for (number, line) in numbers.zip(text.lines()) {
        let line = format!(
            "{} {line}",
            palette.dim(&format!("{number:>NUMBER_WIDTH$}"))
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

struct Item {
    line: usize,
    /// Lines to show above the one with the number.
    above: String,
    text: String,
}

impl Item {
    fn new(line: usize, text: String) -> Self {
        Self {
            line,
            above: String::new(),
            text,
        }
    }
}

struct Outline<'a> {
    spec: &'a Spec,
    explain: bool,
    palette: Palette,
    /// The rules whose words have been shown. Once in a document is enough.
    explained: HashSet<(&'static str, String)>,
}

impl Outline<'_> {
    fn entry(&self, entry: &Entry) -> String {
        let names = self
            .palette
            .bold(&one_line(&entry.names.join(", "), usize::MAX));
        let signatures = one_line(&signatures(entry).collect::<Vec<_>>().join("; "), WIDTH);
        let text = format!("{names}  {signatures}");
        text.trim_end().to_owned() + &self.tag(entry.rule, entry.rule.strength())
    }

    fn claim(&self, claim: &Claim) -> String {
        let kind = self.palette.dim(&format!("{}:", Kind::from(claim.kind)));
        let tag = self.tag(claim.rule, claim.rule.strength());
        let mut text = format!("{INDENT}{kind} {}{tag}", one_line(&claim.text, usize::MAX));
        if let Some(reason) = claim.assertion.as_ref().err().filter(|_| self.explain) {
            text += &self.note(&format!("It cannot be read: {reason}."));
        }
        text
    }

    fn preparation(&self, example: &Example) -> String {
        let imports = example
            .imports
            .iter()
            .map(|it| self.setup(&it.code) + &self.tag(it.rule, Strength::Stated));
        let own = example.setup.iter().map(|code| self.setup(code));
        // Input is shown too, since the example may run it as code.
        let stdin = example
            .marks
            .stdin
            .iter()
            .map(|text| self.labelled("input:", text));
        imports
            .chain(own)
            .chain(stdin)
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn example(&mut self, index: usize, example: &Example) -> String {
        let mut text =
            INDENT.to_owned() + &inert(&example.code).replace('\n', &format!("\n{INDENT}"));
        if !example.expected.text().is_empty() {
            text += &format!(
                " {} {}",
                self.palette.dim("→"),
                one_line(example.expected.text(), WIDTH)
            );
        }
        if example.skip().is_some() {
            text += &self.palette.dim("  (skipped)");
        }
        text += &self.tag(example.rule, example.strength());
        if self.explain && example.strength() == Strength::Guessed {
            let remedy = self.spec.how_to_settle(index);
            text += &self.explanation(example.rule, example.rule.description, &remedy);
        }
        text
    }

    fn setup(&self, code: &str) -> String {
        self.labelled("set-up:", code)
    }

    fn labelled(&self, label: &str, text: &str) -> String {
        let label = self.palette.dim(label);
        let lines: Vec<_> = inert(text)
            .lines()
            .map(|line| format!("{INDENT}{label} {line}"))
            .collect();
        lines.join("\n")
    }

    fn passed_over(&mut self, passed_over: &PassedOver) -> String {
        let PassedOver {
            rule,
            reason,
            remedy,
            offset,
            ..
        } = passed_over;
        let rest = &self.spec.source.text[*offset..];
        let start = rest[..rest.floor_char_boundary(4 * WIDTH)]
            .split(['\n', '\r'])
            .next();
        let start = one_line(start.unwrap_or_default().trim(), WIDTH);
        let (label, tag) = (
            self.palette.yellow("passed over:"),
            self.tag(rule, Strength::Stated),
        );
        format!(
            "{INDENT}{label} {start}{tag}{}",
            self.explanation(rule, reason, remedy)
        )
    }

    /// The name of the rule, if that was asked for.
    fn tag(&self, rule: &Rule, strength: Strength) -> String {
        match (self.explain, strength) {
            (false, _) => String::new(),
            (true, Strength::Stated) => self.palette.dim(&format!("  [{}]", rule.name)),
            (true, Strength::Guessed) => {
                self.palette.yellow(&format!("  [{}, guessed]", rule.name))
            }
        }
    }

    fn explanation(&mut self, rule: &Rule, reason: &str, remedy: &str) -> String {
        let notes = [reason, remedy].into_iter().filter(|it| !it.is_empty());
        let text: String = notes.map(|it| self.note(it)).collect();
        match self.explained.insert((rule.name, text.clone())) {
            true => text,
            false => String::new(),
        }
    }

    fn note(&self, text: &str) -> String {
        format!(
            "\n{INDENT}{INDENT}{}",
            self.palette.dim(&one_line(text, usize::MAX))
        )
    }
}
