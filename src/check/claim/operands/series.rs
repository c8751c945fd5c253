//! The order in which inputs are tried: plain ones, then edges, with random ones in between.

use std::cell::OnceCell;
use std::iter::{Peekable, once_with};
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::{Just, RngExt, Strategy};
use proptest::prop_oneof;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::super::abilities::Abilities;
use super::edges::{Edges, in_turn};
use super::random::{self, Values};
use super::related::related;
use super::{Case, Cases, Operand, random_source, values};
use crate::interpreter::{Type, Value};

/// The most values that stand for an operand such as `a*`.
const MAX_GROUP: usize = 4;
/// Of an operand's edges, this many are tried with every related value beside them.
const RELATED_EDGES: usize = 6;
/// And this many with as many edges of each other operand.
const CROSSED_EDGES: usize = 6;

/// Lists of operands, made as they are asked for.
type Inputs<'a> = Box<dyn Iterator<Item = Vec<Value>> + 'a>;

/// The inputs of one search. It never ends.
pub struct Series<'a> {
    cases: &'a Cases,
    /// `None` for small operands only.
    edges: Option<Edges<'a>>,
    edges_in_a_row: usize,
    plain: std::vec::IntoIter<Case>,
    /// What is left of the edges.
    harsh: Option<Peekable<Inputs<'a>>>,
    /// A strategy for each operand, gentle and harsh, made when it is first needed.
    strategies: [OnceCell<Vec<Values>>; 2],
    random_source: TestRunner,
    given: usize,
}

impl<'a> Series<'a> {
    /// Small operands only.
    pub fn gentle(cases: &'a Cases, seed: u64) -> Self {
        Self {
            cases,
            edges: None,
            edges_in_a_row: 0,
            plain: Vec::from_iter(cases.plain()).into_iter(),
            harsh: None,
            strategies: Default::default(),
            random_source: random_source(seed),
            given: 0,
        }
    }

    /// With this many edges before each random input, and harsh random ones too if there are any.
    pub fn with_edges(self, abilities: Abilities, in_a_row: usize) -> Self {
        let edges = Edges {
            writable: &self.cases.writable,
            abilities,
            mentioned: &self.cases.mentioned,
        };
        Self {
            edges: (in_a_row > 0).then_some(edges),
            edges_in_a_row: in_a_row,
            ..self
        }
    }

    /// The next input. If a builtin accepts few, varying one of those that it `accepted` is a good
    /// way to find more.
    pub fn next_case(&mut self, accepted: &[Case]) -> Case {
        if let Some(case) = self.plain.next() {
            return case;
        }
        self.given += 1;
        let cases = self.cases;
        let mut harsh = self.edges.as_ref().map(|edges| {
            self.harsh
                .get_or_insert_with(|| harsh_operands(cases, edges).peekable())
        });
        let has_edges = harsh.as_mut().map(|it| it.peek().is_some());
        if !self.given.is_multiple_of(self.edges_in_a_row + 1)
            && let Some(operands) = harsh.and_then(Iterator::next)
        {
            return cases.above_others(operands);
        }
        // While there are edges, the random inputs are mostly there for the small values.
        let thirds = has_edges.map_or(0, |it| if it { 1 } else { 2 });
        let is_harsh = thirds > 0 && self.random_source.rng().random_ratio(thirds, 3);
        self.drawn(accepted, is_harsh)
    }

    fn drawn(&mut self, accepted: &[Case], is_harsh: bool) -> Case {
        let count = self.cases.operands.len();
        let rng = self.random_source.rng();
        if count > 0 && !accepted.is_empty() && rng.random() {
            let mut varied = accepted[rng.random_range(0..accepted.len())]
                .operands
                .clone();
            let at = rng.random_range(0..count);
            varied[at] = self.draw(at, is_harsh);
            return self.cases.above_others(varied);
        }
        // One harsh operand among gentle ones is far more often in the builtin's domain.
        let draw = |at| {
            let is_harsh = is_harsh && (count == 1 || self.random_source.rng().random_ratio(2, 3));
            self.draw(at, is_harsh)
        };
        let mut operands: Vec<Value> = (0..count).map(draw).collect();
        let rng = self.random_source.rng();
        if count > 1 && rng.random_ratio(1, 3) {
            let source = rng.random_range(0..count);
            let target = (source + rng.random_range(1..count)) % count;
            let mut kin = self.cases.related_at(target, &operands[source]);
            kin.retain(|it| self.edges.is_some() || !super::is_harsh(it));
            if !kin.is_empty() {
                // The first is equal, if it can be, which tells `<` from `<=`.
                let last = if rng.random() { 0 } else { kin.len() - 1 };
                operands[target] = kin.swap_remove(rng.random_range(0..=last));
            }
        }
        self.cases.above_others(operands)
    }

