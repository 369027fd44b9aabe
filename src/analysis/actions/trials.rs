//! A change to the plant, tried on the plan on show. That is repaired, so that what differs comes from the change.

use super::Situation;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::{CheckedPlan, Figure, Plan, Shortfall, Shortfalls};
use crate::report::Remedy;
use crate::scenario::Edit;
use crate::solver::{Aim, Deadline, Meter, Settings, Settled, Solver};
use crate::text;
use std::cell::Cell;
use std::cmp::Ordering;

/// A smaller change in a shortfall would not show.
const LEAST_CHANGE: f64 = 0.005;
const SECONDS_A_SEARCH: f64 = 0.3;
/// Of the time. No search starts later, so that repairs get the rest.
const SHARE_WITH_SEARCHES: f64 = 0.4;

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
    /// What a short search makes of the lateness with no change.
    late_unchanged: Cell<Option<f64>>,
}

impl<'a> Trials<'a> {
    pub async fn new(situation: Situation<'a>, aim: &'a Aim, seconds: f64, meter: &'a Meter) -> Self {
        let mut trials = Self {
            situation,
            aim,
            base: situation.plan.clone(),
            meter,
            deadline: meter.deadline(seconds),
            late_unchanged: Cell::new(None),
        };
        let repaired = trials.repairs(situation.network, situation.plan.lots()).await;
        let best = repaired.into_iter().chain([situation.plan.clone()]).max_by(|a, b| trials.compare(a, b));
        trials.base = best.unwrap_or(trials.base);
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

    /// Nothing if the plan's very lots do not pass the check.
    pub fn with_same_lots(&self, edit: Edit, plan: &CheckedPlan) -> Option<Tried> {
        let network = (!self.is_out_of_time()).then(|| self.situation.network.edited(&edit))??;
        Some(Tried { edit, plan: CheckedPlan::new(&network, plan.lots().clone()).ok()? })
    }

    /// A repair cannot make room by moving other lots, so what is still late gets a short search. That counts only
    /// if it does better than the same search without the change.
    pub async fn searched_on(&self, Tried { edit, mut plan }: Tried) -> Tried {
        let has_time = !self.meter.stops_at(self.deadline.part(SHARE_WITH_SEARCHES));
        let late = |plan: &CheckedPlan| plan.shortfalls().late;
        let Some(network) =
            (has_time && late(&self.base) > 0.0).then(|| self.situation.network.edited(&edit)).flatten()
        else {
            return Tried { edit, plan };
        };
        if late(&plan) > 0.0 {
            let found = self.search(&network, &plan).await;
            if late(&found) + LEAST_CHANGE < late(&plan)
                && late(&found) + LEAST_CHANGE < self.late_unchanged().await
            {
                plan = found;
            }
        }
        if late(&plan) + LEAST_CHANGE < late(&self.base) {
            plan = self.cheapened(&network, plan).await;
        }
        Tried { edit, plan }
    }

    async fn late_unchanged(&self) -> f64 {
        let late = match self.late_unchanged.get() {
            Some(late) => late,
            None => self.search(self.situation.network, &self.base).await.shortfalls().late,
        };
        self.late_unchanged.set(Some(late));
        late
    }

    /// Neither a repair nor a search for less lateness pays much heed to cost.
    async fn cheapened(&self, network: &Network, plan: CheckedPlan) -> CheckedPlan {
        let settled = Cell::new(Some(Settled { found: plan.shortfalls(), least: Shortfalls::default() }));
        let solver = Solver::new(network, self.aim.clone(), Settings::within(2.0 * SECONDS_A_SEARCH))
            .metered(self.meter);
        let found = solver.sharing_shortfalls(&settled).starting_from(Some(plan.lots())).solve().await.plan;
        found.unwrap_or(plan)
    }

    async fn search(&self, network: &Network, from: &CheckedPlan) -> CheckedPlan {
        let solver =
            Solver::new(network, self.aim.clone(), Settings::within(SECONDS_A_SEARCH)).metered(self.meter);
        solver.starting_from(Some(from.lots())).solve().await.plan.unwrap_or(from.clone())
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

    /// "adds at most $40 to the plan's cost", or what it saves.
    pub fn cost_in_words(&self, plan: &CheckedPlan) -> String {
        let change = text::to_decimals(plan.objectives().cost - self.base.objectives().cost, 2);
        let amount = text::money(change.abs(), self.situation.network.currency());
        match change {
            0.0 => "leaves the plan’s cost as it is".into(),
            ..0.0 => format!("saves {amount}"),
            _ => format!("adds at most {amount} to the plan’s cost"),
        }
    }
}

/// "41%". What is left of a shortfall never reads as all or nothing.
pub fn share_cut(before: f64, after: f64) -> String {
    text::whole((100.0 * (1.0 - after / before)).floor().clamp(1.0, 99.0)) + "%"
}
