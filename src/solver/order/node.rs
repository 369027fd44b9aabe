//! A node of the search is a set of plans: a range of total starts, narrowed ranges for some lots, and
//! some suppliers' fees decided.

use super::column::Pool;
use super::fees::{Decision, Fees};
use super::model::Model;
use crate::solver::range::Range;
use crate::solver::target::Target;
use crate::solver::tradeoff::MembershipRanges;
use std::rc::Rc;

#[derive(Clone, Copy, Debug)]
pub struct Restriction {
    pub subproblem: usize,
    /// A lot's, or a family's.
    pub position: usize,
    pub range: Range,
}

#[derive(Clone, Copy)]
pub enum Branch {
    Starts(Range),
    Memberships(MembershipRanges),
    Lot(Restriction),
    Fee(usize, Decision),
}

/// Prices, and shares of the fees, for a node that has split on neither lots nor fees.
#[derive(Clone)]
pub struct WarmStart {
    pub prices: Rc<[f64]>,
    pub fees: Rc<Fees>,
}

#[derive(Clone)]
pub struct Node {
    pub starts: Range,
    /// Made only once `starts` is a single number.
    pub restrictions: Vec<Restriction>,
    pub membership_ranges: MembershipRanges,
    pub fees: Rc<Fees>,
    /// How often its plans have been split on a lot or a fee.
    pub depth: u32,
    /// No plan of the node has a higher level.
    pub bound: f64,
    /// The level that a mix of its columns is thought to reach.
    pub estimate: Option<f64>,
    /// The level of its last probe, and by how much the best mix missed it.
    pub last_probe: Option<(f64, f64)>,
    /// How much that miss grows with the level. More than 1 where a shorter lead time costs something.
    pub steepness: f64,
    /// How many probes in a row were reached by a plan, or if negative, were refuted.
    pub streak: i32,
    /// Raised when a probe was too coarse to decide.
    pub precision: u32,
    /// Where its next probe starts from.
    pub prices: Rc<[f64]>,
    pub radius: f64,
    pub pool: Option<Rc<Pool>>,
}

impl Node {
    pub fn root(starts: Range, target: &Target, WarmStart { prices, fees }: WarmStart) -> Self {
        Self {
            starts,
            restrictions: Vec::new(),
            membership_ranges: target.membership_ranges(),
            fees,
            depth: 0,
            bound: target.top(),
            estimate: None,
            last_probe: None,
            steepness: 1.0,
            streak: 0,
            precision: 0,
            prices,
            radius: 0.25,
            pool: None,
        }
    }

    pub fn has_one_start(&self) -> bool {
        self.starts.low == self.starts.high
    }

    pub fn child(&self, half: Branch) -> Self {
        let mut child = Self { last_probe: None, streak: 0, precision: 0, ..self.clone() };
        match half {
            Branch::Starts(starts) => child.starts = child.starts.within(starts),
            Branch::Memberships(membership_ranges) => child.membership_ranges = membership_ranges,
            Branch::Lot(restriction) => child.restrictions.push(restriction),
            Branch::Fee(fee, decision) => Rc::make_mut(&mut child.fees).decisions[fee] = decision,
        }
        child.depth += u32::from(matches!(half, Branch::Lot(_) | Branch::Fee(..)));
        child
    }

    pub fn ranges(&self, model: &Model, days: f64) -> Vec<Vec<Range>> {
        let mut ranges = vec![Vec::new(); model.subproblems.len()];
        for (subproblem, ranges) in model.subproblems.iter().zip(&mut ranges) {
            subproblem.ranges(self.starts, days, ranges);
        }
        for &Restriction { subproblem, position, range } in &self.restrictions {
            let min = model.subproblems[subproblem].lots.get(position).map_or(1.0, |lot| lot.min);
            ranges[subproblem][position] = ranges[subproblem][position].within(range).skipping_to(min);
        }
        for (subproblem, ranges) in model.subproblems.iter().zip(&mut ranges) {
            subproblem.propagate(ranges);
        }
        ranges
    }

    /// Notes by how much a probe at `level` missed, and estimates the level that would not be missed.
    pub fn record_probe(&mut self, level: f64, excess: f64) {
        if !excess.is_finite() {
            (self.estimate, self.last_probe) = (None, None);
            return;
        }
        if let Some((last_level, last_excess)) = self.last_probe.filter(|last| last.0 != level) {
            self.steepness = ((excess - last_excess) / (level - last_level)).clamp(1.0, 1e3);
        }
        self.last_probe = Some((level, excess));
        self.estimate = Some(level - excess / self.steepness);
    }
}
