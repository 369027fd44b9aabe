//! One round of a campaign, by fix-and-optimise.

use super::Search;
use super::neighbourhood::Subproblem;
use crate::fuzzy::Objectives;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::solution::Lots;

const STEP_OF_WEIGHT: f64 = 0.01;
/// A large plan answers slowly to its weights, so their step is at most this over the number of variables.
const STEPS_OF_A_MODEL: f64 = 30.0;
/// In the operations that the simplex method counts. Each stall adds as much again.
pub const WORK_A_NEIGHBOURHOOD: u64 = 200_000;
const MOST_DEEPENINGS: usize = 5;
/// Each as a share of what is left to the bound. The last is what rounding loses.
const LEAST_GAIN_OF_A_ROUND: f64 = 0.1;
const GAIN_WHEN_STUCK: f64 = 0.01;
const MOST_LOST_WHEN_STUCK: f64 = 0.3;
/// For each variable of the model.
const WORK_BETWEEN_CHECKS: u64 = 40;

impl Search<'_> {
    /// One round: improves the draft and rounds it, and improves the whole lots where that is what is left to gain.
    pub(super) async fn pursue(&mut self, index: usize, lots: Lots, work: u64) -> Result<(), OutOfTime> {
        let gain = match lots == Lots::Fractional && self.campaigns[index].is_stuck {
            true => self.escape(index, work).await?,
            false => self.improve(index, lots, work).await?,
        };
        if (lots == Lots::Fractional && gain > 0.0) || self.campaigns[index].whole.is_none() {
            self.round_draft(index).await?;
            self.report();
        }
        let campaign = &self.campaigns[index];
        let objective = self.subproblem(campaign, Lots::Fractional).objective;
        let left = self.bound() - self.target.level(&campaign.draft.objectives);
        let lost =
            campaign.whole.as_ref().map_or(0.0, |whole| objective.of(whole) - objective.of(&campaign.draft));
        if lost > gain.max(10.0 * objective.tolerance) {
            self.improve(index, Lots::Whole, work / 2).await?;
        }
        let campaign = &mut self.campaigns[index];
        let level = self.target.level(&Objectives { lead_time: campaign.days, ..campaign.draft.objectives });
        campaign.has_stalled =
            level - campaign.level <= (LEAST_GAIN_OF_A_ROUND * left).max(objective.tolerance);
        let is_whole = campaign.whole.as_ref().is_some_and(|whole| whole.breach == 0.0);
        campaign.is_stuck = is_whole && gain <= GAIN_WHEN_STUCK * left && lost <= MOST_LOST_WHEN_STUCK * left;
        campaign.level = campaign.level.max(level);
        campaign.stalls += usize::from(campaign.has_stalled);
        if campaign.whole.as_ref().unwrap_or(&campaign.draft).breach > 0.0 {
            campaign.severity = (4.0 * campaign.severity).min(1e6);
        }
        Ok(())
    }

    /// Fix-and-optimise. Returns what it gains.
    pub(super) async fn improve(&mut self, index: usize, lots: Lots, work: u64) -> Result<f64, OutOfTime> {
        let step = STEP_OF_WEIGHT.min(STEPS_OF_A_MODEL / self.model.variables.len() as f64);
        let (last, mut gains) = (self.clock.work + work, 0.0);
        while self.clock.work < last && !self.is_over() {
            let (subproblem, before) = (self.subproblem(&self.campaigns[index], lots), self.clock.work);
            let Subproblem { solution, objective, .. } = subproblem;
            let selection = &mut self.selections[lots as usize];
            let neighbourhood = selection.next(solution, !subproblem.relaxed.is_empty());
            let allowed =
                WORK_A_NEIGHBOURHOOD * (1 + self.campaigns[index].stalls.min(MOST_DEEPENINGS) as u64);
            let outcome =
                subproblem.solve(&neighbourhood, &mut self.clock, &mut self.pseudocosts, allowed).await?;
            let gain =
                outcome.better.as_ref().map_or(0.0, |better| objective.of(solution) - objective.of(better));
            selection.report(gain, self.clock.work - before, outcome.is_exhausted);
            gains += gain;
            let objectives = outcome.better.as_ref().unwrap_or(solution).objectives;
            match (outcome.better, lots) {
                (Some(better), Lots::Fractional) => {
                    self.campaigns[index].draft = better;
                    self.report_draft(index).await?;
                }
                (Some(better), Lots::Whole) => {
                    // On a large plant, checking a plan takes longer than finding the next.
                    if self.clock.work >= self.next_check {
                        self.next_check =
                            self.clock.work + WORK_BETWEEN_CHECKS * self.model.variables.len() as u64;
                        self.consider(&better);
                    }
                    self.campaigns[index].offer(better, &objective);
                }
                (None, _) => {}
            }
            // While one goal stays behind the other, the objective leans further its way.
            let campaign = &mut self.campaigns[index];
            let [cost, co2] = self.target.planes(&objectives).map(|plane| plane.at(&objectives));
            if (cost - co2).abs() > 20.0 * objective.tolerance {
                campaign.lean = (campaign.lean + step * (cost - co2).signum()).clamp(0.0, 1.0);
            }
            self.report();
        }
        self.consider_campaigns();
        self.report();
        Ok(gains)
    }
}
