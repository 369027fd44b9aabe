//! The three goals, and the curves that say how satisfying each value of a goal is.

mod curve;
pub mod hannan;
mod operator;
mod shape;

pub use curve::{Curve, Origin, Point};
pub use operator::{Method, Operator};
pub use shape::{MAX_BEND, Shape};

use serde::{Deserialize, Serialize};
use std::ops::{Deref, DerefMut, Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    Cost,
    Co2,
    LeadTime,
}

impl Goal {
    pub const ALL: [Goal; 3] = [Goal::Cost, Goal::Co2, Goal::LeadTime];

    /// The name in files, flags and test ids.
    pub fn key(self) -> &'static str {
        match self {
            Goal::Cost => "cost",
            Goal::Co2 => "co2",
            Goal::LeadTime => "lead_time",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Goal::Cost => "Cost",
            Goal::Co2 => "CO₂",
            Goal::LeadTime => "Lead time",
        }
    }

    /// The name inside a sentence.
    pub fn noun(self) -> &'static str {
        match self {
            Goal::Cost => "cost",
            Goal::Co2 => "CO₂",
            Goal::LeadTime => "lead time",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PerGoal<T> {
    pub cost: T,
    pub co2: T,
    pub lead_time: T,
}

impl<T> PerGoal<T> {
    pub fn from_fn(mut make: impl FnMut(Goal) -> T) -> Self {
        Self { cost: make(Goal::Cost), co2: make(Goal::Co2), lead_time: make(Goal::LeadTime) }
    }
}

impl PerGoal<f64> {
    pub fn least(&self) -> f64 {
        self.cost.min(self.co2).min(self.lead_time)
    }
}

impl<T> Index<Goal> for PerGoal<T> {
    type Output = T;

    fn index(&self, goal: Goal) -> &T {
        match goal {
            Goal::Cost => &self.cost,
            Goal::Co2 => &self.co2,
            Goal::LeadTime => &self.lead_time,
        }
    }
}

impl<T> IndexMut<Goal> for PerGoal<T> {
    fn index_mut(&mut self, goal: Goal) -> &mut T {
        match goal {
            Goal::Cost => &mut self.cost,
            Goal::Co2 => &mut self.co2,
            Goal::LeadTime => &mut self.lead_time,
        }
    }
}

pub type Objectives = PerGoal<f64>;

/// What the planner wants: three curves, and how to balance them. Indexing gives a goal's curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Goals {
    pub curves: PerGoal<Curve>,
    pub operator: Operator,
}

impl Deref for Goals {
    type Target = PerGoal<Curve>;

    fn deref(&self) -> &Self::Target {
        &self.curves
    }
}

impl DerefMut for Goals {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.curves
    }
}

impl Goals {
    /// Balanced by the paper's method.
    pub fn from_fn(curve: impl FnMut(Goal) -> Curve) -> Self {
        Self { curves: PerGoal::from_fn(curve), operator: Operator::default() }
    }

    /// The same curves and the same goals off, balanced by the paper's method.
    pub fn by_max_min(&self) -> Self {
        Self {
            curves: self.curves.clone(),
            operator: Operator { off: self.operator.off, ..Operator::default() },
        }
    }

    /// Whether a curve has yet to be fitted, without which satisfaction means nothing.
    pub fn lack_a_curve(&self) -> bool {
        Goal::ALL.iter().any(|&goal| self[goal].origin == Origin::Missing)
    }

    /// Whether the two differ in nothing but the curves that are left out.
    pub fn are_given_like(&self, other: &Self) -> bool {
        let is_left_out = |curve: &Curve| curve.origin != Origin::Given;
        let is_alike =
            |goal: Goal| self[goal] == other[goal] || (is_left_out(&self[goal]) && is_left_out(&other[goal]));
        self.operator == other.operator && Goal::ALL.into_iter().all(is_alike)
    }

    /// Whether a goal that is on has a curve that is left out, so that satisfaction is by no measure of the user's.
    pub fn rest_on_a_fit(&self) -> bool {
        self.operator.goals_on().any(|goal| self[goal].origin != Origin::Given)
    }

    pub fn is_max_min(&self) -> bool {
        self.operator.method == Method::MaxMin
    }

    pub fn memberships(&self, objectives: &Objectives) -> PerGoal<f64> {
        PerGoal::from_fn(|goal| self[goal].membership(objectives[goal]))
    }

    pub fn satisfaction(&self, objectives: &Objectives) -> f64 {
        self.operator.least(&self.memberships(objectives))
    }

    /// Nothing while a curve has yet to be fitted.
    pub fn known_satisfaction(&self, objectives: &Objectives) -> Option<f64> {
        (!self.lack_a_curve()).then(|| self.satisfaction(objectives))
    }

    /// What the plan maximises.
    pub fn score(&self, objectives: &Objectives) -> f64 {
        self.operator.score(&self.memberships(objectives))
    }

    pub fn score_name(&self) -> &'static str {
        if self.is_max_min() { "Satisfaction" } else { "Score" }
    }

    /// The score, continued below zero: see [`Curve::level`].
    pub fn level(&self, objectives: &Objectives) -> f64 {
        let level = |goal: Goal| {
            if self.operator.membership_per_score(goal) > 0.0 {
                self[goal].level(objectives[goal])
            } else {
                0.0
            }
        };
        Some(self.score(objectives))
            .filter(|&score| score > 0.0)
            .unwrap_or_else(|| PerGoal::from_fn(level).least().min(0.0))
    }

    /// The goals that a plan misses altogether, each with its distance past the curve's zero.
    pub fn overshoots(&self, objectives: &Objectives) -> Vec<(Goal, f64)> {
        let missed = self.operator.goals_on().filter(|&goal| self[goal].membership(objectives[goal]) <= 0.0);
        missed.map(|goal| (goal, (objectives[goal] - self[goal].first_zero()).max(0.0))).collect()
    }
}
