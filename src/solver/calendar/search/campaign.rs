//! The search for plans with one lead time: what it keeps from round to round, and where it starts.

use super::neighbourhood::{Objective, Subproblem};
use super::{Search, Setting};
use crate::fuzzy::Objectives;
use crate::plan::Shortfall;
use crate::solver::calendar::bound::relaxation::{Relaxation, Sample};
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::mip::Mip;
use crate::solver::calendar::planes::Plane;
use crate::solver::calendar::solution::{Lots, Solution};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

/// The two planes of a neighbourhood's objective lie this far either side of the weight of cost, and that
/// much further after each stall.
const SPREAD_OF_WEIGHTS: f64 = 0.15;
/// A breach of a usual lot weighs this many times the whole objective.
const FIRST_SEVERITY: f64 = 100.0;
/// Plans that are dearer than the relaxation by more than this share say little about what is possible.
const MOST_LOSS: f64 = 0.2;

/// The work on solutions whose deliveries take no longer than `days`.
pub struct Campaign {
    pub days: f64,
    /// Of cost, for netting.
    pub weight: f64,
    /// For fractional lots, and for whole ones.
    ranges: [Vec<Range>; 2],
    /// The best with fractional lots, and with whole ones.
    pub draft: Solution,
    pub whole: Option<Solution>,
    /// Where record-to-record travel has got to.
    pub traveller: Option<Solution>,
    /// Whether its last round has gained little.
    pub has_stalled: bool,
    /// The rounds in which it has, which each make its searches deeper.
    pub stalls: usize,
    /// Whether it has gained next to nothing, and the whole lots are close behind the draft.
    pub is_stuck: bool,
    /// The highest level that the draft has had.
    pub level: f64,
    /// The relaxation's values, if it started from them.
    relaxed: Vec<f64>,
    /// How far the objective leans to cost, from 0 to 1.
    pub lean: f64,
    /// Each round that ends with breaches makes them dearer.
    pub severity: f64,
    /// The work at which the draft may next be rounded by netting.
    pub next_report: u64,
}

impl Campaign {
    fn new(search: &Search, draft: Solution, Setting { days, weight }: Setting, lean: f64) -> Self {
        let of_whole = search.model.ranges_within(days);
        let mut of_drafts = of_whole.clone();
        search.shortfalls_of_the_start().for_each(|(index, units)| of_drafts[index].high = units);
        Self {
            days,
            ranges: [of_drafts, of_whole],
            draft,
            whole: None,
            has_stalled: false,
            stalls: 0,
            is_stuck: false,
            level: f64::NEG_INFINITY,
            relaxed: Vec::new(),
            lean,
            weight,
            traveller: None,
            next_report: 0,
            severity: FIRST_SEVERITY,
        }
    }

    /// Takes a solution with whole lots where it is better.
    pub fn offer(&mut self, solution: Solution, objective: &Objective) {
        let is_in_time = solution.objectives.lead_time <= self.days;
        let is_better = |own: &Solution| objective.of(&solution) < objective.of(own);
        if is_in_time && is_better(&self.draft) {
            self.draft = solution.clone();
        }
        if is_in_time && self.whole.as_ref().is_none_or(is_better) {
            self.whole = Some(solution);
        }
    }
}

impl<'a> Search<'a> {
    fn objective(&self, point: &Objectives, (lean, spread): (f64, f64), severity: f64) -> Objective {
        let [cost, co2] = self.target.planes(point);
        let planes = [lean + spread, lean - spread]
            .map(|share| if cost == co2 { cost } else { cost.mixed(share.clamp(0.0, 1.0), co2) });
        let size = (planes[0].at(point) - planes[0].constant).abs().max(planes[0].cost).max(planes[0].co2);
        let tolerance = (0.05 * self.target.gap_at(self.target.level(point))).clamp(1e-6 * size, 1e-4 * size);
        Objective { planes, penalty: severity * size, tolerance }
    }

    /// Solves the relaxation and dives from it. Goes on from that or from a solution at hand, whichever is better.
    pub(super) async fn start_campaign(
        &mut self,
        setting: Setting,
        precision: f64,
        lots: Lots,
    ) -> Result<Option<usize>, OutOfTime> {
        let sample = self.relaxation.solve(&self.target, &mut self.clock, setting, precision).await?;
        self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
        let Some(sample) = sample else { return Ok(None) };
        let dived = self.dive(&sample, lots).await?;
        let whole = dived.clone().filter(|_| lots == Lots::Whole);
        whole.iter().for_each(|solution| self.consider(solution));
        let moved = match self.incumbent.as_ref().filter(|plan| plan.objectives().lead_time > setting.days) {
            Some(plan) => self.net(&plan.lots().clone(), setting).await?,
            None => None,
        };

        let (days, lean) = (setting.days, self.lean(&sample.point, sample.plane));
        let objective = self.objective(&sample.point, (lean, SPREAD_OF_WEIGHTS), 1e3);
        let drafts = self.campaigns.iter().map(|campaign| &campaign.draft);
        let best = (drafts.chain(&self.start).chain(&dived).chain(&moved))
            .filter(|solution| solution.objectives.lead_time <= days + SLACK)
            .min_by(|a, b| objective.of(a).total_cmp(&objective.of(b)));
        let Some(draft) = best.cloned() else { return Ok(None) };
        self.campaigns.retain(|campaign| campaign.days != days);
        self.campaigns.push(Campaign {
            whole: whole.or(self.start.clone().filter(|start| start.objectives.lead_time <= days)),
            relaxed: self.relaxation.lp.values().collect(),
            ..Campaign::new(self, draft, setting, lean)
        });
        Ok(Some(self.campaigns.len() - 1))
    }

