//! The search for plans with one lead time: a dive, and then round after round of fix-and-optimise.

use super::Search;
use crate::fuzzy::Objectives;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::mip::{Mip, WORK_OF_A_DIVE};
use crate::solver::calendar::neighbourhood::{Objective, Subproblem};
use crate::solver::calendar::solution::{Lots, Solution};
use crate::solver::calendar::target::Plane;
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

/// The two planes of a neighbourhood's objective lie this far either side of the weight of cost, and that
/// much further after each stall.
const SPREAD_OF_WEIGHTS: f64 = 0.15;
const STEP_OF_WEIGHT: f64 = 0.01;
/// In the operations that the simplex method counts. Each stall adds as much again.
const WORK_A_NEIGHBOURHOOD: usize = 200_000;
const MOST_DEEPENINGS: usize = 5;
/// As a share of what is left to the bound.
const LEAST_GAIN_OF_A_ROUND: f64 = 0.1;
/// A breach of a usual lot weighs this many times the whole objective.
const FIRST_SEVERITY: f64 = 100.0;
/// A repair ends after this many neighbourhoods in a row that mend nothing.
const FAILED_REPAIRS: usize = 20;

/// The work on solutions whose deliveries take no longer than `days`.
pub struct Campaign {
    pub days: f64,
    ranges: Vec<Range>,
    /// The best with fractional lots, and with whole ones.
    pub draft: Solution,
    whole: Option<Solution>,
    /// Whether its last round has gained little.
    pub has_stalled: bool,
    /// The rounds in which it has, which each make its searches deeper.
    pub stalls: usize,
    /// The highest level that the draft has had.
    level: f64,
    relaxed: Vec<f64>,
    /// How far the objective leans to cost, from 0 to 1.
    lean: f64,
    /// A plane of the relaxation, to tell the solution's loss by.
    pub floor: Plane,
    /// Each round that ends with breaches makes them dearer.
    severity: f64,
}

impl Campaign {
    /// Takes a solution with whole lots where it is better.
    pub fn offer(&mut self, solution: Solution, objective: &Objective) {
        let is_better = |own: &Solution| {
            solution.objectives.lead_time <= self.days && objective.of(&solution) < objective.of(own)
        };
        if is_better(&self.draft) {
            self.draft = solution.clone();
        }
        if solution.objectives.lead_time <= self.days
            && self.whole.as_ref().is_none_or(|whole| objective.of(&solution) < objective.of(whole))
        {
            self.whole = Some(solution);
        }
    }
}

impl<'a> Search<'a> {
    fn objective(&self, solution: &Solution, (lean, spread): (f64, f64), severity: f64) -> Objective {
        let [cost, co2] = self.target.planes(&solution.objectives);
        let planes = [lean + spread, lean - spread]
            .map(|share| if cost == co2 { cost } else { cost.mixed(share.clamp(0.0, 1.0), co2) });
        let size =
            (planes[0].at(&solution.objectives) - planes[0].constant).max(planes[0].cost).max(planes[0].co2);
        let tolerance = (0.05 * self.target.gap_at(self.target.level(&solution.objectives)))
            .clamp(1e-6 * size, 1e-4 * size);
        Objective { planes, penalty: severity * size, tolerance }
    }

