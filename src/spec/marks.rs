//! What authors say to stackspec in HTML comments and front matter, which readers do not see.

use std::ops::Range;

use super::text::line_ranges;
use super::{Marks, MatchMode};
use crate::dialect::Dialects;
use crate::scan::quoted_length;
use crate::words::is_among;

const KEYS: [&str; 11] = [
    "lang",
    "stdin",
    "skip",
    "known",
    "raises",
    "stated",
    "safe",
    "allow",
    "match",
    "tolerance",
    "generated",
];

/// Limits on a mark, since its content is copied to every example that it governs.
const MAX_BYTES: usize = 8 << 10;
const MAX_LINTS: usize = 32;

/// Codes of human languages that are also the labels of programming languages.
const ALSO_HUMAN: &str = "cr cs ml pl ps ts";

/// One comment.
pub struct Mark {
    pub scope: MarkScope,
    pub marks: Marks,
    /// What could not be read in it.
    pub faults: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MarkScope {
    /// The block after it, or the row or heading that it stands in.
    Here,
    Entry,
    File,
}

/// Reads what stands between `<!--` and `-->`, if it is addressed to stackspec.
pub fn read(comment: &str) -> Option<Mark> {
    let (name, rest) = comment.trim().split_at_checked("stackspec".len())?;
    if !name.eq_ignore_ascii_case("stackspec") || rest.starts_with(char::is_alphanumeric) {
        return None;
    }
    let mut mark = Mark {
        scope: MarkScope::Here,
        marks: Marks::default(),
        faults: Vec::new(),
    };
    let settings = match rest
        .split_once(':')
        .map(|(scope, settings)| (scope.trim(), settings))
    {
        Some((scope, settings)) if scope.chars().all(char::is_alphabetic) => {
            match scope.to_lowercase().as_str() {
                "" | "example" => {}
                "entry" | "section" => mark.scope = MarkScope::Entry,
                "file" => mark.scope = MarkScope::File,
                _ => {
                    let nearest = nearest(scope, &["entry", "file"]);
                    mark.faults.push(format!(
                        "a mark has no scope `{scope}`; did you mean `{nearest}`?"
                    ));
                    return Some(mark);
                }
            }
            settings
        }
        // Without a colon it is a mark only if a known key follows. Otherwise it may be a remark
        // about stackspec.
        _ if KEYS.iter().any(|key| rest.trim_start().starts_with(key)) => rest,
        _ => return None,
    };
    mark.set_all(settings);
    Some(mark)
}

/// Reads the keys `stackspec` and `lang` of YAML or TOML front matter.
pub fn read_front_matter(front_matter: &str) -> Mark {
    let mut mark = Mark {
        scope: MarkScope::File,
        marks: Marks::default(),
        faults: Vec::new(),
    };
    let mut is_ours = false;
    for range in line_ranges(front_matter, 0..front_matter.len()) {
        let line = &front_matter[range];
        let is_nested = line.starts_with([' ', '\t']);
        if line.starts_with('[') {
            is_ours = line.trim_end() == "[stackspec]";
        }
        let Some((key, value)) = line.split_once([':', '=']) else {
            continue;
        };
        let (key, value) = (key.trim(), value.trim());
        if is_ours && (is_nested || front_matter.starts_with('+')) {
            match value {
                "false" => {}
                "true" => mark.set(key, None),
                _ => mark.set(key, Some(unquoted(value))),
            }
        } else if !is_nested {
            is_ours = key == "stackspec";
            if is_ours {
                mark.set_all(&unquoted(value));
            } else if is_among(key, "lang language") && !is_human_language(&unquoted(value)) {
                mark.marks
                    .language
                    .get_or_insert(unquoted(value).to_lowercase());
            }
        }
    }
    mark
}

/// Site generators use `lang` too, for `en` or `pt-BR`.
fn is_human_language(name: &str) -> bool {
    let is_of_programs =
        |code| Dialects::shipped().find(code).is_some() && !is_among(code, ALSO_HUMAN);
    let code = name.split(['-', '_']).next().unwrap_or(name);
    name.is_empty()
        || (code.len() == 2 && !is_of_programs(code))
        || is_among(
            name,
            "english french german spanish portuguese russian chinese japanese",
        )
}

/// The places of the comments in a block of HTML, each with what stands between its brackets.
pub fn comments(text: &str, block: Range<usize>) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut from = block.start;
    std::iter::from_fn(move || {
        let start = from + text[from..block.end].find("<!--")?;
        let content = &text[start + "<!--".len()..block.end];
        let content = content
            .split_once("-->")
            .map_or(content, |(content, _)| content);
        from = block.end.min(start + "<!---->".len() + content.len());
        Some((start..from, content))
    })
}

impl Mark {
    fn set_all(&mut self, settings: &str) {
        let is_gap = |c: char| c.is_whitespace() || c == ',';
        let mut rest = settings.trim_start_matches(is_gap);
        while !rest.is_empty() {
            let (key, after) =
                rest.split_at(rest.find(|c| is_gap(c) || c == '=').unwrap_or(rest.len()));
            let Some(after) = after.trim_start().strip_prefix('=').map(str::trim_start) else {
                self.set(key, None);
                rest = after.trim_start_matches(is_gap);
                continue;
            };
            let length = if after.starts_with(['"', '\'']) {
                quoted_length(after)
            } else {
                after.find(char::is_whitespace).or(Some(after.len()))
            };
            let Some(length) = length else {
                self.faults.push(format!(
                    "the value of `{key}` in this mark has no closing quote"
                ));
                return;
            };
            self.set(key, Some(unquoted(after[..length].trim_end_matches(','))));
            rest = after[length..].trim_start_matches(is_gap);
        }
    }

