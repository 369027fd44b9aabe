//! The engine for single orders: branch and price, with microlp for the master programmes.
//! `docs/architecture.md` explains the method.

mod adapter;
mod branching;
mod column;
mod exchange;
mod fees;
mod limits;
mod master;
mod model;
mod node;
mod pricing;
mod probe;
mod rounding;
mod search;
mod subproblem;
mod ties;

pub use node::WarmStart;

use super::second_phase::Step;
use super::target::Target;
use super::{Aim, Progress, Settings, Solver, Watch};
use crate::fuzzy::Objectives;
use model::Model;
use search::Search;
use std::cell::Cell;
use std::rc::Rc;

/// The share of the time limit that the first phase leaves for the second, once it has a plan.
const SECOND_PHASE_SHARE: f64 = 0.1;
/// The work after the proof, as nodes times subproblems.
const SUBPROBLEMS_TO_REFINE: usize = 250;
/// The work of a brief search, in the same measure, and the least and the most nodes of one.
const SUBPROBLEMS_OF_A_BRIEF_SEARCH: usize = 10_000;
const NODES_OF_A_BRIEF_SEARCH: (usize, usize) = (20, 1000);

pub(super) async fn solve(solver: &Solver<'_>, watch: &mut Watch<'_>) -> Progress {
    let (network, deadline, gap) = (solver.network, solver.deadline(), solver.settings.gap);
    let model = Rc::new(Model::new(network));
    let target = |aim: Aim, caps: &Objectives, gap: f64| {
        Target::new(network, aim, caps, gap).within(model.most_objectives(network))
    };
    let warm_start = solver.warm_start.and_then(Cell::take);
    let is_warm = warm_start.is_some();
    let mut search = Search::new(
        network,
        &model,
        target(solver.aim.clone(), &solver.caps, gap),
        solver.known(),
        warm_start,
    );
    if is_warm {
        search.trust_the_warm_start();
    }
    let (least, most) = NODES_OF_A_BRIEF_SEARCH;
    let brief_nodes = (SUBPROBLEMS_OF_A_BRIEF_SEARCH / model.subproblems.len()).clamp(least, most);
    loop {
        solver.warm_start.inspect(|shared| shared.set(Some(search.warm_start.clone())));
        let shares_time = solver.second_phase && search.incumbent.is_some();
        search.deadline = deadline.part(if shares_time { 1.0 - SECOND_PHASE_SHARE } else { 1.0 });
        let has_done_enough =
            solver.is_brief && search.incumbent.is_some() && search.work().nodes >= brief_nodes as u64;
        if search.is_over() || has_done_enough || search.deadline.is_past() {
            break;
        }
        search.visit_next().await;
        watch(&|| solver.answer(search.progress()));
    }
    let is_proven = search.is_over();
    if solver.second_phase && gap <= Settings::default().gap && solver.aim.least_gap() == 0.0 {
        // Satisfaction is shown to the default gap, so a little more work often settles its last digit.
        search.refine();
        search.run(SUBPROBLEMS_TO_REFINE / model.subproblems.len(), search.deadline).await;
    }
    let mut progress = Progress { is_proven, ..search.progress() };
    if let Aim::Compromise(goals) = &solver.aim
        && goals.operator.share_of_least().is_some()
        && progress.plan.as_ref().is_some_and(|plan| goals.score(plan.objectives()) <= 0.0)
    {
        // Among plans that all score nothing, the one to show is the nearest, as the paper's method finds it.
        let nearest = target(Aim::Compromise(goals.by_max_min()), &solver.caps, gap);
        let mut nearest = Search::new(network, &model, nearest, progress.plan, None);
        progress.plan = nearest.run(usize::MAX, search.deadline).await;
        progress.work = progress.work + nearest.work();
    }
    let improve = async |Step { from, goal, caps, .. }| {
        // A gain that is too small to show in the goal's membership is not worth a search.
        let coarseness = match &solver.aim {
            Aim::Compromise(goals) => (2.0 * goals[goal].width() / from.objectives()[goal]).clamp(1.0, 5.0),
            Aim::Minimize(_) => 1.0,
        };
        let target = target(Aim::Minimize(goal), &caps, gap * coarseness);
        let mut step = Search::new(network, &model, target, Some(from), Some(search.warm_start.clone()));
        let nodes = (0.1 / gap / model.subproblems.len() as f64).clamp(30.0, 400.0) as usize;
        (step.run(nodes, deadline).await, step.work())
    };
    solver.run_second_phase(&mut progress, deadline, watch, improve).await;
    if let Some(plan) = progress.plan.as_mut().filter(|_| solver.second_phase) {
        ties::settle(network, plan).await;
    }
    progress
}
