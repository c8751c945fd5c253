//! Runs generated programs on one interpreter, and reads what they leave.

use std::cell::{Cell, OnceCell, RefCell};
use std::time::{Duration, Instant};

use super::formula::{Number, code_points};
use super::{calls, templates, written};
use crate::check::Target;
use crate::interpreter::{Answer, Failure, FailureKind, Limits, Settings, Type, Value};

/// Operands are small, so a builtin that needs more than this has met one outside its domain.
const TIGHT: Limits = Limits {
    steps: 100_000,
    depth: 200,
    memory: 1 << 20,
    output: 64 << 10,
    regex_steps: 10_000,
    time: Some(Duration::from_secs(2)),
};

/// Standard input for a builtin that reads it, if its entry gives none. It can be read as a number,
/// a character or a line.
const SAMPLE_INPUT: &str = "3\n";

pub struct ProgramRunner<'a> {
    pub target: &'a Target,
    pub settings: Settings,
    stdin: Option<&'a str>,
    /// Why the interpreter failed to start. `finish` returns this error, which then ends the job.
    start_failure: RefCell<Option<Failure>>,
    writes_strings_bare: OnceCell<bool>,
    /// In a call, the first operand stands before the name.
    pub has_receiver: Cell<bool>,
    /// For generated operands: whether a run has run out of time, after which no other is started.
    has_timed_out: Option<Cell<bool>>,
}

/// One run of a program.
pub struct ProgramRun {
    pub program: String,
    pub stdin: String,
    pub answer: Answer,
    /// Empty after an error.
    pub stack: Vec<Value>,
    /// The stack was parsed from its written form, which may hide a value's type.
    pub is_parsed: bool,
}

impl<'a> ProgramRunner<'a> {
    /// A runner for generated operands, under tighter limits than those of `settings`.
    pub fn tight(target: &'a Target, mut settings: Settings, stdin: Option<&'a str>) -> Self {
        let limits = &mut settings.limits;
        limits.steps = limits.steps.min(TIGHT.steps);
        limits.depth = limits.depth.min(TIGHT.depth);
        limits.memory = limits.memory.min(TIGHT.memory);
        limits.output = limits.output.min(TIGHT.output);
        limits.regex_steps = limits.regex_steps.min(TIGHT.regex_steps);
        // An outside program may be slow to start, and only its user knows how slow.
        if !target.conventions.is_slow {
            limits.time = limits.time.into_iter().chain(TIGHT.time).min();
        }
        settings.record_builtins = false;
        let runner = Self::new(target, settings, stdin);
        if target.conventions.has_templates {
            target
                .read_back
                .get_or_init(|| templates::read_back(&runner));
        }
        Self {
            has_timed_out: Some(Cell::new(false)),
            ..runner
        }
    }

    pub fn new(target: &'a Target, settings: Settings, stdin: Option<&'a str>) -> Self {
        Self {
            target,
            settings,
            stdin,
            start_failure: RefCell::default(),
            writes_strings_bare: OnceCell::new(),
            has_receiver: Cell::new(false),
            has_timed_out: None,
        }
    }

    /// An error if the interpreter ever failed to start.
    pub fn finish(&self) -> Result<(), Failure> {
        self.start_failure.take().map_or(Ok(()), Err)
    }

