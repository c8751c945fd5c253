//! All that a machine can reach outside itself. It records when a program uses input or randomness,
//! which checks need to know.

use std::io::Write;
use std::time::{Duration, SystemTime};

use super::io::{Input, Output};
use super::watch::Watch;
use super::{Meter, Result};
use crate::interpreter::{Answer, Live, Settings};

/// Where the simulated clock starts, in seconds since the Unix epoch.
const SIMULATED_EPOCH: u64 = 1_700_000_000;

#[derive(Debug)]
pub struct Host {
    pub meter: Meter,
    pub(super) watch: Watch,
    input: Input,
    output: Output,
    diagnostics: String,
    rng: fastrand::Rng,
    simulated_time: Duration,
    live: Option<Live>,
    random: bool,
    read_input: bool,
}

impl Host {
    pub fn new(settings: &Settings) -> Self {
        let live = settings.live.as_ref();
        let limits = settings.limits;
        let streams = live.is_some_and(|live| live.streams_output);
        Self {
            meter: Meter::new(limits),
            watch: Watch::new(settings),
            input: Input::new(live.is_some_and(|live| live.reads_stdin)),
            output: Output::new(streams, limits.output.min(limits.memory)),
            diagnostics: String::new(),
            rng: fastrand::Rng::with_seed(settings.seed),
            simulated_time: Duration::from_secs(SIMULATED_EPOCH + settings.seed % 86_400),
            live: live.cloned(),
            random: false,
            read_input: false,
        }
    }

    /// Whether builtins must run through [`watched`](super::watched). Fixed for a session.
    #[inline]
    pub fn is_watching(&self) -> bool {
        self.watch.active
    }

    /// Whether a tracer is shown each step, so that naming a step is worth its cost.
    #[inline]
    pub fn is_tracing(&self) -> bool {
        self.watch.tracer.is_some()
    }

    /// Whether files and the clock are real. If not, a program must not touch the disk.
    pub fn is_live(&self) -> bool {
        self.live.is_some()
    }

    pub fn program_path(&self) -> Option<&str> {
        self.live.as_ref()?.program_path.as_deref()
    }

    pub fn args(&self) -> &[String] {
        self.live.as_ref().map_or(&[], |live| &live.args)
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        self.meter.allocate::<u8>(text.len())?;
        self.output.print(text)
    }

    /// Prints to standard error.
    pub fn print_diagnostic(&mut self, text: &str) -> Result<()> {
        if self.is_live() {
            self.output.flush()?;
            // A program has nowhere to report that its standard error is closed.
            let _ = std::io::stderr().write_all(text.as_bytes());
        } else {
            self.meter.grow::<u8>(self.diagnostics.len(), text.len())?;
            self.diagnostics.push_str(text);
        }
        Ok(())
    }

    /// Standard input, for a builtin that reads it.
    pub fn input(&mut self) -> &mut Input {
        self.note_input_read();
        self.input_unnoted()
    }

    /// Standard input, for a language that takes it in whether or not the program will use it.
    /// Call [`note_input_read`](Self::note_input_read) when the program does.
    pub fn input_unnoted(&mut self) -> &mut Input {
        if self.input.would_wait() {
            // Shows a prompt. If output is closed, the next print says so.
            let _ = self.output.flush();
        }
        &mut self.input
    }

    pub fn note_input_read(&mut self) {
        self.read_input = true;
    }

    pub fn rng(&mut self) -> &mut fastrand::Rng {
        self.random = true;
        &mut self.rng
    }

    /// The time since the Unix epoch.
    pub fn now(&mut self) -> Duration {
        self.random = true;
        match self.live {
            Some(_) => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
            None => self.simulated_time,
        }
    }

    pub fn sleep(&mut self, time: Duration) -> Result<()> {
        if self.is_live() {
            self.output.flush()?;
            std::thread::sleep(time);
        }
        self.simulated_time = self.simulated_time.saturating_add(time);
        Ok(())
    }

    /// Makes ready for the next piece of code, which gets the limits afresh.
    pub(super) fn begin(&mut self, stdin: &str) {
        self.meter = Meter::new(*self.meter.limits());
        self.input.give(stdin);
    }

    pub(super) fn shows_stack(&self) -> bool {
        !self.live.as_ref().is_some_and(|live| live.hides_stack)
    }

    /// Hands over what the last piece of code printed and did.
    pub(super) fn answer(&mut self, ending: Result<()>) -> Answer {
        let flushed = self.output.flush();
        Answer {
            output: self.output.take(),
            stack: None,
            error: ending.and(flushed).err().map(Into::into),
            diagnostics: std::mem::take(&mut self.diagnostics),
            executed: self.watch.take_executed(),
            random: std::mem::take(&mut self.random),
            read_input: std::mem::take(&mut self.read_input),
            ..Answer::default()
        }
    }
}
