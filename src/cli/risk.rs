//! `relot risk`: simulates the plan, and finds the margin or the stocks for a chance of filling the demand.

use super::arguments::{RiskOptions, SolveOptions};
use super::studies::Studies;
use super::tables::printable_lines;
use super::{Output, Run, WITH_A_PLAN, WITHOUT_A_PLAN, files};
use crate::analysis::risk::{Question, margin, minimum_stocks, simulate};
use crate::analysis::studies::periods;
use crate::formats::Refusal;
use crate::formats::answer::risk::{Chances, Risk, Safeguarded};
use crate::formats::answer::{self, Asked};
use crate::plan::CheckedPlan;
use crate::report::sheets::Layout;
use crate::{task, text};

pub fn run(file: &str, risk: &RiskOptions, options: &SolveOptions) -> Output {
    let (scenario, network) = files::open(file)?;
    let layout = Layout::of(&network);
    let has_own_spread = layout == Layout::OneOrder || network.plant.order.uncertainty().is_some();
    if risk.demand_spread.is_some() && has_own_spread {
        return Err(Refusal::because("--demand-spread: A single order’s spread is its demand_uncertainty."));
    }
    if risk.returns_spread.is_some() && network.plant.cores.is_empty() {
        return Err(Refusal::because("--returns-spread: The scenario has no cores."));
    }
    let run = Run::new(scenario, network, None, options);
    match &run.answer.plan {
        None => super::solve(run, options),
        Some(plan) if layout == Layout::OneOrder => of_an_order(&run, plan, risk, options),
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
    let runs = task::finish(simulate(network, plan, question, risk.seed));
    let found = risk.fill.filter(|&chance| runs.lowest_chance() < chance).map(|_| {
        let solving = (options.settings(), risk.seed);
        task::finish(minimum_stocks::safeguard(
            (&run.scenario, network),
            (plan, &runs),
            question,
            solving,
            &run.meter,
        ))
    });
    let mut studies = Studies::new(run, None);
    studies
        .study(async |context| context.conclude(periods::blocks(context, &runs, question, found.as_ref())));
    let findings = Risk {
        risk: Chances::by_period(network, &runs, question),
        with_margin: None,
        with_min_stocks: found
            .iter()
            .flatten()
            .next()
            .map(|found| Safeguarded::by_stocks(plan, found, question)),
        reasons: found.iter().filter_map(|found| found.as_ref().err().cloned()).collect(),
    };
    let is_reached = found.is_none_or(|found| found.is_ok_and(|found| found.periods_left_out == 0));
    studies.output(findings, options, if is_reached { WITH_A_PLAN } else { WITHOUT_A_PLAN })
}

fn of_an_order(run: &Run, plan: &CheckedPlan, risk: &RiskOptions, options: &SolveOptions) -> Output {
    super::tell_work([run], options);
    let runs = task::finish(simulate(&run.network, plan, Question::WITHOUT_SPREADS, risk.seed)).shortfalls();
    let mut findings = Risk {
        risk: Chances::of_an_order(&runs),
        with_margin: None,
        with_min_stocks: None,
        reasons: Vec::new(),
    };
    let mut lines = runs.in_words();
    lines.insert(
        0,
        format!("This plan fills the order {} of the time.", text::percent(runs.chance_of_filling())),
    );
    let safeguard =
        |target| margin::safeguard(&run.scenario, target, options.settings(), risk.seed, &run.meter);
    match risk.fill.map(safeguard).map(task::finish) {
        Some(Ok(found)) => {
            findings.with_margin = Some(Safeguarded::by_margin(plan, &found));
            lines.push(format!(
                "With \"safety_margin\": {} in the scenario, a fresh simulation fills it {} of the time, at an extra cost of {}.{}",
                found.margin,
                text::percent(found.confirmation.chance_of_filling()),
                text::money(found.plan.objectives().cost - plan.objectives().cost, run.network.currency()),
                found.locks_in_words(),
            ));
        }
        Some(Err(cause)) => findings.reasons.push(cause),
        None => {}
    }
    let status = if findings.reasons.is_empty() { WITH_A_PLAN } else { WITHOUT_A_PLAN };
    let text = match options.json {
        true => answer::pretty(&Asked { solved: run.solved(), findings }),
        false => printable_lines(lines.iter().chain(&findings.reasons)),
    };
    Ok((text, status))
}
