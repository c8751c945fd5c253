//! The stack invariants of every built-in language, as seeded properties over the public API.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use stackspec::{Answer, FailureKind, Interpreter, Settings, Type, Value};

/// What a property has to know of a language beyond its `Interpreter`.
struct Language {
    name: &'static str,
    /// Builtins that reach under their operands, or replace the stack, by design.
    reach_deeper: &'static str,
    /// The program and input that push the value with this written form.
    read_back: fn(&str) -> (String, String),
    /// Whether a value's written form is something that the language can read.
    readable: fn(&Value) -> bool,
}

macro_rules! invariants {
    ($feature:literal, $module:ident, $language:expr) => {
        #[cfg(feature = $feature)]
        mod $module {
            use super::*;

            const LANGUAGE: Language = $language;

            #[test]
            fn any_program_ends_in_a_result_or_an_error() {
                LANGUAGE.any_program_ends();
            }

            #[test]
            fn a_builtin_leaves_what_lies_below_its_operands_alone() {
                LANGUAGE.builtins_keep_to_their_operands();
            }

            #[test]
            fn a_written_value_reads_back_equal() {
                LANGUAGE.values_read_back();
            }
        }
    };
}

invariants!(
    "ostrich",
    ostrich,
    Language {
        name: "ostrich",
        reach_deeper: "@ W ~",
        read_back: as_code,
        readable: |value| all_atoms(value, |atom| match atom {
            Value::Int(number) => *number >= 0,
            Value::Str(text) => !text.contains('`'),
            _ => false,
        }),
    }
);

invariants!(
    "foam",
    foam,
    Language {
        name: "foam",
        reach_deeper: "{#} ~ ~* :% :/ ~#~",
        read_back: |written| (format!("' {written}"), String::new()),
        readable: |value| all_atoms(value, |atom| matches!(atom, Value::Str(_))),
    }
);

invariants!(
    "stax",
    stax,
    Language {
        name: "stax",
        reach_deeper: "w L l",
        read_back: |written| (" ,".into(), written.into()),
        readable: |_| true,
    }
);

invariants!(
    "sclin",
    sclin,
    Language {
        name: "sclin",
        reach_deeper: "'_ clr ,,_ rev ,` nix trade roll roll_",
        read_back: |written| (
            written.replace('[', " [ ").replace(']', " ] "),
            String::new()
        ),
        readable: |value| all_atoms(value, |atom| match atom {
            Value::Int(number) => *number >= 0,
            Value::Str(text) => !text.contains(['\\', '\n', '[', ']']),
            _ => false,
        }),
    }
);

invariants!(
    "postrun",
    postrun,
    Language {
        name: "postrun",
        reach_deeper: "roll rotate mkarrayp",
        read_back: as_code,
        readable: |value| !matches!(value, Value::List(_)),
    }
);

fn as_code(written: &str) -> (String, String) {
    (written.into(), String::new())
}

fn all_atoms(value: &Value, test: fn(&Value) -> bool) -> bool {
    match value {
        Value::List(items) => items.iter().all(|item| all_atoms(item, test)),
        atom => test(atom),
    }
}

fn values() -> impl Strategy<Value = Value> {
    let atom = prop_oneof![
        4 => (-4_i128..12).prop_map(Value::Int),
        1 => any::<i64>().prop_map(|number| Value::Int(number.into())),
        1 => (-40..40).prop_map(|quarters| Value::Float(f64::from(quarters) / 4.0)),
        1 => select(&[(1, 2), (-7, 3)][..]).prop_map(|(above, below)| Value::Ratio(above, below)),
        3 => "[ab1 \n\"'`|\\\\\\[{é😀]{0,5}".prop_map(Value::Str),
    ];
    atom.prop_recursive(3, 10, 4, |inner| {
        prop::collection::vec(inner, 0..4).prop_map(Value::List)
    })
}

#[track_caller]
fn for_all<S: Strategy>(
    cases: u32,
    inputs: S,
    test: impl Fn(S::Value) -> Result<(), TestCaseError>,
) {
    let config = Config {
        cases,
        max_global_rejects: 1_000_000,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(1),
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&inputs, test) {
        panic!("{failure}");
    }
}

