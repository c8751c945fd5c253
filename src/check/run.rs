//! Cuts a run into tasks that share no state, and does them on all cores.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::selection::Filter;
use super::{Job, Kind, Outcome, Selection, Status, Subject, claim, example, guess, lint};
use crate::interpreter::Failure;

/// Told the number of tasks done and the number in all, from any thread.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Tasks go to the threads in about this many batches. A small file then fits in one batch, so its
/// outcomes need no merging.
const BATCHES: usize = 64;

enum Task {
    /// Examples that share a session.
    Examples(Range<usize>),
    Claim(usize),
    /// The lints that need no example to be run.
    Lints,
}

impl Task {
    /// How many outcomes it has, apart from lints.
    fn size(&self) -> usize {
        match self {
            Self::Examples(session) => session.len(),
            Self::Claim(_) => 1,
            Self::Lints => 0,
        }
    }
}

/// Shares the time for a deeper search among the claims that have yet to start.
struct SearchTime {
    started: Instant,
    total: Duration,
    claims_left: AtomicUsize,
    threads: usize,
}

impl SearchTime {
    /// When the claim that starts now is to stop.
    fn next_deadline(&self) -> Option<Instant> {
        let rounds = self
            .claims_left
            .fetch_sub(1, Ordering::Relaxed)
            .div_ceil(self.threads);
        let left = self.total.saturating_sub(self.started.elapsed());
        Instant::now().checked_add(left / u32::try_from(rounds).unwrap_or(u32::MAX))
    }
}

/// The outcomes of each job, in the order of its text. An error means that an interpreter did
/// not start.
pub fn run(
    jobs: &[Job],
    selection: &Selection,
    progress: Progress,
) -> Result<Vec<Vec<Outcome>>, Failure> {
    let filter = Filter::new(selection.filter.as_deref(), jobs);
    let tasks: Vec<(usize, Task)> = (jobs.iter().enumerate())
        .flat_map(|(index, job)| plan(job, selection, filter).map(move |task| (index, task)))
        .enumerate()
        .filter(|(position, _)| selection.shard.is_none_or(|shard| shard.holds(*position)))
        .map(|(_, task)| task)
        .collect();

    let (stopped, done) = (AtomicBool::new(false), AtomicUsize::new(0));
    let search_time = selection.search_time.map(|total| SearchTime {
        started: Instant::now(),
        total,
        claims_left: tasks
            .iter()
            .filter(|it| matches!(it.1, Task::Claim(_)))
            .count()
            .into(),
        threads: selection.threads.unwrap_or_else(cores),
    });
    let of_each_job = tasks.chunk_by(|(a, _), (b, _)| a == b);
    let batch_size = tasks.len().div_ceil(BATCHES).max(1);
    let batches: Vec<_> = of_each_job.flat_map(|it| it.chunks(batch_size)).collect();
    let results = in_parallel(&batches, selection.threads, |batch| {
        let mut outcomes = Vec::with_capacity(batch.iter().map(|(_, task)| task.size()).sum());
        for (index, task) in batch.iter() {
            if stopped.load(Ordering::Relaxed) {
                break;
            }
            let is_claim = matches!(task, Task::Claim(_));
            let until = search_time
                .as_ref()
                .filter(|_| is_claim)
                .and_then(SearchTime::next_deadline);
            let result = perform(&jobs[*index], task, selection, filter, until);
            // A guess may yet end as a warning, so it must not stop the run.
            let is_sure = |it: &&Outcome| guess::failed_guess(&jobs[*index], it).is_none();
            let fails = |new: &Vec<Outcome>| {
                new.iter()
                    .filter(is_sure)
                    .any(|it| it.status == Status::Fail)
            };
            if (result.as_ref()).map_or(true, |new| selection.fail_fast && fails(new)) {
                stopped.store(true, Ordering::Relaxed);
            }
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, tasks.len());
            outcomes.append(&mut result?);
        }
        Ok::<_, Failure>(outcomes)
    });

    let mut outcomes: Vec<Vec<Outcome>> = vec![Vec::new(); jobs.len()];
    for (batch, result) in batches.iter().zip(results) {
        match &mut outcomes[batch[0].0] {
            earlier if earlier.is_empty() => *earlier = result?,
            earlier => earlier.append(&mut result?),
        }
    }
    for (job, outcomes) in jobs.iter().zip(&mut outcomes) {
        guess::weigh(job, outcomes)?;
        outcomes.sort_by_cached_key(|outcome: &Outcome| outcome.line);
    }
    Ok(outcomes)
}

