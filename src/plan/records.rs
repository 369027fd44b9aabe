//! Each item's MRP record: its opening stock, its lots, what enters and leaves, and its closing stock.

use super::CheckedPlan;
use crate::network::{Activity, ItemId, Network, Stage};
use crate::scenario::{Cell, Table};

/// Whole lots seldom fill a machine to its last minute.
const NEARLY_ALL: f64 = 0.99;

pub fn is_full(load: f64, capacity: f64) -> bool {
    load > 0.0 && load >= NEARLY_ALL * capacity
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Opening,
    /// A decision, with any cell that locks it. A build that is only implied has the row that it would get.
    Lot(Option<Cell>),
    Enters,
    Leaves,
    Closing,
    /// A figure that is no part of the sum.
    Aside,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub role: Role,
    pub label: String,
    pub values: Vec<f64>,
}

/// An item's stock is its material and its finished units together.
pub fn of_item(network: &Network, plan: &CheckedPlan, item: ItemId) -> Vec<Series> {
    let (mut record, statement) = (Record { network, plan, item, series: Vec::new() }, plan.statement());
    let balance = |period| statement.balance(network, period, item);
    let mut minimum = "Minimum stock";
    record.add(Role::Opening, "Opening stock", &|period| statement.all_stock(network, period, item)[0]);
    record.add_lots();
    match network.items[item].origin.table {
        Table::Products => {
            record.add(Role::Enters, "Assembled, good", &|period| balance(period).entering);
            record.add(Role::Leaves, "Demand", &|period| balance(period).demand);
        }
        Table::Cores => {
            record.add(Role::Enters, "Returns", &|period| balance(period).entering);
            record.add(Role::Leaves, "Torn down", &|period| balance(period).taken);
        }
        _ => {
            record.add_flows_of_parts();
            minimum = "Minimum of parts";
        }
    }
    record.add(Role::Closing, "Closing stock", &|period| statement.all_stock(network, period, item)[1]);
    if !network.items[item].materials.is_empty() {
        record.add(Role::Aside, "Of it, finished parts", &|period| balance(period).closing());
    }
    record.add_unless_none(Role::Aside, minimum, &|period| network.stock_of(item).minimum[period]);
    record.series
}

struct Record<'a> {
    network: &'a Network,
    plan: &'a CheckedPlan,
    item: ItemId,
    series: Vec<Series>,
}

impl Record<'_> {
    fn add(&mut self, role: Role, label: impl Into<String>, value: &dyn Fn(usize) -> f64) {
        self.series.push(Series {
            role,
            label: label.into(),
            values: (0..self.network.periods).map(value).collect(),
        });
    }

    fn add_unless_none(&mut self, role: Role, label: &str, value: &dyn Fn(usize) -> f64) {
        if (0..self.network.periods).any(|period| value(period) > super::TOLERANCE) {
            self.add(role, label, value);
        }
    }

    fn add_lots(&mut self) {
        let Self { network, plan, item, .. } = *self;
        let purchases = network.items[item].offers.iter().map(|&offer| {
            (
                Activity::Purchase(offer),
                format!("Buy {} from {}", network.offers[offer].material.key(), network.seller(offer)),
            )
        });
        let runs = network.items[item].runs.iter().map(|&run| {
            let place = network.place(run);
            let label = match network.runs[run].stage {
                Stage::Teardown => "Tear down".into(),
                Stage::Scrapping => "Scrap".into(),
                Stage::Machining => format!("Run on {place}"),
                Stage::Substitution => format!("Use {place} instead"),
                Stage::Assembly => format!("Start on {place}"),
            };
            (Activity::Run(run), label)
        });
        for (activity, label) in purchases.chain(runs) {
            self.add(Role::Lot(network.lock_cell(activity)), label, &|period| {
                plan.lots().units(network, period, activity)
            });
        }
    }

    fn add_flows_of_parts(&mut self) {
        let Self { network, plan, item: id, .. } = *self;
        let (item, lots) = (&network.items[id], plan.lots());
        let stocks = || item.stocks().map(|stock| &network.stocks[stock]);
        let units = |period, run| lots.run_units(network, period, run);
        self.add(Role::Enters, "Bought, good", &|period| {
            let good = |&offer| network.terms[(period, offer)].good_share * lots.purchases[(period, offer)];
            item.offers.iter().map(good).sum()
        });
        self.add_unless_none(Role::Enters, "Open orders", &|period| {
            stocks().map(|stock| stock.received(period)).sum()
        });
        let recoveries =
            || stocks().flat_map(|stock| &stock.filled_by).filter(|source| network.runs[source.0].item != id);
        if recoveries().next().is_some() {
            self.add(Role::Enters, "From cores", &|period| {
                recoveries().map(|&(run, each)| each * units(period, run)).sum()
            });
        }
        self.add(Role::Leaves, "Into products", &|period| {
            plan.statement().balance(network, period, id).taken
        });
        if item.runs.iter().any(|&run| network.runs[run].good_share < 1.0) {
            self.add(Role::Leaves, "Scrapped", &|period| {
                item.runs.iter().map(|&run| (1.0 - network.runs[run].good_share) * units(period, run)).sum()
            });
        }
    }
}