    /// Dives from the relaxation, and goes on from that or from a solution at hand, whichever is better.
    pub(super) async fn start_campaign(
        &mut self,
        (days, weight): (f64, f64),
        precision: f64,
        lots: Lots,
    ) -> Result<Option<usize>, OutOfTime> {
        let sample = self.relaxation.solve(&self.target, &mut self.clock, (days, weight), precision).await?;
        self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
        let Some(sample) = sample else { return Ok(None) };
        let relaxed = Solution { values: Vec::new(), objectives: sample.point, breach: 0.0 };
        // The mix of the target's planes that points the way of the relaxation's weights.
        let [for_cost, for_co2] = self
            .target
            .planes(&sample.point)
            .map(|plane| plane.cost * sample.plane.co2 - plane.co2 * sample.plane.cost);
        let lean = Some(for_co2 / (for_co2 - for_cost))
            .filter(|lean| lean.is_finite())
            .map_or(0.5, |lean| lean.clamp(0.0, 1.0));

        let (mut lp, weighted) = (self.relaxation.lp.clone(), Plane { constant: 0.0, ..sample.plane });
        let size = weighted.at(&sample.point).max(weighted.cost).max(weighted.co2);
        let diving = Objective { planes: [weighted; 2], penalty: 10.0 * size, tolerance: 1e-5 * size };
        lp.set_costs(
            &(0..self.model.variables.len())
                .map(|index| diving.cost_of(self.model, index))
                .collect::<Vec<_>>(),
            true,
        );
        let mut mip =
            Mip::new(lp, self.model, (0..self.model.variables.len() as u32).collect(), diving.tolerance);
        let mut values = vec![0.0; self.model.variables.len()];
        let is_done = match lots {
            Lots::Whole => {
                mip.dive_quickly(&mut self.clock).await?
                    && mip.round_lots(&mut self.clock, f64::INFINITY).await?
            }
            Lots::Fractional => mip.dive(&mut self.clock, WORK_OF_A_DIVE).await?,
        };
        mip.write(&mut values);
        let dived = is_done.then(|| Solution::settle(self.model, values, lots)).flatten();
        let whole = dived.clone().filter(|_| lots == Lots::Whole);
        whole.iter().for_each(|solution| self.consider(solution));

        let objective = self.objective(&relaxed, (lean, SPREAD_OF_WEIGHTS), 1e3);
        let at_hand = self.campaigns.iter().map(|campaign| &campaign.draft).chain(&self.start).chain(&dived);
        let best = at_hand
            .filter(|solution| solution.objectives.lead_time <= days + SLACK)
            .min_by(|a, b| objective.of(a).total_cmp(&objective.of(b)));
        let Some(draft) = best.cloned() else { return Ok(None) };
        self.campaigns.retain(|campaign| campaign.days != days);
        self.campaigns.push(Campaign {
            days,
            ranges: self.model.ranges_within(days),
            draft,
            whole: whole.or(self.start.clone().filter(|start| start.objectives.lead_time <= days)),
            has_stalled: false,
            stalls: 0,
            level: f64::NEG_INFINITY,
            relaxed: (0..self.model.variables.len()).map(|index| self.relaxation.lp.value(index)).collect(),
            lean,
            floor: sample.plane,
            severity: FIRST_SEVERITY,
        });
        Ok(Some(self.campaigns.len() - 1))
    }

