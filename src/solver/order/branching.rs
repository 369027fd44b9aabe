//! Where to split a node, so that its mix is in neither half.

use super::fees::{self, Decision};
use super::master::Mix;
use super::model::{CO2, COST};
use super::node::{Branch, Node, Restriction};
use super::probe::Probe;
use crate::solver::range::Range;
use crate::solver::tolerances::UNLIMITED;
use crate::solver::tradeoff::{Split, Tradeoff};
use itertools::{Itertools, chain};

/// What a mix gains on a unit that no plan can, as a share of the unit's priced value. The rest is made up
/// for by another lot.
const GAIN_A_UNIT: f64 = 0.1;

/// A split on one of a family moves units to the next, so it comes only after any other.
const GAIN_WITHIN_A_FAMILY: f64 = 1e-4;

/// A way to split a node.
struct Choice {
    /// The lower side, then the upper.
    branches: [Branch; 2],
    up_first: bool,
    /// About what the mix gains here that no plan can, in levels.
    stake: f64,
}

impl Choice {
    fn of_lot(subproblem: usize, position: usize, after: f64, up_first: bool, stake: f64) -> Self {
        let sides = [Range::up_to(after), Range::from(after + 1.0)];
        Self {
            branches: sides.map(|range| Branch::Lot(Restriction { subproblem, position, range })),
            up_first,
            stake,
        }
    }

    /// The more promising first.
    fn in_order(self) -> [Branch; 2] {
        let [down, up] = self.branches;
        if self.up_first { [up, down] } else { [down, up] }
    }
}

/// Splits on the lot or the fee that a mix abuses most. Nothing if the mix is a plan that pays its fees.
pub fn split_mix(probe: &Probe, mix: &Mix) -> Option<[Branch; 2]> {
    let mixed = mix.subproblems.iter().enumerate().filter(|(_, parts)| parts.len() > 1);
    let positions = mixed.flat_map(|(subproblem, _)| {
        (0..probe.ranges[subproblem].len()).map(move |position| (subproblem, position))
    });
    let lots = positions.filter_map(|(subproblem, position)| {
        weigh(probe, &mix.subproblems[subproblem], subproblem, position)
    });
    let unpaid = fees::unpaid(probe, mix);
    // Cost has no price while the shares are within its limit, though the fees themselves may not be.
    let is_hidden_excess = probe.prices[COST] == 0.0
        && probe.totals(mix)[COST] + unpaid.iter().map(|fee| fee.amount).sum::<f64>()
            > probe.limits.rows[COST];
    let price = if is_hidden_excess { UNLIMITED } else { probe.prices[COST] };
    let fees = unpaid.into_iter().map(|unpaid| Choice {
        branches: [Decision::Avoided, Decision::Paid].map(|decision| Branch::Fee(unpaid.fee, decision)),
        up_first: unpaid.usage >= 0.5,
        stake: price * unpaid.amount * unpaid.usage.sqrt(),
    });
    lots.chain(fees).max_by(|a, b| a.stake.total_cmp(&b.stake)).map(Choice::in_order)
}

/// Where a node's membership ranges claim more than `least` of score that they may not earn. A nonconvexity comes first,
/// or every range of lead time would have to find it anew.
pub fn loose_memberships(
    tradeoff: &Tradeoff,
    node: &Node,
    probe: &Probe,
    mix: Option<&Mix>,
    promised: f64,
    least: f64,
) -> Option<Split> {
    let nonconvexity = mix.and_then(|mix| {
        let mixed =
            mix.allowances.iter().map(|&(position, weight)| (probe.limits.allowances[position], weight));
        let (split, totals) = (tradeoff.nonconvexity(&mixed.collect_vec())?, probe.totals(mix));
        Some((promised - tradeoff.score([totals[COST], totals[CO2]], &node.membership_ranges), split))
    });
    let mut claims = chain(nonconvexity, tradeoff.lead_time_slack(&node.membership_ranges));
    claims.find(|claim| claim.0 > least).map(|claim| claim.1)
}

fn weigh(probe: &Probe, parts: &[(usize, f64)], index: usize, position: usize) -> Option<Choice> {
    let subproblem = &probe.model.subproblems[index];
    let sizes = || parts.iter().map(|&(column, weight)| (probe.pool[index][column].units[position], weight));
    let (least, most) = sizes()
        .fold((f64::INFINITY, 0.0_f64), |(least, most), (units, _)| (least.min(units), most.max(units)));
    if least == most {
        return None;
    }
    let (lot, mean) =
        (subproblem.lot_at(position), sizes().map(|(units, weight)| weight * units).sum::<f64>());
    let (time, setup) = lot.load.map_or((0.0, 0.0), |load| {
        (probe.prices[load.row] * load.per_unit, probe.prices[load.row] * load.setup)
    });
    let unit =
        GAIN_A_UNIT * (probe.prices[COST] * lot.cost_a_unit(mean) + probe.prices[CO2] * lot.co2 + time);

    // Rounding loses about a unit, and a wide spread is the likelier to hide a kink.
    let spread = (mean - least).min(most - mean);
    let rounding = unit * spread.min(1.0) * (1.0 + spread.sqrt().sqrt());
    let is_in_family = subproblem.families.iter().any(|family| family.contains(&position));
    let after = mean.floor().clamp(least, most - 1.0);
    let mut best = Choice::of_lot(
        index,
        position,
        after,
        mean - least > most - mean,
        if is_in_family { GAIN_WITHIN_A_FAMILY * rounding } else { rounding },
    );

    // The jumps in a lot's cost: from none to some, and into each tier.
    let under_minimum = if mean < lot.min { mean.min(lot.min - mean) } else { 0.0 };
    let opening = (1.0, probe.prices[COST] * lot.fixed_cost + setup, unit * under_minimum);
    let tiers = lot.tiers.iter().map(|tier| {
        let step = (lot.cost_a_unit(tier.from - 1.0) - tier.cost).abs();
        (tier.from, probe.prices[COST] * tier.from * step, 0.0)
    });
    for (from, jump, more) in chain([opening], tiers).filter(|_| position < subproblem.lots.len()) {
        let above: f64 = sizes().filter(|size| size.0 >= from).map(|size| size.1).sum();
        let stake = jump * above.min(1.0 - above).max(0.0).sqrt() + more;
        if least < from && from <= most && stake > best.stake {
            best = Choice::of_lot(index, position, from - 1.0, above >= 0.5, stake);
        }
    }
    Some(best)
}

/// The last resort, which keeps the search exact when a probe cannot decide. It starts in the subproblem
/// that pricing is least sure of, since a split in any other would only double the work. Nothing if every
/// lot of the node is fixed.
pub fn split_widest(probe: &Probe) -> Option<[Branch; 2]> {
    let positions = probe.ranges.iter().enumerate().flat_map(|(subproblem, ranges)| {
        ranges.iter().enumerate().map(move |(position, range)| (subproblem, position, range))
    });
    let merit = |&(subproblem, _, range): &(usize, usize, &Range)| {
        (probe.lagrangian.loosest == Some(subproblem), (range.high - range.low) as u64)
    };
    let (subproblem, position, range) =
        positions.filter(|(_, _, range)| range.low < range.high).max_by_key(merit)?;
    Some(Choice::of_lot(subproblem, position, range.low.midpoint(range.high).floor(), true, 0.0).in_order())
}
