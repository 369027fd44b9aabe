//! The minimum stocks of products that give every period the chance that is asked for.

use super::runs::{margin_of_error, quantile};
use super::simulation::added_to_demand;
use super::{Question, Runs, simulate, without_a_plan};
use crate::network::{ItemId, Network};
use crate::plan::{CheckedPlan, Lack};
use crate::scenario::{Cell, Edit, Scenario, Table};
use crate::solver::{Aim, Meter, Settings, Solver};
use std::sync::Arc;

pub const MOST_SOLVES: usize = 8;

/// A plan with minimum stocks, and a simulation of it that had no part in choosing them.
pub struct Safeguarded {
    /// For each product that gets some, its minimum stock in each period.
    pub stocks: Vec<(ItemId, Vec<f64>)>,
    /// How many of the first periods are left as they are, since no plan was found that stocks them in time.
    pub periods_left_out: usize,
    pub edit: Edit,
    pub scenario: Scenario,
    pub network: Network,
    pub plan: CheckedPlan,
    /// On the plan's score.
    pub bound: Option<f64>,
    pub confirmation: Runs,
}

/// Raises the stocks by what `runs` of `plan` lose, and solves again, until a fresh simulation confirms the chance.
pub async fn safeguard(
    (scenario, network): (&Scenario, &Network),
    (plan, runs): (&CheckedPlan, &Runs),
    question: Question,
    (settings, seed): (Settings, u64),
    meter: &Meter,
) -> Result<Safeguarded, String> {
    let terms = |product: ItemId| network.stock_of(product);
    let mut stocks: Vec<(ItemId, Vec<f64>)> = (runs.counted.iter())
        .filter(|&&product| terms(product).late_cost.is_none())
        .map(|&product| (product, terms(product).minimum.clone()))
        .collect();
    if stocks.is_empty() {
        return Err(
            "Every product has a late cost, and so can have no minimum stock. Clear a product’s late cost \
            to get minimum stocks for it."
                .into(),
        );
    }
    raise(&mut stocks, runs, question.chance, 1.0);
    let (mut near, mut periods_left_out) = (plan.lots().clone(), 0);
    for round in 0..MOST_SOLVES as u64 {
        let mut kept = stocks.clone();
        for (product, levels) in &mut kept {
            levels[..periods_left_out].copy_from_slice(&terms(*product).minimum[..periods_left_out]);
        }
        let (edit, mut scenario) = (with_stocks(network, &kept), scenario.clone());
        edit.apply(Arc::make_mut(&mut scenario.plant));
        let network =
            scenario.validate().map_err(|_| "The stocks that this takes are too large to plan for.")?;
        let solver = Solver::new(&network, Aim::Compromise(scenario.goals.clone()), settings);
        let answer = solver.metered(meter).starting_from(Some(&near)).solve().await;
        let Some(plan) = answer.plan else {
            // Stock is hardest to build up at the start, before any order can arrive.
            if periods_left_out + 1 < network.periods {
                periods_left_out = (2 * periods_left_out).clamp(1, network.periods - 1);
                continue;
            }
            let most = stocks.iter().flat_map(|stock| &stock.1).copied().fold(0.0, f64::max);
            return Err(without_a_plan("stocks of up to", most, answer.status));
        };
        // A calendar that may fall short has a plan all the same, and shows where the stocks come too late.
        let is_kept = |lack: &&Lack| lack.under > 0.0 && kept.iter().any(|stock| stock.0 == lack.item);
        let lacks = plan.lacks(&network);
        let is_stocked = |period: &usize| !lacks.iter().filter(is_kept).any(|lack| lack.period == *period);
        let first_stocked =
            (periods_left_out..network.periods).find(is_stocked).unwrap_or(network.periods - 1);
        if first_stocked > periods_left_out {
            periods_left_out = first_stocked;
            continue;
        }
        let confirmation = simulate(&network, &plan, question, seed.wrapping_add(round + 1)).await;
        if confirmation.chances()[periods_left_out..].iter().all(|&chance| chance >= question.chance) {
            let bound = answer.bound;
            return Ok(Safeguarded {
                stocks: kept,
                periods_left_out,
                edit,
                scenario,
                network,
                plan,
                bound,
                confirmation,
            });
        }
        raise(&mut stocks, &confirmation, question.chance, 2.0 + round as f64);
        near = plan.lots().clone();
    }
    Err(format!("No minimum stocks that reach it were found in {MOST_SOLVES} solves."))
}

/// Gives each product its mean loss and the same number of standard deviations: the fewest that cover all products
/// at once often enough. Aiming `errors` margins of error past the chance keeps the next runs from failing by luck.
fn raise(stocks: &mut [(ItemId, Vec<f64>)], runs: &Runs, chance: f64, errors: f64) {
    let (count, aim) = (runs.count as f64, chance + (1.0 + errors) * margin_of_error(chance, runs.count));
    for period in 0..runs.periods {
        let (mut moments, mut worst) = (Vec::new(), vec![0.0; runs.count]);
        for &(product, _) in stocks.iter() {
            let losses = || runs.losses(period, product);
            let mean = losses().sum::<f64>() / count;
            let deviation =
                (losses().map(|loss| (loss - mean).powi(2)).sum::<f64>() / count).sqrt().max(1e-6);
            for (worst, loss) in worst.iter_mut().zip(losses()) {
                *worst = f64::max(*worst, (loss - mean) / deviation);
            }
            moments.push((mean, deviation));
        }
        worst.sort_by(f64::total_cmp);
        let deviations = quantile(&worst, aim);
        for ((_, levels), (mean, deviation)) in stocks.iter_mut().zip(moments) {
            levels[period] = levels[period].max((mean + deviations * deviation - 1e-4).ceil() + 0.0);
        }
    }
}

/// An order without products has no minimum stock, and gets a safety margin instead.
fn with_stocks(network: &Network, stocks: &[(ItemId, Vec<f64>)]) -> Edit {
    let edit = |(product, levels): &(ItemId, Vec<f64>)| match network.items[*product].origin {
        origin if network.given_name(origin).is_some() => {
            Edit::of_periods(origin.cell("min_stock"), levels.iter().copied().map(Some).collect())
        }
        _ => {
            let margin =
                network.plant.order.safety_margin() + (levels[0] - added_to_demand(network)).ceil().max(0.0);
            Edit::Set(vec![(Cell::at(Table::Order, 0, "safety_margin"), Some(margin))])
        }
    };
    Edit::All(stocks.iter().map(edit).collect())
}
