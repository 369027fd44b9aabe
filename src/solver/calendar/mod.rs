//! The engine for products, cores and calendars: a tight linear relaxation for the bound, and netting and
//! fix-and-optimise for the plans. `docs/calendar.md` explains the method.

mod bound;
mod clock;
mod dice;
mod formulate;
mod lp;
mod mip;
mod model;
mod netting;
mod planes;
mod search;
mod shortfalls;
mod solution;
#[cfg(test)]
mod tests;

pub use shortfalls::{Lack, Scarce, nearest_plan, relaxed_lacks};

use super::second_phase::Step;
use super::target::Target;
use super::{Aim, Progress, Solver, Watch};
use crate::fuzzy::Objectives;
use formulate::formulate;
use search::Search;

/// The share of the time limit that a search without a proof leaves for the second phase.
const SECOND_PHASE_SHARE: f64 = 0.05;
/// Where lead time alone holds the score down, cost and CO₂ are won in the second phase, and it gets more.
const SECOND_PHASE_SHARE_WITH_SLACK: f64 = 0.25;
const LEAST_SLACK: f64 = 0.05;
/// The work of one step of the second phase, in the operations that the simplex method counts.
const WORK_OF_A_SECOND_PHASE_STEP: u64 = 10_000_000;
/// The work of a brief search: about half a second.
const WORK_OF_A_BRIEF_SEARCH: u64 = 40_000_000;

fn second_phase_share(aim: &Aim, objectives: &Objectives) -> f64 {
    let Aim::Compromise(goals) = aim else { return SECOND_PHASE_SHARE };
    let memberships = goals.memberships(objectives);
    let slack = memberships.cost.min(memberships.co2) - goals.satisfaction(objectives);
    if goals.is_max_min() && slack > LEAST_SLACK { SECOND_PHASE_SHARE_WITH_SLACK } else { SECOND_PHASE_SHARE }
}

pub(super) async fn solve(solver: &Solver<'_>, watch: &mut Watch<'_>) -> Progress {
    let (network, deadline) = (solver.network, solver.deadline());
    let target = Target::new(network, solver.aim.clone(), &solver.caps, solver.settings.gap);
    let model = formulate(network, &target.caps, false);
    let known = solver.known();
    let near = solver.start.filter(|near| known.is_none() && near.fits(network));
    let mut report = |search: &mut Search| {
        // Until there is a plan, only the clock ends the search.
        if let Some(plan) = &search.incumbent {
            let kept =
                if solver.second_phase { second_phase_share(&solver.aim, plan.objectives()) } else { 0.0 };
            search.clock.deadline = deadline.part(1.0 - kept);
            search.clock.most_operations = search.clock.deadline.operations();
            search.clock.most_work = solver.is_brief.then_some(WORK_OF_A_BRIEF_SEARCH);
        }
        watch(&|| solver.answer(search.progress()));
    };
    let mut search = Search::new(network, &model, target, known, deadline);
    search.watch = Some(&mut report);
    search.run(near, u64::MAX).await;
    let mut progress = search.progress();
    drop(search);
    // Where no plan satisfies at all, the search for the nearest may go on, but the score is settled.
    progress.is_proven |=
        progress.plan.is_some() && matches!(solver.aim, Aim::Compromise(_)) && progress.bound <= 0.0;
    let improve = async |Step { from, goal, caps, operations_left }| {
        let target = Target::new(network, Aim::Minimize(goal), &caps, solver.settings.gap);
        let model = formulate(network, &target.caps, false);
        let mut search = Search::new(network, &model, target, Some(from), deadline);
        search.clock.most_operations = operations_left;
        search.clock.most_work = solver.is_brief.then_some(WORK_OF_A_SECOND_PHASE_STEP);
        search.run(None, WORK_OF_A_SECOND_PHASE_STEP).await;
        (search.incumbent.take(), search.work())
    };
    solver.run_second_phase(&mut progress, deadline, watch, improve).await;
    progress
}
