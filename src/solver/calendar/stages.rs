//! The searches of one solve, in the order of the ranking: for the least that is late, for the least that is under
//! its minimum, for the aim, for each goal with no loss to the others, and last for the latest of equal plans.

use super::formulate::formulate;
use super::scope::{Measure, Scope};
use super::search::Search;
use super::ties;
use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfall, Shortfalls};
use crate::solver::second_phase::Step;
use crate::solver::target::Target;
use crate::solver::{Aim, Deadline, NO_CAPS, Progress, Settled, Solver, Watch, Work};

/// The most of the time limit that each shortfall takes, and that one takes if it is all that is asked for.
const SHARE_A_SHORTFALL: f64 = 0.25;
const SHARE_OF_THE_ASKED_SHORTFALL: f64 = 0.6;
/// The share of the time limit that a search without a proof leaves for the second phase.
const SECOND_PHASE_SHARE: f64 = 0.05;
/// Where lead time alone holds the score down, cost and CO₂ are won in the second phase, and it gets more.
const SECOND_PHASE_SHARE_WITH_SLACK: f64 = 0.25;
const LEAST_SLACK: f64 = 0.05;
/// Where stock is free, no goal says when a lot should be, and that takes this much more.
const SHARE_FOR_FREE_STOCK: f64 = 0.1;
/// The work of one step of the second phase, in the operations that the simplex method counts.
const WORK_OF_A_SECOND_PHASE_STEP: u64 = 10_000_000;
/// The work of a brief search: about half a second.
const WORK_OF_A_BRIEF_SEARCH: u64 = 40_000_000;

fn second_phase_share(network: &Network, aim: &Aim, objectives: &Objectives) -> f64 {
    let has_slack = matches!(aim, Aim::Compromise(goals) if {
        let memberships = goals.memberships(objectives);
        goals.is_max_min() && memberships.cost.min(memberships.co2) - goals.satisfaction(objectives) > LEAST_SLACK
    });
    let share = if has_slack { SECOND_PHASE_SHARE_WITH_SLACK } else { SECOND_PHASE_SHARE };
    let is_stock_free = network.periods > 1 && network.stocks.values().all(|stock| stock.holding_cost == 0.0);
    share + if is_stock_free { SHARE_FOR_FREE_STOCK } else { 0.0 }
}

/// One search, and where it ends once it has a plan.
struct Stage<'a> {
    aim: Aim,
    scope: Scope,
    /// As a share of the time limit, counted from the start of the solve.
    end: &'a dyn Fn(&CheckedPlan) -> f64,
}

struct Stages<'a> {
    solver: &'a Solver<'a>,
    deadline: Deadline,
    /// The best by the ranking so far.
    plan: Option<CheckedPlan>,
    /// Proven.
    least_shortfalls: Shortfalls,
    work: Work,
}

pub async fn least_shortfalls(solver: &Solver<'_>) -> Option<Shortfalls> {
    Stages::new(solver).settle_shortfalls(&mut |_| {}).await.ok()
}

pub async fn solve(solver: &Solver<'_>, watch: &mut Watch<'_>) -> Progress {
    let mut stages = Stages::new(solver);
    let shortfalls = match stages.settle_shortfalls(watch).await {
        Ok(shortfalls) => shortfalls,
        Err(without_a_plan) => return *without_a_plan,
    };
    let end = |plan: &CheckedPlan| match solver.second_phase {
        _ if solver.settings.is_for_any_plan() => 0.0,
        true => 1.0 - second_phase_share(solver.network, &solver.aim, plan.objectives()),
        false => 1.0,
    };
    let scope = Scope { caps: solver.caps, shortfalls, ..Scope::default() };
    let mut progress = stages.search(Stage { aim: solver.aim.clone(), scope, end: &end }, watch).await;
    // Where no plan satisfies at all, the search for the nearest may go on, but the score is settled.
    progress.is_proven |=
        progress.plan.is_some() && matches!(solver.aim, Aim::Compromise(_)) && progress.bound <= 0.0;

    // Each step leaves half of the work to those after it.
    let lower = async |step: Step| {
        stages.lower(Step { operations_left: step.operations_left / 2, ..step }, Measure::Cost).await
    };
    solver.run_second_phase(&mut progress, stages.deadline, watch, lower).await;
    stages.settle_ties(&mut progress).await;
    progress
}

