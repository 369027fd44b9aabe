//! [`Solver`], and its engine for single orders: branch and price, with microlp for the master programmes.
//! `docs/architecture.md` explains the method. Every other plant goes to the engine in `calendar`.

mod adapter;
mod branching;
mod calendar;
mod column;
mod engine;
mod exchange;
mod fees;
mod lot;
mod master;
mod meter;
mod model;
mod node;
mod pricing;
mod probe;
mod queue;
mod range;
mod rounding;
mod search;
mod subproblem;
mod target;
#[cfg(test)]
mod tests;
mod ties;
mod tolerances;
mod tradeoff;

pub use calendar::{Lack, Scarce, nearest_plan, relaxed_lacks};
pub use engine::Engine;
pub use meter::{Deadline, Meter};
pub use node::WarmStart;

use crate::fuzzy::{Goal, Goals, Objectives, PerGoal};
use crate::network::Network;
use crate::plan::{CheckedPlan, Plan};
use model::Model;
use search::Search;
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::rc::Rc;

use target::Target;

pub const NO_CAPS: Objectives = PerGoal { cost: f64::INFINITY, co2: f64::INFINITY, lead_time: f64::INFINITY };
/// The share of the time limit that the first phase leaves for the second, once it has a plan.
const SECOND_PHASE_SHARE: f64 = 0.1;
/// As a relative gap on a cost, which is never negative, this is closed by the first plan.
const GAP_OF_ANY_PLAN: f64 = 2.0;
/// Curved goals that make up for each other are cut into straight pieces, and a finer cut would be too slow.
const LEAST_GAP_OF_PIECES: f64 = 1e-5;
/// The work after the proof, as nodes times subproblems.
const SUBPROBLEMS_TO_REFINE: usize = 250;
/// The work of a brief search, in the same measure, and the least and the most nodes of one.
const SUBPROBLEMS_OF_A_BRIEF_SEARCH: usize = 10_000;
const NODES_OF_A_BRIEF_SEARCH: (usize, usize) = (20, 1000);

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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Absolute on satisfaction, and relative on a single objective.
    pub gap: f64,
    pub seconds: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { gap: 1e-4, seconds: 10.0 }
    }
}

impl Settings {
    /// A calendar is seldom proven, so the page gives it the time that its size calls for, and no more.
    pub fn for_a_calendar(network: &Network) -> Self {
        const LOTS_A_SECOND: f64 = 200.0;
        let lots = network.lot_count();
        Self { gap: 1e-4, seconds: (lots as f64 / LOTS_A_SECOND).clamp(3.0, 30.0) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub status: Status,
    pub plan: Option<CheckedPlan>,
    /// Proven: no plan has a higher score, or less of the minimised objective. Absent if there is no plan at all.
    pub bound: Option<f64>,
    pub work: Work,
}

/// An answer in transit. Its plan is checked again where it arrives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub status: Status,
    pub bound: Option<f64>,
    pub plan: Option<Plan>,
    /// Of the plan, for the benchmark.
    pub objectives: Option<Objectives>,
}

impl From<Answer> for Found {
    fn from(answer: Answer) -> Self {
        Self {
            status: answer.status,
            bound: answer.bound,
            objectives: answer.plan.as_ref().map(|plan| *plan.objectives()),
            plan: answer.plan.map(|plan| plan.lots().clone()),
        }
    }
}

/// What a solve has done, in counts that are the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Work {
    pub nodes: u64,
    /// For a single order, and for a calendar.
    pub pricings: usize,
    pub pivots: u64,
    /// Of a calendar. Its search ends by this count.
    pub operations: u64,
    /// Plans that the solver held to be valid and the checker did not. Any is a flaw.
    pub rejections: usize,
    /// The one thing here that depends on the machine. If it is set, so does the rest.
    pub is_stopped_by_clock: bool,
}

