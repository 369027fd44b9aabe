//! The plans of a front, by the ε-constraint method: each is the cheapest under limits on CO₂ and lead time.

use crate::analysis::payoff::Minimum;
use crate::analysis::studies::context::StudyContext;
use crate::fuzzy::{Goal, Objectives};
use crate::plan::CheckedPlan;
use crate::solver::{Aim, NO_CAPS, Settings, Status};
use crate::text;
use itertools::Itertools;

pub const POINTS_A_LINE: usize = 7;
pub const MOST_LINES: usize = 4;
/// A front with more plans than this is sampled.
const MOST_PLANS: usize = 60;
/// The next limit lies so far under a plan: well past the rules' tolerance, and under what any user gives.
const LEAST_STEP: f64 = 1e-4;
const LEAST_SHARE_OF_A_STEP: f64 = 1e-8;
const ROUND_OFF: f64 = 1e-10;

/// Minimises under caps. Each solve is helped by the plans before it.
pub struct Minimizer<'a> {
    pub context: &'a StudyContext<'a>,
    pub known: Vec<CheckedPlan>,
}

impl Minimizer<'_> {
    /// With no plan, the status says whether there is none.
    pub async fn least_of(
        &mut self,
        goal: Goal,
        caps: Objectives,
        settings: Settings,
    ) -> Result<Minimum, Status> {
        let solver = self.context.solver(Aim::Minimize(goal), settings).capped(caps);
        let mut answer = solver.helped_by(&self.known).solve().await;
        self.known.extend(answer.plan.clone());
        // A single order's search starts from nothing, and one that is cut short may end worse than a known plan.
        if answer.status == Status::Feasible || answer.status == Status::Unknown {
            let within = self.known.iter().filter(|plan| is_within(plan.objectives(), &caps));
            answer.plan = within.max_by_key(|plan| Aim::Minimize(goal).rank(plan)).cloned().or(answer.plan);
        }
        let status = answer.status;
        Minimum::of(goal, answer).ok_or(status)
    }
}

fn is_within(objectives: &Objectives, caps: &Objectives) -> bool {
    Goal::ALL.into_iter().all(|goal| objectives[goal] <= caps[goal] + ROUND_OFF * caps[goal].abs())
}

#[derive(Default)]
pub struct Points {
    found: Vec<Minimum>,
    /// On lead time, rising. Each has a line.
    limits: Vec<f64>,
    /// Whether every plan that no other beats is among them. If not, they are a sample.
    pub is_complete: bool,
}

impl Points {
    /// Each plan that no other beats, once, with the least limit on lead time that it keeps. They go from the cleanest.
    pub fn unbeaten(&self) -> Vec<(f64, &Minimum)> {
        let is_beaten = |at: usize, own: &Objectives| {
            let mut others = self.found.iter().map(Minimum::objectives).enumerate();
            others.any(|(place, other)| is_within(other, own) && (place < at || !is_within(own, other)))
        };
        let points = self.found.iter().enumerate().filter(|(at, point)| !is_beaten(*at, point.objectives()));
        let with_limit = |(_, point): (usize, &'_ Minimum)| {
            let days = point.objectives().lead_time;
            self.limits.iter().copied().find(|&limit| days <= limit + LEAST_STEP / 2.0).unwrap_or(days)
        };
        let points = points.map(|point| (with_limit(point), point.1));
        points
            .sorted_by(|a, b| a.0.total_cmp(&b.0).then(a.1.objectives().co2.total_cmp(&b.1.objectives().co2)))
            .collect()
    }

    /// For each limit that has a plan of its own: those that trade cost for CO₂ within it, from the cleanest.
    pub fn lines(&self) -> Vec<(f64, Vec<&Minimum>)> {
        let unbeaten = self.unbeaten();
        let line = |days: f64| {
            let within = unbeaten.iter().filter(|point| point.0 <= days).map(|point| point.1);
            let mut line =
                within.sorted_by(|a, b| a.objectives().co2.total_cmp(&b.objectives().co2)).collect_vec();
            let mut least = f64::INFINITY;
            line.retain(|point| {
                point.objectives().cost < least && {
                    least = point.objectives().cost;
                    true
                }
            });
            (days, line)
        };
        unbeaten.iter().map(|point| point.0).dedup().map(line).collect()
    }