    /// Code that pushes each of `values`.
    pub fn write<'v>(&self, values: impl IntoIterator<Item = &'v Value>) -> Option<Vec<String>> {
        values.into_iter().map(|it| self.target.write(it)).collect()
    }

    pub fn program(&self, operands: &[String], code: &str) -> String {
        if let Some(call) = &self.target.conventions.call {
            return self.call(call, operands, code);
        }
        let pieces = operands.iter().map(String::as_str);
        let pieces: Vec<&str> = pieces.chain((!code.is_empty()).then_some(code)).collect();
        self.target.interpreter.program(&pieces)
    }

    pub fn has_timed_out(&self) -> bool {
        self.has_timed_out.as_ref().is_some_and(Cell::get)
    }

    fn set_timed_out(&self, is_late: bool) {
        if let Some(has_timed_out) = &self.has_timed_out {
            has_timed_out.set(is_late);
        }
    }

    /// Runs `code` after `operands`, on a fresh state.
    pub fn run(&self, operands: &[String], code: &str) -> ProgramRun {
        if self.target.conventions.call.is_some() && code.is_empty() {
            // With no stack to hold them all, each operand is shown by itself.
            let in_call = self.target.read_back.get().is_some_and(|it| it.needs_call);
            let each = operands.iter().map(|it| self.show_operand(it, in_call));
            let all = each.reduce(|mut all, next| {
                all.stack.extend(next.stack);
                all
            });
            return all
                .unwrap_or_else(|| ProgramRun::of(String::new(), "", Answer::default(), None));
        }
        self.run_with(&self.settings, self.program(operands, code))
    }

    pub fn run_with(&self, settings: &Settings, program: String) -> ProgramRun {
        let ran = self.run_on_input(settings, program, self.stdin.unwrap_or_default());
        if ran.answer.read_input && self.stdin.is_none() {
            return self.run_on_input(settings, ran.program, SAMPLE_INPUT);
        }
        ran
    }

    pub fn run_on_input(&self, settings: &Settings, program: String, stdin: &str) -> ProgramRun {
        let timed = || {
            let started = Instant::now();
            let (answer, values) = self.answer(settings, &program, stdin);
            let is_limit = answer
                .error
                .as_ref()
                .is_some_and(|it| it.kind == FailureKind::Limit);
            let is_late = is_limit
                && settings
                    .limits
                    .time
                    .is_some_and(|it| started.elapsed() >= it);
            self.set_timed_out(is_late);
            ((answer, values), is_late)
        };
        let ran = match &self.has_timed_out {
            Some(has_timed_out) if has_timed_out.get() => None,
            Some(_) if self.target.conventions.is_slow => {
                self.target.timeouts.unless_known(&program, timed)
            }
            _ => Some(timed().0),
        };
        let (mut answer, mut values) = ran.unwrap_or_else(|| {
            self.set_timed_out(true);
            (
                Failure::new(FailureKind::Limit, "it ran out of time").into(),
                None,
            )
        });
        if self.target.conventions.call.is_some() && answer.error.is_none() {
            let result = calls::result_of(&mut answer);
            answer.stack = Some(vec![result]);
            values = values.and_then(|mut it| it.pop()).map(|it| vec![it]);
        }
        ProgramRun::of(program, stdin, answer, values)
    }

    fn answer(
        &self,
        settings: &Settings,
        program: &str,
        stdin: &str,
    ) -> (Answer, Option<Vec<Value>>) {
        let mut values = None;
        let broken = self.start_failure.borrow().clone();
        let answer = match broken.map_or_else(|| self.target.interpreter.start(settings), Err) {
            Ok(mut session) => Target::guard(|| {
                let answer = session.run(program, stdin);
                values = answer.error.is_none().then(|| session.values()).flatten();
                answer
            }),
            Err(failure) => {
                let answer = Failure::new(FailureKind::Unavailable, &failure.message).into();
                self.start_failure.replace(Some(failure));
                answer
            }
        };
        (answer, values)
    }

    /// Whether `operands` push one value each, as they must before a builtin can be blamed.
    pub fn pushes(&self, operands: &[String]) -> bool {
        operands.is_empty() || self.run(operands, "").stack.len() == operands.len()
    }

    /// Whether `actual` is the value `expected`. A language may change the form of a value, so if
    /// the two differ, `expected` is pushed in the interpreter and compared again as it comes back.
    pub fn is_same_value(&self, expected: &Value, actual: &Value) -> bool {
        let strings_are_lists = self.target.conventions.strings_are_lists;
        let is_same = |expected: &Value| same(expected, actual, strings_are_lists);
        if is_same(expected) {
            return true;
        }
        match (self.echo(expected), expected) {
            (Some(ran), _) => is_same(&ran.stack[0]) || is_same(&written::parse(&ran.shown())),
            // The string cannot be pushed to see how the language prints it, which may be without
            // quotes.
            (None, Value::Str(text)) => *text == written::show(actual),
            (None, _) => false,
        }
    }

    /// `value` in the language's written form, if it has one.
    pub fn show(&self, value: &Value) -> String {
        let value = match value {
            Value::Bool(truth) if self.write([value]).is_none() => &Value::Int((*truth).into()),
            _ => value,
        };
        self.echo(value)
            .map_or_else(|| written::show(value), |ran| ran.shown())
    }

    /// The run that only pushes `value`, if that works.
    pub fn echo(&self, value: &Value) -> Option<ProgramRun> {
        Some(self.run(&self.write([value])?, "")).filter(|ran| ran.stack.len() == 1)
    }

    /// Whether `value` may be of type `of`, given how the language holds and writes its values.
    pub fn admits(&self, of: &Type, value: &Value, is_parsed: bool) -> bool {
        let strings_are_lists = self.target.conventions.strings_are_lists;
        let lacks = |value| self.write([&value]).is_none();
        match (of, value) {
            _ if of.contains(value) => true,
            (Type::OneOf(types), _) => types.iter().any(|it| self.admits(it, value, is_parsed)),
            (Type::List(element), Value::List(items)) => items
                .iter()
                .all(|item| self.admits(element, item, is_parsed)),
            (Type::Str, Value::List(_)) if strings_are_lists => {
                Type::List(Type::Int.into()).contains(value)
            }
            (Type::List(_), Value::Str(_)) => strings_are_lists,
            (Type::Bool, Value::Int(-1..=1)) => lacks(Value::Bool(true)),
            // In a language whose only numbers are floats, a whole float counts as an integer.
            (Type::Int, Value::Float(float)) => float.fract() == 0.0 && self.gave_float_for_int(),
            _ if !is_parsed => false,
            (Type::Float | Type::Ratio, Value::Int(_) | Value::BigInt(_)) => true,
            (Type::Str, Value::Int(_) | Value::BigInt(_) | Value::Float(_)) => {
                self.writes_strings_bare()
            }
            (Type::Code | Type::Map, Value::List(_)) | (Type::Tagged(..), _) => true,
            (Type::Int | Type::Ratio, _) => false,
            _ => written::opaque_text(value).is_some(),
        }
    }

    fn gave_float_for_int(&self) -> bool {
        self.echo(&Value::Int(1))
            .is_some_and(|ran| matches!(ran.stack[0], Value::Float(_)))
    }

    fn writes_strings_bare(&self) -> bool {
        *self.writes_strings_bare.get_or_init(|| {
            let echo = self.echo(&Value::Str("5".to_owned()));
            echo.is_none_or(|ran| ran.stack[0] == Value::Int(5))
        })
    }
}

