//! How claims write their operands in sclin, and what its type words mean.

use super::parser::ends_command;
use crate::interpreter::{Type, Value};

/// Code that pushes `value`.
pub fn write_value(value: &Value) -> Option<String> {
    Some(match value {
        Value::Nil => "UN".into(),
        Value::Bool(truth) => if *truth { "$T" } else { "$F" }.into(),
        Value::Int(int) => signed(&int.to_string()),
        Value::BigInt(digits) => signed(digits),
        Value::Ratio(numerator, denominator) => {
            format!("{} {denominator}/", signed(&numerator.to_string()))
        }
        // Every power is inexact in sclin, so `1^` turns the literal into an inexact number.
        Value::Float(float) if float.is_finite() => format!("{} 1^", signed(&float.to_string())),
        Value::Float(_) => return None,
        Value::Str(text) => string(text),
        Value::List(items) => {
            let items = items.iter().map(|item| Some(write_value(item)? + " "));
            format!("[ {}]", items.collect::<Option<String>>()?)
        }
        Value::Map(entries) => {
            let pair = |(key, value): &(Value, Value)| {
                Some(format!("{} {} , ", write_value(key)?, write_value(value)?))
            };
            format!(
                "{{ {}}}",
                entries.iter().map(pair).collect::<Option<String>>()?
            )
        }
        Value::Code(source) if source.contains('\n') => return None,
        Value::Code(source) => format!("( {source} )"),
        Value::Tagged(word, content) => tagged(word, content)?,
    })
}

fn tagged(word: &str, content: &Value) -> Option<String> {
    let conversion = match (word, content) {
        ("DBL", Value::Float(float)) => return Some(double(*float)),
        ("CMD", Value::Str(name)) if !name.is_empty() && !name.contains(ends_command) => {
            return Some(format!("{} >F 0:", string(name)));
        }
        ("SEQ", Value::List(_)) => ">Q",
        ("ERR", Value::Str(_)) => "\"_\" >E",
        ("TRY", _) => ">!?",
        ("TASK", _) => ">~",
        ("FUT", _) => ">~ ~>",
        _ => return None,
    };
    Some(format!("{} {conversion}", write_value(content)?))
}

fn signed(decimal: &str) -> String {
    match decimal.strip_prefix('-') {
        Some(magnitude) => format!("{magnitude}_"),
        None => decimal.to_owned(),
    }
}

fn double(float: f64) -> String {
    if float.is_nan() {
        return "0D 0/".into();
    }
    let sign = if float.is_sign_negative() { " _" } else { "" };
    if float.is_infinite() {
        return format!("1D 0/{sign}");
    }
    format!("{}D{sign}", float.abs())
}

fn string(text: &str) -> String {
    let quoted = |text: &str| format!("\"{}\"", text.replace('"', "\\\""));
    if !text.contains(['\\', '\n', '\r']) {
        return quoted(text);
    }
    let escaped = text.replace('\\', r"\\");
    let escaped = escaped.replace('\n', r"\n").replace('\r', r"\r");
    format!(".{}", quoted(&escaped))
}

pub fn type_named(word: &str) -> Option<Type> {
    let tagged = |word: &str, content| Type::Tagged(word.to_owned(), Box::new(content));
    Some(match word {
        "ANY" => Type::Any,
        "UN" => Type::Nil,
        "TF" => Type::Bool,
        // Arithmetic keeps a DBL a DBL, and signatures say NUM for both.
        "NUM" => Type::OneOf(vec![
            Type::Int,
            Type::Ratio,
            Type::Float,
            tagged("DBL", Type::Float),
        ]),
        "STR" => Type::Str,
        "ARR" => Type::list(),
        "MAP" => Type::Map,
        "FN" => Type::Code,
        "DBL" => tagged(word, Type::Float),
        "SEQ" => tagged(word, Type::list()),
        "CMD" | "ERR" => tagged(word, Type::Str),
        "TRY" | "TASK" | "FUT" => tagged(word, Type::Any),
        _ => return None,
    })
}
