//! Curves that fit what a plant can reach.

use super::payoff::Extremes;
use crate::fuzzy::{Curve, Goal, Goals, Objectives, Origin, PerGoal};
use crate::text::{magnitude, rounded};

/// As a share of its best value, what a planner would accept on a goal however little the plans differ.
const LEAST_ALLOWANCE: f64 = 0.05;
/// The ends of a curve that is left out keep this many digits of its width.
const DIGITS_OF_THE_WIDTH: i32 = 6;

/// Fits the curves that the scenario leaves out, and leaves the others as they are.
pub fn left_out(goals: &Goals, extremes: &Extremes) -> Goals {
    let curves = PerGoal::from_fn(|goal| match goals[goal].origin {
        Origin::Given => goals[goal].clone(),
        _ => Curve { origin: Origin::Fitted, ..straight(goal, goals, extremes) },
    });
    Goals { curves, operator: goals.operator }
}

/// Stretches the given curves too. All are then the user's own.
pub fn all(goals: &Goals, extremes: &Extremes) -> Goals {
    let curves = PerGoal::from_fn(|goal| match goals[goal].origin {
        Origin::Given => stretched(&goals[goal], extremes.range(goal, &goals.operator)),
        _ => straight(goal, goals, extremes),
    });
    Goals { curves, operator: goals.operator }
}

/// At 1 for the goal's best value, and at ½ for one that a planner would still accept. So some plan scores
/// ½ at least, even where plans cannot be mixed. The quickest plan has no part, or an express quote would
/// widen the range of cost.
fn straight(goal: Goal, goals: &Goals, extremes: &Extremes) -> Curve {
    let best = extremes.best(goal);
    let acceptable = match goal {
        Goal::LeadTime => extremes.due_days,
        Goal::Cost | Goal::Co2 => {
            let worst = extremes.worst(goal, &[Goal::Cost, Goal::Co2], &goals.operator);
            worst.max(best + LEAST_ALLOWANCE * best.abs())
        }
    };
    let width = Some(2.0 * (acceptable - best)).filter(|&width| width > 1e-9 * best.abs()).unwrap_or(1.0);
    let step = (magnitude(width) + 1 - DIGITS_OF_THE_WIDTH).min(0);
    // The round-off of a sum must not turn 1,100 into 1,100.001.
    let end = |value: f64| rounded(rounded(value, step - 4, f64::round), step, f64::ceil);
    let curve = Curve::through(&[(end(best), 1.0), (end(best + width), 0.0)]);
    if curve.membership(acceptable) >= 0.5 {
        curve
    } else {
        Curve::through(&[(curve.best(), 1.0), (end(curve.worst() + 10_f64.powi(step)), 0.0)])
    }
}

/// The same shape over a range. Its end is rounded up, so that even the plans there have some satisfaction.
fn stretched(curve: &Curve, [best, worst]: [f64; 2]) -> Curve {
    let conflicts = worst - best > 1e-3 * best.abs();
    let width = if conflicts {
        worst - best
    } else if best != 0.0 {
        LEAST_ALLOWANCE * best.abs()
    } else {
        1.0
    };
    let step = magnitude(width) - 2;
    let worst = rounded(best + width, step, |steps| steps.floor() + 1.0);
    let best = rounded(best, step, f64::ceil);
    let mut curve = curve.stretched(best, worst);
    curve.points.iter_mut().for_each(|point| point.value = rounded(point.value, step, f64::round));
    let rises = curve.segments().all(|(left, right)| left.value < right.value);
    if rises && curve.first_zero() == worst { curve } else { Curve::through(&[(best, 1.0), (worst, 0.0)]) }
}

/// Curves on which `chosen` satisfies all three goals alike. If no plan dominates it, it is their
/// compromise by the paper's method, with every goal on.
pub fn through(goals: &Goals, chosen: &Objectives) -> Goals {
    Goals::from_fn(|goal| {
        let (curve, value) = (&goals[goal], chosen[goal]);
        let (room, step) = (0.1 * curve.width(), magnitude(curve.width()) - 2);
        let (best, worst) = (rounded(value - room, step, f64::floor), rounded(value + room, step, f64::ceil));
        Curve::through(&[
            (curve.best().min(best), 1.0),
            (rounded(value, step - 4, f64::ceil), 0.8),
            (curve.worst().max(worst), 0.0),
        ])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Network;
    use crate::solver::{Aim, Meter, Settings, Solver};
    use crate::task::finish;
    use crate::testing::quotes;
    use serde_json::json;

    fn fitted(goals: &Goals, network: &Network) -> Goals {
        left_out(goals, &finish(Extremes::find(network, 60.0, &Meter::default())).unwrap())
    }

    fn ends(goals: &Goals) -> [[f64; 2]; 3] {
        Goal::ALL.map(|goal| [goals[goal].best(), goals[goal].worst()])
    }

    #[test]
    fn of_two_quotes_in_time_the_cheaper_wins_at_every_demand() {
        let offers = json!([{"unit_cost": 10, "lead_days": 20}, {"unit_cost": 15, "lead_days": 5}]);
        for demand in 100..=1000 {
            let (mut scenario, _) = quotes(demand, &offers);
            std::sync::Arc::make_mut(&mut scenario.plant).order.due_days =
                Some(20.0 + (demand % 3 * 10) as f64);
            let network = scenario.validate().unwrap();
            let goals = fitted(&scenario.goals, &network);
            let solver = Solver::new(&network, Aim::Compromise(goals.clone()), Settings::default());
            let plan = finish(solver.solve()).plan.unwrap();
            assert!(plan.lots().purchases.values().eq(&[demand as f64, 0.0]), "{demand}");
            assert!(goals.satisfaction(plan.objectives()) >= 0.5, "{demand}");
        }
    }

    #[test]
    fn half_lies_at_the_other_plan_or_the_due_date_and_an_express_quote_has_no_part() {
        let offers = json!([
            {"unit_cost": 10, "co2_kg": 5, "lead_days": 20},
            {"unit_cost": 12, "co2_kg": 1, "lead_days": 20},
            {"unit_cost": 90, "co2_kg": 9, "lead_days": 2},
        ]);
        let (mut scenario, network) = quotes(100, &offers);
        assert_eq!(ends(&fitted(&scenario.goals, &network)), [[1000.0, 1400.0], [100.0, 900.0], [2.0, 58.0]]);
        scenario.goals.operator.off.co2 = true;
        assert_eq!(ends(&fitted(&scenario.goals, &network))[0], [1000.0, 1100.0]);
    }

    #[test]
    fn a_curve_whose_two_values_are_the_same_is_one_unit_wide() {
        let (scenario, network) = quotes(100, &json!([{"unit_cost": 10, "lead_days": 30}]));
        let goals = fitted(&scenario.goals, &network);
        assert_eq!(ends(&goals), [[1000.0, 1100.0], [0.0, 1.0], [30.0, 31.0]]);
    }
}
