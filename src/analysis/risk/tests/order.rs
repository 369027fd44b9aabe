//! The simulation against cases whose chance has a closed form.

use crate::analysis::risk::margin::safeguard;
use crate::analysis::risk::{Question, simulate};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::{Assembler, Component, Machine, Material, Offer, Order, Plant, Route};
use crate::solver::{Meter, Settings};
use crate::task::finish;
use crate::testing::{paper, plan_of};
use std::sync::Arc;

/// One offer, machine and assembler, with these chances of a good unit.
fn plant(order: Order, [bought, machined, assembled]: [f64; 3]) -> Plant {
    let name = || "X".to_owned();
    let offer = Offer { component: name(), supplier: name(), unit_cost: Some(1.0), ..Offer::default() };
    Plant {
        order,
        components: vec![Component { name: name(), ..Component::default() }],
        offers: vec![Offer { defect_rate: Some(1.0 - bought), ..offer }],
        machines: vec![Machine { name: name(), r#yield: Some(machined), ..Machine::default() }],
        routes: vec![Route { component: name(), machine: name(), ..Route::default() }],
        assemblers: vec![Assembler { name: name(), r#yield: Some(assembled), ..Assembler::default() }],
        ..Plant::default()
    }
}

/// The same for an order of two, with a second offer that is recycled and has no defects.
fn with_sure_recycled_units(chances: [f64; 3]) -> Plant {
    let mut plant = plant(order(2.0), chances);
    let recycled = Offer { material: Some(Material::Recycled), defect_rate: None, ..plant.offers[0].clone() };
    plant.offers.push(recycled);
    plant
}

fn chance_of(network: &Network, plan: &CheckedPlan, seed: u64) -> f64 {
    finish(simulate(network, plan, Question::WITHOUT_SPREADS, seed)).shortfalls().chance_of_filling()
}

fn assert_chance_of(plant: Plant, purchases: &[u64], runs: &[u64], expected: f64) {
    let network = Network::new(Arc::new(plant)).unwrap();
    let chance =
        chance_of(&network, &CheckedPlan::new(&network, plan_of(&network, purchases, runs)).unwrap(), 7);
    assert!((chance - expected).abs() < 0.012, "{chance} is not {expected}");
}

fn assert_chance(order: Order, chances: [f64; 3], [bought, new, started]: [u64; 3], expected: f64) {
    assert_chance_of(plant(order, chances), &[bought], &[new, 0, started], expected);
}

#[test]
fn stock_is_sure_and_parts_bought_ready_meet_no_machine() {
    let mut plant = plant(order(5.0), [0.5, 0.1, 1.0]);
    plant.routes.clear();
    (plant.components[0].bought_ready, plant.components[0].on_hand) = (Some(true), Some(3.0));
    plant.components.push(Component {
        name: "Unused".into(),
        per_product: Some(0.0),
        ..Component::default()
    });
    assert_chance_of(plant, &[4], &[5], 11.0 / 16.0);
}

#[test]
fn a_route_for_one_material_gets_none_of_the_other() {
    let mut plant = with_sure_recycled_units([0.5, 0.1, 1.0]);
    (plant.routes[0].material, plant.routes[0].r#yield) = (Some(Material::New), Some(1.0));
    assert_chance_of(plant, &[4, 9], &[2, 2], 11.0 / 16.0);
}

#[test]
fn scarce_material_goes_first_to_the_route_that_takes_no_other() {
    let mut plant = with_sure_recycled_units([0.5, 1.0, 1.0]);
    plant.machines.push(Machine { name: "For new".into(), ..Machine::default() });
    plant.routes.push(Route {
        machine: "For new".into(),
        material: Some(Material::New),
        ..plant.routes[0].clone()
    });
    // Each route is planned with one new unit. Unless none of the four is good, the first can take the recycled one.
    assert_chance_of(plant, &[4, 1], &[1, 0, 1, 2], 15.0 / 16.0);
}

fn order(demand: f64) -> Order {
    Order { demand: Some(demand), due_days: Some(1.0), ..Order::default() }
}

#[test]
fn luck_in_any_one_stage_is_binomial() {
    let eight_of_ten = 0.8_f64.powi(10) + 10.0 * 0.8_f64.powi(9) * 0.2 + 45.0 * 0.8_f64.powi(8) * 0.04;
    assert_chance(order(8.0), [0.8, 1.0, 1.0], [10, 8, 8], eight_of_ten);
    assert_chance(order(8.0), [1.0, 0.8, 1.0], [10, 10, 8], eight_of_ten);
    assert_chance(order(8.0), [1.0, 1.0, 0.8], [10, 10, 10], eight_of_ten);
}

#[test]
fn a_shortage_carries_into_the_next_stage() {
    // Of four units at one half, one arrives with chance 4/16, and two or more with 11/16.
    assert_chance(order(1.0), [0.5, 0.5, 1.0], [4, 2, 1], 4.0 / 16.0 * 0.5 + 11.0 / 16.0 * 0.75);
}

#[test]
fn uncertain_demand_is_drawn_from_its_distribution() {
    let normal = Order { demand_deviation: Some(100.0), service_level: Some(0.5), ..order(1000.0) };
    assert_chance(normal, [1.0; 3], [1100; 3], 0.8413);
    let range = Order {
        demand_low: Some(900.0),
        demand_high: Some(1300.0),
        demand_alpha: Some(0.5),
        ..order(1000.0)
    };
    assert_chance(range, [1.0; 3], [1100; 3], 1.0 - 200.0 * 200.0 / (400.0 * 300.0));
}

#[test]
fn a_margin_reaches_the_chance_asked_for_and_little_more() {
    let found = finish(safeguard(&paper().0, 0.95, Settings::default(), 1, &Meter::default())).unwrap();
    let chance = chance_of(&found.network, &found.plan, 999);
    assert!(found.margin > 0.0 && (0.947..0.965).contains(&chance), "{chance}");
}
