//! The engine for products, cores and calendars: a tight linear relaxation for the bound, and netting and
//! fix-and-optimise for the plans. `docs/calendar.md` explains the method.

mod clock;
mod cuts;
mod dice;
mod formulate;
mod lp;
mod mip;
mod model;
mod neighbourhood;
mod netting;
mod relaxation;
mod search;
mod selection;
mod shortfalls;
mod solution;
mod target;
#[cfg(test)]
mod tests;
mod totals;
mod tree;

pub use shortfalls::{Lack, nearest_plan, relaxed_lacks};

use super::{Aim, Answer, Solver, Watch, is_past};
use crate::plan::CheckedPlan;
use formulate::formulate;
use search::Search;
use target::Target;

/// The share of the time limit that a search without a proof leaves for the second phase.
const SECOND_PHASE_SHARE: f64 = 0.05;
/// The work of one step of the second phase, in the operations that the simplex method counts.
const WORK_OF_A_SECOND_PHASE_STEP: usize = 10_000_000;

pub(super) async fn solve(solver: &Solver<'_>, watch: &mut Watch<'_>) -> Answer {
    let (network, after) = (solver.network, solver.deadlines());
    let target = Target::new(network, solver.aim.clone(), &solver.caps, solver.settings.gap);
    let model = formulate(network, &target.caps, false);
    let near = solver.near.as_ref().filter(|near| near.fits(network));
    let known = solver.known.clone().or_else(|| CheckedPlan::new(network, near?.clone()).ok());
    let mut search = Search::new(network, &model, target, known);
    search.clock.deadline = after(1.0);
    let mut report = |search: &mut Search| {
        if solver.second_phase && search.incumbent.is_some() {
            search.clock.deadline = after(1.0 - SECOND_PHASE_SHARE);
        }
        watch(&|| solver.answer(search.incumbent.clone(), search.bound(), search.is_over(), search.work()));
    };
    search.run(near, usize::MAX, &mut report).await;
    let (mut best, bound, is_proven, mut work) =
        (search.incumbent.clone(), search.bound(), search.is_over(), search.work());
    drop(search);
    // Where no plan satisfies at all, the search for the nearest may go on, but the score is settled.
    let is_proven = is_proven || (best.is_some() && matches!(solver.aim, Aim::Compromise(_)) && bound <= 0.0);

    if let Some(plan) = best.as_mut().filter(|_| solver.second_phase) {
        let order = solver.second_phase_order(plan.objectives());
        for step in (0..order.len()).take_while(|_| !is_past(after(1.0))) {
            watch(&|| solver.answer(Some(plan.clone()), bound, is_proven, work));
            let caps = solver.second_phase_caps(plan.objectives(), &order[step + 1..]);
            let target = Target::new(network, Aim::Minimize(order[step]), &caps, solver.settings.gap);
            let model = formulate(network, &target.caps, false);
            let mut search = Search::new(network, &model, target, Some(plan.clone()));
            search.clock.deadline = after(1.0);
            search.run(None, WORK_OF_A_SECOND_PHASE_STEP, &mut |_| {}).await;
            work = work + search.work();
            search.incumbent.into_iter().for_each(|better| *plan = better);
        }
    }
    solver.answer(best, bound, is_proven, work)
}
