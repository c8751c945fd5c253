//! On how many inputs each kind of claim is tried.

use std::time::Instant;

use super::ClaimTest;
use super::operands::Cases;
use super::search::Effort;
use crate::spec::ClaimKind;

/// Within this process, on a live one, and where each input starts a process.
type Counts = [usize; 3];

/// A wrong signature fails on most inputs.
const SHAPES: Counts = [40, 32, 16];
/// Enough for the first edges of each operand.
const SOME_EDGES: Counts = [120, 120, 32];
/// A wrong value may show at one edge only.
const ALL_EDGES: Counts = [440, 440, 60];
const ALL_EDGES_OF_ONE: Counts = [200, 200, 60];

/// How far a caller wants a claim to be searched.
#[derive(Clone, Copy, Default)]
pub struct Depth {
    /// In place of the usual number.
    pub inputs: Option<usize>,
    /// It is tried on further inputs until then.
    pub until: Option<Instant>,
}

impl ClaimTest<'_> {
    pub(super) fn effort(&self, cases: &Cases) -> Effort {
        let counts = match self.claim.kind {
            ClaimKind::Signature => SHAPES,
            // The formula goes to the edges, so the words need only be shown to agree with it.
            ClaimKind::Meaning if self.has_claim(ClaimKind::Formula) => SHAPES,
            ClaimKind::Alias | ClaimKind::Raises => SOME_EDGES,
            _ if cases.operands.len() == 1 => ALL_EDGES_OF_ONE,
            ClaimKind::Formula | ClaimKind::Meaning | ClaimKind::Range | ClaimKind::Law => {
                ALL_EDGES
            }
        };
        let conventions = &self.runner.target.conventions;
        let slowness = if conventions.is_slow_to_start {
            2
        } else {
            usize::from(conventions.is_slow)
        };
        let Depth { inputs, until } = self.depth;
        // Types that `docs` inferred from small samples promise no more than those showed.
        let is_inferred = self.entry.marks.generated.is_some()
            && self
                .siblings()
                .iter()
                .all(|it| it.kind == ClaimKind::Signature);
        let effort = Effort {
            until,
            ..Effort::harsh(inputs.unwrap_or(counts[slowness]))
        };
        let edges_in_a_row = match self.claim.kind {
            _ if is_inferred && inputs.is_none() && until.is_none() => 0,
            // Types and counts go wrong on small operands as often as on large ones.
            ClaimKind::Signature => 1,
            _ => effort.edges_in_a_row,
        };
        Effort {
            edges_in_a_row,
            ..effort
        }
    }
}