impl std::ops::Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            nodes: self.nodes + other.nodes,
            pricings: self.pricings + other.pricings,
            pivots: self.pivots + other.pivots,
            operations: self.operations + other.operations,
            rejections: self.rejections + other.rejections,
            is_stopped_by_clock: self.is_stopped_by_clock || other.is_stopped_by_clock,
        }
    }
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
        Self::new(network, Aim::Minimize(Goal::Cost), Settings { gap: GAP_OF_ANY_PLAN, seconds })
            .without_second_phase()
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
        let answer = match Engine::of(self.network) {
            Engine::Order => self.solve_single_order(watch).await,
            Engine::Calendar => Box::pin(calendar::solve(&self, watch)).await,
        };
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

    async fn solve_single_order(&self, watch: &mut Watch<'_>) -> Answer {
        let deadline = self.deadline();
        let model = Rc::new(Model::new(self.network));
        let target = Target::new(self.network, &model, self.aim.clone(), &self.caps, self.settings.gap);
        let warm_start = self.warm_start.and_then(Cell::take);
        let is_warm = warm_start.is_some();
        let mut search = Search::new(self.network, &model, target, self.known(), warm_start);
        if is_warm {
            search.trust_the_warm_start();
        }
        let (least, most) = NODES_OF_A_BRIEF_SEARCH;
        let brief_nodes = (SUBPROBLEMS_OF_A_BRIEF_SEARCH / model.subproblems.len()).clamp(least, most);
        loop {
            self.warm_start.inspect(|shared| shared.set(Some(search.warm_start.clone())));
            let shares_time = self.second_phase && search.incumbent.is_some();
            search.deadline = deadline.part(if shares_time { 1.0 - SECOND_PHASE_SHARE } else { 1.0 });
            let has_done_enough =
                self.is_brief && search.incumbent.is_some() && search.work().nodes >= brief_nodes as u64;
            if search.is_over() || has_done_enough || search.deadline.is_past() {
                break;
            }
            search.visit_next().await;
            watch(&|| self.answer(search.incumbent.clone(), search.bound(), search.is_over(), search.work()));
        }
        let proven = search.is_over();
        if self.second_phase && self.settings.gap <= Settings::default().gap && self.aim.least_gap() == 0.0 {
            // Satisfaction is shown to the default gap, so a little more work often settles its last digit.
            search.refine();
            search.run(SUBPROBLEMS_TO_REFINE / model.subproblems.len(), search.deadline).await;
        }
        let (mut best, mut work) = (search.incumbent.clone(), search.work());
        if let Aim::Compromise(goals) = &self.aim
            && goals.operator.share_of_least().is_some()
            && best.as_ref().is_some_and(|plan| goals.score(plan.objectives()) <= 0.0)
        {
            // Among plans that all score nothing, the one to show is the nearest, as the paper's method finds it.
            let nearest = Aim::Compromise(goals.by_max_min());
            let target = Target::new(self.network, &model, nearest, &self.caps, self.settings.gap);
            let mut nearest = Search::new(self.network, &model, target, best, None);
            (best, work) = (nearest.run(usize::MAX, search.deadline).await, work + nearest.work());
        }
        if let Some(plan) = best.as_mut().filter(|_| self.second_phase) {
            let order = self.second_phase_order(plan.objectives());
            for (index, &goal) in order.iter().enumerate() {
                watch(&|| self.answer(Some(plan.clone()), search.bound(), proven, work));
                let caps = self.second_phase_caps(plan.objectives(), &order[index + 1..]);
                work = work + self.improve(&model, &search, plan, (goal, caps), deadline).await;
            }
            ties::settle(self.network, plan).await;
        }
        self.answer(best, search.bound(), proven, work)
    }

    /// No objective may rise, but a goal that is off holds nothing back before its own turn.
    fn second_phase_caps(&self, objectives: &Objectives, later: &[Goal]) -> Objectives {
        PerGoal::from_fn(|goal| {
            if later.contains(&goal) && self.is_off(goal) { self.caps[goal] } else { objectives[goal] }
        })
    }

    fn is_off(&self, goal: Goal) -> bool {
        matches!(&self.aim, Aim::Compromise(goals) if goals.operator.off[goal])
    }

    /// The least satisfied goal gains first, and those that are off last.
    fn second_phase_order(&self, objectives: &Objectives) -> Vec<Goal> {
        let mut order = Goal::ALL.to_vec();
        match &self.aim {
            Aim::Compromise(goals) => {
                let level = |goal: Goal| {
                    if self.is_off(goal) { f64::INFINITY } else { goals[goal].level(objectives[goal]) }
                };
                order.sort_by(|&a, &b| level(a).total_cmp(&level(b)));
            }
            Aim::Minimize(minimized) => order.retain(|goal| goal != minimized),
        }
        order
    }

    /// One step of the second phase: lowers `goal` within `caps`. Its work is counted in nodes, so that it
    /// ends with the same plan on every machine.
    async fn improve(
        &self,
        model: &Rc<Model>,
        first: &Search<'_>,
        plan: &mut CheckedPlan,
        (goal, caps): (Goal, Objectives),
        deadline: Deadline,
    ) -> Work {
        // A gain that is too small to show in the goal's membership is not worth a search.
        let coarseness = match &self.aim {
            Aim::Compromise(goals) => (2.0 * goals[goal].width() / plan.objectives()[goal]).clamp(1.0, 5.0),
            Aim::Minimize(_) => 1.0,
        };
        let target =
            Target::new(self.network, model, Aim::Minimize(goal), &caps, self.settings.gap * coarseness);
        let mut search =
            Search::new(self.network, model, target, Some(plan.clone()), Some(first.warm_start.clone()));
        let budget = (0.1 / self.settings.gap / model.subproblems.len() as f64).clamp(30.0, 400.0) as usize;
        if let Some(better) = search.run(budget, deadline).await {
            *plan = better;
        }
        search.work()
    }

    fn answer(&self, plan: Option<CheckedPlan>, bound: f64, proven: bool, work: Work) -> Answer {
        let status = match (&plan, proven) {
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
