//! The strategy for a large plant. One campaign goes on from netting's plan, and the relaxation is solved in
//! between, a part at a time, so that neither waits for the other.

use super::rounding::Patience;
use super::{FIRST_LOSS, Search, Setting};
use crate::fuzzy::Objectives;
use crate::plan::Plan;
use crate::solver::calendar::bound::relaxation::WITHOUT_CUTS;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::solution::{Lots, Solution};

/// How closely the relaxation is worked out at first.
const FIRST_PRECISION: f64 = 1e-2;
/// The work of fix-and-optimise in a round, for each variable of the model.
const WORK_A_VARIABLE: u64 = 500;
/// Cuts make a large relaxation slow, so they wait until its plans have stalled this often.
const STALLS_BEFORE_CUTS: usize = 24;

impl Search<'_> {
    pub(super) async fn run_large(&mut self, mut setting: Setting, most_work: u64) -> Result<(), OutOfTime> {
        self.relaxation.bound_by_totals(&self.target, setting.weight);
        self.relaxed_bound = self.relaxed_bound.min(self.relaxation.bound(&self.target));
        let share = (WORK_A_VARIABLE * self.model.variables.len() as u64).min(most_work);
        let (mut campaign, mut stalls) =
            (self.start.clone().map(|start| self.campaign_from(start, setting)), 0);
        let mut has_netted_relaxation = false;
        while !self.is_over() && self.clock.work < most_work {
            if let Some(campaign) = campaign {
                self.repair(campaign, Patience::Long).await?;
                self.pursue(campaign, Lots::Whole, share).await?;
            }
            let has_stalled = campaign.is_none_or(|campaign| self.campaigns[campaign].has_stalled);
            stalls += usize::from(has_stalled);
            let precision = self.precision(FIRST_PRECISION);
            let of_cuts = if stalls < STALLS_BEFORE_CUTS { WITHOUT_CUTS } else { precision };
            self.clock.allow(Some(share));
            let loss = self.least_loss().unwrap_or(FIRST_LOSS);
            let promising = self.refine(loss, (precision, WITHOUT_CUTS)).await.ok().flatten();
            if promising.is_some() {
                let _ = self.refine(0.0, (precision, of_cuts)).await;
            }
            self.clock.allow(None);
            self.clock.check()?;
            if let Some(promising) =
                promising.filter(|_| !std::mem::replace(&mut has_netted_relaxation, true))
            {
                campaign = self.net_relaxation(promising, share).await?.or(campaign);
            }
            let Some(promising) = promising.filter(|_| has_stalled) else { continue };
            if self.incumbent.is_none() {
                campaign = self.start_campaign(promising, WITHOUT_CUTS, Lots::Whole).await?.or(campaign);
                self.grow_tree(promising.weight, share).await?;
            } else if promising.days != setting.days {
                let draft = campaign.map(|campaign| self.campaigns[campaign].draft.clone());
                campaign = self.move_to(draft, promising).await?.or(campaign);
            }
            setting = promising;
        }
        Ok(())
    }

    /// The relaxation weighs tight machines and caps as netting cannot. So its runs are netted and repaired, and
    /// if that gives the best plan so far, the campaign for it is the one to go on with.
    async fn net_relaxation(&mut self, setting: Setting, work: u64) -> Result<Option<usize>, OutOfTime> {
        let values = self.relaxation.lp.values().collect();
        let mut lots = Solution { values, objectives: Objectives::default(), breach: 0.0 }
            .plan(self.network, self.model);
        // Without cuts, its purchases are far below their minimums.
        lots.purchases = Plan::empty(self.network).purchases;
        let (level, netted) = (self.level, self.net(&lots, setting).await?);
        let Some(netted) = netted.filter(|netted| self.target.level(&netted.objectives) > level) else {
            return Ok(None);
        };
        let trial = self.campaign_from(netted, setting);
        self.clock.allow(Some(work));
        let _ = self.repair(trial, Patience::Long).await;
        self.clock.allow(None);
        self.consider_campaigns();
        let repaired = self.campaigns.pop().and_then(|trial| trial.whole);
        self.move_to(repaired.filter(|_| self.level > level), setting).await
    }
}