impl<'a> Stages<'a> {
    fn new(solver: &'a Solver<'a>) -> Self {
        Self {
            solver,
            deadline: solver.deadline(),
            plan: solver.known(),
            least_shortfalls: Shortfalls::default(),
            work: Work::default(),
        }
    }
    /// Returns how short the aim's plans may fall, or else how far a search has got that found no plan.
    async fn settle_shortfalls(&mut self, watch: &mut Watch<'_>) -> Result<Shortfalls, Box<Progress>> {
        let Solver { network, settings, settled, .. } = *self.solver;
        if !network.allows_shortfalls {
            return Ok(Shortfalls::default());
        }
        if settings.is_for_any_plan() {
            return Ok(Shortfalls::ANY);
        }
        if let Some(Settled { found, least }) = settled.and_then(|settled| settled.get()) {
            self.least_shortfalls = least;
            let known = self.plan.iter().map(CheckedPlan::shortfalls);
            return Ok(known.fold(found, |a, b| std::cmp::min_by(a, b, |a, b| a.compare(*b))));
        }
        if self.plan.is_none() {
            // Netting mostly gives one that is short of nothing, and knows what things cost.
            let first = Stage { aim: Aim::Minimize(Goal::Cost), scope: Scope::default(), end: &|_| 0.0 };
            let progress = self.search(first, watch).await;
            if progress.plan.is_none() {
                return Err(Box::new(self.without_a_bound(progress)));
            }
        }
        let mut limits = Shortfalls::ANY;
        for kind in Shortfall::ALL {
            if self.shortfalls()[kind] > 0.0 {
                let share = if self.solver.asked == Some(kind) {
                    SHARE_OF_THE_ASKED_SHORTFALL
                } else {
                    SHARE_A_SHORTFALL
                };
                let end = share + self.work.operations as f64 / self.deadline.operations().max(1) as f64;
                let scope =
                    Scope { measure: Measure::Shortfall(kind), shortfalls: limits, ..Scope::default() };
                let progress =
                    self.search(Stage { aim: Aim::Minimize(Goal::Cost), scope, end: &|_| end }, watch).await;
                self.least_shortfalls[kind] = (0.0 - progress.bound).max(0.0);
            }
            limits[kind] = self.shortfalls()[kind];
        }
        self.drop_surplus();
        if let Some(settled) = settled {
            settled.set(Some(Settled { found: self.shortfalls(), least: self.least_shortfalls }));
        }
        Ok(self.shortfalls())
    }

    /// A search for the least shortfalls buys and builds with no regard to cost, which makes a poor start for the aim.
    fn drop_surplus(&mut self) {
        let (network, aim) = (self.solver.network, &self.solver.aim);
        let trimmed =
            self.plan.as_ref().and_then(|plan| CheckedPlan::new(network, plan.without_surplus(network)).ok());
        self.plan = trimmed.into_iter().chain(self.plan.take()).max_by_key(|plan| aim.rank(plan));
    }

    fn shortfalls(&self) -> Shortfalls {
        self.plan.as_ref().map_or(Shortfalls::ANY, CheckedPlan::shortfalls)
    }

    /// Of a search for something other than the aim. All that it says of the aim is whether there is a plan.
    fn without_a_bound(&self, progress: Progress) -> Progress {
        let is_proven = progress.is_proven && progress.plan.is_none();
        let best = if let Aim::Compromise(goals) = &self.solver.aim {
            goals.level(&Objectives { cost: goals.cost.best(), co2: 0.0, lead_time: 0.0 })
        } else {
            0.0
        };
        let gains = self.solver.network.scrap_gains().values().any(|&gain| gain > 0.0);
        let is_open = gains && self.solver.aim == Aim::Minimize(Goal::Cost);
        Progress { bound: if is_open { f64::INFINITY } else { best }, is_proven, ..progress }
    }

