//! Each item's MRP record: its opening stock, its lots, what enters and leaves, and its closing stock.

use super::CheckedPlan;
use super::by_stage::stock::{Balance, Stock};
use crate::network::Network;
use crate::scenario::{Cell, Table};
use std::collections::HashSet;

/// Whole lots seldom fill a machine to its last minute.
const NEARLY_ALL: f64 = 0.99;

pub fn is_full(load: f64, capacity: f64) -> bool {
    load > 0.0 && load >= NEARLY_ALL * capacity
}

/// A product, a core or a component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub table: Table,
    pub row: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Opening,
    /// A decision, with the cell that locks it. A build that is only implied has the row that it would get.
    Lot(Cell),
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

pub fn items(network: &Network) -> Vec<Item> {
    let counts = [
        (Table::Products, network.product_stocks.len()),
        (Table::Cores, network.plant.cores.len()),
        (Table::Components, network.plant.components.len()),
    ];
    counts.into_iter().flat_map(|(table, count)| (0..count).map(move |row| Item { table, row })).collect()
}

impl Item {
    pub fn name(self, network: &Network) -> &str {
        match self.table {
            Table::Products => network.product_name(self.row),
            table => network.plant.rows(table).get(self.row, 0).text(),
        }
    }

    pub fn record(self, network: &Network, plan: &CheckedPlan) -> Vec<Series> {
        let mut record = Record { network, plan, row: self.row, series: Vec::new() };
        match self.table {
            Table::Products => record.of_product(),
            Table::Cores => record.of_core(),
            _ => record.of_component(),
        }
        record.series
    }
}

struct Record<'a> {
    network: &'a Network,
    plan: &'a CheckedPlan,
    row: usize,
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

    fn of_product(&mut self) {
        let Self { network, plan, row, .. } = *self;
        let stock = |period| -> Stock { network.in_period(&plan.by_stage().products, period)[row] };
        self.add(Role::Opening, "Opening stock", &|period| stock(period).opening);
        for (at, lock) in assembly_locks(network).into_iter().enumerate() {
            if network.pairings[at].product == row {
                let label =
                    format!("Start on {}", network.plant.assemblers[network.pairings[at].assembler].name);
                self.add(Role::Lot(lock), label, &|period| {
                    network.in_period(&plan.stage_lots().starts, period)[at] as f64
                });
            }
        }
        self.add(Role::Enters, "Assembled, good", &|period| stock(period).entering);
        self.add(Role::Leaves, "Demand", &|period| stock(period).leaving);
        self.add(Role::Closing, "Closing stock", &|period| stock(period).closing());
        self.add_unless_none(Role::Aside, "Minimum stock", &|period| {
            network.product_stocks[row].min_stock[period]
        });
    }

    fn of_core(&mut self) {
        let Self { network, plan, row, .. } = *self;
        let stock = |period| -> Stock { network.in_period(&plan.by_stage().cores, period)[row] };
        self.add(Role::Opening, "Opening stock", &|period| stock(period).opening);
        self.add(Role::Lot(Cell::at(Table::Cores, row, "locked_units")), "Tear down", &|period| {
            stock(period).leaving
        });
        self.add(Role::Enters, "Returns", &|period| stock(period).entering);
        self.add(Role::Leaves, "Torn down", &|period| stock(period).leaving);
        self.add(Role::Closing, "Closing stock", &|period| stock(period).closing());
    }

    /// Its stock is its material and its parts together.
    fn of_component(&mut self) {
        let Self { network, plan, row, .. } = *self;
        let lots = plan.stage_lots();
        let balance = |period| -> Balance { network.in_period(&plan.by_stage().balances, period)[row] };
        self.add(Role::Opening, "Opening stock", &|period| {
            let Balance { on_hand, new, recycled, .. } = balance(period);
            on_hand + new.opening + recycled.opening
        });
        let ordered = |offer: usize, period| network.in_period(&lots.purchases, period)[offer] as f64;
        for &offer in &network.offers_of[row] {
            let label = format!(
                "Buy {} from {}",
                network.plant.offers[offer].material().key(),
                network.plant.offers[offer].supplier
            );
            self.add(Role::Lot(Cell::at(Table::Offers, offer, "locked_units")), label, &|period| {
                ordered(offer, period)
            });
        }
        for &route in &network.routes_of[row] {
            let (lock, label) = (
                Cell::at(Table::Routes, route, "locked_units"),
                format!("Run on {}", network.plant.routes[route].machine),
            );
            self.add(Role::Lot(lock), label, &|period| {
                network.in_period(&lots.releases, period)[route].total() as f64
            });
        }
        let bought = |period| -> f64 {
            network.offers_of[row]
                .iter()
                .map(|&offer| network.offer_terms[offer].good_share * ordered(offer, period))
                .sum()
        };
        let recovered = |period| -> f64 {
            let teardowns = network.in_period(&lots.teardowns, period);
            network.recoveries_of[row].iter().map(|&(core, units)| units * teardowns[core] as f64).sum()
        };
        self.add(Role::Enters, "Bought, good", &bought);
        self.add_unless_none(Role::Enters, "Open orders", &|period| {
            balance(period).new.bought + balance(period).recycled.bought - bought(period) - recovered(period)
        });
        if !network.recoveries_of[row].is_empty() {
            self.add(Role::Enters, "From cores", &recovered);
        }
        self.add(Role::Leaves, "Into products", &|period| balance(period).taken);
        if network.routes_of[row].iter().any(|&route| network.route_terms[route].good_share < 1.0) {
            self.add(Role::Leaves, "Scrapped", &|period| {
                balance(period).new.released + balance(period).recycled.released
                    - balance(period).parts_made()
            });
        }
        self.add(Role::Closing, "Closing stock", &|period| {
            balance(period).parts_left() + balance(period).material_left()
        });
        if !network.routes_of[row].is_empty() {
            self.add(Role::Aside, "Of it, finished parts", &|period| balance(period).parts_left());
        }
        self.add_unless_none(Role::Aside, "Minimum of parts", &|period| {
            network.component_stocks[row].min_stock[period]
        });
    }
}

/// For each pairing. An assembler's own lock serves where it has one product to make.
fn assembly_locks(network: &Network) -> Vec<Cell> {
    let with_builds: HashSet<&str> =
        network.plant.builds.iter().map(|build| build.product.as_str()).collect();
    let mut implied = network.plant.builds.len()..;
    let mut lock = |product: usize, assembler: usize| {
        let names = (network.product_name(product), network.plant.assemblers[assembler].name.as_str());
        let (table, row) = match with_builds.contains(names.0) {
            true => (
                Table::Builds,
                network.plant.builds.iter().position(|build| (&*build.product, &*build.assembler) == names),
            ),
            false if network.product_stocks.len() == 1 => (Table::Assemblers, Some(assembler)),
            false => (Table::Builds, implied.next()),
        };
        Cell::at(table, row.unwrap_or_default(), "locked_units")
    };
    network.pairings.iter().map(|pairing| lock(pairing.product, pairing.assembler)).collect()
}
