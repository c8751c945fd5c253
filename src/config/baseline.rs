//! The baseline file: TOML, with a `[[known]]` table for each failure.

use std::fmt::Write;
use std::path::Path;

use toml::de::{DeTable, DeValue};

use crate::Error;
use crate::check::baseline::{Baseline, Known};
use crate::spec::Source;

const FORMAT_VERSION: &str = "1";
const KEYS: [&str; 5] = ["file", "entry", "kind", "text", "expected"];

/// A baseline that would be saved at `path`, with nothing in it.
pub fn empty(path: &Path) -> Baseline {
    Baseline {
        path: path.to_owned(),
        ..Baseline::default()
    }
}

pub fn read(path: &Path) -> Result<Baseline, Error> {
    let failed = |cause: String| Error::file("read the baseline", path, cause);
    let bytes = std::fs::read(path).map_err(|error| failed(error.to_string()))?;
    let text = Source::decode(bytes).map_err(failed)?.text;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let known = parse(&text).map_err(|(offset, message)| {
        let line = text[..text.floor_char_boundary(offset)]
            .matches('\n')
            .count()
            + 1;
        Error::new(format!("{}:{line}: {message}", path.display()))
    })?;
    Ok(Baseline {
        known: known.into_iter().collect(),
        ..empty(path)
    })
}

/// An error comes with the offset that it is at.
fn parse(text: &str) -> Result<Vec<Known>, (usize, String)> {
    let table = DeTable::parse(text).map_err(|error| {
        (
            error.span().map_or(0, |it| it.start),
            error.message().into(),
        )
    })?;
    let (mut known, mut versioned) = (Vec::new(), false);
    for (key, value) in table.get_ref() {
        let at = key.span().start;
        match (key.get_ref().as_ref(), value.get_ref()) {
            ("version", DeValue::Integer(number)) if number.as_str() == FORMAT_VERSION => {
                versioned = true;
            }
            ("version", _) => {
                return Err((
                    at,
                    format!("this stackspec reads version {FORMAT_VERSION} only"),
                ));
            }
            ("known", DeValue::Array(items)) => {
                for item in items.iter() {
                    known.push(parse_known(item.get_ref(), item.span().start)?);
                }
            }
            (other, _) => return Err((at, format!("`{other}` is not `version` or `[[known]]`"))),
        }
    }
    if !versioned {
        return Err((0, format!("`version = {FORMAT_VERSION}` is missing")));
    }
    Ok(known)
}

fn parse_known(item: &DeValue, at: usize) -> Result<Known, (usize, String)> {
    let DeValue::Table(table) = item else {
        return Err((at, "each of `known` must be a table".into()));
    };
    let mut fields: [String; 5] = Default::default();
    for (key, value) in table {
        let (name, at) = (key.get_ref(), key.span().start);
        let position = KEYS.iter().position(|known| known == name);
        let position =
            position.ok_or_else(|| (at, format!("`{name}` is not one of {}", KEYS.join(", "))))?;
        let text = value.get_ref().as_str();
        fields[position] = text
            .ok_or((at, format!("`{name}` must be a string")))?
            .into();
    }
    let [file, entry, kind, text, expected] = fields;
    if file.is_empty() || kind.is_empty() {
        return Err((at, "a known failure needs `file` and `kind`".into()));
    }
    Ok(Known {
        file,
        entry,
        kind,
        text,
        expected,
    })
}

pub fn render(baseline: &Baseline) -> String {
    let mut toml = format!(
        "# Known failures. `stackspec check --update-baseline` rewrites this file.\n\
         version = {FORMAT_VERSION}\n"
    );
    for known in &baseline.known {
        toml.push_str("\n[[known]]\n");
        let fields = [
            &known.file,
            &known.entry,
            &known.kind,
            &known.text,
            &known.expected,
        ];
        for (key, text) in KEYS.iter().zip(fields).filter(|(_, text)| !text.is_empty()) {
            let _ = writeln!(toml, "{key} = {}", quoted(text));
        }
    }
    toml
}

/// `text` as a TOML string.
pub fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            _ if character.is_control() => drop(write!(quoted, "\\u{:04X}", character as u32)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_reads_back() {
        let known = Known {
            file: "a b/é.md".into(),
            entry: "\"#".into(),
            kind: "example".into(),
            text: "\\\n\t\u{1b}[0m'''".into(),
            expected: String::new(),
        };
        let mut baseline = Baseline::default();
        baseline.known.insert(known.clone());
        assert_eq!(parse(&render(&baseline)), Ok(vec![known]));
    }

    #[test]
    fn another_version_or_key_is_refused() {
        assert!(parse("version = 2").unwrap_err().1.contains("version 1"));
        assert!(parse("").unwrap_err().1.contains("missing"));
        let misspelt = parse("version = 1\n[[known]]\nfiel = 'a'").unwrap_err();
        assert_eq!(misspelt.0, 22);
    }
}
