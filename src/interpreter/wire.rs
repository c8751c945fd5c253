//! The JSON of the serve protocol, for both of its ends. `docs/interpreters.md` describes it.
#![cfg_attr(
    not(all(unix, feature = "cli", feature = "process")),
    expect(dead_code, reason = "this build has only one end of the protocol")
)]

use std::time::Duration;

use serde_json::{Value as Json, json};

use super::{
    Answer, Builtin, Conventions, Division, Failure, FailureKind, Interpreter, Mutant, Mutation,
    Scope, Settings, StringLength, Tracer, Type, Value,
};

/// The version of the optional requests, which a server offers in its reply to empty code.
pub const EXTENSIONS: u64 = 1;

/// The sorts of error but the language's own, which needs no name.
const FAILURES: [(&str, FailureKind); 4] = [
    ("unknown_word", FailureKind::UnknownWord),
    ("limit", FailureKind::Limit),
    ("crash", FailureKind::Crash),
    ("unavailable", FailureKind::Unavailable),
];
const SIMPLE_TYPES: [(&str, Type); 9] = [
    ("any", Type::Any),
    ("nil", Type::Nil),
    ("bool", Type::Bool),
    ("int", Type::Int),
    ("ratio", Type::Ratio),
    ("float", Type::Float),
    ("string", Type::Str),
    ("map", Type::Map),
    ("code", Type::Code),
];

/// What a server says of its language.
pub struct Description {
    pub name: Option<String>,
    pub builtins: Option<Vec<Builtin>>,
    pub conventions: Conventions,
    /// Its code cannot touch files, processes or the network.
    pub is_confined: bool,
}

impl Description {
    pub fn json_of(interpreter: &dyn Interpreter) -> Json {
        let conventions = interpreter.conventions();
        json!({
            "name": interpreter.name(),
            "builtins": interpreter.builtins().as_deref().map(builtins_to_json),
            "scope": name_of(&Scope::NAMED, &conventions.scope),
            "division": name_of(&Division::NAMED, &conventions.division),
            "length": conventions.string_length.and_then(|it| name_of(&StringLength::NAMED, &it)),
            "dup": conventions.dup,
            "swap": conventions.swap,
            "keeps_limits": conventions.keeps_limits,
            "strings_are_lists": conventions.strings_are_lists,
            "runs_mutants": conventions.runs_mutants,
            "confined": !conventions.reaches_the_system,
        })
    }

    pub fn from_json(json: &Json) -> Option<Self> {
        json.is_object().then(|| Self {
            name: text(&json["name"]),
            builtins: list(&json["builtins"], builtin_from_json),
            is_confined: json["confined"] == true,
            conventions: Conventions {
                scope: named(&Scope::NAMED, &json["scope"]).unwrap_or_default(),
                division: named(&Division::NAMED, &json["division"]).unwrap_or_default(),
                string_length: named(&StringLength::NAMED, &json["length"]),
                dup: text(&json["dup"]),
                swap: text(&json["swap"]),
                keeps_limits: json["keeps_limits"] == true,
                strings_are_lists: json["strings_are_lists"] == true,
                runs_mutants: json["runs_mutants"] == true,
                ..Conventions::default()
            },
        })
    }
}

pub fn answer_to_json(answer: &Answer) -> Json {
    let error = answer.error.as_ref();
    let message = error.map(|error| &error.message);
    let mut json = json!({"output": answer.output, "stack": answer.stack, "error": message});
    if let Some(kind) = error.and_then(|error| name_of(&FAILURES, &error.kind)) {
        json["error_kind"] = kind.into();
    }
    if let Some(executed) = &answer.executed {
        json["executed"] = builtins_to_json(executed);
    }
    for (key, is_set) in [("random", answer.random), ("read_input", answer.read_input)] {
        if is_set {
            json[key] = true.into();
        }
    }
    json
}

