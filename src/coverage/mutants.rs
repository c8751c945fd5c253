//! Breaks one builtin at a time, and sees whether its own examples notice.
//!
//! A mutant counts only if some program behaves differently with it than with the real builtin.
//! That leaves out mutants that change nothing, such as `+` with its operands swapped.

use std::collections::HashMap;
use std::ops::Range;

use super::probe::{MAX_ARITY, Probe, Prober, with_steps};
use super::reference::Reference;
use super::{Mutants, Survivor};
use crate::check::{Job, Outcome, Status, Subject, example, in_parallel};
use crate::interpreter::{Builtin, Failure, Mutant, Mutation};

/// Operand lists tried, for each arity, before a mutant is assumed to equal the real builtin.
const SAMPLES: usize = 48;
/// The step limits tried on a session, to find about how many steps it needs.
const BUDGETS: [u64; 3] = [5_000, 100_000, 2_000_000];
/// A mutant that takes this many times the real builtin's budget is looping.
const SLACK: u64 = 4;

/// The mutants of each of the interpreter's builtins, in its order.
pub fn of(
    reference: &Reference,
    outcomes: &[Vec<Outcome>],
    threads: Option<usize>,
) -> Result<Vec<Mutants>, Failure> {
    let mut sessions = sessions(reference, outcomes);
    let budgets = in_parallel(&sessions, threads, ExampleGroup::budget);
    for (session, steps) in sessions.iter_mut().zip(budgets) {
        session.steps = steps?;
    }

    let mut running: HashMap<&Builtin, Vec<&ExampleGroup>> = HashMap::new();
    let mut owned: HashMap<(usize, usize), Vec<&ExampleGroup>> = HashMap::new();
    for session in &sessions {
        for outcome in &session.outcomes {
            for builtin in outcome.executed.iter().flatten() {
                push_once(running.entry(builtin).or_default(), session);
            }
            if let Some(entry) = outcome.entry {
                push_once(owned.entry((session.document, entry)).or_default(), session);
            }
        }
    }

    let options = &reference.jobs[reference.documents[0]].options;
    let builtins: Vec<_> = reference.builtins().iter().enumerate().collect();
    let results = in_parallel(&builtins, threads, |&(index, builtin)| {
        let entries = reference.entries_of[index].iter();
        let own = entries
            .map(|&at| &reference.entries[at])
            .flat_map(|listed| {
                let sessions = owned.get(&(listed.document, listed.index));
                sessions.into_iter().flatten().map(|&it| (it, listed.index))
            });
        let overload = MutatedOverload {
            prober: Prober::new(reference, builtin, options),
            own: own.collect(),
            running: running.get(builtin).map_or(&[], Vec::as_slice),
        };
        overload.mutants()
    });
    results.into_iter().collect()
}

fn push_once<'a>(list: &mut Vec<&'a ExampleGroup<'a>>, session: &'a ExampleGroup<'a>) {
    if !list.last().is_some_and(|&last| std::ptr::eq(last, session)) {
        list.push(session);
    }
}

/// One overload, with the examples that bear on it.
struct MutatedOverload<'a> {
    prober: Prober<'a>,
    /// Each session that holds an example of its entry, with that entry's index.
    own: Vec<(&'a ExampleGroup<'a>, usize)>,
    /// Each session that runs it.
    running: &'a [&'a ExampleGroup<'a>],
}

