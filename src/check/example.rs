//! Runs examples, and applies the rules for those that cannot be compared.

use std::collections::HashSet;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::fit::Fit;
use super::verdict::{self, Verdict};
use super::{Job, Outcome, Status, Target, claim, transcript};
use crate::interpreter::{Answer, Failure, FailureKind, Scope, Session, Settings};
use crate::spec::{Example, Strength};

/// How many seeds a random example gets to give its documented result.
const SEEDS: u64 = 4096;
/// The search for a seed gives up after this long, so that a slow example cannot stall a check.
const SEED_SEARCH_TIME: Duration = Duration::from_secs(2);

/// The runs of consecutive examples that share a state.
pub fn sessions(job: &Job) -> impl Iterator<Item = Range<usize>> {
    // Where two interpreters take turns, the state of each must outlast the other's examples.
    let together = |a: &Example, b: &Example| !job.others.is_empty() || share_state(job, a, b);
    let chunks = job.spec.examples.chunk_by(together);
    chunks.scan(0, |end, chunk| {
        *end += chunk.len();
        Some(*end - chunk.len()..*end)
    })
}

fn share_state(job: &Job, a: &Example, b: &Example) -> bool {
    let (target, next) = (job.target_of(a), job.target_of(b));
    let scope = job
        .options_of(a)
        .scope
        .or(target.map(|it| it.conventions.scope));
    target.map(std::ptr::from_ref) == next.map(std::ptr::from_ref)
        && match scope.unwrap_or_default() {
            Scope::Block => a.block == b.block,
            Scope::Entry => {
                let home = job.spec.home_of(a);
                home == job.spec.home_of(b) && (home.is_some() || a.heading == b.heading)
            }
            Scope::File => true,
        }
}

/// One interpreter's part in a run of examples.
#[derive(Default)]
struct Turn<'a> {
    fit: Fit,
    session: Option<Box<dyn Session + 'a>>,
    /// The offsets of the imports that the session has run.
    imported: HashSet<usize>,
    /// The last example that was this interpreter's, whether it was run or not.
    previous: Option<&'a Example>,
}

/// Runs one of [`sessions`], or the start of one. Marks of known failure are not applied here.
pub fn run(
    job: &Job,
    session: Range<usize>,
    settings: &Settings,
    fail_fast: bool,
) -> Result<Vec<Outcome>, Failure> {
    let settings = &Settings {
        isolated: true,
        ..settings.clone()
    };
    let mut runs = attempt(job, session.clone(), settings, fail_fast)?;
    if let Some(first) = runs.iter().position(|run| run.random) {
        search_seeds(job, session.start, settings, &mut runs, first)?;
    }
    Ok(runs.into_iter().map(|run| run.outcome).collect())
}

/// One example on one seed.
struct SeededRun {
    outcome: Outcome,
    random: bool,
}

fn attempt(
    job: &Job,
    indexes: Range<usize>,
    settings: &Settings,
    fail_fast: bool,
) -> Result<Vec<SeededRun>, Failure> {
    let mut turns: Vec<(Option<*const Target>, Turn)> = Vec::new();
    let mut runs = Vec::with_capacity(indexes.len());
    for index in indexes {
        let example = &job.spec.examples[index];
        let key = job.target_of(example).map(std::ptr::from_ref);
        let at = turns.iter().position(|it| it.0 == key).unwrap_or_else(|| {
            turns.push((key, Turn::default()));
            turns.len() - 1
        });
        let turn = &mut turns[at].1;
        let previous = turn.previous.replace(example);
        if !job.others.is_empty() && previous.is_some_and(|it| !share_state(job, it, example)) {
            turn.session = None;
            turn.imported.clear();
        }
        let run = match runnable(job, example, &turn.fit) {
            Err(reason) => SeededRun {
                outcome: Outcome::of_example(index, example).with(Status::Skip, reason),
                random: false,
            },
            Ok(target) if !example.operands.is_empty() => SeededRun {
                outcome: claim::run_pair(job, target, index, settings)?,
                random: false,
            },
            Ok(target) => {
                let session = match &mut turn.session {
                    Some(session) => {
                        if previous.is_some_and(|it| starts_afresh(job, it, example)) {
                            session.clear_stack();
                        }
                        session
                    }
                    None => {
                        let mut settings = settings.clone();
                        if !std::ptr::eq(job.options_of(example), &job.options) {
                            settings.limits = job.options_of(example).limits;
                        }
                        turn.session.insert(target.interpreter.start(&settings)?)
                    }
                };
                let failed = import_for(job, target, session.as_mut(), example, &mut turn.imported);
                let mut run = try_example(job, target, session.as_mut(), index);
                if run.outcome.status == Status::Fail {
                    run.outcome.notes.extend(failed);
                }
                run
            }
        };
        // A random example has other seeds to try, and a guess may end as a warning.
        let failed = run.outcome.status == Status::Fail
            && !run.random
            && example.strength() == Strength::Stated;
        runs.push(run);
        if fail_fast && failed && !super::baseline::is_known(job, &runs[runs.len() - 1].outcome) {
            break;
        }
    }
    Ok(runs)
}

