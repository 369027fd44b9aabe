//! The strategy for all but large plants. The relaxation, with its cuts, says where to look; campaigns work there
//! with fractional lots; and a tree takes ever more of the work once they stall.

use super::rounding::Patience;
use super::{FIRST_LOSS, Search, Setting};
use crate::solver::calendar::bound::relaxation::WITHOUT_CUTS;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::scope::Measure;
use crate::solver::calendar::solution::Lots;

/// How closely the relaxation is worked out at first.
const FIRST_PRECISION: f64 = 2e-3;
/// Without cuts it is about this many times further from the plans.
const WITHOUT_CUTS_COARSER: f64 = 5.0;
/// The work of fix-and-optimise between two looks at the relaxation, for each variable of the model.
const WORK_A_VARIABLE: u64 = 1500;
/// Each round without a better plan gives the tree another eighth of that, up to this many.
const MOST_IDLE_ROUNDS: u64 = 48;

impl Search<'_> {
    pub(super) async fn run_thoroughly(
        &mut self,
        mut setting: Setting,
        most_work: u64,
    ) -> Result<(), OutOfTime> {
        if !self.is_over()
            && (self.incumbent.is_none() || matches!(self.model.scope.measure, Measure::Shortfall(_)))
        {
            // Where netting fails or falls short, a good plan comes soonest from the relaxation without cuts.
            let widest = Setting { days: self.relaxation.far.lead_time, ..setting };
            if let Some(campaign) = self.start_campaign(widest, WITHOUT_CUTS, Lots::Whole).await? {
                self.repair(campaign, Patience::Long).await?;
            }
            self.report();
        }
        let (mut loss, mut idle_rounds, share) =
            (FIRST_LOSS, 0, WORK_A_VARIABLE * self.model.variables.len() as u64);
        if self.start.is_some() && !self.is_over() {
            // Cuts take a while, so the plan at hand gets a short round first.
            let precision = self.precision(WITHOUT_CUTS_COARSER * FIRST_PRECISION);
            setting =
                self.refine(WITHOUT_CUTS_COARSER * loss, (precision, WITHOUT_CUTS)).await?.unwrap_or(setting);
            if let Some(campaign) = self.move_to(self.start.clone(), setting).await? {
                self.improve(campaign, Lots::Fractional, share / 2).await?;
                self.net_draft(campaign).await?;
                self.report();
            }
        }
        for round in 0.. {
            if self.is_over() || self.clock.work >= most_work {
                break;
            }
            let (level, precision) = (self.level, self.precision(FIRST_PRECISION));
            let known =
                |search: &Self, setting: Setting| search.campaign_for(setting.days).filter(|_| round > 0);
            if known(self, setting).is_none_or(|campaign| self.campaigns[campaign].has_stalled) {
                setting = self.refine(loss, (precision, precision)).await?.unwrap_or(setting);
            }
            let campaign = match known(self, setting) {
                _ if self.is_over() => break,
                Some(known) => Some(known),
                None => self.start_campaign(setting, precision, Lots::Fractional).await?,
            };
            if let Some(campaign) = campaign {
                self.pursue(campaign, Lots::Fractional, share).await?;
                if !self.campaigns[campaign].has_stalled {
                    continue;
                }
                loss = self.least_loss().unwrap_or(loss);
            }
            self.refine(0.0, (precision, precision)).await?;
            idle_rounds =
                if self.level > level + self.target.gap_at(self.level) { 0 } else { idle_rounds + 1 };
            self.grow_tree(setting.weight, share / 8 * (1 + idle_rounds.min(MOST_IDLE_ROUNDS))).await?;
        }
        Ok(())
    }
}
