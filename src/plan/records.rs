//! Each item's MRP record: its opening stock, its lots, what enters and leaves, and its closing stock.

use super::CheckedPlan;
use crate::network::{Activity, ItemId, Network, RunId, Stage};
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
            record.add(Role::Enters, "Assembled, good", &|period| made(network, plan, item, period));
            record
                .add_unless_none(Role::Enters, "Bought, good", &|period| bought(network, plan, item, period));
            record.add_unless_none(Role::Enters, "In progress or on order", &|period| {
                network.stock_of(item).received(period)
            });
            record.add(Role::Leaves, "Demand", &|period| balance(period).demand);
        }
        Table::Cores => {
            record.add(Role::Enters, "Returns", &|period| network.stock_of(item).received(period));
            record
                .add_unless_none(Role::Enters, "Bought, good", &|period| bought(network, plan, item, period));
            record.add_unless_none(Role::Enters, "From other cores", &|period| {
                recovered(network, plan, item, period)
            });
            let label =
                if network.items[item].runs.len() > 1 { "Torn down or scrapped" } else { "Torn down" };
            record.add(Role::Leaves, label, &|period| balance(period).taken);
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
    if (0..network.periods)
        .any(|period| balance(period).owed > super::TOLERANCE && balance(period).held() > super::TOLERANCE)
    {
        record.add(Role::Aside, "Kept for later builds", &|period| {
            balance(period).held().min(balance(period).owed)
        });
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
        let (item, statement) = (&network.items[id], plan.statement());
        let runs = || item.runs.iter().map(|&run| (run, &network.runs[run]));
        if !item.offers.is_empty() || runs().all(|run| run.1.stage == Stage::Machining) {
            self.add(Role::Enters, "Bought, good", &|period| bought(network, plan, id, period));
        }
        let has_work_in_progress = !item.is_bought_ready()
            && (0..network.periods).any(|period| network.stock_of(id).received(period) > 0.0);
        self.add_unless_none(
            Role::Enters,
            if has_work_in_progress { "In progress or on order" } else { "Open orders" },
            &|period| item.stocks().map(|stock| network.stocks[stock].received(period)).sum(),
        );
        if network.sources_of(id).next().is_some() {
            self.add(Role::Enters, "From cores", &|period| recovered(network, plan, id, period));
        }
        // Material that is machined at once stays in the item's stock, but for its scrap.
        let stays_in_stock = runs().all(|(_, run)| run.stage == Stage::Machining && run.delay == 0);
        if !stays_in_stock {
            let substitutions = runs().filter(|run| run.1.stage == Stage::Substitution).count();
            let label = match substitutions {
                0 => "Made, good",
                _ if substitutions == item.runs.len() => "From substitutes",
                _ => "Made, good, or from substitutes",
            };
            self.add(Role::Enters, label, &|period| made(network, plan, id, period));
            self.add_unless_none(Role::Leaves, "Material released", &|period| {
                item.materials.iter().map(|&stock| statement.balances[(period, stock)].taken).sum()
            });
        }
        let balance = |period| statement.balance(network, period, id);
        let has_sub_assemblies = network.users_of(id).iter().any(|user| network.items[user.0].level > 0);
        self.add(Role::Leaves, if has_sub_assemblies { "Into builds" } else { "Into products" }, &|period| {
            balance(period).assembled
        });
        self.add_unless_none(Role::Leaves, "As a substitute", &|period| {
            balance(period).taken - balance(period).assembled
        });
        self.add_unless_none(Role::Leaves, "Demand as spares", &|period| balance(period).demand);
        if stays_in_stock && runs().any(|run| run.1.good_share < 1.0) {
            self.add(Role::Leaves, "Scrapped", &|period| {
                runs()
                    .map(|(id, run)| (1.0 - run.good_share) * plan.lots().run_units(network, period, id))
                    .sum()
            });
        }
    }
}

fn bought(network: &Network, plan: &CheckedPlan, item: ItemId, period: usize) -> f64 {
    let good = |&offer| network.terms[(period, offer)].good_share * plan.lots().purchases[(period, offer)];
    network.items[item].offers.iter().map(good).sum()
}

/// What the runs that end in a period give to an item, each with the item whose run it is.
fn outputs(network: &Network, plan: &CheckedPlan, item: ItemId, period: usize) -> Vec<(ItemId, f64)> {
    let sources = network.items[item].stocks().flat_map(|stock| &network.stocks[stock].filled_by);
    let output = |&(id, each): &(RunId, f64)| {
        let run = &network.runs[id];
        Some((run.item, each * plan.lots().run_units(network, period.checked_sub(run.delay)?, id)))
    };
    sources.filter_map(output).collect()
}

fn made(network: &Network, plan: &CheckedPlan, item: ItemId, period: usize) -> f64 {
    outputs(network, plan, item, period)
        .iter()
        .filter(|output| output.0 == item)
        .fold(0.0, |sum, output| sum + output.1)
}

fn recovered(network: &Network, plan: &CheckedPlan, item: ItemId, period: usize) -> f64 {
    outputs(network, plan, item, period)
        .iter()
        .filter(|output| output.0 != item)
        .fold(0.0, |sum, output| sum + output.1)
}
