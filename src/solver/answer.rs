//! What a solve gives.

use super::Steadiness;
use crate::fuzzy::Objectives;
use crate::plan::{CheckedPlan, Plan, Shortfalls};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub status: Status,
    pub plan: Option<CheckedPlan>,
    /// Proven: no plan has a higher score, or less of the minimised objective. Absent if there is no plan at all.
    /// It holds among the plans that fall no more short than this one.
    pub bound: Option<f64>,
    /// Proven: no plan is less late, and none that is as late is less under its minimums.
    pub least_shortfalls: Shortfalls,
    /// Present if it follows a last plan.
    pub steadiness: Option<Steadiness>,
    pub work: Work,
}

/// An answer in transit. Its plan is checked again where it arrives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub status: Status,
    pub bound: Option<f64>,
    pub least_shortfalls: Shortfalls,
    pub steadiness: Option<Steadiness>,
    pub plan: Option<Plan>,
    /// Of the plan, for the benchmark.
    pub objectives: Option<Objectives>,
}

impl From<Answer> for Found {
    fn from(answer: Answer) -> Self {
        Self {
            status: answer.status,
            bound: answer.bound,
            least_shortfalls: answer.least_shortfalls,
            steadiness: answer.steadiness,
            objectives: answer.plan.as_ref().map(|plan| *plan.objectives()),
            plan: answer.plan.map(|plan| plan.lots().clone()),
        }
    }
}

/// What a solve has done, in counts that are the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Work {
    pub nodes: u64,
    /// For a single order, and for a calendar.
    pub pricings: usize,
    pub pivots: u64,
    /// Of a calendar. Its search ends by this count.
    pub operations: u64,
    /// Plans that the solver held to be valid and the checker did not. Any is a flaw.
    pub rejections: usize,
    /// The one thing here that depends on the machine. If it is set, so does the rest.
    pub is_stopped_by_clock: bool,
}

impl std::ops::Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            nodes: self.nodes + other.nodes,
            pricings: self.pricings + other.pricings,
            pivots: self.pivots + other.pivots,
            operations: self.operations + other.operations,
            rejections: self.rejections + other.rejections,
            is_stopped_by_clock: self.is_stopped_by_clock || other.is_stopped_by_clock,
        }
    }
}
