//! Between the network and this engine's own model. A single order has one period and one product, each of
//! its runs loads one resource, and nothing in it is held at a cost.

use super::column::Column;
use super::model::{FIRST_MACHINE, Model};
use super::subproblem::{Output, Subproblem};
use crate::network::{Item, ItemId, Network, OfferId, RunId};
use crate::plan::Plan;
use crate::scenario::{Material, Table};
use crate::solver::lot::{Load, Lot};
use crate::solver::tolerances::{SLACK, UNLIMITED};
use std::rc::Rc;

pub fn product(network: &Network) -> &Item {
    &network.items[ItemId::at(0)]
}

/// The components in their order, then assembly.
pub fn subproblems(network: &Network) -> Vec<Subproblem> {
    let mut offers_with_fee = network.suppliers.map(|_| 0);
    for supplier in network.offers.values().filter_map(|offer| offer.fee_of) {
        offers_with_fee[supplier] += 1;
    }
    let purchase = |&offer: &OfferId| {
        let mut lot = Lot::purchase(network, 0, offer);
        if let Some(supplier) = lot.fee_of.take_if(|supplier| offers_with_fee[*supplier] == 1) {
            lot.fixed_cost += network.suppliers[supplier].fee;
        }
        lot
    };
    let components = network.components().map(|item| component(network, &network.items[item], &purchase));
    let builds = &product(network).runs;
    let lots = builds.iter().map(|&build| run(network, build)).chain([Lot::free()]);
    components
        .chain([Subproblem::new(lots.collect(), builds.len(), Output::Products(network.demand))])
        .collect()
}

fn run(network: &Network, run: RunId) -> Lot {
    Lot::run(network, 0, run, network.most_units_alone(0, run, SLACK))
}

fn component(network: &Network, item: &Item, purchase: &dyn Fn(&OfferId) -> Lot) -> Subproblem {
    let release = |&route: &RunId| {
        let load = &network.runs[route].loads[0];
        let mut lot = run(network, route);
        lot.load = Some(Load::on_row(FIRST_MACHINE + load.resource.index(), load));
        lot
    };
    let mut lots: Vec<Lot> = item.runs.iter().map(release).chain(item.offers.iter().map(purchase)).collect();
    let (is_bought_ready, counts_new_parts) = (item.is_bought_ready(), network.min_recycled_share > 0.0);
    if is_bought_ready && !counts_new_parts {
        lots.iter_mut().for_each(|lot| lot.material = None);
    }
    let makers = if is_bought_ready { lots.len() } else { item.runs.len() };
    let parts = &network.stocks[item.stock];
    let per_start = parts.taken_by.first().map_or(0.0, |taker| taker.1);
    let output = Output::Parts { per_start, on_hand: parts.on_hand(), is_bought_ready };
    Subproblem { counts_new_parts, ..Subproblem::new(lots, makers, output) }
}

/// Of all components together.
pub fn parts_a_product(network: &Network) -> f64 {
    let recipe = product(network).runs.first().map(|&build| &network.recipes[network.runs[build].recipes[0]]);
    recipe.iter().flat_map(|recipe| &recipe.takes).map(|flow| flow.units).sum()
}

/// Each machine's capacity, and the mean time that a unit takes on it. Where all its times are whole
/// numbers, a fraction of capacity is of no use.
pub fn machine_rows(network: &Network) -> impl Iterator<Item = (f64, f64)> {
    network.resources_of(&[Table::Machines]).map(|machine| {
        let machine = &network.resources[machine];
        let loads = || machine.runs.iter().map(|&route| network.runs[route].loads[0]);
        let is_whole = loads().all(|load| load.per_unit.fract() == 0.0 && load.setup.fract() == 0.0);
        let time: f64 = loads().map(|load| load.per_unit).sum();
        let capacity = (machine.capacity[0] + SLACK).min(UNLIMITED);
        (
            if is_whole { capacity.floor() } else { capacity },
            if time > 0.0 { time / machine.runs.len() as f64 } else { 1.0 },
        )
    })
}

pub fn starts(network: &Network, plan: &Plan) -> f64 {
    product(network).runs.iter().map(|&build| plan.run_units(network, 0, build)).sum()
}

pub fn to_plan(network: &Network, model: &Model, columns: &[Rc<Column>]) -> Plan {
    let mut plan = Plan::empty(network);
    for (subproblem, column) in model.subproblems.iter().zip(columns) {
        let lot = |position: usize| {
            let lot = &subproblem.lots[position];
            (lot.source, (lot.pack * column.units[position]).floor())
        };
        for (offer, units) in subproblem.purchases().map(lot) {
            plan.purchases[(0, OfferId::at(offer))] = units;
        }
        if subproblem.is_bought_ready() {
            continue;
        }
        for (run, units) in (0..subproblem.makers).map(lot) {
            plan.set_run(network, 0, RunId::at(run), units, 0.0);
        }
        let mut recycled_left = subproblem.material(&column.units)[Material::Recycled as usize].floor();
        for (run, units) in subproblem.recyclers.iter().copied().map(lot) {
            let recycled = units.min(recycled_left);
            recycled_left -= recycled;
            plan.set_run(network, 0, RunId::at(run), units, recycled);
        }
    }
    plan
}
