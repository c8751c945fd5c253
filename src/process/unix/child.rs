//! One child process, written to and read from on the calling thread, within limits.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::buffer::spare_capacity;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{Errno, ioctl_fionbio};
use rustix::{pty, termios};

use super::reaper;
use crate::interpreter::{Failure, FailureKind, Limits};

/// How much of standard error is kept for one piece of code. The rest is read and dropped.
const DIAGNOSTICS_KEPT: usize = 256 << 10;
/// How often to check whether a silent child has exited. Its pipes do not show that if a background
/// job holds them open.
const TICK: Duration = Duration::from_millis(25);
/// How long a child gets to tidy up after its input has ended.
const GRACE: Duration = Duration::from_millis(200);
const CHUNK: usize = 16 << 10;

/// How a child's descriptors are connected to us.
#[derive(Default)]
pub struct Wiring {
    /// Standard error is read as part of the output.
    pub merged: bool,
    /// A pseudo-terminal stands in for pipes.
    pub terminal: bool,
    pub side_channel: Option<SideChannel>,
}

/// A separate pipe for the code that we send, which leaves standard input free for the examples.
pub struct SideChannel {
    pub reader: io::PipeReader,
    pub writer: io::PipeWriter,
    pub stdin: File,
}

/// The leader of a process group, which ends when this is dropped.
pub struct Child {
    process: std::process::Child,
    input: Option<File>,
    stdout: Option<OwnedFd>,
    stderr: Option<OwnedFd>,
    /// What it has printed and nobody has taken yet.
    pub output: Vec<u8>,
    diagnostics: Vec<u8>,
}

/// Why a child's answer did not come.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    Exited(ExitStatus),
    TimedOut(Duration),
    Flooded(usize),
}

impl Child {
    pub fn spawn(mut command: Command, wiring: Wiring) -> io::Result<Self> {
        let (stdout, their_stdout) = if wiring.terminal {
            terminal()?
        } else {
            pipe()?
        };
        let (their_stdin, input, inherited) = match wiring.side_channel {
            Some(side) => (side.stdin.into(), side.writer.into(), Some(side.reader)),
            None if wiring.terminal => (their_stdout.try_clone()?, stdout.try_clone()?, None),
            None => pipe().map(|(reader, writer)| (reader, writer, None))?,
        };
        let (stderr, their_stderr) = match wiring.merged {
            true => (None, their_stdout.try_clone()?),
            false => pipe().map(|(reader, writer)| (Some(reader), writer))?,
        };
        for ours in [&input, &stdout].into_iter().chain(&stderr) {
            ioctl_fionbio(ours, true)?;
        }
        command
            .stdin(their_stdin)
            .stdout(their_stdout)
            .stderr(their_stderr);
        Ok(Self {
            process: reaper::spawn(&mut command, inherited.as_ref().map(AsFd::as_fd))?,
            input: Some(input.into()),
            stdout: Some(stdout),
            stderr,
            output: Vec::new(),
            diagnostics: Vec::new(),
        })
    }

