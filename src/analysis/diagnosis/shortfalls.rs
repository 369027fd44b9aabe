//! Where a plant with products, cores or a calendar first falls short, and what would make up for it.

use super::causes::smallest_purchase;
use super::words::{mended, stated};
use super::{Edit, Reason};
use crate::network::Network;
use crate::plan::by_stage::{Plan, statement::Statement};
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Cell, Plant, Table};
use crate::solver::{Lack, Meter, Solver, nearest_plan, relaxed_lacks};
use crate::text::{self, amount};
use std::sync::Arc;

const MOST_CAUSES: usize = 3;
const MOST_CHANGES_NAMED: usize = 2;
/// Whole lots and set-ups take more than the relaxation says. These shares more are tried in turn.
const MARGINS: [f64; 5] = [0.0, 0.01, 0.05, 0.25, 1.0];

/// A machine, an assembler or a component.
struct Shortfall {
    table: Table,
    row: usize,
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
        plan = any_plan(edit_for(network, &eased).applied_to(&unlimited.plant), seconds_a_trial, meter).await;
        if plan.is_some() {
            break;
        }
    }
    if plan.is_none() {
        plan = nearest_plan(&unlimited, deadline).await.map(|plan| Plan::of(network, &plan));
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
        let mended = edit.applied_to(&network.plant).zip(plan.clone()).filter(|_| !changes.is_empty());
        mended.is_some_and(|(network, plan)| CheckedPlan::of_stages(&network, plan).is_ok())
    };
    if holds(&unlimited) {
        let sentence = format!("There is a plan with {}", in_words(network, &changes));
        reasons.push(
            if holds(network)
                || any_plan(edit.applied_to(&network.plant), seconds_a_trial, meter).await.is_some()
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
    Some(Solver::for_any_plan(&network?, seconds).metered(meter).solve().await.plan?.stage_lots().clone())
}

/// The earliest first. `figure` is given a table, a row and a period.
fn find(network: &Network, figure: &dyn Fn(Table, usize, usize) -> Option<f64>) -> Vec<Shortfall> {
    let mut shortfalls = Vec::new();
    for table in [Table::Machines, Table::Assemblers, Table::Components] {
        for row in 0..network.plant.rows(table).count() {
            let short = |period| Some((period, figure(table, row, period)?));
            let periods: Vec<_> = (0..network.periods).filter_map(short).collect();
            shortfalls.extend((!periods.is_empty()).then_some(Shortfall { table, row, periods }));
        }
    }
    shortfalls.sort_by(|a, b| a.periods[0].0.cmp(&b.periods[0].0));
    shortfalls
}

fn capacity(network: &Network, table: Table, row: usize, period: usize) -> Option<f64> {
    network.plant.get(Cell::at(table, row, "capacity")).in_period(period)
}

fn whole_above(parts: f64) -> f64 {
    (parts - TOLERANCE / 2.0).ceil()
}

/// To the decimals that [`amount`] shows.
fn load_above(load: f64) -> f64 {
    text::rounded(load - TOLERANCE / 2.0, if load < 1000.0 { -2 } else { 0 }, f64::ceil)
}

fn of_relaxation(network: &Network, lacks: &[Lack]) -> Vec<Shortfall> {
    find(network, &|table, row, period| {
        let own = lacks.iter().filter(|lack| (lack.table, lack.row) == (table, row));
        let lack = own.clone().find(|lack| lack.period == period)?;
        Some(match table {
            Table::Components => {
                whole_above(own.filter(|lack| lack.period <= period).map(|lack| lack.amount).sum())
            }
            _ => load_above(capacity(network, table, row, period)? + lack.amount),
        })
    })
}

fn of_plan(network: &Network, statement: &Statement) -> Vec<Shortfall> {
    find(network, &|table, row, period| {
        let at = period * network.plant.rows(table).count() + row;
        if table == Table::Components {
            let missing =
                network.component_stocks[row].min_stock[period] - statement.balances[at].parts_left();
            return (missing > TOLERANCE).then(|| whole_above(missing));
        }
        let load =
            if table == Table::Machines { &statement.machine_loads } else { &statement.assembler_loads }[at];
        (load > capacity(network, table, row, period)? + TOLERANCE).then(|| load_above(load))
    })
}

fn edit_for(network: &Network, shortfalls: &[Shortfall]) -> Edit {
    Edit::All(shortfalls.iter().map(|shortfall| shortfall.edit(network)).collect())
}

fn in_words(network: &Network, changes: &[Shortfall]) -> String {
    let mut words: Vec<String> =
        changes.iter().take(MOST_CHANGES_NAMED).map(|change| change.change(network)).collect();
    if changes.len() > MOST_CHANGES_NAMED {
        words.push(text::counted(changes.len() - MOST_CHANGES_NAMED, "more change"));
    }
    text::listed(&words)
}

fn label(changes: &[Shortfall]) -> String {
    match changes {
        [Shortfall { table: Table::Components, .. }] => "Add the stock".into(),
        [_] => "Raise the capacity".into(),
        _ => format!("Make these {} changes", changes.len()),
    }
}

impl Shortfall {
    fn most(&self) -> f64 {
        self.periods.iter().map(|period| period.1).fold(0.0, f64::max)
    }

    fn capacity(&self, network: &Network, period: usize) -> Option<f64> {
        capacity(network, self.table, self.row, period)
    }

    /// A machine gets its margin in every period, since each has set-ups that the relaxation pays only in part.
    fn with_margin(&self, network: &Network, margin: f64) -> Self {
        let figure = |period: usize| {
            let own = self.periods.iter().find(|own| own.0 == period).map(|own| own.1);
            match self.table {
                Table::Components => own.map(|parts| parts + (margin * parts.max(100.0)).ceil()),
                _ => own.or(self.capacity(network, period)).map(|load| load * (1.0 + margin)),
            }
        };
        let periods = (0..network.periods).filter_map(|period| Some((period, figure(period)?))).collect();
        Self { periods, ..*self }
    }

    fn edit(&self, network: &Network) -> Edit {
        if self.table == Table::Components {
            let on_hand = network.plant.components[self.row].on_hand() + self.most();
            return Edit::Set(vec![(Cell::at(self.table, self.row, "on_hand"), Some(on_hand))]);
        }
        let mut capacities: Vec<_> =
            (0..network.periods).map(|period| self.capacity(network, period)).collect();
        self.periods.iter().for_each(|&(period, load)| capacities[period] = Some(load));
        Edit::of_periods(Cell::at(self.table, self.row, "capacity"), capacities)
    }

    fn cause(&self, network: &Network) -> String {
        let (name, (period, figure)) = (network.plant.row_name(self.table, self.row), self.periods[0]);
        let when = network.when(period);
        if self.table == Table::Components {
            let (parts, why) =
                (text::counted(figure as usize, "part"), why_parts_lack(network, self.row, period));
            return format!("{name} is {parts} short{when}: {why}.");
        }
        let capacity = self.capacity(network, period).unwrap_or_default();
        let [short, needed, capacity] = [figure - capacity, figure, capacity].map(amount);
        format!("{name} is short of capacity{when} by {short}: it needs {needed}, and has {capacity}.")
    }

    fn change(&self, network: &Network) -> String {
        let name = network.plant.row_name(self.table, self.row);
        match self.periods[..] {
            _ if self.table == Table::Components => format!("{} more of {name} on hand", amount(self.most())),
            [(period, load)] => format!("{name}’s capacity at {}{}", amount(load), network.when(period)),
            _ => {
                let rise = |&(period, load): &(usize, f64)| {
                    load - self.capacity(network, period).unwrap_or_default()
                };
                let most = amount(self.periods.iter().map(rise).fold(0.0, f64::max));
                format!("{name}’s capacity up to {most} higher in {} periods", self.periods.len())
            }
        }
    }
}

fn why_parts_lack(network: &Network, row: usize, period: usize) -> String {
    let quickest =
        network.offers_of[row].iter().map(|&offer| smallest_purchase(network, offer).days).reduce(f64::min);
    match quickest {
        _ if network.routes_of[row].is_empty() && !network.plant.components[row].bought_ready() => {
            "it has no route, and is not bought ready".into()
        }
        None => "it has no offer".into(),
        Some(days) if days > network.due_days(period) + TOLERANCE => {
            format!("its quickest offer takes {}", text::days(text::rounded(days, -2, f64::ceil)))
        }
        Some(_) => "its offers cannot bring enough in time".into(),
    }
}
