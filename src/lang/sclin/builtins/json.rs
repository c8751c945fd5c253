//! Reading and writing JSON.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::prelude::*;
use crate::lang::sclin::number::format_double;
use crate::lang::sclin::written::append;

pub const BUILTINS: &[Definition] = &[
    unary("js>", [Each], |m, [a]| {
        let text = m.text(a)?;
        m.meter().allocate::<Json>(text.len())?;
        let json: Json = serde_json::from_str(&text).map_err(bad_json)?;
        json.into_value(m)
    }),
    unary(">js", [Whole], |m, [a]| {
        let mut text = String::new();
        write(m, a, &mut text).map(|()| text.into())
    }),
];

fn bad_json(error: serde_json::Error) -> Fault {
    Fault::new(format!("bad JSON: {error}"))
}

/// A document with its objects in their own order, which `serde_json::Value` does not keep.
/// The parser bounds its depth.
enum Json {
    Atom(Value),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    fn into_value(self, m: &mut Machine) -> Result<Value> {
        match self {
            Self::Atom(atom) => Ok(atom),
            Self::Array(items) => {
                let items = items.into_iter().map(|item| item.into_value(m));
                items.collect::<Result<Vec<_>>>().map(Value::from)
            }
            Self::Object(members) => {
                let mut map = Map::default();
                for (name, member) in members {
                    let value = member.into_value(m)?;
                    map.insert(m, name.into(), value)?;
                }
                Ok(map.into())
            }
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Parsed<D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

type Parsed<E> = std::result::Result<Json, E>;

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Parsed<E> {
        Ok(Json::Atom(Value::Un))
    }

    fn visit_bool<E>(self, truth: bool) -> Parsed<E> {
        Ok(Json::Atom(truth.into()))
    }

    fn visit_i64<E: serde::de::Error>(self, number: i64) -> Parsed<E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: serde::de::Error>(self, number: u64) -> Parsed<E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: serde::de::Error>(self, number: f64) -> Parsed<E> {
        let exact = Num::from_f64(number).ok_or_else(|| E::custom("number out of range"))?;
        Ok(Json::Atom(exact.into()))
    }

    fn visit_str<E>(self, text: &str) -> Parsed<E> {
        Ok(Json::Atom(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Parsed<A::Error> {
        let items = std::iter::from_fn(|| array.next_element().transpose());
        items
            .collect::<std::result::Result<_, _>>()
            .map(Json::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Parsed<A::Error> {
        let members = std::iter::from_fn(|| object.next_entry().transpose());
        members
            .collect::<std::result::Result<_, _>>()
            .map(Json::Object)
    }
}

fn write(m: &mut Machine, value: Value, text: &mut String) -> Result<()> {
    let atom = match &value {
        Value::Arr(_) | Value::Seq(_) | Value::Map(_) => {
            return m.deeper(|m| write_container(m, value, text));
        }
        Value::Un => "null".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Int(_) | Value::Num(_) => match m.double(&value)? {
            whole if whole.fract() == 0.0 => format!("{whole:.0}"),
            float if float.is_finite() => format_double(float),
            _ => return Err(Fault::new("bad JSON: number out of range")),
        },
        _ => return write_string(m, value, text),
    };
    append(text, &atom, m.meter())
}

fn write_string(m: &mut Machine, value: Value, text: &mut String) -> Result<()> {
    let string = m.text(value)?;
    m.meter().allocate::<u8>(string.len())?;
    let quoted = serde_json::to_string::<str>(&string).map_err(bad_json)?;
    append(text, &quoted, m.meter())
}

fn write_container(m: &mut Machine, container: Value, text: &mut String) -> Result<()> {
    let mut separator = "";
    if let Value::Map(map) = container {
        text.push('{');
        for (key, value) in map.iter() {
            m.meter().step()?;
            text.push_str(std::mem::replace(&mut separator, ","));
            write_string(m, key.clone(), text)?;
            text.push(':');
            write(m, value.clone(), text)?;
        }
        text.push('}');
    } else {
        text.push('[');
        let mut items = m.items(container)?;
        while let Some(item) = items.next(m)? {
            text.push_str(std::mem::replace(&mut separator, ","));
            write(m, item, text)?;
        }
        text.push(']');
    }
    Ok(())
}
