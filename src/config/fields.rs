//! Reads TOML values of an expected type, with errors that say where and what.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::spec::Source;

/// What is wrong, and the offset that it is at.
pub type TomlError = (usize, String);

/// A key with its value, or an item of the key's array.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub key: &'a str,
    pub at: usize,
    value: &'a DeValue<'a>,
}

/// Decodes and parses a file for `read`. An error is a line, if it has one, and a message.
pub fn read_document<T>(
    bytes: Vec<u8>,
    read: impl FnOnce(Field, &dyn Fn(usize) -> usize) -> Result<T, TomlError>,
) -> Result<T, (Option<usize>, String)> {
    let text = Source::decode(bytes).map_err(|cause| (None, cause))?.text;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let line = |offset| {
        text[..text.floor_char_boundary(offset)]
            .matches('\n')
            .count()
            + 1
    };
    let parsed = DeTable::parse(&text).map_err(|error| {
        let Range { start, .. } = error.span().unwrap_or_default();
        (start, error.message().to_owned())
    });
    let read = parsed.and_then(|table| {
        let value = DeValue::Table(table.into_inner());
        read(
            Field {
                key: "",
                at: 0,
                value: &value,
            },
            &line,
        )
    });
    read.map_err(|(offset, message)| (Some(line(offset)), message))
}

impl<'a> Field<'a> {
    pub fn fault(self, message: impl Into<String>) -> TomlError {
        (self.at, message.into())
    }

    fn must_be(self, what: &str) -> TomlError {
        self.fault(format!("`{}` must be {what}", self.key))
    }

    /// The error for a key that is none of `known`, each a list with spaces between.
    pub fn unknown(self, known: &[&str]) -> TomlError {
        let known: Vec<&str> = known
            .iter()
            .flat_map(|keys| keys.split_whitespace())
            .collect();
        self.fault(format!(
            "unknown key `{}`; {}",
            self.key,
            suggestion(self.key, &known)
        ))
    }

    /// The fields of a table, in the order of the text.
    pub fn table(self) -> Result<Vec<Self>, TomlError> {
        let table = self
            .value
            .as_table()
            .ok_or_else(|| self.must_be("a table"))?;
        let field = |(key, value): (&'a Spanned<_>, &'a Spanned<DeValue>)| Self {
            key: AsRef::<str>::as_ref(key.get_ref()),
            at: key.span().start,
            value: value.get_ref(),
        };
        let mut fields: Vec<_> = table.iter().map(field).collect();
        fields.sort_by_key(|field| field.at);
        Ok(fields)
    }

    /// The items of an array. A lone value stands for an array of one.
    pub fn items(self) -> Vec<Self> {
        let item = |item: &'a Spanned<DeValue>| Self {
            at: item.span().start,
            value: item.get_ref(),
            ..self
        };
        (self.value.as_array()).map_or_else(|| vec![self], |items| items.iter().map(item).collect())
    }

    pub fn text(self) -> Result<String, TomlError> {
        (self.value.as_str().map(str::to_owned)).ok_or_else(|| self.must_be("a string"))
    }

    pub fn filled_text(self) -> Result<String, TomlError> {
        let text = Some(self.text()?).filter(|text| !text.trim().is_empty());
        text.ok_or_else(|| self.must_be("a string that is not empty"))
    }

    pub fn texts(self) -> Result<Vec<String>, TomlError> {
        self.items().into_iter().map(Self::text).collect()
    }

    pub fn flag(self) -> Result<bool, TomlError> {
        self.value
            .as_bool()
            .ok_or_else(|| self.must_be("true or false"))
    }

    /// A whole number that is at least `least`.
    pub fn count<T: TryFrom<u64>>(self, least: u64) -> Result<T, TomlError> {
        let integer = self.value.as_integer();
        let count = integer.and_then(|it| u64::from_str_radix(it.as_str(), it.radix()).ok());
        let count = count
            .filter(|count| *count >= least)
            .and_then(|it| it.try_into().ok());
        count.ok_or_else(|| self.must_be(&format!("a whole number, {least} or more")))
    }

    /// A finite number that is not negative.
    pub fn amount(self) -> Result<f64, TomlError> {
        let float = self
            .value
            .as_float()
            .and_then(|it| it.as_str().parse().ok());
        let amount = float.or_else(|| self.count::<u64>(0).ok().map(|it| it as f64));
        let amount = amount.filter(|amount: &f64| amount.is_finite() && *amount >= 0.0);
        amount.ok_or_else(|| self.must_be("a number, 0 or more"))
    }

    /// A number of bytes, or a string such as `"64 MiB"`.
    pub fn size(self) -> Result<usize, TomlError> {
        let with_unit = |text: &str| {
            let mut units = [("KiB", 10), ("MiB", 20), ("GiB", 30)].into_iter();
            let (count, shift) =
                units.find_map(|(unit, it)| Some((text.strip_suffix(unit)?, it)))?;
            count.trim().parse::<usize>().ok()?.checked_mul(1 << shift)
        };
        let size = self
            .value
            .as_str()
            .map_or_else(|| self.count(1).ok(), with_unit);
        (size.filter(|size| *size > 0))
            .ok_or_else(|| self.must_be("a number of bytes, or a size such as \"64 MiB\""))
    }

    /// The one of `choices` that a string names.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, TomlError> {
        let text = self.text()?;
        let chosen = choices.iter().find(|(name, _)| *name == text);
        chosen.map(|(_, choice)| *choice).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
            self.fault(format!(
                "`{}` cannot be `{text}`; {}",
                self.key,
                suggestion(&text, &names)
            ))
        })
    }

    /// A string that is a regular expression.
    pub fn pattern(self) -> Result<String, TomlError> {
        let pattern = self.filled_text()?;
        match regex_lite::Regex::new(&pattern) {
            Ok(_) => Ok(pattern),
            Err(error) => Err(self.must_be(&format!("a regular expression: {error}"))),
        }
    }
}

/// The nearest of `known`, or all of them if none is near.
fn suggestion(word: &str, known: &[&str]) -> String {
    let word = word.to_lowercase().replace('_', "-");
    let scored = known.iter().map(|it| (strsim::jaro_winkler(&word, it), it));
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((0.8.., nearest)) => format!("did you mean `{nearest}`?"),
        _ => format!("expected one of {}", known.join(", ")),
    }
}
