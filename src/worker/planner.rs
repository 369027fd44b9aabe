//! The worker that keeps the plan up to date. It does nothing else, so nothing holds up a drag.

use super::Desk;
use crate::analysis::diagnosis::{self, Reason};
use crate::analysis::payoff;
use crate::fuzzy::Goals;
use crate::plan::Plan;
use crate::scenario::Network;
use crate::solver::{Aim, Answer, Settings, Solver, Status};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use web_time::Instant;

/// A solve that ends sooner shows its final plan alone, without flicker.
const REPORT_INTERVAL: Duration = Duration::from_millis(250);
/// A hand moves faster than a large plant solves. Were every move to cancel the solve, none would end.
const HOLD_WHILE_DRAGGING: Duration = Duration::from_millis(100);
const SECONDS_TO_EXPLAIN: f64 = 15.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    Solve { settings: Settings, dragging: bool },
    FitCurves,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    SoFar(Found),
    Final(Found),
    Reasons(Vec<Reason>),
    /// Absent if the scenario has no plan to fit them to.
    Curves(Option<Goals>),
}

/// An answer in transit. Its plan is checked again where it arrives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub status: Status,
    pub bound: Option<f64>,
    pub plan: Option<Plan>,
}

impl From<Answer> for Found {
    fn from(answer: Answer) -> Self {
        Self { status: answer.status, bound: answer.bound, plan: answer.plan.map(|plan| plan.lots().clone()) }
    }
}

impl super::Job for Job {
    type Reply = Reply;
    const WORKER: &'static str = "planner";

    async fn run(self, desk: Desk<Reply>) {
        let Some(network) = &desk.network else { return };
        match self {
            Job::Solve { settings, dragging } => solve(&desk, network, settings, dragging).await,
            Job::FitCurves => {
                let extremes = payoff::extremes(network, Settings { gap: 1e-4, seconds: 3.0 }).await;
                (desk.send)(Reply::Curves(
                    extremes.map(|extremes| payoff::fit(&desk.scenario.goals, &extremes)),
                ));
            }
        }
    }
}

async fn solve(desk: &Desk<Reply>, network: &Network, settings: Settings, dragging: bool) {
    let interval = if dragging { HOLD_WHILE_DRAGGING / 3 } else { REPORT_INTERVAL };
    let mut due = Instant::now() + interval;
    desk.hold.set(dragging.then(|| Instant::now() + HOLD_WHILE_DRAGGING));
    let mut report = |proven: bool, so_far: &dyn Fn() -> Answer| {
        if (proven && dragging) || Instant::now() >= due {
            (desk.send)(Reply::SoFar(so_far().into()));
            due = Instant::now() + interval;
        }
        if proven {
            desk.hold.set(None);
        }
    };
    let answer = Solver::new(network, Aim::Compromise(desk.scenario.goals.clone()), settings)
        .solve_watched(&mut report)
        .await;
    let has_no_plan = answer.status == Status::Infeasible;
    (desk.send)(Reply::Final(answer.into()));
    if has_no_plan {
        (desk.send)(Reply::Reasons(diagnosis::explain(network, SECONDS_TO_EXPLAIN).await));
    }
}