/// Lenient, as adapters are written in a hurry: what should be a string may be any JSON.
pub fn answer_from_json(json: &Json) -> Answer {
    let written = |json: &Json| Some(text(json).unwrap_or_else(|| json.to_string()));
    let present = |key: &str| Some(&json[key]).filter(|it| !it.is_null() && **it != false);
    let kind = named(&FAILURES, &json["error_kind"]).unwrap_or(FailureKind::Language);
    let message = present("error")
        .and_then(written)
        .filter(|it| !it.is_empty());
    Answer {
        output: present("output").and_then(written).unwrap_or_default(),
        stack: list(&json["stack"], written),
        error: message.map(|message| Failure::new(kind, message)),
        executed: list(&json["executed"], builtin_from_json),
        random: json["random"] == true,
        read_input: json["read_input"] == true,
        ..Answer::default()
    }
}

pub fn settings_to_json(settings: &Settings) -> Json {
    let limits = settings.limits;
    let mutant = settings.mutant.as_ref().map(|mutant| {
        json!({"builtin": builtin_to_json(&mutant.builtin), "mutation": mutant.mutation.to_string()})
    });
    json!({
        "seed": settings.seed,
        "record_builtins": settings.record_builtins,
        "trace": settings.tracer.is_some(),
        "mutant": mutant,
        "steps": limits.steps,
        "depth": limits.depth,
        "memory": limits.memory,
        "output": limits.output,
        "regex_steps": limits.regex_steps,
        "time": limits.time.map(|time| time.as_secs_f64()),
    })
}

/// `settings`, changed as far as `json` says.
pub fn settings_from_json(json: &Json, mut settings: Settings) -> Settings {
    let limits = &mut settings.limits;
    for (key, limit) in [
        ("depth", &mut limits.depth),
        ("memory", &mut limits.memory),
        ("output", &mut limits.output),
        ("regex_steps", &mut limits.regex_steps),
    ] {
        let given = json[key].as_u64().and_then(|it| it.try_into().ok());
        *limit = given.unwrap_or(*limit);
    }
    limits.steps = json["steps"].as_u64().unwrap_or(limits.steps);
    if let Some(time) = json.get("time") {
        limits.time = time
            .as_f64()
            .and_then(|it| Duration::try_from_secs_f64(it).ok());
    }
    settings.seed = json["seed"].as_u64().unwrap_or(settings.seed);
    settings.record_builtins = json["record_builtins"] == true;
    let mutant = &json["mutant"];
    settings.mutant = builtin_from_json(&mutant["builtin"]).and_then(|builtin| {
        let mut mutations = Mutation::ALL.into_iter();
        let mutation = mutations.find(|it| mutant["mutation"] == it.to_string())?;
        Some(Mutant { builtin, mutation })
    });
    settings
}

/// Shows `tracer` the steps that a reply lists.
pub fn replay_trace(reply: &Json, tracer: &Tracer) {
    let step = |step: &Json| text(&step[0]).zip(list(&step[1], text));
    for (word, stack) in list(&reply["trace"], step).unwrap_or_default() {
        tracer.step(&word, &stack);
    }
}

/// Numbers travel as text, because JSON has neither big integers nor infinities.
pub fn value_to_json(value: &Value) -> Json {
    match value {
        Value::Nil => Json::Null,
        Value::Bool(truth) => json!(truth),
        Value::Str(text) => json!(text),
        Value::List(items) => items.iter().map(value_to_json).collect(),
        Value::Int(number) => json!({"int": number.to_string()}),
        Value::BigInt(digits) => json!({"int": digits}),
        Value::Ratio(above, below) => json!({"ratio": format!("{above}/{below}")}),
        Value::Float(number) => json!({"float": format!("{number:?}")}),
        Value::Code(source) => json!({"code": source}),
        Value::Tagged(tag, content) => json!({"tag": tag, "value": value_to_json(content)}),
        Value::Map(entries) => {
            let pair = |(key, value): &(Value, Value)| [key, value].map(value_to_json).to_vec();
            json!({"map": entries.iter().map(pair).collect::<Json>()})
        }
    }
}

