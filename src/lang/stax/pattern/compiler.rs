//! A pattern's tree to the steps that the matcher follows.

use std::mem;
use std::ops::Range;

use super::class::Class;
use super::syntax::{self, Assertion, Groups, Node, Times, Tree};
use crate::runtime::{Meter, Result};

pub struct Pattern {
    pub(super) steps: Vec<Step>,
    pub(super) groups: Groups,
    /// Two for each group: its start and end. Then two for each loop: its count of passes, and
    /// where the present pass began.
    pub(super) registers: usize,
}

/// A look-behind reads backward.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

pub enum Step {
    /// Takes as many characters of a class as it may, and gives them back one by one.
    Run(Class, Times),
    One(Class),
    Assertion(Assertion),
    Reference(usize),
    /// Notes the present place in a register.
    Mark(usize),
    /// Goes on, and if that fails, goes to this step instead.
    Fork(usize),
    Jump(usize),
    /// Its body follows, up to an `Accept` just before the step `after`.
    Look {
        direction: Direction,
        negated: bool,
        after: usize,
    },
    /// Sets a loop's counter to 0.
    Reset(usize),
    /// Chooses between another pass, which follows, and the step `exit`.
    Loop {
        counter: usize,
        times: Times,
        exit: usize,
    },
    /// Empties these registers, as each pass does for the groups inside it.
    Forget(Range<usize>),
    /// Ends a pass of the loop at the step `head`.
    Again {
        counter: usize,
        least: usize,
        head: usize,
    },
    Accept,
}

impl Pattern {
    pub fn compile(source: &str, meter: &mut Meter) -> Result<Self> {
        let Tree { nodes, groups } = syntax::parse(source, meter)?;
        let mut compiler = Compiler {
            steps: Vec::new(),
            registers: 2 * groups.count,
            nodes,
        };
        compiler.node(compiler.nodes.len() - 1, Direction::Forward, meter)?;
        compiler.emit(Step::Accept);
        Ok(Self {
            steps: compiler.steps,
            registers: compiler.registers,
            groups,
        })
    }

    /// A class that the first character of every match is in, where that is plain to see.
    pub(super) fn opening(&self) -> Option<&Class> {
        let reads = |step: &&Step| !matches!(step, Step::Mark(_) | Step::Assertion(_));
        match self.steps.iter().find(reads)? {
            Step::One(class) | Step::Run(class, Times { least: 1.., .. }) => Some(class),
            _ => None,
        }
    }
}

struct Compiler {
    nodes: Vec<Node>,
    steps: Vec<Step>,
    registers: usize,
}

impl Compiler {
    fn node(&mut self, index: usize, direction: Direction, meter: &mut Meter) -> Result<()> {
        let node = mem::replace(&mut self.nodes[index], Node::Sequence(Vec::new()));
        meter.nested(|meter| self.translate(node, direction, meter))
    }

    fn translate(&mut self, node: Node, direction: Direction, meter: &mut Meter) -> Result<()> {
        match node {
            Node::One(class) => _ = self.emit(Step::One(class)),
            Node::Assertion(assertion) => _ = self.emit(Step::Assertion(assertion)),
            Node::Reference(group) => _ = self.emit(Step::Reference(group)),
            Node::Sequence(mut terms) => {
                if direction == Direction::Backward {
                    terms.reverse();
                }
                for term in terms {
                    self.node(term, direction, meter)?;
                }
            }
            Node::Alternatives(choices) => self.alternatives(&choices, direction, meter)?,
            Node::Capture { group, body } => {
                let backward = usize::from(direction == Direction::Backward);
                self.emit(Step::Mark(2 * group + backward));
                self.node(body, direction, meter)?;
                self.emit(Step::Mark(2 * group + 1 - backward));
            }
            Node::Look {
                behind,
                negated,
                body,
            } => self.look(behind, negated, body, meter)?,
            Node::Repeat {
                times,
                groups,
                body,
            } => self.repeat(times, groups, body, direction, meter)?,
        }
        Ok(())
    }

    fn alternatives(
        &mut self,
        choices: &[usize],
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<()> {
        let mut jumps = Vec::new();
        for &choice in &choices[..choices.len() - 1] {
            let fork = self.reserve();
            self.node(choice, direction, meter)?;
            jumps.push(self.reserve());
            self.steps[fork] = Step::Fork(self.steps.len());
        }
        self.node(choices[choices.len() - 1], direction, meter)?;
        for jump in jumps {
            self.steps[jump] = Step::Jump(self.steps.len());
        }
        Ok(())
    }

    fn look(&mut self, behind: bool, negated: bool, body: usize, meter: &mut Meter) -> Result<()> {
        let direction = match behind {
            true => Direction::Backward,
            false => Direction::Forward,
        };
        let head = self.reserve();
        self.node(body, direction, meter)?;
        let after = self.emit(Step::Accept) + 1;
        self.steps[head] = Step::Look {
            direction,
            negated,
            after,
        };
        Ok(())
    }

    fn repeat(
        &mut self,
        times: Times,
        groups: Range<usize>,
        body: usize,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<()> {
        if let (true, Node::One(class)) = (times.greedy, &mut self.nodes[body]) {
            self.steps.push(Step::Run(mem::take(class), times));
            return Ok(());
        }
        let counter = self.registers;
        self.registers += 2;
        self.emit(Step::Reset(counter));
        let head = self.reserve();
        self.emit(Step::Mark(counter + 1));
        if !groups.is_empty() {
            self.emit(Step::Forget(2 * groups.start..2 * groups.end));
        }
        self.node(body, direction, meter)?;
        self.emit(Step::Again {
            counter,
            least: times.least,
            head,
        });
        self.steps[head] = Step::Loop {
            counter,
            times,
            exit: self.steps.len(),
        };
        Ok(())
    }

    fn emit(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Keeps a place for a step whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.emit(Step::Accept)
    }
}
