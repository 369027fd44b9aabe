//! The numbers of the curves and of the operator.

use crate::fuzzy::{Goal, Goals, Method, Shape};
use crate::scenario::Unit;
use crate::text;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum GoalParameter {
    Value(Goal, usize),
    Satisfaction(Goal, usize),
    Bend(Goal),
    /// The other two weights keep their proportion.
    Weight(Goal),
    Gamma,
}

impl GoalParameter {
    /// Those that the goals have, and that can move: a curve's ends are always at 100 % and 0 %.
    pub fn all(goals: &Goals) -> Vec<Self> {
        let mut parameters = Vec::new();
        for goal in Goal::ALL {
            let count = goals[goal].points.len();
            parameters.extend((0..count).map(|point| Self::Value(goal, point)));
            parameters.extend((1..count.saturating_sub(1)).map(|point| Self::Satisfaction(goal, point)));
            parameters.push(Self::Bend(goal));
        }
        parameters.extend(Goal::ALL.map(Self::Weight));
        parameters.push(Self::Gamma);
        parameters.retain(|parameter| parameter.value(goals).is_some());
        parameters
    }

    pub fn parse(path: &str, goals: &Goals) -> Result<Self, String> {
        let parameters = Self::all(goals);
        parameters.iter().copied().find(|parameter| parameter.path() == path).ok_or_else(|| {
            let paths = parameters.iter().map(|parameter| parameter.path()).join(", ");
            format!("This scenario has no number {}. Use one of {paths}.", text::quoted(path))
        })
    }

    pub fn path(self) -> String {
        match self {
            Self::Value(goal, point) => format!("goals/{}/{}/value", goal.key(), point + 1),
            Self::Satisfaction(goal, point) => format!("goals/{}/{}/satisfaction", goal.key(), point + 1),
            Self::Bend(goal) => format!("goals/{}/s", goal.key()),
            Self::Weight(goal) => format!("operator/weights/{}", goal.key()),
            Self::Gamma => "operator/gamma".into(),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Value(goal, point) => format!("{} point {}, value", goal.title(), point + 1),
            Self::Satisfaction(goal, point) => format!("{} point {}, satisfaction", goal.title(), point + 1),
            Self::Bend(goal) => format!("Bend s of {}", goal.noun()),
            Self::Weight(goal) => format!("Weight of {}", goal.noun()),
            Self::Gamma => "Care for the worst-off goal, γ".into(),
        }
    }

    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Value(goal, _) => Some(Unit::of(goal)),
            Self::Bend(_) => None,
            Self::Satisfaction(..) | Self::Weight(_) | Self::Gamma => Some(Unit::Share),
        }
    }

    /// Nothing if the goals have no use for it.
    pub fn value(self, goals: &Goals) -> Option<f64> {
        let operator = goals.operator;
        match self {
            Self::Value(goal, point) => Some(goals[goal].points.get(point)?.value),
            Self::Satisfaction(goal, point) => Some(goals[goal].points.get(point)?.satisfaction),
            Self::Bend(goal) => match goals[goal].shape? {
                Shape::Exponential(s) => Some(s),
                Shape::Hyperbolic => None,
            },
            Self::Weight(goal) => (operator.method != Method::MaxMin).then_some(operator.weights[goal]),
            Self::Gamma => (operator.method == Method::Compensatory).then_some(operator.gamma),
        }
    }

    /// The goals must have this parameter.
    pub(super) fn set(self, goals: &Goals, value: f64) -> Goals {
        let mut goals = goals.clone();
        match self {
            Self::Value(goal, point) => goals[goal].points[point].value = value,
            Self::Satisfaction(goal, point) => goals[goal].points[point].satisfaction = value,
            Self::Bend(goal) => goals[goal].shape = Some(Shape::Exponential(value)),
            Self::Weight(goal) => goals.operator = goals.operator.with_weight(goal, value),
            Self::Gamma => goals.operator.gamma = value,
        }
        goals
    }
}
