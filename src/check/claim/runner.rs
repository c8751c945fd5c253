//! Runs generated programs on one interpreter, and reads what they leave.

use std::cell::{Cell, OnceCell, RefCell};
use std::time::{Duration, Instant};

use super::{calls, templates, written};
use crate::check::Target;
use crate::interpreter::{Answer, Failure, FailureKind, Limits, Settings, Value};

/// A builtin that needs more than this has met an operand outside its domain, or one too large.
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

/// A harsh input may take this long, or this many times as long as the slowest gentle one.
const PATIENCE: (Duration, u32) = (Duration::from_secs(1), 10);

pub struct ProgramRunner<'a> {
    pub target: &'a Target,
    pub settings: Settings,
    stdin: Option<&'a str>,
    /// Why the interpreter failed to start. `finish` returns this error, which then ends the job.
    start_failure: RefCell<Option<Failure>>,
    pub(super) writes_strings_bare: OnceCell<bool>,
    /// In a call, the first operand stands before the name.
    pub has_receiver: Cell<bool>,
    /// For generated operands: whether a run has run out of time, after which no other is started.
    has_timed_out: Option<Cell<bool>>,
    slowest: Cell<Duration>,
    /// What the runs have cost so far, during a call of `warily`.
    cost: Cell<Option<Cost>>,
}

/// The most that any of some runs took.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub bytes: usize,
    pub time: Duration,
    /// Whether the last of them ended in an error. `None` if there was no run.
    pub raised: Option<bool>,
    pub reached_a_limit: bool,
    pub ran_out_of_time: bool,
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
            slowest: Cell::default(),
            cost: Cell::default(),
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

    /// Does `work` on an input that may be too much for the builtin. Its runs get little time, and
    /// running out of that does not end the claim.
    pub fn warily<T>(&self, work: impl FnOnce() -> T) -> (T, Cost) {
        let had_timed_out = self.has_timed_out();
        self.cost.set(Some(Cost::default()));
        let result = work();
        let cost = Cost {
            ran_out_of_time: self.has_timed_out(),
            ..self.cost.take().unwrap_or_default()
        };
        self.set_timed_out(had_timed_out);
        (result, cost)
    }

    fn set_timed_out(&self, is_late: bool) {
        if let Some(has_timed_out) = &self.has_timed_out {
            has_timed_out.set(is_late);
        }
    }

    fn charge(&self, answer: &Answer, time: Duration) {
        let Some(cost) = self.cost.get() else {
            return self.slowest.set(self.slowest.get().max(time));
        };
        let shown = answer
            .stack
            .iter()
            .flatten()
            .chain(&answer.value)
            .map(String::len);
        self.cost.set(Some(Cost {
            bytes: cost.bytes.max(answer.output.len() + shown.sum::<usize>()),
            time: cost.time.max(time),
            raised: Some(answer.error.is_some()),
            reached_a_limit: cost.reached_a_limit || is_limit(answer),
            ..cost
        }));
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
        let mut settings = settings.clone();
        if self.cost.get().is_some() {
            let patience = PATIENCE.0.max(self.slowest.get() * PATIENCE.1);
            settings.limits.time = settings.limits.time.into_iter().chain([patience]).min();
        }
        let timed = || {
            let started = Instant::now();
            let (answer, values) = self.answer(&settings, &program, stdin);
            let time = started.elapsed();
            self.charge(&answer, time);
            let is_late = is_limit(&answer) && settings.limits.time.is_some_and(|it| time >= it);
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
            let answer = Failure::new(FailureKind::Limit, "it ran out of time").into();
            self.charge(&answer, Duration::ZERO);
            (answer, None)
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
}

fn is_limit(answer: &Answer) -> bool {
    (answer.error.as_ref()).is_some_and(|it| it.kind == FailureKind::Limit)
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
