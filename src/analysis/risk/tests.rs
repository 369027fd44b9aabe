//! The simulation against cases whose chance has a closed form.

use super::{safeguard, simulate};
use crate::plan::{CheckedPlan, Plan, Release};
use crate::scenario::{Assembler, Component, Machine, Network, Offer, Order, Plant, Route};
use crate::solver::Settings;
use crate::task::finish;
use crate::testing::paper;
use std::rc::Rc;

/// One offer, machine and assembler, with these chances of a good unit, each given `units`.
fn assert_chance(order: Order, [bought, machined, assembled]: [f64; 3], units: [u64; 3], expected: f64) {
    let name = || "X".to_owned();
    let plant = Plant {
        order,
        components: vec![Component { name: name(), per_product: 1.0 }],
        offers: vec![Offer {
            component: name(),
            supplier: name(),
            defect_rate: 1.0 - bought,
            ..Offer::default()
        }],
        machines: vec![Machine { name: name(), r#yield: machined, ..Machine::default() }],
        routes: vec![Route { component: name(), machine: name(), ..Route::default() }],
        assemblers: vec![Assembler { name: name(), r#yield: assembled, ..Assembler::default() }],
    };
    let network = Network::new(Rc::new(plant)).unwrap();
    let plan = Plan {
        purchases: vec![units[0]],
        releases: vec![Release { new: units[1], recycled: 0 }],
        starts: vec![units[2]],
    };
    let chance =
        finish(simulate(&network, &CheckedPlan::new(&network, plan).unwrap(), 7)).chance_of_filling();
    assert!((chance - expected).abs() < 0.012, "{chance} is not {expected}");
}

fn order(demand: f64) -> Order {
    Order { demand, ..Order::default() }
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
    let found = finish(safeguard(&paper().0, 0.95, Settings::default(), 1)).unwrap();
    let chance = finish(simulate(&found.network, &found.plan, 999)).chance_of_filling();
    assert!(found.margin > 0.0 && (0.947..0.965).contains(&chance), "{chance}");
}
