//! Valid plans that are near to given lots, with no search: by cutting what is not needed and adding what lacks.

use super::formulate::formulate;
use super::scope::Scope;
use super::search::Search;
use crate::network::{Activity, Network};
use crate::plan::{CheckedPlan, Plan};
use crate::solver::Solver;
use crate::solver::target::Target;

pub async fn repairs(solver: &Solver<'_>, lots: &Plan) -> Vec<CheckedPlan> {
    let network = solver.network;
    let target = Target::new(network, solver.aim.clone(), &solver.caps, solver.settings.gap);
    let model = formulate(network, Scope { caps: target.caps, ..Scope::default() });
    let mut search = Search::new(network, &model, target, None, solver.deadline());
    let mut conformed = lots.clone();
    conformed.conform_to(network);
    let mut topped_up = conformed.topped_up(network).await;
    if network.allows_shortfalls && CheckedPlan::new(network, topped_up.clone()).is_err() {
        // What waits for its inputs leaves the same demand short, and other ways to it may be open.
        topped_up.postpone_what_lacks_inputs(network);
        topped_up = topped_up.topped_up(network).await;
    }
    let mut candidates = vec![lots.clone(), topped_up];
    candidates.extend(search.net_near(lots).await);
    let mut plans: Vec<CheckedPlan> = Vec::new();
    for plan in candidates.into_iter().filter_map(|lots| CheckedPlan::new(network, lots).ok()) {
        // A surplus may reach a price break or the like.
        let trimmed = CheckedPlan::new(network, plan.without_surplus(network)).ok();
        let trimmed = trimmed.filter(|trimmed| solver.aim.rank(trimmed) >= solver.aim.rank(&plan));
        let kept = trimmed
            .as_ref()
            .is_none_or(|trimmed| differs_by_rounding(network, &plan, trimmed.lots()))
            .then_some(plan);
        for plan in kept.into_iter().chain(trimmed) {
            plans.extend(Some(plan).filter(|plan| !plans.contains(plan)));
        }
    }
    plans
}

/// A lot that has lost its demand is not kept for stability's sake, but one pack or batch too many may be.
fn differs_by_rounding(network: &Network, plan: &CheckedPlan, trimmed: &Plan) -> bool {
    plan.statement().lots(network).iter().all(|line| {
        let step = match line.id {
            Activity::Purchase(offer) => network.terms[(line.period, offer)].pack_units,
            Activity::Run(run) => network.runs[run].batch_units,
        };
        let left = trimmed.units(network, line.period, line.id);
        left > 0.0 && line.units - left < 1.5 * step
    })
}
