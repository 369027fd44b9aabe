//! The `plan` of an answer: its lots by name, and what they come to.

use crate::network::Network;
use crate::plan::{CheckedPlan, NamedPlan, NamedPurchase, statement};
use crate::report::sheets::Layout;
use crate::scenario::{Cell, Table, Value};
use itertools::Itertools;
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
    /// The part of the load that is past the capacity. Absent if the machine has no overtime then.
    #[serde(skip_serializing_if = "Option::is_none")]
    overtime: Option<f64>,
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
        let terms = |line: &statement::Purchase| Terms {
            unit_price: line.unit_cost,
            days: line.days,
            order_by_day: network.period_number(line.period).map(|_| line.order_by_day(network)),
            co2_is_estimate: network.offers[line.id].is_co2_estimated,
        };
        let mut lines = plan.statement().purchases.iter().filter(|_| is_detailed);
        let named = NamedPlan::new(network, plan.lots());
        Self {
            lots: named.map_purchases(|lot| Purchase { lot, terms: lines.next().map(terms) }),
            totals: is_detailed.then(|| Totals::new(network, plan)),
        }
    }
}

impl Totals {
    fn new(network: &Network, plan: &CheckedPlan) -> Self {
        let statement = plan.statement();
        let fees = statement.fees.iter().map(|fee| SupplierFee {
            supplier: network.supplier_name(fee.supplier).into(),
            cost: fee.cost,
            period: network.period_number(fee.period),
        });
        let of_machines = statement
            .loads
            .iter()
            .filter(|&((_, id), _)| network.resources[id].origin.table == Table::Machines);
        let loads = of_machines.map(|((period, id), &load)| MachineLoad {
            machine: network.resource_name(id).into(),
            load,
            capacity: network.resources[id].capacity[period],
            overtime: (network.resources[id].overtime[period].most > 0.0)
                .then(|| statement.overtime(network, period, id)),
            period: network.period_number(period),
        });
        let last = network.periods - 1;
        let by_row = network.components().sorted_by_key(|&item| network.items[item].origin);
        let left_over = by_row.map(|item| LeftOver {
            component: network.item_name(item).into(),
            parts: statement.balance(network, last, item).held().max(0.0),
            material: statement.material_left(network, last, item).max(0.0),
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
        || Layout::of(network) == Layout::ByPeriod
        || network.offers.values().any(|offer| offer.is_co2_estimated)
}
