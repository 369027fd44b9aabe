//! A change to the plant, tried on the plan on show. That is only repaired, so what differs comes from the change.

use super::Situation;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::{CheckedPlan, Figure, Plan, Shortfall};
use crate::report::Remedy;
use crate::scenario::Edit;
use crate::solver::{Aim, Deadline, Meter, Settings, Solver};
use crate::text;
use std::cmp::Ordering;

/// A smaller change in a shortfall would not show.
const LEAST_CHANGE: f64 = 0.005;

/// A checked plan for the plant with an edit.
#[derive(Clone)]
pub struct Tried {
    pub edit: Edit,
    pub plan: CheckedPlan,
}

impl Tried {
    pub fn remedy(&self, label: &str) -> Remedy {
        Remedy { label: label.into(), edit: self.edit.clone(), plan: Some(self.plan.lots().clone()) }
    }
}

pub struct Trials<'a> {
    pub situation: Situation<'a>,
    pub aim: &'a Aim,
    /// The plan on show, or a repair of it if that is better, so that no change gets the credit for the repair.
    pub base: CheckedPlan,
    pub meter: &'a Meter,
    deadline: Deadline,
}

impl<'a> Trials<'a> {
    pub async fn new(situation: Situation<'a>, aim: &'a Aim, seconds: f64, meter: &'a Meter) -> Self {
        let mut trials =
            Self { situation, aim, base: situation.plan.clone(), meter, deadline: meter.deadline(seconds) };
        let repaired = trials.repairs(situation.network, situation.plan.lots()).await;
        let better = repaired.into_iter().filter(|plan| aim.rank(plan) > aim.rank(&trials.base));
        trials.base = better.max_by_key(|plan| aim.rank(plan)).unwrap_or(trials.base.clone());
        trials
    }

    pub fn is_out_of_time(&self) -> bool {
        self.meter.stops_at(self.deadline)
    }

    async fn repairs(&self, network: &Network, lots: &Plan) -> Vec<CheckedPlan> {
        Solver::new(network, self.aim.clone(), Settings::default()).metered(self.meter).repairs(lots).await
    }

    /// The best repair of any of `starts`. Nothing if there is none, or no time.
    pub async fn after(&self, edit: Edit, starts: &[&Plan]) -> Option<Tried> {
        let network = (!self.is_out_of_time()).then(|| self.situation.network.edited(&edit))??;
        let mut plans = Vec::new();
        for lots in starts {
            plans.extend(self.repairs(&network, lots).await);
        }
        Some(Tried { edit, plan: plans.into_iter().max_by(|a, b| self.compare(a, b))? })
    }

    /// The better is the greater. Where one goal holds the score down, cost still tells plans apart.
    pub fn compare(&self, a: &CheckedPlan, b: &CheckedPlan) -> Ordering {
        self.aim.rank(a).cmp(&self.aim.rank(b)).then(b.objectives().cost.total_cmp(&a.objectives().cost))
    }

    /// On the first figure that differs. It is below zero for a loss.
    pub fn saving(&self, plan: &CheckedPlan) -> (Figure, f64) {
        let change = |kind: Shortfall| {
            (Figure::Shortfall(kind), self.base.shortfalls()[kind] - plan.shortfalls()[kind])
        };
        let in_money = (Figure::Goal(Goal::Cost), self.base.objectives().cost - plan.objectives().cost);
        Shortfall::ALL
            .into_iter()
            .map(change)
            .find(|change| change.1.abs() >= LEAST_CHANGE)
            .unwrap_or(in_money)
    }

    /// "adds $40 to the plan's cost", or what it saves.
    pub fn cost_in_words(&self, plan: &CheckedPlan) -> String {
        let change = text::to_decimals(plan.objectives().cost - self.base.objectives().cost, 2);
        let amount = text::money(change.abs(), self.situation.network.currency());
        match change {
            0.0 => "leaves the plan’s cost as it is".into(),
            ..0.0 => format!("saves {amount}"),
            _ => format!("adds {amount} to the plan’s cost"),
        }
    }
}