pub fn value_from_json(json: &Json) -> Option<Value> {
    let field = |key: &str| json[key].as_str();
    Some(match json {
        Json::Null => Value::Nil,
        Json::Bool(truth) => Value::Bool(*truth),
        Json::String(text) => Value::Str(text.clone()),
        Json::Array(_) => Value::List(list(json, value_from_json)?),
        _ if let Some(digits) = field("int") => {
            (digits.parse()).map_or_else(|_| Value::BigInt(digits.into()), Value::Int)
        }
        _ if let Some((above, below)) = field("ratio").and_then(|it| it.split_once('/')) => {
            Value::Ratio(above.parse().ok()?, below.parse().ok()?)
        }
        _ if let Some(number) = field("float") => Value::Float(number.parse().ok()?),
        _ if let Some(source) = field("code") => Value::Code(source.into()),
        _ if let Some(tag) = field("tag") => {
            Value::Tagged(tag.into(), Box::new(value_from_json(&json["value"])?))
        }
        _ => Value::Map(list(&json["map"], |pair| {
            value_from_json(&pair[0]).zip(value_from_json(&pair[1]))
        })?),
    })
}

pub fn type_to_json(kind: &Type) -> Json {
    match kind {
        Type::List(element) => json!({"list": type_to_json(element)}),
        Type::Tagged(tag, content) => json!({"tag": tag, "value": type_to_json(content)}),
        Type::OneOf(kinds) => kinds.iter().map(type_to_json).collect(),
        simple => json!(name_of(&SIMPLE_TYPES, simple)),
    }
}

pub fn type_from_json(json: &Json) -> Option<Type> {
    let inner = |key: &str| type_from_json(json.get(key)?).map(Box::new);
    match json {
        Json::Array(_) => list(json, type_from_json).map(Type::OneOf),
        _ if let Some(tag) = text(&json["tag"]) => Some(Type::Tagged(tag, inner("value")?)),
        _ => named(&SIMPLE_TYPES, json).or_else(|| inner("list").map(Type::List)),
    }
}

fn builtins_to_json(builtins: &[Builtin]) -> Json {
    builtins.iter().map(builtin_to_json).collect()
}

fn builtin_to_json(builtin: &Builtin) -> Json {
    match &builtin.operands {
        Some(operands) => json!([builtin.name, operands]),
        None => json!(builtin.name),
    }
}

fn builtin_from_json(json: &Json) -> Option<Builtin> {
    match text(json) {
        Some(name) => Some(Builtin::new(name)),
        None => Some(Builtin::overload(text(&json[0])?, text(&json[1])?)),
    }
}

fn text(json: &Json) -> Option<String> {
    json.as_str().map(str::to_owned)
}

fn list<T>(json: &Json, item: impl Fn(&Json) -> Option<T>) -> Option<Vec<T>> {
    json.as_array()?.iter().map(item).collect()
}

fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> Option<&'static str> {
    table
        .iter()
        .find(|(_, it)| it == value)
        .map(|(name, _)| *name)
}

fn named<T: Clone>(table: &[(&str, T)], json: &Json) -> Option<T> {
    table
        .iter()
        .find(|(name, _)| json == name)
        .map(|(_, it)| it.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_value_and_type_reads_back() {
        let value = Value::List(vec![
            Value::Nil,
            Value::Bool(true),
            Value::Int(i128::MIN),
            Value::BigInt("9".repeat(50)),
            Value::Ratio(-1, 3),
            Value::Float(f64::NEG_INFINITY),
            Value::Map(vec![(Value::Str("k".into()), Value::Code("1 +".into()))]),
            Value::Tagged("seq".into(), Box::new(Value::List(Vec::new()))),
        ]);
        assert_eq!(value_from_json(&value_to_json(&value)), Some(value));
        let tagged = Type::Tagged("seq".into(), Box::new(Type::list()));
        let kind = Type::OneOf(vec![Type::number(), tagged]);
        assert_eq!(type_from_json(&type_to_json(&kind)), Some(kind));
    }

    #[test]
    fn a_hasty_reply_is_understood() {
        let answer = answer_from_json(&json!({"stack": [1, "a", [2]], "error": ""}));
        assert_eq!(answer, Answer::left(["1", "a", "[2]"]));
    }
}
