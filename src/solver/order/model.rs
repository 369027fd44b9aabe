//! The plant as subproblems: one for each component, and one for assembly. Once the number of starts and
//! the longest delivery are fixed, they meet only in the shared rows (cost, CO₂, new parts, and each
//! machine) and in the suppliers' fees.

use super::adapter;
use super::fees::SupplierFee;
use super::subproblem::Subproblem;
use crate::fuzzy::Objectives;
use crate::network::Network;
use crate::solver::lot::Lot;
use crate::solver::range::Range;
use crate::solver::tolerances::{SLACK, UNIT_ROUND_OFF, UNLIMITED};
use crate::sorting::Sort;

pub const COST: usize = 0;
pub const CO2: usize = 1;
/// The parts in assembly that are not recycled.
pub const NEW_PARTS: usize = 2;
pub const FIRST_MACHINE: usize = 3;

#[derive(Clone)]
pub struct Model {
    /// The components in their order, then assembly.
    pub subproblems: Vec<Subproblem>,
    /// Those that several offers share. Any other is part of its one offer's fixed cost.
    pub fees: Vec<SupplierFee>,
    /// What each shared row may hold. For cost and CO₂, an amount that no sensible plan exceeds.
    pub ceilings: Vec<f64>,
    /// For each shared row, about what one unit of a lot puts on it, if it is a machine's.
    pub load_of_a_unit: Vec<f64>,
    /// The total starts worth trying, or nothing if the assemblers cannot meet demand.
    pub starts: Option<Range>,
    /// No sensible plan has a longer delivery.
    pub longest_delivery: f64,
    /// The new parts allowed for each start, if there is a minimum recycled share.
    pub new_parts_a_start: Option<f64>,
}

impl Model {
    pub fn new(network: &Network) -> Self {
        let subproblems = adapter::subproblems(network);
        let starts = subproblems.last().and_then(starts_worth_trying);
        let fees = SupplierFee::gather(network, &subproblems);
        let (mut ceilings, mut load_of_a_unit) = (vec![1.0, 1.0, UNLIMITED], vec![1.0; FIRST_MACHINE]);
        ceilings[COST] += fees.iter().map(|fee| fee.cost).sum::<f64>();
        for (capacity, load) in adapter::machine_rows(network) {
            ceilings.push(capacity);
            load_of_a_unit.push(load);
        }
        let (mut ranges, mut longest_delivery) = (Vec::new(), 0.0_f64);
        let most_starts = Range::only(starts.map_or(0.0, |starts| starts.high));
        for subproblem in &subproblems {
            subproblem.ranges(most_starts, f64::INFINITY, &mut ranges);
            for (lot, range) in subproblem.lots.iter().zip(&ranges) {
                ceilings[COST] += lot.most_cost(range.high);
                ceilings[CO2] += lot.co2 * range.high;
                longest_delivery = longest_delivery.max(lot.days(range.high));
            }
        }
        let share = network.min_recycled_share;
        let new_parts_a_start = (share > 0.0).then(|| (1.0 - share) * adapter::parts_a_product(network));
        Self { subproblems, fees, ceilings, load_of_a_unit, starts, longest_delivery, new_parts_a_start }
    }

    /// No sensible plan has more.
    pub fn most_objectives(&self, network: &Network) -> Objectives {
        let lead_time = self.longest_delivery.min(network.horizon_days() + SLACK);
        Objectives { cost: self.ceilings[COST], co2: self.ceilings[CO2], lead_time }
    }
}

/// Filling the highest yields first takes the fewest starts. Filling the lowest first takes the most
/// that a plan can have without a start to spare.
fn starts_worth_trying(assembly: &Subproblem) -> Option<Range> {
    let mut lots: Vec<&Lot> = assembly.lots[..assembly.makers].iter().collect();
    lots.sort_with(|a, b| a.rate.total_cmp(&b.rate));
    let forced = lots.iter().map(|lot| lot.allowed.low).sum::<f64>();
    let need =
        assembly.need(Range::ANY).good - lots.iter().map(|lot| lot.rate * lot.allowed.low).sum::<f64>();
    let fill = |order: &mut dyn Iterator<Item = &&Lot>| {
        let (starts, missing) = order.fold((forced, need), |(starts, missing), lot| {
            let units = lot.units_for(missing).min(lot.allowed.high - lot.allowed.low);
            (starts + units, missing - units * lot.rate)
        });
        (missing <= UNIT_ROUND_OFF).then_some(starts)
    };
    let low = fill(&mut lots.iter().rev())?;
    Some(Range { low, high: fill(&mut lots.iter()).map_or(low, |high| high.max(low)) })
}
