//! Where a plant with products, cores or a calendar first falls short, and what would make up for it.

use super::Reason;
use super::causes::smallest_purchase;
use super::words::{MOST_NAMED, stated};
use crate::plan::statement::Statement;
use crate::plan::{CheckedPlan, Plan, TOLERANCE};
use crate::scenario::{Cell, Network, Plant, Table, Value};
use crate::solver::nearest_plan;
use crate::sort;
use crate::text::{self, amount};
use std::rc::Rc;
use web_time::{Duration, Instant};

/// A machine, an assembler or a component.
struct Shortfall {
    table: Table,
    row: usize,
    /// The periods in which it is short, each with the load that it would have, or the parts that are missing.
    periods: Vec<(usize, f64)>,
}

/// Every change that is offered has a checked plan.
pub async fn explain(network: &Network, seconds: f64) -> Vec<Reason> {
    let mut plant = Plant::clone(network);
    (plant.order.co2_cap_kg, plant.order.min_recycled_share) = (None, None);
    let deadline =
        Duration::try_from_secs_f64(seconds).ok().and_then(|limit| Instant::now().checked_add(limit));
    let Ok(unlimited) = Network::new(Rc::new(plant)) else { return Vec::new() };
    let Some(plan) = nearest_plan(&unlimited, deadline).await else { return Vec::new() };
    let mut shortfalls = find(network, &Statement::new(network, &plan));
    sort::by(&mut shortfalls, |a, b| a.periods[0].0.cmp(&b.periods[0].0));
    let mut sentences: Vec<String> =
        shortfalls.iter().take(MOST_NAMED).map(|shortfall| shortfall.cause(network)).collect();
    if !shortfalls.is_empty() && mends(&unlimited, &shortfalls, &plan) {
        let changes: Vec<String> = shortfalls.iter().map(|shortfall| shortfall.change(network)).collect();
        let unless = if mends(network, &shortfalls, &plan) {
            ""
        } else {
            ", leaving aside the CO₂ cap and the recycled share"
        };
        sentences.push(format!("There is a plan with {}{unless}.", text::listed(&changes)));
    }
    sentences.into_iter().map(stated).collect()
}

fn find(network: &Network, statement: &Statement) -> Vec<Shortfall> {
    let mut shortfalls = Vec::new();
    let mut note = |table: Table, figure: &dyn Fn(usize, usize, usize) -> Option<f64>| {
        let count = network.rows(table).count();
        for row in 0..count {
            let short = |period| Some((period, figure(row, period, period * count + row)?));
            let periods: Vec<_> = (0..network.periods).filter_map(short).collect();
            shortfalls.extend((!periods.is_empty()).then_some(Shortfall { table, row, periods }));
        }
    };
    let overload = |load: f64, capacity: f64| {
        (load > capacity + TOLERANCE).then(|| text::rounded(load - TOLERANCE / 2.0, -2, f64::ceil))
    };
    note(Table::Machines, &|_, _, at| overload(statement.machine_loads[at], network.machine_capacities[at]));
    note(Table::Assemblers, &|_, _, at| {
        overload(statement.assembler_loads[at], network.assembler_capacities[at])
    });
    note(Table::Components, &|row, period, at| {
        let missing = network.component_stocks[row].min_stock[period] - statement.balances[at].parts_left();
        (missing > TOLERANCE).then(|| (missing - TOLERANCE / 2.0).ceil())
    });
    shortfalls
}

fn mends(network: &Network, shortfalls: &[Shortfall], plan: &Plan) -> bool {
    let mut plant = Plant::clone(network);
    shortfalls.iter().for_each(|shortfall| shortfall.mend(network, &mut plant));
    Network::new(Rc::new(plant)).is_ok_and(|mended| CheckedPlan::new(&mended, plan.clone()).is_ok())
}

impl Shortfall {
    fn most(&self) -> f64 {
        self.periods.iter().map(|period| period.1).fold(0.0, f64::max)
    }

    fn capacity(&self, network: &Network, period: usize) -> Option<f64> {
        network.get(Cell::at(self.table, self.row, "capacity")).in_period(period)
    }

    fn mend(&self, network: &Network, plant: &mut Plant) {
        if self.table == Table::Components {
            plant.components[self.row].on_hand = Some(network.components[self.row].on_hand() + self.most());
            return;
        }
        let mut capacities: Vec<_> =
            (0..network.periods).map(|period| self.capacity(network, period)).collect();
        self.periods.iter().for_each(|&(period, load)| capacities[period] = Some(load));
        let value = if network.has_calendar() { Value::ByPeriod(&capacities) } else { capacities[0].into() };
        plant.set(Cell::at(self.table, self.row, "capacity"), value);
    }

    fn cause(&self, network: &Network) -> String {
        let (name, (period, figure)) = (network.row_name(self.table, self.row), self.periods[0]);
        if self.table == Table::Components {
            let why = why_parts_lack(network, self.row, period);
            return format!(
                "{name} is {} short{}: {why}.",
                text::counted(figure as usize, "part"),
                network.when(period)
            );
        }
        let capacity = self.capacity(network, period).unwrap_or_default();
        let [short, needed, capacity] = [figure - capacity, figure, capacity].map(amount);
        format!(
            "{name} is short of capacity{} by {short}: it needs {needed}, and has {capacity}.",
            network.when(period)
        )
    }

    fn change(&self, network: &Network) -> String {
        let name = network.row_name(self.table, self.row);
        if self.table == Table::Components {
            return format!("{} more of {name} on hand", amount(self.most()));
        }
        let raised: Vec<String> =
            self.periods.iter().map(|&(period, load)| amount(load) + &network.when(period)).collect();
        format!("{name}’s capacity at {}", text::listed(&raised))
    }
}

fn why_parts_lack(network: &Network, row: usize, period: usize) -> String {
    let quickest =
        network.offers_of[row].iter().map(|&offer| smallest_purchase(network, offer).days).reduce(f64::min);
    match quickest {
        _ if network.routes_of[row].is_empty() && !network.components[row].bought_ready() => {
            "it has no route, and is not bought ready".into()
        }
        None => "it has no offer".into(),
        Some(days) if days > network.due_days(period) + TOLERANCE => {
            format!("its quickest offer takes {}", text::days(text::rounded(days, -2, f64::ceil)))
        }
        Some(_) => "its offers cannot bring enough in time".into(),
    }
}
