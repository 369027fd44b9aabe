//! Ties the satisfaction L to the three objectives.

use super::programme::{Programme, Terms, Var};
use super::rules::Total;
use crate::fuzzy::{Curve, Goal, Goals, PerGoal, Point};

/// Objectives are counted in thousandths of their curve's width, whatever their currency or size.
const STEPS_A_WIDTH: f64 = 1000.0;

pub fn add(programme: &mut Programme, goals: &Goals, totals: &PerGoal<Total>, may_overshoot: bool) {
    let satisfaction = programme.real("L", 1.0);
    programme.maximize("satisfaction", vec![(1.0, satisfaction)]);
    for goal in Goal::ALL {
        let (total, scale) = (&totals[goal], STEPS_A_WIDTH / goals[goal].width());
        let scaled = |point: &Point| Point { value: point.value * scale, ..*point };
        let mut curve = Curve { points: goals[goal].points.iter().map(scaled).collect() };
        if may_overshoot && total.ceiling > goals[goal].worst() {
            curve.points.push(scaled(&Point { value: total.ceiling, satisfaction: 0.0 }));
        }
        let value = programme.real(&format!("scaled_{}", goal.key()), f64::INFINITY);
        let terms = total.terms.iter().map(|&(coefficient, variable)| (coefficient * scale, variable));
        programme.equal(&format!("total_{}", goal.key()), terms.chain([(-1.0, value)]).collect(), 0.0);
        if curve.is_concave() {
            under_every_segment(programme, goal, &curve, value, satisfaction);
        } else {
            under_one_segment(programme, goal, &curve, value, satisfaction);
        }
    }
}

fn under_every_segment(programme: &mut Programme, goal: Goal, curve: &Curve, value: Var, membership: Var) {
    for (index, (left, right)) in
        curve.segments().enumerate().filter(|(_, (_, right))| right.satisfaction < 1.0)
    {
        let run = (right.value - left.value) / (left.satisfaction - right.satisfaction);
        let name = format!("curve_{}_{}", goal.key(), index + 1);
        programme.at_most(&name, vec![(1.0, value), (run, membership)], left.value + run * left.satisfaction);
    }
}

/// A curve that is not concave takes a binary for each segment, and how far along it the value lies.
fn under_one_segment(programme: &mut Programme, goal: Goal, curve: &Curve, value: Var, membership: Var) {
    let (mut choice, mut allowed, mut earned) = (Terms::new(), vec![(1.0, value)], vec![(1.0, membership)]);
    for (index, (left, right)) in curve.segments().enumerate() {
        let name = |role: &str| format!("{role}_{}_{}", goal.key(), index + 1);
        let (on, along) = (programme.binary(&name("segment")), programme.real(&name("along"), 1.0));
        programme.at_most(&name("within"), vec![(1.0, along), (-1.0, on)], 0.0);
        choice.push((1.0, on));
        allowed.extend([(-left.value, on), (left.value - right.value, along)]);
        earned.extend([(-left.satisfaction, on), (left.satisfaction - right.satisfaction, along)]);
    }
    programme.equal(&format!("one_segment_{}", goal.key()), choice, 1.0);
    programme.at_most(&format!("value_{}", goal.key()), allowed, 0.0);
    programme.at_most(&format!("curve_{}", goal.key()), earned, 0.0);
}
