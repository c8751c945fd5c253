//! How claims write Foam operands, and what the type words of a signature mean.

use super::value::write_token;
use crate::interpreter::{Type, Value};

/// Code that pushes `value`.
pub fn write_value(value: &Value) -> Option<String> {
    let mut code = String::new();
    write_pushed(value, &mut code).map(|()| code)
}

pub fn type_named(word: &str) -> Option<Type> {
    Some(match word {
        "number" | "integer" => Type::Int,
        "string" => Type::Str,
        "block" => Type::list(),
        "any" => Type::Any,
        _ => return None,
    })
}

fn write_pushed(value: &Value, code: &mut String) -> Option<()> {
    match value {
        Value::Int(number) => code.push_str(&number.to_string()),
        Value::BigInt(digits) => code.push_str(digits),
        Value::Str(string) => {
            code.push_str("' ");
            write_token(string, code);
        }
        // Between brackets a number would be a string, so the block is built on the stack.
        Value::List(items) if !is_parsed(value) => {
            for item in items {
                write_pushed(item, code)?;
                code.push(' ');
            }
            code.push_str(&format!("{} {{#}}", items.len()));
        }
        _ => write_parsed(value, code)?,
    }
    Some(())
}

/// Whether the parser can make this value: it is strings and blocks all the way down.
fn is_parsed(value: &Value) -> bool {
    match value {
        Value::Str(_) | Value::Code(_) => true,
        Value::List(items) => items.iter().all(is_parsed),
        _ => false,
    }
}

fn write_parsed(value: &Value, code: &mut String) -> Option<()> {
    match value {
        Value::Str(string) => write_token(string, code),
        Value::Code(source) => code.extend(["[", source, "]"]),
        Value::List(items) => {
            code.push('[');
            for (index, item) in items.iter().enumerate() {
                code.extend((index > 0).then_some(' '));
                write_parsed(item, code)?;
            }
            code.push(']');
        }
        _ => return None,
    }
    Some(())
}
