//! Layouts that the config declares, for references whose shape is their own.

use std::ops::Range;

use regex_lite::{Captures, Regex};

use super::sides;

const PARTS: [&str; 6] = [
    "name",
    "operands",
    "results",
    "signature",
    "description",
    "_",
];

/// A user's own way of writing an entry, or a signature of the entry that it stands in.
#[derive(Clone, Debug)]
pub struct DeclaredLayout {
    regex: Regex,
    /// Texts in operands and results, and what they stand for. The longest come first.
    replacements: Vec<(String, String)>,
}

/// What a layout matched.
#[derive(Debug)]
pub struct Declared {
    pub range: Range<usize>,
    pub name: Option<String>,
    pub signature: Option<String>,
    pub description: Option<String>,
}

impl DeclaredLayout {
    /// From a text in which `{name}`, `{operands}` and the like stand for the parts. It starts a
    /// line, and a space in it matches any white space.
    pub fn of_template(template: &str) -> Result<Self, String> {
        let mut regex = String::from(r"^[ \t]*");
        let mut rest = template.trim();
        while let Some(character) = rest.chars().next() {
            let after = |part: &str| {
                rest.strip_prefix('{')?
                    .strip_prefix(part)?
                    .strip_prefix('}')
            };
            if let Some((part, after)) = PARTS.iter().find_map(|it| Some((*it, after(it)?))) {
                let content = if part == "name" { r"\S+?" } else { r"[^\n]*?" };
                let end = if after.is_empty() { r"[ \t\r]*$" } else { "" };
                regex += &match part {
                    "_" => format!("{content}{end}"),
                    _ => format!("(?<{part}>{content}){end}"),
                };
                rest = after;
            } else if character.is_whitespace() {
                let after = rest.trim_start();
                let breaks_line = rest[..rest.len() - after.len()].contains('\n');
                regex += if breaks_line { r"\s*\n\s*" } else { r"[ \t]*" };
                rest = after;
            } else {
                regex += &regex_lite::escape(&character.to_string());
                rest = &rest[character.len_utf8()..];
            }
        }
        Self::of_regex(&regex)
    }

    /// From a regular expression whose named groups are the parts.
    pub fn of_regex(regex: &str) -> Result<Self, String> {
        let regex = Regex::new(&format!("(?m){regex}")).map_err(|error| error.to_string())?;
        let groups: Vec<&str> = regex.capture_names().flatten().collect();
        if let Some(unknown) = groups.iter().find(|it| !PARTS.contains(it)) {
            return Err(format!("a layout has no part `{unknown}`"));
        }
        if !groups
            .iter()
            .any(|it| ["name", "operands", "signature"].contains(it))
        {
            return Err("it has none of the parts `name`, `operands` and `signature`".to_owned());
        }
        let replacements = Vec::new();
        Ok(Self {
            regex,
            replacements,
        })
    }

    pub fn replacing(mut self, mut replacements: Vec<(String, String)>) -> Self {
        replacements.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        self.replacements = replacements;
        self
    }

    fn read(&self, found: &Captures<'_>) -> Option<Declared> {
        let whole = found.get(0).filter(|it| !it.as_str().trim().is_empty())?;
        let part = |name| found.name(name).map(|it| it.as_str().trim());
        let side = |name| part(name).map(|it| self.replaced(it));
        let sides = || {
            let results = side("results").unwrap_or("…".to_owned());
            Some(sides::joined(&side("operands")?, &results))
        };
        Some(Declared {
            range: whole.end() - whole.as_str().trim_start().len()..whole.end(),
            name: part("name").filter(|it| !it.is_empty()).map(str::to_owned),
            signature: side("signature").or_else(sides),
            description: part("description").map(str::to_owned),
        })
    }

    /// In one pass, so that what was put in is not replaced again.
    fn replaced(&self, mut text: &str) -> String {
        let mut replaced = String::new();
        while let Some(character) = text.chars().next() {
            let known = self
                .replacements
                .iter()
                .find(|(it, _)| text.starts_with(it.as_str()));
            let own = &text[..character.len_utf8()];
            let (old, new) = known.map_or((own, own), |(old, new)| (old.as_str(), new.as_str()));
            replaced += new;
            text = &text[old.len()..];
        }
        replaced
    }
}

/// All that `layouts` match in `text`, in its order. Of two that overlap, the first counts.
pub fn matches(text: &str, layouts: &[DeclaredLayout]) -> Vec<Declared> {
    let each = layouts.iter().flat_map(|layout| {
        let found = layout.regex.captures_iter(text);
        found.filter_map(|it| layout.read(&it))
    });
    let mut all: Vec<Declared> = each.collect();
    all.sort_by_key(|it| it.range.start);
    all.dedup_by(|later, earlier| later.range.start < earlier.range.end);
    all
}
