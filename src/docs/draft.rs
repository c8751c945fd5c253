//! Infers a builtin's signature and meaning, and picks examples for it, by probing the interpreter.

use std::cmp::Reverse;
use std::mem::discriminant;

use super::vocabulary::Vocabulary;
use crate::check::claim::runner::ProgramRunner;
use crate::check::{Job, claim};
use crate::coverage::probe::{MAX_ARITY, Probe, Prober};
use crate::coverage::reference::Reference;
use crate::interpreter::{Builtin, Failure, Mutation, Type, Value};
use crate::spec::{Draft, DraftOverload, Expected};

/// Operand lists tried on one overload.
const SAMPLES: usize = 96;
/// The examples are picked from this many probes, which are the first and so the smallest.
const SHORTLIST: usize = 40;
const MIN_EXAMPLES: usize = 2;
const MAX_EXAMPLES: usize = 3;
/// Limits on the characters of an example's code and result together: the preferred limit, and the
/// one used if nothing fits that.
const LENGTHS: [usize; 2] = [60, 300];

pub struct Drafter<'a> {
    reference: &'a Reference<'a>,
    job: &'a Job,
    vocabulary: Vocabulary,
}

#[derive(Default)]
struct Observations {
    worked: Vec<OperandsTried>,
    tried: usize,
}

/// One list of operands, tried by itself and on top of other values.
struct OperandsTried {
    arity: usize,
    /// The operands alone.
    before: Option<Probe>,
    bare: Option<Probe>,
    padded: Option<Probe>,
}

impl<'a> Drafter<'a> {
    pub fn new(reference: &'a Reference<'a>) -> Self {
        Self {
            reference,
            job: &reference.jobs[reference.documents[0]],
            vocabulary: Vocabulary::of(reference.target),
        }
    }

    /// The entry `name`, which documents these of the interpreter's builtins.
    pub fn entry(&self, name: &str, overloads: &[usize]) -> Result<Draft, Failure> {
        let target = self.reference.target;
        let word = target.interpreter.builtin_name(name);
        let builtins = overloads.iter().map(|&at| &self.reference.builtins()[at]);
        let own = builtins.filter(|builtin| builtin.name == word || builtin.name == name);
        let mut overloads: Vec<_> = own.map(|it| self.overload(it)).collect::<Result<_, _>>()?;
        if overloads.is_empty() && target.interpreter.is_syntax(name) {
            overloads.push(self.syntax(&Builtin::new(word))?);
        } else if target.builtins().is_none() {
            overloads.push(self.overload(&Builtin::new(word))?);
        }
        Ok(Draft {
            name: name.to_owned(),
            overloads,
            neighbour: None,
        })
    }

    /// The entry of the builtin at this place, with only what the interpreter lists about it.
    pub fn unprobed(&self, at: usize) -> Draft {
        let builtin = &self.reference.builtins()[at];
        Draft {
            name: builtin.name.to_string(),
            overloads: vec![unprobed(builtin)],
            neighbour: None,
        }
    }

    fn overload(&self, builtin: &Builtin) -> Result<DraftOverload, Failure> {
        let prober = Prober::new(self.reference, builtin, &self.job.options);
        let padding = prober.padding();
        // There are no operands to probe with, or none that are safe. The bare name is not run
        // either, since it could be any command.
        if padding.is_empty() {
            return Ok(unprobed(builtin));
        }
        let below = pushed(&prober, &padding)?;
        let observations = observations(&prober, below.as_ref())?;
        let takes: Vec<String> = match &builtin.operands {
            Some(words) => words.split_whitespace().map(str::to_owned).collect(),
            None => self.takes(&observations.worked),
        };
        let leaves = below.as_ref().and_then(|it| self.leaves(&observations, it));
        let target = self.reference.target;
        let types = takes
            .iter()
            .map(|it| claim::type_named(target, it).filter(|it| *it != Type::Code));
        let types = types
            .collect::<Option<Vec<Type>>>()
            .filter(|_| leaves.is_some());
        let runner = ProgramRunner::new(target, prober.settings.clone(), None);
        let recognised =
            types.and_then(|it| claim::recognise(&runner, self.job.spec.phrases(), builtin, &it));
        let (sentence, formulas) = recognised.map(|it| (it.sentence, it.formulas)).unzip();
        Ok(DraftOverload {
            takes,
            leaves,
            formulas: formulas.flatten(),
            sentence,
            examples: examples(&prober, &observations.worked, below.as_ref())?,
        })
    }

    /// The types of the operands on which it worked.
    fn takes(&self, observations: &[OperandsTried]) -> Vec<String> {
        let stacks = observations
            .iter()
            .filter_map(|it| it.before.as_ref()?.values.as_deref());
        let arity = observations.first().map_or(0, |attempt| attempt.arity);
        self.words_for(&stacks.collect::<Vec<_>>(), arity)
    }

