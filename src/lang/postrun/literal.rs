//! How claims write Postrun operands, and what the type words of a signature mean.

use super::text::write_quoted;
use crate::interpreter::{Type, Value};

/// Code that pushes `value`.
pub fn write_value(value: &Value) -> Option<String> {
    let mut code = String::new();
    write_pushed(value, &mut code).map(|()| code)
}

pub fn type_named(word: &str) -> Option<Type> {
    Some(match word {
        "int" | "number" => Type::Int,
        "string" => Type::Str,
        "array" => Type::list(),
        "any" => Type::Any,
        _ => return None,
    })
}

fn write_pushed(value: &Value, code: &mut String) -> Option<()> {
    match value {
        Value::Int(number) => code.push_str(&i64::try_from(*number).ok()?.to_string()),
        Value::Str(string) => write_quoted(string.chars(), code),
        Value::List(items) if items.is_empty() => code.push_str("mkarray"),
        Value::List(items) => {
            for item in items {
                write_pushed(item, code)?;
                code.push(' ');
            }
            code.push_str(&format!("{} mkarrayp", items.len()));
        }
        _ => return None,
    }
    Some(())
}
