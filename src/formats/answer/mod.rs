//! What each command prints with `--json`. A field that has been released keeps its name and its meaning.

mod actions;
mod carbon;
mod plan;
pub mod risk;
mod shortfalls;
pub mod studies;

pub use actions::Actions;
pub use carbon::{Footprints, Target};

use super::json;
use crate::fuzzy::{Goal, Goals, Objectives, Origin, PerGoal};
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfalls};
use crate::solver::{Answer, Status, Steadiness};
use serde::{Serialize, Serializer};
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;

/// Written as `100` if it is whole, and never as `100.0`.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json::number(self.0).serialize(serializer)
    }
}

pub fn pretty(answer: &impl Serialize) -> String {
    serde_json::to_string_pretty(answer).expect("maps with text for keys")
}

/// Of `relot solve`.
#[derive(Serialize)]
pub struct Solved {
    pub status: Status,
    pub satisfaction: Option<f64>,
    pub bound: Option<f64>,
    /// By it, `--start-from` lines up the periods of a later calendar.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_date: Option<String>,
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holding_still: Option<Steadiness>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stopped_by_clock: bool,
}

/// One run of `relot sweep`.
#[derive(Serialize)]
pub struct Swept {
    #[serde(flatten)]
    pub run: SweptRun,
    pub value: Option<Number>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum SweptRun {
    Solved(Box<Solved>),
    Invalid(Json),
}

impl SweptRun {
    /// Of a value that makes a mistake. It has the nulls of a run with no plan.
    pub fn invalid(mistake: &str) -> Self {
        Self::Invalid(json!({
            "status": "invalid", "satisfaction": null, "bound": null, "score": null, "objectives": null,
            "memberships": null, "recycled_share": null, "plan": null, "reasons": [mistake],
        }))
    }
}

/// Of a command that asks about the plan.
#[derive(Serialize)]
pub struct Asked<T> {
    #[serde(flatten)]
    pub solved: Solved,
    #[serde(flatten)]
    pub findings: T,
}

/// Those that need curves are null without them.
#[derive(Serialize)]
pub struct Figures {
    /// Absent unless the calendar allows any.
    #[serde(skip_serializing_if = "Option::is_none")]
    shortfalls: Option<shortfalls::Report>,
    score: Option<f64>,
    objectives: Option<Objectives>,
    memberships: Option<PerGoal<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    planned_demand: Option<f64>,
    recycled_share: Option<f64>,
    plan: Option<plan::Lots>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    out_of_reach: BTreeMap<Goal, f64>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    fitted_goals: BTreeMap<Goal, FittedCurve>,
}

#[derive(Serialize)]
struct FittedCurve {
    points: Vec<[f64; 2]>,
}

impl Solved {
    pub fn new(goals: &Goals, network: &Network, answer: &Answer) -> Self {
        Self {
            status: answer.status,
            satisfaction: answer.plan.as_ref().and_then(|plan| goals.known_satisfaction(plan.objectives())),
            bound: answer.bound,
            figures: Figures::new(goals, network, answer.plan.as_ref()).with_bounds(answer.least_shortfalls),
            start_date: network.plant.date_after(0.0).map(|date| date.to_string()),
            holding_still: answer.steadiness,
            reasons: Vec::new(),
            notes: Vec::new(),
            stopped_by_clock: false,
        }
    }
}

impl Figures {
    fn new(goals: &Goals, network: &Network, plan: Option<&CheckedPlan>) -> Self {
        let scored = plan.map(CheckedPlan::objectives).filter(|_| !goals.lack_a_curve());
        let fitted = Goal::ALL.into_iter().filter(|&goal| goals[goal].origin == Origin::Fitted);
        let curve = |goal: Goal| FittedCurve {
            points: goals[goal].points.iter().map(|point| [point.value, point.satisfaction]).collect(),
        };
        Self {
            shortfalls: plan
                .filter(|_| network.allows_shortfalls)
                .map(|plan| shortfalls::Report::new(network, plan)),
            score: scored.map(|objectives| goals.score(objectives)),
            objectives: plan.map(|plan| *plan.objectives()),
            memberships: scored.map(|objectives| goals.memberships(objectives)),
            planned_demand: Some(network.demand),
            recycled_share: plan.map(CheckedPlan::recycled_share),
            plan: plan.map(|plan| plan::Lots::new(network, plan)),
            out_of_reach: scored.into_iter().flat_map(|objectives| goals.overshoots(objectives)).collect(),
            fitted_goals: fitted.map(|goal| (goal, curve(goal))).collect(),
        }
    }

    fn with_bounds(self, least: Shortfalls) -> Self {
        Self { shortfalls: self.shortfalls.map(|report| report.with_bounds(least)), ..self }
    }

    /// For one of several plans under an answer that has said the rest.
    fn of_the_plan_alone(self) -> Self {
        Self { planned_demand: None, out_of_reach: BTreeMap::new(), fitted_goals: BTreeMap::new(), ..self }
    }
}