impl ProgramRun {
    fn of(program: String, stdin: &str, answer: Answer, values: Option<Vec<Value>>) -> Self {
        let written = answer
            .stack
            .iter()
            .flatten()
            .filter(|_| answer.error.is_none());
        Self {
            program,
            stdin: stdin.to_owned(),
            is_parsed: values.is_none(),
            stack: values.unwrap_or_else(|| written.map(|it| written::parse(it)).collect()),
            answer,
        }
    }

    /// The stack in written form, or the error.
    pub fn shown(&self) -> String {
        match (&self.answer.error, &self.answer.stack) {
            (Some(error), _) => format!("error: {error}"),
            (None, Some(stack)) => stack.join(" "),
            (None, None) => self
                .stack
                .iter()
                .map(written::show)
                .collect::<Vec<_>>()
                .join(" "),
        }
    }

    /// What it printed, if anything, and then [`shown`](Self::shown).
    pub fn shown_with_output(&self) -> String {
        match self.answer.output.as_str() {
            "" => self.shown(),
            output => format!("output {output:?}, then {}", self.shown()),
        }
    }
}

/// Equality as a document means it: numbers by value, floats with a tolerance, and `true` equal to
/// 1 or -1, for languages without booleans.
pub fn same(expected: &Value, actual: &Value, strings_are_lists: bool) -> bool {
    let same = |expected: &Value, actual: &Value| same(expected, actual, strings_are_lists);
    match (expected, actual) {
        _ if expected == actual => true,
        (Value::BigInt(_), Value::BigInt(_)) => false,
        (Value::Bool(truth), Value::Int(int)) => int.unsigned_abs() == u128::from(*truth),
        (Value::Bool(truth), Value::Float(float)) => *float == f64::from(u8::from(*truth)),
        (Value::List(ones), Value::List(others)) => {
            ones.len() == others.len() && ones.iter().zip(others).all(|(a, b)| same(a, b))
        }
        (Value::Map(ones), Value::Map(others)) => {
            let is_shared = |(key, value): &(Value, Value)| {
                others
                    .iter()
                    .any(|(other, its)| same(key, other) && same(value, its))
            };
            ones.len() == others.len() && ones.iter().all(is_shared)
        }
        (Value::Tagged(tag, one), Value::Tagged(other, another)) => {
            tag == other && same(one, another)
        }
        // A lazy list is a list.
        (Value::List(_), Value::Tagged(_, content)) => same(expected, content),
        (Value::Str(text), Value::List(items)) | (Value::List(items), Value::Str(text)) => {
            strings_are_lists && code_points(text).eq(items.iter().cloned())
        }
        (Value::Str(text), _) => written::opaque_text(actual) == Some(text),
        _ => Number::of(expected)
            .zip(Number::of(actual))
            .is_some_and(|(a, b)| a.equals(b)),
    }
}

/// Sources for an operand that is code, one of each common effect: add 1, do nothing, add two
/// values, push a true value, and push a false one. In a language with calls, they are about `x`.
pub fn functions(target: &Target) -> [String; 5] {
    if target.conventions.call.is_some() {
        return ["x + 1", "x", "x + x", "1", "0"].map(str::to_owned);
    }
    let interpreter = &target.interpreter;
    let [one, zero] = [1, 0].map(|int| {
        interpreter
            .write_value(&Value::Int(int))
            .unwrap_or_default()
    });
    [
        interpreter.program(&[&one, "+"]),
        String::new(),
        "+".to_owned(),
        one,
        zero,
    ]
}
