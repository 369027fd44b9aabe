//! Among plans that are equal on all else, prefers the latest, then fewer lots, and then the earlier rows. So nothing
//! is bought early for no gain, and two equal quotes give one order. The checker judges each step.

use crate::fuzzy::Goal;
use crate::network::{Activity, Network};
use crate::plan::statement::Line;
use crate::plan::{CheckedPlan, Deferred, Plan};
use crate::solver::tolerances::SUM_ROUND_OFF;
use crate::task::pause;

/// A check takes as long as the plant is large, so it makes as many as have this many lots between them.
const LOTS_CHECKED: usize = 500_000;

/// Nothing if the lots break a rule, or are worse than `plan` in any way.
fn if_as_good(network: &Network, lots: Plan, plan: &CheckedPlan) -> Option<CheckedPlan> {
    let (other, ceiling) = (CheckedPlan::new(network, lots).ok()?, plan.objectives());
    let keeps = |goal: Goal| other.objectives()[goal] <= ceiling[goal] + SUM_ROUND_OFF * ceiling[goal].abs();
    (other.shortfalls().compare(plan.shortfalls()).is_le() && Goal::ALL.into_iter().all(keeps))
        .then_some(other)
}

pub fn deferred(network: &Network, plan: CheckedPlan) -> CheckedPlan {
    let later = |lots| if_as_good(network, plan.deferred(network, lots), &plan);
    [Deferred::AllLots, Deferred::Purchases].into_iter().find_map(later).unwrap_or(plan)
}

pub async fn join_equal_lots(network: &Network, plan: &mut CheckedPlan) {
    let mut checks_left = LOTS_CHECKED / network.lot_count().max(1);
    for Line { id: from, period, .. } in plan.statement().lots(network).into_iter().rev() {
        for to in rivals(network, plan.lots(), period, from) {
            let Some(left) = checks_left.checked_sub(1) else { return };
            checks_left = left;
            pause().await;
            if let Some(better) = if_as_good(network, joined(network, plan.lots(), period, [from, to]), plan)
            {
                *plan = better;
                break;
            }
        }
    }
}

/// The lots that could take all of one for no more, and that are in use or come before it.
fn rivals(network: &Network, plan: &Plan, period: usize, from: Activity) -> Vec<Activity> {
    let item = &network.items[network.item_of(from)];
    let all = item
        .offers
        .iter()
        .copied()
        .map(Activity::Purchase)
        .chain(item.runs.iter().copied().map(Activity::Run));
    let units = |activity: Activity| plan.units(network, period, activity);
    let is_no_dearer = |to: Activity| {
        let [own, joined] = [(from, units(from)), (to, units(from) + units(to))]
            .map(|(activity, units)| Line::of(network, period, activity, units));
        joined.unit_cost <= own.unit_cost
            && joined.good / joined.units >= own.good / own.units - SUM_ROUND_OFF
    };
    let is_preferred = |to: Activity| units(to) > 0.0 || network.origin(to) < network.origin(from);
    all.filter(|&to| {
        to != from && network.stage(to) == network.stage(from) && is_preferred(to) && is_no_dearer(to)
    })
    .collect()
}

fn joined(network: &Network, plan: &Plan, period: usize, pair: [Activity; 2]) -> Plan {
    let mut plan = plan.clone();
    match pair {
        [Activity::Purchase(from), Activity::Purchase(to)] => {
            plan.purchases[(period, to)] += std::mem::take(&mut plan.purchases[(period, from)]);
        }
        [Activity::Run(from), Activity::Run(to)] => {
            let [own, other] = [from, to].map(|run| plan.by_material(network, period, run));
            plan.set_run(network, period, from, 0.0, 0.0);
            plan.set_run(network, period, to, own.iter().chain(&other).sum(), own[1] + other[1]);
        }
        _ => {}
    }
    plan
}