fn run(interpreter: &dyn Interpreter, code: &str, stdin: &str) -> (Answer, Option<Vec<Value>>) {
    let mut settings = Settings::default();
    settings.limits.steps = 50_000;
    settings.record_builtins = true;
    let mut session = interpreter.start(&settings).unwrap();
    let answer = session.run(code, stdin);
    let values = session.values();
    session.finish();
    (answer, values)
}

impl Language {
    fn open(&self) -> Box<dyn Interpreter + Send> {
        stackspec::language(self.name).unwrap()
    }

    fn any_program_ends(&self) {
        let interpreter = &*self.open();
        let builtins = interpreter.builtins().unwrap();
        let names: Vec<String> = builtins.iter().map(|it| it.name.to_string()).collect();
        let piece = prop_oneof![
            6 => values().prop_map(|value| interpreter.write_value(&value).unwrap_or_default()),
            6 => select(names),
            1 => "[\\[\\]{}()\"`|'\n]",
            1 => ".{1,3}",
        ];
        for_all(500, prop::collection::vec(piece, 0..10), |pieces| {
            let code = pieces.join(" ");
            let kind = run(interpreter, &code, "1 2\nab\n")
                .0
                .error
                .map(|it| it.kind);
            prop_assert_ne!(kind, Some(FailureKind::Crash), "{:?}", code);
            Ok(())
        });
    }

    fn builtins_keep_to_their_operands(&self) {
        let interpreter = &*self.open();
        let below = [
            Value::Int(71),
            Value::List(vec![Value::Int(72)]),
            Value::Int(73),
        ];
        let written_below = below
            .each_ref()
            .map(|it| interpreter.write_value(it).unwrap());
        let mut builtins = interpreter.builtins().unwrap();
        let (mut runner, values) = (TestRunner::deterministic(), values());
        let pool: Vec<(Value, String)> = (0..300)
            .map(|_| values.new_tree(&mut runner).unwrap().current())
            .filter_map(|value| interpreter.write_value(&value).map(|code| (value, code)))
            .collect();
        builtins.retain(|it| !self.reach_deeper.split(' ').any(|name| name == it.name));
        for builtin in &builtins {
            // A builtin that does not say what it takes gets as many operands as any needs.
            let words = builtin.operands.as_deref().unwrap_or("any any any any any");
            let operands = words.split_whitespace().map(|word| {
                let wanted = interpreter.type_named(word).unwrap_or(Type::Any);
                let suits = |it: &&(Value, String)| wanted.contains(&it.0);
                let written: Vec<&str> = pool.iter().filter(suits).map(|it| &*it.1).collect();
                (!written.is_empty())
                    .then(|| select(written.into_iter().map(String::from).collect::<Vec<_>>()))
            });
            let Some(operands) = operands.collect::<Option<Vec<_>>>() else {
                continue;
            };
            for_all(12, operands, |operands| {
                let pieces = written_below.iter().chain(&operands).map(String::as_str);
                let code = interpreter.program(&pieces.chain([&*builtin.name]).collect::<Vec<_>>());
                if let (Answer { error: None, .. }, Some(stack)) = run(interpreter, &code, "") {
                    prop_assert!(stack.starts_with(&below), "{code} leaves {stack:?}");
                }
                Ok(())
            });
        }
    }

    fn values_read_back(&self) {
        let interpreter = &*self.open();
        for_all(200, values(), |value| {
            let Some(code) = interpreter.write_value(&value) else {
                return Err(TestCaseError::reject("the language has no such value"));
            };
            let (answer, pushed) = run(interpreter, &code, "");
            prop_assert_eq!(answer.error, None, "{}", code);
            prop_assert_eq!(pushed.as_ref().map(Vec::len), Some(1), "{}", code);
            prop_assume!((self.readable)(&value));
            let (code, stdin) = (self.read_back)(&answer.stack.unwrap()[0]);
            prop_assert_eq!(run(interpreter, &code, &stdin).1, pushed, "{}", code);
            Ok(())
        });
    }
}
