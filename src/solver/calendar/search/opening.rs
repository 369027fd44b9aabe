//! The first plans, which come from netting and need no relaxation.

use super::{Search, Setting};
use crate::fuzzy::Objectives;
use crate::plan::Plan;
use crate::solver::calendar::bound::relaxation::Relaxation;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::netting::Netting;
use crate::solver::calendar::solution::Solution;
use crate::solver::range::Range;
use itertools::Itertools;

/// Lead time and the weight of cost are halved towards their balance this often.
const HALVINGS: usize = 6;
const PASSES: usize = 5;
const PASSES_FOR_A_FIRST_PLAN: usize = 12;

impl Search<'_> {
    /// Completes `given` to whole lots for a setting, and takes them if they are the best plan so far.
    pub(super) async fn net(
        &mut self,
        given: &Plan,
        setting: Setting,
    ) -> Result<Option<Solution>, OutOfTime> {
        let netting = Netting {
            network: self.network,
            model: self.model,
            ranges: &self.model.ranges_within(setting.days),
            weights: Relaxation::weighted(&self.target, setting.weight),
            caps: &self.target.caps,
            most_passes: if self.incumbent.is_some() { PASSES } else { PASSES_FOR_A_FIRST_PLAN },
        };
        let solution = netting.solve(given, &mut self.clock).await?;
        solution.iter().for_each(|solution| self.consider(solution));
        Ok(solution)
    }

    /// That of some lots, and the longest that is allowed.
    fn lead_times_near(&self, near: &Plan) -> [f64; 2] {
        let lots = near.purchases.values().zip(self.model.offers.values());
        let days = lots.map(|(&units, lot)| lot.days(units / lot.pack)).fold(0.0, f64::max);
        [days.min(self.relaxation.far.lead_time), self.relaxation.far.lead_time]
    }

    /// `near` with what it lacks, for each of those lead times. The plans have yet to be checked.
    pub async fn net_near(&mut self, near: &Plan) -> Vec<Plan> {
        let (weight, mut plans) = (Relaxation::first_weight(&self.target), Vec::new());
        for days in self.lead_times_near(near).into_iter().dedup() {
            let solution = self.net(near, Setting { days, weight }).await.ok().flatten();
            plans.extend(solution.map(|solution| solution.plan(self.network, self.model)));
        }
        plans
    }

    /// Leaves the best that it finds in `start`, unless that holds a better one. Returns the setting to go on with.
    pub(super) async fn open(&mut self, near: Option<&Plan>) -> Result<Setting, OutOfTime> {
        let mut setting =
            Setting { days: self.relaxation.far.lead_time, weight: Relaxation::first_weight(&self.target) };
        let mut best = setting;
        if let Some(near) = near.filter(|_| self.start.is_none()) {
            for days in self.lead_times_near(near) {
                if self.incumbent.is_none() {
                    let solution = self.net(near, Setting { days, ..setting }).await?;
                    self.keep_if_better(solution);
                }
            }
            self.report();
        }
        if let Some(start) = self.start.as_ref().filter(|_| self.target.minds_lead_time()) {
            best.days = start.objectives.lead_time;
        }
        if near.is_some() && self.incumbent.is_some() {
            return Ok(best);
        }
        let (nothing, mut days, mut step) = (Plan::empty(self.network), Range::up_to(setting.days), 0.5);
        for _ in 0..=HALVINGS {
            if self.is_over() {
                break;
            }
            let (solution, before) = (self.net(&nothing, setting).await?, setting);
            self.report();
            match solution.as_ref().filter(|solution| solution.breach == 0.0).map(|plan| plan.objectives) {
                Some(reached) => {
                    let without_days = self.target.level(&Objectives { lead_time: 0.0, ..reached });
                    if without_days > self.target.level(&reached) {
                        days.high = reached.lead_time;
                    } else {
                        days.low = setting.days;
                    }
                    let [cost, co2] = self.target.planes(&reached).map(|plane| plane.at(&reached));
                    step /= 2.0;
                    setting.weight += if cost == co2 { 0.0 } else { step * (cost - co2).signum() };
                }
                None => days.low = setting.days,
            }
            best = if self.keep_if_better(solution) { before } else { best };
            setting.days = self.model.lead_times_around(days.low.midpoint(days.high)).0;
            if setting.days <= days.low {
                setting.days = self.model.lead_times_around(days.low).1.min(days.high);
            }
            if setting == before {
                break;
            }
        }
        Ok(best)
    }

    fn keep_if_better(&mut self, solution: Option<Solution>) -> bool {
        let merit = |solution: &Option<Solution>| {
            solution.as_ref().map(|solution| (-solution.breach, self.target.level(&solution.objectives)))
        };
        let is_better = merit(&solution) > merit(&self.start);
        if is_better {
            self.start = solution;
        }
        is_better
    }
}
