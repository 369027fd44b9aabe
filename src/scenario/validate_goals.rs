//! The checks on the curves and the operator.

use super::{Fault, Place};
use crate::fuzzy::{Curve, Goal, Goals, MAX_BEND, Operator, Shape};
use crate::text::{exact, exact_percent, trimmed};

pub const MAX_POINTS: usize = 50;
const MAX_CURVE_VALUE: f64 = 1e30;

pub fn check_curves(goals: &Goals) -> Vec<Fault> {
    let curves = Goal::ALL
        .into_iter()
        .flat_map(|goal| check_curve(goal, &goals[goal]).into_iter().chain(check_shape(goal, &goals[goal])));
    curves.chain(check_operator(&goals.operator)).collect()
}

fn check_curve(goal: Goal, curve: &Curve) -> Vec<Fault> {
    let count = curve.points.len();
    if !(2..=MAX_POINTS).contains(&count) {
        return vec![Fault::new(
            Place::Curve(goal),
            format!("A curve has 2 to {MAX_POINTS} points, not {count}."),
        )];
    }
    let cause = |index: usize| {
        let point = curve.points[index];
        let before = index.checked_sub(1).map(|index| curve.points[index]);
        match before {
            _ if !(..=MAX_CURVE_VALUE).contains(&point.value.abs()) => {
                Some("The value is too large.".to_owned())
            }
            _ if !(0.0..=1.0).contains(&point.satisfaction) => {
                Some("Satisfaction must be from 0 to 1 (100 %).".into())
            }
            None if point.satisfaction != 1.0 => Some("Satisfaction must start at 1 (100 %).".into()),
            Some(before) if point.value <= before.value => {
                Some(format!("Values must rise: this one must be above {}.", exact(before.value)))
            }
            Some(before) if point.satisfaction > before.satisfaction => Some(format!(
                "Satisfaction may not rise: this one must be at most {} %.",
                exact_percent(before.satisfaction)
            )),
            _ if index == count - 1 && point.satisfaction != 0.0 => {
                Some("Satisfaction must end at 0.".into())
            }
            _ => None,
        }
    };
    (0..count).filter_map(|index| Some(Fault::new(Place::Point(goal, index), cause(index)?))).collect()
}

fn check_shape(goal: Goal, curve: &Curve) -> Option<Fault> {
    let cause = match curve.shape? {
        _ if curve.points.len() > 2 => {
            format!("A curve with a shape has two points, not {}.", curve.points.len())
        }
        Shape::Exponential(s) if s.abs() > MAX_BEND => {
            format!("The bend s must be from −{MAX_BEND} to {MAX_BEND}.")
        }
        _ => return None,
    };
    Some(Fault::new(Place::Shape(goal), cause))
}

fn check_operator(operator: &Operator) -> Option<Fault> {
    let sum: f64 = Goal::ALL.map(|goal| operator.weights[goal]).iter().sum();
    let cause = match operator {
        _ if operator.goals_on().next().is_none() => "One goal at least must be on.".to_owned(),
        _ if operator.weights.least() < 0.0 => "Weights must be 0 or more.".to_owned(),
        // Thirds can be written 0.333.
        _ if (sum - 1.0).abs() > 1.001e-3 => format!("The weights must sum to 1, not {}.", trimmed(sum, 6)),
        _ if !(0.0..=1.0).contains(&operator.gamma) => {
            format!("gamma must be from 0 to 1, not {}.", exact(operator.gamma))
        }
        _ => return None,
    };
    Some(Fault::new(Place::Operator, cause))
}