impl MutatedOverload<'_> {
    fn mutants(&self) -> Result<Mutants, Failure> {
        let mut mutants = Mutants::default();
        let mut probes = None;
        for mutation in Mutation::ALL {
            let mutant = Mutant {
                builtin: self.prober.builtin.clone(),
                mutation,
            };
            if self.is_caught(&mutant)? {
                mutants.caught += 1;
                continue;
            }
            let probes = match &mut probes {
                Some(probes) => probes,
                None => probes.insert(self.probes()?),
            };
            mutants.survivors.extend(self.survivor(&mutant, probes)?);
        }
        Ok(mutants)
    }

    fn is_caught(&self, mutant: &Mutant) -> Result<bool, Failure> {
        for &(session, entry) in &self.own {
            let is_own = |outcome: &Outcome| outcome.entry == Some(entry);
            if session.first_broken(mutant, is_own)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn probes(&self) -> Result<Vec<Probe>, Failure> {
        let stated = self.prober.builtin.operands.is_some();
        let arities = 0..=if stated { 0 } else { MAX_ARITY };
        let samples = arities.flat_map(|arity| self.prober.operands(arity, SAMPLES));
        let mut samples: Vec<Vec<String>> = samples.collect();
        let padding = self.prober.padding();
        let padded = samples.iter().map(|it| [&padding[..], it].concat());
        samples.extend(padded.take(SAMPLES / 4).collect::<Vec<_>>());
        let mut probes = Vec::new();
        for operands in samples {
            probes.extend(self.prober.apply(&operands)?.filter(Probe::is_repeatable));
        }
        Ok(probes)
    }

    /// The mutant with an example that catches it, or `None` if nothing does.
    fn survivor(&self, mutant: &Mutant, probes: &[Probe]) -> Result<Option<Survivor>, Failure> {
        let mutation = mutant.mutation;
        for probe in probes {
            if self.prober.tells_apart(probe, mutation)? {
                return Ok(Some(Survivor {
                    mutation,
                    code: probe.code.clone(),
                    result: probe.result(),
                }));
            }
        }
        for session in self.running {
            if let Some(last) = session.first_broken(mutant, |_| true)? {
                let examples = &session.job.spec.examples[session.examples.start..=last];
                let code = (examples.iter()).flat_map(|it| it.setup.iter().chain([&it.code]));
                return Ok(Some(Survivor {
                    mutation,
                    code: code.map(String::as_str).collect::<Vec<_>>().join("\n"),
                    result: session.job.spec.examples[last].expected.clone(),
                }));
            }
        }
        Ok(None)
    }
}

/// Examples that share a state, of which at least one passes.
struct ExampleGroup<'a> {
    job: &'a Job,
    document: usize,
    examples: Range<usize>,
    /// How each came out on the real interpreter.
    outcomes: Vec<&'a Outcome>,
    /// The step limit for its mutants.
    steps: u64,
}

fn sessions<'a>(reference: &Reference<'a>, outcomes: &'a [Vec<Outcome>]) -> Vec<ExampleGroup<'a>> {
    let mut sessions = Vec::new();
    for &document in &reference.documents {
        let job = &reference.jobs[document];
        let mut by_example = vec![None; job.spec.examples.len()];
        for outcome in &outcomes[document] {
            if let Subject::Example(index) = outcome.subject {
                by_example[index] = Some(outcome);
            }
        }
        let all = example::sessions(job).map(|examples| ExampleGroup {
            job,
            document,
            outcomes: (by_example[examples.clone()].iter().flatten().copied()).collect(),
            examples,
            steps: u64::MAX,
        });
        sessions.extend(all.filter(|session| {
            reference.runs(job, &job.spec.examples[session.examples.start])
                && session.outcomes.iter().any(|it| it.status == Status::Pass)
        }));
    }
    sessions
}

impl ExampleGroup<'_> {
    /// A step limit that stops a looping mutant soon, and that the real examples fit in with room
    /// to spare, so that the limit itself catches nothing.
    fn budget(&self) -> Result<u64, Failure> {
        for steps in BUDGETS {
            if self.first_difference(None, steps, |_| true)?.is_none() {
                return Ok(steps * SLACK);
            }
        }
        Ok(u64::MAX)
    }

    /// The first of the `watched` examples that passes, and does not under `mutant`.
    fn first_broken(
        &self,
        mutant: &Mutant,
        watched: impl Fn(&Outcome) -> bool,
    ) -> Result<Option<usize>, Failure> {
        self.first_difference(Some(mutant), self.steps, watched)
    }

    fn first_difference(
        &self,
        mutant: Option<&Mutant>,
        steps: u64,
        watched: impl Fn(&Outcome) -> bool,
    ) -> Result<Option<usize>, Failure> {
        let matters = |outcome: &Outcome| outcome.status == Status::Pass && watched(outcome);
        let Some(last) = self.outcomes.iter().rposition(|outcome| matters(outcome)) else {
            return Ok(None);
        };
        let mut settings = self.job.options.settings();
        settings.limits = with_steps(settings.limits, steps);
        settings.mutant = mutant.cloned();
        let start = self.examples.start;
        let again = example::run(self.job, start..start + last + 1, &settings, false)?;
        let mut pairs = self.outcomes.iter().zip(&again);
        let broken = pairs.position(|(real, now)| matters(real) && now.status != Status::Pass);
        Ok(broken.map(|position| start + position))
    }
}
