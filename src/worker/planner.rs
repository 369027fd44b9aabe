//! The worker that keeps the plan up to date. It does nothing else, so nothing holds up a drag.
//! It runs the page's own binary, which spares a second download of all that the two share.

use super::Desk;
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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solve {
    pub settings: Settings,
    pub dragging: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    SoFar(Found),
    Final(Found),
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

impl super::Job for Solve {
    type Reply = Reply;
    const BINARY: Option<&'static str> = None;

    async fn run(self, desk: Desk<Reply>) {
        if let Some(network) = &desk.network {
            solve(&desk, network, self.settings, self.dragging).await;
        }
    }
}

async fn solve(desk: &Desk<Reply>, network: &Network, settings: Settings, dragging: bool) {
    let interval = if dragging { HOLD_WHILE_DRAGGING / 3 } else { REPORT_INTERVAL };
    let mut due = Instant::now() + interval;
    desk.hold.set(dragging.then(|| Instant::now() + HOLD_WHILE_DRAGGING));
    let mut was_proven = false;
    let mut report = |proven: bool, so_far: &dyn Fn() -> Answer| {
        let is_newly_proven = proven && !std::mem::replace(&mut was_proven, true);
        if (is_newly_proven && dragging) || Instant::now() >= due {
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
    (desk.send)(Reply::Final(answer.into()));
}
