//! Made-up calendars of a few units and periods, with products, cores and every kind of stock.

use super::compiled;
use super::tiny::{pick, sometimes};
use super::tiny_terms::tiny_scenario_with_terms;
use crate::network::Network;
use crate::scenario::{
    BillLine, Build, Cell, Core, Kind, Order, Plant, Product, Recovery, Scenario, Table, Value,
};
use fastrand::Rng;
use std::sync::Arc;

/// A single order as a calendar of so many periods, each as long as the order had, with its demand in each.
pub fn as_a_calendar(plant: &Plant, periods: usize) -> Plant {
    let Order { due_days, co2_cap_kg, whole_trucks, min_recycled_share, .. } = plant.order;
    let mut calendar = plant.clone();
    calendar.order = Order {
        periods: Some(periods as f64),
        period_days: due_days,
        co2_cap_kg: co2_cap_kg.map(|cap| cap * periods as f64),
        whole_trucks,
        min_recycled_share,
        ..Order::default()
    };
    let demand = Some(plant.order.planned_demand());
    calendar.products.push(Product { name: "P0".into(), demand, ..Product::default() });
    for component in &mut calendar.components {
        let units = Some(component.per_product.take().unwrap_or(1.0));
        let (product, component) = ("P0".into(), component.name.clone());
        calendar.bill.push(BillLine { product, component, units, ..BillLine::default() });
    }
    calendar
}

pub fn tiny_calendar(seed: u64) -> (Scenario, Network) {
    let (mut scenario, rng) = (tiny_scenario_with_terms(seed).0, &mut Rng::with_seed(seed ^ 0xca1e));
    let periods = rng.usize(1..=3);
    let mut plant = as_a_calendar(&scenario.plant, periods);
    keep_components(&mut plant, if periods == 1 { 2 } else { 1 });
    plant.order.period_days = Some(pick(rng, &[3.0, 7.0, 30.0]));
    add_products(rng, &mut plant);
    for component in &mut plant.components {
        component.receipts = sometimes(rng, 4, &[1.0]);
        component.recycled_receipts = sometimes(rng, 5, &[0.5, 1.0]);
        component.new_material = sometimes(rng, 5, &[1.0, 2.5]);
        component.recycled_material = sometimes(rng, 5, &[0.5, 2.0]);
        component.min_stock = sometimes(rng, 5, &[0.5, 1.0]);
        component.holding_cost = sometimes(rng, 2, &[0.5, 2.0, 30.0]);
    }
    if rng.bool() {
        plant.cores.push(Core {
            name: "K".into(),
            on_hand: sometimes(rng, 2, &[1.0, 2.0]),
            returns: sometimes(rng, 2, &[0.5, 1.0]),
            setup_cost: sometimes(rng, 2, &[4.0, 10.0]),
            unit_cost: sometimes(rng, 2, &[1.0, 6.0]),
            co2_kg: sometimes(rng, 2, &[1.0]),
            capacity: Some(2.0),
            holding_cost: sometimes(rng, 2, &[1.0, 15.0]),
            locked_units: sometimes(rng, 5, &[0.0, 1.0]),
            ..Core::default()
        });
        plant.recoveries.extend(plant.components.iter().map(|component| Recovery {
            core: "K".into(),
            component: component.name.clone(),
            units: Some(pick(rng, &[0.5, 1.0, 2.0])),
            ..Recovery::default()
        }));
    }
    vary_by_period(rng, &mut plant, periods);
    if Network::new(Arc::new(plant.clone())).is_err() {
        // A lock may no longer fit its capacity.
        plant.locks().into_iter().for_each(|cell| plant.set(cell, Value::Absent));
    }
    scenario.plant = Arc::new(plant);
    compiled(scenario)
}

/// With two offers each, and small lots, so that all plans can be listed.
fn keep_components(plant: &mut Plant, count: usize) {
    plant.components.truncate(count);
    let is_kept = |name: &String| plant.components.iter().any(|component| component.name == *name);
    plant.offers.retain(|offer| is_kept(&offer.component) && offer.supplier != "S2");
    plant.routes.retain(|route| is_kept(&route.component));
    plant.bill.retain(|line| is_kept(&line.component));
    plant.offers.iter_mut().for_each(|offer| offer.max_units = Some(offer.max_units().min(4.0)));
    plant.machines.iter_mut().for_each(|machine| machine.capacity = Some(machine.capacity().min(4.0)));
    plant
        .assemblers
        .iter_mut()
        .for_each(|assembler| assembler.capacity = Some(assembler.capacity().min(3.0)));
}

fn add_products(rng: &mut Rng, plant: &mut Plant) {
    if rng.u8(..3) == 0 {
        plant.products.push(Product { name: "P1".into(), ..Product::default() });
        plant.bill.push(BillLine { product: "P1".into(), units: Some(1.0), ..plant.bill[0].clone() });
        plant.builds.push(Build {
            product: "P1".into(),
            assembler: "A0".into(),
            time_per_unit: sometimes(rng, 2, &[0.75, 1.5]),
            setup_time: sometimes(rng, 2, &[0.5]),
            setup_cost: sometimes(rng, 2, &[0.0, 8.0]),
            r#yield: sometimes(rng, 2, &[1.0]),
            locked_units: sometimes(rng, 3, &[1.0, 2.0]),
            ..Build::default()
        });
    }
    for product in &mut plant.products {
        product.demand = Some(pick(rng, &[0.5, 1.0, 1.0]));
        product.on_hand = sometimes(rng, 3, &[1.0]);
        product.holding_cost = sometimes(rng, 2, &[1.0, 4.0]);
        product.late_cost = sometimes(rng, 3, &[0.0, 3.0, 20.0]);
        product.min_stock = sometimes(rng, 4, &[0.5]).filter(|_| product.late_cost.is_none());
    }
}

fn vary_by_period(rng: &mut Rng, plant: &mut Plant, periods: usize) {
    for table in Table::LISTS {
        let columns = (0..table.columns().len()).filter(|&column| table.columns()[column].varies);
        let rows = plant.rows(table).count();
        for cell in columns.flat_map(|column| (0..rows).map(move |row| Cell { table, row, column })) {
            let Some(number) = plant.get(cell).number().filter(|_| rng.u8(..3) == 0) else { continue };
            let of_period = |_| match cell.described() {
                field if field.kind == Kind::Lock => rng.bool().then_some(number),
                field if field.key == "max_units" => Some(number + pick(rng, &[0.0, 1.0])),
                field if field.key == "min_units" => Some(number * pick(rng, &[0.0, 1.0])),
                _ => Some(number * pick(rng, &[0.0, 1.0, 1.0, 1.5])),
            };
            plant.set(cell, Value::ByPeriod(&(0..periods).map(of_period).collect::<Vec<_>>()));
        }
    }
}
