//! Tiny made-up scenarios with a real plant's terms, with blanks, and with sellers whose terms are equal.

use super::compiled;
use super::tiny::{pick, sometimes, tiny_scenario, tiny_scenario_with_options};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::scenario::{Cell, Material, Offer, Plant, PriceBreak, Scenario, Supplier, Table, Value};
use fastrand::Rng;
use std::sync::Arc;

pub fn tiny_scenario_with_terms(seed: u64) -> (Scenario, Network) {
    let rng = &mut Rng::with_seed(seed ^ 0x7e43);
    let mut scenario = if rng.bool() { tiny_scenario(seed).0 } else { tiny_scenario_with_options(seed).0 };
    for goal in Goal::ALL {
        scenario.goals.operator.off[goal] =
            rng.u8(..6) == 0 && scenario.goals.operator.goals_on().count() > 1;
    }
    let plant = Arc::make_mut(&mut scenario.plant);
    plant.order.min_recycled_share = plant.order.min_recycled_share.or(sometimes(rng, 8, &[0.3, 0.6]));
    for index in (0..3).filter(|_| rng.u8(..3) > 0).collect::<Vec<_>>() {
        plant.suppliers.push(Supplier {
            name: format!("S{index}"),
            order_cost: Some(pick(rng, &[0.0, 4.0, 15.0])),
            ..Supplier::default()
        });
    }
    plant.offers.iter_mut().for_each(|offer| add_terms(rng, offer));
    for row in 1..plant.offers.len() {
        let (before, own) = (&plant.offers[row - 1], &plant.offers[row]);
        if before.component == own.component && rng.u8(..5) == 0 {
            let order_cost = if rng.bool() { before.order_cost } else { own.order_cost };
            plant.offers[row] = Offer { supplier: own.supplier.clone(), order_cost, ..before.clone() };
        }
    }
    add_shop_floor(rng, plant);
    compiled(scenario)
}

fn add_terms(rng: &mut Rng, offer: &mut Offer) {
    offer.lead_days = sometimes(rng, 2, &[0.0, 1.0, 2.5, 5.0]);
    offer.pack_units = sometimes(rng, 3, &[2.0, 3.0, 4.0]);
    offer.locked_units = offer.locked_units.filter(|units| units % offer.pack_units() == 0.0);
    // Breaks past what is needed, and prices that rise again, are the awkward ones.
    let mut from_units = 0.0;
    for _ in 0..rng.usize(..6).saturating_sub(3) {
        from_units += pick(rng, &[1.0, 2.0, 2.5, 4.0]);
        let unit_cost = offer.unit_cost() * pick(rng, &[0.1, 0.5, 0.9, 1.5]);
        offer.price_breaks.push(PriceBreak { from_units, unit_cost });
    }
    offer.max_units = Some(offer.max_units() + pick(rng, &[0.0, 0.0, 2.0]));
    match rng.u8(..12) {
        0 | 1 => offer.co2_kg = None,
        2 | 3 => (offer.truck_units, offer.truck_days) = (None, None),
        4 => {
            (offer.order_cost, offer.defect_rate, offer.min_units, offer.committed) = (None, None, None, None)
        }
        5 => offer.material = None,
        _ => {}
    }
}

fn add_shop_floor(rng: &mut Rng, plant: &mut Plant) {
    for component in &mut plant.components {
        component.on_hand = sometimes(rng, 3, &[0.5, 1.0, 2.0, 9.0]);
        component.per_product = sometimes(rng, 15, &[0.0]).or(component.per_product);
        if rng.u8(..4) == 0 {
            component.bought_ready = Some(true);
            plant.routes.retain(|route| route.component != component.name);
        }
    }
    for route in &mut plant.routes {
        if route.locked_units.is_none() {
            route.time_per_unit = sometimes(rng, 2, &[0.7, 1.0, 1.3, 2.0]);
            route.setup_time = sometimes(rng, 3, &[0.5, 1.0, 3.0]);
        }
        route.setup_cost = sometimes(rng, 4, &[0.0, 7.0]);
        route.unit_cost = sometimes(rng, 4, &[0.0, 3.5]);
        route.r#yield = sometimes(rng, 4, &[0.5, 0.9, 1.0]);
        route.material = (rng.u8(..4) == 0).then(|| Material::ALL[rng.usize(..2)]);
    }
    for machine in &mut plant.machines {
        machine.capacity = Some(machine.capacity() + pick(rng, &[0.0, 0.5, 2.0]));
        if rng.u8(..6) == 0 {
            (machine.setup_cost, machine.disposal_cost, machine.r#yield) = (None, None, None);
        }
    }
}

/// With about half of its capacities and maximums left blank, so that the solver's own caps decide.
pub fn with_blank_limits(mut scenario: Scenario, seed: u64) -> (Scenario, Network) {
    let (plant, rng) = (Arc::make_mut(&mut scenario.plant), &mut Rng::with_seed(seed ^ 0xb1a2));
    let capacities = [Table::Machines, Table::Assemblers, Table::Cores].map(|table| (table, "capacity"));
    for (table, key) in capacities.into_iter().chain([(Table::Offers, "max_units")]) {
        for row in (0..plant.rows(table).count()).filter(|_| rng.bool()) {
            plant.set(Cell::at(table, row, key), Value::Absent);
        }
    }
    compiled(scenario)
}
