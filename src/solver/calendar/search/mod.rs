//! One search for one target. Plans come from dives and from fix-and-optimise, and the bound from the
//! relaxation and the tree. Work is shared out between them by counts, and the clock only ends it.

mod campaign;

use super::clock::{Clock, OutOfTime};
use super::mip::Pseudocosts;
use super::model::Model;
use super::relaxation::{Relaxation, WITHOUT_CUTS};
use super::selection::Selection;
use super::solution::{Lots, Solution};
use super::target::Target;
use super::tree::Tree;
use crate::plan::CheckedPlan;
use crate::scenario::Network;
use crate::solver::Work;
use crate::solver::tolerances::SHARE_OF_GAP_PROVEN;
use campaign::Campaign;

/// Until plans show otherwise, they are taken to be this much dearer than the relaxation.
const FIRST_LOSS: f64 = 0.005;
/// How closely the relaxation is worked out at first, for a large plant and for any other.
const COARSE: f64 = 1e-2;
const FINE: f64 = 2e-3;
/// Cuts make a large relaxation slow, so they wait until its plans have stalled this often.
const STALLS_BEFORE_CUTS: usize = 8;
/// The work of fix-and-optimise between two looks at the relaxation, for each variable of the model.
const WORK_A_VARIABLE: usize = 1500;
/// With more switches than this, a tree or a careful dive would only take time from fix-and-optimise.
const MANY_SWITCHES: usize = 2500;

pub struct Search<'a> {
    network: &'a Network,
    model: &'a Model,
    target: Target,
    pub clock: Clock,
    relaxation: Relaxation<'a>,
    tree: Option<Tree<'a>>,
    /// For fractional lots, and for whole ones.
    selections: [Selection<'a>; 2],
    pseudocosts: Pseudocosts,
    campaigns: Vec<Campaign>,
    /// The solution of a plan that was known at the start.
    start: Option<Solution>,
    pub incumbent: Option<CheckedPlan>,
    level: f64,
    relaxed_bound: f64,
    rejections: usize,
    is_large: bool,
}

impl<'a> Search<'a> {
    pub fn new(network: &'a Network, model: &'a Model, target: Target, known: Option<CheckedPlan>) -> Self {
        let relaxation = Relaxation::new(network, model, &target);
        let incumbent = known.filter(|plan| target.admits(plan.objectives()));
        Self {
            network,
            model,
            clock: Clock::default(),
            relaxed_bound: relaxation.bound(&target),
            relaxation,
            tree: None,
            selections: [(); 2].map(|()| Selection::new(network, model)),
            pseudocosts: Pseudocosts::new(model),
            campaigns: Vec::new(),
            start: incumbent.as_ref().and_then(|plan| Solution::of_plan(model, plan.lots())),
            level: incumbent.as_ref().map_or(f64::NEG_INFINITY, |plan| target.level(plan.objectives())),
            incumbent,
            target,
            rejections: 0,
            is_large: model.variables.iter().filter(|variable| variable.role.is_binary()).count()
                > MANY_SWITCHES,
        }
    }

    /// No plan has a higher level. Minus infinity if there is no plan.
    pub fn bound(&self) -> f64 {
        self.relaxed_bound.min(self.tree.as_ref().map_or(f64::INFINITY, Tree::bound)).max(self.level)
    }

