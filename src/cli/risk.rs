//! `relot risk`: simulates the plan, and finds the margin or the stocks for a chance of filling the demand.

use super::arguments::{RiskOptions, SolveOptions};
use super::studies::Findings;
use super::tables::printable;
use super::{Output, Run, WITH_A_PLAN, WITHOUT_A_PLAN, files};
use crate::analysis::risk::calendar::{self, Question, Runs, Safeguarded};
use crate::analysis::risk::{self, Shortfalls};
use crate::analysis::studies::periods;
use crate::formats::json::number;
use crate::formats::{Refusal, answer};
use crate::plan::CheckedPlan;
use crate::scenario::Network;
use crate::{task, text};
use serde_json::{Value as Json, json};

pub fn run(file: &str, risk: &RiskOptions, options: &SolveOptions) -> Output {
    let (scenario, network) = files::open(file)?;
    let has_own_spread = network.is_single_order() || network.order.uncertainty().is_some();
    if risk.demand_spread.is_some() && has_own_spread {
        return Err(Refusal::because("--demand-spread: A single order’s spread is its demand_uncertainty."));
    }
    if risk.returns_spread.is_some() && network.cores.is_empty() {
        return Err(Refusal::because("--returns-spread: The scenario has no cores."));
    }
    let run = Run::new(scenario, network, None, options.settings());
    match &run.answer.plan {
        None => super::solve(run, options),
        Some(plan) if run.network.is_single_order() => of_an_order(&run, plan, risk, options),
        Some(plan) => of_a_calendar(&run, plan, risk, options),
    }
}

fn of_a_calendar(run: &Run, plan: &CheckedPlan, risk: &RiskOptions, options: &SolveOptions) -> Output {
    let (network, usual) = (&run.network, Question::DEFAULT);
    let question = Question {
        chance: risk.fill.unwrap_or(usual.chance),
        demand_spread: risk.demand_spread.unwrap_or(usual.demand_spread),
        returns_spread: risk.returns_spread.unwrap_or(usual.returns_spread),
    };
    let runs = task::finish(calendar::simulate(network, plan, question, risk.seed));
    let found = risk.fill.filter(|&chance| runs.lowest_chance() < chance).map(|_| {
        let solving = (options.settings(), risk.seed);
        task::finish(calendar::safeguard((&run.scenario, network), (plan, &runs), question, solving))
    });
    let mut findings = Findings::new(run, None);
    findings
        .study(async |context| context.conclude(periods::blocks(context, &runs, question, found.as_ref())));
    findings.document["risk"] = periods_to_json(network, &runs, question);
    match &found {
        Some(Ok(found)) => findings.document["with_min_stocks"] = stocks_to_json(plan, found, question),
        Some(Err(cause)) => findings.document["reasons"] = json!([cause]),
        None => {}
    }
    let is_reached = found.is_none_or(|found| found.is_ok_and(|found| found.periods_left_out == 0));
    findings.output(options, if is_reached { WITH_A_PLAN } else { WITHOUT_A_PLAN })
}

fn periods_to_json(network: &Network, runs: &Runs, question: Question) -> Json {
    let periods = runs.chances().into_iter().enumerate().map(|(period, chance)| {
        json!({"period": period + 1, "chance_of_filling": chance, "mean_shortfall": runs.mean_shortfall(period, &runs.counted)})
    });
    let products = network.products.iter().enumerate().map(|(row, product)| {
        let chances: Vec<f64> = (0..network.periods).map(|period| runs.chance_for(period, &[row])).collect();
        json!({"product": product.name, "is_counted": runs.counted.contains(&row), "chances": chances})
    });
    json!({
        "runs": runs.count,
        "chance_of_filling": runs.lowest_chance(),
        "demand_spread": question.demand_spread,
        "returns_spread": question.returns_spread,
        "mean_late_cost": runs.late_cost,
        "periods": periods.collect::<Json>(),
        "products": products.collect::<Json>(),
    })
}

fn stocks_to_json(plan: &CheckedPlan, found: &Safeguarded, question: Question) -> Json {
    let network = &found.network;
    let stocks = found.stocks.iter().filter_map(|(product, levels)| {
        let levels = if network.has_calendar() {
            levels.iter().copied().map(number).collect()
        } else {
            number(levels[0])
        };
        Some(json!({"product": network.products.get(*product)?.name, "min_stock": levels}))
    });
    let mut document = answer::plan_to_json(&found.scenario, network, Some(&found.plan));
    document["min_stocks"] = stocks.collect();
    if network.products.is_empty() {
        document["safety_margin"] = number(network.order.safety_margin());
    }
    document["from_period"] = json!(found.periods_left_out + 1);
    document["extra_cost"] = json!(found.plan.objectives().cost - plan.objectives().cost);
    document["risk"] = periods_to_json(network, &found.confirmation, question);
    document
}

fn to_json(runs: &Shortfalls) -> Json {
    let shortfall = json!({"mean": runs.mean(), "p90": runs.quantile(0.9), "p99": runs.quantile(0.99), "worst": runs.quantile(1.0)});
    json!({"runs": runs.0.len(), "chance_of_filling": runs.chance_of_filling(), "shortfall": shortfall})
}

fn of_an_order(run: &Run, plan: &CheckedPlan, risk: &RiskOptions, options: &SolveOptions) -> Output {
    let (target, seed) = (risk.fill, risk.seed);
    super::tell_work(std::slice::from_ref(run), options);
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
