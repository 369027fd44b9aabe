//! A plan that follows the last one: it keeps the lots of the frozen periods, and the others unless moving them gains
//! enough. The bound and the status are always those of the search that is free to move everything.

use super::tolerances::SUM_ROUND_OFF;
use super::{Aim, Answer, Settings, Solver, Status, Watch};
use crate::fuzzy::{Goal, Objectives};
use crate::network::{Activity, ItemId, Network, is_multiple};
use crate::plan::{CheckedPlan, Plan, Shortfalls, TOLERANCE};
use crate::sorting::Sort;
use crate::task::pause;
use serde::{Deserialize, Serialize};
use std::cell::Cell;

/// Of the time limit, where periods are frozen. The rest finds out what that costs.
const SHARE_WITH_FROZEN_LOTS: f64 = 0.6;
const SHARE_FOR_A_FIRST_PLAN: f64 = 0.1;
/// A check takes as long as the plant is large, so it makes as many as have this many lots between them.
const LOTS_CHECKED: usize = 2_000_000;

#[derive(Clone, Copy)]
pub struct LastPlan<'a> {
    /// They need not be valid any more.
    pub lots: &'a Plan,
    /// Not after a drag, which asks for another plan. Frozen periods stay even then.
    pub holds_still: bool,
}

/// What holding still has come to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Steadiness {
    /// Of the best plan that was found with every lot free.
    pub free_objectives: Objectives,
    pub free_shortfalls: Shortfalls,
    pub frozen: Frozen,
}

/// What the frozen periods could keep.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Frozen {
    AllLots,
    Purchases,
    Nothing,
}

/// A CO₂ target is never met by delivering less, so lots that would do that are not kept.
pub(super) async fn solve(solver: Solver<'_>, last: LastPlan<'_>, watch: &mut Watch<'_>) -> Answer {
    let settled =
        solver.settled.and_then(Cell::get).filter(|_| solver.network.plant.order.co2_target_kg.is_some());
    let held = Box::pin(keep_lots(solver.clone(), last, watch)).await;
    if held
        .plan
        .as_ref()
        .zip(settled)
        .is_none_or(|(plan, settled)| plan.shortfalls().compare(settled.found).is_le())
    {
        return held;
    }
    let (has_frozen_periods, free) = (solver.network.frozen_periods > 0, solver.solve_watched(watch).await);
    let unfrozen = free.plan.as_ref().filter(|_| has_frozen_periods).map(|plan| Steadiness {
        free_objectives: *plan.objectives(),
        free_shortfalls: plan.shortfalls(),
        frozen: Frozen::Nothing,
    });
    Answer { steadiness: unfrozen, ..free }
}

async fn keep_lots(solver: Solver<'_>, last: LastPlan<'_>, watch: &mut Watch<'_>) -> Answer {
    let network = solver.network;
    let within = |share: f64| Settings { seconds: share * solver.settings.seconds, ..solver.settings };
    for frozen in [Frozen::AllLots, Frozen::Purchases].into_iter().filter(|_| network.frozen_periods > 0) {
        let locked =
            network.with_locks(|period, activity| frozen_lot(network, last.lots, frozen, (period, activity)));
        let first = Solver::for_any_plan(&locked, within(SHARE_FOR_A_FIRST_PLAN).seconds);
        if (Solver { meter: solver.meter, start: Some(last.lots), ..first }).solve().await.plan.is_none() {
            continue;
        }
        // What is proven with the locks says nothing of the plant itself.
        let unlocked = |answer: Answer| {
            let plan = answer.plan.and_then(|plan| CheckedPlan::new(network, plan.lots().clone()).ok());
            let status = if plan.is_some() { Status::Feasible } else { Status::Unknown };
            Answer { status, plan, bound: None, least_shortfalls: Shortfalls::default(), ..answer }
        };
        let with_locks = Solver {
            network: &locked,
            settings: within(SHARE_WITH_FROZEN_LOTS),
            settled: None,
            earlier: &[],
            ..solver.clone()
        };
        let kept = unlocked(hold_still(with_locks, last, &mut |so_far| watch(&|| unlocked(so_far()))).await);
        let Some(plan) = kept.plan.clone() else { continue };
        if !solver.second_phase {
            return kept;
        }
        let free = Solver {
            settings: within(1.0 - SHARE_WITH_FROZEN_LOTS),
            start: Some(plan.lots()),
            ..solver.clone()
        };
        let free = free.solve().await;
        return in_place_of(Answer { work: free.work + kept.work, ..free }, plan, &solver.aim, frozen);
    }
    hold_still(solver, last, watch).await
}

/// Nothing for one that is free to change, or that could no longer be as it was.
fn frozen_lot(
    network: &Network,
    last: &Plan,
    frozen: Frozen,
    (period, activity): (usize, Activity),
) -> Option<f64> {
    let units = last.units(network, period, activity);
    let is_possible = match activity {
        Activity::Purchase(offer) => {
            let terms = &network.terms[(period, offer)];
            let range = terms.least_units()..=terms.most_units(network.due_days[period]);
            if units == 0.0 {
                !terms.is_forced()
            } else {
                range.contains(&units) && is_multiple(units, terms.pack_units)
            }
        }
        Activity::Run(run) => {
            frozen == Frozen::AllLots
                && is_multiple(units, network.runs[run].batch_units)
                && units <= network.most_units_alone(period, run, TOLERANCE)
        }
    };
    (period < network.frozen_periods && is_possible).then_some(units)
}

