//! The `plan` of an answer: its lots by name, and what they come to.

use crate::network::Network;
use crate::plan::by_stage::statement::Line;
use crate::plan::{CheckedPlan, NamedPlan, NamedPurchase};
use crate::scenario::{Cell, Table, Value};
use serde::Serialize;

#[derive(Serialize)]
pub struct Lots {
    #[serde(flatten)]
    lots: NamedPlan<Purchase>,
    #[serde(flatten)]
    totals: Option<Totals>,
}

#[derive(Serialize)]
struct Purchase {
    #[serde(flatten)]
    lot: NamedPurchase,
    #[serde(flatten)]
    terms: Option<Terms>,
}

#[derive(Serialize)]
struct Terms {
    unit_price: f64,
    days: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    order_by_day: Option<f64>,
    co2_is_estimate: bool,
}

#[derive(Serialize)]
struct Totals {
    supplier_fees: Vec<SupplierFee>,
    machine_loads: Vec<MachineLoad>,
    left_over: Vec<LeftOver>,
}

#[derive(Serialize)]
struct SupplierFee {
    supplier: String,
    cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Serialize)]
struct MachineLoad {
    machine: String,
    load: f64,
    /// Written as null if there is no limit.
    capacity: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Serialize)]
struct LeftOver {
    component: String,
    parts: f64,
    material: f64,
}

impl Lots {
    pub fn new(network: &Network, plan: &CheckedPlan) -> Self {
        let is_detailed = has_real_terms(network);
        let terms = |line: &Line| Terms {
            unit_price: line.unit_cost,
            days: line.days,
            order_by_day: network
                .period_number(line.period)
                .map(|_| (network.due_days(line.period) - line.days).max(0.0)),
            co2_is_estimate: network.plant.offers[line.row].co2_kg.is_none(),
        };
        let mut lines = plan.by_stage().purchases.iter().filter(|_| is_detailed);
        let named = NamedPlan::new(network, plan.stage_lots());
        Self {
            lots: named.map_purchases(|lot| Purchase { lot, terms: lines.next().map(terms) }),
            totals: is_detailed.then(|| Totals::new(network, plan)),
        }
    }
}

impl Totals {
    fn new(network: &Network, plan: &CheckedPlan) -> Self {
        let statement = plan.by_stage();
        let fees = statement.fees.iter().map(|fee| SupplierFee {
            supplier: network.plant.suppliers[fee.row].name.clone(),
            cost: fee.cost,
            period: network.period_number(fee.period),
        });
        let loads = statement.machine_loads.iter().zip(&network.machine_capacities).enumerate();
        let loads = loads.map(|(position, (&load, &capacity))| MachineLoad {
            machine: network.plant.machines[position % network.plant.machines.len()].name.clone(),
            load,
            capacity,
            period: network.period_number(position / network.plant.machines.len()),
        });
        let closing = network.in_period(&statement.balances, network.periods - 1);
        let left_over = network.plant.components.iter().zip(closing).map(|(component, balance)| LeftOver {
            component: component.name.clone(),
            parts: balance.parts_left().max(0.0),
            material: balance.material_left().max(0.0),
        });
        Self { supplier_fees: fees.collect(), machine_loads: loads.collect(), left_over: left_over.collect() }
    }
}

/// A scenario in the paper's terms alone gets the paper's lots alone.
fn has_real_terms(network: &Network) -> bool {
    let beyond_the_paper = [
        (Table::Components, &["on_hand", "bought_ready"][..]),
        (Table::Offers, &["lead_days", "pack_units", "price_breaks"]),
        (Table::Suppliers, &["name"]),
        (Table::Routes, &["time_per_unit", "setup_time", "setup_cost", "unit_cost", "yield", "material"]),
    ];
    let is_given = |table: Table, key: &str| {
        let first = Cell::at(table, 0, key);
        (0..network.plant.rows(table).count())
            .any(|row| network.plant.get(Cell { row, ..first }) != Value::Absent)
    };
    beyond_the_paper.iter().any(|&(table, keys)| keys.iter().any(|key| is_given(table, key)))
        || !network.plant.is_single_order()
        || network.plant.offers.iter().any(|offer| offer.co2_kg.is_none())
}
