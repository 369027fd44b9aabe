//! Every plan of a tiny scenario, by counting up to each lot's limit. It reads the tables as they are typed,
//! and shares no arithmetic with the solver or the checker, nor their meaning of a blank.

use crate::fuzzy::Objectives;
use crate::scenario::{Assembler, Component, Machine, Material, Offer, Plant, Route};
use itertools::Itertools;

pub(super) const TOLERANCE: f64 = 1e-6;
/// Stands in for a blank limit. It is past the last price break of any tiny scenario.
const BLANK_LIMIT: f64 = 12.0;

#[derive(Default)]
pub(super) struct Lot {
    pub good: f64,
    pub cost: f64,
    pub co2: f64,
    pub days: f64,
}

/// Cost, CO₂, lead time and new parts, then the load on each machine, then 1 for each supplier with a row
/// that is bought from. Less is better in each.
type Usage = Vec<f64>;
const COST: usize = 0;
const CO2: usize = 1;
const LEAD_TIME: usize = 2;
const NEW_PARTS: usize = 3;
const LOADS: usize = 4;

fn or_zero(number: Option<f64>) -> f64 {
    number.unwrap_or(0.0)
}

fn first_supplier(plant: &Plant) -> usize {
    LOADS + plant.machines.len()
}

fn no_usage(plant: &Plant) -> Usage {
    vec![0.0; first_supplier(plant) + plant.suppliers.len()]
}

/// The objectives of every plan that no other beats outright, and of some that are beaten.
pub fn brute_force(plant: &Plant) -> Vec<Objectives> {
    let mut all = Vec::new();
    for starts in combinations(
        plant.assemblers.iter().map(|row| (row.capacity.unwrap_or(BLANK_LIMIT), row.locked_units)),
    ) {
        let (mut usage, mut made) = (no_usage(plant), 0.0);
        for (assembler, &units) in plant.assemblers.iter().zip(&starts).filter(|(_, units)| **units > 0.0) {
            let Assembler {
                by_period: _,
                overtime_cost: _,
                max_overtime: _,
                name: _,
                setup_cost,
                unit_cost,
                disposal_cost,
                co2_kg,
                r#yield,
                capacity: _,
                locked_units: _,
            } = *assembler;
            let good = units * r#yield.unwrap_or(1.0);
            usage[COST] +=
                or_zero(setup_cost) + units * or_zero(unit_cost) + (units - good) * or_zero(disposal_cost);
            usage[CO2] += units * or_zero(co2_kg);
            made += good;
        }
        if made + TOLERANCE < plant.order.planned_demand() {
            continue;
        }
        let (starts, mut parts): (f64, f64) = (starts.iter().sum(), 0.0);
        let usages = plant.components.iter().fold(vec![usage], |so_far, component| {
            parts += component.per_product.unwrap_or(1.0) * starts;
            let ways = ways_to_make(plant, component, starts);
            let together = so_far.iter().flat_map(|a| ways.iter().map(move |b| joined(plant, a, b)));
            undominated(together.filter(|usage| is_allowed(plant, usage)))
        });
        let most_new = (1.0 - or_zero(plant.order.min_recycled_share)) * parts + TOLERANCE;
        all.extend(usages.iter().filter(|usage| usage[NEW_PARTS] <= most_new).map(|usage| {
            let fees = plant.suppliers.iter().zip(&usage[first_supplier(plant)..]);
            let fees: f64 = fees.map(|(supplier, used)| used * or_zero(supplier.order_cost)).sum();
            Objectives { cost: usage[COST] + fees, co2: usage[CO2], lead_time: usage[LEAD_TIME] }
        }));
    }
    all
}

