//! Ties the satisfaction L, or an operator's score, to the three objectives.

use super::programme::{Programme, Sum, Var};
use crate::fuzzy::{Curve, Goal, Goals, Method, Operator, PerGoal, Point};

/// Objectives are counted in thousandths of their curve's width, whatever their currency or size.
const STEPS_A_WIDTH: f64 = 1000.0;

/// How far the straight pieces of a curved goal may be off it. Each costs a binary unless the curve is concave.
const CURVE_ERROR: f64 = 5e-4;

/// Solvers take a binary of 1e-5 for zero. Times more than this, that would be a free step past a curve's end.
const LARGEST_BIG_M: f64 = 1000.0;

/// Sets the objective, and returns the membership that each goal must reach, if it counts at all.
fn objective(programme: &mut Programme, operator: &Operator) -> PerGoal<Option<Var>> {
    if operator.method == Method::MaxMin {
        let satisfaction = programme.real("L", 1.0);
        programme.maximize("satisfaction", satisfaction.into());
        return PerGoal::from_fn(|goal| (!operator.off[goal]).then_some(satisfaction));
    }
    let least = programme.real("L", f64::INFINITY);
    let share_of_least = operator.share_of_least().unwrap_or(1.0);
    let mut score = share_of_least * least;
    let memberships = PerGoal::from_fn(|goal| {
        (operator.membership_per_score(goal) > 0.0).then(|| {
            let membership = programme.real(&format!("membership_{}", goal.key()), 1.0);
            programme.at_most(
                &format!("least_{}", goal.key()),
                operator.membership_per_score(goal) * least,
                membership,
            );
            score += (1.0 - share_of_least) * operator.weight(goal) * membership;
            membership
        })
    });
    programme.maximize("score", score);
    memberships
}

pub fn add(programme: &mut Programme, goals: &Goals, totals: &PerGoal<Sum>) {
    let memberships = objective(programme, &goals.operator);
    // Unless goals make up for each other, missing one is missing all.
    let mut shared_miss = None;
    for (goal, membership) in Goal::ALL.into_iter().filter_map(|goal| Some((goal, memberships[goal]?))) {
        let name = |role: &str| format!("{role}_{}", goal.key());
        let scale = STEPS_A_WIDTH / goals[goal].width();
        let mut curve = goals[goal].polyline(CURVE_ERROR);
        curve.points.iter_mut().for_each(|Point { value, .. }| *value *= scale);
        let mut total = scale * totals[goal].gathered();
        // One unit at such a price is past the curve's end already, and a solver would lose the other prices beside it.
        let gains = -total.least().min(0.0);
        let is_too_dear = |term: &mut (f64, Var)| {
            goal != Goal::LeadTime && term.0 > curve.worst().max(0.0) + gains + STEPS_A_WIDTH
        };
        let too_dear: Sum = total.terms.extract_if(.., is_too_dear).map(|term| term.1).sum();
        let (value, widths_past) =
            (programme.real(&name("scaled"), f64::INFINITY), (total.most() - curve.worst()) / STEPS_A_WIDTH);
        // Variables start at zero, and scrap can take cost below that.
        let mut counted = Sum::from(value) - gains;
        programme.equal(&name("total"), total, counted.clone());
        if widths_past > 0.0 || too_dear.most() > 0.0 {
            let missed = match goals.operator.share_of_least() {
                Some(_) => programme.binary(&name("missed")),
                None => *shared_miss.get_or_insert_with(|| programme.binary("missed")),
            };
            programme.at_most(&name("reached"), membership + missed, 1.0);
            counted = counted
                - STEPS_A_WIDTH * only_if(programme, &name("overshoot"), widths_past.max(0.0), missed);
            if too_dear.most() > 0.0 {
                let allowed = only_if(programme, &name("dear_units"), too_dear.most(), missed);
                programme.at_most(&name("too_dear"), too_dear, allowed);
            }
        }
        if curve.is_concave() {
            under_every_segment(programme, goal, &curve, &counted, membership);
        } else {
            under_one_segment(programme, goal, &curve, counted, membership);
        }
    }
}

/// Zero unless the goal is `missed`, and then up to `most`. A large number is reached through whole numbers
/// that each allow a multiple of the one before.
fn only_if(programme: &mut Programme, name: &str, most: f64, missed: Var) -> Sum {
    let (mut allowed, mut stage) = (missed, 1);
    while most > LARGEST_BIG_M * allowed.most {
        let name = format!("{name}_{stage}");
        let next = programme.whole(&name, LARGEST_BIG_M * allowed.most);
        programme.at_most(&format!("needs_{name}"), next, LARGEST_BIG_M * allowed);
        (allowed, stage) = (next, stage + 1);
    }
    most / allowed.most * allowed
}

fn under_every_segment(programme: &mut Programme, goal: Goal, curve: &Curve, value: &Sum, membership: Var) {
    for (index, (left, right)) in
        curve.segments().enumerate().filter(|(_, (_, right))| right.satisfaction < 1.0)
    {
        let run = (right.value - left.value) / (left.satisfaction - right.satisfaction);
        let name = format!("curve_{}_{}", goal.key(), index + 1);
        programme.at_most(&name, value.clone() + run * membership, left.value + run * left.satisfaction);
    }
}

/// A curve that is not concave takes a binary for each segment, and how far along it the value lies.
fn under_one_segment(programme: &mut Programme, goal: Goal, curve: &Curve, value: Sum, membership: Var) {
    let [mut choice, mut allowed, mut earned] = std::array::from_fn(|_| Sum::default());
    for (index, (left, right)) in curve.segments().enumerate() {
        let name = |role: &str| format!("{role}_{}_{}", goal.key(), index + 1);
        let (on, along) = (programme.binary(&name("segment")), programme.real(&name("along"), 1.0));
        programme.at_most(&name("within"), along, on);
        choice += on;
        allowed += left.value * on + (right.value - left.value) * along;
        earned += left.satisfaction * on + (right.satisfaction - left.satisfaction) * along;
    }
    programme.equal(&format!("one_segment_{}", goal.key()), choice, 1.0);
    programme.at_most(&format!("value_{}", goal.key()), value, allowed);
    programme.at_most(&format!("curve_{}", goal.key()), membership, earned);
}
