//! How an outside language writes values, so that claims can hand it operands.

use crate::interpreter::{Division, StringLength, Value};
use crate::template::fill;

/// A template for each type that the language has, with `{value}` for the value.
#[derive(Clone, Debug, PartialEq)]
pub struct Literals {
    pub integer: String,
    /// `{value}` has no sign here.
    pub negative: String,
    /// No integer is further from zero than this.
    pub largest: Option<u128>,
    pub float: Option<String>,
    pub string: Option<String>,
    pub list: Option<String>,
    /// For a language in which `list` cannot write the empty one.
    pub empty_list: Option<String>,
    /// `{value}` is the code in it.
    pub block: Option<String>,
    /// Between the items of a list.
    pub separator: String,
    pub truth: Option<String>,
    pub falsehood: Option<String>,
    pub nil: Option<String>,
    pub division: Division,
    pub string_length: Option<StringLength>,
    pub dup: Option<String>,
    pub swap: Option<String>,
}

impl Default for Literals {
    fn default() -> Self {
        Self {
            integer: "{value}".into(),
            negative: "-{value}".into(),
            largest: None,
            float: None,
            string: None,
            list: None,
            empty_list: None,
            block: None,
            separator: " ".into(),
            truth: None,
            falsehood: None,
            nil: None,
            division: Division::default(),
            string_length: None,
            dup: None,
            swap: None,
        }
    }
}

impl Literals {
    /// How most languages with calls write values.
    pub fn of_calls() -> Self {
        Self {
            float: Some("{value}".into()),
            string: Some("\"{value}\"".into()),
            list: Some("[{value}]".into()),
            separator: ", ".into(),
            division: Division::Exact,
            ..Self::default()
        }
    }

    /// Code that pushes `value`, if there is a template for it.
    pub fn write(&self, value: &Value) -> Option<String> {
        let put = |template: &str, text: String| {
            fill(template, |name| (name == "value").then(|| text.clone()))
        };
        let integer = |decimal: &str| match decimal.strip_prefix('-') {
            Some(digits) => put(&self.negative, digits.to_owned()),
            None => put(&self.integer, decimal.to_owned()),
        };
        match value {
            Value::Nil => self.nil.clone(),
            Value::Bool(true) => self.truth.clone(),
            Value::Bool(false) => self.falsehood.clone(),
            Value::Int(number) if self.largest.is_none_or(|it| number.unsigned_abs() <= it) => {
                Some(integer(&number.to_string()))
            }
            Value::BigInt(decimal) if self.largest.is_none() => Some(integer(decimal)),
            Value::Float(number) if number.is_finite() => {
                // Not every language reads an exponent.
                let point = if number.fract() == 0.0 { ".0" } else { "" };
                let magnitude = put(self.float.as_ref()?, format!("{}{point}", number.abs()));
                Some(if *number < 0.0 {
                    put(&self.negative, magnitude)
                } else {
                    magnitude
                })
            }
            // A template says nothing of escapes, so only text that needs none is written.
            Value::Str(text) => {
                let template = self.string.as_ref()?;
                let is_quoted = template.ends_with(['"', '\'']);
                let is_plain = |it: char| match it {
                    '-' | '.' | ',' => is_quoted,
                    _ => {
                        it.is_alphanumeric()
                            || it == ' '
                            || !it.is_ascii() && !template.contains(it)
                    }
                };
                text.chars()
                    .all(is_plain)
                    .then(|| put(template, text.clone()))
            }
            Value::Code(source) => Some(put(self.block.as_ref()?, source.clone())),
            Value::List(items) if items.is_empty() && self.empty_list.is_some() => {
                self.empty_list.clone()
            }
            Value::List(items) => {
                let items: Option<Vec<_>> = items.iter().map(|item| self.write(item)).collect();
                Some(put(self.list.as_ref()?, items?.join(&self.separator)))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_written_at_any_size_unless_there_is_a_largest() {
        let write = |largest, value| {
            Literals {
                largest,
                ..Literals::default()
            }
            .write(&value)
        };
        let long = || Value::BigInt(format!("-1{:040}", 0));
        assert_eq!(write(None, long()), Some(format!("-1{:040}", 0)));
        assert_eq!(write(Some(7), Value::Int(-7)).as_deref(), Some("-7"));
        assert_eq!(write(Some(7), Value::Int(8)), None);
        assert_eq!(write(Some(7), long()), None);
        assert_eq!(write(None, Value::Str("a".into())), None);
    }

    #[test]
    fn templates_nest_and_refuse_text_that_needs_escapes() {
        let literals = Literals {
            negative: "_{value}".into(),
            string: Some("'{value}'".into()),
            list: Some("{{value}}".into()),
            separator: ", ".into(),
            ..Literals::default()
        };
        let list = Value::List(vec![Value::Int(-1), Value::Str("a b".into())]);
        assert_eq!(literals.write(&list).as_deref(), Some("{_1, 'a b'}"));
        assert_eq!(literals.write(&Value::Str("it's".into())), None);
    }
}
