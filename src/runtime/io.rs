//! A program's standard input and output: given and captured text, or the process's own streams.

use std::io::{self, BufRead, IsTerminal, Write};

use super::meter::limit;
use super::{Fault, Result};
use crate::interpreter::FailureKind;

const STREAM_BUFFER: usize = 32 << 10;

/// Text that is read from the front. Bytes that are not UTF-8 read as U+FFFD.
#[derive(Debug, Default)]
pub struct Input {
    text: String,
    position: usize,
    /// More may come from the process's standard input.
    live: bool,
}

impl Input {
    pub(super) fn new(live: bool) -> Self {
        Self {
            live,
            ..Self::default()
        }
    }

    pub(super) fn give(&mut self, text: &str) {
        self.text.drain(..self.position);
        self.position = 0;
        self.text.push_str(text);
    }

    /// The unread text at hand: empty only at the end of input, and else at least a whole line.
    pub fn available(&mut self) -> &str {
        if self.position == self.text.len() && self.live {
            let mut line = Vec::new();
            // A stream that cannot be read has ended, as far as a program can tell.
            self.live = io::stdin()
                .lock()
                .read_until(b'\n', &mut line)
                .is_ok_and(|count| count > 0);
            self.give(&String::from_utf8_lossy(&line));
        }
        &self.text[self.position..]
    }

    /// Takes `bytes` off the front of what is [`available`](Self::available).
    pub fn consume(&mut self, bytes: usize) {
        self.position += bytes;
    }

    pub fn char(&mut self) -> Option<char> {
        let next = self.available().chars().next()?;
        self.consume(next.len_utf8());
        Some(next)
    }

    /// The next line without its line feed, which the last line may lack.
    pub fn line(&mut self) -> Option<String> {
        let line = self.available().split_inclusive('\n').next()?;
        let (bytes, line) = (line.len(), line.strip_suffix('\n').unwrap_or(line).into());
        self.consume(bytes);
        Some(line)
    }

    pub fn rest(&mut self) -> String {
        let mut rest = String::new();
        while let text @ 1.. = self.available().len() {
            rest.push_str(self.available());
            self.consume(text);
        }
        rest
    }

    /// Whether the next read would wait for the process's standard input.
    pub(super) fn would_wait(&self) -> bool {
        self.live && self.position == self.text.len()
    }
}

#[derive(Debug)]
pub(super) struct Output {
    text: String,
    streams: bool,
    /// A person is watching, so each line is shown when it ends.
    by_line: bool,
    limit: usize,
}

impl Output {
    pub fn new(streams: bool, limit: usize) -> Self {
        Self {
            text: String::new(),
            streams,
            by_line: streams && io::stdout().is_terminal(),
            limit,
        }
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        let room = self.limit - self.text.len();
        if text.len() > room && !self.streams {
            self.text.push_str(&text[..text.floor_char_boundary(room)]);
            return Err(limit("output", self.limit, "bytes"));
        }
        self.text.push_str(text);
        if self.text.len() >= STREAM_BUFFER || (self.by_line && text.contains('\n')) {
            self.flush()?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        if !self.streams || self.text.is_empty() {
            return Ok(());
        }
        let mut stdout = io::stdout().lock();
        let written = stdout
            .write_all(self.text.as_bytes())
            .and_then(|()| stdout.flush());
        self.text.clear();
        written.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Fault::of_kind(FailureKind::OutputClosed, "output closed"),
            _ => Fault::of_kind(
                FailureKind::Unavailable,
                format!("cannot write standard output: {error}"),
            ),
        })
    }

    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }
}
