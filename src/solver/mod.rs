//! [`Solver`]: an aim, and the search for the plan that is best by it. `engine` picks `order` or `calendar` to
//! do that search, and the other modules are what the two share.

mod answer;
mod calendar;
mod engine;
mod lot;
mod meter;
mod order;
mod queue;
mod range;
mod second_phase;
mod settings;
mod target;
#[cfg(test)]
mod tests;
mod tolerances;
mod tradeoff;

pub use answer::{Answer, Found, Status, Work};
pub use calendar::{Lack, Scarce, nearest_plan, relaxed_lacks};
pub use engine::Engine;
pub use meter::{Deadline, Meter};
pub use order::WarmStart;
pub use settings::{Occasion, Settings};

use crate::fuzzy::{Goal, Goals, Objectives, PerGoal};
use crate::network::Network;
use crate::plan::{CheckedPlan, Plan};
use serde::{Deserialize, Serialize};
use std::cell::Cell;

pub const NO_CAPS: Objectives = PerGoal { cost: f64::INFINITY, co2: f64::INFINITY, lead_time: f64::INFINITY };
/// Curved goals that make up for each other are cut into straight pieces, and a finer cut would be too slow.
const LEAST_GAP_OF_PIECES: f64 = 1e-5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Aim {
    Compromise(Goals),
    Minimize(Goal),
}

impl Aim {
    /// The least gap that can be proven.
    fn least_gap(&self) -> f64 {
        let is_cut = |goals: &Goals| {
            goals.operator.share_of_least().is_some() && goals.cost.shape.or(goals.co2.shape).is_some()
        };
        if matches!(self, Aim::Compromise(goals) if is_cut(goals)) { LEAST_GAP_OF_PIECES } else { 0.0 }
    }

    /// It never rises with an objective.
    fn level(&self, objectives: &Objectives) -> f64 {
        match self {
            Aim::Compromise(goals) => goals.level(objectives),
            Aim::Minimize(goal) => -objectives[*goal],
        }
    }

    /// A plan's figure that the bound is on.
    pub fn value(&self, objectives: &Objectives) -> f64 {
        match self {
            Aim::Compromise(goals) => goals.score(objectives),
            Aim::Minimize(goal) => objectives[*goal],
        }
    }
}

/// How far an engine has got.
#[derive(Clone)]
struct Progress {
    plan: Option<CheckedPlan>,
    /// On the level.
    bound: f64,
    is_proven: bool,
    work: Work,
}

pub type Watch<'a> = dyn FnMut(&dyn Fn() -> Answer) + 'a;

pub struct Solver<'a> {
    network: &'a Network,
    aim: Aim,
    settings: Settings,
    caps: Objectives,
    start: Option<&'a Plan>,
    earlier: &'a [CheckedPlan],
    warm_start: Option<&'a Cell<Option<WarmStart>>>,
    meter: Option<&'a Meter>,
    second_phase: bool,
    is_brief: bool,
}

impl<'a> Solver<'a> {
    pub fn new(network: &'a Network, aim: Aim, settings: Settings) -> Self {
        Self {
            network,
            aim,
            settings,
            caps: NO_CAPS,
            start: None,
            earlier: &[],
            warm_start: None,
            meter: None,
            second_phase: true,
            is_brief: false,
        }
    }

    /// Stops at the first plan, for callers that ask only whether there is one.
    pub fn for_any_plan(network: &'a Network, seconds: f64) -> Self {
        Self::new(network, Aim::Minimize(Goal::Cost), Settings::for_any_plan(seconds)).without_second_phase()
    }

    /// Only plans with objectives at or under `caps` count.
    pub fn capped(self, caps: Objectives) -> Self {
        Self { caps, ..self }
    }

    /// Any lots, such as the plan before an edit. The answer is no worse if they are valid, and among near-equal
    /// plans depends on them. If they are not, a calendar's search looks near them first.
    pub fn starting_from(self, start: Option<&'a Plan>) -> Self {
        Self { start, ..self }
    }

    /// Plans for this very plant. A search that may end without a proof starts from the best of them.
    pub fn helped_by(self, earlier: &'a [CheckedPlan]) -> Self {
        Self { earlier, ..self }
    }

    /// Starts from the prices that a solve of the same single order left there, and leaves its own as it goes.
    pub fn sharing_prices(self, warm_start: &'a Cell<Option<WarmStart>>) -> Self {
        Self { warm_start: Some(warm_start), ..self }
    }

    pub fn metered(self, meter: &'a Meter) -> Self {
        Self { meter: Some(meter), ..self }
    }

    /// For callers that want the aim's value alone.
    pub fn without_second_phase(self) -> Self {
        Self { second_phase: false, ..self }
    }

    /// Once it has a plan, a count of work ends it, so that it gives the same plan on every machine.
    pub fn briefly(self) -> Self {
        Self { is_brief: true, ..self }
    }

    pub async fn solve(self) -> Answer {
        self.solve_watched(&mut |_| {}).await
    }

    /// `watch` is called often, with a way to ask for the answer so far.
    pub async fn solve_watched(self, watch: &mut Watch<'_>) -> Answer {
        let answer = self.answer(match Engine::of(self.network) {
            Engine::Order => order::solve(&self, watch).await,
            Engine::Calendar => Box::pin(calendar::solve(&self, watch)).await,
        });
        if let Some(meter) = self.meter {
            meter.add(answer.work.operations);
            if answer.work.is_stopped_by_clock {
                meter.note_stop_by_clock();
            }
        }
        answer
    }

    /// The best valid plan to start from.
    fn known(&self) -> Option<CheckedPlan> {
        let start = self.start.and_then(|lots| CheckedPlan::new(self.network, lots.clone()).ok());
        let earlier = self.earlier.iter().filter(|_| !Engine::of(self.network).ends_by_proof());
        let keeps_caps =
            |plan: &&CheckedPlan| Goal::ALL.iter().all(|&goal| plan.objectives()[goal] <= self.caps[goal]);
        let level = |plan: &&CheckedPlan| self.aim.level(plan.objectives());
        start.iter().chain(earlier.filter(keeps_caps)).min_by(|a, b| level(b).total_cmp(&level(a))).cloned()
    }

    fn deadline(&self) -> Deadline {
        self.meter.unwrap_or(&Meter::default()).deadline(self.settings.seconds)
    }

    fn answer(&self, Progress { plan, bound, is_proven, work }: Progress) -> Answer {
        let status = match (&plan, is_proven) {
            (Some(_), true) if self.settings.gap >= self.aim.least_gap() => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, true) => Status::Infeasible,
            (None, false) => Status::Unknown,
        };
        let reached = plan.as_ref().map(CheckedPlan::objectives);
        let bound = (status != Status::Infeasible).then(|| match &self.aim {
            Aim::Compromise(goals) => bound.max(reached.map_or(0.0, |reached| goals.score(reached))),
            Aim::Minimize(goal) => (0.0 - bound).min(reached.map_or(f64::INFINITY, |reached| reached[*goal])),
        });
        Answer { status, plan, bound, work }
    }
}
