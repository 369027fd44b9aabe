//! The safety margin that gives an order the chance that is asked for.

use super::runs::margin_of_error;
use super::{Question, Shortfalls, simulate, without_a_plan};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::Scenario;
use crate::solver::{Aim, Meter, Settings, Solver};
use std::sync::Arc;

const MOST_ROUNDS: u64 = 12;

/// A plan with a safety margin, and a simulation of it that had no part in choosing the margin.
pub struct Safeguarded {
    pub margin: f64,
    pub scenario: Scenario,
    pub network: Network,
    pub plan: CheckedPlan,
    pub confirmation: Shortfalls,
}

/// Plans for more than the demand, which puts slack in every stage, until a share `target` of the runs fill the order.
pub async fn safeguard(
    scenario: &Scenario,
    target: f64,
    settings: Settings,
    seed: u64,
    meter: &Meter,
) -> Result<Safeguarded, String> {
    let mut margin = 0.0;
    for round in 0..MOST_ROUNDS {
        let mut scenario = scenario.clone();
        Arc::make_mut(&mut scenario.plant).order.safety_margin = Some(margin).filter(|&margin| margin > 0.0);
        let network =
            scenario.validate().map_err(|_| "The margin that this takes is too large to plan for.")?;
        let solver = Solver::new(&network, Aim::Compromise(scenario.goals.clone()), settings);
        let answer = solver.metered(meter).solve().await;
        let plan = answer.plan.ok_or_else(|| without_a_plan("a margin of about", margin, answer.status))?;
        let shortfalls =
            async |seed| simulate(&network, &plan, Question::WITHOUT_SPREADS, seed).await.shortfalls();
        let trial = shortfalls(seed.wrapping_add(2 * round + 1)).await;
        // Aiming a little past the target keeps the confirmation from failing by luck alone.
        let missing = trial.quantile(target + margin_of_error(target, trial.0.len()));
        if missing <= 0.0 {
            let confirmation = shortfalls(seed.wrapping_add(2 * round + 2)).await;
            if confirmation.chance_of_filling() >= target {
                return Ok(Safeguarded { margin, scenario, network, plan, confirmation });
            }
        }
        margin += missing.ceil().max(1.0 + (round / 3) as f64);
    }
    Err("No margin that reaches it was found.".into())
}
