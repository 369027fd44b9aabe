//! `relot risk`: simulates the plan, and finds the margin for a chance of filling the order.

use super::arguments::SolveOptions;
use super::tables::printable;
use super::{Output, Run, WITH_A_PLAN, WITHOUT_A_PLAN};
use crate::analysis::risk::{self, Shortfalls};
use crate::formats::answer;
use crate::{task, text};
use serde_json::{Value as Json, json};

fn to_json(runs: &Shortfalls) -> Json {
    let shortfall = json!({"mean": runs.mean(), "p90": runs.quantile(0.9), "p99": runs.quantile(0.99), "worst": runs.quantile(1.0)});
    json!({"runs": runs.0.len(), "chance_of_filling": runs.chance_of_filling(), "shortfall": shortfall})
}

pub fn run(run: Run, target: Option<f64>, seed: u64, options: &SolveOptions) -> Output {
    let Some(plan) = &run.answer.plan else { return super::solve(run, options) };
    super::tell_work(std::slice::from_ref(&run), options);
    let runs = task::finish(risk::simulate(&run.network, plan, seed));
    let (mut document, mut lines) = (run.to_json(), runs.in_words());
    document["risk"] = to_json(&runs);
    lines.insert(
        0,
        format!("This plan fills the order {} of the time.", text::percent(runs.chance_of_filling())),
    );

    let mut status = WITH_A_PLAN;
    match target.map(|target| task::finish(risk::safeguard(&run.scenario, target, options.settings(), seed)))
    {
        Some(Ok(found)) => {
            let extra_cost = found.plan.objectives().cost - plan.objectives().cost;
            let mut safeguarded = answer::plan_to_json(&found.scenario, &found.network, Some(&found.plan));
            (safeguarded["safety_margin"], safeguarded["extra_cost"]) =
                (json!(found.margin as u64), json!(extra_cost));
            safeguarded["risk"] = to_json(&found.confirmation);
            document["with_margin"] = safeguarded;
            lines.push(format!(
                "With \"safety_margin\": {} in the scenario, a fresh simulation fills it {} of the time, at an extra cost of {}.",
                found.margin,
                text::percent(found.confirmation.chance_of_filling()),
                text::money(extra_cost, &run.network.order.currency),
            ));
        }
        Some(Err(cause)) => {
            (document["reasons"], status) = (json!([cause]), WITHOUT_A_PLAN);
            lines.push(cause);
        }
        None => {}
    }
    Ok((
        if options.json {
            format!("{document:#}")
        } else {
            lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
        },
        status,
    ))
}
