//! The worker that keeps the plan up to date. It does nothing else, so nothing holds up a drag.

use super::JobContext;
use crate::editor::planning::{Progress, Solve};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::Plant;
use crate::solver::{Aim, Answer, Engine, Found, LastPlan, Solver, Watch};
use std::time::Duration;
use web_time::Instant;

struct Pace {
    first_report: Duration,
    between_reports: Duration,
    /// A hand moves faster than a plant solves. Were every move to cancel the solve, none would end.
    hold: Duration,
}

impl Solve {
    fn pace(&self, network: &Network) -> Pace {
        let milliseconds = Duration::from_millis;
        if !Engine::of(network).ends_by_proof() {
            // The page checks each plan on its own thread, so a large plant's come more seldom.
            let by_size = Duration::from_micros(30) * network.terms.values().len() as u32;
            Pace {
                first_report: Duration::ZERO,
                between_reports: milliseconds(100).max(by_size),
                hold: milliseconds(250),
            }
        } else {
            // At rest, a solve that ends sooner shows its final plan alone, without flicker.
            let interval = milliseconds(if self.is_for_a_drag { 4 } else { 250 });
            Pace { first_report: interval, between_reports: interval, hold: milliseconds(60) }
        }
    }
}

impl super::Job for Solve {
    type Reply = Progress;

    /// A first visit opens a single order, and so has its solver with the page.
    fn binary(plant: &Plant) -> Option<&'static str> {
        (!plant.is_single_order()).then_some("calendar")
    }
}

impl Solve {
    pub(super) async fn run(
        self,
        context: JobContext<Progress>,
        search: impl AsyncFnOnce(Solver, &mut Watch) -> Answer,
    ) {
        let Some(network) = &context.network else { return };
        let pace = self.pace(network);
        // A better plan is then all the news, and once there is one, the next move matters more than a proof.
        let follows_each_move = self.is_for_a_drag && Engine::of(network).ends_by_proof();
        let shown = self
            .start
            .clone()
            .filter(|_| follows_each_move)
            .and_then(|plan| CheckedPlan::new(network, plan).ok());
        let figures = |plan: &CheckedPlan| (plan.shortfalls(), *plan.objectives());
        let mut sent = (shown.as_ref().map(figures), None);
        let aim = Aim::of(network, &context.scenario.goals);
        let (known, settled) = self.at_the_target.clone().unzip();
        let known = Vec::from_iter(known.and_then(|plan| CheckedPlan::new(network, plan).ok()));
        if self.is_longer || settled.is_some() {
            context.settled.set(settled);
        }
        let last = self.start.as_ref().filter(|_| self.holds_still || network.frozen_periods > 0);
        let mut solver = Solver::new(network, aim, self.settings)
            .starting_from(self.start.as_ref())
            .following(last.map(|lots| LastPlan { lots, holds_still: self.holds_still }))
            .helped_by(&known)
            .sharing_shortfalls(&context.settled);
        if self.is_for_a_drag {
            solver = solver.without_second_phase().sharing_prices(&context.warm_start);
            context.hold.set(Some(Instant::now() + pace.hold));
        }
        let mut due = Instant::now() + pace.first_report;
        let mut report = |so_far: &dyn Fn() -> Answer| {
            if Instant::now() >= due {
                let answer = so_far();
                let bound = answer.bound.filter(|_| !follows_each_move);
                let news = (answer.plan.as_ref().map(figures), bound);
                // The page checks and draws each plan that it gets, so it gets none twice.
                if news != sent {
                    let plan = answer.plan.filter(|_| news.0 != sent.0);
                    (context.send)(Progress::SoFar(Found::from(Answer { plan, ..answer })));
                    (due, sent) = (Instant::now() + pace.between_reports, news);
                    if follows_each_move {
                        context.hold.set(None);
                    }
                } else if !follows_each_move {
                    due = Instant::now() + pace.between_reports;
                }
            }
        };
        (context.send)(Progress::Final(search(solver, &mut report).await.into()));
    }
}
