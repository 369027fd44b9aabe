//! Trials of how far limits must be eased for a plan to exist.

use super::limits::{Easing, Limit};
use super::locks::{self, Lock};
use crate::fuzzy::Goal;
use crate::network::{Network, OfferId};
use crate::plan::{CheckedPlan, Plan, TOLERANCE};
use crate::scenario::{Cell, Edit};
use crate::solver::{Aim, Deadline, Engine, Meter, Settings, Solver, Status};
use std::cell::RefCell;

/// One hard trial must not take the time of all the others.
const SHARE_A_TRIAL: f64 = 0.2;

pub struct Trials<'a> {
    network: &'a Network,
    meter: &'a Meter,
    deadline: Deadline,
    seconds: f64,
    /// Every plan that a trial has found, for the remedies to bring along.
    found: RefCell<Vec<Plan>>,
}

impl<'a> Trials<'a> {
    pub fn new(network: &'a Network, seconds: f64, meter: &'a Meter) -> Self {
        Self { network, meter, deadline: meter.deadline(seconds), seconds, found: RefCell::default() }
    }

    fn seconds_a_trial(&self) -> f64 {
        let last_whole_share = self.deadline.part(1.0 - SHARE_A_TRIAL);
        match self.meter.stops_at(last_whole_share) {
            true => self.deadline.left().unwrap_or_default().as_secs_f64(),
            false => SHARE_A_TRIAL * self.seconds,
        }
    }

    fn edited(&self, edit: &Edit) -> Option<Network> {
        (self.seconds_a_trial() > 0.0).then(|| self.network.edited(edit))?
    }

    /// With no plan, the status says whether there is none.
    async fn try_network(&self, network: Option<Network>) -> Result<CheckedPlan, Status> {
        let network = network.ok_or(Status::Unknown)?;
        let answer = Solver::for_any_plan(&network, self.seconds_a_trial()).metered(self.meter).solve().await;
        answer.plan.inspect(|plan| self.keep(plan.lots())).ok_or(answer.status)
    }

    pub async fn try_edit(&self, edit: &Edit) -> Result<CheckedPlan, Status> {
        self.try_network(self.edited(edit)).await
    }

    pub fn keep(&self, plan: &Plan) {
        // A single order's plan is found again at once.
        if !Engine::of(self.network).ends_by_proof() {
            self.found.borrow_mut().push(plan.clone());
        }
    }

    /// The latest plan found that passes the checker once the edit is made.
    pub fn plan_for(&self, edit: &Edit) -> Option<Plan> {
        let (network, found) = (self.network.edited(edit)?, self.found.borrow());
        found.iter().rfind(|&plan| CheckedPlan::new(&network, plan.clone()).is_ok()).cloned()
    }

    fn with_values(&self, values: &[(Cell, f64)]) -> Option<Network> {
        self.edited(&Edit::Set(values.iter().map(|&(cell, value)| (cell, Some(value))).collect()))
    }

    async fn has_plan_with_open(&self, limits: &[Limit]) -> bool {
        self.try_network(self.with_values(&opened(limits))).await.is_ok()
    }

    pub async fn has_plan_with_optional(&self, offers: &[OfferId]) -> bool {
        let cells = offers.iter().map(|offer| offer.origin().cell("committed"));
        self.try_edit(&Edit::Tick(cells.collect(), false)).await.is_ok()
    }

    /// Locks whose release gives a plan, and of which none can be spared.
    pub async fn locks_to_release(&self) -> Option<Vec<Lock>> {
        let mends = async |locks: &[Lock]| self.try_edit(&locks::release(self.network, locks)).await.is_ok();
        Some(self.fewest(locks::all(self.network), mends).await).filter(|locks| !locks.is_empty())
    }

