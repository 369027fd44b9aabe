//! Each objective minimised alone, and curves that fit what that shows.

use crate::fuzzy::{Curve, Goal, Goals, Objectives, Origin, PerGoal};
use crate::plan::CheckedPlan;
use crate::scenario::Network;
use crate::solver::{Aim, Answer, Settings, Solver, Status};
use crate::text::{magnitude, rounded};

/// The width of a fitted curve, as a share of its best value, where the objectives do not conflict.
const WIDTH_WITHOUT_CONFLICT: f64 = 0.05;

/// The best plan that a solve has found for one objective.
#[derive(Clone)]
pub struct Minimum {
    pub goal: Goal,
    pub plan: CheckedPlan,
    /// No plan has less.
    pub bound: f64,
    pub is_proven: bool,
}

impl Minimum {
    pub fn of(goal: Goal, answer: Answer) -> Option<Self> {
        let (bound, is_proven) = (answer.bound.unwrap_or(0.0).max(0.0), answer.status == Status::Optimal);
        Some(Self { goal, plan: answer.plan?, bound, is_proven })
    }

    pub fn objectives(&self) -> &Objectives {
        self.plan.objectives()
    }

    /// The share of its objective that a better plan could save.
    pub fn gap(&self) -> f64 {
        let value = self.objectives()[self.goal];
        if value > self.bound { 1.0 - self.bound / value } else { 0.0 }
    }
}

/// For each goal, the plan that is best on it, and no worse than `known`. Nothing if no plan is found.
pub async fn minima(
    network: &Network,
    settings: Settings,
    known: Option<&CheckedPlan>,
) -> Option<PerGoal<Minimum>> {
    let mut minima: Vec<Minimum> = Vec::new();
    for goal in Goal::ALL {
        let starts = minima.last().map(|last| &last.plan).into_iter().chain(known);
        let start = starts.min_by(|a, b| a.objectives()[goal].total_cmp(&b.objectives()[goal]));
        let solver = Solver::new(network, Aim::Minimize(goal), settings).starting_from(start.cloned());
        minima.push(Minimum::of(goal, solver.solve().await)?);
    }
    let [cost, co2, lead_time] = minima.try_into().ok()?;
    Some(PerGoal { cost, co2, lead_time })
}

/// For each goal, the objectives of the plan that is best on it. Nothing if no plan is found.
pub async fn extremes(network: &Network, settings: Settings) -> Option<PerGoal<Objectives>> {
    let minima = minima(network, settings, None).await?;
    Some(PerGoal::from_fn(|goal| *minima[goal].objectives()))
}

/// Stretches each curve from its objective's best to its worst among the extremes. The worst is
/// rounded up, so that even those plans have some satisfaction.
pub fn fit(goals: &Goals, extremes: &PerGoal<Objectives>) -> Goals {
    let curves = PerGoal::from_fn(|goal| {
        // The plan that is best on a goal with no say is of no interest to the others.
        let values = PerGoal::from_fn(|row| extremes[if goals.operator.off[row] { goal } else { row }][goal]);
        let (best, worst) = (values.least(), values.cost.max(values.co2).max(values.lead_time));
        let conflicts = worst - best > 1e-3 * best;
        let width = if conflicts {
            worst - best
        } else if best > 0.0 {
            WIDTH_WITHOUT_CONFLICT * best
        } else {
            1.0
        };
        let step = magnitude(width) - 2;
        let (best, worst) =
            (rounded(best, step, f64::ceil), rounded(best + width, step, |steps| steps.floor() + 1.0));
        let mut curve = Curve { origin: Origin::Given, ..goals[goal].stretched(best, worst) };
        curve.points.iter_mut().for_each(|point| point.value = rounded(point.value, step, f64::round));
        let rises = curve.segments().all(|(left, right)| left.value < right.value);
        if rises && curve.first_zero() == worst {
            curve
        } else {
            Curve::through(&[(best, 1.0), (worst, 0.0)])
        }
    });
    Goals { curves, operator: goals.operator }
}

/// Fits a straight curve for each goal that the scenario leaves out, and leaves the others as they are.
/// Nothing if no plan is found.
pub async fn fit_left_out(network: &Network, goals: &Goals, settings: Settings) -> Option<Goals> {
    Some(with_left_out_fitted(goals, &extremes(network, settings).await?))
}

/// The same, to extremes that are known.
pub fn with_left_out_fitted(goals: &Goals, extremes: &PerGoal<Objectives>) -> Goals {
    let (fitted, mut goals) = (fit(goals, extremes), goals.clone());
    for goal in Goal::ALL {
        if goals[goal].origin != Origin::Given {
            goals[goal] = Curve { origin: Origin::Fitted, ..fitted[goal].clone() };
        }
    }
    goals
}

/// Curves on which `chosen` satisfies all three goals alike. If no plan dominates it, it is their
/// compromise by the paper's method.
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
