//! One search for one target. Plans come from netting, dives and fix-and-optimise, and the bound from the
//! relaxation and the tree. Work is shared out between them by counts.

mod campaign;
mod escape;
mod large;
mod neighbourhood;
mod opening;
mod round;
mod rounding;
mod selection;
mod thorough;

use crate::network::Network;
use crate::plan::{CheckedPlan, Plan, Shortfalls};
use crate::solver::calendar::bound::relaxation::{Relaxation, Setting};
use crate::solver::calendar::bound::tree::Tree;
use crate::solver::calendar::clock::{Clock, OutOfTime};
use crate::solver::calendar::dice::Dice;
use crate::solver::calendar::mip::Pseudocosts;
use crate::solver::calendar::model::Model;
use crate::solver::calendar::solution::{Lots, Solution};
use crate::solver::target::Target;
use crate::solver::tolerances::{SHARE_OF_GAP_PROVEN, SLACK};
use crate::solver::{Deadline, Progress, Work};
use campaign::Campaign;
use selection::Selection;

/// Until plans show otherwise, they are taken to be this much dearer than the relaxation.
const FIRST_LOSS: f64 = 0.005;
/// With more switches than this, a tree or a careful dive would only take time from fix-and-optimise.
const MANY_SWITCHES: usize = 2500;

/// Where levels are whole, a bound this near to the next may be that, with round-off.
const NEAR_A_WHOLE_LEVEL: f64 = 0.01;

pub struct Search<'a> {
    network: &'a Network,
    model: &'a Model,
    target: Target,
    pub clock: Clock,
    /// Called after each step.
    pub watch: Option<&'a mut dyn FnMut(&mut Search)>,
    relaxation: Relaxation<'a>,
    tree: Option<Tree<'a>>,
    /// For fractional lots, and for whole ones.
    selections: [Selection<'a>; 2],
    /// For record-to-record travel.
    steps: Selection<'a>,
    escapes: usize,
    pseudocosts: Pseudocosts,
    dice: Dice,
    campaigns: Vec<Campaign>,
    /// The best whole lots before any campaign: a known plan, or one from netting.
    start: Option<Solution>,
    pub incumbent: Option<CheckedPlan>,
    /// A plan that falls less short than the scope allows. It outranks all others, and so ends the search.
    pub less_short: Option<CheckedPlan>,
    level: f64,
    are_levels_whole: bool,
    relaxed_bound: f64,
    rejections: usize,
    /// The work at which fix-and-optimise next has a plan checked.
    next_check: u64,
}

/// Nothing for a plan that the search is not among.
fn level_within(network: &Network, model: &Model, target: &Target, plan: &CheckedPlan) -> Option<f64> {
    let (scope, reached) = (&model.scope, model.scope.measure.objectives(network, plan));
    let keeps_cost = plan.objectives().cost <= scope.caps.cost + SLACK;
    let is_no_shorter = scope.limited(plan).compare(scope.shortfalls).is_le();
    (keeps_cost && is_no_shorter && target.admits(&reached)).then(|| target.level(&reached))
}

impl<'a> Search<'a> {
    pub fn new(
        network: &'a Network,
        model: &'a Model,
        target: Target,
        known: Option<CheckedPlan>,
        deadline: Deadline,
    ) -> Self {
        let relaxation = Relaxation::new(network, model, &target);
        let level = known.as_ref().and_then(|plan| level_within(network, model, &target, plan));
        let incumbent = known.filter(|_| level.is_some());
        Self {
            network,
            model,
            clock: Clock::until(deadline),
            watch: None,
            relaxed_bound: relaxation.bound(&target),
            relaxation,
            tree: None,
            selections: [(); 2].map(|()| Selection::new(network, model)),
            steps: Selection::new(network, model),
            escapes: 0,
            pseudocosts: Pseudocosts::new(model),
            dice: Dice::default(),
            campaigns: Vec::new(),
            start: incumbent.as_ref().and_then(|plan| Solution::of_plan(model, plan.lots())),
            level: level.unwrap_or(f64::NEG_INFINITY),
            are_levels_whole: model.scope.measure.is_whole(network),
            incumbent,
            less_short: None,
            target,
            rejections: 0,
            next_check: 0,
        }
    }

    /// No plan has a higher level. Minus infinity if there is no plan.
    pub fn bound(&self) -> f64 {
        let bound = self.relaxed_bound.min(self.tree.as_ref().map_or(f64::INFINITY, Tree::bound));
        self.level.max(if self.are_levels_whole { (bound + NEAR_A_WHOLE_LEVEL).floor() } else { bound })
    }

