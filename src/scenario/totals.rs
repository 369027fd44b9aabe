//! The curves, the CO₂ cap and the target are on a plan's totals. What is ordered leaves those totals, and an added period joins
//! them, so curves that stayed where they were would tear the plan apart.

use super::{Against, Asked, Scenario};
use crate::fuzzy::{Goal, Origin};
use crate::text;
use std::sync::Arc;

impl Scenario {
    /// Moves the cap, the target, and the curves that the user has given. None goes below zero.
    pub fn move_totals(&mut self, cost: f64, co2: f64) {
        for (goal, shift) in [(Goal::Cost, cost), (Goal::Co2, co2)] {
            let curve = &mut self.goals[goal];
            if curve.origin == Origin::Given && shift != 0.0 {
                let (shift, decimals) =
                    (shift.max(-curve.best().max(0.0)), text::magnitude(curve.width()) - 9);
                curve
                    .points
                    .iter_mut()
                    .for_each(|point| point.value = text::rounded(point.value + shift, decimals, f64::round));
            }
        }
        if let Some(Asked::Change(change)) =
            self.asked_target().filter(|_| co2 != 0.0 && self.plant.order.co2_target_kg.is_some())
        {
            self.target.paused_change = Some(change);
        }
        let moved = |kg: Option<f64>| Some(text::to_decimals(kg? + co2, 7).max(0.0));
        if co2 != 0.0 && self.plant.order.co2_cap_kg.or(self.plant.order.co2_target_kg).is_some() {
            let order = &mut Arc::make_mut(&mut self.plant).order;
            (order.co2_cap_kg, order.co2_target_kg) = (moved(order.co2_cap_kg), moved(order.co2_target_kg));
        }
        // Its totals are of other lots now, and it cannot be found again.
        if self.target.against == Against::Chosen && (cost, co2) != (0.0, 0.0) {
            (self.target.against, self.target.baseline) = (Against::Cheapest, None);
        }
    }

    /// What has moved since `before`, as "the cost curve down by $1,200".
    pub fn totals_moved_since(&self, before: &Self) -> Vec<String> {
        let words = |what: String, goal: Goal, shift: f64| {
            let amount = text::objective(goal, text::to_decimals(shift.abs(), 2), &self.plant.order.currency);
            (shift != 0.0).then(|| format!("{what} {} by {amount}", if shift < 0.0 { "down" } else { "up" }))
        };
        let curves =
            [Goal::Cost, Goal::Co2].into_iter().filter(|&goal| self.goals[goal].origin == Origin::Given);
        let curves = curves.filter_map(|goal| {
            words(
                format!("the {} curve", goal.noun()),
                goal,
                self.goals[goal].best() - before.goals[goal].best(),
            )
        });
        let (order, was) = (&self.plant.order, &before.plant.order);
        let caps = [
            ("cap", order.co2_cap_kg.zip(was.co2_cap_kg)),
            ("target", order.co2_target_kg.zip(was.co2_target_kg)),
        ];
        let caps = caps
            .into_iter()
            .filter_map(|(name, kg)| words(format!("the CO₂ {name}"), Goal::Co2, kg?.0 - kg?.1));
        curves.chain(caps).collect()
    }
}
