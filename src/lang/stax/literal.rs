//! How claims write operands, and what the type words of a reference mean.

use crate::interpreter::{Type, Value};

/// Code that pushes `value`, whatever is on the stack.
pub fn code_for(value: &Value) -> Option<String> {
    Some(match value {
        Value::Int(int) => integer(int),
        Value::BigInt(digits) => integer(digits),
        Value::Ratio(numerator, denominator) => {
            format!("{}u{}*", integer(denominator), integer(numerator))
        }
        Value::Float(float) => float_code(*float),
        Value::Str(text) => string(text),
        Value::List(items) if items.is_empty() => "z".to_owned(),
        Value::List(items) => {
            let items = items.iter().map(code_for).collect::<Option<Vec<_>>>()?;
            format!("{} {}l", items.join(" "), integer(items.len()))
        }
        Value::Code(source) => format!("{{{source}}}"),
        _ => return None,
    })
}

fn integer(int: impl ToString) -> String {
    match int.to_string().as_str() {
        // `10` would push 1 and then 0.
        "10" => "A".to_owned(),
        digits => match digits.strip_prefix('-') {
            Some(size) => integer(size) + "N",
            None => digits.to_owned(),
        },
    }
}

fn float_code(float: f64) -> String {
    if float.is_nan() {
        "VN".to_owned()
    } else if float.is_sign_negative() {
        float_code(-float) + "N"
    } else if float.is_infinite() {
        "VI".to_owned()
    } else if float.fract() == 0.0 {
        format!("{float}!")
    } else {
        float.to_string().replace('.', "!")
    }
}

fn string(text: &str) -> String {
    let mut code = String::from('"');
    for character in text.chars() {
        match "\0\n\t\r\x0b\x0c".find(character) {
            Some(digit) => code.extend(['`', char::from(b'0' + digit as u8)]),
            None if matches!(character, '`' | '"') => code.extend(['`', character]),
            None => code.push(character),
        }
    }
    code + "\""
}

/// The instruction that a reference means by `name`.
pub fn spelling(name: &str) -> &str {
    match name {
        "|_" => "| ",
        "|\\\\" => "|\\",
        _ => name,
    }
}

pub fn type_named(word: &str) -> Option<Type> {
    let list_of = |element| Type::List(Box::new(element));
    Some(match word {
        "int" => Type::Int,
        "frac" => Type::Ratio,
        "float" => Type::Float,
        "num" | "number" => Type::number(),
        "arr" => Type::OneOf(vec![Type::Str, list_of(Type::Int), Type::list()]),
        "matrix" => list_of(list_of(Type::number())),
        "block" => Type::Code,
        // An instruction that takes `any` often has another meaning for a block.
        "any" => Type::OneOf(vec![Type::number(), Type::Str, Type::list()]),
        // Only endless loops take it, so there is no code that writes one.
        "inf" => Type::Tagged(word.to_owned(), Box::new(Type::Float)),
        _ => return None,
    })
}
