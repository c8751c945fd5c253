//! How an outside language writes values, so that claims can hand it operands.

use crate::interpreter::{Division, Value};
use crate::template::fill;

/// A template for each type that the language has, with `{value}` for the value.
#[derive(Clone, Debug, PartialEq)]
pub struct Literals {
    pub integer: String,
    /// `{value}` has no sign here.
    pub negative: String,
    /// No integer is further from zero than this.
    pub largest: u64,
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
}

impl Default for Literals {
    fn default() -> Self {
        Self {
            integer: "{value}".into(),
            negative: "-{value}".into(),
            // The product of two such numbers fits a double, and of three a 64-bit cell.
            largest: 1_000_000,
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
        match value {
            Value::Nil => self.nil.clone(),
            Value::Bool(true) => self.truth.clone(),
            Value::Bool(false) => self.falsehood.clone(),
            Value::Int(number) if number.unsigned_abs() <= self.largest.into() => {
                let template = match number {
                    ..0 => &self.negative,
                    _ => &self.integer,
                };
                Some(put(template, number.unsigned_abs().to_string()))
            }
            Value::Float(number) if number.is_finite() => {
                let magnitude = put(self.float.as_ref()?, format!("{:?}", number.abs()));
                Some(if *number < 0.0 {
                    put(&self.negative, magnitude)
                } else {
                    magnitude
                })
            }
            // A template says nothing of escapes, so only text that needs none is written.
            Value::Str(text) if text.chars().all(|it| it.is_alphanumeric() || it == ' ') => {
                Some(put(self.string.as_ref()?, text.clone()))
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
    fn only_modest_integers_are_written_by_default() {
        let write = |value| Literals::default().write(&value);
        assert_eq!(write(Value::Int(-7)).as_deref(), Some("-7"));
        assert_eq!(write(Value::Int(1 << 40)), None);
        assert_eq!(write(Value::Str("a".into())), None);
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
