//! Runs one builtin on sampled operands, to see what it does.

use super::reference::Reference;
use crate::check::{Options, Target, claim};
use crate::interpreter::{Answer, Builtin, Failure, Limits, Mutant, Mutation, Settings, Value};
use crate::spec::Expected;

/// Operands are small, so a probe that needs more steps than this is looping.
const STEPS: u64 = 20_000;
/// The most operands tried on a builtin that does not say what it takes.
pub const MAX_ARITY: usize = 4;
const PADDING: [i128; 3] = [10, 20, 30];

/// Tries one overload.
pub struct Prober<'a> {
    pub target: &'a Target,
    pub builtin: &'a Builtin,
    pub settings: Settings,
    /// Otherwise it gets no operands at all.
    is_harmless: bool,
}

/// A program that ran the builtin without error.
#[derive(Clone, Debug)]
pub struct Probe {
    pub code: String,
    pub answer: Answer,
    /// The stack that it left, if the interpreter gives values.
    pub values: Option<Vec<Value>>,
}

impl<'a> Prober<'a> {
    pub fn new(reference: &Reference<'a>, builtin: &'a Builtin, options: &Options) -> Self {
        let mut settings = options.settings();
        settings.limits = with_steps(options.limits, STEPS);
        Self {
            target: reference.target,
            is_harmless: reference.is_harmless(&builtin.name),
            builtin,
            settings,
        }
    }

    /// Up to `count` lists of written operands, small ones first. `arity` matters only if the
    /// builtin does not state its own.
    pub fn operands(&self, arity: usize, count: usize) -> Vec<Vec<String>> {
        if !self.is_harmless {
            return Vec::new();
        }
        claim::sample_operands(self.target, self.builtin, arity, count, self.settings.seed)
    }

    /// Written values to put under the operands, for a builtin that reaches further down.
    pub fn padding(&self) -> Vec<String> {
        let write = |number| self.target.interpreter.write_value(&Value::Int(number));
        PADDING
            .into_iter()
            .filter(|_| self.is_harmless)
            .filter_map(write)
            .collect()
    }

    /// Runs the builtin on `operands`. `None` if that fails, or selects another overload.
    pub fn apply(&self, operands: &[String]) -> Result<Option<Probe>, Failure> {
        let pieces = operands.iter().map(String::as_str);
        let pieces: Vec<&str> = pieces.chain([&*self.builtin.name]).collect();
        let probe = self.run(self.target.interpreter.program(&pieces))?;
        Ok(probe.filter(|probe| {
            let executed = probe.answer.executed.as_ref();
            executed.is_none_or(|executed| executed.contains(self.builtin))
        }))
    }

    /// Runs any code on a fresh state. `None` if it fails.
    pub fn run(&self, code: String) -> Result<Option<Probe>, Failure> {
        let mut session = self.target.interpreter.start(&self.settings)?;
        let answer = Target::guard(|| session.run(&code, ""));
        Ok(answer.error.is_none().then(|| Probe {
            code,
            answer,
            values: session.values(),
        }))
    }

    /// Whether `probe` gives another answer when the builtin is broken in this way.
    pub fn tells_apart(&self, probe: &Probe, mutation: Mutation) -> Result<bool, Failure> {
        let mut settings = self.settings.clone();
        settings.mutant = Some(Mutant {
            builtin: self.builtin.clone(),
            mutation,
        });
        let mut session = self.target.interpreter.start(&settings)?;
        let broken = Target::guard(|| session.run(&probe.code, ""));
        let (real, mutated) = (written_stack(&probe.answer), written_stack(&broken));
        let same_stack = real == mutated || self.target.interpreter.same_written(&real, &mutated);
        Ok(broken.error.is_some() || broken.output != probe.answer.output || !same_stack)
    }
}

impl Probe {
    /// Whether a document can state its result: that depends on no chance, clock or input.
    pub fn is_repeatable(&self) -> bool {
        !self.answer.random && !self.answer.read_input
    }

    /// Its result as an example would state it.
    pub fn result(&self) -> Expected {
        let (printed, stack) = (&self.answer.output, written_stack(&self.answer));
        match (printed.is_empty(), stack.is_empty()) {
            (true, true) => Expected::Nothing,
            (true, false) => Expected::Result(stack),
            (false, true) if self.answer.stack.is_some() => Expected::Output(printed.clone()),
            (false, true) => Expected::Result(printed.trim_end().to_owned()),
            (false, false) => {
                let printed = printed.strip_suffix('\n').unwrap_or(printed);
                Expected::Result(format!("{printed}\n{stack}"))
            }
        }
    }
}

fn written_stack(answer: &Answer) -> String {
    answer.stack.as_deref().unwrap_or_default().join(" ")
}

/// `limits` with at most this many steps.
pub fn with_steps(limits: Limits, steps: u64) -> Limits {
    Limits {
        steps: limits.steps.min(steps),
        ..limits
    }
}
