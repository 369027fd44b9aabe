//! The worker that keeps the plan up to date. It does nothing else, so nothing holds up a drag.
//! It runs the page's own binary, which the browser has compiled already.

use super::JobContext;
use crate::plan::{CheckedPlan, Plan};
use crate::scenario::Network;
use crate::solver::{Aim, Answer, Found, Settings, Solver};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use web_time::Instant;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solve {
    pub settings: Settings,
    /// It then has no second phase, since the next move would cancel that.
    pub is_for_a_drag: bool,
    /// The plan before. On a calendar it need not be valid any more.
    pub start: Option<Plan>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    SoFar(Found),
    Final(Found),
}

struct Pace {
    first_report: Duration,
    between_reports: Duration,
    /// A hand moves faster than a plant solves. Were every move to cancel the solve, none would end.
    hold: Duration,
}

impl Solve {
    fn pace(&self, network: &Network) -> Pace {
        let milliseconds = Duration::from_millis;
        if !network.is_single_order() {
            // The page checks each plan on its own thread, so a large plant's come more seldom.
            let by_size = Duration::from_micros(30) * network.offer_terms.len() as u32;
            Pace {
                first_report: Duration::ZERO,
                between_reports: milliseconds(100).max(by_size),
                hold: milliseconds(250),
            }
        } else {
            // At rest, a solve that ends sooner shows its final plan alone, without flicker.
            let interval = milliseconds(if self.is_for_a_drag { 20 } else { 250 });
            Pace { first_report: interval, between_reports: interval, hold: milliseconds(60) }
        }
    }
}

impl super::Job for Solve {
    type Reply = Reply;
    const BINARY: Option<&'static str> = None;

    async fn run(self, context: JobContext<Reply>) {
        let Some(network) = &context.network else { return };
        let pace = self.pace(network);
        let mut solver = Solver::new(network, Aim::Compromise(context.scenario.goals.clone()), self.settings);
        solver = match self.start.clone().and_then(|plan| CheckedPlan::new(network, plan).ok()) {
            None => solver.starting_near(self.start),
            known => solver.starting_from(known),
        };
        if self.is_for_a_drag {
            solver = solver.without_second_phase();
            context.hold.set(Some(Instant::now() + pace.hold));
        }
        let mut due = Instant::now() + pace.first_report;
        let mut sent = (None, None);
        let mut report = |so_far: &dyn Fn() -> Answer| {
            if Instant::now() >= due {
                let answer = so_far();
                let news = (answer.plan.as_ref().map(|plan| *plan.objectives()), answer.bound);
                // The page checks and draws each plan that it gets, so it gets none twice.
                if news != sent {
                    let plan = answer.plan.filter(|_| news.0 != sent.0);
                    (context.send)(Reply::SoFar(Found::from(Answer { plan, ..answer })));
                }
                due = Instant::now() + pace.between_reports;
                sent = news;
            }
        };
        (context.send)(Reply::Final(solver.solve_watched(&mut report).await.into()));
    }
}