    pub(super) fn subproblem<'b>(&self, campaign: &'b Campaign, lots: Lots) -> Subproblem<'b>
    where
        'a: 'b,
    {
        let solution = campaign.whole.as_ref().filter(|_| lots == Lots::Whole).unwrap_or(&campaign.draft);
        let objective = self.objective(
            solution,
            (campaign.lean, SPREAD_OF_WEIGHTS * (1 + campaign.stalls) as f64),
            campaign.severity,
        );
        Subproblem {
            network: self.network,
            model: self.model,
            solution,
            ranges: &campaign.ranges,
            objective,
            lots,
            relaxed: &campaign.relaxed,
        }
    }

    async fn round_draft(&mut self, index: usize) -> Result<(), OutOfTime> {
        let subproblem = self.subproblem(&self.campaigns[index], Lots::Fractional);
        let (objective, rounded) = (subproblem.objective, subproblem.round(&mut self.clock).await?);
        if let Some(rounded) = rounded {
            self.consider(&rounded);
            // Breaches of rounding are cheap to repair, so they do not count here.
            let (whole, lenient) =
                (&mut self.campaigns[index].whole, Objective { penalty: 0.0, ..objective });
            *whole = whole
                .take()
                .filter(|old| old.breach == 0.0 && lenient.of(old) < lenient.of(&rounded))
                .or(Some(rounded));
        }
        Ok(())
    }

    /// Works on the breaches of the whole lots, for as long as they keep falling.
    pub(super) async fn repair(
        &mut self,
        index: usize,
        watch: &mut dyn FnMut(&mut Self),
    ) -> Result<(), OutOfTime> {
        let (mut least, mut failures) = (f64::INFINITY, 0);
        while let Some(breach) =
            self.campaigns[index].whole.as_ref().map(|whole| whole.breach).filter(|&breach| breach > 0.0)
        {
            failures = if breach < least { 0 } else { failures + 1 };
            if failures > FAILED_REPAIRS {
                break;
            }
            least = least.min(breach);
            self.improve(index, Lots::Whole, 1, watch).await?;
        }
        Ok(())
    }

    /// One round: improves the draft and rounds it, and improves the whole lots where that is what is left to gain.
    pub(super) async fn pursue(
        &mut self,
        index: usize,
        work: usize,
        watch: &mut dyn FnMut(&mut Self),
    ) -> Result<(), OutOfTime> {
        // Rounding all of a large draft would take longer than fractional lots save.
        let lots = if self.is_large && self.campaigns[index].whole.is_some() {
            Lots::Whole
        } else {
            Lots::Fractional
        };
        let gain = self.improve(index, lots, work, watch).await?;
        if (lots == Lots::Fractional && gain > 0.0) || self.campaigns[index].whole.is_none() {
            self.round_draft(index).await?;
            self.repair(index, watch).await?;
            watch(self);
        }
        let campaign = &self.campaigns[index];
        let (objective, left) = (
            self.subproblem(campaign, Lots::Fractional).objective,
            self.bound() - self.target.level(&campaign.draft.objectives),
        );
        let lost =
            campaign.whole.as_ref().map_or(0.0, |whole| objective.of(whole) - objective.of(&campaign.draft));
        if lost > gain.max(10.0 * objective.tolerance) {
            self.improve(index, Lots::Whole, work / 2, watch).await?;
        }
        let campaign = &mut self.campaigns[index];
        let level = self.target.level(&Objectives { lead_time: campaign.days, ..campaign.draft.objectives });
        campaign.has_stalled =
            level - campaign.level <= (LEAST_GAIN_OF_A_ROUND * left).max(objective.tolerance);
        campaign.level = campaign.level.max(level);
        campaign.stalls += usize::from(campaign.has_stalled);
        if campaign.whole.as_ref().unwrap_or(&campaign.draft).breach > 0.0 {
            campaign.severity = (4.0 * campaign.severity).min(1e6);
        }
        Ok(())
    }

    /// Fix-and-optimise. Returns what it gains.
    async fn improve(
        &mut self,
        index: usize,
        lots: Lots,
        work: usize,
        watch: &mut dyn FnMut(&mut Self),
    ) -> Result<f64, OutOfTime> {
        let (last, mut gains) = (self.clock.work + work, 0.0);
        while self.clock.work < last && !self.is_over() {
            let (subproblem, before) = (self.subproblem(&self.campaigns[index], lots), self.clock.work);
            let Subproblem { solution, objective, .. } = subproblem;
            let selection = &mut self.selections[lots as usize];
            let neighbourhood = selection.next(solution);
            let outcome = subproblem
                .solve(
                    &neighbourhood,
                    &mut self.clock,
                    &mut self.pseudocosts,
                    WORK_A_NEIGHBOURHOOD * (1 + self.campaigns[index].stalls.min(MOST_DEEPENINGS)),
                )
                .await?;
            let gain =
                outcome.better.as_ref().map_or(0.0, |better| objective.of(solution) - objective.of(better));
            selection.report(gain, self.clock.work - before, outcome.is_exhausted);
            gains += gain;
            let objectives = outcome.better.as_ref().unwrap_or(solution).objectives;
            match (outcome.better, lots) {
                (Some(better), Lots::Fractional) => self.campaigns[index].draft = better,
                (Some(better), Lots::Whole) => {
                    self.consider(&better);
                    self.campaigns[index].offer(better, &objective);
                }
                (None, _) => {}
            }
            // While one goal stays behind the other, the objective leans further its way.
            let campaign = &mut self.campaigns[index];
            let [cost, co2] = self.target.planes(&objectives).map(|plane| plane.at(&objectives));
            if (cost - co2).abs() > 20.0 * objective.tolerance {
                campaign.lean = (campaign.lean + STEP_OF_WEIGHT * (cost - co2).signum()).clamp(0.0, 1.0);
            }
            watch(self);
        }
        Ok(gains)
    }
}
