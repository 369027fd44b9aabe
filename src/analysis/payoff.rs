//! Each objective minimised alone.

use crate::fuzzy::{Goal, Objectives, Operator, PerGoal};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::report::price::GAP_THAT_MATTERS;
use crate::solver::{Aim, Answer, Meter, Settings, Solver, Status};
use serde::{Deserialize, Serialize};
use std::cell::Cell;

/// The best plan that a solve has found for one objective.
#[derive(Clone)]
pub struct Minimum {
    pub goal: Goal,
    pub plan: CheckedPlan,
    /// No plan has less.
    pub bound: f64,
    pub is_proven: bool,
}

impl Minimum {
    pub fn of(goal: Goal, answer: Answer) -> Option<Self> {
        let (plan, is_proven) = (answer.plan?, answer.status == Status::Optimal);
        Some(Self { goal, bound: answer.bound.unwrap_or(f64::MIN), plan, is_proven })
    }

    pub fn objectives(&self) -> &Objectives {
        self.plan.objectives()
    }

    /// Whether its gap is large enough to matter.
    pub fn is_open(&self) -> bool {
        !self.is_proven && self.gap() > GAP_THAT_MATTERS
    }

    /// The share of its objective that a better plan could save.
    pub fn gap(&self) -> f64 {
        let value = self.objectives()[self.goal];
        if value > self.bound { ((value - self.bound) / value.abs()).min(1.0) } else { 0.0 }
    }
}

/// For each goal, the plan that `solver` finds best on it. Nothing if no plan is found.
pub async fn minima<'a>(solver: impl Fn(Aim) -> Solver<'a>) -> Option<PerGoal<Minimum>> {
    let mut minima: Vec<Minimum> = Vec::new();
    for goal in Goal::ALL {
        let answer = solver(Aim::Minimize(goal))
            .starting_from(minima.last().map(|last| last.plan.lots()))
            .solve()
            .await;
        minima.push(Minimum::of(goal, answer)?);
    }
    let [cost, co2, lead_time] = minima.try_into().ok()?;
    Some(PerGoal { cost, co2, lead_time })
}

/// What a plant can reach, which curves are fitted to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Extremes {
    /// For each goal, the objectives of the plan that is best on it.
    pub best_on: PerGoal<Objectives>,
    /// The due date, or a calendar's length.
    pub due_days: f64,
}

impl Extremes {
    /// Each solve has up to `seconds`. Nothing if no plan is found. A CO₂ target is set aside, so that fitted curves
    /// stay where they are while it moves.
    pub async fn find(network: &Network, seconds: f64, meter: &Meter) -> Option<Self> {
        let open = network.without_target();
        let network = open.as_ref().unwrap_or(network);
        let (settings, settled) = (Settings::within(seconds), Cell::new(None));
        let minima = minima(|aim| {
            Solver::new(network, aim, settings).briefly().sharing_shortfalls(&settled).metered(meter)
        })
        .await?;
        Some(Self {
            best_on: PerGoal::from_fn(|goal| *minima[goal].objectives()),
            due_days: network.horizon_days(),
        })
    }

    /// A search that ends early for one goal may be outdone by that for another.
    pub fn best(&self, goal: Goal) -> f64 {
        PerGoal::from_fn(|best_on| self.best_on[best_on][goal]).least()
    }

    /// Among the plans that are best on `rivals`. The one for a goal that is off is of no interest.
    pub fn worst(&self, goal: Goal, rivals: &[Goal], operator: &Operator) -> f64 {
        let counted = rivals.iter().filter(|&&rival| !operator.off[rival]);
        counted.map(|&rival| self.best_on[rival][goal]).fold(self.best(goal), f64::max)
    }

    /// From a goal's best value to what it comes to when another goal is put first.
    pub fn range(&self, goal: Goal, operator: &Operator) -> [f64; 2] {
        [self.best(goal), self.worst(goal, &Goal::ALL, operator)]
    }

    pub fn cheapest(&self) -> Objectives {
        let PerGoal { cost, co2, lead_time } = self.best_on;
        [co2, lead_time]
            .into_iter()
            .fold(cost, |least, other| if other.cost < least.cost { other } else { least })
    }
}