    /// The lowest level that is still worth a look.
    fn wanted(&self) -> f64 {
        if self.incumbent.is_some() {
            self.level + SHARE_OF_GAP_PROVEN * self.target.gap_at(self.level)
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
        self.bound()
            <= if self.incumbent.is_some() {
                self.level + self.target.gap_at(self.level)
            } else {
                f64::NEG_INFINITY
            }
    }

    pub fn work(&self) -> Work {
        Work { nodes: self.clock.nodes, pricings: 0, pivots: self.clock.pivots, rejections: self.rejections }
    }

    fn consider(&mut self, solution: &Solution) {
        if solution.breach > 0.0 || self.target.level(&solution.objectives) <= self.level {
            return;
        }
        match CheckedPlan::new(self.network, solution.plan(self.network, self.model)) {
            Ok(plan)
                if self.target.admits(plan.objectives())
                    && self.target.level(plan.objectives()) > self.level =>
            {
                (self.level, self.incumbent) = (self.target.level(plan.objectives()), Some(plan));
            }
            Ok(_) => {}
            Err(breach) if cfg!(test) => panic!("the checker rejected a plan of the solver: {breach}"),
            Err(_) => self.rejections += 1,
        }
    }

    /// Goes on until it is over, or has done `most_work`. `watch` is called after each step.
    pub async fn run(&mut self, most_work: usize, watch: &mut dyn FnMut(&mut Self)) {
        let _ = self.try_run(most_work, watch).await;
        self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
    }

    async fn try_run(&mut self, most_work: usize, watch: &mut dyn FnMut(&mut Self)) -> Result<(), OutOfTime> {
        let mut setting = (self.relaxation.far.lead_time, Relaxation::first_weight(&self.target));
        if !self.is_over() && self.incumbent.is_none() {
            // A first plan comes soonest from the relaxation without cuts. A large plant goes on from it.
            if self.is_large {
                let precision = COARSE * self.scale();
                setting = self.refine(FIRST_LOSS, (precision, WITHOUT_CUTS), watch).await?.unwrap_or(setting);
            }
            if let Some(campaign) = self.start_campaign(setting, WITHOUT_CUTS, Lots::Whole).await? {
                self.repair(campaign, watch).await?;
            }
            watch(self);
        }
        let (mut loss, mut idle_rounds) = (FIRST_LOSS, 0);
        for round in 0.. {
            if self.is_over() || self.clock.work >= most_work {
                break;
            }
            let (level, share) = (self.level, WORK_A_VARIABLE * self.model.variables.len());
            let precision = (0.1 * (self.bound() - self.level))
                .min(self.scale() * if self.is_large { COARSE } else { FINE })
                .max(0.2 * self.target.gap_at(self.bound()));
            let of_cuts = if self.is_large
                && self.campaigns.iter().all(|campaign| campaign.stalls < STALLS_BEFORE_CUTS)
            {
                WITHOUT_CUTS
            } else {
                precision
            };
            let goes_on = round > 0 || self.is_large;
            let is_gaining = goes_on
                && self.campaigns.iter().any(|campaign| campaign.days == setting.0 && !campaign.has_stalled);
            // Another lead time would take a large plant back to a dive.
            if !is_gaining
                && (!self.is_large
                    || self.campaigns.iter().all(|campaign| campaign.stalls >= STALLS_BEFORE_CUTS))
            {
                setting = self.refine(loss, (precision, of_cuts), watch).await?.unwrap_or(setting);
            }
            let known = self.campaigns.iter().position(|campaign| campaign.days == setting.0 && goes_on);
            let campaign = match known {
                _ if self.is_over() => break,
                Some(known) => Some(known),
                None => {
                    self.start_campaign(
                        setting,
                        of_cuts,
                        if self.is_large { Lots::Whole } else { Lots::Fractional },
                    )
                    .await?
                }
            };
            if let Some(campaign) = campaign {
                self.pursue(campaign, share, watch).await?;
                if !self.campaigns[campaign].has_stalled {
                    continue;
                }
                let losses = self.campaigns.iter().filter(|campaign| campaign.draft.breach == 0.0);
                let losses = losses
                    .map(|campaign| campaign.floor.at(&campaign.draft.objectives) / -campaign.floor.constant);
                loss = losses
                    .filter(|loss| loss.is_finite())
                    .reduce(f64::min)
                    .map_or(loss, |loss| loss.clamp(0.0, 0.2));
            }
            self.refine(0.0, (precision, of_cuts), watch).await?;
            idle_rounds =
                if self.level > level + self.target.gap_at(self.level) { 0 } else { idle_rounds + 1 };
            if !self.is_large || self.incumbent.is_none() {
                self.grow_tree(setting.1, share / 8 * (1 + idle_rounds.min(11)), watch).await?;
            }
        }
        Ok(())
    }

    /// Solves the relaxation until it is plain which lead time and weight promise most.
    async fn refine(
        &mut self,
        loss: f64,
        precision: (f64, f64),
        watch: &mut dyn FnMut(&mut Self),
    ) -> Result<Option<(f64, f64)>, OutOfTime> {
        /// Whatever is left is done in the next round.
        const MOST_SOLVES: usize = 25;
        for _ in 0..MOST_SOLVES {
            let setting = self.relaxation.refine(&self.target, &mut self.clock, loss, precision).await?;
            self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
            watch(self);
            if setting.is_some() || self.is_over() {
                return Ok(setting);
            }
        }
        Ok(None)
    }

    async fn grow_tree(
        &mut self,
        weight: f64,
        work: usize,
        watch: &mut dyn FnMut(&mut Self),
    ) -> Result<(), OutOfTime> {
        let last = self.clock.work + work;
        while self.clock.work < last && !self.is_over() {
            let (wanted, objective) = (self.wanted(), Relaxation::weighted(&self.target, weight));
            let tree = self.tree.get_or_insert_with(|| {
                Tree::new(self.model, &self.relaxation, objective, self.relaxed_bound)
            });
            if !tree.can_go_on() {
                return self.clock.spend(work).await;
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
                watch(self);
            }
        }
        Ok(())
    }
}
