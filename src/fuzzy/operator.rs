//! Ways to make one score of three memberships.

use super::{Goal, PerGoal};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Method {
    MaxMin,
    WeightedMaxMin,
    WeightedAdditive,
    Compensatory,
}

impl Method {
    pub const ALL: [Method; 4] =
        [Method::MaxMin, Method::WeightedMaxMin, Method::WeightedAdditive, Method::Compensatory];

    pub fn key(self) -> &'static str {
        match self {
            Method::MaxMin => "max_min",
            Method::WeightedMaxMin => "weighted_max_min",
            Method::WeightedAdditive => "weighted_additive",
            Method::Compensatory => "compensatory",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Method::MaxMin => "Max-min (the paper’s)",
            Method::WeightedMaxMin => "Weighted max-min",
            Method::WeightedAdditive => "Weighted additive",
            Method::Compensatory => "Compensatory",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Method::MaxMin => "Make the worst-off goal as good as it can be. No goal is traded for another.",
            Method::WeightedMaxMin => {
                "Keep the goals’ satisfactions in proportion to their weights, and as high as they can be."
            }
            Method::WeightedAdditive => {
                "Get the best weighted average. A goal may be given up if the others gain more."
            }
            Method::Compensatory => {
                "Blend the two: partly protect the worst-off goal, and partly chase the weighted average."
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Operator {
    pub method: Method,
    /// They sum to 1.
    pub weights: PerGoal<f64>,
    /// The compensatory method's share for the least membership.
    pub gamma: f64,
    /// A goal that is off keeps its curve and has no say.
    pub off: PerGoal<bool>,
}

impl Default for Operator {
    fn default() -> Self {
        Self {
            method: Method::MaxMin,
            weights: PerGoal::from_fn(|_| 1.0 / 3.0),
            gamma: 0.5,
            off: PerGoal::default(),
        }
    }
}

impl Operator {
    /// If a gain on one goal can make up for a loss on another: the share of the score that is the
    /// least membership. The rest is the weighted sum.
    pub fn share_of_least(&self) -> Option<f64> {
        match self.method {
            Method::WeightedAdditive => Some(0.0),
            Method::Compensatory => Some(self.gamma).filter(|&gamma| gamma < 1.0),
            Method::MaxMin | Method::WeightedMaxMin => None,
        }
    }

    pub fn goals_on(&self) -> impl Iterator<Item = Goal> + use<> {
        let off = self.off;
        Goal::ALL.into_iter().filter(move |&goal| !off[goal])
    }

    pub fn has_only_cost_on(&self) -> bool {
        self.goals_on().eq([Goal::Cost])
    }

    /// A goal's weight once those that are off are left out. If that leaves no weight, the rest count alike.
    pub fn weight(&self, goal: Goal) -> f64 {
        if self.off == PerGoal::default() {
            return self.weights[goal];
        }
        match self.goals_on().map(|goal| self.weights[goal]).sum() {
            _ if self.off[goal] => 0.0,
            0.0 => 1.0 / self.goals_on().count() as f64,
            total => self.weights[goal] / total,
        }
    }

    /// Where no goal makes up for another: the membership that a goal needs for each unit of score.
    pub fn membership_per_score(&self, goal: Goal) -> f64 {
        if self.method == Method::WeightedMaxMin || self.off[goal] { self.weight(goal) } else { 1.0 }
    }

    /// Of the goals that are on.
    pub fn least(&self, memberships: &PerGoal<f64>) -> f64 {
        self.goals_on().map(|goal| memberships[goal]).fold(1.0, f64::min)
    }

    pub fn score(&self, memberships: &PerGoal<f64>) -> f64 {
        match self.share_of_least() {
            Some(share) => {
                let weighted: f64 = self.goals_on().map(|goal| self.weight(goal) * memberships[goal]).sum();
                share * self.least(memberships) + (1.0 - share) * weighted
            }
            None => PerGoal::from_fn(|goal| match self.membership_per_score(goal) {
                0.0 => f64::INFINITY,
                needed => memberships[goal] / needed,
            })
            .least(),
        }
    }

    /// With one weight changed, and the other two in their old proportion.
    pub fn with_weight(mut self, goal: Goal, weight: f64) -> Self {
        let [first, second] = others(goal);
        let both = self.weights[first] + self.weights[second];
        let for_first = (1.0 - weight) * if both > 0.0 { self.weights[first] / both } else { 0.5 };
        (self.weights[goal], self.weights[first], self.weights[second]) =
            (weight, for_first, 1.0 - weight - for_first);
        self
    }

    /// The same in whole percentages, for a slider.
    pub fn reweighted(self, goal: Goal, percent: f64) -> Self {
        let (mut changed, [first, second]) = (self.with_weight(goal, percent / 100.0), others(goal));
        let for_first = (100.0 * changed.weights[first]).round();
        (changed.weights[first], changed.weights[second]) =
            (for_first / 100.0, (100.0 - percent - for_first) / 100.0);
        changed
    }
}

fn others(goal: Goal) -> [Goal; 2] {
    match goal {
        Goal::Cost => [Goal::Co2, Goal::LeadTime],
        Goal::Co2 => [Goal::LeadTime, Goal::Cost],
        Goal::LeadTime => [Goal::Cost, Goal::Co2],
    }
}
