//! Where to split a node, so that its mix is in neither half.

use super::master::Mix;
use super::model::{CO2, COST, Range};
use super::node::{Branch, Node, Restriction};
use super::probe::Probe;
use super::tradeoff::{Split, Tradeoff};

/// The two halves, the more promising first. Nothing if every lot of the node is fixed.
pub fn split_lots(probe: &Probe, mix: Option<&Mix>) -> Option<[Branch; 2]> {
    let choice = mix.and_then(|mix| most_mixed(probe, mix)).or_else(|| widest(probe))?;
    let restrict = |range| Branch::Lot(Restriction { subproblem: choice.subproblem, lot: choice.lot, range });
    let (down, up) = (restrict(Range::up_to(choice.below)), restrict(Range::from(choice.below + 1.0)));
    Some(if choice.up_first { [up, down] } else { [down, up] })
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
        let mixed: Vec<_> = mix
            .allowances
            .iter()
            .map(|&(position, weight)| (probe.limits.allowances[position], weight))
            .collect();
        let (split, totals) = (tradeoff.nonconvexity(&mixed)?, probe.totals(mix));
        Some((promised - tradeoff.score([totals[COST], totals[CO2]], &node.membership_ranges), split))
    });
    nonconvexity
        .into_iter()
        .chain(tradeoff.lead_time_slack(&node.membership_ranges))
        .find(|claim| claim.0 > least)
        .map(|claim| claim.1)
}

struct Choice {
    subproblem: usize,
    lot: usize,
    below: f64,
    up_first: bool,
    /// About what the mix gains on this lot that no plan can, in levels.
    stake: f64,
}

fn most_mixed(probe: &Probe, mix: &Mix) -> Option<Choice> {
    let mixed = mix.subproblems.iter().enumerate().filter(|(_, parts)| parts.len() > 1);
    let lots = mixed
        .flat_map(|(subproblem, _)| (0..probe.ranges[subproblem].len()).map(move |lot| (subproblem, lot)));
    lots.filter_map(|(subproblem, lot)| weigh(probe, &mix.subproblems[subproblem], subproblem, lot))
        .max_by(|a, b| a.stake.total_cmp(&b.stake))
}

fn weigh(probe: &Probe, parts: &[(usize, f64)], subproblem: usize, index: usize) -> Option<Choice> {
    let lot = &probe.model.subproblems[subproblem].lots[index];
    let (mut mean, mut used, mut least, mut most) = (0.0, 0.0, f64::INFINITY, 0.0_f64);
    for &(position, weight) in parts {
        let units = probe.pool[subproblem][position].units[index];
        mean += weight * units;
        used += if units > 0.0 { weight } else { 0.0 };
        (least, most) = (least.min(units), most.max(units));
    }
    if least == most {
        return None;
    }
    let unit = probe.prices[COST] * lot.cost
        + probe.prices[CO2] * lot.co2
        + lot.machine.map_or(0.0, |row| probe.prices[row]);
    let under_minimum = if mean < lot.min { mean.min(lot.min - mean) } else { 0.0 };
    let opening =
        probe.prices[COST] * lot.fixed_cost * used.min(1.0 - used).sqrt() + 0.1 * unit * under_minimum;
    // Rounding loses about a unit, and a wide spread is the likelier to hide a kink.
    let spread = (mean - least).min(most - mean);
    let rounding = 0.1 * unit * spread.min(1.0) * (1.0 + spread.sqrt().sqrt());
    Some(if least == 0.0 && opening > rounding {
        Choice { subproblem, lot: index, below: 0.0, up_first: used >= 0.5, stake: opening }
    } else {
        let below = mean.floor().clamp(least, most - 1.0);
        Choice { subproblem, lot: index, below, up_first: mean - least > most - mean, stake: rounding }
    })
}

/// The last resort, which keeps the search exact when a probe cannot decide. It starts in the subproblem
/// that pricing is least sure of, since a split in any other would only double the work.
fn widest(probe: &Probe) -> Option<Choice> {
    let lots = probe.ranges.iter().enumerate().flat_map(|(subproblem, ranges)| {
        ranges.iter().enumerate().map(move |(lot, range)| (subproblem, lot, range))
    });
    let choices =
        lots.filter(|(_, _, range)| range.low < range.high).map(|(subproblem, lot, range)| Choice {
            subproblem,
            lot,
            below: range.low.midpoint(range.high).floor(),
            up_first: true,
            stake: range.high - range.low,
        });
    let is_loosest = |choice: &Choice| probe.lagrangian.loosest == Some(choice.subproblem);
    choices.max_by(|a, b| is_loosest(a).cmp(&is_loosest(b)).then(a.stake.total_cmp(&b.stake)))
}
