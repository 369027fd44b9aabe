//! Where a plant with products, cores or a calendar first falls short, and what would make up for it.

use super::Reason;
use super::causes::{days_rounded_up, quickest_offer};
use super::words::{mended, stated};
use crate::analysis::first_few;
use crate::network::{ItemId, Network};
use crate::plan::statement::Statement;
use crate::plan::{CheckedPlan, Plan, TOLERANCE};
use crate::scenario::{Edit, Plant};
use crate::solver::{Lack, Meter, Scarce, Solver, nearest_plan, relaxed_lacks};
use crate::text::{self, amount};
use itertools::Itertools;
use std::sync::Arc;

const MOST_CAUSES: usize = 3;
const MOST_CHANGES_NAMED: usize = 2;
/// Whole lots and set-ups take more than the relaxation says. These shares more are tried in turn.
const MARGINS: [f64; 5] = [0.0, 0.01, 0.05, 0.25, 1.0];

struct Shortfall {
    of: Scarce,
    /// The periods in which it is short, each with the load that it would have, or the parts that are missing by then.
    periods: Vec<(usize, f64)>,
}

/// Every change that is offered has a checked plan.
pub async fn explain(network: &Network, seconds: f64, meter: &Meter) -> Vec<Reason> {
    let mut plant = Plant::clone(&network.plant);
    (plant.order.co2_cap_kg, plant.order.min_recycled_share) = (None, None);
    let deadline = meter.deadline(seconds);
    let Ok(unlimited) = Network::new(Arc::new(plant)) else { return Vec::new() };
    let causes = of_relaxation(network, &relaxed_lacks(&unlimited, deadline).await);
    let seconds_a_trial = seconds / (MARGINS.len() + 3) as f64;
    let mut plan = None;
    for margin in MARGINS.into_iter().filter(|_| !causes.is_empty()) {
        let eased: Vec<Shortfall> = causes.iter().map(|cause| cause.with_margin(network, margin)).collect();
        plan = any_plan(super::edited(&unlimited.plant, &edit_for(network, &eased)), seconds_a_trial, meter)
            .await;
        if plan.is_some() {
            break;
        }
    }
    if plan.is_none() {
        plan = nearest_plan(&unlimited, deadline).await;
    }
    meter.stops_at(deadline);
    let changes = plan.as_ref().map_or(Vec::new(), |plan| of_plan(network, &Statement::new(network, plan)));
    let named = if causes.is_empty() { &changes } else { &causes };
    let mut reasons: Vec<Reason> =
        named.iter().take(MOST_CAUSES).map(|cause| stated(cause.cause(network))).collect();
    if named.len() > MOST_CAUSES {
        reasons
            .push(stated(format!("In all, {} machines, assemblers or components fall short.", named.len())));
    }
    let edit = edit_for(network, &changes);
    let holds = |network: &Network| {
        let mended = super::edited(&network.plant, &edit).zip(plan.clone()).filter(|_| !changes.is_empty());
        mended.is_some_and(|(network, plan)| CheckedPlan::new(&network, plan).is_ok())
    };
    if holds(&unlimited) {
        let words = changes.iter().map(|change| change.change(network));
        let words = first_few(words, MOST_CHANGES_NAMED, "more change");
        let sentence = format!("There is a plan with {}", text::listed(&words));
        reasons.push(
            if holds(network)
                || any_plan(super::edited(&network.plant, &edit), seconds_a_trial, meter).await.is_some()
            {
                mended(sentence + ".", label(&changes), edit)
            } else {
                stated(sentence + ", leaving aside the CO₂ cap and the recycled share.")
            },
        );
    }
    reasons
}

async fn any_plan(network: Option<Network>, seconds: f64, meter: &Meter) -> Option<Plan> {
    Some(Solver::for_any_plan(&network?, seconds).metered(meter).solve().await.plan?.lots().clone())
}

/// The earliest first. `figure` is also given a period.
fn find(network: &Network, figure: &dyn Fn(Scarce, usize) -> Option<f64>) -> Vec<Shortfall> {
    let all = network
        .machines_and_assemblers()
        .map(Scarce::Capacity)
        .chain(network.components().map(Scarce::Parts));
    let of_one = |of| {
        let periods: Vec<_> =
            (0..network.periods).filter_map(|period| Some((period, figure(of, period)?))).collect();
        (!periods.is_empty()).then_some(Shortfall { of, periods })
    };
    all.filter_map(of_one).sorted_by_key(|shortfall| shortfall.periods[0].0).collect()
}

fn whole_above(parts: f64) -> f64 {
    (parts - TOLERANCE / 2.0).ceil()
}

/// To the decimals that [`amount`] shows.
fn load_above(load: f64) -> f64 {
    text::rounded(load - TOLERANCE / 2.0, if load < 1000.0 { -2 } else { 0 }, f64::ceil)
}