    /// Sends `request`, and reads until `complete` finds an answer in all the output so far. After
    /// an error the process group is gone, and what it printed can still be taken.
    pub fn exchange<T>(
        &mut self,
        request: &[u8],
        limits: Limits,
        complete: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<T, Stop> {
        self.pump(request, false, limits, complete)
    }

    /// Sends `input` and then the end of input, and reads until the process exits.
    pub fn run_to_end(&mut self, input: &[u8], limits: Limits) -> Stop {
        let Err(stop) = self.pump::<std::convert::Infallible>(input, true, limits, |_| None);
        stop
    }

    pub fn take_output(&mut self) -> String {
        take_text(&mut self.output)
    }

    /// What it has written to standard error since this was last asked.
    pub fn take_diagnostics(&mut self) -> String {
        self.read_diagnostics();
        take_text(&mut self.diagnostics)
    }

    fn read_diagnostics(&mut self) {
        // Read more than is kept, so that the pipe is emptied too.
        read(
            &mut self.stderr,
            &mut self.diagnostics,
            2 * DIAGNOSTICS_KEPT,
        );
        self.diagnostics.truncate(DIAGNOSTICS_KEPT);
    }

    fn pump<T>(
        &mut self,
        mut unsent: &[u8],
        then_close: bool,
        limits: Limits,
        mut complete: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<T, Stop> {
        let started = Instant::now();
        let mut nap = Duration::from_micros(20);
        let mut looked = Duration::ZERO;
        let stop = loop {
            self.send(&mut unsent, then_close);
            let has_news = self.receive(!unsent.is_empty(), limits.output, &mut nap);
            if has_news && let Some(answer) = complete(&self.output) {
                return Ok(answer);
            }
            if self.output.len() > limits.output {
                break Stop::Flooded(limits.output);
            }
            let elapsed = started.elapsed();
            if self.stdout.is_none() || elapsed > looked + TICK {
                looked = elapsed;
                if let Ok(Some(status)) = self.process.try_wait() {
                    break Stop::Exited(status);
                }
            }
            if let Some(limit) = limits.time.filter(|limit| elapsed > *limit) {
                break Stop::TimedOut(limit);
            }
        };
        self.kill();
        read(&mut self.stdout, &mut self.output, limits.output);
        match stop {
            Stop::Exited(_) if self.output.len() > limits.output => {
                Err(Stop::Flooded(limits.output))
            }
            Stop::Exited(_) => complete(&self.output).ok_or(stop),
            _ => Err(stop),
        }
    }

    fn send(&mut self, unsent: &mut &[u8], then_close: bool) {
        if !unsent.is_empty() {
            match self.input.as_mut().map(|input| input.write(unsent)) {
                Some(Ok(count)) => *unsent = &unsent[count..],
                Some(Err(error)) if is_transient(&error) => {}
                // It has stopped reading. What it prints, or its exit, will tell why.
                _ => *unsent = &[],
            }
        }
        if then_close && unsent.is_empty() {
            self.input = None;
        }
    }

    /// Waits a little for any pipe to be ready, and reads. True if there is more output.
    fn receive(&mut self, is_sending: bool, limit: usize, nap: &mut Duration) -> bool {
        let input = self.input.as_ref().filter(|_| is_sending);
        let readers = self.stdout.iter().chain(&self.stderr);
        let mut watched: Vec<PollFd> = (readers.map(|it| PollFd::new(it, PollFlags::IN)))
            .chain(input.map(|it| PollFd::new(it, PollFlags::OUT)))
            .collect();
        // Once its output is closed the process is most likely about to exit.
        let wait = match self.stdout {
            Some(_) => TICK,
            None => std::mem::replace(nap, (*nap * 2).min(TICK)),
        };
        if watched.is_empty() {
            std::thread::sleep(wait);
        } else if poll(&mut watched, Timespec::try_from(wait).ok().as_ref()).is_err() {
            return false;
        }
        let mut ready = watched.iter().map(|it| !it.revents().is_empty());
        let has_output = self.stdout.is_some() && ready.next() == Some(true);
        if self.stderr.is_some() && ready.next() == Some(true) {
            self.read_diagnostics();
        }
        has_output && read(&mut self.stdout, &mut self.output, limit)
    }

    fn kill(&mut self) {
        self.input = None;
        reaper::end_group(&self.process);
        // The leader may have left its group. If it is gone already, these do nothing.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if self.input.is_some() {
            let limits = Limits {
                time: Some(GRACE),
                ..Limits::default()
            };
            self.run_to_end(&[], limits);
        }
        self.kill();
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        let (kind, message) = match stop {
            Stop::TimedOut(limit) => (
                FailureKind::Limit,
                format!("timed out: the time limit is {} s", limit.as_secs_f64()),
            ),
            Stop::Flooded(limit) => (
                FailureKind::Limit,
                format!("it printed more than the output limit of {limit} bytes"),
            ),
            Stop::Exited(status) => (
                FailureKind::Crash,
                match (status.code(), status.signal().unwrap_or_default()) {
                    (Some(code), _) => format!("the interpreter exited with status {code}"),
                    (None, signal) => format!("the interpreter was ended by signal {signal}"),
                },
            ),
        };
        Self::new(kind, message)
    }
}

/// Adds what `source` has ready to `buffer`, stopping soon after `limit`. True if there was any.
fn read(source: &mut Option<OwnedFd>, buffer: &mut Vec<u8>, limit: usize) -> bool {
    let before = buffer.len();
    while let Some(descriptor) = source {
        buffer.reserve(CHUNK);
        match rustix::io::read(descriptor, spare_capacity(buffer)) {
            Ok(count) if count >= CHUNK && buffer.len() <= limit => {}
            Ok(1..) | Err(Errno::AGAIN) => break,
            Err(Errno::INTR) => {}
            // A terminal reports its end as an error.
            Ok(0) | Err(_) => *source = None,
        }
    }
    buffer.len() > before
}

fn take_text(bytes: &mut Vec<u8>) -> String {
    let text = String::from_utf8_lossy(bytes).into_owned();
    bytes.clear();
    text
}

fn is_transient(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
    )
}

/// The end to read, then the end to write.
fn pipe() -> io::Result<(OwnedFd, OwnedFd)> {
    io::pipe().map(|(reader, writer)| (reader.into(), writer.into()))
}

/// Our side, then the child's. The terminal is raw, so that it neither echoes nor cuts long lines,
/// and wide, so that line editors do not wrap.
fn terminal() -> io::Result<(OwnedFd, OwnedFd)> {
    use rustix::fs::{Mode, OFlags};

    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let ours = rustix::fs::open("/dev/ptmx", flags, Mode::empty())?;
    pty::grantpt(&ours)?;
    pty::unlockpt(&ours)?;
    let theirs = rustix::fs::open(pty::ptsname(&ours, Vec::new())?, flags, Mode::empty())?;
    let mut modes = termios::tcgetattr(&theirs)?;
    modes.make_raw();
    termios::tcsetattr(&theirs, termios::OptionalActions::Now, &modes)?;
    let size = termios::Winsize {
        ws_row: 1000,
        ws_col: 1000,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    termios::tcsetwinsize(&theirs, size)?;
    Ok((ours, theirs))
}