    /// Drops ever smaller runs of `needed` for as long as the rest still mends. Empty if even all of it does not.
    pub async fn fewest<T: Copy>(&self, mut needed: Vec<T>, mends: impl AsyncFn(&[T]) -> bool) -> Vec<T> {
        if needed.is_empty() || !mends(&needed).await {
            return Vec::new();
        }
        let mut size = needed.len();
        while size > 1 {
            size = size.div_ceil(2);
            let mut start = 0;
            while start < needed.len() && self.seconds_a_trial() > 0.0 {
                let without = [&needed[..start], &needed[needed.len().min(start + size)..]].concat();
                if mends(&without).await { needed = without } else { start += size }
            }
        }
        needed
    }

    /// Halves the group for as long as opening a half gives a plan, so thousands of limits take few trials.
    pub async fn that_mend_alone(&self, limits: &[Limit], most: usize) -> Vec<Limit> {
        let (mut groups, mut found) = (vec![limits], Vec::new());
        while let Some(group) = groups.pop().filter(|_| found.len() < most) {
            match group {
                _ if group.is_empty() || !self.has_plan_with_open(group).await => {}
                [limit] => found.push(*limit),
                _ => groups.extend([&group[group.len() / 2..], &group[..group.len() / 2]]),
            }
        }
        found
    }

    /// Bisects between the limit's present value and an open one, which must give a plan with `others` set.
    pub async fn least_easing(&self, limit: Limit, others: &[(Cell, f64)]) -> Easing {
        let with = |value: f64| self.with_values(&[others, &[(limit.cell(), value)]].concat());
        let (from, steps_a_unit) = (limit.value(self.network), limit.steps_a_unit(self.network));
        let in_steps = |value: f64| ((value - TOLERANCE / 2.0) * steps_a_unit).ceil() + 0.0;
        if matches!(limit, Limit::Co2Cap | Limit::Co2Target)
            && let Some(network) = with(limit.open())
        {
            // Near the least CO₂ every trial is as hard as finding it.
            let settings = Settings::to_the_unit(self.seconds_a_trial());
            let answer = Solver::new(&network, Aim::Minimize(Goal::Co2), settings)
                .without_second_phase()
                .metered(self.meter)
                .solve()
                .await;
            answer.plan.iter().for_each(|plan| self.keep(plan.lots()));
            let least = self
                .found
                .borrow()
                .iter()
                .filter_map(|plan| CheckedPlan::new(&network, plan.clone()).ok())
                .chain(answer.plan)
                .map(|plan| plan.objectives().co2)
                .reduce(f64::min);
            let to = least.map_or(limit.open(), in_steps);
            return Easing { limit, from, to, is_least: answer.status == Status::Optimal };
        }
        let now = from * steps_a_unit;
        let (mut fails, mut works) =
            (if limit.eases_upwards() { now.floor() } else { now.ceil() }, in_steps(limit.open()));
        let (mut trial, mut is_least) = (works, true);
        while (works - fails).abs() > 1.0 {
            match self.try_network(with(trial / steps_a_unit)).await {
                Ok(plan) => {
                    works = limit
                        .needed_by(self.network, &plan)
                        .map_or(trial, |needed| trial.min(in_steps(needed).max(fails + 1.0)))
                }
                Err(status) => (fails, is_least) = (trial, is_least && status == Status::Infeasible),
            }
            trial = fails.midpoint(works).floor();
        }
        Easing { limit, from, to: works / steps_a_unit, is_least }
    }

    /// Limits that give a plan together and of which none can be spared, each moved no more than it must.
    pub async fn least_easings_together(&self, limits: &[Limit]) -> Vec<Easing> {
        let needed = self
            .fewest(limits.to_vec(), async |limits: &[Limit]| self.has_plan_with_open(limits).await)
            .await;
        let (mut values, mut easings) = (opened(&needed), Vec::new());
        for (index, &limit) in needed.iter().enumerate() {
            let least = self.least_easing(limit, &values).await;
            values[index].1 = least.to;
            easings.push(least);
        }
        // Out of time, the limits are left wide open, which is no advice.
        if self.seconds_a_trial() > 0.0 { easings } else { Vec::new() }
    }
}

fn opened(limits: &[Limit]) -> Vec<(Cell, f64)> {
    limits.iter().map(|limit| (limit.cell(), limit.open())).collect()
}
