//! How claims write operands, and what the type words of signatures mean.

use crate::interpreter::{Type, Value};
use crate::runtime::float;

pub fn type_named(word: &str) -> Option<Type> {
    Some(match word {
        "any" => Type::Any,
        "integer" => Type::Int,
        "float" => Type::Float,
        "number" => Type::OneOf(vec![Type::Int, Type::Float]),
        "string" => Type::Str,
        "block" => Type::Code,
        "array" => Type::list(),
        _ => return None,
    })
}

pub fn write_value(value: &Value) -> Option<String> {
    Some(match value {
        Value::Int(int) => integer(&int.to_string()),
        Value::BigInt(digits) => integer(digits),
        Value::Float(float) if float.is_finite() => format!("`{}`E", float::python_text(*float)),
        Value::Str(text) => string(text),
        Value::Code(source) if is_balanced(source) => format!("{{{source}}}"),
        Value::Code(source) => format!("{{}}{}+", string(source)),
        Value::List(items) => {
            let items: Option<Vec<String>> = items.iter().map(write_value).collect();
            format!("[{}]", items?.join(" "))
        }
        _ => return None,
    })
}

/// There are no negative literals.
fn integer(decimal: &str) -> String {
    match decimal.strip_prefix('-') {
        Some(magnitude) => format!("{magnitude}~"),
        None => decimal.to_owned(),
    }
}

/// There are no escapes, so each backtick is joined in as a character.
fn string(text: &str) -> String {
    let mut pieces = text.split('`');
    let mut code = format!("`{}`", pieces.next().unwrap_or_default());
    code.extend(pieces.flat_map(|piece| ["\"`+`", piece, "`+"]));
    code
}

fn is_balanced(source: &str) -> bool {
    let open_braces = source.chars().try_fold(0_usize, |open, next| match next {
        '{' => Some(open + 1),
        '}' => open.checked_sub(1),
        _ => Some(open),
    });
    open_braces == Some(0)
}
