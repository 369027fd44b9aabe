//! Among a single order's plans that are equal on every goal, prefers the one with the fewest units, then
//! the fewest lots, then the earlier rows. So two equal quotes give one order, and not 99 and 1.
//!
//! It is a local search, a stage at a time from the products back, and the checker judges each step.

mod group;
mod stages;
#[cfg(test)]
mod tests;

use super::tolerances::{SLACK, SUM_ROUND_OFF};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::{Plan, Release};
use crate::scenario::{Material, Table};
use crate::task::pause;
use std::cmp::Reverse;

/// A step may free the capacity or the fee that another needs.
const MOST_PASSES: usize = 3;
/// For each stage, since a check takes as long as the plant is large.
const MOST_CHECKS: usize = 64;

/// New sizes for some lots of one table, by row.
struct Step {
    table: Table,
    lots: Vec<(usize, u64)>,
}

pub async fn settle(network: &Network, plan: &mut CheckedPlan) {
    let ceiling = *plan.objectives();
    let is_as_good = |other: &CheckedPlan| {
        Goal::ALL.into_iter().all(|goal| other.objectives()[goal] <= ceiling[goal] * (1.0 + SUM_ROUND_OFF))
    };
    for _ in 0..MOST_PASSES {
        let before = plan.stage_lots().clone();
        for stage in [stages::assembly, stages::releases, stages::purchases, stages::suppliers] {
            // All of a stage's steps are tried at once, and halved for as long as they fail together.
            let steps = stage(network, plan);
            let mut batches = vec![&steps[..]];
            for _ in 0..MOST_CHECKS {
                let Some(batch) = batches.pop().filter(|batch| !batch.is_empty()) else { break };
                let lots = taken(network, plan.stage_lots(), batch);
                let preferred = (rank(&lots) < rank(plan.stage_lots())).then_some(lots);
                match preferred.and_then(|lots| CheckedPlan::of_stages(network, lots).ok()).filter(is_as_good)
                {
                    Some(better) => *plan = better,
                    None if batch.len() > 1 => batches.extend(batch.chunks(batch.len().div_ceil(2)).rev()),
                    None => {}
                }
                pause().await;
            }
        }
        if *plan.stage_lots() == before {
            return;
        }
    }
}

/// The lowest is preferred.
fn rank(plan: &Plan) -> impl Ord + use<> {
    let releases = plan.releases.iter().map(|release| release.total());
    rank_of(plan.purchases.iter().copied().chain(releases).chain(plan.starts.iter().copied()).collect())
}

fn rank_of(lots: Vec<u64>) -> (u64, usize, Reverse<Vec<u64>>) {
    (lots.iter().sum(), lots.iter().filter(|&&units| units > 0).count(), Reverse(lots))
}

fn taken(network: &Network, plan: &Plan, steps: &[Step]) -> Plan {
    let mut plan = plan.clone();
    let mut is_changed = vec![false; network.plant.components.len()];
    let component_of = |rows_of: &[Vec<usize>]| {
        let mut components = vec![0; rows_of.iter().map(Vec::len).sum()];
        for (component, rows) in rows_of.iter().enumerate() {
            rows.iter().for_each(|&row| components[row] = component);
        }
        components
    };
    let (of_offer, of_route) = (component_of(&network.offers_of), component_of(&network.routes_of));
    for Step { table, lots } in steps {
        for &(row, units) in lots {
            match table {
                Table::Offers => {
                    plan.purchases[row] = units;
                    is_changed[of_offer[row]] = true;
                }
                Table::Routes => {
                    plan.releases[row] = Release { new: units, recycled: 0 };
                    is_changed[of_route[row]] = true;
                }
                _ => plan.starts[row] = units,
            }
        }
    }
    for component in (0..is_changed.len()).filter(|&component| is_changed[component]) {
        share_out_material(network, &mut plan, component);
    }
    plan
}

/// Has a component's releases take the recycled material that is bought, and new for the rest.
fn share_out_material(network: &Network, plan: &mut Plan, component: usize) {
    let offers =
        network.offers_of[component].iter().map(|&row| (&network.offer_terms[row], plan.purchases[row]));
    let recycled = offers.filter(|(terms, _)| terms.material == Material::Recycled);
    let good: f64 = recycled.map(|(terms, units)| terms.good_share * units as f64).sum();
    let mut left = (good + SLACK) as u64;
    let mut routes = network.routes_of[component].clone();
    routes.sort_by_key(|&row| network.route_terms[row].takes(Material::New));
    for row in routes {
        let total = plan.releases[row].total();
        let recycled = if network.route_terms[row].takes(Material::Recycled) { total.min(left) } else { 0 };
        plan.releases[row] = Release { new: total - recycled, recycled };
        left -= recycled;
    }
}