/// The example at `index`, run after those that share its state.
pub fn one_example(job: &Job, index: usize) -> Result<Vec<Outcome>, Failure> {
    let session = example::sessions(job).find(|session| session.contains(&index));
    let task = Task::Examples(session.map_or(index, |session| session.start)..index + 1);
    let selection = Selection::only(&[Kind::Example]);
    let mut outcomes = perform(job, &task, &selection, Filter::Everything, None)?;
    guess::weigh(job, &mut outcomes)?;
    outcomes.retain(|outcome| outcome.subject == Subject::Example(index));
    Ok(outcomes)
}

pub fn one_claim(job: &Job, index: usize) -> Result<Vec<Outcome>, Failure> {
    let everything = Selection::default();
    perform(
        job,
        &Task::Claim(index),
        &everything,
        Filter::Everything,
        None,
    )
}

/// With a limit on skips, everything is run, since only that shows what is skipped.
pub fn all_lints(job: &Job) -> Result<Vec<Outcome>, Failure> {
    let kinds: &[Kind] = if job.options.max_skipped.is_some() {
        &[]
    } else {
        &[Kind::Lint]
    };
    let selection = Selection {
        threads: Some(1),
        ..Selection::only(kinds)
    };
    let jobs = std::slice::from_ref(job);
    let mut outcomes = run(jobs, &selection, &|_, _| {})?;
    super::limit_skips(jobs, &mut outcomes, None);
    Ok(outcomes
        .into_iter()
        .flatten()
        .filter(|it| it.kind == Kind::Lint)
        .collect())
}

fn plan<'a>(
    job: &'a Job,
    selection: &'a Selection,
    filter: Filter<'a>,
) -> impl Iterator<Item = Task> + 'a {
    let spec = &job.spec;
    let sessions = example::sessions(job).filter_map(move |session| {
        // With `--only lint`, examples are still run if the interpreter can tell which builtins
        // they use, since some lints need that.
        let target = job.target_of(&spec.examples[session.start]);
        let traces = || target.is_some_and(|target| target.builtins().is_some());
        if !(selection.wants(Kind::Example) || selection.wants(Kind::Lint) && traces()) {
            return None;
        }
        let last = session.clone().rfind(|&index| {
            let example = &spec.examples[index];
            filter.admits(spec, example.entry, example.heading, &example.code)
        })?;
        Some(Task::Examples(session.start..last + 1))
    });
    let claims = spec.claims.iter().enumerate().filter(move |(_, claim)| {
        selection.wants(claim.kind.into())
            && filter.admits(spec, Some(claim.entry), None, &claim.text)
    });
    sessions
        .chain(claims.map(|(index, _)| Task::Claim(index)))
        .chain(selection.wants(Kind::Lint).then_some(Task::Lints))
}

fn perform(
    job: &Job,
    task: &Task,
    selection: &Selection,
    filter: Filter,
    until: Option<Instant>,
) -> Result<Vec<Outcome>, Failure> {
    let spec = &job.spec;
    let mut outcomes = match task {
        Task::Examples(session) => {
            let fail_fast = selection.fail_fast && selection.filter.is_none();
            let settings = job.options.settings();
            let mut outcomes = example::run(job, session.clone(), &settings, fail_fast)?;
            if selection.wants(Kind::Lint) {
                outcomes.extend(lint::of_session(job, &outcomes));
            }
            outcomes
        }
        Task::Claim(index) => {
            let inputs = job.options.inputs;
            vec![claim::run_to(job, *index, claim::Depth { inputs, until })?]
        }
        Task::Lints => lint::of_document(job)?,
    };
    outcomes.retain(|outcome| {
        let (heading, code) = match outcome.subject {
            Subject::Example(index) => (spec.examples[index].heading, &outcome.code),
            Subject::Claim(index) => (None, &spec.claims[index].text),
            Subject::Lint(_) => (None, &outcome.code),
        };
        selection.wants(outcome.kind) && filter.admits(spec, outcome.entry, heading, code)
    });
    for outcome in &mut outcomes {
        super::baseline::settle(job, outcome);
    }
    Ok(outcomes)
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// `work` on each item, on `threads` threads or one a core. Results keep the items' order.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    threads: Option<usize>,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    if items.len() < 2 || threads == Some(1) {
        return items.iter().map(work).collect();
    }
    let threads = threads.unwrap_or_else(cores).min(items.len());
    let next = AtomicUsize::new(0);
    let worker = || {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes
            .map_while(|index| Some((index, work(items.get(index)?))))
            .collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        // If the system gives no more threads, those that there are do the work.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads).map_while(spawn).collect();
        let mut results = worker();
        for other in others {
            let joined = other.join();
            results.extend(joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
