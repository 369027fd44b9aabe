//! The weights as sliders set them.

use crate::fuzzy::{Goal, Operator};

/// With `goal` at `percent` of the weight of the goals that are on. One that is off keeps its weight
/// for when it is switched on again.
pub fn reweighted(mut operator: Operator, goal: Goal, percent: f64) -> Operator {
    let others: Vec<Goal> = operator.goals_on().filter(|&other| other != goal).collect();
    let [other] = others[..] else { return operator.reweighted(goal, percent) };
    if operator.weights[goal] + operator.weights[other] <= 0.0 {
        operator.weights = Operator::default().weights;
    }
    let both = operator.weights[goal] + operator.weights[other];
    operator.weights[goal] = both * percent / 100.0;
    operator.weights[other] = both * (100.0 - percent) / 100.0;
    operator
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slider_shares_out_only_the_weight_of_the_goals_that_are_on() {
        let mut operator = Operator::default();
        operator.off.co2 = true;
        let moved = reweighted(operator, Goal::Cost, 80.0);
        assert!(
            (moved.weight(Goal::Cost) - 0.8).abs() < 1e-12
                && (moved.weight(Goal::LeadTime) - 0.2).abs() < 1e-12
        );
        assert_eq!(moved.weights.co2, operator.weights.co2);
    }
}
