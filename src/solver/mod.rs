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
mod stability;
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
pub use stability::{Frozen, LastPlan, Steadiness};

use crate::fuzzy::{Goal, Goals, Objectives, PerGoal};
use crate::network::Network;
use crate::plan::{CheckedPlan, Plan, Rank, Shortfall, Shortfalls};
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::cmp::Reverse;

pub const NO_CAPS: Objectives = PerGoal { cost: f64::INFINITY, co2: f64::INFINITY, lead_time: f64::INFINITY };
/// Curved goals that make up for each other are cut into straight pieces, and a finer cut would be too slow.
const LEAST_GAP_OF_PIECES: f64 = 1e-5;
/// Each stock may be short by the rules' tolerance, so a bound on their sum is that much lower.
const LEAST_GAP_OF_SHORTFALLS: f64 = 1e-5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Aim {
    Compromise(Goals),
    Minimize(Goal),
}

impl Aim {
    /// A target's price is that of the cheapest plan, whatever the curve of cost may say.
    pub fn of(network: &Network, goals: &Goals) -> Self {
        match network.plant.order.co2_target_kg {
            Some(_) if goals.operator.has_only_cost_on() => Aim::Minimize(Goal::Cost),
            _ => Aim::Compromise(goals.clone()),
        }
    }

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

    pub fn rank(&self, plan: &CheckedPlan) -> Rank {
        Rank { shortfalls: plan.shortfalls(), level: self.level(plan.objectives()) }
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
    least_shortfalls: Shortfalls,
    work: Work,
}

/// What a solve has learnt of a plant's shortfalls, which no aim changes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settled {
    pub found: Shortfalls,
    /// Proven.
    pub least: Shortfalls,
}

pub type Watch<'a> = dyn FnMut(&dyn Fn() -> Answer) + 'a;

#[derive(Clone)]
pub struct Solver<'a> {
    network: &'a Network,
    aim: Aim,
    settings: Settings,
    caps: Objectives,
    start: Option<&'a Plan>,
    last: Option<LastPlan<'a>>,
    earlier: &'a [CheckedPlan],
    warm_start: Option<&'a Cell<Option<WarmStart>>>,
    settled: Option<&'a Cell<Option<Settled>>>,
    /// The shortfall that the answer's bound and status are about, in the aim's place.
    asked: Option<Shortfall>,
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
            last: None,
            earlier: &[],
            warm_start: None,
            settled: None,
            asked: None,
            meter: None,
            second_phase: true,
            is_brief: false,
        }
    }

    /// Stops at the first plan, for callers that ask only whether there is one.
    pub fn for_any_plan(network: &'a Network, seconds: f64) -> Self {
        Self::new(network, Aim::Minimize(Goal::Cost), Settings::for_any_plan(seconds)).without_second_phase()
    }

    /// Those that a solve with the usual settings finds. Nothing if it finds no plan.
    pub async fn least_shortfalls(network: &Network) -> Option<Shortfalls> {
        let solver = Solver::new(network, Aim::Minimize(Goal::Cost), Settings::default());
        calendar::least_shortfalls(&solver).await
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

    /// Starts from that plan, and keeps of it what the plant asks for.
    pub fn following(self, last: Option<LastPlan<'a>>) -> Self {
        Self { last, ..self }
    }

    /// Plans that differ from `lots` in little more than they must. It takes no search, and there may be none.
    pub async fn repairs(&self, lots: &Plan) -> Vec<CheckedPlan> {
        Box::pin(calendar::repairs(self, lots)).await
    }

    /// Plans for this very plant. A search that may end without a proof starts from the best of them.
    pub fn helped_by(self, earlier: &'a [CheckedPlan]) -> Self {
        Self { earlier, ..self }
    }

    /// Starts from the prices that a solve of the same single order left there, and leaves its own as it goes.
    pub fn sharing_prices(self, warm_start: &'a Cell<Option<WarmStart>>) -> Self {
        Self { warm_start: Some(warm_start), ..self }
    }

    /// Takes the shortfalls that a solve of this very plant has left there, or else leaves its own.
    pub fn sharing_shortfalls(self, settled: &'a Cell<Option<Settled>>) -> Self {
        Self { settled: Some(settled), ..self }
    }

    /// Gives that shortfall most of the time, and the answer's bound and status.
    pub fn asked_for(self, asked: Option<Shortfall>) -> Self {
        Self { asked, ..self }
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
        if let Some(last) = self.last.filter(|last| last.lots.fits(self.network)) {
            return Box::pin(stability::solve(Self { last: None, ..self }, last, watch)).await;
        }
        match Engine::of(self.network) {
            Engine::Order => self.solve_a_single_order(watch).await,
            Engine::Calendar => self.conclude(Box::pin(calendar::solve(&self, watch)).await),
        }
    }

    /// The plant must be one. A program that solves in no other way leaves the calendar's engine out.
    pub async fn solve_a_single_order(self, watch: &mut Watch<'_>) -> Answer {
        self.conclude(order::solve(&self, watch).await)
    }

    fn conclude(&self, progress: Progress) -> Answer {
        let answer = self.answer(progress);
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
        start
            .iter()
            .chain(earlier.filter(keeps_caps))
            .min_by_key(|plan| Reverse(self.aim.rank(plan)))
            .cloned()
    }

    fn deadline(&self) -> Deadline {
        self.meter.unwrap_or(&Meter::default()).deadline(self.settings.seconds)
    }

    fn answer(&self, Progress { plan, bound, is_proven, mut least_shortfalls, work }: Progress) -> Answer {
        let found = plan.as_ref().map_or(Shortfalls::ANY, CheckedPlan::shortfalls);
        Shortfall::ALL
            .into_iter()
            .for_each(|kind| least_shortfalls[kind] = least_shortfalls[kind].min(found[kind]));
        let is_least = |kind: Shortfall| {
            found[kind] - least_shortfalls[kind]
                <= self.settings.gap.max(LEAST_GAP_OF_SHORTFALLS) * found[kind].max(1.0)
        };
        let is_best = match self.asked {
            Some(Shortfall::Late) => is_least(Shortfall::Late),
            Some(Shortfall::UnderMinimum) => Shortfall::ALL.into_iter().all(is_least),
            None => {
                is_proven
                    && self.settings.gap >= self.aim.least_gap()
                    && Shortfall::ALL.into_iter().all(is_least)
            }
        };
        let status = match &plan {
            Some(_) if is_best => Status::Optimal,
            Some(_) => Status::Feasible,
            None if is_proven => Status::Infeasible,
            None => Status::Unknown,
        };
        let reached = plan.as_ref().map(CheckedPlan::objectives);
        let bound = match (&self.aim, self.asked) {
            (_, Some(kind)) => least_shortfalls[kind],
            (Aim::Compromise(goals), _) => bound.max(reached.map_or(0.0, |reached| goals.score(reached))),
            (Aim::Minimize(goal), _) => {
                (0.0 - bound).min(reached.map_or(f64::INFINITY, |reached| reached[*goal]))
            }
        };
        let bound = Some(bound).filter(|bound| status != Status::Infeasible && bound.is_finite());
        Answer { status, plan, bound, least_shortfalls, steadiness: None, work }
    }
}