    fn set(&mut self, key: &str, value: Option<String>) {
        if let Err(fault) = self.marks.set(&key.to_lowercase(), value) {
            self.faults.push(fault);
        }
    }
}

impl Marks {
    fn set(&mut self, key: &str, value: Option<String>) -> Result<(), String> {
        if value.as_ref().is_some_and(|value| value.len() > MAX_BYTES) {
            return Err(format!(
                "the mark `{key}` is over the limit on a value, {MAX_BYTES} bytes"
            ));
        }
        let required = || {
            value
                .clone()
                .ok_or(format!("the mark `{key}` needs a value: `{key}=…`"))
        };
        match key {
            "lang" | "language" => self.language = Some(required()?.to_lowercase()),
            "stdin" => self.stdin = Some(required()?),
            "skip" => self.skip = Some(value.unwrap_or_default()),
            "known" => self.known = Some(value.unwrap_or_default()),
            "raises" if value.is_none() => self.raises = true,
            "stated" if value.is_none() => self.stated = true,
            "safe" if value.is_none() => self.safe = true,
            "raises" | "stated" | "safe" => return Err(format!("the mark `{key}` takes no value")),
            "generated" => self.generated = Some(required()?),
            "allow" => {
                let names = required()?;
                let names = names
                    .split([',', ' ', '[', ']', '"'])
                    .filter(|name| !name.is_empty());
                self.allowed.extend(names.map(str::to_owned));
                self.allowed.truncate(MAX_LINTS);
            }
            "match" => {
                self.matching.mode = Some(match required()?.as_str() {
                    "exact" => MatchMode::Exact,
                    "wildcard" => MatchMode::Wildcard,
                    "regex" => MatchMode::Regex,
                    other => {
                        let nearest = nearest(other, &["exact", "wildcard", "regex"]);
                        return Err(format!(
                            "`match` cannot be `{other}`; did you mean `{nearest}`?"
                        ));
                    }
                });
            }
            "tolerance" => {
                let number = required()?
                    .parse()
                    .ok()
                    .filter(|n: &f64| n.is_finite() && *n >= 0.0);
                self.matching.tolerance =
                    Some(number.ok_or("`tolerance` must be a number, such as 1e-6")?);
            }
            _ => {
                return Err(format!(
                    "there is no mark `{key}`; did you mean `{}`?",
                    nearest(key, &KEYS)
                ));
            }
        }
        Ok(())
    }

    /// Takes from `outer` whatever is not set here.
    pub(super) fn inherit(&mut self, outer: &Self) {
        for (own, inherited) in [
            (&mut self.language, &outer.language),
            (&mut self.stdin, &outer.stdin),
            (&mut self.skip, &outer.skip),
            (&mut self.known, &outer.known),
            (&mut self.generated, &outer.generated),
        ] {
            if own.is_none() && inherited.is_some() {
                own.clone_from(inherited);
            }
        }
        self.raises |= outer.raises;
        self.stated |= outer.stated;
        self.safe |= outer.safe;
        for lint in &outer.allowed {
            if self.allowed.len() < MAX_LINTS && !self.allowed.contains(lint) {
                self.allowed.push(lint.clone());
            }
        }
        self.matching.mode = self.matching.mode.or(outer.matching.mode);
        self.matching.tolerance = self.matching.tolerance.or(outer.matching.tolerance);
    }
}

fn unquoted(value: &str) -> String {
    match quoted_length(value) {
        Some(length) if length == value.len() => unescaped(&value[1..length - 1], "\"'>|"),
        _ => value.to_owned(),
    }
}

/// Decodes `\n`, `\t`, `\r`, `\\`, and a backslash before any of `also`. Other backslashes stay.
pub fn unescaped(text: &str, also: &str) -> String {
    let mut decoded = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters
            .next_if(|&next| character == '\\' && ("ntr\\".contains(next) || also.contains(next)));
        decoded.push(match escaped {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            other => other.unwrap_or(character),
        });
    }
    decoded
}

/// A checksum of an entry's text that comments, spacing and line ends do not change (FNV-1a).
pub fn checksum(entry: &str) -> String {
    let mut hash: u32 = 0x811c_9dc5;
    let mut from = 0;
    let ends = comments(entry, 0..entry.len()).map(|(range, _)| range);
    for comment in ends.chain(Some(entry.len()..entry.len())) {
        for character in entry[from..comment.start]
            .chars()
            .filter(|c| !c.is_whitespace())
        {
            hash = (hash ^ u32::from(character)).wrapping_mul(0x0100_0193);
        }
        from = comment.end;
    }
    format!("{hash:08x}")
}

/// The candidate that the fewest edits make of `word`.
fn nearest<'a>(word: &str, candidates: &[&'a str]) -> &'a str {
    let distance = |candidate: &&&str| {
        let mut row: Vec<usize> = (0..=candidate.len()).collect();
        for letter in word.bytes() {
            let mut diagonal = row[0];
            row[0] += 1;
            for (column, other) in candidate.bytes().enumerate() {
                let replaced = diagonal + usize::from(letter != other);
                diagonal = row[column + 1];
                row[column + 1] = replaced.min(diagonal + 1).min(row[column] + 1);
            }
        }
        row[candidate.len()]
    };
    candidates
        .iter()
        .min_by_key(distance)
        .copied()
        .unwrap_or_default()
}