    /// Each variable of a shortfall that is limited, with its value. Fractional lots fall less short where it cannot
    /// be helped. If they could spend that elsewhere, their rounding would pass the limit.
    fn shortfalls_of_the_start(&self) -> impl Iterator<Item = (usize, f64)> {
        let limited =
            Shortfall::ALL.into_iter().filter(|&kind| self.model.scope.shortfalls[kind].is_finite());
        let variables =
            limited.flat_map(|kind| &self.model.shortfalls[kind as usize]).map(|term| term.0 as usize);
        variables.filter_map(|index| Some((index, self.start.as_ref()?.values[index])))
    }

    /// From the relaxation as it was last solved.
    async fn dive(&mut self, sample: &Sample, lots: Lots) -> Result<Option<Solution>, OutOfTime> {
        let (mut lp, weighted) = (self.relaxation.lp.clone(), Plane { constant: 0.0, ..sample.plane });
        let (count, size) = (
            self.model.variables.len(),
            weighted.at(&sample.point).abs().max(weighted.cost).max(weighted.co2),
        );
        let objective = Objective { planes: [weighted; 2], penalty: 10.0 * size, tolerance: 1e-5 * size };
        lp.set_costs(&(0..count).map(|index| objective.cost_of(self.model, index)).collect::<Vec<_>>(), true);
        self.shortfalls_of_the_start().for_each(|(index, units)| lp.set_range(index, Range::up_to(units)));
        let (mut mip, clock) =
            (Mip::new(lp, self.model, (0..count as u32).collect(), objective.tolerance), &mut self.clock);
        let is_done = match lots {
            Lots::Whole => mip.dive_quickly(clock).await? && mip.round_lots(clock, f64::INFINITY).await?,
            Lots::Fractional => mip.dive(clock).await?,
        };
        Ok(is_done.then(|| Solution::settle(self.model, mip.lp.values().collect(), lots)).flatten())
    }

    /// Starts a campaign from whole lots, without the relaxation.
    pub(super) fn campaign_from(&mut self, whole: Solution, setting: Setting) -> usize {
        let lean = self.lean(&whole.objectives, Relaxation::weighted(&self.target, setting.weight));
        self.campaigns
            .push(Campaign { whole: Some(whole.clone()), ..Campaign::new(self, whole, setting, lean) });
        self.campaigns.len() - 1
    }

    /// Starts the only campaign, from whole lots with their deliveries cut to the setting, if that leaves a plan.
    pub(super) async fn move_to(
        &mut self,
        whole: Option<Solution>,
        setting: Setting,
    ) -> Result<Option<usize>, OutOfTime> {
        let moved = match whole {
            Some(whole) if whole.objectives.lead_time > setting.days => {
                self.net(&whole.plan(self.network, self.model), setting).await?
            }
            whole => whole,
        };
        let Some(moved) = moved.filter(|moved| moved.breach == 0.0) else { return Ok(None) };
        self.campaigns.clear();
        Ok(Some(self.campaign_from(moved, setting)))
    }

    pub(super) fn campaign_for(&self, days: f64) -> Option<usize> {
        self.campaigns.iter().position(|campaign| campaign.days == days)
    }

    /// The mix of the target's planes at `point` that points the way of `weights`.
    fn lean(&self, point: &Objectives, weights: Plane) -> f64 {
        let [for_cost, for_co2] =
            self.target.planes(point).map(|plane| plane.cost * weights.co2 - plane.co2 * weights.cost);
        Some(for_co2 / (for_co2 - for_cost))
            .filter(|lean| lean.is_finite())
            .map_or(0.5, |lean| lean.clamp(0.0, 1.0))
    }

    /// The share by which the best draft is dearer than the relaxation.
    pub(super) fn least_loss(&self) -> Option<f64> {
        let loss = |campaign: &Campaign| {
            let planes = self.relaxation.planes_within(campaign.days).into_iter();
            planes
                .map(|plane| plane.at(&campaign.draft.objectives) / -plane.constant)
                .filter(|loss| loss.is_finite() && *loss > -1.0)
                .reduce(f64::min)
        };
        let drafts = self.campaigns.iter().filter(|campaign| campaign.draft.breach == 0.0);
        drafts.filter_map(loss).reduce(f64::min).map(|loss| loss.clamp(0.0, MOST_LOSS))
    }

    pub(super) fn subproblem<'b>(&self, campaign: &'b Campaign, lots: Lots) -> Subproblem<'b>
    where
        'a: 'b,
    {
        let solution = campaign.whole.as_ref().filter(|_| lots == Lots::Whole).unwrap_or(&campaign.draft);
        let spread = SPREAD_OF_WEIGHTS * (1 + campaign.stalls) as f64;
        let objective = self.objective(&solution.objectives, (campaign.lean, spread), campaign.severity);
        Subproblem {
            network: self.network,
            model: self.model,
            solution,
            ranges: &campaign.ranges[lots as usize],
            objective,
            lots,
            relaxed: &campaign.relaxed,
        }
    }

    pub(super) fn consider_campaigns(&mut self) {
        let campaigns = std::mem::take(&mut self.campaigns);
        campaigns.iter().flat_map(|campaign| &campaign.whole).for_each(|whole| self.consider(whole));
        self.campaigns = campaigns;
    }
}
