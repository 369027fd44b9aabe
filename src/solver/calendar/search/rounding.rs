//! From a campaign's draft to whole lots without breaches.

use super::campaign::Campaign;
use super::neighbourhood::Objective;
use super::{Search, Setting};
use crate::plan::Plan;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::solution::Lots;

/// Between two roundings by netting within a round, for each variable of the model.
const WORK_BETWEEN_REPORTS: u64 = 200;
/// As a share of what is left to the bound.
const LEAST_GAIN_TO_REPORT: f64 = 0.1;

/// A repair ends after this many neighbourhoods in a row that mend nothing.
#[derive(Clone, Copy)]
pub enum Patience {
    Short = 4,
    Long = 20,
}

impl Search<'_> {
    /// Nets what some lots lack once they are rounded down. Unlike the LP's rounding, that may add lots.
    async fn round_by_netting(&mut self, index: usize, lots: Plan) -> Result<(), OutOfTime> {
        let Campaign { days, weight, .. } = self.campaigns[index];
        let netted = self.net(&lots, Setting { days, weight }).await?;
        let objective = self.subproblem(&self.campaigns[index], Lots::Fractional).objective;
        let campaign = &mut self.campaigns[index];
        netted.into_iter().for_each(|netted| campaign.offer(netted, &objective));
        campaign.next_report = self.clock.work + WORK_BETWEEN_REPORTS * self.model.variables.len() as u64;
        Ok(())
    }

    pub(super) async fn net_draft(&mut self, index: usize) -> Result<(), OutOfTime> {
        self.round_by_netting(index, self.campaigns[index].draft.plan(self.network, self.model)).await
    }

    /// Now and then, so that a draft's gains show before its round ends.
    pub(super) async fn report_draft(&mut self, index: usize) -> Result<(), OutOfTime> {
        let Campaign { next_report, ref draft, .. } = self.campaigns[index];
        let gain = self.target.level(&draft.objectives) - self.level;
        if self.clock.work >= next_report && gain >= LEAST_GAIN_TO_REPORT * (self.bound() - self.level) {
            self.net_draft(index).await?;
        }
        Ok(())
    }

    pub(super) async fn round_draft(&mut self, index: usize) -> Result<(), OutOfTime> {
        self.net_draft(index).await?;
        self.report();
        let subproblem = self.subproblem(&self.campaigns[index], Lots::Fractional);
        let (objective, rounded) = (subproblem.objective, subproblem.round(&mut self.clock).await?);
        let Some(rounded) = rounded else { return Ok(()) };
        self.consider(&rounded);
        if rounded.breach > 0.0 {
            self.round_by_netting(index, rounded.plan(self.network, self.model)).await?;
        }
        // Breaches of rounding are cheap to repair, so they do not count yet.
        let (lenient, before) =
            (Objective { penalty: 0.0, ..objective }, self.campaigns[index].whole.clone());
        if before.as_ref().is_none_or(|old| old.breach > 0.0 || lenient.of(&rounded) <= lenient.of(old)) {
            self.campaigns[index].whole = Some(rounded);
            self.repair(index, if self.incumbent.is_some() { Patience::Short } else { Patience::Long })
                .await?;
            before.into_iter().for_each(|before| self.campaigns[index].offer(before, &objective));
        }
        Ok(())
    }

    /// Works on the breaches of the whole lots, for as long as they keep falling.
    pub(super) async fn repair(&mut self, index: usize, patience: Patience) -> Result<(), OutOfTime> {
        let (mut least, mut failures) = (f64::INFINITY, 0);
        while let Some(breach) =
            self.campaigns[index].whole.as_ref().map(|whole| whole.breach).filter(|&breach| breach > 0.0)
        {
            failures = if breach < least { 0 } else { failures + 1 };
            if failures > patience as usize {
                break;
            }
            least = least.min(breach);
            self.improve(index, Lots::Whole, 1).await?;
        }
        Ok(())
    }
}