    /// The types of the builtin's results, if most probes leave the stack below the operands alone,
    /// and those all give the same number of results. The others are put down to code operands.
    fn leaves(&self, observations: &Observations, below: &Probe) -> Option<Vec<String>> {
        let contained = observations
            .worked
            .iter()
            .filter_map(|attempt| attempt.contained(below));
        let (probes, counts): (Vec<&Probe>, Vec<usize>) = contained.unzip();
        let count = *counts.first()?;
        if 2 * counts.len() <= observations.worked.len() || counts.iter().any(|&it| it != count) {
            return None;
        }
        // If under a quarter of the operands worked, the results are too few to infer types from.
        let too_few_worked = 4 * probes.len() < observations.tried;
        let stacks = probes
            .iter()
            .filter(|_| !too_few_worked)
            .filter_map(|probe| probe.values.as_deref());
        let results = stacks.filter_map(|stack| stack.get(stack.len().checked_sub(count)?..));
        Some(self.words_for(&results.collect::<Vec<_>>(), count))
    }

    fn words_for(&self, stacks: &[&[Value]], count: usize) -> Vec<String> {
        let column = |at: usize| stacks.iter().filter_map(move |stack| stack.get(at));
        (0..count)
            .map(|at| self.vocabulary.word_for(column(at)))
            .collect()
    }

    /// Syntax has no operands to sample. A bracket or quote is shown by the literals that it opens
    /// or closes, and another sign by what it does to a name after it.
    fn syntax(&self, mark: &Builtin) -> Result<DraftOverload, Failure> {
        let prober = Prober::new(self.reference, mark, &self.job.options);
        let (interpreter, mark) = (&self.reference.target.interpreter, &*mark.name);
        let numbers = || Value::List([1, 2, 3].map(Value::Int).into());
        let literals = [
            Value::Str("abc".into()),
            numbers(),
            Value::List(vec![numbers(), Value::Str("abc".into())]),
            Value::Code("1".into()),
        ];
        let literals = literals.iter().filter_map(|it| interpreter.write_value(it));
        let mut probes = Vec::new();
        for code in literals.filter(|code| code.starts_with(mark) || code.ends_with(mark)) {
            probes.extend(prober.run(code)?);
        }
        let is_sign = mark.parse().is_ok_and(|it: char| it.is_ascii_punctuation());
        if let Some(operand) = prober
            .padding()
            .first()
            .filter(|_| is_sign && probes.is_empty())
        {
            let without = prober.run(interpreter.program(&[operand, "x", "x"]))?;
            let with = prober.run(interpreter.program(&[operand, &format!("{mark}x"), "x"]))?;
            let unmarked = without.map(|probe| probe.result());
            probes.extend(with.filter(|probe| Some(probe.result()) != unmarked));
        }
        let probes = probes
            .iter()
            .filter(|it| !mark.is_empty() && it.is_repeatable());
        Ok(DraftOverload {
            examples: probes.map(|it| (it.code.clone(), it.result())).collect(),
            ..DraftOverload::default()
        })
    }
}

/// The stack that `values` alone make.
fn pushed(prober: &Prober, values: &[String]) -> Result<Option<Probe>, Failure> {
    let pieces: Vec<&str> = values.iter().map(String::as_str).collect();
    prober.run(prober.target.interpreter.program(&pieces))
}

impl OperandsTried {
    /// The run on top of other values and its number of results, if the builtin needs and touches
    /// nothing but its operands.
    fn contained(&self, below: &Probe) -> Option<(&Probe, usize)> {
        let (_, padded) = self.bare.as_ref().zip(self.padded.as_ref())?;
        let (stack, below) = (padded.answer.stack.as_ref()?, below.answer.stack.as_ref()?);
        Some((padded, stack.strip_prefix(below.as_slice())?.len()))
    }
}

/// Runs the builtin on sampled operands. If it does not state its arity, uses the fewest operands
/// that it works on without reaching below them.
fn observations(prober: &Prober, below: Option<&Probe>) -> Result<Observations, Failure> {
    let padding = prober.padding();
    let mut fallback = Observations::default();
    for arity in 0..=MAX_ARITY {
        let mut observations = Observations::default();
        for operands in prober.operands(arity, SAMPLES) {
            let bare = prober.apply(&operands)?;
            let padded = prober.apply(&[&padding[..], &operands].concat())?;
            observations.tried += 1;
            if bare.is_some() || padded.is_some() {
                let before = pushed(prober, &operands)?;
                observations.worked.push(OperandsTried {
                    arity: operands.len(),
                    before,
                    bare,
                    padded,
                });
            }
        }
        let is_contained =
            |attempt: &OperandsTried| below.is_some_and(|it| attempt.contained(it).is_some());
        if prober.builtin.operands.is_some() || observations.worked.iter().any(is_contained) {
            return Ok(observations);
        }
        if fallback.worked.is_empty() {
            fallback = observations;
        }
    }
    Ok(fallback)
}