    /// The best plan's level, and `share` of the gap more.
    fn level_with_gap(&self, share: f64) -> f64 {
        if self.incumbent.is_some() {
            let to_the_next = if self.are_levels_whole { 1.0 - 2.0 * NEAR_A_WHOLE_LEVEL } else { 0.0 };
            self.level + (share * self.target.gap_at(self.level)).max(to_the_next)
        } else {
            f64::NEG_INFINITY
        }
    }

    /// The size of a level: 1 for a satisfaction, and else that of the objective.
    fn scale(&self) -> f64 {
        self.target.gap_at(if self.incumbent.is_some() { self.level } else { self.bound() })
            / self.target.gap_at(1.0)
    }

    /// Whether the best plan is proven, or it is proven that there is none.
    pub fn is_over(&self) -> bool {
        self.bound() <= self.level_with_gap(1.0)
    }

    pub fn progress(&self) -> Progress {
        Progress {
            plan: self.incumbent.clone(),
            bound: self.bound(),
            is_proven: self.is_over(),
            least_shortfalls: Shortfalls::default(),
            work: self.work(),
        }
    }

    pub fn work(&self) -> Work {
        let Clock { nodes, pivots, has_passed_deadline, .. } = self.clock;
        Work {
            nodes,
            pricings: 0,
            pivots,
            operations: self.clock.operations(),
            rejections: self.rejections,
            is_stopped_by_clock: has_passed_deadline,
        }
    }

    fn report(&mut self) {
        if let Some(watch) = self.watch.take() {
            watch(self);
            self.watch = Some(watch);
        }
    }

    fn consider(&mut self, solution: &Solution) {
        if solution.breach > 0.0 || self.target.level(&solution.objectives) <= self.level {
            return;
        }
        match CheckedPlan::new(self.network, solution.plan(self.network, self.model)) {
            Ok(plan) => {
                let Some(level) = level_within(self.network, self.model, &self.target, &plan) else { return };
                let scope = &self.model.scope;
                if scope.limited(&plan).compare(scope.shortfalls).is_lt() {
                    self.less_short.get_or_insert(plan);
                    self.clock.is_stopped = true;
                } else if level > self.level {
                    (self.level, self.incumbent) = (level, Some(plan));
                }
            }
            Err(breach) if cfg!(test) => panic!("the checker rejected a plan of the solver: {breach}"),
            Err(_) => self.rejections += 1,
        }
    }

    /// Goes on until it is over, or has done `most_work`. It looks first `near` some lots.
    pub async fn run(&mut self, near: Option<&Plan>, most_work: u64) {
        if let Ok(setting) = self.open(near).await {
            let _ = match self.model.switch_count() > MANY_SWITCHES {
                true => self.run_large(setting, most_work).await,
                false => self.run_thoroughly(setting, most_work).await,
            };
        }
        self.consider_campaigns();
        self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
    }

    /// How closely the relaxation is worth working out now, and at most as a share of a level.
    fn precision(&self, share: f64) -> f64 {
        (0.1 * (self.bound() - self.level))
            .min(self.scale() * share)
            .max(0.2 * self.target.gap_at(self.bound()))
    }

    /// Solves the relaxation until it is plain which lead time and weight promise most.
    async fn refine(&mut self, loss: f64, precision: (f64, f64)) -> Result<Option<Setting>, OutOfTime> {
        /// Whatever is left is done in the next round.
        const MOST_SOLVES: usize = 25;
        for _ in 0..MOST_SOLVES {
            let setting = self.relaxation.refine(&self.target, &mut self.clock, loss, precision).await;
            self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
            let setting = setting?;
            self.report();
            if setting.is_some() || self.is_over() {
                return Ok(setting);
            }
        }
        Ok(None)
    }

    async fn grow_tree(&mut self, weight: f64, work: u64) -> Result<(), OutOfTime> {
        let last = self.clock.work + work;
        while self.clock.work < last && !self.is_over() {
            let wanted = self.level_with_gap(SHARE_OF_GAP_PROVEN);
            let objective = Relaxation::weighted(&self.target, weight);
            let tree = self.tree.get_or_insert_with(|| {
                Tree::new(self.model, &self.relaxation, objective, self.relaxed_bound)
            });
            if !tree.can_go_on() {
                return self.clock.pass(work).await;
            }
            if let Some(solution) = tree
                .visit((&self.target, &self.relaxation), wanted, &mut self.clock, &mut self.pseudocosts)
                .await?
            {
                self.consider(&solution);
                for index in 0..self.campaigns.len() {
                    let objective = self.subproblem(&self.campaigns[index], Lots::Whole).objective;
                    self.campaigns[index].offer(solution.clone(), &objective);
                }
                self.report();
            }
        }
        Ok(())
    }
}
