//! The planner of the binary that holds the calendar's engine. It takes the same requests as the other.

use super::planner::{Reply, Solve};
use super::{Job, JobContext};
use crate::plan::CheckedPlan;
use crate::solver::{Aim, Answer, Found, Solver};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use web_time::Instant;

/// The page checks each plan on its own thread, so a large plant's come more seldom.
const LEAST_REPORT_INTERVAL: Duration = Duration::from_millis(100);
const REPORT_INTERVAL_AN_OFFER: Duration = Duration::from_micros(30);
/// A calendar's search takes this long to better a plan, so the next move of a drag waits for it.
const HOLD_WHILE_DRAGGING: Duration = Duration::from_millis(250);

#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SolveAny(Solve);

impl Job for SolveAny {
    type Reply = Reply;
    const BINARY: Option<&'static str> = None;

    async fn run(self, context: JobContext<Reply>) {
        let Some(network) = context.network.clone().filter(|network| !network.is_single_order()) else {
            return self.0.run(context).await;
        };
        let Solve { settings, drag, near } = self.0;
        let mut solver = Solver::new(&network, Aim::Compromise(context.scenario.goals.clone()), settings);
        solver = match near.clone().and_then(|plan| CheckedPlan::new(&network, plan).ok()) {
            None => solver.starting_near(near),
            known => solver.starting_from(known),
        };
        if drag.is_some() {
            solver = solver.without_second_phase();
            context.hold.set(Some(Instant::now() + HOLD_WHILE_DRAGGING));
        }
        let interval = LEAST_REPORT_INTERVAL.max(REPORT_INTERVAL_AN_OFFER * network.offer_terms.len() as u32);
        let (mut due, mut sent) = (Instant::now(), (None, None));
        let mut report = |so_far: &dyn Fn() -> Answer| {
            if Instant::now() >= due {
                let answer = so_far();
                let news = (answer.plan.as_ref().map(|plan| *plan.objectives()), answer.bound);
                // The page checks and draws each plan that it gets, so it gets none twice.
                if news != sent {
                    let plan = answer.plan.filter(|_| news.0 != sent.0);
                    (context.send)(Reply::SoFar(Found::from(Answer { plan, ..answer })));
                }
                (due, sent) = (Instant::now() + interval, news);
            }
        };
        (context.send)(Reply::Final(solver.solve_watched(&mut report).await.into()));
    }
}
