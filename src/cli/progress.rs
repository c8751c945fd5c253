//! Shows that a long run is getting on: a bar in a terminal, and elsewhere a line now and then.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::remark;
use crate::check::Progress;

/// A run that is over sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const SECONDS_BETWEEN_LINES: u64 = 10;

pub fn shown<T>(is_quiet: bool, work: impl FnOnce(Progress) -> T) -> T {
    let started = Instant::now();
    if is_quiet {
        return work(&|_, _| {});
    }
    if !std::io::stderr().is_terminal() {
        let lines = AtomicU64::new(0);
        return work(&|done, all| {
            let due = started.elapsed().as_secs() / SECONDS_BETWEEN_LINES;
            if done < all && lines.fetch_max(due, Ordering::Relaxed) < due {
                remark(&format!("checking: {done} of {all} done"));
            }
        });
    }
    let bar = OnceLock::new();
    let result = work(&|done, all| {
        if started.elapsed() > PATIENCE {
            bar.get_or_init(|| new_bar(all)).set_position(done as u64);
        }
    });
    if let Some(bar) = bar.get() {
        bar.finish_and_clear();
    }
    result
}

fn new_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("checking {bar:40} {pos}/{len}");
    ProgressBar::new(length as u64).with_style(style.unwrap_or(ProgressStyle::default_bar()))
}