/// Whether to clear the stack before an example, although definitions are kept. Each new block
/// starts on an empty stack, except a transcript that follows another example of the same entry.
fn starts_afresh(job: &Job, previous: &Example, example: &Example) -> bool {
    job.options_of(example).scope.is_none()
        && previous.block != example.block
        && (!example.comparison.is_transcript()
            || job.spec.home_of(previous) != job.spec.home_of(example))
}

/// The interpreter for an example, or why it is not to be run.
pub(super) fn runnable<'a>(
    job: &'a Job,
    example: &Example,
    fit: &Fit,
) -> Result<&'a Target, String> {
    if let Some(reason) = &example.marks.skip {
        return Err(marked("marked to be skipped", reason));
    }
    let target = job.target_of(example);
    let target = target.ok_or("no interpreter is named for it")?;
    if let Some(reason) = example.comparison.directives.skip {
        return Err(reason.to_owned());
    }
    (fit.misfit(&job.spec, example, target)).map_or(Ok(target), Err)
}

/// What a mark says, with its author's reason if they gave one.
pub(super) fn marked(what: &str, reason: &str) -> String {
    match reason {
        "" => what.to_owned(),
        _ => format!("{what}: {reason}"),
    }
}

/// Runs the example's imports, and returns a note on each that fails. `imported` holds the offsets
/// of those that this session has run already.
fn import_for(
    job: &Job,
    target: &Target,
    session: &mut dyn Session,
    example: &Example,
    imported: &mut HashSet<usize>,
) -> Vec<String> {
    let language = target.dialect(&job.spec).name;
    (example.imports.iter())
        .filter(|import| import.language == language)
        .filter(|import| imported.insert(import.offset))
        .filter_map(|import| {
            let error = Target::guard(|| session.run(&import.code, "")).error?;
            Some(format!(
                "`{}`, from an earlier block, failed: {error}",
                import.code
            ))
        })
        .collect()
}

fn try_example(job: &Job, target: &Target, session: &mut dyn Session, index: usize) -> SeededRun {
    let example = &job.spec.examples[index];
    let stdin = example.marks.stdin.as_deref().unwrap_or_default();
    let mut code = match example.is_source {
        true => {
            let wants_value = example.comparison.stated_value().is_some();
            (target.dialect(&job.spec).code.for_repl)(&example.code, wants_value)
        }
        false => example.code.as_str().into(),
    };
    let mut setup = example.setup.as_ref();
    if let Some(setup) = setup.take_if(|_| target.conventions.forgets) {
        code = format!("{setup}\n{code}").into();
    }
    let setup = setup.map(|code| Target::guard(|| session.run(code, "")));
    let mut answer = Target::guard(|| session.run(&code, stdin));
    let mut verdict = verdict::judge(job, example, &answer, target);

    // The result may be what the language prints at the end of a program.
    let next = job.spec.examples.get(index + 1);
    let ends_program = next.is_none_or(|next| next.block != example.block)
        && job
            .options_of(example)
            .scope
            .unwrap_or(target.conventions.scope)
            == Scope::Block;
    if !verdict.holds && answer.error.is_none() && ends_program {
        let finished = ended(&answer, Target::guard(|| session.finish()));
        let second = verdict::judge(job, example, &finished, target);
        if second.holds || verdict::prefers_output(example, &answer, &finished) {
            (answer, verdict) = (finished, second);
        }
    }

    let random = answer.random || setup.as_ref().is_some_and(|setup| setup.random);
    let mut outcome = describe(index, example, answer, verdict);
    if let Some(error) = setup.and_then(|setup| setup.error)
        && outcome.status == Status::Fail
    {
        outcome.correction = None;
        let note = format!("the code before it in its block failed: {error}");
        outcome.notes.push(note);
    }
    let mode = example.matching(job.options_of(example).matching).mode;
    if outcome.status == Status::Fail {
        outcome
            .notes
            .extend(transcript::pattern_fault(example.expected.text(), mode));
    }
    SeededRun { outcome, random }
}

