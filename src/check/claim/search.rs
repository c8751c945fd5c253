//! Tries a property on generated inputs, and shrinks the one that refutes it.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::Instant;

use super::caution::{Advice, Caution};
use super::evidence::{Flaw, InputResult, Refutation, Tally, Unusable};
use super::formula::IntRange;
use super::operands::{Case, Cases, Series, simpler};
use super::runner::ProgramRunner;

/// Draws allowed for each input that is wanted, since some repeat and some are unusable.
const DRAWS: usize = 4;
/// After this many draws in a row that were all tried before, there are no more inputs.
const MAX_REPEATS: usize = 200;
/// For a property to hold, at least this many inputs, or a tenth of those tried, must be usable.
const ENOUGH: usize = 12;
/// Runs that hit a resource limit are slow, so a search ends once there are more of them than this
/// number plus half the number of inputs that passed.
const SPARE_LIMITS: usize = 4;
/// Of the inputs that held, this many are kept to be varied.
const MAX_VARIED: usize = 64;
/// Inputs tried while shrinking, and where each starts a process.
const SHRINK_STEPS: [usize; 2] = [2000, 200];

const SMALL: IntRange = IntRange {
    least: Some(-130),
    most: Some(130),
};

/// A property, given an input and the code that pushes it.
pub type Property<'a> = &'a dyn Fn(&Case, &[String]) -> InputResult;

/// How hard a search tries.
#[derive(Clone, Copy)]
pub struct Effort {
    /// On how many inputs the property must hold.
    pub inputs: usize,
    /// It goes on past that number until this time.
    pub until: Option<Instant>,
    /// How many edges it tries for each random input. With 0, all operands are small.
    pub edges_in_a_row: usize,
}

pub enum SearchResult {
    Holds(Tally),
    Fails(Case, Box<Refutation>),
    /// Nearly every input was unusable.
    TooFewUsable(Tally),
}

type Failing = (Case, Box<Refutation>);

impl Effort {
    pub const fn gentle(inputs: usize) -> Self {
        Self {
            inputs,
            until: None,
            edges_in_a_row: 0,
        }
    }

    pub const fn harsh(inputs: usize) -> Self {
        Self {
            edges_in_a_row: 3,
            ..Self::gentle(inputs)
        }
    }

    /// For a search on the side, which is not to use up the time of the claim.
    pub fn in_no_time(self) -> Self {
        Self {
            until: None,
            ..self
        }
    }

    pub fn has_time(self) -> bool {
        self.until.is_some_and(|it| Instant::now() < it)
    }
}

impl SearchResult {
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds(_))
    }
}

/// Tries `property` on plain inputs, edges and random ones, until it has held often enough.
pub fn search(
    runner: &ProgramRunner,
    cases: &Cases,
    effort: Effort,
    property: Property,
) -> SearchResult {
    let abilities = runner.abilities();
    let mut series =
        Series::gentle(cases, runner.settings.seed).with_edges(abilities, effort.edges_in_a_row);
    let mut search = Search {
        runner,
        cases,
        property,
        integers: abilities.integers,
        caution: Caution::new(&runner.target.conventions),
        tried: HashSet::new(),
        varied: Vec::new(),
        tally: Tally::default(),
        limits: 0,
        irrelevant: 0,
        repeats: 0,
    };
    for draw in 1.. {
        let is_narrow = search.tally.held < search.tally.unusable.len() + search.irrelevant;
        let case = series.next_case(if is_narrow { &search.varied } else { &[] });
        let is_wanted = |held| held < effort.inputs || effort.has_time();
        if let Err((case, mut refutation)) = search.try_with_care(&case, is_wanted) {
            refutation.inputs = search.tally.held + 1;
            return SearchResult::Fails(case, refutation);
        }
        let held = search.tally.held;
        // A search that has found little by now is for a builtin that takes few inputs.
        let is_fruitful =
            draw < effort.inputs.saturating_mul(DRAWS) || draw < held.saturating_mul(DRAWS * 4);
        let goes_on = is_wanted(held) && (is_fruitful || effort.has_time() && held > 0);
        let is_stuck = runner.has_timed_out() || search.limits > SPARE_LIMITS + held / 2;
        if !goes_on || is_stuck || cases.is_constant() || search.repeats > MAX_REPEATS {
            break;
        }
    }
    let Tally { held, unusable, .. } = &search.tally;
    if *held >= ENOUGH.min(effort.inputs)
        || *held > 0 && held * 9 >= unusable.len() && !runner.has_timed_out()
    {
        return SearchResult::Holds(search.tally);
    }
    SearchResult::TooFewUsable(search.tally)
}

struct Search<'a> {
    runner: &'a ProgramRunner<'a>,
    cases: &'a Cases,
    property: Property<'a>,
    integers: IntRange,
    caution: Caution,
    /// Hashes of the code of each input so far.
    tried: HashSet<u64>,
    varied: Vec<Case>,
    tally: Tally,
    /// Gentle inputs that reached a limit.
    limits: usize,
    irrelevant: usize,
    /// Draws since the last new input.
    repeats: usize,
}

