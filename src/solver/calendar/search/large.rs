//! The strategy for a large plant. One campaign goes on from netting's plan, and the relaxation is solved in
//! between, a part at a time, so that neither waits for the other.

use super::{FIRST_LOSS, Search, Setting, Watch};
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::relaxation::WITHOUT_CUTS;
use crate::solver::calendar::solution::Lots;

/// How closely the relaxation is worked out at first.
const FIRST_PRECISION: f64 = 1e-2;
/// The work of fix-and-optimise in a round, for each variable of the model.
const WORK_A_VARIABLE: usize = 500;
/// Cuts make a large relaxation slow, so they wait until its plans have stalled this often.
const STALLS_BEFORE_CUTS: usize = 24;

impl Search<'_> {
    pub(super) async fn run_large(
        &mut self,
        mut setting: Setting,
        most_work: usize,
        watch: &mut Watch<'_, Self>,
    ) -> Result<(), OutOfTime> {
        self.relaxation.bound_by_totals(&self.target, setting.weight);
        self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
        let share = (WORK_A_VARIABLE * self.model.variables.len()).min(most_work);
        let (mut campaign, mut stalls) =
            (self.start.clone().map(|start| self.campaign_from(start, setting)), 0);
        while !self.is_over() && self.clock.work < most_work {
            if let Some(campaign) = campaign {
                self.repair(campaign, watch).await?;
                self.pursue(campaign, Lots::Whole, share, watch).await?;
            }
            let has_stalled = campaign.is_none_or(|campaign| self.campaigns[campaign].has_stalled);
            stalls += usize::from(has_stalled);
            let precision = self.precision(FIRST_PRECISION);
            let of_cuts = if stalls < STALLS_BEFORE_CUTS { WITHOUT_CUTS } else { precision };
            self.clock.allow(Some(share));
            let loss = self.least_loss().unwrap_or(FIRST_LOSS);
            let promising = self.refine(loss, (precision, WITHOUT_CUTS), watch).await.ok().flatten();
            if promising.is_some() {
                let _ = self.refine(0.0, (precision, of_cuts), watch).await;
            }
            self.clock.allow(None);
            self.clock.check()?;
            let Some(promising) = promising.filter(|_| has_stalled) else { continue };
            if self.incumbent.is_none() {
                campaign = self.start_campaign(promising, WITHOUT_CUTS, Lots::Whole).await?.or(campaign);
                self.grow_tree(promising.weight, share, watch).await?;
            } else if promising.days != setting.days {
                let draft = campaign.map(|campaign| self.campaigns[campaign].draft.clone());
                campaign = self.move_to(draft, promising).await?.or(campaign);
            }
            setting = promising;
        }
        Ok(())
    }
}
