//! `check --watch`: checks again when a document, the config or the interpreter changes.

use std::collections::BTreeMap;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, SystemTime};

use notify::{Event, RecursiveMode, Watcher};

use super::{Exit, args, complain, remark};
use crate::Error;
use crate::check::Job;
use crate::config::{self, Request};
use crate::{lang, spec};

/// Editors and linkers write a file in several goes; this much quiet means that they are done.
const SETTLING: Duration = Duration::from_millis(80);
/// Files are also polled this often, since a file in a new folder raises no event.
const FALLBACK: Duration = Duration::from_secs(1);

/// When each file that matters was last changed, and its size; `None` for one that is missing.
type Stamps = BTreeMap<PathBuf, Option<(SystemTime, u64)>>;

/// Runs `check` on the request's documents now, and after each change, until interrupted.
pub fn repeat(
    request: &Request,
    check: impl Fn(&[Job]) -> Result<Exit, Error>,
) -> Result<Exit, Error> {
    let (sender, events) = channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // Reading is an event too, and would wake this loop for ever.
        if event.is_ok_and(|event| !event.kind.is_access()) {
            let _ = sender.send(());
        }
    })
    .map_err(|error| Error::new(format!("cannot watch files: {error}")))?;

    let mut others = Vec::new();
    loop {
        let mut before = stamps(request, &others);
        if std::io::stdout().is_terminal() {
            let _ = write!(std::io::stdout(), "\x1b[2J\x1b[H");
            let _ = std::io::stdout().flush();
        }
        let checked = args::load(request).and_then(|(jobs, _)| {
            others = jobs.iter().flat_map(inputs).collect();
            before = stamps(request, &others)
                .into_iter()
                .chain(before.clone())
                .collect();
            check(&jobs)
        });
        if let Err(error) = checked {
            complain(&error);
        }
        // Folders are watched and not files, since editors save by replacing the file.
        let mut folders: Vec<&Path> = before.keys().filter_map(|file| file.parent()).collect();
        folders.dedup();
        for folder in folders {
            // A folder that cannot be watched is still looked at every so often.
            let _ = watcher.watch(&Path::new(".").join(folder), RecursiveMode::NonRecursive);
        }
        remark("watching for changes; Ctrl-C ends");
        while stamps(request, &others) == before {
            wait(&events);
        }
    }
}

fn wait(events: &Receiver<()>) {
    let _ = events.recv_timeout(FALLBACK);
    // Bounded, since a build next door may never fall quiet.
    for _ in 0..10 {
        std::thread::sleep(SETTLING);
        if events.try_iter().count() == 0 {
            break;
        }
    }
}

fn stamps(request: &Request, others: &[PathBuf]) -> Stamps {
    let here = [PathBuf::from(".")];
    let roots = if request.paths.is_empty() {
        &here[..]
    } else {
        &request.paths
    };
    let nearest = || config::nearest(&std::env::current_dir().ok()?);
    let config = (request.config.clone().or_else(nearest)).unwrap_or(config::FILE_NAME.into());
    let files = spec::find(roots)
        .0
        .into_iter()
        .chain([config])
        .chain(others.iter().cloned());
    let stamp = |file: &Path| {
        let metadata = file.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len()))
    };
    files
        .map(|file| (stamp(&file), file))
        .map(|(stamp, file)| (file, stamp))
        .collect()
}

/// The files that a job's verdicts depend on: the document, its baseline, and the program and
/// scripts that its interpreter's command names.
fn inputs(job: &Job) -> Vec<PathBuf> {
    let mut files = vec![job.spec.path.clone()];
    files.extend(
        job.options
            .baseline
            .iter()
            .map(|baseline| baseline.path.clone()),
    );
    let command = job
        .target
        .iter()
        .filter(|target| lang::find(&target.label).is_none());
    for words in command.filter_map(|target| shell_words::split(&target.label).ok()) {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let program = words.first().and_then(|program| {
            let mut places = std::env::split_paths(&path).map(|folder| folder.join(program));
            places.find(|place| place.is_file())
        });
        // A path that is missing may be a binary in the middle of being rebuilt.
        let named = words
            .iter()
            .filter(|word| word.contains('/') || Path::new(word).is_file());
        files.extend(named.map(PathBuf::from).chain(program));
    }
    files
}
