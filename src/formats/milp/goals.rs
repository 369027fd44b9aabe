//! Ties the satisfaction L, or an operator's score, to the three objectives.

use super::programme::{Programme, Terms, Var};
use super::rules::Total;
use crate::fuzzy::{Curve, Goal, Goals, Method, Operator, PerGoal, Point};

/// Objectives are counted in thousandths of their curve's width, whatever their currency or size.
const STEPS_A_WIDTH: f64 = 1000.0;

/// How far the straight pieces of a curved goal may be off it. Each costs a binary unless the curve is concave.
const CURVE_ERROR: f64 = 5e-4;

/// Sets the objective, and returns the membership that each goal must reach, if it counts at all.
fn objective(programme: &mut Programme, operator: &Operator) -> PerGoal<Option<Var>> {
    if operator.method == Method::MaxMin {
        let satisfaction = programme.real("L", 1.0);
        programme.maximize("satisfaction", vec![(1.0, satisfaction)]);
        return PerGoal::from_fn(|_| Some(satisfaction));
    }
    let least = programme.real("L", f64::INFINITY);
    let share_of_least = operator.share_of_least().unwrap_or(1.0);
    let mut score = vec![(share_of_least, least)];
    let memberships = PerGoal::from_fn(|goal| {
        (operator.pace(goal) > 0.0).then(|| {
            let membership = programme.real(&format!("membership_{}", goal.key()), 1.0);
            programme.at_most(
                &format!("least_{}", goal.key()),
                vec![(operator.pace(goal), least), (-1.0, membership)],
                0.0,
            );
            score.push(((1.0 - share_of_least) * operator.weights[goal], membership));
            membership
        })
    });
    programme.maximize("score", score);
    memberships
}

pub fn add(programme: &mut Programme, goals: &Goals, totals: &PerGoal<Total>, may_overshoot: bool) {
    let memberships = objective(programme, &goals.operator);
    for (goal, membership) in Goal::ALL.into_iter().filter_map(|goal| Some((goal, memberships[goal]?))) {
        let (total, scale) = (&totals[goal], STEPS_A_WIDTH / goals[goal].width());
        let scaled = |point: &Point| Point { value: point.value * scale, ..*point };
        let mut curve = Curve {
            points: goals[goal].polyline(CURVE_ERROR).points.iter().map(scaled).collect(),
            shape: None,
        };
        if may_overshoot && total.ceiling > goals[goal].worst() {
            curve.points.push(scaled(&Point { value: total.ceiling, satisfaction: 0.0 }));
        }
        let value = programme.real(&format!("scaled_{}", goal.key()), f64::INFINITY);
        let terms = total.terms.iter().map(|&(coefficient, variable)| (coefficient * scale, variable));
        programme.equal(&format!("total_{}", goal.key()), terms.chain([(-1.0, value)]).collect(), 0.0);
        if curve.is_concave() {
            under_every_segment(programme, goal, &curve, value, membership);
        } else {
            under_one_segment(programme, goal, &curve, value, membership);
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