    fn draw(&mut self, at: usize, is_harsh: bool) -> Value {
        let (cases, edges) = (self.cases, self.edges.as_ref().filter(|_| is_harsh));
        let of_type = |of: &Type| match edges {
            Some(edges) => random::harsh(of, edges),
            None => random::gentle(of, &cases.writable),
        };
        let strategy = |operand: &Operand| match operand {
            Operand::One(of) => of_type(of),
            Operand::Vectorised(of) => {
                let single = of_type(of);
                prop_oneof![7 => single.clone(), 1 => vec(single, 2).prop_map(Value::List)].boxed()
            }
            Operand::Group(of) => vec(of_type(of), 0..=MAX_GROUP)
                .prop_map(Value::List)
                .boxed(),
            Operand::Among(values) => select(values.clone()).boxed(),
            Operand::SizeOf(..) => Just(Value::Nil).boxed(),
        };
        let strategies = self.strategies[usize::from(is_harsh)]
            .get_or_init(|| cases.operands.iter().map(strategy).collect());
        let tree = strategies[at].new_tree(&mut self.random_source);
        tree.map_or(Value::Nil, |it| it.current())
    }
}

impl Cases {
    /// The values related to `source` that the operand at `target` can be.
    fn related_at(&self, target: usize, source: &Value) -> Vec<Value> {
        let mut kin = related(source);
        kin.retain(|it| matches!(&self.operands[target], Operand::One(of) if of.contains(it)));
        kin
    }

    /// Plain operands, of the same kind as `value` where they can be, with `value` at `at`.
    fn around(&self, at: usize, value: &Value) -> Vec<Value> {
        let alike = |of: &Type| values::choices(of).iter().position(|it| it.contains(value));
        let mut operands = self
            .case(|of, at| values::plain(of, alike(of).unwrap_or(0), at))
            .operands;
        operands[at] = value.clone();
        operands
    }

    fn beside(&self, at: usize, value: &Value, other: usize, its: Value) -> Vec<Value> {
        let mut operands = self.around(at, value);
        operands[other] = its;
        operands
    }
}

/// Each edge of each operand: among plain operands, beside one that is related to it, and beside
/// the first edges of another.
fn harsh_operands<'a>(cases: &'a Cases, edges: &Edges) -> Inputs<'a> {
    let singles = cases
        .operands
        .iter()
        .enumerate()
        .filter_map(|(at, it)| match it {
            Operand::One(of) | Operand::Vectorised(of) => Some((at, Rc::from(edges.of(of)))),
            _ => None,
        });
    let singles: Vec<(usize, Rc<[Value]>)> = singles.collect();
    let crossed = CROSSED_EDGES + 3 * edges.mentioned.len().min(3);
    let (mut series, mut related, mut crossings): (Vec<Inputs>, Vec<Inputs>, Vec<Inputs>) =
        Default::default();
    for (at, own) in &singles {
        let (at, alone) = (*at, Rc::clone(own));
        series.push(Box::new(
            (0..own.len()).map(move |nth| cases.around(at, &alone[nth])),
        ));
        for (other, others) in singles.iter().filter(|(other, _)| *other != at) {
            related.extend(with_related(cases, [at, *other], own));
            let pairs = (0..crossed.min(own.len()))
                .filter(|_| at < *other)
                .map(|nth| {
                    let (other, own, others) = (*other, Rc::clone(own), Rc::clone(others));
                    (0..crossed.min(others.len()))
                        .map(move |its| cases.beside(at, &own[nth], other, others[its].clone()))
                });
            crossings.push(Box::new(in_turn(pairs.collect::<Vec<_>>())));
        }
    }
    series.extend([related, crossings].map(|it| Box::new(in_turn(it)) as Inputs));
    Box::new(in_turn(series))
}

/// The first edges of one operand beside every related value in another, and each later edge beside
/// one of them.
fn with_related<'a>(
    cases: &'a Cases,
    [at, other]: [usize; 2],
    edges: &Rc<[Value]>,
) -> [Inputs<'a>; 2] {
    let beside = |nth: usize, edges: Rc<[Value]>| {
        once_with(move || {
            let mut kin = cases.related_at(other, &edges[nth]);
            if nth >= RELATED_EDGES && !kin.is_empty() {
                kin = vec![kin.swap_remove(nth / 2 % kin.len())];
            }
            kin.into_iter()
                .map(move |it| cases.beside(at, &edges[nth], other, it))
        })
        .flatten()
    };
    let mut each: Vec<_> = (0..edges.len())
        .map(|nth| beside(nth, Rc::clone(edges)))
        .collect();
    // The two operands share the later edges between them.
    let later = each
        .split_off(RELATED_EDGES.min(each.len()))
        .into_iter()
        .skip(usize::from(at > other))
        .step_by(2);
    [Box::new(in_turn(each)), Box::new(later.flatten())]
}