/// Joins an answer with what the language did at the end of the program. If it printed its stack
/// then, the stack counts as empty.
fn ended(answer: &Answer, ending: Answer) -> Answer {
    let mut executed = answer.executed.clone();
    if let Some(executed) = &mut executed {
        executed.extend(ending.executed.into_iter().flatten());
    }
    Answer {
        stack: if ending.output.is_empty() {
            answer.stack.clone()
        } else {
            Some(Vec::new())
        },
        output: answer.output.clone() + &ending.output,
        error: ending.error,
        diagnostics: answer.diagnostics.clone() + &ending.diagnostics,
        executed,
        random: answer.random || ending.random,
        read_input: answer.read_input || ending.read_input,
        value: answer.value.clone(),
        exit_status: ending.exit_status,
    }
}

fn describe(index: usize, example: &Example, answer: Answer, verdict: Verdict) -> Outcome {
    let mut outcome = Outcome::of_example(index, example);
    outcome.executed = answer.executed;
    if answer.read_input && example.marks.stdin.is_none() {
        let reason = "it reads input that the document does not give";
        return outcome.with(Status::Skip, reason);
    }
    outcome.actual = Some(verdict.actual);
    outcome.failure = answer.error.as_ref().map(|error| error.kind);
    if verdict.holds {
        return outcome;
    }
    if !answer.diagnostics.trim().is_empty() {
        let text = answer.diagnostics.trim_end();
        outcome.notes.push(format!("standard error:\n{text}"));
    }
    match answer.error {
        Some(error) if error.kind == FailureKind::Unavailable => {
            outcome.with(Status::Skip, error.message)
        }
        Some(error) if error.is_language_error() && example.is_nested => {
            let reason = "it stands inside a larger statement, and does not run without that";
            outcome.with(Status::Skip, reason)
        }
        Some(error) => outcome.with(Status::Fail, error.message),
        None if example.marks.raises => outcome.with(Status::Fail, "it should raise an error"),
        None => {
            outcome.correction = verdict.correction;
            let reason = match example.expected.text() {
                "" => "it gives a result, and the document shows none",
                _ => "the result differs",
            };
            outcome.with(Status::Fail, reason)
        }
    }
}

/// Tries other seeds for each failing example from `first` on, which is the first that is random.
fn search_seeds(
    job: &Job,
    start: usize,
    settings: &Settings,
    runs: &mut [SeededRun],
    first: usize,
) -> Result<(), Failure> {
    let fails = |run: &SeededRun| run.outcome.status == Status::Fail;
    let mut pending: Vec<usize> = (first..runs.len()).filter(|&at| fails(&runs[at])).collect();
    let mut always_raises = vec![true; runs.len()];
    let mut varies = vec![false; runs.len()];
    let mut settings = settings.clone();
    let started = Instant::now();
    for _ in 1..SEEDS {
        let Some(&last) = pending.last() else { break };
        settings.seed = settings.seed.wrapping_add(1);
        let mut again = attempt(job, start..start + last + 1, &settings, false)?;
        pending.retain(|&at| {
            always_raises[at] &= again[at].outcome.failure.is_some();
            varies[at] |= again[at].outcome.actual != runs[at].outcome.actual;
            let passes = again[at].outcome.status == Status::Pass;
            if passes {
                std::mem::swap(&mut runs[at], &mut again[at]);
            }
            !passes
        });
        if started.elapsed() > SEED_SEARCH_TIME {
            break;
        }
    }
    for at in pending {
        let SeededRun { outcome, random } = &mut runs[at];
        let only_raises = always_raises[at] && outcome.failure.is_some();
        // An example that only follows a random one still fails, unless its result varies with the
        // seed.
        if !only_raises && (*random || varies[at]) {
            outcome.status = Status::Skip;
            outcome.reason = Some("it is random, and no seed tried gives its result".into());
            outcome.correction = None;
        }
    }
    Ok(())
}