fn ways_to_make(plant: &Plant, component: &Component, starts: f64) -> Vec<Usage> {
    let Component {
        ordered_in: _,
        weight_kg: _,
        stock_co2_kg: _,
        ref name,
        per_product,
        on_hand,
        bought_ready,
        receipts: _,
        min_stock: _,
        holding_cost: _,
        new_material: _,
        recycled_material: _,
        recycled_receipts: _,
        in_progress: _,
        demand: _,
        late_cost: _,
        description: _,
        by_period: _,
    } = *component;
    let (taken, purchases) = (per_product.unwrap_or(1.0) * starts, ways_to_buy(plant, name));
    let is_enough = |parts: f64| or_zero(on_hand) + parts + TOLERANCE >= taken;
    let counting_new_parts = |mut usage: Usage, recycled_parts: f64| {
        usage[NEW_PARTS] =
            if plant.order.min_recycled_share.is_some() { (taken - recycled_parts).max(0.0) } else { 0.0 };
        usage
    };
    if bought_ready == Some(true) {
        let enough = purchases.into_iter().filter(|([new, recycled], _)| is_enough(new + recycled));
        return undominated(enough.map(|([_, recycled], usage)| counting_new_parts(usage, recycled)));
    }
    let routes: Vec<(&Route, usize)> = (plant.routes.iter().filter(|route| route.component == *name))
        .map(|route| {
            (route, plant.machines.iter().position(|machine| machine.name == route.machine).unwrap())
        })
        .collect();
    let limits = routes.iter().map(|&(route, machine)| {
        (
            plant.machines[machine]
                .capacity
                .map_or(BLANK_LIMIT, |capacity| capacity / route.time_per_unit.unwrap_or(1.0)),
            route.locked_units,
        )
    });
    let mut ways = Vec::new();
    for releases in combinations(limits) {
        let (mut usage, mut yields) = (no_usage(plant), Vec::new());
        for (&(route, machine), &units) in routes.iter().zip(&releases) {
            yields.push(add_release(&mut usage, route, &plant.machines[machine], machine, units));
        }
        let parts_of =
            |units: &[f64]| units.iter().zip(&yields).map(|(units, share)| units * share).sum::<f64>();
        if !is_enough(parts_of(&releases)) || !is_allowed(plant, &usage) {
            continue;
        }
        // For each number of recycled units among the releases, the most parts that they can make.
        let released: f64 = releases.iter().sum();
        let mut recycled_parts = vec![None::<f64>; released as usize + 1];
        let recycled_sizes = routes.iter().zip(&releases).map(|((route, _), &units)| match route.material {
            None => (units, None),
            Some(Material::New) => (0.0, None),
            Some(Material::Recycled) => (units, Some(units)),
        });
        for split in combinations(recycled_sizes) {
            let most = &mut recycled_parts[split.iter().sum::<f64>() as usize];
            *most = Some(or_zero(*most).max(parts_of(&split)));
        }
        for ([new, recycled], bought) in &purchases {
            let fits = |units: f64| units <= recycled + TOLERANCE && released - units <= new + TOLERANCE;
            let possible = recycled_parts.iter().zip(0..).filter(|&(_, units)| fits(f64::from(units)));
            let most = possible.filter_map(|(parts, _)| *parts).reduce(f64::max);
            ways.extend(most.map(|parts| counting_new_parts(joined(plant, &usage, bought), parts)));
        }
    }
    undominated(ways.into_iter())
}

/// Returns the route's yield.
fn add_release(usage: &mut Usage, route: &Route, machine: &Machine, machine_row: usize, units: f64) -> f64 {
    let Route {
        by_period: _,
        co2_kg,
        time_per_unit,
        setup_time,
        setup_cost,
        unit_cost,
        r#yield,
        component: _,
        machine: _,
        locked_units: _,
        material: _,
        days: _,
        batch_units: _,
        family: _,
    } = *route;
    let share = r#yield.or(machine.r#yield).unwrap_or(1.0);
    if units > 0.0 {
        usage[COST] += or_zero(setup_cost.or(machine.setup_cost))
            + units * or_zero(unit_cost.or(machine.unit_cost))
            + (units - units * share) * or_zero(machine.disposal_cost);
        usage[CO2] += units * or_zero(co2_kg);
        usage[LOADS + machine_row] = or_zero(setup_time) + units * time_per_unit.unwrap_or(1.0);
    }
    share
}

