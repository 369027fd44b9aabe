//! The worker that keeps the plan up to date. It does nothing else, so nothing holds up a drag.
//! It runs the page's own binary, which spares a second download of all that the two share.

use super::JobContext;
use crate::plan::{CheckedPlan, Plan};
use crate::solver::{Aim, Answer, Found, Settings, Solver};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use web_time::Instant;

/// A solve that ends sooner shows its final plan alone, without flicker.
const REPORT_INTERVAL: Duration = Duration::from_millis(250);
/// A hand moves faster than a large plant solves. Were every move to cancel the solve, none would end.
const HOLD_WHILE_DRAGGING: Duration = Duration::from_millis(60);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solve {
    pub settings: Settings,
    pub drag: Option<Drag>,
    /// For a calendar, the plan before. It need not be valid any more.
    #[serde(default)]
    pub near: Option<Plan>,
}

/// A solve for a drag has no second phase, since the next move would cancel it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Drag {
    /// The best plan known for the present curves.
    pub start: Option<Plan>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    SoFar(Found),
    Final(Found),
}

impl super::Job for Solve {
    type Reply = Reply;
    const BINARY: Option<&'static str> = None;

    async fn run(self, context: JobContext<Reply>) {
        let Some(network) = &context.network else { return };
        let mut solver = Solver::new(network, Aim::Compromise(context.scenario.goals.clone()), self.settings);
        let mut interval = REPORT_INTERVAL;
        if let Some(Drag { start }) = self.drag {
            solver = solver
                .starting_from(start.and_then(|plan| CheckedPlan::new(network, plan).ok()))
                .without_second_phase();
            interval = HOLD_WHILE_DRAGGING / 3;
            context.hold.set(Some(Instant::now() + HOLD_WHILE_DRAGGING));
        }
        let mut due = Instant::now() + interval;
        let mut report = |so_far: &dyn Fn() -> Answer| {
            if Instant::now() >= due {
                (context.send)(Reply::SoFar(so_far().into()));
                due = Instant::now() + interval;
            }
        };
        let answer = solver.solve_single_order(&mut report).await;
        (context.send)(Reply::Final(answer.into()));
    }
}
