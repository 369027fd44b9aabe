//! Among a single order's plans that are equal on every goal, prefers the one with the fewest units, then
//! the fewest lots, then the earlier rows. So two equal quotes give one order, and not 99 and 1.
//!
//! It is a local search, a stage at a time from the products back, and the checker judges each step.

mod group;
mod stages;
#[cfg(test)]
mod tests;

use crate::fuzzy::Goal;
use crate::network::{Activity, Item, Network};
use crate::plan::{CheckedPlan, Plan};
use crate::scenario::Material;
use crate::solver::tolerances::{SLACK, SUM_ROUND_OFF};
use crate::sorting::Sort;
use crate::task::pause;
use std::cmp::Reverse;

/// A step may free the capacity or the fee that another needs.
const MOST_PASSES: usize = 3;
/// For each stage, since a check takes as long as the plant is large.
const MOST_CHECKS: usize = 64;

/// New sizes for some lots.
type Step = Vec<(Activity, u64)>;

pub async fn settle(network: &Network, plan: &mut CheckedPlan) {
    let ceiling = *plan.objectives();
    let is_as_good = |other: &CheckedPlan| {
        Goal::ALL.into_iter().all(|goal| other.objectives()[goal] <= ceiling[goal] * (1.0 + SUM_ROUND_OFF))
    };
    for _ in 0..MOST_PASSES {
        let before = plan.lots().clone();
        for stage in [stages::assembly, stages::releases, stages::purchases, stages::suppliers] {
            // All of a stage's steps are tried at once, and halved for as long as they fail together.
            let steps = stage(network, plan);
            let mut batches = vec![&steps[..]];
            for _ in 0..MOST_CHECKS {
                let Some(batch) = batches.pop().filter(|batch| !batch.is_empty()) else { break };
                let lots = taken(network, plan.lots(), batch);
                let preferred = (rank(network, &lots) < rank(network, plan.lots())).then_some(lots);
                match preferred.and_then(|lots| CheckedPlan::new(network, lots).ok()).filter(is_as_good) {
                    Some(better) => *plan = better,
                    None if batch.len() > 1 => batches.extend(batch.chunks(batch.len().div_ceil(2)).rev()),
                    None => {}
                }
                pause().await;
            }
        }
        if *plan.lots() == before {
            return;
        }
    }
}

/// The lowest is preferred.
fn rank(network: &Network, plan: &Plan) -> impl Ord + use<> {
    rank_of(network.activities().map(|activity| plan.units(network, 0, activity) as u64).collect())
}

fn rank_of(lots: Vec<u64>) -> (u64, usize, Reverse<Vec<u64>>) {
    (lots.iter().sum(), lots.iter().filter(|&&units| units > 0).count(), Reverse(lots))
}

fn taken(network: &Network, plan: &Plan, steps: &[Step]) -> Plan {
    let (mut plan, mut is_changed) = (plan.clone(), network.items.map(|_| false));
    for &(activity, units) in steps.iter().flatten() {
        match activity {
            Activity::Purchase(offer) => plan.purchases[(0, offer)] = units as f64,
            Activity::Run(run) => plan.set_run(network, 0, run, units as f64, 0.0),
        }
        is_changed[network.item_of(activity)] = true;
    }
    for (_, item) in network.items.iter().filter(|item| is_changed[item.0]) {
        share_out_material(network, &mut plan, item);
    }
    plan
}

/// Has an item's runs take the recycled material that is bought, and new for the rest.
fn share_out_material(network: &Network, plan: &mut Plan, item: &Item) {
    let recycled = item.offers.iter().filter(|&&offer| network.offers[offer].material == Material::Recycled);
    let good: f64 =
        recycled.map(|&offer| network.terms[(0, offer)].good_share * plan.purchases[(0, offer)]).sum();
    let mut left = (good + SLACK).floor();
    let mut runs = item.runs.clone();
    runs.sort_on(|&run| network.recipe_for(run, Material::New).is_some());
    for run in runs {
        let total = plan.run_units(network, 0, run);
        let recycled = network.recipe_for(run, Material::Recycled).map_or(0.0, |_| total.min(left));
        plan.set_run(network, 0, run, total, recycled);
        left -= recycled;
    }
}