    pub fn are_proven(&self) -> bool {
        self.found.iter().all(|point| point.is_proven)
    }

    /// Adds a line, and calls `report` after each solve. Returns what there was no time for.
    pub async fn sample(
        &mut self,
        minimizer: &mut Minimizer<'_>,
        days: f64,
        mut report: impl FnMut(&Self),
    ) -> Option<String> {
        let (context, mut least, mut most) = (minimizer.context, 0.0, 0.0);
        self.limits.insert(self.limits.partition_point(|&limit| limit < days), days);
        for step in 0..POINTS_A_LINE {
            if context.lacks_time_for(1) {
                let within =
                    if days.is_finite() { format!(" within {}", text::days(days)) } else { String::new() };
                return Some(format!(
                    "{} of the front{within}",
                    text::counted(POINTS_A_LINE - step, "point")
                ));
            }
            // The two ends come first, and the limits between them crowd towards the steep end.
            let along = (step as f64 - 1.0) / (POINTS_A_LINE - 1) as f64;
            let co2 =
                if step < 2 { f64::INFINITY } else { least + along.powi(2).midpoint(along) * (most - least) };
            let goal = if step == 0 { Goal::Co2 } else { Goal::Cost };
            let caps = Objectives { co2, lead_time: days, ..NO_CAPS };
            if let Ok(point) = minimizer.least_of(goal, caps, context.settings()).await {
                let co2 = point.objectives().co2;
                (least, most) = (if step == 0 { co2 } else { least }, co2.max(most));
                self.found.push(point);
            }
            report(self);
        }
        None
    }

    /// The whole front: each limit goes just under the last plan, until none is left. Nothing if it is too large, or if
    /// the time or a proof is lacking.
    pub async fn all(minimizer: &mut Minimizer<'_>) -> Option<Self> {
        let just_under = |value: f64| value - LEAST_STEP.max(LEAST_SHARE_OF_A_STEP * value);
        let mut solved: Vec<(Objectives, Minimum)> = Vec::new();
        let mut caps = NO_CAPS;
        while caps.lead_time >= 0.0 {
            let mut slowest = f64::NEG_INFINITY;
            caps.co2 = f64::INFINITY;
            while caps.co2 >= 0.0 {
                // The cheapest plan under wider limits is the cheapest under these too, if it keeps them.
                let known = solved
                    .iter()
                    .find(|(wider, point)| is_within(&caps, wider) && is_within(point.objectives(), &caps));
                let objectives = match known {
                    Some((_, point)) => *point.objectives(),
                    None if solved.len() > MOST_PLANS || minimizer.context.lacks_time_for(1) => return None,
                    None => match minimizer
                        .least_of(Goal::Cost, caps, minimizer.context.settings().exactly())
                        .await
                    {
                        Ok(point) if point.is_proven => *solved.push_mut((caps, point)).1.objectives(),
                        Err(Status::Infeasible) => break,
                        _ => return None,
                    },
                };
                (slowest, caps.co2) = (slowest.max(objectives.lead_time), just_under(objectives.co2));
            }
            caps.lead_time = just_under(slowest);
        }
        let found = solved.into_iter().map(|(_, point)| point).collect();
        let mut points = Self { found, limits: Vec::new(), is_complete: true };
        let days = points.unbeaten().iter().map(|point| point.0).dedup().collect_vec();
        points.limits = (1..=MOST_LINES)
            .filter_map(|line| days.get((line * days.len()).div_ceil(MOST_LINES).checked_sub(1)?).copied())
            .dedup()
            .collect();
        Some(points)
    }
}