impl Search<'_> {
    /// Tries `case`, and before a large one its smaller copies, for as long as more `is_wanted`.
    fn try_with_care(
        &mut self,
        case: &Case,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<(), Failing> {
        self.repeats += 1;
        let fits = case.operands.iter().all(|it| self.integers.holds(it));
        let Some(pushed) = fits
            .then(|| self.runner.write(self.cases.stack(case)))
            .flatten()
        else {
            return Ok(());
        };
        if !self.is_new(&pushed) {
            return Ok(());
        }
        self.repeats = 0;
        if !case.is_harsh() {
            let result = checked(self.runner, case, &pushed, self.property);
            return self.record(case, result);
        }
        while is_wanted(self.tally.held) {
            let (tried, stage) = match self.caution.advise(case) {
                Advice::Avoid => break,
                Advice::Try => (case.clone(), None),
                Advice::Rehearse(smaller, stage) => (smaller, Some(stage)),
            };
            let smaller = stage.and_then(|_| self.runner.write(self.cases.stack(&tried)));
            let Some(code) = smaller.as_ref().or(stage.is_none().then_some(&pushed)) else {
                break;
            };
            let (result, cost) = self
                .runner
                .warily(|| checked(self.runner, &tried, code, self.property));
            self.caution.learn(case, stage, cost);
            if stage.is_none() {
                return self.record(case, result);
            } else if self.is_new(code) {
                self.record(&tried, result)?;
            }
        }
        Ok(())
    }

    fn is_new(&mut self, pushed: &[String]) -> bool {
        (self.tried).insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(pushed))
    }

    fn record(&mut self, case: &Case, result: InputResult) -> Result<(), Failing> {
        match result {
            InputResult::Holds => {
                self.tally.add_held(case);
                self.varied.extend(
                    (self.varied.len() < MAX_VARIED && !case.is_harsh()).then(|| case.clone()),
                );
            }
            InputResult::Irrelevant => self.irrelevant += 1,
            InputResult::Fails(refutation) => return Err((case.clone(), refutation)),
            InputResult::Unusable(cause) => {
                self.limits += usize::from(cause == Unusable::Limit && !case.is_harsh());
                self.tally.add_unusable(case, cause);
            }
        }
        Ok(())
    }
}

/// What `property` says, unless it fails through no fault of the builtin's.
fn checked(
    runner: &ProgramRunner,
    case: &Case,
    pushed: &[String],
    property: Property,
) -> InputResult {
    let result = property(case, pushed);
    let InputResult::Fails(refutation) = &result else {
        return result;
    };
    // A REPL may break a long value over lines, which then look like several.
    let may_be_wrapped = runner.target.conventions.prints_results
        && matches!(refutation.flaw, Flaw::Count | Flaw::ReachesBelow);
    // An interpreter may end on an overflow, and only a formula tells whether there was one.
    let may_overflow = refutation.flaw == Flaw::Crash
        && runner.abilities().integers.most.is_some()
        && !case.operands.iter().all(|it| SMALL.holds(it));
    let is_shown =
        || !may_be_wrapped && !may_overflow && case.operands.iter().all(|it| runner.reads_back(it));
    if runner.pushes(pushed) && (!case.is_harsh() || is_shown()) {
        return result;
    }
    InputResult::Unusable(Unusable::Other("its operands cannot be pushed"))
}

/// What `property` says of one input, if it fails there.
pub fn refutation_by(
    runner: &ProgramRunner,
    cases: &Cases,
    case: &Case,
    property: Property,
) -> Option<Box<Refutation>> {
    let pushed = runner.write(cases.stack(case))?;
    let check = || checked(runner, case, &pushed, property);
    match if case.is_harsh() {
        runner.warily(check).0
    } else {
        check()
    } {
        InputResult::Fails(refutation) => Some(refutation),
        _ => None,
    }
}

/// The refutation by the smallest input that has the same flaw as `case`.
pub fn shrink(
    runner: &ProgramRunner,
    cases: &Cases,
    (mut case, mut refutation): Failing,
    property: Property,
) -> Box<Refutation> {
    let mut steps = SHRINK_STEPS[usize::from(runner.target.conventions.is_slow_to_start)];
    let (flaw, inputs) = (refutation.flaw, refutation.inputs);
    let mut tried = HashSet::new();
    loop {
        let untried = simpler(cases, &case).filter(|it| tried.insert(format!("{it:?}")));
        let failing = untried.take(steps).inspect(|_| steps -= 1).find_map(|it| {
            let refutation = refutation_by(runner, cases, &it, property)?;
            (refutation.flaw == flaw).then_some((it, refutation))
        });
        match failing {
            Some(smaller) => (case, refutation) = smaller,
            None => {
                return Box::new(Refutation {
                    inputs,
                    ..*refutation
                });
            }
        }
    }
}
