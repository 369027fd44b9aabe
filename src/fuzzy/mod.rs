//! The three goals, and the curves that say how satisfying each value of a goal is.

mod curve;
pub mod hannan;

pub use curve::{Curve, Point};

use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};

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
        ["cost", "co2", "lead_time"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Cost", "CO₂", "Lead time"][self as usize]
    }

    /// The name inside a sentence.
    pub fn noun(self) -> &'static str {
        ["cost", "CO₂", "lead time"][self as usize]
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
pub type Goals = PerGoal<Curve>;

impl Goals {
    pub fn memberships(&self, objectives: &Objectives) -> PerGoal<f64> {
        PerGoal::from_fn(|goal| self[goal].membership(objectives[goal]))
    }

    pub fn satisfaction(&self, objectives: &Objectives) -> f64 {
        self.memberships(objectives).least()
    }

    /// What the plan maximises.
    pub fn score(&self, objectives: &Objectives) -> f64 {
        self.satisfaction(objectives)
    }

    pub fn score_name(&self) -> &'static str {
        "Satisfaction"
    }

    /// Satisfaction, continued below zero: see [`Curve::level`].
    pub fn level(&self, objectives: &Objectives) -> f64 {
        PerGoal::from_fn(|goal| self[goal].level(objectives[goal])).least()
    }

    /// The goals that a plan misses altogether, each with its distance past the curve's zero.
    pub fn overshoots(&self, objectives: &Objectives) -> Vec<(Goal, f64)> {
        let missed = Goal::ALL.into_iter().filter(|&goal| self[goal].membership(objectives[goal]) <= 0.0);
        missed.map(|goal| (goal, (objectives[goal] - self[goal].first_zero()).max(0.0))).collect()
    }
}
