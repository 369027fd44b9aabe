//! The steps that each stage of a plan could take with no loss, as far as that stage alone can tell.

use super::Step;
use super::group::{Group, Lot};
use crate::network::Network;
use crate::network::by_stage::{OfferTerms, RunTerms};
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::Line;
use crate::scenario::Table;
use crate::solver::tolerances::{SLACK, SUM_ROUND_OFF};

pub fn assembly(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    let lot =
        |(row, terms): (usize, &RunTerms)| run(row, terms, plan.stage_lots().starts[row], terms.capacity);
    let group = Group {
        lots: network.assembler_terms.iter().enumerate().map(lot).collect(),
        need: network.demand,
        line: &|row, units| Line::run(row, &network.assembler_terms[row], units),
    };
    group.preferred().map(|lots| Step { table: Table::Assemblers, lots }).into_iter().collect()
}

pub fn releases(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    let line = |row: usize, units: f64| Line::run(row, &network.route_terms[row], units);
    let lot = |&row: &usize| {
        let (terms, units) = (&network.route_terms[row], plan.stage_lots().releases[row].total());
        let own_load = if units > 0 { line(row, units as f64).load } else { 0.0 };
        let load_of_others = plan.by_stage().machine_loads[network.machine_of[row]] - own_load;
        run(row, terms, units, terms.capacity - load_of_others)
    };
    let components = network.routes_of.iter().zip(&plan.by_stage().balances);
    let steps = components.filter_map(|(routes, balance)| {
        Group { lots: routes.iter().map(lot).collect(), need: balance.taken - balance.on_hand, line: &line }
            .preferred()
    });
    steps.map(|lots| Step { table: Table::Routes, lots }).collect()
}

pub fn purchases(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    let bought = &plan.stage_lots().purchases;
    let mut orders_with = vec![0; network.plant.suppliers.len()];
    let lines = plan.by_stage().purchases.iter();
    lines
        .filter_map(|line| network.offer_terms[line.row].fee_of)
        .for_each(|supplier| orders_with[supplier] += 1);
    // A lot bears its supplier's fee if no other does.
    let line = |row: usize, units: f64| {
        let terms = &network.offer_terms[row];
        let alone = terms.fee_of.filter(|&supplier| orders_with[supplier] == usize::from(bought[row] > 0));
        let line = Line::purchase(row, terms, units);
        Line {
            cost: line.cost + alone.map_or(0.0, |supplier| network.plant.suppliers[supplier].order_cost()),
            ..line
        }
    };
    let lot =
        |&row: &usize| purchase(row, &network.offer_terms[row], bought[row], plan.objectives().lead_time);
    let steps = plan.by_stage().balances.iter().enumerate().filter_map(|(component, balance)| {
        let need = match network.plant.components[component].bought_ready() {
            true => balance.taken - balance.on_hand,
            false => balance.new.released + balance.recycled.released,
        };
        Group { lots: network.offers_of[component].iter().map(lot).collect(), need, line: &line }.preferred()
    });
    steps.map(|lots| Step { table: Table::Offers, lots }).collect()
}

/// All that is bought from a supplier with a fee goes to one other, since no single lot could move without loss.
pub fn suppliers(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    let bought = &plan.stage_lots().purchases;
    let mut lots_of = vec![Vec::new(); network.plant.suppliers.len()];
    for rivals in &network.offers_of {
        for &row in rivals.iter().filter(|&&row| bought[row] > 0) {
            if let Some(supplier) = network.offer_terms[row].fee_of {
                lots_of[supplier].push((row, rivals));
            }
        }
    }
    let cost = |row: usize, units: u64| {
        if units > 0 { Line::purchase(row, &network.offer_terms[row], units as f64).cost } else { 0.0 }
    };
    let moved_to = |lots: &[(usize, &Vec<usize>)], supplier: &str| {
        let mut step = Step { table: Table::Offers, lots: Vec::new() };
        for &(from, rivals) in lots {
            let is_alike = |&&row: &&usize| {
                network.plant.offers[row].supplier == supplier
                    && network.plant.offers[row].material() == network.plant.offers[from].material()
            };
            let to = *rivals.iter().find(is_alike).filter(|&&to| to != from)?;
            let together = bought[from] + bought[to];
            let apart = cost(from, bought[from]) + cost(to, bought[to]);
            (cost(to, together) <= apart * (1.0 + SUM_ROUND_OFF)).then_some(())?;
            step.lots.extend([(from, 0), (to, together)]);
        }
        Some(step)
    };
    let steps = lots_of.iter().filter_map(|lots| {
        let (_, rivals) = lots.first()?;
        rivals.iter().find_map(|&row| moved_to(lots, &network.plant.offers[row].supplier))
    });
    steps.collect()
}

/// `room` is the capacity that other lots leave it.
fn run(row: usize, terms: &RunTerms, units: u64, room: f64) -> Lot {
    let most = ((room - terms.setup_time + SLACK) / terms.time_per_unit).floor();
    locked(
        Lot { row, units, good_share: terms.good_share, pack: 1.0, least: 1.0, most, is_required: false },
        terms.locked_units,
    )
}

/// It must arrive within `days`.
fn purchase(row: usize, terms: &OfferTerms, units: u64, days: f64) -> Lot {
    let days_left = days - terms.lead_days;
    let in_time = match terms.trucks.filter(|trucks| trucks.days > 0.0) {
        _ if days_left < 0.0 => 0.0,
        Some(trucks) if trucks.are_whole => trucks.units * (days_left / trucks.days + SLACK).floor(),
        Some(trucks) => trucks.units * days_left / trucks.days,
        None => f64::INFINITY,
    };
    let pack = terms.pack_units;
    let lot = Lot {
        row,
        units,
        good_share: terms.good_share,
        pack,
        least: Line::smallest_purchase(row, terms).units,
        most: pack * ((terms.max_units.min(in_time) + SLACK) / pack).floor(),
        is_required: terms.committed && terms.min_units > 0.0,
    };
    locked(lot, terms.locked_units)
}

fn locked(lot: Lot, lock: Option<f64>) -> Lot {
    match lock {
        Some(units) => Lot { least: units.max(1.0), most: units, is_required: units > 0.0, ..lot },
        None => lot,
    }
}
