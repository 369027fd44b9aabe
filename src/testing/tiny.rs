//! Made-up scenarios of a few units, with every awkward feature that the model allows.

use super::compiled;
use crate::fuzzy::{Curve, Goal, Goals, Method, Operator, PerGoal, Shape};
use crate::network::Network;
use crate::scenario::{Assembler, Component, Machine, Material, Offer, Order, Plant, Route, Scenario};
use fastrand::Rng;
use std::sync::Arc;

pub fn pick(rng: &mut Rng, choices: &[f64]) -> f64 {
    choices[rng.usize(..choices.len())]
}

fn up_to(rng: &mut Rng, most: u32) -> f64 {
    f64::from(rng.u32(..=most))
}

/// One of `choices`, one time in `odds`.
pub fn sometimes(rng: &mut Rng, odds: u8, choices: &[f64]) -> Option<f64> {
    (rng.u8(..odds) == 0).then(|| pick(rng, choices))
}

pub fn tiny_scenario(seed: u64) -> (Scenario, Network) {
    let rng = &mut Rng::with_seed(seed);
    let order = Order {
        demand: Some(pick(rng, &[1.0, 2.0, 2.0, 2.5, 3.0])),
        due_days: Some(pick(rng, &[4.0, 9.0, 30.0, 30.0])),
        co2_cap_kg: (rng.u8(..4) == 0).then(|| 30.0 + up_to(rng, 90)),
        whole_trucks: Some(rng.bool()),
        ..Order::default()
    };
    let mut plant = Plant { order, ..Plant::default() };
    for index in 0..2 {
        plant.machines.push(Machine {
            name: format!("M{index}"),
            setup_cost: Some(pick(rng, &[0.0, 3.0, 12.0])),
            unit_cost: Some(up_to(rng, 6)),
            disposal_cost: Some(up_to(rng, 5)),
            r#yield: Some(pick(rng, &[0.6, 0.8, 0.95, 1.0])),
            capacity: Some(4.0 + up_to(rng, 5)),
            ..Machine::default()
        });
    }
    for index in 0..rng.usize(1..=2) {
        plant.assemblers.push(Assembler {
            name: format!("A{index}"),
            setup_cost: Some(pick(rng, &[0.0, 5.0, 20.0])),
            unit_cost: Some(up_to(rng, 20)),
            disposal_cost: Some(up_to(rng, 5)),
            co2_kg: Some(up_to(rng, 12)),
            r#yield: Some(pick(rng, &[0.5, 0.75, 0.9, 1.0])),
            capacity: Some(2.0 + up_to(rng, 3)),
            locked_units: sometimes(rng, 25, &[0.0, 1.0, 2.0]),
            ..Assembler::default()
        });
    }
    (0..rng.usize(1..=3)).for_each(|index| add_component(rng, &mut plant, format!("C{index}")));
    let size = plant.order.demand() * plant.components.len() as f64;
    let typical = PerGoal { cost: size * 24.0, co2: size * 14.0, lead_time: 3.0 };
    let goals = Goals::from_fn(|goal| curve(rng, typical[goal]));
    compiled(Scenario::new(plant, goals))
}

/// The same, with any of the fields that go beyond the paper.
pub fn tiny_scenario_with_options(seed: u64) -> (Scenario, Network) {
    let (mut scenario, rng) = (tiny_scenario(seed).0, &mut Rng::with_seed(!seed));
    for goal in Goal::ALL {
        let curve = &mut scenario.goals[goal];
        let shapes = [
            None,
            None,
            None,
            Some(Shape::Hyperbolic),
            Some(Shape::Exponential(pick(rng, &[-4.0, -1.0, 2.0, 6.0]))),
        ];
        if let Some(shape) = shapes[rng.usize(..shapes.len())] {
            *curve =
                Curve { shape: Some(shape), ..Curve::through(&[(curve.best(), 1.0), (curve.worst(), 0.0)]) };
        }
    }
    let [cost, co2, lead_time] =
        [[0.5, 0.3, 0.2], [0.1, 0.1, 0.8], [0.6, 0.0, 0.4], [0.25, 0.75, 0.0]][rng.usize(..4)];
    let weights = PerGoal { cost, co2, lead_time };
    scenario.goals.operator = Operator {
        method: Method::ALL[rng.usize(..4)],
        weights,
        gamma: pick(rng, &[0.0, 0.3, 0.7, 1.0]),
        ..Operator::default()
    };
    let order = &mut Arc::make_mut(&mut scenario.plant).order;
    order.min_recycled_share = sometimes(rng, 3, &[0.1, 0.3, 0.5, 0.7, 1.0]);
    match rng.u8(..6) {
        0 => {
            (order.demand_low, order.demand_high, order.demand_alpha) =
                (Some(0.5), Some(3.5), Some(rng.f64()))
        }
        1 => (order.demand_deviation, order.service_level) = (Some(0.4), Some(pick(rng, &[0.2, 0.9]))),
        2 => order.safety_margin = Some(0.5),
        _ => {}
    }
    compiled(scenario)
}

fn add_component(rng: &mut Rng, plant: &mut Plant, name: String) {
    let only = rng.usize(..5);
    for machine in (0..2).filter(|&machine| machine != only) {
        plant.routes.push(Route {
            component: name.clone(),
            machine: format!("M{machine}"),
            co2_kg: Some(up_to(rng, 5)),
            locked_units: sometimes(rng, 25, &[0.0, 2.0, 4.0]),
            ..Route::default()
        });
    }
    for index in 0..rng.usize(2..=3) {
        let min_units = pick(rng, &[0.0, 0.0, 1.0, 2.0, 3.0]);
        plant.offers.push(Offer {
            component: name.clone(),
            supplier: format!("S{index}"),
            material: Some(Material::ALL[rng.usize(..2)]),
            unit_cost: Some(up_to(rng, 40) / 4.0),
            order_cost: Some(pick(rng, &[0.0, 2.0, 9.0])),
            co2_kg: Some(up_to(rng, 8)),
            defect_rate: Some(pick(rng, &[0.0, 0.0, 0.1, 0.25, 0.4])),
            truck_units: Some(pick(rng, &[1.0, 2.0, 2.5, 4.0])),
            truck_days: Some(pick(rng, &[0.0, 1.0, 1.5, 3.0])),
            min_units: Some(min_units),
            max_units: Some(3.0 + up_to(rng, 3)),
            committed: Some(rng.u8(..4) == 0),
            locked_units: sometimes(rng, 25, &[0.0, 3.0]),
            ..Offer::default()
        });
    }
    plant.components.push(Component {
        name,
        per_product: Some(pick(rng, &[0.5, 1.0, 1.0, 1.0, 2.0])),
        ..Component::default()
    });
}

pub fn curve(rng: &mut Rng, typical: f64) -> Curve {
    let mut levels: Vec<f64> =
        (0..rng.usize(..3)).map(|_| pick(rng, &[0.0, 0.3, 0.6, 0.6, 0.9, 1.0])).chain([0.0, 1.0]).collect();
    levels.sort_by(|a, b| b.total_cmp(a));
    let mut value = 0.0;
    let next = |level| {
        value += typical * (0.3 + 1.2 * rng.f64());
        (value, level)
    };
    Curve::through(&levels.into_iter().map(next).collect::<Vec<_>>())
}