    /// A plan that falls less short than the stage allows sets a new limit, and the stage goes on under that.
    async fn search(&mut self, Stage { aim, mut scope, end }: Stage<'_>, watch: &mut Watch<'_>) -> Progress {
        let (solver, network) = (self.solver, self.solver.network);
        let is_for_the_aim = scope.measure == Measure::Cost
            && (!network.allows_shortfalls || scope.shortfalls != Shortfalls::ANY);
        let most_work = solver.is_brief.then_some(WORK_OF_A_BRIEF_SEARCH);
        let (mut bound, mut work_before) = (f64::INFINITY, 0);
        loop {
            let target = Target::new(network, aim.clone(), &scope.caps, solver.settings.gap);
            let model = formulate(network, Scope { caps: target.caps, ..scope });
            let progress_of = |search: &Search| {
                let own = search.progress();
                let work = self.work + own.work;
                Progress { bound: bound.min(own.bound), least_shortfalls: self.least_shortfalls, work, ..own }
            };
            let mut report = |search: &mut Search| {
                // Until there is a plan, only the clock ends the search.
                if let Some(plan) = &search.incumbent {
                    let deadline = self.deadline.part(end(plan));
                    search.clock.deadline = deadline;
                    search.clock.most_operations = deadline.operations().saturating_sub(self.work.operations);
                    search.clock.most_work = most_work.map(|most| most.saturating_sub(work_before));
                }
                let progress = || Some(progress_of(search)).filter(|_| is_for_the_aim);
                watch(&|| {
                    solver.answer(progress().unwrap_or_else(|| self.without_a_bound(progress_of(search))))
                });
            };
            let near = solver.start.filter(|near| self.plan.is_none() && near.fits(network));
            let mut search = Search::new(network, &model, target, self.plan.clone(), self.deadline);
            search.watch = Some(&mut report);
            search.run(near, u64::MAX).await;
            let (progress, less_short, work) =
                (progress_of(&search), search.less_short.take(), search.clock.work);
            drop(search);
            (self.work, bound, work_before) = (progress.work, progress.bound, work_before + work);
            self.plan = less_short.clone().or(progress.plan.clone()).or(self.plan.take());
            let Some(plan) = less_short else { return progress };
            scope.shortfalls = scope.limited(&plan);
        }
    }

    /// One step after the aim. No shortfall rises in it.
    async fn lower(
        &self,
        Step { from, goal, caps, operations_left }: Step,
        measure: Measure,
    ) -> (Option<CheckedPlan>, Work) {
        let (solver, network) = (self.solver, self.solver.network);
        let mut target = Target::new(network, Aim::Minimize(goal), &caps, solver.settings.gap);
        let scope = Scope { measure, caps: target.caps, shortfalls: from.shortfalls(), overloads: false };
        let cost = if measure == Measure::Cost { target.caps.cost } else { NO_CAPS.cost };
        target.caps.cost = cost;
        let model = formulate(network, scope);
        let mut search = Search::new(network, &model, target, Some(from), self.deadline);
        search.clock.most_operations = operations_left;
        search.clock.most_work = solver.is_brief.then_some(WORK_OF_A_SECOND_PHASE_STEP);
        search.run(None, WORK_OF_A_SECOND_PHASE_STEP).await;
        (search.less_short.take().or(search.incumbent.take()), search.work())
    }

    async fn settle_ties(&self, progress: &mut Progress) {
        let Some(mut plan) =
            progress.plan.clone().filter(|_| self.solver.second_phase && !self.solver.is_brief)
        else {
            return;
        };
        plan = ties::deferred(self.solver.network, plan);
        let operations_left = self.deadline.operations().saturating_sub(progress.work.operations);
        if operations_left > 0 && !self.deadline.is_past() {
            let step =
                Step { from: plan.clone(), goal: Goal::Cost, caps: *plan.objectives(), operations_left };
            let (later, work) = self.lower(step, Measure::Earliness).await;
            plan = later.map_or(plan, |later| ties::deferred(self.solver.network, later));
            progress.work = progress.work + work;
        }
        ties::join_equal_lots(self.solver.network, &mut plan).await;
        progress.plan = Some(plan);
    }
}