fn of_relaxation(network: &Network, lacks: &[Lack]) -> Vec<Shortfall> {
    find(network, &|of, period| {
        let own = lacks.iter().filter(|lack| lack.of == of);
        let lack = own.clone().find(|lack| lack.period == period)?;
        Some(match of {
            Scarce::Parts(_) => {
                whole_above(own.filter(|lack| lack.period <= period).map(|lack| lack.amount).sum())
            }
            Scarce::Capacity(resource) => {
                load_above(network.resources[resource].capacity[period] + lack.amount)
            }
        })
    })
}

fn of_plan(network: &Network, statement: &Statement) -> Vec<Shortfall> {
    find(network, &|of, period| match of {
        Scarce::Parts(item) => {
            let missing =
                network.stock_of(item).minimum[period] - statement.balance(network, period, item).closing();
            (missing > TOLERANCE).then(|| whole_above(missing))
        }
        Scarce::Capacity(resource) => {
            let load = statement.loads[(period, resource)];
            (load > network.resources[resource].capacity[period] + TOLERANCE).then(|| load_above(load))
        }
    })
}

fn edit_for(network: &Network, shortfalls: &[Shortfall]) -> Edit {
    Edit::All(shortfalls.iter().map(|shortfall| shortfall.edit(network)).collect())
}

fn label(changes: &[Shortfall]) -> String {
    match changes {
        [Shortfall { of: Scarce::Parts(_), .. }] => "Add the stock".into(),
        [_] => "Raise the capacity".into(),
        _ => format!("Make these {} changes", changes.len()),
    }
}

impl Shortfall {
    fn most(&self) -> f64 {
        self.periods.iter().map(|period| period.1).fold(0.0, f64::max)
    }

    /// Nothing for a component, and for no limit.
    fn capacity(&self, network: &Network, period: usize) -> Option<f64> {
        let Scarce::Capacity(resource) = self.of else { return None };
        Some(network.resources[resource].capacity[period]).filter(|capacity| capacity.is_finite())
    }

    /// A machine gets its margin in every period, since each has set-ups that the relaxation pays only in part.
    fn with_margin(&self, network: &Network, margin: f64) -> Self {
        let figure = |period: usize| {
            let own = self.periods.iter().find(|own| own.0 == period).map(|own| own.1);
            match self.of {
                Scarce::Parts(_) => own.map(|parts| parts + (margin * parts.max(100.0)).ceil()),
                Scarce::Capacity(_) => {
                    own.or(self.capacity(network, period)).map(|load| load * (1.0 + margin))
                }
            }
        };
        let periods = (0..network.periods).filter_map(|period| Some((period, figure(period)?))).collect();
        Self { periods, ..*self }
    }

    fn edit(&self, network: &Network) -> Edit {
        match self.of {
            Scarce::Parts(item) => {
                let cell = network.opening_cell(network.items[item].stock);
                Edit::Set(vec![(cell, Some(network.plant.get(cell).number().unwrap_or(0.0) + self.most()))])
            }
            Scarce::Capacity(resource) => {
                let mut capacities: Vec<_> =
                    (0..network.periods).map(|period| self.capacity(network, period)).collect();
                self.periods.iter().for_each(|&(period, load)| capacities[period] = Some(load));
                Edit::of_periods(network.resources[resource].origin.cell("capacity"), capacities)
            }
        }
    }

    fn cause(&self, network: &Network) -> String {
        let (period, figure) = self.periods[0];
        let when = network.when(period);
        match self.of {
            Scarce::Parts(item) => {
                let (name, parts) = (network.item_name(item), text::counted(figure as usize, "part"));
                format!("{name} is {parts} short{when}: {}.", why_parts_lack(network, item, period))
            }
            Scarce::Capacity(resource) => {
                let (name, capacity) =
                    (network.resource_name(resource), network.resources[resource].capacity[period]);
                let [short, needed, capacity] = [figure - capacity, figure, capacity].map(amount);
                format!(
                    "{name} is short of capacity{when} by {short}: it needs {needed}, and has {capacity}."
                )
            }
        }
    }

    fn change(&self, network: &Network) -> String {
        let resource = match self.of {
            Scarce::Parts(item) => {
                return format!("{} more of {} on hand", amount(self.most()), network.item_name(item));
            }
            Scarce::Capacity(resource) => resource,
        };
        let name = network.resource_name(resource);
        if let [(period, load)] = self.periods[..] {
            return format!("{name}’s capacity at {}{}", amount(load), network.when(period));
        }
        let rises =
            self.periods.iter().map(|&(period, load)| load - network.resources[resource].capacity[period]);
        format!(
            "{name}’s capacity up to {} higher in {} periods",
            amount(rises.fold(0.0, f64::max)),
            self.periods.len()
        )
    }
}

fn why_parts_lack(network: &Network, item: ItemId, period: usize) -> String {
    match quickest_offer(network, item) {
        _ if network.items[item].runs.is_empty() && !network.items[item].is_bought_ready() => {
            "it has no route, and is not bought ready".into()
        }
        None => "it has no offer".into(),
        Some(line) if line.days > network.due_days[period] + TOLERANCE => {
            format!("its quickest offer takes {}", days_rounded_up(line.days))
        }
        Some(_) => "its offers cannot bring enough in time".into(),
    }
}