/// A probe that could be an example.
struct PossibleExample<'a> {
    probe: &'a Probe,
    /// A bit for each mutation that it would catch.
    catches: u32,
    /// Its result shows something new, and not just its operands or the values under them.
    shows_new_value: bool,
    /// Nothing in its operands, and in its results, is negative, empty or mixed, as in the example
    /// that a person would give first.
    is_typical: [bool; 2],
}

/// A few short probes with different results, chosen to catch as many mutants as possible.
fn examples(
    prober: &Prober,
    observations: &[OperandsTried],
    below: Option<&Probe>,
) -> Result<Vec<(String, Expected)>, Failure> {
    let mut candidates = Vec::new();
    for (attempt, probe) in shortlisted(observations) {
        let operands = attempt
            .before
            .as_ref()
            .and_then(|it| it.answer.stack.as_deref());
        let mut results = probe.answer.stack.iter().flatten();
        candidates.push(PossibleExample {
            probe,
            catches: mutants_caught(prober, probe)?,
            is_typical: [attempt.before.as_ref(), Some(probe)].map(|stack| {
                let values = stack.and_then(|it| it.values.as_deref());
                values.unwrap_or_default().iter().all(is_typical)
            }),
            shows_new_value: below.is_none_or(|it| it.result() != probe.result())
                && results.any(|it| !operands.unwrap_or_default().contains(it)),
        });
    }
    let mut examples: Vec<(String, Expected)> = Vec::new();
    let mut caught = 0;
    while examples.len() < MAX_EXAMPLES {
        let newly_caught = |it: &PossibleExample| (it.catches & !caught).count_ones();
        let best = (candidates.iter())
            .filter(|it| {
                examples
                    .iter()
                    .all(|(_, shown)| *shown != it.probe.result())
            })
            .min_by_key(|it| {
                Reverse((
                    it.shows_new_value,
                    examples.is_empty().then_some(it.is_typical),
                    newly_caught(it),
                    it.is_typical,
                    it.catches.count_ones(),
                ))
            });
        match best {
            Some(best) if newly_caught(best) > 0 || examples.len() < MIN_EXAMPLES => {
                examples.push((best.probe.code.clone(), best.probe.result()));
                caught |= best.catches;
            }
            _ => break,
        }
    }
    Ok(examples)
}

fn shortlisted(observations: &[OperandsTried]) -> Vec<(&OperandsTried, &Probe)> {
    // An empty stack shows nothing, so a builtin that leaves one is shown on top of other values.
    let probes = observations.iter().filter_map(|attempt| {
        let bare = attempt.bare.as_ref();
        let visible = bare.filter(|probe| probe.result() != Expected::Nothing);
        Some((attempt, visible.or(attempt.padded.as_ref()).or(bare)?))
    });
    let mut fitting = LENGTHS.into_iter().map(|length| {
        let fitting = probes.clone().filter(|(_, probe)| fits(probe, length));
        Vec::from_iter(fitting.take(SHORTLIST))
    });
    fitting.find(|list| !list.is_empty()).unwrap_or_default()
}

fn is_typical(value: &Value) -> bool {
    match value {
        Value::Int(int) => *int >= 0,
        Value::Float(float) => *float >= 0.0,
        Value::Str(text) => !text.trim().is_empty() && !text.contains('\n'),
        Value::List(items) => {
            let is_like_first = |it| discriminant(it) == discriminant(&items[0]);
            items.len() > 1 && items.iter().all(|it| is_like_first(it) && is_typical(it))
        }
        _ => true,
    }
}

/// Whether a probe is plain, repeatable, and at most `length` characters with its result.
fn fits(probe: &Probe, length: usize) -> bool {
    let result = probe.result();
    let text = probe.code.chars().chain(result.text().trim_end().chars());
    let is_plain = |character: char| character == '\n' || !character.is_control();
    probe.is_repeatable()
        && !probe.code.contains('\n')
        && text.clone().all(is_plain)
        && text.count() <= length
}

/// A bit for each mutation that `probe` would catch.
fn mutants_caught(prober: &Prober, probe: &Probe) -> Result<u32, Failure> {
    let mut caught = 0;
    if prober.target.conventions.runs_mutants {
        for (bit, mutation) in Mutation::ALL.into_iter().enumerate() {
            caught |= u32::from(prober.tells_apart(probe, mutation)?) << bit;
        }
    }
    Ok(caught)
}

fn unprobed(builtin: &Builtin) -> DraftOverload {
    let words = builtin.operands.iter().flat_map(|it| it.split_whitespace());
    DraftOverload {
        takes: words.map(str::to_owned).collect(),
        ..DraftOverload::default()
    }
}