/// Each way's good units of new and of recycled material, and its usage.
fn ways_to_buy(plant: &Plant, component: &str) -> Vec<([f64; 2], Usage)> {
    let offers: Vec<&Offer> = plant.offers.iter().filter(|offer| offer.component == component).collect();
    let way = |lots: Vec<f64>| {
        let (mut good, mut usage) = ([0.0; 2], no_usage(plant));
        for (offer, units) in offers.iter().zip(lots) {
            let is_forced = offer.committed == Some(true)
                && offer.locked_units.is_none()
                && or_zero(offer.min_units) > 0.0;
            if units == 0.0 && !is_forced {
                continue;
            }
            let lot = purchase(plant, offer, units)?;
            usage[COST] += lot.cost;
            usage[CO2] += lot.co2;
            usage[LEAD_TIME] = usage[LEAD_TIME].max(lot.days);
            if let Some(row) = plant.suppliers.iter().position(|row| row.name == offer.supplier) {
                usage[first_supplier(plant) + row] = 1.0;
            }
            good[usize::from(offer.material == Some(Material::Recycled))] += lot.good;
        }
        is_allowed(plant, &usage).then_some((good, usage))
    };
    let limits = offers.iter().map(|offer| (offer.max_units.unwrap_or(BLANK_LIMIT), offer.locked_units));
    combinations(limits).into_iter().filter_map(way).collect()
}

/// Nothing if it is under the minimum, or not in whole packs.
pub(super) fn purchase(plant: &Plant, offer: &Offer, units: f64) -> Option<Lot> {
    let Offer {
        quoted_in: _,
        quoted_rate: _,
        by_period: _,
        ref component,
        supplier: _,
        material: _,
        unit_cost,
        order_cost,
        co2_kg,
        defect_rate,
        truck_units,
        truck_days,
        min_units,
        max_units: _,
        committed: _,
        locked_units: _,
        lead_days,
        pack_units,
        ref price_breaks,
    } = *offer;
    let packs = units / pack_units.unwrap_or(1.0);
    if units < or_zero(min_units) || (packs - packs.round()).abs() > TOLERANCE {
        return None;
    }
    let rivals = plant.offers.iter().filter(|rival| rival.component == *component);
    let highest_co2 = || rivals.filter_map(|rival| rival.co2_kg).fold(0.0, f64::max);
    let price = price_breaks
        .iter()
        .fold(unit_cost?, |price, step| if units >= step.from_units { step.unit_cost } else { price });
    let loads = truck_units.map_or(0.0, |load| units / load);
    let trucks = if plant.order.whole_trucks == Some(true) { loads.ceil() } else { loads };
    Some(Lot {
        good: units * (1.0 - or_zero(defect_rate)),
        cost: units * price + or_zero(order_cost),
        co2: units * co2_kg.unwrap_or_else(highest_co2),
        days: or_zero(lead_days) + trucks * or_zero(truck_days),
    })
}

fn is_allowed(plant: &Plant, usage: &Usage) -> bool {
    let within = |used: f64, limit: Option<f64>| limit.is_none_or(|limit| used <= limit + TOLERANCE);
    within(usage[CO2], plant.order.co2_cap_kg)
        && within(usage[CO2], plant.order.co2_target_kg)
        && within(usage[LEAD_TIME], plant.order.due_days)
        && plant.machines.iter().zip(&usage[LOADS..]).all(|(machine, &load)| within(load, machine.capacity))
}

fn joined(plant: &Plant, a: &Usage, b: &Usage) -> Usage {
    let adds_up = |index: usize| index != LEAD_TIME && index < first_supplier(plant);
    a.iter()
        .zip(b)
        .enumerate()
        .map(|(index, (a, b))| if adds_up(index) { a + b } else { a.max(*b) })
        .collect()
}

fn undominated(usages: impl Iterator<Item = Usage>) -> Vec<Usage> {
    let covers = |a: &Usage, b: &Usage| a.iter().zip(b).all(|(a, b)| a <= b);
    let mut kept: Vec<Usage> = Vec::new();
    for usage in usages {
        if !kept.iter().any(|other| covers(other, &usage)) {
            kept.retain(|other| !covers(&usage, other));
            kept.push(usage);
        }
    }
    kept
}

/// From zero up to the limit, unless the lot is locked.
fn sizes(limit: f64, lock: Option<f64>) -> Vec<f64> {
    (lock.unwrap_or(0.0) as u32..=lock.unwrap_or(limit + TOLERANCE) as u32).map(f64::from).collect()
}

/// Every list with one of the sizes of each lot.
fn combinations(lots: impl Iterator<Item = (f64, Option<f64>)>) -> Vec<Vec<f64>> {
    lots.map(|(limit, lock)| sizes(limit, lock)).multi_cartesian_product().collect()
}