async fn hold_still(solver: Solver<'_>, last: LastPlan<'_>, watch: &mut Watch<'_>) -> Answer {
    if !last.holds_still {
        return solver.starting_from(Some(last.lots)).solve_watched(watch).await;
    }
    let (network, aim) = (solver.network, solver.aim.clone());
    let mut repairs = solver.repairs(last.lots).await;
    let start = repairs.iter().max_by_key(|plan| aim.rank(plan)).map_or(last.lots, CheckedPlan::lots).clone();
    repairs.sort_on(|plan| plan.lots().lots_unlike(last.lots));
    let steadiest =
        |free: &CheckedPlan| repairs.iter().find(|held| gains_little(network, &aim, held, free)).cloned();
    let steadied = |answer: Answer| match answer.plan.as_ref().and_then(steadiest) {
        Some(held) => in_place_of(answer, held, &aim, Frozen::Nothing),
        None => answer,
    };
    let search = Solver { start: Some(&start), ..solver };
    let answer = search.solve_watched(&mut |so_far| watch(&|| steadied(so_far()))).await;
    let Some(free) = &answer.plan else { return answer };
    let mut plan = steadiest(free).unwrap_or(free.clone());
    let items = network.along_the_flow().into_iter().rev().take(LOTS_CHECKED / network.lot_count().max(1));
    for item in items {
        let lots = with_lots_of(network, plan.lots(), item, last.lots);
        if lots != *plan.lots() {
            let restored = CheckedPlan::new(network, lots).ok();
            plan = restored
                .filter(|restored| {
                    gains_little(network, &aim, restored, free) && !has_surplus(network, restored, &plan)
                })
                .unwrap_or(plan);
            pause().await;
        }
    }
    in_place_of(answer, plan, &aim, Frozen::Nothing)
}

/// Whether more is left at the end than `other` leaves, and could simply be left out.
fn has_surplus(network: &Network, plan: &CheckedPlan, other: &CheckedPlan) -> bool {
    let needless = |plan: &CheckedPlan| plan.without_surplus(network).lots_unlike(plan.lots());
    needless(plan) > needless(other)
}

fn with_lots_of(network: &Network, plan: &Plan, item: ItemId, last: &Plan) -> Plan {
    let (mut plan, item) = (plan.clone(), &network.items[item]);
    for period in 0..network.periods {
        item.offers
            .iter()
            .for_each(|&offer| plan.purchases[(period, offer)] = last.purchases[(period, offer)]);
        for &recipe in item.runs.iter().flat_map(|&run| &network.runs[run].recipes) {
            plan.runs[(period, recipe)] = last.runs[(period, recipe)];
        }
    }
    plan
}

/// Whether `held` is no later than `free`, and would be as good with the least gain off its other figures.
fn gains_little(network: &Network, aim: &Aim, held: &CheckedPlan, free: &CheckedPlan) -> bool {
    let lessened = |value: f64| value - (network.least_gain + SUM_ROUND_OFF) * value.abs();
    let shortfalls =
        Shortfalls { under_minimum: lessened(held.shortfalls().under_minimum), ..held.shortfalls() };
    let (own, other) = (held.objectives(), free.objectives());
    let objectives = Objectives { cost: lessened(own.cost), co2: lessened(own.co2), ..*own };
    // Where one goal holds the score down, the others could otherwise drift without limit.
    let counted = [Goal::Cost, Goal::Co2].into_iter().filter(|&goal| match aim {
        Aim::Compromise(goals) => !goals.operator.off[goal],
        Aim::Minimize(_) => false,
    });
    let loss: f64 = counted.map(|goal| (objectives[goal] - other[goal]) / own[goal].abs().max(1.0)).sum();
    shortfalls.compare(free.shortfalls()).is_le() && aim.level(&objectives) >= aim.level(other) && loss <= 0.0
}

/// The free search's bound holds only among plans that fall no more short than its own.
fn in_place_of(answer: Answer, plan: CheckedPlan, aim: &Aim, frozen: Frozen) -> Answer {
    let free = answer.plan.as_ref().unwrap_or(&plan);
    let is_as_short = plan.shortfalls().compare(free.shortfalls()).is_le();
    let [level, free_level] = [&plan, free].map(|plan| aim.level(plan.objectives()));
    let is_as_good = is_as_short && level >= free_level - SUM_ROUND_OFF * free_level.abs().max(1.0);
    let is_as_late = plan.shortfalls().late <= free.shortfalls().late + TOLERANCE;
    Answer {
        status: if answer.status == Status::Optimal && is_as_good {
            Status::Optimal
        } else {
            Status::Feasible
        },
        bound: answer.bound.filter(|_| is_as_short),
        least_shortfalls: Shortfalls {
            under_minimum: if is_as_late { answer.least_shortfalls.under_minimum } else { 0.0 },
            ..answer.least_shortfalls
        },
        steadiness: Some(Steadiness {
            free_objectives: *free.objectives(),
            free_shortfalls: free.shortfalls(),
            frozen,
        }),
        plan: Some(plan),
        work: answer.work,
    }
}
